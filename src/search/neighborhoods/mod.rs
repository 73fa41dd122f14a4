//! The ten neighbourhoods. A move is described as pieces of existing routes, so that it can be screened in constant
//! time without being carried out.

mod apply;
mod exchange;
mod indexed_route;
mod or_opt;
mod paces;
mod rebuilt;
mod segment;
mod shift;
mod splice;
mod swap;
#[cfg(test)]
mod tests;
mod two_opt;
mod two_opt_star;

pub use apply::apply;
pub use indexed_route::IndexedRoute;
pub use paces::Paces;
pub use segment::{DurationSegment, LoadSegment, Roads};
pub use splice::Splice;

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

    /// Shows `visit` each move on a pair of routes whose trucks can take the result, as the one or two routes that it
    /// makes. An empty route stands for a spare truck. Nothing is allocated where the pieces' summaries serve.
    pub fn scan(self, roads: &Roads, a: &IndexedRoute, b: &IndexedRoute, mut visit: impl FnMut(&[Splice])) {
        let roads = &roads.for_truck(a.truck);
        if !rebuilt::is_needed(roads, a, b) {
            return self.scan_pieces(roads, a, b, &mut visit);
        }
        let mut rebuilder = rebuilt::Rebuilder::default();
        let mut rebuild = |splices: &[Splice]| rebuilder.show(roads, splices, &mut visit);
        self.scan_rebuilt(roads, a, b, &mut rebuild);
    }

    /// The visitor is a trait object here, so that this rare path is compiled only once.
    #[inline(never)]
    fn scan_rebuilt(self, roads: &Roads, a: &IndexedRoute, b: &IndexedRoute, mut visit: &mut dyn FnMut(&[Splice])) {
        self.scan_pieces(roads, a, b, &mut visit);
    }

    fn scan_pieces(self, roads: &Roads, a: &IndexedRoute, b: &IndexedRoute, visit: &mut impl FnMut(&[Splice])) {
        match self {
            Self::Shift10 | Self::Shift20 => {
                let length = if self == Self::Shift10 { 1 } else { 2 };
                shift::scan(a, b, length, visit);
                shift::scan(b, a, length, visit);
            }
            Self::Swap11 => swap::scan(a, b, 1, visit),
            Self::Swap22 => swap::scan(a, b, 2, visit),
            Self::TwoOptStar => two_opt_star::scan(a, b, visit),
            Self::OrOpt1 => or_opt::scan(roads, a, 1, visit),
            Self::OrOpt2 => or_opt::scan(roads, a, 2, visit),
            Self::OrOpt3 => or_opt::scan(roads, a, 3, visit),
            Self::Exchange => exchange::scan(roads, a, visit),
            Self::TwoOpt => two_opt::scan(roads, a, visit),
        }
    }
}
