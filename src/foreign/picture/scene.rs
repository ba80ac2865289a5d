//! A picture without straight axes, as shapes and labels in the square from -1 to 1.

use super::axis::Axis;
use super::colours::Colour;
use super::marks::Viewport;
use super::series::{Point, Series};

/// The shapes are drawn in order, then the series, then the labels.
#[derive(Default)]
pub struct Scene {
    pub shapes: Vec<Shape>,
    pub series: Vec<Series>,
    /// Where room is short, the earlier labels get it.
    pub labels: Vec<Label>,
    pub key: Vec<Entry>,
    /// Whether the square may be stretched to fill the page.
    pub is_stretched: bool,
}

pub enum Shape {
    /// A faint line to read values by.
    Guide(Vec<Point>),
    Outline(Vec<Point>),
    Slice {
        corners: Vec<Point>,
        colour: Colour,
        index: usize,
    },
    /// A piece of a surface, which hides what is behind it.
    Facet {
        corners: [Point; 4],
        fill: Colour,
        edge: Colour,
    },
}

pub struct Label {
    pub at: Point,
    pub text: String,
    pub anchor: Anchor,
}

/// The part of a label that is at its place.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A line of the key, for the series or slice with this index.
pub struct Entry {
    pub name: String,
    pub colour: Colour,
    pub index: usize,
}

impl Label {
    /// A label that runs away from the picture, which lies behind this direction.
    pub fn facing(at: Point, (right, up): Point, text: String) -> Self {
        let anchor = match right / right.hypot(up) {
            0.2.. => Anchor::Start,
            ..-0.2 => Anchor::End,
            _ => Anchor::Middle,
        };
        Self { at, text, anchor }
    }
}

impl Scene {
    /// The scene in the middle of an area of so many square pixels.
    pub fn viewport(&self, width: usize, height: usize) -> Viewport {
        let side = width.min(height) as f64;
        let axis = |length: usize| {
            let reach = if self.is_stretched { 1.0 } else { length as f64 / side };
            Axis::new(-reach, reach)
        };
        Viewport { x: axis(width), y: axis(height), width, height }
    }
}

pub fn key(names: &[String], series: &[Series]) -> Vec<Entry> {
    let named = names.iter().cloned().zip(series).enumerate();
    named.map(|(index, (name, series))| Entry { name, colour: series.colour, index }).collect()
}

pub fn on_circle(radius: f64, angle: f64) -> Point {
    (radius * angle.cos(), radius * angle.sin())
}

/// Points along a circle, close enough to look round.
pub fn arc(radius: f64, from: f64, to: f64) -> Vec<Point> {
    let steps = ((to - from).abs() * radius * 24.0).ceil().max(1.0);
    let point = |step| on_circle(radius, from + (to - from) * f64::from(step) / steps);
    (0..=steps as u32).map(point).collect()
}
