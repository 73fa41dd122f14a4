//! The "current speeds" at which ILS-SOA prices moves.

use crate::model::{Instance, TruckType};
use crate::speed::Timing;

/// A pace in seconds a metre, and the part of a metre's fuel cost that follows from it.
#[derive(Clone, Copy)]
pub struct PricedPace {
    pub pace: f64,
    pub motion_cost_per_m: f64,
}

impl PricedPace {
    fn new(truck: &TruckType, pace: f64) -> Self {
        Self { pace, motion_cost_per_m: truck.fuel.motion_cost_per_m(pace) }
    }
}

/// A leg that SOA has timed keeps its speed; any other is driven at the weight's cruising speed.
pub struct Paces {
    start: usize,
    cruise: PricedPace,
    /// For each customer, the pace of the leg from the depot to it.
    from_depot: Vec<PricedPace>,
    /// For each customer, where the timed leg out of it goes, and its pace.
    onward: Vec<(usize, PricedPace)>,
}

impl Paces {
    pub fn new(instance: &Instance, truck: &TruckType, cruise_pace: f64) -> Self {
        let (cruise, count) = (PricedPace::new(truck, cruise_pace), instance.places().len());
        Self { start: truck.start, cruise, from_depot: vec![cruise; count], onward: vec![(truck.end, cruise); count] }
    }

    pub fn between(&self, from: usize, to: usize) -> PricedPace {
        match self.onward[from] {
            _ if from == self.start => self.from_depot[to],
            (next, priced) if next == to => priced,
            _ => self.cruise,
        }
    }

    /// Takes over the speeds of a route that has this timing.
    pub fn remember(&mut self, truck: &TruckType, customers: &[usize], timing: &Timing) {
        customers.iter().for_each(|&customer| self.from_depot[customer] = self.cruise);
        for (legs, slope) in timing.stretches() {
            let priced = PricedPace::new(truck, truck.driven_pace(slope));
            for leg in legs {
                let to = customers.get(leg).copied().unwrap_or(truck.end);
                match leg {
                    0 => self.from_depot[to] = priced,
                    _ => self.onward[customers[leg - 1]] = (to, priced),
                }
            }
        }
    }
}
