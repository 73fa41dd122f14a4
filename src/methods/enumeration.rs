//! Every plan of a small instance, for exact fronts under any dominance.

use crate::error::{Error, Result};
use crate::model::rules::TruckCounts;
use crate::model::{Feature, Instance, RELOAD, Route, Sequence, Solution};
use crate::speed::{Evaluator, require_weight};

/// Eight customers have 394,353 plans, and nine have twelve times as many.
const MAX_CUSTOMERS: usize = 8;
const MAX_CUSTOMERS_WITH_RELOADS: usize = 6;
const MAX_PLANS: usize = 1_000_000;

/// Every feasible set of routes, at its best speeds for `weight`.
pub fn enumerate(instance: &Instance, weight: f64) -> Result<Vec<Solution>> {
    require_weight(weight)?;
    let most = if instance.has(Feature::Reloads) { MAX_CUSTOMERS_WITH_RELOADS } else { MAX_CUSTOMERS };
    if instance.size() > most {
        return Err(Error::input(format!("{} customers have too many plans to list", instance.size()))
            .remedy(format!("use at most {most}")));
    }
    let plans = partitions(instance, &feasible_routes(instance, weight), weight)?;
    instance.require_sound_rules().map(|()| plans)
}

/// Every feasible route, indexed by the set of its customers. Customer `c` is bit `c − 1` of a set.
fn feasible_routes(instance: &Instance, weight: f64) -> Vec<Vec<Route>> {
    let mut routes: Vec<Vec<Route>> = vec![Vec::new(); 1 << instance.size()];
    let (mut evaluator, mut sequences) = (Evaluator::default(), vec![(0usize, Vec::new())]);
    let most_reloads = instance.fleet().types.iter().map(|truck| truck.reloads).max().unwrap_or(0);
    let bit = |customer: usize| 1usize << (customer - 1);
    while let Some((served, sequence)) = sequences.pop() {
        for customer in instance.customers().filter(|&customer| served & bit(customer) == 0) {
            for next in [&[customer][..], &[RELOAD, customer]] {
                let (served, longer) = (served | bit(customer), [sequence.as_slice(), next].concat());
                if longer[0] == RELOAD || longer.len() - served.count_ones() as usize > most_reloads {
                    continue;
                }
                let typed = (0..instance.fleet().types.len()).map(|truck| Sequence::new(truck, longer.clone()));
                let feasible = typed.filter_map(|sequence| evaluator.route(instance, sequence, weight));
                routes[served].extend(feasible.filter(|_| instance.accepts(&longer)));
                sequences.push((served, longer));
            }
        }
    }
    routes
}

/// Every choice of `routes` that serves each customer once, and that the fleet has the trucks for.
fn partitions(instance: &Instance, routes: &[Vec<Route>], weight: f64) -> Result<Vec<Solution>> {
    let everyone = routes.len() - 1;
    let (mut solutions, mut partial) = (Vec::new(), vec![(everyone, Vec::<Route>::new())]);
    while let Some((left, chosen)) = partial.pop() {
        if solutions.len() > MAX_PLANS {
            return Err(Error::input("these truck types give too many plans to list").remedy("use fewer customers"));
        }
        if left == 0 {
            solutions.extend(Some(Solution::from_routes(instance, chosen, weight)).filter(Solution::passes_guard));
            continue;
        }
        let counts = TruckCounts::new(instance.fleet(), chosen.iter().map(|route| route.sequence().truck));
        // The next route must serve the first customer that is left, so that each plan is reached in one order only.
        let first_left = 1 << left.trailing_zeros();
        for served in (1..=left).filter(|served| served & first_left != 0 && served & !left == 0) {
            for route in routes[served].iter().filter(|route| counts.may_add(route.sequence().truck)) {
                partial.push((left ^ served, [chosen.as_slice(), std::slice::from_ref(route)].concat()));
            }
        }
    }
    Ok(solutions)
}
