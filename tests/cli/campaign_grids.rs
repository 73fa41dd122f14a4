//! Grids over settings and options, and the tables that a paper would print.

use crate::support::*;

const RUN: [&str; 5] = ["campaign", "run", "study.yaml", "--out", "out"];
const STUDY: &str = "instances: a.txt
methods:
  - { method: envelope, grid: { points: [2, 9] } }
  - { method: 2ppls, max_solves: 2, grid: { phase_2: [local_optima] } }
grid: { wage_per_hour: [8, 16] }
seeds: 2
";

fn study(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("study.yaml", text).write("a.txt", std::fs::read(repo("instances/wide-10.txt")).unwrap());
    sandbox
}

fn rows(sandbox: &Sandbox, name: &str) -> Vec<Vec<String>> {
    sandbox
        .read(&format!("out/analysis/{name}"))
        .lines()
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

#[test]
fn each_run_has_a_row_and_each_setting_a_contest_of_its_own() {
    let sandbox = study(STUDY);
    sandbox.ok(&RUN);
    let runs = rows(&sandbox, "runs.csv");
    assert_eq!(runs.len(), 1 + 2 * 3 * 2);
    assert_eq!(
        runs[0][..8],
        ["instance", "method", "seed", "phase_2", "points", "wage_per_hour", "front_size", "hypervolume"]
    );
    assert_eq!(runs[10][..7], ["a", "envelope points=9", "2", "", "9", "16", "9"]);
    let alone =
        sandbox.write("dear.yaml", "wage_per_hour: 16").solve("a.txt", &["--config", "dear.yaml", "--seed", "2"]);
    assert_close(runs[10][11].parse().unwrap(), total(cheapest(&alone)), 1e-6);

    let table = rows(&sandbox, "table1.csv");
    assert_eq!([&table[1][0], &table[4][0]], ["a wage_per_hour=8", "a wage_per_hour=16"]);
    assert_eq!(
        (&table[2][7..9], &table[1][7..9]),
        (&["", ""].map(String::from)[..], &["=", "="].map(String::from)[..])
    );
    assert_has(&sandbox.read("out/analysis/table1.md"), &[&format!("| **{} ± 0.00** |", table[2][4])]);
    assert_has(&sandbox.read("out/analysis/table1.tex"), &[&format!(r"\textbf{{{} $\pm$ 0.00}}", table[2][4])]);
    assert_eq!(rows(&sandbox, "p-values.csv")[1][6], "envelope points=9");

    sandbox.write("study.yaml", format!("{STUDY}baseline: envelope points=2")).ok(&RUN);
    sandbox.ok(&["campaign", "analyse", "out"]);
    assert_eq!(rows(&sandbox, "p-values.csv")[1][6], "envelope points=2");
    assert_eq!(rows(&sandbox, "ranks.csv")[1][5], "");
}

#[test]
fn a_grid_reaches_into_sections_and_types_and_leaves_a_script_its_own_arguments() {
    let sandbox = study(
        "instances: a.txt
settings: { fleet: [{ name: van }], lateness: { cost_per_minute: 1, max_minutes: 5 } }
methods:
  - script: own.rhai
    grid: { vehicles: [7], fleet.van.count: [9], settings: { lateness: { max_minutes: [30] } }, departure: [free] }",
    );
    let script = r#"let s = instance.settings;
        assert(args.vehicles == 7 && s.get("vehicles") == () && s.departure == "free");
        assert(s.fleet[0].count == 9 && s.lateness == #{ cost_per_minute: 1.0, max_minutes: 30.0 });
        solve(instance, #{ points: 2 })"#;
    sandbox.write("own.rhai", script).ok(&RUN);
    assert_eq!(rows(&sandbox, "runs.csv")[1][1], "own vehicles=7");
}

#[test]
fn mistakes_in_a_grid_are_named() {
    for (right, wrong, words) in [
        ("wage_per_hour", "wage", "neither a setting nor an option"),
        ("[8, 16]", "[-8]", "`wage_per_hour`"),
        ("wage_per_hour", "vehicle.capacity", "`capacity_kg`"),
        ("local_optima", "optima", "`local_optima`"),
        ("points: [2, 9]", "max_solves: [3]", "`2ppls`"),
        ("seeds: 2", "baseline: envelop", "unknown baseline"),
    ] {
        study(&STUDY.replace(right, wrong)).refuses(&RUN, &["line", words]);
    }
}
