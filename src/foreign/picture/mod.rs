//! `11!:0` and `11!:1`: plots and pictures of matrices, as text for the terminal or as a file.
//!
//! The arguments become a [`Figure`], which knows nothing of where it is drawn. `text` draws it with
//! characters; `chart` draws it with plotters, as SVG or on a `raster`.

mod axis;
mod chart;
mod colours;
mod font;
mod grid;
mod histogram;
mod marks;
mod options;
mod pie;
mod plot;
mod polar;
mod poles;
mod raster;
mod scene;
mod series;
mod surface;
mod text;

use crate::array::Array;
use crate::error::{Result, ensure};
use crate::host::transfer::{output_error, unwritten};
use crate::host::{Host, Stream};
use colours::Colour;
use grid::Grid;
use options::{Layout, Options};
use plot::Plot;
use scene::Scene;
use surface::Surface;

enum Figure {
    Plot(Plot),
    Grid(Grid),
    Scene(Scene),
    /// It becomes a scene once it is known how much detail can be shown.
    Surface(Surface),
}

/// `11!:0 y`: each row of `y` is a layer, `options;data`. Options carry over to later layers.
pub fn plot(host: &dyn Host, y: &Array) -> Result<Array> {
    let is_table = y.rank() == 2 && y.shape()[1] == 2;
    ensure!(is_table, Rank, "a table of options and data is needed, not {}", y.description());
    let mut options = Options::default();
    let mut layers = Vec::new();
    for layer in y.values::<Array>()?.chunks(2) {
        options.read(&layer[0])?;
        if !layer[1].is_empty() {
            layers.push((layer[1].clone(), options.style.clone()));
        }
    }
    let figure = match (options.layout, layers.last()) {
        (Layout::Density, Some((data, _))) => {
            let heights = data.as_slice().and_then(<[_]>::last).unwrap_or(data);
            Figure::Grid(Grid::new(heights, &options)?)
        }
        (Layout::Surface | Layout::Wire, Some((data, _))) => {
            Figure::Surface(Surface::new(data, &options)?)
        }
        (Layout::Pie, Some((data, _))) => Figure::Scene(pie::scene(data, &options)?),
        (Layout::Polar, _) => {
            Figure::Scene(polar::scene(series::read(&layers, &mut options)?, &options)?)
        }
        _ => Figure::Plot(Plot::new(series::read(&layers, &mut options)?, &mut options)?),
    };
    show(host, &figure, &options)
}

/// `11!:1 y`: `y` is `options;matrix`, where a table of colours may stand among the options.
pub fn view_matrix(host: &dyn Host, y: &Array) -> Result<Array> {
    ensure!(y.shape() == [2], Length, "options and a matrix are needed, not {}", y.description());
    let parts = y.values::<Array>()?;
    let mut options = Options::default();
    options.read(&parts[0])?;
    show(host, &Figure::Grid(Grid::new(&parts[1], &options)?), &options)
}

/// Sends a picture to its file, or else to the host: as SVG if it shows that, or as text.
fn show(host: &dyn Host, figure: &Figure, options: &Options) -> Result<Array> {
    if let Some(file) = &options.file {
        let draw = if file.to_lowercase().ends_with(".svg") { chart::svg } else { chart::png };
        let bytes = draw(figure, options)?;
        host.files().replace(file.as_bytes(), &bytes).map_err(unwritten(file.as_bytes()))?;
    } else if host.shows_pictures() {
        host.show_picture(&chart::svg(figure, options)?).map_err(output_error)?;
    } else {
        let text = text::draw(figure, options, host.screen())?;
        host.write(Stream::Output, text.as_bytes()).map_err(output_error)?;
        if host.keeps_pictures() {
            host.keep_picture(&chart::svg(figure, options)?);
        }
    }
    for note in &options.notes {
        // The picture is drawn, and a host without an error stream does not undo that.
        let _ = host.write(Stream::Error, format!("|note: {note}\n").as_bytes());
    }
    Ok(Array::nothing())
}
