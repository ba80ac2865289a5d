//! Poles: where a curve runs off to infinity, and comes back from there.
//!
//! Towards a pole each step of a curve is a known multiple of the one before, or more. Measured data
//! hardly ever do that for four steps on both sides of a jump, so their lines stay whole.

use super::axis::extent;
use super::series::Point;
use crate::error::Result;
use crate::limits::memory;

/// The least ratios of the last steps before a pole. Those of `1 % x` are over 3, 2 and 5r3.
const STEEPENING: [f64; 3] = [2.0, 1.4, 1.2];
/// A point this many times as far out as its neighbours is a pole that rounding kept finite.
const AS_GOOD_AS_INFINITE: f64 = 1e6;

/// Breaks a line at its poles. If it has any, gives the heights between which the rest of it is seen.
pub fn cut(points: &mut Vec<Point>) -> Result<Option<(f64, f64)>> {
    let is_graph = points.is_sorted_by(|a, b| a.0 < b.0) || points.is_sorted_by(|a, b| a.0 > b.0);
    if !is_graph {
        return Ok(None);
    }
    let (mut has_pole, mut jumps) = (false, Vec::new());
    for at in 1..points.len() {
        let (before, here) = (points[at - 1].1, points[at].1);
        let Some(from_left) = runaway(points[..at].iter().rev()) else { continue };
        let is_far = |other: &Point| here.abs() > AS_GOOD_AS_INFINITE * other.1.abs();
        if is_far(&points[at - 1]) && points.get(at + 1).is_none_or(is_far) {
            points[at].1 = f64::NAN;
            has_pole = true;
        } else if runaway(points[at..].iter()) == Some(-from_left)
            && (before - here) * from_left > 0.0
        {
            jumps.push(at);
        }
    }
    // A curve may also start at a pole.
    if let [first, rest @ ..] = &mut points[..]
        && runaway(rest.iter()).is_some()
        && first.1.abs() > AS_GOOD_AS_INFINITE * rest[0].1.abs()
    {
        (first.1, has_pole) = (f64::NAN, true);
    }
    if !has_pole && jumps.is_empty() {
        return Ok(None);
    }
    let mut broken = memory::vec(points.len() + jumps.len())?;
    for (at, &point) in points.iter().enumerate() {
        broken.extend(jumps.binary_search(&at).map(|_| (point.0, f64::NAN)));
        broken.push(point);
    }
    *points = broken;
    calm_heights(points)
}

/// The sign of the infinity that a curve heads for, given its points from the nearest on.
fn runaway<'a>(points: impl Iterator<Item = &'a Point>) -> Option<f64> {
    let mut heights = points.map(|point| point.1);
    let (first, mut last) = (heights.next()?, heights.next()?);
    let (sign, mut step) = ((first - last).signum(), (first - last).abs());
    for ratio in STEEPENING {
        let next = heights.next()?;
        let next_step = (last - next) * sign;
        (next_step > 0.0 && step >= ratio * next_step).then_some(())?;
        (last, step) = (next, next_step);
    }
    Some(sign)
}

/// The range of nine tenths of the heights, with half as much again on each side.
fn calm_heights(points: &[Point]) -> Result<Option<(f64, f64)>> {
    let mut heights = memory::collect(points.iter().map(|point| point.1))?;
    heights.retain(|height| height.is_finite());
    let Some((least, greatest)) = extent(heights.iter().copied()) else { return Ok(None) };
    let (tail, last) = (heights.len() / 20, heights.len() - 1);
    let [low, high] =
        [tail, last - tail].map(|rank| *heights.select_nth_unstable_by(rank, f64::total_cmp).1);
    let margin = (high - low) / 2.0;
    Ok(Some((least.max(low - margin), greatest.min(high + margin))))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The breaks in a curve from -5 to 5, and the greatest height that is shown if it has poles.
    fn breaks(mut curve: impl FnMut(f64) -> f64) -> (usize, Option<f64>) {
        let xs = (-100..=100).map(|step| f64::from(step) / 20.0);
        let mut points = Vec::from_iter(xs.map(|x| (x, curve(x))));
        let heights = cut(&mut points).unwrap();
        (points.iter().filter(|point| point.1.is_nan()).count(), heights.map(|ends| ends.1.round()))
    }

    #[test]
    fn a_line_breaks_at_each_pole() {
        assert_eq!(breaks(f64::tan).0, 4);
        assert_eq!(breaks(|x| 1.0 / (x - 0.33)), (1, Some(4.0)));
        assert_eq!(breaks(|x| 100.0 + 1.0 / (x - 0.33)), (1, Some(104.0)));
        assert_eq!(breaks(|x| 1.0 / (x * x)).0, 1);
        assert!(breaks(|x| (x * std::f64::consts::FRAC_PI_2).tan()).1.unwrap() < 20.0);
    }

    #[test]
    fn steps_peaks_growth_and_noise_are_no_poles() {
        let peak = |x: f64| 1.0 / (1e-4 + x * x);
        for curve in [f64::floor, f64::signum, f64::fract, peak, |x: f64| (40.0 * x).exp()] {
            assert_eq!(breaks(curve), (0, None));
        }
        let mut noise = fastrand::Rng::with_seed(1);
        assert!((0..200).all(|_| breaks(|_| noise.f64() - 0.5) == (0, None)));
    }
}
