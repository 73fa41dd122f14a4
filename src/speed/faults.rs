//! Why a route has no schedule.

use super::course::{Course, Timing};
use super::evaluator::Evaluator;
use super::kernel::AnyDay;
use super::pacing::Pacing;
use crate::error::Error;
use crate::model::{Instance, Misfit, Sequence, TIME_SLACK_S, TruckType, legs_at};

/// The error for a sequence that the evaluator has refused.
pub fn explain(instance: &Instance, sequence: &Sequence) -> Error {
    let truck = if instance.fleet().is_listed() {
        format!(" of `{}`", instance.truck(sequence.truck).name)
    } else {
        String::new()
    };
    Error::infeasible(format!("route {:?}{truck} {}", sequence.customers, why_not(instance, sequence)))
}

/// The first rule that such a sequence breaks, in words that follow its name.
pub fn why_not(instance: &Instance, sequence: &Sequence) -> String {
    let (truck, nodes) = (instance.truck(sequence.truck), instance.nodes());
    if let Some(misfit) = instance.misfit(truck, sequence.customers.iter().copied()) {
        return describe_misfit(instance, truck, misfit);
    }
    let moment = |at_s: f64| instance.typed_units().moment(at_s);
    let (unbroken, mut end_s) = (Sequence::new(sequence.truck, sequence.customers.clone()), truck.opens_s);
    for leg in legs_at(instance, &unbroken, |_| f64::INFINITY, truck.opens_s) {
        if leg.start_s > nodes[leg.to].due_s + TIME_SLACK_S {
            let (who, earliest, due) = (instance.label(leg.to), moment(leg.start_s), moment(nodes[leg.to].due_s));
            return format!("reaches {who} at {earliest} at the earliest, but it is due by {due}");
        }
        end_s = leg.leave_s;
    }
    if end_s > truck.depot_closes_s + TIME_SLACK_S {
        return format!(
            "ends at {} at the earliest, but its depot closes at {}",
            moment(end_s),
            moment(truck.depot_closes_s)
        );
    }
    let (mut course, mut timing) = (Course::default(), Timing::default());
    let is_on_time = course.lay_out::<true>(instance, truck, sequence.customers.iter().copied());
    if !is_on_time || course.schedule::<true>(truck, truck.fastest_pace, &mut timing) > truck.max_shift_s + TIME_SLACK_S
    {
        return format!("cannot be driven within `max_shift_hours` ({})", truck.max_shift_s / 3600.0);
    }
    match truck.electric {
        Some(electric) if !Pacing::<AnyDay>::new(&course, truck, &mut timing, true).is_feasible() => {
            format!(
                "needs more than its `battery_kwh` ({}), however slowly the windows let it drive",
                electric.battery_kwh
            )
        }
        _ if Evaluator::default().load_sequence(instance, sequence).is_some() => {
            "is not accepted by the instance's rule".into()
        }
        _ => "has no stop at which the `break` fits".into(),
    }
}

/// In words that follow a route's name.
pub fn describe_misfit(instance: &Instance, truck: &TruckType, misfit: Misfit) -> String {
    match misfit {
        Misfit::Weight { load_kg } => {
            let [load, capacity] = [load_kg, truck.vehicle.capacity_kg].map(|kg| instance.typed_units().mass(kg));
            format!("carries {load}, above the capacity of {capacity}")
        }
        Misfit::Limit { limit, amount } => {
            let heading = &instance.fleet().limit_headings[limit];
            format!("carries {amount} `{heading}`, above the limit of {}", truck.limits[limit])
        }
        Misfit::Together { pair: [a, b] } => {
            format!("has both {} and {}, which are kept apart", instance.label(a), instance.label(b))
        }
        Misfit::NotAllowed { customer } => format!("may not serve {}, by its `trucks`", instance.label(customer)),
    }
}
