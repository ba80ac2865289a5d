//! The handler of `SIGINT`.

use libc::{SIGINT, c_int, c_void, sigaction, siginfo_t};
use minij::unstable::Limits;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};
use std::{mem, ptr};

type PlainHandler = extern "C" fn(c_int);
type InformedHandler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

static MAIN_THREAD: AtomicUsize = AtomicUsize::new(0);
/// The limits of the interpreter that the main thread is running, or null.
static RUNNING: AtomicPtr<Limits> = AtomicPtr::new(ptr::null_mut());
/// How many handlers may be reading `RUNNING`. A signal can come to any thread.
static READERS: AtomicUsize = AtomicUsize::new(0);
/// The handler that ours stands in front of, and whether that is an [`InformedHandler`].
static NEXT: AtomicUsize = AtomicUsize::new(0);
static NEXT_IS_INFORMED: AtomicBool = AtomicBool::new(false);

/// Call it in each new process.
pub fn note_main_thread(py: Python) -> PyResult<()> {
    let thread = py.import("threading")?.call_method0("main_thread")?;
    MAIN_THREAD.store(thread.getattr("ident")?.extract()?, SeqCst);
    READERS.store(0, SeqCst);
    Ok(())
}

extern "C" fn handle(signal: c_int, information: *mut siginfo_t, context: *mut c_void) {
    // Python's flag is set first, so that it is there by the time J has stopped.
    // SAFETY: `begin` has stored the address of a handler of this kind before it installed ours.
    unsafe {
        match (NEXT.load(SeqCst), NEXT_IS_INFORMED.load(SeqCst)) {
            (next, true) => {
                mem::transmute::<usize, InformedHandler>(next)(signal, information, context)
            }
            (next, false) => mem::transmute::<usize, PlainHandler>(next)(signal),
        }
    }
    READERS.fetch_add(1, SeqCst);
    // SAFETY: a watch borrows the limits, and does not end while there are readers.
    if let Some(limits) = unsafe { RUNNING.load(SeqCst).as_ref() } {
        limits.interrupt();
    }
    READERS.fetch_sub(1, SeqCst);
}

fn our_address() -> usize {
    handle as InformedHandler as usize
}

/// Gives the action for `SIGINT`, and replaces it if there is a new one.
fn exchange(new: Option<&sigaction>) -> sigaction {
    // SAFETY: zeros are a valid action, and a new one is either ours or one that was in force.
    unsafe {
        let mut old = mem::zeroed();
        sigaction(SIGINT, new.map_or(ptr::null(), ptr::from_ref), &mut old);
        old
    }
}

/// Ctrl-C interrupts an interpreter for as long as this lives.
pub struct Watch<'a> {
    _limits: &'a Limits,
    /// What an outer call was running, whose output or input has led to this one.
    outer: *mut Limits,
    replaced: Option<sigaction>,
}

impl<'a> Watch<'a> {
    /// None on any but the main thread, and where Ctrl-C is ignored or ends the process.
    pub fn begin(limits: &'a Limits) -> Option<Self> {
        // SAFETY: it has no preconditions.
        if unsafe { libc::pthread_self() } as usize != MAIN_THREAD.load(SeqCst) {
            return None;
        }
        let old = exchange(None);
        let replaced = match old.sa_sigaction {
            libc::SIG_DFL | libc::SIG_IGN => return None,
            ours if ours == our_address() => None,
            next => {
                NEXT.store(next, SeqCst);
                NEXT_IS_INFORMED.store(old.sa_flags & libc::SA_SIGINFO != 0, SeqCst);
                let mut new = old;
                (new.sa_sigaction, new.sa_flags) = (our_address(), old.sa_flags | libc::SA_SIGINFO);
                Some(exchange(Some(&new)))
            }
        };
        let outer = RUNNING.swap(ptr::from_ref(limits).cast_mut(), SeqCst);
        Some(Self { _limits: limits, outer, replaced })
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        if let Some(replaced) = &self.replaced {
            let last = exchange(Some(replaced));
            // Python code that ran meanwhile may have set a handler, which stays.
            if last.sa_sigaction != our_address() {
                exchange(Some(&last));
            }
        }
        RUNNING.store(self.outer, SeqCst);
        while READERS.load(SeqCst) > 0 {
            std::thread::yield_now();
        }
    }
}
