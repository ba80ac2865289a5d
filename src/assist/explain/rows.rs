//! The steps of a sentence as a table.

use super::{phrase, text_of, tree, verb_text};
use crate::array::{Array, Type};
use crate::assist::table::{columns, shortened};
use crate::assist::workspace::shape;
use crate::error::Result;
use crate::format;
use crate::runtime::{Interpreter, Value, Verb};

/// An argument that is longer than this, written out, is referred to instead.
const LONGEST_ARGUMENT: usize = 24;
const LONGEST_VERB: usize = 30;
const LONGEST_SENTENCE: usize = 44;
/// The columns and rows that a value may fill.
const VALUE_SIZE: (usize, usize) = (36, 6);

/// A noun, and what to call it if it is too long to write: its name, or the step that gave it.
#[derive(Clone)]
pub struct Traced(pub Array, pub Option<String>);

pub enum What {
    /// A verb with x and y, and a remark in place of what the verb is called.
    Applied(Verb, Option<Traced>, Traced, Option<String>),
    /// A sentence of a definition, and where it is.
    Sentence(String, String),
}

pub struct Row {
    /// How far it is set in.
    pub depth: usize,
    pub what: What,
    /// The step's number, and its result unless it failed. None for a heading.
    pub outcome: Option<(usize, Option<Value>)>,
}

pub fn table(j: &mut Interpreter, rows: &[Row]) -> Result<String> {
    let mut table = vec![["", "step", "", "shape", "value"].map(String::from)];
    for Row { depth, what, outcome } in rows {
        let (step, remark) = match what {
            What::Sentence(text, place) => (shortened(text, LONGEST_SENTENCE), place.clone()),
            What::Applied(verb, x, y, remark) => {
                let left = x.as_ref().map(|x| argument(j, x)).transpose()?;
                let text = shortened(&verb_text(j, verb)?, LONGEST_VERB);
                let remark = remark.clone().unwrap_or_else(|| tree::english(verb, x.is_some()));
                (phrase(left.as_deref(), &text, &argument(j, y)?), remark)
            }
        };
        let (shape, value) = match outcome {
            Some((_, Some(Value::Noun(result)))) => (shape(result), shown(j, result)?),
            Some((_, Some(other))) => (String::new(), shortened(&text_of(j, other)?, VALUE_SIZE.0)),
            Some((_, None)) => (String::new(), "fails".into()),
            None => Default::default(),
        };
        let number = outcome.as_ref().map_or(String::new(), |(number, _)| format!("{number}."));
        let (margin, mut lines) = ("│ ".repeat(*depth), value.lines().map(String::from));
        table.push([
            number,
            margin.clone() + &step,
            remark,
            shape,
            lines.next().unwrap_or_default(),
        ]);
        let below = |line| [String::new(), margin.clone(), String::new(), String::new(), line];
        table.extend(lines.map(below));
    }
    Ok(if rows.is_empty() { String::new() } else { columns(&table) })
}

fn shown(j: &Interpreter, noun: &Array) -> Result<String> {
    let rows = if noun.rank() <= 1 && noun.ty() != Type::Boxed { 2 } else { VALUE_SIZE.1 };
    let text = format::abridged(noun, &j.settings.style, VALUE_SIZE.0, rows)?;
    let text = String::from_utf8_lossy(&text);
    let line = |line: &str| {
        if line.starts_with("... (") { "...".into() } else { shortened(line, VALUE_SIZE.0) }
    };
    Ok(text.lines().map(line).collect::<Vec<_>>().join("\n"))
}

fn argument(j: &mut Interpreter, Traced(noun, label): &Traced) -> Result<String> {
    let is_plain =
        noun.rank() <= 1 && !matches!(noun.ty(), Type::Boxed | Type::Sparse) && !noun.is_empty();
    if is_plain && noun.len() <= LONGEST_ARGUMENT {
        let text = match noun.ty().is_numeric() {
            true => format::display(noun, &j.settings.style)?,
            false => format::noun_phrase::EXACT.noun(noun)?,
        };
        let text = String::from_utf8_lossy(text.trim_ascii_end()).into_owned();
        if text.len() <= LONGEST_ARGUMENT && !text.contains(char::is_control) {
            return Ok(text);
        }
    }
    Ok(match label {
        Some(label) => label.clone(),
        None if noun.is_atom() => "atom".into(),
        None => format!(
            "array{}",
            noun.shape().iter().map(usize::to_string).collect::<Vec<_>>().join("x")
        ),
    })
}
