//! Rounded capacity cuts: a set of customers is entered at least as often as it needs trucks.

use crate::model::Instance;

/// A cut that is violated by less than this is not worth a row.
const MIN_VIOLATION: f64 = 0.02;
/// How much a customer's load counts beside its ties, in choosing the next member of a set.
const LOAD_APPEAL: f64 = 0.5;
/// This limit on a set's size bounds the work on large instances.
const MAX_MEMBERS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct CapacityCut {
    /// Whether each stop is in the set. The depot never is.
    pub is_member: Vec<bool>,
    pub trucks: f64,
}

impl CapacityCut {
    /// How often a route enters the set.
    pub fn entries(&self, route: &[usize]) -> usize {
        let enters = |at: usize| self.is_member[route[at]] && (at == 0 || !self.is_member[route[at - 1]]);
        (0..route.len()).filter(|&at| enters(at)).count()
    }
}

/// For weight and for each further limit, the share of the largest truck that each stop takes.
pub struct Shares(Vec<Vec<f64>>);

impl Shares {
    pub fn new(instance: &Instance) -> Self {
        let (fleet, stops) = (instance.fleet(), 0..=instance.size());
        // An order that is left out counts as one entry, so none may count for more than a truck.
        let share = |amount: f64, most: f64| if amount > 0.0 { (amount / most).min(1.0) } else { 0.0 };
        let by_weight = stops.clone().map(|stop| share(instance.nodes()[stop].demand_kg, fleet.capacity_kg()));
        let by_limit = instance.loading().amounts.iter().enumerate().map(|(limit, amounts)| {
            let most = fleet.types.iter().map(|truck| truck.limits[limit]).fold(0.0, f64::max);
            stops.clone().map(|stop| share(amounts[stop], most)).collect()
        });
        Self(std::iter::once(by_weight.collect()).chain(by_limit).collect())
    }

    /// The cut of all customers: the fewest routes.
    pub fn fewest_routes(&self) -> CapacityCut {
        let sums: Vec<f64> = self.0.iter().map(|shares| shares.iter().sum()).collect();
        CapacityCut { is_member: (0..self.0[0].len()).map(|stop| stop > 0).collect(), trucks: trucks_for(&sums) }
    }

    /// Cuts that a fractional choice of routes breaks, the worst first.
    pub fn violated_cuts(&self, routes: &[(&[usize], f64)]) -> Vec<CapacityCut> {
        let stop_count = self.0[0].len();
        let mut flows = vec![vec![0.0; stop_count]; stop_count];
        for (route, value) in routes {
            for pair in route.windows(2) {
                flows[pair[0]][pair[1]] += value;
                flows[pair[1]][pair[0]] += value;
            }
        }
        let mut found: Vec<(f64, CapacityCut)> = (1..stop_count).flat_map(|seed| self.grow(seed, &flows)).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.is_member.cmp(&b.1.is_member)));
        found.dedup_by(|a, b| a.1 == b.1);
        found.into_iter().map(|(_, cut)| cut).collect()
    }

    /// Grows a set from `seed` by the customer most tied to it. For each number of trucks, gives the set that
    /// falls most short of it.
    fn grow(&self, seed: usize, flows: &[Vec<f64>]) -> Vec<(f64, CapacityCut)> {
        let (mut is_member, mut ties) = (vec![false; flows.len()], vec![0.0; flows.len()]);
        let (mut sums, mut entries) = (vec![0.0; self.0.len()], 0.0);
        let (mut found, mut next) = (Vec::<(f64, CapacityCut)>::new(), Some(seed));
        for _ in 0..MAX_MEMBERS {
            let Some(added) = next else { break };
            is_member[added] = true;
            entries += 1.0 - ties[added];
            ties.iter_mut().zip(&flows[added]).for_each(|(tie, flow)| *tie += flow);
            sums.iter_mut().zip(&self.0).for_each(|(sum, shares)| *sum += shares[added]);
            let trucks = trucks_for(&sums);
            let violation = trucks - entries;
            if violation > MIN_VIOLATION {
                found.pop_if(|(worst, cut)| cut.trucks == trucks && *worst < violation);
                if found.last().is_none_or(|(_, cut)| cut.trucks < trucks) {
                    found.push((violation, CapacityCut { is_member: is_member.clone(), trucks }));
                }
            }
            let appeal = |stop: usize| ties[stop] + LOAD_APPEAL * self.0[0][stop];
            next = (1..flows.len()).filter(|&stop| !is_member[stop]).max_by(|&a, &b| appeal(a).total_cmp(&appeal(b)));
        }
        found
    }
}

fn trucks_for(shares: &[f64]) -> f64 {
    shares.iter().map(|share| (share * (1.0 - 1e-9)).ceil()).fold(1.0, f64::max)
}
