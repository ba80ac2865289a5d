//! Which verbs have no effects.

use crate::runtime::{Action, Form, Interpreter, Value, Verb};

/// Whether a verb is known to have no effects, so that it may be run in another order, or twice.
pub fn is_pure(j: &Interpreter, verb: &Verb) -> bool {
    /// A verb with more parts than this counts as impure, which also ends a recursion.
    const MOST_PARTS: usize = 300;
    all_pure(j, verb, &mut { MOST_PARTS })
}

fn all_pure(j: &Interpreter, verb: &Verb, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    let verb = j.resolved(verb);
    match (&verb.action, &verb.form) {
        (Action::Primitive(row), _) => row.is_pure(),
        (Action::Name(_) | Action::Explicit(_), _) | (Action::Other(_), Form::Train(_)) => false,
        (Action::Agenda(verbs, selector), _) => {
            verbs.iter().chain([selector]).all(|verb| all_pure(j, verb, budget))
        }
        (Action::Other(_), _) if verb.refers_to_itself => false,
        // Of the foreigns, only the conversions are sure to leave the world alone.
        (Action::Other(_), _) if let Some((family, _)) = verb.foreign() => matches!(family, 3 | 17),
        (_, form) => {
            form.operands().filter_map(Value::as_verb).all(|verb| all_pure(j, verb, budget))
        }
    }
}
