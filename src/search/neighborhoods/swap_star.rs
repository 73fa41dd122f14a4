//! SWAP* (Vidal 2022): two routes trade a customer each, and each customer goes to its best place in the other route.

use super::scan_route::{Piece, ScanRoute};
use super::splice::Splice;
use crate::model::{Kernel, RELOAD, Visit};
use crate::search::search_route::Summary;
use crate::speed::{Evaluator, Weighting};

/// A route without one of its customers.
pub struct Vacancy<'a, K: Kernel> {
    route: &'a ScanRoute<'a, K>,
    customer: usize,
    rest: ScanRoute<'a, K>,
}

impl<'a, K: Kernel> Vacancy<'a, K> {
    /// There is one for each customer of the route.
    pub fn all_of(route: &'a ScanRoute<'a, K>) -> Vec<Self> {
        let without = |position: usize| {
            let stops = [&route.stops()[..position], &route.stops()[position + 1..]].concat();
            Self { route, customer: route.stops()[position], rest: ScanRoute::new(*route.graph(), &stops) }
        };
        (0..route.len()).filter(|&position| route.stops()[position] != RELOAD).map(without).collect()
    }

    /// Shows `visit` the trade with a vacancy in another route, if both customers have a feasible place. `weightings`
    /// has the rates of each truck type, by which a place is the best.
    pub fn scan(
        &self,
        other: &Self,
        weightings: &[Weighting],
        evaluator: &mut Evaluator,
        visit: &mut impl FnMut(&[Splice<K>]),
    ) {
        let taken = Summary::of(self.route.graph(), Visit::Customer(other.customer));
        let given = Summary::of(other.route.graph(), Visit::Customer(self.customer));
        let gain_kg = taken.load.load_kg - given.load.load_kg;
        let trades_whole_routes = self.rest.is_empty() && other.rest.is_empty();
        if trades_whole_routes || !(self.route.has_room_for(gain_kg) && other.route.has_room_for(-gain_kg)) {
            return;
        }
        let taken = Piece::new(std::slice::from_ref(&other.customer), &taken);
        let given = Piece::new(std::slice::from_ref(&self.customer), &given);
        if let Some(own) = self.best_with(taken, weightings, evaluator)
            && let Some(others) = other.best_with(given, weightings, evaluator)
        {
            visit(&[Splice { route: self.route, pieces: &own }, Splice { route: other.route, pieces: &others }]);
        }
    }

    /// The pieces of the cheapest route that has the `newcomer`. Places are priced in the order of their lower bounds.
    fn best_with<'p>(
        &'p self,
        newcomer: Piece<'p, K>,
        weightings: &[Weighting],
        evaluator: &mut Evaluator,
    ) -> Option<[Piece<'p, K>; 3]> {
        let (route, weighting) = (self.route, &weightings[self.route.truck().index]);
        let pieces_at = |position: usize| [self.rest.before(position), newcomer, self.rest.onward(position)];
        let bounded = |position: usize| {
            let splice = Splice { route, pieces: &pieces_at(position) };
            let may_fit = splice.time().is_some() && Splice::suit_their_trucks(&[splice]);
            may_fit.then(|| (weighting.bound(&splice.load()) + weighting.fixed_cost, position))
        };
        let mut places: Vec<(f64, usize)> = (0..=self.rest.len()).filter_map(bounded).collect();
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut best, mut least_cost) = (None, f64::INFINITY);
        for (bound, position) in places {
            if bound >= least_cost {
                break;
            }
            let splice = Splice { route, pieces: &pieces_at(position) };
            let cost = evaluator
                .prepare(route.graph(), splice.stops())
                .map_or(f64::INFINITY, |mut feasible| feasible.cost(weighting));
            if cost < least_cost && Splice::are_accepted(&[splice]) {
                (best, least_cost) = (Some(position), cost);
            }
        }
        best.map(pieces_at)
    }
}
