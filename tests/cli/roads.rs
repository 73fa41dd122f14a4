//! `greenfront roads`, and plans drawn along their roads.

use serde_json::{Value, json};

use crate::mock_router::{self, BEND, Mock, reply};
use crate::support::*;

fn day(places: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", mock_router::table(places));
    sandbox
}

#[track_caller]
fn assert_holds_the_map(roads: &Value, places: usize) {
    let matrix = |cell: fn(usize, usize) -> f64| -> Value {
        (0..places).map(|from| (0..places).map(|to| cell(from, to)).collect::<Value>()).collect()
    };
    assert!(roads["distances"] == matrix(mock_router::metres), "the distances differ");
    assert!(roads["durations"] == matrix(mock_router::seconds), "the times differ");
    assert_eq!(roads["sources"][2]["location"], json!([9.002, 47.0]));
}

#[test]
fn pages_make_up_the_whole_matrix_and_shrink_to_the_limit() {
    // 130 places are 2 × 2 pages of 100. Under 900 pairs, 100 and 50 are refused, and 6 × 6 pages of 25 follow.
    for (max_pairs, requests) in [(10_000, 4), (900, 2 + 36)] {
        let (sandbox, server) = (day(130), Mock::start(move |request, _| mock_router::osrm(request, max_pairs)));
        sandbox.ok(&["roads", "day.csv", "--osrm", &server.url]);
        assert_holds_the_map(&sandbox.json("day.roads.json"), 130);
        assert_eq!(server.requests().len(), requests);
    }
}

#[test]
fn valhalla_gets_the_laden_weight_and_its_kilometres_become_metres() {
    let (sandbox, server) = (day(60), Mock::start(|request, _| mock_router::valhalla(request, 400, 60)));
    sandbox.write("truck.yaml", "vehicle: {curb_weight_kg: 9500, capacity_kg: 8500}");
    sandbox.ok(&["roads", "day.csv", "--valhalla", &server.url, "--config", "truck.yaml", "--out", "other.json"]);
    assert_holds_the_map(&sandbox.json("other.json"), 60);
    let request = &server.requests()[0].json;
    assert_eq!((&request["costing"], &request["costing_options"]["truck"]["weight"]), (&json!("truck"), &json!(18.0)));
}

#[test]
fn valhalla_gets_the_heaviest_type_for_the_matrix_and_for_the_map() {
    let (sandbox, server) = (day(3), Mock::start(|request, _| mock_router::valhalla(request, 400, 3)));
    // 9,524 kg and a payload of 8,477 kg. The heavier type has no trucks.
    sandbox.write(
        "fleet.yaml",
        "fleet: [{name: van, preset: rigid-3.5t}, {name: rigid, preset: rigid-18t}, {name: off, preset: rigid-26t, count: 0}]",
    );
    sandbox.ok(&["roads", "day.csv", "--valhalla", &server.url, "--config", "fleet.yaml"]);
    let matrix_requests = server.requests().len();
    sandbox.solve("day.csv", &["--config", "fleet.yaml"]);
    sandbox.ok(&["pick", "front.json", "--valhalla", &server.url, "--out", "plan.geojson"]);
    assert!(server.requests().len() > matrix_requests);
    let mut requests = server.requests();
    // The van is asked for once, to see whether its own roads differ.
    requests.remove(matrix_requests - 1);
    for request in requests {
        assert_close(number(&request.json["costing_options"]["truck"]["weight"]), 18.001, 1e-9);
    }
}

#[test]
fn stale_matrices_do_not_stand_in_the_way_and_solve_finds_the_new_one() {
    let (sandbox, server) = (day(3), Mock::start(|request, _| mock_router::osrm(request, 100)));
    sandbox.write("day.roads.json", r#"{"distances": [[0]]}"#).write("day.distances.csv", "0,1\n1,0\n");
    sandbox.ok(&["roads", "day.csv", "--osrm", &format!("{}/maps/?key=abc", server.url)]);
    let target = &server.requests()[0].target;
    assert!(target.starts_with("/maps/table/v1/") && target.ends_with("&key=abc"), "{target}");
    let front = sandbox.solve("day.csv", &[]);
    let route = &cheapest(&front)["routes"][0];
    assert_eq!(number(&route["legs_m"][0]), mock_router::metres(0, number(&route["customers"][0]) as usize));
}

#[test]
fn a_passing_failure_is_retried() {
    let server = Mock::start(|request, index| match index {
        0 => reply(503, ""),
        1 => String::new(),
        _ => mock_router::osrm(request, 100),
    });
    let sandbox = day(3);
    sandbox.ok(&["roads", "day.csv", "--osrm", &server.url]);
    assert_holds_the_map(&sandbox.json("day.roads.json"), 3);
}

/// The error has `words` and not the address's key, and the folder is as it was.
#[track_caller]
fn assert_fails_cleanly(url: &str, flags: &[&str], words: &[&str]) {
    let sandbox = day(130);
    sandbox.write("day.roads.json", "earlier");
    let address = format!("{url}?key=secret");
    let output = sandbox.command(&[&["roads", "day.csv", "--osrm", &address], flags].concat()).output().unwrap();
    let error = expect_code(output, 1).1;
    assert_has(&error, &[words, &[url, "help:"]].concat());
    assert!(!error.contains("secret"), "{error}");
    assert_eq!(sandbox.read("day.roads.json"), "earlier");
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn a_server_that_is_down_is_named() {
    // The port of a connection's near end is ours, and nothing listens on it.
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let connection = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    assert_fails_cleanly(&format!("http://{}", connection.local_addr().unwrap()), &[], &["3 attempts", "is running"]);
}

#[test]
fn a_server_that_stops_half_way_leaves_no_partial_file() {
    let server = Mock::start(|request, index| {
        let whole = mock_router::osrm(request, 10_000);
        if index < 2 { whole } else { whole[..whole.len() / 2].to_owned() }
    });
    assert_fails_cleanly(&server.url, &[], &["no whole answer"]);
    assert_eq!(server.requests().len(), 2 + 3);
}

#[test]
fn a_server_that_hangs_is_timed_out() {
    let server = Mock::start(|_, _| {
        loop {
            std::thread::park();
        }
    });
    assert_fails_cleanly(&server.url, &["--timeout", "0.2"], &["more than 0.2 s", "--timeout"]);
}

#[test]
fn a_refusal_or_a_wrong_answer_is_explained() {
    for (answer, words) in [
        (reply(403, json!({"message": "No such key"})), ["403", "No such key"]),
        (reply(400, json!({"code": "TooBig"})), ["400", "TooBig"]),
        (reply(200, "<html>"), ["cannot be used", "server's own address"]),
        (reply(200, json!({"distances": [[0]], "durations": [[0]]})), ["cannot be used", "size"]),
    ] {
        assert_fails_cleanly(&Mock::start(move |_, _| answer.clone()).url, &[], &words);
    }
}

#[test]
fn a_redirect_is_not_followed() {
    let other = Mock::start(|request, _| mock_router::osrm(request, 10_000));
    let answer = reply(302, "").replace("Connection", &format!("Location: {}/\r\nConnection", other.url));
    assert_fails_cleanly(&Mock::start(move |_, _| answer.clone()).url, &[], &["redirects to", &other.url]);
    assert!(other.requests().is_empty());
}

#[test]
fn a_place_off_the_map_is_named_and_a_pair_without_a_road_is_warned_of() {
    let server = Mock::start(|request, _| mock_router::valhalla(request, 2500, 4));
    day(5).refuses(&["roads", "day.csv", "--valhalla", &server.url], &["no road to Place 4", "Nothing nearby"]);
    let answer = reply(200, json!({"distances": [[0, null], [5, 0]], "durations": [[0, null], [1, 0]]}));
    let (sandbox, server) = (day(2), Mock::start(move |_, _| answer.clone()));
    let output = sandbox.command(&["roads", "day.csv", "--osrm", &server.url]).output().unwrap();
    assert_has(&expect_code(output, 0).1, &["1 pair", "from Place 0 to Place 1"]);
    assert!(sandbox.json("day.roads.json")["distances"][0][1].is_null());
}

#[test]
fn a_place_whose_nearest_road_leads_nowhere_takes_one_nearby() {
    let server = Mock::start(|request, _| {
        // Place 3 is cut off, unless it is given a radius.
        let is_cut_off = |place: &Value| place["lon"] == 9.003 && place["radius"].is_null();
        let [sources, targets] = ["sources", "targets"].map(|key| request.json[key].as_array().unwrap());
        let whole = mock_router::valhalla(request, 2500, 5);
        let mut answer: Value = serde_json::from_str(whole.split_once("\r\n\r\n").unwrap().1).unwrap();
        for (from, to) in (0..sources.len()).flat_map(|from| (0..targets.len()).map(move |to| (from, to))) {
            if is_cut_off(&sources[from]) != is_cut_off(&targets[to]) {
                answer["sources_to_targets"][from][to] = json!({"distance": null, "time": null});
            }
        }
        reply(200, answer)
    });
    let sandbox = day(5);
    let output = sandbox.command(&["roads", "day.csv", "--valhalla", &server.url]).output().unwrap();
    assert_has(&expect_code(output, 0).1, &["nearest to Place 3", "100 m"]);
    assert_holds_the_map(&sandbox.json("day.roads.json"), 5);
    // The other places keep their nearest roads.
    let targets = server.requests()[1].json["targets"].clone();
    assert_eq!(targets.as_array().unwrap().iter().filter(|place| !place["radius"].is_null()).count(), 1);
}

#[test]
fn nothing_is_sent_without_one_server_and_a_table_on_the_globe() {
    let (sandbox, server) = (day(3), Mock::start(|_, _| reply(500, "")));
    for flags in [&[][..], &["--osrm", "no-scheme"], &["--osrm", &server.url, "--valhalla", &server.url]] {
        expect_code(sandbox.command(&[&["roads", "day.csv"], flags].concat()).output().unwrap(), 2);
    }
    sandbox.write("plane.csv", "name,x,y,kg\nYard,0,0,0\nShop,1,1,5\n");
    sandbox.refuses(&["roads", "plane.csv", "--osrm", &server.url], &["Yard has no latitude"]);
    sandbox.refuses(&["roads", &case("heavy_first.txt"), "--osrm", &server.url], &["not a customer table"]);
    sandbox.refuses(&["roads", "day.csv", "--osrm", &server.url, "--out", "day.csv"], &["destroy the input"]);
    assert!(server.requests().is_empty());
}

/// The points of each leg in a GeoJSON file, with its stated length.
fn lines(geojson: &Value) -> Vec<(Vec<[f64; 2]>, f64)> {
    let features = geojson["features"].as_array().unwrap().iter();
    let line = |feature: &Value| {
        let points = serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        (points, number(&feature["properties"]["distance_km"]))
    };
    features.filter(|feature| feature["geometry"]["type"] == "LineString").map(line).collect()
}

#[test]
fn a_plan_is_drawn_along_its_roads() {
    let sandbox = day(3);
    sandbox.solve("day.csv", &[]);
    let osrm = Mock::start(|request, _| mock_router::osrm(request, 0));
    let valhalla = Mock::start(|request, _| mock_router::valhalla(request, 0, 3));
    for (flag, server) in [("--osrm", &osrm), ("--valhalla", &valhalla)] {
        sandbox.ok(&["pick", "front.json", "--out", "plan.geojson", flag, &server.url]);
        let legs = lines(&sandbox.json("plan.geojson"));
        assert!(legs.len() == 3 && legs.iter().all(|(points, _)| points[2] == BEND), "{legs:?}");
    }
    sandbox.ok(&["report", "front.json", "--out", "map.svg", "--osrm", &osrm.url]);
    let svg = sandbox.read("map.svg");
    let figure = roxmltree::Document::parse(&svg).unwrap();
    // A leg has its two stops and the three points of its road.
    let is_road = |node: &roxmltree::Node| {
        node.has_tag_name("polyline") && node.attribute("points").unwrap().split_whitespace().count() == 5
    };
    assert_eq!(figure.descendants().filter(is_road).count(), 3);
    sandbox.ok(&["report", "front.json", "--out", "page.html", "--osrm", &osrm.url]);
    let page = sandbox.read("page.html");
    assert_eq!(page.matches(&json!(BEND).to_string()).count(), 3);
    assert!(!page.contains(&osrm.url));
}

#[test]
fn a_leg_without_a_road_is_drawn_straight_but_a_refusal_draws_nothing() {
    let sandbox = day(3);
    sandbox.solve("day.csv", &[]);
    let refusing = Mock::start(|_, _| reply(403, ""));
    sandbox.refuses(&["pick", "front.json", "--out", "plan.geojson", "--osrm", &refusing.url], &["403"]);
    assert!(!sandbox.path("plan.geojson").exists());
    let server = Mock::start(|request, index| match index {
        0 => reply(400, json!({"code": "NoRoute"})),
        _ => mock_router::osrm(request, 0),
    });
    let output = sandbox.command(&["pick", "front.json", "--out", "plan.geojson", "--osrm", &server.url]).output();
    assert_has(&expect_code(output.unwrap(), 0).1, &["no road for 1 leg", "drawn straight"]);
    let sizes: Vec<usize> = lines(&sandbox.json("plan.geojson")).iter().map(|(points, _)| points.len()).collect();
    assert_eq!(sizes, [2, 5, 5]);
}

#[test]
#[ignore = "needs the two servers that .ci/with-osrm starts on a map of Liechtenstein"]
fn on_a_real_osrm_the_pages_equal_the_unpaged_answer() {
    let [limited, unlimited] =
        ["GREENFRONT_OSRM", "GREENFRONT_OSRM_UNLIMITED"].map(|name| std::env::var(name).unwrap());
    // 130 places on a lattice over the valley, which is more than the 100 that OSRM allows by default.
    let places: Vec<String> = (0..130)
        .map(|at| format!("{:.3},{:.3}", 9.505 + 0.004 * f64::from(at % 10), 47.1 + 0.009 * f64::from(at / 10)))
        .collect();
    let rows = places.iter().enumerate().map(|(at, place)| format!("Place {at},{place},{}\n", 100 * at.min(1)));
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", format!("name,lon,lat,kg\n{}", rows.collect::<String>()));
    sandbox.ok(&["roads", "day.csv", "--osrm", &limited]);

    let agent = ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().new_agent();
    let ask_at_once = |server: &str| -> Value {
        let url = format!("{server}/table/v1/driving/{}?annotations=distance,duration", places.join(";"));
        serde_json::from_str(&agent.get(url).call().unwrap().body_mut().read_to_string().unwrap()).unwrap()
    };
    assert_eq!(ask_at_once(&limited)["code"], "TooBig");
    let (paged, unpaged) = (sandbox.json("day.roads.json"), ask_at_once(&unlimited));
    for key in ["distances", "durations"] {
        let [ours, theirs] =
            [&paged, &unpaged].map(|answer| serde_json::from_value::<Vec<Vec<f64>>>(answer[key].clone()).unwrap());
        assert!(ours == theirs, "the {key} differ");
    }
    (0..130).for_each(|at| assert_eq!(paged["sources"][at]["location"], unpaged["sources"][at]["location"]));

    // Between its two stubs to the stops, a drawn leg is as long as the matrix says.
    sandbox.solve("day.csv", &["--time-limit", "1"]);
    sandbox.ok(&["pick", "front.json", "--out", "plan.geojson", "--osrm", &limited]);
    let step_km = |ends: &[[f64; 2]]| {
        111.2 * ((ends[1][0] - ends[0][0]) * ends[0][1].to_radians().cos()).hypot(ends[1][1] - ends[0][1])
    };
    for (points, stated_km) in lines(&sandbox.json("plan.geojson")) {
        assert_close(points[1..points.len() - 1].windows(2).map(step_km).sum(), stated_km, 0.01 + 0.01 * stated_km);
    }
}
