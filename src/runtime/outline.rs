//! What a sentence will do, in the parse table's order, worked out without running it.
//!
//! The moves of a parse depend on the parts of speech of names, so an outline holds only under
//! assumptions. Whatever can change a name ends a *stretch*. Each stretch has its own assumptions,
//! and the parse as it stands at its start, from which the plain evaluator can go on if they fail.

use super::parse::{Move, Parse};
use super::sentence::{Line, Origin};
use super::{
    Action, Class, Copula, Interpreter, Locative, Name, Ranks, Sentence, Span, Targets, Value, Verb,
};
use crate::error::Result;
use crate::runtime::modifiers::purity::is_pure;
use crate::runtime::modifiers::{Foresight, foresee, trains};

/// Longer sentences are data rather than code.
pub const MOST_TOKENS: usize = 2000;

#[derive(Clone)]
pub enum Term {
    Known(Value),
    /// The value of the part with this index. Each is used once at most.
    Made(usize),
}

impl From<Value> for Term {
    fn from(value: Value) -> Self {
        Term::Known(value)
    }
}

impl Term {
    pub fn known(&self) -> Option<&Value> {
        if let Term::Known(value) = self { Some(value) } else { None }
    }
}

pub enum Operation {
    /// A value that was on the stack when the outline began.
    Given,
    /// The value of a name.
    Load(Name),
    /// What a name that is no noun stands for in a phrase.
    Refer(Name),
    /// If pure, it has no effects, and the stretch assumes the values of all names in the verb.
    Apply {
        x: Option<Term>,
        verb: Term,
        y: Term,
        is_pure: bool,
    },
    /// A modifier with its operands, or a train. If pure, the same parts give the same value.
    Combine {
        parts: Vec<Term>,
        is_pure: bool,
    },
    Assign {
        name: Name,
        copula: Copula,
        value: Term,
    },
    Unpack {
        targets: Targets,
        copula: Copula,
        value: Term,
    },
}

pub struct Part {
    pub operation: Operation,
    /// Of a modifier's result this may be a guess, which the next stretch depends on.
    pub class: Class,
    pub span: Span,
}

#[derive(Clone)]
pub enum Assumption {
    Class(Class),
    Identical(Value),
    /// Some explicit verb with infinite ranks. To hold the verb would tie a recursion in a knot.
    Explicit,
    Undefined,
}

impl Assumption {
    #[inline]
    pub fn holds(&self, value: Option<&Value>) -> bool {
        match (self, value) {
            (Assumption::Class(class), Some(value)) => value.class() == *class,
            (Assumption::Identical(known), Some(value)) => known.is_identical(value),
            (Assumption::Explicit, Some(Value::Verb(verb))) => {
                matches!(verb.action, Action::Explicit(_))
            }
            (assumption, value) => matches!((assumption, value), (Assumption::Undefined, None)),
        }
    }
}

pub struct Stretch {
    /// The index of its first part.
    pub first: usize,
    pub start: Parse<Term>,
    pub assumptions: Vec<(Name, Assumption)>,
}

pub enum Ending {
    Value(Term),
    /// The last stretch has no parts: it cannot be foreseen, or is an error.
    Unforeseen,
}

pub struct Outline {
    pub parts: Vec<Part>,
    pub stretches: Vec<Stretch>,
    pub ending: Ending,
}

/// The part of speech to expect of a name whose value will vary. Other names are looked up.
pub type Expectation<'a> = &'a dyn Fn(&Interpreter, Name) -> Option<Class>;

impl Outline {
    pub fn of(j: &mut Interpreter, sentence: &Sentence, expect: Expectation) -> Self {
        Self::of_rest(j, sentence, &Parse::new(sentence), expect)
    }

    pub fn of_text(j: &mut Interpreter, text: &[u8], expect: Expectation) -> Result<Self> {
        let sentence = Sentence::of_line(&Line::new(text, Origin::default()), None)?;
        Ok(Self::of(j, &sentence, expect))
    }

    /// The outline of what is left of a sentence. The nouns on the stack are its first parts.
    pub fn of_rest(
        j: &mut Interpreter,
        sentence: &Sentence,
        parse: &Parse<Value>,
        expect: Expectation,
    ) -> Self {
        let outline = Self { parts: Vec::new(), stretches: Vec::new(), ending: Ending::Unforeseen };
        let mut writer = Writer { j, expect, outline, assigned: Vec::new(), is_cut: true };
        let parse = parse.map(|value| match value {
            Value::Noun(_) => writer.add(Operation::Given, Class::Noun, 0..0),
            other => (other.class(), Term::Known(other.clone())),
        });
        let last = writer.write(sentence, parse);
        let mut outline = writer.outline;
        match last {
            Some(last) => outline.ending = Ending::Value(last),
            None => outline.leave_unforeseen(),
        }
        outline
    }

    /// Leaves the last stretch to the plain evaluator.
    pub fn leave_unforeseen(&mut self) {
        self.ending = Ending::Unforeseen;
        if let Some(stretch) = self.stretches.last_mut() {
            self.parts.truncate(stretch.first);
            stretch.assumptions.clear();
        }
    }

    /// The names that are assigned, in order, each with its new part of speech.
    pub fn assignments(&self) -> impl Iterator<Item = (Name, Copula, Class)> {
        self.parts.iter().flat_map(|part| {
            let (names, copula, class) = match &part.operation {
                Operation::Assign { name, copula, .. } => {
                    (std::slice::from_ref(name), *copula, part.class)
                }
                Operation::Unpack { targets, copula, .. } => {
                    (&targets.names[..], *copula, targets.class(part.class))
                }
                _ => (&[][..], Copula::Local, part.class),
            };
            names.iter().map(move |&name| (name, copula, class))
        })
    }

    pub fn class_of(&self, term: &Term) -> Class {
        match term {
            Term::Known(value) => value.class(),
            Term::Made(part) => self.parts[*part].class,
        }
    }
}

struct Writer<'a> {
    j: &'a mut Interpreter,
    expect: Expectation<'a>,
    outline: Outline,
    /// The names assigned so far, each with its class and the index of its stretch.
    assigned: Vec<(Name, Class, usize)>,
    /// Whether the last part may have changed what names mean.
    is_cut: bool,
}

impl Writer<'_> {
    fn write(&mut self, sentence: &Sentence, mut parse: Parse<Term>) -> Option<Term> {
        let has_holders =
            sentence.names().any(|name| matches!(name.locative, Some(Locative::Indirect { .. })));
        loop {
            let start = self.is_cut.then(|| parse.clone());
            let next = parse
                .next(sentence, &self.j.vocabulary)
                .ok()
                .filter(|_| sentence.tokens.len() <= MOST_TOKENS);
            // An assignment assumes nothing, so it stays with the phrase that gives its value.
            let assigns = matches!(next, Some((Move::Assign { .. }, _)));
            if let Some(start) = start.filter(|_| !assigns || self.outline.stretches.is_empty()) {
                let first = self.outline.parts.len();
                self.outline.stretches.push(Stretch { first, start, assumptions: Vec::new() });
                self.is_cut = false;
            }
            let (next, span) = next?;
            let (class, term) = match next {
                Move::Finish(last) => return Some(last),
                Move::Name(name) => self.name(name, false, span)?,
                Move::Operand(name) => self.name(name, true, span)?,
                Move::Abandon(_) => return None,
                Move::Apply { x, verb, y } => {
                    self.is_cut = !self.has_no_effects(&verb);
                    self.add(
                        Operation::Apply { x, verb, y, is_pure: !self.is_cut },
                        Class::Noun,
                        span,
                    )
                }
                Move::Modify(parts) => self.combine(self.foresee_modifier(&parts), parts, span)?,
                Move::Train(parts) => self.combine(self.foresee_train(&parts), parts, span)?,
                Move::Assign { name, copula, value } => {
                    let class = self.outline.class_of(&value);
                    self.note_assignment(name, copula, class);
                    self.is_cut |= has_holders;
                    self.add(Operation::Assign { name, copula, value }, class, span)
                }
                Move::Unpack { names, copula, value } => {
                    let targets = Targets::new(names.known()?.as_noun()?).ok()?;
                    let class = self.outline.class_of(&value);
                    let of_each = targets.class(class);
                    targets
                        .names
                        .iter()
                        .for_each(|&name| self.note_assignment(name, copula, of_each));
                    self.is_cut |= has_holders;
                    self.add(Operation::Unpack { targets, copula, value }, class, span)
                }
            };
            parse.give(class, term);
        }
    }

    fn add(&mut self, operation: Operation, class: Class, span: Span) -> (Class, Term) {
        self.outline.parts.push(Part { operation, class, span });
        (class, Term::Made(self.outline.parts.len() - 1))
    }

    fn assume(&mut self, name: Name, assumption: Assumption) {
        let Some(stretch) = self.outline.stretches.last_mut() else { return };
        match stretch.assumptions.iter_mut().find(|known| known.0 == name) {
            Some(known) if matches!(assumption, Assumption::Identical(_)) => known.1 = assumption,
            Some(_) => {}
            None => stretch.assumptions.push((name, assumption)),
        }
    }

    /// Only a noun that goes to a slot is sure to leave other names as they were.
    fn note_assignment(&mut self, name: Name, copula: Copula, class: Class) {
        let has_slot = copula == Copula::Local && self.j.frame.slot(name).is_some();
        self.is_cut |= !has_slot || class != Class::Noun;
        self.assigned.push((name, class, self.outline.stretches.len()));
    }

    fn name(&mut self, name: Name, by_value: bool, span: Span) -> Option<(Class, Term)> {
        let assigned = self.assigned.iter().rfind(|assigned| assigned.0 == name).copied();
        let expected = assigned.map(|(_, class, _)| class).or_else(|| (self.expect)(self.j, name));
        let class = match (expected, self.j.peek(name)) {
            (Some(class), _) => class,
            (None, None) if by_value || name.locative.is_some() => return None,
            (None, Some(value))
                if value.as_noun().is_some() || by_value || name.locative.is_some() =>
            {
                value.class()
            }
            (None, value) => {
                let (assumption, known) = match value {
                    None => (Assumption::Undefined, Verb::named(name, Ranks::INFINITE).into()),
                    Some(Value::Verb(verb)) => {
                        (identity(verb), Verb::named(name, verb.ranks).into())
                    }
                    Some(other) => (Assumption::Identical(other.clone()), other.clone()),
                };
                self.assume(name, assumption);
                return Some((known.class(), Term::Known(known)));
            }
        };
        if assigned.is_none_or(|(.., stretch)| stretch != self.outline.stretches.len()) {
            self.assume(name, Assumption::Class(class));
        }
        let is_value = by_value || class == Class::Noun;
        Some(self.add(
            if is_value { Operation::Load(name) } else { Operation::Refer(name) },
            class,
            span,
        ))
    }

    /// Whether a verb is sure to have no effects, given that its names keep their values.
    fn has_no_effects(&mut self, verb: &Term) -> bool {
        let verb = verb.known().and_then(Value::as_verb);
        let Some(names) = verb.and_then(|verb| steady_names(self.j, verb, self.expect)) else {
            return false;
        };
        names.into_iter().for_each(|(name, value)| self.assume(name, Assumption::Identical(value)));
        true
    }

    fn foresee_modifier(&self, parts: &[Term]) -> Foresight {
        match (parts[1].known(), parts[0].known().and_then(Value::as_noun)) {
            // `13 :` reads the values of nouns.
            (Some(Value::Modifier(colon)), Some(kind))
                if colon.primitive() == Some(word!(":")) && kind.as_integer() == Some(13) =>
            {
                Foresight::Stateful(Some(Class::Verb))
            }
            (Some(Value::Modifier(modifier)), _) => foresee(
                modifier,
                self.outline.class_of(&parts[0]),
                parts.get(2).and_then(Term::known),
            ),
            _ => Foresight::Stateful(None),
        }
    }

    fn foresee_train(&self, parts: &[Term]) -> Foresight {
        let classes: Vec<_> = parts.iter().map(|part| self.outline.class_of(part)).collect();
        let is_verb = matches!(
            classes[..],
            [Class::Verb, Class::Verb] | [Class::Verb | Class::Noun, Class::Verb, Class::Verb]
        );
        Foresight::Pure(is_verb.then_some(Class::Verb))
    }

    fn combine(
        &mut self,
        foresight: Foresight,
        parts: Vec<Term>,
        span: Span,
    ) -> Option<(Class, Term)> {
        let known = parts.iter().map(|part| part.known().cloned()).collect::<Option<Vec<_>>>();
        let (class, is_pure) = match (foresight, known) {
            (Foresight::Pure(_), Some(known)) => {
                let value = trains::combine(self.j, &known).ok()?;
                return Some((value.class(), Term::Known(value)));
            }
            (Foresight::Pure(Some(class)), _) => (class, true),
            (Foresight::Pure(class) | Foresight::Stateful(class), _) => {
                (class.unwrap_or(Class::Verb), false)
            }
        };
        self.is_cut = !is_pure;
        Some(self.add(Operation::Combine { parts, is_pure }, class, span))
    }
}

/// The assumption that a name keeps its verb, as far as phrases that are built from it can tell.
fn identity(verb: &Verb) -> Assumption {
    match verb.action {
        Action::Explicit(_) => Assumption::Explicit,
        _ => Assumption::Identical(verb.clone().into()),
    }
}

/// The names within a verb and their values, if it has no effects and none of them is to vary.
fn steady_names(j: &Interpreter, verb: &Verb, expect: Expectation) -> Option<Vec<(Name, Value)>> {
    let names = is_pure(j, verb).then(|| names_within(j, verb))??;
    names.iter().all(|(name, _)| expect(j, *name).is_none()).then_some(names)
}

/// The names within a verb that has no effects, and their values.
pub fn names_within(j: &Interpreter, verb: &Verb) -> Option<Vec<(Name, Value)>> {
    let mut names = Vec::new();
    gather_names(j, verb, &mut names).map(|()| names)
}

fn gather_names(j: &Interpreter, verb: &Verb, names: &mut Vec<(Name, Value)>) -> Option<()> {
    match &verb.action {
        _ if !verb.has_names => Some(()),
        Action::Name(name) if names.iter().any(|known| known.0 == *name) => Some(()),
        Action::Name(name) => {
            let value = j.peek(*name)?;
            names.push((*name, value.clone()));
            gather_names(j, value.as_verb()?, names)
        }
        action => {
            let chosen = if let Action::Agenda(verbs, _) = action { &verbs[..] } else { &[] };
            let mut parts = verb.form.operands().filter_map(Value::as_verb).chain(chosen);
            parts.try_for_each(|part| gather_names(j, part, names))
        }
    }
}
