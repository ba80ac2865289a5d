//! The limits of one interpreter, and which interpreter a thread is working for.

use super::timer::{Running, Timer};
use super::{INTERRUPTED, memory};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, AtomicU8, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use std::{io, ptr};

pub(super) struct State {
    pub alarms: AtomicU8,
    /// How many pieces of work that cannot be stopped are running.
    pub unstoppable: AtomicUsize,
    /// The bytes allocated for this interpreter, less those freed, as far as they are reported.
    pub in_use: AtomicIsize,
    pub most_bytes: AtomicUsize,
}

impl State {
    const fn new() -> Self {
        Self {
            alarms: AtomicU8::new(0),
            unstoppable: AtomicUsize::new(0),
            in_use: AtomicIsize::new(0),
            most_bytes: AtomicUsize::new(usize::MAX),
        }
    }
}

/// What holds for a thread that is working for no interpreter.
static IDLE: State = State::new();

thread_local! {
    /// `IDLE`, or the state in an `Arc` that a call of `Limits::apply` on this thread has borrowed.
    static CURRENT: Cell<*const State> = const { Cell::new(&raw const IDLE) };
}

#[inline(always)]
pub(super) fn with_current<R>(read: impl FnOnce(&State) -> R) -> R {
    // SAFETY: the call of `apply` that set the pointer keeps the state alive, and outlasts this one.
    read(unsafe { &*CURRENT.get() })
}

pub(super) fn is_idle() -> bool {
    ptr::eq(CURRENT.get(), &IDLE)
}

/// A handle on the limits of one interpreter. Any thread may hold and use one.
#[derive(Clone)]
pub struct Limits(Option<Arc<State>>);

impl Limits {
    /// The limits that this thread is under, to hand to a thread that helps it.
    #[cfg(any(unix, feature = "parallel", feature = "regex"))]
    pub(crate) fn current() -> Self {
        // SAFETY: any state but `IDLE` is in a live `Arc`, and the new one gets a count of its own.
        Self((!is_idle()).then(|| unsafe {
            Arc::increment_strong_count(CURRENT.get());
            Arc::from_raw(CURRENT.get())
        }))
    }

    pub(super) fn state(&self) -> &State {
        self.0.as_deref().unwrap_or(&IDLE)
    }

    /// Does some work under these limits: its loops and waits obey them, and its memory counts.
    pub fn apply<R>(&self, work: impl FnOnce() -> R) -> R {
        /// Restores the outer limits, after a panic too.
        struct Outer(*const State);

        impl Drop for Outer {
            fn drop(&mut self) {
                memory::settle();
                CURRENT.set(self.0);
            }
        }

        memory::settle();
        let _outer = Outer(CURRENT.replace(self.0.as_ref().map_or(&raw const IDLE, Arc::as_ptr)));
        work()
    }

    /// Asks the running sentence to stop, or else the next one that takes any time.
    pub fn interrupt(&self) {
        if let Some(state) = &self.0 {
            state.alarms.fetch_or(INTERRUPTED, Relaxed);
        }
    }

    /// Forgets an interrupt, and says whether there was one.
    pub fn clear_interrupt(&self) -> bool {
        self.state().alarms.fetch_and(!INTERRUPTED, Relaxed) & INTERRUPTED != 0
    }

    /// Sets the most bytes that the workspace may use. The machine's own limit holds as well.
    pub fn set_memory_limit(&self, bytes: usize) {
        self.state().most_bytes.store(bytes, Relaxed);
    }
}

/// The limits as their interpreter holds them.
pub struct OwnLimits {
    pub handle: Limits,
    timer: Option<Timer>,
    /// What the thread had allocated outside all interpreters when this one last began a call.
    outside: isize,
}

impl Default for OwnLimits {
    fn default() -> Self {
        memory::set_limit_from_system();
        let handle = Limits(Some(Arc::new(State::new())));
        Self { handle, timer: None, outside: memory::allocated_outside() }
    }
}

impl OwnLimits {
    pub fn set_time_limit(&mut self, time: Option<Duration>) -> io::Result<()> {
        self.timer = time.map(|time| Timer::new(self.handle.clone(), time)).transpose()?;
        Ok(())
    }

    /// Begins a call from outside. The time limit holds for as long as the result lives.
    pub fn begin(&mut self) -> Option<Running> {
        // A result is freed by whoever took it, so what was freed between calls is taken off.
        let outside = memory::allocated_outside();
        let freed = outside.wrapping_sub(std::mem::replace(&mut self.outside, outside)).min(0);
        let in_use = &self.handle.state().in_use;
        in_use.store(in_use.load(Relaxed).saturating_add(freed).max(0), Relaxed);
        self.timer.as_ref()?.start()
    }
}

impl Drop for OwnLimits {
    /// Whoever drops the workspace is counted as freeing it, and so takes over its bytes.
    fn drop(&mut self) {
        memory::charge(self.handle.state().in_use.swap(0, Relaxed));
    }
}
