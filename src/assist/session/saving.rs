//! `)save` and `)load`.

use super::Session;
use super::streams::LONGEST_LOG;
use crate::assist::code_blocks::{self, Block};
use crate::assist::script;
use crate::assist::transcript::{self, Halt};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::host::transfer::{output_error, read_source, unwritten};
use crate::host::{Host, Stream, path};
use crate::runtime::Script;
use std::mem::{replace, take};

/// A transcript may load another, and so itself.
const DEEPEST_LOAD: usize = 16;

fn file_named(session: &Session, name: &str) -> Vec<u8> {
    path::with_home(session.streams.files(), name.trim_matches(['\'', '"']).as_bytes())
}

fn has_extension(file: &[u8], extension: &str) -> bool {
    let name = path::split(path::trimmed(file)).1.to_ascii_lowercase();
    name.len() > extension.len() && name.ends_with(extension.as_bytes())
}

pub fn save(session: &mut Session, name: &str) -> Result<()> {
    let file = file_named(session, name);
    if has_extension(&file, ".ijs") {
        let text = script::workspace(&mut session.interpreter)?;
        return write(session, &file, text.into());
    }
    let Some(log) = session.streams.get().log.clone() else {
        fail!(Domain, "a transcript is kept only at the prompt and on a pipe")
    };
    let most = LONGEST_LOG >> 20;
    ensure!(log.len() <= LONGEST_LOG, Limit, "a transcript is kept only up to {most} MB");
    let bytes = if has_extension(&file, ".md") { markdown(session, &file, &log)? } else { log };
    write(session, &file, bytes)
}

/// The transcript in code blocks, between which are links to its pictures. Writes those beside it.
fn markdown(session: &mut Session, file: &[u8], log: &[u8]) -> Result<Vec<u8>> {
    let (mut text, mut start) = (Vec::new(), 0);
    let pictures = session.streams.get().pictures.clone();
    for (number, picture) in (1..).zip(pictures) {
        let end = picture.place.unwrap_or(log.len()).clamp(start, log.len());
        if end > start {
            text.extend(code_blocks::fenced(&log[replace(&mut start, end)..end]));
            text.push(b'\n');
        }
        let svg = [&file[..file.len() - ".md".len()], format!("-{number}.svg").as_bytes()].concat();
        write(session, &svg, picture.svg.to_vec())?;
        let escaped = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let link: String = path::split(&svg).1.iter().map(escaped).collect();
        text.extend(format!("![Picture {number}]({link})\n\n").bytes());
    }
    if start < log.len() || text.is_empty() {
        text.extend(code_blocks::fenced(&log[start..]));
    } else {
        text.pop();
    }
    Ok(text)
}

/// Writes a file. One that this session did not write is moved aside first.
fn write(session: &mut Session, file: &[u8], bytes: Vec<u8>) -> Result<()> {
    let (files, mut desk) = (session.streams.files(), session.streams.desk());
    let ours = files.real_path(file).ok().and_then(|real| desk.saved.get(&real));
    let backup =
        files.replace_with_backup(file, &bytes, ours.unwrap_or(&bytes)).map_err(unwritten(file))?;
    desk.saved.extend(files.real_path(file).map(|real| (real, bytes)));
    let Some(backup) = backup else { return Ok(()) };
    // The note stays out of the transcript, as the command does.
    let note = format!("The old {} is now {}\n", path::shown(file), path::shown(&backup));
    session.streams.get().print(Stream::Output, note.as_bytes()).map_err(output_error)
}

pub fn load(session: &mut Session, name: &str) -> Result<()> {
    let file = file_named(session, name);
    let text = read_source(session.streams.files(), &file)?.text;
    let name = path::shown(&file);
    let is_markdown = has_extension(&file, ".md") || has_extension(&file, ".markdown");
    let blocks =
        if is_markdown { code_blocks::in_markdown(&text) } else { code_blocks::whole(&text) };
    let is_transcript = |block: &Block| {
        let first = transcript::first_sentence(&block.lines).filter(|(_, has_prompt)| *has_prompt);
        first.filter(|_| !has_extension(&file, ".ijs")).map(|(first, _)| first)
    };
    ensure!(session.streams.desk().loads < DEEPEST_LOAD, Stack, "{name} loads itself");
    session.forget_frames();
    if blocks.iter().all(|block| is_transcript(block).is_some()) {
        // Its sentences enter this session's transcript, which may then be saved in its place.
        session.streams.get().forget_sentence();
    }
    for block in &blocks {
        if let Some(first) = is_transcript(block) {
            if !replay(session, block, first, &name)? {
                break;
            }
        } else {
            let text = "\n".repeat(block.start) + &block.lines.join("\n");
            session.load(Script {
                text: text.as_bytes(),
                file: Some(&name),
                ..Script::default()
            })?;
        }
    }
    Ok(())
}

/// Runs a transcript's sentences quietly, and says whether it got through them all.
fn replay(session: &mut Session, block: &Block, first: usize, name: &str) -> Result<bool> {
    let mut streams = session.streams.get();
    let outer = (
        streams.captured.replace(Vec::new()),
        take(&mut streams.waiting),
        take(&mut streams.echoes),
        take(&mut streams.is_conversation),
        take(&mut streams.paints_errors),
    );
    drop(streams);
    let had_failed = session.has_failed;
    session.take_failure();
    session.streams.desk().loads += 1;
    let (played, halt) = transcript::play(session, &block.lines, first, true);
    session.streams.desk().loads -= 1;
    (session.has_failed, session.streams.desk().has_failed_within) = (had_failed, false);
    let streams = &mut *session.streams.get();
    (
        streams.captured,
        streams.waiting,
        streams.echoes,
        streams.is_conversation,
        streams.paints_errors,
    ) = outer;
    let place = |index| format!("{name}:{}", block.start + index + 1);
    match (halt, played.last()) {
        (Some(Halt::Unclosed(index)), _) => {
            fail!(Syntax, "{}: the definition that begins here is never closed", place(index))
        }
        (Some(Halt::Failure), Some(last)) => {
            // The sentence and its report are in the transcript already.
            let place = place(last.index);
            let text =
                format!("{}|at {place}, which is as far as the file has run\n", last.printed);
            streams.print(Stream::Error, text.as_bytes()).map_err(output_error)?;
            session.has_failed = true;
            session.streams.desk().failure = Some(ErrorKind::Stop);
            Ok(false)
        }
        _ => Ok(halt.is_none()),
    }
}
