//! What users stored with each released format version still opens whole. Never edit these samples; add a folder.

use crate::support::*;

fn stored(name: &str) -> String {
    repo(&format!("tests/data/version1/{name}"))
}

#[test]
fn version_1_instances_settings_and_fronts_open_whole() {
    let (sandbox, instance, front) = (Sandbox::new(), stored("instance.yaml"), stored("front.json"));
    sandbox.ok(&["check", &instance, &front, "--config", &stored("settings.yaml")]);
    sandbox.write("copy.rhai", "load_front(instance, args.front)");
    sandbox.ok(&["run", "copy.rhai", &instance, "--set", &format!("front={front}"), "--out", "copy.json"]);
    let original: serde_json::Value = serde_json::from_str(&std::fs::read_to_string(&front).unwrap()).unwrap();
    let copy = sandbox.json("copy.json");
    assert_eq!((points(&copy), &copy["settings"]), (points(&original), &original["settings"]));
    assert_eq!(copy["instance"]["fingerprint"], original["instance"]["fingerprint"]);
    assert_has(&sandbox.ok(&["compare", &front, &stored("front.csv")]), &["100.0%"]);
    sandbox.ok(&["pick", &front, "--out", "sheet.csv"]);
}

/// Checks the samples of a version from 2 on, copies their front with its `fields`, and returns the sheet of a plan.
fn sheet_of_stored(version: u32, fields: &[&str]) -> String {
    let stored = |name: &str| repo(&format!("tests/data/version{version}/{name}"));
    let (sandbox, instance, front) = (Sandbox::new(), stored("instance.yaml"), stored("front.json"));
    sandbox.ok(&["check", &instance, &front]);
    sandbox.ok(&["check", &stored("day.csv"), &front, "--config", &stored("settings.yaml")]);
    sandbox.write("copy.rhai", "load_front(instance, args.front)");
    sandbox.ok(&["run", "copy.rhai", &instance, "--set", &format!("front={front}"), "--out", "copy.json"]);
    let original: serde_json::Value = serde_json::from_str(&std::fs::read_to_string(&front).unwrap()).unwrap();
    let mut copy = sandbox.json("copy.json");
    // A route that was stored without a label gains its number.
    for (index, route) in copy["solutions"][0]["routes"].as_array_mut().unwrap().iter_mut().enumerate() {
        assert_eq!(route.as_object_mut().unwrap().remove("label").unwrap(), (index + 1).to_string());
    }
    assert_eq!((&original["version"], points(&copy)), (&version.into(), points(&original)));
    let common = ["/objectives", "/settings/fleet", "/settings/break", "/unserved/0/customer", "/instance/fingerprint"];
    for field in common.iter().chain(fields) {
        assert_eq!(copy.pointer(field).unwrap(), original.pointer(field).unwrap(), "{field}");
    }
    assert_has(&sandbox.ok(&["compare", &front, &stored("front.csv")]), &["100.0%"]);
    sandbox.ok(&["pick", &front, "--out", "sheet.csv"]);
    sandbox.read("sheet.csv")
}

#[test]
fn version_2_instances_settings_and_fronts_open_whole() {
    assert_has(&sheet_of_stored(2, &[]), &["type,break_start,break_end", "North yard"]);
}

#[test]
fn version_3_instances_settings_and_fronts_open_whole() {
    let fields = ["/settings/buffer_min", "/settings/oversize", "/solutions/0/routes", "/solutions/0/distance_cost"];
    assert_has(&sheet_of_stored(3, &fields), &["trip", "collect_kg"]);
}

#[test]
fn named_vehicles_a_replanned_front_and_found_addresses_open_whole() {
    let (sandbox, stored) = (Sandbox::new(), |name: &str| repo(&format!("tests/data/version3/dispatch/{name}")));
    sandbox.ok(&["check", &stored("day.csv"), &stored("front.json")]);
    sandbox.ok(&["pick", &stored("front.json"), "--out", "sheet.html"]);
    assert_has(&sandbox.read("sheet.html"), &["FL 101", "Planned again at 09:30.", "New order."]);
    // Every address is known, so the server is never asked.
    sandbox.ok(&["locate", &stored("addresses.csv"), "--nominatim", "http://127.0.0.1:1", "--out", "located.csv"]);
    assert_has(&sandbox.read("located.csv"), &[",house", ",street"]);
}

#[test]
fn a_version_1_campaign_folder_is_analysed_and_carried_on() {
    let sandbox = Sandbox::new();
    for path in glob::glob(&stored("campaign/**/*.json")).unwrap().map(Result::unwrap) {
        sandbox.write(path.strip_prefix(stored("")).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
    }
    assert_has(&sandbox.ok(&["campaign", "analyse", "campaign"]), &["envelope", "few"]);
    assert_eq!(sandbox.ok(&["campaign", "commands", &stored("campaign.yaml"), "--out", "campaign"]), "");
}

#[test]
fn fronts_planned_without_road_times_open_and_are_checked_as_such() {
    let sandbox = Sandbox::new();
    let check = |table: &str, front: &str| {
        let output = sandbox.command(&["check", table, &stored(front), "--quiet"]).output().unwrap();
        assert_has(&expect_code(output, 0).1, &["planned without road times"]);
    };
    // Its one route is late at the router's speeds.
    let (table, front) = (stored("osrm/day.csv"), stored("osrm/front.json"));
    check(&table, "osrm/front.json");
    sandbox.write("copy.rhai", "load_front(instance, args.front)");
    sandbox.ok(&["run", "copy.rhai", &table, "--set", &format!("front={front}"), "--out", "copy.json"]);
    let original = serde_json::from_str(&std::fs::read_to_string(&front).unwrap()).unwrap();
    assert_eq!(points(&sandbox.json("copy.json")), points(&original));
    // This one was planned on straight lines, and the table has since been given a roads file.
    sandbox.write("day.csv", std::fs::read(&table).unwrap());
    sandbox.write("day.roads.json", std::fs::read(stored("osrm/day.osrm.json")).unwrap());
    check("day.csv", "osrm/front_on_straight_lines.json");
}
