//! When an atomic verb meets a large array, the atomic verbs that follow it join it in one loop.

use super::code::{Operand, Operation, Register};
use super::machine::Machine;
use crate::array::Array;
use crate::optimize::fusion::{self, Formula};
use crate::runtime::Action;
use crate::verbs::atomic::Dyadic;

/// Some instructions that make one value.
struct Chain {
    end: usize,
    formula: Formula,
    /// The verb that the last instruction inserts.
    total: Option<Dyadic>,
}

/// The values that instructions ahead would give, as formulas.
#[derive(Default)]
struct Reader {
    inputs: Vec<Array>,
    pending: Vec<(Option<Register>, Formula)>,
}

impl Reader {
    fn input(&mut self, noun: &Array) -> Formula {
        self.inputs.push(noun.clone());
        Formula::Input(self.inputs.len() - 1)
    }

    fn operand(&mut self, machine: &Machine, operand: Operand) -> Option<Formula> {
        match self.pending.iter().position(|(to, _)| to.is_some() && *to == operand.register()) {
            Some(at) => matches!(operand, Operand::Last(_)).then(|| self.pending.remove(at).1),
            None => Some(self.input(machine.peek_noun(operand).ok()?)),
        }
    }

    /// Reads one instruction, and gives the verb that it inserts, if any.
    fn read(&mut self, machine: &Machine, position: usize) -> Option<Option<Dyadic>> {
        let instruction = &machine.code.instructions[position];
        let (formula, total) = match (&instruction.operation, &instruction.operands[..]) {
            (Operation::Load(name), _) => (self.input(machine.j.peek(*name)?.as_noun()?), None),
            (Operation::Apply(verb), &[y, x]) => {
                let (y, x) = (self.operand(machine, y)?, self.operand(machine, x)?);
                (Formula::Dyad(verb.atomic_dyad?, x.into(), y.into()), None)
            }
            (Operation::Apply(verb), &[y]) => match &verb.action {
                Action::Insert(u) => (
                    self.operand(machine, y)?,
                    Some(u.atomic_dyad.filter(|&op| fusion::can_total(op))?),
                ),
                _ => (Formula::Monad(verb.atomic_monad?, self.operand(machine, y)?.into()), None),
            },
            _ => return None,
        };
        self.pending.push((instruction.to, formula));
        Some(total)
    }
}

impl Machine<'_, '_> {
    /// Runs a chain from the current instruction, and gives the position after it.
    #[inline(never)]
    pub fn fuse(&mut self) -> Option<usize> {
        let (mut reader, mut chains) = (Reader::default(), Vec::new());
        for end in self.position.. {
            let Some(total) = reader.read(self, end) else { break };
            if let [(_, formula)] = &reader.pending[..]
                && formula.is_worth_fusing(total)
            {
                chains.push((Chain { end, formula: formula.clone(), total }, reader.inputs.len()));
            }
            if total.is_some()
                || self.code.instructions[end].to.is_none_or(|to| usize::from(to) < self.code.slots)
            {
                break;
            }
        }
        // A chain that cannot be totalled by blocks may still be fused without its total.
        let tries = if chains.last()?.0.total.is_some() { 2 } else { 1 };
        let (end, result) = chains.iter().rev().take(tries).find_map(|(chain, inputs)| {
            let inputs: Vec<_> = reader.inputs[..*inputs].iter().collect();
            Some((chain.end, chain.formula.run(&inputs, chain.total, self.j.settings.tolerance)?))
        })?;
        let fused = &self.code.instructions[self.position..=end];
        fused.iter().for_each(|instruction| self.release(&instruction.operands));
        self.give_noun(self.code.instructions[end].to, result);
        Some(end + 1)
    }
}
