//! Finding items among others.
//!
//! | file | what it finds with |
//! |---|---|
//! | `scan` | vector comparisons: one atom in a list, or a pattern at every position |
//! | `direct` | a table with a slot for each value of a small range |
//! | `probed` | a hash table that fits the cache, over the kinds of item in `keys` |
//! | `hashed` | a larger hash table, read in batches |
//! | `classes` | either table, filled as it goes, to number the distinct items |

mod buckets;
pub mod classes;
pub mod direct;
pub mod hashed;
pub mod keys;
pub mod probed;
pub mod scan;

/// Stands for the position of an item that is not there. Positions are below it.
pub const MISSING: u32 = u32::MAX;

/// Which of several matches is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    First,
    Last,
}

impl End {
    /// The wanted one of two positions, either of which may be missing.
    #[inline(always)]
    fn better(self, a: u32, b: u32) -> u32 {
        if self == End::Last && a != MISSING && b != MISSING { a.max(b) } else { a.min(b) }
    }
}
