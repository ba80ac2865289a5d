//! A phrase as a line of J, with the parentheses and blanks that J gives it.

use super::{Phrase, Representation};
use crate::array::Array;
use crate::error::Result;
use crate::format::Style;
use crate::format::noun_phrase::{EXACT, Linear};
use crate::limits::{poll, stack};
use crate::runtime::Definition;
use crate::runtime::definition::Written;
use crate::syntax::words::{WordKind, words};

type Text = Vec<u8>;

pub struct Writer {
    /// Whether every part of more than one word is in parentheses.
    is_parenthesised: bool,
    /// Whether a direct definition keeps its braces.
    keeps_braces: bool,
    nouns: Linear,
    /// The lines of the definitions that are written `3 : 0`.
    bodies: Text,
}

impl Writer {
    /// For `5!:5` and `5!:6`.
    pub fn exact(how: Representation) -> Self {
        let is_parenthesised = how == Representation::Parenthesised;
        Self { is_parenthesised, keeps_braces: false, nouns: EXACT, bodies: Text::new() }
    }

    pub fn for_console(how: Representation, style: &Style) -> Self {
        Self {
            keeps_braces: true,
            nouns: Linear { precision: style.precision },
            ..Self::exact(how)
        }
    }

    pub fn finish(mut self, phrase: &Phrase) -> Result<Text> {
        let line = self.write(phrase)?;
        Ok([line, self.bodies].concat())
    }

    fn write(&mut self, phrase: &Phrase) -> Result<Text> {
        poll()?;
        stack::deeper(|| match phrase {
            // The blank keeps two braces from making one word.
            Phrase::Word(brace @ ("{" | "}")) => Ok(format!("{brace} ").into()),
            Phrase::Word(word) => Ok(word.as_bytes().into()),
            Phrase::Noun(noun) => self.nouns.noun(noun),
            Phrase::Gerund(verbs) => self.gerund(verbs),
            Phrase::Definition(definition) => self.definition(definition),
            Phrase::Derived(parts) => self.derived(parts),
            Phrase::VerbTrain(parts) => self.verb_train(parts),
            Phrase::ModifierTrain(parts) => self.modifier_train(parts),
        })
    }

    /// A phrase on the left of a modifier, which takes all that is there.
    fn left_operand(&mut self, phrase: &Phrase) -> Result<Text> {
        let text = self.write(phrase)?;
        self.as_left_operand(phrase, text)
    }

    fn as_left_operand(&self, phrase: &Phrase, text: Text) -> Result<Text> {
        let is_plain_number = |byte: &u8| matches!(byte, b'0'..=b'9' | b'_' | b' ');
        let is_bare = match phrase {
            _ if self.is_parenthesised && starts_number(&text) => text.iter().all(is_plain_number),
            Phrase::Noun(_) => words(&text)?.len() == 1,
            Phrase::Word(_) => !(self.is_parenthesised && text.ends_with(b" ")),
            Phrase::VerbTrain(_) | Phrase::ModifierTrain(_) => false,
            _ => !self.is_parenthesised,
        };
        Ok(if is_bare { text } else { parenthesised(&text) })
    }

    /// A phrase on the right of a conjunction, which takes one word.
    fn right_operand(&mut self, phrase: &Phrase) -> Result<Text> {
        let text = self.write(phrase)?;
        let is_bare = match phrase {
            Phrase::Word(_) => is_short(&text) || last_word(&text) == Some(WordKind::Name),
            Phrase::Noun(_) => words(&text)?.len() == 1,
            Phrase::Definition(_) => text.starts_with(b"{{"),
            _ => false,
        };
        Ok(if is_bare { text } else { parenthesised(&text) })
    }

    fn gerund(&mut self, verbs: &[Phrase]) -> Result<Text> {
        let mut text = self.left_operand(&verbs[0])?;
        for (index, verb) in verbs.iter().enumerate().skip(1) {
            if self.is_parenthesised && index > 1 {
                text = parenthesised(&text);
            }
            text.push(b'`');
            text.extend(self.right_operand(verb)?);
        }
        Ok(text)
    }

    fn derived(&mut self, parts: &[Phrase]) -> Result<Text> {
        let left = self.left_operand(&parts[0])?;
        let modifier = self.write(&parts[1])?;
        let right = parts.get(2).map(|right| self.right_operand(right)).transpose()?;
        if let Phrase::Word(_) = parts[1] {
            return Ok([adjoined(left, &modifier), right.unwrap_or_default()].concat());
        }
        let left = if would_merge(&left, &modifier) { parenthesised(&left) } else { left };
        let texts = [left, parenthesised(&modifier)].into_iter().chain(right);
        Ok(texts.collect::<Vec<_>>().join(&b' '))
    }

    fn verb_train(&mut self, parts: &[Phrase]) -> Result<Text> {
        let mut texts = Vec::<Text>::new();
        for (index, part) in parts.iter().enumerate() {
            let text = self.write(part)?;
            if let Some(before) = texts.last_mut().filter(|before| would_merge(before, &text)) {
                *before = parenthesised(before);
            }
            let is_fork = matches!(part, Phrase::VerbTrain(tines) if tines.len() == 3);
            let continues = index == 2 && is_fork && !self.is_parenthesised;
            texts.push(if continues { text } else { self.as_left_operand(part, text)? });
        }
        Ok(texts.join(&b' '))
    }

    fn modifier_train(&mut self, parts: &[Phrase]) -> Result<Text> {
        let first = match &parts[0] {
            gerund @ Phrase::Gerund(_) => parenthesised(&self.write(gerund)?),
            other => self.left_operand(other)?,
        };
        let rest =
            parts[1..].iter().map(|part| self.right_operand(part)).collect::<Result<Vec<_>>>()?;
        Ok(match (&parts[1], &rest[..]) {
            (Phrase::Noun(_), [noun]) if !is_short(noun) && noun[0] != b'(' => {
                [first, parenthesised(noun)].concat()
            }
            (_, [second]) => adjoined(first, second),
            _ => [first, rest.join(&b' ')].join(&b' '),
        })
    }

    fn definition(&mut self, definition: &Definition) -> Result<Text> {
        let mut lines = &definition.lines[..];
        let is_divider = |line: &Text| line.trim_ascii() == b":";
        if definition.written != Written::WithColon && self.keeps_braces {
            let body = lines.join(&b'\n');
            let last_word = words(&body).ok().and_then(|mut words| words.pop());
            let ends_in_comment = last_word.is_some_and(|word| word.kind == WordKind::Comment);
            let letter = match definition.kind {
                3 if lines.iter().any(is_divider) => 'v',
                kind => ['a', 'c', 'm', 'd'][usize::from(kind) - 1],
            };
            let opening = match definition.written {
                Written::Declared if lines.len() > 1 => format!("{{{{){letter}\n"),
                Written::Declared => format!("{{{{){letter}: "),
                _ => "{{ ".into(),
            };
            return Ok(
                [opening.as_bytes(), &body, if ends_in_comment { b"\n}}" } else { b"}}" }].concat()
            );
        }
        if let Some(divider) = lines.iter().position(is_divider).filter(|_| definition.kind == 4) {
            lines = &lines[divider + 1..];
        }
        let string = |line| self.nouns.operand(&Array::string(line));
        let text = match lines {
            [] => b"''".into(),
            [line] => string(line)?,
            [divider, line] if is_divider(divider) => {
                [b"(':'; ", &self.nouns.noun(&Array::string(line))?[..], b")"].concat()
            }
            _ => {
                self.bodies.extend([b"\n", &lines.join(&b'\n')[..], b"\n)"].concat());
                b"0".into()
            }
        };
        Ok([format!("{} : ", definition.kind).into(), text].concat())
    }
}

fn parenthesised(text: &[u8]) -> Text {
    [b"(", text, b")"].concat()
}

fn starts_number(text: &[u8]) -> bool {
    matches!(text.first(), Some(b'0'..=b'9' | b'_'))
}

/// The kind of the last word, if it is made of letters, digits and points.
fn last_word(text: &[u8]) -> Option<WordKind> {
    let is_outside = |byte: &u8| !(byte.is_ascii_alphanumeric() || b"_.".contains(byte));
    let start = text.iter().rposition(is_outside).map_or(0, |before| before + 1);
    Some(words(&text[start..]).ok()?.pop()?.kind)
}

/// Whether two texts look like one list of numbers when only a blank parts them.
fn would_merge(left: &[u8], right: &[u8]) -> bool {
    starts_number(right) && matches!(left.last(), Some(b'0'..=b'9' | b'_' | b'.' | b'x'))
}

/// Whether a text is one character, with one inflection at most.
fn is_short(text: &[u8]) -> bool {
    matches!(text, [_] | [_, b'.' | b':'])
}

/// Two texts, with a blank between only if they would run together.
fn adjoined(mut left: Text, right: &[u8]) -> Text {
    let runs_on = match right[0] {
        b'.' | b':' => true,
        first if first.is_ascii_alphanumeric() || first == b'_' => {
            matches!(last_word(&left), Some(WordKind::Number | WordKind::Name))
        }
        _ => false,
    };
    left.extend(runs_on.then_some(b' '));
    left.extend(right);
    left
}
