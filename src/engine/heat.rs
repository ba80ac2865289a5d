//! Decides when code is worth making native, and notes the operands that it is to be made for.
//!
//! Code is first *counted*, at its start and at the ends of its loops. Once hot it is *watched* at
//! every instruction for a while, and then compiled. Native code that keeps meeting other operands
//! is made again, and the next round waits four times as long.

use super::code::{Code, Instruction, Operand, Operation};
use super::native::{self, Program};
use super::quick::Quick;
use crate::array::{Array, Type};
use crate::runtime::registers::WINDOW;
use crate::runtime::{Locales, Value};
use std::cell::{Cell, Ref, RefCell};

/// Compiling costs about what native code saves in this many turns of a loop. Unoptimised builds
/// compile at once, so that small tests run native code.
const TURNS_BEFORE_WATCHING: u32 = if cfg!(debug_assertions) { 2 } else { 300 };
/// For each instruction of the code, how many are watched.
const LOOKS: u32 = if cfg!(debug_assertions) { 2 } else { 8 };

/// What an operand last was.
#[derive(Clone, Copy, PartialEq)]
pub struct Seen {
    pub ty: Type,
    pub is_by_value: bool,
    pub rank: usize,
}

/// The operands of an instruction, or the noun that it loads or loops over.
pub type Sight = [Option<Seen>; 4];

#[derive(Default)]
pub struct Heat {
    /// How many more turns, looks or surprises there are before the next stage.
    left: Cell<u32>,
    rounds: Cell<u32>,
    is_watching: Cell<bool>,
    sights: RefCell<Vec<Option<Sight>>>,
    /// All are kept, so that a start is good for as long as the code that has it.
    programs: RefCell<Vec<Program>>,
}

impl Heat {
    #[inline(always)]
    fn is_spent(&self) -> bool {
        self.left.replace(self.left.get().saturating_sub(1)) == 0
    }
}

impl Code {
    pub fn start_counting(&self) {
        if !native::is_offered() || self.registers > WINDOW {
            return;
        }
        self.heat.left.set(TURNS_BEFORE_WATCHING);
        self.put_first(|position| {
            let is_turn = self.instructions[position].target as usize <= position;
            (position == 0 || is_turn).then_some(Quick::Watched)
        });
    }

    fn put_first(&self, before: impl Fn(usize) -> Option<Quick>) {
        for (position, forms) in self.forms.borrow_mut().iter_mut().enumerate() {
            forms.first = before(position).unwrap_or(forms.own);
        }
    }

    #[inline(never)]
    pub fn watch(&self, position: usize, registers: &[Option<Value>], locales: &Locales) {
        if !self.heat.is_watching.get() {
            return self.count();
        }
        let instruction = &self.instructions[position];
        // The quick form of a jump can do the work of the loop's head.
        let head = Some(instruction.target as usize).filter(|&target| {
            target < position
                && matches!(self.instructions[target].operation, Operation::NextItem(_))
        });
        for position in [position].into_iter().chain(head) {
            let sight = self.sight(&self.instructions[position], registers, locales);
            self.heat.sights.borrow_mut()[position] = Some(sight);
        }
        if self.heat.is_spent() {
            self.compile();
        }
    }

    /// Counts a turn, or a surprise to the native code.
    #[inline(never)]
    pub fn count(&self) {
        if self.heat.is_spent() {
            self.watch_again();
        }
    }

    pub fn watch_again(&self) {
        self.put_first(|_| Some(Quick::Watched));
        self.heat.sights.borrow_mut().resize(self.instructions.len(), None);
        self.heat.left.set((self.instructions.len() as u32).saturating_mul(LOOKS));
        self.heat.is_watching.set(true);
    }

    /// What each instruction has seen, once the code has been watched.
    pub fn sights(&self) -> Option<Ref<'_, Vec<Option<Sight>>>> {
        (self.heat.rounds.get() > 0).then(|| self.heat.sights.borrow())
    }

    fn sight(
        &self,
        instruction: &Instruction,
        registers: &[Option<Value>],
        locales: &Locales,
    ) -> Sight {
        let seen = |value: Option<&Value>| {
            let noun: &Array = value?.as_noun()?;
            Some(Seen { ty: noun.ty(), is_by_value: noun.is_by_value(), rank: noun.rank() })
        };
        let held = |slot: usize| seen(registers[slot].as_ref());
        match instruction.operation {
            Operation::Load(name) if name.locative.is_none() => {
                [seen(locales.get(name)), None, None, None]
            }
            Operation::NextItem(holder) => [held(holder.array), held(holder.first()), None, None],
            _ => std::array::from_fn(|index| match instruction.operands.get(index) {
                Some(&Operand::Constant(at)) => seen(self.constants[usize::from(at)].as_ref()),
                Some(operand) => held(operand.register()?.into()),
                None if let Operation::Case(holder) = instruction.operation => held(holder.array),
                None => None,
            }),
        }
    }

    #[cold]
    fn compile(&self) {
        let program = native::compile(self, &self.heat.sights.borrow());
        self.put_first(|position| program.as_ref()?.start(position).map(Quick::Native));
        self.heat.programs.borrow_mut().extend(program);
        self.heat.is_watching.set(false);
        let rounds = self.heat.rounds.replace(self.heat.rounds.get() + 1);
        self.heat.left.set(TURNS_BEFORE_WATCHING.saturating_mul(4u32.saturating_pow(rounds + 1)));
    }
}
