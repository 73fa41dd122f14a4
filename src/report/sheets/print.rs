//! The drivers' sheets as one HTML file, which prints a page a truck. It has no script, and shows no money.

use super::handover::Handover;
use super::links;
use super::stops::{Stop, stops, window_words};
use crate::formats::contact::{AddressColumns, is_phone};
use crate::model::clock_nearest_minute;
use crate::report::figure::escaped;
use crate::report::table::{counted, grouped};
use crate::report::truck_day::TruckDay;

const HEADINGS: [&str; 9] = ["No.", "Stop", "Drive", "Keep to", "Window", "Arrive", "Unload", "Leave", "Deliver"];
/// What print.css fits down and across the smaller of A4 and Letter, at full size.
const LINES_ON_A_PAGE: f64 = 48.0;
const LETTERS_ACROSS: f64 = 85.0;
/// The other columns take so many of those letters from a stop's name.
const LETTERS_BESIDE_A_NAME: f64 = 72.0;
/// A row's padding, in lines.
const ROW_GAP: f64 = 0.45;
/// Smaller than this cannot be read in a cab, so a longer route runs on to a further page.
const LEAST_PRINT_PERCENT: usize = 65;

pub fn printable_page(plan: &Handover) -> String {
    let link = |truck: &TruckDay| format!("<a href=\"#truck-{}\">{}</a>\n", truck.index + 1, escaped(&truck.title()));
    let unserved = plan
        .day
        .unserved
        .iter()
        .filter(|_| !plan.is_for_one_driver)
        .map(|order| format!("Not served: {}, as {}", order.label(), order.reason));
    format!(
        include_str!("print.html"),
        title = escaped(plan.title()),
        style = include_str!("print.css"),
        links = plan.trucks.iter().map(link).collect::<String>(),
        unserved = unserved.map(|text| format!("<p>{}</p>\n", escaped(&text))).collect::<String>(),
        trucks = plan.trucks.iter().map(|truck| section(plan, truck)).collect::<String>(),
    )
}

fn section(plan: &Handover, truck: &TruckDay) -> String {
    let stops = stops(plan, truck);
    let [leaves, ends] = truck.shift_s().map(clock_nearest_minute);
    let facts = format!(
        "{} · {leaves} to {ends} · {} · {} km · load {}",
        plan.title(),
        counted(plan.orders_of(truck).count(), "stop"),
        grouped(truck.distance_km(), 1),
        plan.load_of(truck),
    );
    let advice = match stops.iter().any(|stop| stop.keep_to_kmh.is_some()) {
        true => "“Keep to” is the average speed on the way to a stop. Where there is none, drive as the road allows.",
        false => "Drive as the road allows.",
    };
    let headings: String = HEADINGS.iter().map(|heading| format!("<th scope=\"col\">{heading}</th>")).collect();
    let notices =
        [("warning", [plan.warnings_of(truck), plan.plan_warnings()].concat()), ("news", plan.news_for(truck))];
    let notices: Vec<(&str, String)> = notices
        .map(|(class, texts)| (class, texts.join(" ")))
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .collect();
    let notice_lines: f64 =
        notices.iter().map(|(_, text)| 1.0 + (text.chars().count() as f64 / LETTERS_ACROSS).ceil()).sum();
    format!(
        "<section id=\"truck-{}\" style=\"--print-size: {}%\">\n<h2>{}</h2>\n<p>{}</p>\n{}<table>\n\
         <thead><tr>{headings}<th scope=\"col\" class=\"sign\">Signature</th></tr></thead>\n<tbody>\n{}</tbody>\n</table>\n\
         <p class=\"advice\">{advice} Speed limits always come first.</p>\n<p class=\"sign\">Driver's signature</p>\n</section>\n",
        truck.index + 1,
        print_percent(plan, &stops, LINES_ON_A_PAGE - notice_lines),
        escaped(&plan.heading(truck)),
        escaped(&facts),
        notices.iter().map(|(class, text)| format!("<p class=\"{class}\">{}</p>\n", escaped(text))).collect::<String>(),
        stops.iter().map(|stop| rows(plan, stop)).collect::<String>(),
    )
}

/// `Landstrasse 1, 9490 Vaduz · order: 17`. The date is in the heading.
fn details(plan: &Handover, stop: &Stop) -> String {
    let address_columns = Vec::from_iter(AddressColumns::among(plan.day.own_headings()).indices());
    let cells = plan.day.own_headings().zip(&stop.own_cells).enumerate();
    let others = cells
        .filter(|&(at, (_, &cell))| !cell.is_empty() && !address_columns.contains(&at) && Some(cell) != plan.date());
    let (windows, priority) = (stop.other_windows(), plan.day.nodes[stop.node].priority);
    let first = [
        (!stop.address.is_empty()).then(|| stop.address.clone()),
        (!windows.is_empty()).then(|| format!("also open {windows}")),
        (priority > 0.0).then(|| format!("priority: {priority}")),
    ];
    let others = others.map(|(_, (heading, cell))| format!("{heading}: {cell}"));
    first.into_iter().flatten().chain(others).collect::<Vec<_>>().join(" · ")
}

/// The links to a stop's place on the map, and to its telephone.
fn links(plan: &Handover, stop: &Stop) -> String {
    let position = plan.day.nodes[stop.node]
        .position
        .filter(|_| stop.address.is_empty() || !plan.day.is_placed_roughly(stop.node));
    let maps = links::to_maps(position, &stop.address)
        .into_iter()
        .flat_map(|targets| ["Map", "iPhone map"].into_iter().zip(targets));
    let phones = plan.day.own_headings().zip(&stop.own_cells).filter(|(heading, _)| is_phone(heading));
    let calls = phones.filter_map(|(_, cell)| Some(("Call", links::to_call(cell)?)));
    maps.chain(calls).map(|(words, target)| format!("<a href=\"{}\">{words}</a>", escaped(&target))).collect()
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
        "<tr class=\"stop\"><td>{}</td><th scope=\"row\">{}</th>{}<td class=\"sign\"></td></tr>\n",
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
        ("warning", stop.remarks.join(" ")),
        ("task", lateness(stop)),
        ("task", loading(plan, stop)),
        ("break", rest.unwrap_or_default()),
    ] {
        if !text.is_empty() {
            html += &format!(
                "<tr class=\"{class}\"><td></td><td colspan=\"8\">{}</td><td class=\"sign\"></td></tr>\n",
                escaped(&text)
            );
        }
    }
    let links = links(plan, stop);
    if !links.is_empty() {
        html += &format!("<tr class=\"links\"><td></td><td colspan=\"8\">{links}</td></tr>\n");
    }
    html
}

/// The largest size at which the stops should fit on one page.
fn print_percent(plan: &Handover, stops: &[Stop], free_lines: f64) -> usize {
    let fits = |percent: &usize| {
        let size = *percent as f64 / 100.0;
        let lines = |text: &str, letters: f64| (text.chars().count() as f64 * size / letters).ceil();
        let of_stop = |stop: &Stop| {
            let across_the_page =
                lines(&details(plan, stop), LETTERS_ACROSS) + lines(&stop.remarks.join(" "), LETTERS_ACROSS);
            ROW_GAP
                + lines(stop.name, LETTERS_ACROSS - size * LETTERS_BESIDE_A_NAME).max(1.0)
                + across_the_page
                + f64::from(stop.break_s.is_some())
                + f64::from(stop.late_min.is_some())
                + f64::from(!loading(plan, stop).is_empty())
        };
        size * stops.iter().map(of_stop).sum::<f64>() <= free_lines
    };
    (LEAST_PRINT_PERCENT..=100).rev().step_by(5).find(fits).unwrap_or(LEAST_PRINT_PERCENT)
}
