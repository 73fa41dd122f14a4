use super::*;
use crate::model::{
    Arc, BreakPlace, BreakSettings, Departure, Electric, FuelCurveSettings, Instance, InstanceParts, Lateness, Node,
    Overtime, Route, Settings, Solution, TruckSettings, TypeSettings,
};
use crate::random::Random;
use crate::testing::{assert_close, awkward, awkward_with_rules, evenly_spaced};

/// A stop of the numerical optimum, and the way to it.
#[derive(Clone, Copy)]
struct Stop {
    metres: f64,
    road_s: f64,
    window_s: (f64, f64),
    /// The time after which it is served late.
    due_s: f64,
    service_s: f64,
    demand_kg: f64,
}

/// The departure, the customers and the return. A break is one more stop, no distance from its customer.
fn stops_of(instance: &Instance, customers: &[usize], place: Option<BreakPlace>) -> Vec<Stop> {
    let nodes = [&[0], customers, &[0]].concat();
    let stop = |at: usize| {
        let (from, to, node) = (nodes[at.saturating_sub(1)], nodes[at], &instance.nodes()[nodes[at]]);
        let Arc { metres, road_s, .. } = instance.graph(0).arc(from, to);
        Stop {
            metres,
            road_s,
            window_s: (node.ready_s, node.due_s + if to == 0 { 0.0 } else { instance.fleet().most_late_s }),
            due_s: node.due_s,
            service_s: node.service_s,
            demand_kg: node.demand_kg,
        }
    };
    let mut stops: Vec<Stop> = (0..nodes.len()).map(stop).collect();
    if instance.truck(0).departure == Departure::Fixed {
        stops[0].window_s.1 = stops[0].window_s.0;
    }
    let Some((place, rule)) = place.zip(instance.fleet().break_rule) else { return stops };
    let window_s = (rule.earliest_s, rule.latest_s);
    let rest =
        Stop { metres: 0.0, road_s: 0.0, window_s, due_s: f64::INFINITY, service_s: rule.length_s, demand_kg: 0.0 };
    match place {
        BreakPlace::EndsBefore => {
            stops[nodes.len() - 1].window_s.1 = stops[nodes.len() - 1].window_s.1.min(rule.latest_s)
        }
        BreakPlace::LeavesAfter => stops[0].window_s.0 = stops[0].window_s.0.max(rule.latest_s),
        BreakPlace::At { stop, before_service: false } => stops.insert(stop + 1, rest),
        BreakPlace::At { stop, before_service: true } => {
            stops.insert(stop, Stop { metres: stops[stop].metres, road_s: stops[stop].road_s, ..rest });
            (stops[stop + 1].metres, stops[stop + 1].road_s) = (0.0, 0.0);
        }
    }
    stops
}

/// The least weighted cost of a route by dynamic programming over a grid of service times that is refined around the
/// best path. It knows nothing of strings: the cost of a leg is the model's formula at the best speed that fits.
/// Each second by which a rule is broken costs 10.
fn numerical_optimum(instance: &Instance, stops: &[Stop], weight: f64) -> f64 {
    const GRID: usize = 12;
    if stops.iter().any(|stop| stop.window_s.0 > stop.window_s.1) {
        return f64::INFINITY;
    }
    let truck = instance.truck(0);
    let Settings { lateness, vehicle: TruckSettings { fuel_curve, min_paid_hours, overtime, .. }, .. } =
        instance.settings();
    let paid_hours = |hours: f64| {
        hours.max(min_paid_hours.unwrap_or(0.0))
            + overtime.map_or(0.0, |rule| (rule.factor - 1.0) * (hours - rule.after_hours).max(0.0))
    };
    let lateness_cost = |at: usize, start_s: f64| {
        lateness.map_or(0.0, |rule| rule.cost_per_minute * (start_s - stops[at].due_s).max(0.0) / 60.0)
    };
    let litres = |metres: f64, kmh: f64, aboard_kg: f64| {
        if let Some(curve) = &fuel_curve {
            let empty: f64 = curve.terms.iter().map(|&[factor, power]| factor * libm::pow(kmh, power)).sum();
            return metres / 1e5 * (empty + curve.per_tonne * aboard_kg / 1000.0);
        }
        let (speed, gamma) = (kmh / 3.6, 1.0 / 360.0);
        let drag = 0.5 * 0.7 * 1.2041 * 3.912 * gamma * speed * speed;
        metres / (44.0 * 737.0) * (33.0 / speed + gamma * 0.0981 * (6350.0 + aboard_kg) + drag)
    };
    let speeds_kmh = (20_000..=90_000).map(|step| f64::from(step) / 1000.0).map(|kmh| (litres(1.0, kmh, 0.0), kmh));
    let (_, least_fuel_kmh) = speeds_kmh.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let leg_cost = |leg: usize, seconds: f64| {
        let Stop { metres, road_s, .. } = stops[leg + 1];
        let driving_s = seconds - stops[leg].service_s;
        let aboard_kg: f64 = stops[leg + 1..].iter().map(|stop| stop.demand_kg).sum();
        let top_kmh = if metres > 0.0 { (metres * 3.6 / road_s).min(90.0) } else { 90.0 };
        let kmh = (metres * 3.6 / driving_s.max(1e-9)).max(least_fuel_kmh).min(top_kmh);
        let missing_s = ((metres * 3.6 / 90.0).max(road_s) - driving_s).max(0.0);
        weight * 1.4 * litres(metres, kmh, aboard_kg) + 10.0 * missing_s
    };
    let window = |at: usize| stops[at].window_s;
    let mut times: Vec<f64> = (0..stops.len()).map(|at| window(at).0).collect();
    let (mut best, mut step_s) = (f64::INFINITY, 8000.0);
    while step_s > 1e-6 {
        let grid = |at: usize| -> Vec<f64> {
            let offsets = (0..=GRID).map(|cell| (cell as f64 - GRID as f64 / 2.0) * step_s);
            offsets.map(|offset| (times[at] + offset).clamp(window(at).0, window(at).1)).collect()
        };
        let from_departure = |departure_s: f64| {
            let mut paths = vec![(0.0, vec![departure_s])];
            for leg in 0..stops.len() - 1 {
                let reach = |time: f64| {
                    let via = paths.iter().map(|(cost, path)| (cost + leg_cost(leg, time - path[leg]), path));
                    let (cost, path) = via.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                    (cost + (1.0 - weight) * lateness_cost(leg + 1, time), [path.as_slice(), &[time]].concat())
                };
                paths = grid(leg + 1).into_iter().map(reach).collect();
            }
            paths.into_iter().map(move |(cost, path)| {
                let shift_s = path[path.len() - 1] - departure_s;
                (
                    cost + (1.0 - weight) * 8.0 * paid_hours(shift_s / 3600.0)
                        + 10.0 * (shift_s - truck.max_shift_s).max(0.0),
                    path,
                )
            })
        };
        let mut departures = grid(0);
        departures.dedup();
        let (cost, path) = departures.into_iter().flat_map(from_departure).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        step_s *= if cost < best - 1e-7 { 0.8 } else { 0.3 };
        (best, times) = (cost, path);
    }
    best
}

#[test]
fn speeds_and_departures_match_a_numerical_optimum() {
    let mut random = Random::new(1);
    for case in 0..300 {
        let (instance, plan) = awkward_with_rules(6, &mut random);
        let weight = [0.0, 1.0, random.unit(), random.unit()][case % 4];
        let route = Solution::of_plan(&instance, &plan, weight).unwrap().routes()[0].clone();
        let cost = weight * route.fuel_cost() + (1.0 - weight) * route.driver_cost();
        assert_close(cost, numerical_optimum(&instance, &stops_of(&instance, route.customers(), None), weight), 1e-4);
    }
}

#[test]
fn speeds_under_a_fuel_curve_pay_steps_and_lateness_match_a_numerical_optimum() {
    let (mut random, mut late_routes, mut routes_at_a_step) = (Random::new(3), 0, 0);
    for case in 0..300 {
        let (instance, plan) = awkward_with_rules(6, &mut random);
        let weight = [0.0, random.unit(), random.between(0.4, 0.9)][case % 3];
        let hours = Solution::of_plan(&instance, &plan, weight).unwrap().routes()[0].duration_s() / 3600.0;
        let (mut parts, most_late_s) = (instance.to_parts(), random.between(0.0, 7200.0));
        for node in &mut parts.nodes[1..] {
            node.due_s = (node.due_s - most_late_s * random.unit()).max(0.0);
            node.ready_s = node.ready_s.min(node.due_s);
        }
        let cost_per_minute = [0.02, 0.1, 1.0][random.below(3)] * random.unit();
        let terms = vec![[32.5, 0.0], [-0.597, 1.0], [0.00534, 2.0], [1195.0, -2.0]];
        parts.settings.lateness = Some(Lateness { cost_per_minute, max_minutes: most_late_s / 60.0 });
        parts.settings.vehicle.fuel_curve = random.chance(0.5).then_some(FuelCurveSettings { terms, per_tonne: 0.9 });
        let [min_paid_hours, after_hours] = [(); 2].map(|()| hours * random.between(0.8, 1.1));
        parts.settings.vehicle.min_paid_hours = random.chance(0.5).then_some(min_paid_hours);
        parts.settings.vehicle.overtime = random.chance(0.5).then_some(Overtime { after_hours, factor: 2.5 });
        let instance = Instance::new(parts).unwrap();
        let route = Solution::of_plan(&instance, &plan, weight).unwrap().routes()[0].clone();
        let optimum = numerical_optimum(&instance, &stops_of(&instance, route.customers(), None), weight);
        assert_close(weighted(weight, route.objectives()), optimum, 1e-4);
        late_routes += usize::from(route.lateness_cost() > 0.0);
        let is_at = |hours: &f64| (3600.0 * hours - route.duration_s()).abs() < 1e-3;
        routes_at_a_step += usize::from([min_paid_hours, after_hours].iter().any(is_at));
    }
    assert!(late_routes > 100 && routes_at_a_step > 15, "{late_routes} {routes_at_a_step}");
}

#[test]
fn the_break_goes_where_a_numerical_optimum_puts_it() {
    let (mut random, mut evaluator, mut kinds) = (Random::new(6), Evaluator::default(), [0; 4]);
    for _ in 0..120 {
        let (instance, plan) = awkward_with_rules(3, &mut random);
        let earliest_min = (instance.truck(0).opens_s / 60.0) as usize + random.below(120);
        let [earliest, latest] = [0, random.below(120)]
            .map(|later| format!("{}:{:02}", (earliest_min + later) / 60, (earliest_min + later) % 60));
        let break_rule = Some(BreakSettings {
            minutes: 20.0,
            earliest: Some(earliest),
            latest: Some(latest),
            after_driving_hours: None,
        });
        let instance = instance.with_settings(&Settings { break_rule, ..Settings::default() }).unwrap();
        let (sequence, weight) = (&plan[0], random.unit());
        let at_stops = (1..=sequence.stops.len())
            .flat_map(|stop| [true, false].map(|before_service| BreakPlace::At { stop, before_service }));
        let places = at_stops.chain([BreakPlace::EndsBefore, BreakPlace::LeavesAfter]);
        let cost_at = |place| numerical_optimum(&instance, &stops_of(&instance, &sequence.stops, Some(place)), weight);
        let optimum = places.map(cost_at).fold(f64::INFINITY, f64::min);
        let Some(route) = evaluator.route(&instance, sequence.clone(), weight) else {
            // No route here costs 150 unless it breaks a rule.
            assert!(optimum > 150.0, "{optimum}");
            kinds[3] += 1;
            continue;
        };
        assert_close(weight * route.fuel_cost() + (1.0 - weight) * route.driver_cost(), optimum, 1e-4);
        kinds[match route.sequence().break_place.unwrap() {
            BreakPlace::EndsBefore => 0,
            BreakPlace::LeavesAfter => 1,
            BreakPlace::At { .. } => 2,
        }] += 1;
    }
    assert!(kinds.iter().all(|&count| count >= 3), "{kinds:?}");
}

#[test]
fn an_electric_truck_slows_down_just_enough_to_make_its_range() {
    // With no auxiliary power and no load, 100 km at v m/s take 100,000 × (623 + 1.649 v²) / 0.759 joules, and the
    // battery holds just that at 20 m/s, or 72 km/h. The wage alone would have it drive at 90.
    let battery_kwh = 1e5 * (9.81 * 0.01 * 6350.0 + 0.5 * 0.7 * 1.2041 * 3.912 * 400.0) / 0.759 / 3.6e6;
    let with_battery = |battery_kwh: f64| {
        let electric = Electric {
            battery_kwh,
            price_per_kwh: 0.2,
            co2_kg_per_kwh: 0.25,
            efficiency: 0.759,
            auxiliary_kw: 0.0,
            kwh_per_100km: None,
        };
        let fleet =
            Some(vec![TypeSettings { electric: Some(electric), wage_per_hour: Some(40.0), ..TypeSettings::default() }]);
        let (nodes, distances_m) = (["Depot", "A"].map(Node::new).to_vec(), vec![0.0, 50e3, 50e3, 0.0]);
        let parts = InstanceParts {
            nodes,
            distances_m,
            settings: Settings { fleet, ..Settings::default() },
            ..InstanceParts::default()
        };
        Solution::new(&Instance::new(parts).unwrap(), &[vec![1]], 0.5)
    };
    let plan = with_battery(battery_kwh).unwrap();
    plan.routes()[0].speeds_kmh().iter().for_each(|&kmh| assert_close(kmh, 72.0, 1e-6));
    assert_close(plan.co2_kg(), 0.25 * battery_kwh, 1e-8);
    assert_eq!(with_battery(2.0 * battery_kwh).unwrap().routes()[0].speeds_kmh(), [90.0, 90.0]);
    assert!(with_battery(20.0).unwrap_err().to_string().contains("battery_kwh"));
}

#[test]
fn the_price_of_a_route_is_what_driving_it_costs() {
    let (mut random, mut evaluator) = (Random::new(2), Evaluator::default());
    for _ in 0..20_000 {
        let (instance, plan) = awkward_with_rules(8, &mut random);
        let (sequence, weight) = (&plan[0], [0.0, 1.0, random.unit()][random.below(3)]);
        let route = evaluator.route(&instance, sequence.clone(), weight).unwrap();
        let [fuel_cost, driver_cost] =
            evaluator.price(&instance, sequence, &Weighting::new(instance.truck(0), weight)).unwrap();
        assert_close(fuel_cost, route.fuel_cost(), 1e-8);
        assert_close(driver_cost, route.driver_cost(), 1e-8);
        let stored = Route::at_speeds(&instance, sequence.clone(), route.speeds_kmh(), route.departure_s()).unwrap();
        assert_eq!(stored.violations(&instance), []);
    }
}

#[test]
fn a_slow_road_makes_the_legs_before_it_hurry() {
    // 60 km at up to 90 km/h, then 10 km that take 20 minutes, due after 65 minutes in all: the first leg has 45 minutes,
    // so 80 km/h. One speed for both, clamped afterwards, would be 64.6 km/h and late.
    let mut nodes = ["Depot", "A", "B"].map(Node::new).to_vec();
    nodes[2].due_s = 65.0 * 60.0;
    let distances_m = vec![0.0, 60e3, 70e3, 60e3, 0.0, 10e3, 0.0, 10e3, 0.0];
    let road_times_s = Some(vec![0.0, 1800.0, 9000.0, 1800.0, 0.0, 1200.0, 300.0, 1200.0, 0.0]);
    let instance =
        Instance::new(InstanceParts { nodes, distances_m, road_times_s, ..InstanceParts::default() }).unwrap();
    let route = Solution::new(&instance, &[vec![1, 2]], 1.0).unwrap().routes()[0].clone();
    assert_close(route.speeds_kmh()[0], 80.0, 1e-9);
    assert_close(route.speeds_kmh()[1], 30.0, 1e-9);
    // The way home has no length, and still takes its five minutes.
    assert_close(route.duration_s(), 70.0 * 60.0, 1e-6);
}

#[test]
fn cruising_speeds_are_the_models_check_values() {
    let (instance, _) = awkward(1, &Settings::default(), &mut Random::new(3));
    let (fleet, truck) = (instance.fleet(), instance.truck(0));
    for (weight, kmh) in [(1.0, 55.19), (0.5, 75.50), (0.0, 90.0)] {
        assert_close(truck.speed_kmh(truck.cruise_pace(weight)), kmh, 0.005);
    }
    assert_close(fleet.weight_at_speed_share(fleet.speed_share(0.5)), 0.5, 1e-12);
}

#[test]
fn a_curve_trades_fuel_for_time_at_every_step() {
    let mut random = Random::new(4);
    for _ in 0..200 {
        let (instance, plan) = awkward_with_rules(8, &mut random);
        let curve = Solution::of_plan(&instance, &plan, 0.5).unwrap().curve(9);
        assert!((1..=9).contains(&curve.len()));
        for [greener, faster] in curve.array_windows() {
            assert!(greener.fuel_cost() < faster.fuel_cost() && faster.driver_cost() < greener.driver_cost());
        }
    }
}

#[test]
fn a_last_window_of_no_length_is_met_however_the_times_round() {
    let mut random = Random::new(6);
    for _ in 0..200 {
        let (ready_s, moment_s) = (random.between(9e3, 1e4), random.between(2e4, 6e4));
        let slow_stop = Node { ready_s: 1e4, service_s: random.between(1.0, 3e3), ..Node::new("Mill") };
        let shop = Node { ready_s, due_s: 1e4, further_windows_s: vec![[moment_s; 2]], ..Node::new("Shop") };
        // Only a truck that hurries meets this first window, so the choice has to branch.
        let kiosk = Node { due_s: moment_s + 210.0, further_windows_s: vec![[7e4, 8e4]], ..Node::new("Kiosk") };
        let nodes = vec![Node::new("Depot"), slow_stop, shop, kiosk];
        let day = evenly_spaced(nodes, 5e3, "{}");
        let plan = Solution::new(&day, &[vec![1, 2, 3]], 0.5).unwrap();
        assert_eq!(plan.routes()[0].sequence().windows, [0, 1, 0]);
    }
}

#[test]
fn a_malformed_plan_is_refused_by_name() {
    let (instance, _) = awkward(2, &Settings::default(), &mut Random::new(5));
    let refusal = |plan: &[Vec<usize>], weight| Solution::new(&instance, plan, weight).unwrap_err().to_string();
    assert!(refusal(&[vec![1, 3]], 0.5).contains("no customer 3"));
    assert!(refusal(&[vec![0, 1, 2]], 0.5).contains("no customer 0"));
    assert!(refusal(&[vec![1, 2], vec![1]], 0.5).contains("visited twice"));
    assert!(refusal(&[vec![1]], 0.5).contains("(Town 2) is not visited"));
    assert!(refusal(&[vec![1, 2]], f64::NAN).contains("weight"));
}
