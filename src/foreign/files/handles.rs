//! The files that have numbers. Nothing is buffered, so nothing is left unwritten.

use crate::console::system::files::{self as system, Access, File};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const FIRST_NUMBER: i64 = 1000;

/// An open file, and the name that it was opened by.
#[derive(Clone)]
pub struct Handle {
    pub file: Rc<File>,
    pub name: PathBuf,
}

impl Handle {
    pub fn open(name: &Path, access: Access) -> io::Result<Self> {
        Ok(Self { file: File::open(name, access)?.into(), name: name.into() })
    }

    /// Whether a path leads to this file now.
    fn is_at(&self, path: &Path) -> bool {
        matches!((self.file.facts(), system::facts(path)), (Ok(ours), Ok(found)) if ours.identity == found.identity)
    }
}

#[derive(Default)]
pub struct OpenFiles {
    /// Each file with its path from the root, which a change of folder does not spoil.
    handles: BTreeMap<i64, (Handle, PathBuf)>,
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
    pub fn path(&self, number: i64) -> Option<&Path> {
        let (handle, path) = self.handles.get(&number)?;
        handle.is_at(path).then_some(path)
    }

    /// The numbers of the files that were opened at a path, wherever they are now.
    pub fn opened_at(&self, path: &Path) -> Vec<i64> {
        let path = system::absolute(path).unwrap_or_default();
        let found = self.handles.iter().filter(|(_, (_, opened))| *opened == path);
        found.map(|(&number, _)| number).collect()
    }

    /// Opens a file, unless it is open under this very name.
    pub fn open(&mut self, name: &Path) -> io::Result<i64> {
        let is_same = |handle: &Handle| handle.name.as_os_str() == name && handle.is_at(name);
        if let Some((number, _)) = self.all().find(|(_, handle)| is_same(handle)) {
            return Ok(number);
        }
        let number = FIRST_NUMBER + self.opened;
        self.handles.insert(number, (Handle::open(name, Access::Any)?, system::absolute(name)?));
        self.opened += 1;
        Ok(number)
    }

    pub fn close(&mut self, number: i64) {
        self.handles.remove(&number);
    }

    /// Erases a file, and closes it if it is open under that name.
    pub fn erase(&mut self, path: &Path) -> io::Result<()> {
        let mut open = self.opened_at(path);
        open.retain(|&number| self.path(number).is_some());
        system::erase(path)?;
        open.into_iter().for_each(|number| self.close(number));
        Ok(())
    }

    /// Renames a file or a folder, and keeps track of the open files that move with it.
    pub fn rename(&mut self, old: &Path, new: &Path) -> io::Result<()> {
        let (from, to) = (system::absolute(old)?, system::absolute(new)?);
        system::rename(old, new)?;
        for (handle, path) in self.handles.values_mut() {
            let moved =
                path.strip_prefix(&from).map(|rest| to.iter().chain(rest).collect::<PathBuf>());
            if let Some(moved) = moved.ok().filter(|moved| handle.is_at(moved)) {
                *path = moved;
            }
        }
        Ok(())
    }
}
