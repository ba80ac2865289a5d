//! `d.`, `D.` and `D:`: derivatives and integrals by the rules, or failing those by differences.

use super::formula::arithmetic;
use super::rules;
use super::tacit::Writer;
use super::trace::formula_of;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits::{poll, stack};
use crate::number::Complex;
use crate::runtime::modifiers::rank;
use crate::runtime::{Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::Dyadic::{Divide, Minus, Plus, Times};
use crate::verbs::numeric::numeric_type;

/// The step of `u D: n y`, without a left argument.
const DEFAULT_STEP: f64 = 1e-7;

/// The derivative of this order as a verb; for a negative order, the integral.
fn symbolic(j: &mut Interpreter, u: &Verb, order: i64) -> Result<Verb> {
    let (formula, is_exact) = formula_of(j, u)?;
    let rule = if order < 0 { rules::integral } else { rules::derivative };
    let formula = (0..order.unsigned_abs()).try_fold(formula, |formula, _| rule(&formula))?;
    Writer { j, is_exact }.verb(&formula)
}

/// `u d. n`, which takes `u` to have rank 0.
pub fn ordinary(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    derivative(j, operands, true)
}

/// `u D. n`: the partial derivatives by each atom of a cell. In `` u`v D. n ``, the first is `v`.
pub fn partial(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    derivative(j, operands, false)
}

fn derivative(j: &mut Interpreter, operands: Derivation, is_atomic: bool) -> Result<Value> {
    let mut orders = operands.n()?.cast(Type::Integer)?;
    let u = match &operands.left {
        Value::Noun(gerund) => {
            ensure!(
                orders.data::<i64>().iter().all(|&n| n > 0),
                Domain,
                "the order must be positive"
            );
            orders = orders.map(|order: &i64| order - 1)?;
            super::pair_of_verbs(j, gerund)?.1
        }
        _ => operands.u()?,
    };
    // A formula is of one variable, so it does not serve a verb that is declared to take lists.
    let takes_lists = !is_atomic
        && u.derived_by(word!("\"")).is_some()
        && u.ranks.monad != Rank::ATOM
        && u.ranks.monad != Rank::INFINITE;
    match orders.as_atom::<i64>() {
        Some(0) => return Ok(u.into()),
        Some(_) if takes_lists => {}
        Some(order) => match symbolic(j, &u, order) {
            Err(error) if error.kind().is_exigent() || order < 0 => return Err(error),
            Err(_) => {}
            verb => return verb.map(Value::Verb),
        },
        None => {}
    }
    let u = if is_atomic { rank::with_ranks(j, u, Ranks::ATOMIC)? } else { u };
    operands.closure(u.ranks, move |j, x, y| {
        ensure!(x.is_none(), Valence, "a derivative takes no left argument");
        cells::monad(&orders, Rank::ATOM, None, &mut |order| {
            let order = order.value::<i64>()?;
            match symbolic(j, &u, order) {
                _ if takes_lists && order >= 0 => estimate(j, &u, &y, order),
                Err(error) if order >= 0 && !error.kind().is_exigent() => {
                    estimate(j, &u, &y, order)
                }
                verb => j.monad(&verb?, y.clone()),
            }
        })
    })
}

/// Central differences, with steps that balance the errors of truncation and of rounding.
fn estimate(j: &mut Interpreter, u: &Verb, y: &Array, order: i64) -> Result<Array> {
    let relative = f64::EPSILON.powf(1.0 / (order as f64 + 2.0)).log2().round().exp2();
    let steps = y.cast(Type::Complex)?.map(|a: &Complex| a.norm().max(1.0) * relative)?;
    slopes(j, u, y, &steps, order, true)
}

/// `x u D: n y`: the slope of the secant from `y` to `y + x`.
pub fn secant(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, orders) = (operands.u()?, operands.n()?.cast(Type::Integer)?);
    ensure!(orders.data::<i64>().iter().all(|&n| n >= 0), Domain, "the order cannot be negative");
    operands.closure(Ranks::all(u.ranks.monad), move |j, x, y| {
        numeric_type(&[&y])?;
        let steps = x.unwrap_or(Array::atom(DEFAULT_STEP));
        let steps = arithmetic(Plus, &steps, &Array::fills(Type::Boolean, y.shape())?)?;
        ensure!(steps.shape() == y.shape(), Rank, "there are more steps than atoms");
        cells::monad(&orders, Rank::ATOM, None, &mut |n| {
            slopes(j, &u, &y, &steps, n.value()?, false)
        })
    })
}

/// The differences of some order by each atom of `y`, which has the shape of `steps`.
fn slopes(
    j: &mut Interpreter,
    u: &Verb,
    y: &Array,
    steps: &Array,
    order: i64,
    central: bool,
) -> Result<Array> {
    if order == 0 || y.is_empty() {
        return j.monad(u, y.clone());
    }
    poll()?;
    cells::tabulate(y.shape(), None, &mut |place| {
        let unit = Array::collect(y.shape(), (0..).map(|other| other == place))?;
        let offset = arithmetic(Times, steps, &unit)?;
        let ahead = arithmetic(Plus, y, &offset)?;
        let behind = if central { arithmetic(Minus, y, &offset)? } else { y.clone() };
        let mut at = |point| stack::deeper(|| slopes(j, u, point, steps, order - 1, central));
        let rise = arithmetic(Minus, &at(&ahead)?, &at(&behind)?)?;
        let run = if central { arithmetic(Minus, &ahead, &behind)? } else { offset };
        arithmetic(Divide, &rise, &run.view(place, &[]))
    })
}
