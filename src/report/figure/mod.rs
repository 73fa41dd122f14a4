//! Figures for print, as SVG or PNG.

mod axes;
mod canvas;
mod chart;
mod labels;
mod map;
#[cfg(feature = "pictures")]
mod png;
mod shape;
mod svg;

pub use axes::Axes;
pub use canvas::{Anchor, Canvas, INK, Rect, SERIES_COLOURS};
pub use chart::Chart;
pub use map::{SPEED_COLOURS, TRUCK_COLOURS};
pub use svg::escaped;

use self::labels::{Labels, Mark};
use super::axis_names::AxisNames;
use super::layout::Layout;
use super::road_shapes::RoadShapes;
use super::views::{View, criteria_views, labels, landmarks, views};
use crate::error::Result;
use crate::formats::AnyFront;

const MAP_WIDTH: f64 = 460.0;
const BAND_COLOUR: &str = "#5b6670";

/// The fronts overlaid, and perhaps the map of the first one's `plan` beside them.
/// Named criteria that they share get a panel for each pair.
pub fn fronts(fronts: &[AnyFront], layout: &Layout, plan: usize, roads: &RoadShapes) -> Result<Canvas> {
    let mut shown = criteria_views(fronts);
    if shown.is_empty() {
        shown.push(views(fronts, layout.bound.as_ref())?.swap_remove(0));
    }
    let map_width = if layout.with_map { MAP_WIDTH } else { 0.0 };
    let (mut canvas, panels) = Canvas::of_panels(shown.len(), map_width, layout.title.as_deref());
    for (view, &panel) in shown.iter().zip(&panels) {
        draw_view(&mut canvas, panel, view, fronts, layout.with_map.then_some(plan))?;
    }
    if let Some(file) = fronts[0].file.as_ref().filter(|_| layout.with_map) {
        let beside = Rect { left: canvas.body().width - MAP_WIDTH, width: MAP_WIDTH, ..panels[0] };
        map::draw(&mut canvas, beside, file, plan, roads, layout)?;
    }
    Ok(canvas)
}

fn draw_view(
    canvas: &mut Canvas,
    panel: Rect,
    view: &View,
    fronts: &[AnyFront],
    mapped_plan: Option<usize>,
) -> Result<()> {
    let markers = || view.points.iter().flatten().chain(view.today.iter().flatten());
    let axes = Axes::around(panel, markers().chain(view.band.iter().flat_map(|band| &band.fence)).copied());
    axes.draw(canvas, &view.x.title, &view.y.title);
    axes.draw_far_sides(canvas, view.x.also, view.y.also);
    let mut names = Labels::new(axes.plot, markers().map(|&point| axes.place(point)));
    if let Some(band) = &view.band {
        let [fence, outline] =
            [&band.fence, &band.outline].map(|line| line.iter().map(|&point| axes.place(point)).collect::<Vec<_>>());
        canvas.area(&outline, BAND_COLOUR, 0.18);
        canvas.line(&fence, BAND_COLOUR, 1.4);
        names.avoid_line(&fence);
        names.write(canvas, band.name, axes.place(band.corner));
    }
    for (series, points) in view.points.iter().enumerate() {
        points
            .iter()
            .for_each(|&point| canvas.marker(axes.place(point), series, if points.len() > 60 { 2.2 } else { 3.6 }));
    }
    let crosses = today_marks(view, fronts, &axes);
    let mut rings = Vec::new();
    if let ([front], [points]) = (fronts, &view.points[..]) {
        let landmarks = landmarks(front, &AxisNames::of_fronts(fronts))?;
        let mut marks: Vec<_> = landmarks.into_iter().map(|(name, index)| (name.to_owned(), index)).collect();
        let unmarked = mapped_plan.filter(|&plan| marks.iter().all(|mark| mark.1 != plan));
        marks.extend(unmarked.map(|plan| (format!("plan {plan}"), plan)));
        rings.extend(marks.into_iter().filter_map(|(name, index)| Some((name, axes.place(*points.get(index)?)))));
    } else {
        let entry = |(label, front): (String, &AnyFront)| format!("{label} ({})", front.points.len());
        let entries: Vec<String> = labels(fronts).into_iter().zip(fronts).map(entry).collect();
        let legend = axes.draw_legend(canvas, &entries, |area| names.covered_by(area));
        names.keep_clear(legend);
    }
    names.annotate(canvas, rings, crosses);
    Ok(())
}

/// One for each different plan of today. Where there are several, each names its front.
fn today_marks(view: &View, fronts: &[AnyFront], axes: &Axes) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    for (label, today) in labels(fronts).into_iter().zip(&view.today) {
        let place = today.map(|point| axes.place(point)).filter(|place| marks.iter().all(|mark| mark.1 != *place));
        marks.extend(place.map(|place| (format!("today ({})", axes::shortened(&label, 24)), place)));
    }
    if let [(name, _)] = &mut marks[..] {
        *name = "today".into();
    }
    marks
}
