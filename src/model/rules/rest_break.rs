//! The break: a route takes it at a customer, unless it ends by the break's latest start or leaves no earlier.

use super::segment::Segment;
use super::time::TimeSegment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::day_settings::{BreakRule, Departure};
use crate::model::graph::Graph;
use crate::model::kernel::Kernel;
use crate::model::schedule::Leg;
use crate::model::tolerance::DRIVEN_TIME_SLACK_S;
use crate::model::visit::{BreakPlace, Visit};

/// Finds where a route can take its break. It keeps its buffers from one route to the next.
#[derive(Clone, Debug, Default)]
pub struct BreakFinder {
    /// For each visit, the segment from there to the return.
    tails: Vec<TimeSegment>,
    places: Vec<BreakPlace>,
}

impl BreakFinder {
    /// The places at which a truck at top speed keeps every window and its shift limit. The route is feasible
    /// without a break, and `arcs` are its legs.
    pub fn places<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        rule: &BreakRule,
        customers: &[usize],
        arcs: &[Arc],
    ) -> &[BreakPlace] {
        let (Self { tails, places }, truck) = (self, graph.truck);
        let segment_of = |visit: Visit| TimeSegment::of(&graph.stop(visit));
        places.clear();
        if truck.opens_s >= rule.latest_s {
            places.push(BreakPlace::LeavesAfter);
            return places;
        }
        tails.resize(arcs.len() + 1, TimeSegment::default());
        tails[arcs.len()] = segment_of(Visit::Return);
        for at in (1..arcs.len()).rev() {
            tails[at] = segment_of(Visit::Customer(customers[at - 1])).join(arcs[at], tails[at + 1]);
        }
        let leaving_late = segment_of(Visit::LateDeparture).join(arcs[0], tails[1]);
        if truck.departure == Departure::Free && leaving_late.is_feasible(truck) {
            places.push(BreakPlace::LeavesAfter);
        }
        let (rest, mut head) = (segment_of(Visit::Break(truck.start)), segment_of(Visit::Departure));
        for stop in 1..arcs.len() {
            let resting_first = head.join(arcs[stop - 1], rest);
            if !resting_first.keeps_windows() {
                // The truck gets here after the break's latest start, so no later place will do.
                return places;
            }
            if resting_first.join(Arc::STAY, tails[stop]).is_feasible(truck) {
                places.push(BreakPlace::At { stop, before_service: true });
            }
            head = head.join(arcs[stop - 1], segment_of(Visit::Customer(customers[stop - 1])));
            if head.join(Arc::STAY, rest).join(arcs[stop], tails[stop + 1]).is_feasible(truck) {
                places.push(BreakPlace::At { stop, before_service: false });
            }
        }
        if head.join(arcs[arcs.len() - 1], segment_of(Visit::EarlyReturn)).is_feasible(truck) {
            places.insert(0, BreakPlace::EndsBefore);
        }
        places
    }
}

impl BreakRule {
    /// Whether a break may still start at this time.
    pub fn may_start_at(&self, at_s: f64) -> bool {
        at_s <= self.latest_s + DRIVEN_TIME_SLACK_S
    }

    /// A window on a clock that stands still during the break. Wherever a route takes its break, it keeps these windows
    /// without one, so they are the rule's screen.
    pub fn leave_out_of(&self, ready_s: f64, due_s: f64) -> [f64; 2] {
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

    /// Whether a route that is out between these times must take the break.
    pub fn is_needed(&self, departure_s: f64, end_s: f64) -> bool {
        self.exemption_for(departure_s) == BreakPlace::EndsBefore && !self.may_start_at(end_s)
    }
}

/// `legs` are those of a whole route.
pub fn violation(rule: &BreakRule, legs: &[Leg]) -> Option<Violation> {
    match legs.iter().find_map(|leg| Some((leg.to, leg.break_s?))) {
        Some((_, [start_s, _])) if rule.may_start_at(start_s) => None,
        Some((customer, [start_s, _])) => Some(Violation::LateBreak { customer, start_s, latest_s: rule.latest_s }),
        None => rule.is_needed(legs[0].depart_s, legs[legs.len() - 1].leave_s).then_some(Violation::MissingBreak),
    }
}
