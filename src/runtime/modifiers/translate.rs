//! `13 :`, which rewrites a sentence in `x` and `y` as a tacit verb.
//!
//! The sentence is parsed but not run. Phrases of constants are evaluated, and each other
//! application becomes a fork, turned round where that spares parentheses.

use super::expect_verb;
use super::trains::combine;
use crate::array::Array;
use crate::error::{Result, fail};
use crate::primitives::Primitive;
use crate::runtime::outline::{self, Ending, Operation, Outline};
use crate::runtime::{Class, Copula, Form, Interpreter, Name, Origin, Value, Verb, definition};
use crate::syntax::words::{WordKind, words};

const COMMUTATIVE: [Primitive; 11] = [
    word!("+"),
    word!("*"),
    word!("="),
    word!("~:"),
    word!("<."),
    word!(">."),
    word!("+."),
    word!("*."),
    word!("+:"),
    word!("*:"),
    word!("-:"),
];
const MIRRORED: [(Primitive, Primitive); 4] = [
    (word!("<"), word!(">")),
    (word!(">"), word!("<")),
    (word!("<:"), word!(">:")),
    (word!(">:"), word!("<:")),
];

/// `13 : lines`. What has no tacit form becomes an explicit verb.
pub fn translate(
    interpreter: &mut Interpreter,
    lines: Vec<Vec<u8>>,
    origin: Origin,
) -> Result<Value> {
    let lines_in_new_style =
        lines.iter().map(|line| in_new_style(line)).collect::<Result<Vec<_>>>()?;
    let mentions_x = |line: &Vec<u8>| {
        words(line).is_ok_and(|words| words.into_iter().any(|word| &line[word.span] == b"x"))
    };
    let has_divider = lines.iter().any(|line| line.trim_ascii() == b":");
    let is_dyad = !has_divider && lines_in_new_style.iter().any(mentions_x);
    if let [sentence] = &lines_in_new_style[..] {
        let mut translator =
            Translator { interpreter, is_dyad, locals: Vec::new(), made: Vec::new() };
        match translator.sentence(sentence) {
            Ok(verb) => return Ok(verb.into()),
            Err(error) if error.kind().is_exigent() => return Err(error),
            Err(_) => {}
        }
    }
    definition::define(Some(if is_dyad { 4 } else { 3 }), lines, origin)
}

/// A line with `x` and `y` for `x.` and `y.`.
fn in_new_style(line: &[u8]) -> Result<Vec<u8>> {
    let mut line = line.to_vec();
    for word in words(&line)?.into_iter().filter(|word| word.kind == WordKind::Symbol) {
        if let [b'x' | b'y', point @ b'.'] = &mut line[word.span] {
            *point = b' ';
        }
    }
    Ok(line)
}

/// What a phrase becomes.
#[derive(Clone)]
enum Term {
    Constant(Value),
    /// The verb that computes the noun from the arguments.
    Tacit(Verb),
}

struct Translator<'a> {
    interpreter: &'a mut Interpreter,
    is_dyad: bool,
    /// The arguments, then what the sentence has assigned so far.
    locals: Vec<(Name, Verb)>,
    /// What each part of the outline has become.
    made: Vec<Term>,
}

fn is_fork(verb: &Verb) -> bool {
    matches!(&verb.form, Form::Train(parts) if parts.len() == 3)
}

impl Translator<'_> {
    fn sentence(&mut self, text: &[u8]) -> Result<Verb> {
        let arguments = [Name::new("x")?, Name::new("y")?];
        self.locals.extend(
            arguments.into_iter().zip([word!("["), word!("]")].map(|it| self.interpreter.verb(it))),
        );
        let expect = |_: &Interpreter, name| arguments.contains(&name).then_some(Class::Noun);
        let outline = Outline::of_text(self.interpreter, text, &expect)?;
        let Ending::Value(last) = &outline.ending else { fail!(Domain, "this has no tacit form") };
        for part in &outline.parts {
            let term = self.operation(&part.operation)?;
            self.made.push(term);
        }
        self.as_verb(self.term(last))
    }

    fn term(&self, term: &outline::Term) -> Term {
        match term {
            outline::Term::Known(value) => Term::Constant(value.clone()),
            outline::Term::Made(part) => self.made[*part].clone(),
        }
    }

    fn operation(&mut self, operation: &Operation) -> Result<Term> {
        match operation {
            Operation::Load(name) | Operation::Refer(name) => {
                match self.locals.iter().rfind(|(local, _)| local == name) {
                    Some((_, verb)) => Ok(Term::Tacit(verb.clone())),
                    None => self.interpreter.mention(*name).map(Term::Constant),
                }
            }
            Operation::Apply { x, verb, y, .. } => {
                let x = x.as_ref().map(|x| self.term(x));
                self.application(x, expect_verb(self.fixed(verb)?)?, self.term(y))
            }
            Operation::Combine { parts, .. } => {
                let parts =
                    parts.iter().map(|part| self.fixed(part)).collect::<Result<Vec<_>>>()?;
                combine(self.interpreter, &parts).map(Term::Constant)
            }
            Operation::Assign { name, copula: Copula::Local, value }
                if self.locals[..2].iter().all(|(argument, _)| argument != name) =>
            {
                let verb = self.as_verb(self.term(value))?;
                self.locals.push((*name, verb));
                Ok(self.term(value))
            }
            _ => fail!(Domain, "this phrase has no tacit form"),
        }
    }

    /// The value of a phrase that must not depend on the arguments.
    fn fixed(&self, term: &outline::Term) -> Result<Value> {
        match self.term(term) {
            Term::Constant(value) => Ok(value),
            Term::Tacit(_) => fail!(Domain, "an operand depends on the arguments"),
        }
    }

    fn application(&mut self, x: Option<Term>, verb: Verb, y: Term) -> Result<Term> {
        use Term::{Constant, Tacit};
        let tacit = match (x, y) {
            (None, Constant(y)) => {
                return combine(self.interpreter, &[verb.into(), y]).map(Constant);
            }
            (Some(Constant(x)), Constant(y)) => {
                return combine(self.interpreter, &[x, verb.into(), y]).map(Constant);
            }
            (Some(x), _) if verb.is(word!("[")) => return Ok(x),
            (None, Tacit(y)) if y.is(word!("]")) && !self.is_dyad => verb,
            (None, Tacit(y)) => {
                self.verb([self.interpreter.vocabulary.value(word!("[:")), verb.into(), y.into()])?
            }
            (Some(Constant(x)), Tacit(y)) => self.verb([x, verb.into(), y.into()])?,
            (Some(Tacit(x)), Constant(y)) => self.turned_fork(x, verb, y)?,
            (Some(Tacit(x)), Tacit(y)) => match (x.primitive(), y.primitive()) {
                (Some(word!("]")), Some(word!("]"))) if !self.is_dyad => {
                    self.verb([verb.into(), self.interpreter.vocabulary.value(word!("~"))])?
                }
                (Some(word!("[")), Some(word!("]"))) if self.is_dyad => verb,
                (Some(word!("]")), Some(word!("["))) if self.is_dyad => self.passive(verb)?,
                _ if is_fork(&x) && matches!(y.form, Form::Primitive(_) | Form::Name(_)) => {
                    self.turned_fork(x, verb, y.into())?
                }
                _ => self.verb([x.into(), verb.into(), y.into()])?,
            },
        };
        Ok(Tacit(tacit))
    }

    fn turned_fork(&mut self, x: Verb, verb: Verb, y: Value) -> Result<Verb> {
        let passive = self.passive(verb)?;
        self.verb([y, passive.into(), x.into()])
    }

    /// The verb with its arguments exchanged.
    fn passive(&mut self, verb: Verb) -> Result<Verb> {
        match MIRRORED.iter().find(|(comparison, _)| verb.is(*comparison)) {
            Some((_, mirrored)) => Ok(self.interpreter.verb(*mirrored)),
            None if COMMUTATIVE.iter().any(|&it| verb.is(it)) => Ok(verb),
            None => self.verb([verb.into(), self.interpreter.vocabulary.value(word!("~"))]),
        }
    }

    fn as_verb(&mut self, term: Term) -> Result<Verb> {
        match term {
            Term::Tacit(verb) => Ok(verb),
            Term::Constant(Value::Noun(noun)) => match noun.as_atom::<i64>() {
                Some(digit)
                    if let Some(constant) =
                        Primitive::spelled(&format!("{digit}:").replace('-', "_")) =>
                {
                    Ok(self.interpreter.verb(constant))
                }
                _ => self.verb([
                    noun.into(),
                    self.interpreter.vocabulary.value(word!("\"")),
                    Array::atom(f64::INFINITY).into(),
                ]),
            },
            Term::Constant(other) => fail!(Domain, "a {} has no tacit form", other.class()),
        }
    }

    fn verb<const N: usize>(&mut self, parts: [Value; N]) -> Result<Verb> {
        expect_verb(combine(self.interpreter, &parts)?)
    }
}
