//! Finds entries by English words, whatever their endings and the question around them.

use super::entry::Entry;
use std::cmp::Reverse;

/// Words that say nothing of what is wanted.
const FILLERS: &str = "a an the how do does i can my what is are please";
/// Words that name a topic when they stand alone, and mostly its setting in a longer question.
const COMMONPLACE: &str = "list array vector matrix table string text number file element item function \
    error verb in and or not for if all any where then e j set each find word";

/// A word without the endings that English adds to it.
fn stem(word: &str) -> String {
    let mut stem = word.to_lowercase();
    for (ending, replacement) in
        [("ices", "ix"), ("ies", "y"), ("ss", "ss"), ("s", ""), ("ing", ""), ("ed", "")]
    {
        if let Some(root) =
            stem.strip_suffix(ending).filter(|root| root.len() > 2 && *root != "str")
        {
            stem = format!("{root}{replacement}");
            if ending != "s" {
                break;
            }
        }
    }
    // So `slice` meets `slicing`, and `split` meets `splitting`.
    if matches!(stem.as_bytes(), [_, _, _, .., b'e']) {
        stem.pop();
    }
    if matches!(stem.as_bytes(), [_, _, .., a, b] if a == b && a.is_ascii_alphabetic()) {
        stem.pop();
    }
    stem
}

fn terms(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let is_filler = |word: &str| FILLERS.split(' ').any(|filler| filler.eq_ignore_ascii_case(word));
    let is_all_filler = words.iter().all(|word| is_filler(word));
    words.into_iter().filter(|word| is_all_filler || !is_filler(word)).map(stem).collect()
}

/// How well an entry answers, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It is called just that, letter for letter.
    Called,
    /// It is called that, but for endings and fillers.
    Akin,
    /// One of its names has all the words.
    InName,
    /// The question holds one of a topic's names, of this many words and from this place.
    Mentioned(Reverse<usize>, usize),
    /// Its text has all the words.
    InText,
    /// The question holds a commonplace name of a topic, at this place.
    Touched(usize),
}

pub fn search<'a>(question: &str, entries: &'a [Entry]) -> Vec<(Fit, &'a Entry)> {
    let (wanted, commonplace) = (terms(question), terms(COMMONPLACE));
    let has_all = |known: &[String]| wanted.iter().all(|word| known.contains(word));
    let fit = |entry: &Entry| {
        let by_name = |name: &String| {
            let known = terms(name);
            let start = wanted.iter().position(|word| Some(word) == known.first());
            let mut rest = wanted.iter();
            match entry {
                _ if name.eq_ignore_ascii_case(question) => Some(Fit::Called),
                _ if known == wanted => Some(Fit::Akin),
                Entry::Topic(_) if !known.iter().all(|word| rest.any(|it| it == word)) => None,
                Entry::Topic(_) if known.len() == 1 && commonplace.contains(&known[0]) => {
                    start.map(Fit::Touched)
                }
                Entry::Topic(_) => start.map(|start| Fit::Mentioned(Reverse(known.len()), start)),
                _ => has_all(&known).then_some(Fit::InName),
            }
        };
        let names = entry.names();
        let text = terms(&format!("{} {}", names.join(" "), entry.summary()));
        let is_in_text = |word: &String| {
            text.iter().any(|it| it == word || word.len() > 4 && it.starts_with(word))
        };
        let in_text = wanted.iter().all(is_in_text).then_some(Fit::InText);
        names.iter().filter_map(by_name).chain(in_text).min()
    };
    let found = entries.iter().filter(|_| !wanted.is_empty());
    let mut found = Vec::from_iter(found.filter_map(|entry| Some((fit(entry)?, entry))));
    found.sort_by_key(|&(fit, _)| fit);
    found
}

#[cfg(test)]
mod tests {
    use super::terms;

    #[test]
    fn endings_and_fillers_make_no_difference() {
        for (one, other) in [
            ("How do I split the strings?", "splitting string"),
            ("slicing matrices", "slice a matrix"),
            ("nested boxes", "nest box"),
            ("libraries classes", "library class"),
        ] {
            assert_eq!(terms(one), terms(other));
        }
        assert_ne!(terms("string"), terms("str"));
    }
}
