//! Turns a function of one or two values into a vector loop.
//!
//! Such a function has no branches. It gives its result with a flag, which is raised when the
//! result is not to be trusted, as after an overflow; the loop tells whether any flag was raised.

use super::sink::Sink;
use super::vector::vectorized;

/// A closure that is always inlined, as the body of a vector loop must be.
macro_rules! lane {
    ($($closure:tt)+) => {
        std::convert::identity(
            #[inline(always)]
            move $($closure)+,
        )
    };
}

pub(crate) use lane;

/// One argument of a loop. At least one of the two is a list, and two lists are equally long.
#[derive(Clone, Copy)]
pub enum Operand<'a, T> {
    Atom(T),
    List(&'a [T]),
}

use Operand::{Atom, List};

/// A loop from atoms of one type to atoms of another.
pub trait Loop<A, R>: Fn(Operand<A>, Operand<A>, &mut Sink<R>) -> bool + Sync {}

impl<A, R, F: Fn(Operand<A>, Operand<A>, &mut Sink<R>) -> bool + Sync> Loop<A, R> for F {}

/// A function of two values, with its flag.
pub trait Lanewise<A, R>: Fn(A, A) -> (R, bool) + Copy + Sync {}

impl<A, R, F: Fn(A, A) -> (R, bool) + Copy + Sync> Lanewise<A, R> for F {}

#[inline(always)]
fn over_one<A: Copy, R>(y: &[A], sink: &mut Sink<R>, f: impl Fn(A) -> (R, bool) + Copy) -> bool {
    vectorized!({
        let (f, y) = (f, y);
        sink.write_flagged(y.len(), lane!(|index| f(y[index])))
    })
}

#[inline(always)]
fn over_two<A: Copy, R>(x: &[A], y: &[A], sink: &mut Sink<R>, f: impl Lanewise<A, R>) -> bool {
    vectorized!({
        let (f, x, y) = (f, &x[..y.len()], y);
        sink.write_flagged(y.len(), lane!(|index| f(x[index], y[index])))
    })
}

/// The loop for a function of the right operand alone.
pub fn unary<A: Copy, R>(f: impl Fn(A) -> (R, bool) + Copy + Sync) -> impl Loop<A, R> {
    move |_: Operand<A>, y: Operand<A>, sink: &mut Sink<R>| match y {
        List(y) => over_one(y, sink, f),
        Atom(_) => unreachable!("the only operand is a list"),
    }
}

/// The loop for a function of two values.
pub fn binary<A: Copy, R>(f: impl Lanewise<A, R>) -> impl Loop<A, R> {
    move |x: Operand<A>, y: Operand<A>, sink: &mut Sink<R>| match (x, y) {
        (List(x), List(y)) => over_two(x, y, sink, f),
        (Atom(a), List(y)) => over_one(y, sink, lane!(|b| f(a, b))),
        (List(x), Atom(b)) => over_one(x, sink, lane!(|a| f(a, b))),
        (Atom(_), Atom(_)) => unreachable!("one operand is a list"),
    }
}

/// As [`binary`], in less code, for a function whose arguments may be exchanged.
pub fn commutative<A: Copy, R>(f: impl Lanewise<A, R>) -> impl Loop<A, R> {
    move |x: Operand<A>, y: Operand<A>, sink: &mut Sink<R>| match (x, y) {
        (List(x), List(y)) => over_two(x, y, sink, f),
        (Atom(a), List(list)) | (List(list), Atom(a)) => over_one(list, sink, lane!(|b| f(a, b))),
        (Atom(_), Atom(_)) => unreachable!("one operand is a list"),
    }
}

impl<T: Copy> Operand<'_, T> {
    fn part(self, range: std::ops::Range<usize>) -> Self {
        if let List(list) = self { List(&list[range]) } else { self }
    }
}

/// A loop that is quick on small numbers, until it raises its flag; from there on, the general one.
pub fn tiered<A: Copy, R: Copy>(
    small: impl Loop<A, R>,
    general: impl Loop<A, R>,
) -> impl Loop<A, R> {
    const FIRST_BLOCK: usize = 64;
    move |x: Operand<A>, y: Operand<A>, sink: &mut Sink<R>| {
        let ((List(list), _) | (_, List(list))) = (x, y) else {
            unreachable!("one operand is a list")
        };
        let (len, mut start) = (list.len(), 0);
        while start < len {
            let (end, written) = (len.min(FIRST_BLOCK + 32 * start), sink.values().len());
            if small(x.part(start..end), y.part(start..end), sink) {
                sink.truncate(written);
                return general(x.part(start..len), y.part(start..len), sink);
            }
            start = end;
        }
        false
    }
}

/// The loop for a function that has no vector instructions, and so is compiled only once.
pub fn one_by_one<A: Copy, R>(f: impl Lanewise<A, R>) -> impl Loop<A, R> {
    move |x: Operand<A>, y: Operand<A>, sink: &mut Sink<R>| match (x, y) {
        (List(x), List(y)) => sink.write_flagged(y.len(), |index| f(x[index], y[index])),
        (Atom(a), List(y)) => sink.write_flagged(y.len(), |index| f(a, y[index])),
        (List(x), Atom(b)) => sink.write_flagged(x.len(), |index| f(x[index], b)),
        (Atom(_), Atom(_)) => unreachable!("one operand is a list"),
    }
}
