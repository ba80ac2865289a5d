//! Register code for the many small steps of a program. Large arrays go to `optimize`.
//!
//! Definitions, sentences and tacit verbs are *lowered* to the same instructions, in the order in
//! which the parse table reduces. Every instruction has a *general* form that calls the runtime.
//! From the operands that it sees it gets a *quick* form too, which either does the whole job or
//! changes nothing and leaves it to the general one. Where names are not what the code assumes,
//! a guard hands the sentence, as far as it has got, to the plain evaluator.
//!
//! In code that is hot, each stretch of instructions on atoms becomes *native* code, on the same terms.
//! A verb that is all such instructions and calls becomes a *function*.

mod body;
mod code;
mod flow;
mod function;
mod fuse;
mod general;
mod heat;
mod lower;
mod machine;
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), path = "native/absent.rs")]
mod native;
mod quick;
mod specialize;
mod tacit;
mod update;

use crate::array::Array;
use crate::error::Result;
use crate::limits::poll;
use crate::optimize::{self, lift};
use crate::runtime::definition::Body;
use crate::runtime::optimizer::{Gatherer, Optimizer, Parts, Pieces, Prepared};
use crate::runtime::outline::Outline;
use crate::runtime::parse::Parse;
use crate::runtime::{Interpreter, Sentence, Value, Verb};
use code::Code;
use machine::Machine;
use std::rc::Rc;

pub struct Engine;

impl Optimizer for Engine {
    fn shortcut(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> Option<Result<Array>> {
        optimize::shortcut(j, verb, x, y)
    }

    fn over_cells(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> Option<Result<Array>> {
        lift::over_cells(j, verb, x, y)
    }

    fn over_pieces(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        pieces: Pieces,
        results: &mut dyn Gatherer,
    ) -> Result<usize> {
        lift::over_pieces(j, verb, x, pieces, results)
    }

    fn over_parts(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        parts: Parts,
        y: &Array,
    ) -> Option<Array> {
        lift::summaries(j, verb, parts, y)
    }

    fn act(&self, j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
        tacit::act(j, verb, x, y)
    }

    fn prepared(&self, j: &Interpreter, verb: &Verb, is_dyad: bool) -> Option<Rc<dyn Prepared>> {
        Some(tacit::lowered(verb, is_dyad).filter(|lowered| lowered.is_current(j, verb))?)
    }

    fn run_body(&self, j: &mut Interpreter, body: &Body, step: usize) -> Result<Value> {
        body::run(j, body, step)
    }

    fn finish_sentence(
        &self,
        j: &mut Interpreter,
        sentence: &Sentence,
        parse: Parse<Value>,
    ) -> Result<Value> {
        let outline = Outline::of_rest(j, sentence, &parse, &|_, _| None);
        let code = lower::sentence(j, &outline, lower::Effort::Least);
        let base = j.registers.top();
        j.registers.raise(base + code.registers);
        let nouns = parse.phrases().filter(|it| it.as_noun().is_some());
        j.registers[base..]
            .iter_mut()
            .zip(nouns)
            .for_each(|(register, noun)| *register = Some(noun.clone()));
        // The registers must hold the only references, for the nouns to be changed in place.
        drop((parse, outline));
        run_sentence(j, sentence, &code, base)
    }

    fn repeat_sentence(&self, j: &mut Interpreter, sentence: &Sentence, times: u64) -> Result<()> {
        // The first run may define names that the sentence uses.
        j.run_sentence(sentence)?;
        let outline = Outline::of(j, sentence, &|_, _| None);
        let code = lower::sentence(j, &outline, lower::Effort::Timed);
        for _ in 1..times {
            poll()?;
            run_sentence(j, sentence, &code, j.registers.top())?;
        }
        Ok(())
    }
}

/// Runs the code of a lone sentence in registers from `base` on.
fn run_sentence(
    j: &mut Interpreter,
    sentence: &Sentence,
    code: &Code,
    base: usize,
) -> Result<Value> {
    let mut machine = Machine::new(j, code, base, 0);
    let outcome = machine.run().and_then(|has_returned| match has_returned {
        true => machine.returned().expect("a sentence returns its value").map(Ok),
        false => Ok(Err(machine.parse_to_resume())),
    });
    j.registers.lower(base);
    outcome?.or_else(|parse| j.finish_sentence(sentence, parse))
}
