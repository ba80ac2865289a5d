//! The steps of a sentence: each verb that is applied, with its arguments and its result.

use super::unfold::{Flow, Unfolder};
use super::{phrase, tree, verb_text};
use crate::array::cells::Rank;
use crate::array::{Array, Type};
use crate::assist::table::{columns, shortened};
use crate::assist::words::names_in;
use crate::assist::workspace::shape;
use crate::error::Result;
use crate::format;
use crate::number::Tolerance;
use crate::runtime::{Interpreter, Verb};
use crate::verbs::equality::matches;

/// An argument that is longer than this, written out, is referred to instead.
const LONGEST_ARGUMENT: usize = 24;
/// The columns and rows that a value may fill.
const VALUE_SIZE: (usize, usize) = (36, 6);

/// A noun, and what to call it if it is too long to write: its name, or the step that gave it.
#[derive(Clone)]
pub struct Traced(Array, Option<String>);

struct Step {
    verb: Verb,
    x: Option<Traced>,
    y: Traced,
    /// None if the step failed.
    result: Option<Array>,
}

pub struct Steps {
    taken: Vec<Step>,
    /// The nouns that the sentence names.
    named: Vec<(String, Array)>,
}

impl Steps {
    pub fn new(j: &mut Interpreter, sentence: &str) -> Self {
        let named = |name: &str| Some((name.into(), j.lookup(name)?.as_noun()?.clone()));
        Self { taken: Vec::new(), named: names_in(sentence).filter_map(named).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty()
    }

    /// Applies a verb of the sentence, part by part.
    pub fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        let traced = |noun: Array| {
            let is_same = |result: &Array| matches(result, &noun, Tolerance(0.0)).unwrap_or(false);
            let step =
                self.taken.iter().rposition(|step| step.result.as_ref().is_some_and(is_same));
            let name = || {
                self.named.iter().find(|(_, named)| is_same(named)).map(|(name, _)| name.clone())
            };
            let label = step.map(|step| format!("step{}", step + 1)).or_else(name);
            Traced(noun, label)
        };
        let (x, y) = (x.map(traced), traced(y));
        Ok(Unfolder::new(j, self).verb(verb, x, y)?.0)
    }

    pub fn text(&self, j: &mut Interpreter) -> Result<String> {
        let mut rows = vec![["", "step", "", "shape", "value"].map(String::from)];
        for (index, Step { verb, x, y, result }) in self.taken.iter().enumerate() {
            let left = x.as_ref().map(|x| argument(j, x)).transpose()?;
            let step =
                phrase(left.as_deref(), &shortened(&verb_text(j, verb)?, 30), &argument(j, y)?);
            let (shape, value) = match result {
                Some(result) => (shape(result), shown(j, result)?),
                None => (String::new(), "fails".into()),
            };
            let mut lines = value.lines().map(String::from);
            let name = tree::english(verb, x.is_some());
            rows.push([
                format!("{}.", index + 1),
                step,
                name,
                shape,
                lines.next().unwrap_or_default(),
            ]);
            rows.extend(
                lines
                    .map(|line| [String::new(), String::new(), String::new(), String::new(), line]),
            );
        }
        Ok(if self.is_empty() { String::new() } else { columns(&rows) })
    }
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

impl Flow for Steps {
    type Noun = Traced;

    fn constant(&mut self, _: &mut Interpreter, noun: &Array) -> Result<Traced> {
        Ok(Traced(noun.clone(), None))
    }

    fn shared(&mut self, noun: Traced) -> Traced {
        noun
    }

    fn may_drop(&self, _: &Traced) -> bool {
        true
    }

    fn is_one_cell(verb: &Verb, x: Option<&Traced>, y: &Traced) -> bool {
        let is_cell = |rank: Rank, noun: &Traced| rank.frame_rank(noun.0.rank()) == 0;
        let ranks = verb.cell_ranks;
        x.map_or(is_cell(ranks.monad, y), |x| is_cell(ranks.left, x) && is_cell(ranks.right, y))
    }

    fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Traced>,
        y: Traced,
    ) -> Result<Traced> {
        let result = j.call(verb, x.clone().map(|x| x.0), y.0.clone());
        self.taken.push(Step { verb: verb.clone(), x, y, result: result.as_ref().ok().cloned() });
        Ok(Traced(result?, Some(format!("step{}", self.taken.len()))))
    }
}
