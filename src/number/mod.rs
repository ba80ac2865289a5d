//! J's numbers beyond the machine's own, and comparison within a tolerance.

pub mod circle;
pub mod complex;
pub mod convolution;
mod curves;
pub mod digits;
mod extended;
pub mod gamma;
mod long;
pub mod machine;
pub mod modular;
pub mod primality;
mod products;
mod rational;
pub mod recurrence;
mod ring;

pub use crate::kernel::tolerance::Tolerance;
pub use extended::Extended;
pub use products::{factorial, product_of, terms_at};
pub use rational::Rational;
pub use ring::{Field, Ring, no_value};

pub type Complex = num_complex::Complex64;
