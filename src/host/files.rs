//! What a host knows of files and folders.

use super::not_offered;
use std::io::{self, Read};
use std::time::SystemTime;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    /// A pipe, a device or a socket.
    Other,
}

/// What is known about a file.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub kind: Kind,
    pub size: u64,
    pub modified: Option<SystemTime>,
    /// The nine bits of `rwxrwxrwx`.
    pub mode: u32,
    /// The same under every name of one file, where the host tells.
    pub identity: (u64, u64),
}

/// What a file is opened for. All but reading make a file that is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Append,
    /// Reading and writing, or the one of them that is allowed.
    Any,
}

pub trait Files {
    fn open(&self, _path: &[u8], _access: Access) -> io::Result<Box<dyn File>> {
        not_offered("files")
    }

    /// A link is followed.
    fn facts(&self, path: &[u8]) -> io::Result<Facts> {
        self.open(path, Access::Read)?.facts()
    }

    /// Writes a whole file, so that it is never left half written if the host can see to that.
    fn replace(&self, path: &[u8], bytes: &[u8]) -> io::Result<()> {
        self.open(path, Access::Write)?.overwrite(bytes)
    }

    /// As [`Files::replace`], but an old file that holds other than `expected` moves to a new name,
    /// which is given.
    fn replace_with_backup(
        &self,
        _path: &[u8],
        _bytes: &[u8],
        _expected: &[u8],
    ) -> io::Result<Option<Vec<u8>>> {
        not_offered("backups")
    }

    fn set_mode(&self, _path: &[u8], _mode: u32) -> io::Result<()> {
        not_offered("permissions")
    }

    /// Erases a file, a link or an empty folder.
    fn erase(&self, _path: &[u8]) -> io::Result<()> {
        not_offered("erasing")
    }

    fn rename(&self, _old: &[u8], _new: &[u8]) -> io::Result<()> {
        not_offered("renaming")
    }

    fn make_folder(&self, _path: &[u8]) -> io::Result<()> {
        not_offered("folders")
    }

    fn names_in(&self, _folder: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        not_offered("folders")
    }

    /// The path from the root, with its links left in. Without a current folder it is the path.
    fn absolute(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        Ok(path.into())
    }

    /// The path from the root of a file that exists, without links.
    fn real_path(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        self.facts(path).and_then(|_| self.absolute(path))
    }

    fn current_folder(&self) -> io::Result<Vec<u8>> {
        not_offered("folders")
    }

    fn enter_folder(&self, _path: &[u8]) -> io::Result<()> {
        not_offered("folders")
    }

    /// What `~` stands for.
    fn home_folder(&self) -> Option<Vec<u8>> {
        None
    }

    /// The folder that holds the interpreter.
    fn program_folder(&self) -> io::Result<Vec<u8>> {
        not_offered("folders")
    }
}

/// An open file. It stays the same file whatever becomes of its name.
pub trait File {
    fn facts(&self) -> io::Result<Facts>;

    /// The bytes from a position on. A pipe gives what comes next.
    fn reader(&self, start: u64) -> io::Result<Box<dyn Read + '_>>;

    fn write_at(&self, _start: u64, _bytes: &[u8]) -> io::Result<()> {
        not_offered("writing part of a file")
    }

    /// Makes these the only bytes.
    fn overwrite(&self, _bytes: &[u8]) -> io::Result<()> {
        not_offered("writing files")
    }

    /// Writes at the end, even as other programs do.
    fn append(&self, bytes: &[u8]) -> io::Result<()> {
        self.write_at(self.facts()?.size, bytes)
    }

    fn set_mode(&self, _mode: u32) -> io::Result<()> {
        not_offered("permissions")
    }
}
