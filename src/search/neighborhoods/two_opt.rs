//! 2-opt: drive part of a route backwards.

use super::segment::Piece;
use super::{IndexedRoute, Roads, Splice};

pub fn scan(roads: &Roads, route: &IndexedRoute, visit: &mut impl FnMut(&[Splice])) {
    for first in route.starts(2) {
        let mut backwards = *route.stop(first);
        for last in first + 1..route.stops() {
            backwards = roads.join(route.stop(last), &backwards);
            let middle = Piece { customers: &route.customers[first..=last], reversed: true, segment: &backwards };
            visit(&[Splice { route, pieces: &[route.head(first), middle, route.tail(last + 1)] }]);
        }
    }
}
