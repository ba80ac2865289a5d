//! Text files as people save them: the one place that knows about encodings and line ends.
//!
//! A byte-order mark decides the encoding. Without one, zeros in every other byte mean UTF-16,
//! what is mostly UTF-8 is taken as such, and the rest is Windows-1252, as are stray bytes in UTF-8.

use crate::error::{Result, ensure, fail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::ops::Range;

/// The text of a file, and what it takes to write the file back as it was.
#[derive(Clone, Debug)]
pub struct Source {
    /// The text, with LF line ends and no byte-order mark.
    pub text: String,
    /// The same, with the file's own line ends.
    original: String,
    encoding: &'static Encoding,
    has_mark: bool,
    /// Whether stray bytes were read as Windows-1252, so that the text no longer gives the file.
    is_mixed: bool,
}

/// Lines to put in place of others. They are counted from 0.
#[derive(Debug)]
pub struct Edit {
    pub lines: Range<usize>,
    pub replacement: Vec<String>,
}

/// Finds the text in the bytes of a file.
pub fn decode(bytes: &[u8]) -> Result<Source> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let original = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let is_mixed = original.is_none() && encoding == UTF_8;
    let original = match if is_mixed { Some(mixed_text(&bytes[mark..]).into()) } else { original } {
        Some(text) if !is_binary(&text) => text.into_owned(),
        None if mark > 0 => {
            fail!(Domain, "the file is marked as {} text, and is damaged", encoding.name())
        }
        _ => fail!(Domain, "this is a binary file, not text"),
    };
    let text = original.replace("\r\n", "\n").replace('\r', "\n");
    Ok(Source { text, original, encoding, has_mark: mark > 0, is_mixed })
}

/// UTF-8, with any byte that is not part of it read as Windows-1252.
pub fn mixed_text(bytes: &[u8]) -> String {
    let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect()
}

/// Text in another encoding seldom holds a valid sequence of UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut wide, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += chunk.invalid().len();
    }
    stray <= wide
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |lane| bytes.iter().skip(lane).step_by(2).filter(|&&byte| byte == 0).count();
    let is_high_lane = |lane: usize| zeros(lane) > (bytes.len() / 8).max(4 * zeros(1 - lane));
    match () {
        () if bytes.contains(&0) && is_high_lane(1) => UTF_16LE,
        () if bytes.contains(&0) && is_high_lane(0) => UTF_16BE,
        () if is_mostly_utf8(bytes) => UTF_8,
        () => WINDOWS_1252,
    }
}

/// Old scripts hold a few control characters, since J drew its boxes with them.
fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
    text.contains('\0') || controls > 16.max(text.len() / 16)
}

impl Source {
    /// Whether the file's encoding has all of these characters.
    pub fn can_hold(&self, text: &str) -> bool {
        let (_, _, has_gaps) = self.encoding.encode(text);
        !has_gaps
    }

    /// The bytes of the file after some edits, which are in order and do not overlap.
    /// Every other line keeps its bytes, and a missing final line end stays missing.
    pub fn edited(&self, edits: &[Edit]) -> Result<Vec<u8>> {
        ensure!(!self.is_mixed, Domain, "the file mixes encodings; save it as UTF-8");
        let old = lines_with_ends(&self.original);
        let usual_end = old.iter().map(|&(_, end)| end).find(|end| !end.is_empty()).unwrap_or("\n");
        let mut new = Vec::new();
        let mut next = 0;
        for Edit { lines, replacement } in edits {
            new.extend_from_slice(&old[next..lines.start]);
            new.extend(replacement.iter().map(|line| (line.as_str(), usual_end)));
            next = lines.end;
        }
        new.extend_from_slice(&old[next..]);

        let lacks_final_end = old.last().is_some_and(|(_, end)| end.is_empty());
        let mut text = String::from(if self.has_mark { "\u{feff}" } else { "" });
        for (index, &(line, end)) in new.iter().enumerate() {
            text += line;
            if !(lacks_final_end && index + 1 == new.len() && !line.is_empty()) {
                text += if end.is_empty() { usual_end } else { end };
            }
        }
        self.encode(&text)
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>> {
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let name = self.encoding.name();
        ensure!(self.can_hold(text), Domain, "{name} lacks a character; save the file as UTF-8");
        Ok(self.encoding.encode(text).0.into_owned())
    }
}

fn lines_with_ends(mut text: &str) -> Vec<(&str, &str)> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let (line, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
        let end;
        (end, text) = rest.split_at(if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
        lines.push((line, end));
    }
    lines
}

/// A line with an ordinary blank for each no-break or other Unicode space outside its strings.
pub fn plain_blanks(line: &[u8]) -> Cow<'_, [u8]> {
    if line.is_ascii() {
        return Cow::Borrowed(line);
    }
    let mut plain = Vec::with_capacity(line.len());
    let mut in_string = false;
    for chunk in line.utf8_chunks() {
        for character in chunk.valid().chars() {
            in_string ^= character == '\'';
            let character = if !in_string && is_unicode_space(character) { ' ' } else { character };
            plain.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        plain.extend_from_slice(chunk.invalid());
    }
    Cow::Owned(plain)
}

fn is_unicode_space(character: char) -> bool {
    let has_no_width = matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}');
    has_no_width || !character.is_ascii() && character.is_whitespace()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forms(text: &str) -> Vec<Vec<u8>> {
        let marked = format!("\u{feff}{text}");
        let mut forms = vec![WINDOWS_1252.encode(text).0.into_owned()];
        for text in [text, &marked] {
            forms.push(text.as_bytes().to_vec());
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms
    }

    #[test]
    fn every_form_gives_the_same_text_and_is_kept_by_an_edit() {
        let edit = [Edit { lines: 1..2, replacement: vec!["é".into(), "c".into()] }];
        let (before, after) = ("'señor €'\nb\nd\n", "'señor €'\né\nc\nd\n");
        for end in ["\n", "\r\n", "\r"] {
            let (old, new) = (forms(&before.replace('\n', end)), forms(&after.replace('\n', end)));
            for (old, new) in old.iter().zip(new) {
                let source = decode(old).unwrap();
                assert_eq!(source.text, before);
                assert_eq!(source.edited(&edit).unwrap(), new);
            }
        }
    }

    #[test]
    fn mixed_line_ends_and_a_missing_last_one_are_kept() {
        let edit = [Edit { lines: 3..3, replacement: vec!["d".into()] }];
        assert_eq!(decode(b"a\r\nb\nc").unwrap().edited(&edit).unwrap(), b"a\r\nb\nc\r\nd");
    }

    #[test]
    fn a_stray_byte_spoils_no_other_character() {
        let source = decode(b"\xc3\xb1 \xe2\x94\x8c \xe9").unwrap();
        assert_eq!(source.text, "ñ ┌ é");
        assert!(source.edited(&[]).unwrap_err().detail().contains("mixes encodings"));
    }

    #[test]
    fn binary_and_damaged_files_are_refused() {
        assert!(decode(b"\x7fELF\x02\x01\0\0\0\0\0\0").unwrap_err().detail().contains("binary"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().detail().contains("damaged"));
    }

    #[test]
    fn unicode_spaces_become_blanks_only_outside_strings() {
        let line = plain_blanks("1\u{a0}2\u{2009};'a\u{a0}''b'\u{a0}".as_bytes());
        assert_eq!(*line, *"1 2 ;'a\u{a0}''b' ".as_bytes());
    }
}
