//! `)names` and `)time`.

use super::table::{columns, shortened};
use crate::array::{Array, Type, shape_text};
use crate::error::{Result, fail};
use crate::format;
use crate::host::transfer::unable;
use crate::limits::memory;
use crate::runtime::{Interpreter, Value};

const PREVIEW_WIDTH: usize = 40;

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
        let (kind, shape) = match &value {
            Value::Noun(noun) => (noun.ty().to_string(), shape(noun)),
            other => (other.class().to_string(), String::new()),
        };
        rows.push([name.into(), kind, shape, preview(interpreter, &value)?]);
    }
    Ok(columns(&rows))
}

pub(super) fn shape(noun: &Array) -> String {
    match noun.as_sparse().map_or(noun.shape(), |sparse| &sparse.shape) {
        [] => "atom".into(),
        shape => shape_text(shape),
    }
}

/// The start of a verb or of a plain list. Tables and boxes do not fit on a line.
fn preview(interpreter: &mut Interpreter, value: &Value) -> Result<String> {
    let text = match value {
        Value::Noun(noun) if noun.rank() > 1 || matches!(noun.ty(), Type::Boxed | Type::Sparse) => {
            Vec::new()
        }
        Value::Noun(noun) => format::display(
            &noun.items(0..noun.tally().min(2 * PREVIEW_WIDTH)),
            &interpreter.settings.style,
        )?,
        other => interpreter.show(other)?,
    };
    Ok(shortened(&String::from_utf8_lossy(&text), PREVIEW_WIDTH).replace(char::is_control, " "))
}

/// The sentence runs once, since it may have effects.
pub fn time(interpreter: &mut Interpreter, sentence: &str) -> Result<String> {
    let host = interpreter.host.clone();
    let clock = || host.clock().elapsed().map_err(unable("read the time"));
    let start = clock()?;
    let (outcome, bytes) = memory::peak_of(|| interpreter.run_line(sentence.as_bytes()));
    let seconds = clock()?.saturating_sub(start).as_secs_f64();
    outcome?;
    let time = scaled(seconds * 1e6, ["µs", "ms", "s"]);
    Ok(format!("{time}, {}\n", scaled(bytes as f64, ["bytes", "kB", "MB", "GB"])))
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
