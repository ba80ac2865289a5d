//! What Tab offers: a path inside a string, a command after `)`, else names and control words.

use super::session::COMMANDS;
use crate::assist::words::Names;
use crate::host::{Files, Kind, path};
use crate::syntax::control::CONTROL_WORDS;

/// The words that may replace the end of the text before the cursor, and the length of that end.
pub fn candidates(text: &str, names: &Names, files: &dyn Files) -> (usize, Vec<String>) {
    let line = text.rsplit('\n').next().unwrap_or(text);
    let typed = line.trim_start();
    let file = typed.strip_prefix(")save ").or(typed.strip_prefix(")load "));
    let (start, mut words) = if let Some(path) = file {
        (path.trim_start(), paths(files, path.trim_start()))
    } else if line.matches('\'').count() % 2 == 1 {
        let path = line.rsplit('\'').next().unwrap_or(line);
        (path, paths(files, path))
    } else if typed.starts_with(')') && !typed.contains(' ') && line == text {
        (typed, COMMANDS.iter().map(|command| format!("){} ", command.name)).collect())
    } else if typed.is_empty() && line != text {
        return (0, vec!["  ".into()]);
    } else {
        let before =
            line.trim_end_matches(|last: char| last.is_ascii_alphanumeric() || last == '_');
        let words = names
            .keys()
            .map(String::as_str)
            .chain(CONTROL_WORDS)
            .chain(["for_", "goto_", "label_"]);
        (&line[before.len()..], words.filter(|_| before != line).map(String::from).collect())
    };
    words.retain(|word| word.starts_with(start));
    words.sort();
    (start.len(), words)
}

/// The entries of the folder that a path is in. Hidden ones are offered only after a dot.
fn paths(files: &dyn Files, start: &str) -> Vec<String> {
    let (folder, name) = start.split_at(start.rfind(is_separator).map_or(0, |at| at + 1));
    let place = path::with_home(files, if folder.is_empty() { b"./" } else { folder.as_bytes() });
    let path = |entry: Vec<u8>| {
        let facts = files.facts(&[&place[..], &entry].concat());
        let found = String::from_utf8(entry).ok()?;
        let end = if facts.is_ok_and(|facts| facts.kind == Kind::Folder) { "/" } else { "" };
        (name.starts_with('.') || !found.starts_with('.')).then(|| format!("{folder}{found}{end}"))
    };
    files.names_in(&place).into_iter().flatten().filter_map(path).collect()
}

/// A candidate as the list shows it: a path without its folder.
pub fn last_part(word: &str) -> &str {
    &word[word.trim_end_matches(is_separator).rfind(is_separator).map_or(0, |at| at + 1)..]
}

fn is_separator(character: char) -> bool {
    u8::try_from(character).is_ok_and(path::is_separator)
}
