//! The parts of a file that are J: all of an `.ijx` file, or the `j` code blocks of Markdown.

use crate::syntax::source::Edit;

/// Lines of a file, without the indentation of their fence.
pub struct Block<'a> {
    /// The line of the file at which the block starts, counted from 0.
    pub start: usize,
    pub indent: &'a str,
    pub lines: Vec<&'a str>,
    /// The marks that open it, which are none outside Markdown.
    marks: &'a str,
}

struct Fence<'a> {
    indent: &'a str,
    marks: &'a str,
    info: &'a str,
}

fn fence(line: &str) -> Option<Fence<'_>> {
    let rest = line.trim_start_matches([' ', '\t', '>']);
    let mark = rest.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let info = rest.trim_start_matches(mark);
    let (indent, marks) = (&line[..line.len() - rest.len()], &rest[..rest.len() - info.len()]);
    (marks.len() >= 3 && !info.contains('`')).then(|| Fence { indent, marks, info: info.trim() })
}

pub fn whole(text: &str) -> Vec<Block<'_>> {
    vec![Block { start: 0, indent: "", lines: text.lines().collect(), marks: "" }]
}

pub fn in_markdown(text: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut lines = text.lines().enumerate();
    while let Some((index, line)) = lines.next() {
        let Some(Fence { indent, marks, info }) = fence(line) else { continue };
        let closes = |line| {
            fence(line).is_some_and(|end| end.marks.starts_with(marks) && end.info.is_empty())
        };
        let inside = lines.by_ref().map(|(_, line)| line).take_while(|line| !closes(line));
        let lines = inside.map(|line| unindented(line, indent)).collect();
        let language = info.split([' ', ',']).next().unwrap_or("");
        if ["j", "ijx"].iter().any(|name| language.eq_ignore_ascii_case(name)) {
            blocks.push(Block { start: index + 1, indent, lines, marks });
        }
    }
    blocks
}

/// Marks of the same kind, lengthened until none of the lines could close them.
fn marks_around<'a>(marks: &str, lines: impl Iterator<Item = &'a str>) -> String {
    let rivals = lines.filter_map(fence).filter(|rival| rival.marks.starts_with(marks));
    marks[..1].repeat(rivals.map(|rival| rival.marks.len() + 1).max().unwrap_or(marks.len()))
}

/// A transcript as a block of Markdown.
pub fn fenced(transcript: &[u8]) -> Vec<u8> {
    let marks = marks_around("````", String::from_utf8_lossy(transcript).split(['\n', '\r']));
    let end = if transcript.last().is_some_and(|&last| last != b'\n') { "\n" } else { "" };
    [format!("{marks}j\n").as_bytes(), transcript, format!("{end}{marks}\n").as_bytes()].concat()
}

impl Block<'_> {
    /// The edits of the file's `text` that let the block hold these lines too.
    pub fn widened<'a>(&self, text: &str, lines: impl Iterator<Item = &'a str>) -> Vec<Edit> {
        if self.marks.is_empty() {
            return Vec::new();
        }
        let marks = marks_around(self.marks, lines);
        let edit = |index: usize| {
            let line = text.lines().nth(index)?;
            let old = fence(line).filter(|old| old.marks.len() < marks.len())?.marks;
            Some(Edit { lines: index..index + 1, replacement: vec![line.replacen(old, &marks, 1)] })
        };
        match marks == self.marks {
            true => Vec::new(),
            false => [self.start - 1, self.start + self.lines.len()]
                .into_iter()
                .filter_map(edit)
                .collect(),
        }
    }
}

fn unindented<'a>(line: &'a str, indent: &str) -> &'a str {
    &line[line.bytes().zip(indent.bytes()).take_while(|(a, b)| a == b).count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_j_fences_count() {
        let text = "````md\n```j\n   0\n```\n````\n- item\n  ~~~J title\n     1\n\n  ~~~\n```json\n2\n```\n";
        let blocks = in_markdown(text);
        assert_eq!(blocks.len(), 1);
        assert_eq!(
            (blocks[0].start, blocks[0].indent, &blocks[0].lines[..]),
            (7, "  ", &["   1", ""][..])
        );
    }
}
