//! x86-64 code for the instructions on atoms: arithmetic, tests, loops, and single atoms of arrays.
//!
//! A stretch calls nothing, allocates nothing and frees nothing. It checks each operand against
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
mod calls;
mod control;
mod floats;
mod integers;
mod values;
mod writer;

use super::code::{Code, Register};
use super::heat::Sight;
use crate::array::{Array, layout};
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
    /// The lowest address that a routine may take of the stack.
    floor: usize,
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
            floor: usize::MAX,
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
    Some(Program { memory: executable(&bytes)?, starts })
}

fn executable(bytes: &[u8]) -> Option<ExecutableBuffer> {
    let mut memory = MutableBuffer::new(bytes.len()).ok()?;
    memory.set_len(bytes.len());
    memory.copy_from_slice(bytes);
    memory.make_exec().ok()
}

/// The native code of a whole verb. Its owner keeps the constants and the callees that it points to.
pub struct Routine(ExecutableBuffer);

/// What the instruction at a position calls; with no routine, the one that is being made.
pub struct Callee<'a> {
    pub position: usize,
    pub needs_atoms: bool,
    pub routine: Option<&'a Routine>,
}

/// None unless every instruction that has been seen can be part of one.
pub fn routine(
    code: &Code,
    sights: &[Option<Sight>],
    result: Option<Register>,
    callees: &[Callee],
) -> Option<Routine> {
    executable(&calls::translate(code, sights, result, callees)?).map(Routine)
}

impl Routine {
    #[inline(always)]
    pub fn run(
        &self,
        x: Option<&Array>,
        y: &Array,
        locales: &Locales,
        tolerance: Tolerance,
    ) -> Option<Array> {
        #[repr(C)]
        struct Words(u64, u64);
        type Function = unsafe extern "sysv64" fn(usize, &Context, u64, u64, u64, u64) -> Words;
        let context = Context {
            globals: locales.values().as_ptr().cast_mut(),
            stamp: locales.stamp(),
            alarms: limits::alarm_address(),
            tolerance: tolerance.0,
            floor: limits::stack::floor(),
            locales: PhantomData,
        };
        let words = |noun: &Array| (layout::tag(noun), layout::word(noun));
        let (x, y) = (x.map_or((vacant_tag() as u64, 0), words), words(y));
        // SAFETY: a routine writes only to the stack, above the floor. It reads arrays that outlive
        // the call, and checks each tag, stamp and index before it relies on it. What it gives is no
        // tag, or an atom that travels by value.
        unsafe {
            let function = std::mem::transmute::<*const u8, Function>(self.0.as_ptr());
            let result = function(0, &context, y.0, y.1, x.0, x.1);
            (result.0 != 0).then(|| std::mem::transmute::<Words, Array>(result))
        }
    }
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
