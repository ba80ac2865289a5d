//! Jumps, tests, guards and the turns of loops.

use super::Context;
use super::values::{BOOLEAN, INTEGER, LAST_NOUN, at};
use super::writer::{RAX, RCX, RDX, Writer};
use crate::array::Type;
use crate::array::layout::{LEN, SHAPE};
use crate::engine::code::{Guard, Operand, Operation, Register};
use crate::runtime::Class;
use crate::runtime::definition::Holder;
use std::mem::offset_of;

impl Writer<'_> {
    pub fn control(
        &mut self,
        operation: &Operation,
        operands: &[Operand],
        to: Option<Register>,
        target: u32,
    ) -> Option<()> {
        match (operation, operands) {
            (Operation::Jump, _) => {
                if target as usize <= self.position {
                    self.expect_no_alarm();
                }
                self.store_all();
                let label = self.aim(target);
                emit!(self; jmp =>label);
            }
            (Operation::JumpUnless, &[y]) => {
                self.whole(RAX, y)?;
                let label = self.branch(target);
                emit!(self; test rax, rax; jz =>label);
            }
            (&Operation::JumpUnlessEqual(number), &[y]) => {
                self.whole(RAX, y)?;
                self.number(RCX, number);
                self.jump_unless_equal(target);
            }
            (Operation::Case(holder), &[y]) => {
                let (selected, seen) = (Operand::Kept(holder.array as Register), self.sighted(1)?);
                match seen.tag() {
                    BOOLEAN | INTEGER => self.whole(RAX, selected).and(self.whole(RCX, y)),
                    tag if tag == Type::Char as i32 => {
                        self.word(RAX, selected, tag).and(self.word(RCX, y, tag))
                    }
                    _ => None,
                }?;
                self.jump_unless_equal(target);
            }
            (Operation::JumpUnlessCells(ranks), _) => {
                let ranks =
                    if operands.len() == 1 { [ranks.monad; 2] } else { [ranks.right, ranks.left] };
                for (&operand, rank) in operands.iter().zip(ranks) {
                    let seen = self.seen(operand).filter(|seen| seen.ty != Type::Sparse)?;
                    (rank.frame_rank(seen.rank) == 0).then_some(())?;
                    if seen.is_by_value {
                        self.expect_atom(operand)
                    } else {
                        self.header(RCX, operand, seen)
                    }?;
                }
            }
            (Operation::JumpUnlessAtoms, _) => {
                operands.iter().try_for_each(|&it| self.expect_atom(it))?
            }
            (Operation::JumpUnlessItems, &[y]) => {
                let seen = self.seen(y).filter(|seen| seen.rank > 0 && !seen.ty.is_exact())?;
                self.header(RCX, y, seen)?;
                emit!(self; cmp QWORD [rcx + LEN], 0; je =>self.leave);
            }
            (Operation::CountDown, _) => {
                self.whole(RAX, Operand::Kept(to?))?;
                emit!(self; dec rax);
                self.give(to?, INTEGER)?;
                let label = self.branch(target);
                emit!(self; test rax, rax; js =>label);
            }
            (Operation::JumpUnlessSettled, &[y]) => {
                self.seen(y).filter(|seen| seen.tag() == INTEGER)?;
                self.expect_no_alarm();
                self.word(RDX, Operand::Kept(to?), INTEGER).and(self.word(RAX, y, INTEGER))?;
                self.give(to?, INTEGER)?;
                emit!(self; mov rcx, rdx);
                self.jump_unless_equal(target);
            }
            (&Operation::NextItem(holder), _) => self.next_item(holder)?,
            (Operation::Guard(guard), _) => self.guard(guard)?,
            _ => return None,
        }
        Some(())
    }

    /// Ends an instruction that may jump, and gives the label. It keeps `rax` and `rcx`.
    fn branch(&mut self, target: u32) -> dynasmrt::DynamicLabel {
        self.spend();
        self.store_all();
        self.aim(target)
    }

    fn jump_unless_equal(&mut self, target: u32) {
        let label = self.branch(target);
        emit!(self; cmp rax, rcx; jne =>label);
    }

    fn expect_no_alarm(&mut self) {
        emit!(self; mov rax, [rsi + offset_of!(Context, alarms) as i32]; cmp BYTE [rax], 0; jne =>self.leave);
    }

    fn expect_atom(&mut self, operand: Operand) -> Option<()> {
        let seen = self.seen(operand).filter(|seen| seen.is_by_value)?;
        if seen.is_whole() { self.whole(RAX, operand) } else { self.expect(operand, seen.tag()) }
    }

    fn guard(&mut self, guard: &Guard) -> Option<()> {
        let has_only_nouns = guard.slots.iter().all(|slot| slot.1 == Class::Noun);
        (guard.is_steady && !guard.has_guess && has_only_nouns).then_some(())?;
        // A routine's names are checked before it starts.
        if self.failure.is_none() {
            emit!(self
                ; mov rax, QWORD guard.held_at.as_ptr().expose_provenance() as i64
                ; mov rax, [rax]
                ; cmp rax, [rsi + offset_of!(Context, stamp) as i32]
                ; jne =>self.leave
            );
        }
        for &(slot, _) in &guard.slots {
            emit!(self; mov rax, [rdi + at(slot)]; dec rax; cmp rax, LAST_NOUN; jae =>self.leave);
        }
        Some(())
    }

    /// A turn over a range or a list of atoms. The end of the loop leaves.
    fn next_item(&mut self, holder: Holder) -> Option<()> {
        let [array, position, first] =
            [holder.array, holder.position(), holder.first()].map(|slot| slot as Register);
        let item = holder.item.map(|(item, index)| (item as Register, index as Register));
        item.into_iter().for_each(|(item, index)| {
            [item, index].into_iter().for_each(|it| self.expect_unowning(it))
        });
        self.word(RDX, Operand::Kept(position), INTEGER)?;
        let tag = if self.sighted(1).is_some() {
            self.word(RAX, Operand::Kept(first), INTEGER)?;
            self.word(RCX, Operand::Kept(array), INTEGER)?;
            emit!(self; cmp rdx, rcx; jge =>self.leave; add rax, rdx);
            INTEGER
        } else {
            let list = self.sighted(0).filter(|seen| seen.rank == 1)?;
            self.header(RCX, Operand::Kept(array), list)?;
            emit!(self; cmp rdx, [rcx + SHAPE]; jae =>self.leave);
            self.fetch(list)?
        };
        if let Some((item, index)) = item {
            self.set(item, tag);
            emit!(self; mov rax, rdx);
            self.set(index, INTEGER);
        }
        emit!(self; lea rax, [rdx + 1]);
        self.set(position, INTEGER);
        Some(())
    }
}
