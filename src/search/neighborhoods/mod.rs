//! The ten neighbourhoods, CROSS-exchange and SWAP*.
//!
//! A move is described as pieces of existing routes, so that it can be screened in constant
//! time without being carried out.

mod apply;
mod cross;
mod exchange;
mod or_opt;
mod scan_plan;
mod scan_route;
mod shift;
mod splice;
mod swap;
mod swap_star;
#[cfg(test)]
mod tests;
mod two_opt;
mod two_opt_star;

pub use apply::NeighborBuilder;
pub use cross::{StopString, Trade};
pub use scan_plan::ScanPlan;
pub use scan_route::ScanRoute;
pub use splice::Splice;
pub use swap_star::Vacancy;

use self::scan_route::Side;
use crate::model::rules::TruckCounts;
use crate::model::{Feature, Kernel};

/// A way to change a plan slightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighborhood {
    Shift10,
    Shift20,
    Swap11,
    Swap22,
    TwoOptStar,
    OrOpt1,
    OrOpt2,
    OrOpt3,
    Exchange,
    TwoOpt,
}

impl Neighborhood {
    /// Those between routes, then those inside a route.
    pub const ALL: [Self; 10] = [
        Self::Shift10,
        Self::Shift20,
        Self::Swap11,
        Self::Swap22,
        Self::TwoOptStar,
        Self::OrOpt1,
        Self::OrOpt2,
        Self::OrOpt3,
        Self::Exchange,
        Self::TwoOpt,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shift10 => "shift10",
            Self::Shift20 => "shift20",
            Self::Swap11 => "swap11",
            Self::Swap22 => "swap22",
            Self::TwoOptStar => "two_opt_star",
            Self::OrOpt1 => "or_opt1",
            Self::OrOpt2 => "or_opt2",
            Self::OrOpt3 => "or_opt3",
            Self::Exchange => "exchange",
            Self::TwoOpt => "two_opt",
        }
    }

    pub fn is_between_routes(self) -> bool {
        matches!(self, Self::Shift10 | Self::Shift20 | Self::Swap11 | Self::Swap22 | Self::TwoOptStar)
    }

    /// The pairs of routes to scan; a route is paired with itself for moves inside it.
    pub fn route_pairs(self, route_count: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..route_count).flat_map(move |first| self.partners(first, route_count).map(move |second| (first, second)))
    }

    /// The second routes of the pairs that begin with `first`.
    pub fn partners(self, first: usize, route_count: usize) -> std::ops::Range<usize> {
        if self.is_between_routes() { first + 1..route_count } else { first..first + 1 }
    }

    /// Shows `visit` each move on a pair of routes, as the one or two routes that it makes. It shows only the moves that
    /// keep to `counts`, and whose trucks can carry the result. An empty route stands for a spare truck.
    pub fn scan<K: Kernel>(
        self,
        a: &ScanRoute<K>,
        b: &ScanRoute<K>,
        counts: &TruckCounts,
        mut visit: impl FnMut(&[Splice<K>]),
    ) {
        if self.is_between_routes() {
            return self.scan_between(a, b, counts, visit);
        }
        // With pickups or reloads, even the order of the stops decides whether they fit.
        let order_matters = a.graph().has_trip_loads();
        self.scan_within(
            a,
            #[inline(always)]
            |splices| {
                if !order_matters || Splice::suit_their_trucks(splices) {
                    visit(splices);
                }
            },
        );
    }

    fn scan_within<K: Kernel>(self, route: &ScanRoute<K>, mut visit: impl FnMut(&[Splice<K>])) {
        match self {
            Self::OrOpt1 => or_opt::scan(route, 1, &mut visit),
            Self::OrOpt2 => or_opt::scan(route, 2, &mut visit),
            Self::OrOpt3 => or_opt::scan(route, 3, &mut visit),
            Self::Exchange => exchange::scan(route, &mut visit),
            _ => two_opt::scan(route, &mut visit),
        }
    }

    fn scan_between<K: Kernel>(
        self,
        a: &ScanRoute<K>,
        b: &ScanRoute<K>,
        counts: &TruckCounts,
        mut visit: impl FnMut(&[Splice<K>]),
    ) {
        let has_two_types = K::takes(Feature::SeveralTypes) && a.truck().index != b.truck().index;
        // A spare truck that may not be added can still replace one of another type.
        let may_use_both = [a, b].iter().all(|route| !route.is_empty() || counts.may_add(route.truck().index));
        if !may_use_both && !has_two_types {
            return;
        }
        let retyped = has_two_types.then(|| {
            [ScanRoute::in_slot(a.slot(), *b.graph(), a.stops()), ScanRoute::in_slot(b.slot(), *a.graph(), b.stops())]
        });
        let [a_for_b, b_for_a] = retyped.as_ref().map_or([a, b], |retyped| retyped.each_ref());
        let (first, second) = (Side { route: a, for_other: a_for_b }, Side { route: b, for_other: b_for_a });
        self.scan_sides(
            first,
            second,
            #[inline(always)]
            |splices| {
                let must_free_a_truck = K::takes(Feature::SeveralTypes) && !may_use_both;
                if (!must_free_a_truck || splices.iter().any(Splice::is_empty)) && Splice::suit_their_trucks(splices) {
                    visit(splices);
                }
            },
        );
    }

    fn scan_sides<K: Kernel>(self, first: Side<K>, second: Side<K>, mut visit: impl FnMut(&[Splice<K>])) {
        let length = if matches!(self, Self::Shift20 | Self::Swap22) { 2 } else { 1 };
        match self {
            Self::Shift10 | Self::Shift20 => {
                shift::scan(first, second.route, length, &mut visit);
                shift::scan(second, first.route, length, &mut visit);
            }
            Self::Swap11 | Self::Swap22 => swap::scan(first, second, length, &mut visit),
            _ => two_opt_star::scan(first, second, &mut visit),
        }
    }
}
