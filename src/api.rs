//! What a program that embeds the interpreter sees. Whatever is public here is promised for good,
//! apart from [`Hosted`], which is reached only through `minij::unstable`.

use crate::array::{Array, Type};
use crate::engine::Engine;
use crate::error::{Result, ensure, fail};
use crate::format::{self, Style};
use crate::host::{self, Host, Stream};
use crate::limits::{Limits, memory};
use crate::runtime::row::Vocabulary;
use crate::runtime::{Copula, Interpreter, Locales, Name, Script, Value};
use crate::{foreign, vocabulary};
use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

/// What a front end may do with an interpreter, beyond the stable API.
pub trait Hosted {
    /// As [`Interpreter::new`], with this host as the only way out.
    fn with_host(host: Rc<dyn Host>) -> Self;

    /// The handle by which any thread may interrupt this interpreter, or limit its memory.
    fn limits(&self) -> Limits;

    /// Limits the time of each call of `eval` and `run`, and of each sentence of a session.
    /// It fails if there is no thread to keep the time.
    fn set_time_limit(&mut self, time: Option<Duration>) -> io::Result<()>;
}

impl Hosted for Interpreter {
    fn with_host(host: Rc<dyn Host>) -> Self {
        let mut interpreter = Self::bare();
        interpreter.host = host.clone();
        interpreter.system().started = host.clock().elapsed().unwrap_or_default();
        for (file, text) in foreign::library::PRELUDE {
            interpreter.locales.set_current(Locales::Z);
            let script = Script { text: text.as_bytes(), file: Some(file), ..Script::default() };
            if let Err(error) = interpreter.within_limits(|j| j.run_script(script)) {
                // A host without output has no other way to be told.
                let _ = host.write(Stream::Error, interpreter.report(&error).as_bytes());
            }
        }
        interpreter.locales.set_current(Locales::BASE);
        host.connect(interpreter.limits());
        interpreter
    }

    fn limits(&self) -> Limits {
        self.limits.handle.clone()
    }

    fn set_time_limit(&mut self, time: Option<Duration>) -> io::Result<()> {
        self.limits.set_time_limit(time)
    }
}

impl Interpreter {
    /// A workspace with J's standard names and the prelude.
    pub fn new() -> Self {
        #[cfg(any(unix, windows))]
        let host = host::system::System;
        #[cfg(not(any(unix, windows)))]
        let host = host::Absent;
        Self::with_host(Rc::new(host))
    }

    /// A workspace with no names.
    pub(crate) fn bare() -> Self {
        Self::with(Vocabulary::new(&vocabulary::TABLE), Some(&Engine))
    }

    /// Runs one sentence, and gives its value, which must be a noun.
    ///
    /// ```
    /// let mut j = minij::Interpreter::new();
    /// assert_eq!(j.eval("+/\\ 1 2 3")?.to_integers()?, [1, 3, 6]);
    /// assert_eq!(j.eval("1 2 + 1 2 3").unwrap_err().kind(), minij::ErrorKind::Length);
    /// # Ok::<(), minij::Error>(())
    /// ```
    pub fn eval(&mut self, sentence: &str) -> Result<Array> {
        let evaluate =
            |j: &mut Self| j.evaluate(sentence.as_bytes())?.map(|value| j.shown(value)).transpose();
        match self.within_limits(evaluate)? {
            Some(Value::Noun(noun)) => Ok(noun),
            Some(other) => fail!(NounRequired, "the sentence gives a {}", other.class()),
            None => fail!(NounRequired, "the sentence is empty"),
        }
    }

    /// Runs the lines of a script, as `load` does, up to the first error.
    pub fn run(&mut self, script: &str) -> Result<()> {
        let source = crate::syntax::source::decode(script.as_bytes())?;
        self.within_limits(|j| {
            j.run_script(Script { text: source.text.as_bytes(), ..Script::default() })
        })
    }

    /// Gives a global name a value.
    pub fn set(&mut self, name: &str, value: impl Into<Array>) -> Result<()> {
        self.within_limits(|j| {
            j.assign(Name::new(name)?, Copula::Global, Value::Noun(value.into()))
        })
    }

    /// Turns compiled sentences and the optimiser on or off. Results are the same either way.
    pub fn set_optimizing(&mut self, on: bool) {
        self.optimizer = on.then_some(&Engine);
    }
}

impl Array {
    /// The atoms in row-major order, if all are whole numbers that fit.
    pub fn to_integers(&self) -> Result<Vec<i64>> {
        Ok(self.values()?.into_owned())
    }

    /// The atoms in row-major order, if all are real numbers.
    pub fn to_floats(&self) -> Result<Vec<f64>> {
        Ok(self.values()?.into_owned())
    }

    /// A character atom or list as a string. Bytes that are not UTF-8 are replaced.
    pub fn to_text(&self) -> Result<String> {
        self.text()
    }

    /// The contents of the boxes in row-major order, if the array is boxed.
    pub fn contents(&self) -> Option<&[Array]> {
        self.as_slice()
    }

    /// The same atoms in another shape, which must have as many.
    pub fn with_shape(&self, shape: &[usize]) -> Result<Array> {
        let (has, needs) = (self.len(), memory::atom_count(shape)?);
        ensure!(self.ty() != Type::Sparse, Domain, "a sparse array keeps its shape");
        ensure!(has == needs, Length, "the shape has {needs} atoms, and the array {has}");
        self.reshaped(shape)
    }
}

macro_rules! conversions {
    ($($element:ty),*) => {$(
        /// An atom.
        impl From<$element> for Array {
            fn from(atom: $element) -> Self {
                Array::atom(atom)
            }
        }

        /// A list.
        impl From<Vec<$element>> for Array {
            fn from(atoms: Vec<$element>) -> Self {
                Array::list(atoms)
            }
        }
    )*};
}

conversions!(bool, i64, f64);

/// A list of boxes with these contents.
impl From<Vec<Array>> for Array {
    fn from(contents: Vec<Array>) -> Self {
        Array::list(contents)
    }
}

/// A list of the bytes of UTF-8, as a quoted string is in J.
impl From<&str> for Array {
    fn from(text: &str) -> Self {
        Array::string(text)
    }
}

/// The array as the console prints it, without the last line end.
impl fmt::Display for Array {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match format::display(self, &Style::default()) {
            Ok(text) => {
                f.write_str(&String::from_utf8_lossy(text.strip_suffix(b"\n").unwrap_or(&text)))
            }
            Err(error) => write!(f, "{} ({error})", self.description()),
        }
    }
}
