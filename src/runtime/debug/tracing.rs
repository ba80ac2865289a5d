//! Runs a verb while someone else runs its parts, as `)explain` does.

use crate::array::Array;
use crate::error::Result;
use crate::runtime::definition::Body;
use crate::runtime::steps::noun_required;
use crate::runtime::{Action, Form, Interpreter, Value, Verb};
use crate::syntax::control::Step;

/// Gives the value of a body's sentence of some number, or none to leave it to the interpreter.
type Tracer<'a> = &'a mut dyn FnMut(&mut Interpreter, &Body, usize) -> Option<Result<Value>>;

/// After this many steps, the rest of a call runs at full speed and untraced.
const MOST_TRACED_STEPS: usize = 100_000;

impl Interpreter {
    /// Makes `$:` mean another verb, and gives what it meant.
    pub(crate) fn replace_self_reference(&mut self, verb: Option<Verb>) -> Option<Verb> {
        std::mem::replace(&mut self.self_reference, verb)
    }

    pub(crate) fn self_reference(&self) -> Option<Verb> {
        self.self_reference.clone()
    }

    /// Applies a verb. If it is explicit, each of its sentences is offered to the tracer.
    pub(crate) fn trace_verb(
        &mut self,
        verb: &Verb,
        x: Option<Array>,
        y: Array,
        tracer: Tracer,
    ) -> Result<Array> {
        let Action::Explicit(definition) = &verb.action else { return self.apply(verb, x, y) };
        let Some(body) = definition.body(x.is_some()) else { return self.apply(verb, x, y) };
        self.enter(body, x, Some(y));
        if let Form::Derived(derived) = &verb.form {
            self.bind_operands(derived, body, true);
        }
        let result = self.trace_steps(body, tracer);
        self.leave();
        match result? {
            Value::Noun(noun) => Ok(noun),
            other => Err(noun_required(&other)),
        }
    }

    fn trace_steps(&mut self, body: &Body, tracer: Tracer) -> Result<Value> {
        let (mut step, mut count) = (0, 0);
        while let Some(&at) = body.flow.steps.get(step) {
            count += 1;
            if let Some(optimizer) = self.optimizer.filter(|_| count > MOST_TRACED_STEPS) {
                return optimizer.run_body(self, body, step);
            }
            self.frame.step = step as u32;
            let runs = self.settings.asserts || !matches!(at, Step::Assert(_));
            let is_traced = runs && count <= MOST_TRACED_STEPS;
            let next =
                match at.sentence().filter(|_| is_traced).and_then(|it| tracer(self, body, it)) {
                    Some(value) => {
                        value.and_then(|it| self.deliver(body, step, it)).map(|()| step + 1)
                    }
                    None => self.run_step(body, step),
                };
            step = next.or_else(|error| self.handle(body, step, error))?;
        }
        Ok(self.take_result(body))
    }
}
