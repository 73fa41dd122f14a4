use serde_json::json;

use crate::support::*;

#[test]
fn each_kind_of_fault_is_named() {
    let (sandbox, instance) = (Sandbox::new(), case("wait_then_hurry.txt"));
    let front = sandbox.solve(&instance, &["--points", "3"]);
    let faults = [
        ("/solutions/0/fuel_cost", json!(1.0), "states fuel_cost as 1"),
        ("/solutions/0/co2_kg", json!(1.0), "co2_kg"),
        ("/solutions/0/routes/0/customers", json!([1, 1]), "(Early) is visited 2 times"),
        ("/solutions/0/routes/0/customers", json!([1, 9]), "no customer 9"),
        ("/solutions/0/routes/0/speeds_kmh", json!([60]), "1 speeds"),
        ("/solutions/0/routes/0/speeds_kmh/1", json!(95), "95 km/h"),
        ("/solutions/0/routes/0/speeds_kmh/1", json!(30), "(Late)"),
        ("/solutions/0/routes/0/departure_s", json!(10), "leaves at 10"),
        ("/solutions/1", front["solutions"][0].clone(), "dominated"),
        ("/settings/vehicle/capacity_kg", json!(900), "carries 1000 kg"),
        ("/solutions", json!([]), "no solutions"),
        ("/version", json!(4), "upgrade"),
    ];
    for (place, value, word) in faults {
        let mut broken = front.clone();
        *broken.pointer_mut(place).unwrap() = value;
        sandbox.write("broken.json", broken.to_string()).refuses(&["check", &instance, "broken.json"], &[word]);
    }
    sandbox
        .write("cut.json", &sandbox.read("front.json")[..900])
        .refuses(&["check", &instance, "cut.json"], &["cut off", "line"]);
}

#[test]
fn a_front_with_only_the_documented_fields_opens() {
    // 100 km at 70 km/h with 1000 kg on the way out, worked from the model's equation.
    let route = json!({"customers": [1], "speeds_kmh": [70, 70], "departure_s": 0});
    let speed: f64 = 70.0 / 3.6;
    let litres =
        1e5 / (44.0 * 737.0) * (33.0 / speed + (0.0981 * 6850.0 + 0.35 * 1.2041 * 3.912 * speed * speed) / 360.0);
    let plan = json!({"fuel_cost": 1.4 * litres, "driver_cost": 8.0 * (1e5 / speed + 600.0) / 3600.0, "co2_kg": 2.68 * litres, "routes": [route]});
    let sandbox = Sandbox::new();
    sandbox.write("bare.json", json!({"format": "greenfront.front", "version": 1, "solutions": [plan]}).to_string());
    assert_has(&sandbox.ok(&["check", &case("one_speed.txt"), "bare.json"]), &["ok: 1 plan"]);
    assert_eq!(solutions(&sandbox.solve(&case("one_speed.txt"), &["--start", "bare.json"])).len(), 1);
}

#[test]
fn a_front_made_for_other_trucks_draws_a_warning() {
    let (sandbox, instance) = (Sandbox::new(), case("heavy_first.txt"));
    sandbox.write("big.yaml", "vehicle: {capacity_kg: 9000}");
    sandbox.ok(&["solve", &instance, "--config", "big.yaml", "--out", "big.json"]);
    let warnings = |flags: &[&str]| {
        expect_code(sandbox.command(&[&["check", &instance, "big.json"], flags].concat()).output().unwrap(), 0).1
    };
    assert_has(&warnings(&[]), &["warning", "trucks that it records"]);
    assert_eq!(warnings(&["--config", "big.yaml"]), "");
    sandbox.refuses(&["convert", &instance, "--config", "big.yaml", "--out", "big.yaml"], &["destroy the input"]);
}
