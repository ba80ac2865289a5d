//! Runs a definition's body: by its code while that fits the names, and else by the runtime's steps.
//!
//! A misfit teaches a lesson, and the body is lowered again. Each time it takes twice as many
//! misfits, so a body that never settles loses little.

use super::code::{Slots, slot_bit};
use super::lower::{self, Lessons, LoweredBody};
use super::machine::Machine;
use crate::error::Result;
use crate::runtime::definition::Body;
use crate::runtime::outline::Assumption;
use crate::runtime::{Interpreter, Value};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Default)]
struct Compiled {
    lowered: RefCell<Option<Rc<LoweredBody>>>,
    lessons: RefCell<Lessons>,
    lowerings: Cell<u32>,
    /// How many more misfits there are before the next lowering.
    misfits_left: Cell<u32>,
}

impl Compiled {
    #[inline(always)]
    fn lowered(&self, j: &mut Interpreter, body: &Body) -> Option<Rc<LoweredBody>> {
        let lowered = self.lowered.borrow().clone();
        lowered.or_else(|| self.lower(j, body))
    }

    #[cold]
    fn lower(&self, j: &mut Interpreter, body: &Body) -> Option<Rc<LoweredBody>> {
        if !self.counts_misfit() {
            return None;
        }
        self.misfits_left.set((1 << self.lowerings.get().min(20)) - 1);
        self.lowerings.set(self.lowerings.get() + 1);
        // Lowering can run a modifier, and that this very body.
        let lessons = self.lessons.take();
        let lowered = lower::body(j, body, &lessons).map(Rc::new);
        self.lessons.replace(lessons);
        self.lowered.replace(lowered.clone());
        lowered
    }

    /// Says whether it is time for other code.
    fn counts_misfit(&self) -> bool {
        self.misfits_left.replace(self.misfits_left.get().saturating_sub(1)) == 0
    }

    /// Learns from the names as they are at a step that the code does not fit.
    #[cold]
    fn misfit(
        &self,
        j: &Interpreter,
        body: &Body,
        step: usize,
        nouns: Slots,
        assumed: &[(crate::runtime::Name, Assumption)],
    ) {
        if !self.counts_misfit() {
            return;
        }
        self.lowered.take();
        let mut lessons = self.lessons.borrow_mut();
        lessons.unsteady |= nouns & !nouns_now(j, body);
        for (name, assumption) in assumed {
            if matches!(assumption, Assumption::Identical(_) | Assumption::Explicit)
                && !assumption.holds(j.peek(*name))
            {
                lessons.redefined.push(*name);
            }
        }
        let Some(number) = body.flow.steps[step].sentence() else { return };
        for name in body.sentences[number].names() {
            let Some(value) = j.peek(name) else { continue };
            lessons.classes.insert((number, name), value.class());
            if body.slot(name).is_some() && !j.is_local(name) && !lessons.absent.contains(&name) {
                lessons.absent.push(name);
            }
        }
    }
}

/// The code that a body has now.
pub fn lowered(body: &Body) -> Option<Rc<LoweredBody>> {
    body.code.peek::<Compiled>()?.lowered.borrow().clone()
}

/// The slots of the current frame that hold nouns.
pub fn nouns_now(j: &Interpreter, body: &Body) -> Slots {
    let slots = j.registers[j.frame.base..][..body.names.len()].iter().enumerate();
    slots
        .filter(|(_, value)| matches!(value, Some(Value::Noun(_))))
        .fold(0, |all, (slot, _)| all | slot_bit(slot))
}

/// Runs the current frame's body from a step to its end.
#[inline]
pub fn run(j: &mut Interpreter, body: &Body, step: usize) -> Result<Value> {
    let compiled = body.code.get::<Compiled>();
    let is_start = step == 0 && !j.frame.is_disturbed && j.frame.step == 0;
    // Most calls start at the code's start, and end at a return.
    let lowered = compiled.lowered.borrow().clone();
    let Some(lowered) = lowered.filter(|_| is_start) else {
        return run_in_parts(j, body, compiled, step, is_start);
    };
    let mut machine = Machine::new(j, &lowered.code, j.frame.base, 0);
    match machine.run() {
        Ok(true) => machine.returned().unwrap_or_else(|| Ok(j.take_result(body))),
        outcome => {
            let next = after_stop(machine, body, compiled, outcome.map(drop))?;
            run_in_parts(j, body, compiled, next, false)
        }
    }
}

#[inline(never)]
fn run_in_parts(
    j: &mut Interpreter,
    body: &Body,
    compiled: &Compiled,
    mut step: usize,
    mut is_start: bool,
) -> Result<Value> {
    while step < body.flow.steps.len() {
        let lowered = compiled.lowered(j, body);
        let entry = lowered.as_deref().and_then(|lowered| Some((lowered, lowered.entries[step]?)));
        step = match entry {
            Some((lowered, (position, nouns)))
                if std::mem::take(&mut is_start) || enters(j, body, lowered, step, nouns) =>
            {
                let mut machine = Machine::new(j, &lowered.code, j.frame.base, position);
                match machine.run() {
                    Ok(true) => {
                        return machine.returned().unwrap_or_else(|| Ok(j.take_result(body)));
                    }
                    outcome => after_stop(machine, body, compiled, outcome.map(drop))?,
                }
            }
            misfit => {
                misfit
                    .into_iter()
                    .for_each(|(_, (_, nouns))| compiled.misfit(j, body, step, nouns, &[]));
                is_start = false;
                j.run_step(body, step).or_else(|error| j.handle(body, step, error))?
            }
        };
    }
    Ok(j.take_result(body))
}

/// Whether the code can take over in the middle of a call. If so, the frame is made ready for it.
#[inline(never)]
fn enters(
    j: &mut Interpreter,
    body: &Body,
    lowered: &LoweredBody,
    step: usize,
    nouns: Slots,
) -> bool {
    if nouns & !nouns_now(j, body) != 0 {
        return false;
    }
    j.frame.is_disturbed = !j.frame.others.is_empty();
    if !lowered.keeps_result[step] {
        *j.slot_mut(body.result) = None;
    }
    true
}

/// Finishes the step at which the code has stopped, or handles its error, and gives the next step.
#[inline(never)]
fn after_stop(
    mut machine: Machine,
    body: &Body,
    compiled: &Compiled,
    outcome: Result<()>,
) -> Result<usize> {
    let (instruction, parse) = (machine.instruction(), outcome.map(|()| machine.parse_to_resume()));
    let (j, step) = (machine.j, instruction.step as usize);
    j.registers.lower(j.frame.base + body.names.len());
    let finished = parse.and_then(|parse| {
        if let super::code::Operation::Guard(guard) = &instruction.operation {
            compiled.misfit(j, body, step, guard.nouns, &guard.names);
        }
        let Some(sentence) = body.sentence_at(step) else { return Ok(()) };
        let value = j.finish_sentence(sentence, parse)?;
        j.deliver(body, step, value)
    });
    finished.map(|()| step + 1).or_else(|error| j.handle(body, step, error))
}
