//! Shapes as PNG. The font is in the binary, so that a figure is the same on every machine.

use tiny_skia::{Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;

use super::shape::{INK, Shape, Text};
use crate::error::{Error, Result};
use crate::report::table::printable;

/// A figure as wide as a page then has about 300 pixels an inch.
const SCALE: f32 = 3.0;

pub fn to_png(size: [f64; 2], shapes: &[Shape]) -> Result<Vec<u8>> {
    let render = || {
        let [width, height] = size.map(|length| (length as f32 * SCALE).ceil() as u32);
        let font = Face::parse(dejavu::sans::regular(), 0).ok()?;
        let mut picture = Picture { pixels: Pixmap::new(width, height)?, font };
        picture.pixels.fill(Color::WHITE);
        for shape in shapes {
            picture.draw(shape);
        }
        picture.pixels.encode_png().ok()
    };
    render().ok_or_else(|| Error::input("the figure cannot be rendered").remedy("write it as .svg"))
}

struct Picture {
    pixels: Pixmap,
    font: Face<'static>,
}

impl Picture {
    /// A shape with no extent or no colour draws nothing.
    fn draw(&mut self, shape: &Shape) -> Option<()> {
        let circle = |[x, y]: [f64; 2], radius: f64| PathBuilder::from_circle(x as f32, y as f32, radius as f32);
        match shape {
            Shape::Text(text) => self.fill(&self.letters(text)?, INK, 1.0),
            Shape::Line { points, colour, width } => self.stroke(&polyline(points)?, colour, *width),
            Shape::Area { points, colour, opacity } => self.fill(&polyline(points)?, colour, *opacity),
            Shape::Rectangle { corner: [x, y], size: [width, height], fill, stroke } => {
                let path =
                    PathBuilder::from_rect(Rect::from_xywh(*x as f32, *y as f32, *width as f32, *height as f32)?);
                self.fill(&path, fill, 1.0);
                self.stroke(&path, stroke, 1.0)
            }
            Shape::Dot { centre, radius, colour } => self.fill(&circle(*centre, *radius)?, colour, 1.0),
            Shape::Ring { centre, radius, width } => self.stroke(&circle(*centre, *radius)?, INK, *width),
        }
    }

    fn fill(&mut self, path: &Path, colour: &str, opacity: f64) -> Option<()> {
        let scale = Transform::from_scale(SCALE, SCALE);
        self.pixels.fill_path(path, &paint(colour, opacity)?, FillRule::Winding, scale, None);
        Some(())
    }

    fn stroke(&mut self, path: &Path, colour: &str, width: f64) -> Option<()> {
        let stroke = Stroke { width: width as f32, line_join: LineJoin::Round, ..Stroke::default() };
        self.pixels.stroke_path(path, &paint(colour, 1.0)?, &stroke, Transform::from_scale(SCALE, SCALE), None);
        Some(())
    }

    /// The outline of a line of text, in its place.
    fn letters(&self, Text { at: [x, y], anchor, size, is_upright, text }: &Text) -> Option<Path> {
        let text: String = Some(printable(text).nfc().collect()).filter(|text: &String| !text.is_empty())?;
        let left_to_right = ParagraphBidiInfo::new(&text, None).reorder_line(0..text.len());
        let mut pen = Pen { path: PathBuilder::new(), advance: 0.0 };
        for letter in left_to_right.chars() {
            let glyph = self.font.glyph_index(letter).unwrap_or(GlyphId(0));
            self.font.outline_glyph(glyph, &mut pen);
            pen.advance += f32::from(self.font.glyph_hor_advance(glyph).unwrap_or(0));
        }
        // A font counts in its own units, and upwards.
        let unit = *size as f32 / f32::from(self.font.units_per_em());
        let place = Transform::from_translate(-pen.advance * [0.0, 0.5, 1.0][*anchor as usize], 0.0)
            .post_scale(unit, -unit)
            .post_rotate(if *is_upright { -90.0 } else { 0.0 })
            .post_translate(*x as f32, *y as f32);
        pen.path.finish()?.transform(place)
    }
}

fn paint(colour: &str, opacity: f64) -> Option<Paint<'static>> {
    let [_, red, green, blue] = u32::from_str_radix(colour.strip_prefix('#')?, 16).ok()?.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    Some(paint)
}

fn polyline(points: &[[f64; 2]]) -> Option<Path> {
    let (&[x, y], rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(x as f32, y as f32);
    rest.iter().for_each(|&[x, y]| path.line_to(x as f32, y as f32));
    path.finish()
}

/// Traces one letter after another.
struct Pen {
    path: PathBuilder,
    advance: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.advance + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.advance + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.advance + x1, y1, self.advance + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.advance + x1, y1, self.advance + x2, y2, self.advance + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
