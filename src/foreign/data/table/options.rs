//! What the caller of `readtable` has settled, so that it need not be found.

use crate::array::{Array, Type};
use crate::error::{Result, ensure, fail};
use crate::foreign::bytes;

#[derive(Default)]
pub struct Options {
    pub separator: Option<u8>,
    pub decimal: Option<u8>,
    pub header: Option<bool>,
    /// The number of lines above the table.
    pub skip: Option<usize>,
    /// The number of lines below the table, up to the last that is not empty.
    pub footer: Option<usize>,
    /// The names of the columns that stay text.
    text: Vec<Array>,
}

impl Options {
    /// Boxed names and values, by turns.
    pub fn read(x: &Array) -> Result<Self> {
        let mut options = Self::default();
        let are_pairs = x.is_empty() || x.ty() == Type::Boxed && x.len().is_multiple_of(2);
        ensure!(are_pairs, Domain, "the options must be name;value pairs, not {}", x.description());
        for [name, value] in x.values::<Array>()?.as_chunks().0 {
            match name.text()?.as_str() {
                "separator" => match bytes(value)?[..] {
                    [byte] if byte.is_ascii() && !b"\"\r\n".contains(&byte) => {
                        options.separator = Some(byte)
                    }
                    _ => fail!(Domain, "the separator is one character, but no quote or line end"),
                },
                "decimal" => match bytes(value)?[..] {
                    [mark @ (b'.' | b',')] => options.decimal = Some(mark),
                    _ => fail!(Domain, "the decimal mark is '.' or ','"),
                },
                "header" => options.header = Some(value.value()?),
                "skip" => options.skip = Some(line_count(value)?),
                "footer" => options.footer = Some(line_count(value)?),
                "text" => options.text = value.as_slice().map_or(vec![value.clone()], Vec::from),
                other => fail!(
                    Domain,
                    "{other} is not one of the options separator, decimal, header, skip, footer and text"
                ),
            }
        }
        Ok(options)
    }

    /// Whether each of the columns with these names stays text.
    pub fn text_columns(&self, names: &[Array]) -> Result<Vec<bool>> {
        let mut stays = vec![false; names.len()];
        for wanted in &self.text {
            let spelling = bytes(wanted)?;
            let is_wanted = |name: &Array| name.data::<u8>() == &spelling[..];
            ensure!(names.iter().any(is_wanted), Domain, "no column is named {}", wanted.text()?);
            stays.iter_mut().zip(names).for_each(|(stays, name)| *stays |= is_wanted(name));
        }
        Ok(stays)
    }
}

fn line_count(value: &Array) -> Result<usize> {
    match value.value::<i64>()?.try_into() {
        Ok(lines) => Ok(lines),
        Err(_) => fail!(Domain, "a number of lines cannot be negative"),
    }
}
