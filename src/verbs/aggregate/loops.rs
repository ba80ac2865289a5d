//! A verb on one type of atom, and the loops that every algorithm here is built from.
//!
//! As in `kernel/lanes.rs`, each result comes with a flag, raised if it is not to be trusted.

use crate::array::Element;
use crate::kernel::lanes::Lanewise;
use crate::kernel::vector::vectorized;
use std::any::Any;

/// What may be done to the order in which a verb is applied.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Laws {
    /// It goes from right to left.
    None,
    /// A prefix's total may be extended to the right.
    Associative,
    /// Items may be grouped and ordered in any way.
    Free,
}

pub trait Operation: Copy + Sync {
    type Atom: Element + Sync;
    type Total: Element + Send + Sync + From<Self::Atom>;

    fn laws(self) -> Laws;

    /// A right argument that changes nothing.
    fn neutral(self) -> Option<Self::Total>;

    fn step(self, left: &Self::Total, right: &Self::Total) -> (Self::Total, bool);

    /// As `step`, where each result is the next argument, so that latency counts. It may keep
    /// quiet about a NaN, which the end of the chain still shows: see `has_lost_flag`.
    #[inline(always)]
    fn link(self, left: &Self::Total, right: &Self::Total) -> (Self::Total, bool) {
        self.step(left, right)
    }

    /// Whether `step` would have raised a flag in a chain over these atoms with this total.
    #[inline(always)]
    fn has_lost_flag<'a>(
        self,
        total: &Self::Total,
        atoms: impl Iterator<Item = &'a Self::Atom>,
    ) -> bool {
        let is_nan = (total as &dyn Any).downcast_ref::<f64>().is_some_and(|total| total.is_nan());
        let step = |total: Self::Total, atom: Self::Total| match self.step(&atom, &total) {
            (next, false) => Some(next),
            _ => None,
        };
        let mut atoms = atoms.map(Self::lift);
        is_nan && atoms.next().is_some_and(|first| atoms.try_fold(first, step).is_none())
    }

    /// The total of a list that is not empty.
    #[inline(always)]
    fn fold(self, list: &[Self::Atom]) -> (Self::Total, bool) {
        self.fold_in_order(list)
    }

    #[inline(always)]
    fn lift(atom: &Self::Atom) -> Self::Total {
        atom.clone().into()
    }

    #[inline(always)]
    fn fold_in_order(self, list: &[Self::Atom]) -> (Self::Total, bool) {
        let (mut total, mut is_flagged) = (Self::lift(&list[list.len() - 1]), false);
        for atom in list[..list.len() - 1].iter().rev() {
            let (next, flag) = self.link(&Self::lift(atom), &total);
            (total, is_flagged) = (next, is_flagged | flag);
        }
        is_flagged |= self.has_lost_flag(&total, list.iter().rev());
        (total, is_flagged)
    }

    /// Applies the verb between `count` items and some totals, the last item first. The items
    /// start `stride` atoms apart.
    #[inline(never)]
    fn merge_items(
        self,
        atoms: &[Self::Atom],
        (count, stride): (usize, usize),
        totals: &mut [Self::Total],
    ) -> bool {
        vectorized!({
            let (operation, mut is_flagged) = (self, false);
            for item in (0..count).rev() {
                for (total, atom) in totals.iter_mut().zip(&atoms[item * stride..]) {
                    let (next, flag) = operation.step(&Self::lift(atom), total);
                    (*total, is_flagged) = (next, is_flagged | flag);
                }
            }
            is_flagged
        })
    }

    /// Applies the verb between other totals and these.
    #[inline(never)]
    fn merge(self, others: &[Self::Total], totals: &mut [Self::Total]) -> bool {
        vectorized!({
            let (operation, mut is_flagged) = (self, false);
            for (total, other) in totals.iter_mut().zip(others) {
                let (next, flag) = operation.step(other, total);
                (*total, is_flagged) = (next, is_flagged | flag);
            }
            is_flagged
        })
    }
}

/// The operation that a function of two machine numbers makes.
#[derive(Clone, Copy)]
pub struct Stepwise<T, F, G> {
    pub laws: Laws,
    pub neutral: Option<T>,
    pub step: F,
    pub link: G,
}

impl<T, F, G> Operation for Stepwise<T, F, G>
where
    T: Element + Copy + Send + Sync,
    F: Lanewise<T, T>,
    G: Lanewise<T, T>,
{
    type Atom = T;
    type Total = T;

    fn laws(self) -> Laws {
        self.laws
    }

    fn neutral(self) -> Option<T> {
        self.neutral
    }

    #[inline(always)]
    fn step(self, left: &T, right: &T) -> (T, bool) {
        (self.step)(*left, *right)
    }

    #[inline(always)]
    fn link(self, left: &T, right: &T) -> (T, bool) {
        (self.link)(*left, *right)
    }
}

impl<T, F: Copy> Stepwise<T, F, F> {
    pub fn new(laws: Laws, neutral: Option<T>, step: F) -> Self {
        Self { laws, neutral, step, link: step }
    }

    pub fn linked_by<G: Lanewise<T, T>>(self, link: G) -> Stepwise<T, F, G> {
        Stepwise { laws: self.laws, neutral: self.neutral, step: self.step, link }
    }
}

/// An operation with a quicker way to the total of a list, which may decline.
#[derive(Clone, Copy)]
pub struct Folding<O, L>(pub O, pub L);

impl<O, L> Operation for Folding<O, L>
where
    O: Operation,
    L: Fn(&[O::Atom]) -> Option<O::Total> + Copy + Sync,
{
    type Atom = O::Atom;
    type Total = O::Total;

    fn laws(self) -> Laws {
        self.0.laws()
    }

    fn neutral(self) -> Option<O::Total> {
        self.0.neutral()
    }

    #[inline(always)]
    fn step(self, left: &O::Total, right: &O::Total) -> (O::Total, bool) {
        self.0.step(left, right)
    }

    #[inline(always)]
    fn link(self, left: &O::Total, right: &O::Total) -> (O::Total, bool) {
        self.0.link(left, right)
    }

    #[inline(always)]
    fn fold(self, list: &[O::Atom]) -> (O::Total, bool) {
        match (self.1)(list) {
            Some(total) => (total, false),
            None => self.0.fold(list),
        }
    }
}

/// Lists shorter than this are folded in order.
pub const SHORT: usize = 16;

/// The total of a list that is not short, from several running totals that fill a vector.
#[inline(always)]
pub fn fold_in_lanes<T: Copy>(list: &[T], f: impl Fn(T, T) -> T + Copy) -> Option<T> {
    match list.len() {
        ..SHORT => None,
        SHORT..128 => Some(fold_in::<8, T>(list, f)),
        _ => Some(fold_in::<32, T>(list, f)),
    }
}

#[inline(always)]
fn fold_in<const LANES: usize, T: Copy>(list: &[T], f: impl Fn(T, T) -> T + Copy) -> T {
    let (chunks, rest) = list.as_chunks::<LANES>();
    let (mut totals, mut live) = (chunks[0], LANES);
    for chunk in &chunks[1..] {
        for lane in 0..LANES {
            totals[lane] = f(chunk[lane], totals[lane]);
        }
    }
    // Hidden from the compiler, which would otherwise narrow the loop above to suit the one below.
    totals = std::hint::black_box(totals);
    while live > 1 {
        live /= 2;
        for lane in 0..live {
            totals[lane] = f(totals[lane], totals[lane + live]);
        }
    }
    rest.iter().fold(totals[0], |total, &atom| f(atom, total))
}
