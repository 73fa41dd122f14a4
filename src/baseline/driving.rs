//! How a route from outside is driven: as fast as the road and the truck allow, or at the speeds that come with it.

use super::listed_route::ListedTimes;
use crate::model::rules::rest_break;
use crate::model::{
    BreakPlace, BreakRule, Departure, Instance, Leg, LegEnd, RELOAD, Route, Sequence, SettingOut, trips_in,
};

/// A time or a speed in a table may be this far from the one that was planned.
const ROUNDING_S: f64 = 30.0;
const ROUNDING_KMH: f64 = 0.5;
/// Over a day, those roundings may add up to this.
pub const DRIFT_S: f64 = 300.0;

/// The route of a driver who is given only the stops. There is at least one customer.
pub fn flat_out(instance: &Instance, truck: usize, stops: &[usize]) -> Route {
    as_listed(instance, truck, stops, &ListedTimes::default())
}

/// The route with the times that are listed, and its break where that is best. A leg with no listed speed is driven flat out.
pub fn as_listed(instance: &Instance, truck: usize, stops: &[usize], times: &ListedTimes) -> Route {
    with_times(instance, truck, stops, times, |drive| drive.with_best_break(times))
}

/// The same for a route that may be under way. It takes the break that it shows and no other, since that may be past.
pub fn as_handed_out(instance: &Instance, truck: usize, stops: &[usize], times: &ListedTimes) -> Route {
    match times.shows_breaks {
        true => with_times(instance, truck, stops, times, |drive| drive.with_listed_break(times)),
        false => as_listed(instance, truck, stops, times),
    }
}

fn with_times(
    instance: &Instance,
    truck: usize,
    stops: &[usize],
    times: &ListedTimes,
    with_break: impl Fn(&Drive) -> Route,
) -> Route {
    let (own, sequence) = (instance.truck(truck), Sequence::new(truck, stops.to_vec()));
    let drive = |setting_out: Option<SettingOut>, faster_kmh: f64| {
        let listed_kmh = times.speeds_kmh.iter().map(|kmh| kmh + faster_kmh);
        let speeds_kmh: Vec<f64> = listed_kmh.chain(std::iter::repeat(f64::INFINITY)).take(stops.len() + 1).collect();
        with_break(&Drive { instance, sequence: &sequence, speeds_kmh, setting_out })
    };
    let Some(departure_s) = times.departure_s else { return drive(None, 0.0) };
    if times.is_exact {
        return drive(Some(SettingOut { departure_s, holds_s: &times.holds_s }), 0.0);
    }
    let free_s = release_s(instance, trips_in(stops).next().unwrap_or_default()).max(own.opens_s);
    let leaving_at = |leaves_s: f64, eased_s: f64, faster_kmh: f64| {
        let (departure_s, first_hold_s) = match own.departure {
            _ if leaves_s < own.opens_s => (leaves_s, 0.0),
            Departure::Free => (leaves_s, 0.0),
            Departure::Fixed if leaves_s <= free_s + ROUNDING_S => (own.opens_s, 0.0),
            Departure::Fixed => (leaves_s, leaves_s),
        };
        let later_holds_s =
            waits_at_reloads_s(instance, truck, stops, times).map(|until_s| (until_s - eased_s).max(0.0));
        let mut holds_s: Vec<f64> = std::iter::once(first_hold_s).chain(later_holds_s).collect();
        while holds_s.pop_if(|until_s| *until_s == 0.0).is_some() {}
        drive(Some(SettingOut { departure_s, holds_s: &holds_s }), faster_kmh)
    };
    if departure_s < own.opens_s - ROUNDING_S {
        return leaving_at(departure_s, 0.0, 0.0);
    }
    // Rounding must not make a truck late, nor make it need a break.
    let stated = leaving_at(departure_s.max(own.opens_s), 0.0, 0.0);
    let eased = leaving_at((departure_s - ROUNDING_S).max(own.opens_s), ROUNDING_S, ROUNDING_KMH);
    let faults = |route: &Route| (route.schedule_violations(instance).len(), route.break_s().is_some());
    if faults(&eased) < faults(&stated) { eased } else { stated }
}

fn release_s(instance: &Instance, trip: &[usize]) -> f64 {
    trip.iter().map(|&customer| instance.places()[customer].release_s).fold(0.0, f64::max)
}

/// For each further trip, when a table has it leave, if that is later than loading and releases explain; or else 0.
fn waits_at_reloads_s(
    instance: &Instance,
    truck: usize,
    stops: &[usize],
    times: &ListedTimes,
) -> impl Iterator<Item = f64> {
    let reloads = (0..stops.len()).filter(|&position| stops[position] == RELOAD);
    reloads.zip(trips_in(stops).skip(1)).map(move |(position, trip)| {
        let leg = |position: usize| times.legs.get(position).copied().unwrap_or_default();
        let loaded_s = leg(position).arrives_s.map_or(0.0, |at_s| at_s + instance.truck(truck).reload_s);
        let free_s = loaded_s.max(release_s(instance, trip));
        leg(position + 1).leaves_s.filter(|&leaves_s| leaves_s > free_s + 2.0 * ROUNDING_S).unwrap_or(0.0)
    })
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

    /// A table says at which stop the break is. Its times say whether that is before or after the service.
    fn with_listed_break(&self, times: &ListedTimes) -> Route {
        let standing = |route: &Route| {
            let legs = route.legs(self.instance).zip(&times.legs);
            let apart_s =
                legs.filter_map(|(leg, listed)| Some((leg.depart_s - listed.leaves_s?).abs())).fold(0.0, f64::max);
            (apart_s > DRIFT_S, route.schedule_violations(self.instance).len(), apart_s as u64)
        };
        let places = times.break_places.iter().filter(|_| self.instance.fleet().break_rule.is_some());
        places.map(|&place| self.drive(Some(place))).min_by_key(standing).unwrap_or_else(|| self.drive(None))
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
