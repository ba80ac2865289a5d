//! What takes the pool's place in a build without the feature `parallel`.

pub fn count() -> usize {
    1
}

pub fn on_each(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..threads).for_each(work);
}

pub fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}
