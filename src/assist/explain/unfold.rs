//! Follows the arguments through a tacit verb, down to the verbs that do the work.
//!
//! The nouns that flow may be values, for the steps of a sentence, or text, for an explicit form.

use super::behind_name;
use crate::array::Array;
use crate::array::cells::Rank;
use crate::error::{Error, Result};
use crate::limits::{self, stack};
use crate::runtime::modifiers::{gerund, power};
use crate::runtime::{Action, Interpreter, Name, Value, Verb};

/// How many names are looked into for one verb. Names that use names can double its size at each.
const MOST_NAMES: usize = 200;

pub trait Flow {
    type Noun: Clone;

    /// The value that a noun is, if it is not just text.
    fn value(_noun: &Self::Noun) -> Option<&Array> {
        None
    }

    fn constant(&mut self, j: &mut Interpreter, noun: &Array) -> Result<Self::Noun>;

    /// A noun that is about to be used twice.
    fn shared(&mut self, noun: Self::Noun) -> Self::Noun {
        noun
    }

    /// Whether nothing is lost if this noun goes unused.
    fn may_drop(&self, _noun: &Self::Noun) -> bool {
        true
    }

    /// Whether to look into the tacit verb that a name stands for.
    fn opens(&self, _j: &Interpreter, _name: Name, _verb: &Verb) -> bool {
        true
    }

    /// An error on its way out of the verb that a name stands for.
    fn leaving(&self, _name: Name, error: Error) -> Error {
        error
    }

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

pub fn is_one_cell(verb: &Verb, x: Option<&Array>, y: &Array) -> bool {
    let is_cell = |rank: Rank, noun: &Array| rank.frame_rank(noun.rank()) == 0;
    let ranks = verb.cell_ranks;
    x.map_or(is_cell(ranks.monad, y), |x| is_cell(ranks.left, x) && is_cell(ranks.right, y))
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

    /// Takes apart a verb that is a whole phrase or the value of a name, and so is what `$:` means.
    pub fn whole(&mut self, verb: &Verb, x: Option<F::Noun>, y: F::Noun) -> Result<F::Noun> {
        if !verb.refers_to_itself {
            return self.verb(verb, x, y);
        }
        let outer = self.j.replace_self_reference(Some(verb.clone()));
        let result = self.verb(verb, x, y);
        self.j.replace_self_reference(outer);
        result
    }

    pub fn verb(&mut self, verb: &Verb, x: Option<F::Noun>, y: F::Noun) -> Result<F::Noun> {
        limits::poll()?;
        // In text, `$:` would come to mean something else, so a verb that has it must stay whole.
        let is_text = F::value(&y).is_none();
        let stays_whole = |verb: &Verb| is_text && verb.refers_to_itself;
        if let Some((name, value)) = behind_name(self.j, verb, &self.open_names)
            && !stays_whole(&value)
            && self.names_opened < MOST_NAMES
            && self.flow.opens(self.j, name, &value)
        {
            self.names_opened += 1;
            self.open_names.push(name);
            let result = stack::deeper(|| self.whole(&value, x, y));
            self.open_names.pop();
            return result.map_err(|error| self.flow.leaving(name, error));
        }
        let is_whole =
            F::is_one_cell(verb, x.as_ref(), &y) || self.is_atomic_chain(verb, x.is_some());
        if stays_whole(verb) || !is_whole {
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
            (Action::Agenda(_, selector) | Action::Power(_, Value::Verb(selector)), x)
                if F::value(&y).is_some() =>
            {
                let choice = self.verb(selector, x.clone(), y.clone())?;
                self.chosen(verb, choice, x, y)
            }
            (_, x) => self.flow.apply(self.j, verb, x, y),
        })
    }

    /// Goes on with `m@.v` or `u^:v`, given the result of v.
    fn chosen(
        &mut self,
        verb: &Verb,
        choice: F::Noun,
        x: Option<F::Noun>,
        y: F::Noun,
    ) -> Result<F::Noun> {
        let (Some(choice), Some(right)) = (F::value(&choice), F::value(&y).cloned()) else {
            return self.flow.apply(self.j, verb, x, y);
        };
        let left = x.as_ref().and_then(F::value).cloned();
        let index = choice.as_integer().and_then(|index| usize::try_from(index).ok());
        let result = match (&verb.action, index) {
            (Action::Agenda(verbs, _), Some(index)) if index < verbs.len() => {
                return self.verb(&verbs[index], x, y);
            }
            (Action::Power(..), Some(0)) => return Ok(y),
            (Action::Power(u, _), Some(1)) => return self.verb(u, x, y),
            (Action::Agenda(verbs, _), _) => {
                gerund::apply_picked(self.j, verbs, choice, left, right)
            }
            (Action::Power(u, _), _) => power::repeat(self.j, u, choice, left, right),
            _ => return self.flow.apply(self.j, verb, x, y),
        };
        self.flow.constant(self.j, &result?)
    }
}
