use super::draft::Draft;
use super::recreate::Recreator;
use super::ruin::remove_strings;
use super::screen::Screen;
use crate::model::rules::Segment;
use crate::model::{AnyDay, Kernel, Paper, Sequence, Solution, Windows, generate};
use crate::random::Random;
use crate::search::search_route::Summary;
use crate::search::{Budget, RoadMap, first_plan};
use crate::speed::{Evaluator, weighted};
use crate::testing::{Cases, assert_close, awkward_with_rules};

fn step<K: Kernel>(draft: &mut Draft<K>, recreator: &mut Recreator, random: &mut Random) {
    let centre = 1 + random.below(draft.instance.size());
    remove_strings(draft, centre, random);
    recreator.focus(draft, Some(centre));
    if recreator.run(draft, f64::INFINITY, 1.05 * draft.totals.cost + 100.0, random) && random.chance(0.5) {
        draft.commit()
    } else {
        draft.undo()
    }
}

#[test]
fn the_screen_passes_every_feasible_insertion_with_a_bound_below_its_cost() {
    // Without road times, and with them.
    let (mut random, mut evaluator, mut exact_bounds) = (Random::new(1), Evaluator::default(), [0, 0]);
    for _ in 0..6000 {
        let (instance, mut plan) = awkward_with_rules(10, &mut random);
        let (map, weight) =
            (RoadMap::new(&instance).unwrap(), [0.0, 1.0, random.unit(), random.unit()][random.below(4)]);
        let customer = plan.pop().unwrap().customers[0];
        let (draft, mut screen) = (Draft::<AnyDay>::new(&map, weight, &plan), Screen::new(10));
        screen.fill(&draft, customer, &(0..plan.len()).collect::<Vec<_>>(), f64::NEG_INFINITY..f64::INFINITY, 0.0);
        let openings: Vec<_> = std::iter::from_fn(|| screen.take_below(f64::INFINITY)).collect();
        assert!(openings.is_sorted_by(|a, b| a.bound <= b.bound));
        for (slot, Sequence { customers, .. }) in plan.iter().enumerate() {
            for position in 0..=customers.len() {
                let longer = Sequence::new(0, [&customers[..position], &[customer], &customers[position..]].concat());
                let Some(point) = evaluator.price(&instance, &longer, draft.weighting(0)) else { continue };
                let cost = weighted(weight, point) - draft.routes[slot].cost;
                let opening =
                    openings.iter().find(|opening| (opening.slot, opening.position) == (slot, position)).unwrap();
                assert!(f64::from(opening.bound) <= cost + 1e-4, "{} above {cost}", opening.bound);
                let is_exact = f64::from(opening.bound) > cost - 1e-4;
                exact_bounds[usize::from(instance.road_times().is_some())] += usize::from(is_exact);
            }
        }
    }
    // A bound of minus infinity would pass the checks above, so many bounds must also be exact.
    assert!(exact_bounds.iter().all(|&count| count > 100), "{exact_bounds:?}");
}

#[test]
fn a_draft_stays_feasible_and_knows_its_cost() {
    let mut random = Random::new(2);
    for _ in 0..60 {
        let (instance, plan) = awkward_with_rules(15, &mut random);
        let (map, weight) = (RoadMap::new(&instance).unwrap(), random.unit());
        let mut draft = Draft::<AnyDay>::new(&map, weight, &plan);
        let mut recreator = Recreator::new(&draft);
        for _ in 0..100 {
            step(&mut draft, &mut recreator, &mut random);
            let solution = Solution::of_plan(&instance, &draft.plan(), weight).unwrap();
            assert_close(draft.totals.cost, weighted(weight, solution.objectives()), 1e-7);
        }
    }
}

#[test]
fn steps_stop_allocating_once_the_buffers_have_grown() {
    let (map, mut random) = (RoadMap::new(&generate(30, 1, Windows::Mixed).unwrap()).unwrap(), Random::new(3));
    let plan = first_plan(&map, 0.5, &mut random, &Budget::default()).unwrap();
    let mut draft = Draft::<Paper>::new(&map, 0.5, &plan);
    let mut recreator = Recreator::new(&draft);
    let mut walk = || (0..5000).for_each(|_| step(&mut draft, &mut recreator, &mut random));
    walk();
    // A buffer may still grow now and then. One allocation a step would count 5000.
    assert!(allocation_counter::measure(walk).count_total < 20);
}

/// The screen is the one copy of the segments, so it must agree with them on every kind of day.
#[test]
fn the_screen_passes_the_places_that_the_segments_accept() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, Some(witness)) = (&day.instance, &day.witness) else { return };
        let map = RoadMap::new(instance).unwrap();
        for customer in instance.customers() {
            let mut draft = Draft::<AnyDay>::new(&map, day.random.unit(), &witness.plan());
            let slot = draft.slot_of[customer];
            let position = draft.routes[slot].customers().iter().position(|&other| other == customer).unwrap();
            draft.remove(slot, position..position + 1, |_| true);
            let slots = (0..draft.routes.len()).filter(|&slot| !draft.routes[slot].is_empty());
            let slots: Vec<usize> = slots.filter(|&slot| draft.admits(slot, customer)).collect();
            let mut screen = Screen::new(instance.size());
            screen.fill(&draft, customer, &slots, f64::NEG_INFINITY..f64::INFINITY, 0.0);
            let passed: Vec<_> =
                std::iter::from_fn(|| screen.take_below(f64::INFINITY)).map(|at| (at.slot, at.position)).collect();
            for (slot, route) in slots.into_iter().map(|slot| (slot, &draft.routes[slot])) {
                for position in 0..=route.stops() {
                    let longer = [&route.customers()[..position], &[customer], &route.customers()[position..]].concat();
                    let time = Summary::of_heads(route.graph(), &longer, |_, _, _, _| {}).time;
                    // The screen need not pass a place that is on time only by the tolerance.
                    if time.is_feasible(route.truck()) && time.warp_s < 1e-9 {
                        assert!(passed.contains(&(slot, position)), "{longer:?} is screened out");
                        cases.count("places on time");
                    } else if !day.is_wild && time.excess(route.truck()) > 1.0 {
                        assert!(!passed.contains(&(slot, position)), "{longer:?} passes");
                        cases.count("places late");
                    }
                }
            }
        }
    });
    cases.require_per_100_days("places on time", 100);
    cases.require_per_100_days("places late", 50);
}
