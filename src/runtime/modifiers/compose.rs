//! Verbs made by passing results along: `@` `@:` `&` `&:` `~` and `:.`.

use super::rank;
use crate::array::Array;
use crate::error::{Result, fail};
use crate::runtime::{Action, Derivation, Interpreter, Name, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic, Inner, Monadic};

/// `u@v`; a noun on the right is a constant verb.
pub fn atop(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let v = operands.right_verb().map_or_else(|| rank::constant(j, &operands.n()?), Ok)?;
    after(operands, v.ranks, v)
}

/// `u@:v`
pub fn at(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let v = operands.v()?;
    after(operands, Ranks::INFINITE, v)
}

/// Some phrases mean more in J than their parts do: `<.@v` and `>.@v` are exact on exact numbers,
/// `<.@(2&^.)` on integers too, and `m&|@^` and `m&|@(n&^)` never form the power.
fn after(operands: Derivation, ranks: Ranks, v: Verb) -> Result<Value> {
    let u = operands.u()?;
    let parts = operands.clone().parts(ranks, Action::Atop(u.clone(), v.clone()));
    let inner = (v.atomic_monad.map(Inner::Monad), v.atomic_dyad.map(Inner::Dyad));
    let mut special = match (u.atomic_monad, &u.action, v.atomic_dyad) {
        (Some(op @ (Monadic::Floor | Monadic::Ceiling)), ..)
            if inner.0.is_some() || inner.1.is_some() =>
        {
            let ceiling = op == Monadic::Ceiling;
            let mut rounded =
                operands.parts(ranks, Action::Rounded { ceiling, inner, plain: parts.build()? });
            let division = if ceiling { Dyadic::CeilingDivide } else { Dyadic::FloorDivide };
            rounded.atomic_dyad = (v.atomic_dyad == Some(Dyadic::Divide)).then_some(division);
            rounded
        }
        (Some(op @ (Monadic::Floor | Monadic::Ceiling)), ..)
            if let Action::BondLeft(base, log) = &v.action
                && base.as_atom() == Some(2i64)
                && log.is(word!("^.")) =>
        {
            let plain = parts.build()?;
            let run = move |j: &mut Interpreter, x: Option<Array>, y| {
                let exact = atomic::bit_length(op == Monadic::Ceiling, &y).filter(|_| x.is_none());
                exact.unwrap_or_else(|| j.apply(&plain, x, y))
            };
            operands.parts(ranks, Action::Other(Box::new(run)))
        }
        (_, Action::BondLeft(modulus, residue), _)
            if residue.is(word!("|"))
                && let Some(base) = base_of_power(&v) =>
        {
            let (modulus, plain) = (modulus.clone(), parts.build()?);
            let run = move |j: &mut Interpreter, x: Option<Array>, y| {
                let base = x.as_ref().xor(base.as_ref());
                let exact = base.and_then(|base| atomic::power_residue(&modulus, base, &y));
                exact.unwrap_or_else(|| j.apply(&plain, x, y))
            };
            operands.parts(ranks, Action::Other(Box::new(run)))
        }
        _ => return parts.build().map(Value::Verb),
    };
    special = special.taking_any_frame();
    special.build().map(Value::Verb)
}

/// For `^` no base, and for `n&^` the bound one.
fn base_of_power(v: &Verb) -> Option<Option<Array>> {
    match &v.action {
        Action::BondLeft(base, power) if power.is(word!("^")) => Some(Some(base.clone())),
        _ => v.is(word!("^")).then_some(None),
    }
}

pub fn round(
    j: &mut Interpreter,
    ceiling: bool,
    (monad, dyad): (Option<Inner>, Option<Inner>),
    plain: &Verb,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    let inner = if x.is_some() { dyad } else { monad };
    let any_exact = y.ty().is_exact() || x.as_ref().is_some_and(|x| x.ty().is_exact());
    let exact = inner
        .filter(|_| any_exact)
        .and_then(|inner| atomic::rounded(ceiling, inner, x.as_ref(), &y));
    exact.unwrap_or_else(|| j.apply(plain, x, y))
}

/// `m&v`, `u&n` and `u&v`
pub fn bond(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (ranks, action) = match (operands.left.clone(), operands.right.clone()) {
        (Value::Noun(m), Some(Value::Verb(v))) => (Ranks::INFINITE, Action::BondLeft(m, v)),
        (Value::Verb(u), Some(Value::Noun(n))) => (Ranks::INFINITE, Action::BondRight(u, n)),
        (Value::Verb(u), Some(Value::Verb(v))) => {
            (Ranks::all(v.ranks.monad), Action::Compose(u, v))
        }
        _ => fail!(Domain, "& needs a verb on at least one side"),
    };
    operands.verb(ranks, action)
}

/// `u&:v`
pub fn appose(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let action = Action::Compose(operands.u()?, operands.v()?);
    operands.verb(Ranks::INFINITE, action)
}

/// `u~`, and `m~` for the value of a name.
pub fn reflex(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let Some(u) = operands.left_verb() else {
        return j.mention(Name::new(operands.m()?.text()?.trim())?);
    };
    let ranks = Ranks { left: u.ranks.right, right: u.ranks.left, ..Ranks::INFINITE };
    operands.parts(ranks, Action::Reflex(u)).taking_any_frame().build().map(Value::Verb)
}

/// `u :. v`
pub fn obverse(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, v) = (operands.u()?, operands.v()?);
    // A name may come to mean a verb of other ranks, and these still hold.
    let has_names = u.has_names;
    let parts = operands.parts(u.ranks, Action::Obverse(u, v));
    if has_names { parts } else { parts.taking_any_frame() }.build().map(Value::Verb)
}
