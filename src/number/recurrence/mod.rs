//! The terms of a linear recurrence modulo a number.
//!
//! Term n is the first terms, weighted by x^n modulo the characteristic polynomial (Fiduccia). That
//! power takes a squaring for each bit of n, or one shift from an index just before it. An index
//! much longer than the period can be is first reduced by a multiple of the period.

mod period;
mod polynomials;
mod residues;

use super::Extended;
use crate::error::Result;
use crate::limits::memory;
use polynomials::Characteristic;
use residues::{Long, Residues, Short};

/// The terms at some natural indices, with the sign of the modulus, which is not zero. A term after
/// the `first`, which are no fewer than the coefficients, is c0 a[n-1] + c1 a[n-2] + ...
pub fn terms(
    coefficients: &[Extended],
    first: &[Extended],
    modulus: &Extended,
    indices: &[Extended],
) -> Result<Vec<Extended>> {
    let size = modulus.abs();
    let longest = indices.iter().map(Extended::bits).max().unwrap_or(0);
    // From this power on, x has no part left that is on its way to zero.
    let lead_in = size.bits().saturating_mul(coefficients.len() as u64);
    let period = match longest / 4 > lead_in && lead_in > 0 {
        true => period::multiple(coefficients, &size, longest)?,
        false => None,
    };
    let settled = Extended::from_i128(i128::from(lead_in) + first.len() as i128);
    let indices = memory::try_collect(indices.iter().map(|index| match &period {
        Some(period) if *index > settled => Ok(&(index - &settled).modulo(period)? + &settled),
        _ => Ok(index.clone()),
    }))?;
    let terms = match size.to_i64() {
        Some(word) => by_powers(&Short(word as u64), coefficients, first, &indices),
        None => by_powers(&Long::new(&size)?, coefficients, first, &indices),
    };
    memory::try_collect(terms?.iter().map(|term| term.modulo(modulus)))
}

/// Terms that may still need reducing.
fn by_powers<R: Residues>(
    ring: &R,
    coefficients: &[Extended],
    first: &[Extended],
    indices: &[Extended],
) -> Result<Vec<Extended>> {
    let (order, characteristic) = (coefficients.len(), Characteristic::new(ring, coefficients)?);
    let skipped = first.len() - order;
    let latest = memory::try_collect(first[skipped..].iter().rev().map(|term| ring.of(term)))?;
    let (mut reached, mut power) = (Extended::from(skipped as i64), vec![ring.of(&Extended::ONE)?]);
    memory::try_collect(indices.iter().map(|index| {
        let place = |n: &Extended| n.to_i64().map_or(usize::MAX, memory::length);
        if place(index) < first.len() || order == 0 {
            return Ok(first.get(place(index)).cloned().unwrap_or(Extended::ZERO));
        }
        power = match place(&(index - &reached)) {
            gap if gap <= order => characteristic.shifted(&power, gap)?,
            _ => characteristic.power_of_x(&(index - &(skipped as i64).into()).words())?,
        };
        reached = index.clone();
        Ok(R::value(&ring.product(&power, &latest, order - 1..order)?[0]))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::generators::Twister;

    fn extended(words: &[i64]) -> Vec<Extended> {
        words.iter().map(|&word| word.into()).collect()
    }

    fn moduli() -> Vec<Extended> {
        let power = |base: i64, exponent| Extended::from(base).pow(exponent).unwrap();
        let mersenne = |exponent| &power(2, exponent) - &Extended::ONE;
        let mut moduli =
            extended(&[1, 2, 3, -7, 8, 81, 1000, 998_244_353, i64::MAX - 24, i64::MAX]);
        moduli.extend([power(2, 63), mersenne(89), power(6, 30), &mersenne(89) * &mersenne(61)]);
        moduli
    }

    /// With repeated roots, with zero roots, and with neither.
    fn rules() -> Vec<Vec<Extended>> {
        let rules: [&[i64]; 9] = [
            &[],
            &[0],
            &[6],
            &[1, 1],
            &[3, -3, 1],
            &[0, -2, 0, -1],
            &[5, -10, 10, -5, 1],
            &[2, 6, 0, 0],
            &[-8, -7, -7, 3, 1, 0, 4],
        ];
        rules.map(extended).to_vec()
    }

    fn run(
        rule: &[Extended],
        first: &[Extended],
        modulus: &Extended,
        count: usize,
    ) -> Vec<Extended> {
        let mut terms: Vec<_> = first.iter().map(|term| term.modulo(modulus).unwrap()).collect();
        while terms.len() < count {
            let products = rule.iter().zip(terms.iter().rev()).map(|(c, a)| c * a);
            terms.push(products.fold(Extended::ZERO, |sum, p| &sum + &p).modulo(modulus).unwrap());
        }
        terms
    }

    #[test]
    fn terms_agree_with_running_the_recurrence() {
        let indices = [0, 1, 2, 5, 8, 9, 10, 13, 13, 12, 299, 100, 101, 255, 256];
        for modulus in moduli() {
            for (place, rule) in rules().iter().enumerate() {
                let first = extended(&[4, -1, 7, 0, 9, 2, 5, 3, 8][..rule.len() + place % 3]);
                let all = run(rule, &first, &modulus, 300);
                let found = terms(rule, &first, &modulus, &extended(&indices)).unwrap();
                assert_eq!(found, indices.map(|index| all[index as usize].clone()));
            }
        }
    }

    #[test]
    fn a_long_rule_is_multiplied_as_one_integer() {
        let mut random = Twister::new(3);
        let mut words = |n| extended(&(0..n).map(|_| random.word() as i64).collect::<Vec<_>>());
        let (rule, first) = (words(300), words(300));
        for modulus in extended(&[998_244_353, i64::MAX]) {
            let found = terms(&rule, &first, &modulus, &[1499.into()]).unwrap();
            assert_eq!(found[0], run(&rule, &first, &modulus, 1500)[1499]);
        }
    }

    #[test]
    fn reducing_by_the_period_changes_no_term() {
        for modulus in moduli().iter().map(Extended::abs) {
            for rule in rules() {
                let first = extended(&[4, -1, 7, 0, 9, 2, 5, 3][..=rule.len()]);
                let far =
                    Extended::from(7).pow(2 * modulus.bits() * rule.len() as u64 + 9).unwrap();
                let indices = [far, 3.into()];
                let whole = match modulus.to_i64() {
                    Some(word) => by_powers(&Short(word as u64), &rule, &first, &indices),
                    None => by_powers(&Long::new(&modulus).unwrap(), &rule, &first, &indices),
                };
                let whole: Vec<_> =
                    whole.unwrap().iter().map(|a| a.modulo(&modulus).unwrap()).collect();
                assert_eq!(terms(&rule, &first, &modulus, &indices).unwrap(), whole);
            }
        }
    }
}
