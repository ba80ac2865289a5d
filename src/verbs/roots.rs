//! `p. y` on coefficients: the multiplier and the roots, largest first.
//!
//! As in J, the roots are exact when each is a multiple of one over the coefficients' common
//! denominator. Those are guessed from the floating roots, proved, and divided out.

use super::exact::{common_denominator, extend};
use super::numeric::{narrowed, numeric_type};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::kernel::zeros::zeros;
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Field, Rational, Ring, Tolerance};

/// A part of a root this much smaller than the other part is rounding error.
const NEGLIGIBLE: f64 = 1e-15;

pub fn multiplier_and_roots(y: &Array) -> Result<Array> {
    let ty = numeric_type(&[y])?;
    let Some(degree) = y.values::<Complex>()?.iter().rposition(|term| !term.is_zero()) else {
        return Ok(Array::list(vec![Array::atom(false), Array::empty_list(Type::Boolean)]));
    };
    ensure!(degree > 0, Domain, "a constant has no roots");
    let y = y.items(0..degree + 1);
    let roots = match ty {
        _ if degree == 1 => linear_root(&y)?,
        Type::Complex => Array::list(ordered(floating_roots(y.data())?, false)),
        _ => real_polynomial_roots(&y)?,
    };
    Ok(Array::list(vec![y.item(degree).compacted(), roots]))
}

fn linear_root(y: &Array) -> Result<Array> {
    fn solve<T: Field + crate::array::Element>(terms: &[T]) -> Result<Array> {
        Ok(Array::list(vec![T::ZERO.minus(&terms[0].over(&terms[1])?)?]))
    }
    match y.ty() {
        Type::Extended | Type::Rational => Ok(narrowed(solve::<Rational>(&y.values()?)?, y.ty())),
        Type::Complex => solve::<Complex>(y.data()),
        _ => solve::<f64>(&y.values()?),
    }
}

fn floating_roots(terms: &[Complex]) -> Result<Vec<Complex>> {
    ensure!(terms.iter().all(|term| term.is_finite()), NaN, "the coefficients must be finite");
    memory::check_room(size_of_val(terms) * 8)?;
    let at_zero = terms.iter().take_while(|term| term.is_zero()).count();
    let mut roots = zeros(&terms[at_zero..])?;
    for root in &mut roots {
        let noise = root.norm() * NEGLIGIBLE;
        let clean = |part: f64| if part.abs() < noise { 0.0 } else { part };
        *root = Complex::new(clean(root.re), clean(root.im));
    }
    roots.resize(roots.len() + at_zero, Complex::ZERO);
    Ok(roots)
}

fn real_polynomial_roots(y: &Array) -> Result<Array> {
    let mut floating = floating_roots(&y.values()?)?;
    let mut terms = extend(y, Tolerance::DEFAULT)?.values::<Rational>()?.into_owned();
    let mut exact = Vec::new();
    // A float cannot tell which multiple of a finer fraction a root is.
    let coarse = terms.iter().all(|term| term.denominator().bits() <= 40) || y.ty().is_exact();
    let denominator = if coarse { common_denominator(&terms)? } else { Extended::ONE };
    while !floating.is_empty() {
        let known = exact.len();
        for root in floating.iter().filter(|root| root.im.abs() <= root.re.abs() / 2.0) {
            let multiple = Extended::from_f64((root.re * denominator.to_f64()).round());
            let guess = Rational::reduced(multiple.unwrap_or(Extended::ZERO), denominator.clone())?;
            while let Some(quotient) = divided(&terms, &guess)? {
                terms = quotient;
                exact.push(guess.clone());
            }
        }
        if exact.len() == known {
            break;
        }
        floating = floating_roots(&terms.iter().map(|a| a.to_f64().into()).collect::<Vec<_>>())?;
    }
    if floating.is_empty() {
        exact.sort_by_cached_key(|root| std::cmp::Reverse((root.abs(), root.signum())));
        if stay_exact(&terms[0], &exact)? {
            return Ok(Array::list(exact));
        }
    }
    floating.extend(exact.iter().map(|root| Complex::from(root.to_f64())));
    Ok(narrowed(Array::list(ordered(floating, true)), Type::Float))
}

/// Whether each root, from the smallest, is a multiple of one over the common denominator of the
/// polynomial that the smaller ones leave. The roots are given largest first.
fn stay_exact(multiplier: &Rational, roots: &[Rational]) -> Result<bool> {
    // By Gauss's lemma the coefficients are this times whole numbers with no common factor.
    let mut content = multiplier.clone();
    for equal in roots.chunk_by(|a, b| a == b) {
        let denominator = equal[0].denominator();
        content = content.over(&denominator.pow(equal.len() as u64)?.into())?;
        if !content.denominator().modulo(denominator)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The quotient by x - `root`, if that leaves no remainder.
fn divided(terms: &[Rational], root: &Rational) -> Result<Option<Vec<Rational>>> {
    poll()?;
    let horner = |(sum, size): (f64, f64), term: &Rational| {
        (sum * root.to_f64() + term.to_f64(), size * root.magnitude() + term.magnitude())
    };
    let (estimate, size) = terms.iter().rfold((0.0, 0.0), horner);
    if estimate.abs() > size * 1e-12 {
        return Ok(None);
    }
    let mut quotient = terms.to_vec();
    for degree in (1..terms.len()).rev() {
        quotient[degree - 1] = quotient[degree].times(root)?.plus(&terms[degree - 1])?;
    }
    Ok(quotient.remove(0).is_zero().then_some(quotient))
}

/// By falling magnitude, then falling real part. With `paired`, conjugates follow each other.
fn ordered(mut roots: Vec<Complex>, paired: bool) -> Vec<Complex> {
    let count = |sign: f64| roots.iter().filter(|root| root.im * sign > 0.0).count();
    let paired = paired && count(1.0) == count(-1.0);
    roots.retain(|root| !paired || root.im >= 0.0);
    roots.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    for ring in roots.chunk_by_mut(|a, b| Tolerance::DEFAULT.equal(a.norm(), b.norm())) {
        ring.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)));
    }
    let with_conjugate = |z: Complex| [Some(z), (paired && z.im > 0.0).then_some(z.conj())];
    roots.into_iter().flat_map(with_conjugate).flatten().collect()
}
