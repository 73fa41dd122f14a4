//! The one forward clock: where a truck is, and when, once its speeds and departure are chosen.
//!
//! Routes, error messages, sheets and reports all read these legs. `check` alone keeps its own arithmetic.

use super::Node;

/// How one leg is driven.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub metres: f64,
    pub speed_kmh: f64,
    /// The least time that the road allows, margin included; 0 where it is not known.
    pub road_s: f64,
}

/// A drive, and the stop at its end.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub from: usize,
    pub to: usize,
    pub metres: f64,
    pub speed_kmh: f64,
    pub road_s: f64,
    pub load_kg: f64,
    pub depart_s: f64,
    pub arrive_s: f64,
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
    /// Among the route's own stops, from 1.
    pub stop: usize,
    pub before_service: bool,
    pub earliest_s: f64,
    pub length_s: f64,
}

/// A truck's stops, and when it sets out.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub nodes: &'a [Node],
    pub start: usize,
    pub customers: &'a [usize],
    /// An open route has no depot to end at.
    pub end: Option<usize>,
    pub pause: Option<Pause>,
    pub departure_s: f64,
}

impl Schedule<'_> {
    /// The legs in order. `drive` is given a leg's number and its two ends. A truck that is late drives on.
    pub fn legs(self, drive: impl Fn(usize, usize, usize) -> Drive) -> impl Iterator<Item = Leg> {
        let mut aboard_kg: f64 = self.customers.iter().map(|&customer| self.nodes[customer].demand_kg).sum();
        let (mut from, mut depart_s) = (self.start, self.departure_s);
        self.customers.iter().copied().chain(self.end).enumerate().map(move |(index, to)| {
            let (Drive { metres, speed_kmh, road_s }, node) = (drive(index, from, to), &self.nodes[to]);
            let arrive_s = depart_s + if metres > 0.0 { metres * (3.6 / speed_kmh) } else { road_s };
            let rest_from = |free_s: f64, before_service: bool| {
                let pause =
                    self.pause.filter(|pause| (pause.stop, pause.before_service) == (index + 1, before_service))?;
                let from_s = free_s.max(pause.earliest_s);
                Some([from_s, from_s + pause.length_s])
            };
            let break_before = rest_from(arrive_s, true);
            let free_s = break_before.map_or(arrive_s, |[_, until_s]| until_s);
            let start_s = if index < self.customers.len() { free_s.max(node.ready_s) } else { free_s };
            let served_s = start_s + node.service_s;
            let break_after = rest_from(served_s, false);
            let wait_for_break_s = break_before.map_or(0.0, |[from_s, _]| from_s - arrive_s)
                + break_after.map_or(0.0, |[from_s, _]| from_s - served_s);
            let leg = Leg {
                from,
                to,
                metres,
                speed_kmh,
                road_s,
                load_kg: aboard_kg.max(0.0),
                depart_s,
                arrive_s,
                wait_s: start_s - free_s + wait_for_break_s,
                break_s: break_before.or(break_after),
                start_s,
                leave_s: break_after.map_or(served_s, |[_, until_s]| until_s),
            };
            (from, depart_s, aboard_kg) = (to, leg.leave_s, aboard_kg - node.demand_kg);
            leg
        })
    }
}
