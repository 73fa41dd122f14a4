//! The drivers' sheets and the CO2 of each order. The printed page is tested in a browser, by tests/browser.

use std::collections::HashMap;

use calamine::{Data, Reader, Xlsx};
use serde_json::Value;

use crate::support::*;

/// One truck must serve Early first. Each drive is 30 km; the road takes an hour to Early, and 20 minutes elsewhere.
const DAY: &str = "\
name,demand_kg,ready,due,service_min,address,order
Depot,0,08:00,18:00,0,Yard 1,
Early,500,08:00,09:30,10,\"=HYPERLINK(\"\"x\"\")\",007
</script><b>,1500,10:00,12:00,20,+41 79,1e3
";
const KM: &str = ",Depot,Early,</script><b>\nDepot,0,30,30\nEarly,30,0,30\n</script><b>,45,30,0\n";
const MINUTES: &str = "minutes,Depot,Early,</script><b>\nDepot,0,60,20\nEarly,20,0,20\n</script><b>,30,20,0\n";

fn solved(table: &str, settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", table).write("settings.yaml", settings);
    sandbox.ok(&["solve", "day.csv", "--config", "settings.yaml", "--points", "3", "--out", "front.json"]);
    // The sheets must need only the front file.
    std::fs::remove_file(sandbox.path("day.csv")).unwrap();
    sandbox
}

fn worked_day(table: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", table).write("km.csv", KM).write("minutes.csv", MINUTES);
    sandbox.write("settings.yaml", "vehicles: 1\nbreak: { minutes: 30, earliest: '10:20', latest: '10:20' }\n");
    let flags = ["--matrix", "km.csv", "--times", "minutes.csv", "--config", "settings.yaml", "--out", "front.json"];
    sandbox.ok(&[&["solve", "day.csv"], &flags[..]].concat());
    std::fs::remove_file(sandbox.path("day.csv")).unwrap();
    sandbox
}

/// Each sheet's name and rows, as another library reads them. No cell may be a formula.
fn sheets(sandbox: &Sandbox) -> Vec<(String, Vec<Vec<Data>>)> {
    let mut book: Xlsx<_> = calamine::open_workbook(sandbox.path("plan.xlsx")).unwrap();
    let names = book.sheet_names();
    let read = |name: String| {
        assert!(book.worksheet_formula(&name).unwrap().is_empty(), "{name} has a formula");
        let rows = book.worksheet_range(&name).unwrap().rows().map(<[Data]>::to_vec).collect();
        (name, rows)
    };
    names.into_iter().map(read).collect()
}

/// A row with its times as a clock shows them, and its text in quotes.
fn shown(row: &[Data]) -> String {
    let cell = |cell: &Data| match cell {
        Data::DateTime(time) => {
            let minutes = (1440.0 * time.as_f64()).round() as usize;
            format!("{:02}:{:02}", minutes / 60, minutes % 60)
        }
        Data::String(text) => format!("'{text}'"),
        other => other.to_string(),
    };
    row.iter().map(cell).collect::<Vec<_>>().join(",")
}

fn records(sandbox: &Sandbox, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(sandbox.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn column(sandbox: &Sandbox, name: &str, heading: &str) -> Vec<f64> {
    let cells = records(sandbox, name).into_iter().map(|mut row| row.remove(heading).unwrap());
    cells.map(|cell| if cell.is_empty() { 0.0 } else { cell.parse().unwrap() }).collect()
}

fn pick(sandbox: &Sandbox, flags: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[&["pick", "front.json", "--json"], flags].concat())).unwrap()
}

#[test]
fn the_workbook_has_the_worked_day_and_keeps_text_as_text() {
    let sandbox = worked_day(DAY);
    let plan = pick(&sandbox, &["--greenest", "--out", "plan.xlsx"]);
    let sheets = sheets(&sandbox);
    assert_eq!(sheets.iter().map(|sheet| &sheet.0).collect::<Vec<_>>(), ["Summary", "Truck 1", "CO2 by order"]);
    // The first road allows only 30 km/h, so there is no speed to keep to. The others allow 90, and the least fuel is
    // burnt at 55.19 km/h: 30 km then take 32.6 minutes, and 45 km take 48.9.
    let expected = [
        "'Truck','No.','Stop','address','Drive km','Keep to km/h','Window from','Window until','Arrive','Unload',\
         'Break from','Break until','Leave','Deliver kg','order','Signature'",
        "1,,'Depot','Yard 1',,,,,,,,,08:00,,,",
        "1,1,'Early','=HYPERLINK(\"x\")',30,,08:00,09:30,09:00,09:00,,,09:10,500,'007',",
        "1,2,'</script><b>','+41 79',30,55,10:00,12:00,09:43,10:00,10:20,10:50,10:50,1500,'1e3',",
        "1,,'Depot','Yard 1',45,55,,,11:39,,,,,,,",
    ];
    assert_eq!(sheets[1].1.iter().map(|row| shown(row)).collect::<Vec<_>>(), expected);
    let summary = &sheets[0].1;
    assert_has(&shown(&summary[5]), &["'All',08:00,11:39,2,2000,"]);
    for (heading, expected) in
        [("km", 105.0), ("CO₂ kg", number(&plan["co2_kg"])), ("Cost", number(&plan["total_cost"]))]
    {
        let at = summary[3].iter().position(|cell| *cell == *heading).unwrap();
        assert_close(summary[5][at].to_string().parse().unwrap(), expected, 1e-9);
    }
    assert_has(&shown(&summary.concat()), &["Wage 8.00 an hour", "1.40", "30 paid minutes", "mass × direct distance"]);
}

#[test]
fn the_printed_page_has_the_worked_day_and_no_markup_of_the_users() {
    let sandbox = worked_day(DAY);
    pick(&sandbox, &["--greenest", "--out", "plan.html"]);
    let page = sandbox.read("plan.html");
    assert_has(&page, &["10:00–12:00", ">09:43<", "Break here, 10:20–10:50, after unloading", "order: 007"]);
    assert!(page.matches(">55 km/h<").count() == 2 && !page.contains("<b>") && !page.contains("script>"));
}

#[test]
fn orders_share_the_co2_by_mass_and_direct_distance() {
    // Both orders are 30 km from the depot, though the second is reached after 60 and is 45 km from home.
    for (masses, first_share, tonne_km) in
        [([500, 1500], 0.25, [15.0, 45.0]), ([0, 1500], 0.0, [0.0, 45.0]), ([0, 0], 0.5, [0.0, 0.0])]
    {
        let table = DAY.replace(",500,", &format!(",{},", masses[0])).replace(",1500,", &format!(",{},", masses[1]));
        let sandbox = worked_day(&table);
        let co2_kg = number(&pick(&sandbox, &["--order-co2", "orders.csv"])["co2_kg"]);
        let shares = column(&sandbox, "orders.csv", "co2_kg");
        assert_close(shares[0], first_share * co2_kg, 1e-6);
        assert_close(shares[1], (1.0 - first_share) * co2_kg, 1e-6);
        assert_eq!(column(&sandbox, "orders.csv", "tonne_km"), tonne_km);
        assert_eq!(records(&sandbox, "orders.csv")[0]["address"], "'=HYPERLINK(\"x\")");
    }
}

#[test]
fn orders_at_no_distance_share_by_mass_or_else_equally() {
    for ([first_kg, second_kg], first_share) in [([100, 300], 0.25), ([0, 0], 0.5)] {
        let sandbox = Sandbox::new();
        sandbox.write("day.csv", format!("name,demand_kg\nDepot,0\nA,{first_kg}\nB,{second_kg}\n"));
        // The way out is free, and only the way home burns fuel.
        sandbox.write("km.csv", ",Depot,A,B\nDepot,0,0,0\nA,9,0,1\nB,9,1,0\n");
        sandbox.ok(&["solve", "day.csv", "--matrix", "km.csv", "--out", "front.json"]);
        let co2_kg = number(&pick(&sandbox, &["--order-co2", "orders.csv"])["co2_kg"]);
        let shares = column(&sandbox, "orders.csv", "co2_kg");
        assert!(co2_kg > 1.0);
        assert_close(shares[0], first_share * co2_kg, 1e-6);
        assert_close(shares[1], (1.0 - first_share) * co2_kg, 1e-6);
    }
}

#[test]
fn sheet_names_survive_odd_type_names_and_electric_legs_have_kwh() {
    let long = "🚚 a [very] long: name*?/\\ that goes on";
    let sandbox = solved(
        "name,lat,lon,demand_kg\nDepot,47,9,0\nA,47.1,9,3000\nB,47,9.1,3000\nC,47.1,9.1,3000\nD,46.9,9,3000\n",
        &format!(
            "fleet:\n- {{ name: '{long} 1', count: 1 }}\n- {{ name: '{long} 2', count: 1 }}\n\
             - {{ name: \"'Summary'\", count: 1 }}\n\
             - {{ name: '=e', count: 1, electric: {{ battery_kwh: 99, price_per_kwh: 0.2, co2_kg_per_kwh: 0.1 }} }}\n"
        ),
    );
    let plan = pick(&sandbox, &["--out", "plan.xlsx", "--order-co2", "orders.csv"]);
    let names: Vec<String> = sheets(&sandbox).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names.iter().collect::<std::collections::HashSet<_>>().len(), 6);
    for name in &names {
        let has_forbidden = name.contains(['[', ']', ':', '*', '?', '/', '\\']) || name.ends_with('\'');
        assert!(name.encode_utf16().count() <= 31 && !has_forbidden, "{name}");
    }
    pick(&sandbox, &["--out", "legs.csv"]);
    let sum = |name: &str, heading: &str| column(&sandbox, name, heading).iter().sum::<f64>();
    let (litres, kwh) = (sum("legs.csv", "litres"), sum("legs.csv", "kwh"));
    assert!(litres > 0.0 && kwh > 0.0);
    assert_close(1.4 * litres + 0.2 * kwh, number(&plan["fuel_cost"]), 0.01);
    assert_close(sum("legs.csv", "co2_kg"), number(&plan["co2_kg"]), 0.01);
    assert_close(sum("orders.csv", "co2_kg"), number(&plan["co2_kg"]), 1e-5);
}

#[test]
fn an_order_is_measured_from_its_own_trucks_depot() {
    let sandbox = solved(
        "name,x_km,y_km,demand_kg\nDepot,0,0,0\nYard,100,0,0\nShop,103,4,1000\n",
        "input: { detour_factor: 1 }\nfleet: [{ name: van, start: Yard }]\n",
    );
    pick(&sandbox, &["--order-co2", "orders.csv"]);
    assert_eq!(column(&sandbox, "orders.csv", "direct_km"), [5.0]);
    sandbox.refuses(&["pick", "front.json", "--order-co2", "orders.xlsx"], &["orders.xlsx", ".csv"]);
    sandbox.refuses(&["pick", "front.json", "--order-co2", "a.csv", "--out", "a.csv"], &["both name"]);
}

#[test]
fn the_summary_says_what_is_saved_against_today() {
    let sandbox = Sandbox::new();
    sandbox.write("front.json", std::fs::read(repo("tests/data/today/front.json")).unwrap());
    let plan = pick(&sandbox, &["--greenest", "--out", "plan.xlsx"]);
    let saved_kg = number(&sandbox.json("front.json")["baseline"]["co2_kg"]) - number(&plan["co2_kg"]);
    assert_has(&shown(&sheets(&sandbox)[0].1[1]), &["against today's plan", &format!("{saved_kg:.1} kg of CO₂")]);
}

#[test]
fn stored_fronts_give_every_sheet() {
    for version in ["version1", "version2"] {
        let sandbox = Sandbox::new();
        sandbox.write("front.json", std::fs::read(repo(&format!("tests/data/{version}/front.json"))).unwrap());
        let plan = pick(&sandbox, &["--out", "plan.xlsx"]);
        assert_eq!(sheets(&sandbox).len(), number(&plan["trucks"]) as usize + 2);
        let flags = ["pick", "front.json", "--out", "plan.html", "--order-co2", "orders.csv"];
        assert_has(&expect_code(sandbox.command(&flags).output().unwrap(), 0).1, &["straight lines stand for them"]);
        assert_close(column(&sandbox, "orders.csv", "co2_kg").iter().sum(), number(&plan["co2_kg"]), 1e-5);
    }
}

#[test]
fn no_sheet_replaces_the_table_of_orders() {
    let (sandbox, table) = (Sandbox::new(), "name,lat,lon,demand_kg\nDepot,53.8,-1.5,0\nMill,54,-1,90\n");
    sandbox.write("day.csv", table).solve("day.csv", &[]);
    for flag in ["--out", "--order-co2"] {
        sandbox.refuses(&["pick", "front.json", flag, "day.csv"], &["day.csv", "table of orders"]);
    }
    assert_eq!(sandbox.read("day.csv"), table);
    // An earlier sheet of the same name may be replaced.
    sandbox.ok(&["pick", "front.json", "--out", "day.xlsx"]);
    sandbox.ok(&["pick", "front.json", "--out", "day.xlsx"]);
}
