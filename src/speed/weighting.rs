//! A weight on fuel, turned into the rates that the search works with.

use crate::error::{Error, Result};
use crate::model::{Fleet, TruckType};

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
    /// The weighted wage.
    pub cost_per_s: f64,
    /// An empty truck and its driver at the cruising pace.
    pub cost_per_m: f64,
    pub cost_per_kg_m: f64,
    pub fixed_cost: f64,
}

impl Weighting {
    pub fn new(truck: &TruckType, weight: f64) -> Self {
        let on_objectives = [[1.0, 0.0], [0.0, 1.0]].map(|unit| weighted(weight, unit));
        let (on_fuel, on_wages) = (weighted(weight, truck.per_fuel_cost), on_objectives[1]);
        let cruise_pace = truck.cruise_pace(weight);
        let cost_per_s = on_wages * truck.wage_per_s;
        let fuel_per_m = truck.motion_cost_per_m(cruise_pace) + truck.rolling_cost(1.0, 0.0);
        Self {
            on_objectives,
            on_fuel,
            cruise_pace,
            cost_per_s,
            cost_per_m: on_fuel * fuel_per_m + cost_per_s * cruise_pace,
            cost_per_kg_m: on_fuel * truck.rolling_cost_per_kg_m,
            fixed_cost: on_wages * truck.fixed_cost,
        }
    }

    /// One for each truck type.
    pub fn by_type(fleet: &Fleet, weight: f64) -> Vec<Self> {
        fleet.types.iter().map(|truck| Self::new(truck, weight)).collect()
    }

    /// [`weighted`], at this weight.
    pub fn cost(&self, [first, second]: [f64; 2]) -> f64 {
        self.on_objectives[0] * first + self.on_objectives[1] * second
    }

    /// The cost of a route if no window or road bound it, and without its fixed cost: a lower bound.
    pub fn bound(&self, metres: f64, cargo_kg_m: f64, service_s: f64) -> f64 {
        self.cost_per_m * metres + self.cost_per_kg_m * cargo_kg_m + self.cost_per_s * service_s
    }
}

/// Refuses a weight outside `[0, 1]`.
pub fn require_weight(weight: f64) -> Result<f64> {
    if (0.0..=1.0).contains(&weight) {
        return Ok(weight);
    }
    Err(Error::input(format!("a weight cannot be {weight}")).remedy("give 0 (wages only) to 1 (fuel only)"))
}
