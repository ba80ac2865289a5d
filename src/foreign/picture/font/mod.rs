//! The font of a PNG, which is built in, so that a picture is the same on every machine.

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use std::sync::LazyLock;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(include_bytes!("labels.ttf"), 0).expect("the font is sound"));

/// Text too long for any page counts as cut short.
const MOST_CHARACTERS: usize = 300;
/// The height of a line, in ems.
const LINE: f32 = 1.24;

/// The letter or digit that a bold, italic or script one of Unicode's mathematical alphabets is.
fn plain(character: char) -> char {
    const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";
    let (first, alphabet) = match u32::from(character) {
        0x1d400..=0x1d6a3 => (0x1d400, LATIN),
        0x1d6a8..=0x1d7c9 => (0x1d6a8, GREEK),
        0x1d7ce..=0x1d7ff => (0x1d7ce, "0123456789"),
        _ => return character,
    };
    alphabet.chars().cycle().nth(character as usize - first).unwrap_or(character)
}

/// A character that the font lacks is an empty box.
fn glyphs(text: &str) -> impl Iterator<Item = GlyphId> {
    let glyph = |character| FACE.glyph_index(plain(character)).unwrap_or_default();
    text.chars().take(MOST_CHARACTERS).map(glyph)
}

/// The pixels to a unit of the font, in a line of this height.
fn scale(height: i32) -> f32 {
    height as f32 / LINE / f32::from(FACE.units_per_em())
}

fn advance(glyph: GlyphId) -> f32 {
    FACE.glyph_hor_advance(glyph).unwrap_or(0).into()
}

/// The width of some text in pixels.
pub fn width(text: &str, height: i32) -> i32 {
    (glyphs(text).map(advance).sum::<f32>() * scale(height)).ceil() as i32
}

/// Calls `ink` with each pixel near a text and the share of it that is covered. Pixels are counted
/// from the middle of the text's left edge.
pub fn draw(text: &str, height: i32, mut ink: impl FnMut((i32, i32), f32)) {
    // Accents and tails reach beyond the line, so it gets a margin as wide as it is high.
    let size = ((width(text, height) + 2 * height) as usize, 2 * height as usize);
    let baseline = (height as f32 * 1.28).round();
    let mut pen = Pen {
        shape: Rasterizer::new(size.0, size.1),
        origin: point(height as f32, baseline),
        scale: scale(height),
        last: Point::default(),
    };
    for glyph in glyphs(text) {
        FACE.outline_glyph(glyph, &mut pen);
        pen.origin.x += advance(glyph) * pen.scale;
    }
    pen.shape.for_each_pixel_2d(|x, y, share| ink((x as i32 - height, y as i32 - height), share));
}

struct Pen {
    shape: Rasterizer,
    origin: Point,
    scale: f32,
    last: Point,
}

impl Pen {
    fn at(&self, x: f32, y: f32) -> Point {
        point(self.origin.x + x * self.scale, self.origin.y - y * self.scale)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.last = self.at(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.shape.draw_line(self.last, self.at(x, y));
        self.move_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.shape.draw_quad(self.last, self.at(x1, y1), self.at(x, y));
        self.move_to(x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.shape.draw_cubic(self.last, self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.move_to(x, y);
    }

    /// The parser has already led a TrueType contour back to its start.
    fn close(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greek_and_mathematical_letters_have_glyphs() {
        for character in "éłαβπΩϕжℝℕℓℵ∑∫√∞≤≠∂∇∈→²₀⌊𝑥𝛑𝟘".chars()
        {
            assert_ne!(glyphs(&character.to_string()).next(), Some(GlyphId(0)), "{character}");
        }
        assert_eq!(String::from_iter("𝐀𝑥𝛑𝜔𝟗".chars().map(plain)), "Axπω9");
    }

    #[test]
    fn every_glyph_stays_within_the_margin() {
        let known = (' '..='\u{27ff}').filter(|&character| FACE.glyph_index(character).is_some());
        for character in known {
            let mut last = 0.0;
            draw(&character.to_string(), 24, |_, share| last = share);
            assert!(last < 0.01, "{character}");
        }
    }
}
