//! Screening: the estimated cost of one customer in every leg of some routes, and the best of those places.
//!
//! Which place is the best is too irregular to predict, so no branch depends on it.

use super::detour::{Candidate, Detours};
use super::lanes::{LANES, Lanes, across, select, splat};
use super::legs::RouteLegs;
use super::rates::Rates;
use crate::model::Kernel;

/// In a route of more blocks than this, most are far from the customer, and it pays to skip them by distance alone.
const FEW_BLOCKS: usize = 3;

/// A place for a customer, with the estimate of its cost or a lower bound on it.
#[derive(Clone, Copy)]
pub struct ScreenedPlace {
    pub cost: f32,
    pub slot: usize,
    /// The leg's index in its route, which is not its position.
    pub leg: usize,
}

/// Takes the places that are screened.
pub trait Screen {
    /// A place that costs this much or more is of no use.
    fn cost_to_beat(&self) -> Lanes;

    /// Whether it wants only what the driving and the service add, from which lower bounds are made.
    fn wants_bounds(&self) -> bool;

    /// Takes the costs of one block of a route. That of a place which breaks a rule is infinite.
    fn add_block(&mut self, costs: Lanes, slot: usize, block: usize);

    /// Screens a route, each of whose places costs `surcharge` more. That may be negative. On a day with the rules of rounds, the
    /// overload depends on the place, and costs `overload_per_kg`.
    #[inline(always)]
    fn add_route<K: Kernel>(
        &mut self,
        candidate: &Candidate,
        rates: &Rates,
        slot: usize,
        route: &RouteLegs,
        surcharge: f32,
        overload_per_kg: f64,
    ) {
        let (surcharge, whole) = (Lanes::splat(surcharge), &route.whole);
        let is_long = route.blocks.len() > FEW_BLOCKS;
        // A detour can save no more than the route now pays for waiting.
        let most_busy_cost = |screen: &Self| screen.cost_to_beat() + (whole.idle_cost - surcharge);
        let mut most = if is_long { most_busy_cost(self) } else { Lanes::INFINITY };
        for (block, legs) in route.blocks.iter().enumerate() {
            let detours = Detours::new::<K>(candidate, rates, legs, route.trips.get(block));
            let mut busy_cost = detours.busy_cost::<K>();
            if let Some(overload_kg) = detours.added_overload_kg() {
                // The mask keeps an infinite price from giving NaN where there is no overload.
                busy_cost += (splat(overload_per_kg) * overload_kg) & overload_kg.simd_gt(Lanes::ZERO);
            }
            if is_long && !busy_cost.simd_lt(most).any() {
                continue;
            }
            let (timing_cost, is_feasible) = detours.timing_cost::<K>(route);
            let costs = if self.wants_bounds() { busy_cost + surcharge } else { busy_cost + surcharge + timing_cost };
            self.add_block(select(is_feasible, costs, Lanes::INFINITY), slot, block);
            if is_long {
                most = most_busy_cost(self);
            }
        }
    }
}

/// Keeps only the best place.
pub struct BestPlace {
    /// For each lane, the least cost so far, and the bits of the slot and the block that have it.
    costs: Lanes,
    blocks: Lanes,
    cutoff: f32,
}

impl BestPlace {
    pub fn below(cutoff: f64) -> Self {
        Self { costs: splat(cutoff), blocks: Lanes::ZERO, cutoff: cutoff as f32 }
    }

    #[inline(always)]
    pub fn found(&self) -> Option<ScreenedPlace> {
        let least = self.cost_to_beat();
        let lane = self.costs.simd_eq(least).to_bitmask().trailing_zeros() as usize % LANES;
        let (cost, bits) = (least.as_array()[0], self.blocks.as_array()[lane].to_bits() as usize);
        (cost < self.cutoff).then_some(ScreenedPlace { cost, slot: bits >> 16, leg: (bits & 0xffff) * LANES + lane })
    }
}

impl Screen for BestPlace {
    fn wants_bounds(&self) -> bool {
        false
    }

    #[inline(always)]
    fn cost_to_beat(&self) -> Lanes {
        across(self.costs, Lanes::fast_min)
    }

    #[inline(always)]
    fn add_block(&mut self, costs: Lanes, slot: usize, block: usize) {
        let is_less = costs.simd_lt(self.costs);
        self.blocks = select(is_less, Lanes::splat(f32::from_bits((slot << 16 | block) as u32)), self.blocks);
        self.costs = select(is_less, costs, self.costs);
    }
}

/// Keeps every place, for a caller that tries one after another.
#[derive(Default)]
pub struct AllPlaces {
    blocks: Vec<(Lanes, usize, usize)>,
    cutoff: Lanes,
    wants_bounds: bool,
}

impl AllPlaces {
    /// Forgets all places. Those that cost `cutoff` or more may be left out from now on.
    pub fn begin(&mut self, cutoff: f64, wants_bounds: bool) {
        self.blocks.clear();
        (self.cutoff, self.wants_bounds) = (splat(cutoff), wants_bounds);
    }

    /// Takes out the best place, if that costs less than `cutoff`.
    pub fn take_below(&mut self, cutoff: f64) -> Option<ScreenedPlace> {
        self.blocks.retain(|(costs, ..)| costs.simd_lt(splat(cutoff)).any());
        // Each block is offered under its index in this list, which the leg that is found then gives back.
        let mut best = BestPlace::below(cutoff);
        self.blocks.iter().enumerate().for_each(|(index, &(costs, ..))| best.add_block(costs, 0, index));
        let ScreenedPlace { cost, leg, .. } = best.found()?;
        let ((costs, slot, block), lane) = (&mut self.blocks[leg / LANES], leg % LANES);
        costs.as_mut_array()[lane] = f32::INFINITY;
        Some(ScreenedPlace { cost, slot: *slot, leg: *block * LANES + lane })
    }
}

impl Screen for AllPlaces {
    fn wants_bounds(&self) -> bool {
        self.wants_bounds
    }

    fn cost_to_beat(&self) -> Lanes {
        self.cutoff
    }

    fn add_block(&mut self, costs: Lanes, slot: usize, block: usize) {
        self.blocks.push((costs, slot, block));
    }
}
