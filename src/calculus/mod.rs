//! The calculus of J 8 and before: `t.` `t:` `T.` `d.` `D.` `D:` `..` `.:`.
//!
//! A verb is traced into a formula. Taylor coefficients come from the formula's recurrence or its
//! power series; derivatives and integrals are formulas again, which are written back as verbs.

pub mod derivatives;
mod formula;
mod recurrence;
mod rules;
mod series;
mod tacit;
pub mod taylor;
mod trace;

use crate::array::Array;
use crate::array::cells::{self, Rank};
use crate::error::{Result, fail};
use crate::runtime::modifiers::{conjoin, gerund, trains};
use crate::runtime::{Derivation, Interpreter, Ranks, Value, Verb};

/// `u .. v` and `u .: v`: half the sum, or half the difference, of `u` and `u&v`.
pub fn part(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let definition = part_definition(j, &operands)?;
    operands.closure(Ranks::INFINITE, move |j, x, y| j.apply(&definition, x, y))
}

fn part_definition(j: &mut Interpreter, operands: &Derivation) -> Result<Verb> {
    let (u, v) = (operands.u()?, operands.v()?);
    let sign = j.verb(if operands.modifier.primitive() == Some(word!("..")) {
        word!("+")
    } else {
        word!("-")
    });
    let turned = conjoin(j, u.clone(), word!("&"), v)?;
    let twice = trains::fork(j, u, sign, turned)?;
    conjoin(j, j.verb(word!("-:")), word!("@:"), twice)
}

/// A verb, and what a gerund assigns to it.
fn pair_of_verbs(j: &mut Interpreter, gerund: &Array) -> Result<(Verb, Verb)> {
    match &gerund::verbs(j, gerund)?[..] {
        [u, v] => Ok((u.clone(), v.clone())),
        verbs => fail!(Length, "a gerund of two verbs is needed, not of {}", verbs.len()),
    }
}

fn each_atom(j: &mut Interpreter, verb: &Verb, y: &Array) -> Result<Array> {
    cells::monad(y, Rank::ATOM, None, &mut |y| j.monad(verb, y))
}
