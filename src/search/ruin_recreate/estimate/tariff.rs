//! What an arc takes of an empty truck, in time and in cost.

use super::lanes::{Lanes, lanes_of, splat};
use crate::model::{Feature, Kernel, TruckType};

/// The way between two places.
#[derive(Clone, Copy)]
pub struct Arcs {
    pub metres: Lanes,
    /// The least time that the road allows. It is read only on a day with road times.
    pub road_s: Lanes,
    /// The setup time at its end. It is read only by a kernel that takes those.
    pub setup_s: Lanes,
}

/// What driving at one pace takes of some quantity, such as the weighted cost.
pub struct Tariff {
    pace: Lanes,
    per_m_at_pace: Lanes,
    engine_per_s: Lanes,
    wage_per_s: Lanes,
    rolling_per_m: Lanes,
    drag_per_m: Lanes,
    /// The factors and the powers of a user's fuel curve, for a metre and a speed in km/h.
    curve: Vec<(Lanes, f32)>,
    pub per_kg_m: Lanes,
}

impl Tariff {
    pub fn new(truck: &TruckType, pace: f64, on_fuel: f64, wage_per_s: f64, distance_cost_per_m: f64) -> Self {
        let fuel = &truck.fuel;
        let rolling_per_m = on_fuel * fuel.rolling_cost(1.0, 0.0) + distance_cost_per_m;
        let term = |[factor, power]: [f64; 2]| (splat(on_fuel * truck.price_per_energy * factor), power as f32);
        Self {
            curve: fuel.curve().iter().flat_map(|curve| curve.settings.terms_per_m()).map(term).collect(),
            pace: splat(pace),
            per_m_at_pace: splat(rolling_per_m + on_fuel * fuel.motion_cost_per_m(pace) + wage_per_s * pace),
            engine_per_s: splat(on_fuel * fuel.cost.engine_per_s),
            wage_per_s: splat(wage_per_s),
            rolling_per_m: splat(rolling_per_m),
            drag_per_m: splat(on_fuel * fuel.cost.drag_per_m),
            per_kg_m: splat(on_fuel * fuel.cost.rolling_per_kg_m),
        }
    }

    /// What the arcs take of an empty truck.
    #[inline(always)]
    pub fn of<K: Kernel>(&self, arcs: Arcs, has_road_times: bool) -> Lanes {
        let of_driving = self.of_driving::<K>(arcs, has_road_times);
        if K::takes(Feature::SetupTimes) { of_driving + self.wage_per_s * arcs.setup_s } else { of_driving }
    }

    #[inline(always)]
    fn of_driving<K: Kernel>(&self, arcs: Arcs, has_road_times: bool) -> Lanes {
        if !has_road_times {
            return self.per_m_at_pace * arcs.metres;
        }
        let seconds = arcs.driving_s(self.pace, true);
        let speed = arcs.metres / seconds;
        let fuel = match !K::takes(Feature::FuelCurve) || self.curve.is_empty() {
            true => self.engine_per_s * seconds + (self.rolling_per_m + self.drag_per_m * speed * speed) * arcs.metres,
            false => (self.rolling_per_m + self.of_curve(3.6 * speed)) * arcs.metres,
        };
        // A leg of no length burns nothing, but its time is paid.
        (fuel & arcs.metres.simd_gt(Lanes::ZERO)) + self.wage_per_s * seconds
    }

    #[inline(never)]
    fn of_curve(&self, kmh: Lanes) -> Lanes {
        let raised = |power: f32| match power as i32 {
            whole if whole as f32 != power => lanes_of(|lane| libm::powf(kmh.as_array()[lane], power)),
            whole if whole < 0 => Lanes::ONE / (whole..0).fold(Lanes::ONE, |product, _| product * kmh),
            whole => (0..whole).fold(Lanes::ONE, |product, _| product * kmh),
        };
        self.curve.iter().fold(Lanes::ZERO, |sum, &(factor, power)| sum + factor * raised(power))
    }
}

impl Arcs {
    /// The time for driving and setting up.
    #[inline(always)]
    pub fn seconds_at<K: Kernel>(self, pace: Lanes, has_road_times: bool) -> Lanes {
        let driving_s = self.driving_s(pace, has_road_times);
        if K::takes(Feature::SetupTimes) { driving_s + self.setup_s } else { driving_s }
    }

    #[inline(always)]
    fn driving_s(self, pace: Lanes, has_road_times: bool) -> Lanes {
        if has_road_times { self.road_s.fast_max(self.metres * pace) } else { self.metres * pace }
    }
}
