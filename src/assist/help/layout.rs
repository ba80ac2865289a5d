//! Help text at the width of the terminal.

use crate::host::Screen;
use unicode_width::UnicodeWidthStr;

/// The most columns that a line may take.
#[derive(Clone, Copy)]
pub struct Width(usize);

impl Width {
    /// A pipe gets what fits the narrowest usual terminal. Longer lines than 120 are hard to read.
    pub fn of(screen: Option<Screen>) -> Self {
        Self(screen.map_or(80, |screen| screen.columns).clamp(24, 121) - 1)
    }

    pub fn paragraph(self, text: &str) -> String {
        lines(text, self.0).join("\n") + "\n"
    }

    /// A term on each line, with as much of its text as fits.
    pub fn list(self, rows: &[(String, String)]) -> String {
        self.table(rows, |text, room| match &lines(text, room)[..] {
            [whole] => vec![whole.clone()],
            _ => vec![lines(text, room - 4).swap_remove(0) + " ..."],
        })
    }

    /// Terms, each with all of its text.
    pub fn definitions(self, rows: &[(String, String)]) -> String {
        self.table(rows, lines)
    }

    fn table(self, rows: &[(String, String)], fit: impl Fn(&str, usize) -> Vec<String>) -> String {
        let widest = rows.iter().map(|(term, _)| term.width()).max().unwrap_or(0);
        let indent = (widest + 2).min(self.0 / 2);
        let mut table = String::new();
        for (term, text) in rows {
            let mut term = term.as_str();
            if term.width() + 2 > indent {
                table += &format!("{}\n", std::mem::take(&mut term));
            }
            for line in fit(text, self.0 - indent) {
                table += format!("{:indent$}{line}", std::mem::take(&mut term)).trim_end();
                table += "\n";
            }
        }
        table
    }
}

/// The words of a text in lines that fit, of which there is at least one.
fn lines(text: &str, room: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    // A phrase of J stays on one line, if any line can hold it.
    let mut is_code = false;
    let pieces = text.split(|character: char| {
        is_code ^= character == CODE;
        !is_code && character.is_whitespace()
    });
    for piece in pieces.map(|piece| piece.replace(CODE, "")).filter(|piece| !piece.is_empty()) {
        let is_too_long = piece.width() > room;
        for word in piece.split(|character| is_too_long && character == ' ') {
            match lines.last_mut() {
                Some(line) if line.is_empty() => line.push_str(word),
                Some(line) if line.width() + 1 + word.width() <= room => line.extend([" ", word]),
                _ => lines.push(word.into()),
            }
        }
    }
    lines
}

/// Stands on both sides of a phrase of J in a text, and does not show. J itself uses the backquote.
pub const CODE: char = '\u{1}';
