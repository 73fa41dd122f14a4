//! Pareto local search (Paquete et al. 2004; the paper's algorithm 4): explore each kept solution once, and offer
//! its neighbours to whatever keeps the front.

mod archive_frontier;
mod estimate;
mod moves;
mod order;

pub use archive_frontier::{ArchiveFrontier, Evaluation};
pub use moves::{Moves, Neighbor};
pub use order::Order;

use crate::error::Result;
use crate::model::{AnyDay, Kernel, Paper, Solution};
use crate::search::neighborhoods::{ScanPlan, Splice};
use crate::search::{Budget, Neighborhood, StopReason};

/// What keeps the front: an archive of points, or an envelope of curves.
pub trait Frontier {
    /// The next solution to explore. The offers that follow are its neighbours.
    fn next_parent(&mut self) -> Result<Option<Solution>>;

    /// Judges a move on the `parent`. True if the neighbour was kept.
    fn offer_move<K: Kernel>(&mut self, parent: &ScanPlan<K>, splices: &[Splice<K>]) -> Result<bool>;

    /// Judges a neighbour that is already built. True if it was kept.
    fn offer_solution(&mut self, neighbor: Solution) -> Result<bool>;
}

/// The counts of one neighbourhood's moves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub tried: u64,
    pub accepted: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    /// Solutions explored.
    pub steps: usize,
    pub tallies: std::collections::BTreeMap<String, Tally>,
    /// None if the search reached its limit on steps, or `on_step` ended it.
    pub stopped: Option<StopReason>,
}

/// Chooses the neighbourhoods for one parent.
pub type Select<'a> = &'a dyn Fn(&Solution, &Statistics) -> Result<Vec<Moves>>;
/// Is called when a parent has been explored. Returns whether to go on.
pub type OnStep<'a> = &'a dyn Fn(&Solution, &Statistics) -> Result<bool>;

pub struct LocalSearch<'a> {
    pub neighborhoods: Vec<Moves>,
    pub select: Option<Select<'a>>,
    pub on_step: Option<OnStep<'a>>,
    pub max_steps: usize,
    /// Whether a solution is left at its first neighbour that is kept.
    pub stops_at_first: bool,
}

impl LocalSearch<'_> {
    /// A search over built-in neighbourhoods that runs until nothing is left to explore.
    pub fn over(neighborhoods: &[Neighborhood]) -> Self {
        let neighborhoods = neighborhoods.iter().copied().map(Moves::Native).collect();
        Self { neighborhoods, select: None, on_step: None, max_steps: usize::MAX, stops_at_first: false }
    }

    pub fn run(&self, frontier: &mut impl Frontier, budget: &Budget) -> Result<Statistics> {
        let tallies = self.neighborhoods.iter().map(|moves| (moves.name().to_owned(), Tally::default())).collect();
        let mut statistics = Statistics { tallies, ..Statistics::default() };
        while statistics.steps < self.max_steps {
            let Some(parent) = frontier.next_parent()?.filter(|_| !budget.is_spent()) else {
                statistics.stopped = Some(budget.stop_reason());
                break;
            };
            let selected = self.select.map(|select| select(&parent, &statistics)).transpose()?;
            let chosen = selected.as_ref().unwrap_or(&self.neighborhoods);
            match Paper::suits(parent.instance().features()) {
                true => self.explore::<Paper>(&parent, chosen, frontier, &mut statistics, budget)?,
                false => self.explore::<AnyDay>(&parent, chosen, frontier, &mut statistics, budget)?,
            }
            parent.instance().require_sound_rules()?;
            let go_on = self.on_step.map_or(Ok(true), |on_step| on_step(&parent, &statistics))?;
            statistics.steps += 1;
            if !go_on {
                break;
            }
        }
        Ok(statistics)
    }

    /// Offers the frontier the neighbours of one solution.
    fn explore<K: Kernel>(
        &self,
        parent: &Solution,
        neighborhoods: &[Moves],
        frontier: &mut impl Frontier,
        statistics: &mut Statistics,
        budget: &Budget,
    ) -> Result<()> {
        let plan = ScanPlan::<K>::of(parent);
        for moves in neighborhoods.iter().take_while(|_| !budget.is_spent()) {
            let tally = statistics.tallies.entry(moves.name().to_owned()).or_default();
            let accepted_before = tally.accepted;
            moves.explore(parent, &plan, frontier, tally, self.stops_at_first, budget)?;
            if self.stops_at_first && tally.accepted > accepted_before {
                break;
            }
        }
        Ok(())
    }
}
