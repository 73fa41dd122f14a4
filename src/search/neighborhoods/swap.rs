//! Swap(1,1) and Swap(2,2): two routes trade one or two consecutive customers, in place.

use super::scan_route::Side;
use super::splice::Splice;
use crate::model::Kernel;

pub fn scan<K: Kernel>(first: Side<K>, second: Side<K>, length: usize, visit: &mut impl FnMut(&[Splice<K>])) {
    let (a, b) = (first.route, second.route);
    if a.len() == length && b.len() == length {
        return;
    }
    for in_a in a.starts(length) {
        let given = first.for_other.string(in_a, length);
        for in_b in b.starts(length) {
            let taken = second.for_other.string(in_b, length);
            let gain_kg = taken.load_kg() - given.load_kg();
            if a.has_room_for(gain_kg) && b.has_room_for(-gain_kg) {
                visit(&[
                    Splice { route: a, pieces: &[a.before(in_a), taken, a.onward(in_a + length)] },
                    Splice { route: b, pieces: &[b.before(in_b), given, b.onward(in_b + length)] },
                ]);
            }
        }
    }
}
