//! The functions of `src/engine/outside.ts`: all that the interpreter asks of JavaScript.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../src/engine/outside.ts")]
extern "C" {
    pub fn write(is_error: bool, bytes: &[u8]);
    pub fn flush();
    #[wasm_bindgen(js_name = showPicture)]
    pub fn show_picture(svg: &str);
    #[wasm_bindgen(js_name = isStopped)]
    pub fn is_stopped() -> bool;
    #[wasm_bindgen(js_name = notePanic)]
    pub fn note_panic(message: &str);

    /// Milliseconds since the worker began.
    pub fn elapsed() -> f64;
    /// Milliseconds since 1970.
    pub fn now() -> f64;
    #[wasm_bindgen(js_name = localDate)]
    pub fn local_date(milliseconds: f64) -> Vec<i32>;
    pub fn sleep(milliseconds: f64);

    /// Calls [`crate::limits::resume`], if the engine's stack has room or can be given some.
    #[wasm_bindgen(js_name = extendStack)]
    pub fn extend_stack();
    /// Says that `resume` has come to its end without a trap.
    #[wasm_bindgen(js_name = noteResumed)]
    pub fn note_resumed();
}
