//! Moves between routes for which the pieces' summaries do not serve.
//!
//! A summary holds for one truck type's speed and depots, and knows of no capacity but weight. Elsewhere each route that
//! a move makes is summed up anew, stop by stop, and shown as one piece.

use super::indexed_route::IndexedRoute;
use super::segment::{Piece, Roads};
use super::splice::Splice;

/// `roads` are those of the first route.
pub fn is_needed(roads: &Roads, a: &IndexedRoute, b: &IndexedRoute) -> bool {
    // A route that is emptied would still be charged the way from its start to another end.
    let has_plain_pieces =
        a.truck == b.truck && roads.truck.start == roads.truck.end && roads.instance.loading().is_plain();
    a.slot != b.slot && !has_plain_pieces
}

#[derive(Default)]
pub struct Rebuilder {
    customers: [Vec<usize>; 2],
}

impl Rebuilder {
    /// Shows `visit` a move between two routes, if their trucks can take what it makes.
    pub fn show(&mut self, roads: &Roads, splices: &[Splice], visit: &mut impl FnMut(&[Splice])) {
        let instance = roads.instance;
        for (splice, customers) in splices.iter().zip(&mut self.customers) {
            customers.clear();
            customers.extend(splice.customers());
            if instance.further_misfit(instance.truck(splice.route.truck), customers.iter().copied()).is_some() {
                return;
            }
        }
        let adds_a_route = self.customers.iter().all(|customers| !customers.is_empty());
        if adds_a_route && splices.iter().any(|splice| splice.route.only_replaces) {
            return;
        }
        let ([first, second], [a, b]) = (&self.customers, [splices[0].route, splices[1].route]);
        let (whole_a, whole_b) = (roads.for_truck(a.truck).whole(first), roads.for_truck(b.truck).whole(second));
        visit(&[
            Splice { route: a, pieces: &[Piece::new(first, &whole_a)] },
            Splice { route: b, pieces: &[Piece::new(second, &whole_b)] },
        ]);
    }
}
