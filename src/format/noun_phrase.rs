//! A noun as a phrase that evaluates to it (`5!:5`).
//!
//! Tables and long lists are first tried as one repeated atom, then as an arithmetic progression.
//! Otherwise the atoms are listed, and one of them is marked if the type would be lost (`01`, `2.`).

use super::number::{Spell, TrySpell};
use crate::array::{Array, Element, SparseParts, Symbol, Type};
use crate::error::Result;
use crate::limits::{memory, poll, stack};
use crate::number::{Complex, Extended, Rational, Ring};
use crate::syntax::words::words;

/// A list of up to this many atoms is always written in full.
const SHORT_LIST: usize = 7;
/// What may part the strings of a list of boxes, best first.
const FRETS: &[u8] = b" |/,;";

/// Writes nouns, with floats to some significant digits.
#[derive(Clone, Copy)]
pub struct Linear {
    pub precision: usize,
}

/// Enough digits for any float to read back.
pub const EXACT: Linear = Linear { precision: 18 };

impl Linear {
    /// The linear representation of a noun.
    pub fn noun(self, y: &Array) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        self.write(&mut out, y)?;
        Ok(out)
    }

    /// The linear representation of a noun, in parentheses unless it is one word.
    pub fn operand(self, y: &Array) -> Result<Vec<u8>> {
        let text = self.noun(y)?;
        Ok(if words(&text)?.len() == 1 { text } else { [b"(", &text[..], b")"].concat() })
    }

    fn write(self, out: &mut Vec<u8>, y: &Array) -> Result<()> {
        poll()?;
        // The text grows out of our sight, and is copied as it does.
        let widest = if y.ty() > Type::Char { 3 * (self.precision + 8) } else { 6 };
        memory::check_room(3 * out.len() + widest * y.len())?;
        memory::reserve(out, 4 * y.len() + 64)?;
        if y.is_empty() {
            write_empty(out, y);
            return Ok(());
        }
        match y.ty() {
            Type::Boolean => self.write_numbers::<bool>(out, y),
            Type::Integer => self.write_numbers::<i64>(out, y),
            Type::Float => self.write_numbers::<f64>(out, y),
            Type::Complex => self.write_numbers::<Complex>(out, y),
            Type::Extended => self.write_numbers::<Extended>(out, y),
            Type::Rational => self.write_numbers::<Rational>(out, y),
            Type::Char => self.write_characters(out, y),
            Type::Char16 | Type::Char32 => {
                out.extend_from_slice(if y.ty() == Type::Char16 { b"u: " } else { b"10&u: " });
                self.write(out, &y.cast(Type::Char32)?.map(|&code: &u32| i64::from(code))?)
            }
            Type::Symbol => {
                out.extend_from_slice(b"s: ");
                self.write(out, &y.map(|symbol: &Symbol| Array::string(symbol.text()))?)
            }
            Type::Boxed => stack::deeper(|| self.write_boxes(out, y)),
            Type::Sparse => y.as_sparse().map_or(Ok(()), |parts| self.write_sparse(out, parts)),
        }
    }

    /// The stored cells, amended into an array that has none.
    fn write_sparse(self, out: &mut Vec<u8>, y: &SparseParts) -> Result<()> {
        let order: Vec<usize> = y.axes.iter().copied().chain(y.dense_axes()).collect();
        // Amend reaches only leading axes, so the sparse ones go first and are then moved back.
        if !order.is_sorted() {
            let mut back: Vec<usize> = (0..order.len()).collect();
            back.sort_by_key(|&place| order[place]);
            self.write(out, &Array::counts(&back)?)?;
            out.extend_from_slice(b"|:");
        }
        if !y.values.is_empty() {
            let (values, indices) = (self.operand(&y.values)?, self.noun(&y.indices)?);
            out.extend([&values[..], b" (<", &indices, b")}"].concat());
        }
        let shape: Vec<usize> = order.iter().map(|&axis| y.shape[axis]).collect();
        let axes = Array::collect(&[y.axes.len()], 0i64..)?;
        out.extend_from_slice(b"1$.");
        self.write(out, &Array::list(vec![Array::counts(&shape)?, axes, y.element.clone()]))
    }

    /// Writes `shape$atom`, if that is all there is to the array.
    fn write_repeated<T: Element + PartialEq>(self, out: &mut Vec<u8>, y: &Array) -> Result<bool> {
        let atoms = y.data::<T>();
        let is_repeated = may_be_shortened(y) && atoms.iter().all(|atom| *atom == atoms[0]);
        if is_repeated {
            write_axes(out, y.shape());
            out.push(b'$');
            self.write(out, &y.view(0, &[]))?;
        }
        Ok(is_repeated)
    }

    fn write_numbers<T: Term>(self, out: &mut Vec<u8>, y: &Array) -> Result<()> {
        if self.write_repeated::<T>(out, y)? {
            return Ok(());
        }
        if let Some(step) = may_be_shortened(y).then(|| T::difference(y.data())).flatten() {
            return self.write_progression(out, &y.view(0, &[]), &step, y.shape());
        }
        write_reshape(out, y.shape());
        let start = out.len();
        for atom in y.data::<T>() {
            atom.try_spell(self.precision, out)?;
            out.push(b' ');
        }
        out.pop();
        mark_type(out, start, y);
        Ok(())
    }

    fn write_progression(
        self,
        out: &mut Vec<u8>,
        first: &Array,
        step: &Array,
        shape: &[usize],
    ) -> Result<()> {
        let is =
            |atom: &Array, value: f64| atom.value::<Complex>().is_ok_and(|z| z == value.into());
        if is(step, -1.0) && is(first, (crate::array::product(shape) - 1) as f64) {
            out.extend_from_slice(b"i.");
            write_spaced(out, shape.iter().map(|&axis| -(axis as i64)));
            return Ok(());
        }
        if !is(first, 0.0) {
            self.write(out, first)?;
            out.extend((!is(step, -1.0)).then_some(b'+'));
        }
        if is(step, -1.0) {
            out.push(b'-');
        } else if !is(step, 1.0) {
            self.write(out, step)?;
            out.push(b'*');
        }
        out.extend_from_slice(b"i.");
        write_axes(out, shape);
        Ok(())
    }

    fn write_characters(self, out: &mut Vec<u8>, y: &Array) -> Result<()> {
        let text = y.data::<u8>();
        if is_printable(text) {
            if !self.write_repeated::<u8>(out, y)? {
                write_reshape(out, y.shape());
                out.extend(quoted(text));
            }
            return Ok(());
        }
        let is_run =
            y.rank() == 1 && text.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        let phrase = match (text[0], text[text.len() - 1]) {
            (0, 255) if is_run => "a.".into(),
            (0, _) if is_run => format!("{}{{.a.", text.len()).into(),
            (_, 255) if is_run => format!("_{}{{.a.", text.len()).into(),
            _ => match self.noun(&y.map(|&byte: &u8| i64::from(byte))?)? {
                codes if words(&codes)?.len() == 1 => [&codes[..], b"{a."].concat(),
                codes => [b"a.{~", &codes[..]].concat(),
            },
        };
        out.extend::<Vec<u8>>(phrase);
        Ok(())
    }

    fn write_boxes(self, out: &mut Vec<u8>, y: &Array) -> Result<()> {
        let boxes = y.data::<Array>();
        if y.is_atom() && boxes[0].ty() == Type::Boolean && boxes[0].shape() == [0] {
            out.extend_from_slice(b"a:");
            return Ok(());
        }
        write_reshape(out, y.shape());
        let Some((last, leading)) = boxes.split_last() else { return Ok(()) };
        if !leading.is_empty() && self.write_strings(out, boxes)? {
            return Ok(());
        }
        // Link would not box a last item that is a box already.
        if leading.is_empty() || boxes.iter().any(|contents| contents.ty() == Type::Boxed) {
            for contents in leading {
                out.extend_from_slice(b"(<");
                self.write(out, contents)?;
                out.extend_from_slice(b"),");
            }
            out.push(b'<');
        } else {
            for contents in leading {
                let text = self.operand(contents)?;
                memory::reserve(out, text.len() + 1)?;
                out.extend(text);
                out.push(b';');
            }
        }
        self.write(out, last)
    }

    /// Writes boxed strings as the words or the pieces of one string, if they can be.
    fn write_strings(self, out: &mut Vec<u8>, boxes: &[Array]) -> Result<bool> {
        if !boxes.iter().all(|contents| contents.ty() == Type::Char && contents.rank() == 1) {
            return Ok(false);
        }
        let strings = || boxes.iter().map(Array::data::<u8>);
        let mut text = memory::vec(strings().map(|string| string.len() + 1).sum())?;
        text.extend(strings().flatten());
        let cut = words(&text).unwrap_or_default();
        if !text.contains(&b'\'') && cut.into_iter().map(|word| &text[word.span]).eq(strings()) {
            out.extend_from_slice(b";:");
        } else if let Some(fret) = FRETS.iter().find(|fret| !text.contains(fret)) {
            out.extend_from_slice(if is_printable(&text) { b"<;._1 " } else { b"<;.(_1) " });
            text.clear();
            text.extend(strings().flat_map(|string| std::iter::once(fret).chain(string)));
        } else {
            return Ok(false);
        }
        self.write(out, &Array::list(text)).map(|()| true)
    }
}

/// A string in quotes.
fn quoted(text: &[u8]) -> Vec<u8> {
    let doubled = |&byte: &u8| std::iter::repeat_n(byte, 1 + usize::from(byte == b'\''));
    [b'\''].into_iter().chain(text.iter().flat_map(doubled)).chain([b'\'']).collect()
}

fn write_empty(out: &mut Vec<u8>, y: &Array) {
    if !(y.rank() == 1 && y.ty().is_character()) {
        write_axes(out, y.shape());
        out.push(b'$');
    }
    out.extend_from_slice(match y.ty() {
        Type::Boolean | Type::Sparse => b"0",
        Type::Integer => b"00",
        Type::Float => b"0.",
        Type::Complex => b"0j0",
        Type::Extended => b"0x",
        Type::Rational => b"0r0",
        Type::Char => b"''",
        Type::Char16 => b"u: ''",
        Type::Char32 => b"10&u: ''",
        Type::Symbol => b"s: ' '",
        Type::Boxed => b"a:",
    });
}

fn write_axes(out: &mut Vec<u8>, shape: &[usize]) {
    write_spaced(out, shape.iter().map(|&axis| axis as i64));
}

fn write_spaced(out: &mut Vec<u8>, numbers: impl Iterator<Item = i64>) {
    for number in numbers {
        number.spell(0, out);
        out.push(b' ');
    }
    out.pop();
}

/// What gives a list of the atoms this shape.
fn write_reshape(out: &mut Vec<u8>, shape: &[usize]) {
    match shape {
        [1] => out.push(b','),
        [] | [_] => {}
        [_, 1] => out.extend_from_slice(b",."),
        [1, _] => out.extend_from_slice(b",:"),
        _ => {
            write_axes(out, shape);
            out.push(b'$');
        }
    }
}

fn may_be_shortened(y: &Array) -> bool {
    y.len() > SHORT_LIST || y.rank() > 1 && y.len() > 1
}

/// A number that can be a term of a progression.
trait Term: TrySpell + Element + PartialEq {
    /// The common difference, if `first + difference * i. n` gives exactly these atoms.
    fn difference(atoms: &[Self]) -> Option<Array>;
}

impl Term for bool {
    fn difference(atoms: &[Self]) -> Option<Array> {
        (atoms.len() == 2).then(|| Array::atom(i64::from(atoms[1]) - i64::from(atoms[0])))
    }
}

impl Term for i64 {
    fn difference(atoms: &[Self]) -> Option<Array> {
        let step = atoms[1].checked_sub(atoms[0])?;
        let term = |index| step.checked_mul(index)?.checked_add(atoms[0]);
        atoms
            .iter()
            .zip(0..)
            .all(|(&atom, index)| term(index) == Some(atom))
            .then(|| Array::atom(step))
    }
}

macro_rules! terms {
    ($($type:ty: $is_finite:expr;)*) => {$(
        impl Term for $type {
            fn difference(atoms: &[Self]) -> Option<Array> {
                let step = atoms[1].minus(&atoms[0]).ok()?;
                let term = |index| atoms[0].plus(&step.times(&Self::from_integer(index))?);
                let is_term = |(atom, index): (&Self, i64)| {
                    $is_finite(atom) && term(index).is_ok_and(|term| term == *atom)
                };
                atoms.iter().zip(0..).all(is_term).then(|| Array::atom(step))
            }
        }
    )*};
}

terms! {
    f64: |atom: &f64| atom.is_finite();
    Complex: |atom: &Complex| atom.is_finite();
    Extended: |_| true;
    Rational: |atom: &Rational| !atom.is_infinite();
}

/// Marks the numbers from `start` on, if they would read back as a lower type.
fn mark_type(out: &mut Vec<u8>, start: usize, y: &Array) {
    let text = &out[start..];
    let is_blank = |&byte: &u8| byte == b' ';
    let (at, mark): (usize, &[u8]) = match y.ty() {
        Type::Integer if y.data::<i64>().iter().all(|atom| atom & !1 == 0) => {
            (text.iter().position(is_blank).map_or(0, |blank| blank + 1), b"0")
        }
        Type::Float if !text.contains(&b'.') && y.data::<f64>().iter().all(|a| a.is_finite()) => {
            let last = text.iter().rposition(is_blank).unwrap_or(0);
            ((last..text.len()).find(|&at| text[at] == b'e').unwrap_or(text.len()), b".")
        }
        Type::Complex if !text.contains(&b'j') => (text.len(), b"j0"),
        Type::Extended => (text.len(), b"x"),
        Type::Rational if !text.contains(&b'r') => (text.len(), b"r1"),
        _ => return,
    };
    out.splice(start + at..start + at, mark.iter().copied());
}

fn is_printable(text: &[u8]) -> bool {
    text.iter().all(|byte| matches!(byte, b' '..=b'~'))
}
