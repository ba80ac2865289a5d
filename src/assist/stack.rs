//! `)stack`: frames as text, each with its sentence and its locals.

use super::table::{columns, shortened};
use super::workspace::row;
use crate::error::{Call, Result};
use crate::format::report::place;
use crate::runtime::Interpreter;
use crate::runtime::debug::Snapshot;
use crate::runtime::definition::Body;

/// How many frames are listed at the inner and at the outer end of a deep stack.
const FRAMES_SHOWN: (usize, usize) = (6, 3);
const LONGEST_SENTENCE: usize = 72;

/// A frame's line, as a report would have it.
pub fn call_at(body: &Body, step: usize) -> Call {
    let Some(sentence) = body.sentence_at(step) else { return Call::default() };
    let start = sentence.span().start;
    Call { span: Some(start..start), ..sentence.line.call(body.name.get()) }
}

/// The frames, innermost first, with a mark at the selected one.
pub fn frames(j: &mut Interpreter, frames: &[Snapshot], selected: usize) -> Result<String> {
    let (inner, outer) = FRAMES_SHOWN;
    let (mut text, mut last) = (String::new(), None::<usize>);
    for (index, shown) in frames.iter().enumerate() {
        let is_near_end = index < inner || index + outer >= frames.len();
        if !is_near_end && index != selected && frames.len() > inner + outer + 1 {
            continue;
        }
        if let Some(last) = last.replace(index).filter(|last| last + 1 < index) {
            text += &format!("  ... {} more calls\n", frames[last].depth - shown.depth - 1);
        }
        text += &frame(j, shown, index == selected)?;
    }
    Ok(text)
}

pub fn frame(j: &mut Interpreter, frame: &Snapshot, is_selected: bool) -> Result<String> {
    let call = call_at(&frame.body, frame.step);
    let definition = call.definition.clone().or_else(|| Some("a definition without a name".into()));
    let place = place(&Call { definition, ..call.clone() });
    let mut rows = Vec::new();
    for (name, value) in frame.locals() {
        rows.push(row(j, name.text, value)?);
    }
    let locals: String = columns(&rows).lines().map(|line| format!("    {line}\n")).collect();
    let mark = if is_selected { '>' } else { ' ' };
    let sentence = shortened(call.text.trim(), LONGEST_SENTENCE);
    Ok(format!("{mark} {place}: {sentence}\n{locals}"))
}
