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
use crate::error::{Result, ensure};
use crate::host::transfer::{output_error, unwritten};
use crate::host::{Host, Stream};
use chart::Chart;
use grid::Grid;
use options::Options;
use plot::Plot;
use text::Screen;

/// Red, green and blue.
type Colour = [u8; 3];

/// `11!:0 y`: each row of `y` is a layer, `options;data`. Options carry over to later layers.
pub fn plot(host: &dyn Host, y: &Array) -> Result<Array> {
    let is_table = y.rank() == 2 && y.shape()[1] == 2;
    ensure!(is_table, Rank, "a table of options and data is needed, not {}", y.description());
    let mut options = Options::default();
    let mut series = Vec::new();
    for layer in y.values::<Array>()?.chunks(2) {
        options.read(&layer[0])?;
        if options.is_surface {
            return show_grid(
                host,
                layer[1].as_slice().and_then(<[_]>::last).unwrap_or(&layer[1]),
                &options,
            );
        }
        plot::add_series(&mut series, &layer[1], &options)?;
    }
    let plot = Plot::new(series, &options)?;
    show(host, &Chart::Plot(&plot), &options, |screen| text::plot(&plot, &options, screen))
}

/// `11!:1 y`: `y` is `options;matrix`, where a table of colours may stand among the options.
pub fn view_matrix(host: &dyn Host, y: &Array) -> Result<Array> {
    ensure!(y.shape() == [2], Length, "options and a matrix are needed, not {}", y.description());
    let parts = y.values::<Array>()?;
    let mut options = Options::default();
    options.read(&parts[0])?;
    show_grid(host, &parts[1], &options)
}

fn show_grid(host: &dyn Host, matrix: &Array, options: &Options) -> Result<Array> {
    let grid = Grid::new(matrix, options)?;
    show(host, &Chart::Grid(&grid), options, |screen| text::grid(&grid, options, screen))
}

/// Sends a picture to its file, or else to the host: as SVG if it shows that, or as text.
fn show(
    host: &dyn Host,
    chart: &Chart,
    options: &Options,
    as_text: impl FnOnce(Screen) -> Result<String>,
) -> Result<Array> {
    if let Some(file) = &options.file {
        let is_svg = file.to_lowercase().ends_with(".svg");
        let bytes = if is_svg { chart.svg(options)? } else { chart.png(options)? };
        host.files().replace(file.as_bytes(), &bytes).map_err(unwritten(file.as_bytes()))?;
    } else if host.shows_pictures() {
        host.show_picture(&chart.svg(options)?).map_err(output_error)?;
    } else {
        let text = as_text(Screen::new(host.screen()))?;
        host.write(Stream::Output, text.as_bytes()).map_err(output_error)?;
        if host.keeps_pictures() {
            host.keep_picture(&chart.svg(options)?);
        }
    }
    Ok(Array::nothing())
}
