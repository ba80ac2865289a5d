//! The control flow of a definition, a step at a time. All that the steps pass along is in the
//! frame's slots, so compiled code can take over, or hand back, between any two.

use super::debug::Moment;
use super::definition::{Body, Holder};
use super::registers::put;
use super::{Form, Interpreter, Value};
use crate::array::{Array, Type};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::limits;
use crate::syntax::control::Step;
use crate::verbs::{atomic, equality};

impl Interpreter {
    /// Runs the body whose frame has been entered.
    #[inline]
    pub(super) fn run_body(&mut self, body: &Body) -> Result<Value> {
        if self.is_observed { self.run_observed(body) } else { self.run_unobserved(body) }
    }

    #[inline]
    pub(super) fn run_unobserved(&mut self, body: &Body) -> Result<Value> {
        match self.optimizer {
            Some(optimizer) if body.patience.is_spent() => optimizer.run_body(self, body, 0),
            _ => self.run_steps(body),
        }
    }

    #[inline(never)]
    fn run_steps(&mut self, body: &Body) -> Result<Value> {
        let mut step = 0;
        while step < body.flow.steps.len() {
            let next = self.run_step(body, step).or_else(|error| self.handle(body, step, error))?;
            match self.optimizer {
                Some(optimizer) if next <= step && body.patience.is_spent() => {
                    return optimizer.run_body(self, body, next);
                }
                _ => step = next,
            }
        }
        Ok(self.take_result(body))
    }

    pub(crate) fn take_result(&mut self, body: &Body) -> Value {
        self.slot_mut(body.result).take().unwrap_or_else(|| Array::nothing().into())
    }

    fn take_tested(&mut self, body: &Body) -> Option<Array> {
        self.slot_mut(body.tested()).take()?.into_noun()
    }

    /// Runs one step, and gives the next.
    pub(crate) fn run_step(&mut self, body: &Body, step: usize) -> Result<usize> {
        if self.is_observed {
            self.sample(Moment::AfterStep);
        }
        self.frame.step = step as u32;
        match body.flow.steps[step] {
            Step::Assert(_) if !self.settings.asserts => {}
            Step::Run(number) | Step::Test(number) | Step::Assert(number) => {
                if let Step::Run(_) = body.flow.steps[step] {
                    // The old result goes first, or it would keep its array from changing in place.
                    put(self.slot_mut(body.result), None);
                }
                let value = self.run_sentence(&body.sentences[number])?;
                self.deliver(body, step, value)?;
            }
            Step::JumpUnless(target) => {
                if !self.take_tested(body).is_none_or(|tested| is_true(&tested)) {
                    return Ok(target);
                }
            }
            Step::Jump(target) => return limits::poll().map(|()| target),
            Step::StartLoop(number) | Step::Select(number) => {
                let Some(array) = self.take_tested(body) else {
                    fail!(Control, "for. and select. need a noun before do. or case.");
                };
                self.hold(body.holders[number], array.to_dense()?, None);
            }
            Step::NextItem { number, exit } if !self.next_item(body.holders[number]) => {
                return Ok(exit);
            }
            Step::NextItem { .. } => {}
            Step::Case { number, otherwise } => {
                let selected = self.slot_mut(body.holders[number].array).clone();
                if let (Some(Value::Noun(selected)), Some(case)) =
                    (selected, self.take_tested(body))
                    && !selects(&selected, &case, self.settings.tolerance)?
                {
                    return Ok(otherwise);
                }
            }
            Step::Return => return Ok(body.flow.steps.len()),
            Step::Throw => fail!(Throw, "no catcht. was waiting for it"),
        }
        Ok(step + 1)
    }

    /// Does with the value of a step's sentence what the step is for.
    pub(crate) fn deliver(&mut self, body: &Body, step: usize, value: Value) -> Result<()> {
        let Some(sentence) = body.sentence_at(step) else { return Ok(()) };
        match (body.flow.steps[step], value) {
            (Step::Run(_), value)
                if value.as_noun().is_some()
                    || body.gives_any_class
                    || sentence.ends_in_assignment() =>
            {
                put(self.slot_mut(body.result), Some(value));
            }
            (Step::Assert(_), Value::Noun(noun)) if is_all_ones(&noun) => {}
            (Step::Assert(_), Value::Noun(_)) => {
                return Err(Error::from(ErrorKind::Assertion).at(sentence.span()));
            }
            (_, Value::Noun(noun)) => *self.slot_mut(body.tested()) = Some(noun.into()),
            (_, other) => return Err(noun_required(&other).at(sentence.span())),
        }
        Ok(())
    }

    /// Starts a loop or a selection. With `first`, the array is the length of a range from there.
    #[inline]
    pub(crate) fn hold(&mut self, holder: Holder, array: Array, first: Option<i64>) {
        put(self.slot_mut(holder.array), Some(array.into()));
        put(self.slot_mut(holder.position()), Some(Array::count(0).into()));
        put(self.slot_mut(holder.first()), first.map(|first| Array::atom(first).into()));
    }

    /// Moves a loop on, and says whether there was another item.
    #[inline]
    pub(crate) fn next_item(&mut self, holder: Holder) -> bool {
        let slots = &mut self.registers[self.frame.base + holder.array..];
        let [Some(Value::Noun(array)), Some(Value::Noun(position)), first, ..] = slots else {
            return false;
        };
        let index = position.as_atom::<i64>().unwrap_or(0);
        let first = first.as_ref().and_then(|first| first.as_noun()?.as_atom::<i64>());
        let length = first.and(array.as_integer()).unwrap_or(array.tally() as i64);
        *position = Array::atom(index + 1);
        if let Some((item_slot, index_slot)) = holder.item {
            let item = match first {
                _ if index >= length => Array::empty_list(Type::Boolean),
                Some(first) => Array::atom(first + index),
                None => array.item(index as usize),
            };
            put(self.slot_mut(item_slot), Some(item.into()));
            put(self.slot_mut(index_slot), Some(Array::atom(index).into()));
        }
        if index >= length {
            put(self.slot_mut(holder.array), None);
        }
        index < length
    }

    /// The step that catches an error, or else the error with this definition added to its trace
    /// and its frame kept.
    #[cold]
    #[inline(never)]
    pub(crate) fn handle(&mut self, body: &Body, step: usize, error: Error) -> Result<usize> {
        put(self.slot_mut(body.tested()), None);
        let error = match body.sentence_at(step) {
            Some(sentence) => sentence.line.blame(error, body.name.get()),
            None => error,
        };
        let mut handlers =
            body.flow.handlers.iter().filter(|handler| handler.steps.contains(&step));
        let target = match error.kind() {
            // A throw leaves the definition that makes it before anything can catch it.
            ErrorKind::Throw if matches!(body.flow.steps[step], Step::Throw) => None,
            ErrorKind::Throw => handlers.find_map(|handler| handler.on_throw),
            _ if !is_catchable(&error) => None,
            _ => handlers.find_map(|handler| handler.on_error),
        };
        let Some(target) = target else {
            let next = self.pause_at_error(body, step, error);
            return next.map_err(|error| self.keep_frame(step, error));
        };
        self.last_error = Some(error.without_claim());
        Ok(target)
    }
}

/// Whether any of the selected boxes matches any of the case's. An open noun counts as a box.
#[inline(never)]
pub fn selects(
    selected: &Array,
    case: &Array,
    tolerance: crate::number::Tolerance,
) -> Result<bool> {
    fn contents(noun: &Array) -> &[Array] {
        noun.as_slice().unwrap_or(std::slice::from_ref(noun))
    }
    for a in contents(selected) {
        for b in contents(case) {
            if equality::matches(a, b, tolerance)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Whether `catch.` and `::` take this error. Ctrl-C has to stop a loop that catches everything.
pub fn is_catchable(error: &Error) -> bool {
    use ErrorKind::*;
    !matches!(error.kind(), Throw | Interrupt | TimeLimit | Exit(_))
}

/// What `assert.` asks of a noun.
#[inline]
pub fn is_all_ones(noun: &Array) -> bool {
    noun.as_integer() == Some(1) || noun.values::<bool>().is_ok_and(|all| !all.contains(&false))
}

/// A test fails only if its first atom is zero.
#[inline(always)]
pub fn is_true(tested: &Array) -> bool {
    tested.as_integer().map_or_else(|| !starts_with_zero(tested), |integer| integer != 0)
}

fn starts_with_zero(tested: &Array) -> bool {
    let equals_zero = || {
        let (first, zero) = (tested.view(0, &[]), Array::atom(false));
        atomic::dyad(atomic::Dyadic::Equal, first, zero, crate::number::Tolerance::EXACT)
    };
    !tested.is_empty() && equals_zero().is_ok_and(|equal| equal.as_integer() == Some(1))
}

#[cold]
pub(super) fn noun_required(value: &Value) -> Error {
    match value.as_verb().map(|verb| &verb.form) {
        Some(Form::Name(name)) => ErrorKind::NounRequired.because(format!("{name} is not a noun")),
        _ => ErrorKind::NounRequired.because(format!("the sentence gives a {}", value.class())),
    }
}
