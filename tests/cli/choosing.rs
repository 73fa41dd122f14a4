use serde_json::{Value, json};

use crate::support::*;

fn pick(sandbox: &Sandbox, flags: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[&["pick", "front.json", "--json"], flags].concat())).unwrap()
}

#[test]
fn each_criterion_picks_its_worked_plan() {
    let plan = |(fuel, driver): (f64, f64)| json!({"fuel_cost": fuel, "driver_cost": driver, "co2_kg": 2.0 * fuel, "routes": [{"customers": [1], "speeds_kmh": [60, 60]}]});
    let plans = [(100.0, 200.0), (104.0, 170.0), (110.0, 150.0), (125.0, 130.0), (140.0, 120.0)].map(plan);
    let sandbox = Sandbox::new();
    sandbox.write("front.json", json!({"format": "greenfront.front", "version": 1, "solutions": plans}).to_string());
    let expected: [(&[&str], usize); 8] = [
        (&[], 3),
        (&["--cheapest"], 3),
        (&["--greenest"], 0),
        (&["--fastest"], 4),
        (&["--knee"], 2),
        (&["--max-co2", "208"], 1),
        (&["--max-co2", "9999"], 3),
        (&["--carbon-price", "200"], 2),
    ];
    expected.into_iter().for_each(|(flags, index)| assert_eq!(pick(&sandbox, flags)["index"], index, "{flags:?}"));
    // 45 more for 50 kg less.
    assert_has(&sandbox.ok(&["pick", "front.json", "--greenest"]), &["900.00 for each tonne"]);
    sandbox.refuses(&["pick", "front.json", "--max-co2", "150"], &["no plan", "200.00 kg"]);
    sandbox.refuses(&["pick", "front.json", "--out", "sheet.csv"], &["does not describe"]);
    expect_code(sandbox.command(&["pick", "front.json", "--knee", "--fastest"]).output().unwrap(), 2);
}

#[test]
fn the_drivers_sheet_has_the_worked_schedule_and_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("day.txt", std::fs::read_to_string(case("wait_then_hurry.txt")).unwrap().replace("Early", "=1+1"));
    sandbox.solve("day.txt", &[]);
    sandbox.ok(&["pick", "front.json", "--cheapest", "--out", "sheet.csv"]);
    let sheet = sandbox.read("sheet.csv");
    let expected = [
        "1,1,Depot,'=1+1,1,00:00:00,30.00,55.19,1000.0,00:32:37,87.4,5.0,500.0",
        "1,2,'=1+1,Late,2,02:05:00,65.00,83.57,500.0,02:51:40,0.0,5.0,500.0",
    ];
    // The last two cells are the litres and the CO2.
    let schedule = sheet.lines().skip(1).take(2).map(|line| line.rsplitn(3, ',').last().unwrap());
    assert_eq!(schedule.collect::<Vec<_>>(), expected);
}

#[test]
fn steering_into_a_table_says_which_plan_was_chosen() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    let warnings = |out: &str| expect_code(sandbox.piped(&["steer", &instance, "--out", out], "a\nstop\n"), 0).1;
    assert!(!warnings("front.json").contains("chosen plan"));
    assert_has(&warnings("front.csv"), &[&format!("is number {},", sandbox.json("front.json")["run"]["chosen"])]);
}

#[test]
fn a_one_point_front_works_throughout() {
    let (sandbox, instance) = (Sandbox::new(), case("one_speed.txt"));
    assert_has(
        &expect_code(sandbox.piped(&["steer", &instance, "--out", "front.json"], "a\n\n"), 0).0,
        &["cheapest plan"],
    );
    for flags in [&["--knee"][..], &["--greenest"], &["--fastest"], &["--carbon-price", "50"], &["--max-co2", "50"]] {
        assert_eq!(pick(&sandbox, flags)["cost_per_tonne_saved"], Value::Null);
    }
    assert_has(&sandbox.ok(&["run", "fair_shifts", &instance]), &["1 plan"]);
}

#[test]
fn a_conversation_can_undo_contradict_save_and_stop() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/wide-10.txt"));
    let cap_kg = number(&solutions(&sandbox.solve(&instance, &[]))[20]["co2_kg"]).ceil();
    let input = format!("b\nat most {cap_kg} kg\nwhat\nundo\nat most {cap_kg} kg\nsave early.json\nb\nstop\n");
    let (out, errors) = expect_code(sandbox.piped(&["steer", &instance, "--out", "front.json"], &input), 0);
    assert_has(&out, &["CO2 kg", "hours", "trucks", "Which is better?", "Saved to early.json", "for each tonne saved"]);
    assert_has(&errors, &["contradicts answer 1", "`what` is not an answer"]);
    sandbox.ok(&["check", &instance, "early.json"]);
    sandbox.ok(&["check", &instance, "front.json"]);
    assert!((cap_kg - 2.0..=cap_kg).contains(&number(&pick(&sandbox, &[])["co2_kg"])));
}

#[test]
fn a_front_steered_by_trucks_and_time_keeps_both_and_passes_the_check() {
    let (sandbox, instance) = (Sandbox::new(), repo("tests/data/today/day.csv"));
    let input = "at most 1 truck\nat most 2 trucks\nback by 9:30\nstop\n";
    let (out, errors) = expect_code(sandbox.piped(&["steer", &instance, "--out", "front.json"], input), 0);
    assert_has(&out, &["litres", "Keeping to at most 2 trucks", "Keeping to every truck back by 09:30"]);
    assert_has(&errors, &["no plan was found with at most 1 truck"]);
    sandbox.ok(&["check", &instance, "front.json"]);
    for routes in solutions(&sandbox.json("front.json")).iter().map(|plan| plan["routes"].as_array().unwrap()) {
        let is_back = |route: &Value| number(&route["departure_s"]) + number(&route["duration_s"]) < 34_200.001;
        assert!(routes.len() == 2 && routes.iter().all(is_back));
    }
}

#[test]
fn fair_shifts_shortens_the_longest_shift_and_says_what_it_costs() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/mixed-20.txt"));
    let summary =
        sandbox.ok(&["run", "fair_shifts", &instance, "--set", "plans=40", "--set", "steps=30", "--out", "front.json"]);
    assert_has(&summary, &["longest shift", "extra cost"]);
    sandbox.ok(&["check", &instance, "front.json"]);
    let front = sandbox.json("front.json");
    let longest = |plan: &Value| {
        plan["routes"].as_array().unwrap().iter().map(|route| number(&route["duration_s"])).fold(0.0, f64::max)
    };
    assert!(
        solutions(&front).len() <= 40 && solutions(&front).iter().any(|plan| longest(plan) < longest(cheapest(&front)))
    );
}
