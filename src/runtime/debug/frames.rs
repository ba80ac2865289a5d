//! Frames to look at: those that an error has left, and those of calls in progress.
//!
//! An error may cross threads and a frame may not, so the frames stay with the thread and the error
//! holds a claim on them. They go as soon as the error does, whoever swallows it, and so never keep
//! an array from being changed in place.

use crate::error::{Claim, Error};
use crate::runtime::definition::Body;
use crate::runtime::scope::Frame;
use crate::runtime::{Interpreter, LocaleId, Name, Sentence, Value};
use std::cell::RefCell;
use std::rc::Rc;

/// Of a deeper recursion, this many frames are kept at each end.
const KEPT_AT_EACH_END: usize = 50;

/// One call, with its locals.
#[derive(Clone)]
pub struct Snapshot {
    pub body: Rc<Body>,
    pub step: usize,
    /// 1 for a call from the prompt.
    pub depth: usize,
    pub locale: LocaleId,
    slots: Vec<Option<Value>>,
    others: crate::runtime::scope::Others,
}

thread_local! {
    /// The frames of each error that is alive, innermost first, by the number of its claim.
    static LEFT: RefCell<Vec<(u64, Vec<Snapshot>)>> = const { RefCell::new(Vec::new()) };
}

fn take_left(number: u64) -> Vec<Snapshot> {
    let take = |left: &RefCell<Vec<(u64, _)>>| {
        let mut left = left.borrow_mut();
        let index = left.iter().rposition(|(claim, _)| *claim == number)?;
        Some(left.remove(index).1)
    };
    LEFT.try_with(take).ok().flatten().unwrap_or_default()
}

impl Snapshot {
    /// The frames that an error has left, innermost first. They can be taken once.
    pub fn left_by(error: &Error) -> Vec<Self> {
        error.claim().map(take_left).unwrap_or_default()
    }

    pub fn sentence(&self) -> Option<&Sentence> {
        self.body.sentence_at(self.step)
    }

    pub fn slot(&self, slot: usize) -> Option<&Value> {
        self.slots.get(slot)?.as_ref()
    }

    /// The arguments, the operands and then the other locals.
    pub fn locals(&self) -> Vec<(Name, &Value)> {
        let mut slots: Vec<_> = self.body.names.iter().zip(&self.slots).collect();
        // y has the first slot.
        slots.swap(0, 1);
        let named = slots.into_iter().filter(|(name, _)| !name.text.is_empty());
        let others = self.others.iter().map(|(name, value)| (*name, value));
        named.filter_map(|(name, value)| Some((*name, value.as_ref()?))).chain(others).collect()
    }
}

impl Interpreter {
    /// Moves the locals out of the current frame, which is about to be left.
    fn vacate(&mut self, body: Rc<Body>, step: usize) -> Snapshot {
        let slots = &mut self.registers[self.frame.base..][..body.names.len()];
        let slots = slots.iter_mut().map(Option::take).collect();
        let others = std::mem::take(&mut self.frame.others);
        Snapshot { body, step, depth: self.depth(), locale: self.locales.current(), slots, others }
    }

    /// Keeps the current frame for as long as the error that is leaving it.
    pub(in crate::runtime) fn keep_frame(&mut self, step: usize, mut error: Error) -> Error {
        let (Some(body), Some(_)) = (self.frame.body.clone(), &self.debugger.attendant) else {
            return error;
        };
        let frame = self.vacate(body, step);
        let number = error.claim_with(|| Claim::new(|number| drop(take_left(number))));
        let mut frames = take_left(number);
        if frames.len() == 2 * KEPT_AT_EACH_END {
            frames.remove(KEPT_AT_EACH_END);
        }
        frames.push(frame);
        LEFT.with_borrow_mut(|left| left.push((number, frames)));
        error
    }

    /// Does some work among the names of a frame that has been left. It keeps what is assigned.
    pub(crate) fn within_kept<R>(
        &mut self,
        kept: &mut Snapshot,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.enter(&kept.body, None, None);
        self.locales.set_current(kept.locale);
        let slots = &mut self.registers[self.frame.base..][..kept.slots.len()];
        slots.swap_with_slice(&mut kept.slots);
        self.frame.others = std::mem::take(&mut kept.others);
        self.frame.step = kept.step as u32;
        let result = work(self);
        *kept = Snapshot { depth: kept.depth, ..self.vacate(kept.body.clone(), kept.step) };
        self.leave();
        result
    }

    pub(super) fn frame_at(&self, depth: usize) -> &Frame {
        self.callers.get(depth).map_or(&self.frame, |(frame, _)| frame)
    }

    fn locale_at(&self, depth: usize) -> LocaleId {
        let Some(&(_, of_callee)) = self.callers.get(depth) else { return self.locales.current() };
        let entered = self.debugger.entered.iter().rfind(|entered| entered.0 == depth);
        entered.map_or(of_callee, |entered| entered.1)
    }

    /// A copy of the call that is in progress at a depth.
    pub(crate) fn live_frame(&self, depth: usize) -> Option<Snapshot> {
        let frame = self.frame_at(depth);
        let body = frame.body.clone()?;
        let slots = self.registers[frame.base..][..body.names.len()].to_vec();
        let (step, others) = (frame.step as usize, frame.others.clone());
        Some(Snapshot { body, step, depth, locale: self.locale_at(depth), slots, others })
    }

    /// Copies of the calls in progress, innermost first, as an error would keep them.
    pub(crate) fn live_frames(&self) -> Vec<Snapshot> {
        let is_near_end =
            |&depth: &usize| depth <= KEPT_AT_EACH_END || depth + KEPT_AT_EACH_END > self.depth();
        let depths = (1..=self.depth()).rev().filter(is_near_end);
        depths.filter_map(|depth| self.live_frame(depth)).collect()
    }

    /// Does some work among the names of the call that is in progress at a depth.
    pub(crate) fn within_live<R>(&mut self, depth: usize, work: impl FnOnce(&mut Self) -> R) -> R {
        let swap = |j: &mut Self| {
            if let Some((frame, _)) = j.callers.get_mut(depth) {
                std::mem::swap(frame, &mut j.frame);
            }
        };
        self.locales.enter(self.locale_at(depth));
        swap(self);
        let result = work(self);
        swap(self);
        self.locales.leave();
        result
    }
}
