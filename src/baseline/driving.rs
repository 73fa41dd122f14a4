//! How drivers drive: as fast as the road and the truck allow.

use crate::model::rules::rest_break;
use crate::model::{BreakPlace, BreakRule, Departure, Instance, Leg, RELOAD, Route, Sequence};

/// The truck leaves at opening time, or under free departure just in time for its first stop. Its break is where it
/// passes the fewest limits, and then where the day ends soonest. There is at least one customer.
pub fn flat_out(instance: &Instance, truck: usize, stops: &[usize]) -> Route {
    let (own, first) = (instance.truck(truck), stops[0]);
    let first_trip = stops.iter().take_while(|&&stop| stop != RELOAD);
    let release_s = first_trip.map(|&customer| instance.places()[customer].release_s).fold(0.0, f64::max);
    let way_s = instance.graph(truck).arc(own.start, first).quickest_s();
    let reached_s = own.opens_s.max(release_s) + way_s;
    let ready_s = instance.windows_s(first).find(|&[_, due_s]| reached_s <= due_s).map_or(0.0, |[ready_s, _]| ready_s);
    let leave_for = |arrival_s: f64| match own.departure {
        Departure::Fixed => own.opens_s,
        Departure::Free => own.opens_s.max(release_s).max(arrival_s - way_s),
    };
    let departure_s = leave_for(ready_s);

    let drive = |break_place: Option<BreakPlace>, departure_s: f64| {
        let sequence = Sequence { break_place, ..Sequence::new(truck, stops.to_vec()) };
        Route::at_top_speed(instance, sequence, departure_s)
    };
    let unbroken = drive(None, departure_s);
    let Some(rule) = instance.fleet().break_rule else { return unbroken };
    // Where the first stop opens too late for the break, being in time for it means resting before it.
    let rest_by_s = rule.latest_s.min(ready_s - rule.length_s);
    let departure_s = if ready_s > rule.latest_s { leave_for(rest_by_s) } else { departure_s };
    let with_breaks = break_places(instance, &unbroken, rule).into_iter().map(|place| drive(Some(place), departure_s));
    let judged = with_breaks.map(|route| (route.schedule_violations(instance).len(), route));
    let best = judged.min_by(|a, b| a.0.cmp(&b.0).then(a.1.duration_s().total_cmp(&b.1.duration_s())));
    best.map_or(unbroken, |(_, route)| route)
}

/// There are none if the route needs no break. The first stop is among them even if the truck comes too late for the break.
fn break_places(instance: &Instance, unbroken: &Route, rule: BreakRule) -> Vec<BreakPlace> {
    let legs: Vec<Leg> = unbroken.legs(instance).collect();
    if rest_break::violations(&rule, unbroken.departure_s(), &legs).next().is_none() {
        return Vec::new();
    }
    let stops = legs.iter().filter_map(|leg| Some((leg, leg.stop()?)));
    let ways = stops.flat_map(|(leg, stop)| [(stop, true, leg.arrive_s + leg.setup_s), (stop, false, leg.leave_s)]);
    ways.filter(|&(stop, before_service, free_s)| rule.may_start_at(free_s) || (stop == 1 && before_service))
        .map(|(stop, before_service, _)| BreakPlace::At { stop, before_service })
        .collect()
}
