//! The plain evaluator of sentences, which does at once what the parse table asks.

use super::parse::{Move, Parse};
use super::{Interpreter, Sentence, Targets, Value, Verb};
use crate::array::Array;
use crate::error::Result;
use crate::runtime::modifiers::trains;

/// What applies each verb of a sentence in the interpreter's stead, as `)explain` does.
pub type Applier<'a> =
    &'a mut dyn FnMut(&mut Interpreter, &Verb, Option<Array>, Array) -> Result<Array>;

/// With a noun of this many atoms, changing in place and fusing are worth a look ahead.
const LARGE: usize = 2048;

impl Interpreter {
    /// The value of a sentence of at least one word.
    pub(crate) fn run_sentence(&mut self, sentence: &Sentence) -> Result<Value> {
        let mut parse = Parse::new(sentence);
        let mut optimizer = self.optimizer.filter(|_| sentence.tokens.len() > 3);
        optimizer.take_if(|_| sentence.tokens.len() > super::outline::MOST_TOKENS);
        loop {
            let value = match parse.next(sentence, &self.vocabulary)? {
                (Move::Finish(value), _) => return Ok(value),
                (next, span) => self.make(next).map_err(|error| error.at(span))?,
            };
            let is_large = value.as_noun().is_some_and(|noun| noun.len() >= LARGE);
            parse.give(value.class(), value);
            if let Some(optimizer) = optimizer.filter(|_| is_large) {
                return optimizer.finish_sentence(self, sentence, parse);
            }
        }
    }

    /// Runs the rest of a sentence, with no help from the optimiser.
    pub(crate) fn finish_sentence(
        &mut self,
        sentence: &Sentence,
        parse: Parse<Value>,
    ) -> Result<Value> {
        self.finish_with(sentence, parse, &mut |j, verb, x, y| j.call(verb, x, y))
    }

    pub(crate) fn trace_sentence(&mut self, sentence: &Sentence, apply: Applier) -> Result<Value> {
        self.finish_with(sentence, Parse::new(sentence), apply)
    }

    fn finish_with(
        &mut self,
        sentence: &Sentence,
        mut parse: Parse<Value>,
        apply: Applier,
    ) -> Result<Value> {
        loop {
            let (next, span) = parse.next(sentence, &self.vocabulary)?;
            let made = match next {
                Move::Finish(value) => return Ok(value),
                Move::Apply { x, verb: Value::Verb(verb), y: Value::Noun(y) } => {
                    apply(self, &verb, x.and_then(Value::into_noun), y).map(Value::Noun)
                }
                next => self.make(next),
            };
            let value = made.map_err(|error| error.at(span))?;
            parse.give(value.class(), value);
        }
    }

    fn make(&mut self, next: Move<Value>) -> Result<Value> {
        self.check_rehearsed(&next)?;
        match next {
            Move::Name(name) => self.reference(name),
            Move::Operand(name) => self.value_of(name),
            Move::Abandon(name) => {
                let value = self.value_of(name)?;
                self.erase(name).map(|()| value)
            }
            Move::Apply { x, verb: Value::Verb(verb), y: Value::Noun(y) } => {
                self.call(&verb, x.and_then(Value::into_noun), y).map(Value::Noun)
            }
            Move::Modify(parts) | Move::Train(parts) => trains::combine(self, &parts),
            Move::Assign { name, copula, value } => {
                self.assign(name, copula, value.clone()).map(|()| value)
            }
            Move::Unpack { names: Value::Noun(names), copula, value } => {
                self.unpack(&Targets::new(&names)?, copula, &value).map(|()| value)
            }
            _ => unreachable!("the table has checked the parts of speech"),
        }
    }
}
