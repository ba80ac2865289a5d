//! Pictures in characters: plots in braille dots, and matrices in half blocks or shades.

use super::Figure;
use super::colours::Colour;
use super::grid::Grid;
use super::marks::{Mark, Pixel, Viewport};
use super::options::Options;
use super::plot::Plot;
use super::scene::{self, Anchor, Entry, Label, Scene, Shape};
use super::series::Series;
use crate::error::Result;
use crate::format::colour::{self, Colours, RESET};
use crate::host;
use unicode_width::UnicodeWidthStr;

/// What tells the series apart where there is no colour.
const SYMBOLS: [char; 8] = ['*', 'o', '+', 'x', '#', '@', '%', '&'];
/// Grey shows on a light ground and on a dark one.
const GUIDE: Colour = [128, 128, 128];
const SHADES: [char; 5] = [' ', '░', '▒', '▓', '█'];
/// The dots across and down a braille character.
const DOTS: (usize, usize) = (2, 4);

/// The characters that a picture may fill, apart from its labels.
#[derive(Clone, Copy)]
struct Screen {
    columns: usize,
    rows: usize,
    colours: Colours,
}

impl Screen {
    /// A picture on a pipe always has the same size.
    fn new(terminal: Option<host::Screen>) -> Self {
        let (columns, rows) = terminal.map_or((72, 20), |screen| (screen.columns, screen.rows));
        Self {
            columns: columns.saturating_sub(12).clamp(10, 120),
            rows: rows.saturating_sub(7).clamp(4, 33),
            colours: terminal.map_or(Colours::None, |screen| screen.colours),
        }
    }

    fn has_colour(self) -> bool {
        self.colours != Colours::None
    }

    fn symbol(self, series: usize) -> char {
        if self.has_colour() { '●' } else { SYMBOLS[series % SYMBOLS.len()] }
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    symbol: Option<char>,
    colour: Colour,
}

struct Canvas(Vec<Vec<Cell>>);

impl Canvas {
    fn new(screen: Screen) -> Self {
        Self(vec![vec![Cell::default(); screen.columns]; screen.rows])
    }

    fn cell(&mut self, (x, y): Pixel) -> &mut Cell {
        &mut self.0[y as usize / DOTS.1][x as usize / DOTS.0]
    }

    fn bit((x, y): Pixel) -> u8 {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        BITS[x as usize % DOTS.0][y as usize % DOTS.1]
    }

    fn dot(&mut self, pixel: Pixel, colour: Colour) {
        let cell = self.cell(pixel);
        cell.dots |= Self::bit(pixel);
        cell.colour = colour;
    }

    fn symbol(&mut self, pixel: Pixel, symbol: char, colour: Colour) {
        *self.cell(pixel) = Cell { dots: 0, symbol: Some(symbol), colour };
    }

    fn line(&mut self, from: Pixel, to: Pixel, colour: Colour) {
        let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1);
        for step in 0..=steps {
            let between =
                |a: i32, b: i32| (2 * (a * (steps - step) + b * step) + steps) / (2 * steps);
            self.dot((between(from.0, to.0), between(from.1, to.1)), colour);
        }
    }

    fn path(&mut self, path: &[Pixel], colour: Colour) {
        path.windows(2).for_each(|ends| self.line(ends[0], ends[1], colour))
    }

    /// Where there is no colour, the first `named` series carry their symbols.
    fn series(
        &mut self,
        all: &[Series],
        named: usize,
        bar_room: f64,
        viewport: &Viewport,
        screen: Screen,
    ) -> Result<()> {
        for (index, series) in all.iter().enumerate() {
            let (marks, symbol) = (viewport.marks(all, index, bar_room)?, screen.symbol(index));
            marks.iter().for_each(|mark| self.draw(mark, symbol, series.colour));
            if index < named && !screen.has_colour() {
                let spots = marks.iter().filter_map(|mark| spot(mark, index));
                spots.for_each(|pixel| self.symbol(pixel, symbol, series.colour));
            }
        }
        Ok(())
    }

    fn shape(&mut self, shape: &Shape, viewport: &Viewport, screen: Screen) {
        let pixels = |points: &[_]| Vec::from_iter(points.iter().map(|&at| viewport.pixel(at)));
        match shape {
            // In one colour, guides could not be told from the data.
            Shape::Guide(_) if !screen.has_colour() => {}
            Shape::Guide(path) => pixels(path).into_iter().for_each(|at| self.dot(at, GUIDE)),
            Shape::Outline(path) => self.path(&pixels(path), GUIDE),
            Shape::Slice { corners, colour, index } => {
                for (x, y) in within(&pixels(corners)) {
                    if screen.has_colour() {
                        self.dot((x, y), *colour);
                    } else if (x % 2, y % 4) == (0, 1) {
                        self.symbol((x, y), screen.symbol(*index), *colour);
                    }
                }
            }
            Shape::Facet { corners, edge, .. } => {
                let mut corners = pixels(corners);
                within(&corners).for_each(|hidden| self.cell(hidden).dots &= !Self::bit(hidden));
                corners.push(corners[0]);
                self.path(&corners, *edge);
            }
        }
    }

    fn draw(&mut self, mark: &Mark, symbol: char, colour: Colour) {
        match *mark {
            Mark::Path(ref path) => self.path(path, colour),
            Mark::Point(pixel) => self.symbol(pixel, symbol, colour),
            Mark::Dot(pixel) => self.dot(pixel, colour),
            Mark::Bar((left, top), (right, bottom)) => {
                (left..right.max(left + 1)).for_each(|x| self.line((x, top), (x, bottom), colour));
            }
        }
    }
}

impl Cell {
    fn text(&self, screen: Screen) -> String {
        let braille = char::from_u32(0x2800 + u32::from(self.dots)).filter(|_| self.dots != 0);
        match self.symbol.or(braille) {
            Some(character) if screen.has_colour() => {
                format!("{}{character}{RESET}", colour::foreground(self.colour, screen.colours))
            }
            character => character.unwrap_or(' ').into(),
        }
    }
}

/// The pixels inside a polygon: those with an odd number of its sides on their left.
fn within(corners: &[Pixel]) -> impl Iterator<Item = Pixel> {
    let heights = corners.iter().map(|corner| corner.1);
    (heights.clone().min().unwrap_or(0)..heights.max().unwrap_or(0)).flat_map(move |y| {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let crossed = sides.filter(|(a, b)| (a.1 <= y) != (b.1 <= y));
        let mut xs =
            Vec::from_iter(crossed.map(|(a, b)| a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1)));
        xs.sort_unstable();
        Vec::from_iter(xs.chunks_exact(2).flat_map(|ends| ends[0]..ends[1]).map(|x| (x, y)))
    })
}

/// A picture for a terminal, or else for a pipe.
pub fn draw(figure: &Figure, options: &Options, terminal: Option<host::Screen>) -> Result<String> {
    let screen = Screen::new(terminal);
    match figure {
        Figure::Plot(it) => plot(it, options, screen),
        Figure::Grid(it) => grid(it, options, screen),
        Figure::Scene(it) => scene(it, options, screen),
        Figure::Surface(it) => {
            scene(&it.scene(screen.rows.min(screen.columns / 5).max(6), options), options, screen)
        }
    }
}

fn key(entries: &[Entry], screen: Screen) -> String {
    let entry = |&Entry { ref name, colour, index }: &Entry| {
        let sample = Cell { dots: 0, symbol: Some(screen.symbol(index)), colour };
        format!("{} {name}", sample.text(screen))
    };
    Vec::from_iter(entries.iter().map(entry)).join("   ")
}

fn scene(scene: &Scene, options: &Options, screen: Screen) -> Result<String> {
    // There are no rows of labels under a scene, nor a margin of them beside it.
    let screen = Screen { columns: screen.columns + 8, rows: screen.rows + 3, ..screen };
    let viewport = scene.viewport(screen.columns * DOTS.0, screen.rows * DOTS.1);
    let mut canvas = Canvas::new(screen);
    scene.shapes.iter().for_each(|shape| canvas.shape(shape, &viewport, screen));
    canvas.series(&scene.series, scene.key.len(), 0.0, &viewport, screen)?;
    let texts = |row: &Vec<Cell>| Vec::from_iter(row.iter().map(|cell| cell.text(screen)));
    let mut rows = Vec::from_iter(canvas.0.iter().map(texts));
    let mut is_taken = vec![vec![false; screen.columns + 2]; screen.rows];
    for Label { at, text, anchor } in &scene.labels {
        let (x, y) = viewport.pixel(*at);
        let (column, row, width) = (x as usize / DOTS.0, y as usize / DOTS.1, text.width());
        let Some(last_start) = screen.columns.checked_sub(width).filter(|_| width > 0) else {
            continue;
        };
        let start = last_start.min(match anchor {
            Anchor::Start => column,
            Anchor::Middle => column.saturating_sub(width / 2),
            Anchor::End => column.saturating_sub(width - 1),
        });
        // A label that would touch an earlier one is left out.
        if !is_taken[row][start..start + width + 2].contains(&true) {
            is_taken[row][start + 1..=start + width].fill(true);
            rows[row][start..start + width].fill(String::new());
            rows[row][start].clone_from(text);
        }
    }
    let indent = screen.columns.saturating_sub(options.title.width()) / 2;
    let mut lines = vec![format!("{:indent$}{}", "", options.title)];
    lines.extend(rows.iter().map(|row| row.concat()));
    lines.push(key(&scene.key, screen));
    let picture: String = lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect();
    Ok(picture.trim_matches('\n').to_owned() + "\n")
}

/// A plot, with its title, key and axes.
fn plot(plot: &Plot, options: &Options, screen: Screen) -> Result<String> {
    let (width, height) = (screen.columns * DOTS.0, screen.rows * DOTS.1);
    let (x, y) = plot.axes(width as f64, height as f64);
    // A little slack gives a curve that all but reaches 1 the label 1.
    let (x, y) = (x.stretched(1.002), y.stretched(1.002));
    let viewport = Viewport { x, y, width, height };
    let mut canvas = Canvas::new(screen);
    canvas.series(&plot.series, options.key.len(), plot.bar_room, &viewport, screen)?;
    let key = key(&scene::key(&options.key, &plot.series), screen);

    let mut labels = vec![String::new(); screen.rows];
    for (value, label) in options.y.ticks(y, screen.rows.div_ceil(2)) {
        labels[viewport.pixel((x.low, value)).1 as usize / DOTS.1] = label;
    }
    let margin = labels.iter().map(|label| label.width()).max().unwrap_or(0);
    let centred = |text: &str| {
        let indent = margin + 2 + screen.columns.saturating_sub(text.width()) / 2;
        format!("{:indent$}{text}", "")
    };
    let mut lines = vec![centred(&options.title), options.y.caption()];
    for (label, cells) in labels.iter().zip(&canvas.0) {
        let dots: String = cells.iter().map(|cell| cell.text(screen)).collect();
        lines.push(format!("{label:>margin$} {}{dots}", if label.is_empty() { '│' } else { '┤' }));
    }
    lines.extend(x_axis(&viewport, options, margin + 1));
    lines.extend([centred(&options.x.caption()), format!("{:margin$}  {key}", "")]);
    let lines = lines.iter().map(|line| line.trim_end()).filter(|line| !line.is_empty());
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}

/// Where a mark carries the symbol of its series: at another place along each line.
fn spot(mark: &Mark, series: usize) -> Option<Pixel> {
    match mark {
        Mark::Path(path) => Some(path[path.len() * (7 - series % 7) / 8]),
        Mark::Bar(left, right) => Some((left.0.midpoint(right.0), left.1)),
        Mark::Point(_) | Mark::Dot(_) => None,
    }
}

/// The rule under a plot, and the labels under that.
fn x_axis(viewport: &Viewport, options: &Options, margin: usize) -> [String; 2] {
    let mut rule = vec!['─'; viewport.width / DOTS.0];
    let mut labels = String::new();
    let most = rule.len() / if options.x.has_named_ticks() { 2 } else { 8 };
    for (value, label) in options.x.ticks(viewport.x, most) {
        let column = viewport.pixel((value, viewport.y.low)).0 as usize / DOTS.0;
        let start = (margin + 1 + column).saturating_sub(label.width() / 2);
        if labels.is_empty() || start > labels.width() {
            rule[column] = '┬';
            labels += &(" ".repeat(start - labels.width()) + &label);
        }
    }
    [format!("{:margin$}└{}", "", String::from_iter(rule)), labels]
}

/// A matrix, with its title, shape and scale.
fn grid(grid: &Grid, options: &Options, screen: Screen) -> Result<String> {
    let mut lines = vec![options.title.clone(), options.y.caption()];
    let scale: String = if screen.has_colour() {
        lines.extend(half_blocks(grid, screen)?);
        let block =
            |step| colour::foreground(grid.colour(f64::from(step) / 15.0), screen.colours) + "█";
        (0..16).map(block).chain([RESET.into()]).collect()
    } else {
        lines.extend(shades(grid, screen)?);
        format!("[{}]", String::from_iter(SHADES))
    };
    lines.push(options.x.caption());
    lines.retain(|line| !line.is_empty());
    let (low, high) = grid.labels();
    lines.push(format!("{low} {scale} {high}   shape {} {}", grid.rows, grid.columns));
    Ok(lines.join("\n") + "\n")
}

/// Two square cells to a character, one above the other. A small matrix is enlarged.
fn half_blocks(grid: &Grid, screen: Screen) -> Result<Vec<String>> {
    let (rows, columns) = grid.reduced(2 * screen.rows, screen.columns);
    let zoom = (2 * screen.rows / rows).min(screen.columns / columns).min(4);
    let levels = grid.levels(rows * zoom, columns * zoom)?;
    let line = |pair: &[Vec<f64>]| {
        let block = |column: usize| {
            let lower =
                pair.get(1).map(|row| colour::background(grid.colour(row[column]), screen.colours));
            colour::foreground(grid.colour(pair[0][column]), screen.colours)
                + &lower.unwrap_or_default()
                + "▀"
        };
        (0..columns * zoom).map(block).chain([RESET.into()]).collect()
    };
    Ok(levels.chunks(2).map(line).collect())
}

/// Two characters to a cell, in a frame.
fn shades(grid: &Grid, screen: Screen) -> Result<Vec<String>> {
    let (rows, columns) = grid.reduced(screen.rows.max(32), screen.columns.div_ceil(2).max(32));
    let shade = |&level: &f64| [SHADES[(level * (SHADES.len() - 1) as f64).round() as usize]; 2];
    let rule = "─".repeat(2 * columns);
    let mut lines = vec![format!("┌{rule}┐")];
    for row in grid.levels(rows, columns)? {
        lines.push(format!("│{}│", String::from_iter(row.iter().flat_map(shade))));
    }
    lines.push(format!("└{rule}┘"));
    Ok(lines)
}
