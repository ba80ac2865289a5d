//! The general form of each instruction, which leaves the work to the runtime.

use super::body::nouns_now;
use super::code::{Guard, Instruction, LastPhrase, Operand, Operation, Register};
use super::machine::{Machine, Next};
use super::quick::Quick;
use super::tacit;
use crate::array::Array;
use crate::error::{ErrorKind, Result};
use crate::limits::{is_alarmed, memory, poll, stack};
use crate::runtime::modifiers::{expect_verb, gerund, insert, power, trains};
use crate::runtime::optimizer::BEYOND_CACHE;
use crate::runtime::registers::{WINDOW, put};
use crate::runtime::{Action, Name, Value, Verb, is_all_ones, is_true, selects};
use crate::verbs::shape::has_plain_tally;
use std::cell::RefCell;

/// An instruction whose quick form keeps failing looks at its operands once in this many runs.
const RUNS_BETWEEN_LOOKS: u8 = 15;

fn jump_unless(holds: bool) -> Next {
    if holds { Next::Onward } else { Next::Jump }
}

impl Machine<'_, '_> {
    #[inline(always)]
    pub fn general(&mut self, instruction: &Instruction) -> Result<Next> {
        let operands = &instruction.operands[..];
        match instruction.patience.get().checked_sub(1) {
            Some(left) => instruction.patience.set(left),
            None => {
                instruction.patience.set(RUNS_BETWEEN_LOOKS);
                self.specialize(instruction);
            }
        }
        if self.code.slots > 0 {
            self.j.frame.step = instruction.step;
        }
        let to = instruction.to;
        match &instruction.operation {
            Operation::Apply(verb)
                if let Action::Name(name) = verb.action
                    && stack::has_room() =>
            {
                let (x, y) = self.arguments(operands)?;
                let result = self.j.call_name(name, x, y)?;
                Ok(self.give_noun(to, result))
            }
            Operation::Apply(verb) if verb.is(word!("$:")) => self.recurse(operands, to),
            Operation::Apply(verb) => self.apply(verb, operands, to),
            Operation::Call => self.call(operands, to),
            Operation::Guard(guard) => {
                Ok(if self.holds(guard, operands) { Next::Onward } else { Next::Stop })
            }
            Operation::Unpack(unpacking) => self.unpack(unpacking, operands, to),
            Operation::Append(place) => self.append(*place, operands, to),
            Operation::Amend(place, form) => self.amend(*place, *form, operands, to),
            Operation::Select(form) => {
                self.select(*form, operands).map(|cells| self.give_noun(to, cells))
            }
            Operation::CheckAppend => self.check_append(operands),
            Operation::Copy
            | Operation::Load(_)
            | Operation::Refer(..)
            | Operation::Combine(_)
            | Operation::Assign(..)
            | Operation::Choose(_)
            | Operation::Insert(_)
            | Operation::Repeat(_) => self.other(instruction),
            _ => self.control(instruction),
        }
    }

    #[inline(never)]
    fn apply(&mut self, verb: &Verb, operands: &[Operand], to: Option<Register>) -> Result<Next> {
        let is_large = |&operand: &Operand| {
            self.peek(operand)
                .and_then(Value::as_noun)
                .is_some_and(|noun| noun.len() >= BEYOND_CACHE)
        };
        if verb.is_atomic(operands.len() == 2)
            && operands.iter().any(is_large)
            && let Some(next) = self.fuse()
        {
            return Ok(Next::At(next));
        }
        let (x, y) = self.arguments(operands)?;
        let result = self.j.apply(verb, x, y)?;
        Ok(self.give_noun(to, result))
    }

    /// `$:`, which most often means the verb whose code this is.
    #[inline(never)]
    fn recurse(&mut self, operands: &[Operand], to: Option<Register>) -> Result<Next> {
        let (x, y) = self.arguments(operands)?;
        let is_same_code = |(verb, is_dyad): (&Verb, bool)| {
            self.j.self_reference.as_ref().is_some_and(|itself| itself.is_identical(verb))
                && is_dyad == x.is_some()
                && self.j.goes_straight_to_action(verb, x.as_ref(), &y)
        };
        let result =
            match self.action_of.is_some_and(is_same_code) && stack::has_room() && !is_alarmed() {
                true => tacit::run(self.j, self.code, self.action_of, x, y),
                false => self.j.apply(&self.j.verb(word!("$:")), x, y),
            }?;
        Ok(self.give_noun(to, result))
    }

    #[inline(never)]
    fn call(&mut self, operands: &[Operand], to: Option<Register>) -> Result<Next> {
        let (x, y) = self.arguments(&operands[..operands.len() - 1])?;
        let verb = expect_verb(self.value(operands[operands.len() - 1])?)?;
        let result = match verb.action {
            Action::Name(name) if stack::has_room() => self.j.call_name(name, x, y),
            _ => self.j.call_value(&verb, x, y),
        }?;
        Ok(self.give_noun(to, result))
    }

    #[inline(never)]
    fn other(&mut self, instruction: &Instruction) -> Result<Next> {
        let (operands, to) = (&instruction.operands[..], instruction.to);
        let value = match &instruction.operation {
            Operation::Copy => self.value(operands[0])?,
            Operation::Load(name) => self.j.value_of(*name)?,
            Operation::Refer(name, last) => self.refer(*name, last)?,
            Operation::Combine(last) => self.combine(operands, last.as_deref())?,
            Operation::Assign(name, copula) => {
                let value = self.value(operands[0])?;
                self.j.assign(*name, *copula, value.clone()).map(|()| value)?
            }
            Operation::Insert(u) => {
                let y = self.noun(operands[0])?;
                insert::between_items(self.j, u, &y)?.into()
            }
            operation => {
                let (x, y) = self.arguments(&operands[..operands.len() - 1])?;
                let last = self.noun(operands[operands.len() - 1])?;
                match operation {
                    Operation::Repeat(u) => power::repeat(self.j, u, &last, x, y),
                    Operation::Choose(agenda) if let Action::Agenda(verbs, _) = &agenda.action => {
                        gerund::apply_picked(self.j, verbs, &last, x, y)
                    }
                    _ => unreachable!("the other instructions have functions of their own"),
                }?
                .into()
            }
        };
        Ok(self.give(to, value))
    }

    #[inline(never)]
    fn control(&mut self, instruction: &Instruction) -> Result<Next> {
        let (operands, to) = (&instruction.operands[..], instruction.to.unwrap_or_default());
        Ok(match &instruction.operation {
            Operation::Clear => {
                put(self.register(to), None);
                Next::Onward
            }
            Operation::Jump => poll().map(|()| Next::Jump)?,
            Operation::JumpUnless => jump_unless(is_true(&self.noun(operands[0])?)),
            Operation::JumpUnlessEqual(number) => {
                jump_unless(self.peek_noun(operands[0])?.as_integer() == Some(*number))
            }
            Operation::JumpUnlessCells(ranks) => {
                let x = operands.get(1).map(|&x| self.peek_noun(x)).transpose()?;
                jump_unless(ranks.take_as_dense_cells(x, self.peek_noun(operands[0])?))
            }
            Operation::JumpUnlessAtoms => jump_unless(
                operands.iter().all(|&it| self.peek_noun(it).is_ok_and(Array::is_by_value)),
            ),
            Operation::JumpUnlessItems => {
                jump_unless(has_plain_items(self.peek_noun(operands[0])?))
            }
            Operation::CountDown => {
                let left = self.peek_noun(Operand::Kept(to))?.as_integer().unwrap_or(0);
                put(self.register(to), Some(Array::atom(left - 1).into()));
                jump_unless(left > 0)
            }
            Operation::JumpUnlessSettled => {
                poll()?;
                let new = self.noun(operands[0])?;
                let has_settled =
                    power::has_settled(self.j, self.peek_noun(Operand::Kept(to))?, &new)?;
                put(self.register(to), Some(new.into()));
                jump_unless(has_settled)
            }
            Operation::JumpUnlessAsserting => jump_unless(self.j.settings.asserts),
            Operation::Assert if is_all_ones(&self.noun(operands[0])?) => Next::Onward,
            Operation::Assert => return Err(ErrorKind::Assertion.into()),
            Operation::Hold(holder) => {
                let array = self.noun(operands[0])?.to_dense()?;
                self.j.hold(*holder, array, None);
                Next::Onward
            }
            Operation::HoldRange(holder) => {
                let (count, first) = (self.peek_noun(operands[0])?, self.peek_noun(operands[1])?);
                let Some((count, first)) =
                    count.as_integer().zip(first.as_integer()).filter(is_range)
                else {
                    return Ok(Next::Onward);
                };
                self.j.hold(*holder, Array::atom(count), Some(first));
                Next::Jump
            }
            Operation::NextItem(holder) => jump_unless(self.j.next_item(*holder)),
            Operation::Case(holder) => {
                let (case, selected) =
                    (self.noun(operands[0])?, self.peek_noun(Operand::Kept(holder.array as u16)));
                jump_unless(selected.map_or(Ok(true), |selected| {
                    selects(selected, &case, self.j.settings.tolerance)
                })?)
            }
            _ => {
                let (body, step) =
                    (self.j.frame.body.clone().unwrap_or_default(), instruction.step as usize);
                jump_unless(self.j.run_step(&body, step)? == step + 1)
            }
        })
    }

    fn refer(&mut self, name: Name, last: &RefCell<Option<Verb>>) -> Result<Value> {
        let ranks = self.j.peek(name).and_then(Value::as_verb).map(|verb| verb.ranks);
        if let Some(same) = last.borrow().as_ref().filter(|last| Some(last.ranks) == ranks) {
            return Ok(same.clone().into());
        }
        let value = self.j.reference(name)?;
        last.replace(value.as_verb().cloned());
        Ok(value)
    }

    #[inline(never)]
    fn combine(
        &mut self,
        operands: &[Operand],
        last: Option<&RefCell<LastPhrase>>,
    ) -> Result<Value> {
        let is_same =
            |(&now, part): (_, &Value)| self.peek(now).is_some_and(|now| now.is_identical(part));
        if let Some(LastPhrase { parts, phrase: Some(phrase), .. }) =
            last.map(RefCell::borrow).as_deref()
            && operands.iter().zip(parts).all(is_same)
        {
            self.release(operands);
            return Ok(phrase.clone());
        }
        match *operands {
            [a, b] => {
                let parts = [self.value(a)?, self.value(b)?];
                self.build(&parts, last)
            }
            [a, b, c] => {
                let parts = [self.value(a)?, self.value(b)?, self.value(c)?];
                self.build(&parts, last)
            }
            _ => unreachable!("a phrase has two parts or three"),
        }
    }

    /// Builds a phrase, and keeps it for the next time unless its parts keep changing.
    #[inline(always)]
    fn build(&mut self, parts: &[Value], last: Option<&RefCell<LastPhrase>>) -> Result<Value> {
        let phrase = trains::combine(self.j, parts);
        // To keep an array would keep it from being changed in place.
        let is_light = |part: &Value| part.as_noun().is_none_or(Array::is_by_value);
        if let (Some(last), Ok(phrase)) = (last, &phrase)
            && last.borrow_mut().is_worth_replacing()
            && parts.iter().all(is_light)
        {
            last.borrow_mut().replace(parts, phrase);
        }
        phrase
    }

    #[inline(never)]
    fn holds(&mut self, guard: &Guard, operands: &[Operand]) -> bool {
        let class_of = |operand| self.peek(operand).map(Value::class);
        let holds = !guard.is_final
            && guard
                .slots
                .iter()
                .all(|&(slot, class)| class_of(Operand::Kept(slot)) == Some(class))
            && guard.names.iter().all(|(name, assumption)| assumption.holds(self.j.peek(*name)))
            && operands
                .iter()
                .zip(guard.start.phrases())
                .all(|(&operand, &class)| class_of(operand) == Some(class));
        if !holds {
            return false;
        }
        if let Some(body) =
            self.j.frame.body.as_ref().filter(|_| self.j.frame.is_disturbed && self.code.slots > 0)
        {
            if guard.nouns & !nouns_now(self.j, body) != 0 {
                return false;
            }
            self.j.frame.is_disturbed = !self.j.frame.others.is_empty();
        }
        if guard.is_steady && !self.j.frame.is_disturbed && self.code.registers <= WINDOW {
            guard.held_at.set(self.j.locales.stamp());
            self.code.set_quick(self.position, Quick::guard(guard, self.j.locales.stamp()));
        }
        true
    }
}

#[inline(always)]
pub fn has_plain_items(y: &Array) -> bool {
    !y.is_atom() && !y.is_empty() && has_plain_tally(y)
}

/// Whether the list would be one of integers, and fit the memory.
fn is_range(&(count, first): &(i64, i64)) -> bool {
    let bytes = usize::try_from(count).ok().and_then(|count| count.checked_mul(size_of::<i64>()));
    first.checked_add(count).is_some()
        && bytes.is_some_and(|bytes| {
            bytes < 1 << 16
                || count as usize <= memory::MAX_ATOMS && memory::check_room(bytes).is_ok()
        })
}
