use super::*;
use crate::random::Random;

fn kept(dominance: Dominance<Point>, points: &[Point]) -> Vec<Point> {
    let mut archive = Archive::new(dominance);
    archive.add_all(points.iter().copied()).unwrap();
    archive.sorted()
}

fn sorted_distinct(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points.dedup();
    points
}

#[test]
fn the_order_of_arrival_does_not_matter() {
    let (mut random, mut points) = (Random::new(1), [[1.0, 2.0], [1.0, 3.0], [2.0, 2.0], [2.0, 1.0]]);
    for _ in 0..100 {
        random.shuffle(&mut points);
        assert_eq!(kept(Dominance::pareto(), &points), [[1.0, 2.0], [2.0, 1.0]]);
    }
}

#[test]
fn every_way_to_state_pareto_dominance_keeps_the_brute_force_set() {
    let mut random = Random::new(2);
    for _ in 0..50 {
        let near_a_line = |_| {
            let fuel = random.below(60);
            [fuel as f64, (60 - fuel + random.below(6)) as f64]
        };
        let points: Vec<Point> = (0..200).map(near_a_line).collect();
        let unbeaten = points.iter().filter(|&&b| !points.iter().any(|&a| a != b && weakly_dominates(a, b)));
        let expected = sorted_distinct(unbeaten.copied().collect());
        let relations = [
            Dominance::pareto(),
            Dominance::by_key("key", |point: &Point| Ok(point.to_vec())),
            Dominance::pairwise("weak", |a, b| Ok(weakly_dominates(*a, *b))),
            Dominance::pairwise("strict", |a, b| Ok(a != b && weakly_dominates(*a, *b))),
        ];
        relations.into_iter().for_each(|dominance| assert_eq!(kept(dominance, &points), expected));
    }
}

#[test]
fn many_ragged_criteria_keep_the_brute_force_set() {
    // An item's first number seeds its criteria.
    let shifts = |item: &Point| {
        let mut random = Random::new(item[0] as u64);
        let count = 3 + random.below(3);
        (0..count).map(|_| random.between(8.0, 12.0) / count as f64).collect::<Vec<f64>>()
    };
    let key = move |item: &Point| [vec![item[1]], lorenz_vector(&shifts(item))].concat();
    let padded =
        |item: &Point| [vec![item[1]], lorenz_vector(&[shifts(item), vec![0.0; 5]].concat())[..5].to_vec()].concat();
    let items: Vec<Point> =
        (0..1500).map(|seed| [seed as f64, -key(&[seed as f64, 0.0])[1..].iter().take(3).sum::<f64>()]).collect();
    let keys: Vec<Vec<f64>> = items.iter().map(padded).collect();
    let is_beaten = |b: &Vec<f64>| keys.iter().any(|a| a != b && a.iter().zip(b).all(|(a, b)| a <= b));
    let expected: Vec<Point> =
        items.iter().zip(&keys).filter(|(_, key)| !is_beaten(key)).map(|(item, _)| *item).collect();
    // This many keys fill many leaves of the ND-tree, and make it rebuild itself.
    assert!(expected.len() > 200);
    assert_eq!(kept(Dominance::by_ragged_key("ragged", key), &items), expected);
}

#[test]
fn lorenz_dominance_keeps_the_balanced_point() {
    assert_eq!(lorenz_vector(&[1.0, 3.0, 2.0]), [3.0, 5.0, 6.0]);
    assert_eq!(kept(Dominance::lorenz(), &[[1.0, 3.0], [2.0, 2.0], [3.0, 1.0]]), [[2.0, 2.0]]);
}

#[test]
fn an_epsilon_archive_is_small_and_covers_everything_within_its_factor() {
    let mut random = Random::new(3);
    let points: Vec<Point> = (0..2000).map(|_| random.between(1.0, 2.0)).map(|fuel| [fuel, 2.0 / fuel]).collect();
    let few = kept(Dominance::epsilon(0.05).unwrap(), &points);
    // Fuel spans a factor of 2, which is 14.2 cells of 5%. The archive keeps at most one point in each column of cells.
    assert!(few.len() <= 16);
    assert!(points.iter().all(|point| few.iter().any(|&near| weakly_dominates(near, point.map(|cost| cost * 1.05)))));
}

#[test]
fn values_that_cannot_be_compared_are_errors() {
    assert!(Archive::default().add([f64::NAN, 1.0]).is_err());
    let mut archive =
        Archive::new(Dominance::by_key("key", |point: &Point| Ok(vec![point[0] / point[1]; point[0] as usize])));
    assert!(archive.add([1.0, 0.0]).unwrap_err().to_string().contains("inf"));
    assert!(archive.add([0.0, 1.0]).unwrap_err().to_string().contains("empty"));
    assert!(archive.add([1.0, 1.0]).unwrap());
    assert!(archive.add([2.0, 1.0]).unwrap_err().to_string().contains("earlier keys had 1"));
    assert_eq!(archive.len(), 1);
}

#[test]
fn a_bounded_archive_keeps_its_ends_and_spreads_out() {
    let mut random = Random::new(4);
    let points: Vec<Point> = (0..3000).map(|_| random.between(1.0, 2.0)).map(|fuel| [fuel, 2.0 / fuel]).collect();
    let all = sorted_distinct(points.clone());
    for dominance in [Dominance::pareto(), Dominance::by_key("key", |point: &Point| Ok(point.to_vec()))] {
        let mut archive = Archive::new(dominance).holding_at_most(30);
        for &point in &points {
            archive.add(point).unwrap();
            assert!(archive.len() <= 30);
        }
        let few = archive.sorted();
        assert_eq!((few.first(), few.last()), (all.first(), all.last()));
        // Thirty evenly spread points would be 0.034 apart, so this allows a gap of six times that.
        assert!(few.array_windows().all(|[a, b]| b[0] - a[0] < 0.2), "{few:?}");
    }
}
