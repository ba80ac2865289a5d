//! An axis: a range of values, and round numbers to mark along it.

use super::options::AxisOptions;
use crate::error::{Result, ensure};

/// Values are clamped to this size, so that the length of any range is finite.
pub const LARGEST: f64 = f64::MAX / 16.0;
/// The shortest range, relative to its ends, that has room for distinct marks.
const NARROWEST: f64 = 1e-12;

/// On a logarithmic axis, `low`, `high` and every value are logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub is_logarithmic: bool,
}

/// The least and the greatest of the finite values.
pub fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let values = values.filter(|value| value.is_finite()).map(|value| (value, value));
    values.reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

impl Axis {
    /// An axis from `low` to `high`, widened if they are as good as equal.
    pub fn new(low: f64, high: f64) -> Self {
        let (low, high) = (low.clamp(-LARGEST, LARGEST), high.clamp(-LARGEST, LARGEST));
        let size = low.abs().max(high.abs());
        let margin = match () {
            () if size < 1e-290 => 1.0,
            () if high - low <= size * NARROWEST => size / 2.0,
            () => 0.0,
        };
        Self { low: low - margin, high: high + margin, is_logarithmic: false }
    }

    /// The axis that the options ask for, or else one that holds the data.
    pub fn chosen(data: (f64, f64), options: &AxisOptions) -> Result<Self> {
        let is_logarithmic = options.is_logarithmic;
        let (low, high) = match options.range {
            Some((low, high)) if is_logarithmic => {
                ensure!(low > 0.0, Domain, "a logarithmic axis starts above 0, not at {low}");
                (low.log10(), high.log10())
            }
            range => range.unwrap_or(data),
        };
        Ok(Self { is_logarithmic, ..Self::new(low, high) })
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    /// The same axis, `factor` times as long about its middle.
    pub fn stretched(self, factor: f64) -> Self {
        let margin = (self.length() * (factor - 1.0) / 2.0).min(LARGEST);
        Self { low: self.low - margin, high: self.high + margin, ..self }
    }

    /// How far along a value lies: 0 at the low end and 1 at the high.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// Round values and their labels: multiples of 1, 2 or 5 times a power of ten, at most
    /// `most + 1` of them.
    pub fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let least_step = self.length() / most.max(2) as f64;
        let least_step = if self.is_logarithmic && self.length() >= 2.0 {
            least_step.max(1.0)
        } else {
            least_step
        };
        let step = round_step(least_step);
        let first = (self.low / step - 1e-9).ceil() as i64;
        let last = (self.high / step + 1e-9).floor() as i64;
        let digits = (first.abs().max(last.abs()).max(1).ilog10() + 2) as usize;
        let tick = |index: i64| {
            let value = index as f64 * step;
            (value, if self.is_logarithmic { power_label } else { label }(value, digits.max(3)))
        };
        (first..=last).map(tick).collect()
    }
}

/// The first of 1, 2 or 5 times a power of ten that is as good as `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * power);
    steps.into_iter().find(|&step| step >= least * 0.999).unwrap_or(10.0 * power)
}

/// The label of ten to a power, which no float need hold.
fn power_label(exponent: f64, digits: usize) -> String {
    if exponent.abs() < 300.0 {
        return label(10f64.powf(exponent), digits);
    }
    let whole = (exponent + 1e-9).floor();
    format!("{}e{whole}", label(10f64.powf(exponent - whole), 3)).replace('-', "_")
}

/// A number as J writes it, to some significant digits.
pub fn label(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs());
    let (plain, scientific) = (format!("{}", rounded + 0.0), format!("{rounded:e}"));
    if is_plain || plain.len() <= scientific.len() { plain } else { scientific }.replace('-', "_")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        axis.ticks(5).into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_at_any_scale() {
        assert_eq!(labels(Axis::new(-0.31, 0.6)), "_0.2 0 0.2 0.4 0.6");
        assert_eq!(labels(Axis::new(1e9, 1e9 + 2.4)).split(' ').nth(1), Some("1000000000.5"));
        assert_eq!(labels(Axis::new(-f64::MAX, f64::MAX)), "_1e307 _5e306 0 5e306 1e307");
        assert_eq!(labels(Axis::new(4.0, 4.0)), "2 3 4 5 6");
        assert_eq!(labels(Axis { is_logarithmic: true, ..Axis::new(0.0, 2.0) }), "1 10 100");
        let huge = Axis { is_logarithmic: true, ..Axis::new(-600.0, 1500.0) };
        assert_eq!(labels(huge), "1e_500 1 1e500 1e1000 1e1500");
    }
}
