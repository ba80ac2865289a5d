//! Reads and writes the registers of the window, and the globals.
//!
//! A slot is written at once. A temporary stays in the processor until something needs it in
//! memory, which most never do; a dead one owns nothing, so it is overwritten without a check.
//! A global array is only borrowed, and counts as a reference once it is stored.

use super::writer::{RAX, Writer};
use super::{Context, vacant_tag};
use crate::array::layout::{self, CONTENT, IN_BLOCK, REFERENCES};
use crate::array::{Array, Type};
use crate::engine::code::{Operand, Register};
use crate::engine::heat::Seen;
use crate::runtime::{Binding, Copula, Name};
use std::cell::Cell;
use std::mem::offset_of;

pub const BOOLEAN: i32 = Type::Boolean as i32;
pub const INTEGER: i32 = Type::Integer as i32;
pub const FLOAT: i32 = Type::Float as i32;
pub const LAST_NOUN: i32 = IN_BLOCK + Type::Sparse as i32;
const PLACES: std::ops::Range<u8> = 8..12;

#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    Nothing,
    /// An atom that travels by value, or no value.
    Unowning,
    /// A boolean or an integer.
    Whole,
    Tag(i32),
}

impl Known {
    fn is_whole(self) -> bool {
        matches!(self, Known::Whole | Known::Tag(BOOLEAN | INTEGER))
    }

    fn owns_nothing(self) -> bool {
        !matches!(self, Known::Nothing | Known::Tag(IN_BLOCK..))
    }

    /// Keeps what holds on another way too.
    pub fn narrow(all: &mut [Self], others: &[Self]) {
        for (known, &other) in all.iter_mut().zip(others) {
            *known = match *known {
                same if same == other => same,
                own if own.is_whole() && other.is_whole() => Known::Whole,
                own if own.owns_nothing() && other.owns_nothing() => Known::Unowning,
                _ => Known::Nothing,
            };
        }
    }
}

/// The value of a register of the window, in one of the processor's: a vector one for a float.
#[derive(Clone, Copy)]
pub struct Held {
    register: Register,
    place: u8,
    pub tag: i32,
    pub is_stored: bool,
}

impl Seen {
    pub fn tag(self) -> i32 {
        self.ty as i32 + if self.is_by_value { 0 } else { IN_BLOCK }
    }

    pub fn is_whole(self) -> bool {
        matches!(self.tag(), BOOLEAN | INTEGER)
    }
}

/// Where a register lies in the window.
pub fn at(register: Register) -> i32 {
    i32::from(register) * size_of::<Array>() as i32
}

impl Writer<'_> {
    pub fn constant(&self, operand: Operand) -> Option<&Array> {
        let Operand::Constant(index) = operand else { return None };
        self.code.constants[usize::from(index)].as_ref()?.as_noun()
    }

    pub fn holding(&self, operand: Operand) -> Option<Held> {
        self.held.iter().find(|held| Some(held.register) == operand.register()).copied()
    }

    /// Leaves unless an operand has this tag.
    pub fn expect(&mut self, operand: Operand, tag: i32) -> Option<()> {
        match (self.holding(operand), operand.register()) {
            (Some(held), _) => (held.tag == tag).then_some(()),
            (_, None) => {
                let noun = self.constant(operand)?;
                let seen = Seen { ty: noun.ty(), is_by_value: noun.is_by_value(), rank: 0 };
                (seen.tag() == tag).then_some(())
            }
            (_, Some(register)) => {
                if self.known[usize::from(register)] != Known::Tag(tag) {
                    emit!(self; cmp QWORD [rdi + at(register)], tag; jne =>self.surprise);
                    self.known[usize::from(register)] = Known::Tag(tag);
                }
                Some(())
            }
        }
    }

    /// Loads the word of an operand with this tag: an atom, or the address of a header.
    pub fn word(&mut self, into: u8, operand: Operand, tag: i32) -> Option<()> {
        self.expect(operand, tag)?;
        self.unchecked(into, operand)
    }

    fn unchecked(&mut self, into: u8, operand: Operand) -> Option<()> {
        match (self.holding(operand), operand.register()) {
            (Some(held), _) if held.tag == FLOAT => emit!(self; vmovq Rq(into), Rx(held.place)),
            (Some(held), _) => emit!(self; mov Rq(into), Rq(held.place)),
            (_, Some(register)) => emit!(self; mov Rq(into), [rdi + at(register) + CONTENT]),
            (_, None) => self.number(into, layout::word(self.constant(operand)?) as i64),
        }
        Some(())
    }

    pub fn number(&mut self, into: u8, number: i64) {
        match i32::try_from(number) {
            Ok(small) => emit!(self; mov Rq(into), small),
            Err(_) => emit!(self; mov Rq(into), QWORD number),
        }
    }

    /// Loads a boolean or an integer.
    pub fn whole(&mut self, into: u8, operand: Operand) -> Option<()> {
        self.seen(operand).is_none_or(Seen::is_whole).then_some(())?;
        match (self.holding(operand), operand.register()) {
            (Some(held), _) => Known::Tag(held.tag).is_whole().then_some(())?,
            (_, None) => _ = self.constant(operand)?.as_integer()?,
            (_, Some(register)) if !self.known[usize::from(register)].is_whole() => {
                const { assert!(BOOLEAN | 4 == INTEGER) };
                emit!(self
                    ; mov Rq(into), [rdi + at(register)]
                    ; or Rq(into), 4
                    ; cmp Rq(into), INTEGER
                    ; jne =>self.surprise
                );
                self.known[usize::from(register)] = Known::Whole;
            }
            _ => {}
        }
        self.unchecked(into, operand)
    }

    /// Loads any real number into a vector register, by way of `rax`.
    pub fn float(&mut self, into: u8, operand: Operand) -> Option<()> {
        if self.seen(operand)?.tag() != FLOAT {
            self.whole(RAX, operand)?;
            emit!(self; vxorpd Rx(into), Rx(into), Rx(into); vcvtsi2sd Rx(into), Rx(into), rax);
            return Some(());
        }
        self.expect(operand, FLOAT)?;
        match (self.holding(operand), operand.register()) {
            (Some(held), _) => emit!(self; vmovapd Rx(into), Rx(held.place)),
            (_, Some(register)) => {
                emit!(self; vmovsd Rx(into), QWORD [rdi + at(register) + CONTENT])
            }
            (_, None) => self.float_number(into, self.constant(operand)?.as_atom()?),
        }
        Some(())
    }

    pub fn float_number(&mut self, into: u8, number: f64) {
        emit!(self; mov rax, QWORD number.to_bits() as i64; vmovq Rx(into), rax);
    }

    /// The registers of a routine own nothing.
    fn may_own(&self, register: Register) -> bool {
        self.failure.is_none() && !self.known[usize::from(register)].owns_nothing()
    }

    /// Leaves unless a register can be overwritten with no more ado.
    pub fn expect_unowning(&mut self, register: Register) {
        if self.may_own(register) {
            emit!(self
                ; mov rcx, [rdi + at(register)]
                ; cmp rcx, vacant_tag() as i32
                ; je >fine
                ; dec rcx
                ; cmp rcx, IN_BLOCK - 1
                ; jae =>self.leave
                ; fine:
            );
            self.known[usize::from(register)] = Known::Unowning;
        }
    }

    /// Gives up what a register owns, or leaves if that would free it. Nothing may leave afterwards.
    fn disown(&mut self, register: Register) {
        if self.may_own(register) {
            emit!(self
                ; mov rcx, [rdi + at(register)]
                ; cmp rcx, vacant_tag() as i32
                ; je >done
                ; dec rcx
                ; cmp rcx, IN_BLOCK - 1
                ; jb >done
                ; cmp rcx, LAST_NOUN
                ; jae =>self.leave
                ; mov rcx, [rdi + at(register) + CONTENT]
                ; cmp QWORD [rcx + REFERENCES], 1
                ; je =>self.leave
                ; dec QWORD [rcx + REFERENCES]
                ; done:
            );
            self.known[usize::from(register)] = Known::Unowning;
        }
    }

    /// Forgets the operands whose last use this is.
    pub fn spend(&mut self) {
        let operands = &self.code.instructions[self.position].operands;
        self.held.retain(|held| !operands.contains(&Operand::Last(held.register)));
    }

    /// Ends an instruction, whose result is in `rax`, or in `xmm0` if it is a float.
    pub fn give(&mut self, to: Register, tag: i32) -> Option<()> {
        if usize::from(to) < self.code.slots {
            self.disown(to);
        }
        self.spend();
        self.set(to, tag);
        Some(())
    }

    /// As [`Writer::give`], for a register that is known to own nothing.
    pub fn set(&mut self, register: Register, tag: i32) {
        self.held.retain(|held| held.register != register);
        let is_rival = |held: &Held| (held.tag == FLOAT) == (tag == FLOAT);
        let is_free = |place: &u8| !self.held.iter().any(|it| is_rival(it) && it.place == *place);
        let place = PLACES.clone().find(is_free).unwrap_or_else(|| {
            let stored = self.held.iter().position(|held| is_rival(held) && held.is_stored);
            let oldest = stored.or(self.held.iter().position(is_rival)).unwrap_or(0);
            self.store(oldest);
            self.held.remove(oldest).place
        });
        match tag {
            FLOAT => emit!(self; vmovapd Rx(place), xmm0),
            _ => emit!(self; mov Rq(place), rax),
        }
        self.held.push(Held { register, place, tag, is_stored: false });
        if usize::from(register) < self.code.slots {
            self.store(self.held.len() - 1);
        }
    }

    fn store(&mut self, index: usize) {
        let held = self.held[index];
        if !std::mem::replace(&mut self.held[index].is_stored, true) {
            let known = &mut self.known[usize::from(held.register)];
            let before = std::mem::replace(known, Known::Tag(held.tag));
            self.write_back(held, before);
        }
    }

    pub fn store_all(&mut self) {
        (0..self.held.len()).for_each(|index| self.store(index));
    }

    pub fn write_back(&mut self, Held { register, place, tag, .. }: Held, before: Known) {
        if before != Known::Tag(tag) {
            emit!(self; mov QWORD [rdi + at(register)], tag);
        }
        match tag {
            FLOAT => emit!(self; vmovsd QWORD [rdi + at(register) + CONTENT], Rx(place)),
            _ => emit!(self; mov [rdi + at(register) + CONTENT], Rq(place)),
        }
        if tag >= IN_BLOCK && self.failure.is_none() {
            emit!(self; inc QWORD [Rq(place) + REFERENCES]);
        }
    }

    /// Whether an array other than this operand is borrowed, and so is shared without a count.
    pub fn borrows_beside(&self, operand: Operand) -> bool {
        let is_borrowed = |held: &&Held| held.tag >= IN_BLOCK && !held.is_stored;
        self.held.iter().filter(is_borrowed).any(|held| Some(held.register) != operand.register())
    }

    /// Loads an atom where [`Writer::give`] wants it, and gives its tag.
    fn atom(&mut self, y: Operand) -> Option<i32> {
        let seen = self.seen(y).filter(|seen| seen.is_by_value)?.tag();
        let tag = self.holding(y).map_or(seen, |held| held.tag);
        if tag == FLOAT { self.float(0, y) } else { self.word(RAX, y, tag) }?;
        Some(tag).filter(|&tag| tag < IN_BLOCK && (tag == FLOAT) == (seen == FLOAT))
    }

    pub fn copy(&mut self, y: Operand, to: Register) -> Option<()> {
        let is_loose = self.holding(y).is_none() && self.seen(y)?.is_whole();
        match y.register() {
            // A count is a boolean while it is 0 or 1, so the tag is copied too.
            Some(from) if is_loose && !matches!(self.known[usize::from(from)], Known::Tag(_)) => {
                self.whole(RAX, y)?;
                if usize::from(to) < self.code.slots {
                    self.disown(to);
                }
                emit!(self
                    ; mov rcx, [rdi + at(from)]
                    ; mov [rdi + at(to)], rcx
                    ; mov [rdi + at(to) + CONTENT], rax
                );
                self.held.retain(|held| held.register != to);
                self.known[usize::from(to)] = Known::Whole;
                Some(())
            }
            // What a slot holds is no small view, so another slot may hold it as it is.
            Some(from) if usize::from(from) < self.code.slots && !self.seen(y)?.is_by_value => {
                let tag = self.seen(y)?.tag();
                self.word(RAX, y, tag)?;
                self.give(to, tag)?;
                self.store_all();
                Some(())
            }
            _ => self.atom(y).and_then(|tag| self.give(to, tag)),
        }
    }

    pub fn clear(&mut self, register: Register) -> Option<()> {
        if self.holding(Operand::Kept(register)).is_none_or(|held| held.is_stored) {
            self.disown(register);
            emit!(self; mov QWORD [rdi + at(register)], vacant_tag() as i32);
            self.known[usize::from(register)] = Known::Unowning;
        }
        self.held.retain(|held| held.register != register);
        Some(())
    }

    /// Points `rcx` at the value of a global, and leaves if its binding is out of date.
    fn global(&mut self, binding: &Cell<Binding>) {
        emit!(self
            ; mov rcx, QWORD binding.as_ptr().expose_provenance() as i64
            ; mov rdx, [rcx + offset_of!(Binding, stamp) as i32]
            ; cmp rdx, [rsi + offset_of!(Context, stamp) as i32]
            ; jne =>self.leave
            ; imul rcx, [rcx + offset_of!(Binding, index) as i32], size_of::<Array>() as i32
            ; add rcx, [rsi + offset_of!(Context, globals) as i32]
        );
    }

    pub fn load_global(&mut self, name: Name, to: Register) -> Option<()> {
        let tag = self.sighted(0).filter(|_| self.code.is_global(name))?.tag();
        (tag < IN_BLOCK || usize::from(to) >= self.code.slots).then_some(())?;
        self.global(&name.last_found);
        emit!(self; cmp QWORD [rcx], tag; jne =>self.surprise);
        match tag {
            FLOAT => emit!(self; vmovsd xmm0, QWORD [rcx + CONTENT]),
            _ => emit!(self; mov rax, [rcx + CONTENT]),
        }
        self.give(to, tag)
    }

    /// Points `rcx` at the value that an assignment would replace.
    pub fn assigned(&mut self, name: Name, copula: Copula) -> Option<()> {
        (copula == Copula::Global && self.code.is_global(name))
            .then(|| self.global(&name.last_assigned))
    }

    pub fn assign_global(&mut self, name: Name, copula: Copula, y: Operand) -> Option<()> {
        let tag = self.atom(y)?;
        self.assigned(name, copula)?;
        emit!(self; mov rdx, [rcx]; dec rdx; cmp rdx, IN_BLOCK - 1; jae =>self.leave; mov QWORD [rcx], tag);
        match tag {
            FLOAT => emit!(self; vmovsd QWORD [rcx + CONTENT], xmm0),
            _ => emit!(self; mov [rcx + CONTENT], rax),
        }
        self.spend();
        Some(())
    }
}
