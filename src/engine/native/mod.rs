//! x86-64 code for the instructions on atoms: arithmetic, tests, loops, and single atoms of arrays.
//!
//! Native code calls nothing, allocates nothing and frees nothing. It checks each operand against
//! what was seen, and where a check fails or an instruction is not for it, it *leaves*: it puts its
//! values back in their registers, and gives the position at which the quick forms go on.
//!
//! | processor's register | holds |
//! |---|---|
//! | `rdi` | the window of registers |
//! | `rsi` | the [`Context`] |
//! | `rax`, `rcx`, `rdx`, `xmm0` to `xmm5` | operands and results, within one instruction |
//! | `r8` to `r11`, `xmm8` to `xmm11` | the latest values, from one instruction to the next |

macro_rules! emit {
    ($writer:expr; $($code:tt)*) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        #[allow(clippy::useless_conversion)]
        { dynasmrt::dynasm!($writer.assembler ; .arch x64 ; $($code)*); }
    }};
}

mod arrays;
mod control;
mod floats;
mod integers;
mod values;
mod writer;

use super::code::Code;
use super::heat::Sight;
use crate::kernel::cpu::{self, Level};
use crate::limits;
use crate::number::Tolerance;
use crate::runtime::registers::WINDOW;
use crate::runtime::{Locales, Value};
use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};
use std::marker::PhantomData;

/// Set in the position that native code gives, if an operand was not as it had been seen.
const SURPRISE: u32 = 1 << 31;

#[repr(C)]
pub struct Context<'a> {
    globals: *mut Option<Value>,
    /// The stamp of the locales, or one that nothing has if the frame is disturbed.
    stamp: u64,
    alarms: *const u8,
    tolerance: f64,
    locales: PhantomData<&'a mut Locales>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub fn new(locales: &'a mut Locales, is_disturbed: bool, tolerance: Tolerance) -> Self {
        Self {
            stamp: if is_disturbed { u64::MAX } else { locales.stamp() },
            globals: locales.values_mut().as_mut_ptr(),
            alarms: limits::alarm_address(),
            tolerance: tolerance.0,
            locales: PhantomData,
        }
    }
}

/// The native code of one [`Code`], which owns it and the constants that it points to.
pub struct Program {
    memory: ExecutableBuffer,
    /// For each instruction at which the native code can start, the offset of that start.
    starts: Vec<Option<u32>>,
}

/// A way into a program. It is kept only in the [`Code`] that owns the program.
#[derive(Clone, Copy)]
pub struct Start(*const u8);

#[derive(Clone, Copy)]
pub struct Stop(u32);

impl Stop {
    /// The first instruction that has not been done.
    #[inline(always)]
    pub fn position(self) -> usize {
        (self.0 & !SURPRISE) as usize
    }

    #[inline(always)]
    pub fn is_surprise(self) -> bool {
        self.0 & SURPRISE != 0
    }
}

pub fn is_offered() -> bool {
    cpu::level() >= Level::Avx2 && i32::try_from(vacant_tag()).is_ok()
}

/// The first word of an empty register, which the compiler has chosen.
fn vacant_tag() -> i64 {
    let vacant: Option<Value> = None;
    // SAFETY: a register is no larger than an array, so its variant lies in the array's first word.
    unsafe { (&raw const vacant).cast::<i64>().read() }
}

/// None if no stretch is worth it, or if the system refuses memory that can be run.
pub fn compile(code: &Code, sights: &[Option<Sight>]) -> Option<Program> {
    let (bytes, starts) = writer::translate(code, sights)?;
    let mut memory = MutableBuffer::new(bytes.len()).ok()?;
    memory.set_len(bytes.len());
    memory.copy_from_slice(&bytes);
    Some(Program { memory: memory.make_exec().ok()?, starts })
}

impl Program {
    pub fn start(&self, position: usize) -> Option<Start> {
        Some(Start(&self.memory[self.starts[position]? as usize]))
    }
}

impl Start {
    #[inline(always)]
    pub fn run(self, registers: &mut [Option<Value>; WINDOW], context: &Context) -> Stop {
        type Function = unsafe extern "sysv64" fn(*mut Option<Value>, &Context) -> u32;
        // SAFETY: the code that is running owns the program. A start assumes nothing of the
        // registers, and uses only those of the window. It checks each tag, stamp and index before
        // it relies on it, writes only to atoms that nothing shares, and frees nothing.
        Stop(unsafe {
            std::mem::transmute::<*const u8, Function>(self.0)(registers.as_mut_ptr(), context)
        })
    }
}
