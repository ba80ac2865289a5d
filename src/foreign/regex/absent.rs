//! What takes the engine's place in a build without the feature `regex`.

use super::Pattern;
use crate::error::{Result, fail};

#[derive(Default)]
pub struct Engine {
    pub last_error: String,
}

impl Engine {
    pub fn search(&mut self, _: Pattern, _: &[u8], _: usize) -> Result<(usize, Vec<i64>)> {
        refuse()
    }
}

pub fn check_present() -> Result<()> {
    refuse()
}

fn refuse<T>() -> Result<T> {
    fail!(Nonce, "this minij was built without regular expressions (the feature regex)")
}
