//! The loop that runs the quick forms of instructions.
//!
//! A form either does all that the general one would, or changes nothing and leaves the instruction
//! to that, which reports any error.

mod forms;
mod phrases;
mod step;
mod window;
mod work;

pub use forms::{Quick, Relation};
pub use phrases::Phrase;

use super::code::Code;
use super::native::Context;
use crate::runtime::Interpreter;
use window::Window;

/// Runs instructions from a position, up to the first that needs its general form.
/// Unoptimised, its frame is too large to stay on the stack through a call.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(j: &mut Interpreter, code: &Code, base: usize, mut position: usize) -> usize {
    // General instructions come in runs, and a window takes a while to set up.
    if matches!(code.forms.borrow()[position].first, Quick::None) {
        return position;
    }
    let (registers, is_disturbed) = (j.registers.window(base), j.frame.is_disturbed);
    let (locales, settings, is_observed) = (&mut j.locales, &j.settings, j.is_observed);
    let (frame, itself) = (&j.frame, &j.self_reference);
    let mut window =
        Window { registers, code, locales, frame, itself, is_disturbed, is_observed, settings };
    let mut forms = code.forms.borrow();
    let mut form = &forms[position].first;
    loop {
        while let Some(next) = window.step(form, position) {
            position = next;
            form = &forms[position].first;
        }
        form = match *form {
            Quick::Watched => {
                drop(forms);
                code.watch(position, window.registers, window.locales);
                forms = code.forms.borrow();
                &forms[position].own
            }
            Quick::Native(start) => {
                let context = Context::new(window.locales, is_disturbed, window.settings.tolerance);
                let stop = start.run(window.registers, &context);
                position = stop.position();
                if stop.is_surprise() {
                    drop(forms);
                    code.count();
                    forms = code.forms.borrow();
                }
                &forms[position].own
            }
            _ => return position,
        };
    }
}
