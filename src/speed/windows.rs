//! The best window for each customer of a route, by branch and bound.
//!
//! A gate that spans all of a customer's windows is a relaxation. Where its best schedule reaches a customer between two
//! windows, and waiting for the next one does harm, the gate is narrowed to either side of that gap.

use super::contest::Contest;
use super::corridor::{Corridor, Gap, Timing};
use super::pacing::{Figures, Pacing};
use super::taut_string::Gate;
use super::weighting::Weighting;
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{Feature, Kernel, TruckType};

/// A search may take two branches for each gap, which find a first schedule, and this many more.
const FURTHER_BRANCHES: usize = 300;

/// It keeps its buffers from one route to the next.
#[derive(Clone, Debug, Default)]
pub struct WindowChooser {
    /// The gates as they were before each branch that is open.
    saved_gates: Vec<Gate>,
    branches_left: usize,
    trial: Timing,
    first_found: Timing,
}

impl WindowChooser {
    /// Whether some choice of windows keeps every rule of time and the battery. Without gaps, the route keeps the rules
    /// of time at top speed.
    pub fn is_feasible<K: Kernel>(&mut self, corridor: &mut Corridor, truck: &TruckType) -> bool {
        if !has_gaps::<K>(corridor) {
            return Pacing::<K>::new(corridor, truck, &mut self.trial, true).has_range();
        }
        if Self::needs_speeds(truck) {
            return self.find_any::<K>(corridor, truck).is_some();
        }
        self.fit_at_top_speed(corridor, truck)
    }

    /// Whether a truck at top speed keeps every window, if it takes the earliest that it can.
    pub fn fit_at_top_speed(&mut self, corridor: &mut Corridor, truck: &TruckType) -> bool {
        self.with_gates_saved(corridor, |_, corridor| narrow(corridor, truck))
    }

    /// Whether the earliest windows may break a limit that later ones keep.
    pub fn needs_speeds(truck: &TruckType) -> bool {
        truck.electric.is_some() || truck.has_sliding_shift()
    }

    /// Offers `contest` the best schedule of a feasible corridor, and returns whether that wins.
    pub fn compete<K: Kernel>(&mut self, corridor: &mut Corridor, contest: &mut Contest) -> bool {
        if K::takes(Feature::DrivingTime) && contest.winner.is_some() && !self.may_win_unlimited::<K>(corridor, contest)
        {
            return false;
        }
        if !has_gaps::<K>(corridor) {
            let mut pacing = Pacing::<K>::new(corridor, contest.truck, &mut self.trial, true);
            let bound = pacing.bound(contest.weighting, contest.limit_s);
            if K::takes(Feature::Lateness) && !contest.would_win(&contest.entry(bound)) {
                return false;
            }
            let entry = contest.entry(pacing.best_after(bound, contest.weighting, contest.limit_s));
            self.trial.windows.clear();
            return contest.offer(entry, &mut self.trial);
        }
        self.branches_left = 2 * corridor.gaps.len() + FURTHER_BRANCHES;
        let wins = self.branch::<K>(corridor, contest, false);
        if contest.winner.is_some() {
            return wins;
        }
        // The branches have run out, so the schedule that proved the corridor feasible must do.
        let figures = self.find_any::<K>(corridor, contest.truck).expect("the corridor is feasible");
        contest.offer(contest.entry(figures), &mut self.first_found)
    }

    /// Whether the corridor would win without any limit on the time at the wheel and with the least lateness, which is far quicker to find out.
    fn may_win_unlimited<K: Kernel>(&mut self, corridor: &mut Corridor, contest: &Contest) -> bool {
        let Some(limit) = corridor.driving_limit.take() else { return true };
        let figures =
            Pacing::<K>::new(corridor, contest.truck, &mut self.trial, true).bound(contest.weighting, contest.limit_s);
        corridor.driving_limit = Some(limit);
        contest.would_win(&contest.entry(figures))
    }

    /// Puts the first feasible schedule into `first_found`, and returns its figures.
    fn find_any<K: Kernel>(&mut self, corridor: &mut Corridor, truck: &TruckType) -> Option<Figures> {
        let (thriftiest, mut timing) = (Weighting::new(truck, 1.0), std::mem::take(&mut self.first_found));
        let mut contest = Contest::new(truck, &thriftiest, truck.max_shift_s, corridor.load.metres, &mut timing);
        self.branches_left = 2 * corridor.gaps.len() + FURTHER_BRANCHES;
        self.branch::<K>(corridor, &mut contest, true);
        let found = contest.winner.map(|entry| entry.figures);
        self.first_found = timing;
        found
    }

    /// Searches the choices that the gates still allow, and returns whether any of them wins.
    fn branch<K: Kernel>(&mut self, corridor: &mut Corridor, contest: &mut Contest, ends_at_first: bool) -> bool {
        let Some(branches_left) = self.branches_left.checked_sub(1) else { return false };
        self.branches_left = branches_left;
        self.with_gates_saved(corridor, |this, corridor| {
            let truck = contest.truck;
            if !narrow(corridor, truck) {
                return false;
            }
            let mut pacing = Pacing::<K>::new(corridor, truck, &mut this.trial, true);
            if !pacing.has_range() {
                return false;
            }
            let bound = contest.entry(pacing.best(contest.weighting, contest.limit_s));
            let Some(gap) = first_harmful_gap(corridor, truck, &mut this.trial, bound.figures) else {
                return contest.offer(bound, &mut this.trial);
            };
            let (whole, mut wins) = (corridor.gates[gap.gate], false);
            for side in [Gate { closes_s: gap.from_s, ..whole }, Gate { opens_s: gap.until_s, ..whole }] {
                if contest.would_win(&bound) && !(wins && ends_at_first) {
                    corridor.gates[gap.gate] = side;
                    wins |= this.branch::<K>(corridor, contest, ends_at_first);
                }
            }
            wins
        })
    }

    fn with_gates_saved(
        &mut self,
        corridor: &mut Corridor,
        work: impl FnOnce(&mut Self, &mut Corridor) -> bool,
    ) -> bool {
        let saved_from = self.saved_gates.len();
        self.saved_gates.extend_from_slice(&corridor.gates);
        let result = work(self, corridor);
        corridor.gates.copy_from_slice(&self.saved_gates[saved_from..]);
        self.saved_gates.truncate(saved_from);
        result
    }
}

fn has_gaps<K: Kernel>(corridor: &Corridor) -> bool {
    K::takes(Feature::SeveralWindows) && !corridor.gaps.is_empty()
}

/// Shuts out the windows that even top speed cannot reach, or cannot go on from. Returns whether a way is left.
fn narrow(Corridor { gates, gaps, arcs, load, .. }: &mut Corridor, truck: &TruckType) -> bool {
    let (mut earliest_s, mut ahead) = (gates[0].opens_s, gaps.iter().peekable());
    for (index, gate) in gates.iter_mut().enumerate().skip(1) {
        earliest_s = (earliest_s + arcs[index - 1].least_s).max(gate.opens_s);
        while let Some(gap) = ahead.next_if(|gap| gap.gate == index) {
            if earliest_s > gap.from_s + TIME_SLACK_S {
                (earliest_s, gate.opens_s) =
                    (earliest_s.max(gap.until_s), gate.opens_s.max(gap.until_s).min(gate.closes_s));
            }
        }
        if earliest_s > gate.closes_s + TIME_SLACK_S {
            return false;
        }
    }
    let (mut latest_s, mut behind) = (gates[arcs.len()].closes_s, gaps.iter().rev().peekable());
    for (index, gate) in gates[..arcs.len()].iter_mut().enumerate().rev() {
        latest_s = (latest_s - arcs[index].least_s).min(gate.closes_s);
        while let Some(gap) = behind.next_if(|gap| gap.gate == index) {
            if latest_s < gap.until_s - 2.0 * TIME_SLACK_S {
                (latest_s, gate.closes_s) = (latest_s.min(gap.from_s), gate.closes_s.min(gap.from_s).max(gate.opens_s));
            }
        }
    }
    !truck.has_sliding_shift() || earliest_s - latest_s + load.service_s <= truck.max_shift_s + TIME_SLACK_S
}

/// Drives to `timing`, waits out each gap, and records the windows that this leads to. Returns the first such gap if the
/// truck then misses a gate, or is out for longer or later than the `figures` say.
fn first_harmful_gap(corridor: &Corridor, truck: &TruckType, timing: &mut Timing, figures: Figures) -> Option<Gap> {
    let mut windows = std::mem::take(&mut timing.windows);
    windows.clear();
    windows.resize(corridor.customer_count, 0);
    let (mut height_s, mut first_gap, mut is_late) = (timing.departure_s, None, false);
    let (mut ahead, mut late_s) = (corridor.gaps.iter().peekable(), 0.0);
    for (index, driving_s) in (1..).zip(corridor.driving_s(truck, timing)) {
        let gate = corridor.gates[index];
        height_s = (height_s + driving_s).max(gate.opens_s);
        while let Some(gap) = ahead.next_if(|gap| gap.gate == index) {
            let is_within_gate = gate.opens_s < gap.until_s && gap.from_s < gate.closes_s;
            if is_within_gate && height_s > gap.from_s + TIME_SLACK_S && height_s < gap.until_s {
                (height_s, first_gap) = (gap.until_s, first_gap.or(Some(*gap)));
            }
            if height_s >= gap.until_s && gap.until_s <= gate.closes_s {
                windows[gap.rank] = gap.next_window;
            }
        }
        is_late |= height_s > gate.closes_s + TIME_SLACK_S;
        late_s += corridor.late_s(index, height_s);
    }
    timing.windows = windows;
    let is_longer = height_s + corridor.load.service_s > timing.departure_s + figures.duration_s + TIME_SLACK_S;
    first_gap.filter(|_| is_late || is_longer || late_s > figures.late_s + TIME_SLACK_S)
}
