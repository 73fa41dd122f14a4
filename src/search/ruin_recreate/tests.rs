use super::cuts::{Cut, Rejoining};
use super::draft::Draft;
use super::estimate::{AllPlaces, Candidate, ScreenedPlace, Spot};
use super::fleet_moves::change_fleet;
use super::focus::Focus;
use super::overload::OverloadPrice;
use super::recreate::{Pricing, Recreator};
use super::ruin::remove_strings;
use crate::model::rules::Segment;
use crate::model::{AnyDay, Feature, Instance, Kernel, Node, Paper, RELOAD, Sequence, Solution, Windows, generate};
use crate::random::Random;
use crate::search::search_route::Summary;
use crate::search::{Budget, RoadMap, first_plan};
use crate::speed::{Evaluator, weighted};
use crate::testing::{Cases, RandomDay, assert_close, awkward_with_rules, evenly_spaced};

/// A step that may well raise the cost.
fn step<K: Kernel>(draft: &mut Draft<K>, recreator: &mut Recreator, random: &mut Random) {
    step_below(draft.totals.cost * random.between(1.0, 1.1), draft, recreator, random);
}

fn step_below<K: Kernel>(threshold: f64, draft: &mut Draft<K>, recreator: &mut Recreator, random: &mut Random) {
    let centre = 1 + random.below(draft.instance.size());
    remove_strings(draft, centre, random);
    change_fleet(draft, centre, random);
    recreator.focus.around(draft, centre);
    recreator.choose_whether_to_ask(draft, random);
    let is_whole = recreator.run(draft, threshold, random) && draft.price_changes() && draft.is_feasible();
    if is_whole && draft.totals.cost < threshold && draft.keeps_own_rules() { draft.commit() } else { draft.undo() }
}

/// Every place that the screen passes, whatever the load, with its position in its route.
fn screened(draft: &Draft<AnyDay>, customer: usize) -> Vec<(ScreenedPlace, usize)> {
    screened_for(draft, customer, false)
}

fn screened_for(draft: &Draft<AnyDay>, customer: usize, wants_bounds: bool) -> Vec<(ScreenedPlace, usize)> {
    let (mut focus, mut places) = (Focus::default(), AllPlaces::default());
    focus.on_all(draft);
    places.begin(f64::INFINITY, wants_bounds);
    // Overload costs next to nothing at this price.
    focus.screen(
        draft,
        &Candidate::new(draft.map, &draft.graphs[0], customer),
        &OverloadPrice::new(1e-20, 1.0),
        &mut places,
    );
    let with_position = |place: ScreenedPlace| (place, draft.routes[place.slot].index.position_of(place.leg));
    std::iter::from_fn(|| places.take_below(f64::INFINITY)).map(with_position).collect()
}

/// The plan at a random weight, less one customer.
fn draft_without<'a>(map: &'a RoadMap, plan: &Solution, customer: usize, random: &mut Random) -> Draft<'a, AnyDay> {
    let mut draft = Draft::new(map, random.unit(), &plan.plan());
    draft.take_out(customer);
    draft.price_changes();
    draft
}

fn with_inserted(customers: &[usize], position: usize, customer: usize) -> Vec<usize> {
    [&customers[..position], &[customer], &customers[position..]].concat()
}

#[test]
fn a_draft_stays_feasible_and_knows_its_cost() {
    let mut random = Random::new(2);
    for turn in 0..90 {
        let (instance, plan) = awkward_with_rules(25, &mut random);
        let (map, weight) = (RoadMap::new(&instance).unwrap(), random.unit());
        let mut draft = Draft::<AnyDay>::new(&map, weight, &plan);
        let mut recreator = Recreator::new(&draft);
        recreator.pricing = [Pricing::Later, Pricing::Promising, Pricing::Exact][turn % 3];
        for _ in 0..100 {
            step(&mut draft, &mut recreator, &mut random);
            let solution = Solution::of_plan(&instance, &draft.plan(), weight).unwrap();
            assert_close(draft.totals.cost, weighted(weight, solution.objectives()), 1e-7);
        }
    }
}

/// The default method prices each insertion on most days as small as these, so its own tests seldom take this path.
#[test]
fn steps_on_estimates_keep_every_rule_and_come_near_exact_ones() {
    let cases = Cases::on_days_of(RandomDay::larger, |day, cases| {
        let (instance, Some(witness)) = (&day.instance, &day.witness) else { return };
        let (map, weight) = (RoadMap::new(instance).unwrap(), day.random.unit());
        let [estimated, exact] = [Pricing::Later, Pricing::Exact].map(|pricing| {
            let mut draft = Draft::<AnyDay>::new(&map, weight, &witness.plan());
            let mut recreator = Recreator::new(&draft);
            recreator.pricing = pricing;
            // The running sum keeps the rounding of the greatest cost that it has held.
            let rounding = 1e-12 * draft.totals.cost;
            for _ in 0..300 {
                step_below(draft.totals.cost, &mut draft, &mut recreator, &mut day.random);
            }
            let solution = Solution::of_plan(instance, &draft.plan(), weight).unwrap();
            assert_close(
                draft.totals.cost,
                weighted(weight, solution.objectives()),
                1e-7 * draft.totals.cost.abs() + rounding + 1e-9,
            );
            draft.totals.cost
        });
        cases.count(if estimated < 1.01 * exact { "days within 1%" } else { "days further off" });
    });
    // Only about four days in ten have a known plan to start from, and nine in ten of those come this close.
    cases.require_per_100_days("days within 1%", 35);
}

#[test]
fn steps_stop_allocating_once_the_buffers_have_grown() {
    let (map, mut random) = (RoadMap::new(&generate(30, 1, Windows::Mixed).unwrap()).unwrap(), Random::new(3));
    let plan = first_plan(&map, 0.5, &mut random, &Budget::default()).unwrap();
    let mut draft = Draft::<Paper>::new(&map, 0.5, &plan);
    let mut recreator = Recreator::new(&draft);
    recreator.pricing = Pricing::Later;
    let mut walk = || (0..5000).for_each(|_| step(&mut draft, &mut recreator, &mut random));
    walk();
    // A buffer may still grow now and then. One allocation a step would count 5000.
    assert!(allocation_counter::measure(walk).count_total < 20);
}

/// The screen is a copy of the rules, so it must agree with them on every kind of day.
#[test]
fn the_screen_passes_the_places_that_the_evaluator_accepts() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, Some(witness)) = (&day.instance, &day.witness) else { return };
        let (map, mut evaluator) = (RoadMap::new(instance).unwrap(), Evaluator::default());
        for customer in instance.customers() {
            let draft = draft_without(&map, witness, customer, &mut day.random);
            let passed: Vec<_> = screened(&draft, customer)
                .iter()
                .map(|(at, _)| (at.slot, draft.routes[at.slot].index.spot_of(at.leg)))
                .collect();
            for slot in draft.slots_in_use() {
                let route = &draft.routes[slot];
                let starts_trip = |&position: &usize| {
                    position == 0 || position == route.len() || route.stops()[position - 1] == RELOAD
                };
                let own_trips = (0..=route.len())
                    .filter(starts_trip)
                    .filter(|_| instance.has(Feature::Reloads))
                    .map(|position| Spot { position, is_own_trip: true });
                for spot in (0..=route.len()).map(|position| Spot { position, is_own_trip: false }).chain(own_trips) {
                    let mut longer = route.stops().to_vec();
                    spot.insert(customer, &mut longer);
                    let is_passed = passed.contains(&(slot, spot));
                    let late_s = Summary::of_route(route.graph(), &longer).time.excess(route.truck());
                    if evaluator.cost(route.graph(), &longer, draft.weighting(route.truck().index)).is_some() {
                        assert!(is_passed, "{longer:?} is screened out");
                        cases.count("places that keep the rules");
                    } else if !day.is_wild && late_s > 1.0 && !instance.has(Feature::Break) {
                        assert!(!is_passed, "{longer:?} passes");
                        cases.count("places late");
                    } else if late_s == 0.0 && !is_passed && draft.admits(slot, customer) {
                        match evaluator.prepare(route.graph(), longer.iter().copied()) {
                            Err(refusal) => cases.count(&format!("places screened out: {refusal:?}")),
                            Ok(_) => cases.count("places of a truck that may not serve the customer"),
                        }
                    }
                }
            }
        }
    });
    cases.require_per_100_days("places that keep the rules", 100);
    cases.require_per_100_days("places late", 30);
    cases.require_per_100_days("places screened out: Battery", 3);
}

/// Leaving out a break that is longer than the day is old puts the departure before 0.
#[test]
fn the_screen_passes_a_second_trip_after_an_early_break() {
    let rules = "{reloads: 1, break: {minutes: 120, earliest: '0:05', latest: '0:10'}}";
    let shop = |name| Node { due_s: 6000.0, ..Node::new(name) };
    let nodes = vec![Node { ready_s: 900.0, ..Node::new("Depot") }, shop("Mill"), shop("Shop")];
    let day = evenly_spaced(nodes, 3e4, rules);
    let plan = Solution::of_plan(&day, &[Sequence::new(0, vec![1, RELOAD, 2])], 0.5).unwrap();
    let map = RoadMap::new(&day).unwrap();
    let draft = draft_without(&map, &plan, 2, &mut Random::new(1));
    let spots: Vec<_> = screened(&draft, 2).iter().map(|(at, _)| draft.routes[at.slot].index.spot_of(at.leg)).collect();
    assert!(spots.contains(&Spot { position: 1, is_own_trip: true }), "{spots:?}");
}

#[test]
fn a_bound_is_never_above_the_cost_and_often_equals_it() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, Some(witness)) = (&day.instance, &day.witness) else { return };
        let (map, mut evaluator) = (RoadMap::new(instance).unwrap(), Evaluator::default());
        for customer in instance.customers() {
            let draft = draft_without(&map, witness, customer, &mut day.random);
            for (place, position) in screened_for(&draft, customer, true) {
                let route = &draft.routes[place.slot];
                let mut longer = route.stops().to_vec();
                Spot { position, ..route.index.spot_of(place.leg) }.insert(customer, &mut longer);
                let Some(cost) = evaluator.cost(route.graph(), &longer, draft.weighting(route.truck().index)) else {
                    continue;
                };
                let bound = route.cost() + f64::from(place.cost);
                assert!(bound <= cost * (1.0 + 1e-5) + 1e-12, "{bound} is above {cost}");
                let roads = if instance.has(Feature::RoadTimes) { "on roads" } else { "without road times" };
                cases.count(&format!("{} {roads}", if bound > cost * (1.0 - 1e-4) { "exact" } else { "below" }));
            }
        }
    });
    cases.require_per_100_days("exact on roads", 5);
    cases.require_per_100_days("exact without road times", 5);
}

#[test]
fn the_time_on_a_leg_of_no_length_is_paid() {
    let nodes = (0..3).map(|place| Node::new(format!("place {place}"))).collect();
    let day = Instance::builder("one site", nodes, vec![vec![0.0; 3]; 3]);
    let road_times_s = vec![vec![0.0, 600.0, 600.0], vec![600.0, 0.0, 900.0], vec![600.0, 900.0, 0.0]];
    let map = RoadMap::new(&day.road_times_s(road_times_s).build().unwrap()).unwrap();
    let draft = Draft::<AnyDay>::new(&map, 0.0, &vec![Sequence::new(0, vec![1])]);
    assert_close(screened(&draft, 2)[0].0.cost.into(), 900.0 * map.instance.truck(0).wage_per_s, 1e-4);
}

#[test]
fn estimates_are_exact_at_top_speed_and_close_at_any_other() {
    let (mut random, mut evaluator, mut errors) = (Random::new(4), Evaluator::default(), Vec::new());
    for (seed, windows) in (1..).zip([Windows::Wide, Windows::Mixed, Windows::Tight].repeat(4)) {
        let map = RoadMap::new(&generate(40, seed, windows).unwrap()).unwrap();
        let plan = first_plan(&map, 0.5, &mut random, &Budget::default()).unwrap();
        for (customer, weight) in map.instance.customers().zip([0.0, 0.5, 0.8, 1.0].into_iter().cycle()) {
            let mut draft = Draft::<AnyDay>::new(&map, weight, &plan);
            draft.take_out(customer);
            draft.price_changes();
            for (place, position) in screened(&draft, customer) {
                let route = &draft.routes[place.slot];
                let longer = with_inserted(route.stops(), position, customer);
                let Ok(mut feasible) = evaluator.prepare(route.graph(), longer) else { continue };
                let cost = feasible.cost(draft.weighting(0));
                let error = (route.cost() + f64::from(place.cost) - cost).abs() / cost;
                assert!(weight > 0.0 || error < 1e-5, "{error}");
                errors.push(error);
            }
        }
    }
    let mean_error = errors.iter().sum::<f64>() / errors.len() as f64;
    assert!(errors.len() > 2000 && mean_error < 0.005, "{mean_error} over {}", errors.len());
}

#[test]
fn legs_that_are_updated_in_place_screen_as_those_laid_out_anew() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, Some(witness), false) = (&day.instance, &day.witness, day.is_wild) else { return };
        // The update takes a detour to push nobody to a later window.
        if instance.has(Feature::SeveralWindows) {
            return;
        }
        let (map, weight) = (RoadMap::new(instance).unwrap(), day.random.unit());
        let mut draft = Draft::<AnyDay>::new(&map, weight, &witness.plan());
        let mut customers: Vec<usize> = instance.customers().collect();
        day.random.shuffle(&mut customers);
        customers.truncate(4);
        customers.iter().for_each(|&customer| draft.take_out(customer));
        for &[customer, next] in customers.array_windows() {
            let Some(&(place, position)) = screened(&draft, customer).first() else { return };
            let route = &draft.routes[place.slot];
            let (spot, mut longer) = (route.index.spot_of(place.leg), route.stops().to_vec());
            spot.insert(customer, &mut longer);
            let delays = |pace: f64| {
                let from = position.checked_sub(1).map_or(route.truck().start, |before| route.stops()[before]);
                let to = *route.stops().get(position).unwrap_or(&route.truck().end);
                let seconds = |from, to| {
                    let arc = route.graph().arc(route.graph().place_of(from), route.graph().place_of(to));
                    arc.seconds_at(pace) + arc.setup_s
                };
                seconds(from, customer) + seconds(customer, to) >= seconds(from, to)
            };
            // The update takes a detour to be no shortcut.
            if !(delays(0.0) && delays(draft.weighting(route.truck().index).cruise_pace)) {
                return;
            }
            let truck = route.truck().index;
            draft.insert(&Candidate::new(&map, &map.instance.graph(0), customer), place);
            assert_eq!(draft.routes[place.slot].stops(), longer);
            let mut anew = Draft::<AnyDay>::new(&map, weight, &Vec::new());
            let slot = anew.open_route(truck, &longer);
            let scale = anew.routes[slot].cost();
            let in_place = screened(&draft, next);
            for (expected, _) in screened(&anew, next) {
                let spot = anew.routes[slot].index.spot_of(expected.leg);
                let is_same = |found: &&(ScreenedPlace, usize)| {
                    found.0.slot == place.slot && draft.routes[place.slot].index.spot_of(found.0.leg) == spot
                };
                let found = in_place.iter().find(is_same).unwrap();
                // Of several stretches that must hurry, the update knows only those that its own detour ends.
                let hurry = draft.routes[place.slot]
                    .index
                    .timing_cost::<AnyDay>()
                    .max(anew.routes[slot].index.timing_cost::<AnyDay>());
                assert_close(found.0.cost.into(), expected.cost.into(), 0.01 * scale + hurry);
                cases.count(if f64::from(found.0.cost - expected.cost).abs() < 1e-4 * scale {
                    "alike"
                } else {
                    "close"
                });
            }
        }
    });
    cases.require_per_100_days("alike", 10);
}

#[test]
fn cuts_leave_the_pieces_that_their_rejoining_says() {
    let nodes = (0..=12).map(|place| Node::new(format!("place {place}"))).collect();
    let instance = Instance::builder("no loads or windows", nodes, vec![vec![1000.0; 13]; 13]).build().unwrap();
    let map = RoadMap::new(&instance).unwrap();
    let plan = vec![Sequence::new(0, (1..=7).collect()), Sequence::new(0, (8..=12).collect())];
    let cuts = [Cut { slot: 0, span: 1..6, spared: 2..5 }, Cut { slot: 1, span: 2..4, spared: 2..2 }];
    for (rejoining, expected) in [
        (Rejoining::AsBefore, [&[1, 3, 4, 5, 7][..], &[8, 9, 12]]),
        (Rejoining::TradeTails, [&[1, 12], &[8, 9, 3, 4, 5, 7]]),
        (Rejoining::ReverseSpared, [&[1, 5, 4, 3, 7], &[8, 9, 12]]),
        (Rejoining::ReverseRoute, [&[7, 5, 4, 3, 1], &[8, 9, 12]]),
    ] {
        let mut draft = Draft::<Paper>::new(&map, 0.5, &plan);
        draft.cut(&cuts, rejoining);
        assert_eq!(draft.unplaced, [2, 6, 10, 11]);
        for (slot, customers) in expected.into_iter().enumerate() {
            assert_eq!(draft.routes[slot].stops(), customers);
            assert!(customers.iter().all(|&customer| draft.slot_of[customer] == slot));
        }
        draft.undo();
        assert_eq!(draft.plan(), plan);
    }
}
