//! A route as the speed optimiser sees it: a corridor of gates to pass, and the arcs between them.

use std::hint::select_unpredictable;

use super::capped_string::{self, EvenPaces, Paces};
use super::taut_string::{self, FreeStart, Gate, Stretch, free_start};
use crate::model::float::larger;
use crate::model::rules::{LoadSegment, Segment, TimeSegment};
use crate::model::{Arc, BreakPlace, CargoWork, Departure, Feature, Graph, Kernel, Stop, TruckType, Visit};

/// The best schedule through a corridor at one cruising pace.
#[derive(Clone, Debug, Default)]
pub struct Timing {
    stretches: Vec<Stretch>,
    pub departure_s: f64,
    pub break_place: Option<BreakPlace>,
    /// On a day with several windows, the index of each customer's.
    pub windows: Vec<usize>,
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

    /// Takes out a leg of no length, which only joins a break or a wait for a release to its place.
    pub fn drop_leg(&mut self, leg: usize) {
        self.stretches.iter_mut().for_each(|stretch| stretch.end -= usize::from(stretch.end > leg));
    }

    /// Becomes the schedule that leaves at `departure_s`, and drives each arc in the time that is given with it.
    pub fn set_legs<'a>(&mut self, departure_s: f64, legs: impl Iterator<Item = (&'a Arc, f64)>) {
        let stretch = |(end, (arc, seconds)): (usize, (&Arc, f64))| {
            let pace = if arc.metres > 0.0 { seconds / arc.metres } else { f64::INFINITY };
            Stretch { end, metres: arc.metres, pace }
        };
        self.stretches.clear();
        self.stretches.extend((1..).zip(legs).map(stretch));
        self.departure_s = departure_s;
    }

    /// Ends a stretch after so many `legs`, and then gives each stretch the pace that its first leg has at its slope.
    pub fn split_and_repace(&mut self, legs: usize, pace_of: impl Fn(usize, f64) -> f64) {
        let at = self.stretches.partition_point(|stretch| stretch.end < legs);
        if self.stretches[at].end > legs {
            self.stretches.insert(at, Stretch { end: legs, ..self.stretches[at] });
        }
        let mut first_leg = 0;
        for stretch in &mut self.stretches {
            stretch.pace = pace_of(std::mem::replace(&mut first_leg, stretch.end), stretch.pace);
        }
    }
}

/// The time between two windows of one customer, in the heights of its gate.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub gate: usize,
    pub from_s: f64,
    pub until_s: f64,
    /// The customer's place among those of the route, from 0.
    pub rank: usize,
    /// The index of the window that opens at its end.
    pub next_window: usize,
}

/// Limits on the time at the wheel: one for the first legs, and one for the others.
#[derive(Clone, Copy, Debug)]
pub struct DrivingLimit {
    pub legs_before_break: usize,
    pub most_s: [f64; 2],
}

/// What a schedule comes to in time.
pub struct Followed {
    pub duration_s: f64,
    pub late_s: f64,
}

/// On its methods, `CAPPED` says whether an arc may have a least time that does not follow from its length.
#[derive(Clone, Debug, Default)]
pub struct Corridor {
    /// There is one for each visit.
    pub gates: Vec<Gate>,
    /// A gate spans all of its customer's windows, and these lie between them, in order.
    pub gaps: Vec<Gap>,
    /// For each gate, the height above which it is passed late. This is empty unless lateness costs something.
    pub soft_dues_s: Vec<f64>,
    pub customer_count: usize,
    pub driving_limit: Option<DrivingLimit>,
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
            if visit == Visit::Reload {
                layout.cargo.reload();
            }
        }
        self.push::<CAPPED>(layout.add::<CAPPED>(graph, graph.stop(arrival)));
        (self.load, self.last_wait) = (layout.load, layout.last_wait);
        if graph.has_trip_loads() {
            self.load.cargo_kg_m = layout.cargo.kg_m;
        }
        layout.time
    }

    /// Adds the soft ends and the gaps of the windows, to a capped corridor that has been laid out with `calls`. Each customer
    /// for whom one of `windows` is given gets only that one.
    pub fn add_windows(&mut self, graph: &Graph<impl Kernel>, calls: &[Visit], windows: &[usize]) {
        self.soft_dues_s.clear();
        if graph.has(Feature::Lateness) && graph.truck.cost_per_late_s > 0.0 {
            self.soft_dues_s.resize(self.gates.len(), f64::INFINITY);
            for (gate, customer) in gates_of_customers(calls) {
                let service_s = graph.instance.places()[customer].ready_s - self.gates[gate].opens_s;
                self.soft_dues_s[gate] = graph.instance.soft_due_s(customer) - service_s;
            }
        }
        self.gaps.clear();
        if !graph.has(Feature::SeveralWindows) {
            return;
        }
        // Gates may now be narrowed, and then the truck may have to hurry before its last wait.
        (self.customer_count, self.last_wait) = (0, 0);
        for (gate, customer) in gates_of_customers(calls) {
            let (rank, Gate { opens_s, closes_s, .. }) = (self.customer_count, &mut self.gates[gate]);
            let service_s = graph.instance.places()[customer].ready_s - *opens_s;
            let heights_s = graph.instance.windows_s(customer).map(|window_s| window_s.map(|at_s| at_s - service_s));
            for (next_window, ([_, from_s], [until_s, _])) in
                (1..).zip(heights_s.clone().zip(heights_s.clone().skip(1)))
            {
                // Rounding must not put a last window of no length beyond the gate.
                self.gaps.push(Gap { gate, from_s, until_s: until_s.min(*closes_s), rank, next_window });
            }
            if let Some(chosen_s) = windows.get(rank).and_then(|&window| heights_s.clone().nth(window)) {
                [*opens_s, *closes_s] = chosen_s;
            }
            self.customer_count += 1;
        }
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
        self.schedule_at::<CAPPED>(truck, EvenPaces, cruise_pace, timing)
    }

    /// Does what [`Self::schedule`] does, where `paces` turns slopes into paces. Only a capped corridor heeds them.
    #[inline]
    pub fn schedule_at<const CAPPED: bool>(
        &self,
        truck: &TruckType,
        paces: impl Paces,
        cruise_pace: f64,
        timing: &mut Timing,
    ) -> f64 {
        let Timing { stretches, departure_s, break_place, .. } = timing;
        stretches.clear();
        *break_place = None;
        let (anchor, height_s, pace);
        if truck.departure == Departure::Free {
            let start = self.free_start::<CAPPED>(paces, cruise_pace);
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
            true => capped_string::pull(&self.gates, &self.arcs, paces, anchor, height_s, cruise_pace, stretches),
            false => taut_string::pull(&self.gates, anchor, height_s, cruise_pace, stretches),
        };
        end_s + self.load.service_s - *departure_s
    }

    fn free_start<const CAPPED: bool>(&self, paces: impl Paces, cruise_pace: f64) -> FreeStart {
        if !CAPPED {
            return free_start(&self.gates, self.gates.iter().map(|gate| gate.at_m * cruise_pace));
        }
        let pace_of = paces.at(cruise_pace);
        let driving_s = self.arcs.iter().enumerate().scan(0.0, |so_far_s, (leg, arc)| {
            *so_far_s += arc.seconds_at(pace_of(leg));
            Some(*so_far_s)
        });
        free_start(&self.gates, std::iter::once(0.0).chain(driving_s))
    }

    /// The time that each leg of a capped corridor is driven for, under `timing`.
    pub fn driving_s(&self, truck: &TruckType, timing: &Timing) -> impl Iterator<Item = f64> {
        let of_stretch = |(legs, slope): (std::ops::Range<usize>, f64)| {
            let pace = truck.driven_pace(slope);
            self.arcs[legs].iter().map(move |arc| arc.seconds_at(pace))
        };
        timing.stretches().flat_map(of_stretch)
    }

    /// By how much a truck is late that passes a gate at `height_s`.
    pub fn late_s(&self, gate: usize, height_s: f64) -> f64 {
        self.soft_dues_s.get(gate).map_or(0.0, |due_s| larger(height_s - due_s, 0.0))
    }

    /// Follows a truck that drives each leg for the given time, and waits only for gates to open.
    pub fn follow(&self, departure_s: f64, driving_s: impl Iterator<Item = f64>) -> Followed {
        let (mut height_s, mut late_s) = (departure_s, 0.0);
        for (gate, driving_s) in (1..).zip(driving_s) {
            height_s = larger(height_s + driving_s, self.gates[gate].opens_s);
            late_s += self.late_s(gate, height_s);
        }
        Followed { duration_s: height_s + self.load.service_s - departure_s, late_s }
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

/// The gate and the number of each customer among `calls`.
fn gates_of_customers(calls: &[Visit]) -> impl Iterator<Item = (usize, usize)> {
    (1..).zip(calls).filter_map(|(gate, visit)| Some((gate, visit.customer()?)))
}

/// What is known of the visits that have been laid out so far.
struct Layout {
    legs: usize,
    here: usize,
    load: LoadSegment,
    cargo: CargoWork,
    time: TimeSegment,
    /// The height of a truck that never hurries. It is infinite once that truck has been late.
    unhurried_s: f64,
    last_wait: usize,
}

impl Layout {
    fn leaving(departure: Stop) -> (Self, Gate) {
        let (here, load, time) = (departure.place, Segment::of(&departure), Segment::of(&departure));
        let layout = Self {
            legs: 0,
            here,
            load,
            cargo: CargoWork::default(),
            time,
            unhurried_s: departure.ready_s,
            last_wait: 0,
        };
        (layout, Gate { at_m: 0.0, opens_s: departure.ready_s, closes_s: departure.due_s })
    }

    /// Goes on to a stop, and returns the arc to it and its gate.
    #[inline(always)]
    fn add<const CAPPED: bool>(&mut self, graph: &Graph<impl Kernel>, stop: Stop) -> (Arc, Gate) {
        let (arc, thriftiest_pace) = (graph.arc(self.here, stop.place), graph.truck.thriftiest_pace);
        let stood_s = self.load.service_s + arc.setup_s;
        let (opens_s, closes_s) = (stop.ready_s - stood_s, stop.due_s - stood_s);
        self.cargo.add(arc.metres, stop.demand_kg, stop.pickup_kg);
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
