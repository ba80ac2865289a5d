//! The history file. Each entry is added as it is made, under a lock, so consoles can share it.

use crate::console::output;
use crate::unstable::host::system::change_shared_file;
use rustyline::history::{FileHistory, History};
use std::env;
use std::path::PathBuf;

pub const LENGTH: usize = 10_000;
/// The first line of a file in which `\` and line ends are escaped, as rustyline reads it.
const HEADER: &str = "#V2";

/// `MINIJ_HISTORY` names the file; if it is empty, nothing is kept.
pub struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    pub fn load(history: &mut FileHistory) -> Self {
        let path = env::var_os("MINIJ_HISTORY").map(PathBuf::from);
        let path = path.or_else(|| Some(env::home_dir()?.join(".minij_history")));
        let mut file = Self(path.filter(|path| !path.as_os_str().is_empty()));
        file.attempt(|path| {
            // This makes a missing file, and finds out early if it cannot be written.
            change_shared_file(path, <[u8]>::to_vec)?;
            history.load(path)
        });
        file
    }

    pub fn add(&mut self, history: &mut FileHistory, entry: &str) {
        if history.add(entry).unwrap_or(false) {
            // rustyline would empty the file before it wrote it anew.
            self.attempt(|path| Ok(change_shared_file(path, |old| with_entry(old, entry))?));
        }
    }

    /// After a failure, says so once and keeps the history in memory only.
    fn attempt(&mut self, work: impl FnOnce(&PathBuf) -> rustyline::Result<()>) {
        if let Some(path) = &self.0
            && let Err(cause) = work(path)
        {
            let warning = format!("minij: history is not kept in {}: {cause}\n", path.display());
            let _ = output::write_error(warning.as_bytes());
            self.0 = None;
        }
    }
}

/// The bytes of a history file after one more entry, without the oldest if it is full.
fn with_entry(old: &[u8], entry: &str) -> Vec<u8> {
    let escaped = |entry: &str| entry.replace('\\', r"\\").replace('\n', r"\n");
    let old = String::from_utf8_lossy(old);
    let mut entries: Vec<_> = match old.lines().next() {
        Some(HEADER) => old.lines().skip(1).map(String::from).collect(),
        _ => old.lines().map(escaped).collect(),
    };
    entries.push(escaped(entry));
    format!("{HEADER}\n{}\n", entries[entries.len().saturating_sub(LENGTH)..].join("\n")).into()
}
