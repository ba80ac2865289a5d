//! J's total order on arrays, by which boxes are sorted.
//!
//! Numbers and empty arrays come first, then symbols, characters and boxes. Within a class the
//! lower rank comes first; then the atoms decide, as if the smaller array were padded with
//! something less than any atom. Comparison is exact.

use crate::array::{Array, Element, Symbol, Type};
use crate::error::{Result, fail};
use crate::kernel::sort::Ordered;
use crate::limits::{memory, poll, stack};
use crate::number::{Complex, Extended, Rational};
use std::cmp::Ordering;

fn class(y: &Array) -> u8 {
    match y.ty() {
        ty if ty.is_numeric() || y.is_empty() => 1,
        Type::Symbol => 2,
        ty if ty.is_character() => 3,
        _ => 4,
    }
}

pub fn compare(x: &Array, y: &Array) -> Result<Ordering> {
    if let (Some(a @ [_, ..]), Some(b @ [_, ..])) = (x.as_list::<u8>(), y.as_list()) {
        return Ok(a[0].cmp(&b[0]).then_with(|| a.cmp(b)));
    }
    let order = (class(x), x.rank()).cmp(&(class(y), y.rank()));
    if order.is_ne() || x.is_identical(y) {
        return Ok(order);
    }
    // The atoms that come before the first padding.
    let (mut common, mut by_shape) = (1usize, Ordering::Equal);
    for (a, b) in x.shape().iter().zip(y.shape()).rev() {
        (common, by_shape) = (common.saturating_mul(*a.min(b)), a.cmp(b));
        if by_shape.is_ne() {
            break;
        }
    }
    let common = common.min(x.len()).min(y.len());
    let by_atoms = match x.ty().common(y.ty()) {
        Some(ty) if common > 0 && x.ty() != y.ty() => {
            let (x, y) = (x.view(0, &[common]).cast(ty)?, y.view(0, &[common]).cast(ty)?);
            compare_runs((&x, 0), (&y, 0), common)?
        }
        Some(_) if common > 0 => compare_runs((x, 0), (y, 0), common)?,
        _ => Ordering::Equal,
    };
    Ok(by_atoms.then(by_shape))
}

/// Compares `len` atoms from a position in each of two arrays of one type.
pub fn compare_runs(x: (&Array, usize), y: (&Array, usize), len: usize) -> Result<Ordering> {
    fn run<T: Element>((array, start): (&Array, usize), len: usize) -> &[T] {
        &array.data()[start..][..len]
    }
    fn natural<T: Element + Ord>(x: (&Array, usize), y: (&Array, usize), len: usize) -> Ordering {
        run::<T>(x, len).cmp(run(y, len))
    }
    Ok(match x.0.ty() {
        Type::Boolean => natural::<bool>(x, y, len),
        Type::Char => natural::<u8>(x, y, len),
        Type::Char16 => natural::<u16>(x, y, len),
        Type::Char32 => natural::<u32>(x, y, len),
        Type::Integer => natural::<i64>(x, y, len),
        Type::Extended => natural::<Extended>(x, y, len),
        Type::Rational => natural::<Rational>(x, y, len),
        Type::Symbol => natural::<Symbol>(x, y, len),
        Type::Float => {
            let key = |float: &f64| float.key();
            run(x, len).iter().map(key).cmp(run(y, len).iter().map(key))
        }
        Type::Complex => {
            let key = |number: &Complex| (number.re.key(), number.im.key());
            run(x, len).iter().map(key).cmp(run(y, len).iter().map(key))
        }
        Type::Boxed => {
            poll()?;
            let mut orders = run(x, len).iter().zip(run(y, len)).map(|(a, b)| compare(a, b));
            let decisive = |order: &Result<Ordering>| !matches!(order, Ok(Ordering::Equal));
            stack::deeper(|| orders.find(decisive).unwrap_or(Ok(Ordering::Equal)))?
        }
        Type::Sparse => fail!(Nonce, "sparse arrays in boxes cannot be put in order"),
    })
}

/// Boxes spelt out as bytes that sort as the boxes do.
pub struct Spelling {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

/// Ends a list, and is less than the first byte of anything else.
const END: u8 = 0;
/// Longer keys than this, on average, are compared where they lie.
const BYTES_PER_ITEM: usize = 160;
const DEEPEST: usize = 8;

impl Spelling {
    /// The keys of the items, if they hold only atoms and lists, of real numbers, bytes and boxes.
    pub fn new(boxes: &[Array], width: usize) -> Result<Option<Self>> {
        let count = boxes.len() / width;
        let mut spelling = Self { bytes: Vec::new(), ends: memory::vec(count)? };
        for item in boxes.chunks_exact(width) {
            let budget = BYTES_PER_ITEM * (spelling.ends.len() + 64);
            memory::reserve(&mut spelling.bytes, BYTES_PER_ITEM)?;
            if item
                .iter()
                .try_for_each(|contents| spelling.add(contents, budget, DEEPEST))
                .is_none()
            {
                return Ok(None);
            }
            spelling.ends.push(spelling.bytes.len());
        }
        Ok(Some(spelling))
    }

    pub fn texts(&self) -> Result<Vec<&[u8]>> {
        let mut start = 0;
        memory::collect(
            self.ends.iter().map(|&end| &self.bytes[std::mem::replace(&mut start, end)..end]),
        )
    }

    fn add(&mut self, y: &Array, budget: usize, depth: usize) -> Option<()> {
        if y.rank() > 1 || self.bytes.len() + y.len() > budget {
            return None;
        }
        self.bytes.push(2 * class(y) + y.rank() as u8);
        match y.ty() {
            _ if y.is_empty() => {}
            Type::Char if !y.data().contains(&END) => self.bytes.extend_from_slice(y.data()),
            Type::Boolean => y.data().iter().for_each(|&a: &bool| self.add_number(a.into())),
            Type::Integer if y.data::<i64>().iter().all(|a| a.unsigned_abs() <= 1 << 53) => {
                y.data().iter().for_each(|&a: &i64| self.add_number(a as f64));
            }
            Type::Float => y.data().iter().for_each(|&a| self.add_number(a)),
            Type::Boxed => {
                let depth = depth.checked_sub(1)?;
                y.data().iter().try_for_each(|contents| self.add(contents, budget, depth))?;
            }
            _ => return None,
        }
        self.bytes.push(END);
        Some(())
    }

    /// Seven bits to a byte, up to the last that is set; the low bit says that more follow.
    fn add_number(&mut self, number: f64) {
        // Adding one keeps the keys of negative whole numbers short. The offset keeps clear of END.
        let key = number.key();
        let key = if number < 0.0 { key + 1 } else { key };
        self.bytes.push((key >> 57) as u8 + 1);
        let mut rest = key << 7;
        loop {
            self.bytes.push((rest >> 56) as u8 & !1 | u8::from(rest << 7 != 0));
            rest <<= 7;
            if rest == 0 {
                break;
            }
        }
    }
}
