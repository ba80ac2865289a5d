//! Which operation a verb is on each type.

use super::loops::{Folding, Laws, Operation, SHORT, Stepwise, fold_in_lanes};
use super::{Job, booleans, parts, reduce, scan, windows};
use crate::array::{Array, Element, Type};
use crate::error::{Error, Result};
use crate::kernel::lanes::{Lanewise, lane};
use crate::kernel::vector::vectorized;
use crate::limits::poll;
use crate::number::machine::{self, Truth};
use crate::number::{Complex, Extended, Rational, Ring, complex, no_value, product_of};
use crate::verbs::atomic::{Dyadic, exact};
use num_bigint::BigInt;
use std::sync::OnceLock;

/// How a job ended.
pub enum Outcome {
    Done(Array),
    /// A flag was raised.
    Flagged,
    /// The job needs laws that the verb lacks.
    Declined,
}

impl From<Option<Array>> for Outcome {
    fn from(result: Option<Array>) -> Self {
        result.map_or(Self::Flagged, Self::Done)
    }
}

/// Whether a function of bits is associative and commutative.
pub fn is_free(table: u8) -> bool {
    matches!(table & 15, 0b0001 | 0b0110 | 0b0111 | 0b1001)
}

/// Does a job, if the verb has an operation for this type and the laws that the job needs.
pub fn run(op: Dyadic, y: &Array, job: Job) -> Result<Option<Array>> {
    use Dyadic::*;
    let recast = |ty| run(op, &y.cast(ty)?, job);
    let outcome = match (y.ty(), op, op.truth_table()) {
        (Type::Boolean, _, Some(table)) => on_booleans(table, y, job)?,
        (Type::Boolean, Plus, _) => perform(Count, op, y, job)?,
        (Type::Boolean, Minus | Bitwise(..32), _) => return recast(Type::Integer),
        (Type::Boolean | Type::Integer, Divide, _) => return recast(Type::Float),
        (Type::Integer, ..) => on_integers(op, y, job)?,
        (Type::Float, ..) => on_floats(op, y, job)?,
        (Type::Complex, ..) => on_complex(op, y, job)?,
        (Type::Extended, ..) => on_extended(op, y, job)?,
        (Type::Rational, ..) => on_rationals(op, y, job)?,
        _ => Outcome::Declined,
    };
    match (outcome, y.ty()) {
        (Outcome::Done(result), _) => Ok(Some(result)),
        (Outcome::Flagged, Type::Float | Type::Complex) => Err(no_value()),
        (Outcome::Flagged, _) if matches!(op, Plus | Minus | Times) => recast(Type::Float),
        _ => Ok(None),
    }
}

fn perform<O: Operation>(operation: O, op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    let laws = operation.laws();
    Ok(match job {
        Job::Reduce(layout) => reduce::reduce(operation, op, y, layout)?.into(),
        Job::Prefixes(layout) if laws > Laws::None => scan::prefixes(operation, y, layout)?.into(),
        Job::Suffixes(layout) => scan::suffixes(operation, y, layout)?.into(),
        Job::Windows(width) if laws == Laws::Free => windows::windows(operation, width, y)?.into(),
        Job::Segments(bounds) => parts::segments(operation, bounds, y)?.into(),
        Job::Keyed(groups, count) => match operation.neutral() {
            Some(neutral) => parts::keyed(operation, neutral, (groups, count), y)?.into(),
            None => Outcome::Declined,
        },
        _ => Outcome::Declined,
    })
}

fn stepwise<T, F: Lanewise<T, T>>(laws: Laws, neutral: T, step: F) -> Stepwise<T, F, F> {
    Stepwise::new(laws, Some(neutral), step)
}

/// `+` on booleans.
#[derive(Clone, Copy)]
struct Count;

impl Operation for Count {
    type Atom = bool;
    type Total = i64;

    fn laws(self) -> Laws {
        Laws::Free
    }

    fn neutral(self) -> Option<i64> {
        Some(0)
    }

    #[inline(always)]
    fn step(self, left: &i64, right: &i64) -> (i64, bool) {
        (left + right, false)
    }

    #[inline(always)]
    fn fold(self, list: &[bool]) -> (i64, bool) {
        (booleans::count(list) as i64, false)
    }

    /// Counts are kept in bytes for as long as they fit.
    fn merge_items(self, atoms: &[bool], items: (usize, usize), totals: &mut [i64]) -> bool {
        const COLUMNS: usize = 1024;
        let (count, stride) = items;
        vectorized!({
            for (start, totals) in (0..).step_by(COLUMNS).zip(totals.chunks_mut(COLUMNS)) {
                for first in (0..count).step_by(u8::MAX.into()) {
                    let bytes = &mut [0u8; COLUMNS][..totals.len()];
                    for item in first..count.min(first + usize::from(u8::MAX)) {
                        let row = atoms.get(item * stride + start..).unwrap_or_default();
                        bytes.iter_mut().zip(row).for_each(|(byte, &a)| *byte += u8::from(a));
                    }
                    totals
                        .iter_mut()
                        .zip(bytes)
                        .for_each(|(total, byte)| *total += i64::from(*byte));
                }
            }
        });
        false
    }
}

fn laws_of_bits(table: u8) -> Laws {
    if is_free(table) { Laws::Free } else { Laws::None }
}

/// The bit that changes nothing as the right argument of a function of bits.
fn neutral_bit(table: u8) -> Option<bool> {
    let truth = Truth::of_booleans(table);
    [false, true].into_iter().find(|&bit| truth.apply(true, bit) && !truth.apply(false, bit))
}

fn on_booleans(table: u8, y: &Array, job: Job) -> Result<Outcome> {
    let (truth, sections) = (Truth::of_booleans(table), booleans::Sections::new(table));
    let step = lane!(|a: bool, b: bool| (truth.apply(a, b), false));
    let operation = Stepwise::new(laws_of_bits(table), neutral_bit(table), step);
    let fold = lane!(|list: &[bool]| Some(sections.fold(list)));
    perform(Folding(operation, fold), Dyadic::Boolean(table), y, job)
}

/// The sum of a list, or its alternating sum, if its atoms are so small that no order of adding them overflows.
#[inline(always)]
fn small_sum<const ALTERNATES: bool>(list: &[i64]) -> Option<i64> {
    if list.len() < SHORT {
        return None;
    }
    // With this bias, small numbers of either sign have no high bits.
    let bits = 62 - list.len().ilog2();
    let (mut sum, mut biased) = (0i64, 0i64);
    for (index, &atom) in list.iter().enumerate() {
        let sign = -i64::from(ALTERNATES & (index % 2 == 1));
        (sum, biased) = (
            sum.wrapping_add((atom ^ sign).wrapping_sub(sign)),
            biased | atom.wrapping_add(1 << (bits - 1)),
        );
    }
    (biased >> bits == 0).then_some(sum)
}

fn choosing(neutral: i64, choose: impl Fn(i64, i64) -> i64 + Copy + Sync) -> impl Operation {
    let fold = lane!(|list: &[i64]| Some(list.iter().copied().fold(neutral, choose)));
    Folding(stepwise(Laws::Free, neutral, lane!(|a, b| (choose(a, b), false))), fold)
}

fn on_integers(op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    let add = stepwise(Laws::Free, 0, machine::add_integers).linked_by(i64::overflowing_add);
    let subtract = stepwise(Laws::None, 0, machine::subtract_integers);
    let multiply = stepwise(Laws::Associative, 1, i64::overflowing_mul);
    let fitting = |f: fn(i64, i64) -> Option<i64>| {
        let step = move |a, b| f(a, b).map_or((0, true), |result| (result, false));
        Stepwise::new(Laws::Associative, None, step)
    };
    match op {
        Dyadic::Plus => perform(Folding(add, small_sum::<false>), op, y, job),
        Dyadic::Minus => perform(
            Folding(subtract.linked_by(i64::overflowing_sub), small_sum::<true>),
            op,
            y,
            job,
        ),
        Dyadic::Times => perform(multiply, op, y, job),
        Dyadic::Min => perform(choosing(i64::MAX, i64::min), op, y, job),
        Dyadic::Max => perform(choosing(i64::MIN, i64::max), op, y, job),
        Dyadic::Or => perform(fitting(machine::integer_gcd), op, y, job),
        Dyadic::And => perform(fitting(machine::integer_lcm), op, y, job),
        Dyadic::Bitwise(m @ ..32) => {
            let (truth, neutral) = (Truth::of_words(m), neutral_bit(m).map(|bit| -i64::from(bit)));
            let step = lane!(|a: i64, b: i64| (truth.apply(a, b), false));
            let fold = lane!(|list: &[i64]| {
                if is_free(m) { fold_in_lanes(list, lane!(|a, b| truth.apply(a, b))) } else { None }
            });
            perform(Folding(Stepwise::new(laws_of_bits(m), neutral, step), fold), op, y, job)
        }
        _ => Ok(Outcome::Declined),
    }
}

/// An operation on floats, whose chains look for a NaN only at the end.
fn on_float(
    (laws, neutral): (Laws, f64),
    step: impl Lanewise<f64, f64>,
    link: impl Fn(f64, f64) -> f64 + Copy + Sync,
) -> impl Operation<Atom = f64, Total = f64> {
    stepwise(laws, neutral, step).linked_by(lane!(|a, b| (link(a, b), false)))
}

/// A free operation on floats. A list whose total is NaN is folded again, to see if that is an error.
fn in_lanes(
    neutral: f64,
    step: impl Lanewise<f64, f64>,
    link: impl Fn(f64, f64) -> f64 + Copy + Sync,
) -> impl Operation {
    let fold = lane!(|list: &[f64]| {
        fold_in_lanes(list, lane!(|a, b| step(a, b).0)).filter(|total| !total.is_nan())
    });
    Folding(on_float((Laws::Free, neutral), step, link), fold)
}

/// A product, by a branch that is rarely taken in place of a choice that every step waits for.
#[inline(always)]
fn chained_product(a: f64, b: f64) -> f64 {
    #[cold]
    #[inline(never)]
    fn rare(a: f64, b: f64) -> f64 {
        machine::multiply(a, b)
    }
    if (a * b).abs() > 0.0 { a * b } else { rare(a, b) }
}

fn on_floats(op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    use machine::{add, divide, max, min, subtract};
    let multiply = lane!(|a, b| (machine::multiply(a, b), false));
    let (least, greatest) = (lane!(|a, b| (min(a, b), false)), lane!(|a, b| (max(a, b), false)));
    match op {
        Dyadic::Plus => perform(in_lanes(-0.0, add, |a, b| a + b), op, y, job),
        Dyadic::Minus => perform(on_float((Laws::None, 0.0), subtract, |a, b| a - b), op, y, job),
        Dyadic::Times => perform(in_lanes(1.0, multiply, chained_product), op, y, job),
        Dyadic::Divide => perform(stepwise(Laws::None, 1.0, divide), op, y, job),
        Dyadic::Min => perform(in_lanes(f64::INFINITY, least, min), op, y, job),
        Dyadic::Max => perform(in_lanes(f64::NEG_INFINITY, greatest, max), op, y, job),
        _ => Ok(Outcome::Declined),
    }
}

fn on_complex(op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    let add = lane!(|a: Complex, b| complex::checked(a + b, a, b));
    let subtract = lane!(|a: Complex, b| complex::checked(a - b, a, b));
    let multiply = lane!(|a, b| complex::checked(complex::multiply(a, b), a, b));
    match op {
        Dyadic::Plus => perform(stepwise(Laws::Free, Complex::ZERO, add), op, y, job),
        Dyadic::Minus => perform(stepwise(Laws::None, Complex::ZERO, subtract), op, y, job),
        Dyadic::Times => perform(stepwise(Laws::Associative, Complex::ONE, multiply), op, y, job),
        _ => Ok(Outcome::Declined),
    }
}

type ListTotal<T> = fn(&[T]) -> Result<T>;

/// An operation on exact numbers. Its first error is kept, and makes every later step do nothing.
struct Exact<'a, T> {
    laws: Laws,
    neutral: Option<T>,
    step: fn(&T, &T) -> Result<T>,
    fold: Option<ListTotal<T>>,
    error: &'a OnceLock<Error>,
}

impl<T: Element> Exact<'_, T> {
    fn attempt(&self, work: impl FnOnce() -> Result<T>) -> (T, bool) {
        if self.error.get().is_none() {
            match poll().and_then(|()| work()) {
                Ok(result) => return (result, false),
                Err(error) => _ = self.error.set(error),
            }
        }
        (T::fill(), true)
    }
}

impl<T: Element + Send + Sync> Operation for &Exact<'_, T> {
    type Atom = T;
    type Total = T;

    fn laws(self) -> Laws {
        self.laws
    }

    fn neutral(self) -> Option<T> {
        self.neutral.clone()
    }

    #[inline(never)]
    fn step(self, left: &T, right: &T) -> (T, bool) {
        self.attempt(|| (self.step)(left, right))
    }

    /// A balanced tree keeps the two numbers of each step alike in size.
    fn fold(self, list: &[T]) -> (T, bool) {
        match self.fold {
            Some(fold) => self.attempt(|| fold(list)),
            None if self.laws < Laws::Free || list.len() <= 3 => self.fold_in_order(list),
            None => {
                let (left, right) = list.split_at(list.len() / 2);
                self.step(&self.fold(left).0, &self.fold(right).0)
            }
        }
    }
}

fn perform_exactly<T: Element + Send + Sync + Ord + From<Extended>>(
    step: fn(&T, &T) -> Result<T>,
    fold: Option<ListTotal<T>>,
    (op, y, job): (Dyadic, &Array, Job),
) -> Result<Outcome> {
    let (laws, neutral) = match op {
        Dyadic::Plus => (Laws::Free, Some(Extended::ZERO)),
        Dyadic::Minus => (Laws::None, Some(Extended::ZERO)),
        Dyadic::Times => (Laws::Free, Some(Extended::ONE)),
        _ => (Laws::Free, None),
    };
    let (neutral, error) = (neutral.map(T::from), OnceLock::new());
    let outcome = perform(&Exact { laws, neutral, step, fold, error: &error }, op, y, job);
    error.into_inner().map_or(outcome, Err)
}

/// Numbers that fit a word are added in two words, and the others into one growing number.
fn extended_sum(list: &[Extended]) -> Result<Extended> {
    let (mut small, mut big) = (0i128, BigInt::ZERO);
    for atom in list {
        match atom.to_i64() {
            Some(word) => small += i128::from(word),
            None => big += &*atom.to_big(),
        }
    }
    Ok(&Extended::from_i128(small) + &big.into())
}

fn on_extended(op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    let task = (op, y, job);
    match op {
        Dyadic::Plus => perform_exactly(|a, b| Ok(a + b), Some(extended_sum), task),
        Dyadic::Minus => perform_exactly::<Extended>(|a, b| Ok(a - b), None, task),
        Dyadic::Times => perform_exactly(Extended::try_mul, Some(product_of), task),
        Dyadic::Min => {
            let least = |list: &[Extended]| Ok(list.iter().fold(&list[0], Ord::min).clone());
            perform_exactly(|a, b| Ok(a.min(b).clone()), Some(least), task)
        }
        Dyadic::Max => {
            let most = |list: &[Extended]| Ok(list.iter().fold(&list[0], Ord::max).clone());
            perform_exactly(|a, b| Ok(a.max(b).clone()), Some(most), task)
        }
        Dyadic::Or => perform_exactly::<Extended>(Extended::gcd, None, task),
        Dyadic::And => perform_exactly(exact::whole_lcm, None, task),
        _ => Ok(Outcome::Declined),
    }
}

fn on_rationals(op: Dyadic, y: &Array, job: Job) -> Result<Outcome> {
    let step: fn(&Rational, &Rational) -> Result<Rational> = match op {
        Dyadic::Plus => Rational::plus,
        Dyadic::Minus => Rational::minus,
        Dyadic::Times => Rational::times,
        Dyadic::Min => |a, b| Ok(a.min(b).clone()),
        Dyadic::Max => |a, b| Ok(a.max(b).clone()),
        Dyadic::Or => exact::gcd,
        Dyadic::And => exact::lcm,
        _ => return Ok(Outcome::Declined),
    };
    perform_exactly(step, None, (op, y, job))
}
