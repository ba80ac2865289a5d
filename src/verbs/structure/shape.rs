//! Verbs that read a shape, give one, or count through one: `$`, `#`, `,`, `i.` and `i:`.

pub use crate::array::checked_length;

use super::moving_atoms::{Movement, in_parts, write_slice};
use super::rectangle::{Rectangle, stride};
use crate::array::assembly::Fill;
use crate::array::{Array, Shape, Type, joined, product};
use crate::error::{Result, ensure, fail};
use crate::kernel::parallel::Sink;
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use crate::number::{Complex, Extended, Rational, Tolerance};
use std::ops::Range;

/// Counts that come from an exact argument are extended.
#[inline]
fn as_exact_as(y: &Array, counts: Array) -> Result<Array> {
    if y.ty().is_exact() { counts.cast(Type::Extended) } else { Ok(counts) }
}

/// `$ y`
pub fn shape_of(y: &Array) -> Result<Array> {
    as_exact_as(y, Array::counts(y.shape())?)
}

/// Whether `# y` is the integer that [`Array::tally`] gives. That of exact numbers is extended.
#[inline]
pub fn has_plain_tally(y: &Array) -> bool {
    !y.ty().is_exact() && y.as_sparse().is_none()
}

/// `# y`
#[inline]
pub fn tally(y: &Array) -> Result<Array> {
    as_exact_as(y, Array::count(y.tally()))
}

/// `, y`
pub fn ravel(y: &Array) -> Result<Array> {
    Ok(if y.rank() == 1 { y.clone() } else { y.view(0, &[y.len()]) })
}

/// `,. y`
pub fn ravel_items(y: &Array) -> Result<Array> {
    y.reshaped(&[y.tally(), checked_length(y.item_len())?])
}

/// `,: y`
pub fn itemize(y: &Array) -> Result<Array> {
    y.reshaped(&joined(&[1], y.shape()))
}

/// Whole numbers, where an infinity is the largest integer of its sign.
pub fn integers_or_infinities(x: &Array) -> Result<std::borrow::Cow<'_, [i64]>> {
    x.values().or_else(|error| {
        let too_large = |a: &f64| a.is_finite() && a.abs() >= i64::MAX as f64;
        if x.values()?.iter().any(too_large) { Err(error) } else { x.saturated_integers() }
    })
}

/// The frame that `x` asks for. One infinity in it stands for what uses each of `items` once.
pub fn requested_frame(x: &Array, items: usize) -> Result<Shape> {
    let (mut frame, mut open) = (Shape::new(), None);
    let infinities = !matches!(x.ty(), Type::Integer | Type::Extended);
    for &length in &*integers_or_infinities(x)? {
        if length == i64::MAX && infinities {
            ensure!(open.replace(frame.len()).is_none(), Domain, "only one length may be _");
            frame.push(1);
        } else {
            ensure!(length >= 0, Domain, "a length cannot be negative");
            frame.push(checked_length(memory::length(length))?);
        }
    }
    if let Some(axis) = open {
        let others = product(&frame);
        let divides = others > 0 && items.is_multiple_of(others);
        ensure!(divides, Domain, "{items} items do not divide into groups of {others}");
        frame[axis] = items / others;
    }
    Ok(frame)
}

/// `x $ y`. With a fill, the items of `y` are used once and then padded.
pub fn reshape(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let shape = joined(&requested_frame(x, y.tally())?, y.item_shape());
    let len = memory::atom_count(&shape)?;
    if len <= y.len() {
        return Ok(y.view(0, &shape));
    }
    if fill.is_some() {
        let padded = super::take::take(&Array::count(len), &ravel(y)?, fill)?;
        return padded.reshaped(&shape);
    }
    ensure!(!y.is_empty(), Length, "there are no items to repeat");
    cycled(y, &shape)
}

/// The atoms of `y`, of which there are some, over and over.
fn cycled(y: &Array, shape: &[usize]) -> Result<Array> {
    /// A short list is first repeated to about this length, so that each copy is a long one.
    const PERIOD: usize = 512;
    let len = product(shape);
    if (2..PERIOD / 2).contains(&y.len()) && len > 4 * PERIOD {
        return cycled(&cycled(y, &[PERIOD.next_multiple_of(y.len())])?, shape);
    }
    Cycle { len }.perform(shape, [y, y])
}

struct Cycle {
    len: usize,
}

impl Movement for Cycle {
    fn parts(&self) -> usize {
        self.len
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        positions: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        if let [atom] = atoms {
            out.repeat(atom, positions.len());
            return Ok(());
        }
        let (mut start, mut wanted) = (positions.start % atoms.len(), positions.len());
        while wanted > 0 {
            let len = wanted.min(atoms.len() - start);
            write_slice(&atoms[start..][..len], out);
            (start, wanted) = (0, wanted - len);
        }
        Ok(())
    }
}

/// `i. y` for a shape with no reversed axis.
pub fn counting(shape: &[usize]) -> Result<Array> {
    progression(shape, 0, 1)
}

fn progression(shape: &[usize], first: i64, step: i64) -> Result<Array> {
    let len = memory::atom_count(shape)?;
    let term = move |position: usize| first.wrapping_add((position as i64).wrapping_mul(step));
    if len <= 16 {
        return Array::collect(shape, (0..len).map(term));
    }
    in_parts(shape, len, &|positions, out| {
        vectorized!(out.extend(positions.map(term)));
        Ok(())
    })
}

/// `i. y`
pub fn integers(y: &Array) -> Result<Array> {
    if let Some(length @ 0..=16) = y.as_integer() {
        return Ok(Array::tabulated(&[length as usize], length as usize, |index| index as i64));
    }
    let lengths = y.values::<i64>()?;
    let magnitudes =
        lengths.iter().map(|length| checked_length(memory::length(length.unsigned_abs())));
    let shape = magnitudes.collect::<Result<Shape>>()?;
    if lengths.iter().all(|&length| length >= 0) {
        return as_exact_as(y, counting(&shape)?);
    }
    if lengths.iter().all(|&length| length < 0) {
        return as_exact_as(y, progression(&shape, memory::atom_count(&shape)? as i64 - 1, -1)?);
    }
    let mut selection = Rectangle::default();
    for (axis, &length) in lengths.iter().enumerate() {
        match length < 0 {
            true => selection.push_reversed(shape[axis], stride(&shape, axis)),
            false => selection.push_regular(shape[axis], stride(&shape, axis)),
        }
    }
    as_exact_as(y, selection.read(&counting(&shape)?)?)
}

/// `i: y`: from `-y` to `y` by ones, or in as many steps as the imaginary part says.
pub fn steps(y: &Array) -> Result<Array> {
    let Complex { re: end, im: count } = y.value()?;
    let count = if count == 0.0 { 2.0 * end.abs() } else { count };
    ensure!(count < memory::MAX_ATOMS as f64, Limit, "{count} steps are too many");
    let whole = |value| Tolerance::DEFAULT.integer(value);
    let Some(count) = whole(count).filter(|&count| count >= 0) else {
        fail!(Domain, "the number of steps must be whole and not negative, and is {count}");
    };
    let (shape, step) = ([count as usize + 1], 2.0 * end / count.max(1) as f64);
    if let (Some(end), Some(step)) = (whole(end), whole(step)) {
        return as_exact_as(y, progression(&shape, end.wrapping_neg(), step)?);
    }
    if y.ty().is_exact() {
        let direction = end.signum() as i64;
        let halves = progression(&shape, -count * direction, 2 * direction)?;
        return halves.map(|&halves: &i64| Rational::new(halves.into(), Extended::from(2)));
    }
    ensure!(end.is_finite(), Domain, "the steps must end at a finite number");
    let position = |at: i64| if end < 0.0 { count - at } else { at };
    Array::collect(&shape, (0..=count).map(|at| position(at) as f64 * step.abs() - end.abs()))
}
