//! `11!:0` and `11!:1`: plots and pictures of matrices, as text for the terminal or as a file.
//!
//! The arguments become a [`Plot`] or a [`Grid`], which know nothing of where they are drawn.
//! `text` draws them with characters; `chart` draws them with plotters, as SVG or on a `raster`.

mod axis;
mod chart;
mod grid;
mod marks;
mod options;
mod plot;
mod raster;
mod text;

use crate::array::Array;
use crate::console::{system::whole, unwritten};
use crate::error::{Result, ensure};
use chart::Chart;
use grid::Grid;
use options::Options;
use plot::Plot;
use std::path::Path;
use text::Screen;

/// Red, green and blue.
type Colour = [u8; 3];

/// `11!:0 y`: each row of `y` is a layer, `options;data`. Options carry over to later layers.
/// Gives the text to print on a terminal of this size, which is empty if a file was written.
pub fn plot(y: &Array, size: Option<(usize, usize)>) -> Result<String> {
    let is_table = y.rank() == 2 && y.shape()[1] == 2;
    ensure!(is_table, Rank, "a table of options and data is needed, not {}", y.description());
    let mut options = Options::default();
    let mut series = Vec::new();
    for layer in y.values::<Array>()?.chunks(2) {
        options.read(&layer[0])?;
        if options.is_surface {
            return show_grid(
                layer[1].as_slice().and_then(<[_]>::last).unwrap_or(&layer[1]),
                &options,
                size,
            );
        }
        plot::add_series(&mut series, &layer[1], &options)?;
    }
    let plot = Plot::new(series, &options)?;
    match &options.file {
        Some(file) => save(&Chart::Plot(&plot), &options, file),
        None => text::plot(&plot, &options, Screen::new(size)),
    }
}

/// `11!:1 y`: `y` is `options;matrix`, where a table of colours may stand among the options.
pub fn view_matrix(y: &Array, size: Option<(usize, usize)>) -> Result<String> {
    ensure!(y.shape() == [2], Length, "options and a matrix are needed, not {}", y.description());
    let parts = y.values::<Array>()?;
    let mut options = Options::default();
    options.read(&parts[0])?;
    show_grid(&parts[1], &options, size)
}

fn show_grid(matrix: &Array, options: &Options, size: Option<(usize, usize)>) -> Result<String> {
    let grid = Grid::new(matrix, options)?;
    match &options.file {
        Some(file) => save(&Chart::Grid(&grid), options, file),
        None => text::grid(&grid, options, Screen::new(size)),
    }
}

fn save(chart: &Chart, options: &Options, file: &str) -> Result<String> {
    let is_svg = file.to_lowercase().ends_with(".svg");
    let bytes = if is_svg { chart.svg(options)? } else { chart.png(options)? };
    let path = Path::new(file);
    whole::write(path, bytes.as_ref()).map_err(unwritten(path))?;
    Ok(String::new())
}
