//! Fuel curves, pay and soft windows, on days that are small enough to work out by hand.

use serde_json::Value;

use crate::support::*;

/// The shop is an hour away at 60 km/h.
const ONE_SHOP: &str = "name,x_km,y_km,demand_kg,ready,due,service_min
Depot,0,0,0,6:00,18:00,0
Shop,60,0,1000,,6:45,30
";
const SOLVE: [&str; 4] = ["solve", "day.csv", "--config", "day.yaml"];
/// With this curve, a leg of 60 km at v km/h takes 6 + 0.0006 v² litres.
const PLAIN_PRICES: &str = "fuel_price_per_litre: 1\nmin_speed_kmh: 40\nfuel_curve: { terms: [[10, 0], [0.001, 2]] }\n";

fn day(table: &str, settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", table).write("day.yaml", format!("input: {{ detour_factor: 1 }}\n{settings}"));
    sandbox
}

fn solve(sandbox: &Sandbox) -> Value {
    sandbox.solve("day.csv", &SOLVE[2..])
}

fn speeds_kmh(plan: &Value) -> Vec<f64> {
    plan["routes"][0]["speeds_kmh"].as_array().unwrap().iter().map(number).collect()
}

#[test]
fn a_truck_hurries_for_as_long_as_that_is_cheaper_than_being_late() {
    // An hour gained at v km/h burns 2e-5 v³ litres: 2.5 at 50 km/h, which is the wage, and 4.32 at 60 km/h.
    let lateness = format!("lateness: {{ cost_per_minute: {}, max_minutes: 30 }}", 1.82 / 60.0);
    let sandbox = day(ONE_SHOP, &format!("{PLAIN_PRICES}wage_per_hour: 2.5\n{lateness}"));
    let front = solve(&sandbox);
    let plan =
        solutions(&front).iter().min_by(|a, b| number(&a["total_cost"]).total_cmp(&number(&b["total_cost"]))).unwrap();
    // A late route reads a curve's speeds from a table. The cost is flat at its least, and so is far closer than they are.
    speeds_kmh(plan).into_iter().zip([60.0, 50.0]).for_each(|(found, worked)| assert_close(found, worked, 1e-4));
    assert_close(number(&plan["lateness_cost"]), 1.82 / 4.0, 1e-6);
    assert_close(number(&plan["total_cost"]), 8.16 + 7.5 + 2.5 * 2.7 + 1.82 / 4.0, 1e-6);
    assert_eq!(front["version"], 3);

    assert_has(&sandbox.ok(&["pick", "front.json", "--cheapest", "--out", "sheet.csv"]), &["late cost"]);
    assert_has(&sandbox.read("sheet.csv"), &["late_min", ",15.0\n"]);
    sandbox.ok(&["pick", "front.json", "--cheapest", "--out", "sheet.html"]);
    assert_has(&sandbox.read("sheet.html"), &["Planned to be 15 minutes late"]);
    sandbox.ok(&[&SOLVE[..], &["--out", "front.csv"]].concat());
    assert_eq!(sandbox.ok(&["compare", "front.json", "front.csv"]).matches("100.0%").count(), 2);

    let mut understated = front.clone();
    understated["solutions"][0]["lateness_cost"] = 0.into();
    sandbox
        .write("wrong.json", understated.to_string())
        .refuses(&["check", "day.csv", "wrong.json"], &["lateness_cost"]);
}

#[test]
fn lateness_has_a_limit_and_is_costed_in_todays_plan() {
    let settings = "max_speed_kmh: 60\nlateness: { cost_per_minute: 2, max_minutes: 20 }";
    let sandbox = day(ONE_SHOP, settings);
    let evaluate = ["evaluate", "day.csv", "plan.csv", "--config", "day.yaml", "--json"];
    let today: Value = serde_json::from_str(&sandbox.write("plan.csv", "truck,stop\n1,Shop\n").ok(&evaluate)).unwrap();
    assert_close(number(&today["lateness_cost"]), 30.0, 1e-9);
    day(ONE_SHOP, &settings.replace("20", "10")).refuses(&SOLVE, &["due by 06:45", "at most 10 minutes late"]);
}

#[test]
fn minimum_pay_makes_time_free_and_overtime_makes_it_dear() {
    let table = ONE_SHOP.replace("6:45", "");
    // The round takes half an hour and 120 km. A wage of 2.5 leads to 50 km/h, and one of 10.24 to 80 km/h.
    for (pay, kmh, paid_hours) in [
        ("min_paid_hours: 4", 40.0, 4.0),
        ("min_paid_hours: 3", 48.0, 3.0),
        ("min_paid_hours: 2", 50.0, 2.9),
        ("overtime: { after_hours: 2.5, factor: 4.096 }", 60.0, 2.5),
        ("overtime: { after_hours: 1, factor: 4.096 }", 80.0, 1.0 + 4.096),
    ] {
        let front = solve(&day(&table, &format!("{PLAIN_PRICES}wage_per_hour: 2.5\n{pay}")));
        speeds_kmh(cheapest(&front)).into_iter().for_each(|found| assert_close(found, kmh, 1e-5));
        assert_close(number(&cheapest(&front)["driver_cost"]), 2.5 * paid_hours, 1e-6);
    }
}

#[test]
fn the_models_formula_as_a_curve_gives_the_same_front() {
    let litres_per_100km = 1e5 / (44.0 * 737.0);
    let (rolling, drag) = (0.0981 / 360.0, 0.5 * 0.7 * 1.2041 * 3.912 / 360.0);
    let [engine, empty, air, per_tonne] =
        [33.0 * 3.6, rolling * 6350.0, drag / (3.6 * 3.6), rolling * 1000.0].map(|factor| factor * litres_per_100km);
    let sandbox = Sandbox::new();
    let curve = format!("fuel_curve: {{ terms: [[{engine}, -1], [{empty}, 0], [{air}, 2]], per_tonne: {per_tonne} }}");
    let instance = repo("instances/wide-10.txt");
    let built_in = points(&sandbox.write("curve.yaml", curve).solve(&instance, &[]));
    let written = points(&sandbox.solve(&instance, &["--config", "curve.yaml"]));
    assert_eq!(built_in.len(), written.len());
    built_in.as_flattened().iter().zip(written.as_flattened()).for_each(|(a, b)| assert_close(*a, *b, 1e-6));
}

#[test]
fn costs_that_speeds_cannot_be_exact_for_are_refused() {
    for (settings, words) in [
        ("fuel_curve: { terms: [[30, 0], [-0.5, 1]] }", ["not positive at 60.0 km/h", "line 2"]),
        // The bend is 0.06 v² − 0.0006 v³ for these terms.
        (
            "max_speed_kmh: 120\nfuel_curve: { terms: [[10, 0], [0.01, 2], [-0.00005, 3]] }",
            ["not convex in time at 100.0 km/h", "line 3"],
        ),
        ("fuel_curve: { terms: [[2, 32.5]] }", ["factor first", "line 2"]),
        ("fuel_curve: { terms: [] }", ["0 terms", "line 2"]),
        ("litres_per_100km: 20\nfuel_curve: { terms: [[20, 0]] }", ["both say", "line 2"]),
        ("overtime: { after_hours: 8, factor: 0.5 }", ["`factor`", "line 2"]),
        ("lateness: { cost_per_minute: 1 }", ["max_minutes", "line 2"]),
    ] {
        day(ONE_SHOP, settings).refuses(&SOLVE, &words);
    }
}

#[test]
fn a_curve_must_be_positive_on_the_slowest_road_too() {
    let sandbox = day(&ONE_SHOP.replace("6:45", ""), "fuel_curve: { terms: [[-10, 0], [1, 1]] }");
    solve(&sandbox);
    sandbox.write("day.roads.json", r#"{"distances": [[0, 8000], [8000, 0]], "durations": [[0, 3600], [900, 0]]}"#);
    sandbox.refuses(&SOLVE, &["not positive at 10.0 km/h", "8.0 to 90 km/h"]);
}

#[test]
fn every_key_of_a_type_may_stand_at_the_top_level_or_in_vehicle() {
    let table =
        "name,x_km,y_km,demand_kg,pallets\nDepot,0,0,0,\nYard,5,5,0,\nA,20,0,500,3\nB,22,3,400,3\nC,0,30,100,1\n";
    let keys = "count: 3, start: Yard, open: true, limits: { pallets: 4 }, preset: rigid-7.5t, capacity_kg: 900, \
                wage_per_hour: 20, min_paid_hours: 0.5, overtime: { after_hours: 0.6, factor: 2 }, \
                electric: { battery_kwh: 90, price_per_kwh: 0.3, co2_kg_per_kwh: 0.2 }";
    let fronts = [format!("fleet: [{{ {keys} }}]"), format!("vehicle: {{ {keys} }}"), keys.into()].map(|settings| {
        let sandbox = Sandbox::new();
        points(&solve(sandbox.write("day.csv", table).write("day.yaml", format!("{{ {settings} }}"))))
    });
    assert!(fronts[0] == fronts[1] && fronts[0] == fronts[2]);
}

#[test]
fn a_fleet_table_gives_minimum_pay_and_overtime() {
    let sandbox = day(ONE_SHOP, "");
    let fleet = "type,payload (kg),Guaranteed hours,Overtime after (h),Overtime factor\nrigid,2000,4:30,8,1.5\n";
    let own = &solve(sandbox.write("day.fleet.csv", fleet))["settings"]["fleet"][0];
    assert_eq!(
        [&own["min_paid_hours"], &own["overtime"]["after_hours"], &own["overtime"]["factor"]].map(number),
        [4.5, 8.0, 1.5]
    );
    sandbox.write("day.fleet.csv", fleet.replace("1.5", "")).refuses(&SOLVE, &["line 2", "half given"]);
}

#[test]
fn the_bound_and_the_papers_methods_name_what_they_relax_or_refuse() {
    let sandbox = day(ONE_SHOP, "min_paid_hours: 4\nlateness: { cost_per_minute: 1, max_minutes: 30 }");
    assert_has(&sandbox.ok(&["bound", "day.csv", "--config", "day.yaml"]), &["minimum pay", "cost of lateness"]);
    sandbox.refuses(&[&SOLVE[..], &["--method", "2ppls"]].concat(), &["`min_paid_hours`", "`lateness`"]);
    day(ONE_SHOP, PLAIN_PRICES).solve("day.csv", &["--config", "day.yaml", "--method", "2ppls"]);
}

#[test]
fn a_wage_in_the_vehicle_counts_for_an_instance_that_is_no_table() {
    let (sandbox, day) = (Sandbox::new(), repo("instances/wide-10.txt"));
    sandbox.write("nested.yaml", "vehicle: { wage_per_hour: 20 }").write("plain.yaml", "wage_per_hour: 20");
    let [nested, plain] = ["nested.yaml", "plain.yaml"].map(|config| sandbox.solve(&day, &["--config", config]));
    assert_eq!(nested["settings"]["wage_per_hour"], 20.0);
    assert_eq!(points(&nested), points(&plain));
}

#[test]
fn a_curve_that_only_touches_zero_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("curve.yaml", "fuel_curve: { terms: [[25, 0], [-1, 1], [0.01, 2]] }");
    sandbox.refuses(&["solve", &repo("instances/wide-10.txt"), "--config", "curve.yaml"], &["not positive at 50.0"]);
}
