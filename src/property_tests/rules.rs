//! Each form of the rules agrees with `check`: the segments, the list of violations and the evaluator.

use crate::check::{check_load, drive};
use crate::model::rules::{Segment, TimeSegment};
use crate::model::{AnyDay, BreakPlace, Departure, Feature, Instance, Route, Sequence, Solution};
use crate::random::Random;
use crate::search::Neighborhood;
use crate::search::neighborhoods::{NeighborBuilder, ScanPlan, ScanRoute};
use crate::speed::{Evaluator, Weighting};
use crate::testing::{Cases, RandomDay, assert_close, drive_by_chance, leans_on_tolerance, with_any_reloads};

/// The witness's routes, which only just keep many limits, and some of any customers on any truck.
pub fn sequences(day: &mut RandomDay) -> Vec<Sequence> {
    let mut sequences = day.witness.as_ref().map(Solution::plan).unwrap_or_default();
    for _ in 0..20 {
        let mut customers = Vec::from_iter(day.instance.customers());
        day.random.shuffle(&mut customers);
        customers.truncate(1 + day.random.below(customers.len()));
        let truck = day.instance.truck(day.random.below(day.instance.fleet().types.len()));
        sequences.push(Sequence::new(truck.index, with_any_reloads(truck, &customers, &mut day.random)));
    }
    sequences.into_iter().map(Sequence::undecided).collect()
}

fn keeps_schedule(instance: &Instance, route: &Route) -> bool {
    drive(instance, instance.truck(route.sequence().truck), &route.into()).is_ok()
}

pub fn passes_check(instance: &Instance, route: &Route) -> bool {
    check_load(instance, instance.truck(route.sequence().truck), route.customers(), &route.reloads()).is_ok()
        && keeps_schedule(instance, route)
}

/// The day without the rules of time that the segments relax.
fn without_relaxed_rules(instance: &Instance) -> Instance {
    let mut parts = instance.to_parts();
    parts.settings.break_rule = None;
    parts
        .settings
        .fleet
        .iter_mut()
        .flatten()
        .for_each(|own| (own.electric, own.kwh_per_100km, own.max_km) = (None, None, None));
    parts.settings.vehicle.max_km = None;
    for node in &mut parts.nodes {
        (node.due_s, node.further_windows_s, node.release_s) = (node.last_due_s(0.0), Vec::new(), 0.0);
    }
    Instance::new(parts).unwrap()
}

/// Holds a route's time segment to `check`: the departure that it gives must work, or else none that is tried.
fn compare_time(instance: &Instance, sequence: &Sequence, time: TimeSegment, random: &mut Random, cases: &mut Cases) {
    let truck = instance.truck(sequence.truck);
    let leaving_at = |departure_s: f64| {
        let departure_s =
            if truck.departure == Departure::Free { departure_s.max(truck.opens_s) } else { truck.opens_s };
        Route::at_top_speed(instance, sequence.clone(), departure_s)
    };
    let quickest = leaving_at(time.latest_start_s.min(time.earliest_end_s - time.busy_s));
    if time.is_feasible(truck) {
        assert!(keeps_schedule(instance, &quickest), "{sequence:?}");
        assert_close(time.duration_s(), quickest.duration_s(), 1e-5);
        cases.count("routes on time");
    } else if time.excess(truck) > 0.01 {
        let others = (0..5).map(|tried| leaving_at(truck.opens_s + f64::from(tried) * random.between(0.0, 7200.0)));
        assert!(!others.chain([quickest]).any(|route| keeps_schedule(instance, &route)), "{sequence:?}");
        cases.count("routes late");
    }
}

#[test]
fn the_segments_agree_with_check() {
    let cases = Cases::on_random_days(|day, cases| {
        let instance = without_relaxed_rules(&day.instance);
        for sequence in sequences(day) {
            let graph = instance.graph(sequence.truck);
            let route = ScanRoute::new(graph, &sequence.stops);
            let cut = day.random.below(route.len() + 1);
            let whole = route.before(cut).summary.then(&graph, route.onward(cut).summary);
            compare_time(&instance, &sequence, whole.time, &mut day.random, cases);

            let driven = Route::at_top_speed(&instance, sequence.clone(), graph.truck.opens_s);
            let cargo_kg_m: f64 = driven.legs(&instance).map(|leg| leg.metres * leg.load_kg).sum();
            assert_close(whole.load.metres, driven.distance_m(), 1e-9 * driven.distance_m());
            let rounding = 1e-9 * (driven.distance_m() * driven.load_kg() + cargo_kg_m);
            let is_short_by = cargo_kg_m - whole.load.cargo_kg_m;
            assert!(is_short_by >= -rounding && (is_short_by <= rounding || graph.has_trip_loads()), "{sequence:?}");
            let excess = whole.load.excess(graph.truck) + whole.extra.excess(graph.truck);
            let is_relaxed =
                instance.has(Feature::ManyLimits) || instance.has(Feature::KeptApart) || graph.has_trip_loads();
            match check_load(&instance, graph.truck, driven.customers(), &driven.reloads()) {
                Ok(()) => assert!(excess < 1e-2, "{sequence:?}"),
                Err(fault) => assert!(excess > 0.0 || is_relaxed, "{fault}"),
            }
            cases.count(if excess > 0.0 { "loads that do not fit" } else { "loads that fit" });
        }
    });
    for kind in ["routes on time", "routes late", "loads that fit", "loads that do not fit"] {
        cases.require_per_100_days(kind, 300);
    }
}

#[test]
fn a_route_has_violations_exactly_if_check_refuses_it_and_the_evaluator_beats_any_other() {
    let cases = Cases::on_random_days(|day, cases| {
        let (instance, mut evaluator) = (day.instance.clone(), Evaluator::default());
        let mut routes = day.witness.as_ref().map(|plan| plan.routes().to_vec()).unwrap_or_default();
        routes.extend(sequences(day).into_iter().map(|sequence| drive_by_chance(&instance, sequence, &mut day.random)));
        for route in routes {
            let (is_valid, violations) = (passes_check(&instance, &route), route.violations(&instance));
            assert_eq!(
                violations.is_empty(),
                is_valid && instance.accepts(route.customers()),
                "{violations:?} {route:?}"
            );
            violations.iter().for_each(|violation| cases.count(violation.kind()));

            let (truck, weight) =
                (instance.truck(route.sequence().truck), [0.0, 1.0, day.random.unit()][day.random.below(3)]);
            let Some(best) = evaluator.route(&instance, Sequence::new(truck.index, route.stops().to_vec()), weight)
            else {
                assert!(!is_valid || leans_on_tolerance(&instance, &route), "the evaluator refuses {route:?}");
                continue;
            };
            assert!(passes_check(&instance, &best), "{best:?}");
            let weighting = Weighting::exact(truck, weight);
            let (cost, load) = (
                weighting.cost(best.objectives()),
                ScanRoute::new(instance.graph(truck.index), route.stops()).whole().load,
            );
            // A shift is the difference of two clock times, so its wages carry their rounding.
            let slack = 1e-7 * cost + 1e-5 * weighting.cost_per_s + 1e-12;
            assert!(
                weighting.bound(&load) + weighting.fixed_cost <= cost + slack,
                "the screen's bound is above {best:?}"
            );
            if is_valid {
                assert!(day.is_wild || cost <= weighting.cost(route.objectives()) + slack, "{route:?} beats {best:?}");
                cases.count("valid routes");
            }
        }
    });
    cases.require_per_100_days("valid routes", 300);
    for kind in ["overloaded", "not allowed", "late", "long shift", "no break", "out of range", "too far", "long drive"]
    {
        cases.require_per_100_days(kind, 20);
    }
}

#[test]
fn every_move_keeps_the_rules_and_has_the_segments_of_the_route_that_it_makes() {
    let cases = Cases::on_random_days(|day, cases| {
        let Some(parent) = &day.witness else { return };
        let (ScanPlan { routes, counts }, mut builder) = (ScanPlan::<AnyDay>::of(parent), NeighborBuilder::new(parent));
        for neighborhood in Neighborhood::ALL {
            for (a, b) in neighborhood.route_pairs(routes.len()) {
                neighborhood.scan(&routes[a], &routes[b], &counts, |splices| {
                    for splice in splices {
                        let made = *ScanRoute::new(*splice.route.graph(), &splice.sequence().stops).whole();
                        assert_close(splice.load().metres, made.load.metres, 1e-9 * made.load.metres);
                        assert_eq!(splice.time().is_some(), made.time.is_feasible(splice.route.truck()));
                    }
                    if let Some(neighbor) = builder.apply(splices, f64::INFINITY) {
                        neighbor.checked().unwrap();
                        let has_two_types = routes[a].truck().index != routes[b].truck().index;
                        cases.count(if has_two_types { "neighbours between types" } else { "other neighbours" });
                    }
                });
            }
        }
    });
    cases.require_per_100_days("neighbours between types", 50);
    cases.require_per_100_days("other neighbours", 300);
}

/// The evaluator prices only the places that the duals do not rule out.
#[test]
fn the_break_goes_where_trying_every_place_puts_it() {
    let cases = Cases::on_random_days(|day, cases| {
        if !day.instance.has(Feature::Break) || day.is_wild {
            return;
        }
        let (instance, mut evaluator) = (day.instance.clone(), Evaluator::default());
        for sequence in sequences(day) {
            let weighting = Weighting::new(instance.truck(sequence.truck), day.random.unit());
            let mut cost_with = |break_place| {
                let point = evaluator.price(&instance, &Sequence { break_place, ..sequence.clone() }, &weighting)?;
                Some(weighting.cost(point))
            };
            let at_stops = (1..=sequence.customers().count())
                .flat_map(|stop| [true, false].map(|before_service| BreakPlace::At { stop, before_service }));
            let places = at_stops.chain([BreakPlace::EndsBefore, BreakPlace::LeavesAfter]);
            let costs: Vec<f64> = places.filter_map(|place| cost_with(Some(place))).collect();
            let (chosen, least) = (cost_with(None), costs.iter().copied().reduce(f64::min));
            assert_eq!(chosen.is_some(), least.is_some(), "{sequence:?}");
            if let (Some(chosen), Some(least), true) = (chosen, least, costs.len() > 1) {
                assert_close(chosen, least, 1e-6 * least);
                cases.count("routes with a choice of places");
            }
        }
    });
    cases.require_per_100_days("routes with a choice of places", 30);
}
