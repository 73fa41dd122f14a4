//! A source of neighbours: one of the ten built in, or any function.

use std::rc::Rc;

use super::{Frontier, Tally};
use crate::error::{Error, Result};
use crate::methods::balance::Balance;
use crate::model::{AnyDay, Kernel, Solution};
use crate::search::neighborhoods::{NeighborBuilder, ScanPlan, Splice};
use crate::search::{Budget, Neighborhood};

const MOVES_BETWEEN_CLOCK_CHECKS: u64 = 16;
/// This limits a list of neighbours to some hundreds of megabytes.
const MAX_LISTED_ROUTES: usize = 30_000_000;

type Generator = Rc<dyn Fn(&Solution) -> Result<Vec<Solution>>>;

#[derive(Clone)]
pub enum Moves {
    Native(Neighborhood),
    Custom { name: String, neighbors: Generator },
}

impl Moves {
    /// The names of the ten neighbourhoods, and of the moves that aim at balance.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Neighborhood::ALL.map(Neighborhood::name).into_iter().chain(Balance::ALL.map(Balance::name))
    }

    pub fn named(name: &str) -> Result<Self> {
        let balancing = |balance: Balance| Self::Custom {
            name: name.into(),
            neighbors: Rc::new(move |parent| Ok(balance.neighbors(parent))),
        };
        let native = Neighborhood::ALL.into_iter().find(|known| known.name() == name).map(Self::Native);
        let found = native.or_else(|| Balance::ALL.into_iter().find(|known| known.name() == name).map(balancing));
        found.ok_or_else(|| Error::unknown("neighbourhood", name, Self::names()))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Native(neighborhood) => neighborhood.name(),
            Self::Custom { name, .. } => name,
        }
    }

    /// The feasible neighbours of `parent`; only some of them if the budget runs out.
    pub fn neighbors(&self, parent: &Solution, budget: &Budget) -> Result<Vec<Solution>> {
        let neighborhood = match self {
            Self::Native(neighborhood) => *neighborhood,
            Self::Custom { neighbors, .. } => {
                return Ok(neighbors(parent)?.into_iter().filter(Solution::passes_guard).collect());
            }
        };
        let (plan, mut builder, mut found) = (ScanPlan::<AnyDay>::of(parent), NeighborBuilder::new(parent), Vec::new());
        scan(neighborhood, &plan, budget, |splices| {
            found.extend(builder.apply(splices, f64::INFINITY).filter(Solution::passes_guard));
            if found.len() * plan.routes.len() > MAX_LISTED_ROUTES {
                return Err(
                    Error::input("there are too many neighbours to list").remedy("let `pls` explore them one by one")
                );
            }
            Ok(true)
        })?;
        parent.instance().require_sound_rules().map(|()| found)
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
        // Counts one neighbour, and says whether to go on.
        let mut count = |kept: bool| {
            tally.tried += 1;
            tally.accepted += u64::from(kept);
            !(kept && stops_at_first)
        };
        match self {
            Self::Native(neighborhood) => {
                scan(*neighborhood, plan, budget, |splices| frontier.offer_move(plan, splices).map(&mut count))
            }
            Self::Custom { neighbors, .. } => {
                for neighbor in neighbors(parent)? {
                    if !count(frontier.offer_solution(neighbor)?) {
                        break;
                    }
                }
                Ok(())
            }
        }
    }
}

/// Visits every move until `visit` fails or returns false, or the budget is spent.
fn scan<K: Kernel>(
    neighborhood: Neighborhood,
    ScanPlan { routes, counts }: &ScanPlan<K>,
    budget: &Budget,
    mut visit: impl FnMut(&[Splice<K>]) -> Result<bool>,
) -> Result<()> {
    let (mut visited, mut ending) = (0u64, None);
    for (a, b) in neighborhood.route_pairs(routes.len()) {
        neighborhood.scan(&routes[a], &routes[b], counts, |splices| {
            if ending.is_some() {
                return;
            }
            visited += 1;
            if visited % MOVES_BETWEEN_CLOCK_CHECKS == 0 && budget.is_spent() {
                ending = Some(Ok(()));
            } else {
                ending = match visit(splices) {
                    Ok(true) => None,
                    Ok(false) => Some(Ok(())),
                    Err(error) => Some(Err(error)),
                };
            }
        });
        if let Some(result) = ending {
            return result;
        }
    }
    Ok(())
}
