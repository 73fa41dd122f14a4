//! Exchange: two customers of one route trade places.

use super::segment::Piece;
use super::{IndexedRoute, Roads, Splice};

pub fn scan(roads: &Roads, route: &IndexedRoute, visit: &mut impl FnMut(&[Splice])) {
    for first in route.starts(2) {
        let (head, early) = (route.head(first), route.string(first, 1));
        visit(&[Splice { route, pieces: &[head, route.string(first + 1, 1), early, route.tail(first + 2)] }]);
        let mut between = *route.stop(first + 1);
        for second in first + 2..route.stops() {
            let middle = Piece::new(&route.customers[first + 1..second], &between);
            visit(&[Splice { route, pieces: &[head, route.string(second, 1), middle, early, route.tail(second + 1)] }]);
            between = roads.join(&between, route.stop(second));
        }
    }
}
