//! A plot on two straight axes: its series, and axes that hold them.

use super::axis::{Axis, extent};
use super::options::{Kind, Options};
use super::poles;
use super::series::{Form, Series, is_finite};
use crate::error::{Result, fail};

const MOST_NAMED_TICKS: usize = 10_000;

pub struct Plot {
    pub series: Vec<Series>,
    /// The room for the bars at one position, in units of the x axis.
    pub bar_room: f64,
    x: Axis,
    y: Axis,
    is_square: bool,
}

impl Plot {
    /// Also settles whether the labels among the options are captions, or names for the ticks.
    pub fn new(mut series: Vec<Series>, options: &mut Options) -> Result<Self> {
        let mut heights = Vec::new();
        for series in &mut series {
            let is_line = series.kinds == [Kind::Line] && !options.y.is_logarithmic;
            let calm = if is_line { poles::cut(&mut series.points)? } else { None };
            let points = series.points.iter().filter(|&&point| is_finite(point));
            let ends = calm.or_else(|| extent(points.map(|point| point.1)));
            heights.extend(ends.into_iter().flat_map(<[f64; 2]>::from));
        }
        let points = series.iter().flat_map(|series| &series.points);
        let across = extent(points.filter(|&&point| is_finite(point)).map(|point| point.0));
        let Some((mut x, mut y)) = across.zip(extent(heights.into_iter())) else {
            fail!(Domain, "there is no finite point to plot")
        };
        let is_binned = series[0].kinds.contains(&Kind::Bin);
        let places = series[0].points.iter().map(|point| point.0).take(MOST_NAMED_TICKS);
        options.x.name_ticks(&Vec::from_iter(places.filter(|_| !is_binned)), x);

        let drawn_as = |kind| series.iter().filter(move |series| series.kinds.contains(&kind));
        let neighbours = drawn_as(Kind::Bar).flat_map(|series| series.points.windows(2));
        let gaps = neighbours.map(|pair| (pair[1].0 - pair[0].0).abs()).filter(|&gap| gap > 0.0);
        let bar_room = gaps.reduce(f64::min).unwrap_or(1.0);
        if drawn_as(Kind::Bar).next().is_some() {
            x = (x.0 - bar_room / 2.0, x.1 + bar_room / 2.0);
        }
        if [Kind::Bar, Kind::Bin, Kind::Stick].into_iter().flat_map(drawn_as).next().is_some() {
            y = (y.0.min(0.0), y.1.max(0.0));
        }
        let (x, y) = (Axis::chosen(x, &options.x)?, Axis::chosen(y, &options.y)?);
        options.y.name_ticks(&[], (y.low, y.high));
        let is_free = options.x.range.is_none() && options.y.range.is_none();
        let is_plane = is_free && series.iter().any(|series| series.form == Form::Complex);
        Ok(Self { series, bar_room, x, y, is_square: options.is_square.unwrap_or(is_plane) })
    }

    /// The x and y axes for an area of this size. On a square plot one is stretched to fit.
    pub fn axes(&self, width: f64, height: f64) -> (Axis, Axis) {
        let excess = (self.y.length() / height) / (self.x.length() / width);
        match self.is_square {
            true if excess > 1.0 => (self.x.stretched(excess), self.y),
            true => (self.x, self.y.stretched(1.0 / excess)),
            false => (self.x, self.y),
        }
    }
}
