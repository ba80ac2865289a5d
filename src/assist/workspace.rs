//! `)names` and `)time`.

use super::table::{columns, shortened};
use crate::array::{Array, Type, shape_text};
use crate::error::{Result, fail};
use crate::format::{self, Style};
use crate::host::transfer::unable;
use crate::limits::memory;
use crate::runtime::{Interpreter, Value};
use std::time::Duration;

const PREVIEW_WIDTH: usize = 40;
/// How many levels of boxes a preview opens.
const PREVIEW_LEVELS: usize = 4;

pub fn names(interpreter: &mut Interpreter, locale: &str) -> Result<String> {
    let locales = &interpreter.locales;
    let Some(id) = (if locale.is_empty() { Some(locales.current()) } else { locales.find(locale) })
    else {
        fail!(Locale, "there is no locale {locale}")
    };
    let mut entries: Vec<_> =
        locales.entries(id).map(|(name, value)| (name.text, value.clone())).collect();
    if entries.is_empty() {
        let text = format!(
            "There are no names in {} yet. )names z lists the library's.\n",
            locales.name(id)
        );
        return Ok(text);
    }
    entries.sort_by_key(|&(name, _)| (name.to_lowercase(), name));
    let mut rows = vec![["name", "type", "shape", "value"].map(String::from)];
    for (name, value) in entries {
        let [name, kind, shape, start] = row(interpreter, name, &value)?;
        let is_flat = value.as_noun().is_none_or(|it| it.rank() <= 1 && it.ty() != Type::Boxed);
        rows.push([name, kind, shape, if is_flat { start } else { String::new() }]);
    }
    Ok(columns(&rows))
}

/// A name, its type, its shape and the start of its value.
pub(super) fn row(interpreter: &mut Interpreter, name: &str, value: &Value) -> Result<[String; 4]> {
    let (kind, shape) = match value {
        Value::Noun(noun) => (noun.ty().to_string(), shape(noun)),
        other => (other.class().to_string(), String::new()),
    };
    Ok([name.into(), kind, shape, preview(interpreter, value)?])
}

pub(super) fn shape(noun: &Array) -> String {
    match noun.as_sparse().map_or(noun.shape(), |sparse| &sparse.shape) {
        [] => "atom".into(),
        shape => shape_text(shape),
    }
}

/// The start of a value, on one line.
pub(super) fn preview(interpreter: &mut Interpreter, value: &Value) -> Result<String> {
    let text = match value {
        Value::Noun(noun) => on_one_line(noun, &interpreter.settings.style, 0)?,
        other => String::from_utf8_lossy(&interpreter.show(other)?).into(),
    };
    Ok(shortened(&text, PREVIEW_WIDTH).replace(char::is_control, " "))
}

/// The first atoms of a noun, with `/` between rows and each box in brackets.
fn on_one_line(noun: &Array, style: &Style, level: usize) -> Result<String> {
    if noun.ty() == Type::Sparse || noun.is_empty() || level == PREVIEW_LEVELS {
        return Ok(if noun.is_empty() || level == 0 { "" } else { "..." }.into());
    }
    let (width, mut text) = (noun.shape().last().copied().unwrap_or(1), String::new());
    for start in (0..noun.len()).step_by(width) {
        text += if start > 0 { " / " } else { "" };
        let row = noun.view(start, &[width.min(2 * PREVIEW_WIDTH)]);
        if let Some(boxes) = row.contents() {
            for contents in boxes {
                if text.len() <= 4 * PREVIEW_WIDTH {
                    text += &format!("[{}]", on_one_line(contents, style, level + 1)?);
                }
            }
        } else {
            text += String::from_utf8_lossy(&format::display(&row, style)?).trim_end_matches('\n');
        }
        if text.len() > 4 * PREVIEW_WIDTH {
            break;
        }
    }
    Ok(text)
}

/// The sentence runs once, since it may have effects.
pub fn time(interpreter: &mut Interpreter, sentence: &str) -> Result<String> {
    let host = interpreter.host.clone();
    let clock = || host.clock().elapsed().map_err(unable("read the time"));
    let start = clock()?;
    let (outcome, bytes) = memory::peak_of(|| interpreter.run_line(sentence.as_bytes()));
    let time = clock()?.saturating_sub(start);
    outcome?;
    Ok(format!("{}, {}\n", time_text(time), bytes_text(bytes)))
}

pub(super) fn time_text(time: Duration) -> String {
    scaled(time.as_secs_f64() * 1e6, ["µs", "ms", "s"])
}

pub(super) fn bytes_text(bytes: usize) -> String {
    scaled(bytes as f64, ["bytes", "kB", "MB", "GB"])
}

/// An amount to three digits, in the unit that suits it. Each unit is 1,000 of the one before.
fn scaled<const N: usize>(amount: f64, units: [&str; N]) -> String {
    let unit = (1..N).filter(|&unit| amount >= 0.9995 * 1e3f64.powi(unit as i32)).count();
    let amount = amount / 1e3f64.powi(unit as i32);
    let places =
        if unit == 0 { 0 } else { usize::from(amount < 9.995) + usize::from(amount < 99.95) };
    format!("{amount:.places$} {}", units[unit])
}

#[cfg(test)]
mod tests {
    #[test]
    fn amounts_have_three_digits() {
        let scaled = |amount| super::scaled(amount, ["µs", "ms", "s"]);
        assert_eq!(
            [12.3, 999.7, 12_345.0, 2.5e9].map(scaled),
            ["12 µs", "1.00 ms", "12.3 ms", "2500 s"]
        );
    }
}
