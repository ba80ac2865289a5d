//! The rows of [`super::rows`] for x86-64, with two chains of carries at once (BMI2 and ADX).
//!
//! Each loop is unrolled for 32 words and entered part of the way through, so a row of any length
//! runs straight. Pointers are kept 4 bytes off a word: no displacement is then 0, which would
//! be spelt shorter, and so every step has the same size.

use crate::kernel::cpu::{Level, level};
use std::arch::asm;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[inline(always)]
pub fn is_usable() -> bool {
    const UNKNOWN: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    #[cold]
    fn find_out() -> bool {
        let has_both = is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx");
        let answer = has_both && level() >= Level::Avx2;
        ANSWER.store(answer.into(), Relaxed);
        answer
    }
    let answer = ANSWER.load(Relaxed);
    answer == 1 || answer == UNKNOWN && find_out()
}

/// Runs two steps in turn over `length` words, with the carry flags clear at first. `.Lat` is the
/// displacement of a step's word from each pointer.
macro_rules! unrolled {
    (
        $length:expr, [$($pointer:ident),*],
        first [$($first:literal),*], even [$($even:literal),*], odd [$($odd:literal),*],
        lap [$($lap:literal),*], last [$($last:literal),*], $($operands:tt)*
    ) => {{
        let skipped = $length.wrapping_neg() % 32;
        asm!(
            "imul {skipped}, [rip + 4f]",
            "lea {low}, [rip + 2f]",
            "add {skipped}, {low}",
            "xor {low:e}, {low:e}",
            $($first,)*
            "jmp {skipped}",
            ".p2align 3",
            "4: .quad (3f - 2f) / 32",
            "2:",
            ".set .Lat, -124",
            ".rept 16",
            $($even,)*
            ".set .Lat, .Lat + 8",
            $($odd,)*
            ".set .Lat, .Lat + 8",
            ".endr",
            "3:",
            $($lap,)*
            $(concat!("lea {", stringify!($pointer), "}, [{", stringify!($pointer), "} + 256]"),)*
            "dec {laps}",
            "jnz 2b",
            $($last,)*
            $($pointer = inout(reg) $pointer.wrapping_sub(skipped).wrapping_byte_add(124) => _,)*
            skipped = inout(reg) skipped => _,
            laps = inout(reg) $length.div_ceil(32) => _,
            low = out(reg) _,
            $($operands)*
            options(nostack),
        )
    }};
}

/// Defines a row of products. `$more` is what a step does with the low word before storing it.
macro_rules! products {
    ($name:ident, [$($first:literal)?], [$($more:literal),*], [$($last:literal),*]) => {
        /// # Safety
        /// [`is_usable`] holds, and both pointers are good for `length` words, at least one.
        #[inline(always)]
        pub unsafe fn $name(out: *mut u64, a: *const u64, length: usize, word: u64) -> u64 {
            let carry;
            // SAFETY: it touches just `length` words at each pointer, as the caller allows.
            unsafe {
                unrolled!(
                    length, [out, a],
                    first [$($first)?],
                    even [
                        "mulx {high}, {low}, [{a} + .Lat]", "adox {low}, {carry}",
                        $($more,)* "mov [{out} + .Lat], {low}"
                    ],
                    odd [
                        "mulx {carry}, {low}, [{a} + .Lat]", "adox {low}, {high}",
                        $($more,)* "mov [{out} + .Lat], {low}"
                    ],
                    // A high word is never all ones, so it can take in one chain's carry.
                    lap ["mov {low:e}, 0", "adox {carry}, {low}"],
                    last [$($last),*],
                    carry = inout(reg) 0u64 => carry, high = inout(reg) 0u64 => _, in("rdx") word,
                );
            }
            carry
        }
    };
}

products!(multiply, [], [], []);
products!(add_multiple, [], ["adcx {low}, [{out} + .Lat]"], ["adc {carry}, 0"]);
products!(
    subtract_multiple,
    ["stc"],
    ["not {low}", "adcx {low}, [{out} + .Lat]"],
    ["sbb {carry}, -1"]
);

/// Defines a row of sums or differences.
macro_rules! sums {
    ($name:ident, $step:literal) => {
        /// # Safety
        /// All the pointers are good for `length` words, at least one.
        #[inline(always)]
        pub unsafe fn $name(out: *mut u64, a: *const u64, b: *const u64, length: usize) -> bool {
            let carry: u8;
            // SAFETY: it touches just `length` words at each pointer, as the caller allows.
            unsafe {
                unrolled!(
                    length, [out, a, b],
                    first [],
                    even ["mov {low}, [{a} + .Lat]", $step, "mov [{out} + .Lat], {low}"],
                    odd ["mov {low}, [{a} + .Lat]", $step, "mov [{out} + .Lat], {low}"],
                    lap [],
                    last ["setc {carry}"],
                    carry = lateout(reg_byte) carry,
                );
            }
            carry != 0
        }
    };
}

sums!(add, "adc {low}, [{b} + .Lat]");
sums!(subtract, "sbb {low}, [{b} + .Lat]");

/// The most words whose cross products [`cross_products`] takes.
pub const LONGEST_CROSSED: usize = 28;

/// Every row is spelt out, since rows that differ in length would each be entered elsewhere.
///
/// # Safety
/// [`is_usable`] holds, `a` is good for `length` words, from 1 to [`LONGEST_CROSSED`], and `out` for
/// twice that.
#[inline(never)]
pub unsafe fn cross_products(out: *mut u64, a: *const u64, length: usize) {
    // SAFETY: a row below `length` reads `a` up to its own number, and writes `out` up to twice that.
    unsafe {
        asm!(
            "xor {zero:e}, {zero:e}",
            "mov [{out}], {zero}",
            ".set .Lrow, 1",
            ".rept {rows}",
            "mov [{out} + 16 * .Lrow - 8], {zero}",
            "cmp {length}, .Lrow",
            "je 2f",
            "mov rdx, [{a} + 8 * .Lrow]",
            "xor {odd:e}, {odd:e}",
            ".set .Lword, 0",
            ".rept .Lrow",
            ".if .Lword % 2",
            "mulx {odd}, {low}, [{a} + 8 * .Lword]",
            "adox {low}, {even}",
            ".else",
            "mulx {even}, {low}, [{a} + 8 * .Lword]",
            "adox {low}, {odd}",
            ".endif",
            "adcx {low}, [{out} + 8 * (.Lrow + .Lword)]",
            "mov [{out} + 8 * (.Lrow + .Lword)], {low}",
            ".set .Lword, .Lword + 1",
            ".endr",
            ".if .Lrow % 2",
            "mov {odd}, {even}",
            ".endif",
            "adox {odd}, {zero}",
            "adcx {odd}, {zero}",
            "mov [{out} + 16 * .Lrow], {odd}",
            ".set .Lrow, .Lrow + 1",
            ".endr",
            "mov [{out} + 16 * .Lrow - 8], {zero}",
            "2:",
            rows = const LONGEST_CROSSED - 1,
            out = in(reg) out,
            a = in(reg) a,
            length = in(reg) length,
            zero = out(reg) _,
            low = out(reg) _,
            even = out(reg) _,
            odd = out(reg) _,
            out("rdx") _,
            options(nostack),
        );
    }
}

/// # Safety
/// [`is_usable`] holds, `a` is good for `length` words, at least one, and `out` for twice that.
#[inline(always)]
pub unsafe fn double_and_add_squares(out: *mut u64, a: *const u64, length: usize) {
    // SAFETY: it touches just those words. Nothing but the two chains changes a flag.
    unsafe {
        asm!(
            "xor {low:e}, {low:e}",
            "2:",
            "mov rdx, [{a}]",
            "mulx {high}, {low}, rdx",
            "mov rdx, [{out}]",
            "adcx rdx, rdx",
            "adox {low}, rdx",
            "mov [{out}], {low}",
            "mov rdx, [{out} + 8]",
            "adcx rdx, rdx",
            "adox {high}, rdx",
            "mov [{out} + 8], {high}",
            "lea {a}, [{a} + 8]",
            "lea {out}, [{out} + 16]",
            "lea rcx, [rcx - 1]",
            "jrcxz 3f",
            "jmp 2b",
            "3:",
            out = inout(reg) out => _,
            a = inout(reg) a => _,
            low = out(reg) _,
            high = out(reg) _,
            inout("rcx") length => _,
            out("rdx") _,
            options(nostack),
        );
    }
}
