//! Days on real roads, held to an independent checker and to optima found by enumeration.

use serde_json::Value;

use crate::support::*;

/// Solves a day of the benchmark data, and returns what the independent checker says of its front.
fn solve_and_check(sandbox: &Sandbox, day: &str, flags: &[&str]) -> Value {
    let [table, roads, settings] = ["csv", "roads.json", "yaml"].map(|ending| shared(&format!("{day}.{ending}")));
    let (mut flags, tool) = (flags.to_vec(), shared("tools/daycheck.py"));
    let mut arguments = vec![tool.as_str(), &table, &roads, "front.json"];
    if std::path::Path::new(&settings).exists() {
        flags.extend(["--config", &settings]);
        arguments.push(&settings);
    }
    sandbox.solve(&table, &flags);
    serde_json::from_str(&expect_code(sandbox.program("python3", &arguments).output().unwrap(), 0).0).unwrap()
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn small_days_reach_their_exact_optima() {
    let (sandbox, answers) = (Sandbox::new(), std::fs::read_to_string(shared("days/answers.csv")).unwrap());
    let rows: Vec<Vec<&str>> = answers.lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 20);
    for row in rows {
        let verdict = solve_and_check(&sandbox, &format!("days/{}", row[0]), &[]);
        for (key, least) in [("least_total_cost", row[1]), ("least_co2_kg", row[2])] {
            let excess = number(&verdict[key]) / least.parse::<f64>().unwrap() - 1.0;
            assert!(excess.abs() <= 1e-4, "{}: {key} is off by {excess}", row[0]);
        }
    }
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn the_independent_checker_accepts_every_method_on_real_roads() {
    let sandbox = Sandbox::new();
    for day in ["roads/liechtenstein-40", "roads/belgium-50", "roads/belgium-100"] {
        for method in METHODS {
            let verdict = solve_and_check(&sandbox, day, &["--method", method, "--time-limit", "0.5"]);
            assert_eq!(verdict["points"], solutions(&sandbox.json("front.json")).len());
        }
    }
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn the_independent_checker_accepts_whole_days_with_fleets() {
    let sandbox = Sandbox::new();
    for day in ["roads/types-60", "roads/depots-60", "roads/all-60"] {
        assert!(number(&solve_and_check(&sandbox, day, &["--time-limit", "1"])["points"]) > 20.0);
    }
}
