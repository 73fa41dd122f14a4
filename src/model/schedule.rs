//! The one forward clock: where a truck is, and when, once its speeds and departure are chosen.
//!
//! Routes, error messages, sheets and reports all read these legs. `check` alone keeps its own arithmetic.

use super::Node;
use super::arc::setup_after;
use super::sequence::RELOAD;
use super::tolerance::DRIVEN_TIME_SLACK_S;

/// How one leg is driven.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub metres: f64,
    pub speed_kmh: f64,
    /// The least time that the road allows, margin included; 0 where it is not known.
    pub road_s: f64,
}

/// What a leg leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LegEnd {
    /// `stop` counts the route's customers from 1, and `window` is the index of the one in which service starts.
    Customer {
        stop: usize,
        window: usize,
    },
    Reload,
    Return,
}

/// A drive, and the stop at its end.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub from: usize,
    pub to: usize,
    pub end: LegEnd,
    pub metres: f64,
    pub speed_kmh: f64,
    pub road_s: f64,
    pub load_kg: f64,
    pub depart_s: f64,
    pub arrive_s: f64,
    pub setup_s: f64,
    /// The time for unloading at a customer, or for a reload.
    pub service_s: f64,
    /// Idle between arriving and leaving, the break aside.
    pub wait_s: f64,
    /// When the break starts and ends, if it is taken at this stop.
    pub break_s: Option<[f64; 2]>,
    /// The start of service, or the return to the depot.
    pub start_s: f64,
    pub leave_s: f64,
}

/// The break of one route.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    /// Among the route's own customers, from 1.
    pub stop: usize,
    pub before_service: bool,
    pub earliest_s: f64,
    pub length_s: f64,
}

/// When a truck's pay begins, and until when its trips are held back.
#[derive(Clone, Copy, Debug)]
pub struct SettingOut<'a> {
    /// The truck leaves then, or when its first trip is released.
    pub departure_s: f64,
    /// For each of the first trips, the time before which it does not leave. Only a day that was planned again has any.
    pub holds_s: &'a [f64],
}

impl From<f64> for SettingOut<'_> {
    fn from(departure_s: f64) -> Self {
        Self { departure_s, holds_s: &[] }
    }
}

/// A truck's stops, and when it sets out.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub nodes: &'a [Node],
    pub start: usize,
    pub stops: &'a [usize],
    /// An open route has no depot to end at.
    pub end: Option<usize>,
    pub pause: Option<Pause>,
    pub setting_out: SettingOut<'a>,
    pub buffer_s: f64,
    pub reload_s: f64,
}

impl Leg {
    /// Its place among the route's customers, from 1, if it ends at one.
    pub fn stop(&self) -> Option<usize> {
        if let LegEnd::Customer { stop, .. } = self.end { Some(stop) } else { None }
    }
}

impl Schedule<'_> {
    /// The legs in order. `drive` is given a leg's number and its two ends. A truck that is late drives on.
    pub fn legs(self, drive: impl Fn(usize, usize, usize) -> Drive) -> impl Iterator<Item = Leg> {
        let (mut aboard_kg, release_s) = self.trip_from(0, 0);
        let (mut from, mut depart_s, mut served) = (self.start, self.setting_out.departure_s.max(release_s), 0);
        let places = self.stops.iter().map(move |&stop| if stop == RELOAD { self.start } else { stop });
        places.chain(self.end).enumerate().map(move |(index, to)| {
            let Drive { metres, speed_kmh, road_s } = drive(index, from, to);
            let arrive_s = depart_s + if metres > 0.0 { metres * (3.6 / speed_kmh) } else { road_s };
            let mut leg = Leg {
                from,
                to,
                end: LegEnd::Return,
                metres,
                speed_kmh,
                road_s,
                load_kg: aboard_kg.max(0.0),
                depart_s,
                arrive_s,
                setup_s: 0.0,
                service_s: 0.0,
                wait_s: 0.0,
                break_s: None,
                start_s: arrive_s,
                leave_s: arrive_s,
            };
            match self.stops.get(index) {
                Some(&RELOAD) => {
                    let (load_kg, release_s) = self.trip_from(index + 1, index + 1 - served);
                    let loaded_s = arrive_s + self.reload_s;
                    (leg.end, leg.service_s, leg.leave_s) = (LegEnd::Reload, self.reload_s, loaded_s.max(release_s));
                    (leg.wait_s, aboard_kg) = (leg.leave_s - loaded_s, load_kg);
                }
                Some(_) => {
                    served += 1;
                    self.serve(served, &mut leg);
                    aboard_kg += self.nodes[to].pickup_kg - self.nodes[to].demand_kg;
                }
                None => {}
            }
            (from, depart_s) = (to, leg.leave_s);
            leg
        })
    }

    /// What the `trip` that begins at this position delivers, and when it may leave. Trips count from 0.
    fn trip_from(&self, position: usize, trip: usize) -> (f64, f64) {
        let hold_s = self.setting_out.holds_s.get(trip).copied().unwrap_or(0.0);
        let orders = self.stops[position..].iter().take_while(|&&stop| stop != RELOAD).map(|&stop| &self.nodes[stop]);
        orders.fold((0.0, hold_s), |(load_kg, release_s), order| {
            (load_kg + order.demand_kg, order.release_s.max(release_s))
        })
    }

    /// Fills in what happens at the customer that `leg` has reached, which is the route's `stop`.
    fn serve(&self, stop: usize, leg: &mut Leg) {
        let node = &self.nodes[leg.to];
        let rest_from = |free_s: f64, before_service: bool| {
            let pause = self.pause.filter(|pause| (pause.stop, pause.before_service) == (stop, before_service))?;
            let from_s = free_s.max(pause.earliest_s);
            Some([from_s, from_s + pause.length_s])
        };
        (leg.setup_s, leg.service_s) = (setup_after(leg.metres, node.setup_s), node.service_s);
        let parked_s = leg.arrive_s + leg.setup_s;
        let break_before = rest_from(parked_s, true);
        let free_s = break_before.map_or(parked_s, |[_, until_s]| until_s);
        let is_missed = |[_, due_s]: &[f64; 2]| free_s > due_s + DRIVEN_TIME_SLACK_S;
        let window = node.windows_s(self.buffer_s).take(node.further_windows_s.len()).take_while(is_missed).count();
        let ready_s = window.checked_sub(1).map_or(node.ready_s, |further| node.further_windows_s[further][0]);
        (leg.end, leg.start_s) = (LegEnd::Customer { stop, window }, free_s.max(ready_s));
        let served_s = leg.start_s + node.service_s;
        let break_after = rest_from(served_s, false);
        let wait_for_break_s = break_before.map_or(0.0, |[from_s, _]| from_s - parked_s)
            + break_after.map_or(0.0, |[from_s, _]| from_s - served_s);
        (leg.wait_s, leg.break_s) = (leg.start_s - free_s + wait_for_break_s, break_before.or(break_after));
        leg.leave_s = break_after.map_or(served_s, |[_, until_s]| until_s);
    }
}
