//! A route as the speed optimiser sees it: a corridor of gates to pass, and the arcs between them.

use std::hint::select_unpredictable;

use super::capped_string;
use super::taut_string::{self, FreeStart, Gate, Stretch, free_start};
use crate::model::float::larger;
use crate::model::rules::{LoadSegment, Segment, TimeSegment};
use crate::model::{Arc, BreakPlace, Departure, Graph, Kernel, Stop, TruckType, Visit};

/// The best schedule through a corridor at one cruising pace.
#[derive(Clone, Debug, Default)]
pub struct Timing {
    stretches: Vec<Stretch>,
    pub departure_s: f64,
    pub break_place: Option<BreakPlace>,
}

impl Timing {
    /// The legs of each stretch, and its pace with any waiting spread over it. A slow road overrides that pace.
    pub fn stretches(&self) -> impl Iterator<Item = (std::ops::Range<usize>, f64)> {
        let mut start = 0;
        self.stretches
            .iter()
            .map(move |stretch| (std::mem::replace(&mut start, stretch.end)..stretch.end, stretch.pace))
    }

    /// The slope of the stretch that a leg is in.
    pub fn slope_of(&self, leg: usize) -> f64 {
        self.stretches[self.stretches.partition_point(|stretch| stretch.end <= leg)].pace
    }

    /// Records the place of the break, and takes out the leg of no length that joins the break to its stop. The legs
    /// that are left are the route's own.
    pub fn set_break_place(&mut self, place: BreakPlace) {
        self.break_place = Some(place);
        if let BreakPlace::At { stop, .. } = place {
            self.stretches.iter_mut().for_each(|stretch| stretch.end -= usize::from(stretch.end > stop));
        }
    }
}

/// On its methods, `CAPPED` says whether an arc may have a least time that does not follow from its length.
#[derive(Clone, Debug, Default)]
pub struct Corridor {
    /// There is one for each visit.
    gates: Vec<Gate>,
    /// These are kept only in a capped corridor.
    pub arcs: Vec<Arc>,
    pub load: LoadSegment,
    /// The last gate at which a truck that leaves at opening time and never hurries has to wait, if it is never late
    /// before. Up to there nothing can be gained at any weight.
    last_wait: usize,
}

impl Corridor {
    /// Lays out a route that makes `calls` between its two visits to a depot, and returns its time segment.
    ///
    /// Inlining lets the compiler drop the parts of that segment which the caller does not read.
    #[inline(always)]
    pub fn lay_out<const CAPPED: bool>(
        &mut self,
        graph: &Graph<impl Kernel>,
        [departure, arrival]: [Visit; 2],
        calls: impl Iterator<Item = Visit>,
    ) -> TimeSegment {
        // A local copy lets the compiler keep the tables' addresses in registers while it writes the gates.
        let graph = &{ *graph };
        let (mut layout, first_gate) = Layout::leaving(graph.stop(departure));
        self.gates.clear();
        self.gates.push(first_gate);
        self.arcs.clear();
        for visit in calls {
            self.push::<CAPPED>(layout.add::<CAPPED>(graph, graph.stop(visit)));
        }
        self.push::<CAPPED>(layout.add::<CAPPED>(graph, graph.stop(arrival)));
        (self.load, self.last_wait) = (layout.load, layout.last_wait);
        layout.time
    }

    fn push<const CAPPED: bool>(&mut self, (arc, gate): (Arc, Gate)) {
        self.gates.push(gate);
        if CAPPED {
            self.arcs.push(arc);
        }
    }

    /// Pulls the string into `timing`, and returns the shift's length.
    #[inline]
    pub fn schedule<const CAPPED: bool>(&self, truck: &TruckType, cruise_pace: f64, timing: &mut Timing) -> f64 {
        let Timing { stretches, departure_s, break_place } = timing;
        stretches.clear();
        *break_place = None;
        let (anchor, height_s, pace);
        if truck.departure == Departure::Free {
            let start = self.free_start::<CAPPED>(cruise_pace);
            *departure_s = start.departure_s;
            (anchor, height_s, pace) = (start.gate, start.height_s, cruise_pace);
        } else {
            *departure_s = truck.opens_s;
            (anchor, height_s, pace) = (self.last_wait, self.gates[self.last_wait].opens_s, f64::INFINITY);
        }
        if anchor > 0 {
            stretches.push(Stretch { end: anchor, metres: self.gates[anchor].at_m, pace });
        }
        let end_s = match CAPPED {
            true => capped_string::pull(&self.gates, &self.arcs, anchor, height_s, cruise_pace, stretches),
            false => taut_string::pull(&self.gates, anchor, height_s, cruise_pace, stretches),
        };
        end_s + self.load.service_s - *departure_s
    }

    fn free_start<const CAPPED: bool>(&self, cruise_pace: f64) -> FreeStart {
        if !CAPPED {
            return free_start(&self.gates, self.gates.iter().map(|gate| gate.at_m * cruise_pace));
        }
        let driving_s = self.arcs.iter().scan(0.0, |so_far_s, arc| {
            *so_far_s += arc.seconds_at(cruise_pace);
            Some(*so_far_s)
        });
        free_start(&self.gates, std::iter::once(0.0).chain(driving_s))
    }

    /// The fuel cost of driving to `timing`.
    pub fn fuel_cost<const CAPPED: bool>(&self, truck: &TruckType, timing: &Timing) -> f64 {
        let mut motion_cost = 0.0;
        if CAPPED {
            for (legs, slope) in timing.stretches() {
                let pace = truck.driven_pace(slope);
                for arc in &self.arcs[legs] {
                    motion_cost += arc.motion_cost(truck, pace);
                }
            }
        } else {
            for stretch in &timing.stretches {
                motion_cost += stretch.metres * truck.fuel.motion_cost_per_m(truck.driven_pace(stretch.pace));
            }
        }
        motion_cost + self.load.rolling_cost(truck)
    }
}

/// What is known of the visits that have been laid out so far.
struct Layout {
    legs: usize,
    here: usize,
    load: LoadSegment,
    time: TimeSegment,
    /// The height of a truck that never hurries. It is infinite once that truck has been late.
    unhurried_s: f64,
    last_wait: usize,
}

impl Layout {
    fn leaving(departure: Stop) -> (Self, Gate) {
        let (here, load, time) = (departure.place, Segment::of(&departure), Segment::of(&departure));
        let layout = Self { legs: 0, here, load, time, unhurried_s: departure.ready_s, last_wait: 0 };
        (layout, Gate { at_m: 0.0, opens_s: departure.ready_s, closes_s: departure.due_s })
    }

    /// Goes on to a stop, and returns the arc to it and its gate.
    #[inline(always)]
    fn add<const CAPPED: bool>(&mut self, graph: &Graph<impl Kernel>, stop: Stop) -> (Arc, Gate) {
        let (arc, thriftiest_pace) = (graph.arc(self.here, stop.place), graph.truck.thriftiest_pace);
        let (opens_s, closes_s) = (stop.ready_s - self.load.service_s, stop.due_s - self.load.service_s);
        (self.legs, self.here) = (self.legs + 1, stop.place);
        self.load = self.load.join(arc, Segment::of(&stop));
        self.time = self.time.join(arc, Segment::of(&stop));
        let arrival_s =
            self.unhurried_s + if CAPPED { arc.seconds_at(thriftiest_pace) } else { arc.metres * thriftiest_pace };
        self.last_wait = select_unpredictable(arrival_s <= opens_s, self.legs, self.last_wait);
        self.unhurried_s = larger(opens_s, arrival_s) + if arrival_s <= closes_s { 0.0 } else { f64::INFINITY };
        (arc, Gate { at_m: self.load.metres, opens_s, closes_s })
    }
}
