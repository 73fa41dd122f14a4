//! Set partitioning: the cheapest choice of routes that serves each customer once.
//!
//! A general solver would do, but the search needs what none offers together: a cut-off by counted work, so that
//! runs repeat exactly; reduced costs to cut the pool by; and a node that costs microseconds.

mod branch_and_bound;
mod column;
mod meter;
mod simplex;
#[cfg(test)]
mod tests;

use self::branch_and_bound::{BranchAndBound, cutoff_for};
pub use self::column::Column;
use self::meter::Meter;
use self::simplex::Simplex;
use super::{Budget, Effort};

/// The share of the columns, besides the basic ones, that is reported as promising.
const PROMISING_SHARE: f64 = 0.12;
/// The first relaxation is solved up to this multiple of the cost to beat, since its reduced costs cut the pool.
const FIRST_CUTOFF_FACTOR: f64 = 1.001;

pub struct Partitioning<'a> {
    pub customer_count: usize,
    /// What each row after the first must sum to. Each customer's is 1. Those after the
    /// customers' are limits on the routes of a truck type, and get a slack each.
    pub totals: Vec<f64>,
    pub columns: Vec<Column<'a>>,
    /// The numbers of routes to try. Fixing the number closes most of the gap to the linear relaxation.
    pub route_counts: Vec<usize>,
    pub cost_to_beat: f64,
}

#[derive(Default)]
pub struct Outcome {
    /// The ids of a partition that beats the given cost, if one was found.
    pub chosen: Option<Vec<usize>>,
    /// The ids of the columns of least reduced cost.
    pub promising: Vec<usize>,
}

impl Partitioning<'_> {
    /// Solves the linear relaxation for each number of routes, and then branches from all of them.
    pub fn solve(mut self, effort: Effort, budget: &Budget) -> Outcome {
        let slack = |row: usize| Column { id: usize::MAX, customers: &[], limit_row: Some(row), cost: 0.0 };
        self.columns.extend((self.customer_count + 1..=self.totals.len()).map(slack));
        // With columns of one length together, the processor can predict the branches of the pricing loop.
        self.columns.sort_by_key(|column| column.customers.len());
        let mut tree = BranchAndBound {
            columns: &self.columns,
            customer_count: self.customer_count,
            totals: &self.totals,
            cutoff: cutoff_for(self.cost_to_beat),
            chosen: None,
            meter: Meter::start(effort, budget),
        };
        let mut relaxation = Simplex::new(&self.totals, &self.columns);
        let mut roots = Vec::new();
        let mut promising = Vec::new();
        for &count in &self.route_counts {
            relaxation.set_route_count(count);
            let cutoff = if promising.is_empty() { self.cost_to_beat * FIRST_CUTOFF_FACTOR } else { tree.cutoff };
            let solved = relaxation.solve(cutoff, &mut tree.meter);
            if solved || promising.is_empty() {
                let cheapest = relaxation.cheapest((PROMISING_SHARE * self.columns.len() as f64) as usize);
                let routes = cheapest.map(|index| &self.columns[index]).filter(|column| !column.customers.is_empty());
                promising.extend(routes.map(|column| column.id));
            }
            if solved {
                roots.push(relaxation.clone());
            }
        }
        roots.sort_by(|a, b| a.bound().total_cmp(&b.bound()));
        tree.search(roots);
        Outcome { chosen: tree.chosen, promising }
    }
}
