//! A pie: a slice for each value, clockwise from the top.

use super::colours;
use super::options::Options;
use super::scene::{Entry, Label, Scene, Shape, arc, on_circle};
use crate::array::Array;
use crate::error::{Result, ensure};
use std::f64::consts::{FRAC_PI_2, TAU};

const RADIUS: f64 = 0.82;
const MOST_SLICES: usize = 1000;
/// A slice with a smaller share has no room for a label, and is named in the key.
const THINNEST_LABELLED: f64 = 0.04;

pub fn scene(data: &Array, options: &Options) -> Result<Scene> {
    let data = data.as_slice().and_then(<[_]>::last).unwrap_or(data);
    let count = data.len();
    let is_list = data.shape().iter().filter(|&&length| length != 1).count() <= 1;
    ensure!(is_list, Rank, "a pie needs a list, not {}", data.description());
    ensure!(count <= MOST_SLICES, Limit, "a pie has at most {MOST_SLICES} slices, not {count}");
    let values = data.values::<f64>()?;
    let are_sizes = values.iter().all(|value| (0.0..f64::INFINITY).contains(value));
    ensure!(are_sizes, Domain, "the values of a pie must be finite, and not negative");
    let largest = values.iter().copied().fold(0.0, f64::max);
    ensure!(largest > 0.0, Domain, "a pie needs a value above 0");
    // In units of the largest, the total cannot overflow.
    let total: f64 = values.iter().map(|value| value / largest).sum();
    let names = options.x.names_for(count).unwrap_or_else(|| options.key.clone());

    let mut scene = Scene::default();
    let mut start = FRAC_PI_2;
    for (index, value) in values.iter().enumerate() {
        let share = value / largest / total;
        let end = start - TAU * share;
        let colour = colours::of_series(index, &options.style.colours);
        if share > 0.0 {
            let mut corners = arc(RADIUS, start, end);
            corners.extend((share < 1.0).then_some((0.0, 0.0)));
            scene.shapes.push(Shape::Slice { corners, colour, index });
        }
        let percent = format!("{:.*}%", usize::from(share < 0.01), 100.0 * share);
        let name = names.get(index).map_or(percent.clone(), |name| format!("{name} {percent}"));
        if share < THINNEST_LABELLED {
            scene.key.push(Entry { name, colour, index });
        } else {
            let at = on_circle(RADIUS + 0.09, start.midpoint(end));
            scene.labels.push(Label::facing(at, at, name));
        }
        start = end;
    }
    Ok(scene)
}
