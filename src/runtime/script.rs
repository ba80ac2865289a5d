//! Runs lines and scripts, and feeds definitions the lines that follow them.

use super::evaluate::Applier;
use super::parse::Parse;
use super::sentence::{BYTES_PER_WORD, Line, Origin, Sentence, Token};
use super::{Form, Interpreter, Value, is_catchable};
use crate::array::{Array, Type};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::host::{Stream, transfer::unable};
use crate::limits::{memory, poll, stack};
use crate::syntax::{direct, literal};
use std::rc::Rc;

/// Lines to run, and how.
#[derive(Clone, Copy, Default)]
pub struct Script<'a> {
    /// With LF line ends.
    pub text: &'a [u8],
    pub file: Option<&'a str>,
    /// Print each sentence and its result.
    pub echo: bool,
    /// Go on after an error, reporting it if echoing.
    pub keep_going: bool,
    /// Fail unless each noun that a sentence shows is all ones.
    pub assert: bool,
}

/// A script that is being run.
pub(super) struct Reader {
    lines: std::vec::IntoIter<Vec<u8>>,
    /// The origin of the line last read.
    origin: Origin,
    echo: bool,
}

type Runner<'a> = &'a mut dyn FnMut(&mut Interpreter, &Sentence) -> Result<Option<Value>>;

impl Interpreter {
    /// Runs a line typed at the prompt. Gives the value to show: none after an assignment.
    pub(crate) fn run_line(&mut self, text: &[u8]) -> Result<Option<Value>> {
        let outcome = self.run_from(text, self.origin(), None);
        if let Err(error) = &outcome {
            self.last_error = Some(error.clone().without_claim());
        }
        outcome
    }

    /// As [`Interpreter::run_line`], leaving each application of a verb to `applier`.
    pub(crate) fn trace_line(&mut self, text: &[u8], applier: Applier) -> Result<Option<Value>> {
        self.run_from(text, self.origin(), Some(applier))
    }

    fn run_from(
        &mut self,
        text: &[u8],
        origin: Origin,
        applier: Option<Applier>,
    ) -> Result<Option<Value>> {
        let file = origin.file.clone();
        let line = Line::new(&self.completed(text)?, origin);
        let run = || {
            let sentence = Sentence::of_line(&line, self.frame.names())?;
            file.iter().for_each(|file| self.scripts.note(file, &sentence));
            let value = match applier {
                _ if sentence.tokens.is_empty() => return Ok(None),
                Some(applier) => self.trace_sentence(&sentence, applier)?,
                None if self.is_observed => {
                    self.profiling_line(&line, |j| j.run_sentence(&sentence))?
                }
                None => self.run_sentence(&sentence)?,
            };
            if sentence.ends_in_assignment() {
                Ok(None)
            } else {
                self.shown(value).map_err(|error| error.at(sentence.span())).map(Some)
            }
        };
        stack::deeper(run).map_err(|error| line.blame(error, None))
    }

    /// A lone name shows its value rather than itself.
    pub(crate) fn shown(&mut self, value: Value) -> Result<Value> {
        match value.as_verb().map(|verb| &verb.form) {
            Some(&Form::Name(name)) => self.value_of(name),
            _ => Ok(value),
        }
    }

    /// A line, with as many more as it takes to close its direct definitions.
    fn completed(&mut self, first: &[u8]) -> Result<Vec<u8>> {
        let mut text = first.to_vec();
        let mut is_open = direct::is_open(&text);
        while is_open && let Some(line) = self.read_line()? {
            text.push(b'\n');
            text.extend(&line);
            is_open = !line.contains(&b'}') || direct::is_open(&text);
        }
        Ok(text)
    }

    /// The value of a sentence, among the current locals; none if it is empty.
    pub(crate) fn evaluate(&mut self, text: &[u8]) -> Result<Option<Value>> {
        self.with_sentence(text, &mut |j, sentence| j.run_sentence(sentence).map(Some))
    }

    /// Runs a sentence several times, as `6!:2` does.
    pub(crate) fn evaluate_repeatedly(&mut self, text: &[u8], times: u64) -> Result<()> {
        let run = &mut |j: &mut Self, sentence: &Sentence| {
            match j.optimizer.filter(|_| times > 1) {
                Some(optimizer) => optimizer.repeat_sentence(j, sentence, times)?,
                None => {
                    (0..times).try_for_each(|_| poll().and(j.run_sentence(sentence)).map(drop))?
                }
            }
            Ok(None)
        };
        self.with_sentence(text, run).map(drop)
    }

    fn with_sentence(&mut self, text: &[u8], run: Runner) -> Result<Option<Value>> {
        let line = Line::new(text, Origin::default());
        let run = || {
            let sentence = Sentence::of_line(&line, self.frame.names())?;
            if sentence.tokens.is_empty() { Ok(None) } else { run(self, &sentence) }
        };
        stack::deeper(run).map_err(|error| line.blame(error, None))
    }

    /// The value of some values side by side, as if they were the words of a sentence.
    pub(crate) fn phrase(&mut self, parts: Vec<Value>) -> Result<Value> {
        ensure!(!parts.is_empty(), Length, "a phrase needs at least one part");
        memory::check_room_if_large(parts.len().saturating_mul(BYTES_PER_WORD))?;
        let tokens = parts.into_iter().map(|part| (Token::Value(part), 0..0)).collect();
        let sentence = Sentence { line: Line::new(b"", Origin::default()), tokens };
        self.finish_sentence(&sentence, Parse::new(&sentence))
    }

    /// `". y`
    pub(crate) fn execute(&mut self, y: Array) -> Result<Array> {
        let value = match y.as_slice::<u8>() {
            Some(bytes) if let Some(numbers) = literal::only_numbers(bytes) => return Ok(numbers),
            Some(bytes) => self.evaluate(bytes)?,
            None => self.evaluate(y.text()?.as_bytes())?,
        };
        Ok(match value {
            Some(Value::Noun(noun)) => noun,
            _ => Array::empty_list(Type::Boolean),
        })
    }

    pub(crate) fn run_script(&mut self, script: Script) -> Result<()> {
        let mut lines = super::definition::split_lines(script.text)?;
        if let Some(first) =
            lines.first_mut().filter(|first| first.starts_with(b"#!") && script.file.is_some())
        {
            first.clear();
        }
        let origin = Origin { file: script.file.map(Rc::from), line: 0 };
        self.readers.push(Reader { lines: lines.into_iter(), origin, echo: script.echo });
        let outcome = self.run_lines(script);
        self.readers.pop();
        outcome
    }

    fn run_lines(&mut self, script: Script) -> Result<()> {
        while let Some(line) = self.next_script_line(b"   ")? {
            match self.run_line(&line).and_then(|value| self.present(value, script)) {
                Err(error) if script.keep_going && is_catchable(&error) => {
                    if script.echo {
                        self.write(Stream::Output, self.report(&error).as_bytes())?;
                    }
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn present(&mut self, value: Option<Value>, script: Script) -> Result<()> {
        let Some(value) = value else { return Ok(()) };
        if script.echo {
            let text = self.show(&value)?;
            self.write(Stream::Output, &text)?;
        }
        if let (true, Value::Noun(noun)) = (script.assert, &value) {
            let holds = super::is_all_ones(noun);
            ensure!(holds, Assertion, "line {} does not give all ones", self.origin().line);
        }
        Ok(())
    }

    fn next_script_line(&mut self, prompt: &[u8]) -> Result<Option<Vec<u8>>> {
        let Some(reader) = self.readers.last_mut() else { return Ok(None) };
        let Some(line) = reader.lines.next() else { return Ok(None) };
        reader.origin.line += 1;
        if reader.echo {
            self.write(Stream::Output, &[prompt, &line, b"\n"].concat())?;
        }
        Ok(Some(line))
    }

    /// Where the line last read came from.
    pub(crate) fn origin(&self) -> Origin {
        let in_file = self.readers.last().filter(|reader| reader.origin.file.is_some());
        in_file.map_or_else(Origin::default, |reader| reader.origin.clone())
    }

    /// The next line of the running script, or else of the host's input.
    pub(crate) fn read_line(&mut self) -> Result<Option<Vec<u8>>> {
        if self.readers.is_empty() {
            self.host.read_line().map_err(unable("read a line"))
        } else {
            self.next_script_line(b"")
        }
    }

    /// The lines up to a lone parenthesis, for `m : 0`.
    pub(crate) fn read_definition(&mut self) -> Result<Vec<Vec<u8>>> {
        let (start, mut lines) = (self.origin(), Vec::new());
        while let Some(line) = self.read_line()? {
            if crate::syntax::source::plain_blanks(&line).trim_ascii() == b")" {
                return Ok(lines);
            }
            lines.push(line);
        }
        Err(unclosed(&start))
    }
}

fn unclosed(start: &Origin) -> Error {
    let place = if start.line > 0 { format!("on line {}", start.line) } else { "here".into() };
    ErrorKind::Syntax.because(format!("the definition that begins {place} has no closing )"))
}
