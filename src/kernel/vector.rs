//! Vector instructions, chosen at run time.

#[cfg(target_arch = "x86_64")]
use super::cpu::{self, Level};

/// Runs `work` compiled for the widest vectors that may be used. Use [`vectorized!`].
#[inline(always)]
pub fn dispatch<R, F: FnOnce() -> R>(work: F) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        #[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        #[inline(never)]
        fn plainly<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        // SAFETY: the processor has the instructions of its level.
        unsafe {
            match cpu::level() {
                Level::Avx512 => with_avx512(work),
                Level::Avx2 => with_avx2(work),
                Level::Plain => plainly(work),
            }
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    work()
}

/// Evaluates a loop with the widest vectors on offer. What the loop calls must be inlined to gain.
macro_rules! vectorized {
    ($work:expr) => {
        $crate::kernel::vector::dispatch(
            #[inline(always)]
            || $work,
        )
    };
}

pub(crate) use vectorized;

/// Asks for the memory at an address, which need not be valid, to be brought into the cache.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: SSE is part of x86-64, and a prefetch is only a hint.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

pub fn has_nan(values: &[f64]) -> bool {
    let mut any = false;
    vectorized!(for value in values {
        any |= value.is_nan();
    });
    any
}
