//! `u L: n` and `u S: n`: verbs applied at a depth within boxes.

use super::{rank, under};
use crate::array::assembly::Assembler;
use crate::array::{Array, product};
use crate::error::Result;
use crate::limits::{memory, poll, stack};
use crate::runtime::{Derivation, Interpreter, Ranks, Value};
use crate::verbs::boxes;

type AtLevel<'a> = dyn FnMut(Option<Array>, Array) -> Result<Array> + 'a;

/// `u L: n`
pub fn level_at(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, levels) = (operands.u()?, rank::three(&operands.n()?)?);
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        at_levels(levels, x, y, &mut |x, y| j.apply(&u, x, y))
    })
}

/// `u S: n`
pub fn spread(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let (u, levels) = (operands.u()?, rank::three(&operands.n()?)?);
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        let mut results = Assembler::new(1);
        at_levels(levels, x, y, &mut |x, y| {
            results.push(j.apply(&u, x, y)?).map(|()| Array::atom(false))
        })?;
        let count = results.count();
        results.finish(&[count], None)
    })
}

fn at_levels(
    [monad, left, right]: [i64; 3],
    x: Option<Array>,
    y: Array,
    apply: &mut AtLevel,
) -> Result<Array> {
    // A negative level counts down from the argument's own.
    let level = |level: i64, argument: &Array| match memory::length(level.unsigned_abs()) {
        levels if level >= 0 => Ok(levels),
        levels => boxes::depth(argument).map(|depth| depth.saturating_sub(levels)),
    };
    let levels = match &x {
        Some(x) => (level(left, x)?, level(right, &y)?),
        None => (0, level(monad, &y)?),
    };
    descend(levels, x, y, apply)
}

fn descend(
    levels: (usize, usize),
    x: Option<Array>,
    y: Array,
    apply: &mut AtLevel,
) -> Result<Array> {
    let is_deeper = |argument: &Array, level| match argument.as_slice::<Array>() {
        Some([_, ..]) if level > 0 => boxes::depth(argument).map(|depth| depth > level),
        boxes => Ok(matches!(boxes, Some([_, ..]))),
    };
    let x_deeper = x.as_ref().map_or(Ok(false), |x| is_deeper(x, levels.0))?;
    let y_deeper = is_deeper(&y, levels.1)?;
    if !x_deeper && !y_deeper {
        return apply(x, y);
    }
    // An argument that has reached its level waits in a box while the other is opened.
    let x = x.map(|x| if x_deeper { x } else { x.boxed() });
    let y = if y_deeper { y } else { y.boxed() };
    let (frame, contents) = under::on_contents(x.as_ref(), &y)?;
    Array::written(frame, &mut |out| {
        (0..product(frame)).try_for_each(|index| {
            let (x, y) = poll().map(|()| contents(index))?;
            stack::deeper(|| descend(levels, x, y, apply)).map(|result| out.push(result))
        })
    })
}
