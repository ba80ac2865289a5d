//! One pass over the words of a number: sums, differences and multiples by a word.
//!
//! Assembly does the work where the processor allows, and plain loops elsewhere. Unless it says
//! otherwise, a function covers as many words as its last slice has, and gives the carry out.

/// Returns what a routine in assembly gives, if it can be used.
macro_rules! try_assembly {
    ($length:expr, $name:ident($($argument:expr),*)) => {
        #[cfg(target_arch = "x86_64")]
        if $length > 0 && super::assembly::is_usable() {
            // SAFETY: each pointer is to a slice that was cut to length, and a step reads its word before
            // it writes it, so two may be the same.
            return unsafe { super::assembly::$name($($argument),*) };
        }
    };
}

/// The low and high words of `a * b + c + d`.
#[inline(always)]
pub fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

#[inline]
pub fn add(sum: &mut [u64], b: &[u64]) -> bool {
    let sum = &mut sum[..b.len()];
    try_assembly!(b.len(), add(sum.as_mut_ptr(), sum.as_mut_ptr(), b.as_ptr(), b.len()));
    plain::add(sum, b)
}

#[inline]
pub fn subtract(rest: &mut [u64], b: &[u64]) -> bool {
    let rest = &mut rest[..b.len()];
    try_assembly!(b.len(), subtract(rest.as_mut_ptr(), rest.as_mut_ptr(), b.as_ptr(), b.len()));
    plain::subtract(rest, b)
}

/// Replaces `b` by `a - b`.
#[inline]
pub fn subtract_from(b: &mut [u64], a: &[u64]) -> bool {
    let b = &mut b[..a.len()];
    try_assembly!(a.len(), subtract(b.as_mut_ptr(), a.as_ptr(), b.as_mut_ptr(), a.len()));
    let mut borrow = false;
    for (slot, &word) in b.iter_mut().zip(a) {
        (*slot, borrow) = word.borrowing_sub(*slot, borrow);
    }
    borrow
}

/// Sets `out` to `a` times a word.
#[inline(always)]
pub fn multiply(out: &mut [u64], a: &[u64], word: u64) -> u64 {
    let out = &mut out[..a.len()];
    try_assembly!(a.len(), multiply(out.as_mut_ptr(), a.as_ptr(), a.len(), word));
    out.copy_from_slice(a);
    plain::scale(out, word)
}

/// Multiplies by a word in place.
#[inline]
pub fn scale(a: &mut [u64], word: u64) -> u64 {
    try_assembly!(a.len(), multiply(a.as_mut_ptr(), a.as_mut_ptr(), a.len(), word));
    plain::scale(a, word)
}

#[inline(always)]
pub fn add_multiple(sum: &mut [u64], a: &[u64], word: u64) -> u64 {
    let sum = &mut sum[..a.len()];
    try_assembly!(a.len(), add_multiple(sum.as_mut_ptr(), a.as_ptr(), a.len(), word));
    plain::add_multiple(sum, a, word)
}

#[inline(always)]
pub fn subtract_multiple(rest: &mut [u64], a: &[u64], word: u64) -> u64 {
    let rest = &mut rest[..a.len()];
    try_assembly!(a.len(), subtract_multiple(rest.as_mut_ptr(), a.as_ptr(), a.len(), word));
    plain::subtract_multiple(rest, a, word)
}

/// Fills `out` with the square of `a`, taking each cross product once.
pub fn square(out: &mut [u64], a: &[u64]) {
    let out = &mut out[..2 * a.len()];
    let mut done = 0;
    #[cfg(target_arch = "x86_64")]
    if !a.is_empty() && super::assembly::is_usable() {
        done = a.len().min(super::assembly::LONGEST_CROSSED);
        // SAFETY: `a` has at least that many words, and `out` twice as many.
        unsafe { super::assembly::cross_products(out.as_mut_ptr(), a.as_ptr(), done) };
    }
    while done < a.len() {
        out[2 * done] = add_multiple(&mut out[done..], &a[..done], a[done]);
        out[2 * done + 1] = 0;
        done += 1;
    }
    double_and_add_squares(out, a);
}

/// Completes the square of `a` from the sum of its cross products.
#[inline(always)]
fn double_and_add_squares(out: &mut [u64], a: &[u64]) {
    let out = &mut out[..2 * a.len()];
    try_assembly!(a.len(), double_and_add_squares(out.as_mut_ptr(), a.as_ptr(), a.len()));
    let (mut spilled, mut carry) = (0, false);
    for ([low, high], &word) in out.as_chunks_mut().0.iter_mut().zip(a) {
        let (cross, square) = (u128::from(*high) << 64 | u128::from(*low), u128::from(word).pow(2));
        let sum;
        (sum, carry) = (cross << 1 | spilled).carrying_add(square, carry);
        (*low, *high, spilled) = (sum as u64, (sum >> 64) as u64, cross >> 127);
    }
}

/// Adds a word, carrying as far as it takes.
#[inline]
pub fn add_word(sum: &mut [u64], mut word: u64) -> bool {
    for slot in sum {
        let carried;
        (*slot, carried) = slot.overflowing_add(word);
        if !carried {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// Takes away a word, borrowing as far as it takes.
#[inline]
pub fn subtract_word(rest: &mut [u64], mut word: u64) -> bool {
    for slot in rest {
        let borrowed;
        (*slot, borrowed) = slot.overflowing_sub(word);
        if !borrowed {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// Adds a number that is no longer, carrying through the whole sum.
pub fn increase(sum: &mut [u64], b: &[u64]) -> bool {
    add(sum, b) && add_word(&mut sum[b.len()..], 1)
}

/// Takes away a number that is no longer, borrowing through the whole difference.
pub fn decrease(rest: &mut [u64], b: &[u64]) -> bool {
    subtract(rest, b) && subtract_word(&mut rest[b.len()..], 1)
}

/// The two's complement.
pub fn negate(words: &mut [u64]) {
    words.iter_mut().for_each(|word| *word = !*word);
    add_word(words, 1);
}

/// The loops for any processor, which also suit a short length that the compiler knows.
pub mod plain {
    use super::multiply_add;

    #[inline(always)]
    pub fn add(sum: &mut [u64], b: &[u64]) -> bool {
        let mut carry = false;
        for (slot, &word) in sum.iter_mut().zip(b) {
            (*slot, carry) = slot.carrying_add(word, carry);
        }
        carry
    }

    #[inline(always)]
    pub fn subtract(rest: &mut [u64], b: &[u64]) -> bool {
        let mut borrow = false;
        for (slot, &word) in rest.iter_mut().zip(b) {
            (*slot, borrow) = slot.borrowing_sub(word, borrow);
        }
        borrow
    }

    pub fn scale(a: &mut [u64], word: u64) -> u64 {
        let mut carry = 0;
        for slot in a {
            (*slot, carry) = multiply_add(*slot, word, 0, carry);
        }
        carry
    }

    pub fn add_multiple(sum: &mut [u64], a: &[u64], word: u64) -> u64 {
        let mut carry = 0;
        for (slot, &a) in sum.iter_mut().zip(a) {
            (*slot, carry) = multiply_add(a, word, *slot, carry);
        }
        carry
    }

    pub fn subtract_multiple(rest: &mut [u64], a: &[u64], word: u64) -> u64 {
        let mut borrow = 0;
        for (slot, &a) in rest.iter_mut().zip(a) {
            let (low, high) = multiply_add(a, word, !*slot, borrow);
            (*slot, borrow) = (!low, high);
        }
        borrow
    }
}
