//! `p.` and `p..`: polynomials as coefficients, as a multiplier and roots, or as a table of terms.

use super::exact::without_denominators;
use super::numeric::{exactly_integers, narrowed, numeric_type, with_ring};
use crate::array::cells::Rank;
use crate::array::{Array, Element, Type, empty};
use crate::error::{Result, ensure, fail};
use crate::kernel::vector::{has_nan, vectorized};
use crate::kernel::{convolve, parallel};
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Field, Rational, Ring, complex, convolution};

/// What the boxes of a polynomial hold.
enum Boxed {
    Roots {
        multiplier: Array,
        roots: Array,
    },
    /// Each row is a coefficient, then an exponent for each variable.
    Terms(Array),
}

impl Boxed {
    fn of(y: &Array) -> Result<Option<Self>> {
        let (multiplier, roots) = match y.as_slice::<Array>() {
            None | Some([]) => return Ok(None),
            Some([table]) if table.rank() == 2 => return Ok(Some(Self::Terms(table.clone()))),
            Some([roots]) => (Array::atom(true), roots.clone()),
            Some([multiplier, roots]) => (multiplier.clone(), roots.clone()),
            Some(_) => {
                fail!(Length, "a boxed polynomial is multiplier;roots, not {}", y.description())
            }
        };
        let ranks = multiplier.is_atom() && roots.rank() <= 1;
        ensure!(ranks, Rank, "the multiplier must be an atom, and the roots a list");
        Ok(Some(Self::Roots { multiplier, roots }))
    }

    fn coefficients(self) -> Result<Array> {
        match self {
            Self::Terms(table) => with_ring!(numeric_type(&[&table])?, T => spread::<T>(&table)),
            Self::Roots { multiplier, roots } => {
                let whole = |a: Array| exactly_integers(&a).unwrap_or(a);
                let (multiplier, roots) = (whole(multiplier), whole(roots));
                let ty = numeric_type(&[&multiplier, &roots])?.max(Type::Extended);
                let product = with_ring!(ty, T => expand::<T>(&multiplier, &roots))?;
                Ok(if ty == Type::Complex { narrowed(product, Type::Float) } else { product })
            }
        }
    }
}

fn expand<T: Ring + Element>(multiplier: &Array, roots: &Array) -> Result<Array> {
    let mut product = vec![multiplier.value::<T>()?];
    for root in roots.values::<T>()?.iter() {
        product = convolution::direct(&product, &[T::ZERO.minus(root)?, T::ONE])?;
    }
    Ok(Array::list(product))
}

fn spread<T: Ring + Element>(table: &Array) -> Result<Array> {
    ensure!(table.item_len() == 2, Length, "each term needs a coefficient and one exponent");
    let mut coefficients = Vec::new();
    for term in table.values::<T>()?.chunks_exact(2) {
        let Ok(degree) = usize::try_from(Array::atom(term[1].clone()).value::<i64>()?) else {
            fail!(Domain, "an exponent cannot be negative");
        };
        let missing = memory::atom_count(&[degree + 1])?.saturating_sub(coefficients.len());
        memory::reserve(&mut coefficients, missing)?;
        coefficients.resize(coefficients.len() + missing, T::ZERO);
        coefficients[degree] = term[0].clone();
    }
    Ok(Array::list(coefficients))
}

/// The coefficients of a polynomial in any form.
pub fn coefficients(y: &Array) -> Result<Array> {
    Boxed::of(y)?.map_or_else(|| y.reshaped(&[y.len()]), Boxed::coefficients)
}

/// `p. y`, which is its own inverse.
pub fn roots(y: &Array) -> Result<Array> {
    let is_lone_box = y.ty() == Type::Boxed && y.shape() == [1];
    ensure!(!is_lone_box, Length, "a list of boxes needs both a multiplier and roots");
    Boxed::of(y)?.map_or_else(|| super::roots::multiplier_and_roots(y), Boxed::coefficients)
}

/// `x p. y`. Takes any frame.
pub fn evaluate(x: &Array, y: &Array) -> Result<Array> {
    if x.rank() > 1 {
        return empty::dyad((x, Rank(1)), (y, Rank(0)), None, &mut |x, y| evaluate(&x, &y));
    }
    let inexact = |ty: Type| if ty.is_exact() { ty } else { ty.max(Type::Float) };
    match Boxed::of(x)? {
        Some(Boxed::Terms(table)) => empty::monad(y, Rank::ATOM, None, &mut |y| {
            multinomial(&table, y.as_slice().map_or(&y, |b| &b[0]))
        }),
        Some(Boxed::Roots { multiplier, roots }) => {
            let ty = inexact(numeric_type(&[&multiplier, &roots, y])?);
            with_ring!(ty, T => from_roots::<T>(&multiplier, &roots, y))
        }
        None => match numeric_type(&[x, y])? {
            Type::Integer if x.ty() == y.ty() && y.is_atom() && !x.is_empty() => {
                with_ring!(Type::Integer, T => horner::<T>(x, y, None))
            }
            ty if inexact(ty) == Type::Float && y.len() >= LANES => horner_floats(x, y),
            ty => with_ring!(inexact(ty), T => horner::<T>(x, y, None)),
        },
    }
}

fn from_roots<T: Ring + Element>(multiplier: &Array, roots: &Array, y: &Array) -> Result<Array> {
    let (multiplier, roots) = (multiplier.value::<T>()?, roots.values::<T>()?);
    y.cast(T::TYPE)?.try_map(|point: &T| {
        roots
            .iter()
            .try_fold(multiplier.clone(), |product, root| product.times(&point.minus(root)?))
    })
}

/// With a step, the powers are stopes.
fn horner<T: Ring + Element>(x: &Array, y: &Array, step: Option<&Array>) -> Result<Array> {
    let (coefficients, step) = (x.values::<T>()?, step.map(Array::value::<T>).transpose()?);
    y.cast(T::TYPE)?.try_map(|point: &T| {
        coefficients.iter().enumerate().try_rfold(T::ZERO, |sum, (degree, coefficient)| {
            poll()?;
            let product = match &step {
                Some(step) => {
                    sum.times(&point.plus(&step.times(&T::from_integer(degree as i64))?)?)
                }
                None => sum.times(point),
            };
            product?.plus(coefficient)
        })
    })
}

/// The points that are evaluated together.
const LANES: usize = 32;

fn horner_floats(x: &Array, y: &Array) -> Result<Array> {
    let (coefficients, points) = (x.values::<f64>()?, y.values::<f64>()?);
    let values = parallel::build(y.len(), 1 << 15, &|run, sink| {
        vectorized!({
            for group in points[run].chunks(LANES) {
                poll()?;
                let (mut at, mut sums) = ([0.0; LANES], [0.0; LANES]);
                at[..group.len()].copy_from_slice(group);
                for coefficient in coefficients.iter().rev() {
                    for lane in 0..LANES {
                        sums[lane] = sums[lane] * at[lane] + coefficient;
                    }
                }
                sink.extend(sums);
            }
            Ok(())
        })
    })?;
    match has_nan(&values) {
        true => horner::<f64>(x, y, None),
        false => Ok(Array::new(y.shape(), values)),
    }
}

fn multinomial(table: &Array, point: &Array) -> Result<Array> {
    ensure!(point.rank() <= 1, Rank, "a point is a list, not {}", point.description());
    let variables = table.item_len().saturating_sub(1);
    let agrees = table.item_len() > 0 && (point.is_atom() || point.len() == variables);
    ensure!(agrees, Length, "the terms have {variables} variables, not {}", point.len());
    let ty = numeric_type(&[table, point])?;
    if ty.is_exact() {
        let power =
            |base: &Rational, exponent: &Rational| base.pow(Array::atom(exponent.clone()).value()?);
        if let Ok(sum) = sum_terms(table, point, power) {
            return Ok(narrowed(sum, ty));
        }
    }
    let power = |base: &Complex, exponent: &Complex| complex::power(*base, *exponent);
    Ok(narrowed(sum_terms(table, point, power)?, ty.max(Type::Float)))
}

fn sum_terms<T: Ring + Element>(
    table: &Array,
    point: &Array,
    power: impl Fn(&T, &T) -> Result<T>,
) -> Result<Array> {
    let (point, mut sum) = (point.values::<T>()?, T::ZERO);
    for term in table.values::<T>()?.chunks_exact(table.item_len()) {
        let mut factors = point.iter().cycle().zip(&term[1..]);
        sum = sum.plus(&factors.try_fold(term[0].clone(), |p, (a, n)| p.times(&power(a, n)?))?)?;
    }
    Ok(Array::atom(sum))
}

/// `x p.!.s y`
pub fn stope_polynomial(x: &Array, y: &Array, step: &Array) -> Result<Array> {
    with_ring!(numeric_type(&[x, y, step])?, T => horner::<T>(x, y, Some(step)))
}

/// `x ^!.s y`: the product of `y` factors that start at `x` and go up by `s`. Takes any frame.
pub fn stope(x: &Array, y: &Array, step: &Array) -> Result<Array> {
    fn product<T: Ring + Element>(start: &Array, count: i64, step: &Array) -> Result<Array> {
        let start = start.value::<T>()?;
        step.cast(T::TYPE)?.try_map(|step: &T| {
            (0..count).try_rfold(T::ONE, |product, place| {
                poll()?;
                start.plus(&step.times(&T::from_integer(place))?)?.times(&product)
            })
        })
    }
    empty::dyad((x, Rank::ATOM), (y, Rank::ATOM), None, &mut |x, y| {
        let count = y.value::<i64>()?;
        ensure!(count >= 0, Domain, "the number of factors cannot be negative");
        memory::check_room(memory::length(count).saturating_mul(8))?;
        let counted = if y.ty().is_exact() { Type::Extended } else { Type::Integer };
        with_ring!(numeric_type(&[&x, step])?.max(counted), T => product::<T>(&x, count, step))
    })
}

/// `p.. y`
pub fn derivative(y: &Array) -> Result<Array> {
    fn lowered<T: Ring + Element>(y: &Array) -> Result<Array> {
        let terms = y.values::<T>()?;
        let term = |degree: usize| terms[degree].times(&T::from_integer(degree as i64));
        memory::try_collect((1..terms.len()).map(term)).map(Array::list)
    }
    let y = coefficients(y)?;
    let ty = numeric_type(&[&y])?;
    if y.len() <= 1 { Array::counts(&[0]) } else { with_ring!(ty, T => lowered::<T>(&y)) }
}

/// `x p.. y`, where `x` is the constant term.
pub fn integral(x: &Array, y: &Array) -> Result<Array> {
    fn raised<T: Field + Element>(x: &Array, y: &Array) -> Result<Array> {
        let (constant, terms) = (x.value::<T>()?, y.values::<T>()?);
        let term = |degree: usize| match degree {
            0 => Ok(constant.clone()),
            _ => terms[degree - 1].over(&T::from_integer(degree as i64)),
        };
        memory::try_collect((0..terms.len() + 1).map(term)).map(Array::list)
    }
    let y = coefficients(y)?;
    ensure!(y.ty().is_numeric(), Domain, "numbers are needed, not {}", y.description());
    let ty = numeric_type(&[x, &y])?;
    if y.is_empty() {
        return x.reshaped(&[1]);
    }
    match ty {
        Type::Complex => raised::<Complex>(x, &y),
        ty if ty.is_exact() && y.ty().is_exact() => Ok(narrowed(raised::<Rational>(x, &y)?, ty)),
        _ => raised::<f64>(x, &y),
    }
}

/// `x +//.@(*/) y` without the table, for numeric lists that are not empty and are finite.
pub fn product(x: &Array, y: &Array) -> Option<Result<Array>> {
    let suits = |a: &Array| a.rank() == 1 && !a.is_empty() && a.ty().is_numeric();
    let ty = x.ty().max(y.ty());
    // With one term nothing is added, so the products stay boolean.
    if !suits(x) || !suits(y) || ty == Type::Boolean && x.len().min(y.len()) == 1 {
        return None;
    }
    match product_as(ty, x, y) {
        Err(error) if !error.kind().is_exigent() => None,
        result => Some(result),
    }
}

fn product_as(ty: Type, x: &Array, y: &Array) -> Result<Array> {
    match ty {
        Type::Extended => convolution::extended(&x.values()?, &y.values()?).map(Array::list),
        Type::Rational => {
            let (x, x_scale) = without_denominators(&x.values()?)?;
            let (y, y_scale) = without_denominators(&y.values()?)?;
            let scale: Extended = x_scale.try_mul(&y_scale)?;
            let sums = Array::list(convolution::extended(&x, &y)?);
            sums.try_map(|sum: &Extended| Rational::reduced(sum.clone(), scale.clone()))
        }
        Type::Complex => {
            convolution::direct::<Complex>(&x.values()?, &y.values()?).map(Array::list)
        }
        Type::Float => {
            let (x, y) = (x.values::<f64>()?, y.values::<f64>()?);
            let sums = convolve::direct(&x, &y)?;
            let defined = !has_nan(&sums);
            Ok(Array::list(if defined { sums } else { convolution::direct(&x, &y)? }))
        }
        _ => {
            let (a, b) = (x.values::<i64>()?, y.values::<i64>()?);
            let sums = convolve::integers(&a, &b).unwrap_or_else(|| convolution::direct(&a, &b));
            sums.map(Array::list).or_else(|_| product_as(Type::Float, x, y))
        }
    }
}
