//! Lets any Python thread use an interpreter, one at a time.
//!
//! An interpreter and its arrays count references without atomic operations, and would share names
//! with their thread. Here they are shut in a realm of their own, behind a lock.

use crate::failure::Result;
use crate::fork;
use minij::unstable::exchange::deeper;
use minij::unstable::realm::Realm;
use parking_lot::{Mutex, ReentrantMutex, ReentrantMutexGuard};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// The longest wait between looks for Ctrl-C.
const MOMENT: Duration = Duration::from_millis(20);

/// Realms that no interpreter uses any more. Their names cannot be freed, but serve again.
static SPARE_REALMS: Mutex<Vec<Sent<Realm>>> = Mutex::new(Vec::new());

struct Sent<T>(T);

// SAFETY: it holds a realm, alone or with all that was made in it, which may move together; or it
// crosses `Python::detach`, which stays on its thread.
unsafe impl<T> Send for Sent<T> {}

impl<T> Sent<T> {
    fn open(self) -> T {
        self.0
    }
}

/// Does some work without the GIL. Unlike [`Python::detach`] it takes what is not `Send`.
///
/// # Safety
/// The work uses no `Python` token and no `Bound` reference from outside.
pub unsafe fn detached<R>(py: Python, work: impl FnOnce() -> R) -> R {
    let work = Sent(work);
    py.detach(|| Sent(work.open()())).open()
}

type Contents<T> = RefCell<Sent<(Realm, T)>>;

/// A value that is made, used and dropped in a realm of its own.
pub struct Turns<T> {
    contents: ManuallyDrop<ReentrantMutex<Contents<T>>>,
    /// The [`fork::generation`] in which the last turn began.
    generation: AtomicUsize,
}

impl<T> Turns<T> {
    /// # Safety
    /// What in the value is not `Send` is made by `make` or in a turn, and shares nothing with what
    /// lives outside the turns, now or later.
    pub unsafe fn new(make: impl FnOnce() -> T) -> Result<Self> {
        let mut realm = SPARE_REALMS.lock().pop().map_or_else(Realm::default, Sent::open);
        let value = deeper(|| Ok(realm.enter(make)))?;
        let contents = ManuallyDrop::new(ReentrantMutex::new(Sent((realm, value)).into()));
        Ok(Self { contents, generation: fork::generation().into() })
    }

    /// Waits for this thread's turn, and does some work in it.
    pub fn take<R: Send>(&self, py: Python, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let turn = self.wait(py)?;
        self.generation.store(fork::generation(), Relaxed);
        let Ok(mut contents) = turn.try_borrow_mut() else {
            let cause = "the interpreter cannot be called from code that it is itself calling";
            return Err(PyRuntimeError::new_err(cause).into());
        };
        fork::leave_lost_pool()?;
        let (realm, value) = &mut contents.0;
        // An error of J's may hold on to things in the realm, so it ends there.
        Ok(deeper(|| Ok(realm.enter(|| work(value).map_err(PyErr::from))))??)
    }

    fn wait(&self, py: Python) -> PyResult<ReentrantMutexGuard<'_, Contents<T>>> {
        if let Some(turn) = self.contents.try_lock() {
            return Ok(turn);
        }
        if self.generation.load(Relaxed) != fork::generation() {
            let cause = "another thread was using the interpreter when this process was forked";
            return Err(PyRuntimeError::new_err(cause));
        }
        loop {
            // SAFETY: the wait touches nothing of Python's.
            match unsafe { detached(py, || self.contents.try_lock_for(MOMENT)) } {
                Some(turn) => return Ok(turn),
                None => py.check_signals()?,
            }
        }
    }
}

impl<T> Drop for Turns<T> {
    fn drop(&mut self) {
        // Only a fork leaves it locked, and then the value may be in the middle of a change.
        if self.contents.is_locked() {
            return;
        }
        // SAFETY: the field is not used again.
        let contents = unsafe { ManuallyDrop::take(&mut self.contents) };
        let mut parts = Some(contents.into_inner().into_inner().open());
        let freed = deeper(|| {
            if let Some((mut realm, value)) = parts.take() {
                realm.enter(|| drop(value));
                SPARE_REALMS.lock().push(Sent(realm));
            }
            Ok(())
        });
        if freed.is_err() {
            // There is no stack on which to free it.
            mem::forget(parts);
        }
    }
}
