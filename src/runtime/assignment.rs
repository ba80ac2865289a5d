//! Assignment to the names that a noun lists.

use super::{Class, Copula, Interpreter, Name, Value};
use crate::array::Array;
use crate::error::{Result, ensure, fail};
use crate::runtime::modifiers::gerund;
use crate::verbs::boxes;

/// The left side of `'a b c'=. y`.
#[derive(Clone)]
pub struct Targets {
    pub names: Vec<Name>,
    /// Whether the names follow a backquote, so that the value is a gerund.
    pub takes_gerund: bool,
    /// Whether one name takes the whole value.
    pub whole: bool,
}

impl Targets {
    /// The part of speech that each name gets from a value.
    pub fn class(&self, of_value: Class) -> Class {
        if self.takes_gerund { Class::Verb } else { of_value }
    }

    pub fn new(list: &Array) -> Result<Self> {
        if let Some(boxes) = list.as_slice::<Array>() {
            ensure!(list.rank() <= 1, Rank, "the names to assign must be a list");
            let names = boxes.iter().map(|name| Name::new(name.text()?.trim()));
            let names = names.collect::<Result<_>>()?;
            return Ok(Self { names, takes_gerund: false, whole: list.is_atom() });
        }
        let text = list.text()?;
        let after_backquote = text.trim_start().strip_prefix('`');
        let words = after_backquote.unwrap_or(&text).split_whitespace();
        let names: Vec<_> = words.map(Name::new).collect::<Result<_>>()?;
        let takes_gerund = after_backquote.is_some();
        Ok(Self { whole: names.len() == 1 && !takes_gerund, names, takes_gerund })
    }
}

impl Interpreter {
    pub(crate) fn unpack(
        &mut self,
        targets: &Targets,
        copula: Copula,
        value: &Value,
    ) -> Result<()> {
        let names = &targets.names;
        if targets.whole {
            return self.assign(names[0], copula, value.clone());
        }
        let Value::Noun(noun) = value else { fail!(Domain, "only a noun can go to several names") };
        let noun = &noun.to_dense()?;
        ensure!(
            !names.is_empty() || noun.tally() == 0,
            IllFormedName,
            "there is no name to assign"
        );
        let (count, items) = (names.len(), noun.tally());
        ensure!(
            noun.is_atom() || items == count,
            Length,
            "{count} names cannot take {items} items"
        );
        for (index, &name) in names.iter().enumerate() {
            let index = if noun.is_atom() { 0 } else { index };
            let value = match noun.as_slice::<Array>() {
                Some(boxes) if noun.rank() <= 1 && targets.takes_gerund => {
                    gerund::from_representation(self, &boxes[index])?
                }
                _ if targets.takes_gerund => fail!(Domain, "names after ` take a gerund"),
                Some(boxes) if noun.rank() <= 1 => boxes[index].clone().into(),
                Some(_) => boxes::open(&noun.item(index), None)?.into(),
                None => noun.item(index).into(),
            };
            self.assign(name, copula, value)?;
        }
        Ok(())
    }
}
