//! A dispatcher's day: named trucks, edits by hand, planning again, and the few choices.

use serde_json::{Value, json};

use crate::support::*;

/// Two shops lie east of the depot and two west, so each side is one truck's round.
const DAY: &str = "name,x_km,y_km,demand_kg,ready,due,service_min,pallets,trucks,phone,address,date
Depot,0,0,0,7:00,18:00,0,,,,,
East,30,0,400,8:00,16:00,30,2,,+41 79 123 45 67,Mill Lane 1,2026-12-14
Far east,60,0,400,8:00,16:00,30,2,,,\"<b>Quay</b> & \"\"Co\"\"\",2026-12-14
West,-30,0,400,8:00,16:00,30,1,,,,2026-12-14
Far west,-60,0,400,8:00,16:00,30,2,,,,2026-12-14
";
const NEW_ORDER: &str = "Late call,0,15,300,8:00,17:00,10,1,,,,2026-12-14\n";
const SETTINGS: &str =
    "input: { detour_factor: 1 }\nmin_speed_kmh: 60\nmax_speed_kmh: 60\ncapacity_kg: 1000\nfixed_cost: 100\n";

/// The day with its cheapest plan in `plan.json`. Each truck drives 120 km at 60 km/h.
fn planned(further_settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", DAY).write("day.yaml", format!("{SETTINGS}{further_settings}"));
    sandbox.solve("day.csv", &["--config", "day.yaml"]);
    sandbox.ok(&["pick", "front.json", "--out", "plan.json"]);
    sandbox
}

fn solve_again(sandbox: &Sandbox, flags: &[&str]) -> Value {
    sandbox.solve("day.csv", &[&["--config", "day.yaml", "--start"], flags].concat())
}

fn routes(front: &Value) -> &[Value] {
    solutions(front)[0]["routes"].as_array().unwrap()
}

fn route_with(front: &Value, customer: usize) -> &Value {
    routes(front).iter().find(|route| route["customers"].as_array().unwrap().contains(&json!(customer))).unwrap()
}

fn picked(sandbox: &Sandbox, flags: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[&["pick", "front.json", "--json"], flags].concat())).unwrap()
}

fn evaluated(sandbox: &Sandbox, plan: &str) -> Value {
    serde_json::from_str(&sandbox.ok(&["evaluate", "day.csv", plan, "--config", "day.yaml", "--json"])).unwrap()
}

#[test]
fn an_order_goes_on_the_vehicle_that_its_trucks_cell_names() {
    let sandbox = planned("fleet: [{ name: van, names: [FL 1, FL 2, FL 3] }]");
    sandbox.write("day.csv", DAY.replace("30,1,,", "30,1,fl 3,"));
    let front = sandbox.solve("day.csv", &["--config", "day.yaml"]);
    assert_eq!([1, 3].map(|customer| route_with(&front, customer)["label"].clone()), ["FL 1", "FL 3"]);
    assert_eq!((&front["version"], &route_with(&front, 3)["truck"]), (&json!(3), &json!("van")));

    sandbox.write("front.json", sandbox.read("front.json").replace(r#""label":"FL 3""#, r#""label":"FL 1""#));
    sandbox.refuses(&["check", "day.csv", "front.json"], &["`FL 1` drives two routes"]);
    sandbox.write("by_hand.csv", "vehicle,stop\nFL 2,West\nFL 2,Far west\nFL 3,East\nFL 3,Far east\n");
    assert_has(&evaluated(&sandbox, "by_hand.csv")["faults"].to_string(), &["truck FL 2 may not serve"]);
}

#[test]
fn a_fleet_table_may_have_a_row_for_each_vehicle() {
    let sandbox = planned("");
    sandbox
        .write("fleet.csv", "Registration,Type,Driver,Payload (kg)\nFL 1,van,A,500\nFL 2,van,,500\nFL 3,van,C,900\n");
    let front = sandbox.solve("day.csv", &["--config", "day.yaml", "--fleet", "fleet.csv"]);
    let names: Vec<&Value> = front["settings"]["fleet"].as_array().unwrap().iter().map(|own| &own["names"]).collect();
    assert_eq!(names, [&json!(["FL 1", "FL 2"]), &json!(["FL 3"])]);
    let larger = routes(&front).iter().find(|route| route["customers"].as_array().unwrap().len() == 2).unwrap();
    assert_eq!((routes(&front).len(), &larger["label"]), (3, &json!("FL 3")));

    sandbox.ok(&["pick", "front.json", "--out", "sheet.html", "--per-truck"]);
    assert_has(&sandbox.read("sheet-FL-3.html"), &["<h2>Truck FL 3 (van) · C · 2026-12-14</h2>", "800 kg, "]);
    assert!(!sandbox.read("sheet-FL-3.html").contains("FL 1"));
    sandbox.write("fleet.csv", "Registration,Type\nFL 1,van\nfl 1,rigid\n");
    sandbox.refuses(&["solve", "day.csv", "--fleet", "fleet.csv"], &["line 3", "two vehicles named"]);
}

#[test]
fn a_new_order_goes_out_on_a_spare_truck_and_the_past_stays() {
    for departure in ["free", "fixed"] {
        let sandbox = planned(&format!("departure: {departure}\nfleet: [{{ name: van, count: 3 }}]"));
        let before = sandbox.json("plan.json");
        sandbox.write("day.csv", DAY.to_owned() + NEW_ORDER);
        let after = solve_again(&sandbox, &["plan.json", "--now", "08:45"]);
        assert_eq!([1, 3].map(|order| route_with(&after, order)), [1, 3].map(|order| route_with(&before, order)));
        assert!(number(&route_with(&after, 5)["departure_s"]) >= 8.75 * 3600.0);
        assert_eq!(picked(&sandbox, &[])["changes"], json!([{ "stop": "Late call", "from": null, "to": "3" }]));
    }
}

#[test]
fn a_truck_that_is_home_makes_a_second_trip_no_earlier_than_now() {
    let sandbox = planned("fleet: [{ name: van, count: 2, reloads: 1, reload_min: 20 }]\nmax_km: 150");
    sandbox.write("day.csv", DAY.to_owned() + NEW_ORDER);
    let after = solve_again(&sandbox, &["plan.json", "--now", "13:00"]);
    // It is paid from 07:00, leaves again at 13:00, and needs 40 minutes for 30 km and the stop.
    let route = route_with(&after, 5);
    assert_eq!((&route["reloads"], &route["not_before_s"]), (&json!([2]), &json!([0.0, 46800.0])));
    assert_close(number(&route["duration_s"]), 6.0 * 3600.0 + 2400.0, 1e-3);
    sandbox.ok(&["pick", "front.json", "--out", "sheet.html"]);
    assert_has(&sandbox.read("sheet.html"), &["Planned again at 13:00.", "New order."]);
}

#[test]
fn what_cannot_be_held_is_refused_with_its_cause() {
    let sandbox = planned("fleet: [{ name: van, count: 2 }]");
    let again = |now| ["solve", "day.csv", "--config", "day.yaml", "--start", "plan.json", "--now", now];
    sandbox.write("day.csv", DAY.to_owned() + NEW_ORDER);
    sandbox.refuses(&again("08:45"), &["Late call", "every truck has left by 08:45"]);
    sandbox.refuses(&again("17:30"), &["due by 17:00, and it is now 17:30"]);
    sandbox.write("day.csv", DAY.replace("\nWest,-30,0,400,8:00,16:00,30,1,,,,2026-12-14", ""));
    sandbox.refuses(&again("12:00"), &["set out for West before 12:00", "keep its row"]);
    sandbox.write("day.csv", DAY.replace("West,-30,0,400,8:00,16:00", "West,-30,0,400,7:00,7:05"));
    sandbox.refuses(&again("07:10"), &["West", "truck 2"]);
}

#[test]
fn kept_orders_stay_on_their_trucks_and_labels_survive_a_start() {
    let sandbox = planned("");
    sandbox.write("crossed.csv", "truck,stop\nA,East\nA,Far west\nB,West\nB,Far east\nB,Cancelled\n");
    let kept = solve_again(&sandbox, &["crossed.csv", "--keep"]);
    assert_eq!([1, 4, 2, 3].map(|order| route_with(&kept, order)["label"].clone()), ["A", "A", "B", "B"]);
    assert_eq!(picked(&sandbox, &[])["changes"], json!([{ "stop": "Cancelled", "from": "B", "to": null }]));

    solve_again(&sandbox, &["crossed.csv"]);
    assert_eq!(picked(&sandbox, &[])["changes"].as_array().unwrap().len(), 3);
    assert_has(&sandbox.ok(&["pick", "front.json"]), &["moves from truck", "Cancelled is taken off truck B"]);
}

#[test]
fn a_plan_leaves_at_its_own_time_or_else_as_late_as_makes_no_difference() {
    let sandbox = planned("departure: free");
    sandbox.write("day.csv", DAY.replace("Far east,60,0,400,8:00", "Far east,60,0,400,12:00"));
    sandbox.write("by_hand.csv", "truck,stop\n1,East\n1,Far east\n2,West\n2,Far west\n");
    // The wait for 12:00 goes, and the second truck is just in time for 08:00.
    let departures = |plan: &Value| [0, 1].map(|route| number(&plan["routes"][route]["departure_s"]) / 3600.0);
    departures(&evaluated(&sandbox, "by_hand.csv"))
        .into_iter()
        .zip([10.5, 7.5])
        .for_each(|(found, worked)| assert_close(found, worked, 1e-9));

    sandbox.write("timed.csv", "truck,stop,departure\n1,East,09:00\n1,Far east,\n2,West,15:00\n2,Far west,15:00\n");
    let timed = evaluated(&sandbox, "timed.csv");
    assert_eq!(departures(&timed), [9.0, 15.0]);
    assert_has(&timed["faults"][0].to_string(), &["Far west", "30 min after 16:00"]);
}

#[test]
fn our_own_sheets_save_nothing_from_routes_and_other_orders_claim_no_saving() {
    let (sandbox, day) = (Sandbox::new(), repo("instances/fleet-20.csv"));
    sandbox.solve(&day, &["--time-limit", "0.3"]);
    for out in ["plan.json", "sheet.xlsx", "sheet.csv"] {
        sandbox.ok(&["pick", "front.json", "--out", out]);
    }
    for sheet in ["sheet.xlsx", "sheet.csv"] {
        let script = format!(
            r#"print(evaluate(instance, "{sheet}").savings(load_front(instance, "plan.json").solutions[0]).to_json());"#
        );
        let saved: Value =
            serde_json::from_str(&sandbox.write("saved.rhai", script).ok(&["run", "saved.rhai", &day])).unwrap();
        assert_close(number(&saved["from_routes"]["total_cost"]), 0.0, 1e-9);
        assert_eq!(saved["today_faults"], 0);
    }

    let sandbox = planned("");
    sandbox.write("half.csv", "truck,stop\n1,East\n2,Far east\n3,West\n");
    let summary =
        sandbox.ok(&["solve", "day.csv", "--config", "day.yaml", "--baseline", "half.csv", "--out", "front.json"]);
    sandbox.ok(&["report", "front.json", "--out", "page.html"]);
    for text in [summary, sandbox.ok(&["pick", "front.json"]), sandbox.read("page.html")] {
        assert!(text.contains("are not compared") && !text.contains("plan it saves") && !text.contains("cost saved"));
    }
}

#[test]
fn an_edited_plan_becomes_sheets_with_its_faults_marked_and_a_front_only_without_any() {
    let sandbox = planned("");
    let evaluate = |out| ["evaluate", "day.csv", "edited.csv", "--config", "day.yaml", "--out", out];
    sandbox.write("edited.csv", "truck,stop\nA,Far east\nA,East\nA,West\nB,Far west\n");
    sandbox.ok(&evaluate("sheet.html"));
    assert_has(&sandbox.read("sheet.html"), &["Fault: overloaded: truck A carries 1200 kg", "1,200 kg, 5 pallets"]);
    sandbox.ok(&evaluate("sheet.xlsx"));
    assert_eq!(evaluated(&sandbox, "sheet.xlsx")["labels"], json!(["A", "B"]));
    sandbox.refuses(&evaluate("edited.json"), &["not written", "1 fault"]);
    assert!(!sandbox.path("edited.json").exists());

    sandbox.write("edited.csv", "truck,stop\nA,Far east\nA,East\nB,West\nB,Far west\n");
    sandbox.ok(&evaluate("edited.json"));
    sandbox.ok(&["check", "day.csv", "edited.json"]);
    let route = &routes(&sandbox.json("edited.json"))[0].clone();
    assert_eq!((&route["label"], &route["customers"]), (&json!("A"), &json!([2, 1])));
    sandbox.refuses(&["pick", "front.json", "--out", "front.json"], &["would destroy the input"]);
}

#[test]
fn a_row_that_is_pasted_into_another_trucks_sheet_has_moved() {
    let (sandbox, mut book) = (planned(""), rust_xlsxwriter::Workbook::new());
    for (name, rows) in
        [("Truck 1", vec![["1", "East"], ["2", "West"], ["1", "Far east"]]), ("Truck 2", vec![["2", "Far west"]])]
    {
        book.add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row_matrix(0, 0, [["Truck", "Stop"]].into_iter().chain(rows))
            .unwrap();
    }
    sandbox.write("edited.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(evaluated(&sandbox, "edited.xlsx")["routes"][0]["customers"], json!([1, 3, 2]));
}

#[test]
fn links_on_a_sheet_hold_no_text_as_it_was_typed() {
    let sandbox = planned("");
    sandbox.ok(&["pick", "front.json", "--out", "sheet.html"]);
    let sheet = sandbox.read("sheet.html");
    assert_has(
        &sheet,
        &["href=\"tel:+41791234567\"", "href=\"geo:0,0?q=%3Cb%3EQuay%3C%2Fb%3E%20%26%20%22Co%22\"", ">Mill Lane 1 · "],
    );
    assert!(!sheet.contains("<b>Quay") && !sheet.contains("href=\"http"));
}

#[test]
fn the_balanced_plan_is_the_cheapest_at_the_carbon_price_and_few_plans_lead() {
    let (sandbox, day) = (Sandbox::new(), repo("instances/mixed-20.txt"));
    let summary = sandbox.ok(&["solve", &day, "--time-limit", "0.3", "--out", "front.json"]);
    assert!((2..=4).contains(&summary.lines().filter(|line| line.starts_with("Plan ")).count()), "{summary}");
    let by_diesel = (1000.0 * 1.4 / 2.68_f64).to_string();
    assert_eq!(picked(&sandbox, &["--balanced"])["index"], picked(&sandbox, &["--carbon-price", &by_diesel])["index"]);

    sandbox.write("free.yaml", "carbon_price: 0");
    let summary = sandbox.ok(&["solve", &day, "--time-limit", "0.3", "--out", "front.json", "--config", "free.yaml"]);
    assert_has(&summary, &["Less CO2 is not worth its price"]);
    assert_eq!(picked(&sandbox, &["--balanced"])["extra_cost"], 0.0);
}

#[test]
fn an_owners_figure_holds_half_laden_at_its_average_speed() {
    let battery = "electric: { battery_kwh: 500, price_per_kwh: 0.2, co2_kg_per_kwh: 0.2 }";
    for (keys, field, stated) in [
        ("litres_per_100km: 11".into(), "litres_per_100km", 11.0),
        (format!("kwh_per_100km: 55\n{battery}"), "kwh_per_100km", 55.0),
    ] {
        // The truck is full on the way there and empty on the way back.
        let sandbox = Sandbox::new();
        sandbox.write("day.csv", "name,x_km,y_km,demand_kg\nDepot,0,0,0\nShop,20,0,1648\n");
        sandbox
            .write("day.yaml", format!("preset: van\nmin_speed_kmh: 30\nmax_speed_kmh: 30\naverage_kmh: 30\n{keys}"));
        sandbox.solve("day.csv", &["--config", "day.yaml"]);
        assert_close(number(&picked(&sandbox, &[])["by_truck"][0][field]), stated, 1e-9);
        assert_has(&sandbox.ok(&["pick", "front.json"]), &[&format!("{stated:.1} "), "/100 km at 30 km/h"]);
    }
}
