//! Arithmetic and tolerant comparison of floats, to the bit as `number::machine` has them. A NaN
//! that could be an error leaves.

use super::Context;
use super::values::{BOOLEAN, FLOAT, INTEGER};
use super::writer::Writer;
use crate::engine::code::{Operand, Register};
use crate::verbs::atomic::{Dyadic, Monadic};
use std::mem::offset_of;

// The predicates of `vcmpsd`.
const EQUAL: i8 = 0;
const LESS: i8 = 1;
const UNEQUAL: i8 = 4;

impl Writer<'_> {
    pub fn float_monad(&mut self, op: Monadic, y: Operand, to: Register) -> Option<()> {
        use Monadic::*;
        self.expect(y, self.seen(y)?.tag())?;
        self.float(0, y)?;
        match op {
            Double | Halve => {
                self.float_number(1, if op == Double { 2.0 } else { 0.5 });
                self.multiply();
            }
            Increment | Decrement | Not | Reciprocal => {
                self.float_number(1, 1.0);
                match op {
                    Increment => emit!(self; vaddsd xmm0, xmm0, xmm1),
                    Decrement => emit!(self; vsubsd xmm0, xmm0, xmm1),
                    Not => emit!(self; vsubsd xmm0, xmm1, xmm0),
                    _ => emit!(self; vdivsd xmm0, xmm1, xmm0),
                }
            }
            Negate => self.negate(),
            Magnitude => {
                self.float_number(1, -0.0);
                emit!(self; vandnpd xmm0, xmm1, xmm0);
            }
            Square => emit!(self; vmulsd xmm0, xmm0, xmm0),
            SquareRoot => {
                emit!(self; vsqrtsd xmm0, xmm0, xmm0);
                self.expect_number();
            }
            Floor => self.floor(),
            Ceiling => {
                self.negate();
                self.floor();
                emit!(self; neg rax);
            }
            _ => return None,
        }
        self.give(to, if matches!(op, Floor | Ceiling) { INTEGER } else { FLOAT })
    }

    pub fn float_dyad(&mut self, op: Dyadic, x: Operand, y: Operand, to: Register) -> Option<()> {
        use Dyadic::*;
        if op == Power {
            return self.power(x, y, to);
        }
        self.float(0, x).and(self.float(1, y))?;
        match op {
            Plus => emit!(self; vaddsd xmm0, xmm0, xmm1),
            Minus => emit!(self; vsubsd xmm0, xmm0, xmm1),
            Divide => emit!(self; vdivsd xmm0, xmm0, xmm1),
            Times => self.multiply(),
            Min => emit!(self; vminsd xmm0, xmm0, xmm1),
            Max => emit!(self; vmaxsd xmm0, xmm0, xmm1),
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                if matches!(op, Greater | GreaterOrEqual) {
                    emit!(self; vmovapd xmm2, xmm0; vmovapd xmm0, xmm1; vmovapd xmm1, xmm2);
                }
                self.tolerantly_equal();
                emit!(self; vcmpsd xmm3, xmm0, xmm1, LESS);
                match op {
                    Less | Greater => emit!(self; vandnpd xmm2, xmm2, xmm3),
                    LessOrEqual | GreaterOrEqual => emit!(self; vorpd xmm2, xmm2, xmm3),
                    _ => {}
                }
                emit!(self; vmovd eax, xmm2; and eax, 1);
                if op == NotEqual {
                    emit!(self; xor eax, 1);
                }
                return self.give(to, BOOLEAN);
            }
            _ => return None,
        }
        if matches!(op, Plus | Minus | Divide) {
            self.expect_number();
        }
        self.give(to, FLOAT)
    }

    /// A power by a small constant, by squaring.
    fn power(&mut self, x: Operand, y: Operand, to: Register) -> Option<()> {
        let exponent = self.constant(y)?.as_atom::<i64>().filter(|it| (1..64).contains(it))?;
        let tag = Some(self.seen(x)?.tag()).filter(|&tag| tag != BOOLEAN)?;
        self.expect(x, tag).and(self.float(1, x))?;
        self.float_number(0, 1.0);
        for bit in 0..=exponent.ilog2() {
            if exponent >> bit & 1 == 1 {
                emit!(self; vmulsd xmm0, xmm0, xmm1);
            }
            emit!(self; vmulsd xmm1, xmm1, xmm1);
        }
        self.give(to, FLOAT)
    }

    fn expect_number(&mut self) {
        emit!(self; vucomisd xmm0, xmm0; jp =>self.leave);
    }

    fn negate(&mut self) {
        self.float_number(1, -0.0);
        emit!(self; vxorpd xmm0, xmm0, xmm1);
    }

    /// `xmm0` times `xmm1`, where zero times anything is zero.
    fn multiply(&mut self) {
        emit!(self
            ; vxorpd xmm3, xmm3, xmm3
            ; vcmpsd xmm2, xmm0, xmm3, UNEQUAL
            ; vcmpsd xmm3, xmm1, xmm3, UNEQUAL
            ; vandpd xmm2, xmm2, xmm3
            ; vmulsd xmm0, xmm0, xmm1
            ; vandpd xmm0, xmm0, xmm2
        );
    }

    /// Sets all of `xmm2` if `xmm0` equals `xmm1`, and keeps those two.
    fn tolerantly_equal(&mut self) {
        self.float_number(5, -0.0);
        emit!(self
            ; vandnpd xmm2, xmm5, xmm0
            ; vandnpd xmm3, xmm5, xmm1
            ; vmaxsd xmm2, xmm2, xmm3
            ; vmulsd xmm2, xmm2, QWORD [rsi + offset_of!(Context, tolerance) as i32]
            ; vsubsd xmm3, xmm0, xmm1
            ; vandnpd xmm3, xmm5, xmm3
            ; vcmpsd xmm2, xmm3, xmm2, LESS
            ; vcmpsd xmm3, xmm0, xmm1, EQUAL
            ; vorpd xmm2, xmm2, xmm3
        );
    }

    /// The tolerant floor of `xmm0` in `rax`. One that does not fit leaves.
    fn floor(&mut self) {
        emit!(self
            ; vroundsd xmm1, xmm0, xmm0, 8
            ; vcvttsd2si rcx, xmm1
            ; cmp rcx, 1
            ; jo =>self.leave
        );
        self.tolerantly_equal();
        emit!(self
            ; vcmpsd xmm3, xmm0, xmm1, LESS
            ; vandnpd xmm2, xmm2, xmm3
            ; vmovq rax, xmm2
            ; add rax, rcx
        );
    }
}
