//! A limit on the time of each sentence, which a thread of its own turns into an alarm.

use super::{Limits, OUT_OF_TIME};
use std::io;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub(super) const HAS_THREADS: bool = cfg!(any(feature = "console", feature = "parallel"));

/// Its thread ends when it is dropped.
pub struct Timer {
    allowed: Duration,
    watch: Arc<Watch>,
}

struct Watch {
    limits: Limits,
    orders: Mutex<Orders>,
    changed: Condvar,
}

#[derive(Default)]
struct Orders {
    deadline: Option<Instant>,
    is_dismissed: bool,
}

/// The limit holds for as long as this lives.
pub struct Running(Option<Arc<Watch>>);

impl Running {
    /// Leaves it to an earlier start, which still lives, to end the limit.
    pub fn detach(mut self) {
        self.0 = None;
    }
}

impl Timer {
    pub fn new(limits: Limits, allowed: Duration) -> io::Result<Self> {
        if !HAS_THREADS {
            let cause = "a time limit needs a thread, so the feature console or parallel";
            return Err(io::Error::new(io::ErrorKind::Unsupported, cause));
        }
        let watch = Arc::new(Watch { limits, orders: Mutex::default(), changed: Condvar::new() });
        let watcher = watch.clone();
        std::thread::Builder::new().spawn(move || watcher.keep())?;
        Ok(Self { allowed, watch })
    }

    pub fn start(&self) -> Option<Running> {
        self.watch.orders().deadline = Some(Instant::now().checked_add(self.allowed)?);
        self.watch.changed.notify_one();
        Some(Running(Some(self.watch.clone())))
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.watch.orders().is_dismissed = true;
        self.watch.changed.notify_one();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let Some(watch) = &self.0 else { return };
        watch.orders().deadline = None;
        watch.limits.state().alarms.fetch_and(!OUT_OF_TIME, Relaxed);
    }
}

impl Watch {
    fn orders(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self) {
        let mut orders = self.orders();
        while !orders.is_dismissed {
            if orders.deadline.take_if(|end| *end <= Instant::now()).is_some() {
                self.limits.state().alarms.fetch_or(OUT_OF_TIME, Relaxed);
            }
            let left = |end: Instant| end.saturating_duration_since(Instant::now());
            let wait = orders.deadline.map_or(Duration::MAX, left);
            orders =
                self.changed.wait_timeout(orders, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}
