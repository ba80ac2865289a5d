//! The colours of series and of scales.

use crate::array::Array;
use crate::error::{Result, ensure};

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const INK: Colour = [40, 40, 40];
pub const FAINT: Colour = [225, 225, 225];
pub const PAPER: Colour = [255, 255, 255];

/// Colours that stay distinct on a light or dark ground, and to colour-blind eyes.
const SERIES: [Colour; 8] = [
    [0, 114, 200],
    [220, 90, 0],
    [0, 158, 115],
    [204, 100, 167],
    [230, 170, 0],
    [86, 180, 233],
    [130, 90, 200],
    [120, 120, 120],
];

/// From dark to light, so that the order survives in grey.
pub const SCALE: [Colour; 5] =
    [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

pub const NAMED: [(&str, Colour); 16] = [
    ("aqua", [0, 190, 210]),
    ("black", [0, 0, 0]),
    ("blue", [30, 90, 220]),
    ("brown", [140, 85, 45]),
    ("fuchsia", [220, 50, 200]),
    ("gray", [128, 128, 128]),
    ("green", [0, 140, 60]),
    ("lime", [80, 210, 40]),
    ("maroon", [128, 0, 0]),
    ("navy", [0, 0, 128]),
    ("olive", [128, 128, 0]),
    ("orange", [240, 140, 0]),
    ("purple", [128, 40, 160]),
    ("red", [220, 30, 30]),
    ("teal", [0, 128, 128]),
    ("yellow", [235, 200, 0]),
];

/// The colour of a series: one of those chosen, if any were.
pub fn of_series(index: usize, chosen: &[Colour]) -> Colour {
    let colours = if chosen.is_empty() { &SERIES } else { chosen };
    colours[index % colours.len()]
}

/// The colour at a level of a scale, from 0 to 1.
pub fn on_scale(scale: &[Colour], level: f64) -> Colour {
    let position = level.clamp(0.0, 1.0) * (scale.len() - 1) as f64;
    mixed(scale[position as usize], scale[position.ceil() as usize], position.fract())
}

/// A colour, a share of the way to another.
pub fn mixed(from: Colour, to: Colour, share: f64) -> Colour {
    let between = |a: u8, b: u8| f64::from(a) + (f64::from(b) - f64::from(a)) * share;
    std::array::from_fn(|index| between(from[index], to[index]).round() as u8)
}

pub fn from_table(table: &Array) -> Result<Vec<Colour>> {
    let levels = table.values::<f64>()?;
    let (colours, rest) = levels.as_chunks::<3>();
    ensure!(rest.is_empty(), Length, "a colour is three numbers, for red, green and blue");
    Ok(colours.iter().map(|colour| colour.map(|level| level as u8)).collect())
}
