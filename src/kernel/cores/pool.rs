//! rayon's global pool.

use crate::limits::Limits;
use std::sync::OnceLock;

/// How many threads can work at once. Threads may be refused under a cap on memory.
pub fn count() -> usize {
    static IS_REFUSED: OnceLock<bool> = OnceLock::new();
    let is_refused = IS_REFUSED.get_or_init(|| {
        // An error without a cause only says that the embedding program has made the pool.
        let pool = rayon::ThreadPoolBuilder::new().build_global();
        pool.is_err_and(|error| std::error::Error::source(&error).is_some())
    });
    if *is_refused { 1 } else { rayon::current_num_threads() }
}

/// Calls `work` with each number below `threads`: with 0 on this thread, and the rest on others.
pub fn on_each(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    let limits = &Limits::current();
    rayon::in_place_scope(|scope| {
        (1..threads).for_each(|thread| scope.spawn(move |_| limits.apply(|| work(thread))));
        work(0);
    });
}

pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let limits = Limits::current();
    rayon::join(|| limits.apply(first), || limits.apply(second))
}
