//! Calls an explicit definition: a frame of slots, with its arguments and operands in the first.

use super::definition::{Body, Definition, slot};
use super::registers::put;
use super::scope::Frame;
use super::steps::noun_required;
use super::{Action, Derivation, Draft, Form, Interpreter, Value, Verb};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::limits::stack;
use std::rc::Rc;

impl Interpreter {
    /// Runs an explicit verb, or the verb that an explicit modifier derived.
    #[inline(never)]
    pub(crate) fn run_verb(
        &mut self,
        definition: &Definition,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
    ) -> Result<Array> {
        let Some(body) = definition.body(x.is_some()) else {
            return Err(no_such_valence(definition, x.is_some()));
        };
        self.enter(body, x, Some(y));
        if let Form::Derived(derived) = &verb.form {
            self.bind_operands(derived, body, true);
        }
        let result = self.run_body(body);
        self.leave();
        match result? {
            Value::Noun(noun) => Ok(noun),
            other => Err(noun_required(&other)),
        }
    }

    /// Runs an explicit modifier that does not wait for arguments.
    pub(crate) fn run_modifier(
        &mut self,
        definition: &Definition,
        derived: &Derivation,
    ) -> Result<Value> {
        let Some(body) = definition.monad.as_ref().or(definition.dyad.as_ref()) else {
            fail!(Valence, "the modifier's definition is empty");
        };
        stack::deeper(|| {
            self.enter(body, None, None);
            self.bind_operands(derived, body, false);
            let result = self.run_body(body);
            self.leave();
            result
        })
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self, body: &Rc<Body>, x: Option<Array>, y: Option<Array>) {
        let base = self.registers.top();
        // Field by field and straight into its place, as a wide copy would wait for narrow stores.
        let (frame, locale) = (&mut self.frame, self.locales.current());
        self.callers.extend(std::iter::once_with(|| {
            let caller = Frame {
                body: frame.body.replace(body.clone()),
                base: std::mem::replace(&mut frame.base, base),
                step: std::mem::take(&mut frame.step),
                is_disturbed: std::mem::take(&mut frame.is_disturbed),
                others: std::mem::take(&mut frame.others),
            };
            (caller, locale)
        }));
        self.registers.raise(base + body.names.len());
        let slots = self.registers.window(base);
        put(&mut slots[slot::Y], y.map(Value::Noun));
        put(&mut slots[slot::X], x.map(Value::Noun));
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.registers.lower(self.frame.base);
        if let Some((caller, locale)) = self.callers.pop() {
            self.frame = caller;
            self.locales.set_current(locale);
        }
    }

    pub(super) fn bind_operands(&mut self, derived: &Derivation, body: &Body, stays_running: bool) {
        if let Some(locale) = derived.modifier.locale {
            self.locales.set_current(locale);
        }
        let left = (Some(&derived.left), slot::U, slot::M, slot::CALLERS_U);
        let right = (derived.right.as_ref(), slot::V, slot::N, slot::CALLERS_V);
        for (operand, any, noun, callers) in [left, right] {
            let Some(operand) = operand else { continue };
            put(self.slot_mut(any), Some(operand.clone()));
            if operand.as_noun().is_some() {
                put(self.slot_mut(noun), Some(operand.clone()));
            }
            if body.uses_callers_scope {
                let verb = operand.as_verb().filter(|_| stays_running);
                let scoped =
                    verb.and_then(|verb| in_scope(self, verb, self.callers.len() - 1).ok());
                put(
                    self.slot_mut(callers),
                    Some(scoped.map_or_else(|| operand.clone(), Value::Verb)),
                );
            }
        }
    }
}

/// The verb, run among the locals and in the locale of the call at this depth.
fn in_scope(j: &Interpreter, verb: &Verb, depth: usize) -> Result<Verb> {
    let inner = verb.clone();
    let run = move |interpreter: &mut Interpreter, x, y| {
        let swap = |interpreter: &mut Interpreter| {
            let (frame, locale) = &mut interpreter.callers[depth];
            std::mem::swap(frame, &mut interpreter.frame);
            let entered = std::mem::replace(locale, interpreter.locales.current());
            interpreter.locales.set_current(entered);
        };
        ensure!(depth < interpreter.callers.len(), Value, "u. has outlived its definition's call");
        swap(interpreter);
        let result = interpreter.call(&inner, x, y);
        swap(interpreter);
        result
    };
    // Written as `[: ] u`, so that nothing sees through a name to the verb and skips the scope.
    let form = Form::Train(vec![
        j.verb(word!("[:")).into(),
        j.verb(word!("]")).into(),
        verb.clone().into(),
    ]);
    Draft::new(form, verb.ranks, Action::Other(Box::new(run))).taking_any_frame().build()
}

#[cold]
fn no_such_valence(definition: &Definition, dyadic: bool) -> Error {
    let name = definition.name().map_or("this definition", |name| name.text);
    let lack = if dyadic { "takes no left argument" } else { "needs a left argument" };
    ErrorKind::Valence.because(format!("{name} {lack}"))
}
