//! Or-opt 1 to 3: move a string of customers to another place in its own route.

use super::scan_route::{Piece, ScanRoute};
use super::splice::Splice;
use crate::model::Kernel;
use crate::search::search_route::Summary;

pub fn scan<K: Kernel>(route: &ScanRoute<K>, length: usize, visit: &mut impl FnMut(&[Splice<K>])) {
    let graph = route.graph();
    for start in route.starts(length) {
        let (moved, end) = (route.string(start, length), start + length);
        let mut jumped: Option<Summary<K>> = None;
        for last in end..route.len() {
            let summary = jumped.map_or(*route.stop(last), |so_far| so_far.then(graph, route.stop(last)));
            let over = Piece::new(&route.stops()[end..=last], &summary);
            visit(&[Splice { route, pieces: &[route.before(start), over, moved, route.onward(last + 1)] }]);
            jumped = Some(summary);
        }
        let mut jumped: Option<Summary<K>> = None;
        for first in (0..start).rev() {
            let summary = jumped.map_or(*route.stop(first), |so_far| route.stop(first).then(graph, &so_far));
            // Jumping back over a string of the same length is that string jumping forward.
            if start - first != length {
                let over = Piece::new(&route.stops()[first..start], &summary);
                visit(&[Splice { route, pieces: &[route.before(first), moved, over, route.onward(end)] }]);
            }
            jumped = Some(summary);
        }
    }
}
