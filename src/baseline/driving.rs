//! How drivers drive: as fast as the road and the truck allow. And the limits of time and range that this breaks.

use crate::model::{BreakPlace, BreakRule, Departure, Instance, Route, Sequence};

/// Lateness that is only rounding.
const SLACK_S: f64 = 1e-3;
const RANGE_SLACK: f64 = 1e-8;

/// A limit that a route passes as it is driven.
#[derive(Clone, Copy, Debug)]
pub enum Overrun {
    Window { customer: usize, start_s: f64 },
    Break { customer: usize, start_s: f64 },
    Closing { end_s: f64 },
    Shift,
    Battery,
}

/// The truck leaves at opening time, or under free departure just in time for its first stop. Its break is where it
/// passes the fewest limits, and then where the day ends soonest. There is at least one customer.
pub fn flat_out(instance: &Instance, truck: usize, customers: &[usize]) -> Route {
    let (own, first) = (instance.truck(truck), customers[0]);
    let ready_s = instance.nodes()[first].ready_s;
    let leave_for = |arrival_s: f64| match own.departure {
        Departure::Fixed => own.opens_s,
        Departure::Free => own.opens_s.max(arrival_s - instance.least_s(own, own.start, first)),
    };
    let departure_s = leave_for(ready_s);
    let no_limit_kmh = vec![f64::INFINITY; customers.len() + 1];
    let drive = |break_place: Option<BreakPlace>, departure_s: f64| {
        let sequence = Sequence { break_place, ..Sequence::new(truck, customers.to_vec()) };
        Route::drive(instance, sequence, &no_limit_kmh, departure_s)
    };
    let unbroken = drive(None, departure_s);
    let Some(rule) = instance.fleet().break_rule else { return unbroken };
    // Where the first stop opens too late for the break, being in time for it means resting before it.
    let rest_by_s = rule.latest_s.min(ready_s - rule.length_s);
    let departure_s = if ready_s > rule.latest_s { leave_for(rest_by_s) } else { departure_s };
    let with_breaks = break_places(instance, &unbroken, rule).into_iter().map(|place| drive(Some(place), departure_s));
    let judged = with_breaks.map(|route| (overruns(instance, &route).len(), route));
    let best = judged.min_by(|a, b| a.0.cmp(&b.0).then(a.1.duration_s().total_cmp(&b.1.duration_s())));
    best.map_or(unbroken, |(_, route)| route)
}

/// None if the route needs no break. The first stop is among them even if the truck comes too late for the break.
fn break_places(instance: &Instance, unbroken: &Route, rule: BreakRule) -> Vec<BreakPlace> {
    let (departure_s, by_s) = (unbroken.departure_s(), rule.latest_s + SLACK_S);
    if departure_s >= rule.latest_s - SLACK_S || departure_s + unbroken.duration_s() <= by_s {
        return Vec::new();
    }
    let stops = unbroken.legs(instance).zip(1..=unbroken.customers().len());
    let ways = stops.flat_map(|(leg, stop)| [(stop, true, leg.arrive_s), (stop, false, leg.leave_s)]);
    ways.filter(|&(stop, before_service, free_s)| free_s <= by_s || (stop == 1 && before_service))
        .map(|(stop, before_service, _)| BreakPlace::At { stop, before_service })
        .collect()
}

pub fn overruns(instance: &Instance, route: &Route) -> Vec<Overrun> {
    let truck = instance.truck(route.sequence().truck);
    let break_by_s = instance.fleet().break_rule.map_or(f64::INFINITY, |rule| rule.latest_s);
    let mut overruns = Vec::new();
    for leg in route.legs(instance).take(route.customers().len()) {
        if leg.start_s > instance.nodes()[leg.to].due_s + SLACK_S {
            overruns.push(Overrun::Window { customer: leg.to, start_s: leg.start_s });
        }
        if let Some([start_s, _]) = leg.break_s.filter(|[start_s, _]| *start_s > break_by_s + SLACK_S) {
            overruns.push(Overrun::Break { customer: leg.to, start_s });
        }
    }
    let end_s = route.departure_s() + route.duration_s();
    overruns.extend((end_s > truck.depot_closes_s + SLACK_S).then_some(Overrun::Closing { end_s }));
    overruns.extend((route.duration_s() > truck.max_shift_s + SLACK_S).then_some(Overrun::Shift));
    overruns.extend((route.fuel_cost() > truck.max_fuel_cost * (1.0 + RANGE_SLACK)).then_some(Overrun::Battery));
    overruns
}
