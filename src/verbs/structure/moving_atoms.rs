//! What the structural verbs share: a way to move atoms that does not depend on their type.
//!
//! A small result is written in one allocation. A large one of a plain type is split among the
//! cores; boxes and exact numbers are counted references, and stay on one.

use crate::array::assembly::{Fill, common_type};
use crate::array::{Array, Element, Type, with_type};
use crate::error::{Result, ensure};
use crate::kernel::parallel::{self, Sink};
use crate::limits::memory;
use crate::number::Complex;
use std::ops::Range;

/// Below this many bytes, waking another core costs more than it saves.
const PARALLEL_BYTES: usize = 1 << 19;
const TASK_BYTES: usize = 1 << 17;
/// A task has a multiple of this many parts, where there are plenty, to keep cache lines whole.
const PART_GROUP: usize = 16;

/// Builds a result, as a number of parts of equal size, from the atoms of one or two arrays.
pub trait Movement: Sync {
    fn parts(&self) -> usize;

    /// Writes some of the parts. The second source is the fill, for a verb that has one argument.
    fn write<T: Clone + 'static>(
        &self,
        sources: [&[T]; 2],
        parts: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()>;

    /// The result, from two sources of one type.
    fn perform(&self, shape: &[usize], sources: [&Array; 2]) -> Result<Array> {
        let (ty, len) = (sources[0].ty(), memory::atom_count(shape)?);
        match ty {
            _ if len == 0 => Array::fills(ty, shape),
            Type::Boolean if len >= PARALLEL_BYTES => shared::<bool>(self, shape, sources),
            Type::Char if len >= PARALLEL_BYTES => shared::<u8>(self, shape, sources),
            Type::Integer if len >= PARALLEL_BYTES / 8 => shared::<i64>(self, shape, sources),
            Type::Float if len >= PARALLEL_BYTES / 8 => shared::<f64>(self, shape, sources),
            Type::Complex if len >= PARALLEL_BYTES / 16 => shared::<Complex>(self, shape, sources),
            _ => with_type!(ty, T => Array::written::<T>(shape, &mut |out| {
                self.write([sources[0].data(), sources[1].data()], 0..self.parts(), out)
            })),
        }
    }
}

fn shared<T: Element + Send + Sync>(
    movement: &(impl Movement + ?Sized),
    shape: &[usize],
    sources: [&Array; 2],
) -> Result<Array> {
    let sources = sources.map(Array::data::<T>);
    in_parts(shape, movement.parts(), &|parts, out| movement.write(sources, parts, out))
}

/// An array of a plain type, written as `parts` equal parts, on all cores if it is large.
pub fn in_parts<T: Element + Send>(
    shape: &[usize],
    parts: usize,
    write: &parallel::Writer<T>,
) -> Result<Array> {
    let len = memory::atom_count(shape)?;
    if len < PARALLEL_BYTES / size_of::<T>() {
        return Array::written(shape, &mut |out| write(0..parts, out));
    }
    let part_len = len / parts;
    let group = if parts >= 8 * PART_GROUP { PART_GROUP } else { 1 };
    let task = (TASK_BYTES / size_of::<T>()).div_ceil(part_len).next_multiple_of(group);
    let atoms = parallel::build(len, task * part_len, &|atoms, out| {
        write(atoms.start / part_len..atoms.end / part_len, out)
    })?;
    Ok(Array::new(shape, atoms))
}

/// Up to this many atoms, the commonest verbs move them directly: a plan would cost more.
pub const FEW_ATOMS: usize = 256;

/// Up to this many atoms, no other core would be asked to help.
pub const ONE_CORE: usize = PARALLEL_BYTES / 8;

/// Writes a slice. A call to copy memory would cost more than a few atoms do.
#[inline(always)]
pub fn write_slice<T: Clone>(atoms: &[T], out: &mut Sink<T>) {
    match atoms {
        [a] => out.push(a.clone()),
        [a, b] => out.extend([a, b].into_iter().cloned()),
        [a, b, c] => out.extend([a, b, c].into_iter().cloned()),
        _ => out.extend_from_slice(atoms),
    }
}

/// An argument and its fill, in the type that holds both. An empty fill means the type's own.
pub fn with_fill(y: &Array, fill: Fill) -> Result<(Array, Array)> {
    let Some(fill) = fill.filter(|fill| !fill.is_empty()) else {
        return Ok((y.clone(), Array::fills(y.ty(), &[])?));
    };
    ensure!(fill.is_atom(), Rank, "a fill is an atom, not {}", fill.description());
    let ty = common_type([y, fill])?;
    Ok((y.cast(ty)?, fill.cast(ty)?))
}
