//! The duals of the master problem, as a route collects them.

use super::subset_row_cuts::{Parities, SubsetRowCut};

/// What a route earns on each leg. Its reduced cost is its cost less these. Stop 0 is the depot.
pub struct Duals {
    stop_count: usize,
    /// There is a row for each place of arrival. A customer's own dual is on the legs that leave it.
    by_leg: Vec<f64>,
    /// What a route pays for each pair of a subset-row cut.
    penalties: Vec<f64>,
    /// For each stop, the subset-row cuts that it is a member of, and those that keep their memory there.
    memberships: Vec<Parities>,
    memories: Vec<Parities>,
}

impl Duals {
    /// The first dual is for leaving the depot.
    pub fn of_stops(duals: &[f64]) -> Self {
        let (stop_count, no_cuts) = (duals.len(), vec![0; duals.len()]);
        let by_leg = duals.repeat(stop_count);
        Self { stop_count, by_leg, penalties: Vec::new(), memberships: no_cuts.clone(), memories: no_cuts }
    }

    /// Adds `cut_dual` to each leg that enters a set of customers.
    pub fn add_capacity_cut(&mut self, is_member: &[bool], cut_dual: f64) {
        for (row, _) in self.by_leg.chunks_exact_mut(self.stop_count).zip(is_member).filter(|(_, is_in)| **is_in) {
            row.iter_mut().zip(is_member).for_each(|(dual, &is_in)| *dual += if is_in { 0.0 } else { cut_dual });
        }
    }

    pub fn add_subset_row_cut(&mut self, cut: &SubsetRowCut, penalty: f64) {
        let bit = 1 << self.penalties.len();
        self.penalties.push(penalty);
        cut.members.iter().for_each(|&member| self.memberships[member] |= bit);
        (0..self.stop_count).filter(|&stop| cut.keeps_memory[stop]).for_each(|stop| self.memories[stop] |= bit);
    }

    /// The parities after a call at `stop`, and the penalty for it.
    pub fn call_at(&self, stop: usize, parities: Parities) -> (Parities, f64) {
        let kept = parities & self.memories[stop];
        (kept ^ self.memberships[stop], self.penalty_of(kept & self.memberships[stop], f64::INFINITY))
    }

    /// The sum of these cuts' penalties. It may stop short once it is above `enough`.
    pub fn penalty_of(&self, mut cuts: Parities, enough: f64) -> f64 {
        let mut sum = 0.0;
        while cuts != 0 && sum <= enough {
            sum += self.penalties[cuts.trailing_zeros() as usize];
            cuts &= cuts - 1;
        }
        sum
    }

    pub fn on_leg(&self, from: usize, to: usize) -> f64 {
        self.by_leg[to * self.stop_count + from]
    }
}
