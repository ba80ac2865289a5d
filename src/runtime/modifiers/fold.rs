//! The six folds, and `Z:`, which steers them.

use super::insert;
use crate::array::Array;
use crate::array::assembly::Assembler;
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::limits::poll;
use crate::runtime::{Derivation, Interpreter, Ranks, Value, Verb};

/// What `Z:` has asked of a running fold.
#[derive(Clone, Copy, Default)]
pub struct FoldControl {
    started: i64,
    /// This turn was cut short, and gives nothing.
    abandoned: bool,
    /// This turn's result is left out.
    omitted: bool,
    /// There is no further turn.
    last: bool,
}

struct Fold {
    u: Verb,
    v: Verb,
    keeps_all: bool,
    /// Whether it goes through the items backwards; none if it does not go through items.
    backwards: Option<bool>,
}

/// The first inflection says which results are kept, and the second how the items are taken.
pub fn fold(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let spelling = operands.modifier.primitive().unwrap_or(word!("F.")).spelling().as_bytes();
    let (keeps_all, backwards) = (spelling[1] == b':', spelling.get(2).map(|&mark| mark == b':'));
    let fold = Fold { u: operands.u()?, v: operands.v()?, keeps_all, backwards };
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        j.folds.push(FoldControl::default());
        let result = fold.run(j, x, y);
        j.folds.pop();
        result
    })
}

impl Fold {
    fn run(&self, j: &mut Interpreter, x: Option<Array>, y: Array) -> Result<Array> {
        let Some(backwards) = self.backwards else {
            return self.turns(j, y, &mut std::iter::repeat(x));
        };
        let count = y.tally();
        let mut items =
            (0..count).map(|index| Some(y.item(if backwards { count - 1 - index } else { index })));
        let Some(start) = x.or_else(|| items.next().flatten()) else {
            ensure!(
                !self.keeps_all,
                Domain,
                "there is nothing to fold, and no value to start from"
            );
            let identity = insert::between_items(j, &self.v, &y)?;
            return j.monad(&self.u, identity);
        };
        if items.len() > 0 {
            return self.turns(j, start, &mut items);
        }
        let only = j.monad(&self.u, start)?;
        if self.keeps_all { crate::array::cells::empty_result(&[0], Ok(only)) } else { Ok(only) }
    }

    fn turns(
        &self,
        j: &mut Interpreter,
        mut state: Array,
        lefts: &mut dyn Iterator<Item = Option<Array>>,
    ) -> Result<Array> {
        let (mut all, mut latest, depth) = (Assembler::new(16), None, j.folds.len() - 1);
        for x in lefts {
            poll()?;
            let result = j.apply(&self.v, x, state.clone()).and_then(|next| {
                state = next;
                j.monad(&self.u, state.clone())
            });
            let next =
                FoldControl { started: j.folds[depth].started + 1, ..FoldControl::default() };
            let control = std::mem::replace(&mut j.folds[depth], next);
            match result {
                Err(_) if control.abandoned => {}
                Err(error) => return Err(error),
                Ok(_) if control.omitted => {}
                Ok(result) if self.keeps_all => all.push(result)?,
                Ok(result) => latest = Some(result),
            }
            if control.last {
                break;
            }
        }
        match (latest, all.count()) {
            (Some(result), _) => Ok(result),
            (None, 0) => fail!(NoResult, "every turn of the fold was left out"),
            (None, count) => all.finish(&[count], None),
        }
    }
}

/// `x Z: y`
pub fn terminate(j: &mut Interpreter, x: Array, y: Array) -> Result<Array> {
    let Some(control) = j.folds.last_mut() else { fail!(Syntax, "Z: works only within a fold") };
    match (x.value::<i64>()?, y.value::<i64>()?) {
        (-3, limit) => {
            ensure!(control.started < limit, FoldLimit, "the fold reached {limit} turns")
        }
        (-2..=1, 0) => {}
        (request @ (-2 | -1), _) => {
            (control.abandoned, control.last) = (true, control.last || request == -2);
            return Err(ErrorKind::Throw.into());
        }
        (0, _) => control.omitted = true,
        (1, _) => control.last = true,
        (other, _) => fail!(Domain, "Z: takes _3 to 1 on its left, not {other}"),
    }
    Ok(Array::nothing())
}
