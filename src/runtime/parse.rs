//! J's parse table, the only grammar there is.
//!
//! Words move from the right of the sentence onto a stack, and the first rule that matches the top
//! four reduces them. A [`Parse`] only says what is to be done next. The evaluator does it to
//! values, and an outline notes it down; so both have J's order, and either can take over from
//! the other in the middle of a sentence.

use super::row::Vocabulary;
use super::sentence::{Sentence, Span, Token};
use super::{Class, Copula, Name, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

const NOUN: u16 = 1 << Class::Noun as u16;
const ADVERB: u16 = 1 << Class::Adverb as u16;
const CONJUNCTION: u16 = 1 << Class::Conjunction as u16;
const VERB: u16 = 1 << Class::Verb as u16;
const NAME: u16 = 1 << 4;
const COPULA: u16 = 1 << 5;
const OPEN: u16 = 1 << 6;
const CLOSE: u16 = 1 << 7;
const START: u16 = 1 << 8;

const ANY: u16 = u16::MAX;
const EDGE: u16 = START | COPULA | OPEN;
const BREAK: u16 = EDGE | ADVERB | VERB | NOUN;
const OPERAND: u16 = VERB | NOUN;
const PHRASE: u16 = NOUN | VERB | ADVERB | CONJUNCTION;

#[derive(Clone, Copy)]
enum Rule {
    Monad,
    Dyad,
    Modify,
    Train,
    Assign,
    Parenthesis,
}

/// A pattern for the top of the stack, the rule, and the positions that it consumes.
#[rustfmt::skip]
static TABLE: [([u16; 4], Rule, std::ops::Range<usize>); 10] = [
    ([EDGE,        VERB,    NOUN,        ANY],     Rule::Monad,       1..3),
    ([BREAK,       VERB,    VERB,        NOUN],    Rule::Monad,       2..4),
    ([BREAK,       NOUN,    VERB,        NOUN],    Rule::Dyad,        1..4),
    ([BREAK,       OPERAND, ADVERB,      ANY],     Rule::Modify,      1..3),
    ([BREAK,       OPERAND, CONJUNCTION, OPERAND], Rule::Modify,      1..4),
    ([BREAK,       OPERAND, VERB,        VERB],    Rule::Train,       1..4),
    ([EDGE,        PHRASE,  PHRASE,      PHRASE],  Rule::Train,       1..4),
    ([EDGE,        PHRASE,  PHRASE,      ANY],     Rule::Train,       1..3),
    ([NAME | NOUN, COPULA,  PHRASE,      ANY],     Rule::Assign,      0..3),
    ([OPEN,        PHRASE,  CLOSE,       ANY],     Rule::Parenthesis, 0..3),
];

/// For each depth and each kind of entry, a bit for each row of the table that allows it there.
const ROWS_ALLOWING: [[u16; 16]; 4] = {
    let (mut rows, mut index) = ([[0; 16]; 4], 0);
    while index < TABLE.len() * 64 {
        let (row, depth, kind) = (index / 64, index / 16 % 4, index % 16);
        rows[depth][kind] |= (TABLE[row].0[depth] >> kind & 1) << row;
        index += 1;
    }
    rows
};

/// An entry of the stack. Punctuation has no phrase, and `token` says which it is.
#[derive(Clone)]
struct Entry<T> {
    kind: u16,
    phrase: Option<T>,
    token: usize,
    span: Span,
}

/// A sentence partly read. `T` stands for the value of a phrase.
#[derive(Clone)]
pub struct Parse<T> {
    /// How many tokens are still to be moved, counting the start of the sentence as one.
    unread: usize,
    /// The top of the stack is the end of the vector.
    stack: Vec<Entry<T>>,
    /// The entry that waits for the outcome of the last move.
    waiting: usize,
}

/// What the table asks for. All but the last are answered with [`Parse::give`].
pub enum Move<T> {
    Name(Name),
    /// A name that stands for its value even if that is a verb.
    Operand(Name),
    /// `name_:`
    Abandon(Name),
    Apply {
        x: Option<T>,
        verb: T,
        y: T,
    },
    /// A modifier with its operands.
    Modify(Vec<T>),
    Train(Vec<T>),
    Assign {
        name: Name,
        copula: Copula,
        value: T,
    },
    /// An assignment to the names that a noun lists.
    Unpack {
        names: T,
        copula: Copula,
        value: T,
    },
    Finish(T),
}

impl<T: From<Value>> Parse<T> {
    pub fn new(sentence: &Sentence) -> Self {
        Self { unread: sentence.tokens.len() + 1, stack: Vec::with_capacity(8), waiting: 0 }
    }

    /// The next move, with the words to blame if it fails.
    pub fn next(
        &mut self,
        sentence: &Sentence,
        vocabulary: &Vocabulary,
    ) -> Result<(Move<T>, Span)> {
        loop {
            let next = match self.matching_rule() {
                Some((rule, consumed)) => self.reduce(sentence, rule, consumed)?,
                None if self.unread > 0 => self.shift(sentence, vocabulary),
                None => Some(self.finish()?),
            };
            if let Some(next) = next {
                return Ok(next);
            }
        }
    }

    /// Puts the outcome of the last move in its place.
    pub fn give(&mut self, class: Class, phrase: T) {
        let entry = &mut self.stack[self.waiting];
        (entry.kind, entry.phrase) = (1 << class as u16, Some(phrase));
    }

    fn matching_rule(&self) -> Option<(Rule, std::ops::Range<usize>)> {
        let entry = |depth: usize| self.stack.get(self.stack.len().wrapping_sub(depth + 1));
        let kind = |depth| entry(depth).map_or(START, |entry| entry.kind);
        let allowing =
            |depth: usize| ROWS_ALLOWING[depth][kind(depth).trailing_zeros() as usize % 16];
        let rows = allowing(0) & allowing(1) & allowing(2) & allowing(3);
        TABLE.get(rows.trailing_zeros() as usize).map(|row| (row.1, row.2.clone()))
    }

    fn shift(&mut self, sentence: &Sentence, vocabulary: &Vocabulary) -> Option<(Move<T>, Span)> {
        self.unread -= 1;
        let Some(token) = self.unread.checked_sub(1) else {
            self.stack.push(Entry { kind: START, phrase: None, token: 0, span: 0..0 });
            return None;
        };
        let is_target = self.stack.last().is_some_and(|entry| entry.kind == COPULA);
        let (word, span) = &sentence.tokens[token];
        let known = |value: Value| (1 << value.class() as u16, Some(value.into()), None);
        let (kind, phrase, next) = match *word {
            Token::Name(_) | Token::Operand(_) if is_target => (NAME, None, None),
            Token::Copula(_) => (COPULA, None, None),
            Token::Open => (OPEN, None, None),
            Token::Close => (CLOSE, None, None),
            Token::Primitive(primitive) => known(vocabulary.value(primitive)),
            Token::Value(ref value) => known(value.clone()),
            Token::Name(name) => (0, None, Some(Move::Name(name))),
            Token::Operand(name) => (0, None, Some(Move::Operand(name))),
            Token::Abandon(name) => (0, None, Some(Move::Abandon(name))),
        };
        self.waiting = self.stack.len();
        self.stack.push(Entry { kind, phrase, token, span: span.clone() });
        next.map(|next| (next, span.clone()))
    }

    fn reduce(
        &mut self,
        sentence: &Sentence,
        rule: Rule,
        consumed: std::ops::Range<usize>,
    ) -> Result<Option<(Move<T>, Span)>> {
        limits::poll()?;
        let (last, first) =
            (self.stack.len() - consumed.end, self.stack.len() - consumed.start - 1);
        let whole = self.stack[first].span.start..self.stack[last].span.end;
        let [left, middle] = [first, first - 1].map(|at| {
            let entry = &self.stack[at];
            (&sentence.tokens[entry.token].0, entry.span.clone(), entry.kind)
        });
        let mut phrases =
            self.stack[last..=first].iter_mut().rev().filter_map(|it| it.phrase.take());
        let mut take = || phrases.next().expect("the rule has matched this many phrases");
        let (mut phrase, mut next) = (None, None);
        match (rule, left.0, middle.0) {
            (Rule::Parenthesis, ..) => phrase = Some(take()),
            (Rule::Monad, ..) => {
                next = Some((Move::Apply { x: None, verb: take(), y: take() }, left.1))
            }
            (Rule::Dyad, ..) => {
                next = Some((Move::Apply { x: Some(take()), verb: take(), y: take() }, middle.1));
            }
            (Rule::Modify, ..) => next = Some((Move::Modify(phrases.collect()), middle.1)),
            (Rule::Train, ..) => next = Some((Move::Train(phrases.collect()), whole.clone())),
            (Rule::Assign, &(Token::Name(name) | Token::Operand(name)), &Token::Copula(copula))
                if left.2 == NAME =>
            {
                next = Some((Move::Assign { name, copula, value: take() }, left.1));
            }
            (Rule::Assign, _, &Token::Copula(copula)) => {
                next = Some((Move::Unpack { names: take(), copula, value: take() }, left.1));
            }
            (Rule::Assign, ..) => unreachable!("the rule has matched a copula"),
        }
        self.stack.drain(last + 1..=first);
        self.stack[last] = Entry { kind: middle.2, phrase, token: 0, span: whole };
        self.waiting = last;
        Ok(next)
    }

    fn finish(&mut self) -> Result<(Move<T>, Span)> {
        self.stack.pop();
        let last = match &mut self.stack[..] {
            [only] => only.phrase.take().map(|phrase| (Move::Finish(phrase), only.span.clone())),
            _ => None,
        };
        last.ok_or_else(|| self.syntax_error())
    }

    fn syntax_error(&self) -> Error {
        let find = |kinds| self.stack.iter().rev().find(|entry| entry.kind & kinds != 0);
        let count = |kind| self.stack.iter().filter(|entry| entry.kind == kind).count();
        let (entry, detail) = match (find(OPEN), find(CLOSE), find(COPULA)) {
            (Some(open), ..) if count(OPEN) > count(CLOSE) => (open, "this ( has no )"),
            (_, Some(close), _) if count(CLOSE) > count(OPEN) => (close, "this ) has no ("),
            (.., Some(copula)) => (copula, "an assignment needs a name and a value"),
            _ if let Some(top) = self.stack.last() => (top, "these words do not make a phrase"),
            _ => return ErrorKind::Syntax.because("the sentence has no words"),
        };
        ErrorKind::Syntax.because(detail).at(entry.span.clone())
    }
}

impl<T> Parse<T> {
    /// The phrases on the stack.
    pub fn phrases(&self) -> impl Iterator<Item = &T> {
        self.stack.iter().filter_map(|entry| entry.phrase.as_ref())
    }

    /// The same parse with other phrases, each with its part of speech. They are asked for in the
    /// order of [`Parse::phrases`].
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> (Class, U)) -> Parse<U> {
        let entry = |Entry { kind, phrase, token, span }: &Entry<T>| {
            let (class, phrase) = phrase.as_ref().map(&mut change).unzip();
            let kind = class.map_or(*kind, |class| 1 << class as u16);
            Entry { kind, phrase, token: *token, span: span.clone() }
        };
        let stack = self.stack.iter().map(entry).collect();
        Parse { unread: self.unread, stack, waiting: self.waiting }
    }
}
