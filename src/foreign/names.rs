//! `4!:`: the classes of names, their lists, and erasing them.

use super::{ALL, Foreign, expect_empty, name_list, opened};
use crate::array::Array;
use crate::error::{ErrorKind, Result, ensure};
use crate::runtime::{Interpreter, Name};

pub const ROWS: &[Foreign] = &[
    Foreign::new(
        0,
        "the class of a name: 0 noun, 1 adverb, 2 conjunction, 3 verb, _1 unused, _2 invalid",
    )
    .ranks([0, ALL, ALL])
    .monad(class),
    Foreign::new(1, "the names of the classes y, where 6 is locales; x gives their first letters")
        .monad(|j, y| list(j, None, y))
        .dyad(|j, x, y| list(j, Some(x), y)),
    Foreign::new(3, "the files of the scripts that have run").monad(|j, y| {
        expect_empty(y).map(|()| {
            Array::list(j.scripts.files.iter().map(|file| Array::string(&**file)).collect())
        })
    }),
    Foreign::new(4, "the index in 4!:3 of the script that assigned a name, or _1")
        .ranks([0, ALL, ALL])
        .monad(script),
    Foreign::new(55, "erase a name").ranks([0, ALL, ALL]).monad(erase),
];

const UNUSED: i64 = -1;
const INVALID: i64 = -2;
const LOCALE: i64 = 6;

/// The name in a box, if it is well formed.
pub fn name_in(y: &Array) -> Result<Option<Name>> {
    Ok(Name::new(opened(y)?.text()?.trim_matches(' ')).ok().filter(|name| !name.text.is_empty()))
}

fn script(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let index = name_in(y)?.and_then(|name| {
        if !interpreter.locals().any(|(local, _)| local.text == name.text) {
            return interpreter.script_of(name);
        }
        // A local name was assigned under the running script, which finds its own file this way.
        let running = interpreter.origin().file?;
        interpreter.scripts.files.iter().position(|file| *file == running)
    });
    Ok(index.map_or(Array::atom(UNUSED), Array::count))
}

fn class(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    Ok(Array::atom(match name_in(y)?.map(|name| interpreter.find(name)) {
        Some(Ok(Some(value))) => value.class() as i64,
        Some(Ok(None)) => UNUSED,
        Some(Err(error)) if error.kind() == ErrorKind::Locale => UNUSED,
        _ => INVALID,
    }))
}

fn list(interpreter: &mut Interpreter, initials: Option<&Array>, y: &Array) -> Result<Array> {
    let classes = y.values::<i64>()?;
    let are_known = classes.iter().all(|class| matches!(*class, 0..=3 | LOCALE));
    ensure!(are_known, Domain, "the classes of names are 0 1 2 3 and 6");
    let locales = &interpreter.locales;
    let names = locales.entries(locales.current()).chain(interpreter.locals());
    let names = names.filter(|(_, value)| classes.contains(&(value.class() as i64)));
    let of_locales = locales.all().filter(|_| classes.contains(&LOCALE));
    name_list(initials, of_locales.chain(names.map(|(name, _)| name.text)))
}

fn erase(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    Ok(Array::atom(name_in(y)?.is_some_and(|name| interpreter.erase(name).is_ok())))
}
