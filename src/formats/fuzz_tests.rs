//! Every reader, on damaged copies of good files: it may refuse them, but never panics, and what it accepts is sound.
//! `GREENFRONT_FUZZ_CASES` raises the number of cases for a longer run.

use std::path::Path;

use super::any_front::read_columns;
use super::instance_file::parse_instance;
use super::plan_file::parse_routes;
use super::plan_listing::Purpose;
use super::text::decode;
use super::{FrontFile, instance_yaml, roads, table, yaml};
use crate::baseline::{Baseline, EarlierPlan};
use crate::model::{Feature, Instance, Node, Settings};
use crate::random::Random;
use crate::report::sheets::{Handover, leg_rows, order_shares};

const SNIPPETS: [&str; 34] = [
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "\"",
    "'",
    ":",
    "-",
    ".",
    "0",
    "9",
    "-1",
    "NaN",
    "inf",
    "1e308",
    "1e-320",
    "99999999999999999999",
    "1,250",
    "é",
    "\u{feff}",
    "\u{a0}",
    "日",
    "[",
    "]",
    "{",
    "}",
    "*a",
    "&a ",
    "null",
    " PM",
    "EOF\n",
    "sep=",
];

fn damage(sample: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..=random.below(4) {
        let start = random.below(bytes.len() + 1);
        let reach = [2, 8, 80][random.below(3)];
        let end = bytes.len().min(start + random.below(reach));
        let replacement: Vec<u8> = match random.below(8) {
            0 => Vec::new(),
            1 => vec![random.bits() as u8],
            2 => sample.iter().skip(random.below(sample.len())).take(random.below(60)).copied().collect(),
            3 if random.chance(0.3) => return bytes[..start].to_vec(),
            _ => SNIPPETS[random.below(SNIPPETS.len())].into(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

/// `read` says whether it accepted the bytes.
fn fuzz(sample: &str, read: impl Fn(Vec<u8>) -> bool) {
    let sample = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(sample)).unwrap();
    assert!(read(sample.clone()), "the undamaged sample is refused");
    let cases = std::env::var("GREENFRONT_FUZZ_CASES").map_or(400, |cases| cases.parse().unwrap());
    let mut random = Random::new(cases);
    for _ in 0..cases {
        let bytes = damage(&sample, &mut random);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(bytes.clone())));
        assert!(outcome.is_ok(), "failed on {:?}", String::from_utf8_lossy(&bytes));
    }
}

/// What is accepted must survive being written and read again.
fn reads_instance(bytes: Vec<u8>) -> bool {
    reads_instance_with(&Settings::default(), bytes)
}

fn reads_instance_with(settings: &Settings, bytes: Vec<u8>) -> bool {
    parse_instance(bytes, Path::new("/nowhere/day"), settings).inspect(assert_survives_yaml).is_ok()
}

fn assert_survives_yaml(instance: &Instance) {
    let mut written = Vec::new();
    instance_yaml::write(instance, &mut written).unwrap();
    let again = parse_instance(written, Path::new("again"), &Settings::default()).unwrap();
    assert!(again.is_same_problem(instance) && again.nodes() == instance.nodes());
    assert_eq!(again.stated_road_times_s(), instance.stated_road_times_s());
}

fn three_places() -> [Node; 3] {
    ["Depot", "Light", "Heavy"].map(Node::new)
}

fn reads_matrix(bytes: Vec<u8>) -> bool {
    reads_matrix_of(&three_places(), bytes)
}

/// With positions, an answer's rows are matched by location, and a matrix is compared with the straight lines.
fn reads_placed_matrix(bytes: Vec<u8>) -> bool {
    let book = table::Book::from_delimited(include_str!("../../tests/data/roads/day.csv"), &Default::default());
    reads_matrix_of(&book.unwrap().read(&Settings::default()).unwrap().nodes, bytes)
}

fn reads_matrix_of(nodes: &[Node], bytes: Vec<u8>) -> bool {
    let Ok(parts) = decode(bytes).and_then(|text| roads::parse_matrix(&text, nodes)) else { return false };
    for matrix in std::iter::once(&parts.distances_m).chain(&parts.road_times_s) {
        assert!(matrix.len() == 9 && matrix.iter().all(|value| value.is_finite() && *value >= 0.0));
    }
    true
}

#[test]
fn prplib() {
    fuzz("cases/wait_then_hurry.txt", reads_instance);
}

#[test]
fn solomon() {
    fuzz("samples/solomon.txt", reads_instance);
}

#[test]
fn vrplib() {
    fuzz("samples/explicit.vrp", reads_instance);
    fuzz("samples/windows.vrp", reads_instance);
    fuzz("misread/named_km.vrp", reads_instance);
    fuzz("misread/manhattan.vrp", reads_instance);
    fuzz("misread/named_seconds.vrp", |bytes| {
        let nodes = ["Depot", "Light", "Hill Farm"].map(Node::new).to_vec();
        let mut parts = crate::model::InstanceParts { nodes, ..Default::default() };
        let Ok(times_s) = decode(bytes).and_then(|text| super::vrplib::read_times(&text, &mut parts, None)) else {
            return false;
        };
        assert!(times_s.len() == 9 && times_s.iter().all(|&seconds| seconds >= 0.0));
        true
    });
}

#[test]
fn tables_with_dates_units_and_named_columns() {
    fuzz("misread/earlier_date_later.csv", reads_instance);
    fuzz("misread/units_and_totals.csv", reads_instance);
    for (sample, settings) in [
        ("misread/two_days.csv", "input: {date: 2026-12-21}"),
        ("misread/german.csv", "input: {columns: {lat: Breite, lon: Länge, ready: von, due: bis}}"),
    ] {
        let settings: Settings = yaml::parse(settings).unwrap();
        fuzz(sample, |bytes| parse_instance(bytes, Path::new("/nowhere/day"), &settings).is_ok());
    }
}

#[test]
fn yaml_instance() {
    fuzz("samples/by_hand.yaml", reads_instance);
    fuzz("version1/instance.yaml", reads_instance);
    fuzz("roads/instance.yaml", reads_instance);
}

#[test]
fn any_day_with_a_fleet_survives_yaml() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        assert_survives_yaml(&crate::testing::fleet_day(1 + random.below(8), &mut random));
    }
}

#[test]
fn instances_with_fleets() {
    for sample in ["fleets/mixed.vrp", "fleets/instance.yaml", "fleets/day.xlsx"] {
        fuzz(sample, reads_instance);
    }
}

#[test]
fn rounds() {
    let settings = yaml::parse(include_str!("../../tests/data/version3/settings.yaml")).unwrap();
    fuzz("version3/day.csv", |bytes| reads_instance_with(&settings, bytes));
    fuzz("version3/instance.yaml", reads_instance);
    fuzz("rounds/trips.vrp", reads_instance);
    fuzz("version3/settings.yaml", |bytes| {
        let settings = decode(bytes).and_then(|text| yaml::parse(&text));
        settings.is_ok_and(|settings| {
            reads_instance_with(&settings, include_bytes!("../../tests/data/version3/day.csv").to_vec())
        })
    });
}

#[test]
fn any_random_day_survives_yaml() {
    let days = (0..300).map(|seed| crate::testing::RandomDay::new(seed).instance);
    let is_storable = |day: &Instance| !day.has(Feature::OwnRules) && !day.has(Feature::KeptApart);
    days.filter(is_storable).for_each(|day| assert_survives_yaml(&day));
}

#[test]
fn fleets_and_their_orders() {
    let orders = include_bytes!("../../tests/data/fleets/day.csv");
    let settings = yaml::parse(include_str!("../../tests/data/fleets/types.yaml")).unwrap();
    fuzz("fleets/day.csv", |bytes| reads_instance_with(&settings, bytes));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fleet");
    fuzz("fleets/types.yaml", |bytes| {
        std::fs::write(&path, bytes).unwrap();
        super::load_settings(&path).is_ok_and(|settings| reads_instance_with(&settings, orders.to_vec()))
    });
    let mut settings = Settings::default();
    settings.input.fleet_table = Some(path.clone());
    fuzz("fleets/types.csv", |bytes| {
        std::fs::write(&path, bytes).unwrap();
        reads_instance_with(&settings, orders.to_vec())
    });
}

#[test]
fn kinds_of_rows_and_vehicles_as_they_are_exported() {
    for sample in ["kinds.csv", "order_sheet.csv", "flagged_depots.csv", "complete_before.csv", "zeros.xlsx"] {
        fuzz(&format!("faults/{sample}"), reads_instance);
    }
    let (folder, mut settings) = (tempfile::tempdir().unwrap(), Settings::default());
    settings.input.fleet_table = Some(folder.path().join("fleet"));
    fuzz("faults/kinds.fleet.csv", |bytes| {
        std::fs::write(folder.path().join("fleet"), bytes).unwrap();
        reads_instance_with(&settings, include_bytes!("../../tests/data/faults/kinds.csv").to_vec())
    });
}

#[test]
fn delimited_table() {
    fuzz("cases/customers.csv", reads_instance);
    fuzz("cases/customers_excel.csv", reads_instance);
}

#[test]
fn workbook() {
    fuzz("samples/customers.xlsx", reads_instance);
    // Damage to the archive mostly fails its checksum, so the sheet inside is damaged too.
    let reads_sheet = |sheet: Vec<u8>| {
        let mut source =
            zip::ZipArchive::new(std::io::Cursor::new(include_bytes!("../../tests/data/samples/customers.xlsx")))
                .unwrap();
        let mut copy = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for index in 0..source.len() {
            let part = source.by_index(index).unwrap();
            if part.name_raw() != b"xl/worksheets/sheet1.xml" {
                copy.raw_copy_file(part).unwrap();
            }
        }
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        copy.start_file("xl/worksheets/sheet1.xml", stored).unwrap();
        std::io::Write::write_all(&mut copy, &sheet).unwrap();
        reads_instance(copy.finish().unwrap().into_inner())
    };
    fuzz("samples/sheet.xml", reads_sheet);
    fuzz("misread/merged_sheet.xml", reads_sheet);
}

#[test]
fn matrix() {
    fuzz("samples/matrix.csv", reads_matrix);
    fuzz("samples/osrm.json", reads_matrix);
    for sample in ["roads/pairs.csv", "misread/triangle_with_marker.csv", "misread/osrm_extra_place.json"] {
        fuzz(sample, reads_placed_matrix);
    }
}

#[test]
fn router_answers() {
    for router in [
        "osrm",
        "valhalla_verbose",
        "valhalla_concise",
        "graphhopper",
        "openrouteservice",
        "google_routes",
        "google_distance_matrix",
    ] {
        fuzz(&format!("roads/{router}.json"), reads_matrix);
        fuzz(&format!("roads/{router}.json"), reads_placed_matrix);
    }
}

#[test]
fn time_matrix() {
    for sample in ["roads/minutes.csv", "roads/clock.csv", "roads/pairs.csv"] {
        fuzz(sample, |bytes| {
            let read = decode(bytes).and_then(|text| table::read_times(&text, &three_places(), None, &mut Vec::new()));
            let Ok(times_s) = read else { return false };
            assert!(times_s.len() == 9 && times_s.iter().all(|&seconds| seconds >= 0.0));
            true
        });
    }
}

#[test]
fn plans_and_baselines() {
    let load = |path: &str| {
        super::load_instance(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(path), &Settings::default())
    };
    let [day, fleet_day] = ["today/day.csv", "version2/instance.yaml"].map(|path| load(path).unwrap());
    let exported_day = load("faults/day.csv").unwrap();
    for (sample, instance) in [
        ("today/plan.csv", &day),
        ("today/sheet.csv", &fleet_day),
        ("today/sheet.xlsx", &fleet_day),
        ("faults/trip.plan.csv", &exported_day),
        ("faults/stop_number.plan.csv", &exported_day),
        ("faults/unassigned.plan.csv", &exported_day),
    ] {
        fuzz(sample, |bytes| {
            let routes = |purpose| parse_routes(instance, bytes.clone(), purpose, &mut Default::default());
            drop(routes(Purpose::Start).and_then(|routes| EarlierPlan::new(instance, routes, &mut Default::default())));
            let today = routes(Purpose::Costing).and_then(|routes| Baseline::new(instance, routes, Default::default()));
            today.inspect(|today| assert!(today.amount().total_cost.is_normal())).is_ok()
        });
    }
    fuzz("today/front.json", |bytes| {
        let Ok(front) = decode(bytes).and_then(|text| FrontFile::parse(&text)) else { return false };
        let text = crate::report::choice::Choice::from_file(&front, 0).map(|choice| choice.to_text());
        front.numbered_as(&day).and_then(|front| front.restore_baseline(&day)).is_ok() && text.is_ok()
    });
}

#[test]
fn named_vehicles_and_replanned_fronts() {
    let folder = tempfile::tempdir().unwrap();
    let mut settings = Settings::default();
    let path = settings.input.fleet_table.insert(folder.path().join("fleet")).clone();
    fuzz("version3/dispatch/day.fleet.csv", |bytes| {
        std::fs::write(&path, bytes).unwrap();
        reads_instance_with(&settings, include_bytes!("../../tests/data/version3/dispatch/day.csv").to_vec())
    });
    let day = format!("{}/tests/data/version3/dispatch/day.csv", env!("CARGO_MANIFEST_DIR"));
    let day = super::load_instance(day, &Settings::default()).unwrap();
    fuzz("version3/dispatch/front.json", |bytes| {
        let Ok(front) = decode(bytes).and_then(|text| FrontFile::parse(&text)) else { return false };
        let text = crate::report::choice::Choice::from_file(&front, 0).map(|choice| choice.to_text());
        [front.earlier_plan(&day, &mut Default::default()).is_ok(), Handover::new(&front, 0).is_ok(), text.is_ok()]
            == [true; 3]
    });
}

#[test]
fn addresses_and_their_findings() {
    fuzz("version3/dispatch/addresses.csv", |bytes| {
        let Ok(mut table) = table::AddressTable::parse(bytes, &[]) else { return false };
        let rows = table.unplaced_rows();
        table.place(rows.iter().map(|row| (row, None)));
        !rows.is_empty()
    });
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("findings");
    fuzz("version3/dispatch/addresses.locations.json", |bytes| {
        std::fs::write(&path, bytes).unwrap();
        super::Findings::load(&path).is_ok()
    });
}

#[test]
fn bounds() {
    fuzz("version1/bound.json", |bytes| {
        let Ok(file) = decode(bytes).and_then(|text| super::BoundFile::parse(&text)) else { return false };
        assert!(file.bound.corners().as_flattened().iter().all(|value| value.is_finite()));
        true
    });
}

#[test]
fn settings() {
    fuzz("version1/settings.yaml", |bytes| {
        decode(bytes).and_then(|text| yaml::parse::<Settings>(&text)?.validate()).is_ok()
    });
}

#[test]
fn fronts() {
    for version in ["version1", "version3"] {
        let path = format!("{}/tests/data/{version}/instance.yaml", env!("CARGO_MANIFEST_DIR"));
        let instance = super::load_instance(path, &Settings::default()).unwrap();
        fuzz(&format!("{version}/front.json"), |bytes| {
            let Ok(front) = decode(bytes).and_then(|text| FrontFile::parse(&text)) else { return false };
            let sheet = Handover::new(&front, 0).map(|plan| (leg_rows(&plan), order_shares(&plan)));
            [super::check_front(&instance, &front).is_ok(), front.restore(&instance, |_| ()).is_ok(), sheet.is_ok()]
                == [true; 3]
        });
    }
    fuzz("version1/front.csv", |bytes| decode(bytes).and_then(|text| read_columns(&text)).is_ok());
}
