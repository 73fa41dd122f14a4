use super::*;
use crate::random::Random;
use crate::testing::assert_close;

const CUSTOMERS: usize = 12;

/// The cheapest partition into `count` columns, by recursion on the first customer not yet served.
fn brute_force(columns: &[Column], served: u32, count: usize) -> f64 {
    let Some(next) = (1..=CUSTOMERS).find(|customer| served >> customer & 1 == 0) else {
        return if count == 0 { 0.0 } else { f64::INFINITY };
    };
    let mask = |column: &Column| column.customers.iter().map(|customer| 1 << customer).sum::<u32>();
    let usable =
        columns.iter().filter(|column| count > 0 && column.customers.contains(&next) && mask(column) & served == 0);
    usable
        .map(|column| column.cost + brute_force(columns, served | mask(column), count - 1))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn finds_the_cheapest_partition_or_that_there_is_none() {
    let (mut random, mut solvable) = (Random::new(1), 0);
    for _ in 0..150 {
        let mut everyone: Vec<usize> = (1..=CUSTOMERS).collect();
        let mut some = |_| {
            random.shuffle(&mut everyone);
            everyone[..1 + random.below(4)].to_vec()
        };
        let sets: Vec<Vec<usize>> = (0..70).map(&mut some).collect();
        let price = |(id, customers)| Column { id, customers, limit_row: None, cost: random.between(5.0, 9.0).round() };
        let columns: Vec<Column> = sets.iter().map(Vec::as_slice).enumerate().map(price).collect();
        let expected = brute_force(&columns, 0, 4).min(brute_force(&columns, 0, 5));
        let problem = Partitioning {
            customer_count: CUSTOMERS,
            totals: vec![1.0; CUSTOMERS],
            columns: columns.clone(),
            route_counts: vec![5, 4],
            cost_to_beat: 1e3,
        };
        match problem.solve(Effort::Iterations(1 << 30), &Budget::default()).chosen {
            Some(chosen) => assert_close(chosen.iter().map(|&id| columns[id].cost).sum(), expected, 1e-9),
            None => assert_eq!(expected, f64::INFINITY),
        }
        solvable += usize::from(expected.is_finite());
    }
    // At least a third of the cases must have a partition, or the test would mostly compare failures.
    assert!(solvable > 50);
}

#[test]
fn keeps_to_the_limits_on_truck_types_and_leaves_out_the_unserved() {
    // Customer 4 is unserved. Vans, limited by row 5, are cheaper: the best with one van is {1, 2} by van and {3} by truck.
    let routes: [(&[usize], bool, f64); 7] = [
        (&[1, 2], true, 5.0),
        (&[1, 2], false, 9.0),
        (&[3], true, 2.0),
        (&[3], false, 4.0),
        (&[1], true, 3.0),
        (&[2, 3], false, 7.0),
        (&[3, 4], false, 1.0),
    ];
    let column = |(id, (customers, is_van, cost)): (usize, (_, bool, _))| Column {
        id,
        customers,
        limit_row: is_van.then_some(5),
        cost,
    };
    for (vans, expected) in [(0.0, [1, 3]), (1.0, [0, 3]), (3.0, [0, 2])] {
        let problem = Partitioning {
            customer_count: 4,
            totals: vec![1.0, 1.0, 1.0, 0.0, vans],
            columns: routes.into_iter().enumerate().map(column).collect(),
            route_counts: vec![2],
            cost_to_beat: 1e3,
        };
        let mut chosen = problem.solve(Effort::Iterations(1 << 30), &Budget::default()).chosen.unwrap();
        chosen.sort_unstable();
        assert_eq!(chosen, expected);
    }
}
