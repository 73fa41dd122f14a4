//! The way from one place to another, as one truck type can drive it. The road's cap on speed is applied only here.

use super::float::larger;
use super::tolerance::DRIVEN_SPEED_SLACK_KMH;
use super::truck_type::TruckType;

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub metres: f64,
    /// The least time that the road allows, margin included. It is 0 where roads set no limit.
    pub road_s: f64,
    /// The least time that both the road and the truck allow.
    pub least_s: f64,
    /// The time for parking and paperwork at its end, which is no driving.
    pub setup_s: f64,
}

/// Adding −0 changes no number, not even 0. So the compiler drops this from the sums of a kernel without setup times.
const NO_SETUP_S: f64 = -0.0;

/// The setup time that is spent after a drive of `metres`. A truck that has not moved needs none.
pub fn setup_after(metres: f64, setup_s: f64) -> f64 {
    if metres > 0.0 { setup_s } else { 0.0 }
}

impl Arc {
    /// The arc from a place to itself.
    pub const STAY: Self = Self { metres: 0.0, road_s: 0.0, least_s: 0.0, setup_s: NO_SETUP_S };

    pub fn new(truck: &TruckType, metres: f64, road_s: Option<f64>) -> Self {
        let at_top_speed_s = metres * truck.fastest_pace;
        match road_s {
            Some(road_s) => Self { metres, road_s, least_s: larger(road_s, at_top_speed_s), ..Self::STAY },
            None => Self { metres, road_s: 0.0, least_s: at_top_speed_s, ..Self::STAY },
        }
    }

    /// The least time from leaving one place to being ready at the next.
    pub fn quickest_s(&self) -> f64 {
        self.least_s + self.setup_s
    }

    /// The time that it takes at a finite `pace`, or as near to that as is allowed.
    pub fn seconds_at(&self, pace: f64) -> f64 {
        larger(self.metres * pace, self.least_s)
    }

    /// Whether `pace` is faster than is allowed here.
    pub fn caps(&self, pace: f64) -> bool {
        self.metres * pace < self.least_s
    }

    /// The part of the fuel cost that depends on speed, at `pace` or as near to that as is allowed.
    pub fn motion_cost(&self, truck: &TruckType, pace: f64) -> f64 {
        truck.fuel.motion_cost(self.metres, self.seconds_at(pace))
    }

    /// The least and the greatest speed. A slow road lowers both.
    pub fn allowed_kmh(&self, truck: &TruckType) -> [f64; 2] {
        let road_kmh = if self.metres > 0.0 { 3.6 * self.metres / self.road_s } else { f64::INFINITY };
        [truck.vehicle.min_speed_kmh.min(road_kmh), truck.vehicle.max_speed_kmh.min(road_kmh)]
    }

    /// On an arc of no length, any stated speed will do.
    pub fn allows_kmh(&self, truck: &TruckType, kmh: f64) -> bool {
        self.metres == 0.0
            || (kmh > 0.0 && (self.nearest_allowed_kmh(truck, kmh) - kmh).abs() <= DRIVEN_SPEED_SLACK_KMH)
    }

    pub fn nearest_allowed_kmh(&self, truck: &TruckType, kmh: f64) -> f64 {
        let [least_kmh, top_kmh] = self.allowed_kmh(truck);
        if kmh > 0.0 { kmh.clamp(least_kmh, top_kmh) } else { top_kmh }
    }
}
