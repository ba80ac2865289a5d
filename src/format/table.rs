//! Numbers and symbols in columns.
//!
//! Runs of rows are spelt on all cores, each number once; when the widths of the columns are known
//! the runs are copied into place, again on all cores.

use super::number::TrySpell;
use super::{Style, pad, padded, rows_of, unicode};
use crate::array::{Array, Element, Symbol, Type, joined};
use crate::error::{Result, fail};
use crate::kernel::parallel;
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational};
use std::cell::RefCell;

/// The numbers that one task spells.
const RUN: usize = 1 << 13;

/// The display of an array of numbers or symbols that is not empty.
pub fn columns(y: &Array, style: &Style) -> Result<Array> {
    let precision = style.precision;
    match y.ty() {
        Type::Boolean => bits(y),
        Type::Integer => numbers::<i64>(y, precision),
        Type::Float => numbers::<f64>(y, precision),
        Type::Complex => numbers::<Complex>(y, precision),
        Type::Extended => numbers::<Extended>(y, precision),
        Type::Rational => numbers::<Rational>(y, precision),
        Type::Symbol => symbols(y),
        _ => fail!(Domain, "{} cannot be set in columns", y.description()),
    }
}

fn bits(y: &Array) -> Result<Array> {
    let (frame, columns) = rows_of(y.shape());
    let mut table = Array::fills(Type::Char, &joined(frame, &[2 * columns - 1]))?;
    let rows = table.make_mut::<u8>()?.chunks_exact_mut(2 * columns - 1);
    for (row, bits) in rows.zip(y.data::<bool>().chunks_exact(columns)) {
        row.iter_mut().step_by(2).zip(bits).for_each(|(digit, &bit)| *digit = b'0' + u8::from(bit));
    }
    Ok(table)
}

/// Some numbers, each followed by a blank.
#[derive(Default)]
struct Run {
    text: Vec<u8>,
    /// The length of each with its blank. A list needs none.
    lengths: Vec<u32>,
}

impl Run {
    fn spell<T: TrySpell>(&mut self, atoms: &[T], precision: usize, measure: bool) -> Result<()> {
        memory::reserve(&mut self.text, 8 * atoms.len())?;
        memory::reserve(&mut self.lengths, if measure { atoms.len() } else { 0 })?;
        for atom in atoms {
            poll()?;
            let start = self.text.len();
            atom.try_spell(precision, &mut self.text)?;
            self.text.push(b' ');
            if measure {
                self.lengths.push((self.text.len() - start) as u32);
            }
        }
        Ok(())
    }
}

fn numbers<T: TrySpell + Element>(y: &Array, precision: usize) -> Result<Array> {
    thread_local!(static SCRATCH: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });
    let atoms = y.data::<T>();
    if y.is_atom() && T::BY_VALUE {
        return SCRATCH.with_borrow_mut(|text| {
            text.clear();
            atoms[0].try_spell(precision, text)?;
            Array::from_slice(&[text.len()], text)
        });
    }
    let (frame, columns) = rows_of(y.shape());
    let is_table = atoms.len() > columns;
    let run_length = if is_table { RUN.next_multiple_of(columns) } else { RUN };
    let mut runs: Vec<Run> = atoms.chunks(run_length).map(|_| Run::default()).collect();
    if let [run] = &mut runs[..] {
        run.spell(atoms, precision, is_table)?;
    } else {
        let tasks = runs.iter_mut().zip(atoms.chunks(run_length)).collect();
        parallel::for_each(tasks, &|(run, atoms): (&mut Run, _)| {
            // A local run keeps the cores from writing to one line of cache.
            let mut local = Run::default();
            local.spell(atoms, precision, is_table).map(|()| *run = local)
        })?;
    }
    if is_table { aligned(&runs, frame, columns) } else { in_one_row(runs, frame) }
}

fn in_one_row(mut runs: Vec<Run>, frame: &[usize]) -> Result<Array> {
    let mut text = std::mem::take(&mut runs[0].text);
    memory::reserve(&mut text, runs.iter().map(|run| run.text.len()).sum())?;
    runs.iter().for_each(|run| text.extend_from_slice(&run.text));
    text.pop();
    Ok(Array::new(&joined(frame, &[text.len()]), text))
}

fn aligned(runs: &[Run], frame: &[usize], columns: usize) -> Result<Array> {
    let mut widths = memory::filled(0, columns)?;
    for row in runs.iter().flat_map(|run| run.lengths.chunks_exact(columns)) {
        widths.iter_mut().zip(row).for_each(|(width, &length)| *width = length.max(*width));
    }
    let row_length = widths.iter().map(|&width| width as usize).sum::<usize>() - 1;
    let shape = joined(frame, &[row_length]);
    let mut bytes = memory::filled(b' ', memory::atom_count(&shape)?)?;
    let tasks = runs.iter().zip(bytes.chunks_mut(runs[0].lengths.len() / columns * row_length));
    parallel::for_each(tasks.collect(), &|(run, out): (&Run, &mut [u8])| {
        let mut text = &run.text[..];
        for (lengths, row) in run.lengths.chunks(columns).zip(out.chunks_mut(row_length)) {
            let mut end = 0;
            for (&length, &width) in lengths.iter().zip(&widths) {
                let length = length as usize;
                end += width as usize;
                row[end - length..end - 1].copy_from_slice(&text[..length - 1]);
                text = &text[length..];
            }
        }
        Ok(())
    })?;
    Ok(Array::new(&shape, bytes))
}

/// Symbols line up on the left.
fn symbols(y: &Array) -> Result<Array> {
    let (frame, columns) = rows_of(y.shape());
    let texts = memory::collect(y.data::<Symbol>().iter().map(|symbol| symbol.text()))?;
    let mut widths = memory::filled(0, columns)?;
    for (index, text) in texts.iter().enumerate() {
        widths[index % columns] = unicode::width(text).max(widths[index % columns]);
    }
    let rows = texts.chunks(columns).map(|texts| {
        let mut row = Vec::new();
        for (text, &width) in texts.iter().zip(&widths) {
            memory::reserve(&mut row, text.len() + width + 2)?;
            row.push(b'`');
            row.extend_from_slice(text);
            pad(&mut row, width - unicode::width(text) + 1);
        }
        row.pop();
        Ok(row)
    });
    padded(frame, &memory::try_collect(rows)?)
}
