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

/// Holds the days of a folder that `is_meant` takes to its answers, and returns their number.
fn reach_optima(folder: &str, is_meant: impl Fn(&str) -> bool) -> usize {
    let (sandbox, answers) =
        (Sandbox::new(), std::fs::read_to_string(shared(&format!("{folder}/answers.csv"))).unwrap());
    let rows: Vec<Vec<&str>> =
        answers.lines().skip(1).filter(|line| is_meant(line)).map(|line| line.split(',').collect()).collect();
    for row in &rows {
        let verdict = solve_and_check(&sandbox, &format!("{folder}/{}", row[0]), &[]);
        for (key, least) in [("least_total_cost", row[1]), ("least_co2_kg", row[2])] {
            let excess = number(&verdict[key]) / least.parse::<f64>().unwrap() - 1.0;
            assert!(excess.abs() <= 1e-4, "{}: {key} is off by {excess}", row[0]);
        }
    }
    rows.len()
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn small_days_reach_their_exact_optima() {
    assert_eq!(reach_optima("days", |_| true), 20);
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn small_rounds_reach_their_exact_optima() {
    assert_eq!(reach_optima("rounds", |_| true), 20);
}

#[test]
#[ignore = "needs GREENFRONT_SHARED"]
fn the_independent_checker_accepts_the_benchmarks_of_rounds() {
    let sandbox = Sandbox::new();
    for day in ["rounds/SCA8-2", "rounds/R202R0.5", "rounds/three-windows", "rounds/all-rules-60"] {
        assert!(number(&solve_and_check(&sandbox, day, &["--time-limit", "1"])["least_total_cost"]) > 1000.0);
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
