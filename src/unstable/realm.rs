//! What lets an interpreter move from one thread to another.

use crate::optimize::rules;
use crate::runtime::{Commons, Interpreter};
use std::cell::Cell;

/// Stands in for all that an interpreter would share with the others on its thread.
///
/// Take values that are made, used and dropped only within [`Realm::enter`] of one realm, and of
/// which no clone leaves it. They share nothing with any thread, so they may move, all together and
/// with the realm. A realm's names are never freed: keep it for the next interpreter.
#[derive(Default)]
pub struct Realm(Commons);

impl Realm {
    pub fn enter<R>(&mut self, work: impl FnOnce() -> R) -> R {
        prepare_thread();
        self.0.lend(work)
    }
}

/// The patterns of the rules stay with a thread, and hold on to the primitives of the first
/// interpreter that needs them. So that must be one that never moves.
fn prepare_thread() {
    thread_local!(static IS_PREPARED: Cell<bool> = const { Cell::new(false) });
    if !IS_PREPARED.replace(true) {
        let j = Interpreter::bare();
        rules::has_rule(&j, &j.verb(word!("+")), false);
    }
}
