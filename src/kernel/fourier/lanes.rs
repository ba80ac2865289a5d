//! Four floats at a time: in one AVX2 register with fused products, or as a plain array.

use std::array::from_fn;

pub type Floats = [f64; 4];

pub trait Lanes: Copy {
    fn new(floats: Floats) -> Self;
    fn floats(self) -> Floats;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn plus_product(self, a: Self, b: Self) -> Self;
    fn minus_product(self, a: Self, b: Self) -> Self;
    fn transposed(rows: [Self; 4]) -> [Self; 4];
}

impl Lanes for Floats {
    #[inline(always)]
    fn new(floats: Floats) -> Self {
        floats
    }

    #[inline(always)]
    fn floats(self) -> Floats {
        self
    }

    #[inline(always)]
    fn plus(self, b: Self) -> Self {
        [self[0] + b[0], self[1] + b[1], self[2] + b[2], self[3] + b[3]]
    }

    #[inline(always)]
    fn minus(self, b: Self) -> Self {
        [self[0] - b[0], self[1] - b[1], self[2] - b[2], self[3] - b[3]]
    }

    #[inline(always)]
    fn times(self, b: Self) -> Self {
        [self[0] * b[0], self[1] * b[1], self[2] * b[2], self[3] * b[3]]
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        self.plus(a.times(b))
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        self.minus(a.times(b))
    }

    #[inline(always)]
    fn transposed(rows: [Self; 4]) -> [Self; 4] {
        from_fn(|column| from_fn(|row| rows[row][column]))
    }
}

/// Calls a function that is generic over [`Lanes`], with the best kind that the processor has.
macro_rules! in_lanes {
    ($function:ident $(::<$length:literal>)? ($($argument:expr),*)) => {
        match () {
            #[cfg(target_arch = "x86_64")]
            () if $crate::kernel::cpu::level() >= $crate::kernel::cpu::Level::Avx2 => {
                use $crate::kernel::fourier::lanes::fused::{Fused, run};
                // SAFETY: the processor has what `run` is compiled for.
                unsafe { run(#[inline(always)] || $function::<Fused $(, $length)?>($($argument),*)) }
            }
            () => $function::<$crate::kernel::fourier::lanes::Floats $(, $length)?>($($argument),*),
        }
    };
}

pub(super) use in_lanes;

#[cfg(target_arch = "x86_64")]
pub mod fused {
    use super::{Floats, Lanes};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Named only by [`in_lanes!`], once it has found AVX2 and FMA.
    #[derive(Clone, Copy)]
    pub struct Fused(__m256d);

    #[target_feature(enable = "avx2,fma,bmi1,bmi2")]
    pub fn run<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    macro_rules! instruction {
        ($name:ident($this:ident, $($other:ident),*) = $call:expr) => {
            #[inline(always)]
            fn $name($this, $($other: Self),*) -> Self {
                // SAFETY: this type is in use only where the processor has AVX2 and FMA.
                Self(unsafe { $call })
            }
        };
    }

    impl Lanes for Fused {
        #[inline(always)]
        fn new(floats: Floats) -> Self {
            // SAFETY: both types are four floats.
            Self(unsafe { transmute::<Floats, __m256d>(floats) })
        }

        #[inline(always)]
        fn floats(self) -> Floats {
            // SAFETY: both types are four floats.
            unsafe { transmute::<__m256d, Floats>(self.0) }
        }

        instruction!(plus(self, other) = _mm256_add_pd(self.0, other.0));
        instruction!(minus(self, other) = _mm256_sub_pd(self.0, other.0));
        instruction!(times(self, other) = _mm256_mul_pd(self.0, other.0));
        instruction!(plus_product(self, a, b) = _mm256_fmadd_pd(a.0, b.0, self.0));
        instruction!(minus_product(self, a, b) = _mm256_fnmadd_pd(a.0, b.0, self.0));

        #[inline(always)]
        fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
            // SAFETY: this type is in use only where the processor has AVX2.
            unsafe {
                let even = (_mm256_unpacklo_pd(a.0, b.0), _mm256_unpacklo_pd(c.0, d.0));
                let odd = (_mm256_unpackhi_pd(a.0, b.0), _mm256_unpackhi_pd(c.0, d.0));
                [
                    Self(_mm256_permute2f128_pd::<0x20>(even.0, even.1)),
                    Self(_mm256_permute2f128_pd::<0x20>(odd.0, odd.1)),
                    Self(_mm256_permute2f128_pd::<0x31>(even.0, even.1)),
                    Self(_mm256_permute2f128_pd::<0x31>(odd.0, odd.1)),
                ]
            }
        }
    }
}

/// Four complex numbers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Vector<L = Floats> {
    pub re: L,
    pub im: L,
}

impl Vector {
    #[inline(always)]
    pub fn load<L: Lanes>(&self) -> Vector<L> {
        Vector { re: L::new(self.re), im: L::new(self.im) }
    }
}

impl<L: Lanes> Vector<L> {
    #[inline(always)]
    pub fn all((im, re): (f64, f64)) -> Self {
        Self { re: L::new([re; 4]), im: L::new([im; 4]) }
    }

    #[inline(always)]
    pub fn stored(self) -> Vector {
        Vector { re: self.re.floats(), im: self.im.floats() }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re.plus(other.re), im: self.im.plus(other.im) }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re.minus(other.re), im: self.im.minus(other.im) }
    }

    /// The sum with i times `other`, and the difference.
    #[inline(always)]
    pub fn with_turned(self, other: Self) -> (Self, Self) {
        (
            Self { re: self.re.minus(other.im), im: self.im.plus(other.re) },
            Self { re: self.re.plus(other.im), im: self.im.minus(other.re) },
        )
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re.times(other.re).minus_product(self.im, other.im),
            im: self.re.times(other.im).plus_product(self.im, other.re),
        }
    }

    #[inline(always)]
    pub fn times_conjugate(self, other: Self) -> Self {
        Self {
            re: self.re.times(other.re).plus_product(self.im, other.im),
            im: self.im.times(other.re).minus_product(self.re, other.im),
        }
    }

    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: self.re.plus_product(a.re, b.re).minus_product(a.im, b.im),
            im: self.im.plus_product(a.re, b.im).plus_product(a.im, b.re),
        }
    }

    #[inline(always)]
    pub fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let re = L::transposed([a.re, b.re, c.re, d.re]);
        let im = L::transposed([a.im, b.im, c.im, d.im]);
        [
            Self { re: re[0], im: im[0] },
            Self { re: re[1], im: im[1] },
            Self { re: re[2], im: im[2] },
            Self { re: re[3], im: im[3] },
        ]
    }
}
