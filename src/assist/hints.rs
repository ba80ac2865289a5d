//! Hints for the mistakes that people make at a keyboard, or in text copied from a page.

use super::words::{self, Role};
use crate::error::{Call, Error, ErrorKind};
use crate::foreign::library::{LIBRARIES, PRELUDE};
use crate::runtime::Interpreter;

pub const HOW_TO_LEAVE: &str = "to leave, press Ctrl-D or enter: exit 0";

/// Characters that word processors put in place of J's, and what to say about them.
const LOOKALIKES: [(&str, &str); 5] = [
    ("‘’′´", "J's quote is the straight ', and this line has a curly one"),
    ("“”„", "J's strings go between straight single quotes, as in 'text'"),
    ("−–—¯", "J subtracts with the ASCII -, and writes a negative number with _, as in _3"),
    ("×·", "J multiplies with *"),
    ("÷", "J divides with %"),
];

/// The error as the user should see it: without the lines of the library, which are not theirs to
/// mend, and with a hint if one is known.
pub fn add(error: Error, interpreter: &Interpreter) -> Error {
    let error = error.without_calls(|call| is_built_in(call, interpreter));
    let line = error.trace().first().map_or("", |call| &call.text);
    let hint = match error.kind() {
        _ if error.hint().is_some() => None,
        ErrorKind::Value => unknown_name(error.detail(), line, interpreter),
        ErrorKind::Spelling | ErrorKind::OpenQuote => lookalike(line),
        ErrorKind::Syntax if error.trace().len() == 1 => taken_for_verb(line, interpreter),
        _ => None,
    };
    match hint {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// The prelude's lines know their file. Those of a required library are recognised by their text.
pub(super) fn is_built_in(call: &Call, interpreter: &Interpreter) -> bool {
    match (&call.file, &call.definition) {
        (Some(file), _) => {
            PRELUDE.iter().any(|(name, _)| name == file)
                && interpreter.host.files().facts(file.as_bytes()).is_err()
        }
        (None, Some(name)) => LIBRARIES
            .iter()
            .any(|(_, text)| defines(text, name) && text.lines().any(|line| line == call.text)),
        (None, None) => false,
    }
}

fn defines(script: &str, name: &str) -> bool {
    script.lines().any(|line| line.strip_prefix(name).is_some_and(|rest| rest.starts_with("=:")))
}

fn lookalike(line: &str) -> Option<String> {
    let roles = words::roles(line, &words::Names::default());
    let wrong = roles.into_iter().filter(|(_, role)| *role == Role::Wrong);
    let found = wrong.flat_map(|(span, _)| line[span].chars());
    let mut hints =
        found.filter_map(|found| LOOKALIKES.iter().find(|(all, _)| all.contains(found)));
    hints.next().map(|(_, hint)| hint.to_string())
}

fn unknown_name(name: &str, line: &str, interpreter: &Interpreter) -> Option<String> {
    match name {
        "quit" | "q" | "bye" | "logout" => Some(HOW_TO_LEAVE.into()),
        "help" | "man" => Some("for help, enter )help".into()),
        "print" => Some("J prints with echo".into()),
        "x" | "y" if line.trim() != name => {
            Some(format!("{name} is an argument only inside a definition that is given one"))
        }
        _ if line.contains(&format!("\"{name}")) && line.matches('"').count() == 2 => {
            Some(LOOKALIKES[1].1.into())
        }
        _ if line
            .trim_start()
            .strip_prefix(name)
            .is_some_and(|rest| rest.trim_start().starts_with("= ")) =>
        {
            Some(format!("= compares; to assign, write {name}=: ..."))
        }
        _ if let Some(library) = library_with(name) => {
            Some(format!("{name} comes with: require '{library}'"))
        }
        _ => {
            let known = words::visible_names(interpreter);
            let nearby = words::names_in(line).filter(|other| *other != name);
            nearest(name, known.keys().map(String::as_str).chain(nearby))
                .map(|near| format!("did you mean {near}?"))
        }
    }
}

fn library_with(name: &str) -> Option<&'static str> {
    LIBRARIES.iter().find(|(_, text)| defines(text, name))?.0.strip_suffix(".ijs")
}

/// J takes a name without a value for a verb, so a misspelt noun gives a verb or a syntax error.
pub fn taken_for_verb(line: &str, interpreter: &Interpreter) -> Option<String> {
    if ["=:", "=.", "{{"].iter().any(|word| line.contains(word)) {
        return None;
    }
    let known = words::visible_names(interpreter);
    let is_locative = |name: &str| name.ends_with('_') || name.contains("__");
    let name =
        words::names_in(line).find(|name| !known.contains_key(*name) && !is_locative(name))?;
    let advice = unknown_name(name, line, interpreter).map(|advice| format!("; {advice}"));
    Some(format!("{name} has no value, so it is taken for a verb{}", advice.unwrap_or_default()))
}

/// The candidate that a slip of the fingers would most likely turn into this word.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (word.len() / 3).min(2);
    let lower = word.to_lowercase();
    let close = candidates.filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed);
    let scored = close.map(|candidate| {
        (distance(lower.as_bytes(), candidate.to_lowercase().as_bytes()), candidate)
    });
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate)
}

/// How many letters must be added, dropped, changed or swapped with a neighbour.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut table = vec![Vec::from_iter(0..=b.len())];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let is_swap = i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]);
            let swapped = if is_swap { table[i - 2][j - 2] + 1 } else { changed };
            row.push(changed.min(swapped).min(table[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        table.push(row);
    }
    table[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use crate::runtime::Interpreter;

    #[test]
    fn common_slips_get_a_hint() {
        let mut j = Interpreter::new();
        j.transcribe("total=: 4\nearly=: later + 1:\nlater=: 3");
        for (line, part) in [
            ("2 * totla + 1", "hint: did you mean total?"),
            ("heron 3 4 5", "hint: did you mean Heron?"),
            ("{{ cuont + count=. 1 }} 0", "hint: did you mean count?"),
            ("‘abc’", "curly"),
            ("3 − 2", "− is not a word"),
            ("3 − 2", "hint: J subtracts"),
            ("size = 3", "to assign, write size=:"),
            ("quit", "Ctrl-D"),
            ("help", ")help"),
            ("bm 1 2 4", "require 'recurrence'"),
            ("early 1", "hint: give later its value before"),
            (")hlep", "did you mean )help?"),
        ] {
            let printed = j.transcribe(line);
            assert!(printed.contains(part), "{line}\n{printed}");
        }
        assert!(!j.transcribe("zzzzzz 1").contains("hint"));
        assert!(!j.transcribe("plot ''").contains("plot.ijs"));
        assert_eq!(j.transcribe("require 'congruence'\n_5 linsol 1 2").lines().count(), 3);
    }
}
