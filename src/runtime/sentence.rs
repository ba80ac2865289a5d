//! A line, and the words of its sentences as tokens.

use super::scope::Copula;
use super::{Name, Value, definition};
use crate::error::{Call, Error, ErrorKind, Result};
use crate::limits::{memory, poll};
use crate::primitives::Primitive;
use crate::syntax::words::{WordKind, words};
use crate::syntax::{control, direct, literal, source};
use std::ops::Range;
use std::rc::Rc;

/// The most that a word takes on its way through a sentence: its token, its value, and its place on
/// the parser's stack.
pub(super) const BYTES_PER_WORD: usize = 256;

pub type Span = Range<usize>;

/// Where a line came from.
#[derive(Clone, Default)]
pub struct Origin {
    pub file: Option<Rc<str>>,
    /// Counted from 1: in the file if there is one, else in the definition. 0 at the prompt.
    pub line: usize,
}

impl Origin {
    pub fn below(&self, lines: usize) -> Self {
        Self { file: self.file.clone(), line: self.line + lines }
    }
}

/// A line of J, which is several lines of text if it holds a long direct definition.
pub struct Line {
    pub text: Vec<u8>,
    pub origin: Origin,
}

/// A word with its meaning, as far as that is known without running anything.
#[derive(Clone)]
pub enum Token {
    Primitive(Primitive),
    Value(Value),
    Name(Name),
    /// `u`, `v` or an old name for an operand, which stands for its value even if that is a verb.
    Operand(Name),
    /// `name_:`, which gives the value and erases the name.
    Abandon(Name),
    Copula(Copula),
    Open,
    Close,
}

impl Token {
    fn of_name(name: Name) -> Self {
        if name.is_operand() { Token::Operand(name) } else { Token::Name(name) }
    }
}

/// A word of a line, before a definition has given its own meaning to `x.` and the like.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lexeme {
    Word(WordKind),
    Control,
    DirectDefinition,
}

impl Line {
    pub fn new(text: &[u8], origin: Origin) -> Rc<Self> {
        Rc::new(Self { text: source::plain_blanks(text).into_owned(), origin })
    }

    /// The text of a word that is not a string, and so is ASCII.
    pub(super) fn spelling(&self, span: &Span) -> &str {
        std::str::from_utf8(&self.text[span.clone()]).unwrap_or("")
    }

    pub(super) fn lexemes(&self) -> Result<Vec<(Lexeme, Span)>> {
        let braces = direct::find(&self.text);
        if let Some(start) = braces.open {
            return Err(ErrorKind::Control.because("this {{ has no }}").at(start..start + 2));
        }
        let (mut lexemes, mut start) = (Vec::new(), 0);
        for definition in braces.closed.into_iter().map(Some).chain([None]) {
            let end = definition.as_ref().map_or(self.text.len(), |span| span.start);
            let words = words(&self.text[start..end])?;
            memory::check_room_if_large(
                (lexemes.len() + words.len()).saturating_mul(BYTES_PER_WORD),
            )?;
            lexemes.reserve(words.len());
            for word in words {
                let span = word.span.start + start..word.span.end + start;
                match word.kind {
                    WordKind::Comment => {}
                    WordKind::Symbol if control::is_control_word(&self.text[span.clone()]) => {
                        lexemes.push((Lexeme::Control, span));
                    }
                    kind => lexemes.push((Lexeme::Word(kind), span)),
                }
            }
            start = definition.as_ref().map_or(end, |span| span.end);
            lexemes.extend(definition.map(|span| (Lexeme::DirectDefinition, span)));
        }
        Ok(lexemes)
    }

    pub(super) fn token(&self, lexeme: Lexeme, span: &Span) -> Result<Token> {
        let text = &self.text[span.clone()];
        let token = match lexeme {
            Lexeme::Word(WordKind::Number) => {
                // A long number whose reading was interrupted is not ill-formed.
                let numbers = literal::numbers(text).or_else(|error| poll().and(Err(error)));
                numbers.map(|numbers| Token::Value(numbers.into()))
            }
            Lexeme::Word(WordKind::String) => Ok(Token::Value(literal::string(text).into())),
            Lexeme::Word(WordKind::Name) => Name::new(self.spelling(span)).map(Token::of_name),
            // Word formation takes each byte of a wider character for a word.
            Lexeme::Word(_) if !text.is_ascii() => symbol(&String::from_iter(
                String::from_utf8_lossy(&self.text[span.start..]).chars().take(1),
            )),
            Lexeme::Word(_) => symbol(self.spelling(span)),
            Lexeme::Control => Err(ErrorKind::Spelling
                .because(format!("{} works only inside a definition", self.spelling(span)))
                .with_hint("wrap the line in {{ }} and give it an argument: {{ ... }} ''")),
            Lexeme::DirectDefinition => {
                let above = self.text[..span.start].iter().filter(|&&byte| byte == b'\n').count();
                definition::direct(text, self.origin.below(above)).map(Token::Value)
            }
        };
        token.map_err(|error| error.at(span.clone()))
    }

    /// The line as a report has it.
    pub fn call(&self, definition: Option<Name>) -> Call {
        Call {
            text: String::from_utf8_lossy(&self.text).into_owned(),
            definition: definition.map(|name| name.text.into()),
            file: self.origin.file.as_deref().map(String::from),
            line: self.origin.line,
            ..Call::default()
        }
    }

    /// Records in an error that it left this line.
    #[cold]
    pub(super) fn blame(&self, error: Error, definition: Option<Name>) -> Error {
        error.leaving(self.call(definition))
    }
}

fn symbol(spelling: &str) -> Result<Token> {
    Ok(match spelling {
        "(" => Token::Open,
        ")" => Token::Close,
        "=." => Token::Copula(Copula::Local),
        "=:" => Token::Copula(Copula::Global),
        "u." => Token::Operand(Name::reserved("u.")),
        "v." => Token::Operand(Name::reserved("v.")),
        _ => match (Primitive::spelled(spelling), spelling.strip_suffix("_:")) {
            (Some(primitive), _) => Token::Primitive(primitive),
            (None, Some(name)) if Name::new(name).is_ok() => Token::Abandon(Name::new(name)?),
            _ => return Err(ErrorKind::Spelling.because(format!("{spelling} is not a word of J"))),
        },
    })
}

pub struct Sentence {
    pub line: Rc<Line>,
    pub tokens: Vec<(Token, Span)>,
}

impl Sentence {
    /// A line with no control words, as one sentence, run among the slots of a definition if any.
    pub(super) fn of_line(line: &Rc<Line>, slots: Option<&[Name]>) -> Result<Self> {
        let token = |(lexeme, span)| -> Result<_> {
            let is_inflected_letter = matches!(line.text[Span::clone(&span)], [b'm'..=b'y', b'.']);
            let old = slots.filter(|_| is_inflected_letter);
            match old.and_then(|slots| definition::old_name(line.spelling(&span), slots)) {
                Some(token) => Ok((token, span)),
                None => Ok((line.token(lexeme, &span)?, span)),
            }
        };
        let lexemes = line.lexemes()?;
        let mut tokens = Vec::with_capacity(lexemes.len());
        for lexeme in lexemes {
            tokens.push(token(lexeme)?);
        }
        Ok(Self { line: line.clone(), tokens })
    }

    /// The text from the first word to the last.
    pub fn span(&self) -> Span {
        let ends = self.tokens.first().zip(self.tokens.last());
        ends.map_or(0..0, |(first, last)| first.1.start..last.1.end)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.tokens.iter().filter_map(|(token, _)| match *token {
            Token::Name(name) | Token::Operand(name) => Some(name),
            _ => None,
        })
    }

    /// Whether the last thing that a well-formed sentence does is to assign.
    pub fn ends_in_assignment(&self) -> bool {
        let mut depth = 0usize;
        let target = self.tokens.iter().position(|(token, _)| {
            match token {
                Token::Open => depth += 1,
                Token::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0
        });
        matches!(target.and_then(|at| self.tokens.get(at + 1)), Some((Token::Copula(_), _)))
    }
}
