//! `x u/\ y` for a verb that is associative and commutative. No float is ever subtracted, so a
//! window's total owes nothing to the items outside it.
//!
//! Short windows are built from windows of 1, 2, 4 and so on items, by vector loops over a block.
//! A long window is the suffix of one block of its length and the prefix of the next (van Herk).

use super::loops::Operation;
use super::reduce::run_length;
use super::scan::{write_prefixes, write_suffixes};
use crate::array::{Array, joined};
use crate::error::Result;
use crate::kernel::sink::{Sink, refill};
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use crate::verbs::atomic::feed::build_unless_flagged;

/// How many totals are doubled at a time.
const BLOCK: usize = 1024;
/// The most atoms in a short window.
const SHORT_WINDOW: usize = 512;

/// The sums of a short list of small integers, each from the one before. Only these lose nothing so.
pub fn short_sums(length: usize, y: &Array) -> Option<Array> {
    let atoms = y.as_list::<i64>().filter(|atoms| atoms.len() <= Array::most_embedded::<i64>())?;
    atoms.iter().all(|atom| atom.unsigned_abs() < 1 << 52).then_some(())?;
    let (mut sum, count) = (atoms[..length - 1].iter().sum::<i64>(), atoms.len() + 1 - length);
    Some(Array::tabulated(&[count], count, |at| {
        let whole = sum + atoms[at + length - 1];
        sum = whole - atoms[at];
        whole
    }))
}

pub fn windows<O: Operation>(operation: O, length: usize, y: &Array) -> Result<Option<Array>> {
    let (atoms, width) = (y.data::<O::Atom>(), y.item_len());
    let shape = joined(&[y.tally() - (length - 1)], y.item_shape());
    let (span, reach) = (length * width, (length - 1) * width);
    let run = run_length::<O>(atoms.len() - reach, 4).next_multiple_of(span);
    let is_short = span <= SHORT_WINDOW && !std::mem::needs_drop::<O::Atom>();
    build_unless_flagged(&shape, run, &|run, sink| {
        let atoms = &atoms[run.start..run.end + reach];
        match is_short {
            true => Ok(by_doubling(operation, atoms, (length, width), sink)),
            false => by_blocks(operation, atoms, (length, width), sink),
        }
    })
}

fn by_doubling<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    (length, width): (usize, usize),
    sink: &mut Sink<O::Total>,
) -> bool {
    let (reach, mut is_flagged) = ((length - 1) * width, false);
    let (mut powers, mut doubled) = (Vec::new(), Vec::new());
    for first in (0..atoms.len() - reach).step_by(BLOCK) {
        let (block, start) =
            (&atoms[first..atoms.len().min(first + BLOCK + reach)], sink.values().len());
        powers.clear();
        vectorized!(powers.extend(block.iter().map(O::lift)));
        for size in (0..=length.ilog2()).map(|bit| 1 << bit) {
            if size > 1 {
                doubled.clear();
                doubled.extend_from_slice(&powers[size / 2 * width..]);
                is_flagged |= operation.merge(&powers, &mut doubled);
                std::mem::swap(&mut powers, &mut doubled);
            }
            let covered = length & (size - 1);
            if length & size != 0 && covered == 0 {
                vectorized!(sink.extend(powers[..block.len() - reach].iter().cloned()));
            } else if length & size != 0 {
                is_flagged |=
                    operation.merge(&powers[covered * width..], &mut sink.values()[start..]);
            }
        }
    }
    is_flagged
}

fn by_blocks<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    (length, width): (usize, usize),
    sink: &mut Sink<O::Total>,
) -> Result<bool> {
    let (span, count) = (length * width, atoms.len() - (length - 1) * width);
    let (mut totals, mut is_flagged) = (memory::vec(span)?, false);
    for first in (0..count).step_by(span) {
        let (start, made) = (sink.values().len(), span.min(count - first));
        refill(&mut totals, span, |totals| {
            is_flagged |= write_suffixes(operation, &atoms[first..first + span], width, totals);
        });
        sink.extend(totals[..width].iter().cloned());
        if made > width {
            is_flagged |=
                write_prefixes(operation, &atoms[first + span..][..made - width], width, sink);
            is_flagged |= operation.merge(&totals[width..], &mut sink.values()[start + width..]);
        }
    }
    Ok(is_flagged)
}
