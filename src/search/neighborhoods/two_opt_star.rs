//! 2-opt*, the paper's Crossover: two routes trade their tails. It also merges two routes, or splits one,
//! and lets two routes trade their truck types.

use super::segment::Piece;
use super::{IndexedRoute, Splice};

pub fn scan(a: &IndexedRoute, b: &IndexedRoute, visit: &mut impl FnMut(&[Splice])) {
    for cut_a in 0..=a.stops() {
        for cut_b in 0..=b.stops() {
            let changes_nothing =
                ((cut_a, cut_b) == (0, 0) && a.truck == b.truck) || (cut_a, cut_b) == (a.stops(), b.stops());
            let (new_a, new_b) = ([a.head(cut_a), b.tail(cut_b)], [b.head(cut_b), a.tail(cut_a)]);
            let load_kg = |[head, tail]: &[Piece; 2]| head.segment.load.load_kg + tail.segment.load.load_kg;
            let fits = a.carries(load_kg(&new_a)) && b.carries(load_kg(&new_b));
            if fits && !changes_nothing {
                visit(&[Splice { route: a, pieces: &new_a }, Splice { route: b, pieces: &new_b }]);
            }
        }
    }
}
