//! The verbs that compare an array's items with each other: `~.` `~:` `=`, and the groups of `/.`.

use super::items::{Items, Kind, Numbering, with_keys, with_word};
use super::table::direct_extent;
use super::{Groups, as_items};
use crate::array::{Array, Element, Type};
use crate::error::Result;
use crate::kernel::search::classes::{self, Wanted, on_all_cores};
use crate::kernel::search::direct::{Direct, DirectClassifier, firsts_by_bits};
use crate::kernel::search::hashed::HashedClassifier;
use crate::kernel::search::keys::Keys;
use crate::kernel::search::probed;
use crate::limits::memory;
use crate::number::Tolerance;
use crate::verbs::copy::copy;
use crate::verbs::from_indices::from;

/// So few items are each compared with the first of every group.
const FEW: usize = 8;
/// The same for characters and real numbers, where only the firsts are wanted.
const SHORT: usize = 20;

/// Where only the firsts are wanted, a bit serves for a slot of a direct table.
const BITS_PER_SLOT: usize = 64;

/// The classes of equal items, by which `x u/. y` divides `y`.
pub fn classify(y: &Array, tolerance: Tolerance) -> Result<Groups> {
    groups(y, Wanted::Everything, tolerance)
}

/// `~. y`
pub fn nub(y: &Array, tolerance: Tolerance) -> Result<Array> {
    if y.is_empty() {
        return Ok(y.items(0..y.tally().min(1)));
    }
    if let Some(distinct) = short_nub::<i64>(y).or_else(|| short_nub::<u8>(y)) {
        return Ok(distinct);
    }
    if let Some(sieve) = short_sieve(y, tolerance) {
        return copy(&sieve, y, None);
    }
    let (y, firsts) = (as_items(y), groups(y, Wanted::Firsts, tolerance)?.firsts);
    if firsts.len() == y.tally() {
        return Ok(y);
    }
    from(&Array::list(firsts.into_iter().map(|first| first as i64).collect()), &y)
}

/// `~: y`
pub fn nub_sieve(y: &Array, tolerance: Tolerance) -> Result<Array> {
    if let Some(sieve) = short_sieve(y, tolerance) {
        return Ok(sieve);
    }
    let mut sieve = memory::filled(false, y.tally())?;
    groups(y, Wanted::Firsts, tolerance)?.firsts.iter().for_each(|&first| sieve[first] = true);
    Ok(Array::list(sieve))
}

fn short_nub<T: Element + Copy + Eq>(y: &Array) -> Option<Array> {
    let atoms = y.as_list::<T>().filter(|atoms| atoms.len() <= SHORT)?;
    let (mut firsts, mut count) = ([T::fill(); SHORT], 0);
    for &atom in atoms {
        let is_new = firsts[..count].iter().all(|&first| first != atom);
        firsts[count] = atom;
        count += usize::from(is_new);
    }
    Some(Array::tabulated(&[count], count, |at| firsts[at]))
}

/// `~: y` for a short list of characters or real numbers.
fn short_sieve(y: &Array, tolerance: Tolerance) -> Option<Array> {
    fn sieve<T: Element + Copy>(y: &Array, same: impl Fn(T, T) -> bool) -> Option<Array> {
        let atoms = y.as_list::<T>().filter(|atoms| atoms.len() <= SHORT)?;
        let (mut firsts, mut count) = ([T::fill(); SHORT], 0);
        Some(Array::tabulated(y.shape(), atoms.len(), |at| {
            let is_new = !firsts[..count].iter().any(|&first| same(first, atoms[at]));
            firsts[count] = atoms[at];
            count += usize::from(is_new);
            is_new
        }))
    }
    match y.ty() {
        Type::Integer => sieve::<i64>(y, |a, b| a == b),
        Type::Char => sieve::<u8>(y, |a, b| a == b),
        _ => sieve::<f64>(y, |a, b| tolerance.same(a, b)),
    }
}

/// `= y`
pub fn self_classify(y: &Array, tolerance: Tolerance) -> Result<Array> {
    let Groups { of_item, firsts } = classify(y, tolerance)?;
    let shape = [firsts.len(), of_item.len()];
    let mut table = memory::filled(false, memory::atom_count(&shape)?)?;
    for (item, &group) in of_item.iter().enumerate() {
        table[group as usize * of_item.len() + item] = true;
    }
    Ok(Array::new(&shape, table))
}

fn groups(y: &Array, wanted: Wanted, tolerance: Tolerance) -> Result<Groups> {
    let count = y.tally();
    if y.is_empty() || count == 1 {
        let numbered = if matches!(wanted, Wanted::Firsts) { 0 } else { count };
        return Ok(Groups { of_item: memory::filled(0, numbered)?, firsts: vec![0; count.min(1)] });
    }
    let y = &Numbering::of(y)?.apply(y)?;
    if count <= FEW {
        let items = Items::plain(y.clone());
        return with_keys!(Kind::of(y, None, tolerance)?, [items] => compared(items), compared(items));
    }
    if let Some(extent) = direct_extent(y, count)? {
        with_word!(y.ty(), T => {
            let classifier = DirectClassifier { words: y.data::<T>(), table: Direct::empty(extent)? };
            return classes::classify(classifier, count, wanted, Some(on_all_cores));
        }, _ => {});
    }
    if let (Wanted::Firsts, Some(words), 1) = (wanted, y.as_slice::<i64>(), y.item_len())
        && let Some(extent) = direct_extent(y, count.saturating_mul(BITS_PER_SLOT))?
    {
        return Ok(Groups { of_item: Vec::new(), firsts: firsts_by_bits(words, extent)? });
    }
    let kind = Kind::of(y, None, tolerance)?;
    let items = Items::new(y.clone(), kind)?;
    if count <= probed::MOST {
        return with_keys!(kind, [items] => probed::classify(items, wanted), probed::classify(items, wanted));
    }
    with_keys!(kind, [items] =>
        classes::classify(HashedClassifier::new(items)?, count, wanted, Some(on_all_cores)),
        classes::classify(HashedClassifier::new(items)?, count, wanted, None))
}

fn compared(keys: &impl Keys) -> Result<Groups> {
    let (mut of_item, mut firsts) = (Vec::with_capacity(FEW), Vec::with_capacity(FEW));
    for index in 0..keys.count() {
        let mut group = 0;
        while group < firsts.len() && !keys.matches(firsts[group], keys, index)? {
            group += 1;
        }
        if group == firsts.len() {
            firsts.push(index);
        }
        of_item.push(group as u32);
    }
    Ok(Groups { of_item, firsts })
}
