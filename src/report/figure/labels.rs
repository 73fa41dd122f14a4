//! Names beside points, placed where they cover no point, no curve and no other name.

use super::canvas::{Anchor, Canvas, INK, Rect};

const SIZE: f64 = 13.0;
/// A little more than the mean width of a letter at that size.
const LETTER_WIDTH: f64 = 7.6;
const HEIGHT: f64 = 14.0;
/// From a point to the nearest edge of its label, in the order of preference. Beyond the second a line joins them.
const GAPS: [f64; 8] = [10.0, 16.0, 28.0, 42.0, 60.0, 85.0, 120.0, 170.0];
/// Up and to the right first, which a front leaves empty.
const DIRECTIONS: [[f64; 2]; 8] =
    [[1.0, -1.0], [1.0, 0.0], [0.0, -1.0], [-1.0, -1.0], [-1.0, 1.0], [-1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
/// What a marker takes around its centre.
const MARKER_RADIUS: f64 = 4.5;
const RING_RADIUS: f64 = 5.5;
const CROSS_REACH: f64 = 5.0;

/// A name, and its place on the canvas.
pub type Mark = (String, [f64; 2]);

/// What is drawn in a plot so far.
pub struct Labels {
    plot: Rect,
    taken: Vec<Rect>,
    /// The labels among those.
    written: Vec<Rect>,
}

impl Labels {
    pub fn new(plot: Rect, markers: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            plot,
            written: Vec::new(),
            taken: markers.into_iter().map(|place| Rect::around(place, MARKER_RADIUS)).collect(),
        }
    }

    pub fn keep_clear(&mut self, area: Rect) {
        self.taken.push(area);
    }

    pub fn avoid_line(&mut self, places: &[[f64; 2]]) {
        self.taken.extend(places.array_windows().flat_map(|&[from, to]| dots_along(from, to)));
    }

    /// How many things an area would cover.
    pub fn covered_by(&self, area: Rect) -> usize {
        self.taken.iter().filter(|other| other.overlaps(area)).count()
    }

    /// Marks and names some points. Rings that touch share one label.
    pub fn annotate(&mut self, canvas: &mut Canvas, rings: Vec<Mark>, crosses: Vec<Mark>) {
        let mut shown: Vec<Mark> = Vec::new();
        for (name, place) in rings {
            let ring = Rect::around(place, RING_RADIUS + 1.0);
            canvas.ring(place, RING_RADIUS);
            self.keep_clear(ring);
            match shown.iter_mut().find(|(_, other)| Rect::around(*other, RING_RADIUS).overlaps(ring)) {
                Some((names, _)) => *names += &format!(", {name}"),
                None => shown.push((name, place)),
            }
        }
        for &(_, [x, y]) in &crosses {
            for slant in [-CROSS_REACH, CROSS_REACH] {
                canvas.line(&[[x - CROSS_REACH, y - slant], [x + CROSS_REACH, y + slant]], INK, 2.6);
            }
            self.keep_clear(Rect::around([x, y], CROSS_REACH + 1.0));
        }
        crosses.iter().chain(&shown).for_each(|(names, place)| self.write(canvas, names, *place));
    }

    /// In the first free place, or else in the one that covers least.
    pub fn write(&mut self, canvas: &mut Canvas, text: &str, [x, y]: [f64; 2]) {
        let width = LETTER_WIDTH * text.chars().count() as f64;
        let spot = |gap: f64, [across, down]: [f64; 2]| {
            let reach = gap / across.hypot(down);
            let near = [x + across * reach, y + down * reach];
            let (left, top) = (near[0] + (across - 1.0) * width / 2.0, near[1] + (down - 1.0) * HEIGHT / 2.0);
            (Rect { left, top, width, height: HEIGHT }, near, gap, across)
        };
        let spots = GAPS.into_iter().flat_map(|gap| DIRECTIONS.map(|direction| spot(gap, direction)));
        let burden = |&(area, near, ..): &(Rect, [f64; 2], f64, f64)| {
            let strikes_label =
                dots_along([x, y], near).any(|dot| self.written.iter().any(|label| label.overlaps(dot)));
            (!self.plot.holds(area), self.covered_by(area) + usize::from(strikes_label))
        };
        let best = spots.min_by_key(burden);
        let (area, near, gap, across) = best.expect("there are places to try");
        if gap > GAPS[1] {
            let toward = |distance: f64| [x + (near[0] - x) * distance / gap, y + (near[1] - y) * distance / gap];
            canvas.line(&[toward(RING_RADIUS + 2.0), toward(gap - 2.0)], INK, 0.7);
            self.avoid_line(&[[x, y], near]);
        }
        let anchor = [Anchor::End, Anchor::Middle, Anchor::Start][(across + 1.0) as usize];
        canvas.text([near[0], area.top + HEIGHT - 3.0], anchor, SIZE, text);
        self.keep_clear(area);
        self.written.push(area);
    }
}

/// A line as small squares, so close together that no label fits between two.
fn dots_along([x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> impl Iterator<Item = Rect> {
    let steps = ((to_x - x).hypot(to_y - y) / 4.0).ceil() as usize;
    let shares = (0..steps).map(move |step| step as f64 / steps as f64);
    shares.map(move |share| Rect::around([x + share * (to_x - x), y + share * (to_y - y)], 2.5))
}
