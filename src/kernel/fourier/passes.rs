//! The transform's loops: splitting blocks in four, joining them again, and multiplying leaves.

use super::lanes::{Floats, Lanes, Vector};
use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_8, PI};
use std::sync::LazyLock;

/// Blocks of up to this many vectors stay in the first-level cache, and are finished in one go.
pub const CACHED: usize = 512;

/// A part of a signal: the remainder by x^n - c, where c is 1 in size and differs in each lane.
#[derive(Clone, Copy)]
pub struct Block {
    /// How many times the signal was split in four to make it, after the split into lanes.
    depth: usize,
    /// Its place among the blocks of that depth.
    index: usize,
}

impl Block {
    pub const WHOLE: Self = Self { depth: 0, index: 0 };

    pub fn quarter(self, which: usize) -> Self {
        Self { depth: self.depth + 1, index: 4 * self.index + which }
    }
}

/// The sine and cosine of half a turn times the fraction that an index's bits make in reverse.
fn half_turn(index: usize) -> (f64, f64) {
    (PI * ((index as u64).reverse_bits() as f64 * 0.5f64.powi(64))).sin_cos()
}

struct Tables {
    half_turns: [(f64, f64); CACHED / 2],
    /// The constants of the four lanes, their square roots, the roots of those, and so on.
    roots: [Vector; 48],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let angles = [0.0, 2.0, 1.0, 3.0].map(|quarters| FRAC_PI_8 + quarters * FRAC_PI_2);
    let root = |level: usize| {
        let angles = angles.map(|angle| angle * 0.5f64.powi(level as i32));
        Vector { re: angles.map(f64::cos), im: angles.map(f64::sin) }
    };
    Tables { half_turns: from_fn(half_turn), roots: from_fn(root) }
});

/// The square roots and fourth roots of the constants of consecutive blocks.
struct Twiddles<L> {
    half_turns: &'static [(f64, f64); CACHED / 2],
    square: Vector<L>,
    fourth: Vector<L>,
}

impl<L: Lanes> Twiddles<L> {
    #[inline(always)]
    fn from(first: Block) -> Self {
        let Tables { half_turns, roots } = &*TABLES;
        let turn = |index| half_turns.get(index).copied().unwrap_or_else(|| half_turn(index));
        let (square, fourth) = (turn(first.index), turn(2 * first.index));
        Self {
            half_turns,
            square: roots[2 * first.depth + 1].load().times(Vector::all(square)),
            fourth: roots[2 * first.depth + 2].load().times(Vector::all(fourth)),
        }
    }

    #[inline(always)]
    fn fourth_root(&self, block: usize) -> Vector<L> {
        self.fourth.times(Vector::all(self.half_turns[2 * block]))
    }

    /// The fourth root, its square and its cube.
    #[inline(always)]
    fn powers(&self, block: usize) -> [Vector<L>; 3] {
        let square = self.square.times(Vector::all(self.half_turns[block]));
        let fourth = self.fourth_root(block);
        [fourth, square, fourth.times(square)]
    }
}

/// The powers of the fourth root of i, by which a signal is split into lanes.
#[inline(always)]
fn first_powers<L: Lanes>() -> [Vector<L>; 3] {
    let Vector { re: [cosine, ..], im: [sine, ..] } = TABLES.roots[0];
    let half = std::f64::consts::FRAC_1_SQRT_2;
    [Vector::all((sine, cosine)), Vector::all((half, half)), Vector::all((cosine, sine))]
}

/// A cubic's values at the root, at its negative, and at i and -i times it.
#[inline(always)]
fn split<L: Lanes>([a, b, c, d]: [Vector<L>; 4], powers: [Vector<L>; 3]) -> [Vector<L>; 4] {
    let (b, c, d) = (b.times(powers[0]), c.times(powers[1]), d.times(powers[2]));
    let (even, odd) = (a.plus(c), b.plus(d));
    let (third, fourth) = a.minus(c).with_turned(b.minus(d));
    [even.plus(odd), even.minus(odd), third, fourth]
}

/// Undoes [`split`], but for a factor of 4.
#[inline(always)]
fn join<L: Lanes>([a, b, c, d]: [Vector<L>; 4], powers: [Vector<L>; 3]) -> [Vector<L>; 4] {
    let (low, high) = (a.plus(b), c.plus(d));
    let (cubic, linear) = a.minus(b).with_turned(c.minus(d));
    [
        low.plus(high),
        linear.times_conjugate(powers[0]),
        low.minus(high).times_conjugate(powers[1]),
        cubic.times_conjugate(powers[2]),
    ]
}

pub fn quarters(vectors: &mut [Vector]) -> [&mut [Vector]; 4] {
    let quarter = vectors.len() / 4;
    let (a, rest) = vectors.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}

/// Splits or joins each of the consecutive blocks of some length.
#[inline(always)]
fn pass<L: Lanes, const SPLITS: bool>(vectors: &mut [Vector], first: Block, length: usize) {
    let twiddles = Twiddles::<L>::from(first);
    for (index, block) in vectors.chunks_exact_mut(length).enumerate() {
        let (powers, [a, b, c, d]) = (twiddles.powers(index), quarters(block));
        for at in 0..a.len() {
            let old = [a[at].load(), b[at].load(), c[at].load(), d[at].load()];
            let [p, q, r, s] = if SPLITS { split(old, powers) } else { join(old, powers) };
            (a[at], b[at], c[at], d[at]) = (p.stored(), q.stored(), r.stored(), s.stored());
        }
    }
}

/// Splits a block in four, and its parts again, so many times.
#[inline(always)]
pub fn split_block<L: Lanes>(vectors: &mut [Vector], mut block: Block, times: usize) {
    for time in 0..times {
        pass::<L, true>(vectors, block, vectors.len() >> (2 * time));
        block = block.quarter(0);
    }
}

/// Undoes [`split_block`], but for a factor of 4 each time.
#[inline(always)]
pub fn join_block<L: Lanes>(vectors: &mut [Vector], block: Block, times: usize) {
    for time in (0..times).rev() {
        let first = Block { depth: block.depth + time, index: block.index << (2 * time) };
        pass::<L, false>(vectors, first, vectors.len() >> (2 * time));
    }
}

/// Multiplies the leaves of a block, each `N` long, by those of another signal or by themselves.
#[inline(always)]
pub fn multiply_leaves<L: Lanes, const N: usize>(
    vectors: &mut [Vector],
    other: Option<&[Vector]>,
    block: Block,
) {
    let times = (vectors.len() / N).ilog2() as usize / 2 - 1;
    let first = Block { depth: block.depth + times, index: block.index << (2 * times) };
    let (twiddles, zero) = (Twiddles::<L>::from(first), Vector::all((0.0, 0.0)));
    let other = other.map(|other| other.as_chunks::<N>().0);
    for (index, leaves) in vectors.as_chunks_mut::<N>().0.chunks_exact_mut(4).enumerate() {
        let root = twiddles.fourth_root(index);
        let (third, fourth) = zero.with_turned(root);
        let constants = [root, zero.minus(root), third, fourth];
        for (which, leaf) in leaves.iter_mut().enumerate() {
            let factor = other.map_or(&*leaf, |other| &other[4 * index + which]);
            *leaf = leaf_product(leaf, factor, constants[which]);
        }
    }
}

/// The product of two polynomials modulo x^`N` - `constant`.
#[inline(always)]
fn leaf_product<L: Lanes, const N: usize>(
    a: &[Vector; N],
    b: &[Vector; N],
    constant: Vector<L>,
) -> [Vector; N] {
    let (mut wrapped, mut product) = (*b, *a);
    for degree in 1..N {
        wrapped[degree] = b[degree].load().times(constant).stored();
    }
    for (degree, term) in product.iter_mut().enumerate() {
        let mut sum = a[0].load::<L>().times(b[degree].load());
        for at in 1..N {
            let factor = if at <= degree { &b[degree - at] } else { &wrapped[N + degree - at] };
            sum = sum.plus_product(a[at].load(), factor.load());
        }
        *term = sum.stored();
    }
    product
}

/// Fills a signal of `length` vectors, and splits it into lanes. `group` gives four coefficients
/// from a place, and those from `count` on are zero.
#[inline(always)]
pub fn spread<L: Lanes>(
    vectors: &mut Vec<Vector>,
    length: usize,
    count: usize,
    group: impl Fn(usize) -> Floats,
) {
    let powers = first_powers::<L>();
    for start in (0..length).step_by(4) {
        let mut parts = [Vector::all((0.0, 0.0)); 4];
        for (part, vector) in parts.iter_mut().enumerate() {
            let (low, high) = (part * length + start, (part + 4) * length + start);
            if low < count {
                vector.re = L::new(group(low));
            }
            if high < count {
                vector.im = L::new(group(high));
            }
        }
        let [a, b, c, d] = Vector::transposed(split(parts, powers));
        vectors.extend([a.stored(), b.stored(), c.stored(), d.stored()]);
    }
}

/// Undoes the split of [`spread`], and multiplies by `scale` and adds `shift`. Each four vectors
/// then hold a group from each eighth of the coefficients.
#[inline(always)]
pub fn gather<L: Lanes>(vectors: &mut [Vector], scale: f64, shift: f64) {
    let (powers, scale, shift) = (first_powers::<L>(), L::new([scale; 4]), L::new([shift; 4]));
    for four in vectors.as_chunks_mut::<4>().0 {
        let lanes = [four[0].load(), four[1].load(), four[2].load(), four[3].load()];
        for (vector, part) in four.iter_mut().zip(join(Vector::transposed(lanes), powers)) {
            vector.re = shift.plus_product(part.re, scale).floats();
            vector.im = shift.plus_product(part.im, scale).floats();
        }
    }
}
