//! Shift(1,0) and Shift(2,0): move one or two consecutive customers to another route.

use super::scan_route::{ScanRoute, Side};
use super::splice::Splice;
use crate::model::Kernel;

pub fn scan<K: Kernel>(giver: Side<K>, to: &ScanRoute<K>, length: usize, visit: &mut impl FnMut(&[Splice<K>])) {
    let from = giver.route;
    if from.len() == length && to.is_empty() {
        return;
    }
    for start in from.starts(length) {
        let moved = giver.for_other.string(start, length);
        if !to.has_room_for(moved.load_kg()) {
            continue;
        }
        let shortened = Splice { route: from, pieces: &[from.before(start), from.onward(start + length)] };
        for position in 0..to.len() + 1 {
            visit(&[shortened, Splice { route: to, pieces: &[to.before(position), moved, to.onward(position)] }]);
        }
    }
}
