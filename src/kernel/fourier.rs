//! The exact product of two polynomials with small integer coefficients, by Fourier transform.
//!
//! A real polynomial modulo x^2n + 1 is held as a complex one modulo x^n - i: the low half in the
//! real parts, the high half in the imaginary ones. Each level splits x^2m - w^2 into x^m - w and
//! x^m + w, so a whole block shares one twiddle factor and nothing is reordered. The splitting
//! stops at one vector of eight coefficients, and those are multiplied directly.

use super::checkpoint::checkpoint;
use super::parallel;
use super::vector::vectorized;
use crate::error::Result;
use crate::limits::memory;
use num_complex::Complex64;
use std::array::from_fn;
use std::sync::OnceLock;

const LANES: usize = 8;
/// Blocks of up to this many vectors stay in the first-level cache, and are finished in one go.
const CACHED: usize = 128;
/// Blocks of this many vectors are worth a second core.
const PARALLEL: usize = 1 << 12;
/// The twiddle factors of this many levels are kept; deeper ones are products of two of them.
const KEPT_LEVELS: usize = 13;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Vector {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Vector {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self {
            re: from_fn(|l| self.re[l] + other.re[l]),
            im: from_fn(|l| self.im[l] + other.im[l]),
        }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self {
            re: from_fn(|l| self.re[l] - other.re[l]),
            im: from_fn(|l| self.im[l] - other.im[l]),
        }
    }

    #[inline(always)]
    fn times(self, w: Complex64) -> Self {
        Self {
            re: from_fn(|l| self.re[l] * w.re - self.im[l] * w.im),
            im: from_fn(|l| self.re[l] * w.im + self.im[l] * w.re),
        }
    }
}

/// Real coefficients, in the layout of the transform.
pub struct Signal(Vec<Vector>);

/// The least number of coefficients that a signal has room for, from `length` up.
pub fn capacity(length: usize) -> usize {
    length.next_power_of_two().max(4 * LANES)
}

/// Whether a product of this length is exact, given the product of the factors' Euclidean norms.
///
/// By Percival's bound (Math. Comp. 72, 2003), with twiddle factors good to 6 rounding units, the
/// error is under the norms times 28 units for each level; the direct products add under 32.
pub fn is_exact(length: usize, norms: f64) -> bool {
    let levels = (capacity(length) / (2 * LANES)).ilog2();
    norms * f64::from(28 * levels + 32) * (f64::EPSILON / 2.0) < 0.5
}

impl Signal {
    /// Room for a product of this length, starting with `count` coefficients from a function.
    #[inline(always)]
    pub fn new(length: usize, count: usize, mut next: impl FnMut(usize) -> f64) -> Result<Self> {
        let mut vectors = memory::filled(Vector::default(), capacity(length) / (2 * LANES))?;
        let half = vectors.len();
        for group in 0..count.div_ceil(LANES) {
            let lanes =
                if group < half { &mut vectors[group].re } else { &mut vectors[group - half].im };
            if (group + 1) * LANES <= count {
                *lanes = from_fn(|lane| next(group * LANES + lane));
            } else {
                (0..count % LANES).for_each(|lane| lanes[lane] = next(group * LANES + lane));
            }
        }
        Ok(Self(vectors))
    }

    /// The first coefficients of the product with another signal, or with none, of the square.
    pub fn product(mut self, mut other: Option<Self>, length: usize) -> Result<Vec<i64>> {
        multiply(&mut self.0, other.as_mut().map_or(&mut [], |other| &mut other.0), 1)?;
        drop(other);
        let (vectors, scale) = (&self.0, 1.0 / self.0.len() as f64);
        // An exact result is small, so adding this leaves it in the low bits, rounded.
        const SHIFT: f64 = (3u64 << 51) as f64;
        let round =
            |value: f64| (value * scale + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64;
        let mut groups = memory::vec(length.div_ceil(LANES))?;
        let lanes = vectors.iter().map(|v| &v.re).chain(vectors.iter().map(|v| &v.im));
        vectorized!(for lanes in lanes.take(length.div_ceil(LANES)) {
            groups.push(from_fn::<_, LANES, _>(|lane| round(lanes[lane])));
        });
        let mut coefficients = groups.into_flattened();
        coefficients.truncate(length);
        Ok(coefficients)
    }
}

/// Blocks are numbered as in a heap. The twiddle factor of a block is a square root of the
/// constant in its modulus, which is i for block 1.
fn angle(block: usize) -> f64 {
    let level = block.ilog2();
    let reversed = (block.reverse_bits() >> (usize::BITS - 1 - level)) - 1;
    std::f64::consts::FRAC_PI_4 * (2 * reversed + 1) as f64 / f64::from(1u32 << level)
}

fn kept_twiddles(level: usize) -> &'static [Complex64] {
    static LEVELS: [OnceLock<Vec<Complex64>>; KEPT_LEVELS] = [const { OnceLock::new() }; _];
    LEVELS[level]
        .get_or_init(|| (1 << level..2 << level).map(|b| Complex64::cis(angle(b))).collect())
}

/// The twiddle factors of the `count` blocks into which one block is split.
#[inline(always)]
fn twiddles(block: usize, count: usize, room: &mut Vec<Complex64>) -> &[Complex64] {
    let level = (block * count).ilog2() as usize;
    if level < KEPT_LEVELS {
        return &kept_twiddles(level)[block * count - (1 << level)..][..count];
    }
    let turn = Complex64::cis(angle(block * count) - angle(count));
    room.clear();
    room.extend(kept_twiddles(count.ilog2() as usize).iter().map(|twiddle| twiddle * turn));
    room
}

#[inline(always)]
fn split(block: &mut [Vector], twiddle: Complex64) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let turned = high.times(twiddle);
        (*low, *high) = (low.plus(turned), low.minus(turned));
        keep_lanes();
    }
}

/// Undoes [`split`], but for a factor of 2.
#[inline(always)]
fn join(block: &mut [Vector], twiddle: Complex64) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        (*low, *high) = (low.plus(*high), low.minus(*high).times(twiddle.conj()));
        keep_lanes();
    }
}

/// Stops the compiler from vectorising across a loop whose body is already whole vectors.
#[inline(always)]
fn keep_lanes() {
    std::hint::black_box(());
}

/// The product of two polynomials of one vector each, modulo x^8 - `constant`.
#[inline(always)]
fn direct_product(a: Vector, mut b: Vector, constant: Complex64) -> Vector {
    let (mut wrapped, mut sum) = (b.times(constant), Vector::default());
    let shifted = |v: [f64; LANES], first: f64| from_fn(|l| if l == 0 { first } else { v[l - 1] });
    for lane in 0..LANES {
        sum = sum.plus(b.times(Complex64::new(a.re[lane], a.im[lane])));
        b = Vector {
            re: shifted(b.re, wrapped.re[LANES - 1]),
            im: shifted(b.im, wrapped.im[LANES - 1]),
        };
        wrapped = Vector { re: shifted(wrapped.re, 0.0), im: shifted(wrapped.im, 0.0) };
    }
    sum
}

/// Multiplies `a` by `b` modulo the polynomial of a block. An empty `b` stands for `a`.
fn multiply(a: &mut [Vector], b: &mut [Vector], block: usize) -> Result<()> {
    if a.len() <= CACHED {
        vectorized!(multiply_cached(a, b, block));
        return Ok(());
    }
    checkpoint()?;
    let twiddle = Complex64::cis(angle(block));
    vectorized!((split(a, twiddle), split(b, twiddle)));
    let shared = a.len() >= PARALLEL;
    let ((a_low, a_high), (b_low, b_high)) =
        (a.split_at_mut(a.len() / 2), b.split_at_mut(b.len() / 2));
    let low = || multiply(a_low, b_low, 2 * block);
    let high = || multiply(a_high, b_high, 2 * block + 1);
    let (low, high) = parallel::join(shared, low, high);
    low.and(high)?;
    vectorized!(join(a, twiddle));
    checkpoint()
}

#[inline(always)]
fn multiply_cached(a: &mut [Vector], b: &mut [Vector], block: usize) {
    let (length, room) = (a.len(), &mut Vec::new());
    for level in 0..length.ilog2() {
        let twiddles = twiddles(block, 1 << level, room);
        for signal in [&mut *a, &mut *b] {
            for (part, &twiddle) in signal.chunks_exact_mut(length >> level).zip(twiddles) {
                split(part, twiddle);
            }
        }
    }
    let last = twiddles(block, length / 2, room);
    for (place, vector) in a.iter_mut().enumerate() {
        let constant = if place % 2 == 0 { last[place / 2] } else { -last[place / 2] };
        *vector = direct_product(*vector, *b.get(place).unwrap_or(vector), constant);
        keep_lanes();
    }
    for level in (0..length.ilog2()).rev() {
        let twiddles = twiddles(block, 1 << level, room);
        for (part, &twiddle) in a.chunks_exact_mut(length >> level).zip(twiddles) {
            join(part, twiddle);
        }
    }
}
