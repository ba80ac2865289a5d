//! A display cut to fit a terminal. Only the corner that could show is ever formatted.

use super::{Style, display, unicode};
use crate::array::{Array, Shape, SparseParts, Type, product, shape_text, with_type};
use crate::error::Result;
use crate::limits::{memory, stack};
use unicode_width::UnicodeWidthChar;

/// The display of a noun in at most `rows` lines of `columns`, and a last line with its shape if
/// anything was left out. Only a string and a lone number are left to wrap.
pub fn abridged(y: &Array, style: &Style, columns: usize, rows: usize) -> Result<Vec<u8>> {
    let (columns, rows) = (columns.max(8), rows.max(2));
    let columns = match y.ty() {
        Type::Boxed | Type::Sparse => columns,
        _ if y.rank() > 1 => columns,
        ty if ty.is_character() || y.is_atom() => columns.saturating_mul(rows),
        _ => columns,
    };
    let mut corner = Corner { boxes: columns.saturating_mul(rows), is_cut: false };
    let text = display(&corner.of(y, columns, rows)?, style)?;
    let mut out = Vec::new();
    let mut lines = text.split_inclusive(|&byte| byte == b'\n');
    for line in lines.by_ref().take(rows) {
        if unicode::width(line.trim_ascii_end()) <= columns {
            out.extend_from_slice(line);
        } else {
            corner.is_cut = true;
            let line = String::from_utf8_lossy(line);
            let start = start_of(&line, columns - 3);
            let start = if y.ty().is_character() { start } else { whole_numbers(&line, start) };
            out.extend_from_slice(start.as_bytes());
            out.extend_from_slice(b"...\n");
        }
    }
    if corner.is_cut || lines.next().is_some() {
        let note = match y.shape() {
            [] if y.ty() == Type::Extended => format!("{} characters", text.len() - 1),
            [] => y.description(),
            shape => format!("shape {}", shape_text(shape)),
        };
        out.extend_from_slice(format!("... ({note})\n").as_bytes());
    }
    Ok(out)
}

fn start_of(line: &str, columns: usize) -> &str {
    let mut width = 0;
    let end = line.find(|character: char| {
        width += character.width().unwrap_or(1);
        width > columns
    });
    &line[..end.unwrap_or(line.len())]
}

/// The start of a line without the part of a number that it may end in, unless that is all it has.
fn whole_numbers<'a>(line: &str, start: &'a str) -> &'a str {
    let is_in_number = |character: char| character.is_ascii_digit() || "_.ejr".contains(character);
    let kept = start.trim_end_matches(is_in_number);
    let is_split = line[start.len()..].starts_with(is_in_number)
        && start[kept.len()..].starts_with(|first: char| first.is_ascii_digit() || first == '_');
    if is_split && kept.contains(is_in_number) { kept } else { start }
}

struct Corner {
    /// How many more boxes may be opened. No more than this could show.
    boxes: usize,
    is_cut: bool,
}

impl Corner {
    /// The leading part of each axis: enough to overflow `columns` and `rows`, if there is more.
    fn of(&mut self, y: &Array, columns: usize, rows: usize) -> Result<Array> {
        if let Some(parts) = y.as_sparse() {
            let values = self.of(&parts.values, columns.max(2 * rows), rows)?;
            let indices = parts.indices.items(0..values.tally());
            return Ok(SparseParts { indices, values, ..parts.clone() }.into());
        }
        let mut shape = Shape::from_slice(y.shape());
        if let Some((length, frame)) = shape.split_last_mut() {
            // A character takes up to four bytes, and any other atom two columns at least.
            let most = if y.ty().is_character() { columns.saturating_mul(4) } else { columns / 2 };
            *length = most.saturating_add(2).min(*length);
            let mut wanted = rows.saturating_add(1);
            for axis in frame.iter_mut().rev() {
                *axis = wanted.min(*axis);
                wanted = wanted.div_ceil((*axis).max(1));
            }
        }
        self.is_cut |= &shape[..] != y.shape() && !y.is_empty();
        let corner = with_type!(y.ty(), T => {
            let mut atoms = memory::vec(product(&shape))?;
            copy_corner(y.data::<T>(), y.shape(), &shape, &mut atoms);
            Array::new(&shape, atoms)
        });
        if corner.ty() != Type::Boxed {
            return Ok(corner);
        }
        corner.try_map(|contents: &Array| {
            self.boxes = self.boxes.saturating_sub(1);
            if self.boxes == 0 || rows == 0 || columns == 0 {
                self.is_cut = true;
                return Ok(Array::string("..."));
            }
            stack::deeper(|| self.of(contents, columns - 1, rows - 1))
        })
    }
}

fn copy_corner<T: Clone>(atoms: &[T], shape: &[usize], corner: &[usize], out: &mut Vec<T>) {
    if shape == corner || atoms.is_empty() {
        return out.extend_from_slice(atoms);
    }
    for item in atoms.chunks(product(&shape[1..])).take(corner[0]) {
        copy_corner(item, &shape[1..], &corner[1..], out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(y: &Array) -> String {
        String::from_utf8(abridged(y, &Style::default(), 12, 3).unwrap()).unwrap()
    }

    #[test]
    fn only_what_overflows_is_cut() {
        let table = |rows, columns| Array::collect(&[rows, columns], 0i64..).unwrap();
        assert_eq!(shown(&table(2, 3)), "0 1 2\n3 4 5\n");
        assert_eq!(shown(&table(4, 1)), "0\n1\n2\n... (shape 4 1)\n");
        assert_eq!(shown(&table(1, 99)), "0 1 2 3 4...\n... (shape 1 99)\n");
        let list = Array::collect(&[9], 100i64..).unwrap();
        assert_eq!(shown(&list), "100 101 ...\n... (shape 9)\n");
        assert_eq!(shown(&table(1, 2).boxed()), "┌───┐\n│0 1│\n└───┘\n");
    }
}
