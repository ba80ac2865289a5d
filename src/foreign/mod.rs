//! `m!:n`: the language's way to files, the clock and the terminal, all through the host.
//!
//! Each family has a file, which starts with its rows of the table.

pub mod binary;
mod conversions;
mod data;
mod debugger;
mod digests;
mod errors;
mod files;
mod folders;
pub mod library;
mod locales;
mod measures;
mod miscellany;
mod names;
mod picture;
mod regex;
mod representations;
mod scripts;
mod settings;
mod shell;

use crate::array::{Array, Type};
use crate::error::{Result, ensure, fail};
use crate::runtime::{
    Class, Derivation, Derive, Interpreter, Modifier, ModifierForm, Ranks, Value,
};

/// An infinite rank, in a row of the table.
const ALL: i8 = i8::MAX;

type Monad = fn(&mut Interpreter, &Array) -> Result<Array>;
type Dyad = fn(&mut Interpreter, &Array, &Array) -> Result<Array>;

/// A row of the table: `m!:n`, where m is the number of its family.
#[derive(Clone, Copy)]
pub struct Foreign {
    pub number: i64,
    pub help: &'static str,
    ranks: Ranks,
    monad: Option<Monad>,
    dyad: Option<Dyad>,
    adverb: Option<Derive>,
}

impl Foreign {
    const fn new(number: i64, help: &'static str) -> Self {
        Self { number, help, ranks: Ranks::INFINITE, monad: None, dyad: None, adverb: None }
    }

    /// The ranks of the monad, the left and the right, where they are not all infinite.
    const fn ranks(self, ranks: [i8; 3]) -> Self {
        Self { ranks: Ranks::new(ranks), ..self }
    }

    const fn monad(self, monad: Monad) -> Self {
        Self { monad: Some(monad), ..self }
    }

    const fn dyad(self, dyad: Dyad) -> Self {
        Self { dyad: Some(dyad), ..self }
    }

    const fn adverb(self, adverb: Derive) -> Self {
        Self { adverb: Some(adverb), ..self }
    }
}

/// The foreigns that share a left operand.
pub struct Family {
    pub number: i64,
    pub rows: &'static [Foreign],
}

pub const FAMILIES: &[Family] = &[
    Family { number: 0, rows: scripts::ROWS },
    Family { number: 1, rows: files::ROWS },
    Family { number: 2, rows: shell::ROWS },
    Family { number: 3, rows: conversions::ROWS },
    Family { number: 4, rows: names::ROWS },
    Family { number: 5, rows: representations::NAMES },
    Family { number: 6, rows: measures::TIME },
    Family { number: 7, rows: measures::SPACE },
    Family { number: 8, rows: representations::REPORTS },
    Family { number: 9, rows: settings::ROWS },
    Family { number: 11, rows: miscellany::PICTURES },
    Family { number: 13, rows: errors::ROWS },
    Family { number: 16, rows: regex::ROWS },
    Family { number: 17, rows: data::ROWS },
    Family { number: 18, rows: locales::ROWS },
    Family { number: 128, rows: miscellany::ROWS },
];

/// What the foreigns keep between calls.
#[derive(Default)]
pub struct State {
    files: files::OpenFiles,
    patterns: regex::Patterns,
    /// The host's clock when the interpreter started.
    pub started: std::time::Duration,
    pub options: settings::Options,
}

impl Interpreter {
    pub(crate) fn system(&mut self) -> &mut State {
        self.system.get_mut()
    }

    fn open_files(&self) -> &files::OpenFiles {
        &self.system.get::<State>().files
    }
}

/// `m!:n`
pub fn derive(_: &mut Interpreter, derivation: Derivation) -> Result<Value> {
    let (m, n) = (derivation.m()?.value::<i64>()?, derivation.n()?.value::<i64>()?);
    let family = FAMILIES.iter().find(|family| family.number == m);
    let Some(row) = family.and_then(|family| family.rows.iter().find(|row| row.number == n)) else {
        // The error waits for a call, so that a script which only names the verb still loads.
        let Some(missing) = not_offered(m, n) else {
            fail!(Domain, "there is no foreign {m}!:{n}")
        };
        let refuse = move |_: &mut _, _, _| fail!(Nonce, "{m}!:{n} is not offered: {missing}");
        return derivation.closure(Ranks::INFINITE, refuse);
    };
    if let Some(adverb) = row.adverb {
        let form = ModifierForm::Derived(derivation, adverb);
        return Modifier::new(Class::Adverb, form).map(Value::Modifier);
    }
    let has_no_effect = matches!((m, n), (3 | 5 | 8 | 128, _) | (4, 0) | (13, 8));
    derivation.closure(row.ranks, move |interpreter, x, y| match (x, row.monad, row.dyad) {
        _ if !has_no_effect && let Err(end) = interpreter.forbid_in_rehearsal() => Err(end),
        (None, Some(monad), _) => monad(interpreter, &y),
        (Some(x), _, Some(dyad)) => dyad(interpreter, &x, &y),
        (None, ..) => fail!(Valence, "{m}!:{n} needs a left argument"),
        (Some(_), ..) => fail!(Valence, "{m}!:{n} takes no left argument"),
    })
}

/// What is missing, for a foreign that J has and this interpreter does not.
fn not_offered(m: i64, n: i64) -> Option<&'static str> {
    Some(match (m, n) {
        (1, 6) => "file attributes can be read with 1!:0, and not set",
        (1, 30..=32) => "files cannot be locked",
        (2, 2 | 3 | 7 | 8 | 10) => "there is no control of processes or processors",
        (3, 6) => "scripts cannot be locked",
        (3, 7 | 9) | (4, 3..=8) | (7, 3 | 6..=8) | (18, 6 | 7) => "it reports on J's own internals",
        (6, 4 | 5 | 10..=13) => "there is no performance monitor",
        (6, 14..=18) => "there are no nanosecond timestamps; see 6!:0",
        (9, 0..=66) => "there is no such setting here",
        (11, _) => "there is no window driver",
        (13, 0..=24) => "the debugger has no such part here",
        (15, _) => "there are no calls into C, and so no sockets or mapped files",
        (128, 4 | 7..=14) => "it exposes J's own generators, ciphers or solvers",
        _ => return None,
    })
}

/// Checks the argument of a foreign that needs none, which by custom is `''`.
fn expect_empty(y: &Array) -> Result<()> {
    ensure!(y.rank() > 0, Rank, "the argument must be empty, not {}", y.description());
    ensure!(y.is_empty(), Length, "the argument must be empty, not {}", y.description());
    Ok(())
}

/// The bytes of a character atom or list, with wide characters in UTF-8.
fn bytes(y: &Array) -> Result<std::borrow::Cow<'_, [u8]>> {
    ensure!(y.rank() <= 1, Rank, "a string is needed, not {}", y.description());
    match y.ty() {
        Type::Char16 | Type::Char32 => Ok(y.text()?.into_bytes().into()),
        _ => y.values(),
    }
}

/// The contents of a box.
fn opened(y: &Array) -> Result<&Array> {
    match y.as_slice::<Array>() {
        Some([contents]) => Ok(contents),
        _ => fail!(Domain, "a boxed name is needed, not {}", y.description()),
    }
}

/// Names in boxes, sorted. With `initials`, only those that start with one of them.
fn name_list<'a>(initials: Option<&Array>, names: impl Iterator<Item = &'a str>) -> Result<Array> {
    let initials = initials.map(bytes).transpose()?;
    let is_wanted = |name: &&str| {
        initials.as_ref().is_none_or(|initials| initials.contains(&name.as_bytes()[0]))
    };
    let mut names: Vec<_> = names.filter(is_wanted).collect();
    names.sort_unstable();
    names.dedup();
    Array::collect(&[names.len()], names.into_iter().map(Array::string))
}

/// The result of a foreign that only sets something. It shows as an empty line.
fn empty_line() -> Array {
    Array::empty_list(Type::Boolean)
}
