//! The options that J's `plot` takes on its left: `'title Sales;type bar;sales.svg'`.

use super::axis::Axis;
use super::colours::{self, Colour};
use crate::array::{Array, Type};
use crate::error::{Result, ensure, fail};
use crate::syntax::nearest::nearest;

/// How a series is drawn. A series may be drawn in several ways at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Line,
    Point,
    Dot,
    Stick,
    Bar,
    /// A bar from one point to the next, as in a histogram.
    Bin,
}

/// What kind of picture the data make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Axes,
    Polar,
    Pie,
    Surface,
    Wire,
    Density,
}

#[derive(Clone, Debug, Default)]
pub struct AxisOptions {
    pub caption: String,
    /// What `xlabel` gave: a caption as elsewhere, or names for the ticks as in J.
    label: String,
    named_ticks: Vec<(f64, String)>,
    pub range: Option<(f64, f64)>,
    pub is_logarithmic: bool,
}

/// The options that may differ from layer to layer.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub kinds: Vec<Kind>,
    pub colours: Vec<Colour>,
    pub bins: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub file: Option<String>,
    pub title: String,
    pub key: Vec<String>,
    pub layout: Layout,
    pub style: Style,
    pub x: AxisOptions,
    pub y: AxisOptions,
    pub z: AxisOptions,
    /// Whether a unit is as long on one axis as on the other, if the user said.
    pub is_square: Option<bool>,
    /// The direction from a surface to the eye.
    pub viewpoint: Option<[f64; 3]>,
    /// What the user should know about a picture that is drawn all the same.
    pub notes: Vec<String>,
}

const NAMES: &str = "aspect bins color key save title type viewpoint xcaption xlabel xlog \
    xrange ycaption ylabel ylog yrange zcaption zlabel zlog zrange";
const TYPES: &str =
    "area bar contour density dot hist line marker pie point polar stick surface wire";

/// J's options for fonts, pens and windows. They change no data, and are passed over in silence.
const COSMETIC: &str = "axes axiscolor backcolor bandcolor border boxed captioncolor captionfont \
    clear contourlevels edgecolor edgesize forecolor frame framebackcolor graphbackcolor gridcolor \
    gridpattern grids keycolor keyfont keymarkers keypos keystyle labelcolor labelfont labels \
    markers markersize mesh orientation output pencolor penpattern pensize penstyle pieangle \
    piepercent plotcaption rtic separator show singlewin sub subtitlefont symbolfont symbols \
    textcolor textfont ticmajor ticminor tics ticstyle titlecolor titlefont use viewcenter viewsize \
    viewup visible xgrid xgridpattern xint xtic xticpos ygrid ygridpattern yint ytic yticpos zgrid \
    zint ztic zticpos";

/// What other plotting libraries call an option or a type.
#[rustfmt::skip]
const ELSEWHERE: [(&str, &str); 18] = [
    ("legend", "key"), ("label", "key"), ("xlim", "xrange"), ("ylim", "yrange"), ("zlim", "zrange"),
    ("logx", "xlog"), ("logy", "ylog"), ("log", "ylog"), ("semilogx", "xlog"), ("semilogy", "ylog"),
    ("kind", "type"), ("style", "type"), ("view", "viewpoint"), ("scatter", "point"),
    ("histogram", "hist"), ("stem", "stick"), ("heatmap", "density"), ("surf", "surface"),
];

const MOST_BINS: usize = 1000;
const MOST_NOTES: usize = 10;

impl Options {
    /// Takes in a string of options, a table of colours, or a list of boxes that hold either.
    pub fn read(&mut self, options: &Array) -> Result<()> {
        for part in options.as_slice().unwrap_or(std::slice::from_ref(options)) {
            if part.ty().is_numeric() && !part.is_empty() {
                self.style.colours = colours::from_table(part)?;
            } else if part.ty() != Type::Boxed || !part.is_empty() {
                split(&part.text()?, &[';', '\n']).iter().try_for_each(|item| self.set(item))?;
            }
        }
        Ok(())
    }

    pub fn note(&mut self, note: String) {
        let note = printable(&note);
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn set(&mut self, item: &str) -> Result<()> {
        let (name, value) = item.split_once(' ').unwrap_or((item, ""));
        let (name, value) = (&*name.to_lowercase(), value.trim());
        let axis = match name.split_at_checked(1) {
            Some(("x", setting)) => Some((&mut self.x, setting)),
            Some(("y", setting)) => Some((&mut self.y, setting)),
            Some(("z", setting)) => Some((&mut self.z, setting)),
            _ => None,
        };
        match (name, axis) {
            (_, Some((axis, "caption"))) => axis.caption = printable(value),
            (_, Some((axis, "label"))) => axis.label = value.into(),
            (_, Some((axis, "range"))) => axis.range = Some(range(value)?),
            (_, Some((axis, "log"))) => axis.is_logarithmic = value != "0",
            ("title", _) => self.title = printable(value),
            ("key", _) => self.key = names(value),
            ("aspect", _) => self.is_square = Some(value == "1"),
            ("color" | "colour" | "itemcolor", _) => self.set_colours(value)?,
            ("bins", _) => self.style.bins = Some(bins(value)?),
            ("viewpoint", _) => self.viewpoint = Some(direction(value)?),
            ("polar", _) if value == "0" => self.layout = Layout::Axes,
            ("polar", _) => self.layout = Layout::Polar,
            ("type", _) => self.set_types(value),
            ("save" | "output", _) if is_picture_file(value) => {
                self.file = Some(unquoted(value).into())
            }
            _ if is_picture_file(item) => self.file = Some(unquoted(item).into()),
            ("save", _) => fail!(Domain, "a picture is saved as .svg or .png, not as {value}"),
            _ if COSMETIC.split(' ').any(|known| known == name) => {}
            _ if value.is_empty() && name.contains('.') => {
                fail!(Domain, "a picture is saved as .svg or .png, not as {item}")
            }
            _ if list(name).iter().any(|name| meaning_of_type(name).is_some()) => {
                self.set_types(item)
            }
            _ => self.note(unknown(name, "an option", &format!("{NAMES} {TYPES}"))),
        }
        Ok(())
    }

    fn set_types(&mut self, names: &str) {
        self.style.kinds.clear();
        for name in list(&names.to_lowercase()) {
            match meaning_of_type(&name) {
                Some((kinds, layout)) => {
                    self.style.kinds.extend(kinds);
                    self.layout = layout.unwrap_or(self.layout);
                }
                None => self.note(unknown(&name, "a type of plot", TYPES)),
            }
        }
    }

    fn set_colours(&mut self, text: &str) -> Result<()> {
        if let Some(numbers) = numbers(text) {
            self.style.colours = colours::from_table(&Array::list(numbers))?;
            return Ok(());
        }
        self.style.colours.clear();
        for name in list(&text.to_lowercase()) {
            match colours::NAMED.iter().find(|(known, _)| *known == name) {
                Some(&(_, colour)) => self.style.colours.push(colour),
                None => {
                    let known = colours::NAMED.map(|(name, _)| name).join(" ");
                    self.note(unknown(&name, "a colour", &known));
                }
            }
        }
        Ok(())
    }
}

impl AxisOptions {
    /// What is written along the axis.
    pub fn caption(&self) -> String {
        if self.caption.is_empty() { printable(&self.label) } else { self.caption.clone() }
    }

    /// The words of the label, if there is one for each of several things.
    pub fn names_for(&self, count: usize) -> Option<Vec<String>> {
        Some(names(&self.label)).filter(|names| count > 1 && names.len() == count)
    }

    /// Makes the label name the ticks, if it has a word for each of these places. Numbers, or several
    /// texts in quotes, are spread evenly between the ends.
    pub fn name_ticks(&mut self, places: &[f64], (low, high): (f64, f64)) {
        let is_list = numbers(&self.label).is_some()
            || list(&self.label).iter().all(|name| name.starts_with('"'));
        let names = names(&self.label);
        let last = names.len().saturating_sub(1) as f64;
        self.named_ticks = if self.names_for(places.len()).is_some() {
            places.iter().copied().zip(names).collect()
        } else if is_list && names.len() > 1 {
            (0..).map(|index| low + (high - low) * f64::from(index) / last).zip(names).collect()
        } else {
            return;
        };
        self.label.clear();
    }

    /// The places to mark on an axis, and their labels: at most `most + 1`.
    pub fn ticks(&self, axis: Axis, most: usize) -> Vec<(f64, String)> {
        if self.named_ticks.is_empty() {
            return axis.ticks(most);
        }
        let ticks = self.named_ticks.iter().step_by(self.named_ticks.len().div_ceil(most + 1));
        ticks.filter(|(place, _)| (axis.low..=axis.high).contains(place)).cloned().collect()
    }

    pub fn has_named_ticks(&self) -> bool {
        !self.named_ticks.is_empty()
    }
}

fn meaning_of_type(name: &str) -> Option<(&'static [Kind], Option<Layout>)> {
    Some(match name {
        "line" | "poly" => (&[Kind::Line], None),
        "point" | "marker" | "symbol" => (&[Kind::Point], None),
        "dot" => (&[Kind::Dot], None),
        "stick" => (&[Kind::Stick], None),
        "area" => (&[Kind::Line, Kind::Stick], None),
        "bar" => (&[Kind::Bar], None),
        "hist" => (&[Kind::Bin], None),
        "pie" => (&[], Some(Layout::Pie)),
        "polar" => (&[], Some(Layout::Polar)),
        "surface" => (&[], Some(Layout::Surface)),
        "wire" => (&[], Some(Layout::Wire)),
        "density" | "contour" => (&[], Some(Layout::Density)),
        _ => return None,
    })
}

/// Says that a name is none of the known ones, and which of those it is nearest to.
fn unknown(name: &str, what: &str, known: &str) -> String {
    let known = || known.split(' ');
    let elsewhere = ELSEWHERE.iter().filter(|(_, ours)| known().any(|known| known == *ours));
    let ours = |near| elsewhere.clone().find(|pair| pair.0 == near).map_or(near, |pair| pair.1);
    let near = nearest(name, known().chain(elsewhere.clone().map(|pair| pair.0)))
        .or_else(|| known().find(|known| name.starts_with(known) || known.starts_with(name)));
    match near.map(ours) {
        Some(near) => format!("{name} is not {what}, and is left out; did you mean {near}?"),
        None => {
            let all = Vec::from_iter(known()).join(" ");
            format!("{name} is not {what}, and is left out; there are: {all}")
        }
    }
}

fn is_picture_file(name: &str) -> bool {
    let name = unquoted(name).to_lowercase();
    name.ends_with(".svg") || name.ends_with(".png")
}

/// The parts of a text between separators that are not inside double quotes.
fn split(text: &str, separators: &[char]) -> Vec<String> {
    let mut is_quoted = false;
    let parts = text.split(|character| {
        is_quoted ^= character == '"';
        !is_quoted && separators.contains(&character)
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).map(String::from).collect()
}

/// Names between commas, or else between blanks.
fn list(text: &str) -> Vec<String> {
    let names = split(text, &[',']);
    if names.len() > 1 { names } else { split(text, &[' ']) }
}

fn names(text: &str) -> Vec<String> {
    list(text).iter().map(|name| printable(name)).collect()
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text)
}

/// Neither XML nor a terminal can show a control character.
fn printable(text: &str) -> String {
    unquoted(text).replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    split(text, &[' ', ',']).iter().map(|number| number.replace('_', "-").parse().ok()).collect()
}

fn range(text: &str) -> Result<(f64, f64)> {
    match numbers(text).as_deref() {
        Some(&[low, high]) if low < high && (high - low).is_finite() => Ok((low, high)),
        _ => fail!(Domain, "a range is a low and a high number, not {text}"),
    }
}

fn bins(text: &str) -> Result<usize> {
    let count = text.parse().unwrap_or(0);
    ensure!((1..=MOST_BINS).contains(&count), Domain, "bins is 1 to {MOST_BINS}, not {text}");
    Ok(count)
}

fn direction(text: &str) -> Result<[f64; 3]> {
    match numbers(text).as_deref() {
        Some(&[x, y, z]) if x.hypot(y).hypot(z).is_normal() => Ok([x, y, z]),
        _ => fail!(Domain, "a viewpoint is three numbers that are not all 0, not {text}"),
    }
}
