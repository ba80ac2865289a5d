//! Code that is running: its window of registers, and where it has got to.

use super::code::{Code, Instruction, Operand, Operation, Register};
use super::quick;
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::debug::Moment;
use crate::runtime::parse::Parse;
use crate::runtime::registers::{put, take_noun};
use crate::runtime::{Interpreter, Value, Verb};

pub struct Machine<'j, 'c> {
    pub j: &'j mut Interpreter,
    pub code: &'c Code,
    pub base: usize,
    /// The index of the instruction that is running.
    pub position: usize,
    /// The tacit verb that the code stands for, and whether as a dyad.
    pub action_of: Option<(&'c Verb, bool)>,
}

/// What comes after an instruction.
pub enum Next {
    Onward,
    Jump,
    At(usize),
    /// The guard has failed.
    Stop,
}

impl<'j, 'c> Machine<'j, 'c> {
    #[inline(always)]
    pub fn new(j: &'j mut Interpreter, code: &'c Code, base: usize, position: usize) -> Self {
        j.registers.raise(base + code.registers);
        Self { j, code, base, position, action_of: None }
    }

    #[inline(always)]
    pub fn instruction(&self) -> &'c Instruction {
        &self.code.instructions[self.position]
    }

    /// Runs to a return or to a guard that fails, and says whether it is a return.
    pub fn run(&mut self) -> Result<bool> {
        loop {
            self.position = quick::run(self.j, self.code, self.base, self.position);
            let instruction = self.instruction();
            self.sample(Moment::BeforeStep(instruction.step));
            if let Operation::Return = instruction.operation {
                return Ok(true);
            }
            let next = self.general(instruction);
            self.sample(Moment::AfterStep);
            self.position = match next {
                Ok(Next::Onward) => self.position + 1,
                Ok(Next::Jump) => instruction.target as usize,
                Ok(Next::At(position)) => position,
                Ok(Next::Stop) => return Ok(false),
                Err(error) => return Err(blamed(error, instruction)),
            };
        }
    }

    /// The value that the return gives, unless it is the definition's result so far.
    #[inline(always)]
    pub fn returned(&mut self) -> Option<Result<Value>> {
        let &operand = self.instruction().operands.first()?;
        Some(match self.peek(operand) {
            Some(Value::Noun(_)) => self.noun(operand).map(Value::Noun),
            _ => self.value(operand),
        })
    }

    /// Tells a profile what has run. A tacit verb's time is that of the line that uses it.
    #[inline(always)]
    fn sample(&mut self, moment: Moment) {
        if self.j.is_observed && self.code.slots > 0 {
            self.j.sample(moment);
        }
    }

    /// The parse as it stands at the guard that has failed.
    pub fn parse_to_resume(&mut self) -> Parse<Value> {
        let Instruction { operation: Operation::Guard(guard), operands, .. } = self.instruction()
        else {
            unreachable!("only a guard stops the code")
        };
        let mut values = operands.iter().filter_map(|&operand| self.peek(operand).cloned());
        guard.start.map(|_| {
            let value = values.next().unwrap_or_else(|| Array::nothing().into());
            (value.class(), value)
        })
    }

    #[inline(always)]
    pub fn register(&mut self, register: Register) -> &mut Option<Value> {
        &mut self.j.registers[self.base + usize::from(register)]
    }

    #[inline(always)]
    pub fn peek(&self, operand: Operand) -> Option<&Value> {
        match operand {
            Operand::Kept(register) | Operand::Last(register) => {
                &self.j.registers[self.base + usize::from(register)]
            }
            Operand::Constant(index) => &self.code.constants[usize::from(index)],
        }
        .as_ref()
    }

    #[inline(always)]
    pub fn peek_noun(&self, operand: Operand) -> Result<&Array> {
        self.peek(operand).and_then(Value::as_noun).ok_or_else(lost)
    }

    /// An operand's value, which leaves its register at its last use.
    #[inline(always)]
    pub fn value(&mut self, operand: Operand) -> Result<Value> {
        match operand {
            Operand::Last(register) => self.register(register).take(),
            _ => self.peek(operand).cloned(),
        }
        .ok_or_else(lost)
    }

    #[inline(always)]
    pub fn noun(&mut self, operand: Operand) -> Result<Array> {
        match operand {
            Operand::Last(register) => take_noun(self.register(register)).ok_or_else(lost),
            _ => self.peek_noun(operand).cloned(),
        }
    }

    /// The x and y of operands that are y and perhaps x.
    #[inline(always)]
    pub fn arguments(&mut self, operands: &[Operand]) -> Result<(Option<Array>, Array)> {
        let y = self.noun(operands[0])?;
        Ok((if let Some(&x) = operands.get(1) { Some(self.noun(x)?) } else { None }, y))
    }

    /// Empties the registers of operands that have only been looked at, where that was their last use.
    #[inline(always)]
    pub fn release(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Last(register) = *operand {
                put(self.register(register), None);
            }
        }
    }

    #[inline(always)]
    pub fn give_noun(&mut self, to: Option<Register>, noun: Array) -> Next {
        if let Some(to) = to {
            let noun = if usize::from(to) < self.code.slots { noun.compacted() } else { noun };
            put(self.register(to), Some(noun.into()));
        }
        Next::Onward
    }

    #[inline(always)]
    pub fn give(&mut self, to: Option<Register>, value: Value) -> Next {
        match (value, to) {
            (Value::Noun(noun), _) => return self.give_noun(to, noun),
            (other, Some(to)) => put(self.register(to), Some(other)),
            (_, None) => {}
        }
        Next::Onward
    }
}

#[cold]
fn blamed(error: Error, instruction: &Instruction) -> Error {
    match &instruction.span {
        Some(span) => error.at(span.clone()),
        None => error,
    }
}

/// Only the verbs of a gerund for `}` can take a local away with no guard to notice.
#[cold]
fn lost() -> Error {
    ErrorKind::Value.because("a local has lost its noun in the middle of the sentence")
}
