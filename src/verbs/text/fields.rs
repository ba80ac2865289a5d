//! Numbers set in fields of a given width and precision.

use crate::array::{Array, Element, Type, joined};
use crate::error::{Result, ensure, fail};
use crate::format::number::{Spell, TrySpell, not_finite};
use crate::format::{Style, characters, decimal, rows_of};
use crate::kernel::parallel;
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational};

/// The bytes of the result that one task writes.
const RUN: usize = 1 << 16;

/// How one column is set.
#[derive(Clone, Copy)]
struct Field {
    /// Zero asks for what the column needs.
    width: usize,
    places: usize,
    is_exponential: bool,
    /// Whether an exponential number keeps a place for a sign that it lacks.
    has_sign_place: bool,
}

/// `x ": y`
pub fn format(x: &Array, y: &Array, style: &Style) -> Result<Array> {
    if y.ty() == Type::Boxed && !y.is_empty() {
        return characters(y, &Style { alignment: alignment(x)?, ..*style });
    }
    ensure!(y.ty().is_numeric(), Domain, "only numbers are set in fields, not {}", y.description());
    let columns = rows_of(y.shape()).1;
    let mut fields = fields(x, columns)?;
    if fields.iter().any(|field| field.is_exponential && !field.has_sign_place) {
        let reals = y.cast(Type::Complex)?;
        for (index, _) in reals
            .data::<Complex>()
            .iter()
            .enumerate()
            .filter(|(_, atom)| atom.re < 0.0 && atom.re.is_finite())
        {
            fields[index % columns].has_sign_place = true;
        }
    }
    match y.ty() {
        Type::Boolean | Type::Integer => set::<i64>(&fields, &y.cast(Type::Integer)?),

        Type::Extended | Type::Rational => set::<Rational>(&fields, &y.cast(Type::Rational)?),
        Type::Complex => set::<f64>(&fields, &y.map(|atom: &Complex| atom.re)?),
        _ => set::<f64>(&fields, y),
    }
}

fn alignment(x: &Array) -> Result<[u8; 2]> {
    let (down, across) = match *x.values::<i64>()? {
        [down] => (down, 0),
        [down, across] => (down, across),
        _ => fail!(Length, "boxes are aligned by one or two numbers, not {}", x.len()),
    };
    ensure!(
        [down, across].iter().all(|side| (0..3).contains(side)),
        Domain,
        "an alignment is 0, 1 or 2"
    );
    Ok([down as u8, across as u8])
}

fn fields(x: &Array, columns: usize) -> Result<Vec<Field>> {
    let field = |given: &Complex| {
        let (width, places) = (given.re, given.im);
        ensure!(
            width.fract() == 0.0 && places.fract() == 0.0,
            Domain,
            "a field is {width} wide with {places} places; both must be whole"
        );
        let is_exponential = width < 0.0 || places < 0.0;
        let (width, places) = (width.abs() as usize, places.abs() as usize);
        memory::check_room(memory::atom_count(&[width.max(places)])?.saturating_mul(2))?;
        Ok(Field { width, places, is_exponential, has_sign_place: width > 0 })
    };
    let fields = memory::try_collect(x.values()?.iter().map(field))?;
    if x.is_atom() {
        return memory::filled(fields[0], columns);
    }
    ensure!(fields.len() == columns, Length, "{} fields for {columns} columns", fields.len());
    Ok(fields)
}

/// A number that can be written to some decimal places.
trait Rounded: Element + Sync {
    fn write_fixed(&self, places: usize, out: &mut Vec<u8>) -> Result<()>;
    fn write_exponential(&self, places: usize, out: &mut Vec<u8>) -> Result<()>;

    /// For a field with neither width nor places.
    fn write_unasked(&self, out: &mut Vec<u8>) -> Result<()> {
        self.write_fixed(0, out)
    }
}

impl Rounded for f64 {
    #[inline]
    fn write_fixed(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        if let Some(text) = not_finite(*self) {
            out.extend_from_slice(text);
            return Ok(());
        }
        decimal::write_fixed(out, self.abs(), places);
        if *self < 0.0 && out.iter().any(|&digit| digit > b'0') {
            out.insert(0, b'_');
        }
        Ok(())
    }

    fn write_exponential(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        if !self.is_finite() {
            return self.write_fixed(places, out);
        }
        let (mut digits, exponent) = decimal::significant(self.abs(), places + 1);
        digits.resize(places + 1, b'0');
        write_with_exponent(out, *self < 0.0, &digits, exponent.into());
        Ok(())
    }
}

fn write_with_exponent(out: &mut Vec<u8>, is_negative: bool, digits: &[u8], exponent: i64) {
    out.extend(is_negative.then_some(b'_'));
    decimal::write_pointed(out, digits, digits.len() - 1);
    out.push(b'e');
    exponent.spell(0, out);
}

impl Rounded for i64 {
    #[inline]
    fn write_fixed(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        self.spell(0, out);
        if places > 0 {
            out.push(b'.');
            out.resize(out.len() + places, b'0');
        }
        Ok(())
    }

    fn write_exponential(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        (*self as f64).write_exponential(places, out)
    }
}

/// `number * 10^power`, with halves rounded up.
fn scaled(number: &Rational, power: i64) -> Result<Extended> {
    let scale = Extended::from(10).pow(power.unsigned_abs())?;
    let (top, bottom) = match power < 0 {
        true => (number.numerator().clone(), number.denominator().try_mul(&scale)?),
        false => (number.numerator().try_mul(&scale)?, number.denominator().clone()),
    };
    (&(&top + &top) + &bottom).div_floor(&(&bottom + &bottom))
}

impl Rounded for Rational {
    fn write_unasked(&self, out: &mut Vec<u8>) -> Result<()> {
        self.try_spell(0, out)
    }

    fn write_fixed(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        if self.is_infinite() {
            return self.to_f64().write_fixed(places, out);
        }
        let rounded = scaled(self, places as i64)?;
        out.extend((rounded.signum() < 0).then_some(b'_'));
        decimal::write_pointed(out, rounded.abs().decimal()?.as_bytes(), places);
        Ok(())
    }

    fn write_exponential(&self, places: usize, out: &mut Vec<u8>) -> Result<()> {
        let nearest = self.to_f64();
        if self.is_infinite() || self.is_zero() || nearest.is_normal() && places < 15 {
            return nearest.write_exponential(places, out);
        }
        let size = self.abs();
        let bits = size.numerator().log2() - size.denominator().log2();
        let mut exponent = (bits * std::f64::consts::LOG10_2).floor() as i64 - 1;
        loop {
            let digits = scaled(&size, places as i64 - exponent)?.decimal()?;
            if digits.len() <= places + 1 {
                write_with_exponent(out, self.signum() < 0, digits.as_bytes(), exponent);
                return Ok(());
            }
            exponent += 1;
        }
    }
}

impl Field {
    /// Replaces `text` with a number, not yet padded.
    #[inline]
    fn write<T: Rounded>(self, number: &T, text: &mut Vec<u8>) -> Result<()> {
        text.clear();
        if self.width == 0 && self.places == 0 {
            return number.write_unasked(text);
        }
        if !self.is_exponential {
            return number.write_fixed(self.places, text);
        }
        number.write_exponential(self.places, text)?;
        let indent = match text[..] {
            [b'_', b'0'..=b'9', ..] => 0,
            [b'_', b'_'] => 1,
            [b'_', ..] => 2,
            _ => usize::from(self.has_sign_place),
        };
        text.splice(..0, std::iter::repeat_n(b' ', indent));
        Ok(())
    }
}

fn set<T: Rounded>(fields: &[Field], y: &Array) -> Result<Array> {
    let (atoms, frame) = (y.data::<T>(), rows_of(y.shape()).0);
    let mut text = Vec::with_capacity(32);
    if let ([atom], [field @ Field { width: 0, .. }]) = (atoms, fields) {
        field.write(atom, &mut text)?;
        return Ok(Array::new(&joined(frame, &[text.len()]), text));
    }
    // A column of no given width is set off by a blank.
    let gap =
        |column: usize| usize::from(column > 0 && fields[column].width == 0 && !atoms.is_empty());
    let widths = memory::try_collect(fields.iter().enumerate().map(|(column, field)| {
        let mut measured =
            atoms.iter().skip(column).step_by(fields.len()).filter(|_| field.width == 0);
        measured.try_fold(field.width, |width, atom| {
            poll()?;
            field.write(atom, &mut text).map(|()| width.max(text.len()))
        })
    }))?;
    let length =
        (0..widths.len()).map(|column| widths[column] + gap(column)).fold(0, usize::saturating_add);
    let shape = joined(frame, &[length]);
    let count = memory::atom_count(&shape)?;
    if count == 0 {
        return Array::fills(Type::Char, &shape);
    }
    let mut bytes = memory::filled(b' ', count)?;
    let rows = RUN.div_ceil(length);
    let tasks = atoms.chunks(rows * fields.len()).zip(bytes.chunks_mut(rows * length));
    parallel::for_each(tasks.collect(), &|(atoms, out): (&[T], &mut [u8])| {
        let (mut text, mut end) = (Vec::with_capacity(32), 0);
        for (atom, column) in atoms.iter().zip((0..fields.len()).cycle()) {
            poll()?;
            let (field, width) = (fields[column], widths[column]);
            field.write(atom, &mut text)?;
            end += gap(column) + width;
            let slot = &mut out[end - width..end];
            match width.checked_sub(text.len()) {
                None => slot.fill(b'*'),
                Some(_) if field.is_exponential => slot[..text.len()].copy_from_slice(&text),
                Some(room) => slot[room..].copy_from_slice(&text),
            }
        }
        Ok(())
    })?;
    Ok(Array::new(&shape, bytes))
}
