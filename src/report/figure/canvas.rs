//! Shapes and text, written as SVG and rendered to PNG.

use std::fmt::Write;
use std::path::Path;

use resvg::{tiny_skia, usvg};

use crate::error::{Error, Result};
use crate::formats::{extension, write_atomically};

/// Okabe and Ito's colours, which stay apart under colour blindness. Each series has a shape of its own too.
pub const SERIES_COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
pub const INK: &str = "#222222";
pub const PANEL: [f64; 2] = [640.0, 460.0];
const PANELS_IN_A_ROW: usize = 3;
const TITLE_HEIGHT: f64 = 30.0;
/// A figure as wide as a page then has about 300 pixels an inch.
const PNG_SCALE: f32 = 3.0;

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

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Canvas {
    /// The part below the title.
    body: Rect,
    shapes: String,
}

/// Text as XML holds it. Characters that XML forbids become spaces.
pub fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", letter as u32),
        _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => " ".into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}

impl Canvas {
    pub fn new(width: f64, height: f64, title: Option<&str>) -> Self {
        let mut canvas = Self {
            body: Rect { left: 0.0, top: title.map_or(0.0, |_| TITLE_HEIGHT), width, height },
            shapes: String::new(),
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

    fn add(&mut self, element: std::fmt::Arguments) {
        let _ = writeln!(self.shapes, "{element}");
    }

    pub fn text(&mut self, [x, y]: [f64; 2], anchor: Anchor, size: f64, text: &str) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-size="{size}">{}</text>"#,
            escaped(text)
        ));
    }

    /// Centred, and reading upwards.
    pub fn upright_text(&mut self, [x, y]: [f64; 2], size: f64, text: &str) {
        self.add(format_args!(r#"<text transform="translate({x:.1} {y:.1}) rotate(-90)" text-anchor="middle" font-size="{size}">{}</text>"#, escaped(text)));
    }

    pub fn line(&mut self, points: &[[f64; 2]], colour: &str, width: f64) {
        self.add(format_args!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#,
            listed(points)
        ));
    }

    /// A filled shape without an outline.
    pub fn area(&mut self, points: &[[f64; 2]], colour: &str, opacity: f64) {
        self.add(format_args!(r#"<polygon points="{}" fill="{colour}" fill-opacity="{opacity}"/>"#, listed(points)));
    }

    pub fn rectangle(&mut self, Rect { left, top, width, height }: Rect, fill: &str, stroke: &str) {
        self.add(format_args!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}" stroke="{stroke}"/>"#));
    }

    pub fn dot(&mut self, [x, y]: [f64; 2], radius: f64, colour: &str) {
        self.add(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#));
    }

    pub fn ring(&mut self, [x, y]: [f64; 2], radius: f64) {
        self.add(format_args!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="none" stroke="{INK}" stroke-width="1.4"/>"#
        ));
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

    fn to_svg(&self) -> String {
        let (width, height) = (self.body.width, self.body.top + self.body.height);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"DejaVu Sans, Verdana, Arial, sans-serif\" fill=\"{INK}\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            self.shapes
        )
    }

    fn to_png(&self) -> Option<Vec<u8>> {
        // The font is in the binary, so that a figure is the same on every machine.
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        let font = &usvg::FontdbResolver::new(|| fonts);
        let resolvers = usvg::Resolvers { font, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&self.to_svg(), &usvg::Options::default(), &resolvers).ok()?;
        let size = tree.size().to_int_size().scale_by(PNG_SCALE)?;
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE), &mut pixels.as_mut());
        pixels.encode_png().ok()
    }

    /// Writes `.svg` or `.png`.
    pub fn save(&self, path: &Path) -> Result<()> {
        let bytes = match extension(path, &["svg", "png"])? {
            "svg" => self.to_svg().into_bytes(),
            _ => self.to_png().ok_or_else(|| {
                Error::input("the figure cannot be rendered").in_file(path).remedy("write it as .svg")
            })?,
        };
        write_atomically(path, |out| out.write_all(&bytes))
    }
}

fn listed(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
