//! Modifiers that change how a verb is called, not what it computes: `::` and `M.`.

use crate::array::{Array, Type};
use crate::error::Result;
use crate::number::Extended;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, is_catchable};
use foldhash::HashMap;
use std::cell::RefCell;

/// `u :: v`
pub fn adverse(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, v) =
        (operands.u()?, operands.v().or_else(|_| super::rank::constant(j, &operands.n()?))?);
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        j.debugger.adverses += 1;
        let result = j.apply(&u, x.clone(), y.clone());
        j.debugger.adverses = j.debugger.adverses.saturating_sub(1);
        match result {
            Err(error) if is_catchable(&error) => {
                j.last_error = Some(error.without_claim());
                j.apply(&v, x, y)
            }
            result => result,
        }
    })
}

/// An argument that a memo can look up: a whole atom, with its type.
type Key = (Type, i64);

fn key(argument: &Array) -> Option<Key> {
    let whole = match argument.ty() {
        _ if !argument.is_atom() => None,
        Type::Extended => argument.data::<Extended>()[0].to_i64(),
        Type::Float => argument
            .as_atom::<f64>()
            .filter(|a| a.fract() == 0.0 && a.abs() < 9e18)
            .map(|a| a as i64),
        _ => return argument.as_integer().map(|integer| (Type::Integer, integer)),
    };
    whole.map(|whole| (argument.ty(), whole))
}

/// `u M.`
pub fn memo(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, results) = (operands.u()?, RefCell::<HashMap<(Option<Key>, Key), Array>>::default());
    let ranks = u.ranks;
    let run = move |j: &mut Interpreter, x: Option<Array>, y: Array| {
        let left = x.as_ref().map_or(Some(None), |x| key(x).map(Some));
        let Some(arguments) = left.zip(key(&y)) else { return j.apply(&u, x, y) };
        if let Some(known) = results.borrow().get(&arguments) {
            return Ok(known.clone());
        }
        let result = j.apply(&u, x, y)?;
        let mut results = results.borrow_mut();
        // A table that cannot grow only stops remembering.
        if results.try_reserve(1).is_ok() {
            results.insert(arguments, result.clone());
        }
        Ok(result)
    };
    operands.verb(ranks, Action::Other(Box::new(run)))
}
