//! The steps of a sentence: each verb that is applied, with its arguments and its result.
//!
//! Under a verb that has more to show come its own steps, set in: the lines of a definition, the
//! first cell of a verb with rank, and what `$:` does. Nothing that has effects runs twice.

use super::parts::Parts;
use super::rows::{Row, Traced, What};
use super::unfold::{Flow, Unfolder, is_one_cell};
use crate::array::{Array, product};
use crate::assist::words::names_in;
use crate::error::Result;
use crate::limits::stack;
use crate::number::Tolerance;
use crate::runtime::definition::Body;
use crate::runtime::modifiers::purity::is_pure;
use crate::runtime::{Action, Interpreter, Value, Verb};
use crate::verbs::equality::matches;

/// Past this many levels or rows, no further verb is gone into.
const DEEPEST: usize = 6;
const MOST_ROWS: usize = 60;
/// How many times a line of a loop is shown.
const MOST_TURNS: usize = 3;

pub struct Steps {
    pub rows: Vec<Row>,
    /// How many of the rows are numbered.
    count: usize,
    depth: usize,
    /// The nouns that the sentence names.
    named: Vec<(String, Array)>,
}

impl Steps {
    pub fn new(j: &mut Interpreter, sentence: &str) -> Self {
        let named = |name: &str| Some((name.into(), j.lookup(name)?.as_noun()?.clone()));
        let named = names_in(sentence).filter_map(named).collect();
        Self { rows: Vec::new(), count: 0, depth: 0, named }
    }

    /// Applies a verb of the sentence, part by part.
    pub fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        let (x, y) = (x.map(|x| self.traced(x)), self.traced(y));
        Ok(Unfolder::new(j, self).whole(verb, x, y)?.0)
    }

    fn traced(&self, noun: Array) -> Traced {
        let is_same = |result: &Array| matches(result, &noun, Tolerance(0.0)).unwrap_or(false);
        let step = self.rows.iter().rev().find_map(|row| match &row.outcome {
            Some((number, Some(Value::Noun(result)))) if is_same(result) => Some(number),
            _ => None,
        });
        let name = || self.named.iter().find(|it| is_same(&it.1)).map(|(name, _)| name.clone());
        let label = step.map(|step| format!("step{step}")).or_else(name);
        Traced(noun, label)
    }

    fn add(&mut self, what: What, result: Option<Value>) {
        self.count += 1;
        self.rows.push(Row { depth: self.depth, what, outcome: Some((self.count, result)) });
    }

    fn add_remark(&mut self, what: What) {
        self.rows.push(Row { depth: self.depth, what, outcome: None });
    }

    /// Sets the rows of some work in, under a heading. A heading over no rows is dropped.
    fn set_in(
        &mut self,
        heading: What,
        work: impl FnOnce(&mut Self) -> Result<Array>,
    ) -> Result<Array> {
        self.add_remark(heading);
        let length = self.rows.len();
        self.depth += 1;
        let result = stack::deeper(|| work(self));
        self.depth -= 1;
        self.rows.truncate(self.rows.len() - usize::from(self.rows.len() == length));
        result
    }

    /// Applies a verb that the unfolder has left whole, going into it if there is a way.
    fn go_into(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: &Option<Traced>,
        y: &Traced,
    ) -> Result<Array> {
        let heading =
            |remark: String| What::Applied(verb.clone(), x.clone(), y.clone(), Some(remark));
        let (left, right) = (x.clone().map(|x| x.0), y.0.clone());
        let value = j.resolved(verb).clone();
        if self.depth == DEEPEST || self.rows.len() >= MOST_ROWS {
            j.apply(verb, left, right)
        } else if let Some(whole) = j.self_reference().filter(|_| verb.is(word!("$:"))) {
            self.set_in(heading("the verb again".into()), |steps| {
                Ok(Unfolder::new(j, steps).verb(&whole, x.clone(), y.clone())?.0)
            })
        } else if matches!(value.action, Action::Explicit(_)) {
            self.set_in(heading("line by line".into()), |steps| steps.lines(j, &value, left, right))
        } else if let Some(parts) = Parts::of(verb, left.as_ref(), &right) {
            let remark = format!("{} 1 of {}", parts.kind(), product(&parts.frame));
            self.set_in(heading(remark), |steps| steps.first_part(j, verb, &parts, &left, &right))
        } else {
            j.apply(verb, left, right)
        }
    }

    fn first_part(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        parts: &Parts,
        x: &Option<Array>,
        y: &Array,
    ) -> Result<Array> {
        let mut show = |j: &mut Interpreter, x: Option<Array>, y| {
            let part = |noun| Traced(noun, Some(parts.kind().into()));
            let mut unfolder = Unfolder::new(j, self);
            let result = match parts.on_contents {
                Some(u) => unfolder.verb(u, x.map(part), part(y)),
                None => unfolder.cell(verb, x.map(part), part(y)),
            };
            Ok(result?.0)
        };
        if is_pure(j, verb) {
            let (left, right) = parts.first();
            show(j, left, right)?;
            return j.apply(verb, x.clone(), y.clone());
        }
        parts.assemble(|number, x, y| match parts.on_contents {
            _ if number == 0 => show(j, x, y),
            Some(u) => j.apply(u, x, y),
            None => j.act(verb, x, y),
        })
    }

    /// Calls an explicit verb, with a row for each sentence, or for each step of its only one.
    fn lines(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        let (mut turns, mut is_cut) = (Vec::new(), false);
        let mut trace = |j: &mut Interpreter, body: &Body, number: usize| {
            let sentence = &body.sentences[number];
            if body.flow.steps.len() == 1 {
                return Some(j.trace_sentence(sentence, &mut |j, u, x, y| self.apply(j, u, x, y)));
            }
            turns.resize(body.sentences.len(), 0);
            turns[number] += 1;
            let was_cut = std::mem::replace(&mut is_cut, turns[number] > MOST_TURNS);
            if is_cut {
                if !was_cut {
                    self.add_remark(What::Sentence("...".into(), "more turns".into()));
                }
                return None;
            }
            let value = j.run_sentence(sentence);
            let text = String::from_utf8_lossy(&sentence.line.text[sentence.span()]);
            let line = match j.is_library(body) {
                true => format!("line {}", body.index_of(sentence) + 1),
                false => format!("line {}", sentence.line.origin.line),
            };
            self.add(What::Sentence(text.into(), line), value.as_ref().ok().cloned());
            Some(value)
        };
        j.trace_verb(verb, x, y, &mut trace)
    }
}

impl Flow for Steps {
    type Noun = Traced;

    fn value(noun: &Traced) -> Option<&Array> {
        Some(&noun.0)
    }

    fn constant(&mut self, _: &mut Interpreter, noun: &Array) -> Result<Traced> {
        Ok(Traced(noun.clone(), None))
    }

    fn is_one_cell(verb: &Verb, x: Option<&Traced>, y: &Traced) -> bool {
        is_one_cell(verb, x.map(|x| &x.0), &y.0)
    }

    fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Traced>,
        y: Traced,
    ) -> Result<Traced> {
        let result = self.go_into(j, verb, &x, &y);
        self.add(What::Applied(verb.clone(), x, y, None), result.clone().ok().map(Value::Noun));
        Ok(Traced(result?, Some(format!("step{}", self.count))))
    }
}
