//! The form of the table of primitives that an interpreter is built with, and how its functions are called.

use crate::array::Array;
use crate::array::assembly::Fill;
use crate::array::cells::Rank;
use crate::error::{Result, fail};
use crate::format::Style;
use crate::number::Tolerance;
use crate::primitives::Primitive;
use crate::runtime::modifiers::Foresight;
use crate::runtime::{Class, Derive, Interpreter, Modifier, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic, Monadic};

/// A monad's function. The variant says what else it needs, and so what `!.` means for it.
#[derive(Clone, Copy)]
pub enum Monad {
    None,
    Same,
    /// The same noun for any arguments, in both valences.
    Constant(fn() -> Array),
    Atomic(Monadic),
    Plain(fn(&Array) -> Result<Array>),
    Tolerant(fn(&Array, Tolerance) -> Result<Array>),
    Filled(fn(&Array, Fill) -> Result<Array>),
    Styled(fn(&Array, &Style) -> Result<Array>),
    /// Has effects, or depends on more than its argument.
    Impure(fn(&mut Interpreter, Array) -> Result<Array>),
}

/// A dyad's function; see [`Monad`].
#[derive(Clone, Copy)]
pub enum Dyad {
    None,
    Left,
    Right,
    Constant(fn() -> Array),
    Atomic(Dyadic),
    Plain(fn(&Array, &Array) -> Result<Array>),
    Tolerant(fn(&Array, &Array, Tolerance) -> Result<Array>),
    Filled(fn(&Array, &Array, Fill) -> Result<Array>),
    /// As `Filled`, for a function that may reuse an argument.
    Owning(fn(Array, Array, Fill) -> Result<Array>),
    Styled(fn(&Array, &Array, &Style) -> Result<Array>),
    Impure(fn(&mut Interpreter, Array, Array) -> Result<Array>),
}

/// What undoes a monad.
#[derive(Clone, Copy)]
pub enum Inverse {
    None,
    /// A verb, written in J. For a bonded dyad `m` is the bound noun.
    Phrase(&'static str),
    /// A function of the bound noun, if there is one, and the argument.
    Native(fn(Option<&Array>, &Array, Tolerance) -> Result<Array>),
}

/// What `)help` and the reference page say about a primitive.
#[derive(Clone, Copy)]
pub struct Help {
    /// The dictionary's name for the monad; for other parts of speech, the only name.
    pub name: &'static str,
    /// The name of the dyad, or of a modifier's second use. It may be empty.
    pub second_name: &'static str,
    pub summary: &'static str,
    /// Sentences that show it at work, one to a line.
    pub example: &'static str,
}

impl Help {
    const fn new(name: &'static str, second_name: &'static str) -> Self {
        Self { name, second_name, summary: "", example: "" }
    }
}

pub struct VerbRow {
    pub primitive: Primitive,
    pub help: Help,
    pub ranks: Ranks,
    pub monad: Monad,
    pub dyad: Dyad,
    /// Whether the monad's and the dyad's functions loop over cells themselves.
    takes_any_frame: [bool; 2],
    pub inverse: Inverse,
    /// The inverses of `m&u` and of `u&m`.
    pub bonded_inverses: [Inverse; 2],
    /// A verb in J that gives `u/ y` for a y with no items. Atomic verbs need none.
    pub identity: Option<&'static str>,
}

pub struct ModifierRow {
    pub primitive: Primitive,
    pub help: Help,
    pub class: Class,
    pub derive: Derive,
    /// What the parser can foresee of the result, for a verb and for a noun on the left.
    pub foresight: [Foresight; 2],
}

pub struct NounRow {
    pub primitive: Primitive,
    pub help: Help,
    pub value: fn() -> Array,
}

/// A row for each primitive, in the order of the enum.
pub struct Table {
    pub verbs: &'static [VerbRow],
    pub modifiers: &'static [ModifierRow],
    pub nouns: &'static [NounRow],
}

/// The value of each primitive.
#[derive(Clone)]
pub struct Vocabulary(std::rc::Rc<[Value]>);

impl Vocabulary {
    pub fn new(table: &'static Table) -> Self {
        let verbs = table.verbs.iter().map(|row| Verb::of_row(row).into());
        let modifiers = table.modifiers.iter().map(|row| Value::Modifier(Modifier::of_row(row)));
        Self(
            verbs
                .chain(modifiers)
                .chain(table.nouns.iter().map(|row| (row.value)().into()))
                .collect(),
        )
    }

    pub fn value(&self, primitive: Primitive) -> Value {
        self.0[primitive as usize].clone()
    }
}

impl Interpreter {
    /// A primitive verb that the code names.
    pub(crate) fn verb(&self, primitive: Primitive) -> Verb {
        match self.vocabulary.value(primitive) {
            Value::Verb(verb) => verb,
            _ => unreachable!("{primitive} is not a verb"),
        }
    }

    /// A primitive adverb or conjunction that the code names.
    pub(crate) fn modifier(&self, primitive: Primitive) -> Modifier {
        match self.vocabulary.value(primitive) {
            Value::Modifier(modifier) => modifier,
            _ => unreachable!("{primitive} is not a modifier"),
        }
    }
}

pub const fn verb(primitive: Primitive, ranks: [i8; 3]) -> VerbRow {
    VerbRow {
        primitive,
        help: Help::new("", ""),
        ranks: Ranks::new(ranks),
        monad: Monad::None,
        dyad: Dyad::None,
        takes_any_frame: [false; 2],
        inverse: Inverse::None,
        bonded_inverses: [Inverse::None; 2],
        identity: None,
    }
}

pub const fn constant(primitive: Primitive, noun: fn() -> Array, example: &'static str) -> VerbRow {
    verb(primitive, [i8::MAX; 3])
        .one("Constant", Monad::Constant(noun))
        .two("Constant", Dyad::Constant(noun))
        .help("The number before the colon, whatever the arguments.", example)
}

impl VerbRow {
    pub const fn one(mut self, name: &'static str, monad: Monad) -> Self {
        (self.help.name, self.monad) = (name, monad);
        self
    }

    pub const fn two(mut self, name: &'static str, dyad: Dyad) -> Self {
        (self.help.second_name, self.dyad) = (name, dyad);
        self
    }

    /// Says that the function just given takes any frame.
    pub const fn any_frame(mut self) -> Self {
        self.takes_any_frame[if matches!(self.dyad, Dyad::None) { 0 } else { 1 }] = true;
        self
    }

    pub const fn inverse(mut self, inverse: Inverse) -> Self {
        self.inverse = inverse;
        self
    }

    pub const fn bonded(mut self, left: Inverse, right: Inverse) -> Self {
        self.bonded_inverses = [left, right];
        self
    }

    pub const fn identity(mut self, phrase: &'static str) -> Self {
        self.identity = Some(phrase);
        self
    }

    pub const fn help(mut self, summary: &'static str, example: &'static str) -> Self {
        (self.help.summary, self.help.example) = (summary, example);
        self
    }

    pub fn atomic_monad(&self) -> Option<Monadic> {
        if let Monad::Atomic(op) = self.monad { Some(op) } else { None }
    }

    pub fn atomic_dyad(&self) -> Option<Dyadic> {
        if let Dyad::Atomic(op) = self.dyad { Some(op) } else { None }
    }

    /// The ranks of the cells that the functions want.
    pub fn cell_ranks(&self) -> Ranks {
        let mut ranks = self.ranks;
        if self.takes_any_frame[0] || matches!(self.monad, Monad::Atomic(_) | Monad::None) {
            ranks.monad = Rank::INFINITE;
        }
        if self.takes_any_frame[1] || matches!(self.dyad, Dyad::Atomic(_) | Dyad::None) {
            (ranks.left, ranks.right) = (Rank::INFINITE, Rank::INFINITE);
        }
        ranks
    }

    pub fn constant(&self) -> Option<Array> {
        if let Monad::Constant(noun) = self.monad { Some(noun()) } else { None }
    }

    pub fn is_pure(&self) -> bool {
        !matches!(self.monad, Monad::Impure(_)) && !matches!(self.dyad, Dyad::Impure(_))
    }

    /// For `[` and `]`, whether it is `[`.
    #[inline(always)]
    pub fn selects_left(&self) -> Option<bool> {
        match self.dyad {
            Dyad::Left => Some(true),
            Dyad::Right => Some(false),
            _ => None,
        }
    }

    /// Applies the monad to one cell. `fill` comes from `!.`.
    #[inline(always)]
    pub fn monad(&self, interpreter: &mut Interpreter, y: Array, fill: Fill) -> Result<Array> {
        let settings = &interpreter.settings;
        match self.monad {
            Monad::None => fail!(Valence, "{} needs a left argument", self.primitive),
            Monad::Same => Ok(y),
            Monad::Constant(noun) => Ok(noun()),
            Monad::Atomic(op) => atomic::monad(op, y, settings.tolerance),
            Monad::Plain(function) => function(&y),
            Monad::Tolerant(function) => function(&y, settings.tolerance),
            Monad::Filled(function) => function(&y, fill),
            Monad::Styled(function) => function(&y, &settings.style),
            Monad::Impure(function) => function(interpreter, y),
        }
    }

    /// Applies the dyad to one pair of cells.
    #[inline(always)]
    pub fn dyad(
        &self,
        interpreter: &mut Interpreter,
        x: Array,
        y: Array,
        fill: Fill,
    ) -> Result<Array> {
        let settings = &interpreter.settings;
        match self.dyad {
            Dyad::None => fail!(Valence, "{} takes no left argument", self.primitive),
            Dyad::Left => Ok(x),
            Dyad::Right => Ok(y),
            Dyad::Constant(noun) => Ok(noun()),
            Dyad::Atomic(op) => atomic::dyad(op, x, y, settings.tolerance),
            Dyad::Plain(function) => function(&x, &y),
            Dyad::Tolerant(function) => function(&x, &y, settings.tolerance),
            Dyad::Filled(function) => function(&x, &y, fill),
            Dyad::Owning(function) => function(x, y, fill),
            Dyad::Styled(function) => function(&x, &y, &settings.style),
            Dyad::Impure(function) => function(interpreter, x, y),
        }
    }
}

const fn modifier(
    class: Class,
    primitive: Primitive,
    name: &'static str,
    derive: Derive,
) -> ModifierRow {
    let foresight = [Foresight::Pure(Some(Class::Verb)); 2];
    ModifierRow { primitive, help: Help::new(name, ""), class, derive, foresight }
}

pub const fn adverb(primitive: Primitive, name: &'static str, derive: Derive) -> ModifierRow {
    modifier(Class::Adverb, primitive, name, derive)
}

pub const fn conjunction(primitive: Primitive, name: &'static str, derive: Derive) -> ModifierRow {
    modifier(Class::Conjunction, primitive, name, derive)
}

impl ModifierRow {
    pub const fn also(mut self, name: &'static str) -> Self {
        self.help.second_name = name;
        self
    }

    pub const fn gives(mut self, on_verb: Foresight, on_noun: Foresight) -> Self {
        self.foresight = [on_verb, on_noun];
        self
    }

    pub const fn help(mut self, summary: &'static str, example: &'static str) -> Self {
        (self.help.summary, self.help.example) = (summary, example);
        self
    }
}

pub const fn noun(
    primitive: Primitive,
    name: &'static str,
    value: fn() -> Array,
    summary: &'static str,
    example: &'static str,
) -> NounRow {
    NounRow { primitive, help: Help { name, second_name: "", summary, example }, value }
}
