//! What `viewmat` shows: a matrix whose values choose colours along a scale.

use super::axis::{LARGEST, extent, label};
use super::colours::{self, Colour};
use super::options::Options;
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits;
use crate::number::Complex;

const TWO_COLOURS: [Colour; 2] = [[240, 240, 240], [25, 45, 90]];
const NO_VALUE: Colour = [128, 128, 128];

pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    pub low: f64,
    pub high: f64,
    values: Array,
    palette: Vec<Colour>,
}

impl Grid {
    /// A list is one row. A complex number is shown by its magnitude.
    pub fn new(matrix: &Array, options: &Options) -> Result<Self> {
        ensure!(matrix.rank() <= 2, Rank, "a table is needed, not {}", matrix.description());
        ensure!(!matrix.is_empty(), Domain, "there is nothing to show in {}", matrix.description());
        let values = match matrix.ty() {
            Type::Complex => matrix.map(|z: &Complex| z.norm())?,
            _ => matrix.cast(Type::Float)?,
        };
        let (low, high) = extent(values.data().iter().copied()).unwrap_or_default();
        let (low, high) = (low.clamp(-LARGEST, LARGEST), high.clamp(-LARGEST, LARGEST));
        let palette = match &options.style.colours[..] {
            [] if values.data().iter().all(|&a: &f64| a == 0.0 || a == 1.0) => &TWO_COLOURS[..],
            [] => &colours::SCALE,
            colours => colours,
        };
        let (low, high) = if palette == TWO_COLOURS { (0.0, 1.0) } else { (low, high) };
        let columns = matrix.shape().last().map_or(1, |&columns| columns);
        Ok(Self {
            rows: matrix.len() / columns,
            columns,
            low,
            high,
            values,
            palette: palette.into(),
        })
    }

    /// The labels of the two ends of the scale.
    pub fn labels(&self) -> (String, String) {
        (label(self.low, 6), label(self.high, 6))
    }

    /// The matrix in `rows` by `columns` cells, each the mean level of the atoms that it covers.
    /// A level is 0 at the low end of the scale and 1 at the high.
    pub fn levels(&self, rows: usize, columns: usize) -> Result<Vec<Vec<f64>>> {
        let covered = |cell: usize, cells: usize, atoms: usize| {
            let edge = |cell: usize| (cell as u64 * atoms as u64 / cells as u64) as usize;
            edge(cell)..edge(cell + 1).max(edge(cell) + 1)
        };
        let length = (self.high - self.low).max(f64::MIN_POSITIVE);
        let level = |value: &f64| ((value - self.low) / length).clamp(0.0, 1.0);
        let mean = |row, column| {
            let (down, across) =
                (covered(row, rows, self.rows), covered(column, columns, self.columns));
            let count = down.len() * across.len();
            let atoms =
                down.flat_map(|row| &self.values.data()[row * self.columns..][across.clone()]);
            atoms.map(level).sum::<f64>() / count as f64
        };
        let row =
            |row| limits::poll().map(|()| (0..columns).map(|column| mean(row, column)).collect());
        (0..rows).map(row).collect()
    }

    /// How many rows and columns of cells show the matrix in an area of this many cells: its own
    /// shape, if that fits. Both axes shrink alike, until the shorter would be a sliver.
    pub fn reduced(&self, rows: usize, columns: usize) -> (usize, usize) {
        let factor = self.rows.div_ceil(rows).max(self.columns.div_ceil(columns));
        let shrunk = |length: usize, room: usize| length.div_ceil(factor).max(length.min(room / 3));
        (shrunk(self.rows, rows), shrunk(self.columns, columns))
    }

    pub fn colour(&self, level: f64) -> Colour {
        if level.is_nan() { NO_VALUE } else { colours::on_scale(&self.palette, level) }
    }
}
