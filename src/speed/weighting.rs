//! A weight on the first objective, turned into the rates that the search and the bound work with.

use crate::error::{Error, Result};
use crate::model::rules::LoadSegment;
use crate::model::{Arc, Fleet, PayStep, TruckType};

/// The share that an objective of weight zero keeps, so that it still breaks ties.
const TIE_BREAK: f64 = 1e-7;

/// The scalar objective `weight × first + (1 − weight) × second`.
pub fn weighted(weight: f64, [first, second]: [f64; 2]) -> f64 {
    let on_first = weight.clamp(TIE_BREAK, 1.0 - TIE_BREAK);
    on_first * first + (1.0 - on_first) * second
}

/// That objective's rates for one truck type.
#[derive(Clone, Copy, Debug)]
pub struct Weighting {
    on_objectives: [f64; 2],
    /// What a unit of fuel cost counts for.
    pub on_fuel: f64,
    /// The best pace where no window or road binds.
    pub cruise_pace: f64,
    /// The cruising pace while time is free, and then at each step of the pay.
    pub paces_by_pay: [f64; 3],
    /// The weighted wage. No shift costs less than its length at this rate.
    pub cost_per_s: f64,
    pub cost_per_late_s: f64,
    /// The cost of an empty truck and its driver at the cruising pace.
    pub cost_per_m: f64,
    /// No leg costs them less than this. It is below `cost_per_m` only where the truck's least speed binds.
    least_cost_per_m: f64,
    pub cost_per_kg_m: f64,
    /// The part of `cost_per_m` that is the type's `cost_per_km`.
    pub distance_cost_per_m: f64,
    pub fixed_cost: f64,
}

impl Weighting {
    /// The rates of [`weighted`].
    pub fn new(truck: &TruckType, weight: f64) -> Self {
        Self::with_shares(truck, weight.clamp(TIE_BREAK, 1.0 - TIE_BREAK), weight)
    }

    /// Rates that break no ties, which would lift a lower bound at the weights 0 and 1.
    pub fn exact(truck: &TruckType, weight: f64) -> Self {
        Self::with_shares(truck, weight, weight)
    }

    fn with_shares(truck: &TruckType, on_first: f64, weight: f64) -> Self {
        let cruise_pace = truck.cruise_pace(weight);
        let pace_at = |step: PayStep| {
            if step.wage_factor == 1.0 { cruise_pace } else { truck.cruise_pace_at(weight, step.wage_factor) }
        };
        let [first_step, last_step] = truck.pay.steps().map(pace_at);
        let (on_second, [first_per_fuel_cost, second_per_fuel_cost]) = (1.0 - on_first, truck.per_fuel_cost);
        let on_fuel = on_first * first_per_fuel_cost + on_second * second_per_fuel_cost;
        let mut rates = Self {
            on_objectives: [on_first, on_second],
            on_fuel,
            cruise_pace,
            paces_by_pay: [truck.thriftiest_pace, first_step, last_step],
            cost_per_s: on_second * truck.wage_per_s,
            cost_per_late_s: on_second * truck.cost_per_late_s,
            cost_per_m: 0.0,
            least_cost_per_m: 0.0,
            cost_per_kg_m: on_fuel * truck.fuel.cost.rolling_per_kg_m,
            distance_cost_per_m: on_second * truck.distance_cost(1.0),
            fixed_cost: on_second * truck.fixed_cost,
        };
        rates.cost_per_m = rates.cost_per_m_at(truck, cruise_pace, rates.cost_per_s);
        let is_held_at_least_speed = cruise_pace == truck.thriftiest_pace && cruise_pace < truck.least_fuel_pace;
        rates.least_cost_per_m =
            if is_held_at_least_speed { rates.least_cost_per_m_at(truck, rates.cost_per_s) } else { rates.cost_per_m };
        rates
    }

    /// The rates of each truck type.
    pub fn by_type(fleet: &Fleet, weight: f64) -> Vec<Self> {
        fleet.types.iter().map(|truck| Self::new(truck, weight)).collect()
    }

    /// The scalar objective of a point.
    pub fn cost(&self, [first, second]: [f64; 2]) -> f64 {
        self.on_objectives[0] * first + self.on_objectives[1] * second
    }

    /// A lower bound on the cost of a route, without its fixed cost. It is exact where no window or road binds.
    pub fn bound(&self, load: &LoadSegment) -> f64 {
        self.least_cost_per_m * load.metres + self.cost_per_kg_m * load.cargo_kg_m + self.cost_per_s * load.service_s
    }

    /// The best pace, whatever the speed limits, when a second costs `cost_per_s`.
    fn unlimited_pace(&self, truck: &TruckType, cost_per_s: f64) -> f64 {
        if self.on_fuel > 0.0 { truck.fuel.best_pace(cost_per_s / self.on_fuel) } else { 0.0 }
    }

    /// The best pace between the truck's speed limits when a second costs `cost_per_s`.
    pub fn best_pace(&self, truck: &TruckType, cost_per_s: f64) -> f64 {
        truck.driven_pace(self.unlimited_pace(truck, cost_per_s))
    }

    /// The cost of a second at which `pace` is the best.
    pub fn cost_per_s_at(&self, truck: &TruckType, pace: f64) -> f64 {
        self.on_fuel * truck.fuel.hurry_cost_per_s(pace).max(0.0)
    }

    /// What a metre at `pace` costs an empty truck, when a second costs `cost_per_s`.
    pub fn cost_per_m_at(&self, truck: &TruckType, pace: f64, cost_per_s: f64) -> f64 {
        self.on_fuel * (truck.fuel.motion_cost_per_m(pace) + truck.fuel.rolling_cost(1.0, 0.0))
            + cost_per_s * pace
            + self.distance_cost_per_m
    }

    /// The least that a metre costs an empty truck on any road, when a second costs `cost_per_s`.
    pub fn least_cost_per_m_at(&self, truck: &TruckType, cost_per_s: f64) -> f64 {
        let pace = self.unlimited_pace(truck, cost_per_s).clamp(truck.fastest_pace, truck.least_fuel_pace);
        self.cost_per_m_at(truck, pace, cost_per_s)
    }

    /// What an arc costs an empty truck at `pace`, or as near to it as the road allows, when a second costs `cost_per_s`.
    pub fn arc_cost(&self, truck: &TruckType, arc: Arc, pace: f64, cost_per_s: f64) -> f64 {
        let fuel_cost = arc.motion_cost(truck, pace) + truck.fuel.rolling_cost(arc.metres, 0.0);
        self.on_fuel * fuel_cost + cost_per_s * arc.seconds_at(pace) + self.distance_cost_per_m * arc.metres
    }

    /// The shadow price of a second on a stretch of the best schedule that has this slope, or less where the pay has steps.
    pub fn cost_per_s_on(&self, truck: &TruckType, slope: f64) -> f64 {
        // A stretch that no window binds carries a copy of the cruising pace. One that rounding has made steeper than a
        // cruising pace of top speed is driven at it too, and a second there costs the wage.
        let pace = truck.driven_pace(slope);
        let is_rounded_steeper = slope < pace && pace == self.cruise_pace;
        // Under minimum pay, a second at that pace may be free.
        if (slope == self.cruise_pace || is_rounded_steeper) && truck.pay.min_paid_s == 0.0 {
            return self.cost_per_s;
        }
        if slope >= truck.thriftiest_pace { 0.0 } else { self.cost_per_s_at(truck, pace) }
    }
}

/// Refuses a weight outside `[0, 1]`.
pub fn require_weight(weight: f64) -> Result<f64> {
    if (0.0..=1.0).contains(&weight) {
        return Ok(weight);
    }
    Err(Error::input(format!("a weight cannot be {weight}")).remedy("give 0 (wages only) to 1 (fuel only)"))
}
