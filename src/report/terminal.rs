//! A front in the terminal: a short table and a plot.

use textplots::{Chart, Plot, Shape};

use super::axis_names::AxisNames;
use super::changes;
use super::choice::{Figures, side_by_side};
use super::consumption::{self, TruckConsumption};
use super::day::TypeCounts;
use super::savings::Savings;
use super::shortlist::Shortlist;
use super::table::{Table, counted, printable};
use super::truck_day::TruckDay;
use super::window;
use crate::baseline::{Amount, Baseline};
use crate::formats::SolutionRecord;
use crate::methods::Front;
use crate::methods::relations::LORENZ_DURATIONS;
use crate::model::{Route, Solution};
use crate::pareto::Point;
use crate::pareto::any_dimension::ideal_and_nadir;
use crate::pareto::indicators::non_dominated;
use crate::search::StopReason;

const FAIRNESS_CUTS: [f64; 8] = [0.0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3];
const TODAY: char = 'X';

/// In Braille dots, four to a row.
const PLOT_HEIGHT: u32 = 52;
/// The plot's width in characters where there is no window to fill, and its bounds where there is.
const PLOT_COLUMNS: usize = 61;
const MIN_PLOT_COLUMNS: usize = 17;
const MAX_PLOT_COLUMNS: usize = 150;
/// What the labels and the axis take on the left, and a margin on the right.
const BESIDE_PLOT_COLUMNS: usize = 13;

/// What a run found.
pub fn summary(front: &Front) -> String {
    let ending = match front.stopped {
        StopReason::Interrupted => ", interrupted",
        StopReason::TimeLimit => ", at the time limit",
        StopReason::Completed => "",
    };
    let unserved = match front.solutions.first().map_or(0, |solution| solution.unserved().len()) {
        0 => String::new(),
        count => format!(" ({count} not served)"),
    };
    let currency = front.instance.settings().currency.map(|label| format!(", costs in {label}")).unwrap_or_default();
    let heading = format!(
        "{}, {}{unserved}: {} from {} in {:.1} s (seed {}{ending}){currency}",
        front.instance.name(),
        counted(front.instance.size(), "customer"),
        counted(front.solutions.len(), "plan"),
        front.method,
        front.elapsed_s,
        front.seed,
    );
    let (solutions, today) = (&front.solutions[..], front.baseline.as_ref());
    let body = if !front.criteria_names.is_empty() {
        format!("{}\n{}", plans(front), criteria_table(front).to_text())
    } else if front.dominance == LORENZ_DURATIONS {
        fairness(solutions, today)
    } else {
        format!("{}\n{}", plans(front), plot(solutions, today))
    };
    format!("{}\n\n{body}", printable(&heading))
}

/// The range of each named criterion.
fn criteria_table(front: &Front) -> Table {
    let mut table = Table::new(["criterion", "least", "greatest"]);
    let (ideal, nadir) = ideal_and_nadir(&front.criteria);
    for ((name, least), greatest) in front.criteria_names.iter().zip(ideal).zip(nadir) {
        table.rows.push(vec![name.clone(), format!("{least:.2}"), format!("{greatest:.2}")]);
    }
    table
}

/// The few plans that differ enough to matter, what each changes, and more about the cheapest.
fn plans(front: &Front) -> String {
    let (solutions, today, fleet) = (&front.solutions[..], front.baseline.as_ref(), front.instance.fleet());
    let (offers, currency) = (solutions.iter().map(Solution::offer).collect(), front.instance.settings().currency);
    let Ok(list) = Shortlist::new(offers, fleet.carbon_price(), currency.as_deref()) else { return String::new() };
    let shown = &list.plans;
    let row = |&index: &usize| (format!("{index:>3} {}", list.names_of(index)), Figures::of(index, &solutions[index]));
    let rows = shown.iter().map(row).chain(today.map(|today| ("    today".into(), Figures::of_baseline(today))));
    let routes = shown.iter().map(|&index| solutions[index].routes()).chain(today.map(|today| &today.routes[..]));
    let mut table = side_by_side(&rows.collect::<Vec<_>>());
    table.headings[0] = "plan".into();
    table.insert_column(3, "longest h", routes.map(|routes| format!("{:.2}", longest_shift_h(routes))));
    [
        table.to_text(),
        choices_in_words(&list, solutions),
        savings(solutions, shown, today),
        about_cheapest(front, list.cheapest_plan()),
    ]
    .concat()
}

fn choices_in_words(list: &Shortlist, solutions: &[Solution]) -> String {
    let cheapest = SolutionRecord::from(&solutions[list.cheapest_plan()]);
    let line =
        |&plan: &usize| format!("Plan {plan} {}.", list.difference(plan, [&(&solutions[plan]).into(), &cheapest]));
    let others = list.plans.iter().filter(|&&plan| plan != list.cheapest_plan()).map(line);
    let lines: String = list.verdict().into_iter().chain(others).map(|line| printable(&line) + "\n").collect();
    if lines.is_empty() { lines } else { format!("\n{lines}") }
}

/// Its changes against the start, and on a day with trucks of the user's own, what those use.
fn about_cheapest(front: &Front, index: usize) -> String {
    let (plan, instance, name) = (&front.solutions[index], &front.instance, format!("plan {index}"));
    let has_own_trucks =
        instance.fleet().is_listed() || instance.truck(0).consumption.is_some() || instance.road_times().is_some();
    let trucks =
        has_own_trucks.then(|| TruckDay::all_of(&plan.into(), instance.nodes(), instance.fleet()).unwrap_or_default());
    let parts = [
        front.start.as_ref().map(|start| changes::to_text(&name, &start.changes_in(plan))),
        trucks.map(|trucks| consumption::to_text(&name, &Vec::from_iter(trucks.iter().map(TruckConsumption::from)))),
    ];
    parts.into_iter().flatten().map(|part| format!("\n{part}")).collect()
}

fn longest_shift_h(routes: &[Route]) -> f64 {
    routes.iter().map(Route::duration_s).fold(0.0, f64::max) / 3600.0
}

/// What each of the `shown` plans saves against today's, after a blank line.
fn savings(solutions: &[Solution], shown: &[usize], today: Option<&Baseline>) -> String {
    let Some(today) = today else { return String::new() };
    if let Some(refusal) = Savings::against(today, &solutions[0]).other_orders() {
        return format!("\n{refusal}\n");
    }
    let mut table =
        Table::new(["plan", "cost saved", "by routes", "by speeds", "CO2 kg saved", "by routes", "by speeds"]);
    let mut caveat = None;
    for &index in shown {
        let savings = Savings::against(today, &solutions[index]);
        let parts: [Amount; 3] = [savings.saved, savings.from_routes, savings.from_speeds];
        // What rounds to nothing gets no sign.
        let fixed = |value: f64, decimals: i32| {
            format!("{:.1$}", (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0, decimals as usize)
        };
        let figures = [parts.map(|part| fixed(part.total_cost, 2)), parts.map(|part| fixed(part.co2_kg, 1))];
        table.rows.push(std::iter::once(format!("{index:>3}")).chain(figures.concat()).collect());
        caveat = savings.caveat();
    }
    let caveat = caveat.map(|line| line + "\n").unwrap_or_default();
    let assumption = "The part by speeds, departures included, holds if drivers now go as fast as they may.";
    format!("\nAgainst today's plan:\n{}{assumption}\n{caveat}", table.to_text())
}

/// What evener shifts cost: for each length of the longest shift, the cheapest plan.
fn fairness(solutions: &[Solution], today: Option<&Baseline>) -> String {
    let shifts_h =
        |solution: &Solution| solution.routes().iter().map(|route| route.duration_s() / 3600.0).collect::<Vec<_>>();
    let point = |solution: &Solution| [solution.total_cost(), longest_shift_h(solution.routes())];
    let points: Vec<Point> = solutions.iter().map(point).collect();
    let steps = non_dominated(&points);
    let (Some(&[least_cost, longest_h]), Some(&[_, shortest_h])) = (steps.first(), steps.last()) else {
        return String::new();
    };
    let limits_h = FAIRNESS_CUTS.map(|cut| longest_h * (1.0 - cut)).into_iter().chain([shortest_h]);
    let mut shown: Vec<&Point> = limits_h.filter_map(|limit_h| steps.iter().find(|step| step[1] <= limit_h)).collect();
    shown.dedup();
    let mut table =
        Table::new(["plan", "longest shift h", "cut", "shortest h", "trucks", "CO2 kg", "total cost", "extra cost"]);
    let shown: Vec<usize> =
        shown.into_iter().filter_map(|step| points.iter().position(|point| point == step)).collect();
    for &index in &shown {
        let step = points[index];
        let share = |part: f64, whole: f64| format!("{:.1}%", 100.0 * part / whole.max(f64::MIN_POSITIVE));
        table.rows.push(vec![
            format!("{index:>3}"),
            format!("{:.2}", step[1]),
            share(longest_h - step[1], longest_h),
            format!("{:.2}", shifts_h(&solutions[index]).into_iter().fold(f64::INFINITY, f64::min)),
            solutions[index].routes().len().to_string(),
            format!("{:.1}", solutions[index].co2_kg()),
            format!("{:.2}", step[0]),
            share(step[0] - least_cost, least_cost),
        ]);
    }
    if solutions[0].instance().fleet().is_listed() {
        let types = |&index: &usize| TypeCounts::new(solutions[index].routes().iter().map(Route::truck)).to_text();
        table.insert_column(table.headings.len(), "by type", shown.iter().map(types));
    }
    let mark = today.map(|today| [today.amount().total_cost, longest_shift_h(&today.routes)]);
    let plot = plot_with_axes(&steps, mark, ["total cost", "longest shift, hours"]);
    format!("{}{}\n{plot}", table.to_text(), savings(solutions, &shown, today))
}

/// The second objective against the first.
pub fn plot(solutions: &[Solution], today: Option<&Baseline>) -> String {
    let points: Vec<Point> = solutions.iter().map(Solution::objectives).collect();
    plot_with_axes(&points, today.map(Baseline::objectives), AxisNames::of_solutions(solutions).words())
}

fn plot_with_axes(points: &[Point], today: Option<Point>, [across_name, up_name]: [&str; 2]) -> String {
    if points.is_empty() {
        return "(nothing to plot)\n".into();
    }
    let [across, up] = [0, 1].map(|axis| {
        let values = || points.iter().chain(&today).map(|point| point[axis]);
        let (low, high) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        let margin = if high - low > 1e-9 * high.abs() { 0.0 } else { 0.01 * high.abs().max(1.0) };
        (low - margin, high + margin)
    });
    // The chart works in single precision, so it gets shares of the range and the labels are written here.
    let share = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)) as f32;
    let dots: Vec<(f32, f32)> = points.iter().map(|point| (share(point[0], across), share(point[1], up))).collect();
    let fitted = |window: usize| window.saturating_sub(BESIDE_PLOT_COLUMNS).clamp(MIN_PLOT_COLUMNS, MAX_PLOT_COLUMNS);
    let columns = window::columns().map_or(PLOT_COLUMNS, fitted);
    // A column has two dots, and the chart adds a column for its right edge.
    let mut chart = Chart::new_with_y_range(2 * (columns as u32 - 1), PLOT_HEIGHT, 0.0, 1.0, 0.0, 1.0);
    let shape = Shape::Points(&dots);
    let chart = chart.lineplot(&shape);
    chart.figures();
    let frame = chart.frame();
    let last_row = frame.lines().count() - 1;
    let mut rows: Vec<String> = frame.lines().map(String::from).collect();
    let mut text = format!("{up_name}\n");
    if let Some([x, y]) = today {
        let row = ((1.0 - share(y, up)) * PLOT_HEIGHT as f32).round() as usize / 4;
        let column = (share(x, across) * 2.0 * (columns - 1) as f32).round() as usize / 2;
        let dots = &mut rows[row.min(last_row)];
        *dots = format!("{dots:columns$}")
            .chars()
            .enumerate()
            .map(|(at, dot)| if at == column { TODAY } else { dot })
            .collect();
        text = format!("{up_name} ({TODAY} is today's plan)\n");
    }
    for (row, dots) in rows.iter().enumerate() {
        let label =
            [(0, up.1), (last_row, up.0)].iter().find(|label| label.0 == row).map(|label| format!("{:.2}", label.1));
        text += &format!("{:>10} │{}\n", label.unwrap_or_default(), dots.trim_end_matches([' ', '\u{2800}']));
    }
    text += &format!("{:>10} └{}\n", "", "─".repeat(columns));
    let (third, half) = (columns / 3, columns / 2);
    let labels = if across_name.chars().count() <= third {
        format!("{:<third$.2}{across_name:^third$}{:>third$.2}", across.0, across.1)
    } else {
        format!("{:<half$.2}{:>half$.2}\n{:>12}{across_name:^columns$}", across.0, across.1, "")
    };
    format!("{text}{:>12}{}\n", "", labels.trim_end())
}
