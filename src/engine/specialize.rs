//! Picks an instruction's quick form from the operands that it is about to use.

use super::code::{Indices, Instruction, Operand, Operation, Register};
use super::function::Target;
use super::machine::Machine;
use super::quick::{Phrase, Quick, Relation};
use crate::array::{Array, Type};
use crate::runtime::definition::Holder;
use crate::runtime::registers::WINDOW;
use crate::runtime::{Action, Copula, Ranks, Verb};
use crate::verbs::atomic::{Dyadic, Monadic, SMALL};
use crate::verbs::shape::has_plain_tally;

fn relation(op: Dyadic) -> Option<Relation> {
    Some(Relation(match op {
        Dyadic::Less => 0b001,
        Dyadic::Equal => 0b010,
        Dyadic::Greater => 0b100,
        Dyadic::LessOrEqual => 0b011,
        Dyadic::NotEqual => 0b101,
        Dyadic::GreaterOrEqual => 0b110,
        _ => return None,
    }))
}

fn is_plain_list(noun: &Array) -> bool {
    noun.rank() == 1
        && matches!(noun.ty(), Type::Boolean | Type::Char | Type::Integer | Type::Float)
}

impl Machine<'_, '_> {
    #[inline(never)]
    pub fn specialize(&self, instruction: &Instruction) {
        match self.quick_form(instruction).filter(|_| self.code.registers <= WINDOW) {
            Some(form) => self.code.set_quick(self.position, form),
            None => instruction.patience.set(u8::MAX),
        }
    }

    fn quick_form(&self, instruction: &Instruction) -> Option<Quick> {
        let (to, target) = (instruction.to, instruction.target);
        let is_slot = |operand| {
            to.is_some_and(|to| operand == Operand::Kept(to) && usize::from(to) < self.code.slots)
        };
        Some(match (&instruction.operation, &instruction.operands[..]) {
            (Operation::Copy, &[y]) => Quick::Copy { to: to?, y },
            (Operation::Clear, _) => Quick::Clear(to?),
            (&Operation::Load(name), _) if self.code.is_global(name) => {
                Quick::LoadGlobal { to: to?, name }
            }
            (&Operation::Assign(name, copula), &[y])
                if self.code.is_global(name)
                    && (copula == Copula::Global || self.j.frame.body.is_none()) =>
            {
                Quick::StoreGlobal { name, to, y }
            }
            (Operation::Apply(verb), &[y, ref x @ ..])
                if self.has_function(verb, !x.is_empty()) =>
            {
                Quick::Call { to: to?, x: x.first().copied(), y }
            }
            (Operation::Apply(verb), &[y]) => self.monad(verb, to?, y)?,
            (Operation::Apply(verb), &[y, x]) => self.dyad(verb, to?, x, y)?,
            (Operation::Select(Indices::BoxedPair), &[y, column, row]) => {
                Quick::PickPair { to: to?, row, column, y }
            }
            (Operation::Select(Indices::Boxed), &[y, path]) => Quick::PickPath { to: to?, path, y },
            (Operation::Append(None), &[y, x]) if is_slot(x) => {
                match self.are_atom_and_list(y, x) {
                    true => Quick::Push { slot: to?, y },
                    false => Quick::PushItems { slot: to?, y },
                }
            }
            (Operation::Append(None), &[y, x]) => self.dyad(&self.j.verb(word!(",")), to?, x, y)?,
            (Operation::Amend(None, form), &[y, x, ref indices @ ..]) if is_slot(y) => {
                match (form, indices) {
                    (Indices::AsGiven, &[index])
                        if self.are_atom_and_list(x, y) && self.are_atom_and_list(index, y) =>
                    {
                        Quick::Put { slot: to?, x, index }
                    }
                    (Indices::AsGiven, &[indices]) => Quick::PutCells { slot: to?, x, indices },
                    (Indices::Boxed, &[path]) => Quick::PutPath { slot: to?, x, path },
                    (_, &[column, row]) => Quick::PutPair { slot: to?, x, row, column },
                    _ => return None,
                }
            }
            (Operation::Unpack(unpacking), &[y]) if to.is_none() && unpacking.slots.is_some() => {
                Quick::Unpack { y }
            }
            (Operation::JumpUnlessItems, &[y]) => Quick::JumpUnlessItems { y },
            (Operation::CheckAppend, &[y, x]) => Quick::CheckIntegers { x, y },
            (Operation::Jump, _) => self.loop_head(target).unwrap_or(Quick::Jump(target)),
            (Operation::NextItem(_) | Operation::CountDown, _) => {
                self.loop_head(self.position as u32)?
            }
            (Operation::JumpUnless, &[y]) => Quick::JumpUnless { y, target },
            (&Operation::JumpUnlessEqual(number), &[x]) => Quick::BranchOnConstant {
                relation: Relation::EQUAL,
                skips: 0,
                x: x.register()?,
                y: number as i32,
                target,
            },
            (&Operation::JumpUnlessCells(ranks), &[y, ref x @ ..]) => {
                Quick::JumpUnlessCells { ranks, x: x.first().copied(), y, target }
            }
            (Operation::JumpUnlessAtoms, &[y]) => Quick::JumpUnlessAtom { y },
            (Operation::JumpUnlessSettled, &[y]) => Quick::Settle { to: to?, y, target },
            (Operation::Case(holder), &[y]) => {
                Quick::Case { holder: holder.array as Register, y, target }
            }
            _ => return None,
        })
    }

    fn has_function(&self, verb: &Verb, is_dyad: bool) -> bool {
        let (itself, locales) = (self.j.self_reference.as_ref(), &self.j.locales);
        Target::of(verb, itself, locales, |name| !self.j.frame.hides(name))
            .is_some_and(|target| target.offer(is_dyad, locales))
    }

    fn are_atom_and_list(&self, atom: Operand, list: Operand) -> bool {
        self.peek_noun(atom).is_ok_and(Array::is_by_value)
            && self.peek_noun(list).is_ok_and(|list| list.rank() == 1)
    }

    /// The quick form of an instruction that starts a turn of a loop. The jump back to it has it too.
    fn loop_head(&self, position: u32) -> Option<Quick> {
        let (head, next) = (&self.code.instructions[position as usize], position + 1);
        match head.operation {
            Operation::CountDown => {
                Some(Quick::CountDown { left: head.to?, next, target: head.target })
            }
            Operation::NextItem(holder) => Some(self.next_item(holder, next)),
            _ => None,
        }
    }

    fn next_item(&self, slots: Holder, next: u32) -> Quick {
        let (holder, item) = (
            slots.array as Register,
            slots.item.map(|(item, index)| (item as Register, index as Register)),
        );
        match self.peek(Operand::Kept(slots.first() as Register)) {
            Some(_) => Quick::NextNumber { holder, item, next },
            None if self.peek_noun(Operand::Kept(holder)).is_ok_and(is_plain_list) => {
                Quick::NextAtom { holder, item, next }
            }
            None => Quick::NextItem { holder, item, next },
        }
    }

    fn monad(&self, verb: &Verb, to: Register, y: Operand) -> Option<Quick> {
        let noun = self.peek_noun(y).ok()?;
        let register = y.register().filter(|_| noun.as_integer().is_some());
        Some(match (verb.atomic_monad, register, verb.primitive()) {
            (Some(Monadic::Increment), Some(y), _) => Quick::AddConstant { to, y, constant: 1 },
            (Some(Monadic::Decrement), Some(y), _) => Quick::AddConstant { to, y, constant: -1 },
            (Some(op), ..) if noun.is_by_value() => Quick::Monad { op, to, y },
            (None, _, Some(word!("#"))) if has_plain_tally(noun) => Quick::Tally { to, y },
            (None, _, Some(end @ (word!("{.") | word!("{:")))) if noun.rank() == 1 => {
                let index = -i8::from(end == word!("{:"));
                match self.opened_next(to, noun) {
                    Some(to) => Quick::ContentsAtEnd { index, to, y },
                    None => Quick::PickConstant { to, index: index.into(), y },
                }
            }
            (None, _, Some(word!(">"))) if noun.ty() == Type::Boxed && noun.is_atom() => {
                Quick::Open { to, y }
            }
            (Some(op), ..) if noun.len() <= SMALL => Quick::ShortMonad { op, to, y },
            (Some(_), ..) => return None,
            (None, ..) => match &verb.action {
                Action::Primitive(row) => Quick::PrimitiveMonad {
                    rank: verb.cell_ranks.monad.0.try_into().ok()?,
                    to,
                    y,
                    row,
                },
                Action::Insert(u) => Quick::Reduce { op: u.atomic_dyad?, to, y },
                _ => Quick::Derived { phrase: Phrase::of(verb, false)?, to, x: None, y },
            },
        })
    }

    fn dyad(&self, verb: &Verb, to: Register, x: Operand, y: Operand) -> Option<Quick> {
        let (left, right) = (self.peek_noun(x).ok()?, self.peek_noun(y).ok()?);
        let Some(op) = verb.atomic_dyad else {
            return match verb.action {
                _ if verb.is(word!("{")) && self.are_atom_and_list(x, y) => {
                    Some(match self.opened_next(to, right) {
                        Some(to) => Quick::Contents { skips: 1, to, index: x, y },
                        None => Quick::Pick { to, index: x, y },
                    })
                }
                _ if verb.is(word!("{::"))
                    && left.as_integer().is_some()
                    && right.as_list::<Array>().is_some() =>
                {
                    Some(Quick::Contents { skips: 0, to, index: x, y })
                }
                Action::Primitive(row) => {
                    let Ranks { left, right, .. } = verb.cell_ranks;
                    let ranks = [left.0.try_into().ok()?, right.0.try_into().ok()?];
                    Some(Quick::PrimitiveDyad { ranks, to, x, y, row })
                }
                _ => Some(Quick::Derived { phrase: Phrase::of(verb, true)?, to, x: Some(x), y }),
            };
        };
        if !left.is_by_value() || !right.is_by_value() {
            return (left.len().max(right.len()) <= SMALL).then_some(Quick::ShortDyad {
                op,
                to,
                x,
                y,
            });
        }
        let are_whole = left.as_integer().is_some() && right.as_integer().is_some();
        let has_float = left.ty() == Type::Float || right.ty() == Type::Float;
        Some(match op {
            Dyadic::Divide => Quick::DivideFloats { to, x, y },
            Dyadic::Plus if has_float => Quick::AddFloats { to, x, y },
            Dyadic::Minus if has_float => Quick::SubtractFloats { to, x, y },
            Dyadic::Times if has_float => Quick::MultiplyFloats { to, x, y },
            _ if are_whole && let Some(form) = self.on_integers(op, to, x, y) => form,
            _ => Quick::Dyad { op, to, x, y },
        })
    }

    /// Where the next instruction puts the contents of a box from this list, if all it does is open it.
    fn opened_next(&self, temporary: Register, list: &Array) -> Option<Register> {
        let next = &self.code.instructions[self.position + 1];
        let opens = matches!(&next.operation, Operation::Apply(verb) if verb.is(word!(">")));
        next.to.filter(|_| {
            opens && next.operands[..] == [Operand::Last(temporary)] && list.ty() == Type::Boxed
        })
    }

    fn constant(&self, operand: Operand) -> Option<&Array> {
        self.peek_noun(operand).ok().filter(|_| operand.register().is_none())
    }

    fn on_integers(&self, op: Dyadic, to: Register, x: Operand, y: Operand) -> Option<Quick> {
        if let Some(relation) = relation(op) {
            return self.branch(relation, to, x, y).or(Some(Quick::Compare { relation, to, x, y }));
        }
        // Of two booleans, only the sum and the difference are integers.
        let whole = |operand| self.constant(operand)?.as_integer();
        let integer = |operand| self.constant(operand)?.as_atom::<i64>();
        Some(match (op, x.register(), y.register()) {
            (Dyadic::Plus, Some(x), Some(y)) => Quick::Add { to, x, y },
            (Dyadic::Plus, Some(y), None) | (Dyadic::Plus, None, Some(y)) => Quick::AddConstant {
                to,
                y,
                constant: whole(x).or_else(|| whole(self.instruction().operands[0]))?,
            },
            (Dyadic::Minus, Some(x), None) => {
                Quick::AddConstant { to, y: x, constant: whole(y)?.checked_neg()? }
            }
            (Dyadic::Minus, _, Some(y)) => Quick::Subtract { to, x, y },
            (Dyadic::Times, Some(a), Some(b)) => match self.peek_noun(y).ok()?.ty() {
                Type::Integer => Quick::Multiply { to, x: a, y: b },
                _ => Quick::Multiply { to, x: b, y: a },
            },
            (Dyadic::Times, None, Some(y)) => {
                Quick::MultiplyByConstant { to, y, constant: integer(x)? }
            }
            (Dyadic::Times, Some(x), None) => {
                Quick::MultiplyByConstant { to, y: x, constant: integer(y)? }
            }
            (Dyadic::Residue, _, Some(y)) => match integer(x) {
                Some(modulus @ 1..) if modulus.count_ones() == 1 => {
                    Quick::LowBits { to, y, mask: modulus - 1 }
                }
                _ => Quick::Residue { to, x, y },
            },
            _ => return None,
        })
    }

    /// A comparison together with the jump that follows it, if that is the only use of its result.
    fn branch(&self, relation: Relation, to: Register, x: Operand, y: Operand) -> Option<Quick> {
        let jump = &self.code.instructions[self.position + 1];
        let is_test = matches!(jump.operation, Operation::JumpUnless)
            && jump.operands[..] == [Operand::Last(to)];
        let (target, next) = (is_test.then_some(jump.target)?, self.position as u32 + 2);
        let small = |operand| i32::try_from(self.constant(operand)?.as_integer()?).ok();
        Some(match (x.register(), y.register()) {
            (Some(x), Some(y)) => Quick::Branch { relation, x, y, next, target },
            (Some(x), None) => {
                Quick::BranchOnConstant { relation, skips: 1, x, y: small(y)?, target }
            }
            (None, y) => Quick::BranchOnConstant {
                relation: relation.mirrored(),
                skips: 1,
                x: y?,
                y: small(x)?,
                target,
            },
        })
    }
}
