//! Solomon, VRPLIB and YAML instances, and `convert`.

use greenfront::{Instance, Settings, load_instance};

use crate::support::*;

fn sample(name: &str) -> String {
    std::fs::read_to_string(repo(&format!("tests/data/samples/{name}"))).unwrap()
}

/// The file's name gives no hint of its format.
fn load(text: &str, settings: &Settings) -> Instance {
    load_instance(Sandbox::new().write("day", text).path("day"), settings).unwrap()
}

fn numbers(instance: &Instance) -> Vec<f64> {
    let nodes = instance.nodes().iter().flat_map(|node| [node.demand_kg, node.ready_s, node.due_s, node.service_s]);
    nodes
        .chain(
            (0..=instance.size()).flat_map(|from| (0..=instance.size()).map(move |to| instance.distance_m(from, to))),
        )
        .collect()
}

#[test]
fn solomon_and_vrplib_agree_at_the_stated_scale() {
    let mut settings = Settings::default();
    let solomon = load(&sample("solomon.txt"), &settings);
    assert_eq!(numbers(&solomon), numbers(&load(&sample("windows.vrp").to_lowercase(), &settings)));
    assert_eq!((&numbers(&solomon)[4..8], solomon.distance_m(0, 1)), (&[730.0, 3600.0, 12_000.0, 900.0][..], 50_000.0));
    assert_eq!(solomon.settings().vehicles, Some(2));
    assert_has(&solomon.notes()[0], &["1000 m", "60 s", "73.0000 kg"]);
    (settings.input.distance_unit_m, settings.input.time_unit_s, settings.input.demand_unit_kg) =
        (Some(100.0), Some(1.0), Some(2.0));
    let scaled = load(&sample("solomon.txt"), &settings);
    assert_eq!((&numbers(&scaled)[4..8], scaled.distance_m(0, 1)), (&[20.0, 60.0, 200.0, 15.0][..], 5000.0));
    assert_eq!(scaled.settings().vehicle.capacity_kg, Some(100.0));
}

#[test]
fn every_matrix_layout_gives_the_same_distances() {
    let (text, settings) = (sample("explicit.vrp"), Settings::default());
    let expected = load(&text, &settings);
    assert_eq!(expected.distance_m(1, 3), 24_000.0);
    for (layout, values) in [
        ("FULL_MATRIX", "0 12 13 14\n12 0 23 24 13 23 0 34\n14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
    ] {
        assert_eq!(
            numbers(&load(&text.replace("LOWER_ROW", layout).replace("12\n13 23\n14 24 34", values), &settings)),
            numbers(&expected)
        );
    }
    let moved = load(&text.replace("1 0\n2 4\n3 5", "1 5\n2 4\n3 0").replace("1\n-1", "3\n-1"), &settings);
    assert_eq!([1, 2, 3].map(|to| moved.distance_m(0, to)), [13_000.0, 23_000.0, 34_000.0]);
}

#[test]
fn faults_and_unmodelled_features_are_named_with_their_line() {
    let faults = [
        ("windows.vrp", "1\n-1", "1\n2\n-1", ["line 23", "several depots"]),
        ("windows.vrp", "DEPOT_SECTION", "PRIZE_SECTION\n2 1\nDEPOT_SECTION", ["line 23", "optional customers"]),
        ("windows.vrp", "VEHICLES : 2", "DISTANCE : 200", ["line 4", "route length"]),
        ("windows.vrp", "2 60 200", "2 200 60", ["line 20", "backwards"]),
        ("windows.vrp", "3 25", "3 -25", ["line 16", "demand"]),
        ("windows.vrp", "3 10 40", "3 NaN 40", ["line 11", "NaN"]),
        ("windows.vrp", "4 100 400\nDEPOT_SECTION\n1\n-1\nEOF\n", "", ["line 21", "cut off"]),
        ("windows.vrp", "DIMENSION : 4", "DIMENSION : 4000000000", ["line 3", "limit of 5000"]),
        ("windows.vrp", "EUC_2D", "GEO", ["line 7", "GEO"]),
        ("explicit.vrp", "13 23", "13", ["line 9", "5 values"]),
        ("solomon.txt", "400         15\n", "4", ["line 13", "6 values"]),
        ("solomon.txt", "60        200", "200 60", ["line 11", "backwards"]),
        ("by_hand.yaml", "demand_kg: 1100", "demand_kg: -1", ["line 11", "demand of Dock 4"]),
        ("by_hand.yaml", "demand_kg: 900", "demand: 900", ["line 7", "`demand_kg`"]),
        ("by_hand.yaml", "0, 70000]", "0]", ["line 14", "2 values"]),
        ("by_hand.yaml", "0, 70000]", "0, .nan]", ["line 14", "NaN"]),
        ("by_hand.yaml", "[0, 45000", &"[".repeat(100_000), ["line 13", "nested"]),
    ];
    let sandbox = Sandbox::new();
    for (name, right, wrong, [line, cause]) in faults {
        sandbox.write(name, sample(name).replace(right, wrong)).refuses(&["solve", name], &[name, line, cause]);
    }
    std::fs::File::create(sandbox.path("huge")).unwrap().set_len(1 << 30).unwrap();
    sandbox.refuses(&["solve", "huge"], &["limit of 512 MB"]);
}

#[test]
fn converting_keeps_every_number_and_says_what_prplib_cannot_hold() {
    let sandbox = Sandbox::new();
    for source in
        [case("customers.csv"), repo("tests/data/samples/solomon.txt"), repo("tests/data/samples/by_hand.yaml")]
    {
        let original = load_instance(&source, &Settings::default()).unwrap();
        sandbox.ok(&["convert", &source, "--out", "day.yaml"]);
        assert_has(
            &expect_code(sandbox.command(&["convert", "day.yaml", "--out", "day.txt"]).output().unwrap(), 0).1,
            &["coordinates"],
        );
        let [yaml, prplib] = ["day.yaml", "day.txt"].map(|name| load(&sandbox.read(name), &Settings::default()));
        assert_eq!((yaml.nodes(), yaml.settings()), (original.nodes(), original.settings()));
        assert_eq!((numbers(&yaml), numbers(&prplib)), (numbers(&original), numbers(&original)));
    }
    let whole = sandbox.read("day.yaml");
    for length in (0..whole.trim_end().len()).filter(|&length| whole.is_char_boundary(length)) {
        assert!(
            load_instance(sandbox.write("cut", &whole[..length]).path("cut"), &Settings::default()).is_err(),
            "{}",
            &whole[..length]
        );
    }
    sandbox.refuses(&["convert", "day.txt", "--out", "day.txt"], &["destroy"]);
}
