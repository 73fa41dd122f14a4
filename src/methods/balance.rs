//! Moves that aim at evener shifts. Each works on the longest route.

use crate::model::{AnyDay, Route, Solution};
use crate::search::Neighborhood;
use crate::search::neighborhoods::{NeighborBuilder, ScanPlan, ScanRoute};
use crate::speed::{Evaluator, Weighting};

/// A shift must shorten by this much to count, or hurrying could go on in ever smaller steps.
const LEAST_GAIN_S: f64 = 1.0;
/// The shares of the longest shift that hurrying tries to take off.
const CUTS: [f64; 3] = [0.01, 0.03, 0.08];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Balance {
    /// Hand some of its customers to another truck, or trade them.
    RelieveLongest,
    /// Drive only that route faster, and any other that would then be the longest.
    HurryLongest,
    /// Share it with one more truck.
    AddTruck,
}

impl Balance {
    pub const ALL: [Self; 3] = [Self::RelieveLongest, Self::HurryLongest, Self::AddTruck];

    pub fn name(self) -> &'static str {
        match self {
            Self::RelieveLongest => "relieve_longest",
            Self::HurryLongest => "hurry_longest",
            Self::AddTruck => "add_truck",
        }
    }

    pub fn neighbors(self, parent: &Solution) -> Vec<Solution> {
        let routes = parent.routes();
        let longest =
            (0..routes.len()).max_by(|&a, &b| routes[a].duration_s().total_cmp(&routes[b].duration_s())).unwrap_or(0);
        match self {
            Self::RelieveLongest => relieve(parent, longest, |other| !other.is_empty()),
            Self::AddTruck => relieve(parent, longest, |other| other.is_empty()),
            Self::HurryLongest => hurry(parent, routes[longest].duration_s()),
        }
    }
}

/// The moves between the longest route and a partner after which both could be shorter than it was.
fn relieve(parent: &Solution, longest: usize, is_partner: fn(&ScanRoute<AnyDay>) -> bool) -> Vec<Solution> {
    let (ScanPlan { routes, counts }, mut builder, mut found) =
        (ScanPlan::of(parent), NeighborBuilder::new(parent), Vec::new());
    let limit_s = parent.routes()[longest].duration_s() - LEAST_GAIN_S;
    for partner in routes.iter().filter(|other| other.slot() != longest && is_partner(other)) {
        for neighborhood in [Neighborhood::Shift10, Neighborhood::Swap11, Neighborhood::TwoOptStar] {
            neighborhood.scan(&routes[longest], partner, &counts, |splices| {
                if splices.iter().all(|splice| splice.time().is_some_and(|time| time.duration_s() <= limit_s)) {
                    found.extend(builder.apply(splices, limit_s));
                }
            });
        }
    }
    found
}

/// The plans in which no shift passes a lower limit: each of the [`CUTS`] below the longest, and the next longest.
fn hurry(parent: &Solution, longest_s: f64) -> Vec<Solution> {
    let (instance, mut evaluator) = (parent.instance(), Evaluator::default());
    let thriftiest = Weighting::by_type(instance.fleet(), 1.0);
    let next_longest_s = parent
        .routes()
        .iter()
        .map(Route::duration_s)
        .filter(|&other_s| other_s < longest_s - LEAST_GAIN_S)
        .reduce(f64::max);
    let within = |limit_s: f64| {
        let retime = |route: &Route| match route.duration_s() > limit_s {
            true => evaluator.drive(instance, route.sequence().clone(), &thriftiest[route.sequence().truck], limit_s),
            false => Some(route.clone()),
        };
        let routes: Vec<Route> = parent.routes().iter().map(retime).collect::<Option<_>>()?;
        let is_shorter = routes.iter().all(|route| route.duration_s() < longest_s - LEAST_GAIN_S);
        is_shorter.then(|| Solution::from_routes(instance, routes, parent.weight()))
    };
    let mut found: Vec<Solution> =
        CUTS.map(|cut| longest_s * (1.0 - cut)).into_iter().chain(next_longest_s).filter_map(within).collect();
    found.dedup();
    found
}
