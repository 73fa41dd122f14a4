//! A source of neighbours: one of those built in, or any function.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::{Frontier, Tally};
use crate::error::{Error, Result};
use crate::methods::balance::Balance;
use crate::model::{AnyDay, Kernel, Solution};
use crate::search::neighborhoods::{NeighborBuilder, ScanPlan, Splice, Trade, Vacancy};
use crate::search::{Budget, Neighborhood};
use crate::speed::{Evaluator, Weighting};

const MOVES_BETWEEN_CLOCK_CHECKS: u64 = 16;
/// This limits a list of neighbours to some hundreds of megabytes.
const MAX_LISTED_ROUTES: usize = 30_000_000;
const CROSS: &str = "cross";
const SWAP_STAR: &str = "swap_star";
const DEFAULT_CROSS_LENGTH: usize = 3;

/// What a function offers as a neighbour.
pub enum Neighbor {
    Built(Solution),
    /// A move, which is screened as the built-in ones are.
    Traded(Trade),
    /// A plan that its trucks could carry, but that breaks another rule. It counts as tried, as such a built-in move does.
    Refused,
}

type Generator = Rc<dyn Fn(&Solution) -> Result<Vec<Neighbor>>>;

#[derive(Clone)]
pub enum Moves {
    Native(Neighborhood),
    Cross { max_length: usize },
    SwapStar,
    Custom { name: String, neighbors: Generator },
}

/// Takes the neighbours of one solution. Each method returns whether to go on.
trait Taker<K: Kernel> {
    fn take_move(&mut self, splices: &[Splice<K>]) -> Result<bool>;
    fn take_built(&mut self, neighbor: Solution) -> Result<bool>;

    fn take_refused(&mut self) -> Result<bool> {
        Ok(true)
    }
}

impl Moves {
    /// The names of the built-in neighbourhoods, and of the moves that aim at balance.
    pub fn names() -> impl Iterator<Item = &'static str> {
        let native = Neighborhood::ALL.map(Neighborhood::name).into_iter().chain([CROSS, SWAP_STAR]);
        native.chain(Balance::ALL.map(Balance::name))
    }

    pub fn named(name: &str) -> Result<Self> {
        let balancing = |balance: Balance| Self::Custom {
            name: balance.name().into(),
            neighbors: Rc::new(move |parent| Ok(balance.neighbors(parent).into_iter().map(Neighbor::Built).collect())),
        };
        let further = [Self::Cross { max_length: DEFAULT_CROSS_LENGTH }, Self::SwapStar];
        let mut all = Neighborhood::ALL.map(Self::Native).into_iter().chain(further).chain(Balance::ALL.map(balancing));
        all.find(|moves| moves.name() == name).ok_or_else(|| Error::unknown("neighbourhood", name, Self::names()))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Native(neighborhood) => neighborhood.name(),
            Self::Cross { .. } => CROSS,
            Self::SwapStar => SWAP_STAR,
            Self::Custom { name, .. } => name,
        }
    }

    /// The feasible neighbours of `parent`; only some of them if the budget runs out.
    pub fn neighbors(&self, parent: &Solution, budget: &Budget) -> Result<Vec<Solution>> {
        let mut list = List { builder: NeighborBuilder::new(parent), found: Vec::new() };
        self.scan(parent, &ScanPlan::<AnyDay>::of(parent), budget, &mut list)?;
        parent.instance().require_sound_rules().map(|()| list.found)
    }

    /// Offers the frontier every neighbour of `parent`, whose routes are those of `plan`, or those up to the first
    /// that it keeps.
    pub(super) fn explore<K: Kernel>(
        &self,
        parent: &Solution,
        plan: &ScanPlan<K>,
        frontier: &mut impl Frontier,
        tally: &mut Tally,
        stops_at_first: bool,
        budget: &Budget,
    ) -> Result<()> {
        self.scan(parent, plan, budget, &mut Offers { plan, frontier, tally, stops_at_first })
    }

    /// Hands `taker` every neighbour until it fails or has had enough, or the budget is spent.
    fn scan<K: Kernel>(
        &self,
        parent: &Solution,
        plan: &ScanPlan<K>,
        budget: &Budget,
        taker: &mut impl Taker<K>,
    ) -> Result<()> {
        let mut scan = Scan { taker, budget, steps: 0, ending: None };
        let _ = match self {
            Self::Native(neighborhood) => neighborhood.route_pairs(plan.routes.len()).try_for_each(|(a, b)| {
                neighborhood.scan(&plan.routes[a], &plan.routes[b], &plan.counts, |splices| scan.visit(splices));
                scan.step()
            }),
            Self::Cross { max_length } => {
                Trade::all_in(plan, *max_length).try_for_each(|trade| scan.trade(&trade, plan))
            }
            Self::SwapStar => scan.swap_stars(parent, plan),
            Self::Custom { neighbors, .. } => neighbors(parent)?.into_iter().try_for_each(|neighbor| match neighbor {
                Neighbor::Built(neighbor) => scan.hand_over(|taker| taker.take_built(neighbor)),
                Neighbor::Refused => scan.hand_over(Taker::take_refused),
                Neighbor::Traded(trade) => scan.trade(&trade, plan),
            }),
        };
        scan.ending.unwrap_or(Ok(()))
    }
}

/// One pass over a neighbourhood.
struct Scan<'a, T> {
    taker: &'a mut T,
    budget: &'a Budget,
    steps: u64,
    /// Why the pass is over, once it is.
    ending: Option<Result<()>>,
}

impl<T> Scan<'_, T> {
    /// Counts a piece of work, and says whether to go on.
    fn step(&mut self) -> ControlFlow<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(MOVES_BETWEEN_CLOCK_CHECKS) && self.budget.is_spent() {
            self.ending.get_or_insert(Ok(()));
        }
        if self.ending.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn hand_over(&mut self, take: impl FnOnce(&mut T) -> Result<bool>) -> ControlFlow<()> {
        match take(self.taker) {
            Ok(true) => return ControlFlow::Continue(()),
            ending => self.ending = Some(ending.map(drop)),
        }
        ControlFlow::Break(())
    }

    fn visit<K: Kernel>(&mut self, splices: &[Splice<K>])
    where
        T: Taker<K>,
    {
        if self.step().is_continue() {
            let _ = self.hand_over(|taker| taker.take_move(splices));
        }
    }

    fn trade<K: Kernel>(&mut self, trade: &Trade, plan: &ScanPlan<K>) -> ControlFlow<()>
    where
        T: Taker<K>,
    {
        trade.scan(plan, &mut |splices| self.visit(splices));
        self.step()
    }

    fn swap_stars<K: Kernel>(&mut self, parent: &Solution, plan: &ScanPlan<K>) -> ControlFlow<()>
    where
        T: Taker<K>,
    {
        let (weightings, mut evaluator) =
            (Weighting::by_type(parent.instance().fleet(), parent.weight()), Evaluator::default());
        for (slot, a) in plan.routes.iter().enumerate() {
            let own = Vacancy::all_of(a);
            for other in plan.routes[slot + 1..].iter().flat_map(Vacancy::all_of) {
                for vacancy in &own {
                    vacancy.scan(&other, &weightings, &mut evaluator, &mut |splices| self.visit(splices));
                    self.step()?;
                }
            }
        }
        ControlFlow::Continue(())
    }
}

/// Builds and keeps every neighbour.
struct List {
    builder: NeighborBuilder,
    found: Vec<Solution>,
}

impl<K: Kernel> Taker<K> for List {
    fn take_move(&mut self, splices: &[Splice<K>]) -> Result<bool> {
        self.found.extend(self.builder.apply(splices, f64::INFINITY).filter(Solution::passes_guard));
        if self.found.len() * self.builder.parent.routes().len() > MAX_LISTED_ROUTES {
            return Err(
                Error::input("there are too many neighbours to list").remedy("let `pls` explore them one by one")
            );
        }
        Ok(true)
    }

    fn take_built(&mut self, neighbor: Solution) -> Result<bool> {
        self.found.extend(Some(neighbor).filter(Solution::passes_guard));
        Ok(true)
    }
}

/// Offers neighbours to a frontier, and counts them.
struct Offers<'a, K: Kernel, F> {
    plan: &'a ScanPlan<'a, K>,
    frontier: &'a mut F,
    tally: &'a mut Tally,
    stops_at_first: bool,
}

impl<K: Kernel, F> Offers<'_, K, F> {
    /// Counts one neighbour, and says whether to go on.
    fn count(&mut self, is_kept: bool) -> bool {
        self.tally.tried += 1;
        self.tally.accepted += u64::from(is_kept);
        !(is_kept && self.stops_at_first)
    }
}

impl<K: Kernel, F: Frontier> Taker<K> for Offers<'_, K, F> {
    fn take_move(&mut self, splices: &[Splice<K>]) -> Result<bool> {
        self.frontier.offer_move(self.plan, splices).map(|is_kept| self.count(is_kept))
    }

    fn take_built(&mut self, neighbor: Solution) -> Result<bool> {
        self.frontier.offer_solution(neighbor).map(|is_kept| self.count(is_kept))
    }

    fn take_refused(&mut self) -> Result<bool> {
        Ok(self.count(false))
    }
}
