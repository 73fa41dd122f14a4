//! A route as the speed optimiser sees it: gates to pass, and the legs between them.

use std::hint::select_unpredictable;

use super::capped_string::{self, CappedLeg};
use super::taut_string::{self, FreeStart, Gate, Stretch, free_start};
use crate::model::{BreakPlace, BreakRule, Departure, Instance, TIME_SLACK_S, TruckType};

/// The best schedule of a course at one cruising pace.
#[derive(Clone, Debug, Default)]
pub struct Timing {
    stretches: Vec<Stretch>,
    pub departure_s: f64,
    pub load_kg: f64,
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

    /// Takes out the leg of no length that joins a break to its stop, so that the rest are the route's own.
    pub fn forget_break_leg(&mut self) {
        if let Some(BreakPlace::At { stop, .. }) = self.break_place {
            self.stretches.iter_mut().for_each(|stretch| stretch.end -= usize::from(stretch.end > stop));
        }
    }
}

/// `CAPPED`, on its methods, says whether legs have least times of their own.
#[derive(Clone, Debug, Default)]
pub struct Course {
    pub gates: Vec<Gate>,
    /// Kept only where they are capped.
    pub legs: Vec<CappedLeg>,
    /// Likewise: the service before each gate.
    pub service_before_s: Vec<f64>,
    pub break_place: Option<BreakPlace>,
    pub load_kg: f64,
    cargo_kg_m: f64,
    service_s: f64,
    /// The last gate at which a truck that leaves at opening time and never hurries has to wait, if it is never late
    /// before. Up to there nothing can be gained at any weight.
    last_wait: usize,
}

impl Course {
    /// Lays out a route. Returns whether a truck at top speed keeps every window.
    pub fn lay_out<const CAPPED: bool>(
        &mut self,
        instance: &Instance,
        truck: &TruckType,
        customers: impl IntoIterator<Item = usize>,
    ) -> bool {
        let (nodes, distances_m) = (instance.places(), instance.distances_m());
        let road_times = if CAPPED { instance.road_times() } else { None };
        let leg_between = |from: usize, to: usize| {
            let metres = distances_m[from * nodes.len() + to];
            let road_s = road_times.map_or(0.0, |times| times.seconds(from, to));
            let flat_out_s = metres * truck.fastest_pace;
            CappedLeg { metres, least_s: if CAPPED && road_s > flat_out_s { road_s } else { flat_out_s } }
        };
        let mut gates = std::mem::take(&mut self.gates);
        gates.clear();
        if CAPPED {
            self.legs.clear();
            self.service_before_s.clear();
            self.service_before_s.push(0.0);
        }
        gates.push(Gate { at_m: 0.0, opens_s: truck.opens_s, closes_s: truck.closes_s });
        let (mut here, mut at_m, mut earliest_s, mut on_time) = (truck.start, 0.0, truck.opens_s, true);
        let (mut load_kg, mut cargo_kg_m, mut service_s) = (0.0, 0.0, 0.0);
        let (mut unhurried_s, mut is_unhurried_on_time, mut last_wait) = (truck.opens_s, true, 0);
        for customer in customers {
            let (node, leg) = (&nodes[customer], leg_between(here, customer));
            at_m += leg.metres;
            let gate = Gate { at_m, opens_s: node.ready_s - service_s, closes_s: node.due_s - service_s };
            earliest_s += leg.least_s;
            earliest_s = if earliest_s < gate.opens_s { gate.opens_s } else { earliest_s };
            on_time &= earliest_s <= gate.closes_s + TIME_SLACK_S;
            unhurried_s += if CAPPED { leg.seconds(truck.thriftiest_pace) } else { leg.metres * truck.thriftiest_pace };
            let waits = unhurried_s <= gate.opens_s;
            is_unhurried_on_time &= unhurried_s <= gate.closes_s;
            last_wait = select_unpredictable(waits & is_unhurried_on_time, gates.len(), last_wait);
            unhurried_s = if unhurried_s < gate.opens_s { gate.opens_s } else { unhurried_s };
            gates.push(gate);
            if CAPPED {
                self.legs.push(leg);
                self.service_before_s.push(service_s);
            }
            load_kg += node.demand_kg;
            cargo_kg_m += node.demand_kg * at_m;
            service_s += node.service_s;
            here = customer;
        }
        let leg = leg_between(here, truck.end);
        let home =
            Gate { at_m: at_m + leg.metres, opens_s: truck.opens_s - service_s, closes_s: truck.closes_s - service_s };
        gates.push(home);
        if CAPPED {
            self.legs.push(leg);
            self.service_before_s.push(service_s);
        }
        self.gates = gates;
        (self.load_kg, self.cargo_kg_m, self.service_s, self.last_wait) = (load_kg, cargo_kg_m, service_s, last_wait);
        on_time && earliest_s + leg.least_s <= home.closes_s + TIME_SLACK_S
    }

    /// The gate of a break at `stop`, in the coordinates of this capped course, and its place among the gates.
    pub fn break_gate(&self, rule: &BreakRule, stop: usize, before_service: bool) -> (usize, Gate) {
        let index = if before_service { stop } else { stop + 1 };
        let served_s = self.service_before_s[index];
        let (opens_s, closes_s) = (rule.earliest_s - served_s, rule.latest_s - served_s);
        (index, Gate { at_m: self.gates[stop].at_m, opens_s, closes_s })
    }

    /// Becomes the capped course `plain`, held to one way of keeping the rule on breaks. A break is one more gate,
    /// joined to its stop by a leg of no length.
    pub fn copy_with_break(&mut self, plain: &Self, rule: &BreakRule, place: BreakPlace) {
        self.gates.clone_from(&plain.gates);
        self.legs.clone_from(&plain.legs);
        (self.load_kg, self.cargo_kg_m, self.service_s) = (plain.load_kg, plain.cargo_kg_m, plain.service_s);
        (self.break_place, self.last_wait) = (Some(place), plain.last_wait);
        match place {
            BreakPlace::EndsBefore => {
                let home = &mut self.gates[plain.legs.len()];
                home.closes_s = home.closes_s.min(rule.latest_s - plain.service_s);
            }
            BreakPlace::LeavesAfter => self.gates[0].opens_s = self.gates[0].opens_s.max(rule.latest_s),
            BreakPlace::At { stop, before_service } => {
                let (index, gate) = plain.break_gate(rule, stop, before_service);
                for later in &mut self.gates[index..] {
                    (later.opens_s, later.closes_s) = (later.opens_s - rule.length_s, later.closes_s - rule.length_s);
                }
                self.gates.insert(index, gate);
                self.legs.insert(stop, CappedLeg { metres: 0.0, least_s: 0.0 });
                self.service_s += rule.length_s;
                self.last_wait = if plain.last_wait < index { plain.last_wait } else { 0 };
            }
        }
    }

    /// The fuel cost at the thriftiest pace throughout, which no schedule beats.
    pub fn least_fuel_cost(&self, truck: &TruckType) -> f64 {
        let metres = self.gates[self.gates.len() - 1].at_m;
        metres * truck.motion_cost_per_m(truck.thriftiest_pace) + truck.rolling_cost(metres, self.cargo_kg_m)
    }

    /// Pulls the string into `timing`, and returns the shift's length.
    pub fn schedule<const CAPPED: bool>(&self, truck: &TruckType, cruise_pace: f64, timing: &mut Timing) -> f64 {
        let Timing { stretches, departure_s, load_kg, break_place } = timing;
        stretches.clear();
        (*load_kg, *break_place) = (self.load_kg, self.break_place);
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
            true => capped_string::pull(&self.gates, &self.legs, anchor, height_s, cruise_pace, stretches),
            false => taut_string::pull(&self.gates, anchor, height_s, cruise_pace, stretches),
        };
        end_s + self.service_s - *departure_s
    }

    fn free_start<const CAPPED: bool>(&self, cruise_pace: f64) -> FreeStart {
        if !CAPPED {
            return free_start(&self.gates, self.gates.iter().map(|gate| gate.at_m * cruise_pace));
        }
        let driving_s = self.legs.iter().scan(0.0, |so_far_s, leg| {
            *so_far_s += leg.seconds(cruise_pace);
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
                for leg in &self.legs[legs] {
                    motion_cost += truck.motion_cost(leg.metres, leg.seconds(pace));
                }
            }
        } else {
            for stretch in &timing.stretches {
                motion_cost += stretch.metres * truck.motion_cost_per_m(truck.driven_pace(stretch.pace));
            }
        }
        motion_cost + truck.rolling_cost(self.gates[self.gates.len() - 1].at_m, self.cargo_kg_m)
    }
}
