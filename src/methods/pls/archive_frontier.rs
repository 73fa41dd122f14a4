//! Pareto local search over points: neighbours go to an archive, under its dominance.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::Frontier;
use super::estimate::{COST_SLACK, MoveEstimate, gains_flat_out};
use super::order::{Order, optimistic_improvement};
use crate::error::Result;
use crate::model::{Kernel, Solution};
use crate::pareto::{Archive, Point};
use crate::search::neighborhoods::{NeighborBuilder, ScanPlan, Splice};

/// Which neighbours get exact speeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    /// All that the archive might keep.
    Exact,
    /// The paper's rule: those that the parent does not weakly dominate when both drive every leg at top speed.
    MaxSpeed,
}

pub struct ArchiveFrontier<'a> {
    /// It is shared, so that callbacks can read it between offers.
    archive: &'a RefCell<Archive<Solution>>,
    evaluation: Evaluation,
    order: Order<'a>,
    /// Oldest first, this is what is left of the paper's population P, and the members that arrived since are its
    /// auxiliary population. In any other order it is all that are unexplored.
    generation: VecDeque<(u64, Solution)>,
    first_new_id: u64,
    /// This builds the neighbours of the present parent.
    builder: Option<NeighborBuilder>,
}

impl<'a> ArchiveFrontier<'a> {
    pub fn new(archive: &'a RefCell<Archive<Solution>>, evaluation: Evaluation) -> Self {
        Self { archive, evaluation, order: Order::Oldest, generation: VecDeque::new(), first_new_id: 0, builder: None }
    }

    pub fn in_order(self, order: Order<'a>) -> Self {
        Self { order, ..self }
    }

    fn refresh_generation(&mut self) {
        let (archive, is_oldest_first) = (self.archive.borrow(), matches!(self.order, Order::Oldest));
        if !is_oldest_first {
            self.generation.retain(|(id, _)| archive.holds(*id));
        } else if self.evaluation == Evaluation::Exact {
            // The paper explores its whole population, even members that have since been dominated.
            while self.generation.pop_front_if(|(id, _)| !archive.holds(*id)).is_some() {}
        }
        if self.generation.is_empty() || !is_oldest_first {
            for (id, member) in archive.arrivals_since(self.first_new_id) {
                self.generation.push_back((id, member.clone()));
                self.first_new_id = id + 1;
            }
        }
    }
}

impl Frontier for ArchiveFrontier<'_> {
    fn next_parent(&mut self) -> Result<Option<Solution>> {
        self.refresh_generation();
        let unexplored = || self.generation.iter().map(|(_, member)| member);
        let index = match &mut self.order {
            _ if self.generation.is_empty() => 0,
            Order::Oldest => 0,
            Order::Random(random) => random.below(self.generation.len()),
            Order::Custom(choose) => choose(&unexplored().cloned().collect::<Vec<_>>())?,
            Order::WidestGap => {
                let front: Vec<Point> = self.archive.borrow().sorted().iter().map(Solution::objectives).collect();
                let gains = unexplored().map(|member| optimistic_improvement(member.objectives(), &front)).enumerate();
                // Of equal gains this takes the oldest, where `max_by` would take the newest.
                gains.min_by(|a, b| b.1.total_cmp(&a.1)).map_or(0, |(index, _)| index)
            }
        };
        let parent = self.generation.remove(index).map(|(_, parent)| parent);
        self.builder = parent.as_ref().map(NeighborBuilder::new);
        Ok(parent)
    }

    /// The tests go from the cheapest to the most expensive, and only a move that passes them all is built.
    fn offer_move<K: Kernel>(&mut self, _: &ScanPlan<K>, splices: &[Splice<K>]) -> Result<bool> {
        let Some(builder) = &mut self.builder else { return Ok(false) };
        let Some(estimate) = MoveEstimate::new(&builder.parent, splices) else { return Ok(false) };
        let rules_out = |point: Point| self.archive.borrow().rules_out(point.map(|cost| cost - COST_SLACK));
        if rules_out(estimate.lower_bound) {
            return Ok(false);
        }
        if self.evaluation == Evaluation::MaxSpeed && !estimate.gains_flat_out(splices) {
            return Ok(false);
        }
        // Only Pareto dominance can refuse a neighbour by its objectives alone.
        if self.archive.borrow().dominance().is_pareto() {
            let exact = estimate.exact_objectives(splices, builder);
            if exact.is_none_or(rules_out) {
                return Ok(false);
            }
        }
        match builder.apply(splices, f64::INFINITY) {
            Some(neighbor) => self.archive.borrow_mut().add(neighbor),
            None => Ok(false),
        }
    }

    fn offer_solution(&mut self, neighbor: Solution) -> Result<bool> {
        if let (Evaluation::MaxSpeed, Some(builder)) = (self.evaluation, &self.builder)
            && !gains_flat_out(&builder.parent, &neighbor)
        {
            return Ok(false);
        }
        self.archive.borrow_mut().add(neighbor)
    }
}
