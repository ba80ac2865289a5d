//! Adverbs, conjunctions, trains and inverses.

pub mod amend;
pub mod basic;
pub mod compose;
pub mod control;
pub mod cut;
pub mod define;
mod empty;
pub mod fit;
pub mod fix;
pub mod fold;
pub mod gerund;
pub mod insert;
pub mod inverse;
pub mod key;
pub mod level;
mod partitions;
pub mod power;
pub mod purity;
pub mod rank;
pub mod representation;
pub mod scan;
pub mod sparse;
pub mod trains;
mod translate;
pub mod under;

pub use partitions::inserted_op;

use crate::array::Array;
use crate::error::Result;
use crate::limits::stack;
use crate::primitives::Primitive;
use crate::runtime::{
    Action, Class, Derivation, Interpreter, Modifier, ModifierForm, Ranks, Value, Verb,
};

/// What the parser can know of a modifier's result before it runs: perhaps the part of speech, and
/// whether the same operands always give the same result.
#[derive(Clone, Copy)]
pub enum Foresight {
    Pure(Option<Class>),
    Stateful(Option<Class>),
}

/// `right` is the right operand, if that is a constant.
pub fn foresee(modifier: &Modifier, left: Class, right: Option<&Value>) -> Foresight {
    match &modifier.form {
        ModifierForm::Primitive(row) => match (row.primitive, right) {
            (word!(":"), Some(Value::Noun(text))) if text.ty().is_numeric() => {
                Foresight::Stateful(None)
            }
            (word!("@."), Some(Value::Verb(_))) => Foresight::Pure(Some(Class::Verb)),
            _ => row.foresight[usize::from(left == Class::Noun)],
        },
        ModifierForm::Definition(definition) if definition.takes_arguments => {
            Foresight::Pure(Some(Class::Verb))
        }
        ModifierForm::Train(parts) => match &parts[..] {
            [Value::Modifier(bound), operand]
                if operand.as_noun().is_some() || operand.as_verb().is_some() =>
            {
                match bound.class {
                    Class::Conjunction => foresee(bound, left, Some(operand)),
                    _ => Foresight::Stateful(None),
                }
            }
            _ => Foresight::Stateful(None),
        },
        _ => Foresight::Stateful(None),
    }
}

/// Applies an adverb to `left`, or a conjunction to `left` and `right`.
pub fn derive(
    j: &mut Interpreter,
    modifier: &Modifier,
    left: Value,
    right: Option<Value>,
) -> Result<Value> {
    let operands = Derivation { modifier: modifier.clone(), left, right };
    match &modifier.form {
        ModifierForm::Primitive(row) => (row.derive)(j, sparse::operands(row.primitive, operands)?),
        ModifierForm::Derived(_, derive) => derive(j, operands),
        ModifierForm::Definition(definition) if definition.takes_arguments => {
            operands.verb(Ranks::INFINITE, Action::Explicit(definition.clone()))
        }
        ModifierForm::Definition(definition) => j.run_modifier(definition, &operands),
        ModifierForm::Train(parts) => stack::deeper(|| trains::apply(j, parts, operands)),
    }
}

/// The verb `left conjunction right`, for a primitive conjunction that the code names.
pub fn conjoin(
    j: &mut Interpreter,
    left: impl Into<Value>,
    conjunction: Primitive,
    right: impl Into<Value>,
) -> Result<Verb> {
    expect_verb(derive(j, &j.modifier(conjunction), left.into(), Some(right.into()))?)
}

pub fn expect_verb(value: Value) -> Result<Verb> {
    match value {
        Value::Verb(verb) => Ok(verb),
        other => crate::error::fail!(Domain, "a verb is needed, not a {}", other.class()),
    }
}

/// Carries out, on one cell or pair of cells, the actions that are more than a composition.
#[inline(never)]
pub fn act(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
    if y.is_empty()
        && let Some(result) = empty::along_items(j, verb, x.as_ref(), &y)
    {
        return result;
    }
    match (&verb.action, x) {
        (Action::Other(run), x) => run(j, x, y),
        (Action::Agenda(verbs, selector), x) => gerund::choose(j, verbs, selector, x, y),
        (Action::Insert(u), None) => insert::between_items(j, u, &y),
        (Action::Insert(u), Some(x)) => insert::table(j, u, x, y),
        (Action::Prefix(u), None) => scan::prefixes(j, u, &y),
        (Action::Prefix(u), Some(x)) => scan::infixes(j, u, &x, &y),
        (Action::Suffix(u), None) => scan::suffixes(j, u, &y),
        (Action::Suffix(u), Some(x)) => scan::outfixes(j, u, &x, &y),
        (Action::Key(u), None) => key::obliques(j, u, &y),
        (Action::Key(u), Some(x)) => key::groups(j, u, &x, &y),
        (Action::Cut(u, kind), x) => cut::apply(j, u, *kind, x.as_ref(), &y),
        (Action::Dot(u, v), None) => insert::determinant(j, u, v, &y),
        (Action::Dot(u, v), Some(x)) => insert::inner_product(j, u, v, x, y),
        (Action::Power(u, count), x) => power::apply(j, u, count, x, y),
        (Action::Each(u), x) => under::each(j, u, x.as_ref(), &y),
        (Action::Rounded { ceiling, inner, plain }, x) => {
            compose::round(j, *ceiling, *inner, plain, x, y)
        }
        (Action::BondLeft(..) | Action::BondRight(..), Some(x)) => {
            power::repeat(j, verb, &x, None, y)
        }
        _ => unreachable!("the evaluator carries out compositions itself"),
    }
}
