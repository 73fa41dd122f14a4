//! The evaluator's speeds and windows are the best, by `check` and by trying others.

use super::rules::{passes_check, sequences};
use crate::model::{Departure, Feature, Instance, Route, Sequence};
use crate::speed::{Evaluator, Weighting};
use crate::testing::{Cases, assert_close, leans_on_tolerance};

/// Every way to give each customer of a sequence one of its windows.
fn window_choices(instance: &Instance, sequence: &Sequence) -> Vec<Vec<usize>> {
    sequence.customers().fold(vec![Vec::new()], |heads, customer| {
        let extended = |head: Vec<usize>| {
            (0..instance.windows_s(customer).count()).map(move |window| [&head[..], &[window]].concat())
        };
        heads.into_iter().flat_map(extended).collect()
    })
}

/// The day on which each customer of a sequence has only the chosen window.
fn with_only(instance: &Instance, sequence: &Sequence, windows: &[usize]) -> Instance {
    let mut parts = instance.to_parts();
    parts
        .nodes
        .iter_mut()
        .for_each(|node| (node.further_windows_s, node.release_s) = (Vec::new(), node.release_s.min(node.due_s)));
    for (customer, &window) in sequence.customers().zip(windows) {
        let (given, node) = (&instance.nodes()[customer], &mut parts.nodes[instance.row_of(customer)]);
        [node.ready_s, node.due_s] = given.windows_s(0.0).nth(window).unwrap();
        node.release_s = given.release_s.min(node.due_s);
    }
    Instance::new(parts).unwrap()
}

#[test]
fn the_windows_are_those_that_trying_every_choice_finds() {
    let cases = Cases::on_random_days(|day, cases| {
        if !day.instance.has(Feature::SeveralWindows) || day.is_wild {
            return;
        }
        let (instance, mut evaluator) = (day.instance.clone(), Evaluator::default());
        for sequence in sequences(day).into_iter().take(8) {
            let weighting = Weighting::new(instance.truck(sequence.truck), day.random.unit());
            let mut cost_of = |instance: &Instance, sequence: &Sequence| {
                Some(weighting.cost(evaluator.price(instance, sequence, &weighting)?))
            };
            // Any window would be soft once the others are gone, so there the evaluator is told each choice.
            let mut cost_in = |windows: Vec<usize>| match instance.has(Feature::Lateness) {
                true => cost_of(&instance, &Sequence { windows, ..sequence.clone() }),
                false => cost_of(&with_only(&instance, &sequence, &windows), &sequence),
            };
            let is_released = |windows: &Vec<usize>| {
                let closes_s = |(customer, &window): (usize, &usize)| {
                    instance.nodes()[customer].windows_s(0.0).nth(window).unwrap()[1]
                };
                sequence.customers().zip(windows).all(|choice| instance.nodes()[choice.0].release_s <= closes_s(choice))
            };
            let choices = window_choices(&instance, &sequence).into_iter().filter(is_released);
            let costs: Vec<f64> = choices.filter_map(&mut cost_in).collect();
            let (chosen, least) = (cost_of(&instance, &sequence), costs.iter().copied().reduce(f64::min));
            assert_eq!(chosen.is_some(), least.is_some(), "{sequence:?}");
            if let (Some(chosen), Some(least)) = (chosen, least) {
                assert_close(chosen, least, 1e-6 * least);
                cases.count(if costs.len() > 1 { "routes with a choice" } else { "routes with one way" });
            }
        }
    });
    cases.require_per_100_days("routes with a choice", 10);
}

/// The route with `seconds` more on one leg, and as many less on another. Index 0 is the wait before the departure, and
/// an index past the last leg is none.
fn nudged(instance: &Instance, route: &Route, [longer, shorter]: [usize; 2], seconds: f64) -> Route {
    let change_s = |index: usize| seconds * (f64::from(index == longer) - f64::from(index == shorter));
    let speed_kmh =
        |(index, leg): (usize, crate::model::Leg)| 3.6 * leg.metres / (leg.arrive_s - leg.depart_s + change_s(index));
    let speeds_kmh: Vec<f64> = (1..).zip(route.legs(instance)).map(speed_kmh).collect();
    let is_free = instance.truck(route.sequence().truck).departure == Departure::Free;
    Route::drive(
        instance,
        route.sequence().clone(),
        &speeds_kmh,
        route.departure_s() + if is_free { change_s(0) } else { 0.0 },
    )
}

/// The problem is convex, so a schedule that no small trade of time improves is the best.
#[test]
fn no_trade_of_time_between_two_legs_improves_a_route() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, mut evaluator) = (day.instance.clone(), Evaluator::default());
        let rounds = if instance.has(Feature::DrivingTime) { 4 } else { 1 };
        let drawn: Vec<Sequence> = (0..rounds).flat_map(|_| sequences(day).into_iter().take(8)).collect();
        for sequence in drawn.into_iter().filter(|_| !day.is_wild) {
            // A limit on driving binds most often where the truck would go slowly.
            let least_weight = if instance.has(Feature::DrivingTime) { 0.9 } else { 0.3 };
            let (truck, weight) = (instance.truck(sequence.truck), day.random.between(least_weight, 1.0));
            let Some(best) = evaluator.route(&instance, sequence, weight) else { continue };
            let cost = |route: &Route| Weighting::exact(truck, weight).cost(route.objectives());
            let places = best.speeds_kmh().len() + 2;
            for (pair, seconds) in (0..places * places).flat_map(|pair| [(pair, 2.0), (pair, 60.0)]) {
                let other = nudged(&instance, &best, [pair / places, pair % places], seconds);
                let is_better = cost(&other) < cost(&best) * (1.0 - 1e-6);
                assert!(
                    !is_better || !passes_check(&instance, &other) || leans_on_tolerance(&instance, &other),
                    "{other:?} beats {best:?}"
                );
            }
            let (legs, rule) = (Vec::from_iter(best.legs(&instance)), instance.fleet().break_rule);
            let spells_s = crate::model::rules::rest_break::spells_s(&legs);
            let is_at_limit =
                spells_s.into_iter().any(|driving_s| rule.is_some_and(|rule| driving_s > rule.most_driving_s - 1.0));
            cases.count(if is_at_limit { "routes at the limit on driving" } else { "other routes" });
            let steps = truck.pay.steps().into_iter().filter(|step| (step.from_s - best.duration_s()).abs() < 1.0);
            steps.for_each(|_| cases.count("routes that end at a step of the pay"));
            if best.lateness_cost() > 0.0 {
                cases.count("late routes");
            }
        }
    });
    cases.require_per_100_days("routes at the limit on driving", 3);
    cases.require_per_100_days("late routes", 10);
}
