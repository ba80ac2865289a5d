//! A hot verb that has no effects and gives an atom becomes one piece of machine code, which calls
//! itself and its like with no frames.
//!
//! Nothing can see such a call, so one that meets an error, an overflow, Ctrl-C or a new type is
//! dropped, and made again in the ordinary way. Each setback doubles the wait for the next try.

use super::code::{Code, Operation, Register};
use super::native::{self, Callee, Routine};
use super::{body, tacit};
use crate::array::Array;
use crate::number::Tolerance;
use crate::runtime::outline::Assumption;
use crate::runtime::scope::Frame;
use crate::runtime::{Action, Form, Interpreter, Locales, Name, Ranks, Value, Verb};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The most names and ranks that are followed to a verb.
const LONGEST_CHAIN: usize = 4;

/// How many calls that succeed make up for one that fails.
const SETBACK: i8 = 8;

struct Function {
    routine: Routine,
    assumptions: Vec<(Name, Assumption)>,
    calls: Vec<Call>,
    /// The names that it and its callees look up, if a caller's locals could hide them.
    exposed: Vec<Name>,
    /// The stamp under which the assumptions and the calls last held.
    held_at: Cell<u64>,
    /// Whether it has no loop and no call, so that a failure wastes next to nothing.
    is_brief: bool,
    /// What a brief one has left to spend on failures, such as the first step of a fold in another type.
    credit: Cell<u8>,
    /// What the machine code points to.
    _constants: Vec<Option<Value>>,
}

struct Call {
    position: usize,
    written: Verb,
    is_dyad: bool,
    needs_atoms: bool,
    /// None for a recursion.
    callee: Option<Rc<Function>>,
}

/// The function of one valence of a verb.
#[derive(Default)]
pub struct Slot {
    made: RefCell<Option<Rc<Function>>>,
    /// How many more offers are passed over.
    wait: Cell<u32>,
    tries: Cell<u32>,
    has_failed: Cell<bool>,
}

/// A verb that has code of its own.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    verb: &'a Verb,
    /// Whether any other arguments would have a frame.
    needs_atoms: bool,
}

impl<'a> Target<'a> {
    /// What a written verb comes to, given what `$:` means, unless a name on the way is not global.
    #[inline(always)]
    pub fn of(
        written: &'a Verb,
        itself: Option<&'a Verb>,
        locales: &'a Locales,
        mut is_global: impl FnMut(Name) -> bool,
    ) -> Option<Self> {
        let (mut verb, mut is_whole) =
            if written.is(word!("$:")) { (itself?, true) } else { (written, false) };
        let mut needs_atoms = false;
        for _ in 0..LONGEST_CHAIN {
            needs_atoms |= verb.cell_ranks != Ranks::INFINITE;
            match &verb.action {
                &Action::Name(name) if name.locative.is_none() && is_global(name) => {
                    (verb, is_whole) = (locales.get(name)?.as_verb()?, true)
                }
                Action::Rank(u) if !verb.refers_to_itself => verb = u,
                Action::Name(_) | Action::Primitive(_) => return None,
                Action::Explicit(_) => return Some(Self { verb, needs_atoms }),
                _ => return is_whole.then_some(Self { verb, needs_atoms }),
            }
        }
        None
    }

    #[inline(always)]
    fn slot(self, is_dyad: bool) -> &'a Slot {
        tacit::function(self.verb, is_dyad)
    }

    /// Says whether the verb has a function, and makes one if it is time to try.
    #[inline(always)]
    pub fn offer(self, is_dyad: bool, locales: &Locales) -> bool {
        self.offer_in(self.slot(is_dyad), is_dyad, locales)
    }

    #[inline(always)]
    fn offer_in(self, slot: &Slot, is_dyad: bool, locales: &Locales) -> bool {
        slot.made.borrow().is_some()
            || slot.wait.replace(slot.wait.get().saturating_sub(1)) == 0
                && self.make(is_dyad, locales)
    }

    #[cold]
    fn make(self, is_dyad: bool, locales: &Locales) -> bool {
        let slot = self.slot(is_dyad);
        // This also ends a circle of verbs that call each other.
        slot.wait.set(2 << slot.tries.replace(slot.tries.get() + 1).min(30));
        let translate = |code: &Code, result, names| {
            if slot.has_failed.take() {
                code.watch_again();
            }
            Function::new(self.verb, is_dyad, code, result, names, locales)
        };
        let function = match (&self.verb.action, &self.verb.form) {
            (Action::Explicit(definition), Form::Definition(_)) => {
                definition.body(is_dyad).and_then(|body| {
                    translate(&body::lowered(body)?.code, Some(body.result as Register), Vec::new())
                })
            }
            _ => tacit::lowered(self.verb, is_dyad)
                .and_then(|lowered| translate(&lowered.code, None, lowered.names.clone())),
        };
        slot.made.replace(function.map(Rc::new));
        slot.made.borrow().is_some()
    }

    /// The result by the verb's function. The frame is the caller's, and is not disturbed.
    #[inline(always)]
    pub fn call(
        self,
        arguments: (Option<&Array>, &Array),
        frame: &Frame,
        locales: &Locales,
        tolerance: Tolerance,
    ) -> Option<Array> {
        self.call_in(self.slot(arguments.0.is_some()), arguments, frame, locales, tolerance)
    }

    #[inline(always)]
    fn call_in(
        self,
        slot: &Slot,
        (x, y): (Option<&Array>, &Array),
        frame: &Frame,
        locales: &Locales,
        tolerance: Tolerance,
    ) -> Option<Array> {
        let made = slot.made.borrow();
        let function = made.as_ref()?;
        let are_cells = !self.needs_atoms || y.is_by_value() && x.is_none_or(Array::is_by_value);
        (are_cells && !function.exposed.iter().any(|&name| frame.hides(name))).then_some(())?;
        let holds = function.held_at.get() == locales.stamp() || function.holds(self.verb, locales);
        let result = holds.then(|| function.routine.run(x, y, locales, tolerance)).flatten();
        let credit = function.credit.get().saturating_add_signed(if result.is_some() {
            1
        } else {
            -SETBACK
        });
        function.credit.set(if function.is_brief && holds { credit } else { 0 });
        if result.is_none() && function.credit.get() == 0 {
            drop(made);
            slot.made.take();
            slot.has_failed.set(true);
        }
        result
    }
}

impl Slot {
    /// The result on cells by the function of the verb whose slot this is, if it has one by now.
    #[inline(always)]
    pub fn try_call(
        &self,
        j: &Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> Option<Array> {
        let target = Target { verb, needs_atoms: false };
        target.offer_in(self, x.is_some(), &j.locales).then_some(())?;
        target.call_in(self, (x, y), &j.frame, &j.locales, j.settings.tolerance)
    }
}

impl Function {
    /// A definition has a slot for its `result`. A tacit verb has `names` in line.
    fn new(
        verb: &Verb,
        is_dyad: bool,
        code: &Code,
        result: Option<Register>,
        names: Vec<(Name, Value)>,
        locales: &Locales,
    ) -> Option<Self> {
        let mut exposed: Vec<_> = names.iter().map(|known| known.0).collect();
        let mut assumptions: Vec<_> =
            names.into_iter().map(|(name, value)| (name, Assumption::Identical(value))).collect();
        let mut calls = Vec::new();
        for (position, instruction) in code.instructions.iter().enumerate() {
            match &instruction.operation {
                Operation::Guard(guard) if guard.is_steady && !guard.has_guess => {
                    assumptions.extend(guard.names.iter().cloned())
                }
                Operation::Apply(written) => {
                    let note = |name| {
                        exposed.push(name);
                        true
                    };
                    let Some(target) = Target::of(written, Some(verb), locales, note) else {
                        continue;
                    };
                    let calls_dyad = instruction.operands.len() == 2;
                    let callee = match target.verb.is_identical(verb) && calls_dyad == is_dyad {
                        true => None,
                        false if !target.offer(calls_dyad, locales) => continue,
                        false => target.slot(calls_dyad).made.borrow().clone(),
                    };
                    exposed.extend(callee.iter().flat_map(|callee| &callee.exposed));
                    let (written, needs_atoms) = (written.clone(), target.needs_atoms);
                    calls.push(Call {
                        position,
                        written,
                        is_dyad: calls_dyad,
                        needs_atoms,
                        callee,
                    });
                }
                _ => {}
            }
        }
        // A definition's names are looked up past its own locals, and no others.
        if result.is_some() {
            exposed.drain(..).all(|name| code.is_global(name)).then_some(())?;
        }
        let callees = calls.iter().map(|call| Callee {
            position: call.position,
            needs_atoms: call.needs_atoms,
            routine: call.callee.as_ref().map(|callee| &callee.routine),
        });
        let routine = native::routine(code, &code.sights()?, result, &Vec::from_iter(callees))?;
        let (held_at, _constants) = (Cell::new(0), code.constants.clone());
        let is_brief = calls.is_empty() && !code.loop_ends()[1..].contains(&true);
        Some(Self {
            routine,
            assumptions,
            calls,
            exposed,
            held_at,
            is_brief,
            credit: 0.into(),
            _constants,
        })
    }

    #[cold]
    fn holds(&self, verb: &Verb, locales: &Locales) -> bool {
        let is_assumed = |(name, assumption): &(Name, Assumption)| {
            name.locative.is_none() && assumption.holds(locales.get(*name))
        };
        let is_callee = |call: &Call| {
            let Some(target) = Target::of(&call.written, Some(verb), locales, |_| true) else {
                return false;
            };
            let made = target.slot(call.is_dyad).made.borrow();
            target.needs_atoms == call.needs_atoms
                && call.callee.as_ref().map_or(target.verb.is_identical(verb), |callee| {
                    made.as_ref().is_some_and(|made| Rc::ptr_eq(made, callee))
                        && (callee.held_at.get() == locales.stamp()
                            || callee.holds(target.verb, locales))
                })
        };
        let holds = self.assumptions.iter().all(is_assumed) && self.calls.iter().all(is_callee);
        self.held_at.set(if holds { locales.stamp() } else { 0 });
        holds
    }
}
