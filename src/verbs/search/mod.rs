//! The verbs that look for items: `i.` `i:` `e.` `-.` `~.` `~:` `=` `E.` `I.`.
//!
//! A few needles are found by a scan, and any number among [`few`] items; a list that is
//! scanned over and over is [`remembered`]. Otherwise the haystack goes into a [`table`]: a direct one
//! if it is a list of small range, else a hashed one.

mod few;
mod find;
mod fingerprint;
mod groups;
mod interval;
mod items;
mod remembered;
mod rows;
mod table;
#[cfg(test)]
mod tests;

pub use crate::kernel::search::classes::Groups;
pub use find::{find, find_first, find_indices};
pub use groups::{classify, nub, nub_sieve, self_classify};
pub use interval::interval_index;
pub use remembered::forget_lists;
pub use rows::{index_in_rows, member_of_rows, nub_sieve_of_rows};

use super::copy::copy;
use super::equality::{matches, same_boxes, same_complexes, same_floats, same_text};
use super::join::raze;
use crate::array::assembly::assemble;
use crate::array::{Array, Element, Symbol, Type, joined, product};
use crate::error::Result;
use crate::kernel::search::{End, scan};
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational, Tolerance};
use items::with_word;
use std::borrow::Cow;
use table::{Answer, Table};

/// A list this short is scanned in so few steps that the choice of method would outweigh them.
const SHORT_LIST: usize = 64;

/// `x i. y`
pub fn index_of(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    search::<i64>(x, y, End::First, tolerance)
}

/// `x i: y`
pub fn index_of_last(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    search::<i64>(x, y, End::Last, tolerance)
}

/// `x e. y`
pub fn member(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    search::<bool>(y, x, End::First, tolerance)
}

/// `e. y`
pub fn raze_in(y: &Array, tolerance: Tolerance) -> Result<Array> {
    if y.is_empty() {
        return Array::fills(Type::Boolean, &joined(y.shape(), &[0]));
    }
    let (razed, contents) = match y.as_slice::<Array>() {
        Some(contents) => (raze(y, None)?, Cow::Borrowed(contents)),
        None => {
            (y.view(0, &[y.len()]), memory::collect((0..y.len()).map(|at| y.view(at, &[])))?.into())
        }
    };
    let rows = memory::try_collect(contents.iter().map(|each| member(&razed, each, tolerance)))?;
    assemble(y.shape(), &rows, None)
}

/// `x -. y`
pub fn less(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    items_by_membership(x, y, false, tolerance)
}

/// `x ([ -. -.) y`
pub fn intersection(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    items_by_membership(x, y, true, tolerance)
}

/// The items of `x` that are, or are not, cells of `y`.
fn items_by_membership(x: &Array, y: &Array, kept: bool, tolerance: Tolerance) -> Result<Array> {
    // The commonest integer to leave out is 0, which is a boolean.
    let widened = y
        .as_atom::<bool>()
        .filter(|_| x.ty() == Type::Integer)
        .map(|bit| Array::atom(i64::from(bit)));
    let y = widened.as_ref().unwrap_or(y);
    if let Some(list) = sieve_short::<i64>(x, y, kept).or_else(|| sieve_short::<u8>(x, y, kept)) {
        return Ok(list);
    }
    if let (Some(boxes), Some(others)) = (x.as_list::<Array>(), y.as_slice::<Array>())
        && (1..=16).contains(&boxes.len())
        && others.len() <= 16
    {
        return sieve_boxes(boxes, others, kept, tolerance);
    }
    let x = as_items(x);
    let Some(frame) = frame_of(&x, y) else {
        return Ok(x.items(0..if kept { 0 } else { x.tally() }));
    };
    if x.is_empty() {
        // Empty items are all alike, so they all stay or all go.
        return Ok(x.items(0..if kept == (product(frame) > 0) { x.tally() } else { 0 }));
    }
    // As in J, the result has the type of the comparison, unless y is one atom.
    let is_promoted = !(y.is_atom() || y.is_empty());
    let x = x.cast(x.ty().common(y.ty()).filter(|_| is_promoted).unwrap_or(x.ty()))?;
    let cells = match frame {
        [_] => y.clone(),
        _ => y.reshaped(&joined(&[product(frame)], x.item_shape()))?,
    };
    let mut mask = member(&x, &cells, tolerance)?;
    if !kept {
        mask.make_mut::<bool>()?.iter_mut().for_each(|keep| *keep ^= true);
    }
    copy(&mask, &x, None)
}

/// A haystack that is prepared once and searched many times, as by `m&i.` and `e.&m`.
pub struct Lookup {
    haystack: Array,
    tolerance: Tolerance,
    /// There is none for a haystack without atoms.
    table: Option<Table>,
}

impl Lookup {
    pub fn new(haystack: &Array, tolerance: Tolerance) -> Result<Self> {
        let table = || Table::new(haystack, None, End::First, tolerance);
        let table = (!haystack.is_empty()).then(table).transpose()?;
        Ok(Self { haystack: haystack.clone(), tolerance, table })
    }

    /// `haystack i. needles`
    pub fn index_of(&self, needles: &Array) -> Result<Array> {
        self.search::<i64>(needles)
    }

    /// `needles e. haystack`
    pub fn member(&self, needles: &Array) -> Result<Array> {
        self.search::<bool>(needles)
    }

    fn search<A: Answer>(&self, needles: &Array) -> Result<Array> {
        let ty = self.haystack.ty();
        if let (Some(table), Some(frame)) = (&self.table, frame_of(&self.haystack, needles))
            && !needles.is_empty()
            && ty.common(needles.ty()) == Some(ty)
            && table.can_find(needles)?
        {
            return table.find::<A>(&needles.cast(ty)?, frame);
        }
        search::<A>(&self.haystack, needles, End::First, self.tolerance)
    }
}

/// An atom as a list of one; any other array as it is.
fn as_items(y: &Array) -> Array {
    if y.is_atom() { y.items(0..1) } else { y.clone() }
}

/// The frame of the needles, if their cells have the shape of the haystack's items.
#[inline]
fn frame_of<'a>(haystack: &Array, needles: &'a Array) -> Option<&'a [usize]> {
    let item = haystack.item_shape();
    let (frame, cell) = needles.shape().split_at(needles.rank().checked_sub(item.len())?);
    cell.iter().eq(item).then_some(frame)
}

fn search<A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    tolerance: Tolerance,
) -> Result<Array> {
    match find_atom(haystack, needles, end) {
        Some(found) => Ok(Array::atom(A::new(found.unwrap_or(haystack.len()), haystack.len()))),
        None => search_cells::<A>(haystack, needles, end, tolerance),
    }
}

#[inline(never)]
fn search_cells<A: Answer>(
    haystack: &Array,
    needles: &Array,
    end: End,
    tolerance: Tolerance,
) -> Result<Array> {
    let count = haystack.tally();
    let frame = &needles.shape()[..needles.rank().saturating_sub(haystack.item_shape().len())];
    let all = |at| Array::collect(frame, std::iter::repeat_n(A::new(at, count), usize::MAX));
    if count == 0 || frame_of(haystack, needles).is_none() {
        return all(count);
    }
    if needles.is_empty() {
        return all(if end == End::First { 0 } else { count - 1 });
    }
    if haystack.ty() != needles.ty() {
        let Some(ty) = haystack.ty().common(needles.ty()) else { return all(count) };
        let is_bit = |needle: i64| needle & !1 == 0;
        let narrows = haystack.ty() == Type::Boolean && needles.as_integer().is_some_and(is_bit);
        let ty = if narrows { Type::Boolean } else { ty };
        return search::<A>(&haystack.cast(ty)?, &needles.cast(ty)?, end, tolerance);
    }
    if let Some(answers) = few::search::<A>(haystack, needles, end, tolerance) {
        return answers;
    }
    if is_worth_scanning(haystack, product(frame)) {
        return scan_for::<A>(haystack, needles, frame, end, tolerance);
    }
    table::search::<A>(haystack, needles, frame, end, tolerance)
}

/// Where an integer or a character is in a list of such. None if the arguments are any others.
#[inline(always)]
fn find_atom(haystack: &Array, needle: &Array, end: End) -> Option<Option<usize>> {
    if let Some(wanted) = needle.as_atom::<u8>() {
        let text = haystack.as_list()?;
        return Some(match end {
            End::First if text.len() >= 16 => memchr::memchr(wanted, text),
            End::First => text.iter().position(|&atom| atom == wanted),
            End::Last => memchr::memrchr(wanted, text),
        });
    }
    let wanted = needle.as_integer()?;
    if let Some(bits) = haystack.as_list::<bool>().filter(|bits| bits.len() <= SHORT_LIST) {
        let is_wanted = |&bit: &bool| i64::from(bit) == wanted;
        let mut bits = bits.iter();
        return Some(if end == End::First {
            bits.position(is_wanted)
        } else {
            bits.rposition(is_wanted)
        });
    }
    let list = haystack.as_list().filter(|_| remembered::scans_for_a_table(haystack).is_none())?;
    Some(scan::position(list, end, |&atom: &i64| atom == wanted))
}

/// The atoms of a short list that are, or are not, among a few others.
fn sieve_short<T: Element + Copy + Eq>(x: &Array, y: &Array, kept: bool) -> Option<Array> {
    let atoms = x.as_list::<T>().filter(|atoms| atoms.len() <= 16)?;
    let others = y.as_slice::<T>().filter(|others| others.len() <= SHORT_LIST)?;
    let (mut left, mut count) = ([T::fill(); 16], 0);
    for &atom in atoms {
        left[count] = atom;
        count +=
            usize::from(others.iter().fold(false, |found, &other| found | (other == atom)) == kept);
    }
    Some(Array::tabulated(&[count], count, |at| left[at]))
}

/// The same for up to 16 boxes.
fn sieve_boxes(
    boxes: &[Array],
    others: &[Array],
    kept: bool,
    tolerance: Tolerance,
) -> Result<Array> {
    let (mut left, mut count) = ([0; 16], 0);
    for (index, contents) in boxes.iter().enumerate() {
        left[count] = index;
        count +=
            usize::from(box_position(others, contents, End::First, tolerance)?.is_some() == kept);
    }
    Ok(Array::tabulated(&[count], count, |at| boxes[left[at]].clone()))
}

/// Which box holds this. Most boxes that are searched for hold strings.
#[inline]
fn box_position(
    boxes: &[Array],
    needle: &Array,
    end: End,
    tolerance: Tolerance,
) -> Result<Option<usize>> {
    let (wanted, mut failure) = (needle.as_list::<u8>(), None);
    let is_same = |contents: &Array| {
        contents.len() == needle.len()
            && match wanted.zip(contents.as_list()) {
                Some((wanted, text)) => same_text(text, wanted),
                None => matches(contents, needle, tolerance)
                    .unwrap_or_else(|error| failure.replace(error).is_none()),
            }
    };
    let mut boxes = boxes.iter();
    let found = if end == End::First { boxes.position(is_same) } else { boxes.rposition(is_same) };
    failure.map_or(poll(), Err).map(|()| found)
}

/// Whether comparing every needle with every item costs less than making a table.
#[inline]
fn is_worth_scanning(haystack: &Array, needles: usize) -> bool {
    use Type::*;
    let slow =
        haystack.rank() > 1 || matches!(haystack.ty(), Boxed | Extended | Rational | Complex);
    let is_list_of_boxes = haystack.rank() == 1 && haystack.ty() == Boxed;
    let (few, pairs) = if slow { (2, if is_list_of_boxes { 100 } else { 32 }) } else { (8, 400) };
    needles <= few || haystack.tally().saturating_mul(needles) <= pairs
}

fn scan_for<A: Answer>(
    haystack: &Array,
    needles: &Array,
    frame: &[usize],
    end: End,
    tolerance: Tolerance,
) -> Result<Array> {
    let (count, width) = (haystack.tally(), haystack.item_len());
    let answer = |needle: usize| {
        let found = position(haystack, (needles, needle * width), end, tolerance)?;
        Ok(A::new(found.unwrap_or(count), count))
    };
    if frame.is_empty() {
        let scan = || position(haystack, (needles, 0), end, tolerance);
        let found = match remembered::scans_for_a_table(haystack).filter(|_| end == End::First) {
            Some(scans) => remembered::position(haystack, needles, scans, scan),
            None => scan(),
        };
        return Ok(Array::atom(A::new(found?.unwrap_or(count), count)));
    }
    if haystack.rank() == 1 && count <= SHORT_LIST {
        let answer = |found: Option<usize>| A::new(found.unwrap_or(count), count);
        with_word!(haystack.ty(), T => return needles.map(|needle: &T| {
            answer(scan::position(haystack.data(), end, |atom: &T| atom == needle))
        }), _ => {});
    }
    Array::written(frame, &mut |out| {
        (0..product(frame)).try_for_each(|needle| answer(needle).map(|found| out.push(found)))
    })
}

/// The position of the item that matches the atoms of `needles` from `start` on.
fn position(
    haystack: &Array,
    needle: (&Array, usize),
    end: End,
    tolerance: Tolerance,
) -> Result<Option<usize>> {
    let scan = Scan { haystack, needle, end };
    match haystack.ty() {
        Type::Boolean => scan.exactly::<bool>(),
        Type::Char => scan.exactly::<u8>(),
        Type::Char16 => scan.exactly::<u16>(),
        Type::Char32 => scan.exactly::<u32>(),
        Type::Integer => scan.exactly::<i64>(),
        Type::Symbol => scan.exactly::<Symbol>(),
        Type::Extended => scan.items::<Extended>(|a, b| Ok(a == b)),
        Type::Rational => scan.items::<Rational>(|a, b| Ok(a == b)),
        Type::Float if haystack.item_len() == 1 => {
            let wanted = needle.0.data()[needle.1];
            Ok(scan::position(haystack.data(), end, |&atom| tolerance.same(atom, wanted)))
        }
        Type::Float => {
            // Most rows differ plainly in their first atoms.
            let first: f64 = needle.0.data()[needle.1];
            let is_far = |atom: f64| (atom - first).abs() > 2.0 * tolerance.0 * first.abs();
            scan.items(|a, b| Ok(!is_far(a[0]) && same_floats(a, b, tolerance)))
        }
        Type::Complex => scan.items::<Complex>(|a, b| Ok(same_complexes(a, b, tolerance))),
        Type::Boxed if haystack.item_len() == 1 => {
            box_position(haystack.data(), &needle.0.data::<Array>()[needle.1], end, tolerance)
        }
        Type::Boxed => scan.items(|a, b| same_boxes(a, b, tolerance)),
        Type::Sparse => Ok(None),
    }
}

struct Scan<'a> {
    haystack: &'a Array,
    needle: (&'a Array, usize),
    end: End,
}

impl Scan<'_> {
    fn exactly<T: Element + Copy + Eq>(&self) -> Result<Option<usize>> {
        if self.haystack.item_len() > 1 {
            return self.items::<T>(|a, b| Ok(a[0] == b[0] && a[1] == b[1] && a[2..] == b[2..]));
        }
        let wanted: T = self.needle.0.data()[self.needle.1];
        Ok(scan::position(self.haystack.data(), self.end, |&atom: &T| atom == wanted))
    }

    fn items<T: Element>(
        &self,
        same: impl Fn(&[T], &[T]) -> Result<bool>,
    ) -> Result<Option<usize>> {
        let (count, width) = (self.haystack.tally(), self.haystack.item_len());
        let (atoms, wanted) =
            (self.haystack.data(), &self.needle.0.data()[self.needle.1..][..width]);
        for step in 0..count {
            let index = if self.end == End::First { step } else { count - 1 - step };
            if same(&atoms[index * width..][..width], wanted)? {
                return Ok(Some(index));
            }
        }
        poll().map(|()| None)
    }
}
