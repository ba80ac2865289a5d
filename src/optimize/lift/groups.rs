//! Cells that do not all go the same way are lifted in groups.
//!
//! Where a length or a choice depends on a cell's values, lifting stops and names each cell's way.
//! The cells are sorted by that, each group starts again, and the results are put back in order.

use super::Operand::{self, Each};
use super::tree::Lifter;
use crate::array::{Array, joined};
use crate::error::Result;
use crate::number::Tolerance;
use crate::runtime::optimizer::Gatherer;
use crate::runtime::{Interpreter, Verb};
use crate::verbs::{amend, from_indices, search};

/// The results for a run of cells.
pub enum Results {
    /// An item for each cell.
    Alike(Array),
    Apart(Vec<Array>),
}

/// The places of some cells in their run, and their results.
pub type Part = (Array, Results);

impl Results {
    pub fn merged(count: usize, parts: Vec<Part>) -> Option<Self> {
        if let (_, Results::Alike(first)) = parts.first()? {
            let is_like_first = |items: &&Array| {
                items.ty() == first.ty() && items.item_shape() == first.item_shape()
            };
            let alike = |(_, results): &Part| matches!(results, Results::Alike(items) if is_like_first(&items));
            if parts.iter().all(alike) {
                let shape = joined(&[count], first.item_shape());
                let mut all = Array::fills(first.ty(), &shape).ok()?;
                for (places, results) in &parts {
                    let Results::Alike(items) = results else { return None };
                    amend::amend(items, places, &mut all).ok()?;
                }
                return Some(Results::Alike(all));
            }
        }
        let mut all = vec![Array::atom(false); count];
        for (places, results) in parts {
            for (&place, result) in places.data::<i64>().iter().zip(results.into_cells()) {
                all[place as usize] = result;
            }
        }
        Some(Results::Apart(all))
    }

    pub fn into_cells(self) -> Vec<Array> {
        match self {
            Results::Alike(items) => {
                (0..items.tally()).map(|at| items.item(at).compacted()).collect()
            }
            Results::Apart(cells) => cells,
        }
    }

    pub fn add_to(self, all: &mut dyn Gatherer) -> Result<()> {
        match self {
            Results::Alike(items) => all.several(&items),
            Results::Apart(cells) => cells.into_iter().try_for_each(|cell| all.one(cell)),
        }
    }
}

/// The places of the cells that share each of the ways.
pub fn sorted_by(ways: &Array) -> Option<Vec<Array>> {
    let groups = search::classify(ways, Tolerance::EXACT).ok()?;
    let mut places = vec![Vec::new(); groups.firsts.len()];
    groups
        .of_item
        .iter()
        .zip(0i64..)
        .for_each(|(&group, place)| places[group as usize].push(place));
    Some(places.into_iter().map(Array::list).collect())
}

impl Operand {
    /// The operand for the cells at these places.
    pub(super) fn at(&self, places: &Array) -> Option<Operand> {
        match self {
            Each(cells) => from_indices::from(places, cells).ok().map(Each),
            same => Some(same.clone()),
        }
    }
}

/// The lifting of one verb over one run.
pub struct Attempt<'a> {
    pub verb: &'a Verb,
    /// Whether the arguments are already cells of the verb's rank.
    pub on_cells: bool,
    /// Whether a verb with no kernel may be looped over the cells.
    pub may_loop: bool,
    /// How many more groups may be made.
    pub spare_groups: usize,
    /// The most atoms that any array has had for each cell.
    pub widest: usize,
}

impl Attempt<'_> {
    /// As many groups as a run of this many cells can repay.
    pub fn groups_for(count: usize) -> usize {
        24 + count / 8
    }

    pub fn lift(
        &mut self,
        j: &mut Interpreter,
        count: usize,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Results> {
        let mut lifter = Lifter::new(j, count, self.may_loop, self.spare_groups > 0);
        x.into_iter().chain([y]).for_each(|operand| lifter.note(operand));
        let lifted = match self.on_cells {
            true => lifter.action(self.verb, x.cloned(), y.clone()),
            false => lifter.verb(self.verb, x.cloned(), y.clone()),
        };
        self.widest = self.widest.max(lifter.widest.div_ceil(count));
        if let Some(result) = lifted {
            return result.spread(count).ok().map(Results::Alike);
        }
        let groups = sorted_by(&lifter.ways?)?;
        self.spare_groups = self.spare_groups.checked_sub(groups.len())?;
        let lift_group = |places: Array| {
            let x = x.map_or(Some(None), |x| x.at(&places).map(Some))?;
            let results = self.lift(j, places.len(), x.as_ref(), &y.at(&places)?)?;
            Some((places, results))
        };
        Results::merged(count, groups.into_iter().map(lift_group).collect::<Option<_>>()?)
    }
}
