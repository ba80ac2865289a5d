//! All the complex zeros of a polynomial, whose coefficients are in rising order.
//!
//! The Aberth-Ehrlich iteration moves all of them at once, from circles that the Newton polygon
//! gives. A zero of multiplicity m comes out as a cluster, and is then found again as a simple
//! zero of derivative m - 1. A last Newton step uses twice the working precision.

use crate::error::Result;
use crate::limits::poll;
use num_complex::Complex64 as Complex;

const MOST_ROUNDS: usize = 500;
const HIGHEST_MULTIPLICITY: usize = 64;

/// The value over the slope at a point, and whether the value is lost in rounding error.
fn newton_step(terms: &[Complex], z: Complex) -> (Complex, bool) {
    // Outside the unit circle, the reversed polynomial at 1/z does not overflow.
    let (outside, degree) = (z.norm_sqr() > 1.0, terms.len() - 1);
    let at = if outside { z.finv() } else { z };
    let (mut value, mut slope, mut noise, radius) = (Complex::ZERO, Complex::ZERO, 0.0, at.norm());
    for place in 0..=degree {
        slope = slope * at + value;
        value = value * at + terms[if outside { place } else { degree - place }];
        noise = noise * radius + value.l1_norm();
    }
    let slope = if outside { (value * degree as f64 - slope * at) * at } else { slope };
    let step = if value == Complex::ZERO { value } else { value.fdiv(slope) };
    (step, value.norm() <= 2.0 * f64::EPSILON * noise)
}

/// A ring of points for each edge of the upper hull of the coefficients' logarithms.
fn starting_points(terms: &[Complex]) -> Result<Vec<Complex>> {
    let heights: Vec<f64> = terms.iter().map(|term| term.norm().ln()).collect();
    let (mut points, mut from) = (Vec::new(), 0);
    while from + 1 < terms.len() {
        poll()?;
        let slope = |to: usize| (heights[to] - heights[from]) / (to - from) as f64;
        let to = (from + 1..terms.len()).max_by(|&a, &b| slope(a).total_cmp(&slope(b)));
        let to = to.unwrap_or(from + 1);
        let angle =
            |k: usize| std::f64::consts::TAU * k as f64 / (to - from) as f64 + 0.7 + from as f64;
        points.extend((0..to - from).map(|k| Complex::from_polar((-slope(to)).exp(), angle(k))));
        from = to;
    }
    Ok(points)
}

/// The zeros of a polynomial whose first and last coefficients are not zero.
pub fn zeros(terms: &[Complex]) -> Result<Vec<Complex>> {
    let mut zeros = starting_points(terms)?;
    let mut settled = vec![false; zeros.len()];
    for _ in 0..MOST_ROUNDS {
        for place in 0..zeros.len() {
            if !settled[place] {
                poll()?;
                let z = zeros[place];
                let repulsion: Complex =
                    zeros.iter().filter(|&&w| w != z).map(|w| (z - w).finv()).sum();
                let (step, lost) = newton_step(terms, z);
                let next = z - step.fdiv(1.0 - step * repulsion);
                settled[place] = lost || next == z || !next.is_finite();
                zeros[place] = if settled[place] { z } else { next };
            }
        }
    }
    let mut found = Vec::new();
    while let Some(&z) = zeros.last() {
        poll()?;
        zeros.sort_by(|a, b| (b - z).norm_sqr().total_cmp(&(a - z).norm_sqr()));
        let (zero, multiplicity) = gather(terms, &zeros);
        zeros.truncate(zeros.len() - multiplicity);
        found.extend(std::iter::repeat_n(zero, multiplicity));
    }
    Ok(found)
}

/// The zero that the last estimates stand for, and how many of them do.
fn gather(terms: &[Complex], estimates: &[Complex]) -> (Complex, usize) {
    let z = estimates[estimates.len() - 1];
    let mut best = (polished(terms, z), 1);
    let mut derivatives = vec![terms.to_vec()];
    for count in 2..=estimates.len().min(HIGHEST_MULTIPLICITY) {
        let cluster = &estimates[estimates.len() - count..];
        let mean = cluster.iter().sum::<Complex>() / count as f64;
        if !newton_step(terms, mean).1 {
            break;
        }
        let last = derivatives[count - 2].iter().enumerate().skip(1);
        let derivative: Vec<Complex> = last.map(|(degree, term)| term * degree as f64).collect();
        let centre = (0..8).fold(mean, |z, _| z - newton_step(&derivative, z).0);
        let centre = polished(&derivative, centre);
        let near = (centre - mean).norm() <= (cluster[0] - z).norm();
        if near && derivatives.iter().all(|lower| newton_step(lower, centre).1) {
            best = (centre, count);
        }
        derivatives.push(derivative);
    }
    best
}

/// Newton's method with a compensated Horner's rule, for as long as its steps shrink.
fn polished(terms: &[Complex], mut z: Complex) -> Complex {
    let mut allowed = z.norm() / 64.0;
    for _ in 0..6 {
        let (mut value, mut error, mut slope) = (Complex::ZERO, Complex::ZERO, Complex::ZERO);
        for term in terms.iter().rev() {
            slope = slope * z + (value + error);
            let re = exact_sum([(value.re, z.re), (-value.im, z.im)], term.re);
            let im = exact_sum([(value.re, z.im), (value.im, z.re)], term.im);
            (value, error) = (Complex::new(re.0, im.0), error * z + Complex::new(re.1, im.1));
        }
        let step = (value + error).fdiv(slope);
        if !step.is_finite() || step.norm() >= allowed {
            break;
        }
        (z, allowed) = (z - step, step.norm() / 2.0);
    }
    z
}

/// The rounded sum of two products and a number, and the error in it.
fn exact_sum(pairs: [(f64, f64); 2], start: f64) -> (f64, f64) {
    pairs.into_iter().fold((start, 0.0), |(sum, error), (a, b)| {
        let (product, total) = (a * b, sum + a * b);
        let added = total - sum;
        (total, error + a.mul_add(b, -product) + ((sum - (total - added)) + (product - added)))
    })
}
