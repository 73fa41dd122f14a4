//! The best of the schedules that a route has, with its break in different places and its customers in different windows.

use super::corridor::Timing;
use super::pacing::Figures;
use super::weighting::Weighting;
use crate::model::TruckType;
use crate::model::tolerance::TIME_SLACK_S;

/// Of schedules whose costs differ by less than this share, the first is kept at every weight.
const LEAST_GAIN: f64 = 1e-13;

/// A schedule's figures, and how it ranks.
#[derive(Clone, Copy)]
pub struct Entry {
    pub figures: Figures,
    pub cost: f64,
    overrun_s: f64,
}

/// The winner is the cheapest of the schedules that come closest to ending within `limit_s`.
pub struct Contest<'a> {
    pub truck: &'a TruckType,
    pub weighting: &'a Weighting,
    pub limit_s: f64,
    metres: f64,
    pub winner: Option<Entry>,
    /// The winner's schedule.
    pub timing: &'a mut Timing,
}

impl<'a> Contest<'a> {
    pub fn new(
        truck: &'a TruckType,
        weighting: &'a Weighting,
        limit_s: f64,
        metres: f64,
        timing: &'a mut Timing,
    ) -> Self {
        Self { truck, weighting, limit_s, metres, winner: None, timing }
    }

    pub fn entry(&self, figures: Figures) -> Entry {
        let cost = self.weighting.cost(figures.objectives(self.truck, self.metres));
        Entry { figures, cost, overrun_s: (figures.duration_s - self.limit_s - 2.0 * TIME_SLACK_S).max(0.0) }
    }

    pub fn would_win(&self, entry: &Entry) -> bool {
        self.is_beaten_by(entry.overrun_s, entry.cost)
    }

    /// Whether a schedule that costs at least `least_cost` could still win.
    pub fn is_open_to(&self, least_cost: f64) -> bool {
        self.is_beaten_by(0.0, least_cost)
    }

    fn is_beaten_by(&self, overrun_s: f64, cost: f64) -> bool {
        self.winner.is_none_or(|winner| (overrun_s, cost) < (winner.overrun_s, winner.cost * (1.0 - LEAST_GAIN)))
    }

    /// Takes `timing` if its `entry` wins, and returns whether it does.
    pub fn offer(&mut self, entry: Entry, timing: &mut Timing) -> bool {
        let wins = self.would_win(&entry);
        if wins {
            self.winner = Some(entry);
            std::mem::swap(self.timing, timing);
        }
        wins
    }
}
