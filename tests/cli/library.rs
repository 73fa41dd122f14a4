//! The Rust library, as a program outside the crate sees it.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use greenfront::{
    Criterion, Instance, Node, Options, Progress, ScriptResult, ScriptRun, Settings, Solution, StopReason,
    load_instance, load_solutions, solve, solve_watched,
};

use crate::support::*;

fn load(name: &str) -> Instance {
    load_instance(repo(&format!("instances/{name}.txt")), &Settings::default()).unwrap()
}

fn matrix_of(instance: &Instance) -> Vec<Vec<f64>> {
    let nodes = 0..instance.nodes().len();
    nodes.clone().map(|from| nodes.clone().map(|to| instance.distance_m(from, to)).collect()).collect()
}

#[test]
fn a_day_built_in_memory_gives_the_plans_that_the_command_line_checks_and_picks() {
    let (sandbox, read) = (Sandbox::new(), load("wide-10"));
    let built = Instance::builder("built", read.nodes().to_vec(), matrix_of(&read)).build().unwrap();
    let front = solve(&built, &Options::default()).unwrap();
    front.save(sandbox.path("front.json")).unwrap();
    sandbox.ok(&["check", &repo("instances/wide-10.txt"), "front.json"]);
    assert_eq!(load_solutions(&read, sandbox.path("front.json")).unwrap().len(), front.solutions.len());
    let picked: serde_json::Value =
        serde_json::from_str(&sandbox.ok(&["pick", "front.json", "--carbon-price", "900", "--json"])).unwrap();
    assert_close(front.pick(Criterion::CarbonPrice(900.0)).unwrap().co2_kg(), number(&picked["co2_kg"]), 1e-9);
    assert!(front.pick(Criterion::MaxCo2(1.0)).is_err() && front.pick(Criterion::MaxCo2(f64::NAN)).is_err());
}

#[test]
fn a_built_day_takes_road_times_and_a_fleet_and_refuses_wrong_sizes() {
    let three = || Instance::builder("day", ["Depot", "A", "B"].map(Node::new).into(), vec![vec![10_000.0; 3]; 3]);
    let fleet: Settings = "fleet: [{ name: van, limits: { pallets: 3 } }]".parse().unwrap();
    let day = three().road_times_s(vec![vec![1800.0; 3]; 3]).column("pallets", [0, 2, 2]).settings(fleet).build();
    let front = solve(&day.unwrap(), &Options::default()).unwrap();
    // The pallets need two vans, and 10 km in half an hour is 20 km/h.
    let speeds_kmh: Vec<&[f64]> = front.solutions[0].routes().iter().map(|route| route.speeds_kmh()).collect();
    assert_eq!(speeds_kmh, [[20.0; 2]; 2]);

    let refusal = |builder: greenfront::InstanceBuilder| builder.build().unwrap_err().to_string();
    assert_has(&refusal(three().road_times_s(vec![vec![0.0; 3], vec![0.0; 2], vec![]])), &["2 road times in row 1"]);
    assert_has(&refusal(three().road_times_s(vec![vec![f64::NAN; 3]; 3])), &["from Depot to A"]);
    assert_has(&refusal(three().column("pallets", [1])), &["`pallets`", "3 nodes"]);
    assert_has(&refusal(Instance::builder("empty", Vec::new(), Vec::new())), &["no customers"]);
    assert_has(&"wage_per_huor: 9".parse::<Settings>().unwrap_err().to_string(), &["line 1", "wage_per_hour"]);
}

#[test]
fn a_watcher_hears_the_front_and_can_stop_the_search() {
    let (options, heard) = (Options::default(), Arc::new(Mutex::new(Vec::new())));
    let (interrupt, last_front) = (options.interrupt.clone(), heard.clone());
    let watch = move |progress: Progress| match progress {
        Progress::Improved(points) => *last_front.lock().unwrap() = points.to_vec(),
        _ => interrupt.store(true, Ordering::Relaxed),
    };
    let front = solve_watched(&load("wide-200"), &options, watch).unwrap();
    assert_eq!(front.stopped, StopReason::Interrupted);
    assert_close(heard.lock().unwrap()[0][0], front.solutions[0].fuel_cost(), 1e-6);
}

#[test]
fn a_script_calls_the_programs_own_functions() {
    let text = "trucks_in(solution(instance, [[1], [2], [3], [4], [5], [6], [7], [8], [9], [10]], 0.5)) + args.spare";
    let mut script = ScriptRun::from_text("own", text);
    script.instance = Some(load("wide-10"));
    script.arguments.insert("spare".into(), "2".into());
    let result = script.run(|engine| {
        engine.register_fn("trucks_in", |plan: Solution| plan.routes().len() as i64);
    });
    assert!(matches!(result, Ok(ScriptResult::Text(ref text)) if text == "12"), "{result:?}");
    assert_has(&script.run(|_| ()).unwrap_err().to_string(), &["own", "trucks_in"]);

    let mut paper = ScriptRun::find("paper").unwrap();
    paper.instance = script.instance;
    assert!(matches!(paper.run(|_| ()), Ok(ScriptResult::Front(front)) if front.method == "paper"));
}
