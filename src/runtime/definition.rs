//! Makes explicit definitions from text: their valences, their style, and the slots of their locals.

use super::assignment::Targets;
use super::optimizer::{Note, Patience};
use super::sentence::{Lexeme, Line, Origin, Sentence, Span, Token};
use super::{Action, Class, Copula, Draft, Form, Modifier, ModifierForm, Name, Ranks, Value};
use crate::array::Array;
use crate::error::{Error, Result, ensure, fail};
use crate::limits::{memory, poll, stack};
use crate::syntax::control::{self, Flow, Piece, Step};
use crate::syntax::direct;
use crate::syntax::words::WordKind;
use std::cell::Cell;
use std::rc::Rc;

pub struct Definition {
    /// The left operand of `:`: 1 adverb, 2 conjunction, 3 verb, 4 dyad.
    pub kind: u8,
    /// The text, as it is displayed.
    pub lines: Vec<Vec<u8>>,
    pub written: Written,
    /// Whether the text runs when the verb gets its arguments. A modifier that mentions none runs
    /// as soon as it has its operands.
    pub takes_arguments: bool,
    pub(super) monad: Option<Rc<Body>>,
    pub(super) dyad: Option<Rc<Body>>,
}

/// The slots that every body starts with, whatever the style calls them.
pub mod slot {
    pub const Y: usize = 0;
    pub const X: usize = 1;
    pub const U: usize = 2;
    pub const V: usize = 3;
    pub const M: usize = 4;
    pub const N: usize = 5;
    /// `u.` and `v.`, which in the new style run in the caller's scope.
    pub const CALLERS_U: usize = 6;
    pub const CALLERS_V: usize = 7;
}

/// The code for one valence.
#[derive(Default)]
pub struct Body {
    pub flow: Flow,
    pub sentences: Vec<Sentence>,
    /// The name of each slot.
    pub names: Vec<Name>,
    /// The slot with the value of the last sentence outside a test. The next has that of a test.
    pub result: usize,
    /// For each loop and selection, its slots.
    pub holders: Vec<Holder>,
    pub uses_callers_scope: bool,
    pub is_dyad: bool,
    /// The number of its first line, as an [`Origin`] counts.
    pub first_line: usize,
    /// Whether a sentence may give a verb or a modifier without assigning it.
    pub gives_any_class: bool,
    /// The first name that the definition was given, for error reports.
    pub name: Cell<Option<Name>>,
    /// Counts calls and turns of loops, until the optimiser takes over.
    pub patience: Patience,
    pub code: Note,
}

#[derive(Clone, Copy)]
pub struct Holder {
    /// The array that is looped over or selected on. A loop over a range has only its length.
    pub array: usize,
    /// The slots of `item` and `item_index` in `for_item.`
    pub item: Option<(usize, usize)>,
}

impl Holder {
    /// The slot with the index of the loop's next item.
    pub fn position(self) -> usize {
        self.array + 1
    }

    /// The slot with the first number of a range.
    pub fn first(self) -> usize {
        self.array + 2
    }
}

impl Definition {
    #[inline(always)]
    pub fn body(&self, dyadic: bool) -> Option<&Rc<Body>> {
        if dyadic { self.dyad.as_ref() } else { self.monad.as_ref() }
    }

    fn bodies(&self) -> impl Iterator<Item = &Rc<Body>> {
        self.monad.iter().chain(&self.dyad)
    }

    pub fn name(&self) -> Option<Name> {
        self.bodies().next()?.name.get()
    }

    pub(super) fn christen(&self, name: Name) {
        self.bodies().for_each(|body| body.name.set(body.name.get().or(Some(name))));
    }
}

type Lexed = (Rc<Line>, Vec<(Lexeme, Span)>);

/// Which of the names of arguments and operands a text mentions.
struct Mentions(Vec<&'static str>);

const RESERVED: [&str; 12] = ["y", "x", "u", "v", "m", "n", "y.", "x.", "u.", "v.", "m.", "n."];

impl Mentions {
    fn new(lines: &[Lexed]) -> Self {
        let mut found = Vec::new();
        for (line, lexemes) in lines {
            for (_, span) in lexemes {
                let word = line.spelling(span);
                let word = word.rsplit_once("__").map_or(word, |(_, holder)| holder);
                let word = word.strip_suffix("_:").unwrap_or(word);
                let reserved = RESERVED.iter().find(|&&name| word.len() <= 2 && name == word);
                found.extend(reserved.filter(|name| !found.contains(*name)));
            }
        }
        Self(found)
    }

    fn any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.0.contains(name))
    }

    fn is_old_style(&self) -> bool {
        self.any(&["x.", "y.", "n."]) || self.any(&["m."]) && !self.any(&["u", "v", "x", "y"])
    }

    /// The names of the first slots, in the order of [`slot`].
    fn slot_names(&self, kind: u8) -> &'static [&'static str] {
        match (self.is_old_style(), kind) {
            (false, 1 | 2) => &["y", "x", "u", "v", "m", "n", "u.", "v."],
            (false, _) => &["y", "x"],
            (true, 1 | 2) if self.any(&["u.", "v.", "m.", "n."]) => &RESERVED[6..],
            // The oldest modifiers call their operands x. and y.
            (true, 1 | 2) => &["", "", "x.", "y.", "", ""],
            (true, _) => &["y.", "x."],
        }
    }
}

/// About what a word of a definition takes once it is ready to run.
const BYTES_PER_WORD: usize = 256;

/// Splits text into lines, keeping each direct definition within one.
fn lex(lines: &[Vec<u8>], origin: &Origin) -> Result<Vec<Lexed>> {
    let (mut lexed, mut index) = (Vec::new(), 0);
    while index < lines.len() {
        poll()?;
        memory::reserve(&mut lexed, 1)?;
        let (mut text, origin) = (lines[index].clone(), origin.below(index));
        index += 1;
        let mut is_open = direct::is_open(&text);
        while is_open && index < lines.len() {
            text.push(b'\n');
            text.extend(&lines[index]);
            is_open = !lines[index].contains(&b'}') || direct::is_open(&text);
            index += 1;
        }
        let line = Line::new(&text, origin);
        let lexemes = line.lexemes().map_err(|error| line.blame(error, None))?;
        lexed.push((line, lexemes));
    }
    Ok(lexed)
}

pub fn split_lines(text: &[u8]) -> Result<Vec<Vec<u8>>> {
    memory::check_room(2 * text.len())?;
    let mut lines = memory::vec(memchr::memchr_iter(b'\n', text).count() + 1)?;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        poll()?;
        lines.push(line.strip_suffix(b"\n").unwrap_or(line).to_vec());
    }
    Ok(lines)
}

/// How a definition was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Written {
    WithColon,
    InBraces,
    /// In braces, with a letter for its part of speech.
    Declared,
}

/// The value of `{{ ... }}`, braces included.
pub fn direct(text: &[u8], origin: Origin) -> Result<Value> {
    let inside = direct::inside(text)?;
    let kind = match inside.letter {
        Some(b'n') => return Ok(Array::string(inside.text).into()),
        Some(b'a') => Some(1),
        Some(b'c') => Some(2),
        Some(b'm') => Some(3),
        Some(b'd') => Some(4),
        _ => None,
    };
    let origin = origin.below(usize::from(inside.starts_below));
    let only_verb = inside.letter == Some(b'v');
    let written = if inside.letter.is_some() { Written::Declared } else { Written::InBraces };
    stack::deeper(|| build(kind, only_verb, written, split_lines(inside.text)?, origin))
}

/// The value of `kind : lines`. With no kind, as for `9 :`, the names that it uses decide.
pub fn define(kind: Option<u8>, lines: Vec<Vec<u8>>, origin: Origin) -> Result<Value> {
    build(
        kind,
        false,
        if kind.is_none() { Written::InBraces } else { Written::WithColon },
        lines,
        origin,
    )
}

fn build(
    kind: Option<u8>,
    only_verb: bool,
    written: Written,
    mut lines: Vec<Vec<u8>>,
    origin: Origin,
) -> Result<Value> {
    let origin = if origin.file.is_some() { origin } else { Origin { file: None, line: 1 } };
    let lexed = lex(&lines, &origin)?;
    memory::check_room(lexed.iter().map(|(_, words)| (words.len() + 1) * BYTES_PER_WORD).sum())?;
    let mentions = Mentions::new(&lexed);
    let is_divider =
        |(line, words): &Lexed| matches!(&words[..], [(_, at)] if line.spelling(at) == ":");
    let divider = lexed.iter().position(is_divider);
    let kind = kind.unwrap_or(match () {
        () if !only_verb && mentions.any(&["v", "n", "v.", "n."]) => 2,
        () if !only_verb && mentions.any(&["u", "m", "u."]) => 1,
        () if !only_verb && divider.is_none() && mentions.any(&["x", "x."]) => 4,
        () => 3,
    });
    let names = mentions.slot_names(kind);
    let takes_arguments = kind >= 3 || mentions.any(&names[..2]);
    let only_dyad = kind == 4 || kind < 3 && mentions.any(&names[slot::X..=slot::X]);
    let (monad, dyad) = match divider {
        Some(at) => (&lexed[..if kind == 4 { 0 } else { at }], &lexed[at + 1..]),
        None if only_dyad => (&lexed[..0], &lexed[..]),
        None => (&lexed[..], &lexed[..0]),
    };
    if divider.is_none() && only_dyad && kind < 3 {
        lines.insert(0, b":".to_vec());
    }
    let body = |lines: &[Lexed], is_dyad| {
        if lines.iter().all(|(_, words)| words.is_empty()) {
            return Ok(None);
        }
        let uses_callers_scope = names.len() > slot::CALLERS_U && mentions.any(&["u.", "v."]);
        let (body, gives_any_class) = (Body::new(lines, names)?, !takes_arguments);
        let is_dyad = is_dyad && takes_arguments;
        Ok::<_, Error>(Some(Rc::new(Body { uses_callers_scope, is_dyad, gives_any_class, ..body })))
    };
    ensure!(
        takes_arguments || monad.is_empty() || dyad.is_empty(),
        Valence,
        "a modifier that does not mention x or y has only one valence"
    );
    let (monad, dyad) = (body(monad, false)?, body(dyad, true)?);
    let definition = Rc::new(Definition { kind, lines, written, takes_arguments, monad, dyad });
    if kind >= 3 {
        let (form, action) = (Form::Definition(definition.clone()), Action::Explicit(definition));
        return Ok(Draft::new(form, Ranks::INFINITE, action).build()?.into());
    }
    let class = if kind == 1 { Class::Adverb } else { Class::Conjunction };
    Modifier::new(class, ModifierForm::Definition(definition)).map(Value::Modifier)
}

/// The names of a body's slots, as they are found.
struct Slots(Vec<Name>);

impl Slots {
    fn of(&mut self, name: Name) -> usize {
        name.may_be_local.set(true);
        self.0.iter().position(|&known| known == name).unwrap_or_else(|| {
            self.0.push(name);
            self.0.len() - 1
        })
    }

    fn holder(&mut self, item: Option<&str>) -> Result<Holder> {
        let array = self.0.len();
        self.0.extend([Name::reserved(""); 3]);
        let Some(item) = item else { return Ok(Holder { array, item: None }) };
        let (item, index) = (Name::new(item)?, Name::new(&format!("{item}_index"))?);
        Ok(Holder { array, item: Some((self.of(item), self.of(index))) })
    }

    /// Gives a slot to each name that the sentence assigns with `=.`.
    fn add_assigned(&mut self, sentence: &Sentence) {
        for pair in sentence.tokens.windows(2) {
            let names = match (&pair[0].0, &pair[1].0) {
                (Token::Name(name) | Token::Operand(name), Token::Copula(Copula::Local)) => {
                    vec![*name]
                }
                (Token::Value(Value::Noun(list)), Token::Copula(Copula::Local)) => {
                    Targets::new(list).map_or(Vec::new(), |targets| targets.names)
                }
                _ => continue,
            };
            for name in names.into_iter().filter(|name| name.locative.is_none()) {
                self.of(name);
            }
        }
    }
}

impl Body {
    fn new(lines: &[Lexed], reserved: &[&'static str]) -> Result<Self> {
        let mut slots = Slots(reserved.iter().map(|name| Name::reserved(name)).collect());
        slots.0.iter().for_each(|name| name.may_be_local.set(true));
        slots.0.extend([Name::reserved(""); 2]);
        let (mut sentences, mut pieces, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (line, lexemes) in lines {
            let is_control = |word: &(Lexeme, Span)| word.0 == Lexeme::Control;
            for words in lexemes.chunk_by(|a, b| !is_control(a) && !is_control(b)) {
                places.push((line, words[0].1.clone()));
                if is_control(&words[0]) {
                    pieces.push(Piece::Control(line.spelling(&words[0].1)));
                    continue;
                }
                let tokens = words.iter().map(|word| token(line, word, reserved));
                let tokens =
                    tokens.collect::<Result<_>>().map_err(|error| line.blame(error, None))?;
                pieces.push(Piece::Sentence(sentences.len()));
                sentences.push(Sentence { line: line.clone(), tokens });
            }
        }
        sentences.iter().for_each(|sentence| slots.add_assigned(sentence));
        let flow = control::flow(&pieces).map_err(|(piece, error)| {
            let (line, span) = &places[piece];
            line.blame(error.at(span.clone()), None)
        })?;
        let holders = flow.holders.iter().map(|item| slots.holder(item.as_deref()));
        let holders = holders.collect::<Result<_>>()?;
        Ok(Self {
            flow,
            sentences,
            names: slots.0,
            result: reserved.len(),
            holders,
            first_line: lines.first().map_or(0, |(line, _)| line.origin.line),
            ..Self::default()
        })
    }

    #[inline(always)]
    pub fn tested(&self) -> usize {
        self.result + 1
    }

    #[inline]
    pub fn slot(&self, name: Name) -> Option<usize> {
        self.names.iter().position(|&local| local == name)
    }

    /// The sentence of a step, or else the last before it.
    pub fn sentence_at(&self, step: usize) -> Option<&Sentence> {
        let number = self.flow.steps[..=step].iter().rev().find_map(Step::sentence)?;
        Some(&self.sentences[number])
    }
}

/// A word's token, where the definition's own names for its arguments come before J's words.
fn token(
    line: &Line,
    (lexeme, span): &(Lexeme, Span),
    reserved: &[&'static str],
) -> Result<(Token, Span)> {
    let is_word = matches!(lexeme, Lexeme::Word(WordKind::Name | WordKind::Symbol));
    let slot = reserved.iter().position(|&name| is_word && name == line.spelling(span));
    let token = match slot {
        Some(slot) => slot_token(slot, Name::reserved(reserved[slot])),
        None => match line.token(*lexeme, span)? {
            // In the old style u and v are ordinary names.
            Token::Operand(name) if reserved[slot::Y] != "y" => Token::Name(name),
            token => token,
        },
    };
    Ok((token, span.clone()))
}

fn slot_token(slot: usize, name: Name) -> Token {
    let is_operand = slot >= slot::U && !matches!(name.text, "m" | "n");
    if is_operand { Token::Operand(name) } else { Token::Name(name) }
}

/// What `y.` and the like mean in text that a definition executes. One that has them only in
/// strings was taken for new-style, so its arguments are found by their places.
pub(super) fn old_name(word: &str, slots: &[Name]) -> Option<Token> {
    let by_place = || ["y.", "x."].iter().position(|&name| name == word);
    let slot = slots.iter().position(|name| name.text == word).or_else(by_place)?;
    Some(slot_token(slot, *slots.get(slot)?))
}

/// The lines of the right operand of `:`: a string, a table of characters, or boxed strings.
pub fn lines_of(text: &Array) -> Result<Vec<Vec<u8>>> {
    let bytes = |line: &Array| match line.as_slice::<u8>() {
        Some(bytes) if line.rank() <= 1 => Ok(bytes.to_vec()),
        _ => line.text().map(String::into_bytes),
    };
    match (text.as_slice::<Array>(), text.rank()) {
        (Some(boxes), 0 | 1) => boxes.iter().map(bytes).collect(),
        (None, 0 | 1) => split_lines(&bytes(text)?),
        (None, 2) if text.is_empty() => Ok(Vec::new()),
        (None, 2) => (0..text.tally()).map(|row| bytes(&text.item(row))).collect(),
        _ => fail!(Rank, "a definition cannot be made from {}", text.description()),
    }
}
