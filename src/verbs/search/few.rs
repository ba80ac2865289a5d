//! Searches among so few items that each is compared with all the needles, in a vector loop. A few
//! more characters go into a table on the stack.

use super::table::Answer;
use crate::array::{Array, Element, Type};
use crate::error::Result;
use crate::kernel::search::End;
use crate::kernel::vector::vectorized;
use crate::kernel::word::Word;
use crate::limits::poll;
use crate::number::Tolerance;

/// The needles whose answers stay in the cache while the items go by.
const BLOCK: usize = 512;
/// One quick test rules out this many rows, for less than a table would cost.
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
            Type::Char => Some(word_rows::<u8, A>(haystack, needles, end)),
            Type::Integer => Some(word_rows::<i64, A>(haystack, needles, end)),
            Type::Float => Some(float_rows::<A>(haystack, needles, end, tolerance)),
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
        Type::Char
            if haystack.rank() == 1
                && haystack.len() > most
                && needles.len() <= BLOCK
                && haystack.len() < 256 =>
        {
            Some(by_byte::<A>(haystack.data(), needles, end))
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

/// Characters among fewer than 256, by a table on the stack.
fn by_byte<A: Answer>(items: &[u8], needles: &Array, end: End) -> Result<Array> {
    let mut places = [items.len() as u8; 256];
    let enter = |(at, &byte): (usize, &u8)| places[usize::from(byte)] = at as u8;
    let numbered = items.iter().enumerate();
    if end == End::First {
        numbered.rev().for_each(enter)
    } else {
        numbered.for_each(enter)
    }
    Array::written(needles.shape(), &mut |out| {
        let place = |&byte: &u8| usize::from(places[usize::from(byte)]);
        out.extend(needles.data().iter().map(|byte| A::new(place(byte), items.len())));
        Ok(())
    })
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

fn word_rows<T: Element + Word, A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
) -> Result<Array> {
    let digest = |row: &[T]| row.iter().fold(0i64, |sum, &atom| sum.rotate_left(9) ^ atom.into());
    let digests = of_each_row(haystack, digest);
    let may_match = |needle: &[T]| {
        let own = digest(needle);
        digests.iter().fold(false, |any, &other| any | (other == own))
    };
    rows::<T, A>(haystack, needles, end, may_match, |a, b| a == b)
}

fn float_rows<A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    tolerance: Tolerance,
) -> Result<Array> {
    let edges =
        |side: f64| of_each_row(haystack, |row: &[f64]| row[0] + side * tolerance.0 * row[0].abs());
    let (lows, highs) = (edges(-4.0), edges(4.0));
    // An infinity or `_.` compares as neither below nor above, and so gets a closer look.
    let may_match = |needle: &[f64]| {
        let is_outside = |at: usize| (needle[0] < lows[at]) | (needle[0] > highs[at]);
        !(0..FEW_ROWS).fold(true, |all, at| all & is_outside(at))
    };
    rows::<f64, A>(haystack, needles, end, may_match, |a, b| tolerance.same(a, b))
}

/// The last row stands in for any that are lacking.
fn of_each_row<T: Element, R>(table: &Array, summary: impl Fn(&[T]) -> R) -> [R; FEW_ROWS] {
    let (last, width) = (table.tally() - 1, table.item_len());
    std::array::from_fn(|at| summary(&table.data()[at.min(last) * width..][..width]))
}

fn rows<T: Element + Copy, A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    may_match: impl Fn(&[T]) -> bool,
    same: impl Fn(T, T) -> bool,
) -> Result<Array> {
    let (items, count, width) = (haystack.data::<T>(), haystack.tally(), haystack.item_len());
    let find = |needle: &[T]| {
        let is_at =
            |&at: &usize| needle.iter().zip(&items[at * width..]).all(|(&a, &b)| same(b, a));
        if end == End::First { (0..count).find(is_at) } else { (0..count).rfind(is_at) }
    };
    let answer = |needle: &[T]| {
        let found = if may_match(needle) { find(needle) } else { None };
        A::new(found.unwrap_or(count), count)
    };
    Array::collect(&[needles.tally()], needles.data().chunks_exact(width).map(answer))
}
