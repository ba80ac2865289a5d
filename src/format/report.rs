//! An error as text: J's class and the cause, then each sentence that was running, innermost
//! first, with a caret under the word at fault, then any notes and hint. Every line starts with `|`.

use crate::error::{Call, Error};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// How many calls are shown at the inner and at the outer end of a long trace.
const CALLS_SHOWN: (usize, usize) = (6, 3);
/// How many characters of a long sentence are shown on each side of the caret.
const CONTEXT: usize = 60;

/// The report of an error, which ends with a line feed.
pub fn report(error: &Error) -> String {
    let mut lines = vec![error.to_string()];
    let calls = error.trace();
    let (inner, outer) = CALLS_SHOWN;
    if calls.len() > inner + outer + 1 {
        lines.extend(calls[..inner].iter().map(describe));
        lines.push(format!("   ... {} more calls", calls.len() - inner - outer));
        lines.extend(calls[calls.len() - outer..].iter().map(describe));
    } else {
        lines.extend(calls.iter().map(describe));
    }
    lines.extend_from_slice(error.notes());
    lines.extend(error.hint().map(|hint| format!("hint: {hint}")));
    lines
        .iter()
        .flat_map(|text| text.split('\n'))
        .flat_map(|line| ["|", line.trim_end(), "\n"])
        .collect()
}

/// The sentence, and under it the caret and the place.
fn describe(call: &Call) -> String {
    let text = call.text.trim_end();
    let span = call.span.clone().filter(|span| span.start <= text.len());
    let boundary =
        |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let (before, after) = text.split_at(span.as_ref().map_or(0, |span| boundary(span.start)));
    let before = shown(before.rsplit('\n').next().unwrap_or("").trim_start(), true);
    let after = shown(after.split('\n').next().unwrap_or(""), false);
    let after = if before.is_empty() { after.trim_start() } else { &after };

    let carets = span.map_or(String::new(), |span| {
        let word = text.get(span).filter(|word| after.starts_with(word)).unwrap_or("");
        format!("{:indent$}{} ", "", "^".repeat(word.width().max(1)), indent = before.width())
    });
    match carets + &place(call) {
        under if under.is_empty() => format!("   {before}{after}"),
        under => format!("   {before}{after}\n   {under}"),
    }
}

/// One side of a sentence, cut short at its far end, with nothing that would move the caret.
fn shown(side: &str, is_left: bool) -> String {
    let count = side.chars().count();
    let visible =
        side.chars().map(|character| if character.is_control() { ' ' } else { character });
    match count.checked_sub(CONTEXT + 20) {
        None => visible.collect(),
        Some(_) if is_left => "...".chars().chain(visible.skip(count - CONTEXT)).collect(),
        Some(_) => visible.take(CONTEXT).chain("...".chars()).collect(),
    }
}

/// Where a sentence is, as in `in f, at a.ijs:4`.
pub fn place(call: &Call) -> String {
    let line = call.line;
    let mut place = match (&call.definition, &call.file) {
        (Some(name), Some(file)) => format!("in {name}, at {file}:{line}"),
        (None, Some(file)) => format!("at {file}:{line}"),
        (Some(name), None) => format!("in {name}, line {line}"),
        (None, None) if line > 1 => format!("in line {line}"),
        (None, None) => String::new(),
    };
    if call.repeats > 0 {
        let separator = if place.is_empty() { "" } else { " " };
        let _ = write!(place, "{separator}({} times)", call.repeats + 1);
    }
    place
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    fn call(text: &str) -> Call {
        Call { text: text.into(), ..Call::default() }
    }

    #[test]
    fn the_caret_allows_for_wide_characters_and_tabs() {
        let error = ErrorKind::Domain.because("no").at(10..12).leaving(call("\t'日本'\t+. 1"));
        assert_eq!(report(&error), "|domain error: no\n|   '日本' +. 1\n|          ^^\n");
    }

    #[test]
    fn recursion_is_folded() {
        let inner = Call {
            definition: Some("f".into()),
            file: Some("a.ijs".into()),
            line: 4,
            ..call("f y")
        };
        let mut error = Error::from(ErrorKind::Stack).with_hint("stop");
        for _ in 0..500 {
            error = error.at(0..1).leaving(inner.clone());
        }
        let expected =
            "|stack error\n|   f y\n|   ^ in f, at a.ijs:4 (500 times)\n|   f 1\n|hint: stop\n";
        assert_eq!(report(&error.leaving(call("f 1"))), expected);
    }

    #[test]
    fn a_long_sentence_is_cut_around_the_caret() {
        let text = format!("{0}%{0}", "é".repeat(500));
        let error = Error::from(ErrorKind::Domain).at(1000..1001).leaving(call(&text));
        let side = "é".repeat(CONTEXT);
        let expected = format!("|domain error\n|   ...{side}%{}...\n|{:66}^\n", &side[2..], "");
        assert_eq!(report(&error), expected);
    }
}
