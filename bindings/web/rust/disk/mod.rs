//! Files and folders in memory, by their paths from the root.

mod node;

use minij::unstable::host::{Access, Facts, File, Files, Kind};
pub use node::Node;
use std::cell::{Ref, RefCell};
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::rc::Rc;

pub const HOME: &str = "/home";
const ROOT: &str = "/";
const FIRST_FOLDERS: [&str; 3] = [ROOT, HOME, "/tmp"];

pub struct Disk {
    nodes: RefCell<BTreeMap<String, Rc<Node>>>,
    current: RefCell<String>,
}

impl Default for Disk {
    fn default() -> Self {
        let disk = Self { nodes: RefCell::default(), current: String::from(HOME).into() };
        disk.clear();
        disk
    }
}

/// The folder that holds a path from the root, and the name in it.
fn split(path: &str) -> (&str, &str) {
    let (folder, name) = path.rsplit_once('/').unwrap_or_default();
    (if folder.is_empty() { ROOT } else { folder }, name)
}

fn is_inside(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
}

impl Disk {
    pub fn clear(&self) {
        self.nodes.replace(FIRST_FOLDERS.map(|path| (path.into(), Node::new(Kind::Folder))).into());
    }

    pub fn nodes(&self) -> Ref<'_, BTreeMap<String, Rc<Node>>> {
        self.nodes.borrow()
    }

    /// Makes a file, or without bytes a folder, and the folders that it is in.
    pub fn put(&self, path: &str, bytes: Option<&[u8]>) -> io::Result<()> {
        let folders = path.match_indices('/').skip(1).map(|(at, _)| &path[..at]);
        for folder in folders.chain(bytes.is_none().then_some(path)) {
            self.folder(folder.as_bytes())
                .map(drop)
                .or_else(|_| self.make_folder(folder.as_bytes()))?;
        }
        bytes.map_or(Ok(()), |bytes| self.replace(path.as_bytes(), bytes))
    }

    /// The path from the root, without `.` and `..`. There are no links.
    fn resolved(&self, path: &[u8]) -> io::Result<String> {
        let path = str::from_utf8(path).map_err(|_| ErrorKind::InvalidFilename)?;
        if path.is_empty() {
            return Err(ErrorKind::NotFound.into());
        }
        let current = self.current.borrow();
        let start = if path.starts_with('/') { "" } else { &current };
        let mut names = Vec::new();
        for name in start.split('/').chain(path.split('/')) {
            match name {
                "" | "." => {}
                ".." => drop(names.pop()),
                _ => names.push(name),
            }
        }
        Ok(format!("/{}", names.join("/")))
    }

    fn find(&self, path: &[u8]) -> io::Result<(String, Rc<Node>)> {
        let whole = self.resolved(path)?;
        let node = self.nodes().get(&whole).cloned().ok_or(ErrorKind::NotFound)?;
        if path.ends_with(b"/") && node.kind != Kind::Folder {
            return Err(ErrorKind::NotADirectory.into());
        }
        Ok((whole, node))
    }

    fn folder(&self, path: &[u8]) -> io::Result<String> {
        match self.find(path)? {
            (path, node) if node.kind == Kind::Folder => Ok(path),
            _ => Err(ErrorKind::NotADirectory.into()),
        }
    }

    /// The path from the root of something new, whose folder must exist.
    fn place_for(&self, path: &[u8]) -> io::Result<String> {
        let path = self.resolved(path)?;
        self.folder(split(&path).0.as_bytes())?;
        Ok(path)
    }

    fn create(&self, path: &[u8], kind: Kind) -> io::Result<Rc<Node>> {
        let (path, node) = (self.place_for(path)?, Node::new(kind));
        if self.nodes().contains_key(&path) {
            return Err(ErrorKind::AlreadyExists.into());
        }
        self.nodes.borrow_mut().insert(path, node.clone());
        Ok(node)
    }

    fn check_removable(&self, path: &str) -> io::Result<()> {
        if FIRST_FOLDERS.contains(&path) { Err(ErrorKind::PermissionDenied.into()) } else { Ok(()) }
    }
}

impl Files for Disk {
    fn open(&self, path: &[u8], access: Access) -> io::Result<Box<dyn File>> {
        match self.find(path) {
            Err(_) if access != Access::Read && !path.ends_with(b"/") => {
                self.create(path, Kind::File)?.open(access)
            }
            found => found?.1.open(access),
        }
    }

    fn facts(&self, path: &[u8]) -> io::Result<Facts> {
        Ok(self.find(path)?.1.facts())
    }

    fn replace_with_backup(
        &self,
        path: &[u8],
        bytes: &[u8],
        expected: &[u8],
    ) -> io::Result<Option<Vec<u8>>> {
        let is_precious = |node: &Node| node.kind == Kind::File && *node.bytes() != expected;
        let mut backup = None;
        if self.find(path).is_ok_and(|(_, node)| is_precious(&node)) {
            let mut names = (1..).map(|number| [path, format!(".~{number}~").as_bytes()].concat());
            backup = names.find(|name| self.find(name).is_err());
        }
        backup.iter().try_for_each(|backup| self.rename(path, backup))?;
        self.replace(path, bytes).map(|()| backup)
    }

    fn set_mode(&self, path: &[u8], mode: u32) -> io::Result<()> {
        self.find(path).map(|(_, node)| node.mode.set(mode))
    }

    fn erase(&self, path: &[u8]) -> io::Result<()> {
        let (path, node) = self.find(path)?;
        self.check_removable(&path)?;
        if node.kind == Kind::Folder && self.nodes().keys().any(|other| is_inside(other, &path)) {
            return Err(ErrorKind::DirectoryNotEmpty.into());
        }
        self.nodes.borrow_mut().remove(&path);
        Ok(())
    }

    fn rename(&self, old: &[u8], new: &[u8]) -> io::Result<()> {
        let ((old, node), new) = (self.find(old)?, self.place_for(new)?);
        self.check_removable(&old)?;
        match self.find(new.as_bytes()).ok().map(|(_, other)| other.kind) {
            _ if old == new => return Ok(()),
            _ if is_inside(&new, &old) => return Err(ErrorKind::InvalidInput.into()),
            Some(kind) if kind == node.kind => self.erase(new.as_bytes())?,
            Some(Kind::Folder) => return Err(ErrorKind::IsADirectory.into()),
            Some(_) => return Err(ErrorKind::NotADirectory.into()),
            None => {}
        }
        let mut nodes = self.nodes.borrow_mut();
        let moved: Vec<_> =
            nodes.extract_if(.., |path, _| *path == old || is_inside(path, &old)).collect();
        nodes.extend(moved.into_iter().map(|(path, node)| (path.replacen(&old, &new, 1), node)));
        Ok(())
    }

    fn make_folder(&self, path: &[u8]) -> io::Result<()> {
        self.create(path, Kind::Folder).map(drop)
    }

    fn names_in(&self, folder: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let (folder, nodes) = (self.folder(folder)?, self.nodes());
        let entries = nodes.keys().filter(|path| *path != ROOT).map(|path| split(path));
        Ok(entries.filter(|entry| entry.0 == folder).map(|(_, name)| name.into()).collect())
    }

    fn absolute(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        self.resolved(path).map(String::into_bytes)
    }

    fn current_folder(&self) -> io::Result<Vec<u8>> {
        Ok(self.current.borrow().clone().into())
    }

    fn enter_folder(&self, path: &[u8]) -> io::Result<()> {
        self.current.replace(self.folder(path)?);
        Ok(())
    }

    fn home_folder(&self) -> Option<Vec<u8>> {
        Some(HOME.into())
    }

    fn program_folder(&self) -> io::Result<Vec<u8>> {
        Ok(ROOT.into())
    }
}
