//! What a figure is made of. Colours are `#rrggbb`, or `none`.

pub const INK: &str = "#222222";

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Text {
    /// A point on its baseline.
    pub at: [f64; 2],
    pub anchor: Anchor,
    pub size: f64,
    /// Whether it reads upwards.
    pub is_upright: bool,
    pub text: String,
}

pub enum Shape {
    Text(Text),
    Line { points: Vec<[f64; 2]>, colour: String, width: f64 },
    Area { points: Vec<[f64; 2]>, colour: String, opacity: f64 },
    Rectangle { corner: [f64; 2], size: [f64; 2], fill: String, stroke: String },
    Dot { centre: [f64; 2], radius: f64, colour: String },
    Ring { centre: [f64; 2], radius: f64, width: f64 },
}
