//! What lateness costs, on a day with soft windows.
//!
//! The clock at top speed keeps to the latest starts that are allowed, and the cruising clock to the windows as they were
//! given. What even top speed cannot avoid is paid as lateness. The rest is made up by hurrying, unless that costs more.

use std::ops::Add;

use super::detour::Passage;
use super::lanes::{Lanes, across, lanes_of};
use super::legs::Legs;
use super::soft_windows::SoftWindows;

impl SoftWindows<'_> {
    /// The times after which the ends of these legs are reached late.
    #[inline(always)]
    pub fn dues_s(&self, legs: &Legs) -> Lanes {
        lanes_of(|lane| self.map.soft_due_s(legs.to[lane].into()))
    }

    /// For each leg, the latest departure at top speed that is on time at its end.
    #[inline(always)]
    fn on_time_until_s(&self, legs: &Legs) -> Lanes {
        self.dues_s(legs) - (legs.fastest.before_s + legs.fastest.driving_s)
    }

    /// The lateness of a whole route.
    pub fn cost(&self, blocks: &[Legs]) -> Lanes {
        let late_s = |legs: &Legs| (legs.fastest.earliest_s - self.on_time_until_s(legs)).fast_max(Lanes::ZERO);
        self.cost_per_s * across(blocks.iter().map(late_s).fold(Lanes::ZERO, Lanes::add), Lanes::add)
    }

    /// What detours from the legs at `positions` add to that, for a customer who is due at `due_s`.
    #[inline(never)]
    pub fn added_cost(&self, blocks: &[Legs], positions: Lanes, fastest: &Passage, due_s: Lanes) -> Lanes {
        let mut late_s = (fastest.earliest_s + fastest.reached_s - due_s).fast_max(Lanes::ZERO);
        // The rest of the route is then driven as if the truck had left at this time.
        let delayed_s = fastest.earliest_s + fastest.delay_s;
        for legs in blocks {
            let harmless_until_s = self.on_time_until_s(legs).fast_max(legs.fastest.earliest_s);
            for (&until_s, &position) in harmless_until_s.as_array().iter().zip(legs.position.as_array()) {
                let is_delayed = positions.simd_le(Lanes::splat(position));
                late_s += (delayed_s - Lanes::splat(until_s)).fast_max(Lanes::ZERO) & is_delayed;
            }
        }
        self.cost_per_s * late_s
    }
}
