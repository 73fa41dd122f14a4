//! How a route from outside is driven: as fast as the road and the truck allow, or at the speeds that come with it.

use super::listed_route::ListedTimes;
use crate::model::rules::rest_break;
use crate::model::{BreakPlace, BreakRule, Departure, Instance, Leg, LegEnd, Route, Sequence, SettingOut, trips_in};

/// A time or a speed in a table may be this far from the one that was planned.
const ROUNDING_S: f64 = 30.0;
const ROUNDING_KMH: f64 = 0.5;

/// The route of a driver who is given only the stops. There is at least one customer.
pub fn flat_out(instance: &Instance, truck: usize, stops: &[usize]) -> Route {
    as_listed(instance, truck, stops, &ListedTimes::default())
}

/// The route with the times that are listed. A leg with no listed speed is driven flat out.
pub fn as_listed(instance: &Instance, truck: usize, stops: &[usize], times: &ListedTimes) -> Route {
    let (own, sequence) = (instance.truck(truck), Sequence::new(truck, stops.to_vec()));
    let drive = |setting_out: Option<SettingOut>, faster_kmh: f64| {
        let listed_kmh = times.speeds_kmh.iter().map(|kmh| kmh + faster_kmh);
        let speeds_kmh: Vec<f64> = listed_kmh.chain(std::iter::repeat(f64::INFINITY)).take(stops.len() + 1).collect();
        Drive { instance, sequence: &sequence, speeds_kmh, setting_out }.with_best_break(times)
    };
    let Some(departure_s) = times.departure_s else { return drive(None, 0.0) };
    if times.is_exact {
        return drive(Some(SettingOut { departure_s, holds_s: &times.holds_s }), 0.0);
    }
    let first_trip = trips_in(stops).take(1).flatten();
    let free_s = first_trip.map(|&customer| instance.places()[customer].release_s).fold(own.opens_s, f64::max);
    let leaving_at = |leaves_s: f64, faster_kmh: f64| match own.departure {
        _ if leaves_s < own.opens_s => drive(Some(leaves_s.into()), faster_kmh),
        Departure::Free => drive(Some(leaves_s.into()), faster_kmh),
        Departure::Fixed if leaves_s <= free_s + ROUNDING_S => drive(Some(own.opens_s.into()), faster_kmh),
        Departure::Fixed => drive(Some(SettingOut { departure_s: leaves_s, holds_s: &[leaves_s] }), faster_kmh),
    };
    if departure_s < own.opens_s - ROUNDING_S {
        return leaving_at(departure_s, 0.0);
    }
    // Rounding must not make a truck late, nor make it need a break.
    let stated = leaving_at(departure_s.max(own.opens_s), 0.0);
    let eased = leaving_at((departure_s - ROUNDING_S).max(own.opens_s), ROUNDING_KMH);
    let faults = |route: &Route| (route.schedule_violations(instance).len(), route.break_s().is_some());
    if faults(&eased) < faults(&stated) { eased } else { stated }
}

struct Drive<'a> {
    instance: &'a Instance,
    sequence: &'a Sequence,
    speeds_kmh: Vec<f64>,
    /// With none, the truck leaves at opening time, or under free departure as late as that makes no difference.
    setting_out: Option<SettingOut<'a>>,
}

impl Drive<'_> {
    /// The break is where it passes the fewest limits, then where it is listed, and then where the day ends soonest.
    fn with_best_break(&self, times: &ListedTimes) -> Route {
        let instance = self.instance;
        let Some(rule) = instance.fleet().break_rule else { return self.drive(None) };
        if let (true, &[place]) = (times.is_exact, &times.break_places[..]) {
            return self.drive(Some(place));
        }
        let unbroken = self.drive(None);
        let legs: Vec<Leg> = unbroken.legs(instance).collect();
        if rest_break::violations(&rule, unbroken.departure_s(), &legs).next().is_none() {
            return unbroken;
        }
        let judged = break_places(instance, &self.drive_early(None), rule).into_iter().map(|place| {
            let route = self.drive(Some(place));
            let standing = (route.schedule_violations(instance).len(), !times.break_places.contains(&place));
            (standing, [route.departure_s() + route.duration_s(), route.duration_s()].map(f64::round), route)
        });
        let best = judged.min_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])).then(a.1[1].total_cmp(&b.1[1])));
        best.map_or(unbroken, |(.., route)| route)
    }

    fn drive_early(&self, break_place: Option<BreakPlace>) -> Route {
        let setting_out = self.setting_out.unwrap_or(self.instance.truck(self.sequence.truck).opens_s.into());
        Route::drive(self.instance, Sequence { break_place, ..self.sequence.clone() }, &self.speeds_kmh, setting_out)
    }

    fn drive(&self, break_place: Option<BreakPlace>) -> Route {
        let early = self.drive_early(break_place);
        if self.setting_out.is_some() || self.instance.truck(self.sequence.truck).departure == Departure::Fixed {
            return early;
        }
        let departure_s = early.departure_s() + harmless_delay_s(self.instance, &early);
        Route::drive(self.instance, early.sequence().clone(), &self.speeds_kmh, departure_s)
    }
}

/// How much later a truck can leave without ending its day later, and without being late, or later than it is, anywhere.
/// Each wait on the way takes up some of a delay.
fn harmless_delay_s(instance: &Instance, route: &Route) -> f64 {
    let latest_break_s = instance.fleet().break_rule.map_or(f64::INFINITY, |rule| rule.latest_s);
    let (mut clock_s, mut waited_s, mut delay_s) = (route.departure_s(), 0.0, f64::INFINITY);
    for leg in route.legs(instance) {
        waited_s += leg.depart_s - clock_s;
        clock_s = leg.arrive_s + leg.setup_s;
        let due_s = match leg.end {
            LegEnd::Customer { window, .. } => {
                let mut windows_s = instance.nodes()[leg.to].windows_s(instance.fleet().buffer_s);
                windows_s.nth(window).map_or(f64::INFINITY, |[_, due_s]| due_s)
            }
            LegEnd::Reload => instance.truck(route.sequence().truck).last_reload_s,
            LegEnd::Return => f64::INFINITY,
        };
        let mut tasks = vec![[leg.start_s, leg.start_s + leg.service_s, due_s]];
        if let Some([from_s, until_s]) = leg.break_s {
            tasks.insert(usize::from(from_s >= leg.start_s), [from_s, until_s, latest_break_s]);
        }
        for [start_s, end_s, due_s] in tasks {
            waited_s += start_s - clock_s;
            (clock_s, delay_s) = (end_s, delay_s.min(waited_s + (due_s - start_s).max(0.0)));
        }
    }
    delay_s.min(waited_s).max(0.0)
}

/// The first stop is among them even if the truck comes too late for the break.
fn break_places(instance: &Instance, unbroken: &Route, rule: BreakRule) -> Vec<BreakPlace> {
    let stops = unbroken.legs(instance).filter_map(|leg| Some((leg, leg.stop()?)));
    let ways = stops.flat_map(|(leg, stop)| [(stop, true, leg.arrive_s + leg.setup_s), (stop, false, leg.leave_s)]);
    let in_time =
        ways.filter(|&(stop, before_service, free_s)| rule.may_start_at(free_s) || (stop == 1 && before_service));
    in_time.map(|(stop, before_service, _)| BreakPlace::At { stop, before_service }).collect()
}
