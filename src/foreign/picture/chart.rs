//! Pictures for files, drawn by plotters. SVG and PNG share one layout.

use super::axis::Axis;
use super::colours::{Colour, FAINT, INK, PAPER};
use super::grid::Grid;
use super::marks::{Mark, Pixel, Viewport};
use super::options::Options;
use super::plot::Plot;
use super::raster::{self, Raster};
use super::scene::{self, Anchor, Entry, Scene, Shape};
use super::series::Series;
use super::{Figure, font};
use crate::error::{Error, ErrorKind, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::ops::Range;

const SIZE: (u32, u32) = (1200, 900);
const LABEL_HEIGHT: i32 = 26;
const TITLE_HEIGHT: i32 = 36;
const MARGIN: i32 = 24;
/// The height of a row of labels, with the space around it.
const ROW: i32 = 40;
const TICK: i32 = 8;
/// The most cells along a side of a matrix, in an SVG file and in a PNG file.
const MOST_CELLS: (usize, usize) = (256, 750);
/// The most facets along a side of a surface.
const MOST_FACETS: usize = 50;

pub fn svg(figure: &Figure, options: &Options) -> Result<Vec<u8>> {
    let mut svg = String::new();
    draw(figure, SVGBackend::with_string(&mut svg, SIZE), options, MOST_CELLS.0)?;
    Ok(svg.into_bytes())
}

pub fn png(figure: &Figure, options: &Options) -> Result<Vec<u8>> {
    let mut pixels = vec![PAPER; (SIZE.0 * SIZE.1) as usize];
    draw(figure, Raster::new(&mut pixels, SIZE), options, MOST_CELLS.1)?;
    raster::png(&pixels, SIZE).map_err(failed)
}

fn draw(
    figure: &Figure,
    backend: impl DrawingBackend,
    options: &Options,
    most_cells: usize,
) -> Result<()> {
    let page = Page(backend.into_drawing_area());
    page.0.fill(&WHITE).map_err(failed)?;
    let mut frame = Frame {
        left: MARGIN,
        top: MARGIN,
        right: SIZE.0 as i32 - MARGIN,
        bottom: SIZE.1 as i32 - MARGIN,
    };
    if !options.title.is_empty() {
        page.text(&options.title, (SIZE.0 as i32 / 2, ROW), HPos::Center, TITLE_HEIGHT)?;
        frame.top += ROW + TICK;
    }
    match figure {
        Figure::Plot(plot) => page.plot(plot, options, frame)?,
        Figure::Grid(grid) => {
            page.captions(options, &mut frame)?;
            page.grid(grid, frame, most_cells)?
        }
        Figure::Scene(scene) => page.scene(scene, frame)?,
        Figure::Surface(surface) => page.scene(&surface.scene(MOST_FACETS, options), frame)?,
    }
    page.0.present().map_err(failed)
}

fn failed(cause: impl std::fmt::Display) -> Error {
    ErrorKind::System.because(format!("the picture could not be drawn: {cause}"))
}

fn paint([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn label_width(label: &str) -> i32 {
    font::width(label, LABEL_HEIGHT)
}

fn widest(ticks: &[(f64, String)]) -> i32 {
    let widest = ticks.iter().map(|(_, label)| label_width(label)).max();
    // The longest of names must leave room for the plot.
    widest.unwrap_or(0).min(SIZE.0 as i32 / 3)
}

/// The part of the page that is still free.
#[derive(Clone, Copy)]
struct Frame {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Frame {
    fn size(self) -> (usize, usize) {
        ((self.right - self.left) as usize, (self.bottom - self.top) as usize)
    }
}

struct Page<B: DrawingBackend>(DrawingArea<B, Shift>);

impl<B: DrawingBackend> Page<B> {
    /// Text, whose middle is at the height of `at`.
    fn text(&self, text: &str, at: Pixel, anchor: HPos, height: i32) -> Result<()> {
        let style = ("DejaVu Sans, sans-serif", height).into_font().color(&paint(INK));
        self.0.draw_text(text, &style.pos(Pos::new(anchor, VPos::Center)), at).map_err(failed)
    }

    fn label(&self, text: &str, at: Pixel, anchor: HPos) -> Result<()> {
        self.text(text, at, anchor, LABEL_HEIGHT)
    }

    fn path(&self, path: impl Into<Vec<Pixel>>, colour: Colour, width: u32) -> Result<()> {
        self.0.draw(&PathElement::new(path, paint(colour).stroke_width(width))).map_err(failed)
    }

    fn block(&self, corners: [Pixel; 2], colour: Colour) -> Result<()> {
        self.0.draw(&Rectangle::new(corners, paint(colour).filled())).map_err(failed)
    }

    fn disc(&self, centre: Pixel, radius: i32, colour: Colour) -> Result<()> {
        self.0.draw(&Circle::new(centre, radius, paint(colour).filled())).map_err(failed)
    }

    fn outline(&self, Frame { left, top, right, bottom }: Frame) -> Result<()> {
        self.path([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], INK, 1)
    }

    fn captions(&self, options: &Options, frame: &mut Frame) -> Result<()> {
        let (x, y) = (options.x.caption(), options.y.caption());
        if !y.is_empty() {
            self.label(&y, (frame.left, frame.top + TICK), HPos::Left)?;
            frame.top += ROW;
        }
        if !x.is_empty() {
            self.label(&x, (SIZE.0 as i32 / 2, frame.bottom - TICK), HPos::Center)?;
            frame.bottom -= ROW;
        }
        Ok(())
    }

    fn plot(&self, plot: &Plot, options: &Options, mut frame: Frame) -> Result<()> {
        self.key(&scene::key(&options.key, &plot.series), &mut frame)?;
        self.captions(options, &mut frame)?;
        frame.bottom -= ROW - TICK;
        let (x, y) = plot.axes(frame.size().0 as f64, frame.size().1 as f64);
        frame.left += widest(&options.y.ticks(y, 8)) + 3 * TICK;
        frame.right -= widest(&options.x.ticks(x, 8)) / 2;

        let (width, height) = frame.size();
        let (x, y) = plot.axes(width as f64, height as f64);
        let padded =
            |axis: Axis, range: Option<_>| axis.stretched(if range.is_some() { 1.0 } else { 1.06 });
        let (x, y) = (padded(x, options.x.range), padded(y, options.y.range));
        let viewport = Viewport { x, y, width: width + 1, height: height + 1 };
        self.axes(&viewport, options, frame)?;
        self.inside(frame).series(&plot.series, plot.bar_room, &viewport)?;
        self.outline(frame)
    }

    /// The part of the page within a frame, whose pixels count from its own corner.
    fn inside(&self, frame: Frame) -> Self {
        let (width, height) = frame.size();
        Page(self.0.clone().shrink((frame.left, frame.top), (width as u32 + 1, height as u32 + 1)))
    }

    fn series(&self, all: &[Series], bar_room: f64, viewport: &Viewport) -> Result<()> {
        for (index, &Series { colour, .. }) in all.iter().enumerate() {
            for mark in viewport.marks(all, index, bar_room)? {
                match mark {
                    Mark::Path(path) => self.path(path, colour, 3),
                    Mark::Point(centre) => self.disc(centre, 6, colour),
                    Mark::Dot(centre) => self.disc(centre, 2, colour),
                    Mark::Bar(from, to) => self.block([from, (to.0.max(from.0 + 1), to.1)], colour),
                }?;
            }
        }
        Ok(())
    }

    fn polygon(
        &self,
        mut corners: Vec<Pixel>,
        fill: Colour,
        edge: Colour,
        width: u32,
    ) -> Result<()> {
        self.0.draw(&Polygon::new(corners.clone(), paint(fill).filled())).map_err(failed)?;
        corners.push(corners[0]);
        self.path(corners, edge, width)
    }

    fn scene(&self, scene: &Scene, mut frame: Frame) -> Result<()> {
        self.key(&scene.key, &mut frame)?;
        let (page, (width, height)) = (self.inside(frame), frame.size());
        let viewport = scene.viewport(width + 1, height + 1);
        for shape in &scene.shapes {
            let pixels = |points: &[_]| Vec::from_iter(points.iter().map(|&at| viewport.pixel(at)));
            match shape {
                Shape::Guide(path) => page.path(pixels(path), FAINT, 1),
                Shape::Outline(path) => page.path(pixels(path), INK, 1),
                Shape::Slice { corners, colour, .. } => {
                    page.polygon(pixels(corners), *colour, PAPER, 2)
                }
                Shape::Facet { corners, fill, edge } => {
                    page.polygon(pixels(corners), *fill, *edge, 1)
                }
            }?;
        }
        page.series(&scene.series, 0.0, &viewport)?;
        let mut taken: Vec<(Range<i32>, i32)> = Vec::new();
        for label in &scene.labels {
            let ((x, y), width) = (viewport.pixel(label.at), label_width(&label.text));
            let (anchor, left) = match label.anchor {
                Anchor::Start => (HPos::Left, x),
                Anchor::Middle => (HPos::Center, x - width / 2),
                Anchor::End => (HPos::Right, x - width),
            };
            let touches = |(across, down): &(Range<i32>, i32)| {
                across.start < left + width && left < across.end && (down - y).abs() < LABEL_HEIGHT
            };
            if !taken.iter().any(touches) {
                taken.push((left..left + width, y));
                page.label(&label.text, (x, y), anchor)?;
            }
        }
        Ok(())
    }

    /// Draws the names of the series in rows at the foot of the frame.
    fn key(&self, key: &[Entry], frame: &mut Frame) -> Result<()> {
        const MOST_ROWS: i32 = 6;
        let mut entries = Vec::new();
        let (mut left, mut rows) = (frame.right, 0);
        for Entry { name, colour, .. } in key {
            let width = label_width(name) + 2 * ROW;
            if left + width > frame.right {
                (left, rows) = (frame.left + 2 * ROW, rows + 1);
            }
            entries.extend((rows <= MOST_ROWS).then_some((left, rows, name, *colour)));
            left += width;
        }
        frame.bottom -= rows.min(MOST_ROWS) * ROW;
        for (left, row, name, colour) in entries {
            let middle = frame.bottom + row * ROW - TICK;
            self.block([(left, middle - 4), (left + ROW - TICK, middle + 4)], colour)?;
            self.label(name, (left + ROW, middle), HPos::Left)?;
        }
        Ok(())
    }

    fn axes(&self, viewport: &Viewport, options: &Options, frame: Frame) -> Result<()> {
        let Viewport { x, y, width, .. } = *viewport;
        let most = match options.x.has_named_ticks() {
            true => width / (widest(&options.x.ticks(x, width)) + 2 * TICK) as usize - 1,
            false => (width / (widest(&x.ticks(10)) + ROW) as usize).min(10),
        };
        for (value, label) in options.x.ticks(x, most) {
            let across = frame.left + viewport.pixel((value, y.low)).0;
            self.path([(across, frame.top), (across, frame.bottom + TICK)], FAINT, 1)?;
            self.label(&label, (across, frame.bottom + MARGIN), HPos::Center)?;
        }
        for (value, label) in options.y.ticks(y, 8) {
            let down = frame.top + viewport.pixel((x.low, value)).1;
            self.path([(frame.left - TICK, down), (frame.right, down)], FAINT, 1)?;
            self.label(&label, (frame.left - 2 * TICK, down), HPos::Right)?;
        }
        Ok(())
    }

    fn grid(&self, grid: &Grid, mut frame: Frame, most_cells: usize) -> Result<()> {
        let (low, high) = grid.labels();
        frame.left += label_width(&grid.rows.to_string()) + 2 * TICK;
        frame.right -= label_width(&low).max(label_width(&high)) + 2 * ROW;
        frame.bottom -= ROW - TICK;
        let (width, height) = frame.size();
        let (rows, columns) = grid.reduced(most_cells.min(height), most_cells.min(width));
        // Cells are square, unless the matrix would then be a sliver.
        let side = (width / columns).min(height / rows);
        let (across, down) =
            (side.max(width / 3 / columns) as i32, side.max(height / 3 / rows) as i32);
        let left = frame.left + (width as i32 - across * columns as i32) / 2;
        let top = frame.top + (height as i32 - down * rows as i32) / 2;
        let cells = Frame {
            left,
            top,
            right: left + across * columns as i32,
            bottom: top + down * rows as i32,
        };

        // Each block reaches under the next, so that no seam shows when an SVG is scaled.
        for (levels, top) in grid.levels(rows, columns)?.iter().zip((top..).step_by(down as usize))
        {
            let colours: Vec<_> = levels.iter().map(|&level| grid.colour(level)).collect();
            let mut left = left;
            for run in colours.chunk_by(Colour::eq) {
                let right = left + across * run.len() as i32;
                let corner = (cells.right.min(right + 1), cells.bottom.min(top + down + 1));
                self.block([(left, top), corner], run[0])?;
                left = right;
            }
        }
        self.outline(cells)?;
        for (down, label) in indices(grid.rows, cells.top, cells.bottom, ROW) {
            self.label(&label, (cells.left - TICK, down), HPos::Right)?;
        }
        let room = label_width(&grid.columns.to_string()) + ROW;
        for (across, label) in indices(grid.columns, cells.left, cells.right, room) {
            self.label(&label, (across, cells.bottom + MARGIN), HPos::Center)?;
        }
        self.scale(
            grid,
            Frame { left: cells.right + ROW, right: cells.right + ROW + MARGIN, ..frame },
        )
    }

    fn scale(&self, grid: &Grid, bar: Frame) -> Result<()> {
        for top in (bar.top..bar.bottom).step_by(TICK as usize) {
            let level = f64::from(bar.bottom - top) / f64::from(bar.bottom - bar.top);
            let corner = (bar.right, bar.bottom.min(top + TICK + 1));
            self.block([(bar.left, top), corner], grid.colour(level))?;
        }
        let (low, high) = grid.labels();
        self.label(&high, (bar.right + TICK, bar.top + TICK), HPos::Left)?;
        self.label(&low, (bar.right + TICK, bar.bottom - TICK), HPos::Left)?;
        self.outline(bar)
    }
}

/// Round indices among `count`, each with the middle of its cell, at least `room` apart.
fn indices(count: usize, start: i32, end: i32, room: i32) -> Vec<(i32, String)> {
    let axis = Axis::new(-0.5, count as f64 - 0.5);
    let ticks = axis.ticks(count.min(10).min(((end - start) / room) as usize)).into_iter();
    let place = |index| start + (axis.fraction(index) * f64::from(end - start)) as i32;
    let whole = ticks.filter(|(index, _)| index.fract() == 0.0);
    whole.map(|(index, _)| (place(index), index.abs().to_string())).collect()
}
