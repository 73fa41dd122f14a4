//! Branch and bound on whether two customers share a route (Ryan and Foster 1981). Once that is settled, the choice of
//! truck types is a transportation problem, whose basic solutions are integral.

use super::column::Column;
use super::meter::Meter;
use super::simplex::{INTEGRAL, Simplex};

/// A gain smaller than this share of the cost is rounding.
const LEAST_GAIN: f64 = 1e-10;
/// Each open node holds a dense inverse, so only this many of least bound are kept.
const MAX_OPEN: usize = 64;
/// A pair's share is summed in single precision, so one that is this near to 0 or 1 counts as integral.
const LEAST_FRACTIONALITY: f64 = 1e-5;
/// This lets a fractional pair be chosen even if its dual prices are zero.
const LEAST_PRICE: f64 = 1e-3;

/// The cost that a partition must stay below to count as better than `cost`.
pub fn cutoff_for(cost: f64) -> f64 {
    cost * (1.0 - LEAST_GAIN)
}

pub struct BranchAndBound<'a> {
    pub columns: &'a [Column<'a>],
    pub customer_count: usize,
    pub totals: &'a [f64],
    /// A node whose bound reaches this is pruned.
    pub cutoff: f64,
    /// The ids of the best partition so far.
    pub chosen: Option<Vec<usize>>,
    pub meter: Meter<'a>,
}

impl<'a> BranchAndBound<'a> {
    /// Best-first search with diving: each dive starts from the open node of least bound.
    pub fn search(&mut self, mut open: Vec<Simplex<'a>>) {
        while !open.is_empty() && !self.meter.is_spent() {
            open.sort_by(|a, b| b.bound().total_cmp(&a.bound()));
            open.drain(..open.len().saturating_sub(MAX_OPEN));
            let Some(node) = open.pop() else { break };
            self.dive(node, &mut open);
        }
    }

    /// Follows the child of lower bound, until it is integral or is pruned. The other children are left `open`.
    fn dive(&mut self, mut node: Simplex<'a>, open: &mut Vec<Simplex<'a>>) {
        while node.solve(self.cutoff, &mut self.meter) {
            node.fix_by_reduced_cost(self.cutoff - node.bound());
            let Some(pair) = self.fractional_pair(&node) else { return self.record(&node) };
            let visits = |index: usize| pair.iter().filter(|one| self.columns[index].customers.contains(one)).count();
            // In one child the two customers are on different routes, and in `node` they are now on the same.
            let mut apart = node.clone();
            apart.forbid(|index| visits(index) == 2);
            node.forbid(|index| visits(index) == 1);
            if !apart.solve(self.cutoff, &mut self.meter) {
                continue;
            }
            if !node.solve(self.cutoff, &mut self.meter) {
                node = apart;
            } else if apart.bound() < node.bound() {
                open.push(std::mem::replace(&mut node, apart));
            } else {
                open.push(apart);
            }
        }
    }

    /// The two customers whose sharing of a route is most fractional, weighted by their dual prices.
    fn fractional_pair(&mut self, node: &Simplex) -> Option<[usize; 2]> {
        let stride = self.customer_count + 1;
        let mut together = vec![0.0f32; stride * stride];
        let fractional = || node.solution().filter(|&(_, value)| value < 1.0 - INTEGRAL);
        let pairs = |index: usize| {
            let customers = self.columns[index].customers;
            (1..customers.len()).flat_map(move |at| customers[..at].iter().map(move |&other| (customers[at], other)))
        };
        for (index, value) in fractional() {
            pairs(index).for_each(|(a, b)| together[a.min(b) * stride + a.max(b)] += value as f32);
            self.meter.work += 4 * self.columns[index].customers.len().pow(2);
        }
        let (mut best_score, mut best_pair) = (0.0, None);
        for (a, b) in fractional().flat_map(|(index, _)| pairs(index)) {
            let share = f64::from(together[a.min(b) * stride + a.max(b)]);
            let fractionality = share.min(1.0 - share);
            let score = fractionality * (node.price_of(a).abs() + node.price_of(b).abs() + LEAST_PRICE);
            let is_fractional = fractionality > LEAST_FRACTIONALITY;
            if is_fractional && score > best_score {
                (best_score, best_pair) = (score, Some([a, b]));
            }
        }
        best_pair
    }

    /// Keeps an integral solution, after checking it without the simplex's rounding.
    fn record(&mut self, node: &Simplex) {
        let in_use = node.solution().filter(|&(_, value)| value > 0.5).map(|(index, _)| &self.columns[index]);
        let chosen: Vec<&Column> = in_use.filter(|column| !column.customers.is_empty()).collect();
        let mut sums = vec![0.0; self.totals.len() + 1];
        chosen
            .iter()
            .flat_map(|column| column.customers.iter().chain(&column.limit_row))
            .for_each(|&row| sums[row] += 1.0);
        let (visits, routes) = sums[1..].split_at(self.customer_count);
        let (wanted, allowed) = self.totals.split_at(self.customer_count);
        let keeps_rows = visits == wanted && routes.iter().zip(allowed).all(|(routes, allowed)| routes <= allowed);
        let cost: f64 = chosen.iter().map(|column| column.cost).sum();
        if keeps_rows && chosen.len() == node.route_count() && cost < self.cutoff {
            self.cutoff = cutoff_for(cost);
            self.chosen = Some(chosen.iter().map(|column| column.id).collect());
        }
    }
}
