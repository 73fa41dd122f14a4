//! Any series of points, as markers or lines.

use super::axes::{Axes, shortened};
use super::canvas::{Anchor, Canvas, PANEL, Rect, SERIES_COLOURS};
use super::labels::Labels;
use crate::error::{Error, Result};
use crate::pareto::Point;

/// Ranges of greater numbers overflow.
const LARGEST_VALUE: f64 = 1e150;
const LONGEST_LABEL: usize = 40;
const MARKERS_ON_A_LINE: usize = 12;
const LEGEND_ROW: f64 = 19.0;

#[derive(Default)]
pub struct Chart {
    pub title: Option<String>,
    pub axis_titles: [String; 2],
    pub is_logarithmic: [bool; 2],
    /// Whether each series' points are joined, in their order.
    pub has_lines: bool,
    pub series: Vec<(String, Vec<Point>)>,
    /// Single points that stand out, such as today's plan.
    pub crosses: Vec<(String, Point)>,
}

impl Chart {
    /// The legend is beside the plot, where it can hide no point.
    pub fn draw(&self) -> Result<Canvas> {
        let scaled =
            self.series.iter().map(|(label, points)| self.scaled(label, points)).collect::<Result<Vec<_>>>()?;
        let crosses = self.crosses.iter().map(|(label, point)| Ok(self.scaled(label, &[*point])?[0]));
        let crosses: Vec<Point> = crosses.collect::<Result<_>>()?;
        if scaled.iter().all(Vec::is_empty) && crosses.is_empty() {
            return Err(Error::input("the figure has no points").remedy("give a series of [x, y] pairs"));
        }
        let labels: Vec<String> = self.series.iter().map(|(label, _)| shortened(label, LONGEST_LABEL)).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let height = PANEL[1].max(70.0 + LEGEND_ROW * labels.len() as f64);
        let mut canvas = Canvas::new(PANEL[0] + 8.5 * longest as f64, height, self.title.as_deref());
        // No second scale needs the room above the plot.
        let panel = Rect { left: 0.0, top: canvas.body().top - 32.0, width: PANEL[0], height: PANEL[1] + 32.0 };
        let axes =
            Axes::around(panel, scaled.iter().flatten().chain(&crosses).copied()).of_logarithms(self.is_logarithmic);
        axes.draw(&mut canvas, &self.axis_titles[0], &self.axis_titles[1]);
        let mut names = Labels::new(axes.plot, scaled.iter().flatten().map(|&point| axes.place(point)));
        for (series, (points, label)) in scaled.iter().zip(&labels).enumerate() {
            let places: Vec<[f64; 2]> = points.iter().map(|&point| axes.place(point)).collect();
            let mut marker_step = 1;
            if self.has_lines {
                canvas.line(&places, SERIES_COLOURS[series % SERIES_COLOURS.len()], 1.6);
                names.avoid_line(&places);
                marker_step = (places.len() / MARKERS_ON_A_LINE).max(1);
            }
            let radius = if places.len() / marker_step > 60 { 2.2 } else { 3.4 };
            places.iter().rev().step_by(marker_step).for_each(|&place| canvas.marker(place, series, radius));
            let (x, y) = (axes.plot.left + axes.plot.width + 20.0, axes.plot.top + 10.0 + LEGEND_ROW * series as f64);
            canvas.marker([x, y], series, 4.0);
            canvas.text([x + 11.0, y + 4.5], Anchor::Start, 12.5, label);
        }
        let named = self
            .crosses
            .iter()
            .zip(crosses)
            .map(|((label, _), point)| (shortened(label, LONGEST_LABEL), axes.place(point)));
        names.annotate(&mut canvas, Vec::new(), named.collect());
        Ok(canvas)
    }

    /// The points, with logarithms taken where an axis asks for them.
    fn scaled(&self, label: &str, points: &[Point]) -> Result<Vec<Point>> {
        let scale = |value: f64, axis: usize| match self.is_logarithmic[axis] {
            _ if value.abs() > LARGEST_VALUE => {
                Err(Error::input(format!("`{label}` has {value:e}, too great to draw")))
            }
            true if value <= 0.0 => Err(Error::input(format!("`{label}` has {value} on a logarithmic axis"))
                .remedy("leave out values of 0 or less, or use a plain axis")),
            true => Ok(value.log10()),
            false => Ok(value),
        };
        points.iter().map(|&[x, y]| Ok([scale(x, 0)?, scale(y, 1)?])).collect()
    }
}
