//! Lines that follow a sentence and were never its output: prose, or a sentence without its prompt.
//!
//! Nothing marks them, so a line counts as old output only on evidence. The rest is never rewritten.

use crate::unstable::compare::plain_line;
use crate::unstable::transcript::extent::{is_numbers, is_row};
use hashbrown::HashSet;

/// How far from its old place a changed line of text is looked for.
const REACH: usize = 3;
/// How many characters of two lines are compared, and the share of them that must agree.
const SAMPLE: usize = 200;
const LIKENESS: f32 = 0.6;

/// How many of the lines after a sentence are its output, old or current, given what it printed.
pub fn own_length(lines: &[&str], printed: &[&str]) -> usize {
    let plain = |lines: &[&str]| Vec::from_iter(lines.iter().map(|line| plain_line(line)));
    let (old, new) = (plain(lines), plain(printed));
    let (in_old, in_new): (HashSet<_>, HashSet<_>) = (old.iter().collect(), new.iter().collect());
    let is_output = |index: usize| {
        let (line, counterpart) = (&old[index], new.get(index).map(String::as_str));
        if in_new.contains(line) || is_drawn(line) {
            true
        } else if is_numbers(line) {
            !line.starts_with([' ', '\t']) || is_row(lines, index, counterpart, new.len())
        } else {
            let near = new.iter().skip(index.saturating_sub(REACH)).take(2 * REACH + 1);
            let mut changed = near.filter(|near| is_text(near) && !in_old.contains(near));
            let follows_gap = index > 0 && old[index - 1].is_empty();
            changed.any(|changed| resembles(line, changed))
                || !follows_gap && counterpart.is_some_and(|printed| stands_for(line, printed))
        }
    };
    let Some(first) = (0..old.len()).find(|&index| !is_output(index)) else { return old.len() };
    // Blank lines that set the stray one off belong to it.
    let is_gap = |&index: &usize| old[index].is_empty() && new.get(index) != Some(&old[index]);
    first - (0..first).rev().take_while(is_gap).count()
}

/// Whether a line is part of a box or of an error.
fn is_drawn(line: &str) -> bool {
    line.starts_with('|') && !line.starts_with("|.") && !line.starts_with("|:")
        || line.starts_with('+')
            && line.ends_with('+')
            && line.chars().all(|mark| "+-".contains(mark))
        || line.starts_with("Press ENTER")
}

fn is_text(line: &str) -> bool {
    !is_numbers(line) && !is_drawn(line)
}

fn resembles(old: &str, new: &str) -> bool {
    let [old, new] = [old, new].map(|line| Vec::from_iter(line.trim().chars().take(SAMPLE)));
    similar::get_diff_ratio(&super::edits_between(&old, &new), old.len(), new.len()) >= LIKENESS
}

/// Whether a line is a short value in the place of a printed one: a word for anything, or a few
/// words for text. With a capital or with punctuation they could be prose or J.
fn stands_for(line: &str, printed: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    match line.split(' ').count() {
        1 => is_word(line) && (is_text(printed) || !is_title(line)),
        2 | 3 => is_text(printed) && line.split(' ').all(is_word) && !is_title(line),
        _ => false,
    }
}

fn is_title(line: &str) -> bool {
    line.starts_with(char::is_uppercase) && line.contains(char::is_lowercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_output_is_told_from_prose_and_sentences() {
        for (lines, printed, length) in [
            ("3\n4 5\n\n6", "2", 4),
            ("+-+\n|1|\n+-+", "2", 3),
            ("|domain error\n|   f 1", "2", 2),
            ("wrong", "2", 1),
            ("old words", "new", 1),
            ("The total is 41.", "The total is 42.", 1),
            (" 1\n10\n 2", "1", 3),
            ("2\n\nNow a product.", "2", 1),
            ("3\nand so on", "2", 1),
            ("Now a product.", "2", 0),
            ("Now a product.", "abc", 0),
            ("2\n  2 * 3\n6", "2", 1),
            ("2\n+/ 1 2\n3", "2", 1),
            ("2\n|. 1 2\n2 1", "2", 1),
            ("2\n  1 2\n1 2", "2", 1),
            ("  1 + 2", "1 2", 0),
            ("abc\nabd", "abc", 1),
            ("\n\nNotes", "\n", 1),
        ] {
            let (lines, printed) = (Vec::from_iter(lines.lines()), Vec::from_iter(printed.lines()));
            assert_eq!(own_length(&lines, &printed), length, "{lines:?}");
        }
    }
}
