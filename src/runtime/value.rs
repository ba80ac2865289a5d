//! The four parts of speech as values.
//!
//! A verb has a [`Form`], which is how it was written, and an [`Action`], which is what it does.
//! Display reads the form. Evaluation, inverses and the optimiser read the action, in which
//! equivalent spellings such as `f@:g` and `[: f g` are already one.

use super::optimizer::{Note, Patience};
use super::row::{ModifierRow, VerbRow};
use super::{Definition, Interpreter, LocaleId, Name};
use crate::array::cells::Rank;
use crate::array::{Array, Type};
use crate::error::{Result, ensure, fail};
use crate::primitives::Primitive;
use crate::verbs::atomic::{Dyadic, Inner, Monadic};
use std::cell::Cell;
use std::rc::Rc;

/// The deepest that verbs or modifiers nest, which bounds every recursion over one.
const MAX_NESTING: usize = 1000;
/// Compiling a tacit verb costs about what this many applications of it do.
const CALLS_BEFORE_COMPILING: u32 = 16;

#[derive(Clone)]
pub enum Value {
    Noun(Array),
    Verb(Verb),
    Modifier(Modifier),
}

// Registers hold these, and two words travel in the processor's own.
const _: () = assert!(size_of::<Option<Value>>() == size_of::<Array>());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Noun,
    Adverb,
    Conjunction,
    Verb,
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(["noun", "adverb", "conjunction", "verb"][*self as usize])
    }
}

impl Value {
    pub fn class(&self) -> Class {
        match self {
            Value::Noun(_) => Class::Noun,
            Value::Verb(_) => Class::Verb,
            Value::Modifier(modifier) => modifier.class,
        }
    }

    #[inline(always)]
    pub fn as_noun(&self) -> Option<&Array> {
        if let Value::Noun(noun) = self { Some(noun) } else { None }
    }

    #[inline(always)]
    pub fn into_noun(self) -> Option<Array> {
        if let Value::Noun(noun) = self { Some(noun) } else { None }
    }

    /// Whether two values are one and the same, not merely equal.
    pub fn is_identical(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Noun(a), Value::Noun(b)) => a.is_identical(b),
            (Value::Verb(a), Value::Verb(b)) => a.is_identical(b),
            (Value::Modifier(a), Value::Modifier(b)) => a.is_identical(b),
            _ => false,
        }
    }

    #[inline(always)]
    pub fn as_verb(&self) -> Option<&Verb> {
        if let Value::Verb(verb) = self { Some(verb) } else { None }
    }

    fn depth(&self) -> usize {
        match self {
            Value::Noun(_) => 0,
            Value::Verb(verb) => verb.depth,
            Value::Modifier(modifier) => modifier.depth,
        }
    }
}

impl From<Array> for Value {
    fn from(noun: Array) -> Self {
        Value::Noun(noun)
    }
}

impl From<Verb> for Value {
    fn from(verb: Verb) -> Self {
        Value::Verb(verb)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ranks {
    pub monad: Rank,
    pub left: Rank,
    pub right: Rank,
}

impl Ranks {
    pub const INFINITE: Self = Self::all(Rank::INFINITE);
    pub const ATOMIC: Self = Self::all(Rank::ATOM);

    pub const fn all(rank: Rank) -> Self {
        Self { monad: rank, left: rank, right: rank }
    }

    /// Monad, left and right; `i8::MAX` is infinite.
    pub const fn new([monad, left, right]: [i8; 3]) -> Self {
        Self { monad: Rank(monad), left: Rank(left), right: Rank(right) }
    }

    #[inline(always)]
    pub fn take_as_dense_cells(self, x: Option<&Array>, y: &Array) -> bool {
        let is_cell =
            |rank: Rank, noun: &Array| rank.takes_whole(noun.rank()) && noun.ty() != Type::Sparse;
        match x {
            Some(x) => is_cell(self.left, x) && is_cell(self.right, y),
            None => is_cell(self.monad, y),
        }
    }

    /// The ranks that other verbs see: a negative rank has to look at the whole argument.
    fn outward(self) -> Self {
        let outward = |rank: Rank| if rank.0 < 0 { Rank::INFINITE } else { rank };
        Self { monad: outward(self.monad), left: outward(self.left), right: outward(self.right) }
    }
}

/// How a verb was written.
#[derive(Clone)]
pub enum Form {
    Primitive(&'static VerbRow),
    Name(Name),
    /// A hook or a fork.
    Train(Vec<Value>),
    Derived(Derivation),
    /// `3 : text`, `4 : text` or `{{ text }}`.
    Definition(Rc<Definition>),
}

/// A modifier with its operands.
#[derive(Clone)]
pub struct Derivation {
    pub modifier: Modifier,
    pub left: Value,
    pub right: Option<Value>,
}

/// A verb's behaviour as a closure over an optional x and a y.
pub type Behaviour = dyn Fn(&mut Interpreter, Option<Array>, Array) -> Result<Array>;

/// What a verb does to one cell, or to one pair of cells.
pub enum Action {
    Primitive(&'static VerbRow),
    Name(Name),
    Constant(Array),
    /// `u@v`, `u@:v` and `[: u v`.
    Atop(Verb, Verb),
    /// `u&v` and `u&:v`.
    Compose(Verb, Verb),
    BondLeft(Array, Verb),
    BondRight(Verb, Array),
    Hook(Verb, Verb),
    Fork(Verb, Verb, Verb),
    Reflex(Verb),
    /// `u"r`; the ranks are those of the verb that has this action.
    Rank(Verb),
    /// `u : v`.
    Valences(Verb, Verb),
    /// `u :. v`.
    Obverse(Verb, Verb),
    /// `<.@v` or `>.@v` for an atomic v, which is exact on exact arguments.
    Rounded {
        ceiling: bool,
        inner: (Option<Inner>, Option<Inner>),
        plain: Verb,
    },
    Insert(Verb),
    Prefix(Verb),
    Suffix(Verb),
    Key(Verb),
    Cut(Verb, i64),
    /// `u . v`.
    Dot(Verb, Verb),
    /// `u^:n` and `u^:v`.
    Power(Verb, Value),
    /// `u&.>`.
    Each(Verb),
    /// `gerund@.v`.
    Agenda(Vec<Verb>, Verb),
    /// A definition; the operands, if it is a modifier's, are in the verb's form.
    Explicit(Rc<Definition>),
    /// Whatever no other part of the interpreter needs to recognise.
    Other(Box<Behaviour>),
}

#[derive(Clone)]
pub struct Verb(Rc<VerbParts>);

pub struct VerbParts {
    pub form: Form,
    pub action: Action,
    /// The ranks that `b. 0` reports and that compositions inherit.
    pub ranks: Ranks,
    /// The ranks of the cells that the action wants; infinite where it takes any frame.
    pub cell_ranks: Ranks,
    /// The atomic kernel that is the whole of the monad, if there is one. It precedes the action.
    pub atomic_monad: Option<Monadic>,
    pub atomic_dyad: Option<Dyadic>,
    /// Whether the verb may hold a name, so that what it does can change.
    pub has_names: bool,
    /// Whether the verb may hold `$:`.
    pub refers_to_itself: bool,
    /// For each valence, the [`Verb::stamp`] under which the optimiser has found no idiom in it.
    pub is_no_idiom_at: [Cell<u64>; 2],
    pub analysis: Note,
    /// For each valence, counts the applications to cells until the optimiser takes them over.
    pub patience: [Patience; 2],
    pub code: Note,
    depth: usize,
}

impl std::ops::Deref for Verb {
    type Target = VerbParts;

    #[inline(always)]
    fn deref(&self) -> &VerbParts {
        &self.0
    }
}

/// A verb that is still being put together, where it will lie.
pub struct Draft(Rc<VerbParts>);

impl std::ops::Deref for Draft {
    type Target = VerbParts;

    fn deref(&self) -> &VerbParts {
        &self.0
    }
}

impl std::ops::DerefMut for Draft {
    fn deref_mut(&mut self) -> &mut VerbParts {
        Rc::get_mut(&mut self.0).expect("a draft is not shared")
    }
}

impl Draft {
    pub fn new(form: Form, ranks: Ranks, action: Action) -> Self {
        let mut has_names = matches!(form, Form::Name(_));
        let mut refers_to_itself =
            matches!(form, Form::Primitive(row) if row.primitive == word!("$:"));
        let mut depth = 1;
        let chosen = if let Action::Agenda(verbs, _) = &action { &verbs[..] } else { &[] };
        for verb in form.operands().filter_map(Value::as_verb).chain(chosen) {
            has_names |= verb.has_names;
            refers_to_itself |= verb.refers_to_itself;
            depth = depth.max(verb.depth + 1);
        }
        // What a closure makes of a boxed operand cannot be seen: it may be a gerund.
        let is_boxed =
            |operand: &Value| operand.as_noun().is_some_and(|noun| noun.contents().is_some());
        if matches!(action, Action::Other(_)) && form.operands().any(is_boxed) {
            (has_names, refers_to_itself) = (true, true);
        }
        let is_long_loop = matches!(&action, Action::Power(_, Value::Noun(count))
            if count.as_integer().is_some_and(|count| count > 100));
        Self(Rc::new(VerbParts {
            form,
            action,
            ranks: ranks.outward(),
            cell_ranks: ranks,
            atomic_monad: None,
            atomic_dyad: None,
            has_names,
            refers_to_itself,
            is_no_idiom_at: Default::default(),
            analysis: Note::default(),
            patience: [(); 2]
                .map(|()| Patience::new(if is_long_loop { 0 } else { CALLS_BEFORE_COMPILING })),
            code: Note::default(),
            depth,
        }))
    }

    /// Says that the action does its own looping over cells.
    pub fn taking_any_frame(mut self) -> Self {
        self.cell_ranks = Ranks::INFINITE;
        self
    }

    pub fn build(self) -> Result<Verb> {
        ensure!(self.depth <= MAX_NESTING, Stack, "verbs nest at most {MAX_NESTING} deep");
        Ok(Verb(self.0))
    }
}

impl Form {
    /// The operands of a modifier, or the parts of a train.
    pub fn operands(&self) -> impl Iterator<Item = &Value> {
        let (first, last) = match self {
            Form::Train(parts) => (&parts[..], None),
            Form::Derived(derived) => (std::slice::from_ref(&derived.left), derived.right.as_ref()),
            _ => (&[][..], None),
        };
        first.iter().chain(last)
    }
}

impl Verb {
    pub fn of_row(row: &'static VerbRow) -> Self {
        let mut parts = Draft::new(Form::Primitive(row), row.ranks, Action::Primitive(row));
        parts.cell_ranks = row.cell_ranks();
        (parts.atomic_monad, parts.atomic_dyad) = (row.atomic_monad(), row.atomic_dyad());
        Self(parts.0)
    }

    /// A reference to a name, which is looked up at each use. It keeps the ranks given here.
    pub fn named(name: Name, ranks: Ranks) -> Self {
        let parts = Draft::new(Form::Name(name), ranks, Action::Name(name));
        Self(parts.taking_any_frame().0)
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let Action::Primitive(row) = self.action { Some(row.primitive) } else { None }
    }

    /// Whether this is `[` or `]`.
    pub fn selects_argument(&self) -> bool {
        matches!(self.action, Action::Primitive(row) if row.selects_left().is_some())
    }

    /// Whether one valence is a single atomic kernel.
    #[inline(always)]
    pub fn is_atomic(&self, is_dyad: bool) -> bool {
        if is_dyad { self.atomic_dyad.is_some() } else { self.atomic_monad.is_some() }
    }

    /// Whether the verb has hardly been applied yet.
    #[inline(always)]
    pub fn is_fresh(&self, valence: usize) -> bool {
        (1..=CALLS_BEFORE_COMPILING).contains(&self.patience[valence].left())
    }

    /// A number that changes whenever what the verb does may have.
    #[inline(always)]
    pub fn stamp(&self, j: &Interpreter) -> u64 {
        if self.has_names { j.locales.stamp() } else { 1 }
    }

    /// The two numbers, if this is a foreign.
    pub fn foreign(&self) -> Option<(i64, i64)> {
        let written = self.derived_by(word!("!:"))?;
        Some((written.m().ok()?.value().ok()?, written.n().ok()?.value().ok()?))
    }

    pub fn is(&self, primitive: Primitive) -> bool {
        self.primitive() == Some(primitive)
    }

    /// The derivation, if the verb was made by that primitive modifier.
    pub fn derived_by(&self, primitive: Primitive) -> Option<&Derivation> {
        match &self.form {
            Form::Derived(derived) if derived.modifier.primitive() == Some(primitive) => {
                Some(derived)
            }
            _ => None,
        }
    }

    pub fn is_identical(&self, other: &Verb) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// An adverb or a conjunction.
#[derive(Clone)]
pub struct Modifier(Rc<ModifierParts>);

pub struct ModifierParts {
    pub class: Class,
    pub form: ModifierForm,
    /// Where a definition runs that was reached through a locative.
    pub locale: Option<LocaleId>,
    depth: usize,
}

/// What applies a modifier to its operands.
pub type Derive = fn(&mut Interpreter, Derivation) -> Result<Value>;

pub enum ModifierForm {
    Primitive(&'static ModifierRow),
    Definition(Rc<Definition>),
    /// A train of two or three parts, such as `/\` or `&.>`.
    Train(Vec<Value>),
    /// A modifier that another one made, such as `5!:0`.
    Derived(Derivation, Derive),
}

impl std::ops::Deref for Modifier {
    type Target = ModifierParts;

    fn deref(&self) -> &ModifierParts {
        &self.0
    }
}

impl Modifier {
    pub fn new(class: Class, form: ModifierForm) -> Result<Self> {
        let depth = match &form {
            ModifierForm::Train(parts) => parts.iter().map(Value::depth).max().unwrap_or(0) + 1,
            _ => 1,
        };
        ensure!(depth <= MAX_NESTING, Stack, "modifiers nest at most {MAX_NESTING} deep");
        Ok(Self(Rc::new(ModifierParts { class, form, locale: None, depth })))
    }

    /// An explicit modifier as a locative gives it; none for any other.
    pub fn in_locale(&self, locale: LocaleId) -> Option<Self> {
        let ModifierForm::Definition(definition) = &self.form else { return None };
        let form = ModifierForm::Definition(definition.clone());
        Some(Self(Rc::new(ModifierParts {
            class: self.class,
            form,
            locale: Some(locale),
            depth: 1,
        })))
    }

    pub fn of_row(row: &'static ModifierRow) -> Self {
        let form = ModifierForm::Primitive(row);
        Self(Rc::new(ModifierParts { class: row.class, form, locale: None, depth: 1 }))
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let ModifierForm::Primitive(row) = self.form { Some(row.primitive) } else { None }
    }

    pub fn is_identical(&self, other: &Modifier) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Derivation {
    /// The left operand, which must be a verb.
    pub fn u(&self) -> Result<Verb> {
        self.operand(Some(&self.left), Value::as_verb, "a verb on its left")
    }

    /// The right operand, which must be a verb.
    pub fn v(&self) -> Result<Verb> {
        self.operand(self.right.as_ref(), Value::as_verb, "a verb on its right")
    }

    /// The left operand, which must be a noun.
    pub fn m(&self) -> Result<Array> {
        self.operand(Some(&self.left), Value::as_noun, "a noun on its left")
    }

    /// The right operand, which must be a noun.
    pub fn n(&self) -> Result<Array> {
        self.operand(self.right.as_ref(), Value::as_noun, "a noun on its right")
    }

    /// For a modifier that takes either kind of operand, where a noun is no error.
    pub fn left_verb(&self) -> Option<Verb> {
        self.left.as_verb().cloned()
    }

    pub fn right_verb(&self) -> Option<Verb> {
        self.right.as_ref()?.as_verb().cloned()
    }

    pub fn right_noun(&self) -> Option<Array> {
        self.right.as_ref()?.as_noun().cloned()
    }

    fn operand<T: Clone>(
        &self,
        operand: Option<&Value>,
        read: fn(&Value) -> Option<&T>,
        wanted: &str,
    ) -> Result<T> {
        match operand.and_then(read) {
            Some(operand) => Ok(operand.clone()),
            None => fail!(
                Domain,
                "{} needs {wanted}",
                self.modifier.primitive().map_or("this", Primitive::spelling)
            ),
        }
    }

    pub fn parts(self, ranks: Ranks, action: Action) -> Draft {
        Draft::new(Form::Derived(self), ranks, action)
    }

    /// The derived verb, whose action is applied to cells of these ranks.
    pub fn verb(self, ranks: Ranks, action: Action) -> Result<Value> {
        self.parts(ranks, action).build().map(Value::Verb)
    }

    /// The derived verb, with a closure as its action.
    pub fn closure(
        self,
        ranks: Ranks,
        run: impl Fn(&mut Interpreter, Option<Array>, Array) -> Result<Array> + 'static,
    ) -> Result<Value> {
        self.verb(ranks, Action::Other(Box::new(run)))
    }
}
