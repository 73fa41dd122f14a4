//! `greenfront locate`, against a server on loopback.

use std::time::Duration;

use serde_json::json;

use crate::mock_router::{Mock, Request, reply};
use crate::support::*;

const ORDERS: &str = "name,street,house number,town,kg,phone,lat,lon
Depot,,,,0,,47.1,9.5
Bakery,Mill Lane,4,Aham,100,0791234567,,
Bakery again,mill lane,4,Aham,50,,,
Dairy,Long Road,99,Aham,100,,,
School,Church Street,1,,100,,,
Nobody,Nowhere,1,Aham,100,,,
Unknown,,,,100,,,
";

/// The address that a request asks for.
fn asked(request: &Request) -> String {
    let query = request.target.strip_prefix("/search?q=").unwrap().split('&').next().unwrap();
    query.replace("%20", " ").replace("%2C", ",")
}

fn answer(request: &Request) -> String {
    let place = |lat: f64, rank: u64, name: &str| json!({"lat": lat.to_string(), "lon": "9.51", "place_rank": rank, "display_name": name});
    let places = match asked(request).as_str() {
        "Mill Lane 4, Aham" => vec![place(47.12, 30, "=4, Mill Lane"), place(47.1201, 30, "The bakery")],
        "Long Road 99, Aham" => vec![place(47.13, 26, "Long Road")],
        "Church Street 1" => vec![place(47.14, 30, "Church Street, Aham"), place(47.24, 30, "Church Street, Beham")],
        _ => Vec::new(),
    };
    reply(200, json!(places))
}

fn locate<'a>(server: &'a Mock, out: &'a str) -> Vec<&'a str> {
    vec!["locate", "orders.csv", "--nominatim", &server.url, "--out", out, "--rate", "1000"]
}

#[test]
fn each_address_is_asked_for_once_and_each_doubt_is_named() {
    let (sandbox, server) = (Sandbox::new(), Mock::start(|request, _| answer(request)));
    let output = sandbox.write("orders.csv", ORDERS).command(&locate(&server, "located.csv")).output().unwrap();
    assert_has(
        &expect_code(output, 0).1,
        &[
            "line 5 (Dairy): `Long Road 99, Aham` is doubtful, as only its street",
            "line 6 (School): `Church Street 1` is ambiguous",
            "line 7 (Nobody): `Nowhere 1, Aham` was not found",
            "line 8 (Unknown) has neither",
        ],
    );
    assert_has(
        &sandbox.read("located.csv"),
        &["0791234567,47.12,9.51,\"'=4, Mill Lane\",house\n", "50,,47.12,", "Long Road,street\n", "1,,100,,,,,\n"],
    );
    let requests = server.requests();
    assert_eq!(requests[0].target, "/search?q=Mill%20Lane%204%2C%20Aham&format=jsonv2&addressdetails=1&limit=10");
    assert_eq!(requests.len(), 4);

    sandbox.ok(&locate(&server, "located.xlsx"));
    assert_eq!(server.requests().len(), 4);
    sandbox.ok(&[locate(&server, "located.xlsx"), vec!["--again"]].concat());
    assert_eq!(server.requests().len(), 7);
    sandbox.refuses(&locate(&server, "orders.csv"), &["would destroy the input"]);
}

#[test]
fn a_refusal_or_a_slow_answer_ends_the_run_and_loses_no_answer() {
    let refusing = Mock::start(|request, number| if number == 0 { answer(request) } else { reply(403, "") });
    let slow = Mock::start(|request, _| {
        std::thread::sleep(Duration::from_millis(300));
        answer(request)
    });
    let (sandbox, other) = (Sandbox::new(), Mock::start(|_, _| reply(200, "<html>")));
    sandbox.write("orders.csv", ORDERS).refuses(&locate(&refusing, "located.csv"), &["line 5 (Dairy)", "status 403"]);
    sandbox.refuses(&[locate(&slow, "located.csv"), vec!["--timeout", "0.05"]].concat(), &["more than 0.05 s"]);
    sandbox.refuses(&locate(&other, "located.csv"), &["not a list of places"]);
    assert_eq!(asked(&other.requests()[0]), "Long Road 99, Aham");
    assert!(!sandbox.path("located.csv").exists());
}

#[test]
fn the_located_table_is_the_same_day() {
    let server = Mock::start(|request, _| answer(request));
    let orders = "Name;Adresse;Gewicht (kg);ready;due\nDepot;Long Road 99, Aham;0;7:00;17:00\n007;Mill Lane 4, Aham;12,5;8:00;9:30\n";
    for out in ["located.csv", "located.xlsx"] {
        let sandbox = Sandbox::new();
        sandbox.write("orders.csv", orders).ok(&locate(&server, out));
        let order = sandbox.solve(out, &[])["instance"]["nodes"][1].take();
        assert_eq!(
            [&order["name"], &order["demand_kg"], &order["due_s"]],
            [&json!("007"), &json!(12.5), &json!(34200.0)]
        );
        assert_eq!(order["position"], json!({"lat": 47.12, "lon": 9.51}));
    }
}

#[test]
fn an_answer_for_another_house_or_town_is_not_taken_for_the_house() {
    let server = Mock::start(|request, _| {
        let (name, address) = match asked(request).as_str() {
            "Mill Lane 12a, 9490 Aham" => ("12b, Mill Lane, Aham", json!({"house_number": "12b", "postcode": "9490"})),
            "Long Road 7, 9490 Aham" => ("Bus stop, Long Road, Aham", json!({"road": "Long Road", "postcode": "9490"})),
            "Quay 5, 9490 Aham" => ("5, Quay, Beham", json!({"house_number": "5", "postcode": "80331"})),
            _ => ("3 A, Hill, Aham", json!({"house_number": "3 A", "postcode": "9491"})),
        };
        reply(200, json!([{"lat": "47.2", "lon": "9.5", "place_rank": 30, "display_name": name, "address": address}]))
    });
    let rows =
        ["A,Mill Lane,12a", "B,Long Road,7", "C,Quay,5", "-D,Hill,3a"].map(|row| format!("{row},9490,Aham,5,47.3,\n"));
    let sandbox = Sandbox::new();
    sandbox.write(
        "orders.csv",
        format!("name,street,Nr.,postcode,town,kg,lat,lon\nDepot,,,,,0,47.1,9.5\n{}", rows.concat()),
    );
    assert_has(
        &sandbox.ok(&locate(&server, "out.csv")),
        &["1 now have their house, 2 their street, 0 their town and 1 none"],
    );
    sandbox.write(
        "out.csv",
        sandbox.read("out.csv").lines().filter(|row| !row.starts_with('C')).collect::<Vec<_>>().join("\n"),
    );
    assert_eq!(sandbox.solve("out.csv", &[])["instance"]["nodes"][3]["name"], "-D");
}
