//! Customer tables and their matrices.

use greenfront::{Instance, Settings, load_instance};

use crate::support::*;

fn clean() -> String {
    std::fs::read_to_string(case("customers.csv")).unwrap()
}

fn load(sandbox: &Sandbox, bytes: impl AsRef<[u8]>) -> Instance {
    load_instance(sandbox.write("day.csv", &bytes).path("day.csv"), &Settings::default())
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

/// The clean table with each row's cells changed by `edit`, which also gets the row's index.
fn rewritten(delimiter: u8, edit: impl Fn(usize, Vec<String>) -> Vec<String>) -> String {
    let (text, mut writer) = (clean(), csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new()));
    for (index, record) in
        csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).records().enumerate()
    {
        writer.write_record(edit(index, record.unwrap().iter().map(String::from).collect())).unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

/// The clean table with each time spelt by `spell` from its hours and minutes.
fn respelt(spell: fn(u32, u32) -> String) -> String {
    rewritten(b',', |index, mut cells| {
        for cell in cells[4..6].iter_mut().filter(|_| index > 0) {
            *cell = spell(cell[..2].parse().unwrap(), cell[3..].parse().unwrap());
        }
        cells
    })
}

#[test]
fn the_worked_tables_give_their_answer_and_state_the_detour() {
    let sandbox = Sandbox::new();
    for table in [case("customers.csv"), case("customers_excel.csv"), repo("tests/data/samples/customers.xlsx")] {
        let front = sandbox.solve(&table, &[]);
        assert_close(total(cheapest(&front)), 131.4708, 1e-4);
        assert_eq!(front["instance"]["nodes"][2]["name"], "Müller & Söhne");
        assert_has(&front["instance"]["notes"].to_string(), &["great circle × 1.3"]);
    }
}

#[test]
fn one_table_gives_one_result_however_it_is_saved() {
    let (sandbox, text) = (Sandbox::new(), clean());
    let expected = load(&sandbox, &text);
    let with_headings = |headings: &str| format!("{headings}\n{}", text.split_once('\n').unwrap().1);
    let variants = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")),
        text.replace('\n', "\r"),
        rewritten(b'\t', |_, cells| cells),
        format!("sep=;\n{}", rewritten(b';', |_, cells| cells.iter().map(|cell| cell.replace('.', ",")).collect()))
            .replace("1250,5", "1.250,5"),
        rewritten(b',', |_, cells| cells.iter().map(|cell| cell.replace('.', ",")).collect()),
        rewritten(b',', |index, cells| {
            cells.into_iter().rev().chain([if index == 0 { "Notes" } else { "ring, then wait" }.into()]).collect()
        }),
        format!("Week 51\n\n,,\n{}\n,,,\nTotal,,,4350.5,,,\n", text.replace("Dock", "\n\nDock")),
        text.replace(",900,", ",0.9 t,")
            .replace("1250.5", "\"1,250.5\"")
            .replace(",20\n", ",0:20\n")
            .replace("-1.08", "1.08° W"),
        with_headings("NAME,LATITUDE,LNG,Weight [KG],Earliest Time,Latest Time,ServiceMinutes"),
        with_headings("Customer name, Lat , Long, demandKg, Window start, Window end, Service time (min)"),
        rewritten(b',', |index, cells| {
            [&cells[..4], &[if index == 0 { "Time window".into() } else { cells[4..6].join("-") }], &cells[6..]]
                .concat()
        }),
        respelt(|hours, minutes| format!("{hours}:{minutes:02}:00")),
        respelt(|hours, minutes| {
            format!("{}:{minutes:02} {}", (hours + 11) % 12 + 1, ["AM", "p.m."][hours as usize / 12])
        }),
        respelt(|hours, minutes| format!("{hours}h{minutes:02}")),
        respelt(|hours, minutes| format!("{hours}.{minutes:02}")),
        respelt(|hours, minutes| format!("{hours:02}{minutes:02}")),
        respelt(|hours, minutes| format!("{hours:02}{minutes:02} hrs")),
        format!("Vehicle capacity 3650 kg\n{text}"),
        rewritten(b',', |index, cells| [cells, vec![if index == 0 { "Load time" } else { "15" }.into()]].concat())
            .replace("demand_kg", "Quantity"),
        respelt(|hours, minutes| format!("2026-03-02T{hours:02}:{minutes:02}:00Z")),
        respelt(|hours, minutes| format!("02/03/2026 {hours:02}:{minutes:02}")),
        respelt(|hours, minutes| (3600 * hours + 60 * minutes).to_string()),
        respelt(|hours, minutes| (f64::from(60 * hours + minutes) / 1440.0).to_string()),
        respelt(|hours, minutes| (60 * hours + minutes).to_string()).replace("ready,due", "ready_min,due (minutes)"),
    ];
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let (before, after) = text.split_once('é').unwrap();
    let pasted = [before.as_bytes(), &[0xe9], after.as_bytes()].concat();
    for bytes in variants.map(String::into_bytes).into_iter().chain([
        utf16,
        text.chars().map(|letter| letter as u8).collect(),
        pasted,
    ]) {
        assert_eq!(load(&sandbox, &bytes).nodes(), expected.nodes(), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn faults_and_doubts_are_reported_with_file_and_line() {
    let (sandbox, text) = (Sandbox::new(), clean());
    let with_column = |heading: &str| {
        rewritten(b',', |index, cells| {
            [cells, vec![if index == 0 { heading.into() } else { index.to_string() }]].concat()
        })
    };
    let faults = [
        (text.replace("1250.5", "\"1,250\""), ["line 4", "ambiguous"]),
        (text.replace("1250.5", "1,250"), ["line 4", "ambiguous"]),
        (
            rewritten(b';', |_, cells| {
                cells.iter().map(|cell| cell.replace('.', ",").replace("1250,5", "1.250")).collect()
            }),
            ["line 4", "ambiguous"],
        ),
        (text.replace(",900,", ",NaN,"), ["line 3", "NaN"]),
        (text.replace(",900,", ",-900,"), ["line 3", "-900"]),
        (text.replace(",900,", ",,"), ["line 3", "missing"]),
        (text.replace("09:00,12:00", "12:00,09:00"), ["line 3", "backwards"]),
        (text.replace("09:00", "09:75"), ["line 3", "not a time"]),
        (text.replace("53.96", "153.96"), ["line 3", "153.96"]),
        (text[..text.len() - 12].into(), ["line 7", "cut off"]),
        (text.replace("East\"", "East"), ["line 5", "never closes"]),
        (text.replace("service_min", "service"), ["line 3", "seconds or minutes"]),
        (respelt(|hours, minutes| (60 * hours + minutes).to_string()), ["line 2", "ambiguous"]),
        (text.replace("demand_kg", "demand (pallets)"), ["line 1", "unit"]),
        (text.replace("demand_kg", "dmnd"), ["line 1", "`dmnd`"]),
        (text.replace("-1.55,0", "-1.55,50"), ["line 2", "first row is the depot"]),
        (text.replace("Dock 4,53.74,-0.34,1100", "Depot 2,53.74,-0.34,0"), ["line 6", "several depots"]),
        (text.replace("09:00", "9.30h"), ["line 3", "ambiguous"]),
        (text.replace("ready", "window"), ["line 1", "give the window"]),
        (
            "name,x,y,kg\nDepot,0,0,0\n\"Farm,1,2,700\nMill,2,1,5\n\"Shop\",3,1,900\nInn,4,4,6\n".into(),
            ["line 3", "rows below"],
        ),
        (with_column("Pickup address"), ["line 1", "pickups"]),
        (with_column("Allowed vehicles"), ["line 1", "site limits"]),
        (text.clone() + "Town,53,-1,5,,,\n".repeat(6000).as_str(), ["line", "limit of 5000"]),
    ];
    for (text, [line, cause]) in faults {
        sandbox.write("day.csv", text).refuses(&["solve", "day.csv"], &["day.csv", line, cause]);
    }
}

#[test]
fn a_last_customer_called_total_is_served() {
    assert_eq!(load(&Sandbox::new(), "name,x,y,kg\nDepot,0,0,0\nShell,9,2,700\nTotal,2,8,500\n").size(), 2);
}

const HEAVY_FIRST: &str = "name,demand_kg,due_s,service_s\nDepot,0,32400,0\nLight,10,30000,600\nHeavy,3000,30000,600\n";

#[test]
fn a_matrix_is_read_by_its_labels_unit_and_kind() {
    let sample = |name: &str| std::fs::read_to_string(repo(&format!("tests/data/samples/{name}"))).unwrap();
    let matrices = [
        ("day.distances.csv", sample("matrix.csv")),
        ("day.osrm.json", sample("osrm.json")),
        ("day_matrix.csv", "0;40000;40000,0\r\n40000;0;30000\r\n40000;30000;0\r\n".into()),
        ("day-distances.tsv", "\t0\t1\t2\n0\t0\t40\t40\n1\t40\t0\t30\n2\t40\t30\t0\n".into()),
        ("day.matrix.csv", "Depot,Light,Heavy\n,40,40\n40,,30\n40,30,\n".into()),
    ];
    for (name, text) in matrices {
        let front = Sandbox::new().write("day.csv", HEAVY_FIRST).write(name, text).solve("day.csv", &[]);
        assert_close(total(cheapest(&front)), 40.9981, 1e-4);
    }
}

#[test]
fn a_null_is_bridged_or_named_and_a_bad_matrix_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("day.csv", HEAVY_FIRST).refuses(&["solve", "day.csv"], &["no distance matrix"]);
    sandbox
        .write("roads", r#"{"distances": [[0, 100, null], [100, 0, 30], [130, 30, 0]]}"#)
        .write("test.rhai", "instance.distance(0, 2)");
    assert_eq!(sandbox.ok(&["run", "test.rhai", "day.csv", "--matrix", "roads"]), "130.0\n");
    for (text, words) in [
        (r#"{"distances": [[0, 1, null], [1, 0, null], [1, 1, 0]]}"#, ["null", "from Depot to Heavy"]),
        ("{\"distances\": [[0, 1, 1],\n[1, 0],\n[1, 1, 0]]}", ["line 2", "2 values"]),
        (r#"{"code": "Ok", "durations": [[0]]}"#, ["line 1", "annotations=distance"]),
        ("0,1,1\n1,0\n1,1,0\n", ["line 2", "2 values"]),
        ("0,1,1\n1,0,-7\n1,1,-8\n", ["line 2", "-8"]),
        ("0,1,1\n1,0,NaN\n1,1,0\n", ["line 2", "NaN"]),
        ("0,1,1\n1,0,1\n", ["line 2", "2 rows"]),
        ("Depot,Light,Hevy\n0,1,1\n1,0,1\n1,1,0\n", ["line 1", "`Heavy`"]),
    ] {
        sandbox
            .write("roads", text)
            .refuses(&["solve", "day.csv", "--matrix", "roads"], &[&["roads"], &words[..]].concat());
    }
}

#[test]
fn planar_coordinates_take_their_unit_and_the_detour_factor() {
    let sandbox = Sandbox::new();
    assert_close(load(&sandbox, "x (m),y (m),kg\n0,0,\n3000,4000,5\n").distance_m(0, 1), 6500.0, 1e-9);
    sandbox
        .write("day.csv", "x,y,demand\n0,0,0\n3,4,5\n")
        .write("direct.yaml", "input: {detour_factor: 1}")
        .write("test.rhai", "instance.distance(1, 0)");
    assert_eq!(sandbox.ok(&["run", "test.rhai", "day.csv", "--config", "direct.yaml"]), "5000.0\n");
}

#[test]
fn everyday_shorthand_is_understood_and_likely_slips_are_noted() {
    let sandbox = Sandbox::new();
    let day = load(
        &sandbox,
        "name,lat,lon,kg,window,Stop time (mins)\nYard,53.8,-1.55,,,\nLunch,53.9,-1.1,5,1-3pm,10\nLost,0,0,5,9-5pm,\n",
    );
    let times: Vec<_> =
        day.nodes()[1..].iter().map(|node| [node.ready_s / 3600.0, node.due_s / 3600.0, node.service_s]).collect();
    assert_eq!(times, [[13.0, 15.0, 600.0], [9.0, 17.0, 0.0]]);
    assert_has(&day.notes().concat(), &["opens at 00:00", "Lost, is 5984"]);
    sandbox
        .write("day.distances.csv", "minutes,Yard,Lunch,Lost\nYard,0,9,9\nLunch,9,0,9\nLost,9,9,0\n")
        .refuses(&["solve", "day.csv"], &["holds times"]);
    sandbox.write("day.distances.csv", sandbox.read("day.distances.csv").replace("minutes", "km"));
    assert_has(
        &load(&sandbox, sandbox.read("day.csv")).notes().concat(),
        &["Lunch closer to the depot than the straight line"],
    );
    sandbox.refuses(&["solve", &repo("tests/data/samples/uncalculated.xlsx")], &["line 3", "formula", "save it"]);
}
