//! `16!:`: patterns and their handles, under the `rx` verbs. Positions are in bytes.

#[cfg_attr(not(feature = "regex"), path = "regex/absent.rs")]
mod engine;

use super::{Foreign, bytes};
use crate::array::{Array, Type};
use crate::error::{Result, fail};
use crate::limits::memory;
use crate::runtime::Interpreter;
use engine::Engine;
use std::collections::BTreeMap;

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "compile a pattern, and give its handle").monad(compile),
    Foreign::new(
        1,
        "the first match of the pattern or handle x: a start and length for each group",
    )
    .dyad(first_match),
    Foreign::new(2, "all matches of the pattern or handle x").dyad(all_matches),
    Foreign::new(3, "free a handle").monad(free),
    Foreign::new(4, "the handles in use").monad(handles),
    Foreign::new(5, "the number of groups of a handle, and its pattern").monad(describe),
    Foreign::new(6, "what was wrong with the last pattern or match that failed").monad(last_error),
];

const NO_MATCH: [i64; 2] = [-1, 0];
/// What compiling a pattern may take: our copies of it, with escapes, and PCRE2's parsed form.
const BYTES_PER_CHARACTER: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pattern {
    source: Vec<u8>,
    is_utf8: bool,
    is_multiline: bool,
}

#[derive(Default)]
pub struct Patterns {
    handles: BTreeMap<i64, Pattern>,
    last_handle: i64,
    engine: Engine,
}

impl Patterns {
    /// A string or a handle, alone or as `pattern;utf8,multiline`. A handle keeps its own options.
    fn pattern(&self, x: &Array) -> Result<Pattern> {
        let (x, is_utf8, is_multiline) = match x.as_slice::<Array>() {
            Some([x, options]) if let [is_utf8, is_multiline] = options.values::<i64>()?[..] => {
                (x, is_utf8 != 0, is_multiline != 0)
            }
            _ => (x, true, true),
        };
        if !x.ty().is_numeric() || x.is_empty() {
            memory::check_room_if_large(x.len().saturating_mul(BYTES_PER_CHARACTER))?;
            return Ok(Pattern { source: bytes(x)?.into(), is_utf8, is_multiline });
        }
        let handle = x.value()?;
        match self.handles.get(&handle) {
            Some(pattern) => Ok(pattern.clone()),
            None => fail!(Domain, "{handle} is not the handle of a pattern"),
        }
    }

    /// A table of starts and lengths for each match, up to the `most` wanted.
    fn matches(&mut self, x: &Array, y: &Array, most: usize) -> Result<Array> {
        let (pattern, text) = (self.pattern(x)?, y.reshaped(&[y.len()])?);
        let (groups, spans) = self.engine.search(pattern, &bytes(&text)?, most)?;
        let groups = if spans.is_empty() { 1 } else { groups };
        Ok(Array::new(&[spans.len() / (2 * groups), groups, 2], spans))
    }

    fn groups(&mut self, pattern: &Pattern) -> Result<usize> {
        Ok(self.engine.search(pattern.clone(), b"", 0)?.0)
    }
}

fn first_match(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    let found = interpreter.system().patterns.matches(x, y, 1)?;
    if found.is_empty() { Array::from_slice(&[1, 2], &NO_MATCH) } else { Ok(found.item(0)) }
}

fn all_matches(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    interpreter.system().patterns.matches(x, y, usize::MAX)
}

fn compile(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let patterns = &mut interpreter.system().patterns;
    let pattern = patterns.pattern(y)?;
    if let Some((&handle, _)) = patterns.handles.iter().find(|&(_, old)| *old == pattern) {
        return Ok(Array::atom(handle));
    }
    patterns.groups(&pattern)?;
    patterns.last_handle += 1;
    patterns.handles.insert(patterns.last_handle, pattern);
    Ok(Array::atom(patterns.last_handle))
}

fn free(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    engine::check_present()?;
    for handle in y.values::<i64>()?.iter() {
        interpreter.system().patterns.handles.remove(handle);
    }
    Ok(Array::nothing())
}

fn handles(interpreter: &mut Interpreter, _: &Array) -> Result<Array> {
    engine::check_present()?;
    Ok(Array::list(interpreter.system().patterns.handles.keys().copied().collect()))
}

fn describe(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    engine::check_present()?;
    let patterns = &mut interpreter.system().patterns;
    let pattern = patterns.pattern(&y.cast(Type::Integer)?)?;
    Ok(Array::list(vec![Array::count(patterns.groups(&pattern)?), Array::list(pattern.source)]))
}

fn last_error(interpreter: &mut Interpreter, _: &Array) -> Result<Array> {
    engine::check_present()?;
    Ok(Array::string(&interpreter.system().patterns.engine.last_error))
}
