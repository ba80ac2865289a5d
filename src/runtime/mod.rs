//! Plain J: values, the parse table, names and locales, application, modifiers and explicit
//! definitions. They call each other, as J's parts of speech do, and no other layer has such a circle.
//!
//! The layers above plug in through the table of primitives ([`row::Table`]) and the [`Optimizer`].

mod apply;
mod assignment;
mod call;
mod commons;
pub mod debug;
pub mod definition;
mod evaluate;
mod locales;
pub mod modifiers;
mod name;
pub mod optimizer;
pub mod outline;
pub mod parse;
mod provenance;
pub mod registers;
mod repeated;
pub mod row;
pub mod scope;
mod script;
mod sentence;
mod steps;
mod value;

pub use assignment::Targets;
pub use commons::Commons;
pub use definition::Definition;
pub use locales::{LocaleId, Locales};
pub use name::{Binding, Locative, Name};
pub use repeated::Repeated;
pub use scope::{Copula, value_error};
pub use script::Script;
pub use sentence::{Origin, Sentence, Span};
pub use steps::{is_all_ones, is_catchable, is_true, selects};
pub use value::*;

use crate::error::{Error, ErrorKind, Result};
use crate::format::Style;
use crate::host::transfer::output_error;
use crate::host::{Absent, Host, Stream};
use crate::limits::OwnLimits;
use crate::number::Tolerance;
use crate::runtime::modifiers::fold::FoldControl;
use crate::verbs::random::Generator;
use optimizer::{Note, Optimizer};
use row::Vocabulary;
use scope::Frame;
use std::rc::Rc;

/// What `9!:` reads and sets.
pub(crate) struct Settings {
    pub tolerance: Tolerance,
    pub style: Style,
    pub asserts: bool,
    /// The numbers, as `5!:` has them, of the forms in which a verb is shown.
    pub verb_forms: Vec<i64>,
}

/// A J workspace, and the means to run sentences in it.
pub struct Interpreter {
    pub(crate) locales: Locales,
    pub(crate) settings: Settings,
    pub(crate) host: Rc<dyn Host>,
    pub(crate) limits: OwnLimits,
    pub(crate) generator: Generator,
    /// Open files, and whatever else the foreigns keep between calls.
    pub(crate) system: Note,
    pub(crate) scripts: provenance::Scripts,
    pub(crate) last_error: Option<Error>,
    /// Whether the debugger or the profiler has to see each explicit call.
    pub(crate) is_observed: bool,
    pub(crate) debugger: debug::Debugger,
    /// The folds that are running, innermost last.
    pub(crate) folds: Vec<FoldControl>,
    /// Results are the same with or without it.
    pub(crate) optimizer: Option<&'static dyn Optimizer>,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) frame: Frame,
    /// The frames of the calls that are waiting, each with the locale to go back to.
    callers: Vec<(Frame, LocaleId)>,
    /// The slots of all frames, and above each the registers of compiled code.
    pub(crate) registers: registers::Registers,
    /// What `$:` means.
    pub(crate) self_reference: Option<Verb>,
    readers: Vec<script::Reader>,
}

impl Interpreter {
    /// A workspace with no names, and a host that offers nothing.
    pub(crate) fn with(vocabulary: Vocabulary, optimizer: Option<&'static dyn Optimizer>) -> Self {
        Self {
            locales: Locales::default(),
            settings: Settings {
                tolerance: Tolerance::DEFAULT,
                style: Style::default(),
                asserts: true,
                verb_forms: vec![5],
            },
            host: Rc::new(Absent),
            limits: OwnLimits::default(),
            generator: Generator::new(16807),
            system: Note::default(),
            scripts: provenance::Scripts::default(),
            last_error: None,
            is_observed: false,
            debugger: debug::Debugger::default(),
            folds: Vec::new(),
            optimizer,
            vocabulary,
            frame: Frame::default(),
            callers: Vec::new(),
            registers: Default::default(),
            self_reference: None,
            readers: Vec::new(),
        }
    }

    /// Does what a front end has asked for, under this interpreter's limits. An interrupt stops one
    /// such call.
    pub(crate) fn within_limits<R>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        let (_timer, limits) = (self.limits.begin(), self.limits.handle.clone());
        let outcome = limits.apply(|| work(self));
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupt) {
            limits.clear_interrupt();
        }
        outcome
    }

    pub(crate) fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        self.host.write(stream, bytes).map_err(output_error)
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.host.flush().map_err(output_error)
    }

    /// A value as the console prints it.
    pub(crate) fn show(&mut self, value: &Value) -> Result<Vec<u8>> {
        match value {
            Value::Noun(noun) => crate::format::display(noun, &self.settings.style),
            other => crate::runtime::modifiers::representation::display(self, other),
        }
    }

    /// An error as the console prints it.
    pub(crate) fn report(&self, error: &Error) -> String {
        crate::format::report::report(error)
    }

    /// Forgets the calls in progress and keeps the names, after a panic has been caught.
    pub(crate) fn recover(&mut self) {
        while !self.callers.is_empty() {
            self.leave();
        }
        self.frame = Frame::default();
        self.registers.lower(0);
        self.locales.unwind();
        self.self_reference = None;
        self.folds.clear();
        self.readers.clear();
        self.debug(debug::Debugger::recover);
    }
}
