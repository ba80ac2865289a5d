//! Families of verbs chosen by a noun (`m b.`, `u m. n`, `m H. n`), and `u b.`, which describes a verb.

use super::representation::{Representation, represent};
use super::{insert, inverse, rank};
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type};
use crate::error::{Result, ensure, fail};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::{hypergeometric, modular};

/// `m b.` and `u b.`
pub fn basic(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    if let Some(u) = operands.left_verb() {
        return operands.closure(Ranks::ATOMIC, move |j, x, y| {
            ensure!(x.is_none(), Valence, "u b. takes no left argument");
            describe(j, &u, y.value()?)
        });
    }
    let m = operands.m()?;
    let ops = m
        .values::<i64>()?
        .iter()
        .map(|&number| logical(number, m.is_atom()))
        .collect::<Result<Vec<_>>>()?;
    let only = m.is_atom().then(|| ops[0]);
    let run = move |j: &mut Interpreter, x: Option<Array>, y: Array| {
        let (x, tolerance) = (x.unwrap_or(Array::atom(false)), j.settings.tolerance);
        if let Some(op) = only {
            return atomic::dyad(op, x, y, tolerance);
        }
        cells::dyad((&x, Rank::ATOM), (&y, Rank::ATOM), None, &mut |x, y| match m.is_empty() {
            true => Array::fills(Type::Boolean, m.shape()),
            false => cells::tabulate(m.shape(), None, &mut |index| {
                atomic::dyad(ops[index], x.clone(), y.clone(), tolerance)
            }),
        })
    };
    let ranks = Ranks { monad: Rank::INFINITE, ..Ranks::ATOMIC };
    let mut parts = operands.parts(ranks, Action::Other(Box::new(run))).taking_any_frame();
    parts.atomic_dyad = only;
    parts.build().map(Value::Verb)
}

fn logical(number: i64, alone: bool) -> Result<Dyadic> {
    match number {
        -16..=15 => Ok(Dyadic::Boolean(number.rem_euclid(16) as u8)),
        16..=34 if alone => Ok(Dyadic::Bitwise(number as u8)),
        _ => fail!(
            Index,
            "b. has the functions 0 to 34, and those from 16 only singly; not {number}"
        ),
    }
}

fn describe(j: &mut Interpreter, u: &Verb, question: i64) -> Result<Array> {
    match question {
        0 => rank::numbers(u.ranks),
        -1 => {
            let inverse = inverse::of(j, u)?;
            represent(j, &inverse.into(), Representation::Linear)
        }
        1 => match (insert::identity_atom(j, u)?, insert::identity_phrase(j, u)) {
            (Some(atom), _) => {
                let text = represent(j, &atom.into(), Representation::Linear)?;
                Ok(Array::string([text.data(), &b" $~ }.@$"[..]].concat()))
            }
            (_, Some(phrase)) => Ok(Array::string(phrase)),
            _ => fail!(Domain, "the verb has no identity element"),
        },
        _ => fail!(Domain, "u b. answers _1, 0 and 1, not {question}"),
    }
}

/// `u m. n`
pub fn modular(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, modulus) = (operands.u()?, operands.n()?);
    let op = match (&j.resolved(&u).action, j.resolved(&u).primitive()) {
        (Action::Dot(u, v), _) if insert::is_sum_of_products(j, u, Dyadic::Minus, v) => {
            Some(word!("."))
        }
        (
            _,
            op @ Some(word!("+") | word!("-") | word!("*") | word!("%") | word!("^") | word!("%.")),
        ) => op,
        _ => None,
    };
    let Some(op) = op else { fail!(Domain, "m. works with + - * % ^ %. and -/ . *") };
    ensure!(modulus.value::<crate::number::Extended>()?.signum() != 0, Domain, "the modulus is 0");
    let run = move |_: &mut Interpreter, x: Option<Array>, y: Array| match x {
        Some(x) => modular::dyad(op, &modulus, &x, &y),
        None => modular::monad(op, &modulus, &y),
    };
    let ranks =
        if matches!(op, word!(".") | word!("%.")) { Ranks::INFINITE } else { Ranks::ATOMIC };
    operands.parts(ranks, Action::Other(Box::new(run))).taking_any_frame().build().map(Value::Verb)
}

/// `m H. n`
pub fn hypergeometric(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (m, n) = (operands.m()?, operands.n()?);
    operands.closure(Ranks::ATOMIC, move |_, x, y| hypergeometric::series(&m, &n, x.as_ref(), &y))
}
