//! A surface in three dimensions, seen from afar. Its facets are painted from the back to the front.

use super::axis::{Axis, extent};
use super::colours::{self, INK, PAPER};
use super::options::{AxisOptions, Layout, Options};
use super::scene::{Label, Scene, Shape};
use super::series::{Point, coordinate, coordinates};
use crate::array::Array;
use crate::error::{Result, ensure, fail};

/// A place in the box that holds the surface, from -1 to 1 along each axis.
type Place = [f64; 3];

const VIEWPOINT: [f64; 3] = [1.6, -2.4, 1.5];
/// The height of the box, for a width of 1.
const HEIGHT: f64 = 0.7;
/// The share of the page that the box fills, across and down. The rest is for labels.
const FILL: Point = (0.72, 0.88);

pub struct Surface {
    rows: usize,
    columns: usize,
    /// An x for each row, a y for each column, or either for each point; and the heights.
    values: [Vec<f64>; 3],
    axes: [Axis; 3],
}

impl Surface {
    /// The data are a table of heights, or `x;y;heights`.
    pub fn new(data: &Array, options: &Options) -> Result<Self> {
        let (x, y, z) = match data.as_slice::<Array>() {
            Some([x, y, z]) => (Some(x), Some(y), z),
            Some([.., z]) => (None, None, z),
            _ => (None, None, data),
        };
        let &[rows @ (2..), columns @ (2..)] = z.shape() else {
            fail!(Rank, "a surface needs a table of at least 2 by 2, not {}", z.description())
        };
        let along = |given: Option<&Array>, name, count: usize, axis: &AxisOptions| {
            let Some(given) = given else {
                return Ok((0..count).map(|index| coordinate(index as f64, axis)).collect());
            };
            let fits = given.shape() == [count] || given.shape() == z.shape();
            let what = given.description();
            ensure!(fits, Length, "for {rows} by {columns} heights, {name} cannot be {what}");
            coordinates(given, axis)
        };
        let values = [
            along(x, "x", rows, &options.x)?,
            along(y, "y", columns, &options.y)?,
            coordinates(z, &options.z)?,
        ];
        let axis = |index: usize, options| match extent(values[index].iter().copied()) {
            Some(ends) => Axis::chosen(ends, options),
            None => fail!(Domain, "there is no finite point to plot"),
        };
        let axes = [axis(0, &options.x)?, axis(1, &options.y)?, axis(2, &options.z)?];
        Ok(Self { rows, columns, values, axes })
    }

    /// A point of the surface, unless it is missing or beside the box. One above it is at its top.
    fn place(&self, row: usize, column: usize) -> Option<Place> {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let values = &self.values[axis];
            let is_table = values.len() == self.rows * self.columns;
            let value =
                values[if is_table { row * self.columns + column } else { [row, column][axis] }];
            2.0 * self.axes[axis].fraction(value) - 1.0
        });
        (x.abs() < 1.001 && y.abs() < 1.001 && z.is_finite()).then(|| [x, y, z.clamp(-1.0, 1.0)])
    }

    /// The surface with at most `most` facets along a side, in a box with labelled edges.
    pub fn scene(&self, most: usize, options: &Options) -> Scene {
        let camera = Camera::new(options.viewpoint.unwrap_or(VIEWPOINT));
        let mut scene = Scene { is_stretched: true, ..Scene::default() };
        for (index, axis) in [&options.x, &options.y, &options.z].into_iter().enumerate() {
            camera.draw_axis(index, self.axes[index], most.min(18) / 3, axis.caption(), &mut scene);
        }
        let lines = |count: usize| {
            let facets = most.min(count - 1);
            Vec::from_iter((0..=facets).map(|line| (line * (count - 1) + facets / 2) / facets))
        };
        let mut facets = Vec::new();
        for rows in lines(self.rows).windows(2) {
            for columns in lines(self.columns).windows(2) {
                let corners = [(0, 0), (0, 1), (1, 1), (1, 0)];
                let corners = corners.map(|(row, column)| self.place(rows[row], columns[column]));
                if let [Some(a), Some(b), Some(c), Some(d)] = corners {
                    facets.push([a, b, c, d]);
                }
            }
        }
        // Heights over a grid hide each other in the order of their places on the floor.
        let is_over_grid =
            self.values[0].len() == self.rows && self.values[1].len() == self.columns;
        let nearness = |facet: &[Place; 4]| {
            let [x, y, z] = middle(facet);
            dot(camera.eye, [x, y, if is_over_grid { 0.0 } else { z * HEIGHT }])
        };
        facets.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        let scale = if options.style.colours.is_empty() {
            &colours::SCALE
        } else {
            &options.style.colours[..]
        };
        scene.shapes.extend(facets.iter().map(|facet| {
            let colour = colours::on_scale(scale, middle(facet)[2].midpoint(1.0));
            let lit = colours::mixed(colour, INK, 0.45 * (1.0 - camera.light_on(facet)));
            let (fill, edge) = match options.layout {
                Layout::Wire => (PAPER, colour),
                _ => (lit, colours::mixed(lit, INK, 0.3)),
            };
            Shape::Facet { corners: facet.map(|corner| camera.project(corner)), fill, edge }
        }));
        scene
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn middle(facet: &[Place; 4]) -> Place {
    [0, 1, 2].map(|axis| facet.iter().map(|corner| corner[axis]).sum::<f64>() / 4.0)
}

/// Three directions at right angles.
struct Camera {
    eye: [f64; 3],
    right: [f64; 3],
    up: [f64; 3],
}

impl Camera {
    fn new([x, y, z]: [f64; 3]) -> Self {
        let ((sin_turn, cos_turn), (sin_tilt, cos_tilt)) =
            (y.atan2(x).sin_cos(), z.atan2(x.hypot(y)).sin_cos());
        Self {
            eye: [cos_tilt * cos_turn, cos_tilt * sin_turn, sin_tilt],
            right: [-sin_turn, cos_turn, 0.0],
            up: [-sin_tilt * cos_turn, -sin_tilt * sin_turn, cos_tilt],
        }
    }

    fn project(&self, [x, y, z]: Place) -> Point {
        let along = |direction: [f64; 3]| {
            dot(direction, [x, y, z * HEIGHT]) / dot(direction.map(f64::abs), [1.0, 1.0, HEIGHT])
        };
        (FILL.0 * along(self.right), FILL.1 * along(self.up))
    }

    /// From 0 to 1, how squarely a facet faces a lamp above the viewer's left shoulder.
    fn light_on(&self, [a, b, c, d]: &[Place; 4]) -> f64 {
        let (u, v) = ([0, 1, 2].map(|at| c[at] - a[at]), [0, 1, 2].map(|at| d[at] - b[at]));
        let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        let lamp = [0, 1, 2].map(|at| self.eye[at] + 0.6 * self.up[at] - 0.5 * self.right[at]);
        dot(normal, lamp).abs()
            / (dot(normal, normal) * dot(lamp, lamp)).sqrt().max(f64::MIN_POSITIVE)
    }

    /// Labels an axis on an edge of the box that the surface does not hide, and rules the far walls.
    fn draw_axis(
        &self,
        index: usize,
        axis: Axis,
        ticks: usize,
        caption: String,
        scene: &mut Scene,
    ) {
        let near = self.eye.map(f64::signum);
        let leftmost = self.right.map(|part| -part.signum());
        let edge = if index == 2 { leftmost } else { [near[0], near[1], -near[2]] };
        let on = |mut line: Place, along: f64| {
            line[index] = along;
            self.project(line)
        };
        let (start, end) = (on(edge, -1.0), on(edge, 1.0));
        // An axis that points at the viewer has no room for labels.
        if (end.0 - start.0).hypot(end.1 - start.1) < 0.3 {
            return;
        }
        let centre = on(edge, 0.0);
        let outward = if index == 2 {
            (-1.0, 0.0)
        } else {
            (0.6 * centre.0.signum(), 0.8 * centre.1.signum())
        };
        let label = |(x, y): Point, distance: f64, text| {
            Label::facing((x + distance * outward.0, y + distance * outward.1), outward, text)
        };
        scene.shapes.push(Shape::Outline(vec![start, end]));
        match index {
            _ if caption.is_empty() => {}
            2 => scene.labels.push(Label::facing((end.0, end.1 + 0.12), (0.0, 1.0), caption)),
            _ => scene.labels.push(label(centre, 0.22, caption)),
        }
        let far = near.map(|side| -side);
        let open = |axis: usize| {
            let mut line = far;
            line[axis % 3] = near[axis % 3];
            line
        };
        for (value, text) in axis.ticks(ticks) {
            let along = 2.0 * axis.fraction(value) - 1.0;
            let rule = [open(index + 1), far, open(index + 2)].map(|line| on(line, along));
            scene.shapes.push(Shape::Guide(rule.into()));
            scene.labels.push(label(on(edge, along), 0.05, text));
        }
    }
}
