//! Series as marks on a grid of pixels: clipped to the axes, and no more than can be seen.

use super::axis::Axis;
use super::options::Kind;
use super::series::{Point, Series, is_finite};
use crate::error::Result;
use crate::limits;
use hashbrown::HashSet;

/// A column and a row, from the top left.
pub type Pixel = (i32, i32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Path(Vec<Pixel>),
    Point(Pixel),
    Dot(Pixel),
    /// The top left and the bottom right corners.
    Bar(Pixel, Pixel),
}

/// The area between the axes.
#[derive(Clone, Copy)]
pub struct Viewport {
    pub x: Axis,
    pub y: Axis,
    pub width: usize,
    pub height: usize,
}

/// The share of their room that the bars at one position fill.
const BAR_FILL: f64 = 0.8;

impl Viewport {
    /// The nearest pixel to a point, inside the area.
    pub fn pixel(&self, point: Point) -> Pixel {
        self.at(self.fractions(point))
    }

    fn fractions(&self, (x, y): Point) -> Point {
        (self.x.fraction(x), self.y.fraction(y))
    }

    fn at(&self, (x, y): Point) -> Pixel {
        let scaled = |share: f64, size: usize| (share.clamp(0.0, 1.0) * (size - 1) as f64).round();
        (scaled(x, self.width) as i32, scaled(1.0 - y, self.height) as i32)
    }

    /// The marks of one series among all. Their bars at one position share `bar_room`.
    pub fn marks(&self, all: &[Series], index: usize, bar_room: f64) -> Result<Vec<Mark>> {
        let series = &all[index];
        let mut marks = Vec::new();
        let mut seen = HashSet::new();
        for &kind in &series.kinds {
            if kind == Kind::Line {
                marks.extend(self.paths(&series.points)?.into_iter().map(Mark::Path));
            }
            let count = |some: &[Series]| some.iter().filter(|it| it.kinds.contains(&kind)).count();
            let (before, among) = match kind {
                Kind::Bar | Kind::Bin => (count(&all[..index]) as f64, count(all) as f64),
                _ => (0.0, 1.0),
            };
            let neighbour = |at: usize| series.points.get(at).filter(|&&point| is_finite(point));
            for (at, &(x, y)) in series.points.iter().enumerate() {
                limits::poll()?;
                let (across, up) = self.fractions((x, y));
                let base = if self.y.is_logarithmic { self.y.low } else { 0.0 };
                let (top, bottom) = (y.max(base), y.min(base));
                let bar = |left: f64, room: f64| {
                    let edge = |place: f64| left + room * place / among;
                    (self.pixel((edge(before), top)), self.pixel((edge(before + 1.0), bottom)))
                };
                let mark = match kind {
                    _ if !is_finite((x, y)) => continue,
                    Kind::Bin => {
                        let Some(&(next, _)) = series.points.get(at + 1) else { continue };
                        let (from, to) = bar(x.min(next), (next - x).abs());
                        if y == base || next.max(x) < self.x.low || next.min(x) > self.x.high {
                            continue;
                        }
                        // A hairline parts the bins that are wide enough to spare it.
                        Mark::Bar(from, (to.0 - i32::from(to.0 - from.0 > 3), to.1))
                    }
                    _ if !is_inside(across) => continue,
                    Kind::Stick => Mark::Path(vec![self.pixel((x, top)), self.pixel((x, bottom))]),
                    Kind::Bar => {
                        let (from, to) = bar(x - BAR_FILL * bar_room / 2.0, BAR_FILL * bar_room);
                        Mark::Bar(from, to)
                    }
                    _ if !is_inside(up) => continue,
                    // A point between two gaps is on no line, and would not show.
                    Kind::Line if neighbour(at.wrapping_sub(1)).or(neighbour(at + 1)).is_some() => {
                        continue;
                    }
                    Kind::Line | Kind::Dot => Mark::Dot(self.pixel((x, y))),
                    _ => Mark::Point(self.pixel((x, y))),
                };
                if seen.insert(mark.clone()) {
                    marks.push(mark);
                }
            }
        }
        Ok(marks)
    }

    fn paths(&self, points: &[Point]) -> Result<Vec<Vec<Pixel>>> {
        let mut paths: Vec<Vec<Pixel>> = Vec::new();
        for pair in points.windows(2) {
            limits::poll()?;
            let Some((from, to)) = clipped(self.fractions(pair[0]), self.fractions(pair[1])) else {
                continue;
            };
            let (from, to) = (self.at(from), self.at(to));
            match paths.last_mut() {
                Some(path) if path.last() == Some(&from) => extend_path(path, to),
                _ => paths.push(vec![from, to]),
            }
        }
        Ok(paths)
    }
}

fn is_inside(fraction: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&fraction)
}

/// Adds a pixel. A visit to one column keeps only its entry, extremes and exit, which look the same.
fn extend_path(path: &mut Vec<Pixel>, pixel: Pixel) {
    if path.last() == Some(&pixel) {
        return;
    }
    match &mut path[..] {
        [.., entry, top, bottom, exit] if [entry.0, top.0, bottom.0, exit.0] == [pixel.0; 4] => {
            (top.1, bottom.1) = (top.1.min(bottom.1).min(exit.1), top.1.max(bottom.1).max(exit.1));
            *exit = pixel;
        }
        _ => path.push(pixel),
    }
}

/// The part of a segment that is inside the unit square, by Liang and Barsky's method.
fn clipped(from: Point, to: Point) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, end) in [(from.0, to.0), (from.1, to.1)] {
        let change = end - start;
        if !change.is_finite() || change == 0.0 && !is_inside(start) {
            return None;
        }
        if !(is_inside(start) && is_inside(end)) {
            let (at_low, at_high) = (-start / change, (1.0 - start) / change);
            (enter, leave) = (enter.max(at_low.min(at_high)), leave.min(at_low.max(at_high)));
        }
    }
    let between = |a: f64, b: f64, share: f64| a * (1.0 - share) + b * share;
    let at = |share| (between(from.0, to.0, share), between(from.1, to.1, share));
    (enter <= leave).then(|| (at(enter), at(leave)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const VIEWPORT: Viewport = {
        let axis = Axis { low: 0.0, high: 10.0, is_logarithmic: false };
        Viewport { x: axis, y: axis, width: 11, height: 11 }
    };

    #[test]
    fn a_line_is_cut_at_the_edge_and_broken_by_a_gap() {
        let points = [(0.0, 0.0), (4.0, 20.0), (5.0, f64::NAN), (6.0, 1.0), (7.0, 2.0)];
        assert_eq!(VIEWPORT.paths(&points).unwrap(), [[(0, 10), (2, 0)], [(6, 9), (7, 8)]]);
    }

    #[test]
    fn a_crowded_column_keeps_its_extremes() {
        let points = [5.0, 4.0, 6.0, 9.0, 3.0, 1.0, 7.0].map(|y| (2.0, y));
        assert_eq!(VIEWPORT.paths(&points).unwrap(), [[(2, 5), (2, 1), (2, 9), (2, 3)]]);
    }
}
