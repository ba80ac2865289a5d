//! `t.`, `t:` and `T.`: Taylor coefficients around zero, and the polynomial that they make.

use super::formula::{Formula, arithmetic};
use super::recurrence::Quotient;
use super::series::{Coefficient, expand};
use super::trace::formula_of;
use crate::array::{Array, Type};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::limits::memory;
use crate::number::{Complex, Extended, Rational, Tolerance};
use crate::runtime::modifiers::{conjoin, rank};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::numeric::narrowed;

/// Up to these indices, floating results are computed exactly first, so that zeros are zeros.
const EXACT_RECURRENCE: i64 = 1000;
const EXACT_SERIES: i64 = 50;
/// The factorial of anything larger overflows a float.
const LARGEST_FACTORIAL: i64 = 170;

/// `u t.`, and `` u`v t. ``, which is `u` with the coefficients that `v` gives.
pub fn coefficient(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let Value::Noun(gerund) = &operands.left else { return terms(operands, false) };
    let (u, _) = super::pair_of_verbs(j, gerund)?;
    operands.closure(u.ranks, move |j, x, y| j.apply(&u, x, y))
}

/// `u t:`
pub fn weighted(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    terms(operands, true)
}

/// With a left argument, the verb gives the terms of the series at that point.
fn terms(operands: Derivation, weighted: bool) -> Result<Value> {
    let u = operands.u()?;
    let run = move |j: &mut Interpreter, x: Option<Array>, y: Array| {
        let terms = coefficients(j, &u, &y, weighted)?;
        x.map_or(Ok(terms.clone()), |x| {
            arithmetic(Dyadic::Times, &terms, &arithmetic(Dyadic::Power, &x, &y)?)
        })
    };
    let parts = operands.parts(Ranks::ATOMIC, Action::Other(Box::new(run)));
    parts.taking_any_frame().build().map(Value::Verb)
}

/// `u T. n`
pub fn approximation(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    ensure!(operands.left.as_verb().is_some(), Nonce, "the threads of J 9 are not offered");
    let (u, count) = (operands.u()?, operands.n()?);
    if count.value::<f64>()? == f64::INFINITY {
        return rank::with_ranks(j, u, Ranks::ATOMIC).map(Value::Verb);
    }
    let Ok(length) = usize::try_from(count.value::<i64>()?) else {
        fail!(Domain, "the number of terms cannot be negative");
    };
    let ty = if count.ty().is_exact() { Type::Extended } else { Type::Integer };
    let degrees = Array::collect(&[length], 0i64..)?.cast(ty)?;
    let coefficients = coefficients(j, &u, &degrees, false)?;
    conjoin(j, coefficients, word!("&"), j.verb(word!("p."))).map(Value::Verb)
}

fn coefficients(j: &mut Interpreter, u: &Verb, y: &Array, weighted: bool) -> Result<Array> {
    if y.ty().is_character() && y.is_empty() {
        fail!(Nonce, "the tasks of J 9 are not offered; u t. gives Taylor coefficients");
    }
    let degrees = y.cast(Type::Extended)?;
    let indices = degrees.data::<Extended>();
    ensure!(indices.iter().all(|index| index.signum() >= 0), Domain, "an index cannot be negative");
    let (formula, has_exact_constant) = formula_of(j, u)?;
    let Some(largest) = indices.iter().max() else { return Array::fills(Type::Float, y.shape()) };
    let is_exact = has_exact_constant || y.ty().is_exact();
    let is_quotient = Quotient::<Complex>::of(&formula)?.is_some();
    let reach = if is_quotient { EXACT_RECURRENCE } else { EXACT_SERIES };
    let needs_range = weighted && *largest > LARGEST_FACTORIAL.into();
    let mut found = match is_exact || needs_range || *largest <= reach.into() {
        true => compute::<Rational>(j, &formula, indices, largest),
        false => Err(ErrorKind::Domain.into()),
    };
    // A domain error may only mean that the numbers are too narrow.
    for wider in [compute::<f64>, compute::<Complex>] {
        if found.as_ref().is_err_and(|error| error.kind() == ErrorKind::Domain) {
            found = wider(j, &formula, indices, largest);
        }
    }
    let mut terms = found?.reshaped(y.shape())?;
    if weighted {
        let factorials = atomic::monad(Monadic::Factorial, degrees.clone(), Tolerance::DEFAULT)?;
        terms = arithmetic(Dyadic::Times, &terms, &factorials)?;
    }
    match terms.ty() {
        Type::Rational if is_exact => Ok(narrowed(terms, Type::Extended)),
        ty => terms.cast(ty.max(Type::Float)),
    }
}

fn compute<T: Coefficient>(
    j: &mut Interpreter,
    formula: &Formula,
    indices: &[Extended],
    largest: &Extended,
) -> Result<Array> {
    let count =
        largest.to_i64().map_or(usize::MAX, |largest| memory::length(largest).saturating_add(1));
    let terms = match Quotient::<T>::of(formula)? {
        Some(quotient) if quotient.is_sparse_request(count, indices.len()) => {
            return quotient.far_coefficients(indices).map(Array::list);
        }
        Some(quotient) => quotient.first_coefficients(count)?,
        None => expand(j, formula, count)?,
    };
    let term = |index: &Extended| terms[index.to_i64().unwrap_or(0) as usize].clone();
    Array::collect(&[indices.len()], indices.iter().map(term))
}
