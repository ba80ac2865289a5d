//! Matches a verb against a pattern, which is a verb too.
//!
//! In a pattern the name `f` stands for any verb, `c` for a comparison and `_.` for any noun.
//! Actions are compared, not spellings, and names in the verb are seen through.

use crate::array::Array;
use crate::runtime::{Action, Interpreter, Verb};
use crate::verbs::atomic::Dyadic;

/// What the wildcards of a pattern stood for.
#[derive(Clone, Default)]
pub struct Bindings {
    pub u: Option<Verb>,
    pub m: Option<Array>,
}

/// Whether the verb does what the pattern does, in one valence.
pub fn bind(j: &Interpreter, pattern: &Verb, verb: &Verb, dyadic: bool) -> Option<Bindings> {
    let (wanted, found) = (pattern.cell_ranks, verb.cell_ranks);
    let same_ranks = match dyadic {
        true => (wanted.left, wanted.right) == (found.left, found.right),
        false => wanted.monad == found.monad,
    };
    let mut matcher = Matcher { j, bindings: Bindings::default() };
    (same_ranks && matcher.actions(pattern, verb)).then_some(matcher.bindings)
}

struct Matcher<'a> {
    j: &'a Interpreter,
    bindings: Bindings,
}

impl Matcher<'_> {
    fn verbs(&mut self, pattern: &Verb, verb: &Verb) -> bool {
        if let Action::Name(name) = pattern.action {
            use Dyadic::*;
            self.bindings.u = Some(verb.clone());
            let op = self.j.resolved(verb).atomic_dyad;
            return name.text == "f"
                || matches!(
                    op,
                    Some(Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual)
                );
        }
        let verb = self.j.resolved(verb);
        pattern.cell_ranks == verb.cell_ranks && self.actions(pattern, verb)
    }

    fn noun(&mut self, noun: &Array) -> bool {
        self.bindings.m = Some(noun.clone());
        true
    }

    fn actions(&mut self, pattern: &Verb, verb: &Verb) -> bool {
        use Action::*;
        match (&pattern.action, &verb.action) {
            (Primitive(a), Primitive(b)) => std::ptr::eq(*a, *b),
            (Reflex(a), Reflex(b))
            | (Insert(a), Insert(b))
            | (Prefix(a), Prefix(b))
            | (Suffix(a), Suffix(b))
            | (Key(a), Key(b))
            | (Rank(a), Rank(b))
            | (Each(a), Each(b)) => self.verbs(a, b),
            (Constant(_), Constant(noun)) => self.noun(noun),
            (Cut(a, wanted), Cut(b, kind)) => wanted == kind && self.verbs(a, b),
            (BondLeft(_, a), BondLeft(noun, b)) | (BondRight(a, _), BondRight(b, noun)) => {
                self.verbs(a, b) && self.noun(noun)
            }
            (Atop(a, b), Atop(c, d))
            | (Compose(a, b), Compose(c, d))
            | (Dot(a, b), Dot(c, d))
            | (Hook(a, b), Hook(c, d)) => self.verbs(b, d) && self.verbs(a, c),
            (Fork(a, b, c), Fork(d, e, f)) => {
                self.verbs(b, e) && self.verbs(a, d) && self.verbs(c, f)
            }
            _ => false,
        }
    }
}
