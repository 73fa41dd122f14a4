//! Shift(1,0) and Shift(2,0): move one or two consecutive customers to another route.

use super::{IndexedRoute, Splice};

pub fn scan(from: &IndexedRoute, to: &IndexedRoute, length: usize, visit: &mut impl FnMut(&[Splice])) {
    if from.stops() == length && to.stops() == 0 {
        return;
    }
    for start in from.starts(length) {
        let moved = from.string(start, length);
        if !to.carries(to.whole.load.load_kg + moved.segment.load.load_kg) {
            continue;
        }
        let shortened = Splice { route: from, pieces: &[from.head(start), from.tail(start + length)] };
        for position in 0..=to.stops() {
            visit(&[shortened, Splice { route: to, pieces: &[to.head(position), moved, to.tail(position)] }]);
        }
    }
}
