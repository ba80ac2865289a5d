//! Lifts the modifiers that work along the items of a cell: `/`, `\`, `\.`, `/.` and `+/ . *`.

use super::Operand::{self, Each};
use super::tree::Lifter;
use crate::array::cells::Rank;
use crate::array::{Array, Type, joined};
use crate::error::Result;
use crate::optimize::promotion;
use crate::runtime::modifiers::{inserted_op, key, rank};
use crate::runtime::{Action, Ranks, Verb};
use crate::verbs::atomic::Dyadic;
use crate::verbs::{aggregate, all_cells, join, matrix, transpose};

/// The result of inserting an atomic verb, if its type is that of each cell's own.
fn uniform(op: Dyadic, y: &Operand, result: Result<Array>) -> Option<Operand> {
    let ty = y.array().ty();
    result.ok().filter(|result| promotion::dyad_is_uniform(op, ty, ty, result.ty())).map(Each)
}

impl Lifter<'_> {
    /// `u/ y`
    pub fn insert(&mut self, u: &Verb, y: &Operand) -> Option<Operand> {
        let length = y.cell_shape().first().map_or(1, |&length| length);
        if length == 1 {
            return all_cells::head(y.array())?.ok().map(Each);
        }
        if let Some(op) = self.j.resolved(u).atomic_dyad
            && let Some(result) = aggregate::reduce(op, y.array(), 1, self.j.settings.tolerance)
        {
            return uniform(op, y, result);
        }
        if self.j.resolved(u).is(word!(",")) {
            return join::join_items(y.array(), 1)?.ok().map(Each);
        }
        let item = |index: usize| {
            all_cells::from(&Array::count(index), y.array(), false, true)?.ok().map(Each)
        };
        let last = item(length - 1).filter(|_| length <= self.count)?;
        (0..length - 1).rev().try_fold(last, |right, index| self.verb(u, Some(item(index)?), right))
    }

    /// `u/\ y` or `u/\. y`, for an atomic u.
    pub fn scan(&mut self, u: &Verb, is_prefix: bool, y: &Operand) -> Option<Operand> {
        let kernel = if is_prefix { aggregate::prefix_scan } else { aggregate::suffix_scan };
        let op = inserted_op(self.j, u).filter(|_| y.has_several_items())?;
        uniform(op, y, kernel(op, y.array(), 1, self.j.settings.tolerance)?)
    }

    /// `width u\ y`
    pub fn windows(&mut self, u: &Verb, width: &Array, y: &Operand) -> Option<Operand> {
        let (&length, item) = y.cell_shape().split_first()?;
        let width =
            usize::try_from(width.as_integer()?).ok().filter(|w| (1..=length).contains(w))?;
        let on_items = |u: &Verb| rank::with_ranks(self.j, u.clone(), Ranks::all(Rank(-1))).ok();
        if let (Action::Insert(between), 2) = (&self.j.resolved(u).action, width) {
            let (left, right) = (all_cells::curtail(y.array())?, all_cells::behead(y.array())?);
            return self.verb(&on_items(between)?, Some(Each(left.ok()?)), Each(right.ok()?));
        }
        // The kernel for windows has its own order of adding floats.
        if inserted_op(self.j, u).is_some() && y.array().ty() > Type::Integer {
            return None;
        }
        let windows = all_cells::tiles(&[1, 1], &[1, width], y.array()).ok()?;
        let shape = joined(&[self.count, length + 1 - width, width], item);
        self.verb(&on_items(u)?, None, Each(windows.reshaped(&shape).ok()?))
    }

    /// `u//. y` for an atomic u, with the cells along the last axis.
    pub fn obliques(&mut self, u: &Verb, y: &Operand) -> Option<Operand> {
        let (op, &[rows @ (2..), columns @ (2..)]) = (inserted_op(self.j, u)?, y.cell_shape())
        else {
            return None;
        };
        let cells = y.array().reshaped(&[self.count, rows * columns]).ok()?;
        let (atoms, diagonals) =
            (transpose::reverse_axes(&cells).ok()?, key::diagonals(rows, columns).ok()?);
        let tolerance = self.j.settings.tolerance;
        let totals = aggregate::keyed(op, &diagonals, rows + columns - 1, &atoms, tolerance)?;
        uniform(op, y, totals.and_then(|totals| transpose::reverse_axes(&totals)))
    }

    /// `x +/ . * y`
    pub fn product(&mut self, x: &Operand, y: &Operand) -> Option<Operand> {
        let (left, right) = ((x.array(), x.cell_shape()), (y.array(), y.cell_shape()));
        let widest = x.array().ty().max(y.array().ty()).max(Type::Integer);
        let products = matrix::small_products(self.count, left, right)?;
        products.ok().filter(|products| products.ty() == widest).map(Each)
    }
}
