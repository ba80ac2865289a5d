//! `)edit`: a name's definition in the user's editor.

use super::{PROMPT, Session};
use crate::assist::script;
use crate::error::{Result, fail};
use crate::host::transfer::{read_source, unable, unwritten};
use crate::host::{Host, PLATFORM, path};
use crate::runtime::{Name, Script};
use std::io::ErrorKind::AlreadyExists;

const IS_WINDOWS: bool = matches!(PLATFORM.as_bytes(), b"windows");
/// How many names are tried for a folder of our own.
const MOST_TRIES: usize = 1000;

/// A file that an editor has had, and the folder that holds only it.
#[derive(Clone)]
pub struct Draft {
    folder: Vec<u8>,
    file: Vec<u8>,
}

fn first_set(host: &dyn Host, names: &[&str]) -> Option<Vec<u8>> {
    let value = |name: &&str| host.processes().variable(name.as_bytes());
    names.iter().filter_map(value).find(|value| !value.trim_ascii().is_empty())
}

impl Draft {
    /// Others can write among the temporary files, so it goes into a new folder that they cannot.
    fn new(host: &dyn Host, name: Name, text: &str) -> Result<Self> {
        let files = host.files();
        let place = first_set(host, &["TMPDIR", "TEMP"]).unwrap_or(b"/tmp".into());
        let process = host.processes().own_number().map_err(unable("start an editor"))?;
        for number in 0..MOST_TRIES {
            let folder = format!("/minij-{process}-{number}");
            let folder = [path::trimmed(&place), folder.as_bytes()].concat();
            match files.make_folder(&folder) {
                Err(cause) if cause.kind() == AlreadyExists => continue,
                made => made.map_err(unwritten(&folder))?,
            }
            // Where there are no permissions, the temporary files are the user's own.
            let _ = files.set_mode(&folder, 0o700);
            let file = [&folder[..], format!("/{name}.ijs").as_bytes()].concat();
            files.replace(&file, text.as_bytes()).map_err(unwritten(&file))?;
            return Ok(Self { folder, file });
        }
        fail!(FileAccess, "cannot make a folder in {}", path::shown(&place))
    }

    fn open_in_editor(&self, host: &dyn Host) -> Result<()> {
        let usual = if IS_WINDOWS { "notepad" } else { "vi" };
        let editor = first_set(host, &["VISUAL", "EDITOR"]).unwrap_or(usual.into());
        let quoted = match IS_WINDOWS {
            true => [b" \"", &self.file[..], b"\""].concat(),
            false => {
                let parts: Vec<_> = self.file.split(|&byte| byte == b'\'').collect();
                [b" '", &parts.join(&br"'\''"[..])[..], b"'"].concat()
            }
        };
        host.flush().map_err(unable("write the output"))?;
        let job = host.processes().start(&[&editor[..], &quoted].concat(), false);
        match job.and_then(|mut job| job.finish()).map_err(unable("run the editor"))? {
            Some(status) => {
                fail!(Interface, "the editor {} ended with {status}", path::shown(&editor))
            }
            None => Ok(()),
        }
    }

    /// What cannot be erased is left among the temporary files.
    fn discard(&self, host: &dyn Host) {
        let _ = host.files().erase(&self.file).and_then(|()| host.files().erase(&self.folder));
    }
}

pub fn edit(session: &mut Session, name: &str) -> Result<()> {
    let (name, host) = (Name::new(name)?, session.streams.clone());
    let old = match session.interpreter.find(name)?.cloned() {
        Some(value) => script::assignment(&mut session.interpreter, name, &value)?,
        None => format!("{name}=: {{{{\n  y\n}}}}\n"),
    };
    let kept = host.desk().drafts.remove(&name).filter(|it| host.files().facts(&it.file).is_ok());
    let draft = kept.map_or_else(|| Draft::new(&*host, name, &old), Ok)?;
    let opened = draft.open_in_editor(&*host);
    let text = read_source(host.files(), &draft.file).map(|source| source.text);
    if text.as_ref().is_ok_and(|text| *text == old || text.trim().is_empty()) {
        draft.discard(&*host);
        return opened;
    }
    let outcome = opened.and(text).and_then(|text| {
        session.load(Script { text: text.as_bytes(), ..Script::default() }).map(|()| text)
    });
    match outcome {
        Ok(text) => {
            draft.discard(&*host);
            // The transcript has the new text as if it had been typed.
            host.get().record_entry(PROMPT, &text);
            Ok(())
        }
        Err(error) => {
            let file = path::shown(&draft.file).into_owned();
            host.desk().drafts.insert(name, draft);
            let note = format!("the text is kept in {file}, and )edit {name} opens it again");
            Err(error.with_notes([note]))
        }
    }
}
