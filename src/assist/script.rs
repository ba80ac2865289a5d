//! Names as a script that gives them their values again: for `)save FILE.ijs` and `)edit`.
//!
//! Each sentence is tried in a fresh workspace, and the most readable that gives the very same value
//! is the one written. That workspace also tells which names are only the library's.

use crate::api::Hosted;
use crate::array::{Array, shape_text};
use crate::error::{Result, fail};
use crate::foreign::binary::{Format, encode};
use crate::foreign::library::LIBRARIES;
use crate::format::noun_phrase::Linear;
use crate::limits::{poll, stack};
use crate::runtime::definition::Written;
use crate::runtime::modifiers::gerund;
use crate::runtime::modifiers::representation::{Representation, display, represent};
use crate::runtime::{
    Definition, Form, Interpreter, LocaleId, Locales, Locative, ModifierForm, Name, Script, Value,
};
use hashbrown::HashSet;

/// The digits that give a float as it was typed, most often.
const SHORT: Linear = Linear { precision: 15 };
/// What the library keeps for itself, and what differs from one run to the next.
const OWN_LOCALE: &str = "j";
const ARGUMENTS: &str = "ARGV";

/// What is equal for two values only if they are the same, types included.
fn fingerprint(value: &Value) -> Result<Vec<u8>> {
    let noun = value.as_noun().cloned().map_or_else(|| gerund::representation(value), Ok)?;
    Ok([vec![value.class() as u8], encode(&noun, Format::NATIVE)?].concat())
}

fn definition_of(value: &Value) -> Option<&Definition> {
    match value {
        Value::Verb(verb) if let Form::Definition(it) = &verb.form => Some(it),
        Value::Modifier(modifier) if let ModifierForm::Definition(it) = &modifier.form => Some(it),
        _ => None,
    }
}

/// A definition in braces, as one types it.
fn in_braces(value: &Value) -> Option<Vec<u8>> {
    let definition = definition_of(value).filter(|it| it.written == Written::InBraces)?;
    let lines = definition.lines.join(&b'\n');
    (definition.lines.len() > 1).then(|| [b"{{\n", &lines[..], b"\n}}"].concat())
}

/// Floats, each with the fewest digits that tell it from its neighbours.
fn shortest_floats(noun: &Array) -> Option<Vec<u8>> {
    let float = |float: &f64| format!("{float:?}").replace('-', "_").replace("inf", "_");
    let atoms: Vec<_> = noun.as_slice::<f64>()?.iter().map(float).collect();
    let shape = if noun.rank() > 1 { shape_text(noun.shape()) + "$" } else { String::new() };
    Some((shape + &atoms.join(" ")).into())
}

/// The ways to write a value, most readable first. Any but the last may lose something.
fn phrase(j: &mut Interpreter, value: &Value, way: usize) -> Result<Option<Vec<u8>>> {
    Ok(match (way, value) {
        (0, Value::Noun(noun)) => Some(SHORT.noun(noun)?),
        (0, _) => in_braces(value),
        (1, Value::Noun(noun)) => shortest_floats(noun),
        (1, _) => Some(display(j, value)?.trim_ascii_end().into()),
        (2, _) => Some(represent(j, value, Representation::Linear)?.data::<u8>().into()),
        _ => {
            let codes = fingerprint(value)?[1..].iter().map(|&code| i64::from(code)).collect();
            let noun = [b"3!:2 a. {~ ", &SHORT.noun(&Array::list(codes))?[..]].concat();
            let is_noun = value.as_noun().is_some();
            Some(if is_noun { noun } else { [b"(< ", &noun[..], b") 5!:0"].concat() })
        }
    })
}

/// The text by which `)edit` shows a name.
pub fn assignment(j: &mut Interpreter, name: Name, value: &Value) -> Result<String> {
    let mut writer = Writer::new(j);
    for (name, value) in j.locales.entries(j.locales.current()) {
        writer.trial.locales.set(Locales::BASE, name, value.clone());
    }
    // The name itself may be a locative.
    Ok(format!("{name}=: {}\n", writer.phrase_for(Name::new("edited")?, value)?))
}

/// The names that a verb or a modifier has kept, to be looked up when it runs.
fn names_in(value: &Value, names: &mut Vec<Name>) -> Result<()> {
    let parts: Vec<&Value> = match value {
        Value::Verb(verb) if let Form::Name(name) = verb.form => {
            names.push(name);
            return Ok(());
        }
        Value::Verb(verb) => verb.form.operands().collect(),
        Value::Modifier(it) if let ModifierForm::Train(parts) = &it.form => parts.iter().collect(),
        _ => Vec::new(),
    };
    stack::deeper(|| parts.into_iter().try_for_each(|part| names_in(part, names)))
}

struct Writer {
    /// The workspace as the script so far would leave it.
    trial: Interpreter,
    text: String,
    seen: HashSet<(String, Name)>,
}

pub fn workspace(j: &mut Interpreter) -> Result<String> {
    let mut writer = Writer::new(j);
    writer.require_libraries(j)?;
    let mut locales: Vec<_> = j.locales.all().filter(|name| *name != OWN_LOCALE).collect();
    // Numbered locales can only be made in order.
    locales.sort_by_key(|name| (*name != "z", *name == "base", name.parse::<u64>().ok(), *name));
    let locales: Vec<_> = locales.into_iter().filter_map(|name| j.locales.find(name)).collect();
    writer.make_locales(j, &locales)?;
    for locale in locales {
        let mut names: Vec<_> = j.locales.entries(locale).map(|(name, _)| name).collect();
        names.sort_by_key(|name| name.text);
        names.into_iter().try_for_each(|name| writer.define(j, locale, name))?;
    }
    writer.enter("base")?;
    Ok(writer.text)
}

impl Writer {
    fn new(j: &Interpreter) -> Self {
        let mut trial = Interpreter::with_host(j.host.clone());
        trial.settings.style.precision = SHORT.precision;
        Self { trial, text: String::new(), seen: HashSet::new() }
    }

    fn try_out(&mut self, text: &[u8]) -> Result<()> {
        self.trial.run_script(Script { text, ..Script::default() })
    }

    fn add(&mut self, line: &str) -> Result<()> {
        self.text.extend([line, "\n"]);
        self.try_out(line.as_bytes())
    }

    fn enter(&mut self, locale: &str) -> Result<()> {
        let is_there = self.trial.locales.name(self.trial.locales.current()) == locale;
        match self.trial.lookup("cocurrent") {
            _ if is_there => Ok(()),
            Some(_) => self.add(&format!("cocurrent '{locale}'")),
            None => self.add(&format!("18!:4 <'{locale}'")),
        }
    }

    fn require_libraries(&mut self, j: &mut Interpreter) -> Result<()> {
        let mut listed = |name| {
            let list = j.lookup(name).and_then(Value::into_noun).unwrap_or_else(Array::nothing);
            let names = list.contents().unwrap_or_default().iter().filter_map(|it| it.text().ok());
            let is_built_in = |name: &String| {
                LIBRARIES.iter().any(|(file, _)| file.strip_suffix(".ijs") == Some(name))
            };
            Vec::from_iter(names.filter(is_built_in))
        };
        for helper in listed("READY_j_") {
            self.try_out(format!("'{helper}' needs_j_ 0").as_bytes())?;
        }
        listed("Loaded_j_").iter().try_for_each(|name| self.add(&format!("require '{name}'")))
    }

    fn make_locales(&mut self, j: &Interpreter, locales: &[LocaleId]) -> Result<()> {
        for &locale in locales {
            let name = j.locales.name(locale);
            if self.trial.locales.find(name).is_none() && name.parse::<u64>().is_ok() {
                let make = "3 : 'while. y > \". > n=. 18!:3 '''' do. 18!:55 n end.'";
                self.add(&format!("{make}^:(0 > 18!:0 <'{name}') {name}"))?;
            }
        }
        for &locale in locales {
            let path = |j: &Interpreter, locale| {
                let names = j.locales.path(locale).iter().map(|&step| j.locales.name(step));
                names.collect::<Vec<_>>().join(" ")
            };
            let name = j.locales.name(locale);
            let fresh = self.trial.locales.find(name).map(|fresh| path(&self.trial, fresh));
            if fresh.as_deref().unwrap_or("z") != path(j, locale) {
                self.add(&format!("(cut_z_ '{}') 18!:2 <'{name}'", path(j, locale)))?;
            }
        }
        Ok(())
    }

    /// Writes a name after those that it uses, since a tacit verb takes its ranks from them.
    fn define(&mut self, j: &Interpreter, locale: LocaleId, name: Name) -> Result<()> {
        poll()?;
        let place = j.locales.name(locale);
        let own = |j: &Interpreter, locale| {
            let is_same = |other: &LocaleId| {
                let pair = j.locales.get_in(*other, name).zip(j.locales.get_in(locale, name));
                pair.is_some_and(|(a, b)| std::ptr::eq(a, b))
            };
            j.locales
                .get_in(locale, name)
                .filter(|_| !j.locales.path(locale).iter().any(is_same))
                .cloned()
        };
        let Some(value) = own(j, locale) else { return Ok(()) };
        if !self.seen.insert((place.into(), name)) || (place, name.text) == ("z", ARGUMENTS) {
            return Ok(());
        }
        let fresh = self.trial.locales.find(place).and_then(|fresh| own(&self.trial, fresh));
        if fresh.is_some_and(|fresh| fingerprint(&fresh).ok() == fingerprint(&value).ok()) {
            return Ok(());
        }
        let mut used = Vec::new();
        names_in(&value, &mut used)?;
        for used in used {
            let (start, used) = match used.locative {
                Some(Locative::Direct { base, locale }) => (j.locales.find(locale), base),
                _ => (Some(locale), used),
            };
            let Some(start) = start.filter(|&start| j.locales.name(start) != OWN_LOCALE) else {
                continue;
            };
            for &holder in [start].iter().chain(j.locales.path(start)) {
                stack::deeper(|| self.define(j, holder, used))?;
            }
        }
        self.enter(place)?;
        let phrase = self.phrase_for(name, &value)?;
        self.text += &format!("{name}=: {phrase}\n");
        Ok(())
    }

    /// The first phrase that gives a name its value, which it then has in the trial.
    fn phrase_for(&mut self, name: Name, value: &Value) -> Result<String> {
        let wanted = fingerprint(value)?;
        for way in 0..4 {
            let text = phrase(&mut self.trial, value, way)?.map(String::from_utf8);
            // A script's other bytes would not all be read back as they are.
            let is_plain =
                |text: &String| !text.contains(|it: char| it.is_control() && !"\n\t".contains(it));
            let Some(text) = text.and_then(Result::ok).filter(is_plain) else { continue };
            match self.try_out(format!("{name}=: {text}").as_bytes()) {
                Err(error) if error.kind().is_exigent() => return Err(error),
                Err(_) => continue,
                Ok(()) => {}
            }
            if self.trial.locales.get(name).map(fingerprint).transpose()?.as_ref() == Some(&wanted)
            {
                return Ok(text);
            }
        }
        fail!(Domain, "{name} cannot be written as a sentence")
    }
}
