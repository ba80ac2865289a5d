//! What a name means here and now: the running definition's locals first, then the locales.

use super::definition::Body;
use super::locales::LocaleId;
use super::name::Locative;
use super::{Form, Interpreter, ModifierForm, Name, Ranks, Value, Verb};
use crate::array::{Array, Type};
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use std::rc::Rc;

/// One call of an explicit definition.
#[derive(Default)]
pub struct Frame {
    /// None outside any definition.
    pub body: Option<Rc<Body>>,
    /// Where the slots start in the interpreter's registers.
    pub base: usize,
    /// The step of the body that is running.
    pub step: u32,
    /// Set when a slot loses its noun or a local appears beyond the slots, which compiled code
    /// has to notice.
    pub is_disturbed: bool,
    /// Locals that the definition's text does not assign, as `".` and `(names)=.` can make.
    pub others: Others,
}

/// Nearly every call has none, and then this is one word to save and to restore.
#[derive(Clone, Default)]
#[expect(clippy::box_collection, reason = "the box keeps a frame small")]
pub struct Others(Option<Box<Vec<(Name, Value)>>>);

impl Others {
    fn list(&mut self) -> &mut Vec<(Name, Value)> {
        self.0.get_or_insert_default()
    }
}

impl std::ops::Deref for Others {
    type Target = [(Name, Value)];

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.0.as_deref().map_or(&[], |list| list)
    }
}

impl Frame {
    #[inline]
    pub fn slot(&self, name: Name) -> Option<usize> {
        self.body.as_ref()?.slot(name)
    }

    /// Whether a name has a slot here, which could hide a global.
    #[inline(always)]
    pub fn hides(&self, name: Name) -> bool {
        name.may_be_local.get() && self.slot(name).is_some()
    }

    /// The name of each slot.
    pub fn names(&self) -> Option<&[Name]> {
        self.body.as_ref().map(|body| &body.names[..])
    }
}

/// Which copula assigns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copula {
    Local,
    Global,
}

#[cold]
pub fn value_error(name: Name) -> Error {
    ErrorKind::Value.because(name.text)
}

impl Interpreter {
    #[inline]
    fn local(&self, name: Name) -> Option<&Value> {
        match self.frame.slot(name) {
            Some(slot) => self.registers[self.frame.base + slot].as_ref(),
            None => self.frame.others.iter().find(|other| other.0 == name).map(|other| &other.1),
        }
    }

    #[inline(always)]
    pub(crate) fn is_local(&self, name: Name) -> bool {
        name.may_be_local.get() && self.local(name).is_some()
    }

    #[inline(always)]
    pub(crate) fn slot_mut(&mut self, slot: usize) -> &mut Option<Value> {
        &mut self.registers[self.frame.base + slot]
    }

    /// The value of a name that is not a locative.
    #[inline(always)]
    pub(crate) fn simple(&self, name: Name) -> Option<&Value> {
        if name.may_be_local.get()
            && let Some(value) = self.local(name)
        {
            return Some(value);
        }
        self.locales.get(name)
    }

    /// The value of a name, if it has one.
    #[inline]
    pub(crate) fn find(&mut self, name: Name) -> Result<Option<&Value>> {
        let Some(locative) = name.locative else { return Ok(self.simple(name)) };
        let (locale, base) = self.locate(locative)?;
        Ok(self.locales.get_in(locale, base))
    }

    /// The value of a name, found without making a locale or raising an error.
    #[inline]
    pub(crate) fn peek(&self, name: Name) -> Option<&Value> {
        let (locale, base) = match name.locative {
            None => return self.simple(name),
            Some(Locative::Direct { base, locale }) => {
                (self.locales.note_named(self.locales.find(locale)?), base)
            }
            Some(Locative::Indirect { base, holder }) => (self.held_locale(holder)?, base),
        };
        self.locales.get_in(locale, base)
    }

    /// The value of a name that must have one.
    pub(crate) fn value_of(&mut self, name: Name) -> Result<Value> {
        self.find(name)?.cloned().ok_or_else(|| value_error(name))
    }

    /// What a name that a noun spells stands for, as in a gerund.
    pub(crate) fn mention(&mut self, name: Name) -> Result<Value> {
        if name.is_operand() { self.value_of(name) } else { self.reference(name) }
    }

    /// The value of the name with this spelling, if it is a name and has one.
    pub(crate) fn lookup(&mut self, name: &str) -> Option<Value> {
        self.find(Name::new(name).ok()?).ok()?.cloned()
    }

    /// What a name stands for in a phrase: a verb stays a name, so that it is bound late.
    pub(crate) fn reference(&mut self, name: Name) -> Result<Value> {
        Ok(match self.find(name)? {
            Some(Value::Verb(verb)) => Verb::named(name, verb.ranks).into(),
            Some(Value::Modifier(modifier)) if let Some(locative) = name.locative => {
                let modifier = modifier.clone();
                Value::Modifier(modifier.in_locale(self.locate(locative)?.0).unwrap_or(modifier))
            }
            Some(value) => value.clone(),
            None => Verb::named(name, Ranks::INFINITE).into(),
        })
    }

    /// The locale that a locative points to, and the simple name within it.
    pub(crate) fn locate(&mut self, locative: Locative) -> Result<(LocaleId, Name)> {
        match locative {
            Locative::Direct { base, locale } => {
                let locale = self.locales.find_or_create(locale)?;
                Ok((self.locales.note_named(locale), base))
            }
            Locative::Indirect { base, holder } if let Some(locale) = self.held_locale(holder) => {
                Ok((locale, base))
            }
            Locative::Indirect { base, holder } => match self.find(holder)?.cloned() {
                Some(Value::Noun(noun)) => Ok((self.locale_named_by(&noun)?, base)),
                Some(value) => fail!(Domain, "{holder} is a {}, not a locale", value.class()),
                None => Err(value_error(holder)),
            },
        }
    }

    /// The locale whose boxed name a name holds, if there is one.
    #[inline]
    fn held_locale(&self, holder: Name) -> Option<LocaleId> {
        let boxed = self.peek(holder)?.as_noun().filter(|noun| noun.is_atom())?;
        let name = boxed.contents()?.first().filter(|name| name.rank() <= 1)?;
        self.locales.find(name.as_slice::<u8>()?)
    }

    /// The locale that a boxed name or a number stands for.
    pub(crate) fn locale_named_by(&mut self, noun: &Array) -> Result<LocaleId> {
        ensure!(noun.is_atom(), Rank, "a locale is one boxed name, not {}", noun.description());
        let boxed = noun.as_slice::<Array>().map(|boxes| &boxes[0]);
        if let Some(number) = boxed.unwrap_or(noun).as_integer() {
            return self.locales.find_or_create(&number.to_string());
        }
        match boxed {
            Some(name) if name.is_empty() => fail!(Length, "the name of a locale is empty"),
            Some(name) if name.ty() == Type::Char && name.rank() <= 1 => {
                self.locales.find_or_create(&String::from_utf8_lossy(name.data()))
            }
            _ => fail!(Domain, "a locale is a boxed name, not {}", noun.description()),
        }
    }

    /// Gives a name a value. Outside a definition every name is global.
    pub(crate) fn assign(&mut self, name: Name, copula: Copula, value: Value) -> Result<()> {
        let value = match value {
            Value::Noun(noun) => Value::Noun(noun.compacted()),
            other => christened(other, name),
        };
        if let Some(locative) = name.locative {
            let (locale, base) = self.locate(locative)?;
            self.locales.set(locale, base, value);
        } else if copula == Copula::Global || self.frame.body.is_none() {
            ensure!(!self.is_local(name), Domain, "{name} is local here, so =: cannot assign it");
            self.locales.set(self.locales.current(), name, value);
        } else if let Some(slot) = self.frame.slot(name) {
            self.frame.is_disturbed |= value.as_noun().is_none();
            *self.slot_mut(slot) = Some(value);
        } else {
            name.may_be_local.set(true);
            self.frame.is_disturbed = true;
            self.frame.others.list().retain(|other| other.0 != name);
            self.frame.others.list().push((name, value));
        }
        Ok(())
    }

    /// The noun that an assignment would replace, for changing it in place.
    #[inline]
    pub(crate) fn assigned_noun(&mut self, name: Name, copula: Copula) -> Option<&mut Array> {
        let value = if let Some(locative) = name.locative {
            let (locale, base) = self.locate(locative).ok()?;
            self.locales.own_mut(locale, base)
        } else if copula == Copula::Global || self.frame.body.is_none() {
            let is_local = self.is_local(name);
            self.locales.own_mut(self.locales.current(), name).filter(|_| !is_local)
        } else if let Some(slot) = self.frame.slot(name) {
            self.slot_mut(slot).as_mut()
        } else {
            self.frame
                .others
                .list()
                .iter_mut()
                .find(|other| other.0 == name)
                .map(|other| &mut other.1)
        };
        if let Some(Value::Noun(noun)) = value { Some(noun) } else { None }
    }

    /// Erases the name that a lookup would find.
    pub(crate) fn erase(&mut self, name: Name) -> Result<()> {
        if let Some(locative) = name.locative {
            let (locale, base) = self.locate(locative)?;
            self.locales.remove(locale, base);
        } else if self.local(name).is_none() {
            self.locales.remove(self.locales.current(), name);
        } else if let Some(slot) = self.frame.slot(name) {
            self.frame.is_disturbed = true;
            *self.slot_mut(slot) = None;
        } else {
            self.frame.others.list().retain(|other| other.0 != name);
        }
        Ok(())
    }

    /// The locals of the running definition.
    pub(crate) fn locals(&self) -> impl Iterator<Item = (Name, &Value)> {
        let names = self.frame.names().unwrap_or_default().iter();
        let slots = names.zip(&self.registers[self.frame.base..]);
        let others = self.frame.others.iter().map(|(name, value)| (*name, value));
        let slots = slots.filter(|(name, _)| !name.text.is_empty());
        slots.filter_map(|(name, value)| Some((*name, value.as_ref()?))).chain(others)
    }

    /// What a simple name within a verb means. J passes over the locals if all are nouns, so that
    /// an argument does not hide a global verb from the tacit verbs that use it.
    #[inline(always)]
    pub(crate) fn meaning_in_verb(&self, name: Name) -> Option<&Value> {
        match self.simple(name) {
            noun @ Some(Value::Noun(_)) => self.behind_local_noun(name).or(noun),
            value => value,
        }
    }

    #[cold]
    fn behind_local_noun(&self, name: Name) -> Option<&Value> {
        self.locales.get(name).filter(|_| self.locals().all(|(_, value)| value.as_noun().is_some()))
    }

    /// The verb that a name stands for now, through any further names. A locative is left
    /// alone, since its verb runs in another locale.
    pub(crate) fn resolved<'a>(&'a self, mut verb: &'a Verb) -> &'a Verb {
        const LONGEST_CHAIN: usize = 16;
        for _ in 0..LONGEST_CHAIN {
            let Form::Name(name) = verb.form else { break };
            match self.meaning_in_verb(name) {
                Some(Value::Verb(value)) if !value.refers_to_itself => verb = value,
                _ => break,
            }
        }
        verb
    }
}

/// Tells an explicit definition the first name that it is given, for error reports.
fn christened(value: Value, name: Name) -> Value {
    let mut inner = &value;
    loop {
        match inner {
            Value::Verb(verb) => match &verb.form {
                Form::Definition(definition) => break definition.christen(name),
                Form::Derived(derived) => inner = &derived.left,
                _ => break,
            },
            Value::Modifier(modifier) => {
                if let ModifierForm::Definition(definition) = &modifier.form {
                    definition.christen(name);
                }
                break;
            }
            Value::Noun(_) => break,
        }
    }
    value
}
