//! `evaluate` and `--baseline`.

use serde_json::Value;

use crate::support::*;

fn sample(name: &str) -> String {
    repo(&format!("tests/data/today/{name}"))
}

fn sample_day() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["day.csv", "day.distances.csv", "plan.csv"] {
        sandbox.write(name, std::fs::read(sample(name)).unwrap());
    }
    sandbox
}

fn json_of(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[arguments, &["--json"]].concat())).unwrap()
}

fn evaluate(sandbox: &Sandbox, plan: &str, flags: &[&str]) -> Value {
    json_of(sandbox.write("other.csv", plan), &[&["evaluate", "day.csv", "other.csv"], flags].concat())
}

fn faults(today: &Value) -> Vec<String> {
    let line = |fault: &Value| format!("{}: {}", fault["stop"].as_str().unwrap(), fault["problem"].as_str().unwrap());
    today["faults"].as_array().unwrap().iter().map(line).collect()
}

/// The model's formula with its default constants, at 90 km/h.
fn litres(km: f64, load_kg: f64) -> f64 {
    let (lambda, gamma, speed) = (1.0 / (44.0 * 737.0), 1.0 / (1000.0 * 0.4 * 0.9), 25.0);
    let (alpha, beta) = (9.81 * 0.01, 0.5 * 0.7 * 1.2041 * 3.912);
    lambda
        * km
        * 1000.0
        * (0.2 * 33.0 * 5.0 / speed + gamma * alpha * (6350.0 + load_kg) + beta * gamma * speed * speed)
}

#[test]
fn a_late_overloaded_and_incomplete_plan_is_costed_as_by_hand() {
    let sandbox = sample_day();
    let plan = "truck,stop\n1,Mill\n1,Bäckerei Süd\n2,Dairy\n";
    let today = evaluate(&sandbox, plan, &[]);
    let burnt =
        litres(45.0, 4000.0) + litres(60.0, 1500.0) + litres(75.0, 0.0) + litres(30.0, 400.0) + litres(30.0, 0.0);
    // Truck 1 leaves at 6:00, waits at the mill from 6:30 to 7:00, leaves it at 7:30, is at the bakery from 8:10 to
    // 8:25, and is back at 9:15. Truck 2 drives for 40 minutes and unloads for 10.
    let wages = 8.0 * (195.0 + 50.0) / 60.0;
    let expected = [
        ("fuel_cost", 1.4 * burnt),
        ("driver_cost", wages),
        ("total_cost", 1.4 * burnt + wages),
        ("co2_kg", 2.68 * burnt),
        ("distance_km", 240.0),
    ];
    expected.into_iter().for_each(|(field, value)| assert_close(number(&today[field]), value, 1e-9));
    let listed = [
        "Depot: overloaded: truck 1 carries 4000 kg, above the capacity of 3650 kg",
        "Bäckerei Süd: late: truck 1 starts a delivery at 08:10, 10 min after 08:00, when it is due",
        "Forge: not visited",
    ];
    assert_eq!(faults(&today), listed);
    assert_has(&sandbox.ok(&["evaluate", "day.csv", "other.csv"]), &listed);
    // Free to leave at 6:30, truck 1 saves its wait. A break from 7:30 to 8:00 adds as much again.
    let paid_min = |settings: &str| {
        let today = evaluate(sandbox.write("rules.yaml", settings), plan, &["--config", "rules.yaml"]);
        number(&today["driver_cost"]) / 8.0 * 60.0
    };
    assert_close(paid_min("departure: free"), 215.0, 1e-9);
    assert_close(paid_min("{departure: free, break: {minutes: 30, earliest: '7:30', latest: '7:45'}}"), 245.0, 1e-9);
}

#[test]
fn each_kind_of_fault_is_listed() {
    let sandbox = sample_day();
    let battery = "{battery_kwh: 5, price_per_kwh: 0.3, co2_kg_per_kwh: 0.2}";
    let rules = "vehicles: 1\nmax_shift_hours: 1\nbreak: {minutes: 30, earliest: '6:00', latest: '6:10'}";
    sandbox.write("rules.yaml", format!("{rules}\nfleet: [{{name: van, count: 1, electric: {battery}}}]"));
    let today = evaluate(&sandbox, "truck,stop\nA,Dairy\nA,Forge\nB,Dairy\n", &["--config", "rules.yaml"]);
    let kinds =
        ["late break", "long shift", "out of range", "by truck A, and again by truck B", "`vehicles`", "`count`"];
    assert_has(&faults(&today).join("\n"), &kinds);
}

#[test]
fn a_battery_that_lasts_at_lower_speeds_is_a_note_and_no_fault() {
    // To the dairy and back takes 36.6 kWh at 90 km/h, and 17 at 30 km/h.
    let fleet = "fleet: [{electric: {battery_kwh: 30, price_per_kwh: 0.3, co2_kg_per_kwh: 0.2}}]\nunserved: list";
    let today = evaluate(sample_day().write("rules.yaml", fleet), "truck,stop\n1,Dairy\n", &["--config", "rules.yaml"]);
    assert_eq!((faults(&today), &today["unserved"]), (vec![], &serde_json::json!([1, 2, 4])));
    assert_has(&today["notes"].to_string(), &["above its battery's 30.0"]);
}

#[test]
fn a_plan_is_read_as_people_write_it() {
    let sandbox = sample_day();
    let plain = json_of(&sandbox, &["evaluate", "day.csv", "plan.csv"]);
    for plan in [
        "Monday\n\nVehicle;Stop;Note\nA;depot;\n;MILL;\n;Break;\n;bäckerei  süd;x\n;Depot;\nB;Dairy;\nC;Forge;\n",
        "stop\tname\ttruck no.\n1\tMill\t7\n1\tDairy\t8\n2\tBäckerei Süd\t7\n1\tForge\t9\n",
        "truck,stop\n1,Mill\n1,Bäckerei Süd\n2,Dairy\n2,Depot\n2,Forge\n",
    ] {
        assert_eq!(evaluate(&sandbox, plan, &[])["total_cost"], plain["total_cost"], "{plan}");
    }
    for (plan, words) in [
        ("truck,stop\n1,Mill\n1,Diary\n2,Froge\n", &["other.csv, line 3", "`Dairy`?", "line 4", "`Forge`?"][..]),
        ("truck,stop\n1,3\n", &["customer 3 is `Dairy`"]),
        ("truck,stop\n,Mill\n", &["line 2", "has no truck"]),
        ("truck,stop\n1,Mill,Dairy\n", &["line 2", "3 cells"]),
        ("lorry,place\n1,Mill\n", &["`truck` and `stop`", "`lorry`"]),
        ("truck,stop\n1,Depot\n", &["visits no customer"]),
        ("", &["empty"]),
    ] {
        sandbox.write("other.csv", plan).refuses(&["evaluate", "day.csv", "other.csv"], words);
    }
    sandbox.refuses(&["solve", "day.csv", "--baseline", "plan.csv", "--out", "plan.csv"], &["plan.csv"]);
}

/// The sheets of three plans have no fault, and the routes of their plans.
fn assert_own_sheets_serve(sandbox: &Sandbox, day: &[&str]) {
    sandbox.ok(&[&["solve", "--time-limit", "0.3", "--threads", "1", "--out", "front.json"], day].concat());
    let front = sandbox.json("front.json");
    let routes = |plan: &Value| {
        let all = plan["routes"].as_array().unwrap().iter();
        all.map(|route| [route["truck"].clone(), route["customers"].clone()]).collect::<Vec<_>>()
    };
    for criterion in ["--cheapest", "--greenest", "--fastest"] {
        for sheet in ["sheet.csv", "sheet.xlsx"] {
            let index = number(&json_of(sandbox, &["pick", "front.json", criterion, "--out", sheet])["index"]);
            let today = json_of(sandbox, &[&["evaluate"], day, &[sheet]].concat());
            let planned = routes(&front["solutions"][index as usize]);
            assert_eq!((faults(&today), routes(&today)), (vec![], planned), "{day:?} {criterion} {sheet}");
        }
    }
}

#[test]
fn our_own_sheet_has_no_fault() {
    let sandbox = Sandbox::new();
    for day in [
        "version2/instance.yaml",
        "roads/instance.yaml",
        "fleets/mixed.vrp",
        "samples/solomon.txt",
        "cases/shortcut.txt",
    ] {
        assert_own_sheets_serve(&sandbox, &[&repo(&format!("tests/data/{day}"))]);
    }
    let names = ["Yard", "Shop", "Shop", "Yard", "=1+1", "'=1+1", "2", "1", "007", "Break", "a;b", "-x"];
    let row = |(at, name): (usize, &&str)| format!("\"{name}\",{},{},{}\n", at * 7 % 12, at * 5 % 11, 100 * at);
    sandbox.write(
        "day.csv",
        format!("name,x_km,y_km,demand_kg\n{}", names.iter().enumerate().map(row).collect::<String>()),
    );
    assert_own_sheets_serve(
        sandbox.write("rules.yaml", "fleet: [{name: '+van'}]"),
        &["day.csv", "--config", "rules.yaml"],
    );
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn our_own_sheet_has_no_fault_on_real_days() {
    for day in
        ["days", "roads"].into_iter().flat_map(|folder| glob::glob(&shared(&format!("{folder}/*.roads.json"))).unwrap())
    {
        let [table, settings] =
            ["csv", "yaml"].map(|end| day.as_ref().unwrap().to_str().unwrap().replace("roads.json", end));
        let flags = if std::path::Path::new(&settings).exists() { vec!["--config", &settings] } else { vec![] };
        assert_own_sheets_serve(&Sandbox::new(), &[vec![&*table], flags].concat());
    }
}

#[test]
fn savings_are_the_differences_between_evaluated_plans() {
    let sandbox = sample_day();
    let summary = sandbox.ok(&["solve", "day.csv", "--baseline", "plan.csv", "--out", "front.json"]);
    assert_has(&summary, &["today", "by routes", "by speeds", "has 2 faults", "X is today's plan"]);
    assert_eq!(summary.matches('X').count(), 2);
    let pick = json_of(&sandbox, &["pick", "front.json", "--greenest", "--out", "sheet.csv"]);
    let [today, flat_out] = ["plan.csv", "sheet.csv"].map(|plan| json_of(&sandbox, &["evaluate", "day.csv", plan]));
    for field in ["total_cost", "co2_kg"] {
        let [today, flat_out, planned] = [&today, &flat_out, &pick].map(|plan| number(&plan[field]));
        assert_close(number(&pick["savings"][field]), today - planned, 1e-9);
        assert_close(number(&pick["savings"]["from_routes"][field]), today - flat_out, 1e-9);
        assert_close(number(&pick["savings"]["from_speeds"][field]), flat_out - planned, 1e-9);
    }
    assert_has(
        &sandbox.ok(&["pick", "front.json"]),
        &["Against today's plan", "routes", "speeds", "not like for like"],
    );
    assert_has(&sandbox.ok(&["compare", "front.json"]), &["today's plan is at fuel cost"]);
    sandbox.write("short.csv", "truck,stop\n1,Mill\n").ok(&[
        "solve",
        "day.csv",
        "--baseline",
        "short.csv",
        "--out",
        "short.json",
    ]);
    assert_has(&sandbox.ok(&["pick", "short.json"]), &["leaves out 3 orders"]);
}

#[test]
fn a_stored_baseline_is_checked_and_carried_over() {
    let (sandbox, front) = (sample_day(), std::fs::read_to_string(sample("front.json")).unwrap());
    let stored = sandbox.write("old.json", &front).json("old.json");
    assert_eq!(stored["version"], 1);
    sandbox.ok(&["check", "day.csv", "old.json"]);
    assert_has(&sandbox.ok(&["pick", "old.json"]), &["Against today's plan"]);
    let mut wrong = stored.clone();
    wrong["baseline"]["co2_kg"] = 500.into();
    sandbox
        .write("wrong.json", wrong.to_string())
        .refuses(&["check", "day.csv", "wrong.json"], &["today's plan", "co2_kg"]);
    // The table is sorted anew, so each customer has another number.
    let day = sandbox.read("day.csv");
    let mut lines: Vec<&str> = day.lines().collect();
    lines[2..].reverse();
    sandbox.write("day.csv", lines.join("\n"));
    let carried = sandbox.solve("day.csv", &["--start", "old.json"]);
    sandbox.write("copy.rhai", "load_front(instance, \"old.json\")").ok(&[
        "run",
        "copy.rhai",
        "day.csv",
        "--out",
        "copy.json",
    ]);
    for front in [carried, sandbox.json("copy.json")] {
        assert_close(number(&front["baseline"]["total_cost"]), number(&stored["baseline"]["total_cost"]), 1e-9);
        assert_eq!(faults(&front["baseline"]), faults(&stored["baseline"]));
    }
}

#[test]
fn a_baseline_of_other_settings_is_refused_in_scripts() {
    let script = "let front = archive(); front.add(ruin_recreate(instance).solve(0.5));
                  front.set_baseline(evaluate(instance.with_settings(#{ wage_per_hour: 20 }), \"plan.csv\"));";
    sample_day().write("test.rhai", script).refuses(&["run", "test.rhai", "day.csv"], &["other settings"]);
}

#[test]
fn figures_mark_today_and_no_label_lies_on_a_point() {
    let sandbox = sample_day();
    let days = [
        ("day.csv".to_owned(), "plan.csv"),
        (repo("instances/fleet-20.csv"), "sheet.csv"),
        (repo("instances/wide-10.txt"), "sheet.csv"),
    ];
    for (day, plan) in days {
        sandbox.ok(&["solve", &day, "--time-limit", "0.3", "--out", "front.json"]);
        sandbox.ok(&["pick", "front.json", "--out", "sheet.csv"]);
        sandbox.ok(&["solve", &day, "--time-limit", "0.3", "--baseline", plan, "--out", "front.json"]);
        sandbox.ok(&["report", "front.json", "--out", "front.svg"]);
        let svg = sandbox.read("front.svg");
        let value = |line: &str, name: &str| {
            line.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().to_owned()
        };
        let place = |line: &str, names: [&str; 2]| names.map(|name| value(line, name).parse::<f64>().unwrap());
        let dots: Vec<[f64; 2]> =
            svg.lines().filter(|line| line.starts_with("<circle")).map(|line| place(line, ["cx", "cy"])).collect();
        for name in ["today", "greenest", "knee", "cheapest", "fastest"] {
            let line = svg.lines().find(|line| line.starts_with("<text") && line.contains(name)).unwrap();
            // DejaVu Sans at 13 px: some 7 px a letter, from 10 px above the baseline to 3 px below.
            let ([x, y], width) = (place(line, ["x", "y"]), 7.0 * line.split(['>', '<']).nth(2).unwrap().len() as f64);
            let anchor =
                ["start", "middle", "end"].iter().position(|anchor| *anchor == value(line, "text-anchor")).unwrap();
            let left = x - width * anchor as f64 / 2.0;
            let is_under = |dot: &&[f64; 2]| {
                (left - 2.0..left + width + 2.0).contains(&dot[0]) && (y - 12.0..y + 5.0).contains(&dot[1])
            };
            assert_eq!(dots.iter().find(is_under), None, "{day}: {line}");
        }
    }
}
