//! 2-opt: drive part of a route backwards.

use super::scan_route::{Piece, ScanRoute};
use super::splice::Splice;
use crate::model::Kernel;

pub fn scan<K: Kernel>(route: &ScanRoute<K>, visit: &mut impl FnMut(&[Splice<K>])) {
    let graph = route.graph();
    for first in route.starts(2) {
        let mut backwards = *route.stop(first);
        for last in first + 1..route.len() {
            backwards = route.stop(last).then(graph, &backwards);
            let middle = Piece { stops: &route.stops()[first..=last], reversed: true, summary: &backwards };
            visit(&[Splice { route, pieces: &[route.before(first), middle, route.onward(last + 1)] }]);
        }
    }
}
