//! Verbs, adverbs and conjunctions as text: linear, parenthesised, boxed and as a tree.
//!
//! Each is drawn from a [`Phrase`], which is a value as it was written, with its gerunds opened.

mod one_line;
mod tree;

use super::gerund;
use crate::array::{Array, Type};
use crate::error::{Result, fail};
use crate::format::{self, padded};
use crate::limits::{poll, stack};
use crate::runtime::{Definition, Derivation, Form, Interpreter, ModifierForm, Value};
use one_line::Writer;
use std::rc::Rc;

/// A way to show a value, numbered as `5!:` and `9!:3` number it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    Atomic = 1,
    Boxed = 2,
    Tree = 4,
    Linear = 5,
    Parenthesised = 6,
}

impl Representation {
    pub fn numbered(number: i64) -> Result<Self> {
        let all = [Self::Atomic, Self::Boxed, Self::Tree, Self::Linear, Self::Parenthesised];
        match all.into_iter().find(|&known| known as i64 == number) {
            Some(representation) => Ok(representation),
            None => fail!(Domain, "the representations are 1 2 4 5 6, not {number}"),
        }
    }
}

/// The modifiers whose left operand may be a gerund. The right one of `^:` may be too.
const TAKE_GERUNDS: [&str; 8] = ["@.", "`:", "}", "\\", "\\.", "/.", "/..", ";."];

enum Phrase {
    /// A primitive or a name.
    Word(&'static str),
    Noun(Array),
    Gerund(Vec<Phrase>),
    Definition(Rc<Definition>),
    /// An operand, a modifier, and the right operand of a conjunction.
    Derived(Vec<Phrase>),
    /// A hook or a fork.
    VerbTrain(Vec<Phrase>),
    ModifierTrain(Vec<Phrase>),
}

impl Phrase {
    fn of(interpreter: &mut Interpreter, value: &Value) -> Result<Self> {
        poll()?;
        stack::deeper(|| match value {
            Value::Noun(noun) => Ok(Self::Noun(noun.clone())),
            Value::Verb(verb) => match &verb.form {
                Form::Primitive(row) => Ok(Self::Word(row.primitive.spelling())),
                Form::Name(name) => Ok(Self::Word(name.text)),
                Form::Definition(definition) => Ok(Self::Definition(definition.clone())),
                Form::Derived(derivation) => Self::of_derivation(interpreter, derivation),
                Form::Train(parts) => Self::of_each(interpreter, parts).map(Self::VerbTrain),
            },
            Value::Modifier(modifier) => match &modifier.form {
                ModifierForm::Primitive(row) => Ok(Self::Word(row.primitive.spelling())),
                ModifierForm::Definition(definition) => Ok(Self::Definition(definition.clone())),
                ModifierForm::Derived(derivation, _) => {
                    Self::of_derivation(interpreter, derivation)
                }
                ModifierForm::Train(parts) => {
                    Self::of_parts(interpreter, parts).map(Self::ModifierTrain)
                }
            },
        })
    }

    fn of_each(interpreter: &mut Interpreter, values: &[Value]) -> Result<Vec<Self>> {
        values.iter().map(|value| Self::of(interpreter, value)).collect()
    }

    fn of_derivation(interpreter: &mut Interpreter, derivation: &Derivation) -> Result<Self> {
        let Derivation { modifier, left, right } = derivation.clone();
        let parts: Vec<_> = [left, Value::Modifier(modifier)].into_iter().chain(right).collect();
        Self::of_parts(interpreter, &parts).map(Self::Derived)
    }

    /// Parts in a row, where boxes beside a modifier that takes a gerund are shown as one.
    fn of_parts(interpreter: &mut Interpreter, values: &[Value]) -> Result<Vec<Self>> {
        let mut parts = Self::of_each(interpreter, values)?;
        let at = match &parts[..] {
            [_, Self::Word(modifier), ..] if TAKE_GERUNDS.contains(modifier) => 0,
            [_, Self::Word("^:"), _] => 2,
            _ => return Ok(parts),
        };
        if let Self::Noun(boxes) = &parts[at]
            && boxes.ty() == Type::Boxed
            && !boxes.is_empty()
            && let Ok(verbs) = gerund::verbs(interpreter, boxes)
        {
            let verbs: Vec<_> = verbs.into_iter().map(Value::Verb).collect();
            parts[at] = Self::Gerund(Self::of_each(interpreter, &verbs)?);
        }
        Ok(parts)
    }

    /// What a box of `5!:2` holds for this phrase.
    fn boxed(&self) -> Result<Array> {
        match self {
            Self::Word(word) => Ok(Array::string(word)),
            Self::Noun(noun) => Ok(noun.clone()),
            Self::Definition(definition) => {
                let text = match &definition.lines[..] {
                    [line] => Array::string(line),
                    lines => padded(&[lines.len()], lines)?,
                };
                Ok(Array::list(vec![
                    Array::count(definition.kind.into()),
                    Array::string(":"),
                    text,
                ]))
            }
            Self::Gerund(parts)
            | Self::Derived(parts)
            | Self::VerbTrain(parts)
            | Self::ModifierTrain(parts) => stack::deeper(|| {
                parts.iter().map(Self::boxed).collect::<Result<_>>().map(Array::list)
            }),
        }
    }
}

/// A value as `5!:` gives it.
pub fn represent(
    interpreter: &mut Interpreter,
    value: &Value,
    how: Representation,
) -> Result<Array> {
    let phrase = Phrase::of(interpreter, value)?;
    match how {
        Representation::Atomic => gerund::representation(value).map(Array::boxed),
        Representation::Boxed
            if let Some(boxes) = value.as_noun().filter(|noun| noun.ty() == Type::Boxed) =>
        {
            Ok(boxes.clone())
        }
        Representation::Boxed if matches!(phrase, Phrase::Word(_) | Phrase::Noun(_)) => {
            Ok(Array::list(vec![phrase.boxed()?]))
        }
        Representation::Boxed => phrase.boxed(),
        Representation::Tree => tree::draw(&phrase, &interpreter.settings.style),
        _ => Writer::exact(how).finish(&phrase).map(Array::list),
    }
}

/// What the console prints for a verb or a modifier: each form that `9!:3` has chosen.
pub fn display(interpreter: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    let (style, mut out) = (interpreter.settings.style, Vec::new());
    for number in interpreter.settings.verb_forms.clone() {
        let how = Representation::numbered(number)?;
        let shown = match how {
            Representation::Linear | Representation::Parenthesised => {
                let phrase = Phrase::of(interpreter, value)?;
                Array::list(Writer::for_console(how, &style).finish(&phrase)?)
            }
            _ => represent(interpreter, value, how)?,
        };
        out.extend(format::display(&shown, &style)?);
    }
    Ok(out)
}
