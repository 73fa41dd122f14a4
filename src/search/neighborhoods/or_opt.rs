//! Or-opt 1 to 3: move a string of customers to another place in its own route.

use super::segment::Piece;
use super::{IndexedRoute, Roads, Splice};

pub fn scan(roads: &Roads, route: &IndexedRoute, length: usize, visit: &mut impl FnMut(&[Splice])) {
    for start in route.starts(length) {
        let (moved, end) = (route.string(start, length), start + length);
        let mut jumped = None;
        for last in end..route.stops() {
            let segment = jumped.map_or(*route.stop(last), |so_far| roads.join(&so_far, route.stop(last)));
            let over = Piece::new(&route.customers[end..=last], &segment);
            visit(&[Splice { route, pieces: &[route.head(start), over, moved, route.tail(last + 1)] }]);
            jumped = Some(segment);
        }
        let mut jumped = None;
        for first in (0..start).rev() {
            let segment = jumped.map_or(*route.stop(first), |so_far| roads.join(route.stop(first), &so_far));
            // Jumping back over a string of the same length is that string jumping forward.
            if start - first != length {
                let over = Piece::new(&route.customers[first..start], &segment);
                visit(&[Splice { route, pieces: &[route.head(first), moved, over, route.tail(end)] }]);
            }
            jumped = Some(segment);
        }
    }
}
