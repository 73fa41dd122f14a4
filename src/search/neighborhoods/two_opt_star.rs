//! 2-opt*, the paper's Crossover: two routes trade their tails. It also merges two routes, or splits one,
//! and lets two routes trade their truck types.

use super::scan_route::{Piece, Side};
use super::splice::Splice;
use crate::model::Kernel;

pub fn scan<K: Kernel>(first: Side<K>, second: Side<K>, visit: &mut impl FnMut(&[Splice<K>])) {
    let (a, b) = (first.route, second.route);
    let have_one_type = a.truck().index == b.truck().index;
    let load_kg = |[head, tail]: &[Piece<K>; 2]| head.load_kg() + tail.load_kg();
    for cut_a in 0..a.len() + 1 {
        let (head_a, tail_a) = (a.before(cut_a), first.for_other.onward(cut_a));
        for cut_b in 0..b.len() + 1 {
            let changes_nothing = ((cut_a, cut_b) == (0, 0) && have_one_type) || (cut_a, cut_b) == (a.len(), b.len());
            let (new_a, new_b) = ([head_a, second.for_other.onward(cut_b)], [b.before(cut_b), tail_a]);
            let fits = a.truck().carries(load_kg(&new_a)) && b.truck().carries(load_kg(&new_b));
            if fits && !changes_nothing {
                visit(&[Splice { route: a, pieces: &new_a }, Splice { route: b, pieces: &new_b }]);
            }
        }
    }
}
