use std::sync::Arc;
use std::time::{Duration, Instant};

use super::network::{Network, Reachable};

use super::simplex::{self, LpColumn, Outcome, Row};
use super::subset_row_cuts::violated_subset_row_cuts;
use super::*;
use crate::methods::enumeration::enumerate;
use crate::model::{InstanceParts, Node, Settings, Unserved, Windows};
use crate::testing::{assert_close, awkward, awkward_with_rules, evenly_spaced, fleet_day};

fn within(limit: Duration) -> Budget {
    Budget::new(Instant::now(), Some(limit), Arc::default())
}

/// The least value of any plan at a line's weight, by brute force.
fn optimum(instance: &Instance, line: &Line) -> f64 {
    let points: Vec<_> = enumerate(instance, line.weight).unwrap().iter().map(Solution::objectives).collect();
    line.best_of(&points)
}

/// Checks the full bound and hurried ones against brute force. Returns the full one's gaps in percent.
fn gaps_to_brute_force(instance: &Instance, case: usize) -> Vec<f64> {
    let full = prove(instance, &[], &Budget::default()).unwrap();
    let hurried = [1, 1000].map(|micros| prove(instance, &[], &within(Duration::from_micros(micros))).unwrap());
    let gap = |(at, line): (usize, &Line)| {
        let best = optimum(instance, line);
        for bound in hurried.iter().chain([&full]) {
            assert!(bound.lines[at].value <= best, "case {case}: {:?} is above {best}", bound.lines[at]);
        }
        assert!(!line.weak, "case {case}: {line:?}");
        gap_pct(best, line.value)
    };
    full.lines.iter().enumerate().map(gap).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn no_plan_of_an_awkward_day_goes_below_a_line() {
    let mut random = Random::new(1);
    let days = (0..150).map(|case| (case, awkward_with_rules(1 + case % 6, &mut random).0));
    let gaps: Vec<f64> = days.flat_map(|(case, day)| gaps_to_brute_force(&day, case)).collect();
    // A bound of 0 would be safe too.
    assert!(mean(&gaps) < 0.5, "{}", mean(&gaps));
}

#[test]
fn no_plan_of_a_fleet_goes_below_a_line() {
    let (mut random, mut gaps_with_all_rules) = (Random::new(2), Vec::new());
    for case in 0..120 {
        let day = fleet_day(2 + case % 4, &mut random);
        if !enumerate(&day, 0.5).unwrap().is_empty() {
            let gaps = gaps_to_brute_force(&day, case);
            gaps_with_all_rules.extend(gaps.iter().filter(|_| support::relaxed_rules(&day).is_empty()));
        }
    }
    assert!(gaps_with_all_rules.len() > 50 && mean(&gaps_with_all_rules) < 1.0, "{gaps_with_all_rules:?}");
}

/// With more customers than a route remembers, and small trucks, so that cycles and cuts come into play.
#[test]
fn no_partition_of_twelve_customers_goes_below_the_bound() {
    let mut random = Random::new(3);
    let mut gaps = Vec::new();
    for case in 0..12 {
        let mut parts =
            crate::model::generate(12, random.bits(), [Windows::Wide, Windows::Mixed][case % 2]).unwrap().to_parts();
        parts.nodes[1..].iter_mut().for_each(|node| node.demand_kg = random.between(750.0, 1300.0));
        let day = Instance::new(parts).unwrap();
        let (best, bound) = (least_total_cost_by_subsets(&day), prove(&day, &[], &Budget::default()).unwrap());
        assert!(bound.least_total_cost <= best, "case {case}: {} is above {best}", bound.least_total_cost);
        gaps.push(gap_pct(best, bound.least_total_cost));
    }
    assert!(mean(&gaps) < 0.3, "{gaps:?}");
}

/// Prices every route that fits a truck, then finds the best partition by dynamic programming.
fn least_total_cost_by_subsets(instance: &Instance) -> f64 {
    let mut least = vec![f64::INFINITY; 1 << instance.size()];
    let (mut evaluator, mut routes) = (crate::speed::Evaluator::default(), vec![(0usize, Vec::new())]);
    while let Some((served, route)) = routes.pop() {
        for customer in instance.customers().filter(|customer| served >> (customer - 1) & 1 == 0) {
            let (served, longer) = (served | 1 << (customer - 1), [&route[..], &[customer]].concat());
            if let Some(timed) = evaluator.route(instance, Sequence::new(0, longer.clone()), 0.5) {
                least[served] = least[served].min(timed.fuel_cost() + timed.driver_cost());
            }
            if crate::model::rules::can_carry(instance, instance.truck(0), longer.iter().copied()) {
                routes.push((served, longer));
            }
        }
    }
    for served in 1..least.len() {
        let parts = std::iter::successors(Some(served), |&part| Some((part - 1) & served).filter(|&part| part > 0));
        least[served] = parts.map(|part| least[part] + least[served ^ part]).fold(least[served], f64::min);
    }
    least[least.len() - 1]
}

#[test]
fn a_route_is_costed_just_below_its_best_schedule() {
    let (mut random, mut gaps) = (Random::new(4), Vec::new());
    for _ in 0..300 {
        let (day, plan) = awkward_with_rules(12, &mut random);
        let (reach, weight) = (Reachable::new(&day.graph(0)), [0.0, 1.0, random.unit()][random.below(3)]);
        let network = Network::new(day.graph(0), &reach, weight);
        for route in Solution::of_plan(&day, &plan, weight).unwrap().routes() {
            let exact = Line { weight, value: 0.0, weak: false }.value_of(route.objectives());
            let cost = network.route_cost(route.customers()).expect("a feasible route stays feasible");
            assert!(cost <= exact + 1e-9, "{cost} is above {exact}");
            gaps.push(gap_pct(exact, cost));
        }
    }
    assert!(mean(&gaps) < 0.2, "{}", mean(&gaps));
}

/// Nothing but memory stops a route from going round such customers for ever.
#[test]
fn customers_with_no_demand_service_or_distance_end_the_labelling() {
    let nodes: Vec<Node> = (0..=40).map(|stop| Node::new(format!("Stop {stop}"))).collect();
    let metres = |cell: usize| if (cell / 41 == 0) != cell.is_multiple_of(41) { 50_000.0 } else { 0.0 };
    let distances_m = (0..41 * 41).map(metres).collect();
    let day = Instance::new(InstanceParts { nodes, distances_m, ..InstanceParts::default() }).unwrap();
    let one_sequence = Solution::new(&day, &[day.customers().collect()], 0.5).unwrap().total_cost();
    let bound = prove(&day, &[], &within(Duration::from_secs(1))).unwrap();
    assert!(bound.least_total_cost <= one_sequence, "{bound:?}");
}

#[test]
fn a_truck_whose_hours_begin_after_its_start_closes_still_counts() {
    let fleet = "fleet: [{name: early, fixed_cost: 500}, {name: late, end: Yard, hours: ['10:00', '18:00']}]";
    let nodes = vec![Node { due_s: 9.0 * 3600.0, ..Node::new("Depot") }, Node::new("Shop"), Node::new("Yard")];
    let day = evenly_spaced(nodes, 2e4, fleet);
    let by_late_truck = Solution::of_plan(&day, &[crate::model::Sequence::new(1, vec![1])], 0.5).unwrap();
    assert!(prove(&day, &[], &Budget::default()).unwrap().least_total_cost <= by_late_truck.total_cost());
}

#[test]
fn with_orders_left_out_it_holds_for_every_choice_of_as_many() {
    let mut random = Random::new(5);
    for _ in 0..30 {
        let mut parts = awkward(5, &Settings::default(), &mut random).0.to_parts();
        (parts.settings.vehicles, parts.settings.unserved) = (Some(1), Some(Unserved::List));
        parts.settings.vehicle.capacity_kg = Some(700.0);
        let day = Instance::new(parts).unwrap();
        let Ok(bound) = prove(&day, &[], &Budget::default()) else { continue };
        let mut routes = vec![Vec::new()];
        while let Some(route) = routes.pop() {
            if let Ok(plan) = Solution::new(&day, std::slice::from_ref(&route), 0.5) {
                let is_covered = plan.unserved().len() <= bound.max_unserved;
                assert!(!is_covered || bound.least_total_cost <= plan.total_cost(), "{bound:?} {plan:?}");
            }
            let unvisited = day.customers().filter(|customer| !route.contains(customer));
            routes.extend(unvisited.map(|customer| [&route[..], &[customer]].concat()));
        }
    }
}

/// Three routes of two customers each, at half a truck, serve all three for 1.5. No whole plan does.
#[test]
fn the_simplex_and_the_subset_row_cut_find_the_odd_cycle() {
    let row = Row { total: 1.0, dual_box: [-10.0, 10.0], is_basic: true, shortfall: 0.0, dual: 0.0 };
    let mut rows = vec![row; 3];
    let mut columns =
        [[0, 1], [1, 2], [0, 2]].map(|rows| LpColumn { cost: 1.0, rows: rows.into(), ..LpColumn::default() });
    assert_eq!(simplex::solve(&mut rows, &mut columns, &Budget::default()), Outcome::Optimal);
    rows.iter().for_each(|row| assert_close(row.dual, 0.5, 1e-12));
    columns.iter().for_each(|column| assert_close(column.value, 0.5, 1e-12));

    let cuts = violated_subset_row_cuts(&[(&[1, 4, 2], 0.5), (&[2, 3], 0.5), (&[3, 1], 0.5)], 6, 1);
    assert_eq!(cuts[0].members, [1, 2, 3]);
    // It remembers across 4, which lay between two members, and forgets at 5.
    assert_eq!([&[1, 4, 2][..], &[1, 5, 2], &[1, 2, 3]].map(|route| cuts[0].pairs(route)), [1, 0, 1]);
}

/// x ≥ 1 and y ≥ 3 give x + y ≥ 4, whatever was proven for that.
#[test]
fn a_low_line_rises_to_the_corner_of_its_neighbours() {
    let mut lines = [(1.0, 1.0), (0.5, 0.0), (0.0, 3.0)].map(|(weight, value)| Line { weight, value, weak: false });
    lower_bound_set::raise_to_hull(&mut lines);
    assert_eq!(lines.map(|line| line.value), [1.0, 2.0, 3.0]);
}

#[test]
fn a_line_above_a_given_plan_is_withheld() {
    let day = crate::model::generate(1, 1, Windows::Wide).unwrap();
    let plan = [Solution::new(&day, &[vec![1]], 0.5).unwrap()];
    let line_at = |share: f64| [Line { weight: 0.5, value: share * plan[0].total_cost() / 2.0, weak: false }];
    assert!(require_below(&line_at(0.999_999), &plan).is_ok());
    for share in [1.000_001, f64::NAN] {
        assert_eq!(require_below(&line_at(share), &plan).unwrap_err().kind(), crate::ErrorKind::Internal);
    }
}
