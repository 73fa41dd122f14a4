//! The best schedule through gates that give way at a price, when the prices of a second are given.
//!
//! Each leg is driven at the pace that is best for the price of a second on it. On the last leg that price is the wage.
//! Going back along the route, it rises by the price of lateness at each customer who is served late. It may also
//! jump where the truck just touches a window, and is then whatever makes it do so.
//!
//! For a given price, the best time at each gate follows from the gate before (a [`Ladder`]). So the schedule is found from
//! the return backwards, with one root for each window that is touched.

use super::corridor::Corridor;
use super::root::{Bracket, least_price_within};
use crate::model::TruckType;

/// A gate that is missed by less than this is touched.
const TOLERANCE_S: f64 = 1e-7;

/// What a second costs, in money for fuel.
#[derive(Clone, Copy)]
pub struct TimePrices {
    pub of_shift: f64,
    pub of_lateness: f64,
    /// These are paid for driving alone, before the break and after it.
    pub of_driving: [f64; 2],
}

/// When a truck leaves, and how long it drives on each leg.
#[derive(Clone)]
pub struct DrivingTimes {
    pub departure_s: f64,
    pub by_leg_s: Vec<f64>,
}

pub struct SoftGates<'a> {
    corridor: &'a Corridor,
    truck: &'a TruckType,
    /// For each gate, the latest height from which top speed passes all that follow.
    closes_s: Vec<f64>,
    /// The price of a second at which top speed is the best.
    pub top_price: f64,
    /// How many customers could be served late.
    pub soft_count: usize,
    pub legs_before_break: usize,
}

impl<'a> SoftGates<'a> {
    /// The corridor is capped, and top speed passes it.
    pub fn new(corridor: &'a Corridor, truck: &'a TruckType) -> Self {
        let mut closes_s: Vec<f64> = corridor.gates.iter().map(|gate| gate.closes_s).collect();
        for (leg, arc) in corridor.arcs.iter().enumerate().rev() {
            closes_s[leg] = closes_s[leg].min(closes_s[leg + 1] - arc.least_s).max(corridor.gates[leg].opens_s);
        }
        Self {
            corridor,
            truck,
            top_price: truck.fuel.hurry_cost_per_s(truck.fastest_pace).max(0.0),
            soft_count: closes_s.iter().zip(&corridor.soft_dues_s).filter(|(closes_s, due_s)| closes_s > due_s).count(),
            legs_before_break: corridor.driving_limit.map_or(usize::MAX, |limit| limit.legs_before_break),
            closes_s,
        }
    }

    pub fn best(&self, prices: TimePrices) -> DrivingTimes {
        let legs = self.corridor.arcs.len();
        let mut by_leg_s = vec![0.0; legs];
        let (mut ladders, mut rung) = (Bracket::at(Ladder::new(self, prices, prices.of_shift)), 0);
        let mut height_s = ladders.blend(|ladder| ladder.start_s(0, legs));
        for leg in (0..legs).rev() {
            let meets = |&rung: &usize| {
                (ladders.blend(|ladder| ladder.arrival_s(rung, leg)) - height_s).abs() <= 2.0 * TOLERANCE_S
            };
            rung = match [rung, rung + 1].into_iter().find(meets) {
                Some(rung) => rung,
                None => {
                    ladders = self.arriving_by(height_s, leg, prices);
                    0
                }
            };
            by_leg_s[leg] = ladders.blend(|ladder| ladder.driving_s(rung, leg));
            height_s = ladders.blend(|ladder| ladder.start_s(rung, leg));
        }
        let first = self.corridor.gates[0];
        DrivingTimes { departure_s: height_s.min(first.closes_s).max(first.opens_s), by_leg_s }
    }

    /// The ladders of the least price at which a leg ends by `height_s`. At the price 0, the truck may wait there.
    fn arriving_by(&self, height_s: f64, leg: usize, prices: TimePrices) -> Bracket<Ladder<'_>> {
        // A free departure jumps from late to early where the price on the first leg passes the wage.
        let late_counts = if self.corridor.gates[0].opens_s < self.closes_s[0] { 0..self.soft_count + 1 } else { 0..0 };
        let jumps = late_counts.map(|count| prices.of_shift - count as f64 * prices.of_lateness);
        let greatest = 2.0 * self.top_price.max(prices.of_shift);
        let knots = jumps.take_while(|&price| price >= 0.0).chain([self.top_price]);
        least_price_within([0.0, greatest], knots, TOLERANCE_S, |price| {
            let mut ladder = Ladder::new(self, prices, price);
            (ladder.arrival_s(0, leg) - height_s, ladder)
        })
    }
}

/// The best beginnings of a route, for one price of a second at their end. Each rung is for a price that is higher by that
/// of one more late customer. Rungs are worked out only as far as they are asked for.
struct Ladder<'a> {
    gates: &'a SoftGates<'a>,
    prices: TimePrices,
    lowest_price: f64,
    rungs: Vec<Rung>,
}

struct Rung {
    /// The paces before the break and after it.
    paces: [f64; 2],
    /// The height at which each leg ends.
    arrivals_s: Vec<f64>,
}

impl<'a> Ladder<'a> {
    fn new(gates: &'a SoftGates<'a>, prices: TimePrices, lowest_price: f64) -> Self {
        Self { gates, prices, lowest_price, rungs: Vec::new() }
    }

    fn price(&self, rung: usize) -> f64 {
        self.lowest_price + rung as f64 * self.prices.of_lateness
    }

    fn rung(&mut self, rung: usize) -> &mut Rung {
        while self.rungs.len() <= rung {
            let (price, truck, [before, after]) =
                (self.price(self.rungs.len()), self.gates.truck, self.prices.of_driving);
            let pace_at = |price: f64| match price < self.gates.top_price {
                true => truck.driven_pace(truck.fuel.nearly_best_pace(price)),
                false => truck.fastest_pace,
            };
            let first_pace = pace_at(price + before);
            let paces = [first_pace, if after == before { first_pace } else { pace_at(price + after) }];
            self.rungs.push(Rung { paces, arrivals_s: Vec::with_capacity(self.gates.corridor.arcs.len()) });
        }
        &mut self.rungs[rung]
    }

    fn driving_s(&mut self, rung: usize, leg: usize) -> f64 {
        let side = usize::from(leg >= self.gates.legs_before_break);
        self.gates.corridor.arcs[leg].seconds_at(self.rung(rung).paces[side])
    }

    /// The best height at which to end a leg, when a second on it has the price of `rung`.
    fn arrival_s(&mut self, rung: usize, leg: usize) -> f64 {
        for next in self.rung(rung).arrivals_s.len()..=leg {
            let arrival_s = self.start_s(rung, next) + self.driving_s(rung, next);
            self.rungs[rung].arrivals_s.push(arrival_s);
        }
        self.rungs[rung].arrivals_s[leg]
    }

    /// The best height at which to pass a gate, when a second after it has the price of `rung`.
    fn start_s(&mut self, rung: usize, gate: usize) -> f64 {
        let (opens_s, closes_s) = (self.gates.corridor.gates[gate].opens_s, self.gates.closes_s[gate]);
        let due_s = self.gates.corridor.soft_dues_s.get(gate).copied().unwrap_or(f64::INFINITY);
        let price = self.price(rung);
        if gate == 0 {
            return if price < self.prices.of_shift { closes_s } else { opens_s };
        }
        let mut height_s = self.arrival_s(rung, gate - 1);
        let can_be_earlier = price < self.gates.top_price.max(self.prices.of_shift);
        if height_s.min(closes_s) > due_s && can_be_earlier {
            height_s = self.arrival_s(rung + 1, gate - 1).max(due_s);
        }
        height_s.max(opens_s).min(closes_s)
    }
}
