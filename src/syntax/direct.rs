//! Finds direct definitions, `{{ ... }}`, which may nest and span lines.
//!
//! This comes before word formation, because the text of `{{)n ... }}` need not be J.

use crate::error::{Result, fail};
use std::ops::Range;

/// The outermost direct definitions in some text, braces included.
pub struct Braces {
    pub closed: Vec<Range<usize>>,
    /// Where a definition starts that the text does not close.
    pub open: Option<usize>,
}

pub fn find(text: &[u8]) -> Braces {
    let mut braces = Braces { closed: Vec::new(), open: None };
    if memchr::memchr(b'{', text).is_none() {
        return braces;
    }
    let (mut at, mut depth) = (0, 0usize);
    while at < text.len() {
        let rest = &text[at..];
        let line_end = || memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        let inflected = |length| matches!(rest.get(length), Some(b'.' | b':'));
        let follows_name = at > 0 && (text[at - 1].is_ascii_alphanumeric() || text[at - 1] == b'_');
        if rest[0] == b'\'' {
            match memchr::memchr2(b'\'', b'\n', &rest[1..]) {
                Some(end) if rest[end + 1] == b'\'' => at += end + 2,
                // An open quote is an error, which more lines cannot mend.
                _ => return Braces { open: None, ..braces },
            }
        } else if rest.starts_with(b"NB.") && !follows_name && !inflected(3) {
            at += line_end();
        } else if rest.starts_with(b"{{") && !inflected(2) {
            braces.open.get_or_insert(at);
            depth += 1;
            if !rest.starts_with(b"{{)n") {
                at += 2;
                continue;
            }
            let first_line = memchr::memmem::find(&rest[..line_end()], b"}}");
            let Some(end) = first_line.or_else(|| Some(memchr::memmem::find(rest, b"\n}}")? + 1))
            else {
                break;
            };
            at += end + 2;
            close(&mut braces, &mut depth, at);
        } else if depth > 0 && rest.starts_with(b"}}") && !inflected(2) {
            at += 2;
            close(&mut braces, &mut depth, at);
        } else {
            at += 1;
        }
    }
    braces
}

fn close(braces: &mut Braces, depth: &mut usize, end: usize) {
    *depth -= 1;
    if *depth == 0 {
        braces.closed.extend(braces.open.take().map(|start| start..end));
    }
}

/// Whether more lines are needed to close a direct definition.
pub fn is_open(text: &[u8]) -> bool {
    find(text).open.is_some()
}

/// The inside of one direct definition.
pub struct Inside<'a> {
    /// The letter of `{{)a`, which says what is defined.
    pub letter: Option<u8>,
    pub text: &'a [u8],
    /// Whether the text starts on the line after the braces.
    pub starts_below: bool,
}

pub fn inside(definition: &[u8]) -> Result<Inside<'_>> {
    let (letter, text) = match &definition[2..definition.len() - 2] {
        [b')', letter, rest @ ..] if b"nacvmd*".contains(letter) => (Some(*letter), rest),
        [b')', ..] => fail!(Domain, "after {{{{) comes one of the letters n a c v m d"),
        text => (None, text),
    };
    let is_code = letter != Some(b'n');
    let text = text.strip_prefix(b":").filter(|_| is_code && letter.is_some()).unwrap_or(text);
    let blanks = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let mut text = if is_code { &text[blanks..] } else { text };
    if is_code && letter.is_some() && text.starts_with(b"NB.") {
        text = &text[memchr::memchr(b'\n', text).unwrap_or(text.len())..];
    }
    let below = text.strip_prefix(b"\n");
    Ok(Inside { letter, text: below.unwrap_or(text), starts_below: below.is_some() })
}
