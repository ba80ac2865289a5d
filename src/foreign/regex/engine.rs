//! PCRE2, set up as J sets it up: a line ends at CR, LF or both, and `\w`, `\d` and `\s` are ASCII.

use super::{NO_MATCH, Pattern};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{aside, memory, poll};
use foldhash::HashMap;
use pcre2::bytes::{CaptureLocations, Regex, RegexBuilder};

/// The compiled patterns that are kept; when there would be more, all are dropped.
const CACHE_SIZE: usize = 128;
/// The steps that a match may take from one place in the text.
const MATCH_LIMIT: usize = 10_000_000;
const JIT_STACK_SIZE: usize = 1 << 18;
/// `PCRE2_ERROR_JIT_STACKLIMIT`
const JIT_STACK_FULL: i32 = -46;
/// PCRE2 cannot be stopped, so a text longer than this is searched on a thread that can be left.
const LONG_TEXT: usize = 1 << 12;

#[derive(Default)]
pub struct Engine {
    compiled: HashMap<Pattern, Matcher>,
    /// In J's words, for `rxerror`.
    pub last_error: String,
}

pub fn check_present() -> Result<()> {
    Ok(())
}

impl Engine {
    /// The number of groups, and their starts and lengths in each match, up to the `most` wanted.
    pub fn search(
        &mut self,
        mut pattern: Pattern,
        text: &[u8],
        most: usize,
    ) -> Result<(usize, Vec<i64>)> {
        pattern.is_utf8 &= str::from_utf8(&pattern.source).is_ok() && str::from_utf8(text).is_ok();
        let mut matcher = match self.compiled.remove(&pattern) {
            Some(matcher) => matcher,
            None => Matcher::new(&pattern).map_err(|cause| self.invalid(&pattern, &cause))?,
        };
        let spans;
        (spans, matcher) = match text.len() {
            ..=LONG_TEXT => (matcher.spans(text, most), matcher),
            _ => matcher.spans_on_thread(text, most)?,
        };
        let groups = matcher.groups.len();
        if self.compiled.len() == CACHE_SIZE {
            self.compiled.clear();
        }
        self.compiled.insert(pattern, matcher);
        Ok((groups, spans.inspect_err(|error| self.last_error = error.detail().into())?))
    }

    fn invalid(&mut self, pattern: &Pattern, cause: &pcre2::Error) -> Error {
        let source = spelled(&pattern.source);
        // The pattern is tried alone, so that the offset counts none of our own settings.
        let alone = RegexBuilder::new().utf(pattern.is_utf8).build(&source).err();
        let cause = alone.as_ref().unwrap_or(cause);
        let offset = cause.offset().unwrap_or(0).min(source.len());
        let problem = format!("{} at offset {offset}", message(cause));
        self.last_error = format!("{problem}\n{source}\n{}^\n", " ".repeat(offset));
        ErrorKind::Domain.because(format!("the pattern {source:.200} is not valid: {problem}"))
    }
}

struct Matcher {
    pattern: Pattern,
    regex: Regex,
    groups: CaptureLocations,
}

impl Matcher {
    fn new(pattern: &Pattern) -> Result<Self, pcre2::Error> {
        let regex = build(pattern, "")?;
        Ok(Self { pattern: pattern.clone(), groups: regex.capture_locations(), regex })
    }

    fn spans(&mut self, text: &[u8], most: usize) -> Result<Vec<i64>> {
        let (mut spans, mut start) = (Vec::new(), 0);
        for _ in 0..most {
            poll()?;
            let Some(next) = self.add_match(text, start, &mut spans)? else { break };
            start = next.max(start + 1);
            while self.pattern.is_utf8 && text.get(start).is_some_and(|byte| byte >> 6 == 2) {
                start += 1;
            }
            if start >= text.len() {
                break;
            }
        }
        Ok(spans)
    }

    fn spans_on_thread(mut self, text: &[u8], most: usize) -> Result<(Result<Vec<i64>>, Self)> {
        let text = memory::collect(text.iter().copied())?;
        aside::run("the search", move || (self.spans(&text, most), self))
    }

    /// Appends the groups of the first match from `start` on, and gives where to look for the next.
    fn add_match(
        &mut self,
        text: &[u8],
        start: usize,
        spans: &mut Vec<i64>,
    ) -> Result<Option<usize>> {
        let mut interpreted = None;
        let mut found = self.regex.captures_read_at(&mut self.groups, text, start);
        if found.as_ref().is_err_and(|cause| cause.code() == JIT_STACK_FULL) {
            // PCRE2's interpreter backtracks on the heap, out of sight of our own count.
            let kilobytes = (memory::room() / 4096).min(1 << 22);
            let settings = format!("(*NO_JIT)(*LIMIT_HEAP={kilobytes})");
            found = build(&self.pattern, &settings).and_then(|regex| {
                regex.captures_read_at(interpreted.insert(regex.capture_locations()), text, start)
            });
        }
        let found = found.map_err(|cause| ErrorKind::Limit.because(message(&cause)))?;
        let Some(whole) = found else { return Ok(None) };
        let groups = interpreted.as_ref().unwrap_or(&self.groups);
        let span = |(start, end): (usize, usize)| [start as i64, end.saturating_sub(start) as i64];
        memory::reserve(spans, 2 * groups.len())?;
        spans.extend((0..groups.len()).flat_map(|group| groups.get(group).map_or(NO_MATCH, span)));
        Ok(Some(whole.end().max(whole.start() + 1)))
    }
}

fn build(pattern: &Pattern, settings: &str) -> Result<Regex, pcre2::Error> {
    let source = spelled(&pattern.source);
    let (own_settings, body) = source.split_at(settings_length(&source));
    // Only with `ucp` does the crate spare each match a check of all the text after it. `(?a)` then
    // takes the classes back to ASCII, all but `[[:<:]]` and `[[:>:]]`.
    let skips_check = pattern.is_utf8 && !body.contains("[:<:]") && !body.contains("[:>:]");
    let classes = if skips_check && !own_settings.contains("(*UCP)") { "(?a)" } else { "" };
    let limit = format!("(*LIMIT_MATCH={MATCH_LIMIT})");
    RegexBuilder::new()
        .utf(pattern.is_utf8)
        .ucp(skips_check)
        .multi_line(pattern.is_multiline)
        .crlf(true)
        .jit_if_available(true)
        .max_jit_stack_size(Some(JIT_STACK_SIZE))
        .build(&["(*BSR_ANYCRLF)", &limit, settings, own_settings, classes, body].concat())
}

/// The length of the items such as `(*ANY)`, which must come first in a pattern.
fn settings_length(source: &str) -> usize {
    let is_setting = |item: &&str| {
        let name = item.strip_prefix("(*").and_then(|item| item.strip_suffix(')'));
        name.is_some_and(|name| {
            name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'='))
        })
    };
    source.split_inclusive(')').take_while(is_setting).map(str::len).sum()
}

/// The pattern as the text that the crate needs, with an escape for each byte that is not UTF-8.
fn spelled(source: &[u8]) -> String {
    let (mut text, mut is_escaped, mut is_quoted) = (String::new(), false, false);
    for chunk in source.utf8_chunks() {
        for character in chunk.valid().chars() {
            is_quoted = if is_quoted {
                !is_escaped || character != 'E'
            } else {
                is_escaped && character == 'Q'
            };
            is_escaped = character == '\\' && (is_quoted || !is_escaped);
            text.push(character);
        }
        for byte in chunk.invalid() {
            text += &match (is_quoted, std::mem::take(&mut is_escaped)) {
                (true, _) => format!(r"\E\x{byte:02x}\Q"),
                (false, true) => format!("x{byte:02x}"),
                (false, false) => format!(r"\x{byte:02x}"),
            };
        }
    }
    text
}

/// PCRE2's own words, without the two phrases that the crate puts before them.
fn message(cause: &pcre2::Error) -> String {
    cause.to_string().splitn(3, ": ").last().unwrap_or_default().into()
}
