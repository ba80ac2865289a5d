//! Stop, the depth of recursion and the bound on memory.

use crate::outside;
use minij::unstable::Limits;
use minij::unstable::wasm::{CountingAllocator, Embedder};
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// A quarter of what 32 bits can address. Freed blocks leave holes, and a phone may give less.
const MOST_BYTES: usize = 1 << 30;
/// Reading the clock costs about as much as a dozen turns of a tight loop.
const MOST_POLLS_BETWEEN_LOOKS: u32 = 255;
/// Rust's stack comes first in memory and grows down. The last level of a recursion gets this much.
const STACK_MARGIN: usize = 1 << 20;

thread_local! {
    static LIMITS: RefCell<Option<Limits>> = const { RefCell::new(None) };
    /// The time of the last look, and the polls that were then let pass.
    static LAST_LOOK: Cell<(f64, u32)> = const { Cell::new((0.0, 0)) };
    /// What [`resume`] is to do.
    static WAITING: Cell<Option<*mut dyn FnMut(usize)>> = const { Cell::new(None) };
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| outside::note_panic(&panic.to_string())));
    Embedder { look, stack_allowance: 48 << 10, extend_stack }.install();
}

/// Makes these the limits that Stop acts on.
pub fn connect(limits: Limits) {
    limits.set_memory_limit(MOST_BYTES);
    LIMITS.set(Some(limits));
}

/// Looks for Stop: seldom while polls come fast, and at each one while they do not.
pub fn look() -> u32 {
    if outside::is_stopped() {
        LIMITS.with_borrow(|limits| limits.iter().for_each(Limits::interrupt));
    }
    let (now, (then, polls)) = (outside::elapsed(), LAST_LOOK.get());
    let polls = if now - then < 2.0 { (2 * polls + 1).min(MOST_POLLS_BETWEEN_LOOKS) } else { 0 };
    LAST_LOOK.set((now, polls));
    polls
}

fn extend_stack(work: &mut dyn FnMut(usize)) {
    if (&raw const work).addr() < STACK_MARGIN {
        return;
    }
    // SAFETY: only the lifetime changes, and the pointer is withdrawn before this call ends.
    let work = unsafe {
        std::mem::transmute::<&mut dyn FnMut(usize), *mut (dyn FnMut(usize) + 'static)>(work)
    };
    WAITING.set(Some(work));
    outside::extend_stack();
    WAITING.set(None);
}

/// Goes on with the work that asked for more stack. It gives no value, since a call on a new stack
/// would wrap that in a promise.
#[wasm_bindgen]
pub fn resume(allowance: usize) {
    if let Some(work) = WAITING.take() {
        // SAFETY: the call of `extend_stack` that lent the work is still waiting, and lent it once.
        unsafe { (*work)(allowance) }
    }
    outside::note_resumed();
}
