//! The adverb `}`, with indices, a gerund or a verb.

use super::{derive, expect_verb, gerund};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::runtime::{Derivation, Interpreter, Ranks, Value};
use crate::verbs::{amend, shape};

/// Whether boxes hold verbs rather than indices, which are never characters at any depth.
pub fn is_gerund(m: &Array) -> bool {
    let is_word = |part: &Array| part.ty() == Type::Char && !part.is_empty();
    let mut first = m.as_slice::<Array>().filter(|_| m.rank() == 1).and_then(<[_]>::first);
    while let Some(part) = first.filter(|part| !is_word(part)) {
        first = part.as_slice::<Array>().and_then(<[_]>::first);
    }
    first.is_some()
}

pub fn amend(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    match operands.left.clone() {
        Value::Noun(m) if is_gerund(&m) => {
            let verbs = gerund::verbs(j, &m)?;
            ensure!(
                matches!(verbs.len(), 2 | 3),
                Length,
                "the gerund of }} has two or three verbs"
            );
            operands.closure(Ranks::INFINITE, move |j, x, y| {
                ensure!(
                    x.is_none() || verbs.len() == 3,
                    Length,
                    "to amend, the gerund needs three verbs"
                );
                let (x, indices, y) = gerund::arguments(j, &verbs, x, y)?;
                match x {
                    Some(x) => apply(j, x, indices.into(), y),
                    None => amend::composite_item(&indices, &y),
                }
            })
        }
        Value::Noun(m) => operands.closure(Ranks::INFINITE, move |_, x, mut y| match x {
            Some(x) => amend::amend(&x, &m, &mut y).map(|()| y),
            None => amend::composite_item(&m, &y),
        }),
        _ => {
            let u = operands.u()?;
            operands.closure(Ranks::INFINITE, move |j, x, y| {
                let indices = j.apply(&u, x.clone(), y.clone())?;
                let Some(x) = x else { return amend::composite_item(&indices, &y) };
                let mut atoms = shape::ravel(&y)?;
                let places = shape::ravel(&indices.cast(Type::Integer)?)?;
                amend::check_replacement(x.shape(), indices.shape())?;
                let values = shape::reshape(&Array::count(places.len()), &shape::ravel(&x)?, None)?;
                amend::amend(&values, &places, &mut atoms)?;
                atoms.reshaped(y.shape())
            })
        }
    }
}

/// The operand as indices, if `x operand} y` is an ordinary amendment of dense arrays.
#[inline]
pub fn plain_indices<'a>(x: &Array, operand: &'a Value, y: &Array) -> Option<&'a Array> {
    let dense = x.ty() != Type::Sparse && y.ty() != Type::Sparse;
    operand.as_noun().filter(|m| dense && (m.is_by_value() || !is_gerund(m)))
}

/// `x operand} y`, making the derived verb only if it is needed.
pub fn apply(j: &mut Interpreter, x: Array, operand: Value, mut y: Array) -> Result<Array> {
    if let Some(indices) = plain_indices(&x, &operand, &y) {
        return amend::amend(&x, indices, &mut y).map(|()| y);
    }
    let verb = expect_verb(derive(j, &j.modifier(word!("}")), operand, None)?)?;
    j.call(&verb, Some(x), y)
}
