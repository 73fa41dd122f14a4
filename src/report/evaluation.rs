//! Today's plan in the terminal: what each truck takes, and each fault.

use super::table::{Table, counted, printable};
use crate::baseline::{Amount, Baseline, Fault};
use crate::error::culprits;
use crate::model::Route;

/// `subject` says what the plan is, and how it is driven.
pub fn to_text(today: &Baseline, subject: &str) -> String {
    let instance = &today.instance;
    let currency = instance.settings().currency.map(|label| format!(", costs in {label}")).unwrap_or_default();
    let heading = format!("{}: {subject}{currency}", instance.name());
    let mut text = format!("{}\n\n{}\n", printable(&heading), trucks_table(today).to_text());
    if instance.fleet().lists_unserved && !today.unserved.is_empty() {
        let labels = printable(&culprits(today.unserved.iter().map(|&customer| instance.label(customer)), ", "));
        text += &format!(
            "It leaves out {}, as `unserved: list` allows: {labels}.\n",
            counted(today.unserved.len(), "order")
        );
    }
    if today.faults.is_empty() {
        return text + "It has no fault.\n";
    }
    let faults: String = today.faults.iter().map(|fault| format!("  {}\n", fault_line(fault))).collect();
    format!("{text}It has {}:\n{faults}", counted(today.faults.len(), "fault"))
}

/// The first few faults, where the plan is not the main subject.
pub fn warning(today: &Baseline, name: &str) -> Option<String> {
    let (count, listed) = (today.faults.len(), culprits(today.faults.iter().map(fault_line), "\n  "));
    (count > 0).then(|| format!("{name} has {}:\n  {listed}", counted(count, "fault")))
}

fn fault_line(fault: &Fault) -> String {
    printable(&format!("{}: {}", fault.stop, fault.problem))
}

fn trucks_table(today: &Baseline) -> Table {
    let groups: Vec<&[Route]> = today.routes.chunks(1).chain([&today.routes[..]]).collect();
    let mut table = Table::new(["truck"]);
    table.rows = today.labels.iter().cloned().chain(["all".into()]).map(|label| vec![label]).collect();
    let mut add = |heading: &str, decimals: usize, figure: fn(&Route) -> f64| {
        let cell = |routes: &&[Route]| format!("{:.decimals$}", routes.iter().map(figure).sum::<f64>());
        table.insert_column(table.headings.len(), heading, groups.iter().map(cell));
    };
    add("stops", 0, |route| route.customers().len() as f64);
    if today.routes.iter().any(|route| !route.reloads().is_empty()) {
        add("trips", 0, |route| 1.0 + route.reloads().len() as f64);
    }
    add("load kg", 0, Route::load_kg);
    add("km", 1, |route| route.distance_m() / 1000.0);
    add("hours", 2, |route| route.duration_s() / 3600.0);
    add("CO2 kg", 1, Route::co2_kg);
    add("fuel cost", 2, Route::fuel_cost);
    add("driver cost", 2, Route::driver_cost);
    if today.total(Route::fixed_cost) > 0.0 {
        add("fixed cost", 2, Route::fixed_cost);
    }
    if today.total(Route::distance_cost) > 0.0 {
        add("km cost", 2, Route::distance_cost);
    }
    if today.total(Route::lateness_cost) > 0.0 {
        add("late cost", 2, Route::lateness_cost);
    }
    add("total cost", 2, |route| Amount::of_routes(std::slice::from_ref(route)).total_cost);
    let consumption = |route: &Route| match today.instance.truck(route.sequence().truck).electric {
        _ if route.distance_m() == 0.0 => String::new(),
        electric => {
            format!("{:.1} {}", 1e5 * route.energy() / route.distance_m(), if electric.is_some() { "kWh" } else { "l" })
        }
    };
    table.insert_column(table.headings.len(), "on 100 km", today.routes.iter().map(consumption).chain([String::new()]));
    if today.instance.fleet().is_listed() {
        let types = today.routes.iter().map(Route::truck).chain([None]).map(|name| name.unwrap_or_default().into());
        table.insert_column(1, "type", types);
    }
    table
}
