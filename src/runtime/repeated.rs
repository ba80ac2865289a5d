//! A verb that a modifier applies over and over. Once the optimiser has code for it, the names and
//! the actions on the way to that code are passed only once.

use super::optimizer::Prepared;
use super::{Interpreter, Verb};
use crate::array::Array;
use crate::error::Result;
use crate::limits::stack;
use std::rc::Rc;

/// How many applications lie between two requests for the code.
const CALLS_BETWEEN_TRIES: u8 = 31;

pub struct Repeated<'a> {
    written: &'a Verb,
    /// Whether the arguments are already cells of the verb's ranks.
    takes_cells: bool,
    shortcut: Option<Shortcut>,
    wait: u8,
}

struct Shortcut {
    /// What the written verb comes to under the stamp.
    verb: Verb,
    stamp: u64,
    is_dyad: bool,
    code: Rc<dyn Prepared>,
}

impl<'a> Repeated<'a> {
    #[inline]
    pub fn new(verb: &'a Verb) -> Self {
        Self { written: verb, takes_cells: false, shortcut: None, wait: 2 }
    }

    pub fn on_cells(verb: &'a Verb) -> Self {
        Self { takes_cells: true, ..Self::new(verb) }
    }

    #[inline(always)]
    pub fn apply(&mut self, j: &mut Interpreter, x: Option<Array>, y: Array) -> Result<Array> {
        match &self.shortcut {
            // Only an assignment that disturbs the frame can change a local verb.
            Some(Shortcut { verb, stamp, is_dyad, code })
                if (*stamp, *is_dyad, j.frame.is_disturbed)
                    == (j.locales.stamp(), x.is_some(), false)
                    && (self.takes_cells || j.goes_straight_to_action(verb, x.as_ref(), &y)) =>
            {
                code.run(j, verb, x, y)
            }
            _ => self.apply_as_written(j, x, y),
        }
    }

    #[inline(never)]
    fn apply_as_written(
        &mut self,
        j: &mut Interpreter,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        self.wait = self.wait.checked_sub(1).unwrap_or_else(|| {
            self.shortcut = self.find_shortcut(j, x.is_some());
            CALLS_BETWEEN_TRIES
        });
        if self.takes_cells { j.act(self.written, x, y) } else { j.apply(self.written, x, y) }
    }

    #[inline(never)]
    fn find_shortcut(&self, j: &Interpreter, is_dyad: bool) -> Option<Shortcut> {
        let verb = match self.written {
            verb if self.takes_cells => verb,
            verb if verb.is(word!("$:")) => j.self_reference.as_ref()?,
            verb => j.resolved(verb),
        };
        (stack::has_room() && !j.frame.is_disturbed && !verb.is_atomic(is_dyad)).then_some(())?;
        let code = j.optimizer?.prepared(j, verb, is_dyad)?;
        Some(Shortcut { verb: verb.clone(), stamp: j.locales.stamp(), is_dyad, code })
    }
}
