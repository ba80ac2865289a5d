//! Primitive verbs as functions of arrays, one file for each family.

pub mod aggregate;
pub mod atomic;
pub mod base;
pub mod boxes;
pub mod equality;
pub mod exact;
pub mod hypergeometric;
pub mod matrix;
pub mod modular;
pub mod numeric;
pub mod permutation;
pub mod polynomial;
pub mod primes;
pub mod random;
pub mod roots;
pub mod search;
pub mod sort;
pub mod sparse;
mod structure;
pub mod symbol;
pub mod text;
pub mod unicode;

pub use structure::*;
