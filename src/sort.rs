//! Stable sorts that share their machine code.
//!
//! The standard sorts are compiled anew for each comparison, at some ten kilobytes each. These sort positions, and
//! then move the items. They allocate, so an inner loop should use the standard ones.

use std::cmp::Ordering;

/// Sorts by a comparison.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = order_by(items.len(), &|a, b| compare(&items[a], &items[b]));
    rearrange(items, order);
}

/// Sorts by a key, which is worked out at each comparison.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// Sorts by a number, least first. It is worked out once for each item.
pub fn by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    let order = order_by_number(items.len(), &|at| number(&items[at]));
    rearrange(items, order);
}

fn order_by(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

fn order_by_number(count: usize, number: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let mut numbered: Vec<(f64, usize)> = (0..count).map(|at| (number(at), at)).collect();
    numbered.sort_by(|a, b| a.0.total_cmp(&b.0));
    numbered.into_iter().map(|(_, at)| at).collect()
}

/// Moves the item at `order[place]` to `place`, one cycle of the permutation at a time.
fn rearrange<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            // A place that points at itself is settled.
            let source = std::mem::replace(&mut order[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::random::Random;

    #[test]
    fn each_sort_agrees_with_the_standard_stable_sort() {
        let mut random = Random::new(1);
        for count in 0..80 {
            // Few distinct keys give many ties, and the position shows whether they keep their order.
            let items: Vec<(usize, usize)> = (0..count).map(|position| (random.below(6), position)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            let [mut compared, mut keyed, mut numbered] = [items.clone(), items.clone(), items];
            super::by(&mut compared, |a, b| a.0.cmp(&b.0));
            super::by_key(&mut keyed, |item| item.0);
            super::by_number(&mut numbered, |item| item.0 as f64 - 2.5);
            assert_eq!([&compared, &keyed, &numbered], [&expected; 3]);
        }
    }
}
