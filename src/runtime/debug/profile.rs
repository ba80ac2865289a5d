//! Where the time goes. Calls and memory are counted; time is sampled.
//!
//! Whatever runs a body calls [`Interpreter::sample`] before it moves on to another line. Once a
//! millisecond that finds a sample due, reads the clock, and charges the time to the line that ran.

use crate::error::{Result, ensure};
use crate::host::transfer::unable;
use crate::limits::{Sampler, memory};
use crate::runtime::definition::Body;
use crate::runtime::sentence::Line;
use crate::runtime::{Interpreter, Name};
use crate::syntax::control::Step;
use foldhash::HashMap;
use std::rc::Rc;
use std::time::Duration;

/// The clock is read this many times whether or not a sample is due, for the sake of short runs.
const FIRST_READINGS: usize = 4000;
/// A program may make definitions without end, and each that is known is kept alive.
const MOST_KNOWN_BODIES: usize = 4096;

pub struct Profile {
    pub definitions: Vec<DefinitionCost>,
    pub lines: HashMap<*const Line, LineCost>,
    pub total: Duration,
    /// None where there are no threads. The clock is then read every time.
    sampler: Option<Sampler>,
    readings: usize,
    started: Duration,
    /// The index among the definitions for each body that has been seen, and for each text.
    by_address: HashMap<*const Body, (Rc<Body>, usize)>,
    by_text: HashMap<(Option<Name>, usize, Vec<u8>), usize>,
    /// The lines of scripts and of the prompt that are running, innermost last.
    running: Vec<Rc<Line>>,
    site: Site,
}

pub struct DefinitionCost {
    pub body: Rc<Body>,
    pub calls: u64,
    /// The time in its own lines, and that with all that they call.
    pub own: Duration,
    pub total: Duration,
    /// The most bytes that one call held.
    pub bytes: usize,
    pub is_library: bool,
    open_calls: usize,
}

pub struct LineCost {
    pub line: Rc<Line>,
    pub definition: Option<Name>,
    pub time: Duration,
}

/// Who is charged. Within the library that is the verb which the user called, and the user's line.
#[derive(Clone, Copy, Default)]
struct Site {
    definition: Option<usize>,
    /// The depth of the frame whose line it is; none for a line outside definitions.
    depth: Option<usize>,
    is_in_library: bool,
}

/// What has run since the last chance of a sample.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// The frame's current step.
    AfterStep,
    /// Compiled code that tells no line, up to this step.
    BeforeStep(u32),
}

impl Profile {
    #[inline]
    fn is_due(&self) -> bool {
        self.readings < FIRST_READINGS || self.sampler.as_ref().is_none_or(Sampler::take_due)
    }
}

/// The first step of the innermost loop that holds a step, or else the step itself.
fn start_of_loop(body: &Body, step: usize) -> usize {
    let top = body.flow.steps.iter().skip(step).find_map(|later| match *later {
        Step::Jump(target) if target <= step => Some(target),
        _ => None,
    });
    top.unwrap_or(step)
}

impl Interpreter {
    pub(crate) fn begin_profile(&mut self) -> Result<()> {
        ensure!(self.debugger.profile.is_none(), Domain, "a profile is being taken already");
        let profile = Profile {
            definitions: Vec::new(),
            lines: HashMap::default(),
            total: Duration::ZERO,
            sampler: Sampler::new(self.limits.handle.clone()),
            readings: 0,
            started: self.host.clock().elapsed().map_err(unable("read the time"))?,
            by_address: HashMap::default(),
            by_text: HashMap::default(),
            running: Vec::new(),
            site: Site::default(),
        };
        self.debug(|debugger| debugger.profile = Some(Box::new(profile)));
        Ok(())
    }

    pub(crate) fn end_profile(&mut self) -> Option<Box<Profile>> {
        self.charge(Moment::AfterStep);
        self.debug(|debugger| debugger.profile.take())
    }

    /// Takes a sample, if one is due.
    #[inline]
    pub(crate) fn sample(&mut self, moment: Moment) {
        if self.debugger.profile.as_ref().is_some_and(|profile| profile.is_due()) {
            self.charge(moment);
        }
    }

    #[cold]
    #[inline(never)]
    fn charge(&mut self, moment: Moment) {
        let Some(mut profile) = self.debugger.profile.take() else { return };
        let now = self.host.clock().elapsed().unwrap_or_default().saturating_sub(profile.started);
        let time = now.saturating_sub(std::mem::replace(&mut profile.total, now));
        profile.readings += 1;
        if let Some(index) = profile.site.definition {
            profile.definitions[index].own += time;
        }
        let place = match profile.site.depth {
            Some(depth) => self.line_at(depth, moment),
            None => profile.running.last().map(|line| (line.clone(), None)),
        };
        if let Some((line, definition)) = place {
            let cost = LineCost { line, definition, time: Duration::ZERO };
            profile.lines.entry(Rc::as_ptr(&cost.line)).or_insert(cost).time += time;
        }
        self.debugger.profile = Some(profile);
    }

    fn line_at(&self, depth: usize, moment: Moment) -> Option<(Rc<Line>, Option<Name>)> {
        let frame = self.frame_at(depth);
        let body = frame.body.as_ref()?;
        let step = match moment {
            Moment::BeforeStep(step) if depth == self.depth() => start_of_loop(body, step as usize),
            _ => frame.step as usize,
        };
        let sentence = body.sentence_at(step.min(body.flow.steps.len().checked_sub(1)?))?;
        Some((sentence.line.clone(), body.name.get()))
    }

    /// The index of the current frame's body among the definitions of the profile.
    #[inline]
    fn profiled_index(&mut self) -> Option<usize> {
        let (profile, body) = (self.debugger.profile.as_ref()?, self.frame.body.as_ref()?);
        match profile.by_address.get(&Rc::as_ptr(body)) {
            Some(&(_, index)) => Some(index),
            None => self.add_to_profile(body.clone()),
        }
    }

    #[cold]
    fn add_to_profile(&mut self, body: Rc<Body>) -> Option<usize> {
        let text = body.sentences.iter().flat_map(|it| it.line.text.iter().copied()).collect();
        let key = (body.name.get(), body.first_line, text);
        let known = self.debugger.profile.as_ref()?.by_text.get(&key).copied();
        let is_library = known.is_none() && self.is_library(&body);
        let profile = self.debugger.profile.as_mut()?;
        let index = known.unwrap_or(profile.definitions.len());
        if known.is_none() {
            let (body, own, total) = (body.clone(), Duration::ZERO, Duration::ZERO);
            let cost =
                DefinitionCost { body, calls: 0, own, total, bytes: 0, is_library, open_calls: 0 };
            profile.definitions.push(cost);
            profile.by_text.insert(key, index);
        }
        if profile.by_address.len() == MOST_KNOWN_BODIES {
            profile.by_address.clear();
        }
        profile.by_address.insert(Rc::as_ptr(&body), (body, index));
        Some(index)
    }

    /// Counts calls of the current frame's body that were all made at once, as by rank lifting.
    pub(crate) fn count_calls(&mut self, calls: usize) {
        if let (Some(index), Some(profile)) = (self.profiled_index(), &mut self.debugger.profile)
            && !profile.site.is_in_library
        {
            profile.definitions[index].calls += calls as u64;
        }
    }

    /// Does the work of the call whose frame has been entered.
    #[inline]
    pub(super) fn profiling_call<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.sample(Moment::AfterStep);
        let depth = self.depth();
        let (Some(index), Some(profile)) = (self.profiled_index(), &mut self.debugger.profile)
        else {
            return work(self);
        };
        let (outer, start, cost) = (profile.site, profile.total, &mut profile.definitions[index]);
        let is_in_library = cost.is_library;
        let is_counted = !is_in_library || !outer.is_in_library && cost.body.name.get().is_some();
        cost.calls += u64::from(is_counted);
        cost.open_calls += 1;
        profile.site = Site {
            definition: if is_counted { Some(index) } else { outer.definition },
            depth: if is_in_library { outer.depth } else { Some(depth) },
            is_in_library,
        };
        let (result, bytes) = memory::peak_of(|| work(self));
        self.sample(Moment::AfterStep);
        if let Some(profile) = &mut self.debugger.profile
            && let Some(cost) = profile.definitions.get_mut(index)
        {
            profile.site = outer;
            cost.open_calls = cost.open_calls.saturating_sub(1);
            if is_counted {
                cost.bytes = cost.bytes.max(bytes);
            }
            // A recursion's time counts once.
            if is_counted && cost.open_calls == 0 {
                cost.total += profile.total.saturating_sub(start);
            }
        }
        result
    }

    /// Does the work of a line of a script or of the prompt.
    pub(in crate::runtime) fn profiling_line<R>(
        &mut self,
        line: &Rc<Line>,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        // A script without a file is the library's or a string, and its time is its caller's.
        let is_own = line.origin.file.is_some() || self.readers.is_empty();
        self.charge(Moment::AfterStep);
        let Some(profile) = self.debugger.profile.as_mut().filter(|_| is_own) else {
            return work(self);
        };
        let outer = std::mem::take(&mut profile.site);
        profile.running.push(line.clone());
        let result = work(self);
        self.charge(Moment::AfterStep);
        if let Some(profile) = &mut self.debugger.profile {
            profile.running.pop();
            profile.site = outer;
        }
        result
    }
}
