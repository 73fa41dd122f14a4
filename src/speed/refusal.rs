//! Why a sequence cannot be driven, in words.

use super::evaluator::{Evaluator, Refusal};
use crate::error::{Error, culprits};
use crate::model::rules::{Violation, loading_violations};
use crate::model::{Instance, RELOAD, Route, Sequence};

/// The error for a sequence that breaks a rule.
pub fn explain(instance: &Instance, sequence: &Sequence) -> Error {
    let name = &instance.truck(sequence.truck).name;
    let of_type = if instance.fleet().is_listed() { format!(" of `{name}`") } else { String::new() };
    let reloads = if sequence.stops.contains(&RELOAD) { " (0 is a reload)" } else { "" };
    Error::infeasible(format!("route {:?}{reloads}{of_type} {}", sequence.stops, why_not(instance, sequence)))
}

/// The first rule that such a sequence breaks, in words that follow its name.
pub fn why_not(instance: &Instance, sequence: &Sequence) -> String {
    let truck = instance.truck(sequence.truck);
    if let Some(violation) = loading_violations(instance, truck, sequence.stops.iter().copied()).next() {
        return violation.describe(instance, truck);
    }
    match Evaluator::default().prepare_sequence(instance, sequence) {
        Err(Refusal::Time) => why_late(instance, sequence),
        Err(Refusal::Battery) => {
            let battery_kwh = truck.electric.map_or(0.0, |electric| electric.battery_kwh);
            format!("needs more than its `battery_kwh` ({battery_kwh}), however slowly the windows let it drive")
        }
        Err(Refusal::Trip) => "has left, and cannot take these orders on these trips".into(),
        Err(Refusal::Break) => why_no_break(instance, sequence),
        Err(Refusal::Distance) => {
            Violation::TooFar { metres: earliest(instance, sequence).distance_m() }.describe(instance, truck)
        }
        Ok(_) => Violation::OwnRule.describe(instance, truck),
    }
}

/// A truck that leaves first thing and drives at top speed is as early everywhere as any can be.
fn earliest(instance: &Instance, sequence: &Sequence) -> Route {
    Route::at_top_speed(instance, sequence.clone().undecided(), instance.truck(sequence.truck).opens_s)
}

fn why_no_break(instance: &Instance, sequence: &Sequence) -> String {
    let driving_s: f64 = earliest(instance, sequence).legs(instance).map(|leg| leg.arrive_s - leg.depart_s).sum();
    match instance.fleet().break_rule {
        Some(rule) if !rule.allows_driving(driving_s) => {
            let [hours, most] = [driving_s, rule.most_driving_s].map(|seconds| seconds / 3600.0);
            format!(
                "drives for at least {hours:.2} hours, and has no stop at which a `break` fits and keeps both spells within `after_driving_hours` ({most})"
            )
        }
        Some(rule) if rule.has_deadline() => {
            let [earliest_start, latest_start] =
                [rule.earliest_s, rule.latest_s].map(|at_s| instance.typed_units().moment(at_s));
            format!(
                "has no stop at which the `break` fits, which must start at a customer between {earliest_start} and {latest_start}"
            )
        }
        _ => "has no stop at which the `break` fits".into(),
    }
}

fn why_late(instance: &Instance, sequence: &Sequence) -> String {
    let (truck, moment) = (instance.truck(sequence.truck), |at_s: f64| instance.typed_units().moment(at_s));
    let awaited = sequence.customers().filter(|&customer| instance.places()[customer].release_s > truck.opens_s);
    let awaited = awaited
        .map(|customer| format!("{} at {}", instance.label(customer), moment(instance.places()[customer].release_s)));
    let releases = Some(culprits(awaited, ", ")).filter(|list| !list.is_empty());
    let releases = releases.map(|list| format!(" (it waits for the release of {list})")).unwrap_or_default();
    let reason = match earliest(instance, sequence).schedule_violations(instance).first() {
        Some(&Violation::Late { customer, start_s }) => {
            let (who, due) = (instance.label(customer), moment(instance.soft_due_s(customer)));
            format!(
                "reaches {who} at {} at the earliest, but it is due by {due}{}",
                moment(start_s),
                instance.fleet().lateness_in_words()
            )
        }
        Some(&Violation::LateReturn { end_s }) => {
            let closes = if truck.hours_s.is_some() { "its `hours` end" } else { "its depot closes" };
            format!("ends at {} at the earliest, but {closes} at {}", moment(end_s), moment(truck.last_return_s))
        }
        Some(late @ Violation::LateReload { .. }) => late.describe(instance, truck),
        Some(Violation::LongShift { .. }) => {
            format!("cannot be driven within `max_shift_hours` ({})", truck.max_shift_s / 3600.0)
        }
        _ => "misses a window by less than a millisecond, even at top speed".into(),
    };
    reason + releases.as_str()
}
