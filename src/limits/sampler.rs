//! The beat of a profile. A thread says when a sample is due, and raises an alarm so that a loop of
//! compiled code looks up.

use super::timer::HAS_THREADS;
use super::{Limits, SAMPLE_DUE};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

const PERIOD: Duration = Duration::from_millis(1);

/// Its thread ends when it is dropped.
pub struct Sampler(Arc<Beat>);

struct Beat {
    limits: Limits,
    /// Apart from the alarm, which any poll takes away.
    is_due: AtomicBool,
}

impl Sampler {
    /// None if there is no thread to be had.
    pub fn new(limits: Limits) -> Option<Self> {
        let beat = Arc::new(Beat { limits, is_due: AtomicBool::new(false) });
        let watched = Arc::downgrade(&beat);
        let keep = move || {
            loop {
                std::thread::sleep(PERIOD);
                let Some(beat) = watched.upgrade() else { return };
                beat.limits.state().alarms.fetch_or(SAMPLE_DUE, Relaxed);
                beat.is_due.store(true, Relaxed);
            }
        };
        HAS_THREADS.then(|| std::thread::Builder::new().spawn(keep).ok())?.map(|_| Self(beat))
    }

    /// Whether a sample is due. It says so once.
    #[inline]
    pub fn take_due(&self) -> bool {
        let is_due = self.0.is_due.load(Relaxed);
        if is_due {
            self.0.is_due.store(false, Relaxed);
            self.0.limits.state().alarms.fetch_and(!SAMPLE_DUE, Relaxed);
        }
        is_due
    }
}

impl Drop for Beat {
    fn drop(&mut self) {
        self.limits.state().alarms.fetch_and(!SAMPLE_DUE, Relaxed);
    }
}
