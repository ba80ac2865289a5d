//! What each quick form does.

use super::Quick;
use super::window::{Window, at};
use super::work::{
    call, dyad, has_classes, item_of, monad, primitive_dyad, primitive_monad, push_items,
    put_cells, reduce, small_dyad, still_holds,
};
use crate::array::Array;
use crate::engine::code::{Operand, Operation};
use crate::engine::general::has_plain_items;
use crate::limits::is_alarmed;
use crate::number::machine;
use crate::runtime::registers::put;
use crate::runtime::{Value, is_true, selects};
use crate::verbs::atomic::small_monad;
use crate::verbs::index_forms::wrapped;
use crate::verbs::shape::has_plain_tally;

#[inline(always)]
fn unless_flagged((result, is_flagged): (f64, bool)) -> Option<Array> {
    (!is_flagged).then(|| Array::atom(result))
}

#[inline(always)]
fn within(index: i64, length: usize) -> Option<usize> {
    Some(wrapped(index, length)).filter(|&position| position < length)
}

#[inline(always)]
fn path_offset(path: &Array, shape: &[usize]) -> Option<usize> {
    let path = path
        .as_slice::<i64>()
        .filter(|indices| path.rank() == 1 && indices.len() == shape.len())?;
    path.iter().zip(shape).try_fold(0usize, |offset, (&index, &length)| {
        Some(offset.wrapping_mul(length).wrapping_add(within(index, length)?))
    })
}

impl Window<'_> {
    #[inline(always)]
    fn names_hold(&self, stamp: u64, position: usize) -> bool {
        !self.is_disturbed
            && (stamp == self.locales.stamp() || still_holds(self.code, position, self.locales))
    }

    /// Runs one instruction, and gives the position of the next.
    #[inline(always)]
    pub fn step(&mut self, form: &Quick, position: usize) -> Option<usize> {
        let onward = position + 1;
        let unless = |holds: bool, next: usize, target: u32| {
            Some(if holds { next } else { target as usize })
        };
        let pair = |row: i64, column: i64| {
            move |shape: &[usize]| match *shape {
                [rows, columns] => Some(within(row, rows)? * columns + within(column, columns)?),
                _ => None,
            }
        };
        let single = |index: i64| {
            move |shape: &[usize]| if let [length] = *shape { within(index, length) } else { None }
        };
        macro_rules! give {
            ($to:expr, $result:expr) => {{
                let result = $result;
                self.set($to, result);
            }};
        }
        macro_rules! used {
            ($to:expr, $result:expr, $($operand:expr),*) => {{
                let result = $result;
                $(self.release($operand);)*
                self.set_any($to, result);
            }};
        }
        match *form {
            Quick::None | Quick::Watched | Quick::Native(_) => return None,
            Quick::Copy { to, y } => give!(to, self.take(y)?),
            Quick::Clear(register) => put(&mut self.registers[at(register)], None),
            Quick::LoadGlobal { to, name } => {
                give!(
                    to,
                    self.locales.get(name).filter(|_| !self.is_disturbed)?.as_noun()?.clone()
                );
            }
            Quick::StoreGlobal { name, to, y } => {
                let new =
                    self.noun(y).filter(|y| !self.is_disturbed && !y.is_small_view())?.clone();
                let Value::Noun(old) = self.locales.own_mut(self.locales.current(), name)? else {
                    return None;
                };
                old.clone_from(&new);
                self.release(y);
                to.into_iter().zip([new]).for_each(|(to, new)| self.set(to, new));
            }
            Quick::Guard { stamp } => self.names_hold(stamp, position).then_some(())?,
            Quick::GuardWithClasses { stamp } => {
                let holds = has_classes(self.code, position, self.registers);
                (holds && self.names_hold(stamp, position)).then_some(())?;
            }

            Quick::Jump(target) => return (!is_alarmed()).then_some(target as usize),
            Quick::JumpUnless { y, target } => {
                let holds = is_true(self.noun(y)?);
                self.release(y);
                return unless(holds, onward, target);
            }
            Quick::JumpUnlessItems { y } => has_plain_items(self.noun(y)?).then_some(())?,
            Quick::JumpUnlessCells { ranks, x, y, target } => {
                let x = if let Some(x) = x { Some(self.noun(x)?) } else { None };
                return unless(ranks.take_as_dense_cells(x, self.noun(y)?), onward, target);
            }
            Quick::JumpUnlessAtom { y } => self.noun(y)?.is_by_value().then_some(())?,
            Quick::Branch { relation, x, y, next, target } => {
                return unless(
                    relation.holds(self.whole_in(x)?.cmp(&self.whole_in(y)?)),
                    next as usize,
                    target,
                );
            }
            Quick::BranchOnConstant { relation, skips, x, y, target } => {
                return unless(
                    relation.holds(self.whole_in(x)?.cmp(&y.into())),
                    onward + usize::from(skips),
                    target,
                );
            }
            Quick::CountDown { left, next, target } => {
                let count = self.whole_in(left).filter(|_| !is_alarmed())?;
                self.set(left, Array::atom(count - 1));
                return unless(count > 0, next as usize, target);
            }
            Quick::Settle { to, y, target } => {
                let (old, new) = (
                    self.integer_in(to).filter(|_| !is_alarmed())?,
                    self.noun(y)?.as_atom::<i64>()?,
                );
                self.set(to, Array::atom(new));
                return unless(old == new, onward, target);
            }
            Quick::NextNumber { holder, item, next } => {
                let (count, index, first) = (
                    self.integer_in(holder)?,
                    self.integer_in(holder + 1)?,
                    self.integer_in(holder + 2)?,
                );
                (index < count && !is_alarmed()).then_some(())?;
                self.turn(holder, item, index, Array::atom(first + index));
                return Some(next as usize);
            }
            Quick::NextAtom { holder, item, next } => {
                let (list, index) =
                    (self.noun(Operand::Kept(holder))?, self.integer_in(holder + 1)?);
                let atom =
                    list.atom_at(index as usize).filter(|_| list.rank() == 1 && !is_alarmed())?;
                self.turn(holder, item, index, atom.into());
                return Some(next as usize);
            }
            Quick::NextItem { holder, item, next } => {
                let (array, index) =
                    (self.noun(Operand::Kept(holder))?, self.integer_in(holder + 1)?);
                (!array.is_atom() && index < array.tally() as i64 && !is_alarmed()).then_some(())?;
                self.turn(holder, item, index, item_of(array, index as usize));
                return Some(next as usize);
            }
            Quick::Case { holder, y, target } => {
                let (selected, case) = (self.noun(Operand::Kept(holder))?, self.noun(y)?);
                let is_same = match (selected.as_integer(), case.as_integer()) {
                    (Some(a), Some(b)) => a == b,
                    _ => selects(selected, case, self.settings.tolerance).ok()?,
                };
                self.release(y);
                return unless(is_same, onward, target);
            }

            Quick::Add { to, x, y } => {
                give!(to, Array::atom(self.whole_in(x)?.checked_add(self.whole_in(y)?)?))
            }
            Quick::Subtract { to, x, y } => {
                give!(to, Array::atom(self.whole(x)?.checked_sub(self.whole_in(y)?)?))
            }
            Quick::Multiply { to, x, y } => {
                give!(to, Array::atom(self.whole_in(x)?.checked_mul(self.integer_in(y)?)?))
            }
            Quick::AddConstant { to, y, constant } => {
                give!(to, Array::atom(self.whole_in(y)?.checked_add(constant)?))
            }
            Quick::MultiplyByConstant { to, y, constant } => {
                give!(to, Array::atom(self.whole_in(y)?.checked_mul(constant)?))
            }
            Quick::Residue { to, x, y } => give!(
                to,
                Array::atom(machine::integer_residue(self.noun(x)?.as_atom()?, self.whole_in(y)?))
            ),
            Quick::LowBits { to, y, mask } => give!(to, Array::atom(self.whole_in(y)? & mask)),
            Quick::Compare { relation, to, x, y } => {
                give!(to, Array::atom(relation.holds(self.whole(x)?.cmp(&self.whole(y)?))))
            }

            Quick::AddFloats { to, x, y } => {
                give!(to, self.floats(x, y).and_then(|(a, b)| unless_flagged(machine::add(a, b)))?)
            }
            Quick::SubtractFloats { to, x, y } => give!(
                to,
                self.floats(x, y).and_then(|(a, b)| unless_flagged(machine::subtract(a, b)))?
            ),
            Quick::MultiplyFloats { to, x, y } => {
                give!(to, self.floats(x, y).map(|(a, b)| Array::atom(machine::multiply(a, b)))?)
            }
            Quick::DivideFloats { to, x, y } => {
                let (a, b) = self
                    .floats(x, y)
                    .or_else(|| Some((self.whole(x)? as f64, self.whole(y)? as f64)))?;
                give!(to, unless_flagged(machine::divide(a, b))?);
            }

            Quick::Monad { op, to, y } => {
                give!(to, monad(op, self.noun(y)?, self.settings.tolerance)?)
            }
            Quick::Dyad { op, to, x, y } => {
                give!(to, dyad(op, self.noun(x)?, self.noun(y)?, self.settings.tolerance)?)
            }
            Quick::ShortDyad { op, to, x, y } => {
                used!(
                    to,
                    small_dyad(op, self.noun(x)?, self.noun(y)?, self.settings.tolerance)?,
                    x,
                    y
                )
            }
            Quick::ShortMonad { op, to, y } => {
                used!(to, small_monad(op, self.noun(y)?, self.settings.tolerance)?, y)
            }

            Quick::PrimitiveMonad { rank, to, y, row } => {
                used!(to, primitive_monad(row, self.cell(y, rank)?, self.settings)?, y)
            }
            Quick::PrimitiveDyad { ranks, to, x, y, row } => {
                let (left, right) = (self.cell(x, ranks[0])?, self.cell(y, ranks[1])?);
                used!(to, primitive_dyad(row, left, right, self.settings)?, x, y);
            }
            Quick::Derived { phrase, to, x, y } => {
                let left = if let Some(x) = x { Some(self.noun(x)?) } else { None };
                let result = phrase.apply(left, self.noun(y)?, self.settings.tolerance)?;
                x.into_iter().for_each(|x| self.release(x));
                used!(to, result, y);
            }
            Quick::Reduce { op, to, y } => {
                used!(to, reduce(op, self.brief(y)?, self.settings.tolerance)?, y)
            }

            Quick::Call { to, x, y } => {
                let Operation::Apply(verb) = &self.code.instructions[position].operation else {
                    return None;
                };
                (!self.is_disturbed && !self.is_observed).then_some(())?;
                let arguments =
                    (if let Some(x) = x { Some(self.noun(x)?) } else { None }, self.noun(y)?);
                let scope = (self.itself.as_ref(), self.frame, &*self.locales);
                let result = call(verb, arguments, scope, self.settings.tolerance)?;
                x.into_iter().chain([y]).for_each(|operand| self.release(operand));
                self.set(to, result);
            }

            Quick::Tally { to, y } => {
                let tally = self
                    .noun(y)
                    .filter(|y| has_plain_tally(y))
                    .and_then(|y| i64::try_from(y.tally()).ok())?;
                self.release(y);
                self.set(to, Array::atom(tally));
            }
            Quick::Pick { to, index, y } => give!(to, self.pick(y, single(self.whole(index)?))?),
            Quick::PickConstant { to, index, y } => give!(to, self.pick(y, single(index.into()))?),
            Quick::Contents { skips, to, index, y } => {
                give!(to, self.contents(y, self.whole(index)?)?);
                return Some(onward + usize::from(skips));
            }
            Quick::ContentsAtEnd { index, to, y } => {
                give!(to, self.contents(y, index.into())?);
                return Some(onward + 1);
            }
            Quick::Open { to, y } => {
                let boxes = self.noun(y).filter(|y| y.is_atom())?.contents()?;
                used!(to, boxes.first()?.clone(), y);
            }
            Quick::Unpack { y } => {
                let Operation::Unpack(unpacking) = &self.code.instructions[position].operation
                else {
                    return None;
                };
                let slots = unpacking.slots.as_deref()?;
                let list = self.noun(y).filter(|list| list.shape() == [slots.len()])?.clone();
                self.release(y);
                for (index, &slot) in slots.iter().enumerate() {
                    let item = match (list.contents(), list.atom_at(index)) {
                        (Some(boxes), _) => boxes[index].clone().compacted(),
                        (_, Some(atom)) => atom.into(),
                        _ => item_of(&list, index),
                    };
                    self.set(slot, item);
                }
            }
            Quick::PickPair { to, row, column, y } => {
                give!(to, self.pick(y, pair(self.whole(row)?, self.whole(column)?))?)
            }
            Quick::PickPath { to, path, y } => {
                let array = self.noun(y).filter(|y| y.rank() > 0)?;
                let offset = path_offset(self.noun(path)?, array.shape());
                let atom = self.pick(y, |_| offset)?;
                self.release(path);
                self.set(to, atom);
            }
            Quick::Put { slot, x, index } => {
                self.put(slot, x, single(self.whole(index)?)(self.shape_in(slot)?)?)?
            }
            Quick::PutPair { slot, x, row, column } => {
                self.put(
                    slot,
                    x,
                    pair(self.whole(row)?, self.whole(column)?)(self.shape_in(slot)?)?,
                )?;
            }
            Quick::PutPath { slot, x, path } => {
                self.put(slot, x, path_offset(self.noun(path)?, self.shape_in(slot)?)?)?;
                self.release(path);
            }
            Quick::Push { slot, y } => {
                let atom = self.noun(y)?.by_value()?.as_array();
                let list = self
                    .noun_mut(slot)
                    .filter(|list| list.rank() == 1 && list.ty() == atom.ty())?;
                list.push_atom(&atom).ok()?;
            }
            Quick::PutCells { slot, x, indices } => {
                let (values, places) = (self.noun(x)?.clone(), self.noun(indices)?.clone());
                put_cells(&values, &places, self.noun_mut(slot)?)?;
                self.release(x);
                self.release(indices);
            }
            Quick::PushItems { slot, y } => {
                let items = self.noun(y)?.clone();
                push_items(self.noun_mut(slot)?, &items)?;
                self.release(y);
            }
            Quick::CheckIntegers { x, y } => _ = (self.whole(x)?, self.whole(y)?),
        }
        Some(onward)
    }
}
