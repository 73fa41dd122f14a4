//! Road times from routers' answers, CSV matrices and YAML. The samples all describe the same three places.

use crate::support::*;

/// No sample has a road from Depot to Heavy, so that cell is the way past Light: 40 + 30 km in 40 + 30 minutes.
const DISTANCES_M: [f64; 9] = [0.0, 40000.0, 70000.0, 41000.0, 0.0, 30000.0, 42000.0, 31500.0, 0.0];
const TIMES_S: [f64; 9] = [0.0, 2400.0, 4200.0, 2460.0, 0.0, 1800.0, 3900.0, 1890.0, 0.0];

fn sample(name: &str) -> String {
    repo(&format!("tests/data/roads/{name}"))
}

fn day() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", std::fs::read(sample("day.csv")).unwrap());
    sandbox
}

/// An instance as `convert` writes it, and the notes on reading it.
struct Loaded {
    version: u64,
    distances_m: Vec<f64>,
    times_s: Option<Vec<f64>>,
    notes: String,
}

#[track_caller]
fn load(sandbox: &Sandbox, arguments: &[&str]) -> Loaded {
    let output = sandbox.command(&[&["convert", "--out", "loaded.yaml"], arguments].concat()).output().unwrap();
    let notes = expect_code(output, 0).1;
    let file: serde_yaml::Value = serde_yaml::from_str(&sandbox.read("loaded.yaml")).unwrap();
    let matrix = |key: &str| Some(file[key].as_str()?.split_whitespace().map(|cell| cell.parse().unwrap()).collect());
    let version = file["version"].as_u64().unwrap();
    Loaded { version, distances_m: matrix("distances_m").unwrap(), times_s: matrix("road_times_s"), notes }
}

#[test]
fn every_router_gives_the_same_roads_in_its_own_units() {
    let sandbox = day();
    let batch = format!(r#"{{"solution": {}}}"#, std::fs::read_to_string(sample("graphhopper.json")).unwrap());
    sandbox.write("batch.json", batch);
    let samples = glob::glob(&sample("*.json")).unwrap().map(|path| path.unwrap().display().to_string());
    let answers: Vec<String> = samples.chain(["batch.json".into()]).collect();
    assert_eq!(answers.len(), 8);
    for answer in answers {
        let loaded = load(&sandbox, &["day.csv", "--matrix", &answer]);
        assert_eq!(loaded.distances_m, DISTANCES_M, "{answer}");
        assert_eq!(loaded.times_s.unwrap(), TIMES_S, "{answer}");
        assert_has(&loaded.notes, &["distances and road times come from", "from Depot to Heavy"]);
        assert!(!loaded.notes.contains("not limited"));
    }
}

#[test]
fn a_null_takes_its_distance_and_its_time_from_the_same_way() {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", "name,kg\nDepot,0\nLane,1\nMotorway,1\nFar,1\n");
    // From Depot to Far, the way past Lane is 2 km in 600 s, and the way past Motorway 10 km in 400 s.
    let distances = "[0,1000,5000,null],[1000,0,5000,1000],[5000,5000,0,5000],[2000,1000,5000,0]";
    let times = "[0,300,200,null],[300,0,200,300],[200,200,0,200],[400,300,200,0]";
    let as_csv = |unit: &str, rows: &str| {
        let rows = rows.trim_matches(['[', ']']).split("],[").enumerate().map(|(at, row)| format!("{at},{row}\n"));
        format!("{unit},0,1,2,3\n{}", rows.collect::<String>())
    };
    sandbox.write("both.json", format!(r#"{{"distances": [{distances}], "durations": [{times}]}}"#));
    sandbox.write("m.csv", as_csv("m", distances)).write("s.csv", as_csv("s", times));
    for flags in [&["--matrix", "both.json"][..], &["--matrix", "m.csv", "--times", "s.csv"]] {
        let loaded = load(&sandbox, &[&["day.csv"], flags].concat());
        assert_eq!((loaded.distances_m[3], loaded.times_s.unwrap()[3]), (2000.0, 600.0));
    }
}

#[test]
fn a_bad_answer_is_refused_with_its_cause() {
    let sandbox = day();
    let square = "[[0,1,1],[1,0,1],[1,1,0]]";
    let element = |to: usize| format!(r#"{{"destinationIndex": {to}, "distanceMeters": 5, "duration": "1s"}}"#);
    for (text, words) in [
        (format!("{{\"distances\": {square},\n\"durations\": [[0,1,1],\n[1,0],[1,1,0]]}}"), ["line 3", "2 values"]),
        (format!("{{\"distances\": {square},\n\"times\": [[0,1,1]]}}"), ["line 2", "1 rows"]),
        (format!(r#"{{"distances": {square}, "metadata": {{"query": {{"units": "yd"}}}}}}"#), ["`yd`", "kilometres"]),
        (format!(r#"{{"times": {square}}}"#), ["no `distances`", "GraphHopper"]),
        (r#"{"code": "TooBig", "message": "Too many"}"#.into(), ["TooBig: Too many", "no matrix"]),
        (r#"{"error_code": 171, "error": "No edges"}"#.into(), ["No edges", "no matrix"]),
        (r#"[{"error": {"code": 403, "message": "No key"}}]"#.into(), ["No key", "no matrix"]),
        (r#"{"sources_to_targets": [[{"from_index": 1, "distance": 1}]]}"#.into(), ["from 1 to 0", "row 0"]),
        (format!("[{}, {}]", element(0), element(2)), ["destination 1", "missing"]),
        (format!("[{}, {}]", element(0), element(0)), ["destination 0", "repeated"]),
        (format!("[{}]", element(0).replace("1s", "1 min")), ["`1 min`", "not a duration"]),
        (square.into(), ["bare list", "\"distances\""]),
    ] {
        sandbox.write("answer.json", text);
        sandbox.refuses(&["solve", "day.csv", "--matrix", "answer.json"], &[&["answer.json"], &words[..]].concat());
    }
}

#[test]
fn a_matrix_of_times_is_read_in_its_stated_unit() {
    let sandbox = day();
    sandbox.write("bare.csv", "0;40;70\n41;0;30\n65;31,5;0\n");
    sandbox.write("unit.yaml", "input: {time_matrix: bare.csv, time_unit_s: 60}");
    sandbox.write("short.csv", "mm:ss,0,1,2\n0,0:00,40:00,70:00\n1,41:00,0,30:00\n2,65:00,31:30,0\n");
    for flags in [
        ["--times", &sample("minutes.csv")],
        ["--times", &sample("clock.csv")],
        ["--times", "short.csv"],
        ["--config", "unit.yaml"],
    ] {
        assert_eq!(load(&sandbox, &[&["day.csv"], &flags[..]].concat()).times_s.unwrap(), TIMES_S, "{flags:?}");
    }
    let prplib = load(&sandbox, &[&case("heavy_first.txt"), "--times", &sample("clock.csv")]);
    assert_eq!(prplib.times_s.unwrap(), TIMES_S);
    sandbox.write("hours.csv", "h:mm,0,1,2\n0,0,1:05,1:05\n1,1:05,0,1:05\n2,1:05,1:05,0\n");
    let replaced = load(&sandbox, &["day.csv", "--matrix", &sample("osrm.json"), "--times", "hours.csv"]);
    assert_eq!(replaced.times_s.unwrap()[1], 3900.0);
    sandbox.write("swapped.csv", "0,1:10:00,0:40:00\n0:41:00,0:30:00,0\n1:05:00,0,0:31:30\n");
    assert_has(&load(&sandbox, &["day.csv", "--times", "swapped.csv"]).notes, &["from Light to itself", "order"]);
}

#[test]
fn a_matrix_of_times_is_never_guessed_at() {
    let sandbox = day();
    let with_cell = |corner: &str, cell: &str| format!("{corner},0,1,2\n0,0,0,0\n1,0,0,{cell}\n2,0,0,0\n");
    for (text, words) in [
        (with_cell("", "40"), ["line 3", "input.time_unit_s"]),
        (with_cell("h:mm:ss", "40"), ["line 3", "no unit"]),
        (with_cell("min", "1:05"), ["line 3", "ambiguous"]),
        (with_cell("min", "1:75:00"), ["line 3", "not a time"]),
        (with_cell("min", "-4"), ["line 3", "-240 s"]),
        (with_cell("km", "40"), ["line 1", "--matrix"]),
        ("s,0,1,2\n0,0,1,null\n1,1,0,null\n2,1,1,0\n".into(), ["no road time", "from Depot to Heavy"]),
        (r#"{"durations": [[0]]}"#.into(), ["JSON", "--matrix"]),
    ] {
        sandbox.write("times.csv", text);
        sandbox.refuses(&["solve", "day.csv", "--times", "times.csv"], &[&["times.csv"], &words[..]].concat());
    }
    sandbox.refuses(&["solve", "day.csv", "--times", "times.csv", "--out", "times.csv"], &["destroy the input"]);
}

#[test]
fn yaml_keeps_road_times_and_prplib_says_that_it_cannot() {
    let sandbox = day();
    let loaded = load(&sandbox, &[&sample("instance.yaml")]);
    assert_eq!((loaded.version, loaded.times_s.unwrap()), (2, TIMES_S.to_vec()));
    assert_eq!(load(&sandbox, &["day.csv"]).version, 1);
    let output = sandbox.command(&["convert", &sample("instance.yaml"), "--out", "day.txt"]).output().unwrap();
    assert_has(&expect_code(output, 0).1, &["no place for", "road times"]);
    let text = std::fs::read_to_string(sample("instance.yaml")).unwrap();
    sandbox.write("bad.yaml", text.replace("1800", "-1")).refuses(&["solve", "bad.yaml"], &["line 9", "road time"]);
    sandbox.write("bad.yaml", text.replace("version: 2", "version: 4")).refuses(&["solve", "bad.yaml"], &["upgrade"]);
}

#[test]
fn the_roads_file_beside_a_table_is_found_and_preferred() {
    let sandbox = day();
    sandbox.write("day.roads.json", std::fs::read(sample("osrm.json")).unwrap());
    assert_eq!(load(&sandbox, &["day.csv"]).times_s.unwrap(), TIMES_S);
    sandbox.write("day.distances.csv", "0,50,50\n50,0,50\n50,50,0\n");
    let loaded = load(&sandbox, &["day.csv"]);
    assert_eq!(loaded.distances_m, DISTANCES_M);
    assert_has(&loaded.notes, &["day.roads.json is used rather than day.distances.csv"]);
    assert_eq!(load(&sandbox, &["day.csv", "--matrix", "day.distances.csv"]).distances_m[1], 50000.0);
}

#[test]
fn a_day_on_the_globe_without_road_times_says_so_in_one_note() {
    let sandbox = day();
    let notes = load(&sandbox, &["day.csv"]).notes;
    assert_eq!(notes.lines().count(), 1, "{notes}");
    assert_has(&notes, &["great circle", "not limited by any road", "greenfront roads day.csv"]);
    sandbox.write("converted.yaml", sandbox.read("loaded.yaml"));
    assert_eq!(load(&sandbox, &["converted.yaml"]).notes.matches("not limited").count(), 1);
    assert!(!load(&sandbox, &["converted.yaml", "--times", &sample("clock.csv")]).notes.contains("not limited"));
    sandbox.write("day.osrm.json", std::fs::read(repo("tests/data/samples/osrm.json")).unwrap());
    assert_eq!(load(&sandbox, &["day.csv"]).notes.matches("not limited").count(), 1);
    assert!(!load(&sandbox, &[&case("heavy_first.txt")]).notes.contains("not limited"));
}
