//! Shapes and text, to be saved as SVG or PNG.

use std::path::Path;

#[cfg(feature = "pictures")]
use super::png::to_png;
pub use super::shape::{Anchor, INK};
use super::shape::{Shape, Text};
use super::svg::to_svg;
use crate::error::Result;
use crate::formats::{extension, write_atomically};

/// Okabe and Ito's colours, which stay apart under colour blindness. Each series has a shape of its own too.
pub const SERIES_COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
pub const PANEL: [f64; 2] = [640.0, 460.0];
const PANELS_IN_A_ROW: usize = 3;
const TITLE_HEIGHT: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn around([x, y]: [f64; 2], reach: f64) -> Self {
        Self { left: x - reach, top: y - reach, width: 2.0 * reach, height: 2.0 * reach }
    }

    pub fn overlaps(self, other: Self) -> bool {
        let is_beside = self.left + self.width <= other.left || other.left + other.width <= self.left;
        !is_beside && self.top + self.height > other.top && other.top + other.height > self.top
    }

    pub fn holds(self, inner: Self) -> bool {
        let fits_across = self.left <= inner.left && inner.left + inner.width <= self.left + self.width;
        fits_across && self.top <= inner.top && inner.top + inner.height <= self.top + self.height
    }
}

pub struct Canvas {
    /// The part below the title.
    body: Rect,
    shapes: Vec<Shape>,
}

impl Canvas {
    pub fn new(width: f64, height: f64, title: Option<&str>) -> Self {
        let mut canvas = Self {
            body: Rect { left: 0.0, top: title.map_or(0.0, |_| TITLE_HEIGHT), width, height },
            shapes: Vec::new(),
        };
        title.inspect(|title| canvas.text([width / 2.0, 22.0], Anchor::Middle, 16.0, title));
        canvas
    }

    /// A canvas with `count` panels in rows, and `further_width` to their right.
    pub fn of_panels(count: usize, further_width: f64, title: Option<&str>) -> (Self, Vec<Rect>) {
        let ([width, height], columns) = (PANEL, count.min(PANELS_IN_A_ROW));
        let canvas = Self::new(width * columns as f64 + further_width, height * count.div_ceil(columns) as f64, title);
        let panel = |at: usize| Rect {
            left: width * (at % columns) as f64,
            top: canvas.body.top + height * (at / columns) as f64,
            width,
            height,
        };
        let panels = (0..count).map(panel).collect();
        (canvas, panels)
    }

    pub fn body(&self) -> Rect {
        self.body
    }

    pub fn text(&mut self, at: [f64; 2], anchor: Anchor, size: f64, text: &str) {
        self.shapes.push(Shape::Text(Text { at, anchor, size, is_upright: false, text: text.into() }));
    }

    /// Centred, and reading upwards.
    pub fn upright_text(&mut self, at: [f64; 2], size: f64, text: &str) {
        self.shapes.push(Shape::Text(Text { at, anchor: Anchor::Middle, size, is_upright: true, text: text.into() }));
    }

    pub fn line(&mut self, points: &[[f64; 2]], colour: &str, width: f64) {
        self.shapes.push(Shape::Line { points: points.into(), colour: colour.into(), width });
    }

    /// A filled shape without an outline.
    pub fn area(&mut self, points: &[[f64; 2]], colour: &str, opacity: f64) {
        self.shapes.push(Shape::Area { points: points.into(), colour: colour.into(), opacity });
    }

    pub fn rectangle(&mut self, Rect { left, top, width, height }: Rect, fill: &str, stroke: &str) {
        let (corner, size) = ([left, top], [width, height]);
        self.shapes.push(Shape::Rectangle { corner, size, fill: fill.into(), stroke: stroke.into() });
    }

    pub fn dot(&mut self, centre: [f64; 2], radius: f64, colour: &str) {
        self.shapes.push(Shape::Dot { centre, radius, colour: colour.into() });
    }

    pub fn ring(&mut self, centre: [f64; 2], radius: f64) {
        self.shapes.push(Shape::Ring { centre, radius, width: 1.4 });
    }

    /// A point in the colour and shape of a series.
    pub fn marker(&mut self, [x, y]: [f64; 2], series: usize, radius: f64) {
        let colour = SERIES_COLOURS[series % SERIES_COLOURS.len()];
        let corners: &[[f64; 2]] = match series % 5 {
            0 => return self.dot([x, y], radius, colour),
            1 => &[[0.0, -1.3], [1.2, 0.9], [-1.2, 0.9]],
            2 => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            3 => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
            _ => &[[0.0, 1.3], [1.2, -0.9], [-1.2, -0.9]],
        };
        self.area(
            &corners.iter().map(|corner| [x + radius * corner[0], y + radius * corner[1]]).collect::<Vec<_>>(),
            colour,
            1.0,
        );
    }

    /// Writes `.svg` or `.png`.
    pub fn save(&self, path: &Path) -> Result<()> {
        let size = [self.body.width, self.body.top + self.body.height];
        let bytes = match extension(path, &["svg", "png"])? {
            "svg" => to_svg(size, &self.shapes).into_bytes(),
            _ => to_png(size, &self.shapes).map_err(|error| error.in_file(path))?,
        };
        write_atomically(path, |out| out.write_all(&bytes))
    }
}

#[cfg(not(feature = "pictures"))]
fn to_png(_: [f64; 2], _: &[Shape]) -> Result<Vec<u8>> {
    Err(crate::error::Error::needs_feature("write a PNG", "pictures"))
}
