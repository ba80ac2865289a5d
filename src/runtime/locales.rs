//! Locales: the global names, and the paths along which they are looked for.
//!
//! The *stamp* changes whenever a global name could come to mean another binding, another part
//! of speech or another verb. Whatever caches a lookup keeps the stamp beside it. Giving a noun a
//! new value leaves the stamp alone, and so does a change in a locale that only its own code and
//! indirect locatives can see, such as another object.

use super::commons::COMMONS;
use super::{Binding, Name, Value};
use crate::error::{Result, ensure, fail};
use foldhash::HashMap;
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocaleId(u32);

/// The low bits of a stamp are the current locale.
const LOCALE_BITS: u32 = 24;

#[derive(Default)]
struct Locale {
    name: String,
    path: Vec<LocaleId>,
    bindings: HashMap<Name, usize>,
    /// Whether any path has had this locale in it.
    inherited: bool,
    /// Whether a direct locative has named it, so that code in any locale may rely on its names.
    is_named_directly: Cell<bool>,
    /// When it last changed in a way that no other locale can see.
    epoch: u64,
}

pub struct Locales {
    locales: Vec<Locale>,
    free_locales: Vec<LocaleId>,
    by_name: HashMap<Vec<u8>, LocaleId>,
    values: Vec<Option<Value>>,
    free_values: Vec<usize>,
    next_number: usize,
    recent: Cell<LocaleId>,
    stamp: u64,
    /// When anything last changed that all locales can see.
    epoch: u64,
    /// The locales that calls through locatives will return to.
    suspended: Vec<LocaleId>,
    /// Locales that were erased while in use, and go when they no longer are.
    doomed: Vec<LocaleId>,
}

impl Default for Locales {
    fn default() -> Self {
        let named = |name: &str, path| Locale { name: name.into(), path, ..Locale::default() };
        let by_name = [("base".into(), Self::BASE), ("z".into(), Self::Z)];
        let mut locales = Self {
            locales: vec![named("base", vec![Self::Z]), named("z", vec![])],
            free_locales: Vec::new(),
            by_name: by_name.into_iter().collect(),
            values: Vec::new(),
            free_values: Vec::new(),
            next_number: 0,
            recent: Cell::new(Self::Z),
            stamp: 0,
            epoch: 0,
            suspended: Vec::new(),
            doomed: Vec::new(),
        };
        locales.restamp(Self::Z);
        locales
    }
}

impl Locales {
    pub const BASE: LocaleId = LocaleId(0);
    pub const Z: LocaleId = LocaleId(1);

    #[inline(always)]
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Notes a change to the names of a locale.
    fn restamp(&mut self, changed: LocaleId) {
        // Names are shared by a thread's interpreters, so their stamps must differ too.
        let epoch = COMMONS.with_borrow_mut(|commons| {
            commons.epoch += 1;
            commons.epoch
        });
        let locale = self.locale_mut(changed);
        locale.epoch = epoch;
        if changed == Self::Z || locale.inherited || locale.is_named_directly.get() {
            self.epoch = epoch;
        }
        self.stamp = self.fresh_stamp(self.current());
    }

    #[inline]
    fn fresh_stamp(&self, locale: LocaleId) -> u64 {
        self.epoch.max(self.locale(locale).epoch) << LOCALE_BITS | u64::from(locale.0)
    }

    /// Says that a direct locative has led to this locale.
    #[inline]
    pub fn note_named(&self, locale: LocaleId) -> LocaleId {
        self.locale(locale).is_named_directly.set(true);
        locale
    }

    #[inline(always)]
    pub fn current(&self) -> LocaleId {
        LocaleId((self.stamp & ((1 << LOCALE_BITS) - 1)) as u32)
    }

    #[inline(always)]
    pub fn set_current(&mut self, locale: LocaleId) {
        self.stamp = self.stamp_in(locale);
    }

    #[inline(always)]
    fn stamp_in(&self, locale: LocaleId) -> u64 {
        if locale == self.current() { self.stamp } else { self.fresh_stamp(locale) }
    }

    /// Makes a locale current until the matching [`Locales::leave`].
    pub fn enter(&mut self, locale: LocaleId) {
        self.suspended.push(self.current());
        self.set_current(locale);
    }

    pub fn leave(&mut self) {
        let outer = self.suspended.pop().unwrap_or(Self::BASE);
        self.set_current(outer);
        if !self.doomed.is_empty() {
            std::mem::take(&mut self.doomed).into_iter().for_each(|locale| self.erase(locale));
        }
    }

    /// Forgets the calls in progress, after a panic has cut them short.
    pub(super) fn unwind(&mut self) {
        while !self.suspended.is_empty() {
            self.leave();
        }
    }

    fn locale(&self, id: LocaleId) -> &Locale {
        &self.locales[id.0 as usize]
    }

    fn locale_mut(&mut self, id: LocaleId) -> &mut Locale {
        &mut self.locales[id.0 as usize]
    }

    pub fn name(&self, locale: LocaleId) -> &str {
        &self.locale(locale).name
    }

    /// The locale with this name. A loop asks for the same one again and again.
    #[inline]
    pub fn find(&self, name: impl AsRef<[u8]>) -> Option<LocaleId> {
        let name = name.as_ref();
        if name.is_empty() || !self.name(self.recent.get()).bytes().eq(name.iter().copied()) {
            self.recent.set(*self.by_name.get(name)?);
        }
        Some(self.recent.get())
    }

    /// The names of all locales, in no order.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.by_name.values().map(|&locale| self.name(locale))
    }

    /// The locale with this name. A named one is made on first mention; a numbered one is not.
    pub fn find_or_create(&mut self, name: &str) -> Result<LocaleId> {
        if let Some(locale) = self.find(name) {
            return Ok(locale);
        }
        if name.starts_with(|first: char| first.is_ascii_digit()) {
            fail!(Locale, "there is no locale {name}");
        }
        let well_formed = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        ensure!(well_formed, IllFormedName, "'{name}' cannot name a locale");
        self.create(name.into())
    }

    pub fn create_numbered(&mut self) -> Result<LocaleId> {
        self.next_number += 1;
        self.create((self.next_number - 1).to_string())
    }

    fn create(&mut self, name: String) -> Result<LocaleId> {
        if self.free_locales.is_empty() {
            ensure!(self.locales.len() < 1 << LOCALE_BITS, Limit, "there are too many locales");
            crate::limits::memory::reserve(&mut self.locales, 1)?;
            self.free_locales.push(LocaleId(self.locales.len() as u32));
            self.locales.push(Locale::default());
        }
        let id = self.free_locales.pop().unwrap_or(Self::BASE);
        self.by_name.insert(name.clone().into(), id);
        *self.locale_mut(id) = Locale { name, path: vec![Self::Z], ..Locale::default() };
        self.restamp(id);
        Ok(id)
    }

    /// Erases a locale, once no call is running in it. `base` and `z` stay.
    pub fn erase(&mut self, id: LocaleId) {
        if id == Self::BASE || id == Self::Z {
            return;
        }
        if id == self.current() || self.suspended.contains(&id) {
            if !self.doomed.contains(&id) {
                self.doomed.push(id);
            }
            return;
        }
        self.doomed.retain(|&doomed| doomed != id);
        self.restamp(id);
        let epoch = self.locale(id).epoch;
        let locale = std::mem::replace(self.locale_mut(id), Locale { epoch, ..Locale::default() });
        if self.by_name.remove(locale.name.as_bytes()).is_some() {
            self.free_locales.push(id);
        }
        locale.bindings.into_values().for_each(|binding| self.release(binding));
        if locale.inherited {
            self.locales.iter_mut().for_each(|other| other.path.retain(|&step| step != id));
        }
    }

    pub fn path(&self, locale: LocaleId) -> &[LocaleId] {
        &self.locale(locale).path
    }

    pub fn set_path(&mut self, locale: LocaleId, path: Vec<LocaleId>) {
        path.iter().for_each(|&step| self.locale_mut(step).inherited = true);
        self.locale_mut(locale).path = path;
        self.restamp(locale);
    }

    /// The names defined in a locale itself, in no order.
    pub fn entries(&self, locale: LocaleId) -> impl Iterator<Item = (Name, &Value)> {
        let bindings = self.locale(locale).bindings.iter();
        bindings.filter_map(|(&name, &binding)| Some((name, self.values[binding].as_ref()?)))
    }

    fn search(&self, start: LocaleId, name: Name) -> Option<usize> {
        let own = |locale: &LocaleId| self.locale(*locale).bindings.get(&name).copied();
        own(&start).or_else(|| self.path(start).iter().find_map(own))
    }

    /// The value of a simple name in a locale or along its path.
    #[inline(always)]
    pub fn get_in(&self, locale: LocaleId, name: Name) -> Option<&Value> {
        self.get_under(self.stamp_in(locale), locale, name)
    }

    #[inline(always)]
    fn get_under(&self, stamp: u64, locale: LocaleId, name: Name) -> Option<&Value> {
        match name.last_found.get() {
            known if known.stamp == stamp => self.values[known.index].as_ref(),
            _ => self.get_afresh(locale, name),
        }
    }

    /// The value of a simple name, as seen from the current locale.
    #[inline(always)]
    pub fn get(&self, name: Name) -> Option<&Value> {
        self.get_under(self.stamp, self.current(), name)
    }

    fn get_afresh(&self, locale: LocaleId, name: Name) -> Option<&Value> {
        let binding = self.search(locale, name)?;
        name.last_found.set(Binding { stamp: self.stamp_in(locale), index: binding });
        self.values[binding].as_ref()
    }

    /// The value that the locale itself gives a name, for changing a noun in place.
    #[inline]
    pub fn own_mut(&mut self, locale: LocaleId, name: Name) -> Option<&mut Value> {
        let (stamp, known) = (self.stamp_in(locale), name.last_assigned.get());
        if known.stamp == stamp {
            return self.values[known.index].as_mut();
        }
        let index = *self.locale(locale).bindings.get(&name)?;
        name.last_assigned.set(Binding { stamp, index });
        self.values[index].as_mut()
    }

    /// What the indices of bindings count into.
    #[cfg(all(feature = "native", target_arch = "x86_64"))]
    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [Option<Value>] {
        &mut self.values
    }

    #[cfg(all(feature = "native", target_arch = "x86_64"))]
    #[inline(always)]
    pub fn values(&self) -> &[Option<Value>] {
        &self.values
    }

    pub fn set(&mut self, locale: LocaleId, name: Name, value: Value) {
        if let Some(old) = self.own_mut(locale, name) {
            let both_nouns = matches!((&*old, &value), (Value::Noun(_), Value::Noun(_)));
            *old = value;
            if both_nouns {
                return;
            }
        } else {
            let binding = self.free_values.pop().unwrap_or_else(|| {
                self.values.push(None);
                self.values.len() - 1
            });
            self.values[binding] = Some(value);
            self.locale_mut(locale).bindings.insert(name, binding);
        }
        self.restamp(locale);
    }

    /// Erases the name that a lookup from this locale would find.
    pub fn remove(&mut self, start: LocaleId, name: Name) {
        let mut search = std::iter::once(start).chain(self.path(start).to_vec());
        let found = search.find_map(|id| Some((id, self.locale_mut(id).bindings.remove(&name)?)));
        if let Some((locale, binding)) = found {
            self.release(binding);
            self.restamp(locale);
        }
    }

    fn release(&mut self, binding: usize) {
        self.values[binding] = None;
        self.free_values.push(binding);
    }
}
