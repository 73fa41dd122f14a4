use super::*;
use crate::model::{Plan, Sequence, Solution};
use crate::random::Random;
use crate::testing::{awkward_with_rules, fleet_day};

fn baseline_of(instance: &Instance, plan: &Plan, has_types: bool) -> Baseline {
    let listed = |sequence: &Sequence| ListedRoute {
        truck: has_types.then_some(sequence.truck),
        stops: sequence.stops.clone(),
        ..ListedRoute::default()
    };
    Baseline::new(instance, plan.iter().map(listed).collect(), Default::default()).unwrap()
}

#[test]
fn a_plan_has_faults_exactly_if_it_is_infeasible() {
    let (mut random, mut counts) = (Random::new(1), [0; 2]);
    for _ in 0..1500 {
        let instance = fleet_day(1 + random.below(5), &mut random);
        let mut order: Vec<usize> = instance.customers().collect();
        random.shuffle(&mut order);
        let routes: Vec<Vec<usize>> = order.chunks(1 + random.below(3)).map(<[usize]>::to_vec).collect();
        let typed = |stops: &Vec<usize>| Sequence::new(random.below(instance.fleet().types.len()), stops.clone());
        let plan: Plan = routes.iter().map(typed).collect();
        let is_feasible = Solution::of_plan(&instance, &plan, 0.5).is_ok();
        assert_eq!(baseline_of(&instance, &plan, true).faults.is_empty(), is_feasible, "{plan:?}");
        counts[usize::from(is_feasible)] += 1;
        // Where the plan names no types, some that fit are found if there are any.
        let has_types_that_fit = Solution::new(&instance, &routes, 0.5).is_ok();
        assert_eq!(baseline_of(&instance, &plan, false).faults.is_empty(), has_types_that_fit, "{plan:?}");
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn no_speeds_bring_a_truck_home_sooner_or_burn_more() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let (instance, plan) = awkward_with_rules(1 + random.below(9), &mut random);
        let (today, best) =
            (baseline_of(&instance, &plan, true), Solution::of_plan(&instance, &plan, random.unit()).unwrap());
        assert_eq!(today.faults, []);
        let end_s = |route: &Route| route.departure_s() + route.duration_s();
        for route in best.routes() {
            let flat_out = today.routes.iter().find(|own| own.customers() == route.customers()).unwrap();
            assert!(end_s(flat_out) <= end_s(route) + 1e-3 && flat_out.co2_kg() >= route.co2_kg() - 1e-9);
        }
    }
}
