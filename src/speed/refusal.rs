//! Why a sequence cannot be driven, in words.

use super::evaluator::{Evaluator, Refusal};
use crate::error::Error;
use crate::model::rules::{Violation, loading_violations};
use crate::model::{Instance, Route, Sequence};

/// The error for a sequence that breaks a rule.
pub fn explain(instance: &Instance, sequence: &Sequence) -> Error {
    let name = &instance.truck(sequence.truck).name;
    let of_type = if instance.fleet().is_listed() { format!(" of `{name}`") } else { String::new() };
    Error::infeasible(format!("route {:?}{of_type} {}", sequence.customers, why_not(instance, sequence)))
}

/// The first rule that such a sequence breaks, in words that follow its name.
pub fn why_not(instance: &Instance, sequence: &Sequence) -> String {
    let truck = instance.truck(sequence.truck);
    if let Some(violation) = loading_violations(instance, truck, sequence.customers.iter().copied()).next() {
        return violation.describe(instance, truck);
    }
    match Evaluator::default().prepare_sequence(instance, sequence) {
        Err(Refusal::Time) => why_late(instance, sequence),
        Err(Refusal::Battery) => {
            let battery_kwh = truck.electric.map_or(0.0, |electric| electric.battery_kwh);
            format!("needs more than its `battery_kwh` ({battery_kwh}), however slowly the windows let it drive")
        }
        Err(Refusal::Break) => "has no stop at which the `break` fits".into(),
        Ok(_) => Violation::OwnRule.describe(instance, truck),
    }
}

/// A truck that leaves first thing and drives at top speed is as early everywhere as any can be.
fn why_late(instance: &Instance, sequence: &Sequence) -> String {
    let (truck, moment) = (instance.truck(sequence.truck), |at_s: f64| instance.typed_units().moment(at_s));
    let earliest =
        Route::at_top_speed(instance, Sequence::new(sequence.truck, sequence.customers.clone()), truck.opens_s);
    match earliest.schedule_violations(instance).first() {
        Some(&Violation::Late { customer, start_s }) => {
            let (who, due) = (instance.label(customer), moment(instance.nodes()[customer].due_s));
            format!("reaches {who} at {} at the earliest, but it is due by {due}", moment(start_s))
        }
        Some(&Violation::LateReturn { end_s }) => {
            format!(
                "ends at {} at the earliest, but its depot closes at {}",
                moment(end_s),
                moment(truck.depot_closes_s)
            )
        }
        Some(Violation::LongShift { .. }) => {
            format!("cannot be driven within `max_shift_hours` ({})", truck.max_shift_s / 3600.0)
        }
        _ => "misses a window by less than a millisecond, even at top speed".into(),
    }
}
