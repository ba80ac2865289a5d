//! One file or folder in memory.

use crate::host::now;
use minij::unstable::host::{Access, Facts, File, Kind};
use std::cell::{Cell, Ref, RefCell};
use std::io::{self, ErrorKind, Read};
use std::rc::Rc;
use std::time::SystemTime;

const LARGEST_FILE: usize = 1 << 28;
const READABLE: u32 = 0o400;
const WRITABLE: u32 = 0o200;

thread_local! {
    static LAST_STAMP: Cell<u64> = const { Cell::new(0) };
}

/// A number that no node has had.
fn stamp() -> u64 {
    LAST_STAMP.set(LAST_STAMP.get() + 1);
    LAST_STAMP.get()
}

pub struct Node {
    pub kind: Kind,
    pub mode: Cell<u32>,
    /// Changes whenever the bytes do.
    pub version: Cell<u64>,
    number: u64,
    bytes: RefCell<Vec<u8>>,
    modified: Cell<SystemTime>,
}

impl Node {
    pub fn new(kind: Kind) -> Rc<Self> {
        let mode = Cell::new(if kind == Kind::Folder { 0o755 } else { 0o644 });
        let (number, bytes, modified) = (stamp(), RefCell::default(), now().into());
        Rc::new(Self { kind, mode, version: number.into(), number, bytes, modified })
    }

    pub fn bytes(&self) -> Ref<'_, Vec<u8>> {
        self.bytes.borrow()
    }

    pub fn facts(&self) -> Facts {
        Facts {
            kind: self.kind,
            size: self.bytes().len() as u64,
            modified: Some(self.modified.get()),
            mode: self.mode.get(),
            identity: (1, self.number),
        }
    }

    pub fn open(self: Rc<Self>, access: Access) -> io::Result<Box<dyn File>> {
        let needed = match access {
            Access::Read => READABLE,
            Access::Write | Access::Append => WRITABLE,
            Access::Any => READABLE | WRITABLE,
        };
        match (self.kind, self.mode.get() & needed) {
            (Kind::Folder, _) => Err(ErrorKind::IsADirectory.into()),
            (_, 0) => Err(ErrorKind::PermissionDenied.into()),
            (_, allowed) => Ok(Box::new(Open { node: self, is_writable: allowed & WRITABLE != 0 })),
        }
    }
}

struct Open {
    node: Rc<Node>,
    is_writable: bool,
}

impl Open {
    /// Gives the file a length, and then these bytes from `start` on. A failure changes nothing.
    fn change(&self, length: u64, start: u64, new: &[u8]) -> io::Result<()> {
        if !self.is_writable {
            return Err(ErrorKind::PermissionDenied.into());
        }
        if length > LARGEST_FILE as u64 {
            let cause = format!("a file in the browser holds at most {} MB", LARGEST_FILE >> 20);
            return Err(io::Error::new(ErrorKind::FileTooLarge, cause));
        }
        let mut bytes = self.node.bytes.borrow_mut();
        let extra = (length as usize).saturating_sub(bytes.len());
        minij::unstable::wasm::reserve(&mut bytes, extra).map_err(|_| ErrorKind::StorageFull)?;
        bytes.resize(length as usize, 0);
        bytes[start as usize..][..new.len()].copy_from_slice(new);
        self.node.version.set(stamp());
        self.node.modified.set(now());
        Ok(())
    }
}

impl File for Open {
    fn facts(&self) -> io::Result<Facts> {
        Ok(self.node.facts())
    }

    fn reader(&self, start: u64) -> io::Result<Box<dyn Read + '_>> {
        let at = usize::try_from(start).unwrap_or(usize::MAX);
        Ok(Box::new(Reader { node: &self.node, at }))
    }

    fn write_at(&self, start: u64, bytes: &[u8]) -> io::Result<()> {
        let end = start.saturating_add(bytes.len() as u64);
        self.change(end.max(self.node.facts().size), start, bytes)
    }

    fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        self.change(bytes.len() as u64, 0, bytes)
    }

    fn set_mode(&self, mode: u32) -> io::Result<()> {
        self.node.mode.set(mode);
        Ok(())
    }
}

struct Reader<'a> {
    node: &'a Node,
    at: usize,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.node.bytes().get(self.at..).unwrap_or_default().read(buffer)?;
        self.at += count;
        Ok(count)
    }
}
