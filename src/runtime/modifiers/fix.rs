//! `u f.`: a value with its names replaced by what they stand for.

use super::{derive, gerund, trains};
use crate::array::Array;
use crate::error::Result;
use crate::limits::{poll, stack};
use crate::primitives::Primitive;
use crate::runtime::{
    Derivation, Form, Interpreter, ModifierForm, Name, Origin, Value, Verb, definition, value_error,
};

const GERUND_ON_LEFT: [Primitive; 7] =
    [word!("@."), word!("`:"), word!("}"), word!("\\"), word!("\\."), word!("/."), word!(";.")];
const GERUND_ON_RIGHT: [Primitive; 3] = [word!("^:"), word!("&."), word!("&.:")];

pub fn fix(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let value = match &operands.left {
        Value::Noun(name) => j.mention(Name::new(name.text()?.trim())?)?,
        verb => verb.clone(),
    };
    Fixer { j, open: Vec::new() }.value(&value, true)
}

struct Fixer<'a> {
    j: &'a mut Interpreter,
    /// The names being replaced. One met again is a recursion, and stays a name.
    open: Vec<Name>,
}

impl Fixer<'_> {
    fn value(&mut self, value: &Value, is_whole: bool) -> Result<Value> {
        poll()?;
        stack::deeper(|| match value {
            Value::Verb(verb) if verb.has_names => match &verb.form {
                Form::Name(name) if !self.open.contains(name) => self.name(*name, is_whole),
                Form::Train(parts) => self.train(parts),
                Form::Derived(written) => self.derivation(written),
                _ => Ok(value.clone()),
            },
            Value::Modifier(modifier) if let ModifierForm::Train(parts) = &modifier.form => {
                self.train(parts)
            }
            _ => Ok(value.clone()),
        })
    }

    fn name(&mut self, name: Name, is_whole: bool) -> Result<Value> {
        let value = self.j.find(name)?.cloned().ok_or_else(|| value_error(name))?;
        let locale = name.locative.map(|locative| self.j.locate(locative)).transpose()?;
        self.j.locales.enter(locale.map_or(self.j.locales.current(), |(locale, _)| locale));
        self.open.push(name);
        let fixed = self.value(&value, is_whole);
        self.open.pop();
        self.j.locales.leave();
        match fixed? {
            Value::Verb(verb) if !is_whole && uses_self(&verb) => own_self(self.j, verb),
            fixed => Ok(fixed),
        }
    }

    fn train(&mut self, parts: &[Value]) -> Result<Value> {
        let parts = parts.iter().map(|part| self.value(part, false)).collect::<Result<Vec<_>>>()?;
        trains::combine(self.j, &parts)
    }

    fn derivation(&mut self, written: &Derivation) -> Result<Value> {
        let is_among = |takers: &[Primitive]| {
            written.modifier.primitive().is_some_and(|it| takers.contains(&it))
        };
        let left = self.operand(&written.left, is_among(&GERUND_ON_LEFT))?;
        let right =
            written.right.as_ref().map(|right| self.operand(right, is_among(&GERUND_ON_RIGHT)));
        derive(self.j, &written.modifier, left, right.transpose()?)
    }

    fn operand(&mut self, operand: &Value, may_be_gerund: bool) -> Result<Value> {
        let gerund =
            operand.as_noun().filter(|noun| may_be_gerund && noun.as_slice::<Array>().is_some());
        let Some(gerund) = gerund else { return self.value(operand, false) };
        let fixed = gerund.try_map(|written: &Array| match gerund::verb(self.j, written) {
            Ok(verb) => gerund::representation(&self.value(&verb.into(), false)?),
            Err(_) => Ok(written.clone()),
        });
        fixed.map(Value::Noun)
    }
}

/// The same verb within a definition, so that it is still what its own `$:` means.
fn own_self(j: &mut Interpreter, verb: Verb) -> Result<Value> {
    let adverb =
        definition::define(Some(1), definition::split_lines(b"u y\n:\nx u y")?, Origin::default())?;
    trains::combine(j, &[verb.into(), adverb])
}

/// Whether `$:` is among a verb's words, those of its gerunds included.
fn uses_self(verb: &Verb) -> bool {
    fn mentions(written: &Array) -> bool {
        match written.as_slice::<Array>() {
            Some(parts) => {
                parts.iter().any(|part| stack::deeper(|| Ok(mentions(part))).unwrap_or(true))
            }
            None => written.as_slice() == Some(&b"$:"[..]),
        }
    }
    verb.refers_to_itself
        && gerund::representation(&verb.clone().into()).is_ok_and(|it| mentions(&it))
}
