//! Truck types, depots, the break and unserved orders, from the table to the sheet.

use serde_json::{Value, json};

use crate::support::*;

/// A kilometre takes a minute, so times and costs can be worked by hand.
const STEADY: &str = "
wage_per_hour: 10
fuel_price_per_litre: 1.5
co2_kg_per_litre: 2.5
input: { detour_factor: 1 }
vehicle: { min_speed_kmh: 60, max_speed_kmh: 60 }
";

const ONE_SHOP: &str = "name,x_km,y_km,demand_kg,ready,due,service_min
Depot,0,0,0,8:00,22:00,0
Shop,60,0,1000,8:00,22:00,30
";

/// Both take 2.5 hours for the shop, which costs 25.
///
/// The diesel is half laden on average, so 120 km burn 24 litres: 36 in money and 60 kg, and 81 in all.
///
/// The electric truck meets 333.3 N of drag, and 300 N and 200 N of rolling resistance out and back. That is
/// 19.444 kWh, and 4 more for two hours of auxiliaries: 11.722 in money and 4.689 kg, and 136.722 in all.
const DIESEL_OR_ELECTRIC: &str = "
currency: CHF
fleet:
  - { name: diesel, fixed_cost: 20, capacity_kg: 1000, litres_per_100km: 20 }
  - name: electric
    fixed_cost: 100
    curb_weight_kg: 2000
    gravity_m_per_s2: 10
    drag_coefficient: 0.5
    air_density_kg_per_m3: 1.2
    frontal_area_m2: 4
    electric: { battery_kwh: 30, price_per_kwh: 0.5, co2_kg_per_kwh: 0.2, efficiency: 1 }
";

const TWO_DEPOTS: &str = "name,x_km,y_km,demand_kg,ready,due,service_min,pallets,trucks
Depot,0,0,0,8:00,22:00,0,,
Near,0,30,500,8:00,22:00,30,3,rigid
Yard,200,0,0,8:00,22:00,0,,
Far,200,150,500,8:00,22:00,30,2,
Heavy,10,0,9000,8:00,22:00,30,1,
";

/// The rigid has no room for Far's pallets too, and is back at 9:30 with no break. The van reaches Far at 10:30, and
/// must rest before it unloads, as afterwards is too late. Its day ends there at 11:45.
const RIGID_AND_VAN: &str = "
unserved: list
break: { minutes: 45, earliest: '10:00', latest: '10:45' }
fleet:
  - { name: rigid, count: 1, fixed_cost: 30, limits: { pallets: 4 } }
  - { name: van, count: 1, fixed_cost: 5, start: Yard, open: true, wage_per_hour: 20 }
";

/// Trucks that choose their speeds, for a day of ten customers.
const FREE_SPEEDS: &str = "
wage_per_hour: 14
currency: CHF
fleet:
  - { name: rigid, fixed_cost: 10, max_shift_hours: 9 }
  - { name: electric, fixed_cost: 70, electric: { battery_kwh: 300, price_per_kwh: 0.4, co2_kg_per_kwh: 0.2 } }
";

const CONFIG: [&str; 2] = ["--config", "day.yaml"];

fn day(table: &str, settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", table).write("day.yaml", format!("{STEADY}{settings}"));
    sandbox
}

/// The day, with its front in `front.json`.
fn solved(table: &str, settings: &str) -> Sandbox {
    let sandbox = day(table, settings);
    sandbox.solve("day.csv", &CONFIG);
    sandbox
}

/// Standard output and standard error of a run that must succeed.
#[track_caller]
fn streams(sandbox: &Sandbox, arguments: &[&str]) -> (String, String) {
    expect_code(sandbox.command(arguments).output().unwrap(), 0)
}

#[track_caller]
fn solve(sandbox: &Sandbox, flags: &[&str]) -> (String, String) {
    streams(sandbox, &[&["solve", "day.csv"], &CONFIG[..], flags].concat())
}

/// Runs a script on the day, and returns its standard error.
#[track_caller]
fn run(sandbox: &Sandbox, script: &str) -> String {
    streams(sandbox.write("test.rhai", script), &["run", "test.rhai", "day.csv", "--config", "day.yaml"]).1
}

fn json_of(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(arguments)).unwrap()
}

#[test]
fn diesel_against_electric_is_summarised_and_picked_by_co2_and_total_cost() {
    let sandbox = day(ONE_SHOP, DIESEL_OR_ELECTRIC);
    let (summary, _) = solve(&sandbox, &["--out", "front.json"]);
    assert_has(&summary, &["2 plans", "costs in CHF", "fixed cost", "\ntotal cost\n"]);
    let row = |mark: &str| summary.lines().find(|line| line.contains(mark)).unwrap();
    assert_has(row("greenest"), &[" 4.7 ", "11.72", "25.00", "100.00", "136.72", "1 electric"]);
    assert_has(row("cheapest"), &[" 60.0 ", "36.00", "25.00", "20.00", "81.00", "1 diesel"]);
    // 55.722 more for 55.311 kg less.
    assert_has(&sandbox.ok(&["pick", "front.json", "--greenest"]), &["55.72 CHF more: 1007.43 CHF for each tonne"]);
    for (price, trucks) in [("1000", json!({"diesel": 1})), ("1010", json!({"electric": 1}))] {
        let choice = json_of(&sandbox, &["pick", "front.json", "--json", "--carbon-price", price]);
        assert_eq!((&choice["trucks_by_type"], &choice["currency"]), (&trucks, &json!("CHF")));
    }
    sandbox.ok(&["report", "front.json", "--map", "--out", "front.svg"]);
    assert_has(&sandbox.read("front.svg"), &["CO₂ (kg)", "Total cost (CHF)", "1 diesel"]);
    assert!(!sandbox.read("front.svg").contains("Paid time"));
}

#[test]
fn a_fronts_tables_come_back_with_their_own_objectives() {
    let sandbox = solved(ONE_SHOP, &DIESEL_OR_ELECTRIC.replace("name: diesel", "name: '=a;b,c'"));
    for out in ["front.csv", "front.dat"] {
        solve(&sandbox, &["--out", out]);
        let comparison = json_of(&sandbox, &["compare", out, "front.json", "--json"]);
        assert_eq!(comparison["objectives"], "co2_and_cost");
        assert_close(number(&comparison["ideal"][0]), 4.689, 1e-3);
        assert_close(number(&comparison["ideal"][1]), 81.0, 1e-9);
        assert_eq!(comparison["outperformance"][0]["equal"], 1.0);
    }
    assert_has(&sandbox.read("front.csv"), &["\"'=a;b,c\""]);
    sandbox.write("day.yaml", format!("{STEADY}{DIESEL_OR_ELECTRIC}objectives: fuel_and_wages"));
    assert_has(&solve(&sandbox, &["--out", "wages.csv", "--quiet"]).1, &["may lack the plan of least CO2"]);
    // The diesel's wages and fixed cost.
    assert_close(number(&json_of(&sandbox, &["compare", "wages.csv", "--json"])["ideal"][1]), 45.0, 1e-9);
    sandbox.refuses(&["compare", "front.csv", "wages.csv"], &["`co2_and_cost`", "`fuel_and_wages`"]);
    sandbox.refuses(&["report", "front.json", "wages.csv", "--out", "both.svg"], &["`co2_and_cost`"]);
}

#[test]
fn depots_an_open_route_and_the_break_reach_the_sheet() {
    let sandbox = solved(TWO_DEPOTS, RIGID_AND_VAN);
    let choice = json_of(&sandbox, &["pick", "front.json", "--json", "--out", "sheet.csv"]);
    // 1.5 hours at 10, and 3.75 at 20.
    assert_close(number(&choice["driver_cost"]), 90.0, 1e-9);
    assert_eq!(choice["fixed_cost"], 35.0);
    let expected = "\
truck,leg,from,to,customer,depart,distance_km,speed_kmh,load_kg,arrival,wait_min,service_min,deliver_kg,type,break_start,break_end
1,1,Depot,Near,1,08:00:00,30.00,60.00,500.0,08:30:00,0.0,30.0,500.0,rigid,,
1,2,Near,Depot,0,09:00:00,30.00,60.00,0.0,09:30:00,0.0,0.0,0.0,rigid,,
2,1,Yard,Far,2,08:00:00,150.00,60.00,500.0,10:30:00,0.0,30.0,500.0,van,10:30:00,11:15:00
";
    // The last two cells are the litres and the CO2.
    let schedule = |line: &str| line.rsplitn(3, ',').last().unwrap().to_owned() + "\n";
    assert_eq!(sandbox.read("sheet.csv").lines().map(schedule).collect::<String>(), expected);
    // A further depot is no customer.
    solved(TWO_DEPOTS, &RIGID_AND_VAN.replace("open: true", "end: Yard")).ok(&[
        "pick",
        "front.json",
        "--out",
        sandbox.path("closed.csv").to_str().unwrap(),
    ]);
    assert_has(&sandbox.read("closed.csv"), &["2,2,Far,Yard,0,11:45:00,150.00,60.00,0.0,14:15:00"]);
}

#[test]
fn geojson_has_each_depot_the_types_the_break_and_the_unserved() {
    let table = "name,lat,lon,demand_kg,ready,due,service_min,pallets,trucks
Depot,47,9,0,8:00,22:00,0,,
Near,47.1,9,500,8:00,22:00,30,3,rigid
Yard,47,10,0,8:00,22:00,0,,
Far,47.2,10,500,11:00,22:00,30,2,van
Heavy,47,9.1,9000,8:00,22:00,30,1,
";
    let sandbox = solved(table, RIGID_AND_VAN);
    sandbox.ok(&["pick", "front.json", "--out", "plan.geojson"]);
    let plan = sandbox.json("plan.geojson");
    let all = || plan["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
    let named = |name: &str| all().find(|properties| properties["name"] == name).unwrap();
    assert_eq!(named("Yard"), &json!({"customer": 0, "name": "Yard"}));
    // The van is at Far by 8:23, and rests as soon as it may.
    assert_eq!((&named("Far")["type"], &named("Far")["break_start"]), (&json!("van"), &json!("10:00:00")));
    assert_has(named("Heavy")["unserved"].as_str().unwrap(), &["9000"]);
    let legs: Vec<&Value> = all().filter(|properties| properties["leg"].is_number()).map(|leg| &leg["type"]).collect();
    assert_eq!(legs, ["rigid", "rigid", "van"]);
}

#[test]
fn unserved_orders_are_named_even_when_quiet() {
    let sandbox = day(TWO_DEPOTS, RIGID_AND_VAN);
    let warning = ["warning: 1 order is not served", "customer 3 (Heavy): it ", "9000"];
    assert_has(&solve(&sandbox, &["--quiet", "--out", "front.json"]).1, &warning);
    assert_has(&streams(&sandbox, &["pick", "front.json", "--quiet"]).1, &warning);
    assert_has(&sandbox.ok(&["pick", "front.json"]), &["leaves out 1 order: customer 3 (Heavy)"]);
    assert_eq!(json_of(&sandbox, &["pick", "front.json", "--json"])["unserved"][0]["name"], "Heavy");
    sandbox.write("day.csv", TWO_DEPOTS.replace("9000", "900"));
    solve(&sandbox, &["--out", "all.csv"]);
    assert_has(&streams(&sandbox, &["compare", "front.json", "all.csv"]).1, &["serve different orders"]);
}

#[test]
fn long_spells_at_the_wheel_are_warned_of() {
    // 150 km each way are 5 hours.
    let table = ONE_SHOP.replace("Shop,60", "Shop,150");
    let warning = ["truck 1", "5.00 hours", "`break"];
    let sandbox = day(&table, "");
    assert_eq!(solve(&sandbox, &["--quiet", "--out", "front.json"]).1, "");
    assert_has(&streams(&sandbox, &["pick", "front.json", "--quiet"]).1, &warning);
    assert_has(&run(&sandbox, r#"save_plan(solution(instance, [[1]], 1), "sheet.csv")"#), &warning);
    assert_has(&expect_code(sandbox.piped(&["steer", "day.csv", "--config", "day.yaml"], "\n"), 0).1, &warning);
    assert_has(&solve(&day(&table, "fleet: [{ name: van }]"), &["--quiet"]).1, &["truck 1 (van)", "5.00 hours"]);
    let with_break = |minutes: u32| format!("break: {{ minutes: {minutes}, earliest: '10:00', latest: '13:00' }}");
    assert_eq!(solve(&day(&table, &with_break(45)), &["--quiet"]).1, "");
    assert_has(&solve(&day(&table, &with_break(30)), &["--quiet"]).1, &warning);
    // The break comes after 280 km, which is too late.
    assert_has(
        &solve(&day(&ONE_SHOP.replace("Shop,60", "Shop,280"), &with_break(45)), &["--quiet"]).1,
        &["4.67 hours"],
    );
}

#[test]
fn check_names_each_fault_of_a_fleet() {
    let sandbox = solved(TWO_DEPOTS, RIGID_AND_VAN);
    for (old, new, fault) in [
        ("name: rigid, count: 1", "name: rigid, count: 0", "its `count` is 0"),
        ("pallets: 4", "pallets: 2", "3 `pallets`, above the limit of 2"),
        ("latest: '10:45'", "latest: '10:15'", "starts its break at 37800.000 s"),
        ("open: true", "open: false", "1 speeds for its 2 legs"),
        ("unserved: list", "unserved: refuse", "do not say `unserved: list`"),
        ("fixed_cost: 30", "fixed_cost: 31", "states fixed_cost as 35, but driving it gives 36"),
    ] {
        sandbox.write("other.yaml", RIGID_AND_VAN.replace(old, new));
        sandbox.refuses(&["check", "day.csv", "front.json", "--config", "other.yaml"], &[fault]);
    }
    sandbox.write("vans.csv", TWO_DEPOTS.replace("3,rigid", "3,van"));
    sandbox.refuses(&["check", "vans.csv", "front.json"], &["(Near)", "`trucks` do not list `rigid`"]);
    let mut restless = sandbox.json("front.json");
    restless["solutions"][0]["routes"][1]["break"] = Value::Null;
    sandbox
        .write("restless.json", restless.to_string())
        .refuses(&["check", "day.csv", "restless.json"], &["has no break"]);
    solved(ONE_SHOP, DIESEL_OR_ELECTRIC)
        .write("small.yaml", DIESEL_OR_ELECTRIC.replace("battery_kwh: 30", "battery_kwh: 23"))
        .refuses(&["check", "day.csv", "front.json", "--config", "small.yaml"], &["23.444 kWh", "`battery_kwh` is 23"]);
}

#[test]
fn a_fleet_of_one_default_type_gives_the_fronts_of_no_fleet() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    sandbox.write("one.yaml", "fleet: [{ name: truck }]");
    for method in ["envelope", "weighted-sum"] {
        let plain = sandbox.solve(&instance, &["--method", method]);
        let listed = sandbox.solve(&instance, &["--method", method, "--config", "one.yaml"]);
        assert_eq!(points(&plain), points(&listed));
        assert_eq!((&plain["version"], &listed["version"]), (&json!(1), &json!(2)));
    }
}

#[test]
fn a_fleet_that_cannot_serve_the_day_says_which_rule_binds() {
    let light = TWO_DEPOTS.replace("9000", "900").replace("Yard,200,0,0,8:00,22:00,0,,\n", "");
    let flat = "fleet: [{ electric: { battery_kwh: 5, price_per_kwh: 1, co2_kg_per_kwh: 0 } }]";
    for (table, settings, words) in [
        (&*light, "fleet: [{ name: rigid, count: 1, limits: { pallets: 4 } }]", &["6 `pallets`", "take 4"][..]),
        (&light, "fleet: [{ name: rigid, count: 1, capacity_kg: 1000 }]", &["1900 kg", "`count`"]),
        (ONE_SHOP, flat, &["(Shop)", "battery"]),
    ] {
        day(table, settings).refuses(&["solve", "day.csv", "--config", "day.yaml"], words);
    }
}

#[test]
fn a_fleets_front_is_continued_and_takes_in_orders_that_now_fit() {
    for (table, settings) in [(ONE_SHOP, DIESEL_OR_ELECTRIC), (TWO_DEPOTS, RIGID_AND_VAN)] {
        let sandbox = solved(table, settings);
        solve(&sandbox, &["--start", "front.json", "--out", "next.json"]);
        let (before, after) = (sandbox.json("front.json"), sandbox.json("next.json"));
        assert_eq!((points(&before), &before["unserved"]), (points(&after), &after["unserved"]));
    }
    let sandbox = solved(TWO_DEPOTS, RIGID_AND_VAN);
    sandbox.write("day.csv", TWO_DEPOTS.replace("9000", "900"));
    let next = sandbox.solve("day.csv", &["--config", "day.yaml", "--start", "front.json"]);
    assert_eq!(next["unserved"], json!([]));
}

#[test]
fn scripts_see_and_name_truck_types() {
    run(
        &day(ONE_SHOP, DIESEL_OR_ELECTRIC),
        r#"
        let cheap = solution(instance, [[1]], instance.cheapest_weight);
        assert(cheap.routes[0].truck == "diesel" && abs(cheap.routes[0].co2_kg - 60) < 1e-9);
        let green = solution(instance, [#{ truck: "electric", customers: [1] }], 0);
        assert(green.fixed_cost == 100 && green.routes[0].fixed_cost == 100 && abs(green.objectives[1] - 136.722) < 1e-3);
        assert(solution(instance, green.routes, 0) == green);
        let front = archive();
        front.add(cheap);
        pls(front, #{ neighborhoods: [neighborhood("plug in", |s| [[#{ truck: "electric", customers: [1] }]])] });
        assert(front.solutions == [green, cheap]);
        try { solution(instance, [#{ truck: "bike", customers: [1] }], 0); throw "built"; }
        catch (error) { assert("bike" in error); }

        // By fuel and wages alone, the electric truck would beat the diesel.
        import "cone" as cone;
        import "epsilon" as epsilon;
        import "lorenz" as lorenz;
        for rule in [cone::between(0, 1), epsilon::absolute(1, 1), lorenz::durations(), dominance("lorenz_durations")] {
            let kept = archive(rule);
            kept.add_all(front);
            assert(kept.len() == 2, rule.name);
        }

        let rested = instance.with_settings(#{
            fleet: [#{ name: "van", count: 1 }],
            "break": #{ minutes: 45, earliest: "9:00", latest: "9:15" },
        });
        let rest = solution(rested, [[1]], 0).routes[0].driver_break;
        assert(rest == #{ stop: 1, before_service: true, start_s: 9 * 3600.0, end_s: 9.75 * 3600 });
        "#,
    );
}

#[test]
fn scripts_keep_to_one_set_of_orders() {
    run(
        &day(TWO_DEPOTS, RIGID_AND_VAN),
        r#"
        assert(instance.customer(1).pallets == 3 && instance.customer(1).trucks == "rigid");
        assert(instance.customer(2).trucks == "" && instance.customer(4).name == "Yard");
        let fewer = solution(instance, [[1]], 0.5);
        assert(fewer.unserved == [2, 3]);
        assert(ruin_recreate(instance).solve(0.5, #{ start: fewer, iterations: 100 }).unserved == [2, 3]);
        let front = archive();
        front.add(solution(instance, [[1], [2]], 0.5));
        try { front.add(fewer); throw "kept"; } catch (error) { assert("leaves out" in error); }
        try { pls(front, #{ neighborhoods: [neighborhood("drop", |s| [[[1]]])] }); throw "kept"; }
        catch (error) { assert("leaves out" in error); }
        "#,
    );
}

#[test]
fn steering_on_a_mixed_fleet_finds_the_plan_for_a_carbon_price() {
    let sandbox = Sandbox::new();
    sandbox.write("fleet.yaml", FREE_SPEEDS).script(
        r#"
        let front = envelope(instance);
        for price in [0, 300, 1000, 5000] {
            let cost = |s| s.total_cost + price * s.co2_kg / 1000;
            let found = steer(instance, |a, b| cost.call(a) <= cost.call(b), #{ start: front }).plan;
            let best = front.pick("carbon_price", price);
            assert(cost.call(found) <= 1.01 * cost.call(best), `at ${price}: ${found}, not ${best}`);
        }
        "#,
        &["--config", "fleet.yaml"],
    );
    let sandbox = day(ONE_SHOP, DIESEL_OR_ELECTRIC);
    let steer = |input: &str| expect_code(sandbox.piped(&["steer", "day.csv", "--config", "day.yaml"], input), 0).0;
    assert_has(&steer("a\n\n"), &["A emits 55.31 kg less", "55.72 CHF more (1007 a tonne)", "The plan of 4.7 kg"]);
    assert_has(&steer("at most 100 chf\n\n"), &["at most 100 in total cost", "This is the cheapest plan"]);
}

#[test]
fn fair_shifts_keeps_the_cheapest_plan_of_a_mixed_fleet() {
    let sandbox = day(ONE_SHOP, DIESEL_OR_ELECTRIC);
    assert_has(&sandbox.ok(&["run", "fair_shifts", "day.csv", "--config", "day.yaml"]), &["81.00", "1 diesel"]);
    // The limit that the script lowers is the type's own here. Two trucks halve the 4 hours that one takes.
    let table = "name,x_km,y_km,demand_kg\nDepot,0,0,0\nEast,60,0,10\nWest,-60,0,10\n";
    let sandbox = day(table, "fleet: [{ name: van, fixed_cost: 50, max_shift_hours: 9 }]");
    let summary = sandbox.ok(&["run", "fair_shifts", "day.csv", "--config", "day.yaml"]);
    assert_has(&summary, &["4.00", "1 van", "50.0%", "2 van"]);
}

#[test]
fn a_campaign_names_the_objectives_of_its_fronts() {
    let sandbox = day(ONE_SHOP, DIESEL_OR_ELECTRIC);
    sandbox.ok(&["convert", "day.csv", "--config", "day.yaml", "--out", "shop.yaml"]);
    sandbox.write("study.yaml", "instances: [shop.yaml]\nmethods: [envelope]\nseeds: 2\n");
    sandbox.ok(&["campaign", "run", "study.yaml", "--out", "study"]);
    sandbox.ok(&["campaign", "analyse", "study"]);
    // 1.1 times 60 kg and 136.722.
    assert_has(&sandbox.read("study/analysis/table1.csv"), &["reference CO2,reference cost", "66.0000,150.3944"]);
    assert_has(&sandbox.read("study/analysis/shop-attainment.svg"), &["CO₂ (kg)", "Total cost (CHF)"]);
}

#[test]
fn the_regions_of_a_large_day_keep_to_the_fleets_counts_on_any_number_of_threads() {
    // The cheap type is scarce, so every region would take more of it if it could.
    let script = r#"
        let day = generate(#{ customers: 330 }).with_settings(#{
            fleet: [#{ name: "own", count: 7, fixed_cost: 10 }, #{ name: "hired", fixed_cost: 60 }],
        });
        let first = ruin_recreate(day).solve(0.5, #{ iterations: 0 });
        let plan = ruin_recreate(day).solve(0.5, #{ iterations: 145000 });
        assert(plan.routes.filter(|route| route.truck == "own").len() == 7);
        let again = solution(day, plan.routes.map(|route| #{ truck: route.truck, customers: route.customers }), 0.5);
        assert(again.total_cost < 0.95 * first.total_cost);
        print(plan.total_cost);
    "#;
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.script(script, &["--threads=1"]), sandbox.script(script, &["--threads=2"]));
}
