//! Colour by part of speech, and the partner of the parenthesis at the cursor.

use crate::assist::unfinished::Openings;
use crate::assist::words::{self, Names, Role};
use crate::format::colour::Paint;
use crate::runtime::Class;
use std::ops::Range;

/// The text with escape codes. Without a cursor it is final, and shows no partner.
pub fn painted(text: &str, cursor: Option<usize>, names: &Names) -> String {
    let mut openings = Openings::default();
    let mut start = 0;
    let lines = text.split('\n').map(|line| {
        let cursor = cursor.and_then(|cursor| cursor.checked_sub(start));
        start += line.len() + 1;
        let was_in_body = openings.is_in_body();
        openings.read(line);
        let command = line.split(' ').next().filter(|word| word.starts_with(')'));
        match command.filter(|_| !was_in_body || line.trim() == ")") {
            Some(command) => {
                let cursor = cursor.and_then(|cursor| cursor.checked_sub(command.len()));
                Paint::BOLD.on(command) + &painted_line(&line[command.len()..], cursor, names)
            }
            None => painted_line(line, cursor, names),
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn painted_line(line: &str, cursor: Option<usize>, names: &Names) -> String {
    let words = words::roles(line, names);
    let partners = partners(line, &words);
    let word_at = |at: usize| {
        words
            .iter()
            .position(|(span, _)| span.start == at && matches!(&line[span.clone()], "(" | ")"))
    };
    let at_cursor = cursor.and_then(|cursor| word_at(cursor).or(word_at(cursor.checked_sub(1)?)));
    let partner = at_cursor.and_then(|index| partners[index]);

    let mut painted = String::new();
    let mut end = 0;
    for (index, (span, role)) in words.iter().enumerate() {
        let word = &line[span.clone()];
        let paint = match role {
            _ if partner == Some(index) => Some(Paint::REVERSE),
            _ if word == ")" && partners[index].is_none() => Some(Paint::RED),
            Role::Speech(Class::Noun) => Some(Paint::CYAN),
            Role::Speech(Class::Verb) => Some(Paint::GREEN),
            Role::Speech(Class::Adverb) => Some(Paint::YELLOW),
            Role::Speech(Class::Conjunction) => Some(Paint::MAGENTA),
            Role::Control => Some(Paint::BLUE),
            Role::Comment => Some(Paint::FAINT),
            Role::Wrong => Some(Paint::RED),
            Role::Other => None,
        };
        painted += &line[end..span.start];
        painted += &paint.map_or_else(|| word.into(), |paint| paint.on(word));
        end = span.end;
    }
    painted + &line[end..]
}

/// For each word, the index of the parenthesis that pairs with it.
fn partners(line: &str, words: &[(Range<usize>, Role)]) -> Vec<Option<usize>> {
    let mut partners = vec![None; words.len()];
    let mut open = Vec::new();
    for (index, (span, _)) in words.iter().enumerate() {
        match &line[span.clone()] {
            "(" => open.push(index),
            ")" => {
                if let Some(opening) = open.pop() {
                    (partners[opening], partners[index]) = (Some(index), Some(opening));
                }
            }
            _ => {}
        }
    }
    partners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parenthesis_in_a_string_is_no_partner() {
        let shown = painted("(')')", Some(5), &Names::default());
        assert_eq!(shown, format!("{}{})", Paint::REVERSE.on("("), Paint::CYAN.on("')'")));
    }

    #[test]
    fn painting_changes_no_character() {
        let text = ")explain é−\u{a0}(+/ 'ü\nif. x do. {{)n NB. 日本\n)";
        for cursor in 0..=text.len() {
            let shown = painted(text, Some(cursor), &Names::default());
            assert_eq!(crate::format::colour::stripped(shown.as_bytes()), text.as_bytes());
        }
    }
}
