//! Writes instructions.
//!
//! An [`Operand`] in the writer's hands is a claim on a value. Each temporary has a count of its
//! claims, and the instruction that uses up the last one takes the value out of the register.

mod phrases;
mod registers;
mod steps;
mod verbs;

pub use steps::{Lessons, LoweredBody, body};
pub use verbs::has_parts;

use super::code::{Code, Forms, Instruction, Operand, Operation, Register, Slots};
use super::quick::Quick;
use crate::primitives::Primitive;
use crate::runtime::outline::Outline;
use crate::runtime::{Interpreter, Name, Span, Value, Verb};
use std::cell::{Cell, RefCell};

/// How much of the work is worth doing ahead.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// For code that runs once: verbs are applied as they are.
    Least,
    /// Verbs are put in line, but every phrase is computed on every run.
    Timed,
    Most,
}

/// The most instructions that one phrase's verb is put in line as.
const MOST_IN_LINE: usize = 200;

#[derive(Clone, Copy)]
struct Label(u32);

struct Writer<'a> {
    j: &'a mut Interpreter,
    effort: Effort,
    instructions: Vec<Instruction>,
    constants: Vec<Option<Value>>,
    /// The instruction that each label stands before.
    labels: Vec<u32>,
    slots: usize,
    registers: usize,
    /// The count of claims on each temporary of the current sentence.
    claims: Vec<u32>,
    /// How many of the first temporaries have their values when the code starts.
    given: usize,
    most_claims: usize,
    /// The instructions before this one have their final registers.
    packed_until: usize,
    /// The instructions from here on run one after another, and store nothing and have no effects.
    calm_from: usize,
    step: u32,
    span: Option<Span>,
    /// The names whose verbs may be put in line, as a guard vouches for them.
    steady: Vec<(Name, Value)>,
    /// The number of instructions at which verbs stop being put in line.
    in_line_until: usize,
    /// The slots that are sure to hold nouns.
    nouns: Slots,
    /// The names that have slots, but may well have no value there.
    absent: Vec<Name>,
}

/// The code of a sentence that reaches all names through the runtime.
pub fn sentence(j: &mut Interpreter, outline: &Outline, effort: Effort) -> Code {
    let mut writer = Writer::new(j, effort, 0);
    if let Some(value) = writer.outline(outline, true) {
        writer.effect(Operation::Return, &[value]);
    }
    writer.finish()
}

/// The code of a verb's action on cells, with y in the first register and x in the second.
pub fn action(j: &mut Interpreter, verb: &Verb, is_dyad: bool, steady: Vec<(Name, Value)>) -> Code {
    let mut writer = Writer::new(j, Effort::Most, 0);
    (writer.steady, writer.in_line_until) = (steady, MOST_IN_LINE);
    let (y, x) = (writer.argument(), is_dyad.then(|| writer.argument()));
    let result = writer.action(verb, x, y);
    writer.effect(Operation::Return, &[result]);
    writer.finish()
}

impl<'a> Writer<'a> {
    fn new(j: &'a mut Interpreter, effort: Effort, slots: usize) -> Self {
        Self {
            j,
            effort,
            instructions: Vec::new(),
            constants: Vec::new(),
            labels: Vec::new(),
            slots,
            registers: slots,
            claims: Vec::new(),
            given: 0,
            most_claims: 0,
            packed_until: 0,
            calm_from: 0,
            step: 0,
            span: None,
            steady: Vec::new(),
            in_line_until: 0,
            nouns: 0,
            absent: Vec::new(),
        }
    }

    fn finish(mut self) -> Code {
        self.pack_temporaries();
        for instruction in &mut self.instructions {
            instruction.target =
                self.labels.get(instruction.target as usize).map_or(u32::MAX, |&at| at);
        }
        self.shorten_jumps();
        let unset = Forms { first: Quick::None, own: Quick::None };
        let code = Code {
            forms: RefCell::new(vec![unset; self.instructions.len()].into()),
            heat: Default::default(),
            instructions: self.instructions,
            constants: self.constants,
            slots: self.slots,
            registers: self.registers,
            locals: self.j.frame.names().unwrap_or_default().into(),
        };
        if self.effort != Effort::Least {
            code.start_counting();
        }
        code
    }

    /// A jump forward to another such, or to a return, becomes that.
    fn shorten_jumps(&mut self) {
        for position in (0..self.instructions.len()).rev() {
            let (jump, later) = self.instructions[position..].split_at_mut(1);
            let jump = &mut jump[0];
            let next =
                (jump.target as usize).checked_sub(position + 1).and_then(|at| later.get(at));
            match (&jump.operation, next.filter(|next| next.step == jump.step)) {
                (
                    Operation::Jump,
                    Some(next @ Instruction { operation: Operation::Return, .. }),
                ) => {
                    (jump.operation, jump.operands, jump.target) =
                        (Operation::Return, next.operands.clone(), u32::MAX);
                }
                (
                    Operation::Jump,
                    Some(&Instruction { operation: Operation::Jump, target, .. }),
                ) if target > jump.target => jump.target = target,
                _ => {}
            }
        }
    }

    /// Whether the registers and the constants can all be numbered.
    fn fits(&self) -> bool {
        (self.slots + self.most_claims).max(self.constants.len()) <= Register::MAX.into()
    }

    fn label(&mut self) -> Label {
        self.labels.push(u32::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    fn place(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.instructions.len() as u32;
        self.end_calm();
    }

    fn end_calm(&mut self) {
        self.calm_from = self.instructions.len();
    }

    fn constant(&mut self, value: impl Into<Value>) -> Operand {
        self.constants.push(Some(value.into()));
        Operand::Constant((self.constants.len() - 1) as u16)
    }

    fn constant_of(&self, operand: Operand) -> Option<&Value> {
        if let Operand::Constant(index) = operand {
            self.constants[usize::from(index)].as_ref()
        } else {
            None
        }
    }

    /// A new temporary, and the one claim on it.
    fn temporary(&mut self) -> Operand {
        self.claims.push(1);
        self.most_claims = self.most_claims.max(self.claims.len());
        Operand::Kept((self.slots + self.claims.len() - 1) as Register)
    }

    /// A temporary that the caller fills.
    fn argument(&mut self) -> Operand {
        self.given += 1;
        self.temporary()
    }

    fn claims_on(&mut self, operand: Operand) -> Option<&mut u32> {
        self.claims.get_mut(usize::from(operand.register()?).checked_sub(self.slots)?)
    }

    /// One more claim on the same value.
    fn share(&mut self, operand: Operand) -> Operand {
        self.claims_on(operand).into_iter().for_each(|claims| *claims += 1);
        operand
    }

    /// Uses up a claim.
    fn spend(&mut self, operand: Operand) -> Operand {
        let is_last = self.claims_on(operand).is_some_and(|claims| {
            *claims -= 1;
            *claims == 0
        });
        operand.register().filter(|_| is_last).map_or(operand, Operand::Last)
    }

    /// Gives up a claim on a value that is not wanted.
    fn discard(&mut self, operand: Operand) {
        let is_fresh = self.is_fresh(operand);
        match (self.spend(operand), self.instructions.last_mut()) {
            (_, Some(last)) if is_fresh => last.to = None,
            (Operand::Last(register), _) => {
                self.push(Operation::Clear, [].into_iter().collect(), Some(register))
            }
            _ => {}
        }
    }

    /// Whether the last instruction has just made this value, and it has no other claim.
    fn is_fresh(&mut self, operand: Operand) -> bool {
        let here = self.instructions.len() as u32;
        self.claims_on(operand).is_some_and(|claims| *claims == 1)
            && self.instructions.last().is_some_and(|last| last.to == operand.register())
            && (self.calm_from < self.instructions.len() || !self.labels.contains(&here))
    }

    fn push(
        &mut self,
        operation: Operation,
        operands: smallvec::SmallVec<[Operand; 4]>,
        to: Option<Register>,
    ) {
        let (step, span, patience) = (self.step, self.span.clone(), Cell::new(0));
        self.instructions.push(Instruction {
            operation,
            operands,
            to,
            target: u32::MAX,
            step,
            span,
            patience,
        });
    }

    fn write(&mut self, operation: Operation, operands: &[Operand], to: Option<Register>) {
        let operands = operands.iter().map(|&operand| self.spend(operand)).collect();
        self.push(operation, operands, to);
    }

    /// Writes an instruction whose result goes to a new temporary.
    fn value(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let result = self.temporary();
        self.write(operation, operands, result.register());
        result
    }

    fn effect(&mut self, operation: Operation, operands: &[Operand]) {
        self.write(operation, operands, None);
        self.end_calm();
    }

    fn jump(&mut self, operation: Operation, operands: &[Operand], label: Label) {
        self.effect(operation, operands);
        self.aim(label);
    }

    /// Gives the last instruction a target.
    fn aim(&mut self, label: Label) {
        self.instructions.last_mut().into_iter().for_each(|last| last.target = label.0);
    }

    /// Puts a value in a register, if possible by having it made there.
    fn store(&mut self, value: Operand, register: Option<Register>) {
        let is_fresh = self.is_fresh(value);
        match self.instructions.last_mut() {
            Some(last) if is_fresh => {
                last.to = register;
                self.spend(value);
            }
            _ => self.write(Operation::Copy, &[value], register),
        }
        self.end_calm();
    }

    /// The index of the instruction that made a value, if the one that is to use it up can do that
    /// work itself: nothing between them stores, has effects or takes the same operands.
    fn maker_of(&mut self, operand: Operand) -> Option<usize> {
        let register = operand.register()?;
        let is_only = matches!(operand, Operand::Last(_)) || *self.claims_on(operand)? == 1;
        let calm = &self.instructions[self.calm_from..];
        let at = calm.iter().rposition(|maker| maker.to == Some(register)).filter(|_| is_only)?;
        let is_touched = |later: &Instruction, register| {
            later.to == Some(register) || later.operands.contains(&Operand::Last(register))
        };
        let mut needed = calm[at].operands.iter().filter_map(|operand| operand.register());
        let is_lost =
            needed.any(|needed| calm[at + 1..].iter().any(|later| is_touched(later, needed)));
        let is_read =
            calm[at + 1..].iter().any(|later| later.operands.contains(&Operand::Kept(register)));
        (!is_lost && !is_read).then_some(self.calm_from + at)
    }

    /// The maker of a value, if that applies a primitive to this many arguments.
    fn application_of(
        &mut self,
        operand: Operand,
        primitive: Primitive,
        count: usize,
    ) -> Option<usize> {
        self.maker_of(operand).filter(|&at| {
            let Instruction { operation, operands, .. } = &self.instructions[at];
            matches!(operation, Operation::Apply(verb) if verb.is(primitive))
                && operands.len() == count
        })
    }

    /// Takes over the operands of an append, leaving a check so that an error comes when it did.
    fn absorb_append(&mut self, operand: Operand) -> Option<[Operand; 2]> {
        let at = self.application_of(operand, word!(","), 2)?;
        let append = &mut self.instructions[at];
        let operands = [append.operands[0], append.operands[1]];
        (append.operation, append.to) = (Operation::CheckAppend, None);
        for operand in &mut append.operands {
            *operand = operand.register().map_or(*operand, Operand::Kept);
        }
        Some(operands)
    }
}
