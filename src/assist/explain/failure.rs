//! What a report says beyond the sentence: the step of a tacit verb that failed, and the two sides
//! of an assertion. Both come from a rehearsal, so a run that succeeds pays nothing for them.

use super::parts::Parts;
use super::unfold::{Flow, Unfolder, is_one_cell};
use super::{phrase, verb_text};
use crate::array::{Array, shape_text};
use crate::assist::table::shortened;
use crate::assist::workspace::preview;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Timer;
use crate::primitives::Primitive;
use crate::runtime::debug::Snapshot;
use crate::runtime::modifiers::derive;
use crate::runtime::{Action, Draft, Form, Interpreter, Locales, Name, Value, Verb, is_all_ones};
use std::cell::Cell;
use std::time::Duration;

/// A rehearsal that takes longer is given up.
const PATIENCE: Duration = Duration::from_secs(1);
/// Where no thread can end a rehearsal, only a sentence that failed this soon gets one.
const SOON: Duration = Duration::from_millis(100);
const MOST_NOTES: usize = 8;
const LONGEST_VERB: usize = 40;

/// The error with notes on its values, if any can be had. `frame` is the innermost that it has
/// left, and `took` is how long its sentence ran.
pub fn with_notes(
    j: &mut Interpreter,
    error: Error,
    frame: Option<&Snapshot>,
    took: Duration,
) -> Error {
    use ErrorKind::*;
    let Some(call) = error.trace().first() else { return error };
    let word = call.span.clone().and_then(|span| call.text.get(span)).unwrap_or("");
    let find = match error.kind() {
        Assertion => sides_of_assertion,
        _ if Primitive::spelled(word).is_some() || word == error.detail() => return error,
        Domain | Index | Length | NaN | Nonce | Rank | Valence | Value => failing_step,
        _ => return error,
    };
    let limits = j.limits.handle.clone();
    let timer = Timer::new(limits.clone(), PATIENCE).ok();
    if timer.is_none() && took > SOON {
        return error;
    }
    let running = timer.as_ref().and_then(Timer::start);
    let notes = limits.apply(|| find(j, &error, frame));
    drop(running);
    limits.clear_interrupt();
    error.with_notes(notes.unwrap_or_default())
}

fn is_same(a: &Error, b: &Error) -> bool {
    a.to_string() == b.to_string()
}

fn described(j: &mut Interpreter, role: &str, noun: &Array) -> String {
    let value = preview(j, &noun.clone().into()).unwrap_or_default();
    let colon = if value.is_empty() { "" } else { ": " };
    format!("   {role} is {}{colon}{value}", noun.description())
}

fn short_text(j: &mut Interpreter, verb: &Verb) -> String {
    shortened(&verb_text(j, verb).unwrap_or_default(), LONGEST_VERB)
}

fn is_comparison(verb: &Verb) -> bool {
    let fitted = verb.derived_by(word!("!.")).or(verb.derived_by(word!("\"")));
    let verb = fitted.and_then(|derived| derived.left.as_verb()).unwrap_or(verb);
    let spelling = verb.primitive().map_or("", Primitive::spelling);
    ["=", "~:", "<", "<:", ">", ">:", "-:", "e."].contains(&spelling)
}

fn sides_of_assertion(
    j: &mut Interpreter,
    error: &Error,
    frame: Option<&Snapshot>,
) -> Option<Vec<String>> {
    let mut compared: Option<(Verb, Array, Array, Array)> = None;
    let outcome = j.rehearse(frame, &error.trace().first()?.text, &mut |j, verb, x, y| {
        let result = j.call(verb, x.clone(), y.clone())?;
        // The last comparison that does not hold is to blame, or else the last of all.
        if let Some(x) = x.filter(|_| is_comparison(j.resolved(verb)))
            && (!is_all_ones(&result) || compared.as_ref().is_none_or(|old| is_all_ones(&old.3)))
        {
            compared = Some((verb.clone(), x, y, result.clone()));
        }
        Ok(result)
    })?;
    let fails = match outcome {
        Ok(value) => !is_all_ones(value.as_noun()?),
        Err(again) => is_same(&again, error) && again.trace().is_empty(),
    };
    let (verb, x, y, result) = compared.filter(|_| fails)?;
    let mut notes = vec![
        format!("compared: x {} y", short_text(j, &verb)),
        described(j, "x", &x),
        described(j, "y", &y),
    ];
    if let Some(holds) = result.as_slice::<bool>().filter(|_| result.rank() == 1)
        && let Some(first) = holds.iter().position(|holds| !holds)
    {
        let count = holds.iter().filter(|&&holds| !holds).count();
        notes.push(format!("   it fails for {count} of {}, first at index {first}", holds.len()));
    }
    Some(notes)
}

fn failing_step(
    j: &mut Interpreter,
    error: &Error,
    frame: Option<&Snapshot>,
) -> Option<Vec<String>> {
    let call = error.trace().first()?;
    let mut is_whole_verb = false;
    let outcome = j.rehearse(frame, &call.text, &mut |j, verb, x, y| {
        let mut finder = Finder::default();
        let result = Unfolder::new(j, &mut finder).whole(verb, x, y);
        is_whole_verb = finder.failed.is_some_and(|failed| failed.is_identical(verb));
        result
    });
    let again = outcome?.err().filter(|again| is_same(again, error) && !is_whole_verb)?;
    Some(again.notes().to_vec())
}

/// Follows the values through a verb, and notes in an error where it came from.
#[derive(Default)]
struct Finder {
    /// The verb that failed, if nothing within it is to blame.
    failed: Option<Verb>,
}

/// Adds to the notes of an error one on what surrounds the failing step.
fn within(error: Error, note: impl FnOnce() -> String) -> Error {
    let note = (1..MOST_NOTES).contains(&error.notes().len()).then(note);
    error.with_notes(note)
}

fn follow(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
    Unfolder::new(j, &mut Finder::default()).verb(verb, x, y)
}

/// Applies a verb again in such a way that its parts are followed too, if it has any.
fn look_inside(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Option<Error> {
    let text = short_text(j, verb);
    if let Some(parts) = Parts::of(verb, x.as_ref(), &y) {
        let outcome = parts.assemble(|number, x, y| {
            let mut finder = Finder::default();
            let result = match parts.on_contents {
                Some(u) => follow(j, u, x, y),
                None => Unfolder::new(j, &mut finder).cell(verb, x, y),
            };
            result.map_err(|error| {
                let (position, kind) = (shape_text(&parts.position(number)), parts.kind());
                let frame = shape_text(&parts.frame);
                within(error, || match parts.frame[..] {
                    [] => format!("   in the box, under {text}"),
                    _ => format!("   in the {kind} at index {position} of {frame}, under {text}"),
                })
            })
        });
        return outcome.err();
    }
    if verb.is(word!("$:")) {
        let whole = j.self_reference()?;
        return follow(j, &whole, x, y).err();
    }
    // Any other modifier is given a left operand that follows the real one.
    let Form::Derived(derived) = &verb.form else { return None };
    let u = derived.left.as_verb().filter(|u| u.primitive().is_none())?.clone();
    derived.modifier.primitive()?;
    let (ranks, form, count) = (u.ranks, Form::Train(vec![derived.left.clone()]), Cell::new(0));
    let stand_in = move |j: &mut Interpreter, x, y| {
        count.set(count.get() + 1);
        let note = || format!("   in application {} of the verb within {text}", count.get());
        follow(j, &u, x, y).map_err(|error| within(error, note))
    };
    let stand_in = Draft::new(form, ranks, Action::Other(Box::new(stand_in))).taking_any_frame();
    let watched =
        derive(j, &derived.modifier, stand_in.build().ok()?.into(), derived.right.clone());
    j.apply(watched.ok()?.as_verb()?, x, y).err()
}

impl Flow for Finder {
    type Noun = Array;

    fn value(noun: &Array) -> Option<&Array> {
        Some(noun)
    }

    fn constant(&mut self, _: &mut Interpreter, noun: &Array) -> Result<Array> {
        Ok(noun.clone())
    }

    fn is_one_cell(verb: &Verb, x: Option<&Array>, y: &Array) -> bool {
        is_one_cell(verb, x, y)
    }

    /// The library's verbs are not the user's to mend.
    fn opens(&self, j: &Interpreter, name: Name, verb: &Verb) -> bool {
        let in_library = j.locales.get_in(Locales::Z, name).and_then(Value::as_verb);
        !in_library.is_some_and(|library| library.is_identical(verb))
    }

    fn leaving(&self, name: Name, error: Error) -> Error {
        within(error, || format!("   in {name}"))
    }

    fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        let error = match j.apply(verb, x.clone(), y.clone()) {
            Err(error) if !error.kind().is_exigent() => error,
            outcome => return outcome,
        };
        let inner = look_inside(j, verb, x.clone(), y.clone());
        if let Some(inner) = inner.filter(|it| is_same(it, &error) && !it.notes().is_empty()) {
            return Err(inner);
        }
        self.failed = Some(verb.clone());
        let step = phrase(x.as_ref().map(|_| "x"), &short_text(j, verb), "y");
        let left = x.map(|x| described(j, "x", &x));
        let notes = [format!("step: {step}")].into_iter().chain(left);
        Err(error.with_notes(notes.chain([described(j, "y", &y)])))
    }
}
