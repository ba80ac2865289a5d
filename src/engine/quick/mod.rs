//! The loop that runs the quick forms of instructions.
//!
//! A form either does all that the general one would, or changes nothing and leaves the instruction
//! to that, which reports any error.

mod forms;

pub use forms::{Quick, Relation};

use super::code::{Code, Operand, Operation, Register};
use super::function::Target;
use super::general::{are_dense_cells, has_plain_items, is_count};
use super::native::Context;
use crate::array::{Array, Type};
use crate::limits::is_alarmed;
use crate::number::{Tolerance, machine};
use crate::runtime::registers::{WINDOW, put, take_noun};
use crate::runtime::row::{Dyad, Monad, VerbRow};
use crate::runtime::scope::Frame;
use crate::runtime::{Interpreter, Locales, Ranks, Settings, Value, Verb, is_true};
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::index_forms::wrapped;
use crate::verbs::shape::has_plain_tally;
use crate::verbs::{aggregate, amend, join};

/// What quick forms can reach.
struct Window<'a> {
    registers: &'a mut [Option<Value>; WINDOW],
    code: &'a Code,
    locales: &'a mut Locales,
    frame: &'a Frame,
    /// What `$:` means.
    itself: &'a Option<Verb>,
    is_disturbed: bool,
    is_observed: bool,
    settings: &'a Settings,
}

/// Runs instructions from a position, up to the first that needs its general form.
/// Unoptimised, its frame is too large to stay on the stack through a call.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(j: &mut Interpreter, code: &Code, base: usize, mut position: usize) -> usize {
    let (registers, is_disturbed) = (j.registers.window(base), j.frame.is_disturbed);
    let (locales, settings, is_observed) = (&mut j.locales, &j.settings, j.is_observed);
    let (frame, itself) = (&j.frame, &j.self_reference);
    let mut window =
        Window { registers, code, locales, frame, itself, is_disturbed, is_observed, settings };
    let mut forms = code.forms.borrow();
    let mut form = &forms[position].first;
    loop {
        form = match *form {
            Quick::Watched => {
                drop(forms);
                code.watch(position, window.registers, window.locales);
                forms = code.forms.borrow();
                &forms[position].own
            }
            Quick::Native(start) => {
                let context = Context::new(window.locales, is_disturbed, window.settings.tolerance);
                let stop = start.run(window.registers, &context);
                position = stop.position();
                if stop.is_surprise() {
                    drop(forms);
                    code.count();
                    forms = code.forms.borrow();
                }
                &forms[position].own
            }
            _ => match window.step(form, position) {
                Some(next) => {
                    position = next;
                    &forms[position].first
                }
                None => return position,
            },
        }
    }
}

/// A register's place in the window. Code with more registers than that gets no quick forms.
#[inline(always)]
fn at(register: Register) -> usize {
    usize::from(register) % WINDOW
}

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
    fn noun(&self, operand: Operand) -> Option<&Array> {
        match operand {
            Operand::Kept(register) | Operand::Last(register) => &self.registers[at(register)],
            Operand::Constant(index) => self.code.constants.get(usize::from(index))?,
        }
        .as_ref()?
        .as_noun()
    }

    /// A noun, unless a profile should see the time that it takes, as it does in the general form.
    #[inline(always)]
    fn brief(&self, operand: Operand) -> Option<&Array> {
        self.noun(operand).filter(|noun| !self.is_observed || noun.len() <= 64)
    }

    #[inline(always)]
    fn noun_mut(&mut self, register: Register) -> Option<&mut Array> {
        if let Some(Value::Noun(noun)) = &mut self.registers[at(register)] {
            Some(noun)
        } else {
            None
        }
    }

    /// The value of a boolean or an integer atom.
    #[inline(always)]
    fn whole(&self, operand: Operand) -> Option<i64> {
        self.noun(operand)?.as_integer()
    }

    #[inline(always)]
    fn whole_in(&self, register: Register) -> Option<i64> {
        self.whole(Operand::Kept(register))
    }

    #[inline(always)]
    fn integer_in(&self, register: Register) -> Option<i64> {
        self.noun(Operand::Kept(register))?.as_atom()
    }

    /// Two numbers of which one is a float.
    #[inline(always)]
    fn floats(&self, x: Operand, y: Operand) -> Option<(f64, f64)> {
        let (x, y) = (self.noun(x)?, self.noun(y)?);
        match (x.as_atom(), y.as_atom()) {
            (Some(a), Some(b)) => Some((a, b)),
            (Some(a), None) => Some((a, y.as_integer()? as f64)),
            (None, b) => Some((x.as_integer()? as f64, b?)),
        }
    }

    #[inline(always)]
    fn set(&mut self, to: Register, noun: Array) {
        put(&mut self.registers[at(to)], Some(noun.into()));
    }

    /// Stores what may be a view.
    #[inline(always)]
    fn set_any(&mut self, to: Register, noun: Array) {
        self.set(to, if usize::from(to) < self.code.slots { noun.compacted() } else { noun });
    }

    /// Ends an operand that may not be an atom.
    #[inline(always)]
    fn release(&mut self, operand: Operand) {
        if let Operand::Last(register) = operand {
            take_noun(&mut self.registers[at(register)]);
        }
    }

    /// An operand's noun, unless it is a view that a name would have to copy.
    #[inline(always)]
    fn take(&mut self, operand: Operand) -> Option<Array> {
        let noun = self.noun(operand).filter(|noun| !noun.is_small_view())?.clone();
        self.release(operand);
        Some(noun)
    }

    #[inline(always)]
    fn pick(
        &mut self,
        y: Operand,
        offset: impl FnOnce(&[usize]) -> Option<usize>,
    ) -> Option<Array> {
        let array = self.noun(y)?;
        let offset = offset(array.shape())?;
        let atom = array.atom_at(offset).map_or_else(|| array.view(offset, &[]), Array::from);
        self.release(y);
        Some(atom)
    }

    #[inline(always)]
    fn contents(&mut self, y: Operand, index: i64) -> Option<Array> {
        let boxes = self.noun(y)?.as_list::<Array>()?;
        let contents = boxes.get(wrapped(index, boxes.len()))?.clone().compacted();
        self.release(y);
        Some(contents)
    }

    #[inline(always)]
    fn put(&mut self, slot: Register, x: Operand, offset: usize) -> Option<()> {
        let atom = self.noun(x)?.by_value()?;
        self.noun_mut(slot)?.set_atom(offset, &atom.as_array())
    }

    #[inline(always)]
    fn shape_in(&self, slot: Register) -> Option<&[usize]> {
        self.noun(Operand::Kept(slot)).map(Array::shape)
    }

    #[inline(always)]
    fn turn(
        &mut self,
        holder: Register,
        slots: Option<(Register, Register)>,
        index: i64,
        item: Array,
    ) {
        self.set(holder + 1, Array::atom(index + 1));
        if let Some((item_slot, index_slot)) = slots {
            self.set(item_slot, item);
            self.set(index_slot, Array::atom(index));
        }
    }

    /// Runs one instruction, and gives the position of the next.
    #[inline(always)]
    fn step(&mut self, form: &Quick, position: usize) -> Option<usize> {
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
            Quick::StoreGlobal { name, y } => {
                let new =
                    self.noun(y).filter(|y| !self.is_disturbed && !y.is_small_view())?.clone();
                let Value::Noun(old) = self.locales.own_mut(self.locales.current(), name)? else {
                    return None;
                };
                *old = new;
                self.release(y);
            }
            Quick::Guard { stamp } => {
                (stamp == self.locales.stamp() && !self.is_disturbed).then_some(())?
            }
            Quick::GuardWithSlots { stamp } => {
                let Operation::Guard(guard) = &self.code.instructions[position].operation else {
                    return None;
                };
                let class_in = |slot: Register| self.registers[at(slot)].as_ref().map(Value::class);
                let holds = guard.slots.iter().all(|&(slot, class)| class_in(slot) == Some(class));
                (holds && stamp == self.locales.stamp() && !self.is_disturbed).then_some(())?;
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
                return unless(are_dense_cells(ranks, x, self.noun(y)?), onward, target);
            }
            Quick::JumpUnlessAtom { y } => self.noun(y)?.is_by_value().then_some(())?,
            Quick::JumpUnlessCount { y } => is_count(self.whole(y)?).then_some(())?,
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
                let is_same = match (selected.as_slice::<u8>(), case.as_slice::<u8>(), y) {
                    (Some(a), Some(b), Operand::Constant(_)) => {
                        a.iter().eq(b) && selected.shape().iter().eq(case.shape())
                    }
                    _ => selected.as_integer()? == case.as_integer()?,
                };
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
                let (left, right) = (self.noun(x)?, self.noun(y)?);
                let result = short_dyad(op, left, right, self.settings.tolerance)
                    .filter(|_| !left.is_by_value() || !right.is_by_value())?;
                self.release(x);
                self.release(y);
                self.set(to, result);
            }

            Quick::ShortMonad { op, to, y } => used!(to, short_monad(op, self.noun(y)?)?, y),
            Quick::PrimitiveMonad { ranks, to, y, row } => {
                used!(to, primitive_monad(row, ranks, self.brief(y)?, self.settings)?, y)
            }
            Quick::PrimitiveDyad { ranks, to, x, y, row } => {
                used!(
                    to,
                    primitive_dyad(row, ranks, self.brief(x)?, self.brief(y)?, self.settings)?,
                    x,
                    y
                );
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

// These stay out of line, which keeps the loop's own variables in the processor's registers.

#[inline(never)]
fn call(
    verb: &Verb,
    arguments: (Option<&Array>, &Array),
    (itself, frame, locales): (Option<&Verb>, &Frame, &Locales),
    tolerance: Tolerance,
) -> Option<Array> {
    Target::of(verb, itself, locales, |name| !frame.hides(name))?
        .call(arguments, frame, locales, tolerance)
}

#[inline(never)]
fn item_of(array: &Array, index: usize) -> Array {
    array.item(index)
}

#[inline(never)]
fn monad(op: Monadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_monad(op, y, tolerance)
}

#[inline(never)]
fn dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_dyad(op, x, y, tolerance)
}

#[inline(never)]
fn short_monad(op: Monadic, y: &Array) -> Option<Array> {
    atomic::short_monad(op, y)
}

#[inline(never)]
fn short_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::short_dyad(op, x, y, tolerance)
}

#[inline(always)]
fn primitive_monad(row: &VerbRow, ranks: Ranks, y: &Array, settings: &Settings) -> Option<Array> {
    are_dense_cells(ranks, None, y).then_some(())?;
    match row.monad {
        Monad::Plain(function) => function(y),
        Monad::Tolerant(function) => function(y, settings.tolerance),
        Monad::Filled(function) => function(y, None),
        Monad::Styled(function) => function(y, &settings.style),
        _ => return None,
    }
    .ok()
}

#[inline(always)]
fn primitive_dyad(
    row: &VerbRow,
    ranks: Ranks,
    x: &Array,
    y: &Array,
    settings: &Settings,
) -> Option<Array> {
    are_dense_cells(ranks, Some(x), y).then_some(())?;
    match (row.dyad, row.primitive) {
        (Dyad::Plain(function), _) => function(x, y),
        (Dyad::Tolerant(function), _) => function(x, y, settings.tolerance),
        (Dyad::Filled(function), _) => function(x, y, None),
        // A long argument may be there to grow in place.
        _ if x.len().max(y.len()) > join::LONG => return None,
        (_, word!(",")) => join::append(x, y, None),
        (_, word!(";")) => join::link(x, y),
        _ => return None,
    }
    .ok()
}

#[inline(never)]
fn reduce(op: Dyadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    (y.tally() > 1 && !y.is_empty()).then(|| aggregate::reduce(op, y, 0, tolerance)?.ok())?
}

#[inline(never)]
fn put_cells(x: &Array, indices: &Array, y: &mut Array) -> Option<()> {
    (indices.ty().is_numeric() && x.ty().max(y.ty()) != Type::Sparse)
        .then(|| amend::amend(x, indices, y).ok())?
}

#[inline(never)]
fn push_items(list: &mut Array, items: &Array) -> Option<()> {
    (list.ty().max(items.ty()) != Type::Sparse && list.len() >= items.len())
        .then(|| join::append_in_place(list, items).ok())?
}
