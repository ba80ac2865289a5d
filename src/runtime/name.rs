//! Names, interned so that they compare by address and can remember where they were last found.

use super::commons::COMMONS;
use crate::error::{Result, ensure};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Name(&'static NameParts);

pub struct NameParts {
    pub text: &'static str,
    pub locative: Option<Locative>,
    /// Whether any definition has had this name as a local. Most lookups can skip the frame.
    pub(super) may_be_local: Cell<bool>,
    /// Where the name was last found along a path.
    pub last_found: Cell<Binding>,
    /// Where it was last found in the locale itself.
    pub last_assigned: Cell<Binding>,
}

/// The index of a global's value, which holds while the locales have this stamp.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Binding {
    pub stamp: u64,
    pub index: usize,
}

/// The parts of a name that says where it lives.
#[derive(Clone, Copy)]
pub enum Locative {
    /// `name_locale_`
    Direct { base: Name, locale: &'static str },
    /// `name__holder`, where the holder's value is a locale's name in a box.
    Indirect { base: Name, holder: Name },
}

const LONGEST_NAME: usize = 255;

impl Name {
    /// The name with this spelling, or an ill-formed name error.
    pub fn new(text: &str) -> Result<Self> {
        if let Some(name) = COMMONS.with_borrow(|commons| commons.names.get(text).copied()) {
            return Ok(name);
        }
        let well_formed = text.starts_with(|first: char| first.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        ensure!(well_formed, IllFormedName, "{text}");
        ensure!(text.len() <= LONGEST_NAME, Limit, "a name has at most {LONGEST_NAME} characters");
        let text = String::from(text).leak();
        Ok(Self::intern(text, Self::locative(text)?))
    }

    /// The name of an argument or operand, which may be an old one such as `y.`.
    pub(super) fn reserved(text: &'static str) -> Self {
        let known = COMMONS.with_borrow(|commons| commons.names.get(text).copied());
        known.unwrap_or_else(|| Self::intern(text, None))
    }

    /// Whether this is `u` or `v`, which J replaces by their values wherever they stand.
    pub fn is_operand(self) -> bool {
        matches!(self.text, "u" | "v")
    }

    fn intern(text: &'static str, locative: Option<Locative>) -> Self {
        let (may_be_local, last_found, last_assigned) = Default::default();
        let name = Self(Box::leak(Box::new(NameParts {
            text,
            locative,
            may_be_local,
            last_found,
            last_assigned,
        })));
        COMMONS.with_borrow_mut(|commons| commons.names.insert(text, name));
        name
    }

    fn locative(text: &'static str) -> Result<Option<Locative>> {
        if let Some(inner) = text.strip_suffix('_') {
            let (base, locale) = inner.rsplit_once('_').unwrap_or(("", inner));
            let simple = !base.is_empty() && !base.ends_with('_') && !base.contains("__");
            let locale = if locale.is_empty() { "base" } else { locale };
            let numbered = locale.bytes().all(|byte| byte.is_ascii_digit());
            let named = locale.starts_with(|first: char| first.is_ascii_alphabetic());
            ensure!(simple && (named || numbered), IllFormedName, "{text}");
            return Ok(Some(Locative::Direct { base: Self::new(base)?, locale }));
        }
        let Some((base, holder)) = text.split_once("__") else { return Ok(None) };
        Ok(Some(Locative::Indirect { base: Self::new(base)?, holder: Self::new(holder)? }))
    }
}

impl std::ops::Deref for Name {
    type Target = NameParts;

    #[inline(always)]
    fn deref(&self) -> &NameParts {
        self.0
    }
}

impl PartialEq for Name {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(self.text)
    }
}
