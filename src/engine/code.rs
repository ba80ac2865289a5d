//! The instructions, in their general form.

use super::heat::Heat;
use super::quick::Quick;
use crate::runtime::definition::Holder;
use crate::runtime::outline::Assumption;
use crate::runtime::parse::Parse;
use crate::runtime::{Class, Copula, Name, Ranks, Span, Targets, Value, Verb};
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};

/// A place in a window on the interpreter's registers: first the slots of the frame, if the code is
/// a definition's, and then temporaries.
pub type Register = u16;

/// A set of slots. Those beyond its width are never in it.
pub type Slots = u128;

pub fn slot_bit(slot: usize) -> Slots {
    u32::try_from(slot).ok().and_then(|slot| Slots::checked_shl(1, slot)).unwrap_or(0)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Kept(Register),
    /// The last use of a temporary, which takes the value out, so that it can be written into.
    Last(Register),
    Constant(u16),
}

impl Operand {
    #[inline(always)]
    pub fn register(self) -> Option<Register> {
        match self {
            Operand::Kept(register) | Operand::Last(register) => Some(register),
            Operand::Constant(_) => None,
        }
    }
}

/// Where a verb is applied, the operands are y, then x if there is one, then any that are named here.
pub enum Operation {
    Copy,
    /// Empties the register that it would write.
    Clear,
    Load(Name),
    /// It keeps the last reference to a verb that it made, so that phrases built on that are kept too.
    Refer(Name, RefCell<Option<Verb>>),
    /// Applies a part of a verb, or a whole one that has no `$:`.
    Apply(Verb),
    /// Applies the verb that is the last operand, as a whole phrase.
    Call,
    /// Makes a phrase of its operands. A pure one keeps the last that it made, with its parts.
    Combine(Option<Box<RefCell<LastPhrase>>>),
    Assign(Name, Copula),
    Unpack(Box<Unpacking>),
    /// `x , y`, in place if x is the noun that the result replaces.
    Append(Option<(Name, Copula)>),
    /// `x m} y`, in place likewise. The operands after x are the indices.
    Amend(Option<(Name, Copula)>, Indices),
    /// `m { y`. The operands after y are the indices.
    Select(Indices),
    /// Fails as `x , y` would. It stands where an append was, that a later instruction stands for.
    CheckAppend,
    /// The case of an agenda that the last operand picks.
    Choose(Verb),
    /// Applies a verb as often as the last operand says.
    Repeat(Verb),
    /// Puts a verb between the items.
    Insert(Verb),

    Jump,
    /// A test of a control structure.
    JumpUnless,
    JumpUnlessEqual(i64),
    /// Jumps unless the arguments are dense, and cells of these ranks.
    JumpUnlessCells(Ranks),
    /// Jumps unless the arguments are atoms of the machine's own types.
    JumpUnlessAtoms,
    /// Jumps unless the operand has items that `#` counts and `{` picks as the runtime would.
    JumpUnlessItems,
    /// Takes one from the count in its register, or jumps if none is left.
    CountDown,
    /// Puts the operand in its register, and jumps unless it matches what was there.
    JumpUnlessSettled,
    JumpUnlessAsserting,
    Assert,
    /// Starts a loop or a selection.
    Hold(Holder),
    /// Starts a loop over `x + i. y` and jumps, if that is a range of integers.
    HoldRange(Holder),
    /// Jumps when there is no next item.
    NextItem(Holder),
    /// Jumps unless the operand is a case of the selection.
    Case(Holder),
    /// Leaves a step of the definition to the runtime, and jumps if that does.
    Step,
    Guard(Box<Guard>),
    /// Gives the operand, or with none the definition's result so far.
    Return,
}

/// How the operands stand for the indices of `{` or `}`.
#[derive(Clone, Copy, PartialEq)]
pub enum Indices {
    AsGiven,
    /// `< m`
    Boxed,
    /// `< i , j`, with j first.
    BoxedPair,
    /// `<"1 m`
    BoxedRows,
}

#[derive(Default)]
pub struct LastPhrase {
    pub parts: SmallVec<[Value; 3]>,
    pub phrase: Option<Value>,
    misses: u32,
}

impl LastPhrase {
    /// Counts a miss. After the first few, one in sixteen is kept.
    pub fn is_worth_replacing(&mut self) -> bool {
        self.misses = self.misses.wrapping_add(1);
        self.misses < 16 || self.misses.is_multiple_of(16)
    }

    #[inline(never)]
    pub fn replace(&mut self, parts: &[Value], phrase: &Value) {
        (self.parts, self.phrase) = (parts.into(), Some(phrase.clone()));
    }
}

pub struct Unpacking {
    pub targets: Targets,
    pub copula: Copula,
    /// The slot of each name, if all have one.
    pub slots: Option<Vec<Register>>,
    /// With several operands, the last item first: whether they are linked, or else appended.
    pub is_linked: bool,
}

/// What the code up to the next guard assumes. The operands are the phrases of `start`.
pub struct Guard {
    /// The parse to go on with, if an assumption fails.
    pub start: Parse<Class>,
    /// Whether there is no code to follow, so that the plain evaluator always goes on.
    pub is_final: bool,
    pub names: Vec<(Name, Assumption)>,
    pub slots: Vec<(Register, Class)>,
    /// The slots that hold nouns here, unless the frame has been disturbed.
    pub nouns: Slots,
    /// Whether an operand may be of another class than `start` says.
    pub has_guess: bool,
    /// Whether all holds for as long as the locales keep their stamp, slots and operands aside.
    pub is_steady: bool,
    /// The stamp under which a steady guard last held.
    pub held_at: Cell<u64>,
}

pub struct Instruction {
    pub operation: Operation,
    pub operands: SmallVec<[Operand; 4]>,
    /// None if the result is not wanted.
    pub to: Option<Register>,
    pub target: u32,
    /// The step of the definition that this is part of.
    pub step: u32,
    /// The words to blame for an error.
    pub span: Option<Span>,
    /// How many more general runs there are before the next look at the operands.
    pub patience: Cell<u8>,
}

#[derive(Clone, Copy)]
pub struct Forms {
    /// What runs at an instruction: its own quick form, or one that `heat` has put before that.
    pub first: Quick,
    pub own: Quick,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    pub forms: RefCell<Box<[Forms]>>,
    pub heat: Heat,
    /// All are there. They have the type of registers so that one read serves both.
    pub constants: Vec<Option<Value>>,
    /// How many registers are slots of the frame.
    pub slots: usize,
    pub registers: usize,
    /// The names of the slots of the frame that the code runs in.
    pub locals: Vec<Name>,
}

impl Code {
    /// Whether a name is found in the current locale, unless the frame has been disturbed.
    pub fn is_global(&self, name: Name) -> bool {
        name.locative.is_none() && !self.locals.contains(&name)
    }

    /// For each position and the end, whether it is the start of the code or either end of a loop.
    pub fn loop_ends(&self) -> Vec<bool> {
        let mut is_end = vec![false; self.instructions.len() + 1];
        is_end[0] = true;
        for (position, instruction) in self.instructions.iter().enumerate() {
            if instruction.target as usize <= position {
                (is_end[position], is_end[instruction.target as usize]) = (true, true);
            }
        }
        is_end
    }

    pub fn set_quick(&self, position: usize, form: Quick) {
        let forms = &mut self.forms.borrow_mut()[position];
        forms.own = form;
        if !matches!(forms.first, Quick::Watched | Quick::Native(_)) {
            forms.first = form;
        }
    }
}
