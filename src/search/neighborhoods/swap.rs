//! Swap(1,1) and Swap(2,2): two routes trade one or two consecutive customers, in place.

use super::{IndexedRoute, Splice};

pub fn scan(a: &IndexedRoute, b: &IndexedRoute, length: usize, visit: &mut impl FnMut(&[Splice])) {
    if a.stops() == length && b.stops() == length {
        return;
    }
    for in_a in a.starts(length) {
        let given = a.string(in_a, length);
        for in_b in b.starts(length) {
            let taken = b.string(in_b, length);
            let gain_kg = taken.segment.load.load_kg - given.segment.load.load_kg;
            if a.carries(a.whole.load.load_kg + gain_kg) && b.carries(b.whole.load.load_kg - gain_kg) {
                visit(&[
                    Splice { route: a, pieces: &[a.head(in_a), taken, a.tail(in_a + length)] },
                    Splice { route: b, pieces: &[b.head(in_b), given, b.tail(in_b + length)] },
                ]);
            }
        }
    }
}
