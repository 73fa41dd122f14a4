//! `greenfront days`.

use serde_json::Value;

use crate::support::*;

const WEEK: &str = "name,x_km,y_km,demand_kg,date
Depot,0,0,0,
Shop,30,0,500,15.12.2026
Shop,30,0,500,14.12.2026
Inn,-30,0,500,14.12.2026
";
const DAYS: [&str; 9] = ["days", "week.csv", "--fleet", "now.csv", "--fleet", "new.csv", "--out", "week", "--json"];

fn week(new_fleet: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("week.csv", WEEK)
        .write("now.csv", "name,count,standing_cost\ndiesel,3,10\n")
        .write("new.csv", new_fleet);
    sandbox
}

#[test]
fn the_totals_are_those_of_each_days_cheapest_plan_and_of_every_truck_that_stands() {
    let sandbox = week("name,count,standing_cost,battery_kwh,price_per_kwh,co2_kg_per_kwh\n<b>,2,90,300,0.2,0.1\n");
    let fleets = serde_json::from_str::<Value>(&sandbox.ok(&DAYS)).unwrap()["fleets"].take();
    let sums = [("now", 60.0), ("new", 360.0)].map(|(name, standing_cost)| {
        let figures = ["2026-12-14", "2026-12-15"].map(|date| {
            let front = format!("week/{name}.{date}.json");
            sandbox.ok(&["check", "week.csv", &front]);
            let plan: Value = serde_json::from_str(&sandbox.ok(&["pick", &front, "--json"])).unwrap();
            [number(&plan["total_cost"]), number(&plan["co2_kg"])]
        });
        [standing_cost + figures[0][0] + figures[1][0], figures[0][1] + figures[1][1]]
    });
    for (fleet, [cost, co2_kg]) in sums.into_iter().enumerate() {
        assert_close(number(&fleets[fleet]["total_cost"]), cost, 1e-9);
        assert_close(number(&fleets[fleet]["co2_kg"]), co2_kg, 1e-9);
        assert_close(number(&fleets[fleet]["distance_km"]), 1.3 * 180.0, 1e-9);
    }
    assert_close(
        number(&fleets[1]["cost_per_tonne_saved"]),
        1000.0 * (sums[1][0] - sums[0][0]) / (sums[0][1] - sums[1][1]),
        1e-6,
    );
    assert_has(&sandbox.read("week/index.html"), &["for each tonne saved", "at the tailpipe only"]);
    assert_eq!(sandbox.solve("week.csv", &["--date", "2026-12-15"])["instance"]["date"], "2026-12-15");
}

#[test]
fn fleets_that_serve_other_orders_are_not_compared() {
    let sandbox = week("name,count,capacity_kg\nsmall,1,600\n");
    let fleet = serde_json::from_str::<Value>(&sandbox.ok(&DAYS)).unwrap()["fleets"][1].take();
    assert!(fleet["unserved"] == 1 && fleet["cost_per_tonne_saved"].is_null() && fleet["co2_saved_kg"].is_null());
    assert_has(&sandbox.read("week/index.html"), &["are not compared", "new, 2026-12-14: Not served"]);
    week("name,standing_cost\nvan,10\n").refuses(&DAYS, &["`van` has a `standing_cost`, but no `count`"]);
}
