//! Truncated power series, and the series of a formula around zero.
//!
//! A series knows how many of its terms are sure. Dividing by one that starts with zeros loses
//! some, so the expansion is tried again with more.

use super::formula::{Formula, Function, Node, equals};
use super::rules::{derivative, slope};
use crate::array::{Array, Element, Type};
use crate::error::{Result, ensure, fail};
use crate::limits::{memory, poll};
use crate::number::{Field, Tolerance};
use crate::runtime::Interpreter;
use crate::verbs::exact::extend;

/// The most terms that are added to make up for those lost in dividing.
const MOST_SPARE_TERMS: usize = 1024;

/// The numbers in which a series is computed.
pub trait Coefficient: Field + Element {
    /// A float passes for a rational only if it is plainly one, such as 0.25.
    fn from_constants(constants: &Array) -> Result<Vec<Self>> {
        if Self::TYPE != Type::Rational || constants.ty() != Type::Float {
            return Ok(constants.values()?.into_owned());
        }
        let exact = extend(constants, Tolerance::DEFAULT)?;
        let plain = exact.data().iter().all(|a: &crate::number::Rational| a.bits() <= 20);
        ensure!(plain, Domain, "the constants are not rational");
        Ok(exact.values()?.into_owned())
    }
}

impl<T: Field + Element> Coefficient for T {}

/// `terms` times the variable to the power `shift`, plus unknown higher terms.
#[derive(Clone)]
struct Series<T> {
    shift: i64,
    terms: Vec<T>,
}

fn whole<T: Field>(n: usize) -> T {
    T::from_integer(n as i64)
}

fn without_last_zeros<T: Field>(terms: &[T]) -> &[T] {
    &terms[..terms.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1)]
}

/// The coefficient that follows `known` in its product with the terms of `factor` after the first.
fn folded<T: Field>(factor: &[T], known: &[T]) -> Result<T> {
    T::dot(factor.iter().skip(1).zip(known.iter().rev()))
}

/// A list in which each term comes from those before it.
fn recurrence<T>(length: usize, mut next: impl FnMut(&[T]) -> Result<T>) -> Result<Vec<T>> {
    let mut terms = memory::vec(length)?;
    while terms.len() < length {
        poll()?;
        terms.push(next(&terms)?);
    }
    Ok(terms)
}

/// The first terms of a quotient, whose denominator does not start with zero.
pub fn divided<T: Field>(numerator: &[T], denominator: &[T], length: usize) -> Result<Vec<T>> {
    let denominator = without_last_zeros(denominator);
    recurrence(length, |known| {
        let term = numerator.get(known.len()).cloned().unwrap_or(T::ZERO);
        term.minus(&folded(denominator, known)?)?.over(&denominator[0])
    })
}

impl<T: Coefficient> Series<T> {
    fn plain(terms: Vec<T>) -> Self {
        Self { shift: 0, terms }
    }

    fn end(&self) -> i64 {
        self.shift + self.terms.len() as i64
    }

    fn term(&self, degree: i64) -> T {
        usize::try_from(degree - self.shift).map_or(T::ZERO, |place| self.terms[place].clone())
    }

    fn normalised(mut self) -> Self {
        let zeros = self.terms.iter().take_while(|term| term.is_zero()).count();
        self.terms.drain(..zeros);
        self.shift += zeros as i64;
        self
    }

    /// At most `length` terms from degree zero on.
    fn regular(self, length: usize) -> Result<Vec<T>> {
        let series = self.normalised();
        ensure!(series.shift >= 0 || series.terms.is_empty(), Domain, "the verb is infinite at 0");
        let length = series.end().clamp(0, length as i64) as usize;
        memory::collect((0..length).map(|degree| series.term(degree as i64)))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        let (shift, end) = (self.shift.min(other.shift), self.end().min(other.end()));
        let sum = |place| self.term(shift + place as i64).plus(&other.term(shift + place as i64));
        Ok(Self { shift, terms: memory::try_collect((0..(end - shift) as usize).map(sum))? })
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let (a, b) = (without_last_zeros(&self.terms), without_last_zeros(&other.terms));
        let (short, long) = if a.len() < b.len() { (a, &other.terms) } else { (b, &self.terms) };
        let term = |degree: usize| T::dot(short.iter().zip(long[..=degree].iter().rev()));
        let terms = memory::try_collect((0..self.terms.len().min(other.terms.len())).map(term))?;
        Ok(Self { shift: self.shift + other.shift, terms })
    }

    fn over(&self, other: Self) -> Result<Self> {
        let other = other.normalised();
        let terms = divided(&self.terms, &other.terms, self.terms.len().min(other.terms.len()))?;
        Ok(Self { shift: self.shift - other.shift, terms })
    }

    /// By J. C. P. Miller's recurrence.
    fn power(self, exponent: &Array) -> Result<Self> {
        let Self { shift, terms } = self.normalised();
        let power = T::from_constants(exponent)?.remove(0);
        let lowest = Array::atom(power.times(&T::from_integer(shift))?).value::<i64>();
        let shift = match lowest {
            Ok(lowest) => lowest.clamp(i32::MIN.into(), i32::MAX.into()),
            Err(_) if terms.is_empty() => 0,
            Err(_) => fail!(Domain, "the verb has a branch point at 0"),
        };
        let base = without_last_zeros(&terms);
        let (weighted, raised) = (weighted(base)?, power.plus(&T::ONE)?);
        let terms = recurrence(terms.len(), |known| match known.len() {
            0 => value(&Function::Power(Array::atom(power.clone())), &base[0]),
            n => {
                let sum = raised.times(&folded(&weighted, known)?)?.over(&whole(n))?;
                sum.minus(&folded(base, known)?)?.over(&base[0])
            }
        })?;
        Ok(Self { shift, terms })
    }
}

/// Each term times its degree.
fn weighted<T: Field>(terms: &[T]) -> Result<Vec<T>> {
    let terms = without_last_zeros(terms).iter().enumerate();
    memory::try_collect(terms.map(|(degree, term)| term.times(&whole(degree))))
}

/// A function of one coefficient. Among rationals, a transcendental one has only trivial values.
fn value<T: Coefficient>(function: &Function, at: &T) -> Result<T> {
    let value = function.at(&Array::atom(at.clone()))?;
    if T::TYPE == Type::Rational && value.ty() > Type::Rational {
        let trivial = (at.is_zero() || *at == T::ONE) && (equals(&value, 0) || equals(&value, 1));
        ensure!(trivial, Domain, "the coefficients are not rational");
    }
    let value = value.value::<T>()?;
    ensure!(
        T::TYPE.is_exact() || value.magnitude().is_finite(),
        Domain,
        "the verb is infinite at 0"
    );
    Ok(value)
}

struct Expansion<'a> {
    j: &'a mut Interpreter,
    length: usize,
}

impl Expansion<'_> {
    fn of<T: Coefficient>(&mut self, formula: &Formula) -> Result<Series<T>> {
        match &*formula.node {
            Node::Polynomial(list) => {
                let given = T::from_constants(list)?;
                let term = |degree| given.get(degree).cloned().unwrap_or(T::ZERO);
                memory::collect((0..self.length).map(term)).map(Series::plain)
            }
            Node::Sum(a, b) => self.of::<T>(a)?.plus(&self.of(b)?),
            Node::Product(a, b) => self.of::<T>(a)?.times(&self.of(b)?),
            Node::Quotient(a, b) => self.of::<T>(a)?.over(self.of(b)?),
            Node::Apply(Function::Power(exponent), y) => self.of::<T>(y)?.power(exponent),
            Node::Apply(function, y) => {
                let inner = self.of::<T>(y)?.regular(self.length)?;
                Ok(Series::plain(if inner.is_empty() {
                    inner
                } else {
                    self.apply(function, y, inner)?
                }))
            }
        }
    }

    fn apply<T: Coefficient>(
        &mut self,
        function: &Function,
        y: &Formula,
        inner: Vec<T>,
    ) -> Result<Vec<T>> {
        let (rates, length) = (weighted(&inner)?, inner.len());
        match function {
            Function::Exponential => recurrence(length, |known| match known.len() {
                0 => value(function, &inner[0]),
                n => folded(&rates, known)?.over(&whole(n)),
            }),
            &Function::Circle(k @ (1 | 2 | 5 | 6)) => {
                let odd = k - 1 + k % 2;
                let start = |k| value(&Function::Circle(k), &inner[0]);
                let (mut sine, mut cosine) = (vec![start(odd)?], vec![start(odd + 1)?]);
                for n in 1..length as i64 {
                    poll()?;
                    let rise = folded(&rates, &cosine)?.over(&T::from_integer(n))?;
                    cosine.push(folded(&rates, &sine)?.over(&T::from_integer(if odd == 1 {
                        -n
                    } else {
                        n
                    }))?);
                    sine.push(rise);
                }
                Ok(if k == odd { sine } else { cosine })
            }
            Function::Given(_, coefficients) => {
                ensure!(inner[0].is_zero(), Domain, "this series is known only around 0");
                let degrees = Array::collect(&[length], 0..length as i64)?;
                let degrees =
                    if T::TYPE.is_exact() { degrees.cast(Type::Extended)? } else { degrees };
                let outer = super::each_atom(self.j, coefficients, &degrees)?;
                ensure!(outer.rank() == 1, Rank, "a coefficient is an atom");
                composed(&T::from_constants(&outer)?, Series::plain(inner))
            }
            _ => {
                let rate = match function {
                    Function::Logarithm => {
                        self.of::<T>(&derivative(y)?)?.over(Series::plain(inner.clone()))
                    }
                    _ => self.of(&derivative(y)?.times(&slope(function, y)?)?),
                };
                let rate = rate?.regular(length)?;
                recurrence(rate.len(), |known| match known.len() {
                    0 => value(function, &inner[0]),
                    n => rate[n - 1].over(&whole(n)),
                })
            }
        }
    }
}

/// One series with another, which starts with zero, in place of its variable.
fn composed<T: Coefficient>(outer: &[T], inner: Series<T>) -> Result<Vec<T>> {
    let mut sum = Series::plain(memory::filled(T::ZERO, outer.len())?);
    for term in outer.iter().rev() {
        sum = sum.times(&inner)?;
        sum.terms[0] = term.clone();
    }
    Ok(sum.terms)
}

/// The first `count` Taylor coefficients of a formula.
pub fn expand<T: Coefficient>(
    j: &mut Interpreter,
    formula: &Formula,
    count: usize,
) -> Result<Vec<T>> {
    let mut spare = 0;
    while spare <= MOST_SPARE_TERMS {
        let mut expansion =
            Expansion { j, length: memory::atom_count(&[count.saturating_add(spare)])? };
        let terms = expansion.of::<T>(formula)?.regular(count)?;
        if terms.len() == count {
            return Ok(terms);
        }
        spare = (4 * spare).max(4);
    }
    fail!(Domain, "the verb divides by zero")
}
