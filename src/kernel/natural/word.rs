//! Division by one word or two, by multiplying with a reciprocal (Möller and Granlund, 2011).

#[inline(always)]
pub fn wide(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// A divisor of one word, whose top bit is set.
#[derive(Clone, Copy)]
pub struct Single {
    value: u64,
    reciprocal: u64,
}

impl Single {
    #[inline(always)]
    pub const fn new(value: u64) -> Self {
        let rest = (!value as u128) << 64 | u64::MAX as u128;
        Self { value, reciprocal: (rest / value as u128) as u64 }
    }

    /// The quotient and the remainder of two words, of which the high one is below the divisor.
    #[inline(always)]
    pub fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = product(high, self.reciprocal).wrapping_add(wide(high, low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.value));
        let is_over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(is_over.into());
        let rest = std::hint::select_unpredictable(is_over, rest.wrapping_add(self.value), rest);
        if rest >= self.value {
            std::hint::cold_path();
            return (quotient + 1, rest - self.value);
        }
        (quotient, rest)
    }
}

/// A divisor of two words, whose top bit is set.
#[derive(Clone, Copy)]
pub struct Double {
    value: u128,
    reciprocal: u64,
}

impl Double {
    /// The reciprocal is the floor of (2^192 - 1) / `value`, less 2^64.
    #[inline]
    pub fn new(value: u128) -> Self {
        let (high, low) = ((value >> 64) as u64, value as u64);
        let mut reciprocal = Single::new(high).reciprocal;
        // What the high word alone leaves has to cover the low word's share.
        let mut spare = u128::from(!high.wrapping_mul(reciprocal)) as i128;
        let share = product(low, reciprocal);
        spare -= i128::from(low) + (share >> 64) as i128;
        let mut bottom = !(share as u64);
        while spare < 0 {
            let carried;
            (bottom, carried) = bottom.overflowing_add(low);
            (spare, reciprocal) = (spare + i128::from(high) + i128::from(carried), reciprocal - 1);
        }
        Self { value, reciprocal }
    }

    /// The quotient of three words, or the largest word if it would be more.
    #[inline(always)]
    pub fn quotient(self, top: u128, low: u64) -> u64 {
        if top >= self.value {
            std::hint::cold_path();
            return u64::MAX;
        }
        let estimate = product((top >> 64) as u64, self.reciprocal).wrapping_add(top);
        let quotient = (estimate >> 64) as u64;
        let rest = wide(top as u64, low)
            .wrapping_sub(self.value)
            .wrapping_sub(self.value.wrapping_mul(quotient.into()));
        let is_over = (rest >> 64) as u64 >= estimate as u64;
        let rest = std::hint::select_unpredictable(is_over, rest.wrapping_add(self.value), rest);
        let quotient = quotient.wrapping_add((!is_over).into());
        if rest >= self.value {
            std::hint::cold_path();
            return quotient + 1;
        }
        quotient
    }
}

/// Divides by a word, and gives the remainder. The quotient fits one word fewer than the dividend.
pub fn divide(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    let (shift, top) = (divisor.leading_zeros(), dividend[quotient.len()]);
    let (divisor, mut rest) = (Single::new(divisor << shift), top << shift);
    for (digit, word) in quotient.iter_mut().zip(dividend).rev() {
        (*digit, rest) = divisor.divide(rest | word >> 1 >> (63 - shift), word << shift);
    }
    rest >> shift
}

/// The remainder by a positive word up to 2^63, of words that come most significant first.
#[inline]
pub fn remainder(mut words: impl ExactSizeIterator<Item = u64>, divisor: u64) -> u64 {
    let reduced = |high: u64, low: u64| (wide(high, low) % u128::from(divisor)) as u64;
    if words.len() <= 6 {
        return words.fold(0, reduced);
    }
    // Two words of state are folded down by multiplying; only the last step divides.
    let radix = reduced(1, 0);
    let square = reduced(radix, 0);
    let mut state = 0u128;
    if divisor < 1 << 61 && words.len() >= 32 {
        let (cube, mut powers) = (reduced(square, 0), [0; 2]);
        powers[0] = reduced(cube, 0);
        powers[1] = reduced(powers[0], 0);
        while words.len() >= 4 {
            let mut next = || words.next().unwrap_or(0);
            let four = product(next(), cube)
                + product(next(), square)
                + product(next(), radix)
                + u128::from(next());
            state =
                four + product(state as u64, powers[0]) + product((state >> 64) as u64, powers[1]);
        }
    }
    let fold = |state: u128, word: u64| {
        product((state >> 64) as u64, square) + product(state as u64, radix) + u128::from(word)
    };
    (words.fold(state, fold) % u128::from(divisor)) as u64
}

/// The greatest common divisor of two words, by Stein's halving.
#[inline]
pub fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros());
    }
    a << twos
}
