//! Exchanges the rows and columns of a table, a square block at a time, so that every cache line
//! that is read or written is used whole before it is evicted.

use super::parallel::Sink;
use super::vector::vectorized;
use std::mem::MaybeUninit;

const BLOCK: usize = 16;

/// Writes the first `columns` columns, one after another, of `rows` rows that are `stride` apart.
pub fn transpose<T: Clone>(
    table: &[T],
    (rows, columns): (usize, usize),
    stride: usize,
    out: &mut Sink<T>,
) {
    let slots = &mut out.spare()[..rows * columns];
    for (band, slots) in slots.chunks_mut(BLOCK * rows).enumerate() {
        let (table, width) = (&table[band * BLOCK..], slots.len() / rows);
        let blocked = if width == BLOCK { rows - rows % BLOCK } else { 0 };
        for top in (0..blocked).step_by(BLOCK) {
            let block: [&[T]; BLOCK] =
                std::array::from_fn(|row| &table[(top + row) * stride..][..BLOCK]);
            for column in 0..BLOCK {
                for (slot, row) in slots[column * rows + top..][..BLOCK].iter_mut().zip(block) {
                    slot.write(row[column].clone());
                }
            }
        }
        for row in blocked..rows {
            for (column, value) in table[row * stride..][..width].iter().enumerate() {
                slots[column * rows + row].write(value.clone());
            }
        }
    }
    // SAFETY: in each band, the blocks and the remaining rows cover every slot.
    unsafe { out.advance(rows * columns) };
}

/// Whether it is worth compiling a loop for each of a few widths.
const fn is_shuffled<T>() -> bool {
    !std::mem::needs_drop::<T>() && matches!(size_of::<T>(), 1 | 8)
}

/// Writes the columns of a narrow table, one after another. A known width lets vectors be shuffled.
#[inline(never)]
pub fn write_columns<T: Clone>(table: &[T], width: usize, out: &mut Sink<T>) {
    fn of_width<const WIDTH: usize, T: Clone>(table: &[T], out: &mut Sink<T>) {
        let rows = table.as_chunks::<WIDTH>().0;
        vectorized!(for column in 0..WIDTH {
            out.extend(rows.iter().map(|row| row[column].clone()));
        })
    }
    if const { is_shuffled::<T>() } && table.len() >= 64 {
        match width {
            2 => return of_width::<2, T>(table, out),
            3 => return of_width::<3, T>(table, out),
            4 => return of_width::<4, T>(table, out),
            _ => {}
        }
    }
    let rows = table.len() / width;
    (0..width)
        .for_each(|column| out.extend((0..rows).map(|row| table[row * width + column].clone())));
}

/// Writes the columns of a table that has few rows, reading each row once.
#[inline(never)]
pub fn interleave_rows<T: Clone>(table: &[T], height: usize, out: &mut Sink<T>) {
    /// For two rows or three.
    fn of_height<const HEIGHT: usize, T: Clone>(table: &[T], slots: &mut [MaybeUninit<T>]) {
        vectorized!({
            // Within the closure the lengths are known to agree, so no check stops the vectors.
            let columns = slots.as_chunks_mut::<HEIGHT>().0;
            let width = columns.len();
            let row = |row: usize| &table[row * width..][..width];
            let rows = row(0).iter().zip(row(1)).zip(row(HEIGHT - 1));
            for (column, ((first, second), last)) in columns.iter_mut().zip(rows) {
                let (first, second, last) = (first.clone(), second.clone(), last.clone());
                column[0].write(first);
                column[1].write(second);
                column[HEIGHT - 1].write(last);
            }
        })
    }
    let slots = &mut out.spare()[..table.len()];
    assert!(table.len().is_multiple_of(height));
    match height {
        2 if const { is_shuffled::<T>() } => of_height::<2, T>(table, slots),
        3 if const { is_shuffled::<T>() } => of_height::<3, T>(table, slots),
        _ => {
            for (first, row) in table.chunks_exact(table.len() / height).enumerate() {
                for (column, value) in slots.chunks_exact_mut(height).zip(row) {
                    column[first].write(value.clone());
                }
            }
        }
    }
    // SAFETY: each of the rows has written its place in every column.
    unsafe { out.advance(table.len()) };
}

/// The most columns for which [`write_narrow_rows`] beats a copy for each row.
pub const NARROW: usize = 6;

/// Writes rows whose columns each come from a slice of their own, with a step between the rows.
#[inline(never)]
pub fn write_narrow_rows<T: Clone>(columns: &[(&[T], usize)], rows: usize, out: &mut Sink<T>) {
    const BAND: usize = 256;
    let width = columns.len();
    for (band, slots) in out.spare()[..rows * width].chunks_mut(BAND * width).enumerate() {
        for (place, &(atoms, step)) in columns.iter().enumerate() {
            let mut at = band * BAND * step;
            for row in slots.chunks_exact_mut(width) {
                row[place].write(atoms[at].clone());
                at += step;
            }
        }
    }
    // SAFETY: in each band, each column has written its place in every row.
    unsafe { out.advance(rows * width) };
}
