//! minij as WebAssembly: a [`workspace`] for a worker, and [`editing`] aids for the page.
#![cfg(target_family = "wasm")]

mod disk;
mod editing;
mod host;
mod limits;
mod outside;
mod workspace;
