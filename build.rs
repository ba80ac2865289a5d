//! Tells the tests whether the articles lie beside the project, so that the test of their
//! transcripts shows as ignored where they do not.

use std::path::Path;

const ARTICLES: &str = "../shared/articles";

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_articles)");
    // To watch a missing path would rebuild the crate every time. `touch build.rs` looks again.
    println!("cargo::rerun-if-changed=build.rs");
    if Path::new(ARTICLES).is_dir() {
        println!("cargo::rustc-cfg=has_articles");
        println!("cargo::rerun-if-changed={ARTICLES}");
    }
}
