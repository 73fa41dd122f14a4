use super::descent_route::DescentRoute;
use super::pricer::Pricer;
use crate::model::{AnyDay, Route, Sequence, Settings};
use crate::random::Random;
use crate::search::neighborhoods::{ScanPlan, Splice};
use crate::search::{Neighborhood, RoadMap};
use crate::speed::Evaluator;
use crate::testing::{assert_close, awkward_day};

#[test]
fn prices_at_the_current_speeds_agree_with_driving_at_them() {
    let (mut random, mut evaluator, mut compared) = (Random::new(4), Evaluator::default(), 0);
    for case in 0..100 {
        let (instance, plan) = awkward_day(10, &Settings::default(), case % 2 == 0, &mut random);
        let (map, truck) = (RoadMap::new(&instance).unwrap(), instance.truck(0));
        let mut pricer = Pricer::<AnyDay>::new(&map, random.unit());
        for Sequence { stops: customers, .. } in &plan {
            let mut feasible = evaluator.prepare(&pricer.graph, customers.iter().copied()).unwrap();
            pricer.paces.remember(truck, customers, feasible.price(&pricer.weighting).timing);
        }
        let ScanPlan { routes, counts } = ScanPlan::new(&instance, &plan);
        let mut slots: Vec<_> = routes.into_iter().map(|route| DescentRoute::new(route, 0)).collect();
        slots.iter_mut().for_each(|slot| pricer.reindex(slot));
        let mut verify = |splice: &Splice<AnyDay>| {
            let stops: Vec<usize> = [0].into_iter().chain(splice.stops()).chain([0]).collect();
            let speed_kmh = |&[from, to]: &[usize; 2]| truck.speed_kmh(pricer.paces.between(from, to).pace);
            let speeds_kmh: Vec<f64> = stops.array_windows().map(speed_kmh).collect();
            let (paced, route) =
                (pricer.paced(splice), Route::drive(&instance, splice.sequence(), &speeds_kmh, truck.opens_s));
            let is_on_time = route.schedule_violations(&instance).is_empty();
            assert_eq!(paced.time.warp_s < 1e-3, is_on_time);
            if is_on_time {
                assert_close(paced.motion_cost + splice.load().rolling_cost(truck), route.fuel_cost(), 1e-8);
                assert_close(paced.time.duration_s(), route.duration_s(), 1e-4);
                compared += 1;
            }
        };
        for neighborhood in Neighborhood::ALL {
            for (a, b) in neighborhood.route_pairs(slots.len()) {
                neighborhood
                    .scan(&slots[a].route, &slots[b].route, &counts, |splices| splices.iter().for_each(&mut verify));
            }
        }
    }
    // Late routes have no costs to compare, so many must have been on time.
    assert!(compared > 5000);
}
