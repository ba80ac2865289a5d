//! A polar plot: radii against angles, which run from the right against the clock.

use super::axis::{Axis, extent};
use super::options::{Kind, Options};
use super::scene::{self, Anchor, Label, Scene, Shape, arc, on_circle};
use super::series::{Form, Series};
use crate::error::{Result, fail};
use crate::limits::memory;
use std::f64::consts::TAU;

const RADIUS: f64 = 0.86;
const SPOKES: u32 = 8;

pub fn scene(mut all: Vec<Series>, options: &Options) -> Result<Scene> {
    all.iter_mut().try_for_each(to_angles_and_radii)?;
    let radii = all.iter().flat_map(|series| &series.points).map(|point| point.1);
    let Some((low, high)) = extent(radii) else {
        fail!(Domain, "there is no finite point to plot")
    };
    // A negative radius points the other way, unless the centre stands for another value than 0.
    let is_signed = !options.y.is_logarithmic && options.y.range.is_none_or(|range| range.0 == 0.0);
    let reach = high.max(-low);
    let ends =
        if is_signed { (0.0, if reach > 0.0 { reach } else { 1.0 }) } else { (low.floor(), high) };
    let axis = Axis::chosen(ends, &options.y)?;
    let shown = if is_signed { -1.0 } else { 0.0 }..=1.0;
    for point in all.iter_mut().flat_map(|series| &mut series.points) {
        let share = Some(axis.fraction(point.1)).filter(|share| shown.contains(share));
        *point = on_circle(RADIUS * share.unwrap_or(f64::NAN), point.0);
    }

    let mut scene = Scene { key: scene::key(&options.key, &all), series: all, ..Scene::default() };
    for spoke in 0..SPOKES {
        let angle = TAU * f64::from(spoke) / f64::from(SPOKES);
        let at = on_circle(RADIUS + 0.08, angle);
        scene.shapes.push(Shape::Guide(vec![(0.0, 0.0), on_circle(RADIUS, angle)]));
        scene.labels.push(Label::facing(at, at, format!("{}°", 360 * spoke / SPOKES)));
    }
    for (value, text) in axis.ticks(4).into_iter().filter(|&(value, _)| value > axis.low) {
        let radius = RADIUS * axis.fraction(value);
        scene.shapes.push(Shape::Guide(arc(radius, 0.0, TAU)));
        // Between two spokes, where a symmetrical curve is seldom at its farthest.
        let at = on_circle(radius, TAU * 3.0 / 16.0);
        scene.labels.push(Label { at, text, anchor: Anchor::Middle });
    }
    scene.shapes.push(Shape::Outline(arc(RADIUS, 0.0, TAU)));
    Ok(scene)
}

/// Radii without angles are spread over one turn, and make a closed curve.
fn to_angles_and_radii(series: &mut Series) -> Result<()> {
    let points = &mut series.points;
    match series.form {
        Form::Paired => {}
        Form::Complex => points.iter_mut().for_each(|z| *z = (z.1.atan2(z.0), z.0.hypot(z.1))),
        Form::Indexed => {
            let step = TAU / points.len() as f64;
            points.iter_mut().enumerate().for_each(|(at, point)| point.0 = at as f64 * step);
            memory::reserve(points, 1)?;
            points.extend(points.first().copied());
        }
    }
    for kind in &mut series.kinds {
        if !matches!(kind, Kind::Point | Kind::Dot) {
            *kind = Kind::Line;
        }
    }
    Ok(())
}
