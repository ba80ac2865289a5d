//! Arrays, names and verbs, for a front end that moves values to and from another language.

pub use crate::array::Element;
pub use crate::limits::stack::deeper;
pub use crate::number::{Complex, Extended, Rational};

use crate::array::{Array, Type};
use crate::assist::{hints, session};
use crate::error::{ErrorKind, Result, fail};
use crate::limits::memory;
use crate::runtime::{self, Interpreter, Name, Value};

/// The atoms of an array, in row-major order.
pub enum Atoms<'a> {
    Booleans(&'a [bool]),
    Integers(&'a [i64]),
    Floats(&'a [f64]),
    Complexes(&'a [Complex]),
    Extendeds(&'a [Extended]),
    Rationals(&'a [Rational]),
    Bytes(&'a [u8]),
    Unicode(&'a [u16]),
    Unicode4(&'a [u32]),
    Boxes(&'a [Array]),
    Symbols,
    Sparse,
}

pub fn atoms(array: &Array) -> Atoms<'_> {
    match array.ty() {
        Type::Boolean => Atoms::Booleans(array.data()),
        Type::Integer => Atoms::Integers(array.data()),
        Type::Float => Atoms::Floats(array.data()),
        Type::Complex => Atoms::Complexes(array.data()),
        Type::Extended => Atoms::Extendeds(array.data()),
        Type::Rational => Atoms::Rationals(array.data()),
        Type::Char => Atoms::Bytes(array.data()),
        Type::Char16 => Atoms::Unicode(array.data()),
        Type::Char32 => Atoms::Unicode4(array.data()),
        Type::Boxed => Atoms::Boxes(array.data()),
        Type::Symbol => Atoms::Symbols,
        Type::Sparse => Atoms::Sparse,
    }
}

pub fn atom(value: impl Element) -> Array {
    Array::atom(value)
}

/// An empty vector with room for the atoms of a shape, if the limits allow that many.
pub fn room_for<T>(shape: &[usize]) -> Result<Vec<T>> {
    memory::vec(memory::atom_count(shape)?)
}

/// An array that takes over its atoms, for which [`room_for`] has made room.
pub fn array<T: Element>(shape: &[usize], atoms: Vec<T>) -> Array {
    Array::new(shape, atoms)
}

pub fn is_number(array: &Array) -> bool {
    array.is_atom() && array.ty().is_numeric()
}

/// One array of these numeric atoms, in the type in which J would join them. If that type would
/// change a number, it gives the first such instead.
pub fn joined_numbers<'a>(
    shape: &[usize],
    numbers: &'a [Array],
) -> Result<std::result::Result<Array, &'a Array>> {
    // Rationals have the infinities too.
    let is_infinite = |number: &Array| number.as_atom().is_some_and(f64::is_infinite);
    let mut finite = numbers.iter().filter(|number| !is_infinite(number)).map(Array::ty);
    let ty = match numbers.iter().map(Array::ty).max().unwrap_or(Type::Integer) {
        Type::Float if finite.clone().any(Type::is_exact) && finite.all(|ty| ty < Type::Float) => {
            Type::Rational
        }
        ty => ty,
    };
    if ty >= Type::Float
        && let Some(changed) = numbers.iter().find(|number| !fits_a_float(number))
    {
        return Ok(Err(changed));
    }
    fn gathered<T: Element>(shape: &[usize], numbers: &[Array]) -> Result<Array> {
        let converted = |number: &Array| match number.as_atom::<f64>() {
            Some(infinity) if T::TYPE == Type::Rational => {
                let sign = Extended::from(infinity.signum() as i64);
                Array::atom(Rational::new(sign, Extended::ZERO)).value::<T>()
            }
            _ => number.value(),
        };
        Ok(Array::new(shape, memory::try_collect(numbers.iter().map(converted))?))
    }
    crate::array::with_type!(ty, T => gathered::<T>(shape, numbers)).map(Ok)
}

fn fits_a_float(number: &Array) -> bool {
    let is_kept = |exact: Rational| Rational::from_f64(exact.to_f64()) == Some(exact);
    match atoms(number) {
        Atoms::Integers(&[small]) if small.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => true,
        Atoms::Floats(_) | Atoms::Complexes(_) | Atoms::Booleans(_) => true,
        _ => number.value().is_ok_and(is_kept),
    }
}

/// Does some work on any stack. The names survive a panic, and an error gets its hint.
pub fn guarded<T>(
    j: &mut Interpreter,
    work: impl FnOnce(&mut Interpreter) -> Result<T>,
) -> Result<T> {
    session::without_panic(|| deeper(|| work(j))).map_err(|error| {
        if error.kind() == ErrorKind::System {
            j.recover();
        }
        hints::add(error, j)
    })
}

/// The noun that a name has; none if it has no value.
pub fn noun(j: &mut Interpreter, name: &str) -> Result<Option<Array>> {
    Name::new(name)?;
    match j.lookup(name) {
        Some(Value::Noun(noun)) => Ok(Some(noun)),
        Some(other) => fail!(NounRequired, "{name} is a {}", other.class()),
        None => Ok(None),
    }
}

pub fn has_value(j: &mut Interpreter, name: &str) -> bool {
    j.lookup(name).is_some()
}

pub fn erase(j: &mut Interpreter, name: &str) -> Result<()> {
    j.erase(Name::new(name)?)
}

/// A verb of one interpreter. As in J, the names in it are looked up at each call.
pub struct Verb(runtime::Verb);

impl Verb {
    pub fn new(j: &mut Interpreter, phrase: &str) -> Result<Self> {
        j.within_limits(|j| match j.evaluate(phrase.as_bytes())? {
            // A lone name must have a value already.
            Some(Value::Verb(verb)) => j.shown(verb.clone().into()).map(|_| Self(verb)),
            Some(other) => fail!(Domain, "a verb is needed, not this {}", other.class()),
            None => fail!(Domain, "a verb is needed, and the phrase is empty"),
        })
    }

    pub fn call(&self, j: &mut Interpreter, x: Option<Array>, y: Array) -> Result<Array> {
        j.within_limits(|j| j.call(&self.0, x, y))
    }
}
