//! Transcripts as input: played through a session, or pasted at a prompt.

pub mod extent;

use super::session::{Flow, Session};
use super::unfinished;
use crate::error::ErrorKind;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

pub fn is_remark(line: &str) -> bool {
    line.trim().is_empty() || line.starts_with("NB.")
}

/// The index of the first line that is no remark, and whether it follows a prompt.
pub fn first_sentence(lines: &[&str]) -> Option<(usize, bool)> {
    let first = lines.iter().position(|line| !is_remark(line) && !line.starts_with("#!"))?;
    Some((first, extent::after_prompt(lines[first]).is_some()))
}

/// A sentence that has run. Its places are indices among the lines.
pub struct Played {
    pub index: usize,
    /// What the transcript has as its output.
    pub output: Range<usize>,
    pub printed: String,
}

/// Why the lines were not played to their end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// The definition that begins at this index is never closed.
    Unclosed(usize),
    /// The last sentence was an exit.
    Exit,
    /// The last sentence failed, and the transcript does not say so.
    Failure,
}

struct Player {
    lines: Vec<String>,
    /// The lines of the sentence that is running.
    piece: Option<Range<usize>>,
    played: Vec<Played>,
    halt: Option<Halt>,
    halts_at_failure: bool,
}

/// Runs the sentences from the line `first` on, in a session whose output is captured. The lines
/// wait in the session, which takes those that a sentence reads.
pub fn play(
    session: &mut Session,
    lines: &[&str],
    first: usize,
    halts_at_failure: bool,
) -> (Vec<Played>, Option<Halt>) {
    session.set_waiting(&lines[first..]);
    let lines = lines.iter().map(|&line| line.into()).collect();
    let player = Player { lines, piece: None, played: Vec::new(), halt: None, halts_at_failure };
    let player = Rc::new(RefCell::new(player));
    // A call that stops takes the sentences that follow, just as it did at the prompt.
    let shared = player.clone();
    let outer = session.read_at_stops(Some(Rc::new(move |it| shared.borrow_mut().next_line(it))));
    loop {
        let Some(line) = player.borrow_mut().next_line(session) else { break };
        if session.respond(&line) != Flow::Continue {
            let mut player = player.borrow_mut();
            player.settle(session);
            player.halt = (session.count_waiting() > 0).then_some(Halt::Exit);
            break;
        }
    }
    session.read_at_stops(outer);
    let mut player = player.borrow_mut();
    (std::mem::take(&mut player.played), player.halt)
}

impl Player {
    fn position(&self, session: &Session) -> usize {
        self.lines.len().saturating_sub(session.count_waiting())
    }

    fn next_line(&mut self, session: &mut Session) -> Option<Vec<u8>> {
        if self.piece.as_ref().is_none_or(|piece| piece.end <= self.position(session)) {
            self.settle(session);
            let index = self.position(session);
            if self.halt.is_some() || index == self.lines.len() {
                return None;
            }
            self.piece = unfinished::first_length(&self.lines[index..]).map(|n| index..index + n);
            self.halt = self.piece.is_none().then_some(Halt::Unclosed(index));
            self.piece.as_ref()?;
        }
        session.next_waiting()
    }

    /// Notes what the last sentence has printed, and passes over its output in the transcript.
    fn settle(&mut self, session: &mut Session) {
        let Some(piece) = self.piece.take() else { return };
        // In a file, any of these ends a line.
        let printed = session.take_printed().replace("\r\n", "\n").replace('\r', "\n");
        let start = self.position(session);
        let rest = Vec::from_iter(self.lines[start..].iter().map(String::as_str));
        let length = extent::output_length(&rest, &Vec::from_iter(printed.lines()));
        (0..length).for_each(|_| drop(session.next_waiting()));
        let had_failed = rest[..length].iter().any(|line| line.starts_with('|'));
        let is_new = |kind| kind == ErrorKind::Interrupt || !had_failed;
        if session.take_failure().is_some_and(is_new) && self.halts_at_failure {
            self.halt = Some(Halt::Failure);
        }
        self.played.push(Played { index: piece.start, output: start..start + length, printed });
    }
}

/// The sentences of a pasted text that is a transcript, without their outputs.
pub fn pasted_sentences(text: &str) -> Option<Vec<String>> {
    let lines: Vec<_> = text.lines().skip_while(|line| line.trim().is_empty()).collect();
    let (mut sentences, mut rest) = (Vec::new(), &lines[..]);
    let (mut has_prompt, mut has_output) = (false, false);
    while let Some(first) = rest.first() {
        // A selection often starts after the first prompt, so that one may be missing.
        has_prompt |= extent::after_prompt(first).is_some();
        let (piece, after) = rest.split_at(unfinished::first_length(rest)?);
        let output;
        (output, rest) = after.split_at(extent::output_length(after, &[]));
        let output: Vec<_> = output.iter().filter(|line| !is_remark(line)).collect();
        let is_report = output.first().is_some_and(|line| line.starts_with('|'));
        let is_script = assigns(first) && !output.is_empty() && !first.contains("echo")
            || output.iter().any(|line| assigns(line));
        if is_script && !is_report {
            return None;
        }
        has_output |= !output.is_empty();
        sentences.push(piece.join("\n"));
    }
    (has_prompt && has_output).then_some(sentences)
}

/// Whether a line starts with an assignment, and so neither is output nor has any.
fn assigns(line: &str) -> bool {
    let rest = line.trim_start().trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    rest.trim_start().starts_with("=:") || rest.trim_start().starts_with("=.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pasted_transcript_is_told_from_a_script() {
        for (text, sentences) in [
            ("   1 + 2\n3\n   a=: 4\n   a\n4", Some("1 + 2|a=: 4|a")),
            ("1 + 2\n3\n   2 * 3\n6\n", Some("1 + 2|2 * 3")),
            (
                "   t\n   1    2\n1000 2000\n   f=: 3 : 0\ny\n)\n   f 1\n1",
                Some("t|f=: 3 : 0\ny\n)|f 1"),
            ),
            ("   a=: 1 + 'a'\n|domain error\n|   a=: 1 + 'a'\n   2\n2", Some("a=: 1 + 'a'|2")),
            ("1 + 2\n3 + 4", None),
            ("   1 + 2\n   3 + 4", None),
            ("a=: 1\n   b=: 2\necho a", None),
            ("   echo 1\nb=: 2\n", None),
        ] {
            let trimmed =
                |all: Vec<String>| Vec::from_iter(all.iter().map(|it| it.trim())).join("|");
            assert_eq!(pasted_sentences(text).map(trimmed).as_deref(), sentences, "{text}");
        }
    }
}
