//! `u^:n`: repetition, inverses, convergence and conditionals.

use super::{conjoin, gerund, inverse};
use crate::array::assembly::{self, Assembler};
use crate::array::{Array, Type, cells};
use crate::error::{Result, ensure, fail};
use crate::limits::{memory, poll};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::{equality, shape};
use std::cell::OnceCell;

pub fn power(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let u = operands.u()?;
    let Some(n) = operands.right_noun() else {
        let action = Action::Power(u, operands.v()?.into());
        return operands.verb(Ranks::INFINITE, action);
    };
    if n.ty() == Type::Boxed && n.rank() == 1 {
        let verbs = gerund::verbs(j, &n)?;
        ensure!(matches!(verbs.len(), 2 | 3), Length, "the gerund of ^: has two or three verbs");
        return operands.closure(Ranks::INFINITE, move |j, x, y| {
            let (x, count, y) = gerund::arguments(j, &verbs, x, y)?;
            repeat(j, &u, &count, x, y)
        });
    }
    match n.as_integer() {
        Some(0) => return Ok(j.verb(word!("]")).into()),
        Some(1) => return Ok(u.into()),
        Some(-1) => return undoing(operands, u),
        _ => {}
    }
    if let (Some(written), Some(true)) = (u.derived_by(word!("^:")), n.as_atom().map(f64::is_nan)) {
        let (body, test) = (written.u()?, written.v()?);
        return operands.closure(Ranks::INFINITE, move |j, x, y| while_true(j, &body, &test, x, y));
    }
    ensure!(!n.is_empty(), Domain, "^: needs at least one count");
    match n.as_slice::<Array>() {
        Some([limit]) => _ = history_limit(limit)?,
        _ => _ = n.saturated_integers()?,
    }
    operands.verb(Ranks::INFINITE, Action::Power(u, n.into()))
}

/// Applies `u` as often as a noun says, or a verb on the same arguments.
pub fn apply(
    j: &mut Interpreter,
    u: &Verb,
    count: &Value,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    let count = match count {
        Value::Noun(count) => count.clone(),
        verb => j.apply(&super::expect_verb(verb.clone())?, x.clone(), y.clone())?,
    };
    repeat(j, u, &count, x, y)
}

/// `u^:_1`, which keeps the inverse once it has it, unless names could change it.
fn undoing(operands: Derivation, u: Verb) -> Result<Value> {
    let known = OnceCell::new();
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        if x.is_some() || u.has_names {
            return repeat(j, &u, &Array::atom(-1i64), x, y);
        }
        if known.get().is_none() {
            _ = known.set(inverse::of(j, &u)?);
        }
        j.monad(known.get().unwrap_or(&u), y)
    })
}

/// `u^:v^:_.`, which does not compare one result with the next.
fn while_true(
    j: &mut Interpreter,
    u: &Verb,
    test: &Verb,
    x: Option<Array>,
    mut y: Array,
) -> Result<Array> {
    while j.apply(test, x.clone(), y.clone())?.value()? {
        poll()?;
        y = j.apply(u, x.clone(), y)?;
    }
    Ok(y)
}

/// `u` or its inverse, with the left argument if there is one.
fn directed(
    j: &mut Interpreter,
    u: &Verb,
    x: &Option<Array>,
    backwards: bool,
) -> Result<(Verb, Option<Array>)> {
    if !backwards {
        return Ok((u.clone(), x.clone()));
    }
    let monad =
        x.clone().map_or_else(|| Ok(u.clone()), |x| conjoin(j, x, word!("&"), u.clone()))?;
    Ok((inverse::of(j, &monad)?, None))
}

/// One application of a verb, with the same left argument each time.
struct Step<'a> {
    verb: Repeated<'a>,
    x: &'a Option<Array>,
}

impl<'a> Step<'a> {
    fn new((verb, x): &'a (Verb, Option<Array>)) -> Self {
        Self { verb: Repeated::new(verb), x }
    }

    #[inline(always)]
    fn take(&mut self, j: &mut Interpreter, y: Array) -> Result<Array> {
        poll()?;
        self.verb.apply(j, self.x.clone(), y)
    }

    /// The next result, unless it matches this one.
    fn change(&mut self, j: &mut Interpreter, y: &Array) -> Result<Result<Array, Array>> {
        let next = self.take(j, y.clone())?;
        Ok(if has_settled(j, y, &next)? { Err(next) } else { Ok(next) })
    }

    fn times(&mut self, j: &mut Interpreter, count: u64, mut y: Array) -> Result<Array> {
        if count < FOREVER {
            return (0..count).try_fold(y, |y, _| self.take(j, y));
        }
        loop {
            match self.change(j, &y)? {
                Ok(next) => y = next,
                Err(last) => return Ok(last),
            }
        }
    }
}

/// Whether one result of an endless repetition ends it.
#[inline]
pub fn has_settled(j: &Interpreter, old: &Array, new: &Array) -> Result<bool> {
    match (old.as_atom::<i64>(), new.as_atom::<i64>()) {
        (Some(old), Some(new)) => Ok(old == new),
        _ => equality::matches(old, new, j.settings.tolerance),
    }
}

/// An infinite count, once saturated.
const FOREVER: u64 = i64::MAX as u64;

/// `x u^:counts y`
pub fn repeat(
    j: &mut Interpreter,
    u: &Verb,
    counts: &Array,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    match counts.as_integer() {
        Some(0) => return Ok(y),
        Some(1) => return j.apply(u, x, y),
        _ => {}
    }
    if let Some(boxes) = counts.as_slice::<Array>() {
        ensure!(counts.is_atom(), Domain, "a boxed count is one box, not {}", counts.description());
        return history(j, u, history_limit(&boxes[0])?, x, y);
    }
    let numbers = counts.saturated_integers()?;
    if counts.is_atom() {
        return Step::new(&directed(j, u, &x, numbers[0] < 0)?).times(
            j,
            numbers[0].unsigned_abs(),
            y,
        );
    }
    if counts.is_empty() {
        return cells::empty_result(counts.shape(), Ok(y));
    }
    let mut results = memory::filled(y.clone(), numbers.len())?;
    for backwards in [false, true] {
        let wanted = |&index: &usize| numbers[index] != 0 && (numbers[index] < 0) == backwards;
        let mut order: Vec<_> = (0..numbers.len()).filter(wanted).collect();
        order.sort_by_key(|&index| numbers[index].unsigned_abs());
        if order.is_empty() {
            continue;
        }
        let verb = directed(j, u, &x, backwards)?;
        let (mut step, mut done, mut value) = (Step::new(&verb), 0, y.clone());
        for index in order {
            let count = numbers[index].unsigned_abs();
            value = step.times(j, if count < FOREVER { count - done } else { count }, value)?;
            (results[index], done) = (value.clone(), count);
        }
    }
    assembly::assemble(counts.shape(), &results, None)
}

/// The count in `u^:(<count)`; `a:` is infinite.
fn history_limit(contents: &Array) -> Result<i64> {
    if contents.is_empty() {
        return Ok(i64::MAX);
    }
    ensure!(
        contents.is_atom(),
        Length,
        "a boxed count is one number, not {}",
        contents.description()
    );
    match contents.saturated_integers()?[0] {
        0 => fail!(Domain, "a boxed count cannot be 0"),
        limit => Ok(limit),
    }
}

/// All the results up to a count, or until they stop changing.
fn history(
    j: &mut Interpreter,
    u: &Verb,
    limit: i64,
    x: Option<Array>,
    mut y: Array,
) -> Result<Array> {
    let verb = directed(j, u, &x, limit < 0)?;
    let (mut step, limit) = (Step::new(&verb), limit.unsigned_abs());
    let expected = if limit < FOREVER { shape::checked_length(memory::length(limit))? } else { 16 };
    let mut results = Assembler::new(expected);
    results.push(y.clone())?;
    for _ in 1..limit {
        y = match limit < FOREVER {
            true => step.take(j, y)?,
            false if let Ok(next) = step.change(j, &y)? => next,
            false => break,
        };
        results.push(y.clone())?;
    }
    let count = results.count();
    results.finish(&[count], None)
}
