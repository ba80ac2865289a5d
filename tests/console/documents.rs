//! The transcripts, the README and the docs, checked as `minij --check` checks anyone's.

use super::*;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Checks the files in a folder of the project that have this extension.
fn check(folder: &str, extension: &str) {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    let mut paths: Vec<_> =
        entries.map(|entry| entry.unwrap().path().display().to_string()).collect();
    paths.retain(|path| path.ends_with(extension));
    let arguments: Vec<_> =
        ["--check"].into_iter().chain(paths.iter().map(String::as_str)).collect();
    let (status, printed) = Folder::new().run(&arguments);
    assert_eq!(status, 0, "{printed}");
}

#[test]
fn transcripts() {
    check("tests/transcripts", ".ijx");
}

#[test]
fn readme_and_docs() {
    check(".", "README.md");
    check("docs", ".md");
    check("docs/lessons", ".md");
}

/// The authors' own sentences are not ours to copy, so they are run from beside the project.
/// `build.rs` looks for them.
#[test]
#[cfg_attr(not(has_articles), ignore = "../shared/articles is absent")]
fn the_authors_transcripts() {
    check("../shared/articles", ".ijx");
}
