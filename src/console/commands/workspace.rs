//! `)names`, `)time` and `)save`.

use super::table::{columns, shortened};
use crate::array::{Array, Type, shape_text};
use crate::console::session::Console;
use crate::console::system::{files, whole};
use crate::console::{streams, transcript, unwritten};
use crate::error::{Result, ensure, fail};
use crate::format;
use crate::limits::memory;
use crate::runtime::{Interpreter, Stream, Value, output_error};
use std::path::Path;
use std::time::Instant;

const PREVIEW_WIDTH: usize = 40;

pub fn names(console: &mut Console, locale: &str) -> Result<()> {
    let locales = &console.interpreter.locales;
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
        return console.print(text);
    }
    entries.sort_by_key(|&(name, _)| (name.to_lowercase(), name));
    let mut rows = vec![["name", "type", "shape", "value"].map(String::from)];
    for (name, value) in entries {
        let (kind, shape) = match &value {
            Value::Noun(noun) => (noun.ty().to_string(), shape(noun)),
            other => (other.class().to_string(), String::new()),
        };
        rows.push([name.into(), kind, shape, preview(&mut console.interpreter, &value)?]);
    }
    console.print(columns(&rows))
}

pub fn shape(noun: &Array) -> String {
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
pub fn time(console: &mut Console, sentence: &str) -> Result<()> {
    let start = Instant::now();
    let (outcome, bytes) = memory::peak_of(|| console.interpreter.run_line(sentence.as_bytes()));
    let seconds = start.elapsed().as_secs_f64();
    outcome?;
    let time = scaled(seconds * 1e6, ["µs", "ms", "s"]);
    console.print(format!("{time}, {}\n", scaled(bytes as f64, ["bytes", "kB", "MB", "GB"])))?;
    console.streams.get().note_varying_output();
    Ok(())
}

/// An amount to three digits, in the unit that suits it. Each unit is 1,000 of the one before.
fn scaled<const N: usize>(amount: f64, units: [&str; N]) -> String {
    let unit = (1..N).filter(|&unit| amount >= 0.9995 * 1e3f64.powi(unit as i32)).count();
    let amount = amount / 1e3f64.powi(unit as i32);
    let places =
        if unit == 0 { 0 } else { usize::from(amount < 9.995) + usize::from(amount < 99.95) };
    format!("{amount:.places$} {}", units[unit])
}

pub fn save(console: &mut Console, file: &str) -> Result<()> {
    let file = file.trim_matches(['\'', '"']);
    let mut streams = console.streams.get();
    let Some(log) = &streams.log else { fail!(Domain, ")save works at the prompt and on a pipe") };
    let most = streams::LONGEST_LOG;
    ensure!(log.len() <= most, Limit, "a transcript is kept only up to {} MB", most >> 20);
    let in_home = file.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    let path = in_home.as_deref().unwrap_or(Path::new(file));
    let bytes = match path.extension().and_then(|extension| extension.to_str()) {
        Some("ijs") => {
            fail!(FileName, "a transcript is no script; give it a name that ends in .ijx")
        }
        Some("md") => transcript::fenced(log),
        _ => log.clone(),
    };
    let is_strange = |old: &Path| {
        let ours = console.saved.get(&files::real_path(old)?).unwrap_or(&bytes);
        Ok(!whole::holds(old, ours).unwrap_or(false))
    };
    let backup = whole::write_with_backup(path, &bytes, is_strange).map_err(unwritten(path))?;
    console.saved.extend(files::real_path(path).map(|path| (path, bytes)));
    let Some(backup) = backup else { return Ok(()) };
    // The note stays out of the transcript, as the command does.
    let note = format!("The old {} is now {}\n", path.display(), backup.display());
    streams.print(Stream::Output, note.as_bytes()).map_err(output_error)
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
