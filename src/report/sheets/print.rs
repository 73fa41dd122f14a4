//! The drivers' sheets as one HTML file, which prints a page a truck. It has no script, and shows no money.

use super::handover::Handover;
use super::stops::{Stop, stops, window_words};
use crate::model::clock_nearest_minute;
use crate::report::figure::escaped;
use crate::report::table::{counted, grouped};
use crate::report::truck_day::TruckDay;

const HEADINGS: [&str; 9] = ["No.", "Stop", "Drive", "Keep to", "Window", "Arrive", "Unload", "Leave", "Deliver"];
/// What print.css fits on the shorter of A4 and Letter, and across the column of names, at full size.
const LINES_ON_A_PAGE: f64 = 50.0;
const LETTERS_IN_A_LINE: f64 = 28.0;
/// A row's padding, in lines.
const ROW_GAP: f64 = 0.45;
/// Smaller than this cannot be read in a cab, so a longer route runs on to a further page.
const LEAST_PRINT_PERCENT: usize = 65;

pub fn printable_page(plan: &Handover) -> String {
    let link = |(number, truck): (usize, &TruckDay)| {
        format!("<a href=\"#truck-{number}\">{}</a>\n", escaped(&truck.title(number)))
    };
    let unserved = plan.day.unserved.iter().map(|order| format!("Not served: {}, as {}", order.label(), order.reason));
    format!(
        include_str!("print.html"),
        title = escaped(plan.title()),
        style = include_str!("print.css"),
        links = plan.numbered_trucks().map(link).collect::<String>(),
        unserved = unserved.map(|text| format!("<p>{}</p>\n", escaped(&text))).collect::<String>(),
        trucks = plan.numbered_trucks().map(|(number, truck)| section(plan, number, truck)).collect::<String>(),
    )
}

fn section(plan: &Handover, number: usize, truck: &TruckDay) -> String {
    let stops = stops(plan, truck);
    let [leaves, ends] = truck.shift_s().map(clock_nearest_minute);
    let facts = format!(
        "{} · {leaves} to {ends} · {} · {} km · load {} kg",
        plan.title(),
        counted(plan.orders_of(truck).count(), "stop"),
        grouped(truck.distance_km(), 1),
        grouped(truck.load_kg(), plan.mass_decimals()),
    );
    let advice = match stops.iter().any(|stop| stop.keep_to_kmh.is_some()) {
        true => "“Keep to” is the average speed on the way to a stop. Where there is none, drive as the road allows.",
        false => "Drive as the road allows.",
    };
    let headings: String = HEADINGS.iter().map(|heading| format!("<th scope=\"col\">{heading}</th>")).collect();
    format!(
        "<section id=\"truck-{number}\" style=\"--print-size: {}%\">\n<h2>{}</h2>\n<p>{}</p>\n<table>\n\
         <thead><tr>{headings}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n\
         <p class=\"advice\">{advice} Speed limits always come first.</p>\n</section>\n",
        print_percent(plan, &stops),
        escaped(&truck.title(number)),
        escaped(&facts),
        stops.iter().map(|stop| rows(plan, stop)).collect::<String>(),
    )
}

/// `address: Landstrasse 1 · order: 17`.
fn details(plan: &Handover, stop: &Stop) -> String {
    let filled = plan.day.own_headings().zip(&stop.own_cells).filter(|(_, cell)| !cell.is_empty());
    let windows =
        Some(stop.other_windows()).filter(|windows| !windows.is_empty()).map(|windows| format!("also open {windows}"));
    let priority = plan.day.nodes[stop.node].priority;
    windows
        .into_iter()
        .chain((priority > 0.0).then(|| format!("priority: {priority}")))
        .chain(filled.map(|(heading, cell)| format!("{heading}: {cell}")))
        .collect::<Vec<_>>()
        .join(" · ")
}

/// What is to be taken on board at a stop. It is empty if that is nothing.
fn loading(plan: &Handover, stop: &Stop) -> String {
    let mass = |kg: f64| grouped(kg, plan.mass_decimals());
    match (stop.trip, stop.collect_kg) {
        (Some((1, kg)), _) => format!("Load {} kg for trip 1", mass(kg)),
        (Some((trip, kg)), _) => format!("Reload: {} kg for trip {trip}", mass(kg)),
        (None, Some(kg)) => format!("Collect {} kg", mass(kg)),
        (None, None) => String::new(),
    }
}

/// It is empty if the stop is served on time.
fn lateness(stop: &Stop) -> String {
    stop.late_min
        .map(|minutes| format!("Planned to be {} late", counted(minutes.ceil() as usize, "minute")))
        .unwrap_or_default()
}

/// The stop's row, then those of its details, its lateness, its loading and the break if it has them.
fn rows(plan: &Handover, stop: &Stop) -> String {
    let window = stop.window_s[0].map(|ready_s| window_words(ready_s, stop.window_s[1]));
    let figures = [
        stop.distance_km.map(|km| format!("{} km", grouped(km, 1))),
        stop.keep_to_kmh.map(|kmh| format!("{kmh} km/h")),
        window,
        stop.arrive_s.map(clock_nearest_minute),
        stop.unload_s.map(clock_nearest_minute),
        stop.leave_s.map(clock_nearest_minute),
        stop.deliver_kg.map(|kg| format!("{} kg", grouped(kg, plan.mass_decimals()))),
    ];
    let cell = |(figure, heading): (Option<String>, &&str)| {
        format!("<td data-heading=\"{heading}\">{}</td>", figure.unwrap_or_default())
    };
    let mut html = format!(
        "<tr class=\"stop\"><td>{}</td><th scope=\"row\">{}</th>{}</tr>\n",
        stop.number.map(|number| number.to_string()).unwrap_or_default(),
        escaped(stop.name),
        figures.into_iter().zip(&HEADINGS[2..]).map(cell).collect::<String>(),
    );
    let rest = stop.break_s.zip(stop.unload_s).map(|([from_s, until_s], unload_s)| {
        let when = if until_s <= unload_s + 1e-3 { "before" } else { "after" };
        format!("Break here, {}–{}, {when} unloading", clock_nearest_minute(from_s), clock_nearest_minute(until_s))
    });
    for (class, text) in [
        ("details", details(plan, stop)),
        ("task", lateness(stop)),
        ("task", loading(plan, stop)),
        ("break", rest.unwrap_or_default()),
    ] {
        if !text.is_empty() {
            html += &format!("<tr class=\"{class}\"><td></td><td colspan=\"8\">{}</td></tr>\n", escaped(&text));
        }
    }
    html
}

/// The largest size at which the stops should fit on one page.
fn print_percent(plan: &Handover, stops: &[Stop]) -> usize {
    let fits = |percent: &usize| {
        let size = *percent as f64 / 100.0;
        let lines = |text: &str, letters: f64| (text.chars().count() as f64 * size / letters).ceil();
        let of_stop = |stop: &Stop| {
            let across_the_page = lines(&details(plan, stop), 3.5 * LETTERS_IN_A_LINE);
            ROW_GAP
                + lines(stop.name, LETTERS_IN_A_LINE).max(1.0)
                + across_the_page
                + f64::from(stop.break_s.is_some())
                + f64::from(stop.late_min.is_some())
                + f64::from(!loading(plan, stop).is_empty())
        };
        size * stops.iter().map(of_stop).sum::<f64>() <= LINES_ON_A_PAGE
    };
    (LEAST_PRINT_PERCENT..=100).rev().step_by(5).find(fits).unwrap_or(LEAST_PRINT_PERCENT)
}
