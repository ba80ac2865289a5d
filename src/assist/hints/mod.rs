//! Hints for the mistakes that people make at a keyboard, in text copied from a page, or by the
//! habits of another language.

mod habits;
mod names;
mod pattern;
#[cfg(test)]
mod tests;

pub use crate::syntax::nearest::nearest;

use super::help;
use super::words::{self, Role};
use crate::error::{Call, Error, ErrorKind};
use crate::foreign::library::{LIBRARIES, PRELUDE};
use crate::runtime::Interpreter;
use pattern::{Line, Word};

pub const HOW_TO_LEAVE: &str = "to leave, press Ctrl-D or enter: exit 0";

/// The error as the user should see it: without the lines of the library, which are not theirs to
/// mend, and with a hint if one is known.
pub fn add(error: Error, interpreter: &Interpreter) -> Error {
    let error = error.without_calls(|call| is_built_in(call, interpreter));
    match for_error(&error, interpreter) {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

fn for_error(error: &Error, interpreter: &Interpreter) -> Option<String> {
    use ErrorKind::*;
    let (kind, name) = (error.kind(), error.detail());
    let Some(call) = error.trace().first() else {
        let line = || Line::new(name, &words::visible_names(interpreter), false);
        return (kind == Value).then(|| unknown_name(name, &line(), interpreter))?;
    };
    let has_locals = call.definition.is_some() || error.trace().len() > 1;
    let line = Line::new(&call.text, &words::visible_names(interpreter), has_locals);
    let is_garbled = matches!(kind, Value | Syntax | Spelling | OpenQuote | Control | NounRequired);
    let keyword =
        keyword(&line, kind == Control).filter(|_| kind == Control || is_garbled && !has_locals);
    if keyword.is_some() || error.hint().is_some() || kind.is_exigent() {
        return keyword;
    }
    let habit = || habits::in_failed(&line, is_garbled, error.detail()).map(String::from);
    let blamed = call.span.clone().and_then(|span| call.text.get(span)).unwrap_or("");
    match kind {
        Spelling | OpenQuote => {
            habits::in_characters(&line).or_else(habit).or_else(|| member(&line))
        }
        Value => habit()
            .or_else(|| member(&line))
            .or_else(|| unknown_name(error.detail(), &line, interpreter)),
        Syntax => habit().or_else(|| without_value(&line, interpreter)),
        IllFormedNumber => {
            blamed.split(' ').find_map(habits::in_number).map(String::from).or_else(habit)
        }
        Control if error.detail().contains("ends before") => {
            Some("each if. while. for. select. and try. needs its own end. with the dot".into())
        }
        _ => habit(),
    }
}

/// A hint for a sentence that ran, but not as someone meant who is used to another language. It is
/// only for a person at the prompt, as a script or a pipe must get what J prints.
pub fn after_success(line: &str, gave_verb: bool, interpreter: &Interpreter) -> Option<String> {
    let line = Line::new(line, &words::visible_names(interpreter), false);
    let name = without_value(&line, interpreter).filter(|_| gave_verb);
    match name {
        Some(name) => {
            let habit = || habits::in_failed(&line, true, "").map(String::from);
            keyword(&line, false).or_else(habit).or(Some(name))
        }
        None => habits::in_any(&line).map(String::from),
    }
}

/// The hint for a sentence that gave a verb, an adverb or a conjunction.
pub fn taken_for_verb(line: &str, interpreter: &Interpreter) -> Option<String> {
    after_success(line, true, interpreter)
}

/// What J has for an operator or a symbol of another language.
pub(super) fn for_symbol(symbol: &str, interpreter: &Interpreter) -> Option<String> {
    let text = format!("1 {symbol} 2");
    let line = Line::new(&text, &words::visible_names(interpreter), false);
    let is_operator = symbol.len() <= 3 && symbol.bytes().all(|byte| byte.is_ascii_punctuation());
    habits::in_characters(&line)
        .or_else(|| Some(habits::in_any(&line).filter(|_| is_operator)?.into()))
}

/// What J has for a function of another language, which may follow its module's name.
pub(super) fn for_name(name: &str) -> Option<String> {
    names::function(name.trim_end_matches("()").rsplit('.').next()?)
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

/// Advice on a keyword of another language, or a control word that lacks its dot.
fn keyword(line: &Line, is_control_error: bool) -> Option<String> {
    // These two are also names in J's library.
    if line.has("START def NAME GLUED (") {
        return Some(habits::DEFINE.into());
    }
    if is_control_error && line.has("do") && !line.has("do.") {
        return Some("do. ends in a dot, as all control words do".into());
    }
    let is_assigned =
        |word: &Word| ["=.", "=:", "="].iter().any(|is| line.has(&format!("{} {is}", word.text)));
    let known = line
        .words
        .iter()
        .filter(|word| word.is_unknown())
        .filter_map(|word| Some((word, names::keyword(word.text)?)));
    // Further on in a line, most of them make good names for nouns.
    let is_keyword = |word: &Word| {
        is_control_error
            || word.span == line.words[0].span
            || matches!(word.text, "if" | "for" | "import")
    };
    known
        .into_iter()
        .find(|(word, _)| is_keyword(word) && !is_assigned(word))
        .map(|(_, advice)| advice.into())
}

/// Advice on `np.sum(v)` or `v.shape`, in which J sees a word that ends in a dot.
fn member(line: &Line) -> Option<String> {
    let is_owner = |word: &Word| {
        word.text.ends_with('.')
            && word.text.starts_with(char::is_alphabetic)
            && matches!(word.role, Role::Wrong | Role::Other)
    };
    let is_member = |&at: &usize| {
        line.is_glued(at) && line.words[at].is_name() && is_owner(&line.words[at - 1])
    };
    let at = (1..line.words.len()).find(is_member)?;
    let (name, is_old_argument) = (line.words[at].text, line.words[at - 1].role == Role::Other);
    let general = "J has no methods or modules after a dot; a verb goes before its argument";
    match (names::function(name), library_with(name)) {
        (Some(advice), _) => Some(advice),
        _ if is_old_argument && line.has_locals => None,
        (_, Some(library)) => {
            Some(format!("{general}, and {name} comes with: require '{library}'"))
        }
        _ if help::has_topic(name) => Some(format!("{general}; see )help {name}")),
        _ => Some(general.into()),
    }
}

fn unknown_name(name: &str, line: &Line, interpreter: &Interpreter) -> Option<String> {
    if name.is_empty() || name.contains(' ') {
        return None;
    }
    if line.has(&format!("START {name} = APART"))
        || line.has(&format!("START {name} GLUED = RIGHT"))
    {
        return Some(format!("= compares; to assign, write {name}=: ..."));
    }
    if matches!(name, "x" | "y") && line.words.len() > 1 {
        return Some(format!("{name} is an argument only inside a definition that is given one"));
    }
    let known = words::visible_names(interpreter);
    let nearby = || words::names_in(line.text).filter(|other| *other != name);
    let own = interpreter.locales.entries(interpreter.locales.current()).map(|(name, _)| name.text);
    let meant = |near| format!("did you mean {near}?");
    let has_argument = line.has(&format!("{name} RIGHT"));
    if let Some(near) =
        nearest(name, own.map(|name| -> &str { name }).chain(nearby())).filter(|_| !has_argument)
    {
        return Some(meant(near));
    }
    let library =
        library_with(name).map(|library| format!("{name} comes with: require '{library}'"));
    match (names::function(name), library) {
        (Some(ours), Some(library)) => Some(format!("{ours}; or {library}")),
        (ours, library) => ours.or(library),
    }
    .or_else(|| names::keyword(name).map(String::from))
    .or_else(|| nearest(name, known.keys().map(String::as_str).chain(nearby())).map(meant))
    .or_else(|| (has_argument && help::has_topic(name)).then(|| format!("see )help {name}")))
}

fn library_with(name: &str) -> Option<&'static str> {
    LIBRARIES.iter().find(|(_, text)| defines(text, name))?.0.strip_suffix(".ijs")
}

/// J takes a name without a value for a verb, so a misspelt noun gives a verb or a syntax error.
fn without_value(line: &Line, interpreter: &Interpreter) -> Option<String> {
    if line.has_locals || line.words.iter().any(|word| matches!(word.text, "=:" | "=." | "{{")) {
        return None;
    }
    let name = line.words.iter().find(|word| word.is_unknown())?.text;
    let advice = unknown_name(name, line, interpreter).map(|advice| format!("; {advice}"));
    Some(format!("{name} has no value, so it is taken for a verb{}", advice.unwrap_or_default()))
}
