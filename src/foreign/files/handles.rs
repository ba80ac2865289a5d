//! The files that have numbers. Nothing is buffered, so nothing is left unwritten.

use crate::host::path::{is_separator, trimmed};
use crate::host::{Access, File, Files};
use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;

const FIRST_NUMBER: i64 = 1000;

/// An open file, and the name that it was opened by.
#[derive(Clone)]
pub struct Handle {
    pub file: Rc<dyn File>,
    pub name: Vec<u8>,
}

impl Handle {
    pub fn open(files: &dyn Files, name: &[u8], access: Access) -> io::Result<Self> {
        Ok(Self { file: files.open(name, access)?.into(), name: name.into() })
    }

    /// Whether a path leads to this file now.
    fn is_at(&self, files: &dyn Files, path: &[u8]) -> bool {
        matches!((self.file.facts(), files.facts(path)), (Ok(ours), Ok(found)) if ours.identity == found.identity)
    }
}

#[derive(Default)]
pub struct OpenFiles {
    /// Each file with its path from the root, which a change of folder does not spoil.
    handles: BTreeMap<i64, (Handle, Vec<u8>)>,
    opened: i64,
}

impl OpenFiles {
    pub fn get(&self, number: i64) -> Option<&Handle> {
        self.handles.get(&number).map(|(handle, _)| handle)
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = (i64, &Handle)> {
        self.handles.iter().map(|(&number, (handle, _))| (number, handle))
    }

    /// The path of an open file, unless another program has moved or erased it.
    pub fn path(&self, files: &dyn Files, number: i64) -> Option<&[u8]> {
        let (handle, path) = self.handles.get(&number)?;
        handle.is_at(files, path).then_some(path)
    }

    /// The numbers of the files that were opened at a path, wherever they are now.
    pub fn opened_at(&self, files: &dyn Files, path: &[u8]) -> Vec<i64> {
        let path = absolute(files, path).unwrap_or_default();
        let found = self.handles.iter().filter(|(_, (_, opened))| *opened == path);
        found.map(|(&number, _)| number).collect()
    }

    /// Opens a file, unless it is open under this very name.
    pub fn open(&mut self, files: &dyn Files, name: &[u8]) -> io::Result<i64> {
        let is_same = |handle: &Handle| handle.name == name && handle.is_at(files, name);
        if let Some((number, _)) = self.all().find(|(_, handle)| is_same(handle)) {
            return Ok(number);
        }
        let number = FIRST_NUMBER + self.opened;
        self.handles
            .insert(number, (Handle::open(files, name, Access::Any)?, absolute(files, name)?));
        self.opened += 1;
        Ok(number)
    }

    pub fn close(&mut self, number: i64) {
        self.handles.remove(&number);
    }

    /// Erases a file, and closes it if it is open under that name.
    pub fn erase(&mut self, files: &dyn Files, path: &[u8]) -> io::Result<()> {
        let mut open = self.opened_at(files, path);
        open.retain(|&number| self.path(files, number).is_some());
        files.erase(path)?;
        open.into_iter().for_each(|number| self.close(number));
        Ok(())
    }

    /// Renames a file or a folder, and keeps track of the open files that move with it.
    pub fn rename(&mut self, files: &dyn Files, old: &[u8], new: &[u8]) -> io::Result<()> {
        let (from, to) = (absolute(files, old)?, absolute(files, new)?);
        files.rename(old, new)?;
        for (handle, path) in self.handles.values_mut() {
            let rest = path
                .strip_prefix(&from[..])
                .filter(|rest| rest.first().is_none_or(|&next| is_separator(next)));
            if let Some(moved) =
                rest.map(|rest| [&to, rest].concat()).filter(|moved| handle.is_at(files, moved))
            {
                *path = moved;
            }
        }
        Ok(())
    }
}

/// The one spelling of a path by which open files are known.
fn absolute(files: &dyn Files, path: &[u8]) -> io::Result<Vec<u8>> {
    Ok(trimmed(&files.absolute(path)?).into())
}
