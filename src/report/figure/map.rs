//! A plan's routes, coloured by truck or by speed.

use super::canvas::{Anchor, Canvas, INK, Rect};
use crate::error::{Error, Result};
use crate::formats::FrontFile;
use crate::pareto::indicators::ideal_and_nadir;
use crate::report::day::{Day, TypeCounts};

use crate::report::layout::Layout;
use crate::report::road_shapes::RoadShapes;
use crate::report::table::counted;

/// At size 12.
const LETTER_WIDTH: f64 = 7.2;

/// From the thriftiest speed to the fastest. They darken steadily, so they also read in grey.
pub const SPEED_COLOURS: [&str; 7] = ["#8fd744", "#4ac16d", "#1fa187", "#277f8e", "#365c8d", "#46327e", "#440154"];
/// Dark enough to carry a white number. Further trucks use them again.
pub const TRUCK_COLOURS: [&str; 16] = [
    "#0072b2", "#d55e00", "#009e73", "#b5509c", "#a67c00", "#5e3c99", "#c51b3a", "#1a9fc4", "#6b8e23", "#7f4f24",
    "#e0569b", "#00595e", "#7b6fe0", "#6b7280", "#14307a", "#7a0f45",
];

pub fn draw(
    canvas: &mut Canvas,
    panel: Rect,
    file: &FrontFile,
    plan: usize,
    roads: &RoadShapes,
    layout: &Layout,
) -> Result<()> {
    let (day, records) = (Day::of_file(file), &file.solutions[plan].routes);
    let routes = records.iter().map(|route| day.legs(route)).collect::<Result<Vec<_>>>()?;
    let (places, is_schematic) =
        file.map_km().ok_or_else(|| Error::input("the front file holds no map").remedy("leave out --map"))?;
    let frame = Rect {
        left: panel.left + 14.0,
        top: panel.top + 48.0,
        width: panel.width - 28.0,
        height: panel.height - if layout.by_speed { 100.0 } else { 72.0 },
    };
    let roads_km = roads.projected_km(file.nodes());
    let drawn_km: Vec<[f64; 2]> = places.iter().chain(roads_km.values().flatten()).copied().collect();
    let (low, high) = ideal_and_nadir(&drawn_km);
    let scale = f64::min(frame.width / (high[0] - low[0]).max(1e-9), frame.height / (high[1] - low[1]).max(1e-9));
    let spot = |km: [f64; 2]| {
        let [east, north] = [0, 1].map(|axis| scale * (km[axis] - f64::midpoint(low[axis], high[axis])));
        [frame.left + frame.width / 2.0 + east, frame.top + frame.height / 2.0 - north]
    };
    let place = |node: usize| spot(places[node]);
    let [slowest_kmh, fastest_kmh] = file.fleet()?.speed_range_kmh();
    let truck_colour = |truck: usize| TRUCK_COLOURS[truck % TRUCK_COLOURS.len()];
    for (truck, leg) in routes.iter().enumerate().flat_map(|(truck, legs)| legs.iter().map(move |leg| (truck, leg))) {
        let share = (leg.speed_kmh - slowest_kmh) / (fastest_kmh - slowest_kmh).max(1e-9);
        let step = ((share * SPEED_COLOURS.len() as f64) as usize).min(SPEED_COLOURS.len() - 1);
        let colour = if layout.by_speed { SPEED_COLOURS[step] } else { truck_colour(truck) };
        let line = match roads_km.get(&[leg.from, leg.to]) {
            Some(road_km) => road_km.iter().copied().map(spot).collect(),
            None => vec![place(leg.from), place(leg.to)],
        };
        canvas.line(&line, colour, if places.len() > 300 { 0.7 } else { 1.6 });
    }
    let radius = if places.len() > 300 { 1.0 } else { 2.2 };
    let types = TypeCounts::new(records.iter().map(|route| route.truck.as_deref()));
    for (truck, route) in records.iter().enumerate() {
        let series = types.0.keys().position(|name| Some(name) == route.truck.as_ref());
        for &customer in &route.customers {
            match series {
                _ if !layout.by_speed => canvas.dot(place(customer), 1.4 * radius, truck_colour(truck)),
                Some(series) => canvas.marker(place(customer), series, 1.7 * radius),
                None => canvas.dot(place(customer), radius, INK),
            }
        }
    }
    for &km in day.unserved.iter().filter_map(|order| places.get(order.customer)) {
        canvas.ring(spot(km), 4.0);
    }
    for [x, y] in day.depots().map(place) {
        canvas.rectangle(Rect { left: x - 5.0, top: y - 5.0, width: 10.0, height: 10.0 }, INK, "#ffffff");
    }
    let middle = frame.left + frame.width / 2.0;
    let unserved = match day.unserved.len() {
        0 => String::new(),
        count => format!(", {} not served (ringed)", counted(count, "order")),
    };
    let caption = format!(
        "Plan {plan}: {}{unserved}{}",
        counted(routes.len(), "truck"),
        if is_schematic { " (schematic map)" } else { "" }
    );
    canvas.text([middle, panel.top + 20.0], Anchor::Middle, 13.5, &caption);
    let bottom = panel.top + panel.height;
    if layout.by_speed {
        draw_key_of_types(canvas, [middle, panel.top + 38.0], frame.width, &types);
        draw_key_of_speeds(canvas, [middle, bottom - 34.0], [slowest_kmh, fastest_kmh]);
    } else if !types.is_empty() {
        let text = types.to_text();
        let scale = (frame.width / (LETTER_WIDTH * text.chars().count() as f64)).min(1.0);
        canvas.text([middle, panel.top + 38.0], Anchor::Middle, 12.0 * scale, &text);
    }
    if let Some(credit) = &layout.credit {
        canvas.text([frame.left + frame.width, bottom - 6.0], Anchor::End, 10.0, credit);
    }
    Ok(())
}

fn draw_key_of_speeds(canvas: &mut Canvas, [middle, bar_top]: [f64; 2], [slowest_kmh, fastest_kmh]: [f64; 2]) {
    let swatch_width = 24.0;
    let half_bar = swatch_width * SPEED_COLOURS.len() as f64 / 2.0;
    for (step, colour) in SPEED_COLOURS.iter().enumerate() {
        canvas.rectangle(
            Rect {
                left: middle - half_bar + swatch_width * step as f64,
                top: bar_top,
                width: swatch_width,
                height: 10.0,
            },
            colour,
            "none",
        );
    }
    canvas.text([middle - half_bar - 6.0, bar_top + 10.0], Anchor::End, 12.0, &format!("{slowest_kmh:.0} km/h"));
    canvas.text([middle + half_bar + 6.0, bar_top + 10.0], Anchor::Start, 12.0, &format!("{fastest_kmh:.0} km/h"));
}

/// One centred line: the marker of each type's stops, and how many of its trucks are used. It shrinks to fit `width`.
fn draw_key_of_types(canvas: &mut Canvas, [middle, y]: [f64; 2], width: f64, types: &TypeCounts) {
    const MARKER_WIDTH: f64 = 24.0;
    let labels: Vec<String> = types.0.iter().map(|(name, count)| format!("{count} {name}")).collect();
    let width_of = |label: &String| MARKER_WIDTH + LETTER_WIDTH * label.chars().count() as f64;
    let full_width: f64 = labels.iter().map(width_of).sum();
    let scale = (width / full_width).min(1.0);
    let mut left = middle - scale * full_width / 2.0;
    for (series, label) in labels.iter().enumerate() {
        canvas.marker([left + 10.0 * scale, y - 4.0 * scale], series, 3.7 * scale);
        canvas.text([left + 19.0 * scale, y], Anchor::Start, 12.0 * scale, label);
        left += scale * width_of(label);
    }
}
