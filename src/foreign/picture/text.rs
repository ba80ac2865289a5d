//! Pictures in characters: plots in braille dots, and matrices in half blocks or shades.

use super::Colour;
use super::grid::Grid;
use super::marks::{Mark, Pixel, Viewport};
use super::options::Options;
use super::plot::Plot;
use crate::error::Result;
use crate::format::colour::{self, Colours, RESET};
use crate::host;
use unicode_width::UnicodeWidthStr;

/// What tells the series apart where there is no colour.
const SYMBOLS: [char; 8] = ['*', 'o', '+', 'x', '#', '@', '%', '&'];
const SHADES: [char; 5] = [' ', '░', '▒', '▓', '█'];
/// The dots across and down a braille character.
const DOTS: (usize, usize) = (2, 4);

/// The characters that a picture may fill, apart from its labels.
#[derive(Clone, Copy)]
pub struct Screen {
    columns: usize,
    rows: usize,
    colours: Colours,
}

impl Screen {
    /// A picture on a pipe always has the same size.
    pub fn new(terminal: Option<host::Screen>) -> Self {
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
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    symbol: Option<char>,
    colour: Colour,
}

struct Canvas(Vec<Vec<Cell>>);

impl Canvas {
    fn cell(&mut self, (x, y): Pixel) -> &mut Cell {
        &mut self.0[y as usize / DOTS.1][x as usize / DOTS.0]
    }

    fn dot(&mut self, (x, y): Pixel, colour: Colour) {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let cell = self.cell((x, y));
        cell.dots |= BITS[x as usize % DOTS.0][y as usize % DOTS.1];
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

    fn draw(&mut self, mark: &Mark, symbol: char, colour: Colour) {
        match *mark {
            Mark::Path(ref path) => {
                path.windows(2).for_each(|ends| self.line(ends[0], ends[1], colour))
            }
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

/// A plot, with its title, key and axes.
pub fn plot(plot: &Plot, options: &Options, screen: Screen) -> Result<String> {
    let (width, height) = (screen.columns * DOTS.0, screen.rows * DOTS.1);
    let (x, y) = plot.axes(width as f64, height as f64);
    // A little slack gives a curve that all but reaches 1 the label 1.
    let (x, y) = (x.stretched(1.002), y.stretched(1.002));
    let viewport = Viewport { x, y, width, height };
    let mut canvas = Canvas(vec![vec![Cell::default(); screen.columns]; screen.rows]);
    let mut key = Vec::new();
    for (index, series) in plot.series.iter().enumerate() {
        let symbol = if screen.has_colour() { '●' } else { SYMBOLS[index % SYMBOLS.len()] };
        let marks = viewport.marks(plot, index)?;
        marks.iter().for_each(|mark| canvas.draw(mark, symbol, series.colour));
        if let Some(name) = options.key.get(index) {
            let sample = Cell { dots: 0, symbol: Some(symbol), colour: series.colour };
            key.push(format!("{} {name}", sample.text(screen)));
            if !screen.has_colour() {
                let spots = marks.iter().filter_map(|mark| spot(mark, index));
                spots.for_each(|pixel| canvas.symbol(pixel, symbol, series.colour));
            }
        }
    }

    let mut labels = vec![String::new(); screen.rows];
    for (value, label) in y.ticks(screen.rows.div_ceil(2)) {
        labels[viewport.pixel((x.low, value)).1 as usize / DOTS.1] = label;
    }
    let margin = labels.iter().map(String::len).max().unwrap_or(0);
    let centred = |text: &str| {
        let indent = margin + 2 + screen.columns.saturating_sub(text.width()) / 2;
        format!("{:indent$}{text}", "")
    };
    let mut lines = vec![centred(&options.title), options.y.caption.clone()];
    for (label, cells) in labels.iter().zip(&canvas.0) {
        let dots: String = cells.iter().map(|cell| cell.text(screen)).collect();
        lines.push(format!("{label:>margin$} {}{dots}", if label.is_empty() { '│' } else { '┤' }));
    }
    lines.extend(x_axis(&viewport, margin + 1));
    lines.extend([centred(&options.x.caption), format!("{:margin$}  {}", "", key.join("   "))]);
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
fn x_axis(viewport: &Viewport, margin: usize) -> [String; 2] {
    let mut rule = vec!['─'; viewport.width / DOTS.0];
    let mut labels = String::new();
    for (value, label) in viewport.x.ticks(rule.len() / 8) {
        let column = viewport.pixel((value, viewport.y.low)).0 as usize / DOTS.0;
        let start = (margin + 1 + column).saturating_sub(label.len() / 2);
        if labels.is_empty() || start > labels.len() {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    [format!("{:margin$}└{}", "", String::from_iter(rule)), labels]
}

/// A matrix, with its title, shape and scale.
pub fn grid(grid: &Grid, options: &Options, screen: Screen) -> Result<String> {
    let mut lines = Vec::from_iter(Some(options.title.clone()).filter(|title| !title.is_empty()));
    let scale: String = if screen.has_colour() {
        lines.extend(half_blocks(grid, screen)?);
        let block =
            |step| colour::foreground(grid.colour(f64::from(step) / 15.0), screen.colours) + "█";
        (0..16).map(block).chain([RESET.into()]).collect()
    } else {
        lines.extend(shades(grid, screen)?);
        format!("[{}]", String::from_iter(SHADES))
    };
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
