//! Shapes as SVG.

use super::shape::{INK, Shape, Text};

pub fn to_svg([width, height]: [f64; 2], shapes: &[Shape]) -> String {
    let elements: String = shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans, Verdana, Arial, sans-serif\" fill=\"{INK}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{elements}</svg>\n"
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Text(Text { at: [x, y], anchor, size, is_upright, text }) => {
            let place = match is_upright {
                true => format!(r#"transform="translate({x:.1} {y:.1}) rotate(-90)""#),
                false => format!(r#"x="{x:.1}" y="{y:.1}""#),
            };
            let anchor = ["start", "middle", "end"][*anchor as usize];
            format!(r#"<text {place} text-anchor="{anchor}" font-size="{size}">{}</text>"#, escaped(text))
        }
        Shape::Line { points, colour, width } => format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#,
            listed(points)
        ),
        Shape::Area { points, colour, opacity } => {
            format!(r#"<polygon points="{}" fill="{colour}" fill-opacity="{opacity}"/>"#, listed(points))
        }
        Shape::Rectangle { corner: [x, y], size: [width, height], fill, stroke } => format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}" stroke="{stroke}"/>"#
        ),
        Shape::Dot { centre: [x, y], radius, colour } => {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#)
        }
        Shape::Ring { centre: [x, y], radius, width } => {
            format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="none" stroke="{INK}" stroke-width="{width}"/>"#
            )
        }
    }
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

fn listed(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
