//! The fuel model: the energy that a leg takes, and what that costs.
//!
//! Energy is in litres, or in kWh for an electric truck. Both have the same three terms, so one speed optimiser serves
//! both. Speeds are held as paces, in seconds a metre, because time is linear in pace. A user's
//! [`FuelCurve`] stands in for the terms of an empty truck.

use super::electric::Electric;
use super::fuel_curve::FuelCurve;
use super::truck::Truck;

const JOULES_PER_KWH: f64 = 3.6e6;
/// The mean speed behind an owner's figure, unless `average_kmh` says otherwise.
const USUAL_AVERAGE_KMH: f64 = 60.0;

/// What an owner says that a truck uses when it is half laden.
#[derive(Clone, Copy, Debug)]
pub struct Consumption {
    /// Litres, or kWh for an electric truck.
    pub per_100km: f64,
    pub average_kmh: f64,
}

impl Consumption {
    pub fn new(per_100km: f64, average_kmh: Option<f64>) -> Self {
        Self { per_100km, average_kmh: average_kmh.unwrap_or(USUAL_AVERAGE_KMH) }
    }
}

/// The factors of the three terms, in energy or in money.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub engine_per_s: f64,
    pub rolling_per_kg_m: f64,
    /// The drag of a metre at 1 m/s. It grows with the square of the speed.
    pub drag_per_m: f64,
}

impl Terms {
    fn times(self, factor: f64) -> Self {
        Self {
            engine_per_s: factor * self.engine_per_s,
            rolling_per_kg_m: factor * self.rolling_per_kg_m,
            drag_per_m: factor * self.drag_per_m,
        }
    }

    /// These terms, scaled so that the truck uses what its owner says.
    fn scaled_to(self, stated: Option<Consumption>, vehicle: &Truck) -> Self {
        let half_laden_kg = vehicle.curb_weight_kg + vehicle.capacity_kg / 2.0;
        let scale = |stated: Consumption| stated.per_100km / self.of_leg(1e5, 3.6 / stated.average_kmh, half_laden_kg);
        self.times(stated.map_or(1.0, scale))
    }

    fn motion_per_m(&self, pace: f64) -> f64 {
        self.engine_per_s * pace + self.drag_per_m / (pace * pace)
    }

    fn of_leg(&self, metres: f64, pace: f64, mass_kg: f64) -> f64 {
        // Another order of these terms would change the last digit of the figures in stored fronts.
        metres * (self.engine_per_s * pace + self.rolling_per_kg_m * mass_kg + self.drag_per_m / (pace * pace))
    }
}

#[derive(Clone, Debug)]
pub struct FuelModel {
    energy: Terms,
    pub cost: Terms,
    curb_weight_kg: f64,
    curve: Option<Box<FuelCurve>>,
    price: f64,
}

impl FuelModel {
    pub fn diesel(vehicle: &Truck, stated: Option<Consumption>, price_per_litre: f64) -> Self {
        let litres = Terms {
            engine_per_s: vehicle.engine_litres_per_s(),
            rolling_per_kg_m: vehicle.rolling_litres_per_kg_m(),
            drag_per_m: vehicle.drag_litres_per_m(),
        };
        Self::priced(litres.scaled_to(stated, vehicle), price_per_litre, vehicle)
    }

    pub fn electric(vehicle: &Truck, stated: Option<Consumption>, electric: &Electric) -> Self {
        let kwh_per_joule = 1.0 / (JOULES_PER_KWH * electric.efficiency);
        let drag_n = 0.5 * vehicle.drag_coefficient * vehicle.air_density_kg_per_m3 * vehicle.frontal_area_m2;
        let kwh = Terms {
            engine_per_s: electric.auxiliary_kw / 3600.0,
            rolling_per_kg_m: kwh_per_joule * vehicle.gravity_m_per_s2 * vehicle.rolling_resistance,
            drag_per_m: kwh_per_joule * drag_n,
        };
        Self::priced(kwh.scaled_to(stated, vehicle), electric.price_per_kwh, vehicle)
    }

    pub fn of_curve(curve: FuelCurve, price: f64) -> Self {
        let energy = Terms { engine_per_s: 0.0, rolling_per_kg_m: curve.settings.per_kg_m(), drag_per_m: 0.0 };
        Self { energy, cost: energy.times(price), curb_weight_kg: 0.0, curve: Some(Box::new(curve)), price }
    }

    fn priced(energy: Terms, price: f64, vehicle: &Truck) -> Self {
        Self { energy, cost: energy.times(price), curb_weight_kg: vehicle.curb_weight_kg, curve: None, price }
    }

    pub fn curve(&self) -> Option<&FuelCurve> {
        self.curve.as_deref()
    }

    /// The formula holds at any pace, but a user's curve only at those that the day can use.
    pub fn nearest_known_pace(&self, pace: f64) -> f64 {
        self.curve().map_or(pace, |curve| curve.nearest_known_pace(pace))
    }

    /// The energy that a leg takes.
    pub fn energy(&self, metres: f64, pace: f64, load_kg: f64) -> f64 {
        match self.curve() {
            Some(curve) => metres * (curve.energy_per_m(pace) + self.energy.rolling_per_kg_m * load_kg),
            None => self.energy.of_leg(metres, pace, self.curb_weight_kg + load_kg),
        }
    }

    /// The cost of that energy.
    pub fn leg_cost(&self, metres: f64, pace: f64, load_kg: f64) -> f64 {
        match self.curve() {
            Some(_) => self.price * self.energy(metres, pace, load_kg),
            None => self.cost.of_leg(metres, pace, self.curb_weight_kg + load_kg),
        }
    }

    /// The part of a metre's fuel cost that depends on speed.
    #[inline]
    pub fn motion_cost_per_m(&self, pace: f64) -> f64 {
        match self.curve() {
            Some(curve) => self.price * curve.energy_per_m(pace),
            None => self.cost.motion_per_m(pace),
        }
    }

    /// The part of a leg's fuel cost that depends on speed. A leg of no length burns nothing, however long it takes.
    #[inline]
    pub fn motion_cost(&self, metres: f64, seconds: f64) -> f64 {
        let speed = metres / seconds;
        let cost = match self.curve() {
            Some(curve) => self.price * metres * curve.energy_per_m(seconds / metres),
            None => self.cost.engine_per_s * seconds + self.cost.drag_per_m * metres * speed * speed,
        };
        if metres > 0.0 { cost } else { 0.0 }
    }

    /// The part of the fuel cost that does not depend on speed: the truck over `metres`, and its cargo over
    /// `cargo_kg_m`.
    pub fn rolling_cost(&self, metres: f64, cargo_kg_m: f64) -> f64 {
        self.cost.rolling_per_kg_m * (self.curb_weight_kg * metres + cargo_kg_m)
    }

    /// The fuel cost of gaining one more second while driving at `pace`.
    pub fn hurry_cost_per_s(&self, pace: f64) -> f64 {
        match self.curve() {
            Some(curve) => self.price * curve.hurry_energy_per_s(pace),
            None => 2.0 * self.cost.drag_per_m / (pace * pace * pace) - self.cost.engine_per_s,
        }
    }

    /// The inverse of [`Self::hurry_cost_per_s`]: the best pace, whatever the speed limits, when a second is worth
    /// `fuel_cost_per_s`.
    pub fn best_pace(&self, fuel_cost_per_s: f64) -> f64 {
        match self.curve() {
            Some(curve) => curve.best_pace(fuel_cost_per_s / self.price),
            None => libm::cbrt(2.0 * self.cost.drag_per_m / (self.cost.engine_per_s + fuel_cost_per_s)),
        }
    }

    /// A pace that falls with the price as [`Self::best_pace`] does, and is quicker to find. It is so near that it costs the same,
    /// but [`Self::hurry_cost_per_s`] is not quite its inverse.
    pub fn nearly_best_pace(&self, fuel_cost_per_s: f64) -> f64 {
        match self.curve() {
            Some(curve) => curve.pace_between_knots(fuel_cost_per_s / self.price).0,
            None => self.best_pace(fuel_cost_per_s),
        }
    }

    /// The speed of least fuel, whatever the speed limits. It is 0 for a truck that burns nothing while it stands.
    /// A user's curve is known only at the speeds that the day can use.
    pub fn least_fuel_kmh(&self) -> f64 {
        match self.curve() {
            Some(curve) => curve.least_fuel_kmh,
            None => 3.6 * libm::cbrt(self.energy.engine_per_s / (2.0 * self.energy.drag_per_m)),
        }
    }
}
