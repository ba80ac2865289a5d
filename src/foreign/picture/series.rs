//! The series that the forms of a plot's `y` stand for.

use super::axis::LARGEST;
use super::colours::{self, Colour};
use super::histogram;
use super::options::{AxisOptions, Kind, Options, Style};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::number::{Complex, Extended, Rational};
use std::f64::consts::LOG10_2;

pub type Point = (f64, f64);

pub struct Series {
    /// A point that is not finite breaks the line.
    pub points: Vec<Point>,
    pub kinds: Vec<Kind>,
    pub colour: Colour,
    pub form: Form,
}

/// Where the points of a series have their x from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Indexed,
    Paired,
    Complex,
}

pub fn is_finite((x, y): Point) -> bool {
    x.is_finite() && y.is_finite()
}

/// The series of all layers, in the units of the axes.
pub fn read(layers: &[(Array, Style)], options: &mut Options) -> Result<Vec<Series>> {
    let mut series = Vec::new();
    for (data, style) in layers {
        let (curves, form) = if style.kinds.contains(&Kind::Bin) {
            (histogram::bins(data, style.bins, options)?, Form::Paired)
        } else {
            curves(data, options)?
        };
        for (index, points) in curves.into_iter().enumerate() {
            let index = if style.colours.is_empty() { series.len() } else { index };
            let kinds = match &style.kinds[..] {
                [] if points.len() == 1 => vec![Kind::Point],
                [] => vec![Kind::Line],
                kinds => kinds.to_vec(),
            };
            let colour = colours::of_series(index, &style.colours);
            series.push(Series { points, kinds, colour, form });
        }
        if !options.y.is_logarithmic && !options.x.is_logarithmic && is_beyond_floats(data) {
            options.note("numbers beyond 1e308 are left out; ylog 1 or xlog 1 shows them".into());
        }
    }
    Ok(series)
}

/// The curves of `y`, `x;y`, or a list of boxes that each hold one.
fn curves(data: &Array, options: &Options) -> Result<(Vec<Vec<Point>>, Form)> {
    let points = |x: &Array, y: &Array| {
        ensure!(x.len() == y.len(), Length, "x has {} values and y has {}", x.len(), y.len());
        memory::collect(coordinates(x, &options.x)?.into_iter().zip(coordinates(y, &options.y)?))
    };
    if let Some([x, y]) = data.as_slice::<Array>()
        && x.ty() != Type::Complex
        && y.ty() != Type::Complex
    {
        let curves = pairs(x, y)?.into_iter().map(|(x, y)| points(&x, &y));
        return Ok((memory::try_collect(curves)?, Form::Paired));
    }
    let rows = rows(data)?;
    let is_complex = rows.iter().any(|row| row.ty() == Type::Complex);
    let curve = |row: &Array| {
        if is_complex {
            let row = row.cast(Type::Complex)?;
            points(&row.map(|z: &Complex| z.re)?, &row.map(|z: &Complex| z.im)?)
        } else {
            points(&Array::list(memory::collect((0..row.len()).map(|at| at as f64))?), row)
        }
    };
    let form = if is_complex { Form::Complex } else { Form::Indexed };
    Ok((memory::try_collect(rows.iter().map(curve))?, form))
}

/// Each row of `x` with its row of `y`. A single row goes with all of the other's.
pub fn pairs(x: &Array, y: &Array) -> Result<Vec<(Array, Array)>> {
    let (xs, ys) = (rows(x)?, rows(y)?);
    let (x_count, y_count) = (xs.len(), ys.len());
    let agree = x_count == y_count || x_count == 1 || y_count == 1;
    ensure!(agree, Length, "x has {x_count} series and y has {y_count}");
    Ok(xs.into_iter().cycle().zip(ys.into_iter().cycle()).take(x_count.max(y_count)).collect())
}

/// The rows of an array, or of each of its boxes.
pub fn rows(data: &Array) -> Result<Vec<Array>> {
    let mut rows = Vec::new();
    for table in data.as_slice().unwrap_or(std::slice::from_ref(data)) {
        if let Some(&length) = table.shape().last().or(Some(&1)).filter(|_| !table.is_empty()) {
            memory::reserve(&mut rows, table.len() / length)?;
            rows.extend((0..table.len()).step_by(length).map(|start| table.view(start, &[length])));
        }
    }
    Ok(rows)
}

/// Where some numbers are on an axis. Exact ones have a logarithm even where no float holds them.
pub fn coordinates(values: &Array, axis: &AxisOptions) -> Result<Vec<f64>> {
    let logarithm = |n: &Extended| if n.signum() > 0 { n.log2() * LOG10_2 } else { f64::NAN };
    if axis.is_logarithmic {
        if let Some(values) = values.as_slice::<Extended>() {
            return memory::collect(values.iter().map(logarithm));
        }
        if let Some(values) = values.as_slice::<Rational>() {
            let logarithm = |r: &Rational| logarithm(r.numerator()) - logarithm(r.denominator());
            return memory::collect(values.iter().map(logarithm));
        }
    }
    memory::collect(values.values::<f64>()?.iter().map(|&value| coordinate(value, axis)))
}

pub fn coordinate(value: f64, axis: &AxisOptions) -> f64 {
    let value = if axis.is_logarithmic { value.log10() } else { value };
    if value.is_finite() { value.clamp(-LARGEST, LARGEST) } else { value }
}

fn is_beyond_floats(data: &Array) -> bool {
    let parts = data.as_slice().unwrap_or(std::slice::from_ref(data));
    let mut numbers = parts.iter().filter_map(Array::as_slice::<Extended>).flatten();
    numbers.any(|number| number.to_f64().is_infinite())
}
