//! A whole verb as a routine, whose window lies on the processor's stack.
//!
//! It takes the tag and the word of y in `rdx` and `rcx`, and of x in `r8` and `r9`. It gives those
//! of an atom in `rax` and `rdx`, or no tag if it has to leave. It has no effects, so every array
//! outlives it, and it counts no references.

use super::values::{Known, at};
use super::writer::{RAX, RCX, RDX, Writer};
use super::{Callee, Context, vacant_tag};
use crate::array::layout::{self, CONTENT, IN_BLOCK};
use crate::engine::code::{Code, Instruction, Operand, Operation, Register};
use crate::engine::heat::Sight;
use dynasmrt::DynamicLabel;
use std::mem::offset_of;

const R8: u8 = 8;
const R9: u8 = 9;

pub fn translate(
    code: &Code,
    sights: &[Option<Sight>],
    result: Option<Register>,
    callees: &[Callee],
) -> Option<Vec<u8>> {
    let mut writer = Writer::new(code);
    let (entry, failure) =
        (writer.assembler.new_dynamic_label(), writer.assembler.new_dynamic_label());
    let (size, is_start) = (at(code.registers.max(2) as Register), code.loop_ends());
    writer.failure = Some(failure);
    emit!(writer
        ; =>entry
        ; push rdi
        ; sub rsp, size
        ; cmp rsp, [rsi + offset_of!(Context, floor) as i32]
        ; jb =>failure
        ; mov rax, [rsi + offset_of!(Context, alarms) as i32]
        ; cmp BYTE [rax], 0
        ; jne =>failure
        ; mov rdi, rsp
        ; mov [rdi + at(0)], rdx
        ; mov [rdi + at(0) + CONTENT], rcx
        ; mov [rdi + at(1)], r8
        ; mov [rdi + at(1) + CONTENT], r9
        ; mov eax, vacant_tag() as i32
    );
    for slot in 2..code.slots as Register {
        emit!(writer; mov [rdi + at(slot)], rax);
    }
    let mut is_reached = false;
    for (position, instruction) in code.instructions.iter().enumerate() {
        writer.begin(position, is_reached, is_start[position], sights[position]);
        let callee = callees.iter().find(|callee| callee.position == position);
        let done = match (&instruction.operation, callee) {
            (_, Some(callee)) => writer.call(instruction, callee, entry),
            (Operation::Return, _) => {
                let operand = instruction.operands.first().copied().or(result.map(Operand::Kept));
                operand.and_then(|operand| writer.give_back(operand, size))
            }
            (Operation::Assign(..) | Operation::Amend(..) | Operation::Append(_), _) => None,
            _ => writer.instruction(instruction),
        };
        if done.is_none() {
            sights[position].is_none().then_some(())?;
            emit!(writer; jmp =>failure);
        }
        is_reached =
            done.is_some() && !matches!(instruction.operation, Operation::Jump | Operation::Return);
    }
    emit!(writer; =>failure; xor eax, eax; add rsp, size; pop rdi; ret);
    writer.assembler.finalize().ok()
}

impl Writer<'_> {
    /// Loads the two words of an operand.
    fn words(&mut self, (tag, word): (u8, u8), operand: Operand) -> Option<()> {
        match (self.holding(operand), operand.register()) {
            (Some(held), _) => {
                self.word(word, operand, held.tag)?;
                self.number(tag, held.tag.into());
            }
            (_, Some(register)) => emit!(self
                ; mov Rq(tag), [rdi + at(register)]
                ; mov Rq(word), [rdi + at(register) + CONTENT]
            ),
            (_, None) => {
                let noun = self.constant(operand)?;
                let words = (layout::tag(noun), layout::word(noun));
                self.number(tag, words.0 as i64);
                self.number(word, words.1 as i64);
            }
        }
        Some(())
    }

    fn expect_by_value(&mut self, tag: u8) {
        emit!(self; cmp Rq(tag), IN_BLOCK; jae =>self.leave);
    }

    fn call(
        &mut self,
        instruction: &Instruction,
        callee: &Callee,
        entry: DynamicLabel,
    ) -> Option<()> {
        let (to, y, x) = (instruction.to?, instruction.operands[0], instruction.operands.get(1));
        self.store_all();
        self.words((RDX, RCX), y)?;
        self.held.clear();
        match x {
            Some(&x) => self.words((R8, R9), x)?,
            None => self.number(R8, vacant_tag()),
        }
        if callee.needs_atoms {
            [RDX].into_iter().chain(x.map(|_| R8)).for_each(|tag| self.expect_by_value(tag));
        }
        match callee.routine {
            Some(routine) => {
                emit!(self; mov rax, QWORD routine.0.as_ptr().expose_provenance() as i64; call rax)
            }
            None => emit!(self; call =>entry),
        }
        emit!(self
            ; test eax, eax
            ; jz =>self.leave
            ; mov [rdi + at(to)], rax
            ; mov [rdi + at(to) + CONTENT], rdx
        );
        self.known[usize::from(to)] = Known::Unowning;
        Some(())
    }

    fn give_back(&mut self, operand: Operand, size: i32) -> Option<()> {
        self.seen(operand).is_none_or(|seen| seen.is_by_value).then_some(())?;
        self.words((RAX, RDX), operand)?;
        self.expect_by_value(RAX);
        emit!(self; add rsp, size; pop rdi; ret);
        Some(())
    }
}
