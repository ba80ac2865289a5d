//! Follows the arguments through a tacit verb, down to the verbs that do the work.
//!
//! The nouns that flow may be values, for the steps of a sentence, or text, for an explicit form.

use super::behind_name;
use crate::array::Array;
use crate::error::Result;
use crate::limits::{self, stack};
use crate::runtime::{Action, Interpreter, Name, Verb};

/// How many names are looked into for one verb. Names that use names can double its size at each.
const MOST_NAMES: usize = 200;

pub trait Flow {
    type Noun: Clone;

    fn constant(&mut self, j: &mut Interpreter, noun: &Array) -> Result<Self::Noun>;

    /// A noun that is about to be used twice.
    fn shared(&mut self, noun: Self::Noun) -> Self::Noun;

    /// Whether nothing is lost if this noun goes unused.
    fn may_drop(&self, noun: &Self::Noun) -> bool;

    /// Whether the verb sees these arguments whole, and not cell by cell.
    fn is_one_cell(verb: &Verb, x: Option<&Self::Noun>, y: &Self::Noun) -> bool;

    /// Applies a verb that cannot be taken further apart here.
    fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<Self::Noun>,
        y: Self::Noun,
    ) -> Result<Self::Noun>;
}

pub struct Unfolder<'a, F> {
    j: &'a mut Interpreter,
    flow: &'a mut F,
    open_names: Vec<Name>,
    names_opened: usize,
}

impl<'a, F: Flow> Unfolder<'a, F> {
    pub fn new(j: &'a mut Interpreter, flow: &'a mut F) -> Self {
        Self { j, flow, open_names: Vec::new(), names_opened: 0 }
    }

    pub fn verb(&mut self, verb: &Verb, x: Option<F::Noun>, y: F::Noun) -> Result<F::Noun> {
        limits::poll()?;
        let named = behind_name(self.j, verb, &self.open_names);
        // `$:` means the whole of a verb, so such a verb must stay whole.
        if let Some((name, value)) =
            named.filter(|(_, value)| !value.refers_to_itself && self.names_opened < MOST_NAMES)
        {
            self.names_opened += 1;
            self.open_names.push(name);
            let result = stack::deeper(|| self.verb(&value, x, y));
            self.open_names.pop();
            return result;
        }
        let is_whole =
            F::is_one_cell(verb, x.as_ref(), &y) || self.is_atomic_chain(verb, x.is_some());
        if verb.refers_to_itself || !is_whole {
            self.flow.apply(self.j, verb, x, y)
        } else {
            self.cell(verb, x, y)
        }
    }

    /// Whether a verb is atomic verbs one after another, for which rank makes no difference.
    fn is_atomic_chain(&self, verb: &Verb, is_dyad: bool) -> bool {
        let verb = self.j.resolved(verb);
        let is_atomic = |verb, is_dyad| {
            let verb = self.j.resolved(verb);
            if is_dyad { verb.atomic_dyad.is_some() } else { verb.atomic_monad.is_some() }
        };
        match &verb.action {
            Action::Atop(u, v) => is_atomic(u, false) && is_atomic(v, is_dyad),
            Action::Compose(u, v) => is_atomic(u, is_dyad) && is_atomic(v, false),
            Action::Reflex(_) => true,
            _ => false,
        }
    }

    /// Takes a verb apart, for arguments that are one cell.
    pub fn cell(&mut self, verb: &Verb, x: Option<F::Noun>, y: F::Noun) -> Result<F::Noun> {
        stack::deeper(|| match (&verb.action, x) {
            (Action::Primitive(_), Some(x)) if verb.is(word!("[")) && self.flow.may_drop(&y) => {
                Ok(x)
            }
            (Action::Primitive(_), None) if verb.selects_argument() => Ok(y),
            (Action::Primitive(_), Some(x)) if verb.is(word!("]")) && self.flow.may_drop(&x) => {
                Ok(y)
            }
            (Action::Constant(noun), x)
                if x.iter().chain([&y]).all(|noun| self.flow.may_drop(noun)) =>
            {
                self.flow.constant(self.j, noun)
            }
            (Action::Atop(u, v), x) | (Action::Compose(u, v), x @ None) => {
                let inner = self.verb(v, x, y)?;
                self.verb(u, None, inner)
            }
            (Action::Compose(u, v), Some(x)) => {
                let right = self.verb(v, None, y)?;
                let left = self.verb(v, None, x)?;
                self.verb(u, Some(left), right)
            }
            (Action::BondLeft(m, v), None) => {
                let m = self.flow.constant(self.j, m)?;
                self.verb(v, Some(m), y)
            }
            (Action::BondRight(u, n), None) => {
                let n = self.flow.constant(self.j, n)?;
                self.verb(u, Some(y), n)
            }
            (Action::Hook(f, g), x) => {
                let y = if x.is_none() { self.flow.shared(y) } else { y };
                let right = self.verb(g, None, y.clone())?;
                self.verb(f, x.or(Some(y)), right)
            }
            (Action::Fork(f, g, h), x) => {
                let is_constant = matches!(f.action, Action::Constant(_));
                let (y, x) = if is_constant {
                    (y, x)
                } else {
                    (self.flow.shared(y), x.map(|x| self.flow.shared(x)))
                };
                let right = self.verb(h, x.clone(), y.clone())?;
                let left = match &f.action {
                    Action::Constant(noun) if F::is_one_cell(f, x.as_ref(), &y) => {
                        self.flow.constant(self.j, noun)?
                    }
                    _ => self.verb(f, x, y)?,
                };
                self.verb(g, Some(left), right)
            }
            (Action::Reflex(u), Some(x)) => self.verb(u, Some(y), x),
            (Action::Reflex(u), None) => {
                let y = self.flow.shared(y);
                self.verb(u, Some(y.clone()), y)
            }
            (Action::Valences(u, _), x @ None)
            | (Action::Valences(_, u) | Action::Rank(u) | Action::Obverse(u, _), x) => {
                self.verb(u, x, y)
            }
            (_, x) => self.flow.apply(self.j, verb, x, y),
        })
    }
}
