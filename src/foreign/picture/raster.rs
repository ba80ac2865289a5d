//! A plotters backend that draws smooth lines and text on pixels, with a font of its own.

use super::{Colour, font};
use ab_glyph_rasterizer::{Rasterizer, point};
use plotters_backend::text_anchor::HPos;
use plotters_backend::{
    BackendColor, BackendCoord as Pixel, BackendStyle, BackendTextStyle, DrawingBackend,
    DrawingErrorKind,
};
use std::convert::Infallible;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub struct Raster<'a> {
    pixels: &'a mut [Colour],
    size: (u32, u32),
}

/// The bytes of a PNG file.
pub fn png(pixels: &[Colour], (width, height): (u32, u32)) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}

impl<'a> Raster<'a> {
    pub fn new(pixels: &'a mut [Colour], size: (u32, u32)) -> Self {
        Self { pixels, size }
    }

    fn blend(&mut self, (x, y): Pixel, colour: BackendColor, coverage: f64) {
        let (width, height) = (self.size.0 as i32, self.size.1 as i32);
        if coverage > 0.002 && (0..width).contains(&x) && (0..height).contains(&y) {
            let share = coverage.min(1.0) * colour.alpha;
            let pixel = &mut self.pixels[(y * width + x) as usize];
            for (old, new) in pixel.iter_mut().zip(Colour::from(colour.rgb)) {
                *old = (f64::from(*old) * (1.0 - share) + f64::from(new) * share).round() as u8;
            }
        }
    }

    /// Covers what is within `radius` of a segment, fading out over the last pixel.
    fn stroke(&mut self, from: Pixel, to: Pixel, radius: f64, colour: BackendColor) {
        let (dx, dy) = (f64::from(to.0 - from.0), f64::from(to.1 - from.1));
        let reach = radius.ceil() as i32 + 1;
        for y in from.1.min(to.1) - reach..=from.1.max(to.1) + reach {
            let crossing = |y: i32, level: f64| {
                let share = if dy == 0.0 { level } else { f64::from(y - from.1) / dy };
                from.0 + (share.clamp(0.0, 1.0) * dx) as i32
            };
            let (above, below) = (crossing(y - reach, 0.0), crossing(y + reach, 1.0));
            for x in above.min(below) - reach..=above.max(below) + reach {
                let (px, py) = (f64::from(x - from.0), f64::from(y - from.1));
                let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
                let distance = (px - along * dx).hypot(py - along * dy);
                self.blend((x, y), colour, radius + 0.5 - distance);
            }
        }
    }
}

impl DrawingBackend for Raster<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, pixel: Pixel, colour: BackendColor) -> Drawn {
        self.blend(pixel, colour, 1.0);
        Ok(())
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: Pixel,
        to: Pixel,
        style: &S,
        fill: bool,
    ) -> Drawn {
        if !fill {
            return self.draw_path([from, (to.0, from.1), to, (from.0, to.1), from], style);
        }
        for y in from.1..to.1 {
            (from.0..to.0).for_each(|x| self.blend((x, y), style.color(), 1.0));
        }
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = Pixel>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        for ends in Vec::from_iter(path).windows(2) {
            self.stroke(ends[0], ends[1], f64::from(style.stroke_width()) / 2.0, style.color());
        }
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: Pixel,
        radius: u32,
        style: &S,
        _: bool,
    ) -> Drawn {
        self.stroke(centre, centre, radius.into(), style.color());
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = Pixel>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners = Vec::from_iter(corners);
        let least = |a: Pixel, b: Pixel| (a.0.min(b.0), a.1.min(b.1));
        let most = |a: Pixel, b: Pixel| (a.0.max(b.0), a.1.max(b.1));
        let bounds = [least, most].map(|pick| corners.iter().copied().reduce(pick));
        let [Some((left, top)), Some((right, bottom))] = bounds else { return Ok(()) };
        let mut shape = Rasterizer::new((right - left + 2) as usize, (bottom - top + 2) as usize);
        let centre = |(x, y): Pixel| point((x - left) as f32 + 0.5, (y - top) as f32 + 0.5);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            shape.draw_line(centre(from), centre(to));
        }
        shape.for_each_pixel_2d(|x, y, share| {
            self.blend((left + x as i32, top + y as i32), style.color(), share.into())
        });
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): Pixel) -> Drawn {
        let height = style.size() as i32;
        let left = match style.anchor().h_pos {
            HPos::Left => x,
            HPos::Center => x - font::width(text, height) / 2,
            HPos::Right => x - font::width(text, height),
        };
        font::draw(text, height, |(across, down), share| {
            self.blend((left + across, y + down), style.color(), share.into())
        });
        Ok(())
    }
}
