//! What lets a person look into calls: the frames of an error, pauses, profiles and rehearsals.
//!
//! While none of them is in use, a call pays one test of [`Interpreter::is_observed`].

mod frames;
mod pause;
mod profile;
mod rehearsal;
mod stops;
mod tracing;

pub use frames::Snapshot;
pub use pause::{Resume, Stride, Unwinding};
pub use profile::{Moment, Profile};
pub use stops::{Stop, stops_in};

use super::definition::Body;
use super::{Interpreter, LocaleId, Value};
use crate::error::{Error, Result};
use std::rc::Rc;

/// Whoever is at the session. Without one, no frame is kept and nothing pauses.
pub trait Attendant {
    /// Whether a body is the library's, and so not the user's to look into.
    fn is_library(&self, j: &Interpreter, body: &Body) -> bool;

    /// Takes sentences in the current frame, until one of them says how to go on.
    fn attend(&self, j: &mut Interpreter, error: Option<&Error>) -> Result<Resume>;
}

#[derive(Default)]
pub struct Debugger {
    pub attendant: Option<Rc<dyn Attendant>>,
    /// `13!:0`: whether an error pauses its call, and whether the stops of `13!:3` hold.
    pub is_on: bool,
    /// The text that `13!:3` was given, and its stops.
    pub listed: (Vec<u8>, Vec<Stop>),
    /// The stops of `)stop`, which always hold.
    pub stops: Vec<Stop>,
    /// `13!:15`: the sentence that runs when an error pauses a call.
    pub latent: Vec<u8>,
    /// The calls that are paused, outermost first: the depth of each, and the number of its error.
    pub pauses: Vec<(usize, u8)>,
    /// How the innermost pause is to end, once a sentence has said.
    pub resume: Option<Resume>,
    pub unwinding: Option<Unwinding>,
    /// How many `::` are waiting for an error.
    pub adverses: usize,
    /// The next line at this depth or less pauses.
    stepping: Option<usize>,
    /// The depth and the locale of each call that can pause.
    entered: Vec<(usize, LocaleId)>,
    /// The depth at which a rehearsal began.
    rehearsal: Option<usize>,
    profile: Option<Box<Profile>>,
}

impl Debugger {
    /// Whether any line may pause.
    pub fn is_watching(&self) -> bool {
        self.attendant.is_some()
            && self.rehearsal.is_none()
            && (self.is_on || self.stepping.is_some() || !self.stops.is_empty())
    }

    /// Forgets the calls in progress, after a panic.
    pub(super) fn recover(&mut self) {
        (self.adverses, self.stepping, self.rehearsal) = (0, None, None);
        self.entered.clear();
        self.profile = None;
    }
}

impl Interpreter {
    /// Changes what the debugger does.
    pub(crate) fn debug<R>(&mut self, change: impl FnOnce(&mut Debugger) -> R) -> R {
        let result = change(&mut self.debugger);
        self.is_observed = self.debugger.is_watching() || self.debugger.profile.is_some();
        result
    }

    /// How many explicit calls are in progress.
    pub(crate) fn depth(&self) -> usize {
        self.callers.len()
    }

    pub(crate) fn is_library(&self, body: &Body) -> bool {
        self.debugger.attendant.as_ref().is_some_and(|attendant| attendant.is_library(self, body))
    }

    /// Runs the body whose frame has been entered, under the debugger or the profiler.
    #[inline(never)]
    pub(super) fn run_observed(&mut self, body: &Body) -> Result<Value> {
        self.profiling_call(|j| match j.debugger.is_watching() {
            true => j.run_watched(body),
            false => j.run_unobserved(body),
        })
    }
}
