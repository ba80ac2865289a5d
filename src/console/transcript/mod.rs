//! `--check` and `--update`: transcripts as tests. Each file runs in a workspace of its own.

mod strays;

use super::{Result, bytes_of};
use crate::ErrorKind::{Domain, Syntax};
use crate::unstable::code_blocks::{self, Block};
use crate::unstable::host::{Files, read_source, system::System, unwritten};
use crate::unstable::session::VARIES;
use crate::unstable::source::{self, Edit, Source};
use crate::unstable::transcript::{self, Halt, Played};
use crate::unstable::{Paint, Session, compare, error};
use similar::algorithms::{Capture, Replace, myers};
use similar::{ChangeTag, DiffOp};
use std::ops::Range;
use std::path::Path;

const STRAY: &str = "this is not output, and --update keeps it: put three spaces before a sentence, NB. before prose, or delete it";

/// The most lines of a difference that are shown.
const LONGEST_DIFF: usize = 60;

/// What came of checking one file.
pub struct Outcome {
    source: Source,
    pub sentences: usize,
    pub differences: Vec<Difference>,
    /// The fences that must grow to hold the new outputs.
    fences: Vec<Edit>,
}

/// A sentence that did not print what the transcript says.
pub struct Difference {
    /// The line of the sentence, counted from 1.
    line: usize,
    sentence: String,
    /// The lines of the file that hold the output, and what was printed instead.
    edit: Edit,
    indent: String,
    expected: Vec<String>,
    is_stale: bool,
    /// The line, counted from 1, from which what follows the sentence is not its output.
    pub stray: Option<usize>,
}

pub fn check(path: &Path, session: Session) -> Result<Outcome> {
    let source = read_source(&System, bytes_of(path))?;
    let has_extension =
        |name: &&str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(name));
    let is_markdown = ["md", "markdown"].iter().any(has_extension);
    let blocks = if is_markdown {
        code_blocks::in_markdown(&source.text)
    } else {
        code_blocks::whole(&source.text)
    };
    let mut checker =
        Checker { session: session.captured(), path, sentences: 0, differences: Vec::new() };
    let mut fences = Vec::new();
    for block in &blocks {
        let earlier = checker.differences.len();
        match transcript::first_sentence(&block.lines) {
            Some((first, true)) => checker.transcript(block, first)?,
            Some(_) if is_markdown => checker.script(block)?,
            Some((first, _)) => {
                let place = checker.place(block, first);
                let detail =
                    format!("{place}: a transcript starts with a sentence, after three spaces");
                return Err(error(Syntax, detail));
            }
            None => {}
        }
        let printed =
            checker.differences[earlier..].iter().flat_map(|found| &found.edit.replacement);
        fences.extend(block.widened(&source.text, printed.map(String::as_str)));
    }
    let Checker { sentences, differences, .. } = checker;
    Ok(Outcome { source, sentences, differences, fences })
}

struct Checker<'a> {
    session: Session,
    path: &'a Path,
    sentences: usize,
    differences: Vec<Difference>,
}

impl Checker<'_> {
    fn place(&self, block: &Block, index: usize) -> String {
        format!("{}:{}", self.path.display(), block.start + index + 1)
    }

    /// A code block without prompts is a script, which must run and has no output to compare.
    fn script(&mut self, block: &Block) -> Result<()> {
        let text = "\n".repeat(block.start) + &block.lines.join("\n");
        self.session.run_script(&text, Some(&self.path.to_string_lossy()), false)?;
        self.session.take_printed();
        Ok(())
    }

    fn transcript(&mut self, block: &Block, first: usize) -> Result<()> {
        let lines = &block.lines[..];
        let (played, halt) = transcript::play(&mut self.session, lines, first, false);
        match (halt, played.last()) {
            (Some(Halt::Unclosed(index)), _) => {
                let place = self.place(block, index);
                let detail = format!("{place}: the definition that begins here is never closed");
                return Err(error(Syntax, detail));
            }
            (Some(_), Some(last)) => {
                let place = self.place(block, last.index);
                let detail = format!("{place}: the transcript goes on after an exit");
                return Err(error(Domain, detail));
            }
            _ => {}
        }
        for Played { index, output: Range { start, end }, printed } in played {
            let printed: Vec<_> = printed.lines().collect();
            self.sentences += 1;
            // Editors add and drop blank lines at the end of a file.
            let (expected, printed) = match end == lines.len() {
                true => (without_last_blanks(&lines[start..]), without_last_blanks(&printed)),
                false => (&lines[start..end], &printed[..]),
            };
            let varies = lines[index].trim_end().ends_with(VARIES);
            let differs =
                |lines| !varies && compare::normalised(lines) != compare::normalised(printed);
            let own = if differs(expected) {
                strays::own_length(expected, printed)
            } else {
                expected.len()
            };
            let (expected, rest) = expected.split_at(own);
            let stray = rest.iter().position(|line| !transcript::is_remark(line));
            let is_stale = differs(expected);
            if is_stale || stray.is_some() {
                let owned =
                    |lines: &[&str]| lines.iter().map(|line| line.trim_end().into()).collect();
                self.differences.push(Difference {
                    line: block.start + index + 1,
                    sentence: lines[index].trim().into(),
                    edit: Edit {
                        lines: block.start + start..block.start + start + expected.len(),
                        replacement: owned(printed),
                    },
                    indent: block.indent.into(),
                    expected: owned(expected),
                    is_stale,
                    stray: stray.map(|offset| block.start + start + own + offset + 1),
                });
            }
        }
        Ok(())
    }
}

fn without_last_blanks<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    &lines[..lines.iter().rposition(|line| !line.trim().is_empty()).map_or(0, |last| last + 1)]
}

impl Outcome {
    pub fn stale_outputs(&self) -> usize {
        self.differences.iter().filter(|found| found.is_stale).count()
    }

    /// Rewrites the outputs that differ, with boxes drawn as the file draws them.
    pub fn update(self, path: &Path) -> Result<()> {
        let Source { text, .. } = &self.source;
        let draws_ascii = text
            .lines()
            .any(|line| line.trim_start().starts_with("+-") && line.trim_end().ends_with("-+"));
        let is_ascii =
            !self.source.can_hold("┌") || draws_ascii && !compare::has_box_characters(text);
        let stale = self.differences.into_iter().filter(|found| found.is_stale);
        let edits = stale.map(|Difference { mut edit, indent, .. }| {
            for line in &mut edit.replacement {
                let drawn = if is_ascii { &compare::with_ascii_boxes(line) } else { &*line };
                *line = format!("{indent}{drawn}").trim_end().into();
            }
            edit
        });
        let mut edits = Vec::from_iter(edits.chain(self.fences));
        if edits.is_empty() {
            return Ok(());
        }
        edits.sort_by_key(|edit| (edit.lines.start, edit.lines.end));
        let (bytes, name) = (self.source.edited(&edits)?, path.display());
        if source::decode(&bytes).is_err() {
            return Err(error(Domain, format!("{name} is left as it was: an output is not text")));
        }
        System.replace(bytes_of(path), &bytes).map_err(unwritten(bytes_of(path)))
    }
}

impl Difference {
    /// The place and the sentence, then the transcript's lines after `-` and those printed after `+`.
    pub fn describe(&self, path: &Path, has_colour: bool) -> String {
        let printed = &self.edit.replacement;
        let plain =
            |lines: &[String]| Vec::from_iter(lines.iter().map(|line| compare::plain_line(line)));
        let (old, new) = (plain(&self.expected), plain(printed));
        let steps = if self.is_stale { edits_between(&old, &new) } else { Vec::new() };
        let paint = |paint: Paint, text: String| if has_colour { paint.on(&text) } else { text };
        let mut lines = vec![
            paint(Paint::BOLD, format!("{}:{}:", path.display(), self.line)) + " " + &self.sentence,
        ];
        for (index, group) in similar::group_diff_ops(steps, 3).iter().enumerate() {
            lines.extend((index > 0 || group[0].old_range().start > 0).then(|| "...".into()));
            for change in
                group.iter().flat_map(|step| step.iter_changes(&self.expected[..], &printed[..]))
            {
                lines.push(match change.tag() {
                    ChangeTag::Equal => format!(" {}", change.value()),
                    ChangeTag::Delete => paint(Paint::RED, format!("-{}", change.value())),
                    ChangeTag::Insert => paint(Paint::GREEN, format!("+{}", change.value())),
                });
            }
        }
        if lines.len() > LONGEST_DIFF {
            let hidden = lines.drain(LONGEST_DIFF..).count();
            lines.push(format!("... {hidden} more lines"));
        }
        lines.extend(self.stray.map(|line| format!("{}:{line}: {STRAY}", path.display())));
        lines.join("\n") + "\n"
    }
}

/// How one list becomes another. The crate's general entry would compile all of its algorithms.
fn edits_between<T: PartialEq>(old: &[T], new: &[T]) -> Vec<DiffOp> {
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(1);
    let mut steps = Replace::new(Capture::new());
    let Ok(()) =
        myers::diff_deadline(&mut steps, old, 0..old.len(), new, 0..new.len(), Some(deadline));
    steps.into_inner().into_ops()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    #[rustfmt::skip]
    const PARTS: &[&str] = &[
        "\n", "\n   ", "\n   ", "\r\n", "\r", "\n```j\n", "\n```\n", "\n  ~~~j\n", "\n)\n", "\t", "\u{a0}", " ",
        "1", "1000", ",. ", "<", "'", "é", "┌", "|", " error", "3 : 0", "{{", ")n", "}}", "NB.", ")names", "> ",
    ];

    proptest! {
        #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_text_is_checked_and_updated_without_a_panic(parts in prop::collection::vec(prop::sample::select(PARTS), 0..40)) {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("any.md");
            std::fs::write(&path, format!("intro\n```j\n   {}", parts.concat())).unwrap();
            if let Ok(outcome) = check(&path, Session::new(crate::Interpreter::new())) {
                outcome.differences.iter().for_each(|difference| drop(difference.describe(&path, false)));
                outcome.update(&path).unwrap();
                prop_assert!(std::fs::read_to_string(&path).unwrap().starts_with("intro\n```j\n   "));
            }
        }
    }
}
