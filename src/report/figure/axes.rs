//! A pair of axes with round ticks.

use super::canvas::{Anchor, Canvas, INK, Rect};
use crate::pareto::Point;
use crate::pareto::indicators::ideal_and_nadir;

const GRID: &str = "#e4e4e4";
const TICK_SIZE: f64 = 12.0;
const TITLE_SIZE: f64 = 13.5;

pub struct Axes {
    /// The area inside the frame.
    pub plot: Rect,
    low: Point,
    high: Point,
    /// Whether the values along each axis are logarithms, to be labelled with what they stand for.
    is_logarithmic: [bool; 2],
}

/// Round values within a range, each with its label.
fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / 7.0;
    let power = 10f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * power);
    let decimals = (-step.log10().floor()).clamp(0.0, 12.0) as usize;
    let values =
        (0..12).map(|count| ((low / step).ceil() + f64::from(count)) * step + 0.0).take_while(|&value| value <= high);
    let size = low.abs().max(high.abs());
    let digits = (size.log10().floor() - step.log10().floor()).clamp(0.0, 12.0) as usize;
    let is_long = |value: f64| value != 0.0 && !(1e-4..1e7).contains(&size);
    values
        .map(|value| (value, if is_long(value) { format!("{value:.digits$e}") } else { format!("{value:.decimals$}") }))
        .collect()
}

/// The logarithms of round values, within a range of logarithms.
fn logarithmic_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let factors: &[u8] = match high - low {
        ..1.0 => {
            let plain = ticks(10f64.powf(low), 10f64.powf(high));
            return plain.into_iter().map(|(value, label)| (value.log10(), label)).collect();
        }
        ..3.0 => &[1, 2, 5],
        _ => &[1],
    };
    let tick = |factor: u8, power: i32| {
        let label = match power {
            -4..=5 => format!("{:.1$}", f64::from(factor) * 10f64.powi(power), (-power).max(0) as usize),
            _ => format!("{factor}e{power}"),
        };
        (f64::from(factor).log10() + f64::from(power), label)
    };
    let powers = (low.floor() as i32..=high.floor() as i32).step_by(((high - low) / 8.0).ceil().max(1.0) as usize);
    let all = powers.flat_map(|power| factors.iter().map(move |&factor| tick(factor, power)));
    all.filter(|(place, _)| (low..=high).contains(place)).collect()
}

impl Axes {
    /// Axes inside `panel` that hold all the points, with a little room around them.
    pub fn around(panel: Rect, points: impl IntoIterator<Item = Point>) -> Self {
        let (low, high) = ideal_and_nadir(&points.into_iter().collect::<Vec<_>>());
        let room = [0, 1].map(|axis| match high[axis] - low[axis] {
            range if range > 1e-9 * high[axis].abs() => 0.05 * range,
            _ => 0.02 * high[axis].abs().max(1.0),
        });
        let plot = Rect {
            left: panel.left + 74.0,
            top: panel.top + 48.0,
            width: panel.width - 138.0,
            height: panel.height - 100.0,
        };
        Self {
            plot,
            low: [0, 1].map(|axis| low[axis] - room[axis]),
            high: [0, 1].map(|axis| high[axis] + room[axis]),
            is_logarithmic: [false; 2],
        }
    }

    pub fn of_logarithms(self, is_logarithmic: [bool; 2]) -> Self {
        Self { is_logarithmic, ..self }
    }

    fn ticks(&self, axis: usize) -> Vec<(f64, String)> {
        let within = if self.is_logarithmic[axis] { logarithmic_ticks } else { ticks };
        within(self.low[axis], self.high[axis])
    }

    /// The top right corner, in the data's units.
    pub fn far_corner(&self) -> Point {
        self.high
    }

    pub fn place(&self, point: Point) -> [f64; 2] {
        let [across, up] = [0, 1].map(|axis| (point[axis] - self.low[axis]) / (self.high[axis] - self.low[axis]));
        [self.plot.left + across * self.plot.width, self.plot.top + (1.0 - up) * self.plot.height]
    }

    pub fn draw(&self, canvas: &mut Canvas, x_title: &str, y_title: &str) {
        let Rect { top, height, .. } = self.plot;
        let marks = self.ticks(0);
        marks
            .iter()
            .map(|(value, _)| self.place([*value, 0.0])[0])
            .for_each(|x| canvas.line(&[[x, top], [x, top + height]], GRID, 1.0));
        self.draw_with_marks(canvas, &marks, x_title, y_title);
    }

    /// With the given labels along the bottom, in place of round numbers.
    pub fn draw_with_marks(&self, canvas: &mut Canvas, marks: &[(f64, String)], x_title: &str, y_title: &str) {
        let Rect { left, top, width, height } = self.plot;
        for (value, label) in marks {
            canvas.text([self.place([*value, 0.0])[0], top + height + 17.0], Anchor::Middle, TICK_SIZE, label);
        }
        for (value, label) in self.ticks(1) {
            let y = self.place([0.0, value])[1];
            canvas.line(&[[left, y], [left + width, y]], GRID, 1.0);
            canvas.text([left - 6.0, y + 4.0], Anchor::End, TICK_SIZE, &label);
        }
        canvas.rectangle(self.plot, "none", INK);
        canvas.text([left + width / 2.0, top + height + 39.0], Anchor::Middle, TITLE_SIZE, x_title);
        canvas.upright_text([left - 57.0, top + height / 2.0], TITLE_SIZE, y_title);
    }

    /// Second scales along the top and the right: each a title, and what one unit of the first scale is on it.
    pub fn draw_far_sides(
        &self,
        canvas: &mut Canvas,
        along_top: Option<(&str, f64)>,
        along_right: Option<(&str, f64)>,
    ) {
        let (Rect { left, top, width, height }, right) = (self.plot, self.plot.left + self.plot.width);
        if let Some((title, factor)) = along_top {
            for (value, label) in ticks(self.low[0] * factor, self.high[0] * factor) {
                let x = self.place([value / factor, 0.0])[0];
                canvas.line(&[[x, top], [x, top - 4.0]], INK, 1.0);
                canvas.text([x, top - 8.0], Anchor::Middle, TICK_SIZE, &label);
            }
            canvas.text([left + width / 2.0, top - 28.0], Anchor::Middle, TITLE_SIZE, title);
        }
        if let Some((title, factor)) = along_right {
            for (value, label) in ticks(self.low[1] * factor, self.high[1] * factor) {
                let y = self.place([0.0, value / factor])[1];
                canvas.line(&[[right, y], [right + 4.0, y]], INK, 1.0);
                canvas.text([right + 7.0, y + 4.0], Anchor::Start, TICK_SIZE, &label);
            }
            canvas.upright_text([right + 56.0, top + height / 2.0], TITLE_SIZE, title);
        }
    }

    /// In the first place that covers nothing, or else least. The top right corner, which a front leaves empty, is tried
    /// first. Returns the area that it takes.
    pub fn draw_legend(&self, canvas: &mut Canvas, labels: &[String], covered: impl Fn(Rect) -> usize) -> Rect {
        /// How far across and down the free room each place is.
        const PLACES: [[f64; 2]; 7] =
            [[1.0, 0.0], [0.5, 0.0], [1.0, 0.5], [0.5, 0.5], [0.0, 1.0], [0.0, 0.0], [1.0, 1.0]];
        let labels: Vec<String> = labels.iter().map(|label| shortened(label, 48)).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let (width, height) = (35.0 + 7.5 * longest as f64, 18.0 + 18.0 * labels.len() as f64);
        let area = |[across, down]: [f64; 2]| Rect {
            left: self.plot.left + across * (self.plot.width - width),
            top: self.plot.top + down * (self.plot.height - height).max(0.0),
            width,
            height,
        };
        let best = PLACES.map(area).into_iter().min_by_key(|&area| covered(area)).expect("there are places");
        for (series, label) in labels.iter().enumerate() {
            let (x, y) = (best.left + width - 16.0, best.top + 18.0 + 18.0 * series as f64);
            canvas.marker([x, y], series, 4.0);
            canvas.text([x - 11.0, y + 4.5], Anchor::End, 12.5, label);
        }
        best
    }
}

/// The last `letters` of a label.
pub fn shortened(label: &str, letters: usize) -> String {
    let cut = label.chars().count().saturating_sub(letters);
    (cut > 0).then_some('…').into_iter().chain(label.chars().skip(cut)).collect()
}
