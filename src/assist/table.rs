//! Text in columns, as the commands print it.

use unicode_width::UnicodeWidthStr;

/// Rows of cells, each column as wide as its widest cell and two blanks from the next.
pub fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).filter(|&(_, width)| width > 0);
        let line: String = cells
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()))
            .collect();
        line.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// The start of some text: one line of at most `length` characters.
pub fn shortened(text: &str, length: usize) -> String {
    let line = text.lines().next().unwrap_or("");
    if line.len() >= text.trim_end().len() && line.chars().count() <= length {
        return line.into();
    }
    String::from_iter(line.chars().take(length - 4)).trim_end().to_owned() + " ..."
}
