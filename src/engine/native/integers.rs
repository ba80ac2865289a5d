//! Arithmetic and comparison of whole numbers and characters. An overflow leaves.

use super::values::{BOOLEAN, FLOAT, INTEGER};
use super::writer::{RAX, RCX, Writer};
use crate::array::Type;
use crate::engine::code::{Operand, Register};
use crate::kernel::integers::Divisor;
use crate::verbs::atomic::{Dyadic, Monadic};

const CHAR: i32 = Type::Char as i32;

impl Writer<'_> {
    pub fn monad(&mut self, op: Monadic, y: Operand, to: Register) -> Option<()> {
        use Monadic::*;
        let tag = self.seen(y)?.tag();
        match (op, tag) {
            (_, FLOAT) | (Halve | SquareRoot | Reciprocal, INTEGER) => {
                return self.float_monad(op, y, to);
            }
            (Increment | Decrement | Negate, _) => self.whole(RAX, y)?,
            (_, BOOLEAN | INTEGER) => self.word(RAX, y, tag)?,
            _ => return None,
        }
        match (op, tag) {
            (Increment, _) => emit!(self; add rax, 1; jo =>self.leave),
            (Decrement, _) => emit!(self; sub rax, 1; jo =>self.leave),
            (Negate, _) => emit!(self; neg rax; jo =>self.leave),
            (Not, BOOLEAN) => emit!(self; xor eax, 1),
            (Conjugate | Floor | Ceiling, _) | (Signum | Square | Magnitude, BOOLEAN) => {}
            (Not, _) => emit!(self; mov rcx, rax; mov eax, 1; sub rax, rcx; jo =>self.leave),
            (Double, INTEGER) => emit!(self; add rax, rax; jo =>self.leave),
            (Square, _) => emit!(self; imul rax, rax; jo =>self.leave),
            (Magnitude, _) => emit!(self; mov rcx, rax; neg rcx; jo =>self.leave; cmovns rax, rcx),
            (Signum, _) => emit!(self; cqo; neg rax; adc rdx, rdx; mov rax, rdx),
            _ => return None,
        }
        self.give(to, if matches!(op, Increment | Decrement | Negate) { INTEGER } else { tag })
    }

    pub fn dyad(&mut self, op: Dyadic, x: Operand, y: Operand, to: Register) -> Option<()> {
        use Dyadic::*;
        let (left, right) = (self.seen(x)?.tag(), self.seen(y)?.tag());
        let compares =
            matches!(op, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual);
        match (left, right, op.truth_table()) {
            (CHAR, CHAR, _) if matches!(op, Equal | NotEqual) => {
                self.word(RAX, x, CHAR).and(self.word(RCX, y, CHAR))?
            }
            (BOOLEAN, BOOLEAN, Some(table)) if !compares => {
                self.word(RAX, x, BOOLEAN).and(self.word(RCX, y, BOOLEAN))?;
                self.bitwise(table);
                emit!(self; and eax, 1);
                return self.give(to, BOOLEAN);
            }
            _ if left == FLOAT || right == FLOAT || matches!(op, Divide | Power) => {
                return self.float_dyad(op, x, y, to);
            }
            _ => {
                // These give a boolean for two booleans.
                if op.truth_table().is_some() && !compares {
                    self.expect(if left == INTEGER { x } else { y }, INTEGER)?;
                }
                self.whole(RAX, x).and(self.whole(RCX, y))?
            }
        }
        let constant = |operand| self.constant(operand)?.as_integer();
        match op {
            Plus => emit!(self; add rax, rcx; jo =>self.leave),
            Minus => emit!(self; sub rax, rcx; jo =>self.leave),
            Times => emit!(self; imul rax, rcx; jo =>self.leave),
            Min => emit!(self; cmp rax, rcx; cmovg rax, rcx),
            Max => emit!(self; cmp rax, rcx; cmovl rax, rcx),
            Residue => {
                let modulus = constant(x);
                emit!(self; mov rdx, rax; mov rax, rcx; mov rcx, rdx);
                self.divide(modulus, true);
            }
            FloorDivide => self.divide(constant(y), false),
            Bitwise(table @ ..32) => self.bitwise(table),
            Bitwise(m) => self.shift(m),
            _ if compares => return self.compare(op, to),
            _ => return None,
        }
        self.give(to, INTEGER)
    }

    fn compare(&mut self, op: Dyadic, to: Register) -> Option<()> {
        emit!(self; xor edx, edx; cmp rax, rcx);
        match op {
            Dyadic::Equal => emit!(self; sete dl),
            Dyadic::NotEqual => emit!(self; setne dl),
            Dyadic::Less => emit!(self; setl dl),
            Dyadic::LessOrEqual => emit!(self; setle dl),
            Dyadic::Greater => emit!(self; setg dl),
            _ => emit!(self; setge dl),
        }
        emit!(self; mov eax, edx);
        self.give(to, BOOLEAN)
    }

    /// The function of `rax` and `rcx` whose results for 0 0, 0 1, 1 0 and 1 1 are the low bits.
    fn bitwise(&mut self, table: u8) {
        let is_negated = table & 8 != 0;
        match (if is_negated { !table } else { table }) & 7 {
            0b000 => emit!(self; xor eax, eax),
            0b001 => emit!(self; and rax, rcx),
            0b010 => emit!(self; andn rax, rcx, rax),
            0b011 => {}
            0b100 => emit!(self; andn rax, rax, rcx),
            0b101 => emit!(self; mov rax, rcx),
            0b110 => emit!(self; xor rax, rcx),
            _ => emit!(self; or rax, rcx),
        }
        if is_negated {
            emit!(self; not rax);
        }
    }

    /// `rcx` rotated (32), shifted (33) or shifted with its sign (34) by `rax`.
    fn shift(&mut self, m: u8) {
        if m == 32 {
            return emit!(self; xchg rax, rcx; rol rax, cl);
        }
        emit!(self
            ; lea rdx, [rax + 63]
            ; cmp rdx, 126
            ; ja =>self.leave
            ; shlx rdx, rcx, rax
            ; neg rax
        );
        match m {
            33 => emit!(self; shrx rax, rcx, rax),
            _ => emit!(self; sarx rax, rcx, rax),
        }
        emit!(self; cmovs rax, rdx);
    }

    /// The floored quotient of `rax` by a positive `rcx`, or the rest that it leaves.
    fn divide(&mut self, divisor: Option<i64>, wants_rest: bool) {
        match divisor {
            Some(divisor @ 1..) if divisor.count_ones() == 1 => match wants_rest {
                true => emit!(self; dec rcx; and rax, rcx),
                false => emit!(self; sar rax, divisor.ilog2() as i8),
            },
            // As `Divisor::divide`.
            Some(divisor)
                if let Some(Divisor { reciprocal, shift, .. }) = Divisor::new(divisor) =>
            {
                emit!(self
                    ; mov rcx, rax
                    ; cqo
                    ; xor rdx, rax
                    ; mov rax, QWORD reciprocal as i64
                    ; mulx rdx, rdx, rax
                    ; shr rdx, shift as i8
                    ; mov rax, rcx
                    ; sar rax, 63
                    ; xor rax, rdx
                );
                if wants_rest {
                    emit!(self; mov rdx, QWORD divisor; imul rdx, rax; mov rax, rcx; sub rax, rdx);
                }
            }
            // Many processors divide half words several times as fast.
            _ => {
                emit!(self
                    ; test rcx, rcx
                    ; jle =>self.leave
                    ; mov rdx, rax
                    ; or rdx, rcx
                    ; shr rdx, 32
                    ; jz >narrow
                    ; cqo
                    ; idiv rcx
                    ; test rdx, rdx
                    ; jns >done
                    ; add rdx, rcx
                    ; dec rax
                    ; jmp >done
                    ; narrow:
                    ; div ecx
                    ; done:
                );
                if wants_rest {
                    emit!(self; mov rax, rdx);
                }
            }
        }
    }
}
