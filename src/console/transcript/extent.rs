//! Where the output of a sentence ends and the next sentence starts.
//!
//! A sentence follows three spaces, but so may a row of a right-aligned table. What the sentence
//! has just printed tells them apart; if the transcript is out of date, the look of the rows does.

use crate::unstable::compare::plain_line;
use hashbrown::HashSet;
use unicode_width::UnicodeWidthStr;

/// The sentence on a line that starts with a prompt: three blanks of any kind, or a tab.
pub fn after_prompt(line: &str) -> Option<&str> {
    let sentence = line.trim_start();
    let prompt = &line[..line.len() - sentence.len()];
    (!sentence.is_empty() && (prompt == "\t" || prompt.chars().count() == 3)).then_some(sentence)
}

/// How many of the lines that follow a sentence are its output, given what it printed.
pub fn output_length(lines: &[&str], printed: &[&str]) -> usize {
    let printed: Vec<_> = printed.iter().map(|line| plain_line(line)).collect();
    let indented: HashSet<_> = printed.iter().filter(|line| line.starts_with("   ")).collect();
    let mut agrees = true;
    for (index, line) in lines.iter().enumerate() {
        let line = plain_line(line);
        let is_as_printed = printed.get(index) == Some(&line);
        let is_complete = agrees && index == printed.len();
        // Where no output is missing, a sentence may have blanks of its own after the prompt.
        let may_be_sentence =
            after_prompt(&line).is_some() || is_complete && line.starts_with("   ");
        if !is_as_printed && may_be_sentence {
            let next = lines.get(index + 1).map(|line| plain_line(line));
            let is_as_wide =
                |other: Option<&String>| other.is_some_and(|other| other.width() == line.width());
            let is_output = if is_numbers(&line) {
                is_row(lines, index, printed.get(index).map(String::as_str), printed.len())
            } else {
                let counterpart =
                    printed.get(index).filter(|line| indented.contains(line) && !is_numbers(line));
                let next_agrees = next.is_some() && next.as_ref() == printed.get(index + 1);
                !is_complete && indented.contains(&line)
                    || is_as_wide(counterpart)
                    || counterpart.is_some() && next_agrees
            };
            if !is_output {
                return index;
            }
        }
        agrees &= is_as_printed;
    }
    lines.len()
}

/// Whether an indented line of numbers is a row of a table, and so no sentence. Its `counterpart` is
/// what was printed in its place, among `height` lines.
pub fn is_row(lines: &[&str], index: usize, counterpart: Option<&str>, height: usize) -> bool {
    let line = lines[index].trim_end();
    let next = lines.get(index + 1);
    if next.is_some_and(|next| next.trim_end().split(' ').eq(line.split_whitespace())) {
        return false;
    }
    let is_alike = |other: &&&str| is_numbers(other) && other.trim_end().width() == line.width();
    let above = || lines[..index].iter().rev().take_while(is_alike);
    let below = || lines[index + 1..].iter().take_while(is_alike);
    let is_no_sentence = |row: &&str| after_prompt(row).is_none();
    let is_padded = line.trim_start().contains("  ");
    (height > 0 || is_padded) && below().any(is_no_sentence)
        || match counterpart {
            None => above().next().is_some() && (is_padded || after_prompt(line).is_none()),
            Some(printed) => {
                let is_like_printed = printed.starts_with(' ') && printed.width() == line.width();
                let has_company = height == 1 || above().chain(below()).next().is_some();
                is_padded || above().any(is_no_sentence) || is_like_printed && has_company
            }
        }
}

pub fn is_numbers(line: &str) -> bool {
    let is_number = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_digit() || first == '_')
            && word
                .chars()
                .all(|character| character.is_ascii_digit() || "_.ejr".contains(character))
    };
    line.split_whitespace().all(is_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_told_from_sentences() {
        let table = "   1    2\n1000 2000";
        for (lines, printed, length) in [
            ("   1    2\n1000 2000\n   1 + 2\n3", table, 2),
            ("   1    2\n1000 2000\n   1 2\n1 2", table, 2),
            ("   1    7\n1000 2000\n   1 + 2\n3", table, 2),
            ("   1    2\n1000 2000\n   3    4\n   1 + 2", table, 3),
            ("   1    2\n1000 2000\n   1 + 2", "1 2\n3 4", 2),
            ("   1 + 2\n3", table, 0),
            ("   1e5\n100000", "", 0),
            ("3\n   5\n   6", "3", 1),
            ("   abc\n   abc", "   abc", 1),
            ("   abd\n   1 + 2", "   abc", 1),
            ("2\n    2+2\n4", "2", 1),
            ("   1\n1000\n   5", "   1\n1000", 2),
            ("   7\n1000\n   5\n   1 + 2", "   1\n1000", 2),
            ("   5\n   1 + 2", "   1\n1000", 0),
            ("   5\n   6", "3", 0),
            ("1000\n   5\n2000", "3", 3),
            ("   x=: 1\n   +/ 1 2", "    1.50", 0),
        ] {
            let (lines, printed) = (Vec::from_iter(lines.lines()), Vec::from_iter(printed.lines()));
            assert_eq!(output_length(&lines, &printed), length, "{lines:?}");
        }
    }
}
