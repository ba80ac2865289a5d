//! Single atoms of arrays of booleans, characters, integers and floats, and the lengths of any.

use super::values::{FLOAT, INTEGER};
use super::writer::{RAX, RCX, RDX, Writer};
use crate::array::Type;
use crate::array::layout::*;
use crate::engine::code::{Indices, Operand, Register};
use crate::engine::heat::Seen;
use crate::runtime::{Copula, Name};

/// The tag of an array's atoms, if they are of the four types.
fn atom_tag(array: Seen) -> Option<i32> {
    let is_plain = matches!(array.ty, Type::Boolean | Type::Char | Type::Integer | Type::Float);
    (is_plain && !array.is_by_value).then_some(array.ty as i32)
}

impl Writer<'_> {
    /// Points at the header of an array that is as it was seen. To use up a counted reference
    /// could free the array, so that is left to the quick forms.
    pub fn header(&mut self, into: u8, operand: Operand, seen: Seen) -> Option<()> {
        let is_borrowed =
            self.failure.is_some() || self.holding(operand).is_some_and(|held| !held.is_stored);
        (!seen.is_by_value && (is_borrowed || !matches!(operand, Operand::Last(_))))
            .then_some(())?;
        self.word(into, operand, seen.tag())?;
        emit!(self; cmp WORD [Rq(into) + RANK], seen.rank as i16; jne =>self.surprise);
        Some(())
    }

    pub fn tally(&mut self, y: Operand, to: Register) -> Option<()> {
        let seen = self.seen(y).filter(|it| it.rank > 0 && !it.ty.is_exact())?;
        self.header(RCX, y, seen)?;
        emit!(self; mov rax, [rcx + SHAPE]; test rax, rax; js =>self.leave);
        self.give(to, INTEGER)
    }

    /// Turns an index, which may count from the end, into a position on an axis of `rcx`'s array.
    fn within(&mut self, index: u8, axis: i32) {
        let length = SHAPE + 8 * axis;
        emit!(self
            ; test Rq(index), Rq(index)
            ; jns >forward
            ; add Rq(index), [rcx + length]
            ; forward:
            ; cmp Rq(index), [rcx + length]
            ; jae =>self.leave
        );
    }

    /// Puts the header of y in `rcx`, and the offset of one of its atoms in `rdx`.
    fn locate(&mut self, form: Indices, indices: &[Operand], y: Operand) -> Option<i32> {
        let seen = self.seen(y)?;
        let tag = atom_tag(seen)?;
        match (form, indices, seen.rank) {
            (Indices::AsGiven, &[index], 1) => self.whole(RDX, index)?,
            (Indices::BoxedPair, &[column, row], 2) => {
                self.whole(RDX, row).and(self.whole(RAX, column))?
            }
            (Indices::Boxed, &[path], 2) => {
                let list = self.seen(path).filter(|it| it.ty == Type::Integer && it.rank == 1)?;
                self.header(RCX, path, list)?;
                emit!(self
                    ; cmp QWORD [rcx + LEN], 2
                    ; jne =>self.surprise
                    ; mov rcx, [rcx + ATOMS]
                    ; mov rdx, [rcx]
                    ; mov rax, [rcx + 8]
                );
            }
            _ => return None,
        }
        self.header(RCX, y, seen)?;
        self.within(RDX, 0);
        if seen.rank == 2 {
            self.within(RAX, 1);
            emit!(self; imul rdx, [rcx + SHAPE + 8]; add rdx, rax);
        }
        Some(tag)
    }

    /// Loads atom `rdx` of `rcx`'s array, as a result.
    pub fn fetch(&mut self, array: Seen) -> Option<i32> {
        let tag = atom_tag(array)?;
        emit!(self; mov rax, [rcx + ATOMS]);
        match tag {
            FLOAT => emit!(self; vmovsd xmm0, QWORD [rax + rdx * 8]),
            INTEGER => emit!(self; mov rax, [rax + rdx * 8]),
            _ => emit!(self; movzx eax, BYTE [rax + rdx]),
        }
        Some(tag)
    }

    pub fn pick(
        &mut self,
        form: Indices,
        indices: &[Operand],
        y: Operand,
        to: Register,
    ) -> Option<()> {
        self.locate(form, indices, y)?;
        let tag = self.fetch(self.seen(y)?)?;
        self.give(to, tag)
    }

    pub fn pick_end(&mut self, y: Operand, is_last: bool, to: Register) -> Option<()> {
        let seen = self.seen(y).filter(|seen| seen.rank == 1)?;
        self.header(RCX, y, seen)?;
        self.number(RDX, -i64::from(is_last));
        self.within(RDX, 0);
        let tag = self.fetch(seen)?;
        self.give(to, tag)
    }

    /// Leaves unless only the name that the result is for can see an array.
    pub fn expect_sole_holder(
        &mut self,
        place: Option<(Name, Copula)>,
        array: Operand,
        to: Option<Register>,
    ) -> Option<()> {
        let seen = self.seen(array).filter(|_| !self.borrows_beside(array))?;
        self.header(RAX, array, seen)?;
        match (place, to) {
            (Some((name, copula)), None) if matches!(array, Operand::Last(_)) => {
                self.assigned(name, copula)?;
                emit!(self
                    ; cmp QWORD [rcx], seen.tag()
                    ; jne =>self.leave
                    ; cmp [rcx + CONTENT], rax
                    ; jne =>self.leave
                );
            }
            (None, Some(to)) if array == Operand::Kept(to) && usize::from(to) < self.code.slots => {
            }
            _ => return None,
        }
        emit!(self
            ; cmp QWORD [rax + REFERENCES], 1
            ; jne =>self.leave
            ; cmp BYTE [rax + PLACE], VIEW
            ; jne >alone
            ; mov rax, [rax + BACKING]
            ; cmp QWORD [rax + REFERENCES], 1
            ; jne =>self.leave
            ; alone:
        );
        Some(())
    }

    /// Writes x as atom `rdx` of `rcx`'s array, whose atoms have this tag.
    fn deposit(&mut self, x: Operand, tag: i32) -> Option<()> {
        match tag {
            FLOAT => self.float(0, x),
            INTEGER => self.whole(RAX, x),
            _ => self.seen(x).filter(|seen| seen.tag() == tag).and(self.word(RAX, x, tag)),
        }?;
        emit!(self; mov rcx, [rcx + ATOMS]);
        match tag {
            FLOAT => emit!(self; vmovsd QWORD [rcx + rdx * 8], xmm0),
            INTEGER => emit!(self; mov [rcx + rdx * 8], rax),
            _ => emit!(self; mov [rcx + rdx], al),
        }
        Some(())
    }

    pub fn put(
        &mut self,
        form: Indices,
        indices: &[Operand],
        x: Operand,
        y: Operand,
    ) -> Option<()> {
        let tag = self.locate(form, indices, y)?;
        emit!(self; mov BYTE [rcx + IS_REMEMBERED], 0);
        self.deposit(x, tag)?;
        self.spend();
        Some(())
    }

    pub fn push(&mut self, list: Operand, atom: Operand) -> Option<()> {
        let seen = self.seen(list).filter(|seen| seen.rank == 1)?;
        let tag = atom_tag(seen)?;
        self.header(RCX, list, seen)?;
        // An empty list takes the type of what is appended to it.
        emit!(self
            ; cmp BYTE [rcx + PLACE], VECTOR
            ; jne =>self.leave
            ; mov rdx, [rcx + LEN]
            ; cmp rdx, [rcx + BACKING]
            ; jae =>self.leave
            ; test rdx, rdx
            ; jz =>self.leave
        );
        self.deposit(atom, tag)?;
        self.word(RCX, list, seen.tag())?;
        emit!(self; inc rdx; mov [rcx + LEN], rdx; mov [rcx + SHAPE], rdx);
        self.spend();
        Some(())
    }
}
