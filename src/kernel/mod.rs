//! Loops over plain slices that know nothing of J.

pub mod checkpoint;
pub mod compress;
pub mod convolve;
pub mod copy;
mod cores;
#[cfg(target_arch = "x86_64")]
pub mod cpu;
pub mod divisors;
pub mod elementary;
pub mod factor;
pub mod fourier;
pub mod generators;
pub mod integers;
pub mod lanes;
pub mod matrices;
pub mod montgomery;
pub mod natural;
pub mod parallel;
pub mod search;
pub mod sieve;
pub mod sink;
pub mod sort;
pub mod tolerance;
pub mod transpose;
pub mod vector;
pub mod word;
pub mod zeros;
