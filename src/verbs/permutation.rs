//! `A.` and `C.`: permutations by their place in order, as lists of indices, and as cycles.

use crate::array::{Array, Element, Type, joined, with_type};
use crate::error::{Result, ensure, fail};
use crate::limits::{memory, poll};
use crate::number::Extended;
use smallvec::SmallVec;

/// The longest list whose permutations can be counted in a word.
const WORD_ORDER: usize = 20;

/// The length of the permutation that some indices are part of.
fn order(y: &Array) -> Result<usize> {
    if y.ty() == Type::Boxed {
        return y
            .data()
            .iter()
            .try_fold(0, |most, cycle: &Array| Ok(order(&cycle.cast(Type::Integer)?)?.max(most)));
    }
    let highest = y.values::<i64>()?.iter().map(|&index| index.max(-1).saturating_add(1)).max();
    Ok(memory::length(highest.unwrap_or(0)))
}

/// Resolves negative indices, and marks each one, which must not be marked already.
fn distinct(indices: &Array, marks: &mut [bool]) -> Result<Vec<usize>> {
    let length = marks.len();
    memory::try_collect(indices.values::<i64>()?.iter().map(|&index| {
        let place =
            memory::place(if index < 0 { index.wrapping_add(length as i64) } else { index });
        ensure!(place < length, Index, "{index} is not an index of {length} items");
        ensure!(!marks[place], Index, "a permutation cannot name item {place} twice");
        marks[place] = true;
        Ok(place)
    }))
}

/// The whole permutation of `length` items that some cycles, or its last indices, stand for.
fn direct(y: &Array, length: usize) -> Result<Vec<usize>> {
    let mut marks = memory::filled(false, memory::atom_count(&[length])?)?;
    if y.ty() != Type::Boxed {
        let last = distinct(y, &mut marks)?;
        let mut permutation = memory::vec(length)?;
        permutation.extend((0..length).filter(|&place| !marks[place]).chain(last));
        return Ok(permutation);
    }
    let mut permutation = memory::collect(0..length)?;
    for cycle in y.data().iter().rev() {
        let cycle = distinct(cycle, &mut marks)?;
        cycle.iter().for_each(|&place| marks[place] = false);
        cycle.windows(2).for_each(|pair| permutation.swap(pair[0], pair[1]));
    }
    Ok(permutation)
}

/// The cycles, each from its largest index, in the order of those.
fn cycles_of(permutation: &[usize]) -> Result<Vec<Array>> {
    let (mut cycles, mut seen) = (Vec::new(), memory::filled(false, permutation.len())?);
    let mut cycle = memory::vec(permutation.len())?;
    for mut place in (0..permutation.len()).rev() {
        while !std::mem::replace(&mut seen[place], true) {
            cycle.push(place);
            place = permutation[place];
        }
        if !cycle.is_empty() {
            poll()?;
            memory::reserve(&mut cycles, 1)?;
            cycles.push(Array::counts(&cycle)?);
            cycle.clear();
        }
    }
    cycles.reverse();
    Ok(cycles)
}

/// As [`cycles_of`], with no allocation but the result's, for a whole permutation of few items.
fn cycles_of_short(permutation: &[i64]) -> Option<Result<Array>> {
    let all = 1u64.checked_shl(permutation.len().try_into().ok()?)? - 1;
    let bit = |index: &i64| 1u64.checked_shl((*index).try_into().ok()?);
    let mut left = permutation.iter().try_fold(0, |seen, index| Some(seen | bit(index)?))?;
    let (mut cycles, mut cycle) = (SmallVec::<[Array; 8]>::new(), [0; 64]);
    if left != all || all == 0 {
        return None;
    }
    while let Some(mut place) = left.checked_ilog2().map(i64::from) {
        let mut length = 0;
        while left >> place & 1 == 1 {
            (cycle[length], length, left) = (place, length + 1, left ^ 1 << place);
            place = permutation[place as usize];
        }
        cycles.push(Array::from_slice(&[length], &cycle[..length]).ok()?);
    }
    Some(Array::collect(&[cycles.len()], cycles.into_iter().rev()))
}

/// `C. y`, which is its own inverse.
pub fn cycles(y: &Array) -> Result<Array> {
    if let Some(cycles) = y.as_slice().and_then(cycles_of_short) {
        return cycles;
    }
    let permutation = direct(y, order(y)?)?;
    if y.ty() == Type::Boxed {
        Array::counts(&permutation)
    } else {
        cycles_of(&permutation).map(Array::list)
    }
}

/// `x C. y`
pub fn permute(x: &Array, y: &Array) -> Result<Array> {
    let permutation = direct(x, y.tally())?;
    with_type!(y.ty(), T => {
        let mut atoms = memory::vec(y.len())?;
        push_items::<T>(&mut atoms, y, &permutation);
        Ok(Array::new(y.shape(), atoms))
    })
}

fn push_items<T: Element>(atoms: &mut Vec<T>, y: &Array, places: &[usize]) {
    match (y.data::<T>(), y.item_len()) {
        (items, 1) => atoms.extend(places.iter().map(|&place| items[place].clone())),
        (items, n) => {
            places.iter().for_each(|place| atoms.extend_from_slice(&items[place * n..][..n]))
        }
    }
}

/// `C.!.2 y`: 1 for an even permutation, _1 for an odd one, and 0 for anything else.
pub fn parity(y: &Array) -> Result<Array> {
    if let Some(sign) = y.as_list::<i64>().and_then(sign_by_inversions) {
        return Ok(Array::atom(sign));
    }
    let Ok(mut permutation) = direct(&y.cast(Type::Integer)?, y.len()) else {
        return poll().map(|()| Array::atom(0i64));
    };
    let mut sign = 1i64;
    for place in 0..permutation.len() {
        while permutation[place] != place {
            let home = permutation[place];
            permutation.swap(place, home);
            sign = -sign;
        }
    }
    Ok(Array::atom(sign))
}

/// The sign of a permutation of up to 64 items, if each is named from the start.
fn sign_by_inversions(indices: &[i64]) -> Option<i64> {
    let (mut seen, mut inversions) = (0u64, 0);
    for &index in Some(indices).filter(|indices| indices.len() <= 64)? {
        let is_new = (0..indices.len() as i64).contains(&index) && seen >> index & 1 == 0;
        inversions += is_new.then(|| (seen >> index).count_ones())?;
        seen |= 1 << index;
    }
    Some(1 - 2 * i64::from(inversions % 2))
}

/// The radices of the factorial number system with this many places.
fn factorial_radices(places: usize) -> Result<Array> {
    Array::collect(&[places], (1..=places as i64).rev().map(Extended::from))
}

/// `A. y`
pub fn anagram_index(y: &Array) -> Result<Array> {
    let permutation = direct(y, order(y)?)?;
    let moved = permutation.iter().enumerate().position(|(place, &index)| place != index);
    let tail = &permutation[moved.unwrap_or(permutation.len())..];
    let digits = memory::try_collect((0..tail.len()).map(|place| {
        Ok(tail[place..].iter().filter(|&&later| later < tail[place]).count() as i64)
    }))?;
    let index = super::base::base(&factorial_radices(tail.len())?, &Array::list(digits))?;
    if y.is_empty() { Ok(index) } else { index.cast(Type::Extended) }
}

/// `x A. y`. Takes any frame.
pub fn anagram(x: &Array, y: &Array) -> Result<Array> {
    let count = y.tally();
    let indices = match x.cast(Type::Integer) {
        Err(_) if x.ty().is_exact() => x.cast(Type::Extended)?,
        indices => indices?,
    };
    let shape = joined(x.shape(), y.shape());
    let size = memory::atom_count(&shape)?;
    let mut permutation = memory::collect(0..memory::atom_count(&[count])?)?;
    with_type!(y.ty(), T => {
        let mut atoms = memory::vec(size)?;
        each_anagram(&indices, &mut permutation, &mut |places| push_items::<T>(&mut atoms, y, places))?;
        Ok(if y.is_atom() { y.clone() } else { Array::new(&shape, atoms) }) })
}

/// An index that follows the one before it costs only a step to the next permutation.
fn each_anagram(x: &Array, places: &mut [usize], emit: &mut dyn FnMut(&[usize])) -> Result<()> {
    let mut previous = None;
    for position in 0..x.len() {
        poll()?;
        let index: Extended = match x.as_slice::<i64>() {
            Some(indices) => indices[position].into(),
            None => x.data::<Extended>()[position].clone(),
        };
        let follows =
            previous.is_some_and(|p: i64| p.checked_add(1).is_some_and(|n| index == n.into()));
        if !(follows && advance(places)) {
            unrank(&index, places)?;
        }
        previous = index.to_i64();
        emit(places);
    }
    Ok(())
}

/// Steps to the next permutation in order, if there is one.
fn advance(places: &mut [usize]) -> bool {
    let Some(pivot) = places.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = places.iter().rposition(|&place| place > places[pivot]).unwrap_or(pivot);
    places.swap(pivot, larger);
    places[pivot + 1..].reverse();
    true
}

fn unrank(index: &Extended, places: &mut [usize]) -> Result<()> {
    // Counting from the end is counting from the start with the items reversed.
    let (count, backwards) = (places.len(), index.signum() < 0);
    let mut rest = if backwards { &Extended::from(-1) - index } else { index.clone() };
    let mut digits = smallvec::SmallVec::<[usize; WORD_ORDER]>::new();
    while !rest.is_zero() {
        poll()?;
        if digits.len() == count {
            fail!(Index, "{count} items have too few permutations for this index");
        }
        let (quotient, digit) = rest.div_mod_floor(&(digits.len() as i64 + 1).into())?;
        digits.push(digit.to_i64().unwrap_or(0) as usize);
        rest = quotient;
    }
    for (place, slot) in places.iter_mut().enumerate() {
        *slot = if backwards { count - 1 - place } else { place };
    }
    for (from_end, &digit) in digits.iter().enumerate().rev() {
        places[count - 1 - from_end..][..=digit].rotate_right(1);
    }
    Ok(())
}
