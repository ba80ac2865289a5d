//! Runs a tacit verb's action by its code, for as long as the names in that keep their values.

use super::code::Code;
use super::function::Slot;
use super::lower;
use super::machine::Machine;
use crate::array::Array;
use crate::error::Result;
use crate::runtime::modifiers::purity::is_pure_as_a_whole;
use crate::runtime::optimizer::Prepared;
use crate::runtime::outline::names_within;
use crate::runtime::registers::put;
use crate::runtime::{Action, Interpreter, Name, Value, Verb};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// After this many lowerings, a verb's names are left as names.
const MOST_LOWERINGS: u8 = 3;

pub struct Lowered {
    pub code: Code,
    pub names: Vec<(Name, Value)>,
    function: Rc<Slot>,
}

#[derive(Default)]
struct Compiled {
    valences: [RefCell<Option<Rc<Lowered>>>; 2],
    lowerings: Cell<u8>,
    functions: [Rc<Slot>; 2],
}

/// Where any verb, tacit or not, keeps its function.
#[inline(always)]
pub fn function(verb: &Verb, is_dyad: bool) -> &Slot {
    &verb.code.get::<Compiled>().functions[usize::from(is_dyad)]
}

/// The code that a verb has now.
pub fn lowered(verb: &Verb, is_dyad: bool) -> Option<Rc<Lowered>> {
    verb.code.peek::<Compiled>()?.valences[usize::from(is_dyad)].borrow().clone()
}

impl Lowered {
    #[inline(always)]
    pub fn is_current(&self, j: &Interpreter, verb: &Verb) -> bool {
        let is_known = |(name, known): &(Name, Value)| {
            j.simple(*name).is_some_and(|now| now.is_identical(known))
        };
        self.names.is_empty() || self.names.iter().all(is_known) && means_itself(j, verb)
    }
}

impl Prepared for Lowered {
    #[inline(always)]
    fn run(&self, j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        if y.is_by_value()
            && !(verb.refers_to_itself || j.is_observed || j.frame.is_disturbed)
            && let Some(result) = self.function.try_call(j, verb, x.as_ref(), &y)
        {
            return Ok(result);
        }
        run(j, &self.code, Some((verb, x.is_some())), x, y)
    }
}

#[inline]
pub fn act(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
    let (is_dyad, compiled) = (x.is_some(), verb.code.get::<Compiled>());
    let known = compiled.valences[usize::from(is_dyad)].borrow().clone();
    let known = known.filter(|lowered| lowered.is_current(j, verb));
    let Some(lowered) = known.or_else(|| lower(j, verb, is_dyad, compiled)) else {
        verb.patience[usize::from(is_dyad)].renew(u32::MAX);
        return j.act(verb, x, y);
    };
    lowered.run(j, verb, x, y)
}

#[inline(always)]
pub fn run(
    j: &mut Interpreter,
    code: &Code,
    action_of: Option<(&Verb, bool)>,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    let base = j.registers.top();
    let mut machine = Machine { action_of, ..Machine::new(j, code, base, 0) };
    let window = machine.j.registers.window(base);
    put(&mut window[0], Some(y.into()));
    put(&mut window[1], x.map(Value::Noun));
    // A verb's code has no guards, so it ends at its return.
    let outcome = machine.run().and_then(|_| machine.noun(machine.instruction().operands[0]));
    j.registers.lower(base);
    outcome
}

/// Whether any `$:` in a verb stands for that verb, and so has no effects that the verb lacks.
#[inline(always)]
fn means_itself(j: &Interpreter, verb: &Verb) -> bool {
    !verb.refers_to_itself || j.self_reference.as_ref().is_some_and(|it| it.is_identical(verb))
}

#[cold]
fn lower(
    j: &mut Interpreter,
    verb: &Verb,
    is_dyad: bool,
    compiled: &Compiled,
) -> Option<Rc<Lowered>> {
    if !lower::has_parts(&verb.action, is_dyad) || matches!(verb.action, Action::Rounded { .. }) {
        return None;
    }
    let lowerings = compiled.lowerings.replace(compiled.lowerings.get().saturating_add(1));
    let is_steady =
        lowerings < MOST_LOWERINGS && means_itself(j, verb) && is_pure_as_a_whole(j, verb);
    let names = is_steady.then(|| names_within(j, verb)).flatten().unwrap_or_default();
    let function = compiled.functions[usize::from(is_dyad)].clone();
    let lowered =
        Rc::new(Lowered { code: lower::action(j, verb, is_dyad, names.clone()), names, function });
    // With one verb to apply there is nothing to gain.
    let is_worth_it = lowered.code.instructions.len() > 2;
    compiled.valences[usize::from(is_dyad)].replace(is_worth_it.then(|| lowered.clone()));
    is_worth_it.then_some(lowered)
}
