//! The rules of rounds, on days that are small enough to work out by hand.

use serde_json::{Value, json};

use crate::support::*;

/// A kilometre takes a minute, and one truck carries a tonne.
const ONE_TRUCK: &str = "input: { detour_factor: 1 }
vehicles: 1
wage_per_hour: 60
vehicle: { min_speed_kmh: 60, max_speed_kmh: 60, capacity_kg: 1000 }
";

const TWO_TRIPS: &str = "name,x_km,y_km,demand_kg,ready,due,service_min,release,pickup_kg
Depot,0,0,0,6:00,18:00,0,,
East,30,0,1000,,,10,,400
North,0,40,1000,,,10,9:00,
";

const SOLVE: [&str; 4] = ["solve", "day.csv", "--config", "day.yaml"];

fn day(table: &str, settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", table).write("day.yaml", format!("{ONE_TRUCK}{settings}"));
    sandbox
}

fn solve(sandbox: &Sandbox) -> Value {
    sandbox.solve("day.csv", &SOLVE[2..])
}

fn only_route(front: &Value) -> &Value {
    let routes = cheapest(front)["routes"].as_array().unwrap();
    assert_eq!(routes.len(), 1);
    &routes[0]
}

fn column(csv: &str, heading: &str) -> Vec<String> {
    let at = csv.lines().next().unwrap().split(',').position(|own| own == heading).unwrap();
    csv.lines().skip(1).map(|row| row.split(',').nth(at).unwrap().to_owned()).collect()
}

#[test]
fn a_second_trip_waits_for_its_release_and_is_on_every_sheet() {
    let sandbox = day(TWO_TRIPS, "reloads: 1\nreload_min: 20\ncost_per_km: 0.5");
    let front = solve(&sandbox);
    let route = only_route(&front);
    assert_eq!([&front["version"], &route["customers"], &route["reloads"]], [&json!(3), &json!([1, 2]), &json!([1])]);
    // The truck is loaded again at 07:30, leaves at 09:00 and is back at 10:30.
    assert_close(number(&cheapest(&front)["driver_cost"]), 270.0, 1e-9);
    assert_close(number(&cheapest(&front)["distance_cost"]), 70.0, 1e-9);

    sandbox.ok(&["pick", "front.json", "--out", "sheet.csv", "--order-co2", "orders.csv"]);
    let (sheet, orders) = (sandbox.read("sheet.csv"), sandbox.read("orders.csv"));
    assert_eq!(column(&sheet, "depart"), ["06:00:00", "06:40:00", "09:00:00", "09:50:00"]);
    assert_eq!(column(&sheet, "load_kg"), ["1000.0", "400.0", "1000.0", "0.0"]);
    assert_eq!(column(&sheet, "trip"), ["1", "1", "2", "2"]);
    assert_eq!(column(&orders, "mass_kg"), ["1400", "1000"]);
    let numbers = |csv: &str| column(csv, "co2_kg").iter().map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    for (trip, order_kg) in numbers(&sheet).chunks(2).zip(numbers(&orders)) {
        assert_close(trip[0] + trip[1], order_kg, 2e-3);
    }
    sandbox.ok(&["pick", "front.json", "--out", "sheet.html"]);
    assert_has(&sandbox.read("sheet.html"), &["Collect 400 kg", "Reload: 1,000 kg for trip 2"]);

    sandbox.ok(&["pick", "front.json", "--out", "sheet.xlsx"]);
    for plan in ["sheet.csv", "sheet.xlsx"] {
        let today: Value =
            serde_json::from_str(&sandbox.ok(&["evaluate", "day.csv", plan, "--config", "day.yaml", "--json"]))
                .unwrap();
        assert_eq!([&today["faults"], &today["routes"][0]["reloads"]], [&json!([]), &json!([1])]);
        assert_close(number(&today["total_cost"]), number(&cheapest(&front)["total_cost"]), 1e-9);
    }
}

#[test]
fn check_names_each_broken_rule_of_a_round() {
    let sandbox = day(TWO_TRIPS, "reloads: 1");
    let front = solve(&sandbox);
    for (settings, fault) in [
        ("reloads: 0", "`reloads` is 0"),
        ("max_km: 139", "`max_km` is 139"),
        ("hours: ['06:00', '10:00']", "`hours` end"),
        ("break: { minutes: 5, after_driving_hours: 2 }", "`after_driving_hours` is 2"),
    ] {
        sandbox
            .write("other.yaml", settings)
            .refuses(&["check", "day.csv", "front.json", "--config", "other.yaml"], &[fault]);
    }
    for (reloads, fault) in [(json!([]), "carries 2000 kg"), (json!([2]), "a trip with none")] {
        let mut changed = front.clone();
        changed["solutions"][0]["routes"][0]["reloads"] = reloads;
        sandbox.write("changed.json", changed.to_string()).refuses(&["check", "day.csv", "changed.json"], &[fault]);
    }
}

#[test]
fn a_pickup_goes_last_where_it_would_not_fit_before() {
    let table = "name,x_km,y_km,Delivery (kg),Collect (t)\nDepot,0,0,,\nNear,10,0,,0.6\nFar,20,0,600,\n";
    assert_eq!(only_route(&solve(&day(table, "")))["customers"], json!([2, 1]));
}

#[test]
fn further_windows_are_read_under_their_usual_headings() {
    // The truck gets there at 07:00, which misses the first window once the buffer is taken off.
    for (headings, depot, shop) in [
        ("ready,due,ready_2,due_2", "6:00,18:00,,", "6:30,7:05,9:00,10:00"),
        ("ready,due,ready_2,due_2", "6:00,18:00,,", "9:00,10:00,6:30,7:05"),
        ("TW1 start,TW1 end,TW2 start,TW2 end", "6:00,18:00,,", "6:30,7:05,9:00,10:00"),
        ("Window,Second window", "6:00-18:00,", "6:30-7:05,9:00-10:00"),
        ("Time window", "6:00-18:00", "\"06:30-07:05, 09:00-10:00\""),
    ] {
        let table = format!("name,x_km,y_km,demand_kg,{headings}\nDepot,0,0,0,{depot}\nShop,60,0,100,{shop}\n");
        for (settings, hours) in [("", 2.0), ("buffer_min: 10", 4.0)] {
            assert_close(number(&only_route(&solve(&day(&table, settings)))["duration_s"]), 3600.0 * hours, 1e-6);
        }
    }
}

#[test]
fn setup_is_spent_once_at_one_address() {
    let table = "name,x_km,y_km,demand_kg,setup_min\nDepot,0,0,0,\nFlat 1,30,0,100,15\nFlat 2,30,0,100,15\n";
    assert_close(number(&only_route(&solve(&day(table, "")))["duration_s"]), 75.0 * 60.0, 1e-6);
}

#[test]
fn one_order_of_priority_beats_two_without() {
    let table = |priority: u8| {
        format!("name,x_km,y_km,demand_kg,priority\nDepot,0,0,0,\nBig,30,0,900,{priority}\nA,9,0,500,\nB,9,1,500,\n")
    };
    for (priority, served) in [(0, 2), (1, 1)] {
        let front = solve(&day(&table(priority), "unserved: list"));
        assert_eq!(only_route(&front)["customers"].as_array().unwrap().len(), served);
    }
}

#[test]
fn an_oversize_order_costs_what_its_loads_do_when_they_are_listed() {
    let whole =
        day("name,x_km,y_km,demand_kg\nDepot,0,0,0\nMill,30,0,2300\nShop,30,5,600\n", "reloads: 5\noversize: split");
    let table = "name,x_km,y_km,demand_kg\nDepot,0,0,0\nA,30,0,1000\nShop,30,5,600\nB,30,0,1000\nC,30,0,300\n";
    let (split, listed) = (solve(&whole), solve(&day(table, "reloads: 5")));
    assert_close(total(cheapest(&split)), total(cheapest(&listed)), 1e-9);
    let nodes = split["instance"]["nodes"].as_array().unwrap();
    assert_eq!([&nodes[4]["name"], &nodes[4]["demand_kg"]], [&json!("Mill (load 3 of 3)"), &json!(300.0)]);
    whole.write("day.yaml", ONE_TRUCK).refuses(&SOLVE, &["needs 2300 kg", "`oversize: split`"]);
}

#[test]
fn an_order_that_is_left_out_gets_the_rule_that_binds() {
    for (shop, settings, reason) in [
        ("100,1200,,", "", "has a pickup of 1200 kg"),
        ("100,,9:30,10:00", "", "after its release at 09:30"),
        ("100,,,7:05", "buffer_min: 10", "with `buffer_min` taken off"),
        ("100,,,7:30", "hours: ['07:00', '17:00']", "its `hours` begin at 07:00"),
        ("100,,,", "hours: ['06:00', '07:30']", "when its `hours` end at 07:30"),
        ("100,,,", "max_km: 100", "`max_km` is 100"),
        ("100,,,", "break: { minutes: 45, after_driving_hours: 0.9 }", "`after_driving_hours` (0.9)"),
    ] {
        let table = format!(
            "name,x_km,y_km,ready,demand_kg,pickup_kg,release,due\nDepot,0,0,6:00,0,,,18:00\nNear,5,0,,1,,,\nShop,60,0,,{shop}\n"
        );
        let front = solve(&day(&table, &format!("unserved: list\n{settings}")));
        assert_has(front["unserved"][0]["reason"].as_str().unwrap(), &[reason]);
    }
}

#[test]
fn contradictions_are_refused_with_the_row_and_a_remedy() {
    let table = |shop: &str| {
        format!(
            "name,x_km,y_km,demand_kg,ready,due,ready_2,due_2,release\nDepot,0,0,0,6:00,18:00,,,\nShop,9,0,1,{shop}\n"
        )
    };
    day(&table("8:00,10:00,9:30,11:00,"), "").refuses(&SOLVE, &["line 3", "overlap", "join them"]);
    day(&table("8:00,9:00,10:00,11:00,11:30"), "")
        .refuses(&SOLVE, &["line 3", "after its last window", "release the order earlier"]);
    let early = "fleet:\n  - name: dawn\n    hours: ['05:00', '12:00']";
    day(&table(",,,,"), early)
        .refuses(&SOLVE, &["day.yaml", "line 7", "Depot opens at 06:00", "keep the hours within"]);
    day(&table(",,,,"), "break: { minutes: 45 }").refuses(&SOLVE, &["line 5", "`after_driving_hours`"]);
}

#[test]
fn a_fleet_table_gives_hours_trips_and_kilometres() {
    for (headings, cells) in [
        ("hours,reloads,reload_min,max_km,cost_per_km", "06:00-14:30,2,20,300,0.25"),
        (
            "Shift start,Shift end,Max trips,Reload time (min),Max distance (km),Cost per km (EUR)",
            "6:00,2:30 pm,3,0:20,300,0.25",
        ),
    ] {
        let sandbox = day(TWO_TRIPS, "");
        sandbox.write("day.fleet.csv", format!("Type,{headings}\nrigid,{cells}\n"));
        let expected = json!({"name": "rigid", "hours": ["06:00:00", "14:30:00"], "reloads": 2, "reload_min": 20.0, "max_km": 300.0, "cost_per_km": 0.25});
        assert_eq!(solve(&sandbox)["settings"]["fleet"][0], expected);
    }
}

#[test]
fn vrplib_gives_reloads_releases_and_pickups() {
    let (sandbox, file) = (Sandbox::new(), repo("tests/data/rounds/trips.vrp"));
    sandbox.write("speed.yaml", "vehicle: { min_speed_kmh: 60, max_speed_kmh: 60 }");
    let front = sandbox.solve(&file, &["--config", "speed.yaml"]);
    assert_eq!(
        [&only_route(&front)["reloads"], &front["instance"]["nodes"][1]["pickup_kg"]],
        [&json!([1]), &json!(1825.0)]
    );
    assert_close(number(&only_route(&front)["duration_s"]), 270.0 * 60.0, 1e-6);
}

#[test]
fn the_papers_methods_and_the_bound_name_what_they_refuse_or_relax() {
    let sandbox = day(TWO_TRIPS, "reloads: 1");
    sandbox.refuses(&[&SOLVE[..], &["--method", "2ppls"]].concat(), &["pickups", "`reloads`", "releases"]);
    sandbox.refuses(&["bound", "day.csv", "--config", "day.yaml"], &["`reloads`"]);
    assert_has(&sandbox.ok(&["bound", "day.csv", "--json"]), &["the pickups", "the releases"]);
}

#[test]
fn scripts_read_and_write_reloads() {
    let sandbox = day(TWO_TRIPS, "reloads: 1");
    let script = r#"
        let plan = solution(instance, [[1, 2]], 0.5);
        assert(plan.routes[0].reloads == [1] && plan.routes[0].speeds_kmh.len() == 4);
        assert(plan == solution(instance, [#{ customers: [1, 2], reloads: [1] }], 0.5));
        let d = draft(plan);
        d.remove([2]);
        let place = d.insertions(2)[0];
        assert(d.reloads == [[]] && place.own_trip);
        d.insert(2, place);
        assert(d.routes == [[1, 2]] && d.solution() == plan);
        let later = instance.map_customers(|c| { c.release_s += 3600; c });
        assert(solution(later, [[1, 2]], 0.5).driver_cost > plan.driver_cost + 59);
    "#;
    sandbox.write("test.rhai", script).ok(&["run", "test.rhai", "day.csv", "--config", "day.yaml"]);
}

#[test]
fn a_generated_day_with_every_rule_is_solved_by_each_bundled_method_that_takes_it() {
    let (sandbox, rules) = (Sandbox::new(), "pickups,windows,releases,setup,trips,hours,driving");
    sandbox.ok(&["generate", "--customers", "15", "--rules", rules, "--out", "day.yaml"]);
    sandbox.solve("day.yaml", &["--time-limit", "0.3"]);
    for script in ["alns", "nsga2", "moead", "mdls"] {
        sandbox.ok(&["run", script, "day.yaml", "--time-limit", "0.3", "--out", "front.json"]);
        sandbox.ok(&["check", "day.yaml", "front.json"]);
    }
}

#[test]
fn pickups_do_not_hide_an_unknown_column_of_deliveries() {
    let table = |headings: &str| format!("name,x_km,y_km,{headings}\nDepot,0,0,,\nShop,9,0,900,100\n");
    for headings in ["Deliver,Collect", "Linehaul,Backhaul"] {
        let sandbox = day(&table(headings), "");
        sandbox.write("test.rhai", "let shop = instance.customer(1); print([shop.demand_kg, shop.pickup_kg])");
        assert_eq!(sandbox.ok(&["run", "test.rhai", "day.csv"]), "[900.0, 100.0]\n");
    }
    day(&table("Order size,Pickup kg"), "").refuses(&SOLVE, &["`Order size`", "`demand_kg`", "`none`"]);
}

#[test]
fn a_release_keeps_its_date() {
    let table = |date: &str, ready: &str| {
        format!(
            "name,x_km,y_km,demand_kg,date,ready,release\nDepot,0,0,0,,{ready},\n\
             A,9,0,1,{date},,2026-12-20 16:00\nB,9,1,1,{date},,2026-12-21 08:00\n"
        )
    };
    for (date, ready) in [("2026-12-21", "6:00"), ("", "2026-12-21 06:00")] {
        let sandbox = day(&table(date, ready), "");
        sandbox.write("test.rhai", "print([1, 2].map(|number| instance.customer(number).release_s))");
        assert_eq!(sandbox.ok(&["run", "test.rhai", "day.csv"]), "[0.0, 28800.0]\n");
    }
    day(&table("", "6:00"), "").refuses(&SOLVE, &["line 3", "on which day"]);
}

#[test]
fn a_remark_under_a_likely_heading_is_left_to_the_sheets_but_a_slip_is_refused() {
    let table = |heading: &str, cells: [&str; 2]| {
        format!("name,x_km,y_km,demand_kg,{heading}\nDepot,0,0,0,\nA,9,0,1,{}\nB,9,1,1,{}\n", cells[0], cells[1])
    };
    for (heading, cell) in [
        ("Priority", "1 - High"),
        ("Parking", "2nd gate"),
        ("Parking", "24h"),
        ("Collect", "yes"),
        ("Collect (EUR)", "35"),
    ] {
        assert_eq!(solve(&day(&table(heading, [cell; 2]), ""))["version"], 1, "{heading}");
    }
    day(&table("release", ["8:00", "asap"]), "").refuses(&SOLVE, &["line 4", "`asap`"]);
    day(&table("setup_min", ["5", "five"]), "").refuses(&SOLVE, &["line 4", "`five`"]);
}

#[test]
fn other_settings_split_an_order_anew_and_todays_plan_may_name_it_whole() {
    let sandbox = day("name,x_km,y_km,demand_kg\nDepot,0,0,0\nMill,9,0,2500\n", "oversize: split\nreloads: 2");
    let sizes = "print([9000, 700].map(|kg| instance.with_settings(#{ capacity_kg: kg }).size))";
    assert_eq!(
        sandbox.write("test.rhai", sizes).ok(&["run", "test.rhai", "day.csv", "--config", "day.yaml"]),
        "[1, 4]\n"
    );
    sandbox.write("plan.csv", "truck,trip,stop\n1,1,Mill\n1,2,Mill\n1,3,Mill\n");
    assert_has(&sandbox.ok(&["evaluate", "day.csv", "plan.csv", "--config", "day.yaml"]), &["no fault", "54.0"]);
}

#[test]
fn steering_can_bring_trucks_back_before_their_hours_end() {
    let sandbox = day(TWO_TRIPS, "reloads: 1\nhours: ['06:00', '17:00']");
    let (printed, remarks) =
        expect_code(sandbox.piped(&["steer", "day.csv", "--config", "day.yaml"], "back by 12:00\nstop\n"), 0);
    assert!(!format!("{printed}{remarks}").contains("no plan was found"));
}
