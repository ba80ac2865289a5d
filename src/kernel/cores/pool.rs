//! rayon's global pool. To wake a thread costs more than a pass over a megabyte, so a thread that
//! has helped *lingers* for a moment, watching a board on which the next job is posted.

use crate::limits::{Limits, system};
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{hint, ptr};

/// How often a thread looks at the board before it goes back to sleep: about a tenth of a millisecond.
const LOOKS: usize = 1 << 13;

struct Job<'a> {
    work: &'a (dyn Fn(usize) + Sync),
    limits: &'a Limits,
    threads: usize,
    next_thread: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static BOARD: AtomicPtr<Job> = AtomicPtr::new(ptr::null_mut());
static POSTINGS: AtomicUsize = AtomicUsize::new(0);
/// The threads that may be using the job on the board.
static READERS: AtomicUsize = AtomicUsize::new(0);
static LINGERING: AtomicUsize = AtomicUsize::new(0);

/// How many threads can work at once. Threads may be refused under a cap on memory.
pub fn count() -> usize {
    static IS_REFUSED: OnceLock<bool> = OnceLock::new();
    let is_refused = IS_REFUSED.get_or_init(|| {
        // An error without a cause only says that the embedding program has made the pool.
        let pool = rayon::ThreadPoolBuilder::new().build_global();
        pool.is_err_and(|error| std::error::Error::source(&error).is_some())
    });
    if *is_refused { 1 } else { rayon::current_num_threads() }
}

/// Calls `work` with 0 on this thread, and with other numbers below `threads` on whichever others
/// are free before that call ends.
pub fn with_helpers(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    let limits = &Limits::current();
    if IS_TAKEN.swap(true, SeqCst) {
        return rayon::in_place_scope(|scope| {
            (1..threads).for_each(|thread| scope.spawn(move |_| limits.apply(|| work(thread))));
            work(0);
        });
    }
    let job = Job { work, limits, threads, next_thread: 1.into(), panic: Mutex::default() };
    let posted = Posted;
    BOARD.store(ptr::from_ref(&job).cast_mut().cast(), SeqCst);
    POSTINGS.fetch_add(1, SeqCst);
    while LINGERING.load(SeqCst) + 1 < threads {
        LINGERING.fetch_add(1, SeqCst);
        rayon::spawn(linger);
    }
    work(0);
    drop(posted);
    if let Ok(Some(payload)) = job.panic.into_inner() {
        panic::resume_unwind(payload);
    }
}

/// Takes the job off the board and waits for its helpers, after a panic too.
struct Posted;

impl Drop for Posted {
    fn drop(&mut self) {
        BOARD.store(ptr::null_mut(), SeqCst);
        let mut looks = 0;
        while READERS.load(SeqCst) > 0 {
            looks += 1;
            if looks < LOOKS { hint::spin_loop() } else { system::give_way() }
        }
        IS_TAKEN.store(false, SeqCst);
    }
}

fn linger() {
    let (mut seen, mut looks) = (None, 0);
    while looks < LOOKS {
        let latest = Some(POSTINGS.load(SeqCst));
        if std::mem::replace(&mut seen, latest) == latest {
            looks += 1;
            hint::spin_loop();
            continue;
        }
        READERS.fetch_add(1, SeqCst);
        // SAFETY: a job outlives its time on the board and the readers that were counted by then.
        if let Some(job) = unsafe { BOARD.load(SeqCst).as_ref() } {
            job.help();
        }
        READERS.fetch_sub(1, SeqCst);
        looks = 0;
    }
    LINGERING.fetch_sub(1, SeqCst);
}

impl Job<'_> {
    fn help(&self) {
        let thread = self.next_thread.fetch_add(1, SeqCst);
        let work = AssertUnwindSafe(|| self.limits.apply(|| (self.work)(thread)));
        if thread < self.threads
            && let Err(payload) = panic::catch_unwind(work)
        {
            *self.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(payload);
        }
    }
}

pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let limits = Limits::current();
    rayon::join(|| limits.apply(first), || limits.apply(second))
}
