//! Fleets as they are written down: in tables, workbooks, settings, VRPLIB files and our own instance file.

use greenfront::{Instance, Settings, Solution, load_instance, load_settings, load_solutions};
use serde_json::{Value, json};

use crate::support::*;

/// One speed, and next to no wage or rolling resistance, make fuel proportional to distance.
const DISTANCE_ONLY: &str =
    "wage_per_hour: 1e-6\nvehicle: { min_speed_kmh: 60, max_speed_kmh: 60, rolling_resistance: 0 }\n";
/// The dearest type of a VRPLIB file burns 30 l/100 km at 1.4 a litre.
const DEAREST_COST_PER_KM: f64 = 0.42;
const QUICK: [&str; 4] = ["--time-limit", "0.3", "--points", "4"];

fn sample(name: &str) -> String {
    repo(&format!("tests/data/fleets/{name}"))
}

fn text(name: &str) -> String {
    std::fs::read_to_string(sample(name)).unwrap()
}

fn settings(yaml: &str) -> Settings {
    load_settings(Sandbox::new().write("config.yaml", yaml).path("config.yaml")).unwrap()
}

fn fleet_of(instance: &Instance) -> Value {
    json!(instance.settings())["fleet"].take()
}

fn names(instance: &Instance) -> Vec<&str> {
    instance.nodes().iter().map(|node| node.name.as_str()).collect()
}

/// `day.csv`, with its fleet beside it.
fn day_with_fleet() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", text("day.csv")).write("day.fleet.csv", text("types.csv"));
    sandbox
}

fn load(sandbox: &Sandbox, name: &str, config: &str) -> Instance {
    load_instance(sandbox.path(name), &settings(config)).unwrap()
}

/// What a conversion to `out.yaml` prints.
fn remarks(sandbox: &Sandbox, arguments: &[&str]) -> String {
    expect_code(sandbox.command(&[&["convert", "--out", "out.yaml"], arguments].concat()).output().unwrap(), 0).1
}

/// A plan whose routes are each a type and its customers, driven at 60 km/h from the time that its depot opens.
fn priced(instance: &Instance, routes: &[(&str, Vec<usize>)]) -> Result<Solution, String> {
    let route = |(truck, customers): &(&str, Vec<usize>)| json!({ "truck": truck, "customers": customers, "speeds_kmh": vec![60; customers.len() + 1] });
    let plan = json!({ "fuel_cost": 0, "driver_cost": 0, "routes": routes.iter().map(route).collect::<Vec<_>>() });
    let front = json!({ "format": "greenfront.front", "version": 2, "solutions": [plan] });
    let solutions = load_solutions(instance, Sandbox::new().write("plan.json", front.to_string()).path("plan.json"));
    solutions.map(|mut solutions| solutions.remove(0)).map_err(|error| error.to_string())
}

#[test]
fn a_fleet_is_the_same_as_yaml_as_csv_and_as_a_sheet() {
    let sandbox = day_with_fleet();
    let expected = load_instance(sample("day.csv"), &settings(&text("types.yaml"))).unwrap();
    assert_eq!(names(&expected), ["Depot", "Corner shop", "Hill Farm", "Mill", "North yard"]);
    sandbox.write("german.csv", text("types.csv").replace(',', ";").replace('.', ","));
    let below = "name,count,start,payload,pallets,fixed cost,shift,open,battery,price_per_kwh,co2_kg_per_kwh\n,,,t,,EUR,h,,kWh,EUR/kWh,kg";
    let rows = text("types.csv").split_once('\n').unwrap().1.to_owned();
    sandbox.write("units.csv", format!("Our trucks\n\n{below}\n{rows}Total,3,,,,,,,,,\n"));
    for (day, config) in [
        ("day.csv".into(), String::new()),
        ("day.csv".into(), "input: {fleet_table: german.csv}".into()),
        ("day.csv".into(), "input: {fleet_table: units.csv}".into()),
        ("day.csv".into(), format!("input: {{fleet_table: '{}'}}", sample("day.xlsx"))),
        (sample("day.xlsx"), String::new()),
        (sample("fleet_first.xlsx"), String::new()),
    ] {
        let instance = load(&sandbox, &day, &config);
        assert_eq!((fleet_of(&instance), instance.nodes()), (fleet_of(&expected), expected.nodes()), "{day} {config}");
        let printed = remarks(sandbox.write("config.yaml", config), &[&day, "--config", "config.yaml"]);
        assert!(!printed.contains("warning"), "{printed}");
    }
}

#[test]
fn limits_and_the_trucks_column_bind_with_the_files_decimal_mark() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "day.csv",
        "name;x;y;demand;quantity;Frozen (kg);trucks\nDepot;0;0;;;;\nA;5;0;10;1,5;900;\nB;0;5;10;2,25;;big\n",
    );
    let fleet =
        |most: f64| format!("fleet: [{{name: big, limits: {{quantity: {most}, frozen (kg): 900}}}}, {{name: small}}]");
    let (roomy, tight) = (load(&sandbox, "day.csv", &fleet(3.75)), load(&sandbox, "day.csv", &fleet(3.7)));
    // Without the limit, `Frozen (kg)` would be the likeliest demand.
    assert_eq!(roomy.nodes()[1].demand_kg, 10.0);
    assert!(roomy.notes().iter().all(|note| !note.contains("not used")));
    assert!(priced(&roomy, &[("big", vec![1, 2])]).is_ok());
    assert_has(&priced(&tight, &[("big", vec![1, 2])]).unwrap_err(), &["quantity"]);
    assert_has(&priced(&roomy, &[("small", vec![1, 2])]).unwrap_err(), &["small", "(B)"]);
}

#[test]
fn a_further_depot_is_kept_on_every_date_and_its_demand_is_warned_of() {
    let sandbox = Sandbox::new();
    let day = "name,x,y,kg,date\nDepot,0,0,,\nA,5,0,10,2026-03-02\nDepot 2,9,9,,\nB,0,5,10,2026-03-03\n";
    sandbox.write("day.csv", day).write("config.yaml", "fleet: [{end: depot 2}]\ninput: {date: 2026-03-03}");
    assert_eq!(names(&load(&sandbox, "day.csv", &sandbox.read("config.yaml"))), ["Depot", "B", "Depot 2"]);
    assert!(!remarks(&sandbox, &["day.csv", "--config", "config.yaml"]).contains("warning"));
    sandbox.write("day.csv", day.replace("9,9,", "9,9,40"));
    assert_has(&remarks(&sandbox, &["day.csv", "--config", "config.yaml"]), &["warning", "delivered to Depot 2"]);
}

#[test]
fn the_settings_fleet_wins_then_the_named_table_then_the_one_beside() {
    let sandbox = day_with_fleet();
    sandbox.write("other.csv", "name,depot\nvan,North yard\nelectric,\n");
    sandbox.write("config.yaml", "fleet: [{name: van, end: North yard}, {name: electric}]");
    assert_has(&remarks(&sandbox, &["day.csv", "--fleet", "other.csv"]), &["the fleet comes from other.csv"]);
    assert!(!sandbox.read("out.yaml").contains("rigid"));
    assert_has(
        &remarks(&sandbox, &["day.csv", "--config", "config.yaml"]),
        &["`fleet` is used rather than day.fleet.csv"],
    );
    assert_has(&sandbox.read("out.yaml"), &["end: North yard"]);
    assert_has(&remarks(&sandbox, &[&sample("day.xlsx"), "--fleet", "other.csv"]), &["rather than the sheet `Fleet`"]);
    sandbox.refuses(&["solve", "day.csv", "--fleet", "none"], &["day.csv, line 4", "demand is missing"]);
    sandbox.refuses(&["convert", "day.csv", "--fleet", "lost.csv", "--out", "out.yaml"], &["lost.csv", "cannot read"]);
    sandbox.refuses(&["solve", "day.csv", "--out", "day.fleet.csv"], &["destroy the input"]);
}

#[test]
fn a_front_is_checked_with_the_fleet_that_it_was_planned_for() {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", text("day.csv")).write("types.csv", text("types.csv"));
    sandbox.solve("day.csv", &[&QUICK[..], &["--fleet", "types.csv"]].concat());
    sandbox.write("dearer.csv", text("types.csv").replace("£60", "61").replace(",20,", ",21,").replace("90.5", "91"));
    sandbox.refuses(&["check", "day.csv", "front.json", "--fleet", "dearer.csv"], &["front.json"]);
    std::fs::remove_file(sandbox.path("types.csv")).unwrap();
    sandbox.ok(&["check", "day.csv", "front.json"]);

    sandbox.write("plain.csv", std::fs::read(case("customers.csv")).unwrap()).solve("plain.csv", &QUICK);
    sandbox.write("plain.fleet.csv", "name,payload\nbicycle,50\n").ok(&["check", "plain.csv", "front.json"]);
}

#[test]
fn a_campaign_takes_the_fleet_for_no_instance_and_runs_again_when_it_changes() {
    let sandbox = day_with_fleet();
    sandbox.write("study.yaml", "instances: \"*.csv\"\nmethods: [{method: envelope, points: 2}]\ntime_limit_s: 0.2\n");
    let first_fixed_cost = || {
        sandbox.ok(&["campaign", "run", "study.yaml", "--out", "out"]);
        number(&sandbox.json("out/fronts/day/envelope/seed-1.json")["settings"]["fleet"][0]["fixed_cost"])
    };
    assert_eq!(first_fixed_cost(), 60.0);
    assert_eq!(std::fs::read_dir(sandbox.path("out/fronts")).unwrap().count(), 1);
    sandbox.write("day.fleet.csv", text("types.csv").replace("£60", "75"));
    assert_eq!(first_fixed_cost(), 75.0);
}

#[test]
fn a_bad_fleet_table_is_refused_by_name_and_line() {
    let sandbox = day_with_fleet();
    for (right, wrong, words) in [
        ("North yard", "Nrth yard", ["line 3", "unknown depot `Nrth yard`", "`North yard`?"]),
        ("van,", "Rigid,", ["line 3", "two types named", "Rigid"]),
        ("Max pallets", "Crates", ["line 1", "`Crates`", "column of the orders"]),
        ("Payload (t)", "Payload (stone)", ["line 1", "`Payload (stone)`", "known unit"]),
        ("Payload (t)", "Weight (kg)", ["line 1", "`capacity_kg`", "`curb_weight_kg`"]),
        ("Max shift", "Count", ["line 1", "`Available`", "same thing"]),
        ("rigid,2", "rigid,2.5", ["line 2", "`2.5`", "whole number"]),
        (",20,", ",-20,", ["line 3", "`fixed_cost`", "-20"]),
        (",20,", ",1,200,", ["line 3", "12 cells", "double quotes"]),
        ("yes", "maybe", ["line 3", "`maybe`", "yes or no"]),
        (",0.25,", ",,", ["line 4", "electric", "`price_per_kwh`"]),
        (",0.25,0.2454\n", "", ["line 4", "9 cells", "cut off"]),
    ] {
        sandbox.write("day.fleet.csv", text("types.csv").replace(right, wrong));
        sandbox.refuses(&["solve", "day.csv"], &[&words[..], &["day.fleet.csv"]].concat());
    }
    sandbox.write("day.fleet.csv", "name,depot,Garage,# year\nvan,North yard,B,2019\nelectric,,,\n");
    assert_has(&remarks(&sandbox, &["day.csv"]), &["warning: the fleet does not use `Garage`;"]);
}

#[test]
fn a_bad_fleet_in_the_settings_is_refused_by_name_and_line() {
    let sandbox = Sandbox::new();
    for (right, wrong, words) in [
        ("North yard", "Nrth yard", ["line 5", "unknown depot `Nrth yard`"]),
        ("name: electric", "name: Van", ["line 12", "two types named `Van`"]),
        ("pallets: 4", "palets: 4", ["line 8", "`pallets`?"]),
        ("fixed_cost: 20", "fixed_cots: 20", ["line 9", "`fixed_cost`?"]),
        ("fixed_cost: 90.5", "fixed_cost: -1", ["line 15", "`fixed_cost` cannot be -1"]),
        ("capacity_kg: 3000", "preset: rigid-19t", ["line 13", "unknown preset `rigid-19t`"]),
        ("battery_kwh: 150", "battery_kwh: 0", ["line 18", "`battery_kwh` cannot be 0"]),
        ("capacity_kg: 3000", "min_speed_kmh: 95", ["line 13", "above max_speed_kmh"]),
        ("0.2454\n", "0.2454\nmax_shift_hours: 0\n", ["line 20", "`max_shift_hours` cannot be 0"]),
    ] {
        sandbox.write("config.yaml", text("types.yaml").replace(right, wrong));
        let words = [&words[..], &["config.yaml"]].concat();
        sandbox.refuses(&["solve", &sample("day.csv"), "--config", "config.yaml"], &words);
    }
    sandbox.write("day.yaml", text("instance.yaml").replace("start: Yard", "start: Yrad"));
    sandbox.refuses(&["solve", "day.yaml"], &["day.yaml, line 7", "`Yard`?"]);
    sandbox.write("day.yaml", text("instance.yaml").replace("pallets: 5", "palets: 5"));
    assert_has(&remarks(&sandbox, &["day.yaml"]), &["warning", "`palets` for `pallets`"]);
    sandbox.write("day.csv", text("day.csv").replace("2.5", "two"));
    sandbox.refuses(&["solve", "day.csv", "--config", &sample("types.yaml")], &["day.csv, line 3", "`two`"]);
}

#[test]
fn a_script_gives_a_fleet_and_a_break_but_no_nulls() {
    let sandbox = Sandbox::new();
    let rest = r#""break": #{ minutes: 30, earliest: "3:00", latest: "5:00" }"#;
    let script = format!(
        "let day = instance.with_settings(#{{ fleet: [#{{ count: 2.0 }}], {rest} }});
         print(`${{day.settings.fleet[0].count}} ${{day.settings[\"break\"].latest}}`);"
    );
    assert_eq!(sandbox.script(&script, &[]).trim(), "2 5:00");
    for (own, key) in [("#{ count: () }", "fleet.count"), ("#{ limits: #{ pallets: () } }", "null"), ("()", "fleet")] {
        sandbox.write("test.rhai", format!("let own = {own};\ninstance.with_settings(#{{ fleet: [own] }})"));
        sandbox.refuses(&["run", "test.rhai", &repo("instances/wide-10.txt")], &[key]);
    }
}

#[test]
fn yaml_keeps_the_fleet_and_prplib_refuses_or_says_what_it_loses() {
    let sandbox = day_with_fleet();
    sandbox.solve("day.csv", &QUICK);
    sandbox.ok(&["convert", "day.csv", "--out", "day.yaml"]);
    assert_has(&sandbox.read("day.yaml"), &["version: 2", "\"pallets\": 2.5", "\"trucks\": \"van|electric\""]);
    sandbox.ok(&["check", "day.yaml", "front.json"]);
    sandbox.refuses(&["convert", "day.yaml", "--out", "day.txt"], &["several truck types or depots"]);

    let plain = case("customers.csv");
    remarks(&sandbox, &[&plain]);
    assert_has(&sandbox.read("out.yaml"), &["version: 1"]);
    sandbox.write("open.yaml", "fleet: [{open: true}]");
    let output = sandbox.command(&["convert", &plain, "--config", "open.yaml", "--out", "day.txt"]).output().unwrap();
    assert_has(&expect_code(output, 0).1, &["warning", "open end"]);
    assert_eq!(load(&sandbox, "day.txt", "").distance_m(2, 1), load(&sandbox, &plain, "").distance_m(2, 1));
}

#[test]
fn vrplib_vehicles_become_types_whose_costs_keep_their_proportions() {
    let instance = load_instance(sample("mixed.vrp"), &settings(DISTANCE_ONLY)).unwrap();
    // No vehicle uses depot 2.
    assert_eq!(names(&instance), ["Depot 1", "Node 4", "Node 5", "Node 6", "Depot 3"]);
    let fleet = fleet_of(&instance);
    let of_each = |key: &str| json!([fleet[0][key], fleet[1][key]]);
    assert_eq!(of_each("count"), json!([2, 1]));
    assert_eq!(of_each("capacity_kg"), json!([1825.0, 3650.0]));
    assert_eq!(of_each("max_shift_hours"), json!([10.0, 8.0]));
    let plan = priced(&instance, &[("type 1", vec![1]), ("type 1", vec![2]), ("type 2", vec![3])]).unwrap();
    // Each route is there and back, over 104, 40 and 40 units.
    let in_the_file = (100.0 + 2.0 * 208.0) + (100.0 + 2.0 * 80.0) + (300.0 + 5.0 * 80.0);
    assert_close(plan.total_cost() / (DEAREST_COST_PER_KM / 5.0), in_the_file, 1e-3);
    assert!(priced(&instance, &[("type 2", vec![1]), ("type 1", vec![2]), ("type 1", vec![3])]).is_err());
    Sandbox::new().solve(&sample("mixed.vrp"), &QUICK);
}

#[test]
fn faults_in_vrplib_vehicles_are_named_with_their_line() {
    let sandbox = Sandbox::new();
    for (right, wrong, words) in [
        ("VEHICLES: 3", "VEHICLES: 4000000000", ["line 23", "3 rows"]),
        ("2 20\n3 10", "2 20\n2 10", ["line 23", "vehicle 2 is repeated"]),
        ("2 5\n3 2", "2 0\n3 2", ["line 30", "above 0"]),
        ("2 1\n3 3", "2 4\n3 3", ["line 34", "node 4 is not a depot"]),
        ("2 5 6", "2 5 7", ["line 42", "`7` is not a node"]),
        ("2 5 6", "2 5", ["line 40", "no vehicle may serve Node 6"]),
        ("VEHICLES: 3", "CAPACITY: 3", ["line 20", "both CAPACITY and"]),
        ("TYPE: HFVRP", "VEHICLES_MAX_RELOADS: many", ["line 2", "many"]),
    ] {
        sandbox.write("day.vrp", text("mixed.vrp").replace(right, wrong)).refuses(&["solve", "day.vrp"], &words);
    }
    sandbox.write("day.vrp", text("mixed.vrp").replace("VEHICLES_DEPOT_SECTION\n1 3\n2 1\n3 3\n", ""));
    assert_has(&remarks(&sandbox, &["day.vrp"]), &["warning", "Depot 2, Depot 3"]);
}

#[test]
fn the_bundled_fleet_day_trades_co2_against_cost() {
    let front = Sandbox::new().solve(&repo("instances/fleet-20.csv"), &["--time-limit", "3", "--points", "5"]);
    let [greenest, .., cheapest] = solutions(&front) else { panic!("there is only one plan") };
    // With a full search, the greenest plan emits half as much and costs half as much again.
    assert!(number(&greenest["co2_kg"]) < 0.8 * number(&cheapest["co2_kg"]));
    assert!(number(&greenest["total_cost"]) > 1.1 * number(&cheapest["total_cost"]));
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn every_shared_day_loads_with_its_settings_and_no_warning() {
    let configs: Vec<_> =
        ["days/*.yaml", "roads/*.yaml"].iter().flat_map(|pattern| glob::glob(&shared(pattern)).unwrap()).collect();
    assert!(configs.len() >= 23);
    for config in configs.into_iter().map(Result::unwrap) {
        let table = config.with_extension("csv");
        let printed = remarks(&Sandbox::new(), &[table.to_str().unwrap(), "--config", config.to_str().unwrap()]);
        assert!(!printed.contains("warning"), "{printed}");
    }
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn the_best_known_plans_of_fleet_files_have_their_published_costs() {
    // The greatest cost of a unit of distance, and what a cost of 1 in the file is in its solution.
    for (name, dearest, published_per_cost) in
        [("X110-HD", 166.0, 0.01), ("X148-HVRP", 200.0, 1000.0), ("X209-FSMFD", 200.0, 0.01), ("PR11A", 1.0, 1000.0)]
    {
        // A stored route leaves at a stated time, which these solutions lack, so their longest duration is lifted.
        let config = settings(&format!("{DISTANCE_ONLY}max_shift_hours: 1000\ninput: {{ round_distances: false }}"));
        let instance = load_instance(shared(&format!("classic/{name}.vrp")), &config).unwrap();
        let fleet = fleet_of(&instance);
        // These files list like vehicles together.
        let vehicles = fleet.as_array().unwrap().iter().flat_map(|own| {
            std::iter::repeat_n(own["name"].as_str().unwrap(), own["count"].as_u64().unwrap() as usize)
        });
        let solution = std::fs::read_to_string(shared(&format!("classic/{name}.sol"))).unwrap();
        let (routes, published) = solution.split_once("Cost:").unwrap();
        // A solution counts the depots too, from 0.
        let further_depots = instance.nodes().len() - instance.size() - 1;
        let customers = |line: &str| -> Vec<usize> {
            let stops = line.split_once(':').unwrap().1.split_whitespace();
            stops.map(|stop| stop.parse::<usize>().unwrap() - further_depots).collect()
        };
        let routes: Vec<_> = vehicles.zip(routes.lines().map(customers)).filter(|route| !route.1.is_empty()).collect();
        let plan = priced(&instance, &routes).unwrap();
        let cost = match fleet[0]["litres_per_100km"] {
            Value::Null => plan.routes().iter().map(|route| route.distance_m() / 1000.0).sum(),
            _ => plan.total_cost() / (DEAREST_COST_PER_KM / dearest),
        };
        // Two of the published costs add up legs that were rounded to a thousandth.
        let published: f64 = published.trim().parse().unwrap();
        assert_close(cost * published_per_cost, published, 2e-6 * published);
    }
}
