//! The registers and names as a quick form sees them.

use crate::array::{Array, Type};
use crate::engine::code::{Code, Operand, Register};
use crate::runtime::registers::{WINDOW, put};
use crate::runtime::scope::Frame;
use crate::runtime::{Locales, Settings, Value, Verb};
use crate::verbs::index_forms::wrapped;

/// What quick forms can reach.
pub struct Window<'a> {
    pub registers: &'a mut [Option<Value>; WINDOW],
    pub code: &'a Code,
    pub locales: &'a mut Locales,
    pub frame: &'a Frame,
    /// What `$:` means.
    pub itself: &'a Option<Verb>,
    pub is_disturbed: bool,
    pub is_observed: bool,
    pub settings: &'a Settings,
}

/// A register's place in the window. Code with more registers than that gets no quick forms.
#[inline(always)]
pub fn at(register: Register) -> usize {
    usize::from(register) % WINDOW
}

impl Window<'_> {
    #[inline(always)]
    pub fn noun(&self, operand: Operand) -> Option<&Array> {
        match operand {
            Operand::Kept(register) | Operand::Last(register) => &self.registers[at(register)],
            Operand::Constant(index) => self.code.constants.get(usize::from(index))?,
        }
        .as_ref()?
        .as_noun()
    }

    /// A noun, unless a profile should see the time that it takes, as it does in the general form.
    #[inline(always)]
    pub fn brief(&self, operand: Operand) -> Option<&Array> {
        self.noun(operand).filter(|noun| !self.is_observed || noun.len() <= 64)
    }

    /// A brief noun that is dense and of at most this rank.
    #[inline(always)]
    pub fn cell(&self, operand: Operand, rank: u8) -> Option<&Array> {
        self.brief(operand).filter(|noun| noun.rank() <= rank.into() && noun.ty() != Type::Sparse)
    }

    #[inline(always)]
    pub fn noun_mut(&mut self, register: Register) -> Option<&mut Array> {
        if let Some(Value::Noun(noun)) = &mut self.registers[at(register)] {
            Some(noun)
        } else {
            None
        }
    }

    /// The value of a boolean or an integer atom.
    #[inline(always)]
    pub fn whole(&self, operand: Operand) -> Option<i64> {
        self.noun(operand)?.as_integer()
    }

    #[inline(always)]
    pub fn whole_in(&self, register: Register) -> Option<i64> {
        self.whole(Operand::Kept(register))
    }

    #[inline(always)]
    pub fn integer_in(&self, register: Register) -> Option<i64> {
        self.noun(Operand::Kept(register))?.as_atom()
    }

    /// Two numbers of which one is a float.
    #[inline(always)]
    pub fn floats(&self, x: Operand, y: Operand) -> Option<(f64, f64)> {
        let (x, y) = (self.noun(x)?, self.noun(y)?);
        match (x.as_atom(), y.as_atom()) {
            (Some(a), Some(b)) => Some((a, b)),
            (Some(a), None) => Some((a, y.as_integer()? as f64)),
            (None, b) => Some((x.as_integer()? as f64, b?)),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, to: Register, noun: Array) {
        put(&mut self.registers[at(to)], Some(noun.into()));
    }

    /// Stores what may be a view.
    #[inline(always)]
    pub fn set_any(&mut self, to: Register, noun: Array) {
        self.set(to, if usize::from(to) < self.code.slots { noun.compacted() } else { noun });
    }

    /// Ends an operand that may not be an atom.
    #[inline(always)]
    pub fn release(&mut self, operand: Operand) {
        if let Operand::Last(register) = operand {
            put(&mut self.registers[at(register)], None);
        }
    }

    /// An operand's noun, unless it is a view that a name would have to copy.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Option<Array> {
        let noun = self.noun(operand).filter(|noun| !noun.is_small_view())?.clone();
        self.release(operand);
        Some(noun)
    }

    #[inline(always)]
    pub fn pick(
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
    pub fn contents(&mut self, y: Operand, index: i64) -> Option<Array> {
        let boxes = self.noun(y)?.as_list::<Array>()?;
        let contents = boxes.get(wrapped(index, boxes.len()))?.clone().compacted();
        self.release(y);
        Some(contents)
    }

    #[inline(always)]
    pub fn put(&mut self, slot: Register, x: Operand, offset: usize) -> Option<()> {
        let atom = self.noun(x)?.by_value()?;
        self.noun_mut(slot)?.set_atom(offset, &atom.as_array())
    }

    #[inline(always)]
    pub fn shape_in(&self, slot: Register) -> Option<&[usize]> {
        self.noun(Operand::Kept(slot)).map(Array::shape)
    }

    #[inline(always)]
    pub fn turn(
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
}
