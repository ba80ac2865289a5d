//! Files and folders.

use super::waiting::{MOMENT, Patient, check_alarms};
use super::{System, native, whole};
use crate::host::{Access, Facts, File, Files, Kind};
use std::fs::{self, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
#[cfg(unix)]
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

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

pub struct OpenFile {
    file: fs::File,
    /// Whether it has positions, as a pipe or a device has not.
    is_stored: bool,
    /// Why it cannot be written, if it was meant to be.
    refusal: Option<ErrorKind>,
}

impl OpenFile {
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

impl File for OpenFile {
    fn facts(&self) -> io::Result<Facts> {
        self.file.metadata().map(Facts::from)
    }

    fn set_mode(&self, mode: u32) -> io::Result<()> {
        self.file.set_permissions(with_mode(self.file.metadata()?.permissions(), mode))
    }

    fn reader(&self, start: u64) -> io::Result<Box<dyn Read + '_>> {
        self.move_to(start)?;
        Ok(if self.is_stored { Box::new(&self.file) } else { Box::new(Patient(&self.file)) })
    }

    fn write_at(&self, start: u64, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        self.move_to(start)?;
        Patient(&self.file).write_all(bytes)
    }

    fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        if self.is_stored && self.facts()?.size > 0 {
            self.file.set_len(0)?;
        }
        self.write_at(0, bytes)
    }

    fn append(&self, bytes: &[u8]) -> io::Result<()> {
        self.check_writable()?;
        self.set_appending(true)?;
        let written = Patient(&self.file).write_all(bytes);
        self.set_appending(false).and(written)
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

fn path_of(bytes: &[u8]) -> PathBuf {
    native(bytes).into()
}

fn bytes_of(path: PathBuf) -> Vec<u8> {
    path.into_os_string().into_encoded_bytes()
}

impl Files for System {
    fn open(&self, path: &[u8], access: Access) -> io::Result<Box<dyn File>> {
        Ok(Box::new(OpenFile::open(&path_of(path), access)?))
    }

    fn facts(&self, path: &[u8]) -> io::Result<Facts> {
        fs::metadata(path_of(path)).map(Facts::from)
    }

    fn replace(&self, path: &[u8], bytes: &[u8]) -> io::Result<()> {
        whole::write(&path_of(path), bytes)
    }

    fn replace_with_backup(
        &self,
        path: &[u8],
        bytes: &[u8],
        expected: &[u8],
    ) -> io::Result<Option<Vec<u8>>> {
        let is_precious = |old: &Path| !whole::holds(old, expected).unwrap_or(false);
        Ok(whole::write_with_backup(&path_of(path), bytes, is_precious)?.map(bytes_of))
    }

    fn set_mode(&self, path: &[u8], mode: u32) -> io::Result<()> {
        let path = path_of(path);
        fs::set_permissions(&path, with_mode(fs::metadata(&path)?.permissions(), mode))
    }

    fn erase(&self, path: &[u8]) -> io::Result<()> {
        let path = path_of(path);
        if fs::symlink_metadata(&path)?.is_dir() {
            fs::remove_dir(path)
        } else {
            fs::remove_file(path)
        }
    }

    fn rename(&self, old: &[u8], new: &[u8]) -> io::Result<()> {
        let (old, new) = (path_of(old), path_of(new));
        match fs::rename(&old, &new) {
            Err(cause)
                if cause.kind() == ErrorKind::CrossesDevices
                    && fs::symlink_metadata(&old)?.is_file() =>
            {
                whole::copy(&old, &new)?;
                fs::remove_file(old)
            }
            outcome => outcome,
        }
    }

    fn make_folder(&self, path: &[u8]) -> io::Result<()> {
        fs::create_dir(path_of(path))
    }

    fn names_in(&self, folder: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let entries = fs::read_dir(path_of(folder))?;
        entries.map(|entry| Ok(entry?.file_name().into_encoded_bytes())).collect()
    }

    fn absolute(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        std::path::absolute(path_of(path)).map(bytes_of)
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        fs::canonicalize(path_of(path)).map(bytes_of)
    }

    fn current_folder(&self) -> io::Result<Vec<u8>> {
        std::env::current_dir().map(bytes_of)
    }

    fn enter_folder(&self, path: &[u8]) -> io::Result<()> {
        std::env::set_current_dir(path_of(path))
    }

    fn home_folder(&self) -> Option<Vec<u8>> {
        std::env::home_dir().map(bytes_of)
    }

    fn program_folder(&self) -> io::Result<Vec<u8>> {
        let mut program = std::env::current_exe()?;
        program.pop();
        Ok(bytes_of(program))
    }
}
