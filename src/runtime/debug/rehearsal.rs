//! Runs a sentence that has failed a second time, to watch how it fails.
//!
//! A rehearsal uses the plain evaluator, so it is the same however the sentence first ran. It ends
//! at the first thing that would have an effect, before doing it.

use super::Snapshot;
use crate::array::Array;
use crate::error::{ErrorKind, Result};
use crate::runtime::evaluate::Applier;
use crate::runtime::parse::Move;
use crate::runtime::sentence::{Line, Token};
use crate::runtime::{Copula, Interpreter, Name, Origin, Sentence, Targets, Value};
use crate::verbs::random::{Generator, roll};
use std::mem::{replace, take};
use std::rc::Rc;

impl Interpreter {
    /// What comes of the text of a line, among the names of a frame or else those of the prompt.
    /// None if that could not be the same as the first time.
    pub(crate) fn rehearse(
        &mut self,
        frame: Option<&Snapshot>,
        text: &str,
        apply: Applier,
    ) -> Option<Result<Value>> {
        let own = frame.and_then(Snapshot::sentence).filter(|own| own.line.text == text.as_bytes());
        let mut run = |j: &mut Self| {
            let read = || Sentence::of_line(&Line::new(text.as_bytes(), Origin::default()), None);
            let read = if own.is_none() { read().ok() } else { None };
            let sentence = own.or(read.as_ref()).filter(|it| !has_changed_its_own_names(it))?;
            Some(j.trace_sentence(sentence, apply))
        };
        let generator = self.generator.clone();
        let outer = (
            self.optimizer.take(),
            self.last_error.clone(),
            take(&mut self.readers),
            replace(&mut self.host, Rc::new(crate::host::Absent)),
        );
        let depth = self.depth();
        let profile = self.debugger.profile.take();
        self.debug(|debugger| debugger.rehearsal = Some(depth));
        let outcome = match frame {
            Some(frame) => self.within_kept(&mut frame.clone(), run),
            None => run(self),
        };
        self.debug(|debugger| (debugger.rehearsal, debugger.profile) = (None, profile));
        (self.optimizer, self.last_error, self.readers, self.host) = outer;
        let after = replace(&mut self.generator, generator.clone());
        outcome.filter(|_| next_draw(after) == next_draw(generator))
    }

    /// Ends a rehearsal, by an error that nothing catches.
    pub(crate) fn forbid_in_rehearsal(&self) -> Result<()> {
        self.debugger.rehearsal.map_or(Ok(()), |_| Err(ErrorKind::TimeLimit.into()))
    }

    /// Ends a rehearsal that is about to change a name which outlives it.
    #[inline]
    pub(in crate::runtime) fn check_rehearsed(&self, next: &Move<Value>) -> Result<()> {
        let Some(depth) = self.debugger.rehearsal else { return Ok(()) };
        let is_own = |name: &Name, copula| {
            copula == Copula::Local && name.locative.is_none() && self.depth() > depth
        };
        let is_harmless = match next {
            Move::Assign { name, copula, .. } => is_own(name, *copula),
            Move::Unpack { names: Value::Noun(names), copula, .. } => {
                Targets::new(names)?.names.iter().all(|name| is_own(name, *copula))
            }
            Move::Abandon(name) => self.is_local(*name) && is_own(name, Copula::Local),
            _ => true,
        };
        if is_harmless { Ok(()) } else { self.forbid_in_rehearsal() }
    }
}

fn next_draw(mut generator: Generator) -> Option<i64> {
    roll(&Array::atom(1i64 << 48), &mut generator).ok()?.as_integer()
}

/// Whether a sentence may have assigned, before it failed, a name that it had already read.
fn has_changed_its_own_names(sentence: &Sentence) -> bool {
    let tokens = &sentence.tokens;
    // An assignment at the very start comes last.
    (2..tokens.len()).any(|at| match (&tokens[at - 1].0, &tokens[at].0) {
        (Token::Name(name), Token::Copula(_)) => {
            tokens[at..].iter().any(|(token, _)| matches!(token, Token::Name(read) if read == name))
        }
        (_, token) => matches!(token, Token::Copula(_)),
    })
}
