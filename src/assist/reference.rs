//! The words of J in one list: `)vocabulary`, and the page `docs/vocabulary.md`.

use super::table::columns;
use crate::array::cells::Rank;
use crate::runtime::{Interpreter, Ranks};
use crate::vocabulary::{self, Summary};

/// The words that are not primitives: their spellings, name, meaning, and an example.
#[rustfmt::skip]
pub const GRAMMAR: [[&str; 4]; 14] = [
    ["=: =.", "Is", "Gives a name a value: globally with =:, and with =. only within a definition.", "side * side=: 4"],
    ["( )", "Parentheses", "Groups a phrase. Two verbs alone in them make a hook, and three a fork.", "(+/ % #) 1 2 6"],
    ["NB.", "Comment", "The rest of the line is not run.", "1 + 2 NB. three"],
    ["'", "Quote", "Encloses a string, in which a quote is written twice.", "'it''s'"],
    ["_ __ _.", "Negative Sign", "Starts a negative number. Alone it is infinity, and _. is no number.", "_3 + 1 _"],
    ["{{ }} x y u v m n", "Direct Definition", "A verb of x and y, or a modifier of u and v (m and n for nouns).", "3 {{ x + 2 * y }} 4"],
    ["x. y. n. u. v.", "Old Arguments", "The arguments and operands, as older definitions spell them.", "3 (4 : 'x. + y.') 4"],
    ["if. do. elseif. else. end.", "If", "Runs the first block whose test is empty or starts with other than 0.", "{{ if. y < 0 do. 'below' else. 'not below' end. }} _2"],
    ["while. whilst.", "While", "Repeats a block while its test holds; whilst. skips the first test.", "{{ while. y < 100 do. y=. 2 * y end. }} 3"],
    ["for. for_name.", "For", "Runs a block for each item, which for_name. puts in name, with name_index.", "{{ for_item. y do. echo item_index , item end. }} 7 8"],
    ["break. continue. return. goto_name. label_name.", "Jumps", "Leaves a loop, starts its next pass, leaves the definition, or goes to a label.", "{{ for_k. y do. if. k > 4 do. k return. end. end. }} 3 5 7"],
    ["select. case. fcase.", "Select", "Runs the first case that matches; fcase. goes on into the next.", "{{ select. y case. 1 do. 'one' case. do. 'many' end. }} 2"],
    ["try. catch. catchd. catcht. throw.", "Try", "Runs the catch. block after an error, or catcht. after a throw. in a callee.", "{{ try. 1 + y catch. 'no number' end. }} 'a'"],
    ["assert.", "Assert", "Fails unless its sentence gives all ones.", "{{ assert. y > 0 }} 1"],
];

/// A line for each primitive.
pub fn vocabulary() -> String {
    let row = |word: Summary| [word.spelling.into(), word.class.to_string(), names(word)];
    columns(&Vec::from_iter(vocabulary::summaries().map(row)))
}

/// What an example prints. Of an error that is the first line, as the sentence stands above it.
pub(super) fn outcome(sentence: &str, j: &mut Interpreter) -> String {
    let printed = j.transcribe(sentence);
    match printed.split_once("\n|   ") {
        Some((error, _)) if error.starts_with('|') => format!("{error}\n"),
        _ => printed,
    }
}

/// The names of the monad and the dyad, or of a modifier's two uses.
pub(super) fn names(word: Summary) -> String {
    let mut names = vec![word.help.name, word.help.second_name];
    names.retain(|name| !name.is_empty());
    names.dedup();
    names.join(", ")
}

/// The monad's, the left and the right rank.
pub(super) fn rank_texts(ranks: Ranks) -> [String; 3] {
    let text = |rank: Rank| {
        if rank == Rank::INFINITE { "_".into() } else { rank.0.to_string().replace('-', "_") }
    };
    [ranks.monad, ranks.left, ranks.right].map(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Class;
    use std::{env, fs};

    const INTRODUCTION: &str = "# Vocabulary

Every word of J, with examples. `)help` gives the same at the prompt. A verb has two names, for
its monad and its dyad, and three ranks: the monad's, the left and the right.

This page is generated from the rows in `src/primitives/rows.rs`, by
`UPDATE_DOCS=1 cargo test --lib vocabulary_page`.
";

    fn entry(j: &mut Interpreter, [spelling, names, summary, example]: [&str; 4]) -> String {
        let mut examples = String::new();
        for sentence in example.lines() {
            let printed = outcome(sentence, j);
            let has_failed = printed.starts_with('|') && printed.contains(" error");
            assert_eq!(has_failed, sentence.ends_with("NB. fails"), "{sentence}\n{printed}");
            examples += &format!("   {sentence}\n");
            examples.extend(printed.lines().flat_map(|line| [line.trim_end(), "\n"]));
        }
        let code = if spelling.contains('`') {
            format!("`` {spelling} ``")
        } else {
            format!("`{spelling}`")
        };
        let summary = "\\`*_<[~"
            .chars()
            .fold(summary.to_owned(), |text, mark| text.replace(mark, &format!("\\{mark}")));
        format!("\n### {code} {names}\n\n{summary}\n\n```j\n{examples}```\n")
    }

    fn page() -> String {
        let mut j = Interpreter::new();
        let mut page = String::from(INTRODUCTION);
        for (class, title) in [
            (Class::Verb, "Verbs"),
            (Class::Adverb, "Adverbs"),
            (Class::Conjunction, "Conjunctions"),
            (Class::Noun, "Nouns"),
        ] {
            page += &format!("\n## {title}\n");
            for word in vocabulary::summaries().filter(|word| word.class == class) {
                let ranks =
                    word.ranks.map(|ranks| format!(" Ranks {}.", rank_texts(ranks).join(" ")));
                let summary = word.help.summary.to_owned() + &ranks.unwrap_or_default();
                page += &entry(&mut j, [word.spelling, &names(word), &summary, word.help.example]);
            }
        }
        page + "\n## Punctuation and control words\n"
            + &String::from_iter(GRAMMAR.map(|row| entry(&mut j, row)))
    }

    #[test]
    fn vocabulary_page_is_current() {
        let (path, page) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/vocabulary.md"), page());
        if env::var_os("UPDATE_DOCS").is_some() {
            fs::write(path, &page).unwrap();
        }
        let is_current = fs::read_to_string(path).unwrap().lines().eq(page.lines());
        assert!(is_current, "run: UPDATE_DOCS=1 cargo test --lib vocabulary_page");
    }
}
