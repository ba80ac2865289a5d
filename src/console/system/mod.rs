//! The operating system's own operations, on paths and bytes. They know nothing of J.

pub mod files;
mod job;
mod waiting;
pub mod whole;

pub use job::Job;
pub use waiting::Patient;

use std::ffi::OsString;

/// A name, a command or a variable, which need not be UTF-8 where the system allows that.
pub fn native(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.into());
    #[cfg(not(unix))]
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub fn variable(name: &[u8]) -> Option<Vec<u8>> {
    std::env::var_os(native(name)).map(OsString::into_encoded_bytes)
}

pub fn process_number() -> u32 {
    std::process::id()
}
