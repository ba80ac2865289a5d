//! Files and folders.

use super::waiting::{MOMENT, Patient, check_alarms};
use std::ffi::OsString;
use std::fs::{self, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
#[cfg(unix)]
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    /// A pipe, a device or a socket.
    Other,
}

/// What is known about a file.
pub struct Facts {
    pub kind: Kind,
    pub size: u64,
    pub modified: Option<SystemTime>,
    /// The nine bits of `rwxrwxrwx`.
    pub mode: u32,
    /// The same under every name of one file, where the system tells.
    pub identity: (u64, u64),
}

impl From<Metadata> for Facts {
    fn from(metadata: Metadata) -> Self {
        #[cfg(unix)]
        let (mode, identity) = (metadata.mode() & 0o777, (metadata.dev(), metadata.ino()));
        #[cfg(not(unix))]
        let (mode, identity) =
            (if metadata.permissions().readonly() { 0o444 } else { 0o666 }, (0, 0));
        let kind = match () {
            () if metadata.is_file() => Kind::File,
            () if metadata.is_dir() => Kind::Folder,
            () => Kind::Other,
        };
        Self { kind, size: metadata.len(), modified: metadata.modified().ok(), mode, identity }
    }
}

/// What a file is opened for. All but reading make a file that is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Append,
    /// Reading and writing, or the one of them that is allowed.
    Any,
}

/// An open file. It stays the same file whatever becomes of its name.
pub struct File {
    file: fs::File,
    /// Whether it has positions, as a pipe or a device has not.
    is_stored: bool,
    /// Why it cannot be written, if it was meant to be.
    refusal: Option<ErrorKind>,
}

impl File {
    pub fn open(path: &Path, access: Access) -> io::Result<Self> {
        let writing = || fs::File::options().write(true).create(true).truncate(false).clone();
        let reading = || open(path, fs::File::options().read(true));
        let (file, refusal) = match access {
            Access::Read => (reading()?, None),
            Access::Write => (open(path, &mut writing())?, None),
            Access::Append => (open(path, writing().append(true))?, None),
            Access::Any => {
                match open(path, writing().read(true)).or_else(|_| open(path, &mut writing())) {
                    Ok(file) => (file, None),
                    Err(cause) => {
                        let refusal = cause.kind();
                        (reading().map_err(|_| cause)?, Some(refusal))
                    }
                }
            }
        };
        match Facts::from(file.metadata()?).kind {
            Kind::Folder => Err(ErrorKind::IsADirectory.into()),
            kind => Ok(Self { file, is_stored: kind == Kind::File, refusal }),
        }
    }

    pub fn facts(&self) -> io::Result<Facts> {
        self.file.metadata().map(Facts::from)
    }

    pub fn set_mode(&self, mode: u32) -> io::Result<()> {
        self.file.set_permissions(with_mode(self.file.metadata()?.permissions(), mode))
    }

    /// The bytes from a position on. A pipe gives what comes next.
    pub fn reader(&self, start: u64) -> io::Result<Box<dyn Read + '_>> {
        self.move_to(start)?;
        Ok(if self.is_stored { Box::new(&self.file) } else { Box::new(Patient(&self.file)) })
    }

    pub fn write_at(&self, start: u64, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        self.move_to(start)?;
        Patient(&self.file).write_all(bytes)
    }

    /// Makes these the only bytes.
    pub fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        if self.is_stored && self.facts()?.size > 0 {
            self.file.set_len(0)?;
        }
        self.write_at(0, bytes)
    }

    /// Writes at the end, even as other programs do.
    pub fn append(&self, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        self.set_appending(true)?;
        let written = Patient(&self.file).write_all(bytes);
        self.set_appending(false).and(written)
    }

    #[cfg(unix)]
    fn set_appending(&self, appends: bool) -> io::Result<()> {
        let flags = libc::O_NONBLOCK | if appends { libc::O_APPEND } else { 0 };
        // SAFETY: the call touches no memory.
        match unsafe {
            libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(&self.file), libc::F_SETFL, flags)
        } {
            -1 => Err(io::Error::last_os_error()),
            _ => Ok(()),
        }
    }

    #[cfg(not(unix))]
    fn set_appending(&self, _: bool) -> io::Result<()> {
        (&self.file).seek(SeekFrom::End(0)).map(drop)
    }

    fn check_writable(&self) -> io::Result<()> {
        self.refusal.map_or(Ok(()), |refusal| Err(refusal.into()))
    }

    fn move_to(&self, position: u64) -> io::Result<()> {
        if self.is_stored || position > 0 {
            (&self.file).seek(SeekFrom::Start(position))?;
        }
        Ok(())
    }
}

/// Opens without blocking, since a named pipe would wait for its other end, deaf to Ctrl-C.
#[cfg(unix)]
fn open(path: &Path, options: &mut OpenOptions) -> io::Result<fs::File> {
    let is_pipe = || fs::metadata(path).is_ok_and(|found| found.file_type().is_fifo());
    loop {
        match options.custom_flags(libc::O_NONBLOCK).open(path) {
            Err(cause) if cause.raw_os_error() == Some(libc::ENXIO) && is_pipe() => {
                check_alarms()?;
                std::thread::sleep(MOMENT);
            }
            outcome => return outcome,
        }
    }
}

#[cfg(not(unix))]
fn open(path: &Path, options: &mut OpenOptions) -> io::Result<fs::File> {
    options.open(path)
}

fn with_mode(mut permissions: Permissions, mode: u32) -> Permissions {
    #[cfg(unix)]
    permissions.set_mode(mode);
    #[cfg(not(unix))]
    permissions.set_readonly(mode & 0o200 == 0);
    permissions
}

/// A link is followed.
pub fn facts(path: &Path) -> io::Result<Facts> {
    fs::metadata(path).map(Facts::from)
}

pub fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, with_mode(fs::metadata(path)?.permissions(), mode))
}

/// Erases a file, a link or an empty folder.
pub fn erase(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
}

pub fn rename(old: &Path, new: &Path) -> io::Result<()> {
    match fs::rename(old, new) {
        Err(cause)
            if cause.kind() == ErrorKind::CrossesDevices
                && fs::symlink_metadata(old)?.is_file() =>
        {
            super::whole::copy(old, new)?;
            fs::remove_file(old)
        }
        outcome => outcome,
    }
}

pub fn make_folder(path: &Path) -> io::Result<()> {
    fs::create_dir(path)
}

pub fn names_in(folder: &Path) -> io::Result<Vec<OsString>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
}

/// The path from the root, with its links left in.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(path)
}

/// The path from the root, without links.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

pub fn current_folder() -> io::Result<PathBuf> {
    std::env::current_dir()
}

pub fn enter_folder(path: &Path) -> io::Result<()> {
    std::env::set_current_dir(path)
}

pub fn program() -> io::Result<PathBuf> {
    std::env::current_exe()
}
