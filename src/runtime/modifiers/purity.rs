//! Which verbs have no effects.

use crate::runtime::{Action, Form, Interpreter, Value, Verb};

/// A verb with more parts than this counts as impure, which also ends a recursion through names.
const MOST_PARTS: usize = 300;

/// Whether a verb is known to have no effects, so that it may be run in another order, or twice.
pub fn is_pure(j: &Interpreter, verb: &Verb) -> bool {
    Search { j, parts_left: MOST_PARTS, allows_recursion: false }.is_pure(verb)
}

/// The same for a verb that is what its `$:` means. To run that twice could double the work at
/// each level, so this only tells that no name changes while it runs.
pub fn is_pure_as_a_whole(j: &Interpreter, verb: &Verb) -> bool {
    Search { j, parts_left: MOST_PARTS, allows_recursion: true }.is_pure(verb)
}

struct Search<'a> {
    j: &'a Interpreter,
    parts_left: usize,
    allows_recursion: bool,
}

impl Search<'_> {
    fn is_pure(&mut self, verb: &Verb) -> bool {
        let Some(left) = self.parts_left.checked_sub(1) else { return false };
        self.parts_left = left;
        let verb = self.j.resolved(verb);
        match (&verb.action, &verb.form) {
            (Action::Primitive(row), _) => {
                row.is_pure() || self.allows_recursion && verb.is(word!("$:"))
            }
            (&Action::Name(name), _) if self.allows_recursion && name.locative.is_none() => self
                .j
                .simple(name)
                .and_then(Value::as_verb)
                .is_some_and(|value| self.is_pure(value)),
            (Action::Name(_) | Action::Explicit(_), _) | (Action::Other(_), Form::Train(_)) => {
                false
            }
            (Action::Agenda(verbs, selector), _) => {
                verbs.iter().chain([selector]).all(|verb| self.is_pure(verb))
            }
            (Action::Other(_), _) if verb.refers_to_itself => false,
            // Of the foreigns, only the conversions are sure to leave the world alone.
            (Action::Other(_), _) if let Some((family, _)) = verb.foreign() => {
                matches!(family, 3 | 17)
            }
            (_, form) => form.operands().filter_map(Value::as_verb).all(|verb| self.is_pure(verb)),
        }
    }
}
