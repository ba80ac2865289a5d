//! The value of a text, which is that of its last sentence.

use crate::host::PythonHost;
use minij::unstable::Session;
use minij::unstable::exchange::guarded;
use minij::unstable::unfinished::{self, Openings};
use minij::{Error, Interpreter};

/// Gives the value of one sentence: as a noun, or as a verb.
pub type Reader<T> = fn(&mut Interpreter, &str) -> Result<T, Error>;

/// Runs the lines before the last sentence as a script, and reads that sentence.
pub fn last<T>(
    session: &mut Session,
    host: &PythonHost,
    text: &str,
    read: Reader<T>,
) -> Result<T, Error> {
    if !text.contains('\n') {
        return guarded(&mut session.interpreter, |j| read(j, text));
    }
    let lines: Vec<_> = text.trim_end().lines().collect();
    let mut start = 0;
    while let Some(length) =
        unfinished::first_length(&lines[start..]).filter(|length| start + length < lines.len())
    {
        start += length;
    }
    let (script, piece) = lines.split_at(start);
    let mut openings = Openings::default();
    let opens_body = |line: &&str| {
        openings.read(line);
        openings.is_in_body()
    };
    let (sentence, body) =
        piece.split_at(piece.iter().position(opens_body).map_or(piece.len(), |at| at + 1));
    session.set_waiting(body);
    host.is_deaf.set(!body.is_empty());
    let value = guarded(&mut session.interpreter, |j| {
        j.run(&script.join("\n"))?;
        read(j, &sentence.join("\n"))
    });
    session.set_waiting(&[]);
    host.is_deaf.set(false);
    value
}
