//! The general form of each instruction, which leaves the work to the runtime.

use super::body::nouns_now;
use super::code::{Guard, Instruction, Operand, Operation};
use super::machine::{Machine, Next};
use super::quick::Quick;
use crate::array::{Array, Type};
use crate::error::{ErrorKind, Result};
use crate::limits::{memory, poll, stack};
use crate::runtime::modifiers::{expect_verb, gerund, power, trains};
use crate::runtime::optimizer::BEYOND_CACHE;
use crate::runtime::{Action, Ranks, Value, Verb, is_all_ones, is_true};
use std::cell::RefCell;

/// An instruction whose quick form keeps failing looks at its operands once in this many runs.
const RUNS_BETWEEN_LOOKS: u8 = 15;

fn jump_unless(holds: bool) -> Next {
    if holds { Next::Onward } else { Next::Jump }
}

impl Machine<'_, '_> {
    #[inline(always)]
    pub fn general(&mut self, instruction: &Instruction) -> Result<Next> {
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
        match (&instruction.operation, &instruction.operands[..]) {
            (Operation::Apply(verb), operands) => self.apply(verb, operands, instruction),
            (Operation::Return, &[value]) => self.value(value).map(Next::Return),
            _ => self.other(instruction),
        }
    }

    #[inline(never)]
    fn apply(
        &mut self,
        verb: &Verb,
        operands: &[Operand],
        instruction: &Instruction,
    ) -> Result<Next> {
        let is_atomic = if operands.len() == 2 {
            verb.atomic_dyad.is_some()
        } else {
            verb.atomic_monad.is_some()
        };
        let is_large = |&operand: &Operand| {
            self.peek_noun(operand).is_ok_and(|noun| noun.len() >= BEYOND_CACHE)
        };
        if is_atomic
            && operands.iter().any(is_large)
            && let Some(next) = self.fuse()
        {
            return Ok(Next::At(next));
        }
        let (x, y) = self.arguments(operands)?;
        let result = match verb.action {
            Action::Name(name) if stack::has_room() => self.j.call_name(name, x, y),
            _ => self.j.apply(verb, x, y),
        }?;
        Ok(self.give_noun(instruction.to, result))
    }

    #[inline(never)]
    fn other(&mut self, instruction: &Instruction) -> Result<Next> {
        let (operands, to) = (&instruction.operands[..], instruction.to);
        let value = match &instruction.operation {
            Operation::Copy => self.value(operands[0])?,
            Operation::Load(name) => self.j.value_of(*name)?,
            Operation::Refer(name) => self.j.reference(*name)?,
            Operation::Combine(last) => self.combine(operands, last.as_ref())?,
            Operation::Assign(name, copula) => {
                let value = self.value(operands[0])?;
                self.j.assign(*name, *copula, value.clone()).map(|()| value)?
            }
            Operation::Unpack(unpacking) => return self.unpack(unpacking, operands, to),
            Operation::Append(place) => return self.append(*place, operands, to),
            Operation::Amend(place, form) => return self.amend(*place, *form, operands, to),
            Operation::Select(form) => self.select(*form, operands)?.into(),
            Operation::CheckAppend => return self.check_append(operands),
            operation @ (Operation::Call | Operation::Choose(_) | Operation::Repeat(_)) => {
                let (x, y) = self.arguments(&operands[..operands.len() - 1])?;
                match (operation, self.value(operands[operands.len() - 1])?) {
                    (Operation::Repeat(u), Value::Noun(count)) => {
                        power::repeat(self.j, u, &count, x, y)
                    }
                    (Operation::Choose(agenda), Value::Noun(picks))
                        if let Action::Agenda(verbs, _) = &agenda.action =>
                    {
                        gerund::apply_picked(self.j, verbs, &picks, x, y)
                    }
                    (_, verb) => self.j.call(&expect_verb(verb)?, x, y),
                }?
                .into()
            }
            _ => return self.control(instruction),
        };
        Ok(self.give(to, value))
    }

    fn control(&mut self, instruction: &Instruction) -> Result<Next> {
        let (operands, to) = (&instruction.operands[..], instruction.to.unwrap_or_default());
        Ok(match &instruction.operation {
            Operation::Clear => {
                *self.register(to) = None;
                Next::Onward
            }
            Operation::Jump => poll().map(|()| Next::Jump)?,
            Operation::JumpUnless => jump_unless(is_true(&self.noun(operands[0])?)),
            Operation::JumpUnlessEqual(number) => {
                jump_unless(self.peek_noun(operands[0])?.as_integer() == Some(*number))
            }
            Operation::JumpUnlessCells(ranks) => {
                let x = operands.get(1).map(|&x| self.peek_noun(x)).transpose()?;
                jump_unless(are_dense_cells(*ranks, x, self.peek_noun(operands[0])?))
            }
            Operation::JumpUnlessAtoms => jump_unless(
                operands.iter().all(|&it| self.peek_noun(it).is_ok_and(Array::is_by_value)),
            ),
            Operation::JumpUnlessCount => {
                jump_unless(self.peek_noun(operands[0])?.as_integer().is_some_and(is_count))
            }
            Operation::CountDown => {
                let left = self.peek_noun(Operand::Kept(to))?.as_integer().unwrap_or(0);
                *self.register(to) = Some(Array::atom(left - 1).into());
                jump_unless(left > 0)
            }
            Operation::JumpUnlessSettled => {
                poll()?;
                let new = self.noun(operands[0])?;
                let has_settled =
                    power::has_settled(self.j, self.peek_noun(Operand::Kept(to))?, &new)?;
                *self.register(to) = Some(new.into());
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
                jump_unless(selected.map_or(Ok(true), |selected| self.j.selects(selected, &case))?)
            }
            Operation::Guard(guard) if self.holds(guard, operands) => Next::Onward,
            Operation::Guard(_) => Next::Stop,
            operation => {
                let (body, step) =
                    (self.j.frame.body.clone().unwrap_or_default(), instruction.step as usize);
                match operation {
                    Operation::Return => Next::Return(self.j.take_result(&body)),
                    _ => jump_unless(self.j.run_step(&body, step)? == step + 1),
                }
            }
        })
    }

    fn combine(
        &mut self,
        operands: &[Operand],
        last: Option<&RefCell<(Vec<Value>, Option<Value>)>>,
    ) -> Result<Value> {
        if let Some((parts, Some(phrase))) = last.map(RefCell::borrow).as_deref()
            && operands
                .iter()
                .zip(parts)
                .all(|(&now, part)| self.peek(now).is_some_and(|now| now.is_identical(part)))
        {
            self.release(operands);
            return Ok(phrase.clone());
        }
        let parts =
            operands.iter().map(|&operand| self.value(operand)).collect::<Result<Vec<_>>>()?;
        // To keep an array would keep it from being changed in place.
        let is_light = |part: &Value| part.as_noun().is_none_or(Array::is_by_value);
        let Some(last) = last.filter(|_| parts.iter().all(is_light)) else {
            return trains::combine(self.j, parts);
        };
        let mut kept = last.take().0;
        kept.clone_from(&parts);
        let phrase = trains::combine(self.j, parts)?;
        last.replace((kept, Some(phrase.clone())));
        Ok(phrase)
    }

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
        if guard.is_steady && !self.j.frame.is_disturbed {
            self.code.quick[self.position].set(Quick::guard(guard, self.j.locales.stamp()));
        }
        true
    }
}

#[inline(always)]
pub fn are_dense_cells(ranks: Ranks, x: Option<&Array>, y: &Array) -> bool {
    let is_cell = |rank: crate::array::cells::Rank, noun: &Array| {
        rank.frame_rank(noun.rank()) == 0 && noun.ty() != Type::Sparse
    };
    match x {
        Some(x) => is_cell(ranks.left, x) && is_cell(ranks.right, y),
        None => is_cell(ranks.monad, y),
    }
}

/// The largest integer stands for infinity.
#[inline(always)]
pub fn is_count(count: i64) -> bool {
    (0..i64::MAX).contains(&count)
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
