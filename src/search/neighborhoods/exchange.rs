//! Exchange: two customers of one route trade places.

use super::scan_route::{Piece, ScanRoute};
use super::splice::Splice;
use crate::model::Kernel;

pub fn scan<K: Kernel>(route: &ScanRoute<K>, visit: &mut impl FnMut(&[Splice<K>])) {
    let graph = route.graph();
    for first in route.starts(2) {
        let (head, early) = (route.before(first), route.string(first, 1));
        visit(&[Splice { route, pieces: &[head, route.string(first + 1, 1), early, route.onward(first + 2)] }]);
        let mut between = *route.stop(first + 1);
        for second in first + 2..route.len() {
            let middle = Piece::new(&route.stops()[first + 1..second], &between);
            visit(&[Splice {
                route,
                pieces: &[head, route.string(second, 1), middle, early, route.onward(second + 1)],
            }]);
            between = between.then(graph, route.stop(second));
        }
    }
}
