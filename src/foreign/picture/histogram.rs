//! Histograms: how many samples fall in each of some bins.

use super::axis::{Axis, extent, round_step};
use super::options::Options;
use super::series::{self, Point, coordinate, coordinates};
use crate::array::Array;
use crate::error::{Result, fail};
use crate::limits::{self, memory};

/// The most bins that are chosen without being asked for.
const MOST_BINS: f64 = 60.0;

/// For each series, the left edge and the height of each bin, and at last the right edge. The data
/// are samples, or `places;heights`, where the places are the edges or the middles of the bins.
pub fn bins(data: &Array, count: Option<usize>, options: &Options) -> Result<Vec<Vec<Point>>> {
    if let Some([places, heights]) = data.as_slice::<Array>() {
        let given = |(places, heights): (Array, Array)| {
            let edges = edges(coordinates(&places, &options.x)?, heights.len())?;
            outline(edges, &coordinates(&heights, &options.y)?)
        };
        return series::pairs(places, heights)?.into_iter().map(given).collect();
    }
    let rows = series::rows(data)?;
    let rows = memory::try_collect(rows.iter().map(|row| coordinates(row, &options.x)))?;
    let samples = rows.iter().flatten().copied().filter(|sample| sample.is_finite());
    let Some(ends) = extent(samples.clone()) else { return Ok(Vec::new()) };
    let Axis { low, high, .. } = Axis::chosen(ends, &options.x)?;
    let are_whole = samples.clone().all(|sample| sample.fract() == 0.0 && sample.abs() < 1e12);
    let (start, width, count) = match count {
        Some(count) => (low, (high - low) / count as f64, count),
        None => {
            let (low, high) =
                if are_whole && options.x.range.is_none() { ends } else { (low, high) };
            round_bins(low, high, samples.count() / rows.len(), are_whole)
        }
    };
    let counted = |row: &Vec<f64>| {
        limits::poll()?;
        let mut heights = memory::filled(0.0, count)?;
        for sample in row.iter().filter(|sample| (low..=high).contains(*sample)) {
            // A sample on an edge belongs to the bin that starts there, whatever the rounding.
            heights[(((sample - start) / width + 1e-9) as usize).min(count - 1)] += 1.0;
        }
        heights.iter_mut().for_each(|height| *height = coordinate(*height, &options.y));
        outline((0..=count).map(|edge| start + edge as f64 * width).collect(), &heights)
    };
    memory::try_collect(rows.iter().map(counted))
}

/// The start, width and count of bins with round edges, about as many as Rice's rule asks for.
/// Whole numbers that are few enough get a bin each.
fn round_bins(low: f64, high: f64, samples: usize, are_whole: bool) -> (f64, f64, usize) {
    let wanted = (2.0 * (samples as f64).cbrt()).clamp(5.0, MOST_BINS);
    if are_whole && high - low <= wanted.max(20.0) {
        return (low.floor() - 0.5, 1.0, (high - low.floor()) as usize + 1);
    }
    let width = round_step((high - low) / wanted / 1.5);
    let width = if are_whole { width.max(1.0) } else { width };
    let start = (low / width).floor() * width;
    (start, width, ((high - start) / width + 1e-9) as usize + 1)
}

/// The edges of so many bins, from the edges themselves or from the middles.
fn edges(places: Vec<f64>, count: usize) -> Result<Vec<f64>> {
    Ok(match places[..] {
        _ if places.len() == count + 1 => places,
        _ if places.len() != count => {
            fail!(
                Length,
                "{count} bins need {count} middles or {} edges, not {}",
                count + 1,
                places.len()
            )
        }
        [first, second, ..] => {
            let (last, before) = (places[count - 1], places[count - 2]);
            let inner = places.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            let ends = (first - (second - first) / 2.0, last + (last - before) / 2.0);
            [ends.0].into_iter().chain(inner).chain([ends.1]).collect()
        }
        _ => places.iter().flat_map(|middle| [middle - 0.5, middle + 0.5]).collect(),
    })
}

fn outline(edges: Vec<f64>, heights: &[f64]) -> Result<Vec<Point>> {
    let height = |bin: usize| heights[bin.min(heights.len() - 1)];
    memory::collect(edges.into_iter().enumerate().map(|(bin, edge)| (edge, height(bin))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counted(samples: &[f64], count: Option<usize>) -> Vec<Point> {
        bins(&Array::list(samples.to_vec()), count, &Options::default()).unwrap().remove(0)
    }

    #[test]
    fn every_finite_sample_is_in_one_bin() {
        let dice = [(0.5, 1.0), (1.5, 0.0), (2.5, 2.0), (3.5, 2.0)];
        assert_eq!(counted(&[3.0, 1.0, f64::NAN, 3.0], None), dice);
        assert_eq!(counted(&[0.0, 0.5, 1.0, 0.2], Some(2)), [(0.0, 2.0), (0.5, 2.0), (1.0, 2.0)]);
        for scale in [1e-300, 1e-7, 0.1, 1.0, 37.0, 1e300] {
            let samples = Vec::from_iter((-40..60).map(|sample| f64::from(sample) * scale));
            let bins = counted(&samples, None);
            assert_eq!(bins.iter().rev().skip(1).map(|bin| bin.1).sum::<f64>(), 100.0, "{scale}");
        }
    }
}
