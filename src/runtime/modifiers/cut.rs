//! `u;.n`: one block (0), intervals between frets (1 and 2), and tiles (3).
//!
//! Each kind comes down to a list of spans along each leading axis; the pieces are all their
//! combinations.

use super::partitions::{self, Sample};
use crate::array::cells::Rank;
use crate::array::{Array, Shape, Type, joined};
use crate::error::{Result, ensure, fail};
use crate::limits::memory;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::{all_cells, copy, rotate, search};
use std::ops::Range;

pub fn cut(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let kind: i64 = operands.n()?.value()?;
    ensure!((-3..=3).contains(&kind), Domain, "a cut is one of _3 to 3, not {kind}");
    let left = Rank(if matches!(kind.abs(), 1 | 2) { 1 } else { 2 });
    partitions::derive(j, operands, Ranks { left, ..Ranks::INFINITE }, move |u| {
        Action::Cut(u, kind)
    })
}

/// The spans along one axis.
struct Axis {
    spans: Vec<Range<usize>>,
    reversed: bool,
    /// Whether the axis is in the frame of the result, rather than left whole.
    in_frame: bool,
    /// The length of this axis in the piece that is tried when there are none.
    sample: usize,
}

impl Axis {
    fn new(spans: Vec<Range<usize>>) -> Self {
        Self { spans, reversed: false, in_frame: true, sample: 0 }
    }

    fn single(span: Range<usize>, reversed: bool) -> Self {
        Self { sample: span.len(), spans: [span].into(), reversed, in_frame: false }
    }
}

/// The items that a start and a length mark, if both count forwards and the start is within `y`.
fn run_of_items(start_and_length: &[i64], y: &Array) -> Option<Range<usize>> {
    let [start, length] = [0, 1].map(|at| usize::try_from(start_and_length[at]).ok());
    let start = start.filter(|&start| start < y.tally() && !y.is_atom())?;
    Some(start..y.tally().min(start.saturating_add(length?)))
}

/// `x u;.0 y` for a list of such starts and lengths, each as a column.
pub fn runs_of_items(j: &mut Interpreter, u: &Verb, x: &Array, y: &Array) -> Option<Result<Array>> {
    let pairs =
        x.as_slice::<i64>().filter(|_| matches!(x.shape(), [(1..), 2, 1]) && !y.is_empty())?;
    let mut runs = memory::vec(x.tally()).ok()?;
    for pair in pairs.chunks_exact(2) {
        runs.push(run_of_items(pair, y)?);
    }
    Some(partitions::apply_to_runs(j, u, &runs, y))
}

pub fn apply(
    j: &mut Interpreter,
    u: &Verb,
    kind: i64,
    x: Option<&Array>,
    y: &Array,
) -> Result<Array> {
    let axes = match (kind.abs(), x) {
        (0, None) => y.shape().iter().map(|&length| Axis::single(0..length, true)).collect(),
        (0, Some(x))
            if let Some(run) =
                x.as_slice().filter(|_| x.shape() == [2, 1]).and_then(|it| run_of_items(it, y)) =>
        {
            return j.monad(u, y.items(run));
        }
        (0, Some(x)) => placements(x, y, 0)?.map(block).collect::<Result<_>>()?,
        (3, None) => {
            let side = y.shape().iter().min().map_or(0, |&side| side as i64);
            y.shape().iter().map(|&length| tiles(kind, (1, side, length))).collect::<Result<_>>()?
        }
        (3, Some(x)) => {
            placements(x, y, 1)?.map(|placement| tiles(kind, placement)).collect::<Result<_>>()?
        }
        (_, Some(x)) if x.ty() == Type::Boxed && !x.is_empty() => on_each_axis(kind, x.data(), y)?,
        // As for one axis of several, no frets at all leave the items whole.
        (_, Some(x)) if x.is_empty() && y.tally() > 0 => return j.monad(u, y.clone()),
        (_, None) if let Some(places) = frets_in_line(kind, y) => {
            return partitions::apply_to_runs(j, u, &intervals_at(kind, &places, y.len())?, y);
        }
        (_, x) => {
            let frets = x.map_or_else(|| own_frets(j, kind, y), |x| Ok(x.clone()))?;
            return partitions::apply_to_runs(j, u, &intervals(kind, &frets, y.tally())?, y);
        }
    };
    apply_to_blocks(j, u, &axes, y)
}

/// Where the first character, or the last, is in a short string.
fn frets_in_line(kind: i64, y: &Array) -> Option<smallvec::SmallVec<[i64; 16]>> {
    let text = y.as_slice::<u8>().filter(|text| y.rank() == 1 && text.len() <= 256)?;
    let fret = *if kind.abs() == 1 { text.first() } else { text.last() }?;
    Some(memchr::memchr_iter(fret, text).map(|place| place as i64).collect())
}

/// Marks the items that match the first one, or the last.
fn own_frets(j: &Interpreter, kind: i64, y: &Array) -> Result<Array> {
    let Some(last) = y.tally().checked_sub(1) else { return Ok(Array::empty_list(Type::Boolean)) };
    let fret = if kind.abs() == 1 { 0 } else { last };
    match y.rank() {
        0 | 1 => atomic::dyad(Dyadic::Equal, y.item(fret), y.clone(), j.settings.tolerance),
        _ => search::member(y, &y.items(fret..fret + 1), j.settings.tolerance),
    }
}

fn intervals(kind: i64, frets: &Array, length: usize) -> Result<Vec<Range<usize>>> {
    let frets = frets.cast(Type::Boolean)?;
    let frets = if frets.is_atom() { frets.repeated(&[length])? } else { frets };
    ensure!(frets.len() == length, Length, "there are {} frets for {length} items", frets.len());
    intervals_at(kind, &copy::indices(&frets)?.values()?, length)
}

fn intervals_at(kind: i64, places: &[i64], length: usize) -> Result<Vec<Range<usize>>> {
    let left_out = usize::from(kind < 0);
    memory::collect((0..places.len()).map(|index| {
        let place = places[index] as usize;
        match kind.abs() {
            1 => place + left_out..places.get(index + 1).map_or(length, |&next| next as usize),
            _ => {
                index.checked_sub(1).map_or(0, |before| places[before] as usize + 1)
                    ..place + 1 - left_out
            }
        }
    }))
}

fn on_each_axis(kind: i64, frets: &[Array], y: &Array) -> Result<Vec<Axis>> {
    check_axes(frets.len(), y)?;
    let axis = |(frets, &length): (&Array, &usize)| match frets.rank() {
        1 if frets.is_empty() && length > 0 => Ok(Axis::single(0..length, false)),
        0 | 1 => intervals(kind, frets, length).map(Axis::new),
        _ => fail!(Rank, "the frets of an axis are a list, not {}", frets.description()),
    };
    frets.iter().zip(y.shape()).map(axis).collect()
}

fn check_axes(count: usize, y: &Array) -> Result<()> {
    ensure!(count <= y.rank(), Length, "{count} axes cannot be cut in {}", y.description());
    Ok(())
}

/// For each axis that x mentions: its start or movement, its size, and its length in y.
fn placements(
    x: &Array,
    y: &Array,
    default: i64,
) -> Result<impl Iterator<Item = (i64, i64, usize)>> {
    ensure!(x.rank() < 2 || x.tally() == 2, Length, "x has two rows, not {}", x.tally());
    let numbers = x.saturated_integers()?;
    let (firsts, sizes) = numbers.split_at(if x.rank() == 2 { x.item_len() } else { 0 });
    check_axes(sizes.len(), y)?;
    let placement = |axis| (*firsts.get(axis).unwrap_or(&default), sizes[axis], y.shape()[axis]);
    Ok((0..sizes.len()).map(placement).collect::<smallvec::SmallVec<[_; 4]>>().into_iter())
}

fn magnitude(number: i64) -> usize {
    usize::try_from(number.unsigned_abs()).unwrap_or(usize::MAX)
}

fn block((start, size, length): (i64, i64, usize)) -> Result<Axis> {
    let skipped = magnitude(if start < 0 { start + 1 } else { start });
    ensure!(skipped <= length, Index, "a block cannot start at {start} on an axis of {length}");
    let taken = magnitude(size).min(length - skipped);
    let first = if start < 0 { length - skipped - taken } else { skipped };
    Ok(Axis::single(first..first + taken, size < 0))
}

fn tiles(kind: i64, (movement, size, length): (i64, i64, usize)) -> Result<Axis> {
    ensure!(movement >= 0, Domain, "tiles cannot move by {movement}");
    let (step, is_infinite) = (magnitude(movement), size.unsigned_abs() >= i64::MAX.unsigned_abs());
    let width = if is_infinite { length } else { magnitude(size) };
    let starts = if kind > 0 { length } else { (length + 1).saturating_sub(width.max(1)) };
    let count = if step == 0 { starts.min(1) } else { starts.div_ceil(step) };
    let spans = (0..count).map(|tile| tile * step..length.min((tile * step).saturating_add(width)));
    Ok(Axis { reversed: size < 0, sample: width.min(length), ..Axis::new(memory::collect(spans)?) })
}

fn apply_to_blocks(j: &mut Interpreter, u: &Verb, axes: &[Axis], y: &Array) -> Result<Array> {
    let frame: Shape =
        axes.iter().filter(|axis| axis.in_frame).map(|axis| axis.spans.len()).collect();
    let sample = || {
        let lengths: Shape = axes.iter().map(|axis| axis.sample).collect();
        Array::fills(y.ty(), &joined(&lengths, &y.shape()[axes.len()..]))
    };
    let piece = |mut index: usize| {
        let mut starts = Shape::from_elem(0, axes.len());
        let mut lengths = starts.clone();
        for (number, axis) in axes.iter().enumerate().rev() {
            let span = &axis.spans[index % axis.spans.len()];
            (starts[number], lengths[number]) = (span.start, span.len());
            index /= axis.spans.len();
        }
        let mut reversed = (0..axes.len()).filter(|&number| axes[number].reversed);
        let block = all_cells::subarray(y, &starts, &lengths)?;
        reversed.try_fold(block, |block, number| rotate::reverse_within(number, &block))
    };
    let sample = Sample { piece: &sample, on_failure: &[] };
    if frame.is_empty() {
        j.monad(u, piece(0)?)
    } else {
        partitions::apply(j, u, &frame, sample, &piece)
    }
}
