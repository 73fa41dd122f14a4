//! What a planner must know before a plan is driven: orders that are left out, long spells at the wheel, and calls at a
//! depot that is shut.

use super::day::{Day, TypeCounts};
use super::table::{counted, printable, sentence};
use super::truck_day::{TruckDay, truck_title};
use crate::baseline::Baseline;
use crate::error::culprits;
use crate::formats::{RouteRecord, SolutionRecord};
use crate::model::{Feature, Leg, Route, Solution, clock_nearest_minute, truck_called};

const LONGEST_SPELL_S: f64 = 4.5 * 3600.0;
const SHORTEST_BREAK_S: f64 = 45.0 * 60.0;
const ROUNDING_S: f64 = 1e-3;
const ORDERS_LISTED: usize = 20;

/// For one plan that is about to be used.
pub fn of_plan(plan: &SolutionRecord, day: &Day) -> Vec<String> {
    let titled = |(index, route): (usize, &RouteRecord)| {
        Some((title(&route.label_at(index), route.truck.as_deref()), day.legs(route).ok()?))
    };
    let trucks: Vec<(String, Vec<Leg>)> = plan.routes.iter().enumerate().filter_map(titled).collect();
    let spells: Vec<String> =
        trucks.iter().filter_map(|(truck, legs)| long_spell(truck, legs.iter().copied())).collect();
    let driving = (!spells.is_empty()).then(|| format!("{}; {}", spells.join("; "), remedy(day)));
    let at_shut_depots = trucks.iter().flat_map(|(truck, legs)| shut_depots(truck, legs, day));
    unserved(day).into_iter().chain(driving).chain(with_depot_remedy(at_shut_depots)).collect()
}

/// What one driver must know, as whole sentences for a sheet or a page.
pub fn of_truck(truck: &TruckDay, day: &Day) -> Vec<String> {
    let name = title(&truck.label, truck.type_name.as_deref());
    let spell = long_spell(&name, truck.legs.iter().copied());
    spell.into_iter().chain(shut_depots(&name, &truck.legs, day)).map(|text| sentence(&text)).collect()
}

/// For a whole front. Nobody drives a benchmark file, so only a real day is warned of long spells.
pub fn of_front(solutions: &[Solution]) -> Vec<String> {
    let Some(first) = solutions.first() else { return Vec::new() };
    let (day, instance) = (Day::of_solution(first), first.instance());
    let is_real_day = instance.road_times().is_some() || instance.fleet().is_listed() || day.has_break;
    let driving = if is_real_day { long_spells_in(solutions, &day) } else { None };
    unserved(&day)
        .into_iter()
        .chain(driving)
        .chain(shut_depots_in(solutions, &day))
        .chain(row_used_twice(solutions))
        .collect()
}

/// A fleet table with no counts is read as types, but its author may have listed single vehicles.
fn row_used_twice(solutions: &[Solution]) -> Option<String> {
    let most_used = |solution: &Solution| {
        let counts = TypeCounts::new(solution.routes().iter().map(Route::truck));
        counts.0.into_iter().max_by_key(|&(_, count)| count)
    };
    let doubtful = solutions.iter().filter(|solution| solution.instance().fleet_rows_may_be_vehicles());
    let (name, count) =
        doubtful.filter_map(most_used).filter(|&(_, count)| count > 1).max_by_key(|&(_, count)| count)?;
    Some(format!(
        "the fleet's row `{}` drives {count} routes at once, as it is read as a type with no limit; if each row is one vehicle, \
         head their names `registration`, or else add a column `count`",
        printable(&name)
    ))
}

/// For today's plan.
pub fn of_baseline(today: &Baseline) -> Option<String> {
    let (instance, day) = (&today.instance, Day::of_instance(&today.instance));
    let calls = today.routes.iter().zip(&today.labels).flat_map(|(route, label)| {
        shut_depots(&printable(&truck_called(label)), &route.legs(instance).collect::<Vec<Leg>>(), &day)
    });
    with_depot_remedy(calls).map(|text| format!("in today's plan, {text}"))
}

fn shut_depots_in(solutions: &[Solution], day: &Day) -> Option<String> {
    // A truck that returns to its start does both within that depot's hours.
    if !solutions[0].instance().has(Feature::OtherEnd) {
        return None;
    }
    let calls_in = |(plan, solution): (usize, &Solution)| {
        let calls = solution.routes().iter().zip(solution.labels()).flat_map(|(route, label)| {
            shut_depots(&title(&label, route.truck()), &route.legs(solution.instance()).collect::<Vec<Leg>>(), day)
        });
        Some((plan, with_depot_remedy(calls)?))
    };
    let mut affected = solutions.iter().enumerate().filter_map(calls_in);
    let (plan, calls) = affected.next()?;
    Some(match affected.count() {
        0 => format!("in plan {plan}, {calls}"),
        others => {
            format!("in {} a truck is at a depot that is shut. In plan {plan}, {calls}", counted(1 + others, "plan"))
        }
    })
}

/// The rules keep only the opening of a route's start and the closing of its end. This names the other two hours, where
/// the route does not keep them.
fn shut_depots(truck: &str, legs: &[Leg], day: &Day) -> Vec<String> {
    let (Some(first), Some(last)) = (legs.first(), legs.last()) else { return Vec::new() };
    let (start, end) = (&day.nodes[first.from], &day.nodes[last.to]);
    let mut calls = Vec::new();
    if first.depart_s > start.due_s + ROUNDING_S {
        let (leaves, closes) = (clock_nearest_minute(first.depart_s), clock_nearest_minute(start.due_s));
        calls.push(format!("{truck} leaves {} at {leaves}, but that depot closes at {closes}", printable(&start.name)));
    }
    if day.is_depot(last.to) && last.arrive_s < end.ready_s - ROUNDING_S {
        let (arrives, opens) = (clock_nearest_minute(last.arrive_s), clock_nearest_minute(end.ready_s));
        calls.push(format!("{truck} ends at {} at {arrives}, but that depot opens at {opens}", printable(&end.name)));
    }
    calls
}

fn with_depot_remedy(calls: impl Iterator<Item = String>) -> Option<String> {
    let calls = culprits(calls, "; ");
    (!calls.is_empty()).then(|| {
        format!("{calls}. A plan keeps only the opening of its start and the closing of its end, so make sure that the driver can get in and out")
    })
}

fn title(label: &str, truck_type: Option<&str>) -> String {
    printable(&truck_title(label, truck_type))
}

fn long_spells_in(solutions: &[Solution], day: &Day) -> Option<String> {
    let first_spell = |(plan, solution): (usize, &Solution)| {
        let spell = |(route, label): (&Route, String)| {
            long_spell(&title(&label, route.truck()), route.legs(solution.instance()))
        };
        Some((plan, solution.routes().iter().zip(solution.labels()).find_map(spell)?))
    };
    let mut affected = solutions.iter().enumerate().filter_map(first_spell);
    let (plan, spell) = affected.next()?;
    let others = match affected.count() {
        0 => String::new(),
        count => format!(", as is a driver in {}", counted(count, "other plan")),
    };
    Some(format!("in plan {plan}, {spell}{others}; {}", remedy(day)))
}

fn unserved(day: &Day) -> Option<String> {
    let count = day.unserved.len();
    let mut text = format!("{} {} not served:", counted(count, "order"), if count == 1 { "is" } else { "are" });
    for order in day.unserved.iter().take(ORDERS_LISTED) {
        text += &format!("\n  {}: {}", printable(&order.label()), printable(&order.reason));
    }
    if count > ORDERS_LISTED {
        text += &format!("\n  and {} more, which the front file lists", count - ORDERS_LISTED);
    }
    (count > 0).then_some(text)
}

/// Says so, if the driver of this truck is at the wheel for too long.
fn long_spell(truck: &str, legs: impl Iterator<Item = Leg>) -> Option<String> {
    let spell_s = longest_spell_s(legs);
    (spell_s > LONGEST_SPELL_S + ROUNDING_S).then(|| {
        let hours = spell_s / 3600.0;
        format!("the driver of {truck} is at the wheel for {hours:.2} hours with no 45-minute break")
    })
}

/// Only the planned break ends a spell: a driver who waits or unloads may not be resting.
fn longest_spell_s(legs: impl Iterator<Item = Leg>) -> f64 {
    let (mut spell_s, mut longest_s) = (0.0, 0.0);
    for leg in legs {
        spell_s += leg.arrive_s - leg.depart_s;
        longest_s = f64::max(longest_s, spell_s);
        if leg.break_s.is_some_and(|[from_s, until_s]| until_s - from_s >= SHORTEST_BREAK_S - ROUNDING_S) {
            spell_s = 0.0;
        }
    }
    longest_s
}

fn remedy(day: &Day) -> &'static str {
    match day.has_break {
        true => "to keep to 4.5 hours, give the `break` setting `after_driving_hours: 4.5` and 45 minutes",
        false => "that is over 4.5 hours, so plan one with `break: { minutes: 45, after_driving_hours: 4.5 }`",
    }
}
