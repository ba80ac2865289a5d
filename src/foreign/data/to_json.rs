//! Arrays as JSON.

use super::{MAX_DEPTH, WORDS, append, numbers};
use crate::array::{Array, Symbol, Type};
use crate::error::{Result, ensure, fail};
use crate::format::unicode;
use crate::limits::{memory, poll, stack};
use crate::syntax::source::mixed_text;

#[derive(Clone, Copy, PartialEq)]
pub enum Shapes {
    /// An object is a row of keys over a row of values.
    Json,
    /// An object has a row for each key and value, and is written with a line for each.
    Pjson,
}

pub fn write(y: &Array, shapes: Shapes) -> Result<Array> {
    let mut writer = Writer { shapes, out: Vec::new() };
    writer.value(y, 0)?;
    Ok(Array::list(writer.out))
}

struct Writer {
    shapes: Shapes,
    out: Vec<u8>,
}

impl Writer {
    fn put(&mut self, text: &str) -> Result<()> {
        append(&mut self.out, text.as_bytes())
    }

    fn value(&mut self, y: &Array, depth: usize) -> Result<()> {
        poll()?;
        match (y.ty(), y.rank()) {
            (ty, 0 | 1) if ty.is_character() => self.string_or_word(&unicode::utf8(y)?),
            (Type::Boxed, 0 | 1) => {
                self.members(["[", ",", "]"], y.len(), depth, |writer, index| {
                    writer.value(&y.data()[index], depth + 1)
                })
            }
            (Type::Boxed, _) if let Some(steps) = self.object_steps(y) => {
                self.object(y, steps, depth)
            }
            (Type::Symbol, 0) => self.string(&y.data::<Symbol>()[0].text()),
            (_, 0) => self.number(y),
            _ => self.members(["[", ",", "]"], y.tally(), depth, |writer, index| {
                writer.value(&y.item(index), depth + 1)
            }),
        }
    }

    fn members(
        &mut self,
        [open, between, close]: [&str; 3],
        count: usize,
        depth: usize,
        mut member: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        ensure!(depth < MAX_DEPTH, Limit, "JSON nests {MAX_DEPTH} deep at most");
        memory::reserve(&mut self.out, count.saturating_mul(2))?;
        self.put(open)?;
        for index in 0..count {
            self.put(if index > 0 { between } else { "" })?;
            stack::deeper(|| member(self, index))?;
        }
        self.put(close)
    }

    /// If a boxed table is an object: the steps from a key to the next key, and to its value.
    fn object_steps(&self, y: &Array) -> Option<[usize; 2]> {
        let steps = match (self.shapes, y.shape()) {
            (Shapes::Json, &[2, count]) => [1, count],
            (Shapes::Pjson, [_, 2]) => [2, 1],
            _ => return None,
        };
        let mut keys = y.data::<Array>().iter().step_by(steps[0]).take(y.len() / 2);
        keys.all(|key| key.rank() <= 1 && (key.ty().is_character() || key.is_empty()))
            .then_some(steps)
    }

    fn object(&mut self, y: &Array, [to_key, to_value]: [usize; 2], depth: usize) -> Result<()> {
        let has_lines = self.shapes == Shapes::Pjson && !y.is_empty();
        let marks = if has_lines { ["{\n", ",\n", "\n}"] } else { ["{", ",", "}"] };
        self.members(marks, y.len() / 2, depth, |writer, index| {
            writer.string(&unicode::utf8(&y.data()[index * to_key])?)?;
            writer.put(":")?;
            writer.value(&y.data()[index * to_key + to_value], depth + 1)
        })
    }

    fn string_or_word(&mut self, text: &[u8]) -> Result<()> {
        match WORDS.iter().find(|(_, stand_in)| stand_in.as_bytes() == text) {
            Some((word, _)) if self.shapes == Shapes::Json => self.put(word),
            _ => self.string(text),
        }
    }

    fn string(&mut self, text: &[u8]) -> Result<()> {
        // A control character takes six bytes.
        memory::reserve(&mut self.out, 6 * text.len() + 2)?;
        let written = match str::from_utf8(text) {
            Ok(text) => serde_json::to_writer(&mut self.out, text),
            Err(_) => serde_json::to_writer(&mut self.out, mixed_text(text).as_str()),
        };
        written.expect("a vector takes any string");
        Ok(())
    }

    fn number(&mut self, y: &Array) -> Result<()> {
        let y = match y.ty() {
            Type::Rational => y.cast(Type::Extended).or_else(|_| y.cast(Type::Float))?,
            Type::Complex => y.cast(Type::Float)?,
            _ => y.clone(),
        };
        match (y.as_atom::<f64>().is_none_or(f64::is_finite), self.shapes) {
            (true, _) => numbers::write(&y, 0, &mut self.out),
            (false, Shapes::Pjson) => self.put("null"),
            (false, Shapes::Json) => fail!(Domain, "JSON has no number for _, __ or _."),
        }
    }
}
