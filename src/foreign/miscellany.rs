//! `128!:`, J's family for what fits no other, and the rows of `11!:`.

use super::{ALL, Foreign, bytes, digests, expect_empty, picture};
use crate::array::{Array, Type};
use crate::error::{Result, fail};
use crate::limits::stack;
use crate::number::Complex;
use crate::runtime::{Interpreter, Value};
use crate::verbs::{matrix, modular};

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "a matrix as Q;R, with Q orthonormal and R upper triangular")
        .ranks([2, ALL, ALL])
        .monad(|_, y| matrix::qr(y)),
    Foreign::new(1, "the inverse of an upper triangular matrix")
        .ranks([2, ALL, ALL])
        .monad(|_, y| matrix::triangular_inverse(y)),
    Foreign::new(2, "apply the verb that the text x spells").ranks([ALL, 1, ALL]).dyad(apply),
    Foreign::new(3, "the CRC-32 of some bytes; x is another polynomial")
        .monad(|_, y| digests::checksum(y))
        .dyad(|_, x, y| digests::checksum_by(x, y)),
    Foreign::new(5, "whether each atom is or holds _.").monad(|_, y| is_nan(y)),
    Foreign::new(6, "a digest: x is 1 SHA-1, 2 to 5 SHA-2, 6 to 9 SHA-3, 10 to 13 Keccak, 15 MD5")
        .ranks([1, 1, ALL])
        .monad(|_, y| digests::digest(1, y))
        .dyad(|_, x, y| digests::digest(x.value()?, y)),
    Foreign::new(20, "terms y of a linear recurrence; x is coefficients;first terms;modulus")
        .ranks([ALL, 1, ALL])
        .dyad(|_, x, y| modular::recurrence_terms(x, y)),
];

pub const PICTURES: &[Foreign] = &[
    Foreign::new(0, "draw a plot").monad(|j, y| picture::plot(&*j.host, y)),
    Foreign::new(1, "draw a matrix").monad(|j, y| picture::view_matrix(&*j.host, y)),
    Foreign::new(2, "the columns and rows of the terminal; empty on a pipe").monad(terminal_size),
];

fn terminal_size(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let size = interpreter.host.screen().into_iter();
    Ok(Array::list(size.flat_map(|screen| [screen.columns as i64, screen.rows as i64]).collect()))
}

fn apply(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    match interpreter.evaluate(&bytes(x)?)? {
        Some(Value::Verb(verb)) => stack::deeper(|| interpreter.monad(&verb, y.clone())),
        _ => fail!(Syntax, "{} is not a verb", x.text()?),
    }
}

fn is_nan(y: &Array) -> Result<Array> {
    match y.ty() {
        Type::Float => y.map(|a: &f64| a.is_nan()),
        Type::Complex => y.map(|a: &Complex| a.is_nan()),
        Type::Boxed => y.try_map(|a| Ok(stack::deeper(|| is_nan(a))?.data().contains(&true))),
        _ => Array::fills(Type::Boolean, y.shape()),
    }
}
