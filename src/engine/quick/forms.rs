//! The quick forms. Each is for the types and ranks that its instruction has seen.

use super::Phrase;
use crate::engine::code::{Guard, Operand, Register};
use crate::engine::native::Start;
use crate::runtime::row::VerbRow;
use crate::runtime::{Name, Ranks};
use crate::verbs::atomic::{Dyadic, Monadic};
use std::cmp::Ordering;

/// The orderings for which a comparison holds: a bit each for less, equal and greater.
#[derive(Clone, Copy)]
pub struct Relation(pub u8);

impl Relation {
    pub const EQUAL: Self = Self(0b010);

    #[inline(always)]
    pub fn holds(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }

    /// The same comparison with its arguments exchanged.
    pub fn mirrored(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Quick {
    None,
    /// These two come before the instruction's own form.
    Watched,
    Native(Start),

    Copy { to: Register, y: Operand },
    Clear(Register),
    LoadGlobal { to: Register, name: Name },
    StoreGlobal { name: Name, to: Option<Register>, y: Operand },
    Guard { stamp: u64 },
    GuardWithClasses { stamp: u64 },

    Jump(u32),
    JumpUnless { y: Operand, target: u32 },
    JumpUnlessCells { ranks: Ranks, x: Option<Operand>, y: Operand, target: u32 },
    JumpUnlessAtom { y: Operand },
    JumpUnlessItems { y: Operand },
    /// `next` is the instruction after the jump that this comparison is for.
    Branch { relation: Relation, x: Register, y: Register, next: u32, target: u32 },
    BranchOnConstant { relation: Relation, skips: u8, x: Register, y: i32, target: u32 },
    CountDown { left: Register, next: u32, target: u32 },
    Settle { to: Register, y: Operand, target: u32 },
    /// A turn of a `for.` loop, whose body is at `next`.
    NextNumber { holder: Register, item: Option<(Register, Register)>, next: u32 },
    NextAtom { holder: Register, item: Option<(Register, Register)>, next: u32 },
    NextItem { holder: Register, item: Option<(Register, Register)>, next: u32 },
    Case { holder: Register, y: Operand, target: u32 },

    // Integers.
    Add { to: Register, x: Register, y: Register },
    Subtract { to: Register, x: Operand, y: Register },
    Multiply { to: Register, x: Register, y: Register },
    AddConstant { to: Register, y: Register, constant: i64 },
    MultiplyByConstant { to: Register, y: Register, constant: i64 },
    Residue { to: Register, x: Operand, y: Register },
    /// The modulus is a power of two.
    LowBits { to: Register, y: Register, mask: i64 },
    Compare { relation: Relation, to: Register, x: Operand, y: Operand },

    // A float with a float or an integer.
    AddFloats { to: Register, x: Operand, y: Operand },
    SubtractFloats { to: Register, x: Operand, y: Operand },
    MultiplyFloats { to: Register, x: Operand, y: Operand },
    DivideFloats { to: Register, x: Operand, y: Operand },

    Monad { op: Monadic, to: Register, y: Operand },
    Dyad { op: Dyadic, to: Register, x: Operand, y: Operand },
    /// An atomic verb on a few numbers.
    ShortDyad { op: Dyadic, to: Register, x: Operand, y: Operand },

    ShortMonad { op: Monadic, to: Register, y: Operand },
    /// Any primitive without effects, on arguments of at most these ranks.
    PrimitiveMonad { rank: u8, to: Register, y: Operand, row: &'static VerbRow },
    PrimitiveDyad { ranks: [u8; 2], to: Register, x: Operand, y: Operand, row: &'static VerbRow },
    Derived { phrase: Phrase, to: Register, x: Option<Operand>, y: Operand },
    /// The insertion of an atomic verb.
    Reduce { op: Dyadic, to: Register, y: Operand },

    /// A verb that has a function.
    Call { to: Register, x: Option<Operand>, y: Operand },

    Tally { to: Register, y: Operand },
    /// An atom of a list, by an integer.
    Pick { to: Register, index: Operand, y: Operand },
    PickConstant { to: Register, index: i32, y: Operand },
    /// What a box of a list holds. It skips the instruction that would open the box, if there is one.
    Contents { skips: u8, to: Register, index: Operand, y: Operand },
    ContentsAtEnd { index: i8, to: Register, y: Operand },
    Open { to: Register, y: Operand },
    /// The items of a list, or what its boxes hold, to the slots of several names.
    Unpack { y: Operand },
    /// An atom of a table, by two integers.
    PickPair { to: Register, row: Operand, column: Operand, y: Operand },
    /// An atom of any array, by a list of integers.
    PickPath { to: Register, path: Operand, y: Operand },
    Put { slot: Register, x: Operand, index: Operand },
    PutPair { slot: Register, x: Operand, row: Operand, column: Operand },
    PutPath { slot: Register, x: Operand, path: Operand },
    /// Any amendment by numbers.
    PutCells { slot: Register, x: Operand, indices: Operand },
    Push { slot: Register, y: Operand },
    PushItems { slot: Register, y: Operand },
    CheckIntegers { x: Operand, y: Operand },
}

impl Quick {
    pub fn guard(guard: &Guard, stamp: u64) -> Self {
        if guard.slots.is_empty() && !guard.has_guess {
            Quick::Guard { stamp }
        } else {
            Quick::GuardWithClasses { stamp }
        }
    }
}
