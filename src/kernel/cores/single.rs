//! What takes the pool's place in a build without the feature `parallel`.

pub fn count() -> usize {
    1
}

pub fn with_helpers(_: usize, work: &(dyn Fn(usize) + Sync)) {
    work(0);
}

pub fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}
