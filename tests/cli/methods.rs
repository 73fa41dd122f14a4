//! What every method promises.

use serde_json::json;

use crate::support::*;

#[test]
fn a_seed_gives_the_same_solutions_on_any_number_of_threads() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/mixed-20.txt"));
    for method in METHODS {
        let [one, three] = ["1", "3"]
            .map(|threads| sandbox.solve(&instance, &["--method", method, "--seed", "7", "--threads", threads]));
        assert!(one["solutions"] == three["solutions"], "{method}");
        assert_eq!((&one["run"]["seed"], &one["run"]["stopped"]), (&json!(7), &json!("completed")));
    }
}

#[test]
fn a_time_limit_ends_the_run_with_a_valid_front() {
    let sandbox = Sandbox::new();
    for method in METHODS {
        let front = sandbox.solve(&repo("instances/wide-200.txt"), &["--method", method, "--time-limit", "0.2"]);
        assert_eq!(front["run"]["stopped"], "time_limit", "{method}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_saves_the_best_front_so_far() {
    let instance = repo("instances/wide-200.txt");
    for method in METHODS {
        let sandbox = Sandbox::new();
        sandbox.interrupt(&["solve", &instance, "--method", method, "--time-limit", "1000", "--out", "front.json"]);
        sandbox.ok(&["check", &instance, "front.json"]);
        assert_eq!(sandbox.json("front.json")["run"]["stopped"], "interrupted");
    }
}

#[test]
fn every_method_copes_with_the_edge_cases() {
    let sandbox = Sandbox::new();
    for method in METHODS {
        assert_eq!(solutions(&sandbox.solve(&case("one_speed.txt"), &["--method", method])).len(), 1, "{method}");
        assert_eq!(
            cheapest(&sandbox.solve(&case("shortcut.txt"), &["--method", method]))["routes"][0]["customers"],
            json!([1, 2])
        );
    }
}

#[test]
fn a_method_that_takes_no_count_of_points_says_so() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    let notes =
        |flags: &[&str]| expect_code(sandbox.command(&[&["solve", &instance], flags].concat()).output().unwrap(), 0).1;
    assert_has(&notes(&["--method", "2ppls", "--points", "5"]), &["--points has no effect", "`2ppls`"]);
    assert!(!notes(&["--method", "2ppls"]).contains("--points") && !notes(&["--points", "5"]).contains("--points"));
}

#[test]
fn phase_1_takes_a_margin_and_a_cap_from_flags_and_from_scripts() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/mixed-20.txt"));
    let front = sandbox.solve(&instance, &["--method", "2ppls", "--triangle-margin", "0.00001", "--max-solves", "4"]);
    assert_eq!(front["run"]["arguments"], json!({ "triangle_margin": 0.00001, "max_solves": 4 }));
    assert_eq!(front["run"]["phase_1_solves"], 4);
    let arguments = ["--set", "triangle_margin=0.00001", "--set", "max_solves=4"];
    sandbox.ok(&[&["run", "paper", &instance, "--out", "scripted.json"][..], &arguments].concat());
    assert!(sandbox.json("scripted.json")["solutions"] == front["solutions"]);

    sandbox.refuses(&["solve", &instance, "--max-solves", "4"], &["`envelope`", "2ppls"]);
    for flag in [["--max-solves", "1"], ["--triangle-margin", "1"], ["--triangle-margin", "-0.1"]] {
        let arguments = [&["solve", &instance, "--method", "2ppls"][..], &flag].concat();
        assert_has(&expect_code(sandbox.command(&arguments).output().unwrap(), 2).1, &[flag[0], "give a"]);
    }
    for (script, words) in [
        ("two_phase(instance, #{ max_solves: 1 })", "2 or more"),
        ("dichotomic(ils_soa(instance), #{ triangle_margin: 2 })", "below 1"),
        ("solve(instance, #{ triangle_margin: 0.01 })", "2ppls"),
    ] {
        sandbox.write("bad.rhai", script).refuses(&["run", "bad.rhai", &instance], &[words]);
    }
}
