//! Figures and exports. The page's behaviour is tested in a browser, by tests/browser.

use serde_json::json;

use crate::support::*;

const MARKUP: &str = "</script><b a='1'>&\"x\u{1}";

#[test]
fn figures_have_labelled_axes_and_keep_names_as_text() {
    let sandbox = Sandbox::new();
    sandbox.solve(&repo("instances/wide-10.txt"), &["--points", "20"]);
    sandbox.write("a<i>&.dat", "150 120\n170 100\n");
    sandbox.ok(&["report", "front.json", "a<i>&.dat", "--title", MARKUP, "--by-speed", "--out", "both.svg"]);
    let text = sandbox.read("both.svg");
    let document = roxmltree::Document::parse(&text).unwrap();
    let labels: Vec<&str> =
        document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
    for expected in [&*MARKUP.replace('\u{1}', " "), "a<i>&.dat (2)", "envelope (20)", "CO₂ (kg)", "Paid time (h)"] {
        assert!(labels.contains(&expected), "no {expected} in {labels:?}");
    }
    assert_has(&labels.concat(), &["schematic", "km/h", "Fuel cost"]);
    sandbox.ok(&["report", "front.json", "--out", "one.png"]);
    let png = std::fs::read(sandbox.path("one.png")).unwrap();
    assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &1920u32.to_be_bytes()[..]));
}

#[test]
fn a_front_is_drawn_on_the_criterion_that_it_was_kept_for() {
    let sandbox = Sandbox::new();
    for (rule, axis) in [
        ("dominance(\"lorenz_durations\")", "Longest shift (h)"),
        ("dominance_by(\"mine\", |s| [s.total_cost, s.co2_kg])", "Criterion 2 of “mine”"),
    ] {
        sandbox.script(&format!("let front = archive({rule}); front.add_all(ils_soa(instance).solve(1).curve(9)); report(front, \"f.svg\")"), &[]);
        assert_has(&sandbox.read("f.svg"), &[axis]);
    }
}

#[test]
fn the_page_of_200_customers_and_200_points_is_under_2_mb() {
    let sandbox = Sandbox::new();
    assert!(solutions(&sandbox.solve(&repo("instances/wide-200.txt"), &["--time-limit", "1"])).len() > 190);
    sandbox.ok(&["report", "front.json", "--out", "page.html"]);
    assert!(sandbox.read("page.html").len() < 2_000_000);
}

#[test]
fn a_tile_address_names_one_server_and_the_three_parts() {
    let (sandbox, front) = (Sandbox::new(), repo("tests/data/version2/front.json"));
    for address in ["http://127.0.0.1/{z}/{x}.png", "127.0.0.1/{z}/{x}/{y}.png", "http:///{z}/{x}/{y}.png"] {
        let output = sandbox.command(&["report", &front, "--out", "page.html", "--tiles", address]).output().unwrap();
        assert_has(&expect_code(output, 2).1, &["with {z}, {x} and {y}"]);
    }
}

#[test]
fn geojson_has_longitude_first_and_needs_a_globe() {
    let sandbox = Sandbox::new();
    sandbox.solve(&case("customers.csv"), &[]);
    sandbox.ok(&["report", "front.json", "--out", "plan.geojson"]);
    let features = sandbox.json("plan.geojson")["features"].as_array().unwrap().clone();
    // Six places, and the seven legs of routes 2, 1, 4 and 5, 3.
    assert_eq!(
        (features.len(), &features[1]["geometry"]["coordinates"]),
        (13, &json!([[-1.55, 53.8], [-1.54, 53.99]]))
    );
    assert_eq!(features[2]["properties"]["name"], "Müller & Söhne");
    sandbox.solve(&case("one_speed.txt"), &[]);
    sandbox.refuses(&["pick", "front.json", "--out", "plan.geojson"], &["latitudes"]);
    sandbox.refuses(&["report", "front.json", "--plan", "1", "--out", "one.svg"], &["no plan 1"]);
    sandbox.ok(&["report", "front.json", "--map", "--out", "one.svg"]);
    assert!(!sandbox.read("one.svg").contains("NaN"));
}
