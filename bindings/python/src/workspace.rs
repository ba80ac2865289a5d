//! An interpreter and its verbs as Python objects, which `minij.Interpreter` wraps.

use crate::ctrl_c::Watch;
use crate::failure::{Failure, Result, exception};
use crate::host::PythonHost;
use crate::turns::{Turns, detached};
use crate::{cells, sentences, to_j, to_python};
use minij::unstable::{self, Hosted, Limits, Session, exchange};
use minij::{Array, Error, ErrorKind, Interpreter};
use parking_lot::Mutex;
use pyo3::prelude::*;
use std::collections::HashMap;
use std::rc::Rc;

struct State {
    session: Session,
    host: Rc<PythonHost>,
    /// It begins with the first cell, since only a cell can `)save` it.
    has_transcript: bool,
    /// The verbs that Python holds, by their numbers.
    verbs: HashMap<usize, exchange::Verb>,
    verbs_made: usize,
}

/// Does some work without the GIL, until it ends or is interrupted.
///
/// The work must not hold a `Python` token or a `Bound` reference.
fn interruptibly<T>(
    py: Python,
    session: &mut Session,
    host: &PythonHost,
    work: impl FnOnce(&mut Session) -> std::result::Result<T, Error>,
) -> Result<T> {
    let limits = session.interpreter.limits();
    let watch = Watch::begin(&limits);
    // For a Ctrl-C that came before the watch began.
    py.check_signals()?;
    // SAFETY: the callers, all in this file, pass only text and J's own values.
    let outcome = unsafe { detached(py, || work(session)) };
    drop(watch);
    if let Some(exception) = host.exception.take() {
        return Err(exception.into());
    }
    outcome.or_else(|error| {
        py.check_signals()?;
        Err(error.into())
    })
}

impl State {
    fn evaluate<T>(&mut self, py: Python, text: &str, read: sentences::Reader<T>) -> Result<T> {
        let host = &self.host;
        interruptibly(py, &mut self.session, host, |session| {
            sentences::last(session, host, text, read)
        })
    }

    fn run<T>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut Interpreter) -> std::result::Result<T, Error>,
    ) -> Result<T> {
        let work = |session: &mut Session| exchange::guarded(&mut session.interpreter, work);
        interruptibly(py, &mut self.session, &self.host, work)
    }
}

#[pyclass(frozen, module = "minij._native")]
pub struct Workspace {
    state: Turns<State>,
    limits: Limits,
    /// The verbs that Python has let go of, perhaps while another thread had its turn.
    dropped_verbs: Mutex<Vec<usize>>,
}

impl Workspace {
    fn turn<R: Send>(&self, py: Python, work: impl FnOnce(&mut State) -> Result<R>) -> Result<R> {
        self.state.take(py, |state| {
            self.limits.clear_interrupt();
            for number in self.dropped_verbs.lock().drain(..) {
                state.verbs.remove(&number);
            }
            // The arrays that are converted count as the workspace's memory.
            self.limits.apply(|| work(state))
        })
    }
}

fn result(py: Python, array: &Array) -> Result<Py<PyAny>> {
    to_python::value(py, array).map(Bound::unbind)
}

fn unknown_name(name: &str) -> Failure {
    exception("UnknownName", &unstable::error(ErrorKind::Value, name)).into()
}

#[pymethods]
impl Workspace {
    #[new]
    fn new(py: Python, host: Py<PyAny>) -> Result<Self> {
        let make = || {
            let host = Rc::new(PythonHost::new(host));
            let session = Session::new(Interpreter::with_host(host.clone()));
            State { session, host, has_transcript: false, verbs: HashMap::new(), verbs_made: 0 }
        };
        // SAFETY: every array is converted within its turn, and a verb is known by its number.
        let state = unsafe { Turns::new(make)? };
        let limits = state.take(py, |state| Ok(state.session.interpreter.limits()))?;
        Ok(Self { state, limits, dropped_verbs: Mutex::default() })
    }

    fn eval(&self, py: Python, sentence: &str) -> Result<Py<PyAny>> {
        self.turn(py, |state| result(py, &state.evaluate(py, sentence, Interpreter::eval)?))
    }

    fn run(&self, py: Python, script: &str) -> Result<()> {
        self.turn(py, |state| state.run(py, |j| j.run(script)))
    }

    fn get(&self, py: Python, name: &str) -> Result<Py<PyAny>> {
        self.turn(py, |state| match exchange::noun(&mut state.session.interpreter, name)? {
            Some(noun) => result(py, &noun),
            None => Err(unknown_name(name)),
        })
    }

    fn set(&self, py: Python, name: &str, value: &Bound<PyAny>) -> Result<()> {
        self.turn(py, |state| Ok(state.session.interpreter.set(name, to_j::value(value)?)?))
    }

    fn has(&self, py: Python, name: &str) -> Result<bool> {
        self.turn(py, |state| Ok(exchange::has_value(&mut state.session.interpreter, name)))
    }

    fn erase(&self, py: Python, name: &str) -> Result<()> {
        self.turn(py, |state| {
            let j = &mut state.session.interpreter;
            match exchange::has_value(j, name) {
                true => Ok(exchange::erase(j, name)?),
                false => Err(unknown_name(name)),
            }
        })
    }

    fn verb(this: &Bound<Self>, phrase: &str) -> Result<Verb> {
        let number = this.get().turn(this.py(), |state| {
            let verb = state.evaluate(this.py(), phrase, exchange::Verb::new)?;
            state.verbs_made += 1;
            state.verbs.insert(state.verbs_made, verb);
            Ok(state.verbs_made)
        })?;
        Ok(Verb { workspace: this.clone().unbind(), number })
    }

    fn interrupt(&self) {
        self.limits.interrupt();
    }

    fn enter(&self, py: Python, cell: &str) -> Result<()> {
        self.turn(py, |State { session, host, has_transcript, .. }| {
            if !std::mem::replace(has_transcript, true) {
                session.keep_transcript();
            }
            interruptibly(py, session, host, |session| cells::enter(session, host, cell))
        })
    }

    fn complete(&self, py: Python, before: &str) -> Result<(usize, Vec<String>)> {
        self.turn(py, |state| state.run(py, |j| Ok(cells::completions(j, before))))
    }

    fn describe(&self, py: Python, before: &str, after: &str) -> Result<Option<String>> {
        self.turn(py, |state| state.run(py, |j| cells::describe(j, before, after)))
    }
}

#[pyclass(frozen, module = "minij._native")]
pub struct Verb {
    workspace: Py<Workspace>,
    number: usize,
}

impl Verb {
    fn apply(&self, x: Option<&Bound<PyAny>>, y: &Bound<PyAny>) -> Result<Py<PyAny>> {
        let py = y.py();
        self.workspace.get().turn(py, |State { session, host, verbs, .. }| {
            let (x, y) = (x.map(to_j::value).transpose()?, to_j::value(y)?);
            let call = |j: &mut Interpreter| verbs[&self.number].call(j, x, y);
            let work = |session: &mut Session| exchange::guarded(&mut session.interpreter, call);
            result(py, &interruptibly(py, session, host, work)?)
        })
    }
}

#[pymethods]
impl Verb {
    fn monad(&self, y: &Bound<PyAny>) -> Result<Py<PyAny>> {
        self.apply(None, y)
    }

    fn dyad(&self, x: &Bound<PyAny>, y: &Bound<PyAny>) -> Result<Py<PyAny>> {
        self.apply(Some(x), y)
    }
}

impl Drop for Verb {
    fn drop(&mut self) {
        self.workspace.get().dropped_verbs.lock().push(self.number);
    }
}
