//! What the interpreters of a thread share. An interpreter that is to move between threads has
//! commons of its own, which stand in for the thread's while it runs.

use super::{Name, Value};
use foldhash::HashMap;
use std::cell::RefCell;

#[derive(Default)]
pub struct Commons {
    pub(super) names: HashMap<&'static str, Name>,
    /// The last stamp of any locales. Names remember stamps, so no two may be the same.
    pub(super) epoch: u64,
    /// The adverbs that spell inverses, by their text.
    pub(super) adverbs: HashMap<&'static str, Value>,
}

thread_local! {
    pub(super) static COMMONS: RefCell<Commons> = RefCell::default();
}

impl Commons {
    /// Does some work with these in place of the thread's.
    pub(crate) fn lend<R>(&mut self, work: impl FnOnce() -> R) -> R {
        /// Changes them back, after a panic too.
        struct Lent<'a>(&'a mut Commons);

        impl Drop for Lent<'_> {
            fn drop(&mut self) {
                self.0.exchange();
            }
        }

        self.exchange();
        let _lent = Lent(self);
        work()
    }

    fn exchange(&mut self) {
        crate::verbs::search::forget_lists();
        COMMONS.with_borrow_mut(|current| std::mem::swap(current, self));
    }
}
