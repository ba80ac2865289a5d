//! The verbs of rank 0: arithmetic, comparison and logic.
//!
//! A verb starts in the narrowest type that holds its arguments. When some result does not fit,
//! it starts again in the next: integer or extended, then rational, float and complex.
//! [`pair::Pair`] brings the atoms of the arguments together, and `number/` does the arithmetic.

mod arithmetic;
mod circle;
mod divisors;
pub(super) mod exact;
pub(super) mod feed;
mod logic;
mod monads;
mod pair;
mod powers;
mod rounded;
mod scalar;
mod short;
#[cfg(test)]
pub(super) mod tests;

pub use circle::{length_angle, real_imaginary};
pub use feed::SMALL;
pub use rounded::{Inner, bit_length, power_residue, rounded};
pub use scalar::{scalar_dyad, scalar_monad};

use crate::array::Array;
use crate::error::Result;
use crate::number::Tolerance;
use pair::Pair;

/// An atomic verb of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Conjugate,
    Negate,
    Signum,
    Reciprocal,
    Double,
    Halve,
    Square,
    SquareRoot,
    Increment,
    Decrement,
    Not,
    Magnitude,
    Floor,
    Ceiling,
    Exponential,
    Logarithm,
    Factorial,
    PiTimes,
    Imaginary,
    Angle,
}

/// An atomic verb of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Plus,
    Minus,
    Times,
    Divide,
    Min,
    Max,
    Residue,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `+.`, which is the greatest common divisor too.
    Or,
    /// `*.`, which is the least common multiple too.
    And,
    Nor,
    Nand,
    Power,
    Logarithm,
    Root,
    OutOf,
    Circle,
    /// `j.`
    Complex,
    /// `r.`
    Polar,
    /// `m b.` for `m` from 0 to 15.
    Boolean(u8),
    /// `m b.` for `m` from 16 to 34.
    Bitwise(u8),
    /// `<.@%`
    FloorDivide,
    /// `>.@%`
    CeilingDivide,
}

impl Dyadic {
    /// The `m` of the `m b.` that this verb is on booleans, if it gives booleans for them.
    #[inline(always)]
    pub fn truth_table(self) -> Option<u8> {
        use Dyadic::*;
        Some(match self {
            Times | Min | And => 0b0001,
            Greater => 0b0010,
            Less | Residue => 0b0100,
            NotEqual => 0b0110,
            Max | Or => 0b0111,
            Nor => 0b1000,
            Equal => 0b1001,
            GreaterOrEqual | Power => 0b1011,
            LessOrEqual | OutOf => 0b1101,
            Nand => 0b1110,
            Boolean(table) => table,
            _ => return None,
        })
    }
}

/// `op y`. Takes any frame, and writes in place when it can.
pub fn monad(op: Monadic, y: Array, tolerance: Tolerance) -> Result<Array> {
    match scalar_monad(op, &y, tolerance).or_else(|| short::monad(op, &y)) {
        Some(result) => Ok(result),
        None => monads::apply(op, y, tolerance),
    }
}

/// `x op y`. Takes any frame, and writes in place when it can.
pub fn dyad(op: Dyadic, x: Array, y: Array, tolerance: Tolerance) -> Result<Array> {
    match scalar_dyad(op, &x, &y, tolerance).or_else(|| short::dyad(op, &x, &y, tolerance)) {
        Some(result) => Ok(result),
        None => apply(op, &mut Pair::new(x, y, tolerance)?),
    }
}

/// `op y`, or none for an error or for more than a small result. The argument is left as it is.
#[inline(never)]
pub fn small_monad(op: Monadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    short::monad(op, y).or_else(|| is_small(y).then(|| monad(op, y.clone(), tolerance).ok())?)
}

/// `x op y`, on the terms of [`small_monad`].
#[inline(always)]
pub fn small_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    #[inline(never)]
    fn generally(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
        (is_small(x) && is_small(y)).then_some(())?;
        scalar_dyad(op, x, y, tolerance)
            .or_else(|| apply(op, &mut Pair::new(x.clone(), y.clone(), tolerance).ok()?).ok())
    }
    short::dyad(op, x, y, tolerance).or_else(|| generally(op, x, y, tolerance))
}

/// Whether an argument is of a few of the machine's numbers or characters, and so takes little time.
#[inline(always)]
pub fn is_small(y: &Array) -> bool {
    y.len() <= SMALL && y.ty().is_plain()
}

/// `x op"r y` in one pass, given how many leading axes of each argument are its frame.
pub fn dyad_framed(
    op: Dyadic,
    x: Array,
    x_frame: usize,
    y: Array,
    y_frame: usize,
    tolerance: Tolerance,
) -> Result<Array> {
    apply(op, &mut Pair::framed(x, x_frame, y, y_frame, tolerance)?)
}

fn apply(op: Dyadic, pair: &mut Pair) -> Result<Array> {
    use Dyadic::*;
    if let Some(table) = op.truth_table().filter(|_| pair.is_boolean()) {
        return logic::boolean(table, pair);
    }
    match op {
        Plus => arithmetic::plus(pair),
        Minus => arithmetic::minus(pair),
        Times => arithmetic::times(pair),
        Divide => arithmetic::divide(pair),
        Min => logic::min(pair),
        Max => logic::max(pair),
        Residue => divisors::residue(pair),
        Equal => logic::equal(pair, true),
        NotEqual => logic::equal(pair, false),
        Less => logic::less(pair, false),
        LessOrEqual => logic::less(pair, true),
        Greater => logic::less(pair.swapped(), false),
        GreaterOrEqual => logic::less(pair.swapped(), true),
        Or => divisors::gcd(pair),
        And => divisors::lcm(pair),
        Nor | Nand | Boolean(_) => logic::boolean(op.truth_table().unwrap_or_default(), pair),
        Power => powers::power(pair),
        Logarithm => powers::logarithm(pair),
        Root => powers::root(pair),
        OutOf => powers::out_of(pair),
        Circle => circle::circle(pair),
        Complex => circle::complex(pair),
        Polar => circle::polar(pair),
        Bitwise(m) => logic::bitwise(m, pair),
        FloorDivide => divisors::whole_quotient(pair, false),
        CeilingDivide => divisors::whole_quotient(pair, true),
    }
}
