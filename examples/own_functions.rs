//! Runs a script that calls a Rust function: here, a third criterion for a dominance rule.
//!
//!     cargo run --example own_functions

use greenfront::{ScriptResult, ScriptRun, Settings, Solution, load_instance};

const SCRIPT: &str = "
let front = archive(dominance_by(|plan| [plan.fuel_cost, plan.driver_cost, longest_route_km(plan)]));
front.add_all(envelope(instance));
pls(front, #{ max_steps: args.steps });
front
";

fn longest_route_km(plan: Solution) -> f64 {
    plan.routes().iter().map(|route| route.distance_m() / 1000.0).fold(0.0, f64::max)
}

fn main() -> greenfront::Result<()> {
    let mut script = ScriptRun::from_text("three_criteria", SCRIPT);
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/wide-10.txt");
    script.instance = Some(load_instance(path, &Settings::default())?);
    script.arguments.insert("steps".into(), "20".into());
    let result = script.run(|engine| {
        engine.register_fn("longest_route_km", longest_route_km);
    })?;
    if let ScriptResult::Front(front) = result {
        let shortest_km = front.solutions.iter().cloned().map(longest_route_km).fold(f64::INFINITY, f64::min);
        println!("{} plans. One of them has no route longer than {shortest_km:.0} km.", front.solutions.len());
    }
    Ok(())
}
