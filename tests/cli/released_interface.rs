//! What programs could rely on in the first release is still there. `interface.json` was listed from its binary.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::*;

fn released(section: &str) -> Value {
    let text = std::fs::read_to_string(repo("tests/data/version1/interface.json")).unwrap();
    serde_json::from_str::<Value>(&text).unwrap()[section].take()
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

#[track_caller]
fn assert_has_all(present: &BTreeSet<&str>, wanted: &Value) {
    let missing: Vec<&str> = texts(wanted).into_iter().filter(|name| !present.contains(name)).collect();
    assert!(missing.is_empty(), "no longer there: {missing:?}");
}

#[test]
fn every_command_keeps_its_flags() {
    let sandbox = Sandbox::new();
    for (command, flags) in released("flags").as_object().unwrap() {
        let help = sandbox.ok(&command.split(' ').chain(["--help"]).collect::<Vec<_>>());
        let listed = help.lines().filter(|line| line.trim_start().starts_with('-'));
        assert_has_all(&listed.filter_map(|line| line.split(' ').find(|word| word.starts_with("--"))).collect(), flags);
    }
}

#[test]
fn every_script_function_keeps_its_name_and_number_of_parameters() {
    let sandbox = Sandbox::new();
    let definitions = sandbox.ok(&["reference", "--definitions"]);
    let signatures = definitions.lines().filter_map(|line| line.strip_prefix("fn ")?.split_once('('));
    let functions: Vec<String> =
        signatures.map(|(name, rest)| format!("{name}/{}", rest.matches(": ").count())).collect();
    assert_has_all(&functions.iter().map(String::as_str).collect(), &released("functions"));
    // These are Rhai's own names, so the definitions leave them out.
    sandbox.script("sleep(0); blob(1); blob(1, 2); [].pad(1, 0); instance.to_string(); instance.to_debug();", &[]);
    let bundled = sandbox.ok(&["bundled"]);
    assert_has_all(&bundled.lines().filter_map(|line| line.split_whitespace().next()).collect(), &released("bundled"));
}

#[test]
fn every_output_keeps_its_fields() {
    let sandbox = Sandbox::new();
    sandbox.write("study.yaml", "instances: [day.txt]\nmethods: [envelope, weighted-sum]\nseeds: 2\n");
    for output in released("outputs").as_array().unwrap() {
        let printed = sandbox.ok(&output["command"].as_str().unwrap().split(' ').collect::<Vec<_>>());
        let (file, fields) = (output["file"].as_str(), texts(&output["fields"]));
        let text = file.map_or(printed, |file| sandbox.read(file));
        if file.is_some_and(|file| file.ends_with(".csv")) {
            // A program may take columns by their places, so new ones go at the end.
            let headings: Vec<&str> = text.trim_start_matches('\u{feff}').lines().next().unwrap().split(',').collect();
            assert_eq!(headings[..fields.len()], fields, "{file:?}");
        } else if !fields.is_empty() {
            let json: Value = serde_json::from_str(&text).unwrap();
            fields.iter().for_each(|field| assert!(json.pointer(field).is_some(), "{}: {field}", output["command"]));
        }
    }
}
