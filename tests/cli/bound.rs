//! `greenfront bound`, held to optima and fronts that were found in other ways.

use serde_json::Value;

use crate::support::*;

/// Long enough to solve a small day, and too short to load one.
const LIMITS: [&str; 2] = ["60", "0.001"];

fn bound(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[&["bound", "--json"], arguments].concat())).unwrap()
}

#[track_caller]
fn assert_fences_in(bound: &Value, points: &[[f64; 2]]) {
    for line in bound["lines"].as_array().unwrap() {
        let (weight, value) = (number(&line["weight"]), number(&line["value"]));
        let is_above = |[first, second]: &[f64; 2]| weight * first + (1.0 - weight) * second >= value;
        assert!(value > 0.0 && points.iter().all(is_above), "{line}");
    }
}

fn rows_of(path: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn a_front_lies_just_above_its_bound_and_is_told_its_gap() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    let front = sandbox.write("dear.yaml", "wage_per_hour: 20").solve(&instance, &["--config", "dear.yaml"]);
    // The settings come from the front.
    let proven = bound(&sandbox, &[&instance, "front.json", "--out", "bound.json"]);
    assert_fences_in(&proven, &points(&front));
    let gap_pct = 100.0 * (1.0 - number(&proven["least_total_cost"]) / total(cheapest(&front)));
    assert_close(number(&proven["gap"]["total_cost_pct"]), gap_pct, 1e-9);
    assert!(gap_pct < 1.0 && proven["weak"] == false, "{proven}");
    assert_eq!(sandbox.json("bound.json"), proven);
    assert_has(&sandbox.ok(&["bound", &instance, "front.json"]), &["No plan costs less than", "can save at most 0."]);
    sandbox.refuses(&["bound", &instance, "front.json", "--out", "front.json"], &["front.json"]);
    assert_eq!(sandbox.json("front.json"), front);
    sandbox.refuses(&["bound", &repo("instances/mixed-20.txt"), "front.json"], &["front.json"]);
}

#[test]
fn a_hurried_bound_and_that_of_a_large_day_are_called_weak() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["generate", "--customers", "700", "--seed", "1", "--out", "large.txt"]);
    for (instance, limit) in [(repo("instances/wide-200.txt"), "0.001"), ("large.txt".into(), "60")] {
        let front = sandbox.solve(&instance, &["--time-limit", "0.2", "--points", "5"]);
        assert_fences_in(&bound(&sandbox, &[&instance, "--time-limit", limit]), &points(&front));
        assert_has(&sandbox.ok(&["bound", &instance, "--time-limit", limit]), &["This bound is weak"]);
    }
}

#[test]
fn relaxed_rules_and_unserved_orders_are_named() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    sandbox
        .write("rules.yaml", "break: { minutes: 30, earliest: '3:00', latest: '5:00' }\nvehicles: 1\nunserved: list");
    let front = sandbox.solve(&instance, &["--config", "rules.yaml"]);
    assert_fences_in(&bound(&sandbox, &[&instance, "--config", "rules.yaml"]), &points(&front));
    let text = sandbox.ok(&["bound", &instance, "front.json"]);
    assert_has(&text, &["relaxed", "the break", "plans that leave out at most"]);
}

#[test]
fn reports_draw_the_band_of_a_bound_that_is_theirs() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    sandbox.solve(&instance, &[]);
    for stored in ["bound.json".to_owned(), repo("tests/data/version1/bound.json")] {
        sandbox.ok(&["bound", &instance, "--out", "bound.json"]);
        sandbox.ok(&["report", "front.json", "--bound", &stored, "--out", "band.svg"]);
        assert_has(&sandbox.read("band.svg"), &["fill-opacity=\"0.18\"", "proven bound"]);
    }
    let script = r#"let front = envelope(instance); front.report("page.html", #{ bound: bound(instance) });"#;
    sandbox.script(script, &[]);
    assert_has(&sandbox.read("page.html"), &["No plan costs less than"]);
    let with = |file| ["report", "front.json", "--bound", file, "--out", "band.svg"];
    sandbox.refuses(&with("front.json"), &["not a bound"]);
    let routes =
        sandbox.command(&["report", "front.json", "--bound", "bound.json", "--out", "routes.geojson"]).output();
    assert_has(&String::from_utf8_lossy(&routes.unwrap().stderr), &["--bound has no effect"]);
    sandbox.write("cheap.yaml", "wage_per_hour: 1");
    sandbox.ok(&["bound", &instance, "--config", "cheap.yaml", "--out", "cheap.json"]);
    sandbox.refuses(&with("cheap.json"), &["cheap.json", "other settings"]);
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn no_known_optimum_is_below_its_bound() {
    let sandbox = Sandbox::new();
    for limit in LIMITS {
        for row in rows_of(&shared("reference/uk10_optima.csv")) {
            let proven = bound(&sandbox, &[&shared(&format!("prplib/{}.txt", row[0])), "--time-limit", limit]);
            assert!(number(&proven["least_total_cost"]) <= row[1].parse().unwrap(), "{row:?}: {proven}");
        }
        for row in rows_of(&shared("days/answers.csv")) {
            let [table, settings] = ["csv", "yaml"].map(|ending| shared(&format!("days/{}.{ending}", row[0])));
            let config = if std::path::Path::new(&settings).exists() { vec!["--config", &settings] } else { vec![] };
            let proven = bound(&sandbox, &[&[&table, "--time-limit", limit], &config[..]].concat());
            assert!(number(&proven["least_total_cost"]) <= row[1].parse().unwrap(), "{row:?}: {proven}");
            let front = sandbox.solve(&table, &config);
            let point = |plan: &Value| match front["objectives"] == "co2_and_cost" {
                true => [number(&plan["co2_kg"]), number(&plan["total_cost"])],
                false => [number(&plan["fuel_cost"]), number(&plan["driver_cost"]) + number(&plan["fixed_cost"])],
            };
            assert_fences_in(&proven, &solutions(&front).iter().map(point).collect::<Vec<_>>());
        }
    }
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn no_point_of_a_reference_front_is_below_a_line() {
    let sandbox = Sandbox::new();
    for path in glob::glob(&shared("reference/UK*.csv")).unwrap().map(Result::unwrap) {
        let instance = shared(&format!("prplib/{}.txt", path.file_stem().unwrap().display()));
        let point = |row: &Vec<String>| [0, 1].map(|axis| row[axis].parse().unwrap());
        let points: Vec<[f64; 2]> = rows_of(path.to_str().unwrap()).iter().map(point).collect();
        for limit in ["1", "0.001"] {
            assert_fences_in(&bound(&sandbox, &[&instance, "--time-limit", limit]), &points);
        }
    }
}

#[test]
fn a_front_still_gets_its_gap_after_the_table_is_sorted() {
    let sandbox = Sandbox::new();
    let (head, rows) =
        ("name,lat,lon,demand_kg,due\nDepot,53.8,-1.5,0,18:00\n", ["A,54,-1,90,1:00\n", "B,53,-2,70,9:00\n"]);
    sandbox.write("day.csv", [head, rows[0], rows[1]].concat()).solve("day.csv", &[]);
    sandbox.write("day.csv", [head, rows[1], rows[0]].concat());
    assert!(number(&bound(&sandbox, &["day.csv", "front.json"])["gap"]["total_cost_pct"]) < 1.0);
}
