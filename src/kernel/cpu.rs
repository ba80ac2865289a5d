//! Which of the processor's instructions the kernels may use.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Plain,
    /// With FMA, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// With its F, BW, CD, DQ and VL parts.
    Avx512,
}

/// The most that the processor has and `MINIJ_CPU` allows.
#[inline(always)]
pub fn level() -> Level {
    static KNOWN: AtomicU8 = AtomicU8::new(u8::MAX);

    #[cold]
    fn find() -> Level {
        let level = offered().min(allowed());
        KNOWN.store(level as u8, Relaxed);
        level
    }

    match KNOWN.load(Relaxed) {
        0 => Level::Plain,
        1 => Level::Avx2,
        2 => Level::Avx512,
        _ => find(),
    }
}

fn allowed() -> Level {
    match crate::limits::system::processor_cap().as_deref() {
        Some("plain") => Level::Plain,
        Some("avx2") => Level::Avx2,
        _ => Level::Avx512,
    }
}

fn offered() -> Level {
    macro_rules! has {
            ($($feature:tt)*) => { $(is_x86_feature_detected!($feature))&&* };
        }
    if has!("avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt") {
        let is_wide = has!("avx512f" "avx512bw" "avx512cd" "avx512dq" "avx512vl");
        return if is_wide { Level::Avx512 } else { Level::Avx2 };
    }
    Level::Plain
}
