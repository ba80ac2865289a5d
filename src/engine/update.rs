//! The general forms that read, change or take apart an array without building what J would.

use super::code::{Indices, Operand, Register, Unpacking};
use super::machine::{Machine, Next};
use crate::array::cells::Rank;
use crate::array::{Array, Type};
use crate::error::Result;
use crate::primitives::Primitive;
use crate::runtime::modifiers::{amend, rank};
use crate::runtime::{Copula, Name, Ranks, Value};
use crate::verbs::{self, boxes, from_indices, join};

type Place = Option<(Name, Copula)>;

fn is_dense(noun: &Array) -> bool {
    noun.ty() != Type::Sparse
}

fn are_paths(indices: &Array) -> bool {
    indices.ty() == Type::Integer && indices.rank() == 2 && !indices.is_empty()
}

impl Machine<'_, '_> {
    /// Trades a noun for the place that holds it, if that is where the result is to go.
    #[inline(always)]
    fn place_of(
        &mut self,
        place: Place,
        to: Option<Register>,
        old: Array,
    ) -> Result<&mut Array, Array> {
        let held = match (place, to) {
            (Some((name, copula)), _) => self.j.assigned_noun(name, copula),
            (None, Some(to)) if let Some(Value::Noun(noun)) = self.register(to) => Some(noun),
            _ => None,
        };
        held.filter(|held| held.is_identical(&old)).ok_or(old)
    }

    /// Changes a noun where it lies if nothing else can see it. A failure leaves it as it was.
    #[inline(always)]
    fn update(
        &mut self,
        place: Place,
        to: Option<Register>,
        old: Array,
        change: impl FnOnce(&mut Array) -> Result<()>,
    ) -> Result<Next> {
        match self.place_of(place, to, old) {
            Ok(held) => {
                change(held)?;
                let new = place.and(to).map(|_| held.clone());
                Ok(new.map_or(Next::Onward, |new| self.give_noun(to, new)))
            }
            Err(mut noun) => {
                change(&mut noun)?;
                self.replace(place, to, noun)
            }
        }
    }

    fn replace(&mut self, place: Place, to: Option<Register>, new: Array) -> Result<Next> {
        if let Some((name, copula)) = place {
            self.j.assign(name, copula, new.clone().into())?;
        }
        Ok(self.give_noun(to, new))
    }

    fn primitive(&mut self, primitive: Primitive, x: Array, y: Array) -> Result<Array> {
        self.j.dyad(&self.j.verb(primitive), x, y)
    }

    #[inline(never)]
    pub fn append(
        &mut self,
        place: Place,
        operands: &[Operand],
        to: Option<Register>,
    ) -> Result<Next> {
        let (y, x) = (self.noun(operands[0])?, self.noun(operands[1])?);
        if is_dense(&x)
            && is_dense(&y)
            && (x.len() >= y.len() || !x.is_by_value() && !y.is_unique())
        {
            return self.update(place, to, x, |x| join::append_in_place(x, &y));
        }
        let joined = self.appended(x, y)?;
        self.replace(place, to, joined)
    }

    fn appended(&mut self, x: Array, y: Array) -> Result<Array> {
        if is_dense(&x) && is_dense(&y) {
            join::append(&x, &y, None)
        } else {
            self.primitive(word!(","), x, y)
        }
    }

    #[inline(never)]
    pub fn check_append(&mut self, operands: &[Operand]) -> Result<Next> {
        let is_numbers = |&operand: &Operand| {
            self.peek_noun(operand).is_ok_and(|it| it.ty().is_numeric() && it.rank() <= 1)
        };
        if !operands.iter().all(is_numbers) {
            let (y, x) = (self.noun(operands[0])?, self.noun(operands[1])?);
            self.appended(x, y)?;
        }
        Ok(Next::Onward)
    }

    /// The indices, without their box if they are to have one.
    #[inline(always)]
    fn contents(&mut self, form: Indices, operands: &[Operand]) -> Result<Array> {
        let first = self.noun(operands[0])?;
        if form != Indices::BoxedPair {
            return Ok(first);
        }
        let left = self.noun(operands[1])?;
        self.appended(left, first)
    }

    /// The indices in their boxes.
    fn boxed(&mut self, form: Indices, contents: Array) -> Result<Array> {
        match form {
            Indices::AsGiven => Ok(contents),
            Indices::Boxed | Indices::BoxedPair if is_dense(&contents) => Ok(contents.boxed()),
            Indices::BoxedRows if is_dense(&contents) && !contents.is_empty() => {
                boxes::box_cells(&contents, Rank(1))
            }
            _ => {
                let rank = if form == Indices::BoxedRows { Rank(1) } else { Rank::INFINITE };
                let boxing = rank::with_ranks(self.j, self.j.verb(word!("<")), Ranks::all(rank))?;
                self.j.monad(&boxing, contents)
            }
        }
    }

    #[inline(never)]
    pub fn select(&mut self, form: Indices, operands: &[Operand]) -> Result<Array> {
        let (y, contents) = (self.noun(operands[0])?, self.contents(form, &operands[1..])?);
        match form {
            Indices::BoxedRows if are_paths(&contents) && is_dense(&y) => {
                return from_indices::from_paths(&contents, &y);
            }
            Indices::Boxed if contents.ty() == Type::Boxed && is_dense(&y) => {
                return from_indices::from_contents(&contents, &y);
            }
            _ => {}
        }
        let x = self.boxed(form, contents)?;
        if is_dense(&x) && is_dense(&y) {
            from_indices::from(&x, &y)
        } else {
            self.primitive(word!("{"), x, y)
        }
    }

    #[inline(never)]
    pub fn amend(
        &mut self,
        place: Place,
        form: Indices,
        operands: &[Operand],
        to: Option<Register>,
    ) -> Result<Next> {
        let (y, x, indices) = (
            self.noun(operands[0])?,
            self.noun(operands[1])?,
            self.contents(form, &operands[2..])?,
        );
        // A table of indices means to `}` what its rows in boxes do.
        let is_table =
            form == Indices::BoxedRows && are_paths(&indices) && is_dense(&x) && is_dense(&y);
        let indices = Value::Noun(if is_table { indices } else { self.boxed(form, indices)? });
        if let Some(indices) = amend::plain_indices(&x, &indices, &y) {
            return self.update(place, to, y, |y| verbs::amend::amend(&x, indices, y));
        }
        let amended = amend::apply(self.j, x, indices, y)?;
        self.replace(place, to, amended)
    }

    #[inline(never)]
    pub fn unpack(
        &mut self,
        unpacking: &Unpacking,
        operands: &[Operand],
        to: Option<Register>,
    ) -> Result<Next> {
        let Unpacking { targets, copula, slots, is_linked } = unpacking;
        let slots = slots.as_deref().unwrap_or_default();
        if operands.len() > 1
            && operands.len() == slots.len()
            && self.are_items(*is_linked, operands)
        {
            let items = operands.iter().map(|&operand| self.noun(operand));
            let items = items.collect::<Result<smallvec::SmallVec<[_; 4]>>>()?;
            slots
                .iter()
                .zip(items.into_iter().rev())
                .for_each(|(&slot, item)| _ = self.give_noun(Some(slot), item));
            return Ok(Next::Onward);
        }
        let mut value = self.value(operands[0])?;
        for &operand in &operands[1..] {
            let (x, y) = (self.noun(operand)?, value.into_noun().unwrap_or_else(Array::nothing));
            value = self.primitive(if *is_linked { word!(";") } else { word!(",") }, x, y)?.into();
        }
        match value.as_noun().filter(|list| !slots.is_empty() && list.shape() == [slots.len()]) {
            Some(list) => {
                for (index, &slot) in slots.iter().enumerate() {
                    let item = list
                        .contents()
                        .map_or_else(|| list.item(index), |boxes| boxes[index].clone());
                    self.give_noun(Some(slot), item);
                }
            }
            None => self.j.unpack(targets, *copula, &value)?,
        }
        Ok(self.give(to, value))
    }

    /// Whether to join these values and take the list apart would give them back.
    fn are_items(&self, is_linked: bool, operands: &[Operand]) -> bool {
        let Ok(last) = self.peek_noun(operands[0]) else { return false };
        let is_item = |noun: &Array| {
            if is_linked {
                is_dense(noun)
            } else {
                noun.is_atom() && noun.ty() == last.ty() && is_dense(noun)
            }
        };
        last.ty() != Type::Boxed
            && operands.iter().all(|&operand| self.peek_noun(operand).is_ok_and(is_item))
    }
}
