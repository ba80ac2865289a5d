//! Writing a file so that it is never seen, or left, half written: beside it, then over it.

use super::files::OpenFile;
use crate::host::{Access, Facts, File};
use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// How many links are followed, as in Linux.
const MOST_LINKS: usize = 40;

/// A link is followed, and permissions are kept.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with_backup(path, bytes, |_| false).map(drop)
}

/// As [`write`], but an old file that is `precious` moves to a numbered name, which is given.
pub fn write_with_backup(
    path: &Path,
    bytes: &[u8],
    is_precious: impl FnOnce(&Path) -> bool,
) -> io::Result<Option<PathBuf>> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
        // A device or a pipe must not be renamed over.
        Ok(old) if !old.is_file() => {
            return OpenFile::open(path, Access::Write)?.overwrite(bytes).map(|()| None);
        }
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Ok(old) => Some(old),
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let path = behind_links(path);
    let draft = draft(&path, bytes, old.as_ref())?;
    let backup = if old.is_some() && is_precious(&path) { Some(move_aside(&path)?) } else { None };
    if let Err(failure) = draft.persist(&path) {
        backup.map_or(Ok(()), |backup| fs::rename(backup, &path))?;
        return Err(failure.error);
    }
    Ok(backup)
}

/// Copies a file with its permissions and its time.
pub fn copy(old: &Path, new: &Path) -> io::Result<()> {
    let metadata = fs::metadata(old)?;
    let draft = draft(new, fs::File::open(old)?, Some(&metadata))?;
    draft.as_file().set_modified(metadata.modified()?)?;
    draft.persist(new).map(drop).map_err(|failure| failure.error)
}

/// Whether a file is these bytes and no more.
pub fn holds(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    Ok(fs::metadata(path)?.len() == bytes.len() as u64 && fs::read(path)? == bytes)
}

/// Changes a file that several processes share, one at a time. A missing file is made, for its
/// owner alone. What only adds to the end is written in place, and taken back if it fails.
pub fn change(path: &Path, changed: impl FnOnce(&[u8]) -> Vec<u8>) -> io::Result<()> {
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = loop {
        let file = options.read(true).append(true).create(true).open(path)?;
        if !file.metadata()?.is_file() {
            return Ok(());
        }
        file.lock()?;
        // Whoever held the lock may have put another file in its place.
        if Facts::from(file.metadata()?).identity == Facts::from(fs::metadata(path)?).identity {
            break file;
        }
    };
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let new = changed(&old);
    match new.strip_prefix(&old[..]) {
        Some(added) => {
            file.write_all(added).or_else(|cause| file.set_len(old.len() as u64).and(Err(cause)))
        }
        None => write(path, &new),
    }
}

/// Where a chain of links ends, whether or not a file is there.
fn behind_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.into()), next).take(MOST_LINKS + 1).last().unwrap_or_default()
}

/// A finished file in the folder of `path`, which is erased unless it is persisted.
fn draft(
    path: &Path,
    mut contents: impl Read,
    like: Option<&fs::Metadata>,
) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(like) = like {
        draft.as_file().set_permissions(like.permissions())?;
    }
    io::copy(&mut contents, draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Renames a file to the first free one of `name.~1~`, `name.~2~` and so on.
fn move_aside(path: &Path) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let backup = path.with_added_extension(format!("~{number}~"));
        // Making the file claims its name.
        match fs::File::create_new(&backup) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => number += 1,
            Err(cause) => return Err(cause),
            Ok(_) => {
                let moved = fs::rename(path, &backup);
                moved.or_else(|cause| fs::remove_file(&backup).and(Err(cause)))?;
                return Ok(backup);
            }
        }
    }
}
