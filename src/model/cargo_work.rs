//! The work of carrying a route's cargo, on which its fuel depends.

/// The sum over a route's legs of the load times the distance, in a form that needs no load in advance: a delivery has
/// been on board since its trip began, and a pickup stays on board until its trip ends.
#[derive(Clone, Copy, Default)]
pub struct CargoWork {
    pub kg_m: f64,
    trip_m: f64,
    collected_kg: f64,
}

impl CargoWork {
    /// Drives `metres`, and then delivers and collects.
    #[inline(always)]
    pub fn add(&mut self, metres: f64, demand_kg: f64, pickup_kg: f64) {
        self.trip_m += metres;
        self.kg_m += demand_kg * self.trip_m + self.collected_kg * metres;
        self.collected_kg += pickup_kg;
    }

    pub fn reload(&mut self) {
        (self.trip_m, self.collected_kg) = (0.0, 0.0);
    }
}
