//! Lifts a train such as `{. , #` over the parts of a cut or a key, whatever their lengths.
//! Each tine that reduces a part to one item is found for all parts in a pass, and no part is made.

use super::Operand::{self, Each, Same};
use super::tree::Lifter;
use crate::array::cells::Rank;
use crate::array::{Array, Type};
use crate::limits::memory;
use crate::runtime::modifiers::{inserted_op, key};
use crate::runtime::optimizer::Parts;
use crate::runtime::{Action, Interpreter, Verb};
use crate::verbs::atomic::Dyadic;
use crate::verbs::{aggregate, from_indices, shape};
use std::ops::Range;

const FEWEST_PARTS: usize = 16;
/// With this many items, a few parts are worth it too.
const MANY_ITEMS: usize = 256;
/// A train deeper than this may be a name that refers to itself.
const DEEPEST: usize = 8;

impl Parts<'_> {
    fn count(self) -> usize {
        match self {
            Parts::Runs(runs) => runs.len(),
            Parts::Groups(groups) => groups.firsts.len(),
        }
    }

    fn for_each(self, numbers: impl Iterator<Item = usize>) -> Option<Array> {
        Array::collect(&[self.count()], numbers.map(|number| number as i64)).ok()
    }

    fn sizes(self) -> Option<Array> {
        match self {
            Parts::Runs(runs) => self.for_each(runs.iter().map(Range::len)),
            Parts::Groups(it) => key::sizes(&it.of_item, self.count()).ok().map(Array::list),
        }
    }

    fn firsts(self) -> Option<Array> {
        match self {
            Parts::Runs(runs) => self.for_each(runs.iter().map(|run| run.start)),
            Parts::Groups(groups) => self.for_each(groups.firsts.iter().copied()),
        }
    }

    fn lasts(self) -> Option<Array> {
        match self {
            Parts::Runs(runs) => self.for_each(runs.iter().map(|run| run.end - 1)),
            Parts::Groups(groups) => {
                let mut lasts = memory::filled(0i64, self.count()).ok()?;
                groups.of_item.iter().zip(0..).for_each(|(&it, at)| lasts[it as usize] = at);
                Some(Array::list(lasts))
            }
        }
    }
}

/// The results of a verb for all the parts of `y`, if it is made of summaries.
pub fn summaries(j: &mut Interpreter, verb: &Verb, parts: Parts, y: &Array) -> Option<Array> {
    let count = parts.count();
    let has_empty_part = || matches!(parts, Parts::Runs(runs) if runs.iter().any(Range::is_empty));
    let is_worth_it = count >= FEWEST_PARTS || count > 0 && y.tally() >= MANY_ITEMS;
    if !is_worth_it || j.optimizer.is_none() || y.is_empty() || has_empty_part() {
        return None;
    }
    Lifter::new(j, count, true, false).summary(verb, parts, y, DEEPEST)?.spread(count).ok()
}

impl Lifter<'_> {
    fn summary(&mut self, verb: &Verb, parts: Parts, y: &Array, depth: usize) -> Option<Operand> {
        let (verb, depth) = (self.j.resolved(verb).clone(), depth.checked_sub(1)?);
        if verb.cell_ranks.monad != Rank::INFINITE {
            return None;
        }
        match (&verb.action, verb.primitive()) {
            (_, Some(word!("#"))) if shape::has_plain_tally(y) => parts.sizes().map(Each),
            (_, Some(word!("{."))) => from_indices::from(&parts.firsts()?, y).ok().map(Each),
            (_, Some(word!("{:"))) => from_indices::from(&parts.lasts()?, y).ok().map(Each),
            (Action::Insert(_), _) => self.totals(inserted_op(self.j, &verb)?, parts, y).map(Each),
            (Action::Constant(_), _) => self.action(&verb, None, Same(y.clone())),
            (Action::Atop(u, v), _) => {
                let inner = self.summary(v, parts, y, depth)?;
                self.verb(u, None, inner)
            }
            (Action::Fork(f, g, h), _) => {
                let right = self.summary(h, parts, y, depth)?;
                let left = self.summary(f, parts, y, depth)?;
                self.verb(g, Some(left), right)
            }
            _ => None,
        }
    }

    /// Only where neither the order of the steps nor a part's length can change the result.
    fn totals(&self, op: Dyadic, parts: Parts, y: &Array) -> Option<Array> {
        use Dyadic::{Max, Min, Plus};
        matches!((y.ty(), op), (Type::Integer, Plus) | (Type::Integer | Type::Float, Min | Max))
            .then_some(())?;
        let tolerance = self.j.settings.tolerance;
        let totals = match parts {
            Parts::Runs(runs) => aggregate::segments(op, runs, y, tolerance),
            Parts::Groups(it) => aggregate::keyed(op, &it.of_item, parts.count(), y, tolerance),
        };
        totals?.ok().filter(|totals| totals.ty() == y.ty())
    }
}
