//! What one truck type's metres and seconds cost at one weight.

use crate::model::TruckType;

/// The search's own rates break ties at the weights 0 and 1, which would lift a bound. These are exact.
#[derive(Clone, Copy)]
pub struct Rates<'a> {
    pub truck: &'a TruckType,
    /// What a unit of fuel cost counts for.
    on_fuel: f64,
    pub wage_per_s: f64,
    pub cost_per_kg_m: f64,
    pub fixed_cost: f64,
}

impl<'a> Rates<'a> {
    pub fn new(truck: &'a TruckType, weight: f64) -> Self {
        let [first, second] = truck.per_fuel_cost;
        let on_fuel = weight * first + (1.0 - weight) * second;
        Self {
            truck,
            on_fuel,
            wage_per_s: (1.0 - weight) * truck.wage_per_s,
            cost_per_kg_m: on_fuel * truck.rolling_cost_per_kg_m,
            fixed_cost: (1.0 - weight) * truck.fixed_cost,
        }
    }

    /// The allowed pace that costs least when a second costs `price_per_s`.
    pub fn best_pace(&self, price_per_s: f64) -> f64 {
        let truck = self.truck;
        if self.on_fuel == 0.0 {
            return truck.fastest_pace;
        }
        let time_cost_per_s = truck.engine_cost_per_s + price_per_s / self.on_fuel;
        libm::cbrt(2.0 * truck.drag_cost_per_m / time_cost_per_s).clamp(truck.fastest_pace, truck.thriftiest_pace)
    }

    /// The price of a second at which `pace` is the best.
    pub fn price_per_s_at(&self, pace: f64) -> f64 {
        self.on_fuel * self.truck.hurry_cost_per_s(pace).max(0.0)
    }

    /// The fuel of an empty truck on a leg that takes `seconds`.
    pub fn empty_fuel_cost(&self, metres: f64, seconds: f64) -> f64 {
        self.on_fuel * (self.truck.motion_cost(metres, seconds) + self.truck.rolling_cost(metres, 0.0))
    }

    /// The least that a metre costs an empty truck, its time included.
    pub fn cost_per_m(&self, price_per_s: f64) -> f64 {
        let pace = self.best_pace(price_per_s);
        self.empty_fuel_cost(1.0, pace) + price_per_s * pace
    }
}
