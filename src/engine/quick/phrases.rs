//! The commonest derived verbs that come to one kernel. On small arrays, finding that kernel by way
//! of the runtime costs more than running it.

use crate::array::Array;
use crate::array::cells::Rank;
use crate::number::Tolerance;
use crate::runtime::{Action, Verb};
use crate::verbs::atomic::{self, Dyadic, is_small};
use crate::verbs::{aggregate, all_cells, sort};

#[derive(Clone, Copy)]
pub enum Phrase {
    /// `x op"(left,right) y` and `x op/ y`
    Pairs(Dyadic, Rank, Rank),
    /// `op/"rank y`
    Totals(Dyadic, Rank),
    /// `op/\ y`
    Prefixes(Dyadic),
    /// `2 op/\ y`
    Neighbours(Dyadic),
    /// `x {"1 y`, or with an index of its own `{."1 y` and `{:"1 y`
    Column(Option<i8>),
    /// `/:~ y`, or if descending `\:~ y`
    Sorted(bool),
}

fn inserted(verb: &Verb) -> Option<Dyadic> {
    if let Action::Insert(u) = &verb.action { u.atomic_dyad } else { None }
}

impl Phrase {
    pub fn of(verb: &Verb, is_dyad: bool) -> Option<Self> {
        let ranks = verb.cell_ranks;
        Some(match (&verb.action, is_dyad) {
            (Action::Rank(u), true) if u.is(word!("{")) && ranks.right == Rank(1) => {
                Self::Column(None)
            }
            (Action::Rank(u), true) => Self::Pairs(u.atomic_dyad?, ranks.left, ranks.right),
            (Action::Insert(u), true) if u.ranks.left == Rank::ATOM => {
                Self::Pairs(u.atomic_dyad?, Rank::ATOM, Rank::INFINITE)
            }
            (Action::Rank(u), false) => match (u.primitive(), ranks.monad) {
                (Some(word!("{.")), Rank(1)) => Self::Column(Some(0)),
                (Some(word!("{:")), Rank(1)) => Self::Column(Some(-1)),
                _ => Self::Totals(inserted(u)?, ranks.monad),
            },
            (Action::Prefix(u), false) => Self::Prefixes(inserted(u)?),
            (Action::Prefix(u), true) => Self::Neighbours(inserted(u)?),
            (Action::Reflex(u), false) if u.is(word!("/:")) => Self::Sorted(false),
            (Action::Reflex(u), false) if u.is(word!("\\:")) => Self::Sorted(true),
            _ => return None,
        })
    }

    /// None leaves it to the runtime: an error, or arguments that are large, empty or unusual.
    #[inline(never)]
    pub fn apply(self, x: Option<&Array>, y: &Array, tolerance: Tolerance) -> Option<Array> {
        let is_ordinary = |noun: &Array| is_small(noun) && !noun.is_empty();
        (is_ordinary(y) && x.is_none_or(is_ordinary)).then_some(())?;
        match self {
            Self::Pairs(op, left, right) => {
                let (x_frame, y_frame) = (left.frame_rank(x?.rank()), right.frame_rank(y.rank()));
                atomic::dyad_framed(op, x?.clone(), x_frame, y.clone(), y_frame, tolerance)
            }
            Self::Totals(op, rank) => {
                let frame = rank.frame_rank(y.rank());
                (*y.shape().get(frame)? > 1)
                    .then(|| aggregate::reduce(op, y, frame, tolerance))??
            }
            Self::Column(own) if y.rank() == 2 => {
                all_cells::column_at(own.map(i64::from).or_else(|| x?.as_integer())?, y)
            }
            _ if y.tally() < 2 => return None,
            Self::Prefixes(op) => aggregate::prefix_scan(op, y, 0, tolerance)?,
            Self::Neighbours(op) if x?.as_integer() == Some(2) => {
                aggregate::windows(op, 2, y, tolerance)?
            }
            Self::Sorted(is_descending) => sort::sorted(y, is_descending),
            Self::Column(_) | Self::Neighbours(_) => return None,
        }
        .ok()
    }
}
