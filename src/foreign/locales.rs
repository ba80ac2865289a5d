//! `18!:`: locales. One is given by its name in a box, or by its number.

use super::{ALL, Foreign, expect_empty, name_list, opened};
use crate::array::Array;
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::runtime::{Interpreter, LocaleId};

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "the kind of a locale: 0 named, 1 numbered, _1 unused, _2 invalid")
        .ranks([0, ALL, ALL])
        .monad(kind),
    Foreign::new(1, "the locales of the kinds y; x gives their first letters")
        .monad(|j, y| list(j, None, y))
        .dyad(|j, x, y| list(j, Some(x), y)),
    Foreign::new(2, "the path of a locale; x sets it").ranks([0, 1, 0]).monad(path).dyad(set_path),
    Foreign::new(3, "make a locale, a numbered one if y is empty")
        .ranks([ALL, 0, ALL])
        .monad(create)
        .dyad(|j, _, y| create(j, y)),
    Foreign::new(4, "make a locale the current one").monad(enter),
    Foreign::new(5, "the current locale").monad(current),
    Foreign::new(55, "erase a locale").ranks([0, ALL, ALL]).monad(erase),
];

const NAMED: i64 = 0;
const NUMBERED: i64 = 1;
const UNUSED: i64 = -1;
const INVALID: i64 = -2;

fn name_in(y: &Array) -> Result<String> {
    let contents = if y.ty().is_numeric() { y } else { opened(y)? };
    match contents.ty().is_numeric() && contents.is_atom() {
        true => Ok(contents.value::<i64>()?.to_string()),
        false => contents.text(),
    }
}

/// The kind of locale that could have this name.
fn kind_of(name: &str) -> i64 {
    match name.as_bytes() {
        [b'0'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => NUMBERED,
        [b'A'..=b'Z' | b'a'..=b'z', rest @ ..] if rest.iter().all(u8::is_ascii_alphanumeric) => {
            NAMED
        }
        _ => INVALID,
    }
}

fn name_of(interpreter: &Interpreter, locale: LocaleId) -> Array {
    Array::string(interpreter.locales.name(locale))
}

fn kind(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let name = name_in(y)?;
    let is_unused = kind_of(&name) != INVALID && interpreter.locales.find(&name).is_none();
    Ok(Array::atom(if is_unused { UNUSED } else { kind_of(&name) }))
}

fn list(interpreter: &mut Interpreter, initials: Option<&Array>, y: &Array) -> Result<Array> {
    let kinds = y.values::<bool>()?;
    let is_wanted = |name: &&str| kinds.contains(&(kind_of(name) == NUMBERED));
    name_list(initials, interpreter.locales.all().filter(is_wanted))
}

fn path(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let locale = interpreter.locale_named_by(y)?;
    let path = interpreter.locales.path(locale);
    Array::collect(&[path.len()], path.iter().map(|&step| name_of(interpreter, step)))
}

fn set_path(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    let locale = interpreter.locale_named_by(y)?;
    let path =
        memory::try_collect((0..x.len()).map(|at| interpreter.locale_named_by(&x.item(at))))?;
    interpreter.locales.set_path(locale, path);
    Ok(Array::nothing())
}

fn create(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let locale = if y.is_empty() {
        interpreter.locales.create_numbered()?
    } else {
        let name = name_in(y)?;
        ensure!(kind_of(&name) != NUMBERED, Domain, "the number of a new locale cannot be chosen");
        let locale = interpreter.locale_named_by(y)?;
        let is_unused = interpreter.locales.entries(locale).next().is_none();
        ensure!(is_unused, Locale, "the locale {name} exists, and has names");
        locale
    };
    Ok(name_of(interpreter, locale).boxed())
}

fn enter(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let locale =
        interpreter.locale_named_by(&if y.len() == 1 { y.view(0, &[]) } else { y.clone() })?;
    interpreter.locales.set_current(locale);
    Ok(Array::nothing())
}

fn current(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    Ok(name_of(interpreter, interpreter.locales.current()).boxed())
}

fn erase(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let name = name_in(y)?;
    ensure!(kind_of(&name) != INVALID, IllFormedName, "'{name}' cannot name a locale");
    if let Some(locale) = interpreter.locales.find(&name) {
        interpreter.locales.erase(locale);
    }
    Ok(Array::atom(true))
}
