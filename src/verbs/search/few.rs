//! Searches among so few items that each is compared with all the needles, in a vector loop.

use super::table::Answer;
use crate::array::{Array, Element, Type};
use crate::error::Result;
use crate::kernel::search::End;
use crate::kernel::vector::vectorized;
use crate::limits::poll;
use crate::number::Tolerance;

/// The needles whose answers stay in the cache while the items go by.
const BLOCK: usize = 512;
/// Rows mostly differ in their first atoms, so this many cost less to compare than one does to hash.
const FEW_ROWS: usize = 4;

/// The answers, if the haystack is a short list or table of the needles' type, and that is a machine's.
pub fn search<A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    tolerance: Tolerance,
) -> Option<Result<Array>> {
    if haystack.rank() == 2 && needles.rank() == 2 && haystack.tally() <= FEW_ROWS {
        return match haystack.ty() {
            Type::Char => Some(rows::<u8, A>(haystack, needles, end, |a, b| a == b)),
            Type::Integer => Some(rows::<i64, A>(haystack, needles, end, |a, b| a == b)),
            Type::Float => {
                Some(rows::<f64, A>(haystack, needles, end, |a, b| tolerance.same(a, b)))
            }
            _ => None,
        };
    }
    let most = match (haystack.ty(), needles.len()) {
        (_, ..4) => return None,
        (_, ..=32) => 32,
        (Type::Char, _) if A::TYPE == Type::Boolean => 24,
        (Type::Char, _) => 2,
        _ => 6,
    };
    match haystack.ty() {
        Type::Char if is_alphabet(haystack) => {
            Some(needles.map(|&byte: &u8| A::new(byte.into(), 256)))
        }
        _ if haystack.rank() > 1 || haystack.len() > most => None,
        Type::Char => Some(compare::<u8, A>(haystack, needles, end, |a, b| a == b)),
        Type::Integer => Some(compare::<i64, A>(haystack, needles, end, |a, b| a == b)),
        Type::Float => {
            Some(compare::<f64, A>(haystack, needles, end, move |a, b| tolerance.same(a, b)))
        }
        _ => None,
    }
}

fn is_alphabet(haystack: &Array) -> bool {
    static ALPHABET: [u8; 256] = {
        let (mut bytes, mut code) = ([0; 256], 0);
        while code < 256 {
            bytes[code] = code as u8;
            code += 1;
        }
        bytes
    };
    haystack.as_list() == Some(&ALPHABET[..])
}

fn compare<T: Element + Copy, A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    same: impl Fn(T, T) -> bool + Copy,
) -> Result<Array> {
    let (items, count) = (haystack.data::<T>(), haystack.len());
    Array::written(needles.shape(), &mut |out| {
        for (block, start) in needles.data::<T>().chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            out.repeat(&A::new(count, count), block.len());
            let answers = &mut out.values()[start..];
            vectorized!(for step in 0..count {
                let at = if end == End::First { count - 1 - step } else { step };
                let (item, found) = (items[at], A::new(at, at + 1));
                for (answer, &needle) in answers.iter_mut().zip(block) {
                    *answer = if same(item, needle) { found } else { *answer };
                }
            });
            poll()?;
        }
        Ok(())
    })
}

fn rows<T: Element + Copy, A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    same: impl Fn(T, T) -> bool,
) -> Result<Array> {
    let (items, count, width) = (haystack.data::<T>(), haystack.tally(), haystack.item_len());
    let answer = |needle: &[T]| {
        let is_at =
            |&at: &usize| needle.iter().zip(&items[at * width..]).all(|(&a, &b)| same(b, a));
        let found =
            if end == End::First { (0..count).find(is_at) } else { (0..count).rfind(is_at) };
        A::new(found.unwrap_or(count), count)
    };
    Array::collect(&[needles.tally()], needles.data().chunks_exact(width).map(answer))
}
