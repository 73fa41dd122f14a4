//! Days on which two rules meet, so that a search which forgot one would give an invalid plan or a false proof.

use serde_json::Value;

use crate::support::*;

const HEAD: &str = "format: greenfront.instance\nversion: 2\n";

fn with_day(body: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.yaml", format!("{HEAD}{body}"));
    sandbox
}

/// One shop at the end of a road that takes an hour each way.
fn at_end_of_slow_road(settings: &str, metres: u32) -> Sandbox {
    with_day(&format!(
        "settings: {settings}\ndepot: {{ name: Depot }}\ncustomers: [{{ name: Shop, demand_kg: 1000 }}]\n\
         distances_m: [[0, {metres}], [{metres}, 0]]\nroad_times_s: [[0, 3600], [3600, 0]]\n"
    ))
}

fn truck_counts(front: &Value) -> Vec<usize> {
    solutions(front).iter().map(|plan| plan["routes"].as_array().unwrap().len()).collect()
}

fn warnings(sandbox: &Sandbox, arguments: &[&str]) -> String {
    expect_code(sandbox.command(arguments).output().unwrap(), 0).1
}

#[test]
fn a_spare_type_does_not_lift_the_limit_on_all_trucks() {
    let sandbox = with_day(
        "settings: { vehicles: 1, fleet: [{ name: a }, { name: b, fixed_cost: 50 }] }
depot: { name: Depot, x_km: 0, y_km: 0 }
customers:
  - { name: East, demand_kg: 1500, x_km: 30, y_km: 0 }
  - { name: West, demand_kg: 1500, x_km: -30, y_km: 0 }
",
    );
    // The last guard would hide a fault of the search, so it must have nothing to say.
    assert_eq!(warnings(&sandbox, &["solve", "day.yaml", "--quiet"]), "");
    assert!(truck_counts(&sandbox.solve("day.yaml", &[])).iter().all(|&count| count == 1));
}

#[test]
fn steering_keeps_a_limit_on_trucks_when_there_are_several_types() {
    let sandbox = with_day(
        "settings: { fleet: [{ name: a }, { name: b, fixed_cost: 1 }] }
depot: { name: Depot, x_km: 0, y_km: 0 }
customers:
  - { name: East, demand_kg: 1500, x_km: 30, y_km: 0 }
  - { name: West, demand_kg: 1500, x_km: -30, y_km: 0 }
",
    );
    let steered = sandbox.piped(&["steer", "day.yaml", "--out", "front.json"], "at most 1 trucks\na\nstop\n");
    assert!(!expect_code(steered, 0).1.contains("INTERNAL"));
    let front = sandbox.json("front.json");
    assert_eq!(truck_counts(&front)[number(&front["run"]["chosen"]) as usize], 1);
}

#[test]
fn the_bound_allows_for_a_road_that_is_slower_than_the_least_speed() {
    let sandbox = at_end_of_slow_road("{ vehicle: { min_speed_kmh: 80 } }", 55_000);
    let cost = total(cheapest(&sandbox.solve("day.yaml", &[])));
    assert_close(cost, 40.20, 0.005);
    sandbox.ok(&["bound", "day.yaml", "--out", "bound.json"]);
    let proven = number(&sandbox.json("bound.json")["least_total_cost"]);
    assert!((0.99 * cost..=cost).contains(&proven), "{proven}");
    sandbox.ok(&["bound", "day.yaml", "front.json"]);
}

#[test]
fn a_slow_road_may_make_a_battery_last() {
    let truck = "{ name: e, electric: { battery_kwh: 22, price_per_kwh: 0.25, co2_kg_per_kwh: 0.2 } }";
    let sandbox = at_end_of_slow_road(&format!("{{ vehicle: {{ min_speed_kmh: 60 }}, fleet: [{truck}] }}"), 30_000);
    assert_close(number(&cheapest(&sandbox.solve("day.yaml", &[]))["fuel_cost"]) / 0.25, 21.3, 0.05);
}

#[test]
fn a_new_order_joins_an_existing_route_even_with_no_time_to_search() {
    let (sandbox, table) = (Sandbox::new(), "name,x_km,y_km,demand_kg\nDepot,0,0,0\nA,50,0,100\nB,51,0,100\n");
    sandbox.write("before.csv", table).write("after.csv", format!("{table}C,50.5,0,100\n"));
    sandbox.ok(&["solve", "before.csv", "--out", "before.json"]);
    let front = sandbox.solve("after.csv", &["--points", "1", "--time-limit", "0.001", "--start", "before.json"]);
    assert_eq!(truck_counts(&front), [1]);
    assert_close(total(cheapest(&front)), 44.73, 0.005);
}

#[test]
fn a_call_at_a_depot_that_is_shut_is_warned_of() {
    let day = |start_due: &str, end_ready: &str| {
        with_day(&format!(
            "settings: {{ departure: free, fleet: [{{ name: t, start: Depot, end: Yard }}] }}
depot: {{ name: Depot, ready: '06:00', due: '{start_due}', x_km: 0, y_km: 0 }}
customers:
  - {{ name: Shop, demand_kg: 100, ready: '14:00', due: '15:00', x_km: 10, y_km: 0 }}
  - {{ name: Yard, ready: '{end_ready}', due: '22:00', x_km: 20, y_km: 0 }}
"
        ))
    };
    let solve = ["solve", "day.yaml", "--quiet", "--out", "front.json"];
    let (sandbox, both) = (day("07:00", "20:00"), ["that depot closes at 07:00", "that depot opens at 20:00"]);
    assert_has(&warnings(&sandbox, &solve), &both);
    assert_has(&warnings(&sandbox, &["pick", "front.json"]), &both);
    assert_eq!(warnings(&day("18:00", "06:00"), &solve), "");
}

#[test]
fn a_stored_plan_gets_other_speeds_only_with_a_warning() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    sandbox.ok(&["solve", &instance, "--points", "5", "--out", "stored.json"]);
    sandbox.write("slow.yaml", "vehicle: { max_speed_kmh: 70 }");
    sandbox.write("load.rhai", "load_front(instance, \"stored.json\");");
    let start = ["solve", &instance, "--start", "stored.json", "--time-limit", "0.05", "--quiet"];
    for arguments in [&start[..], &["run", "load.rhai", &instance, "--quiet"]] {
        assert_eq!(warnings(&sandbox, arguments), "");
        assert_has(&warnings(&sandbox, &[arguments, &["--config", "slow.yaml"]].concat()), &["speeds"]);
    }
}

#[test]
fn a_stop_that_is_on_time_only_by_way_of_another_is_served() {
    let sandbox = with_day(
        "settings: { vehicle: { capacity_kg: 3000 } }
depot: { name: Depot }
customers:
  - { name: A, demand_kg: 1000 }
  - { name: B, demand_kg: 1000 }
  - { name: C, demand_kg: 1000, due: '01:00' }
  - { name: D, demand_kg: 2500 }
distances_m:
  - [0, 10000, 200000, 200000, 10000]
  - [10000, 0, 10000, 200000, 20000]
  - [10000, 10000, 0, 10000, 20000]
  - [10000, 10000, 10000, 0, 20000]
  - [10000, 20000, 20000, 200000, 0]
",
    );
    assert!(truck_counts(&sandbox.solve("day.yaml", &[])).iter().all(|&count| count == 2));
}
