//! The work of the library's commonest verbs on strings, which in J would take many small steps.

use crate::array::{Array, Element, Type};
use crate::error::{Result, ensure};
use crate::limits::{memory, poll};
use memchr::memmem;

/// Evaluates `$body` with `$T` as the element of a type of characters, or else `$otherwise`.
macro_rules! with_character {
    ($type:expr, $T:ident => $body:expr, _ => $otherwise:expr) => {
        match $type {
            Type::Char => with_character!(@as $T u8, $body),
            Type::Char16 => with_character!(@as $T u16, $body),
            Type::Char32 => with_character!(@as $T u32, $body),
            _ => $otherwise,
        }
    };
    (@as $T:ident $rust:ty, $body:expr) => {{
        type $T = $rust;
        $body
    }};
}

/// A list without the blanks at its start, at its end, or at both.
pub fn trimmed(y: &Array, at_start: bool, at_end: bool) -> Array {
    let kept = with_character!(y.ty(), T => {
        let (text, is_blank) = (y.data::<T>(), |character: &&T| **character == T::fill());
        let start = if at_start { text.iter().take_while(is_blank).count() } else { 0 };
        start..text.len() - if at_end { text[start..].iter().rev().take_while(is_blank).count() } else { 0 }
    }, _ => 0..y.len());
    if y.rank() == 1 && kept.len() == y.len() { y.clone() } else { y.items(kept) }
}

/// A list without blanks at its ends, and with one blank for each run of them.
pub fn squeezed(y: &Array) -> Result<Array> {
    let y = trimmed(y, true, true);
    with_character!(y.ty(), T => {
        let (mut text, mut len, mut follows_blank) = (memory::filled(T::fill(), y.len())?, 0, false);
        for &character in y.data::<T>() {
            let is_blank = character == T::fill();
            text[len] = character;
            len += usize::from(!(std::mem::replace(&mut follows_blank, is_blank) & is_blank));
        }
        text.truncate(len);
        Ok(Array::list(text))
    }, _ => Ok(y))
}

/// The pairs of an old and a new string, if they and the text are bytes, and no old one is empty.
fn pairs<'a>(x: &'a Array, y: &Array) -> Option<&'a [[Array; 2]]> {
    let (pairs, rest) = x.contents()?.as_chunks();
    let is_text = |it: &Array| it.ty() == Type::Char && it.rank() <= 1;
    let suits = |[old, new]: &[Array; 2]| is_text(old) && !old.is_empty() && is_text(new);
    (rest.is_empty() && !pairs.is_empty() && y.ty() == Type::Char && pairs.iter().all(suits))
        .then_some(pairs)
}

pub fn can_replace(x: &Array, y: &Array) -> bool {
    pairs(x, y).is_some()
}

/// A text with strings replaced. An earlier pair claims its characters first.
pub fn replaced(x: &Array, y: &Array) -> Result<Array> {
    let pairs = pairs(x, y).unwrap_or_default();
    ensure!(!pairs.is_empty(), Domain, "pairs of strings and a text are needed");
    let (text, mut matches) = (y.data::<u8>(), Vec::new());
    let mut is_claimed = memory::filled(false, if pairs.len() > 1 { text.len() } else { 0 })?;
    for [old, new] in pairs {
        let (old, mut from) = (old.data::<u8>(), 0);
        let finder = (text.len() > 256).then(|| memmem::Finder::new(old));
        let find = |rest: &[u8]| match &finder {
            Some(finder) => finder.find(rest),
            None => rest.windows(old.len()).position(|part| part[0] == old[0] && part == old),
        };
        while let Some(start) = find(&text[from..]).map(|skipped| from + skipped) {
            let claim = is_claimed.get_mut(start..start + old.len()).unwrap_or_default();
            from = start + 1;
            if !claim.contains(&true) {
                claim.fill(true);
                from = start + old.len();
                memory::reserve(&mut matches, 1)?;
                matches.push((start..from, new.data::<u8>()));
            }
            poll()?;
        }
    }
    matches.sort_by_key(|found| found.0.start);
    let length = matches
        .iter()
        .fold(text.len(), |length, (old, new)| (length - old.len()).saturating_add(new.len()));
    Array::written(&[length], &mut |out| {
        let mut done = 0;
        for (old, new) in &matches {
            out.extend_from_start(&text[done..], old.start - done);
            out.extend(new.iter().copied());
            done = old.end;
        }
        out.extend(text[done..].iter().copied());
        Ok(())
    })
}
