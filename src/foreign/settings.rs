//! `9!:`: settings. An even number reads one, and the next odd number sets it.

use super::{Foreign, bytes, empty_line, expect_empty};
use crate::array::{Array, Type};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::number::Tolerance;
use crate::runtime::Interpreter;
use crate::verbs::random::Generator;
use std::collections::BTreeMap;

/// A row that reads a setting.
macro_rules! getter {
    ($number:literal, $help:literal, |$j:pat_param| $value:expr) => {
        Foreign::new($number, $help).monad(|$j, y| expect_empty(y).map(|()| $value))
    };
}

/// A row that changes a setting.
macro_rules! setter {
    ($number:literal, $help:literal, |$j:ident, $y:ident| $change:expr) => {
        Foreign::new($number, $help).monad(|$j, $y| {
            $change;
            Ok(empty_line())
        })
    };
}

/// The two rows of a setting of J's own workings. Scripts set it, and here it has no effect.
macro_rules! kept {
    (get $number:literal, $help:literal, $default:expr) => {
        getter!($number, $help, |j| j
            .system()
            .options
            .kept
            .get(&$number)
            .cloned()
            .unwrap_or($default))
    };
    (set $number:literal) => {
        Foreign::new($number, "record that setting").monad(|j, y| {
            j.system().options.kept.insert($number - 1, y.cast(Type::Integer)?);
            Ok(Array::nothing())
        })
    };
}

pub const ROWS: &[Foreign] = &[
    getter!(0, "the seed of ?", |j| Array::atom(j.system().options.seed)),
    setter!(1, "restart ? from a seed", |j, y| reseed(j, y.value()?)),
    getter!(2, "the forms in which verbs are shown", |j| Array::list(
        j.settings.verb_forms.clone()
    )),
    setter!(3, "show verbs as: 1 atomic, 2 boxed, 4 tree, 5 linear, 6 parenthesised", |j, y| {
        j.settings.verb_forms = verb_forms(y)?
    }),
    kept!(get 4, "whether J caches names; no effect", Array::atom(false)),
    kept!(set 5),
    getter!(6, "the eleven characters that draw boxes", |j| Array::string(
        j.settings.style.box_characters
    )),
    setter!(7, "set the characters that draw boxes", |j, y| {
        j.settings.style.box_characters = exactly(&bytes(y)?)?
    }),
    getter!(8, "the texts of the errors, from number 1", |_| error_texts()),
    getter!(10, "the digits shown of a float", |j| Array::count(j.settings.style.precision)),
    setter!(11, "set the digits shown of a float", |j, y| j.settings.style.precision =
        precision(y)?),
    getter!(12, "the kind of system: 5 Unix, 6 Windows", |_| Array::count(
        5 + usize::from(cfg!(windows))
    )),
    getter!(14, "the version", |_| version()),
    getter!(16, "where contents sit in a box, down and across", |j| {
        Array::list(j.settings.style.alignment.map(i64::from).into())
    }),
    setter!(17, "set where contents sit in a box: 0 first, 1 centred, 2 last", |j, y| {
        j.settings.style.alignment = alignment(y)?
    }),
    getter!(18, "the tolerance of comparisons", |j| Array::atom(j.settings.tolerance.0)),
    setter!(19, "set the tolerance of comparisons", |j, y| j.settings.tolerance = tolerance(y)?),
    getter!(20, "the most bytes that the workspace may use", |_| {
        Array::count(crate::limits::memory::limit().min(isize::MAX as usize))
    }),
    Foreign::new(21, "accepted; the machine sets the limit on memory")
        .monad(|_, y| y.value::<f64>().map(|_| Array::nothing())),
    getter!(26, "the sentence to run when the script has ended", |j| Array::string(
        &j.system().options.latent
    )),
    setter!(27, "set the sentence to run when the script has ended", |j, y| {
        j.system().options.latent = bytes(y)?.into()
    }),
    getter!(28, "whether the sentence of 9!:27 will run", |j| Array::atom(
        j.system().options.latent_is_due
    )),
    setter!(29, "set whether the sentence of 9!:27 will run", |j, y| j
        .system()
        .options
        .latent_is_due =
        y.value()?),
    getter!(34, "whether assert. is obeyed", |j| Array::atom(j.settings.asserts)),
    Foreign::new(35, "set whether assert. is obeyed").monad(|j, y| {
        j.settings.asserts = y.value()?;
        Ok(Array::nothing())
    }),
    getter!(36, "J's limits on output: line end, width, first lines, last lines", |j| {
        Array::list(j.system().options.output_limits.into())
    }),
    setter!(37, "record limits on output; a terminal's size sets the real ones", |j, y| {
        j.system().options.output_limits = exactly(&y.values()?)?
    }),
    kept!(get 38, "the sizes of J's tables of names; no effect", Array::list(vec![3i64, 2])),
    kept!(set 39),
    kept!(get 40, "whether J keeps the comments of a definition; here they stay", Array::atom(true)),
    kept!(set 41),
    kept!(get 42, "J's choice of generator for ?; here there is one", Array::count(2)),
    kept!(set 43),
    kept!(get 48, "whether J 6 reads x. and y.; here they always work", Array::atom(true)),
    kept!(set 49),
    kept!(get 52, "whether J assigns in place; no effect", Array::atom(true)),
    kept!(set 53),
];

/// The greatest tolerance, which is not itself allowed.
const TOLERANCE_LIMIT: f64 = 1.0 / (1u64 << 34) as f64;
const MOST_DIGITS: i64 = 1000;

/// The settings that evaluation itself does not read.
pub struct Options {
    seed: i64,
    latent: Vec<u8>,
    latent_is_due: bool,
    output_limits: [i64; 4],
    /// The settings that have no effect, by the number that reads them.
    kept: BTreeMap<i64, Array>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 16807,
            latent: Vec::new(),
            latent_is_due: false,
            output_limits: [0, 256, 0, 222],
            kept: BTreeMap::new(),
        }
    }
}

impl Options {
    /// The sentence that `9!:27` and `9!:29` have asked for, once.
    pub fn take_latent(&mut self) -> Option<Vec<u8>> {
        std::mem::take(&mut self.latent_is_due).then(|| self.latent.clone())
    }
}

fn exactly<T: Copy, const N: usize>(values: &[T]) -> Result<[T; N]> {
    let wrong =
        |_| ErrorKind::Length.because(format!("{N} values are needed, not {}", values.len()));
    values.try_into().map_err(wrong)
}

fn reseed(interpreter: &mut Interpreter, seed: i64) {
    interpreter.system().options.seed = seed;
    interpreter.generator = Generator::new(seed as u64);
}

fn verb_forms(y: &Array) -> Result<Vec<i64>> {
    let forms = y.values::<i64>()?;
    ensure!(
        forms.iter().all(|form| matches!(form, 1 | 2 | 4..=6)),
        Index,
        "the forms are 1 2 4 5 and 6"
    );
    Ok(forms.into())
}

fn error_texts() -> Array {
    let kinds = (1..=ErrorKind::NoResult.number()).map(ErrorKind::from_number);
    let text =
        |kind| if let ErrorKind::Custom(_) = kind { String::new() } else { kind.to_string() };
    Array::list(kinds.map(text).map(Array::string).collect())
}

fn precision(y: &Array) -> Result<usize> {
    let digits: i64 = y.value()?;
    ensure!(digits > 0, Domain, "at least one digit is shown, not {digits}");
    ensure!(digits <= MOST_DIGITS, Limit, "at most {MOST_DIGITS} digits are shown, not {digits}");
    Ok(digits as usize)
}

fn version() -> Array {
    let (bits, system, version) = (usize::BITS, crate::host::PLATFORM, env!("CARGO_PKG_VERSION"));
    Array::string(format!("j9.7.1/j{bits}/{system}/MIT/minij {version}"))
}

fn alignment(y: &Array) -> Result<[u8; 2]> {
    let places = if y.is_atom() { [y.value()?; 2] } else { exactly::<i64, 2>(&y.values()?)? };
    ensure!(
        places.iter().all(|place| (0..=2).contains(place)),
        Domain,
        "the places are 0, 1 and 2"
    );
    Ok(places.map(|place| place as u8))
}

fn tolerance(y: &Array) -> Result<Tolerance> {
    match y.value()? {
        tolerance @ 0.0..TOLERANCE_LIMIT => Ok(Tolerance(tolerance)),
        other => fail!(Domain, "a tolerance is at least 0 and less than 2^_34, not {other}"),
    }
}
