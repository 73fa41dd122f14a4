//! The penalty for overload. It adapts so that a steady share of plans is feasible (Vidal et al. 2012).

/// The first price of a kilogram of overload, as a multiple of the mean cost of delivering one.
const FIRST_PRICE: f64 = 10.0;
/// The price stays between these multiples of the first one.
const LEAST_FACTOR: f64 = 0.1;
const GREATEST_FACTOR: f64 = 1e4;
/// The share of plans without overload that the price aims for.
const TARGET_FEASIBLE_SHARE: f64 = 0.7;
/// The relative change of the price for each unit by which that share is missed.
const ADAPTATION_RATE: f64 = 0.3;
/// This keeps the price finite on a day whose orders weigh nothing.
const LEAST_DEMAND_KG: f64 = 1e-9;

pub struct OverloadPrice {
    pub per_kg: f64,
    first_per_kg: f64,
}

impl OverloadPrice {
    /// The first price for a plan that delivers `demand_kg` at `driving_cost`.
    pub fn new(driving_cost: f64, demand_kg: f64) -> Self {
        let per_kg = FIRST_PRICE * driving_cost.max(f64::MIN_POSITIVE) / demand_kg.max(LEAST_DEMAND_KG);
        Self { per_kg, first_per_kg: per_kg }
    }

    /// Raises the price if too few of the latest plans were feasible, and lowers it if too many were.
    pub fn adapt(&mut self, feasible_share: f64) {
        let factor = 1.0 + ADAPTATION_RATE * (TARGET_FEASIBLE_SHARE - feasible_share);
        self.per_kg =
            (self.per_kg * factor).clamp(LEAST_FACTOR * self.first_per_kg, GREATEST_FACTOR * self.first_per_kg);
    }
}
