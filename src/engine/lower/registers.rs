//! Tidies the temporaries of a sentence or a verb once it is written. A value that is only made to
//! be moved is made where it is going, and temporaries that are never in use together share a
//! register, since a call pays for each of its registers when it ends.

use super::Writer;
use crate::engine::code::{Instruction, Operand, Operation, Register};
use std::ops::Range;

/// The search for needless moves takes time by the square of the number of instructions.
const MOST_SEARCHED: usize = 1000;

fn registers_of(instruction: &mut Instruction) -> impl Iterator<Item = &mut Register> {
    let operands = instruction.operands.iter_mut().filter_map(|operand| match operand {
        Operand::Kept(register) | Operand::Last(register) => Some(register),
        Operand::Constant(_) => None,
    });
    operands.chain(&mut instruction.to)
}

impl Writer<'_> {
    /// Tidies the instructions since the last call, and forgets the claims on their temporaries.
    pub(super) fn pack_temporaries(&mut self) {
        let positions = self.packed_until..self.instructions.len();
        if positions.len() <= MOST_SEARCHED {
            positions.rev().for_each(|position| _ = self.drop_move(position));
        }
        let mut spans: Vec<_> = self.spans().into_iter().enumerate().collect();
        spans.sort_by_key(|(_, span)| span.start);
        let (mut numbers, mut free_from) = (vec![0; spans.len()], Vec::new());
        for (temporary, span) in spans.into_iter().filter(|(_, span)| !span.is_empty()) {
            let number =
                free_from.iter().position(|&from| from <= span.start).unwrap_or(free_from.len());
            free_from.resize(free_from.len().max(number + 1), 0);
            (numbers[temporary], free_from[number]) = (number, span.end);
        }
        self.rename(|temporary| numbers[temporary]);
        self.registers = self.registers.max(self.slots + free_from.len());
        (self.packed_until, self.given) = (self.instructions.len(), 0);
        self.claims.clear();
        self.end_calm();
    }

    fn rename(&mut self, new: impl Fn(usize) -> usize) {
        for register in self.instructions[self.packed_until..].iter_mut().flat_map(registers_of) {
            if let Some(temporary) = usize::from(*register).checked_sub(self.slots) {
                *register = (self.slots + new(temporary)) as Register;
            }
        }
    }

    /// Makes two temporaries one, if this instruction is all that the first is for, and the second
    /// is not mentioned while the first is in use.
    fn drop_move(&mut self, position: usize) -> Option<()> {
        let Instruction { operation: Operation::Copy, operands, to, .. } =
            &self.instructions[position]
        else {
            return None;
        };
        let (&[Operand::Last(from)], to) = (&operands[..], (*to)?) else { return None };
        let [source, target] =
            [from, to].map(|register| usize::from(register).checked_sub(self.slots));
        let (source, target) = (source?, target?);
        let span = self.spans().swap_remove(source);
        let mut meanwhile =
            self.instructions[span.start..position].iter_mut().flat_map(registers_of);
        (span.end == position + 1 && target >= self.given && !meanwhile.any(|it| *it == to))
            .then_some(())?;
        drop(meanwhile);
        self.instructions.remove(position);
        for label in
            self.labels.iter_mut().filter(|label| (position as u32 + 1..u32::MAX).contains(label))
        {
            *label -= 1;
        }
        self.rename(|temporary| if temporary == target { source } else { temporary });
        Some(())
    }

    /// For each temporary, from its first mention to its last, or to the end of a loop that needs it again.
    fn spans(&mut self) -> Vec<Range<usize>> {
        let (first, mut spans) = (self.packed_until, vec![0..0; self.claims.len()]);
        // What is given from the start comes first, and so keeps its number.
        spans[..self.given].fill(first..first + 1);
        for (position, instruction) in self.instructions.iter_mut().enumerate().skip(first) {
            let top = self
                .labels
                .get(instruction.target as usize)
                .map_or(usize::MAX, |&top| top as usize);
            for temporary in
                registers_of(instruction).filter_map(|it| usize::from(*it).checked_sub(self.slots))
            {
                let span = &mut spans[temporary];
                *span = if span.end == 0 { position } else { span.start }..position + 1;
            }
            if top <= position {
                let is_needed_again = |(temporary, span): &(usize, &mut Range<usize>)| {
                    (span.start < top || *temporary < self.given) && top < span.end
                };
                spans
                    .iter_mut()
                    .enumerate()
                    .filter(is_needed_again)
                    .for_each(|(_, span)| span.end = position + 1);
            }
        }
        spans
    }
}
