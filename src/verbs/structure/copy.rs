//! Copy (`#`), its inverse, and indices (`I.`).
//!
//! Booleans compress, a word of the mask at a time. Other counts repeat each item in turn.

use super::moving_atoms::{FEW_ATOMS, Movement, in_parts, with_fill, write_slice};
use super::rectangle::Rectangle;
use super::shape::{checked_length, counting};
use crate::array::assembly::Fill;
use crate::array::{Array, Type, joined, product, with_type};
use crate::error::{Result, ensure};
use crate::kernel::compress::{self, Marks};
use crate::kernel::parallel::Sink;
use crate::limits::memory;
use crate::number::Complex;
use std::borrow::Cow;
use std::ops::Range;

/// `x # y`. The imaginary part of a count is a number of fills.
pub fn copy(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let (counts, items) = (x.tally(), y.tally());
    let agree = x.is_atom() || y.is_atom() || counts == items;
    ensure!(agree, Length, "there are {counts} counts for {items} items");
    if x.ty() == Type::Complex {
        return copy_with_fills(x, y, fill);
    }
    if x.is_atom() {
        return match x.as_integer() {
            Some(count @ (0 | 1)) => Ok(y.items(0..count as usize * items)),
            Some(count @ 2..) if y.is_atom() => y.repeated(&[memory::length(count)]),
            _ => repeat_within(0, total(&x.values()?)?, y),
        };
    }
    match x.as_slice::<bool>() {
        Some(mask) if y.is_atom() => y.repeated(&[compress::count(mask)]),
        Some(mask) if y.rank() == 1 && items <= compress::WORD => {
            with_type!(y.ty(), T => {
                let kept = compress::marks_in_word(mask).map(|at| &y.data::<T>()[at]);
                Array::collect(&[compress::count(mask)], kept.cloned())
            })
        }
        Some(mask) if y.len() <= FEW_ATOMS && !y.is_empty() => {
            let (shape, item_len) =
                (joined(&[compress::count(mask)], y.item_shape()), y.item_len());
            with_type!(y.ty(), T => Array::written::<T>(&shape, &mut |out| {
                let atoms = y.data();
                compress::for_each_mark(mask, |at| out.extend_from_start(&atoms[at * item_len..], item_len));
                Ok(())
            }))
        }
        Some(mask) => {
            let marks = Marks::new(mask);
            if marks.count == items {
                return Ok(y.clone());
            }
            let shape = joined(&[marks.count], y.item_shape());
            Compress { mask, marks, item_len: y.item_len() }.perform(&shape, [y, y])
        }
        None if !y.is_atom() && x.len() > 1 && x.has_only_bits() => {
            copy(&x.cast(Type::Boolean)?, y, None)
        }
        None => {
            let counts = x.values::<i64>()?;
            let shape = joined(&[total(&counts)?], y.item_shape());
            if y.is_atom() {
                return y.repeated(&shape);
            }
            Replicate { counts: &counts, item_len: y.item_len() }.perform(&shape, [y, y])
        }
    }
}

/// The sum of some counts.
fn total(counts: &[i64]) -> Result<usize> {
    let (mut sum, mut bits) = (0u64, 0);
    for &count in counts {
        (sum, bits) = (sum.saturating_add(count as u64), bits | count);
    }
    ensure!(bits >= 0, Domain, "a count cannot be negative");
    checked_length(memory::length(sum))
}

/// Repeats each position of the axis of `y` that follows the first `frame`.
pub fn repeat_within(frame: usize, count: usize, y: &Array) -> Result<Array> {
    let (outer, cell) = y.shape().split_at(frame);
    let (&length, item) = cell.split_first().unwrap_or((&1, &[]));
    let mut shape = joined(outer, &[checked_length(length.saturating_mul(count))?]);
    shape.extend_from_slice(item);
    let (item_len, mut selection) = (product(item), Rectangle::default());
    if item_len == 1 && count <= 8 {
        return RepeatAtoms { count, len: y.len() }.perform(&shape, [y, y]);
    }
    selection.push_regular(y.len() / item_len.max(1), item_len);
    selection.push_regular(count, 0);
    selection.push_regular(item_len, 1);
    selection.shape = shape;
    selection.read(y)
}

struct RepeatAtoms {
    count: usize,
    len: usize,
}

impl Movement for RepeatAtoms {
    fn parts(&self) -> usize {
        self.len
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        parts: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        match &atoms[parts] {
            atoms if self.count == 2 => out.extend_pairs(atoms, atoms),
            atoms => atoms.iter().for_each(|atom| out.repeat(atom, self.count)),
        }
        Ok(())
    }
}

struct Compress<'a> {
    mask: &'a [bool],
    marks: Marks<'a>,
    item_len: usize,
}

impl Movement for Compress<'_> {
    fn parts(&self) -> usize {
        self.marks.count
    }

    fn write<T: Clone + 'static>(
        &self,
        [atoms, _]: [&[T]; 2],
        parts: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let (span, item_len) = (self.marks.span(parts), self.item_len);
        let (atoms, mask) = (&atoms[span.start * item_len..], &self.mask[span]);
        if item_len == 1 {
            compress::compress(mask, atoms, out);
        } else {
            compress::for_each_mark(mask, |at| {
                out.extend_from_start(&atoms[at * item_len..], item_len)
            });
        }
        Ok(())
    }
}

struct Replicate<'a> {
    counts: &'a [i64],
    item_len: usize,
}

impl Movement for Replicate<'_> {
    fn parts(&self) -> usize {
        1
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        _: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        for (item, &count) in atoms.chunks_exact(self.item_len).zip(self.counts) {
            match item {
                [atom] => out.repeat(atom, count as usize),
                _ => (0..count).for_each(|_| write_slice(item, out)),
            }
        }
        Ok(())
    }
}

fn copy_with_fills(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let copies = x.map(|count: &Complex| count.re)?.cast(Type::Integer)?;
    let fills = x.map(|count: &Complex| count.im)?.cast(Type::Integer)?;
    let (copies, fills) = (copies.data::<i64>(), fills.data::<i64>());
    let rounds = if x.is_atom() { y.tally() } else { 1 };
    let items = checked_length((total(copies)? + total(fills)?).saturating_mul(rounds))?;
    let (shape, item_len) = (joined(&[items], y.item_shape()), y.item_len());
    let (y, fill) = with_fill(y, fill)?;
    if memory::atom_count(&shape)? == 0 {
        return Array::fills(y.ty(), &shape);
    }
    with_type!(y.ty(), T => Array::written::<T>(&shape, &mut |out| {
        let counts = copies.iter().zip(fills).cycle().take(rounds * copies.len());
        for ((&copies, &fills), item) in counts.zip(y.data().chunks_exact(item_len).cycle()) {
            (0..copies).for_each(|_| write_slice(item, out));
            out.repeat(&fill.data()[0], fills as usize * item_len);
        }
        Ok(())
    }))
}

/// `x #^:_1 y`: the items of `y` where `x` is 1, and fills elsewhere.
pub fn expand(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let mask: Cow<[bool]> = x.values()?;
    let (ones, items) = (compress::count(&mask), y.tally());
    ensure!(y.is_atom() || ones == items, Length, "there are {ones} ones for {items} items");
    let (y, fill) = with_fill(y, fill)?;
    let mut result = fill.repeated(&joined(&[mask.len()], y.item_shape()))?;
    let (item_len, step) = (y.item_len(), if y.is_atom() { 0 } else { y.item_len() });
    with_type!(y.ty(), T => {
        let (target, atoms, mut next) = (result.make_mut::<T>()?, y.data::<T>(), 0);
        compress::for_each_mark(&mask, |at| {
            match item_len {
                1 => target[at].clone_from(&atoms[next]),
                _ => target[at * item_len..][..item_len].clone_from_slice(&atoms[next..][..item_len]),
            }
            next += step;
        });
    });
    Ok(result)
}

/// `I. y`
pub fn indices(y: &Array) -> Result<Array> {
    let Some(mask) = y.as_slice::<bool>() else {
        return match y.has_only_bits() {
            true => indices(&y.cast(Type::Boolean)?),
            false => copy(y, &counting(&[y.len()])?, None),
        };
    };
    if mask.len() <= compress::WORD {
        let (mut marks, count) = (compress::marks_in_word(mask), compress::count(mask));
        return Ok(Array::tabulated(&[count], count, |_| marks.next().unwrap_or(0) as i64));
    }
    let marks = Marks::new(mask);
    in_parts(&[marks.count], marks.count, &|parts, out| {
        let span = marks.span(parts);
        compress::positions(&mask[span.clone()], span.start, out);
        Ok(())
    })
}

/// `I.^:_1 y`: how often each index occurs.
pub fn indices_inverse(y: &Array) -> Result<Array> {
    let indices = y.values::<i64>()?;
    ensure!(indices.iter().all(|&index| index >= 0), Domain, "an index cannot be negative");
    let length =
        indices.iter().max().map_or(0, |&highest| memory::length(highest).saturating_add(1));
    let mut counts = memory::filled(0i64, memory::atom_count(&[length])?)?;
    indices.iter().for_each(|&index| counts[index as usize] += 1);
    Ok(Array::list(counts))
}
