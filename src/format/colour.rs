//! The escape codes that colour a terminal.

pub const RESET: &str = "\x1b[0m";

/// The look of a piece of text, as the parameters of its escape code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint(&'static str);

impl Paint {
    pub const FAINT: Self = Self("2");
    pub const REVERSE: Self = Self("1;7");
    pub const BOLD: Self = Self("1");
    pub const RED: Self = Self("31");
    pub const GREEN: Self = Self("32");
    pub const YELLOW: Self = Self("33");
    pub const BLUE: Self = Self("94");
    pub const MAGENTA: Self = Self("35");
    pub const CYAN: Self = Self("36");

    pub fn on(self, text: &str) -> String {
        format!("\x1b[{}m{text}{RESET}", self.0)
    }
}

/// The colours that a terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    /// Six levels each of red, green and blue.
    Cube,
    All,
}

pub fn foreground(colour: [u8; 3], colours: Colours) -> String {
    format!("\x1b[38;{}m", nearest(colour, colours))
}

pub fn background(colour: [u8; 3], colours: Colours) -> String {
    format!("\x1b[48;{}m", nearest(colour, colours))
}

/// The colour itself where the terminal has them all, else the nearest in its cube.
fn nearest(colour @ [red, green, blue]: [u8; 3], colours: Colours) -> String {
    if colours == Colours::All {
        return format!("2;{red};{green};{blue}");
    }
    let step = |level: u8| if level < 48 { 0 } else { ((level - 35) / 40).max(1) };
    let [red, green, blue] = colour.map(step);
    format!("5;{}", 16 + 36 * red + 6 * green + blue)
}

/// Text without the codes that colour it.
pub fn stripped(text: &[u8]) -> Vec<u8> {
    let mut is_in_code = false;
    let plain = text.iter().copied().filter(|&byte| {
        let is_code = is_in_code || byte == 0x1b;
        is_in_code = is_code && !byte.is_ascii_alphabetic();
        !is_code
    });
    plain.collect()
}
