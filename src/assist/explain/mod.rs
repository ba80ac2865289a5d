//! `)explain`: a verb as a tree and in explicit form, or a sentence step by step.

pub(super) mod failure;
mod parts;
mod rows;
mod steps;
mod tree;
mod unfold;
mod written_out;

use crate::error::{Error, Result};
use crate::format::{Style, noun_phrase};
use crate::runtime::{Action, Form, Interpreter, Name, Value, Verb};
use crate::syntax::words::{Word, WordKind, words};
use steps::Steps;
use written_out::Valence;

/// Runs a phrase. Gives the explanation as far as it got, and the error that stopped it, if any.
pub fn explain(j: &mut Interpreter, phrase: &str) -> Result<(String, Option<Error>)> {
    let mut steps = Steps::new(j, phrase);
    let outcome = j.trace_line(phrase.as_bytes(), &mut |j, verb, x, y| steps.apply(j, verb, x, y));
    let text = match &outcome {
        Ok(Some(Value::Noun(noun))) if steps.rows.is_empty() => {
            format!("{phrase} is {}\n", noun.description())
        }
        Ok(Some(Value::Verb(verb))) => explain_verb(j, verb)?,
        Ok(Some(modifier @ Value::Modifier(_))) => tree::draw(j, modifier, &[])?,
        _ => rows::table(j, &steps.rows)?,
    };
    let is_ascii = j.settings.style.box_characters == Style::ASCII_BOXES;
    let text = if is_ascii {
        text.replace(['├', '└'], "+").replace('─', "-").replace('│', "|")
    } else {
        text
    };
    Ok((text, outcome.err()))
}

fn explain_verb(j: &mut Interpreter, verb: &Verb) -> Result<String> {
    let value = verb.clone().into();
    let text = text_of(j, &value)?;
    if matches!(verb.form, Form::Definition(_)) {
        return Ok(format!("{text}\nThis verb is explicit already.\n"));
    }
    let mut forms = String::new();
    let mut valences = Vec::new();
    for (heading, is_dyad) in [("With one argument", false), ("With two arguments", true)] {
        match written_out::written_out(j, verb, is_dyad)? {
            Valence::Written(form) => forms += &format!("{heading}: {form}\n"),
            Valence::Recursive => {}
            Valence::Missing => continue,
        }
        valences.push(is_dyad);
    }
    let gap = if forms.is_empty() { "" } else { "\n" };
    Ok(format!("{text}\n\n{}{gap}{forms}", tree::draw(j, &value, &valences)?))
}

/// A value as it could be typed.
fn text_of(j: &mut Interpreter, value: &Value) -> Result<String> {
    let text = match value {
        Value::Noun(noun) => noun_phrase::EXACT.noun(noun)?,
        other => j.show(other)?,
    };
    Ok(String::from_utf8_lossy(&text).trim_end().into())
}

/// A verb as it could be typed before its argument.
fn verb_text(j: &mut Interpreter, verb: &Verb) -> Result<String> {
    let text = text_of(j, &verb.clone().into())?;
    Ok(if matches!(verb.form, Form::Train(_)) { format!("({text})") } else { text })
}

/// A phrase, in parentheses unless it is one word.
fn as_one_word(phrase: &str) -> String {
    let is_word = words(phrase.as_bytes()).is_ok_and(|words| words.len() == 1);
    if is_word { phrase.into() } else { format!("({phrase})") }
}

/// `x verb y`, with parentheses wherever numbers would otherwise run together.
fn phrase(x: Option<&str>, verb: &str, y: &str) -> String {
    let is_number =
        |word: &str| word.starts_with(|first: char| first.is_ascii_digit() || first == '_');
    let words = words(verb.as_bytes()).unwrap_or_default();
    let is_number_word =
        |word: Option<&Word>| word.is_some_and(|word| word.kind == WordKind::Number);
    let runs_together = x.is_some_and(is_number) && is_number_word(words.first())
        || is_number(y) && is_number_word(words.last());
    let verb = if runs_together { format!("({verb})") } else { verb.into() };
    x.map_or_else(|| format!("{verb} {y}"), |x| format!("{} {verb} {y}", as_one_word(x)))
}

/// The tacit verb that a name stands for. `open` has the names that are being looked into.
fn behind_name(j: &mut Interpreter, verb: &Verb, open: &[Name]) -> Option<(Name, Verb)> {
    let Action::Name(name) = verb.action else { return None };
    let value = j.find(name).ok()??.as_verb()?;
    let is_tacit = !matches!(value.action, Action::Explicit(_));
    (is_tacit && name.locative.is_none() && !open.contains(&name)).then(|| (name, value.clone()))
}
