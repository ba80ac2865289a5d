//! Compositions that J computes exactly, where their parts would round or overflow.

use super::pair::{Atomwise, Pair};
use super::{Dyadic, Monadic, exact};
use crate::array::{Array, Type};
use crate::error::Result;
use crate::number::modular::pow_mod;
use crate::number::{Extended, Rational, Tolerance, digits};

/// The `f` of `<.@f` or `>.@f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inner {
    Monad(Monadic),
    Dyad(Dyadic),
}

/// `<.@f` or `>.@f` of exact numbers, to the last digit. `None` where J rounds a float instead.
pub fn rounded(ceiling: bool, inner: Inner, x: Option<&Array>, y: &Array) -> Option<Result<Array>> {
    let ty = x.map_or(Some(y.ty()), |x| x.ty().common(y.ty())).filter(|ty| ty.is_exact())?;
    let round =
        |(floor, is_exact): (Extended, bool)| &floor + &i64::from(ceiling && !is_exact).into();
    let is_positive = |a: &Extended| a.signum() > 0;
    let apply = |f: &Atomwise<Extended, Extended, (Extended, bool)>| {
        let x = x.cloned().unwrap_or(Array::atom(2i64));
        Pair::new(x, y.clone(), Tolerance::EXACT)?.try_each(&|a, b| Ok(f(a, b)?.map(round)))
    };
    let result = match (inner, ty) {
        (Inner::Monad(Monadic::SquareRoot), Type::Rational) => {
            Pair::single(y.clone(), Tolerance::EXACT).try_each(&|_: &bool, a: &Rational| {
                let Some(floor) = a.floor()? else { return Ok(None) };
                let root = exact::floor_of_root(&2.into(), &floor)?;
                Ok(root.map(|(root, is_exact)| round((root, is_exact && a.is_integer()))))
            })
        }
        (_, Type::Rational) => {
            let x = x.map(|x| x.cast(Type::Extended)).transpose().ok()?;
            return rounded(ceiling, inner, x.as_ref(), &y.cast(Type::Extended).ok()?);
        }
        (Inner::Monad(Monadic::SquareRoot) | Inner::Dyad(Dyadic::Root), _) => {
            apply(&exact::floor_of_root)
        }
        (Inner::Monad(Monadic::PiTimes), _) => {
            apply(&|_, a| Ok(Some((digits::floor_of_pi_times(a)?, a.is_zero()))))
        }
        (Inner::Monad(Monadic::Logarithm), _) => apply(&|_, a| {
            let floor = is_positive(a).then(|| digits::floor_of_ln(a)).transpose()?;
            Ok(floor.map(|floor| (floor.into(), *a == Extended::ONE)))
        }),
        (Inner::Dyad(Dyadic::Logarithm), _) => apply(&|base, a| {
            let is_real = is_positive(a) && *base > Extended::ONE;
            let floor = is_real.then(|| digits::floor_of_log(base, a)).transpose()?;
            Ok(floor.map(|(floor, is_exact)| (floor.into(), is_exact)))
        }),
        _ => return None,
    };
    result.transpose()
}

/// `<.@(2&^.) y` or `>.@(2&^.) y`, for positive integers.
pub fn bit_length(ceiling: bool, y: &Array) -> Option<Result<Array>> {
    let rounds_up = |a: i64| ceiling && a.count_ones() > 1;
    let are_positive = y.as_slice::<i64>()?.iter().all(|&a| a > 0);
    are_positive.then(|| y.map(|&a: &i64| i64::from(a.ilog2()) + i64::from(rounds_up(a))))
}

/// `x m&|@^ y` without forming the power. `None` unless all are whole, the modulus is an atom
/// other than zero, and no exponent is negative.
pub fn power_residue(m: &Array, x: &Array, y: &Array) -> Option<Result<Array>> {
    let is_exact = [m, x, y].iter().any(|argument| argument.ty().is_exact());
    let whole = |argument: &Array| match argument.ty() {
        Type::Float if !is_exact => argument.cast(Type::Integer).ok(),
        Type::Boolean | Type::Integer | Type::Extended => Some(argument.clone()),
        _ => None,
    };
    let modulus = whole(m)?.value::<Extended>().ok().filter(|modulus| !modulus.is_zero())?;
    let (size, zero) = (modulus.abs(), Extended::ZERO);
    let apply = |pair: Pair| {
        let run = (1 << 16) / (size.bits() as usize).saturating_pow(2) + 1;
        let residues = pair.in_runs(run, &|base: &Extended, exponent: &Extended| {
            (*exponent >= zero).then(|| pow_mod(base, exponent, &modulus)).transpose()
        })?;
        residues.map(|all| if is_exact { Ok(all) } else { all.cast(Type::Integer) }).transpose()
    };
    Pair::new(whole(x)?, whole(y)?, Tolerance::EXACT).and_then(apply).transpose()
}
