//! The break: a route takes it at a customer, unless it ends by the break's latest start or leaves no earlier.
//! Under `after_driving_hours`, the time at the wheel is limited before it and after it, or on a whole route without one.

use super::segment::Segment;
use super::time::TimeSegment;
use super::under_way;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::day_settings::{BreakRule, Departure};
use crate::model::feature::Feature;
use crate::model::graph::Graph;
use crate::model::kernel::Kernel;
use crate::model::schedule::Leg;
use crate::model::tolerance::{DRIVEN_TIME_SLACK_S, TIME_SLACK_S};
use crate::model::truck_type::TruckType;
use crate::model::visit::{BreakPlace, Visit};

/// Finds where a route can take its break. It keeps its buffers from one route to the next.
#[derive(Clone, Debug, Default)]
pub struct BreakFinder {
    /// For each visit, the segment from there to the return.
    tails: Vec<TimeSegment>,
    places: Vec<BreakPlace>,
    /// For each customer, the least time at the wheel up to there.
    driven_s: Vec<f64>,
}

impl BreakFinder {
    /// The places at which a truck at top speed keeps every window and every limit on time. The route makes the `calls`
    /// and is feasible without a break, and `arcs` are its legs.
    pub fn places<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        rule: &BreakRule,
        calls: &[Visit],
        arcs: &[Arc],
    ) -> &[BreakPlace] {
        self.find_in_time(graph, rule, calls, arcs);
        if graph.has(Feature::UnderWay) {
            self.places.retain(|&place| under_way::allows_break(graph.truck, place));
        }
        if graph.has(Feature::DrivingTime) {
            self.keep_within_driving_time(rule.driving_left_s(graph.truck), calls, arcs);
        }
        &self.places
    }

    /// The places that share the driving most evenly come first, since they need the least hurry.
    fn keep_within_driving_time(&mut self, [before_s, after_s]: [f64; 2], calls: &[Visit], arcs: &[Arc]) {
        let Self { places, driven_s, .. } = self;
        let mut whole_s = 0.0;
        driven_s.clear();
        for (leg, arc) in arcs.iter().enumerate() {
            whole_s += arc.least_s;
            driven_s.extend(calls.get(leg).and_then(|visit| visit.customer()).map(|_| whole_s));
        }
        let excess_s = |place: &BreakPlace| match *place {
            BreakPlace::At { stop, .. } => (driven_s[stop - 1] - before_s).max(whole_s - driven_s[stop - 1] - after_s),
            BreakPlace::EndsBefore | BreakPlace::LeavesAfter => whole_s - before_s,
        };
        places.retain(|place| excess_s(place) <= TIME_SLACK_S);
        let rank = |place: &BreakPlace| if matches!(place, BreakPlace::At { .. }) { excess_s(place) } else { f64::MIN };
        places.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    }

    fn find_in_time<K: Kernel>(&mut self, graph: &Graph<K>, rule: &BreakRule, calls: &[Visit], arcs: &[Arc]) {
        let (Self { tails, places, .. }, truck) = (self, graph.truck);
        let segment_of = |visit: Visit| TimeSegment::of(&graph.stop(visit));
        places.clear();
        // A break may still start at that very moment, which only a limit on driving can make of use.
        if truck.opens_s >= rule.latest_s && !graph.has(Feature::DrivingTime) {
            return places.push(BreakPlace::LeavesAfter);
        }
        tails.resize(arcs.len() + 1, TimeSegment::default());
        tails[arcs.len()] = segment_of(Visit::Return);
        for at in (1..arcs.len()).rev() {
            tails[at] = segment_of(calls[at - 1]).join(arcs[at], tails[at + 1]);
        }
        let may_leave_late =
            truck.opens_s >= rule.latest_s || (truck.departure == Departure::Free && rule.has_deadline());
        if may_leave_late && segment_of(Visit::LateDeparture).join(arcs[0], tails[1]).is_feasible(truck) {
            places.push(BreakPlace::LeavesAfter);
        }
        let (rest, mut head, mut stop) = (segment_of(Visit::Break(truck.start)), segment_of(Visit::Departure), 0);
        for (leg, &visit) in calls.iter().enumerate() {
            let resting_first = head.join(arcs[leg], rest);
            head = head.join(arcs[leg], segment_of(visit));
            if visit.customer().is_none() {
                continue;
            }
            if !resting_first.keeps_windows() {
                // The truck gets here after the break's latest start, so no later place will do.
                return;
            }
            stop += 1;
            if resting_first.join(Arc::STAY, tails[leg + 1]).is_feasible(truck) {
                places.push(BreakPlace::At { stop, before_service: true });
            }
            if head.join(Arc::STAY, rest).join(arcs[leg + 1], tails[leg + 2]).is_feasible(truck) {
                places.push(BreakPlace::At { stop, before_service: false });
            }
        }
        if head.join(arcs[arcs.len() - 1], segment_of(Visit::EarlyReturn)).is_feasible(truck) {
            places.insert(0, BreakPlace::EndsBefore);
        }
    }
}

impl BreakRule {
    /// Whether the time of day can call for the break.
    pub fn has_deadline(&self) -> bool {
        self.latest_s.is_finite()
    }

    /// Whether a driver may be at the wheel for so long without a break.
    pub fn allows_driving(&self, driving_s: f64) -> bool {
        driving_s <= self.most_driving_s + DRIVEN_TIME_SLACK_S
    }

    /// The time that a truck may still be at the wheel before the break, and after it.
    pub fn driving_left_s(&self, truck: &TruckType) -> [f64; 2] {
        under_way::driven_s(truck).map(|driven_s| (self.most_driving_s - driven_s).max(0.0))
    }

    /// Whether a break may still start at this time.
    pub fn may_start_at(&self, at_s: f64) -> bool {
        at_s <= self.latest_s + DRIVEN_TIME_SLACK_S
    }

    /// A window on a clock that stands still during the break. Wherever a route takes its break, it keeps these windows
    /// without one, so they are the rule's screen.
    pub fn leave_out_of(&self, ready_s: f64, due_s: f64) -> [f64; 2] {
        if !self.has_deadline() {
            return [ready_s, due_s];
        }
        // A route that leaves too late to need a break counts as having taken it just before.
        let first_s = self.earliest_s.min(self.latest_s - self.length_s);
        [ready_s.min(first_s).max(ready_s - self.length_s), due_s.min(self.latest_s).max(due_s - self.length_s)]
    }

    /// How a route that leaves at `departure_s` would keep the rule without a break.
    pub fn exemption_for(&self, departure_s: f64) -> BreakPlace {
        if departure_s >= self.latest_s - DRIVEN_TIME_SLACK_S {
            BreakPlace::LeavesAfter
        } else {
            BreakPlace::EndsBefore
        }
    }

    /// Whether a route that is out between these times must take the break, however little it drives.
    pub fn is_needed(&self, departure_s: f64, end_s: f64) -> bool {
        self.exemption_for(departure_s) == BreakPlace::EndsBefore && !self.may_start_at(end_s)
    }
}

/// `legs` are those of a whole route.
pub fn violations(rule: &BreakRule, departure_s: f64, legs: &[Leg]) -> impl Iterator<Item = Violation> {
    let too_long = spells_s(legs).filter(|&driving_s| !rule.allows_driving(driving_s));
    let too_long = too_long.map(|driving_s| Violation::LongDrive { driving_s, most_s: rule.most_driving_s });
    untimely(rule, departure_s, legs).into_iter().chain(too_long)
}

/// The time at the wheel before any break, and after it.
pub fn spells_s(legs: &[Leg]) -> impl Iterator<Item = f64> {
    let spells = legs.split_inclusive(|leg| leg.break_s.is_some());
    spells.map(|spell| spell.iter().map(|leg| leg.arrive_s - leg.depart_s).sum())
}

fn untimely(rule: &BreakRule, departure_s: f64, legs: &[Leg]) -> Option<Violation> {
    match legs.iter().find_map(|leg| Some((leg.to, leg.break_s?))) {
        Some((_, [start_s, _])) if rule.may_start_at(start_s) => None,
        Some((customer, [start_s, _])) => Some(Violation::LateBreak { customer, start_s, latest_s: rule.latest_s }),
        None => rule.is_needed(departure_s, legs[legs.len() - 1].leave_s).then_some(Violation::MissingBreak),
    }
}
