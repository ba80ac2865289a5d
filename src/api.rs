//! What a program that embeds the interpreter sees. Whatever is public here is promised for good.

use crate::array::{Array, Type};
use crate::engine::Engine;
use crate::error::{Result, ensure, fail};
use crate::format::{self, Style};
use crate::limits::memory;
use crate::runtime::row::Vocabulary;
use crate::runtime::{Copula, Interpreter, Locales, Name, Script, Value};
use crate::{foreign, vocabulary};
use std::fmt;

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl Interpreter {
    /// A workspace with J's standard names and the prelude.
    pub fn new() -> Self {
        let mut interpreter = Self::bare();
        // The clock of `6!:1` starts here.
        interpreter.system();
        for (file, text) in foreign::library::PRELUDE {
            interpreter.locales.set_current(Locales::Z);
            let script = Script { text: text.as_bytes(), file: Some(file), ..Script::default() };
            if let Err(error) = interpreter.run_script(script) {
                eprint!("{}", interpreter.report(&error));
            }
        }
        interpreter.locales.set_current(Locales::BASE);
        interpreter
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
        match self.evaluate(sentence.as_bytes())?.map(|value| self.shown(value)).transpose()? {
            Some(Value::Noun(noun)) => Ok(noun),
            Some(other) => fail!(NounRequired, "the sentence gives a {}", other.class()),
            None => fail!(NounRequired, "the sentence is empty"),
        }
    }

    /// Runs the lines of a script, as `load` does, up to the first error.
    pub fn run(&mut self, script: &str) -> Result<()> {
        let source = crate::syntax::source::decode(script.as_bytes())?;
        self.run_script(Script { text: source.text.as_bytes(), ..Script::default() })
    }

    /// Gives a global name a value.
    pub fn set(&mut self, name: &str, value: impl Into<Array>) -> Result<()> {
        self.assign(Name::new(name)?, Copula::Global, Value::Noun(value.into()))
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
