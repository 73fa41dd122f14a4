//! What the headings of a fleet table say: a key of a truck type, or a limit on a column of the orders.

use std::sync::LazyLock;

use super::heading_row::MAX_TITLE_ROWS;
use super::headings::{Field, Strength, fit, words};
use super::quantity::{MASS_KG, Units, size_of};
use super::sheet::Row;
use crate::model::{TruckSettings, name_key};

const SPEED_KMH: Units = &[(&["kmh", "kph"], 1.0), (&["mph"], 1.609_344)];
const TIME_H: Units = &[(&["h", "hr", "hrs", "hour", "hours"], 1.0), (&["min", "mins", "minutes"], 1.0 / 60.0)];
const TIME_MIN: Units = &[(&["min", "mins", "minutes"], 1.0), (&["h", "hr", "hrs", "hour", "hours"], 60.0)];
const LENGTH_KM: Units = &[(&["km"], 1.0), (&["mi", "miles"], 1.609_344)];
const LENGTH_M: Units =
    &[(&["m", "metres", "meters"], 1.0), (&["cm"], 0.01), (&["mm", "thousandths"], 0.001), (&["ft", "feet"], 0.3048)];
const PER_KM: Units = &[(&["km", "perkm"], 1.0)];
const PER_HOUR: Units = &[(&["h", "hr", "hour", "perhour", "perh"], 1.0)];
const PER_DAY: Units = &[(&["day", "perday"], 1.0)];
const PER_LITRE: Units = &[(&["l", "litre", "liter", "perl", "perlitre", "perliter"], 1.0)];
const PER_KWH: Units = &[(&["kwh", "perkwh"], 1.0)];
const PER_100KM: Units = &[(&["l100km", "lper100km", "litres100km", "litresper100km"], 1.0)];
const KWH_PER_100KM: Units = &[(&["kwh100km", "kwhper100km"], 1.0)];
const KWH: Units = &[(&["kwh"], 1.0)];
const KW: Units = &[(&["kw"], 1.0)];
const AREA_M2: Units = &[(&["m2", "sqm"], 1.0)];

/// These are no keys of a type, but a table's other ways to give `hours`, `reloads` and `overtime`.
pub const HOURS_FROM: &str = "hours_from";
pub const HOURS_UNTIL: &str = "hours_until";
pub const OVERTIME_AFTER: &str = "overtime_after_hours";
pub const OVERTIME_FACTOR: &str = "overtime_factor";
pub const TRIPS: &str = "trips";
/// A table with either of these has a row for each vehicle.
pub const REGISTRATION: &str = "registration";
pub const DRIVER: &str = "driver";
/// Orders have these too.
pub const DIMENSIONS: [&str; 3] = ["height_m", "width_m", "length_m"];

/// Keys with their units and their other names, without spaces or filler words. Any other key is known by itself.
const OTHER_NAMES: [(&str, Units, &str); 42] = [
    ("name", &[], "type trucktype vehicletype typename truck vehicle typ fahrzeug vehiclename truckname"),
    (
        REGISTRATION,
        &[],
        "reg vehiclereg vehicleregistration vrm licence license registrationplate regplate regno registrationno registrationnumber plate numberplate licenceplate licenseplate vehicleid vehicleno vehiclenumber truckid truckno trucknumber fleetnumber fleetno kennzeichen kontrollschild names",
    ),
    (DRIVER, &[], "drivername drivers fahrer chauffeur"),
    ("standing_cost", PER_DAY, "standingcosts standingcharge"),
    ("average_kmh", SPEED_KMH, "averagespeed avgspeed meanspeed"),
    ("count", &[], "available numberavailable numbertrucks numbervehicles howmany quantity qty anzahl"),
    ("start", &[], "depot startdepot starts base home homedepot from"),
    ("end", &[], "enddepot ends finish returnsto to"),
    ("open", &[], "openroute openended oneway"),
    ("preset", &[], "class"),
    ("fixed_cost", PER_DAY, "fixedcost fixedcosts dailycost dayrate fixkosten"),
    ("cost_per_km", PER_KM, "distancecost kmrate costkm kmcost"),
    ("hours", &[], "workinghours drivershours driverhours availability workingday arbeitszeit"),
    (HOURS_FROM, &[], "shiftstart shiftstarts earlieststart earliestdeparture availablefrom workstart"),
    (HOURS_UNTIL, &[], "shiftend shiftends latestend latestreturn availableuntil availableto workend"),
    ("reloads", &[], "maxreloads furthertrips extratrips"),
    (TRIPS, &[], "maxtrips tripsperday numbertrips"),
    ("reload_min", TIME_MIN, "reload reloading reloadduration turnaround"),
    ("max_km", LENGTH_KM, "maxdistance maximumdistance maxroutelength distancelimit"),
    ("wage_per_hour", PER_HOUR, "wage wages hourlywage hourlyrate driverwage stundenlohn"),
    ("min_paid_hours", TIME_H, "minpaid minimumpaid minimumpaidhours guaranteedhours guaranteed"),
    (OVERTIME_AFTER, TIME_H, "overtimeafter overtimefrom overtimethreshold"),
    (OVERTIME_FACTOR, &[], "overtimemultiplier"),
    ("max_shift_hours", TIME_H, "maxshift maximumshift shift shiftlength"),
    ("capacity_kg", MASS_KG, "capacity payload maxpayload maxload loadcapacity weightcapacity nutzlast"),
    ("curb_weight_kg", MASS_KG, "curbweight kerbweight emptyweight unladenweight tare tareweight leergewicht"),
    ("min_speed_kmh", SPEED_KMH, "minspeed minimumspeed"),
    ("max_speed_kmh", SPEED_KMH, "maxspeed maximumspeed topspeed"),
    ("height_m", LENGTH_M, "height vehicleheight höhe"),
    ("width_m", LENGTH_M, "width vehiclewidth breite"),
    ("length_m", LENGTH_M, "length vehiclelength länge"),
    ("frontal_area_m2", AREA_M2, "frontalarea"),
    ("litres_per_100km", PER_100KM, "consumption fuelconsumption l100km litersper100km"),
    ("kwh_per_100km", KWH_PER_100KM, "kwh100km consumption energyconsumption"),
    ("fuel_price_per_litre", PER_LITRE, "fuelprice dieselprice"),
    ("co2_kg_per_litre", &[], "co2kgl co2kglitre co2kgperliter"),
    ("electric", &[], "iselectric ev"),
    ("battery_kwh", KWH, "battery batterycapacity batterysize"),
    ("price_per_kwh", PER_KWH, "electricityprice energyprice"),
    ("co2_kg_per_kwh", &[], "co2kgkwh"),
    ("efficiency", &[], "motorefficiency"),
    ("auxiliary_kw", KW, "auxiliary auxiliarypower"),
];
/// Money has no unit in the model, so these say nothing.
const CURRENCIES: [&str; 10] = ["eur", "euro", "euros", "gbp", "usd", "chf", "sek", "nok", "dkk", "pln"];
/// Words that may stand beside the heading of a limited column.
const LIMIT_WORDS: [&str; 5] = ["max", "maximum", "limit", "limits", "capacity"];
const SHEET_NAMES: [&str; 9] =
    ["fleet", "truck", "trucks", "vehicle", "vehicles", "lorries", "flotte", "fuhrpark", "fahrzeuge"];

pub struct Key {
    pub name: String,
    pub units: Units,
    /// Its own name first.
    spellings: Vec<String>,
}

pub static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
    let constants = serde_json::json!(TruckSettings::from(TruckSettings::default().or_defaults()));
    let constants = constants.as_object().into_iter().flat_map(|constants| constants.keys());
    let plain = constants.filter(|name| OTHER_NAMES.iter().all(|(known, ..)| known != name));
    let key = |(name, units, others): (&str, Units, &str)| {
        let spellings = std::iter::once(joined(name)).chain(others.split_whitespace().map(String::from)).collect();
        Key { name: name.into(), units, spellings }
    };
    OTHER_NAMES.into_iter().chain(plain.map(|name| (name.as_str(), &[] as Units, ""))).map(key).collect()
});

/// A heading that names a key.
#[derive(Clone, Copy)]
pub struct KeyFit {
    pub key: &'static Key,
    /// In the key's unit, if the heading names one.
    pub unit: Option<f64>,
    /// 0 for the key's own name, and more for a less likely one.
    pub rank: usize,
}

fn joined(heading: &str) -> String {
    let [mut outside, mut inside] = words(&name_key(heading));
    outside.retain(|word| !CURRENCIES.contains(&word.as_str()));
    inside.retain(|word| !CURRENCIES.contains(&word.as_str()));
    // A row of units may repeat the heading's own.
    inside.dedup();
    let is_repeated = inside.iter().all(|word| outside.contains(word));
    if is_repeated { outside.concat() } else { [outside, inside].concat().concat() }
}

pub fn is_word_for_a_vehicle(heading: &str) -> bool {
    ["truck", "vehicle", "fahrzeug", "vehiclename", "truckname"].contains(&joined(heading).as_str())
}

pub fn is_word_for_a_type(heading: &str) -> bool {
    joined(heading).contains("typ")
}

/// `Shift` may head a shift's length, its start, its hours or its number.
pub fn is_bare_shift(heading: &str) -> bool {
    ["shift", "shifth", "shifthours"].contains(&joined(heading).as_str())
}

pub fn key_of(heading: &str) -> Option<KeyFit> {
    // `mm` is otherwise passed over, as a part of `hh:mm`, and after a key that ends in `_m` it would be metres.
    let heading = joined(heading) + if heading.contains("(mm)") { "thousandths" } else { "" };
    KEYS.iter().find_map(|key| {
        key.spellings.iter().enumerate().find_map(|(rank, spelling)| {
            let unit = match heading.strip_prefix(spelling)? {
                "" => (rank == 0).then_some(1.0),
                rest => Some(size_of(rest, key.units)?),
            };
            Some(KeyFit { key, unit, rank })
        })
    })
}

/// The heading among the orders' that `heading` puts a limit on. A unit may be left out on either side.
pub fn limited_by<'a>(heading: &str, order_headings: &'a [String]) -> Option<&'a String> {
    let stem_and_unit = |heading: &str| {
        let [mut outside, inside] = words(&name_key(heading));
        outside.retain(|word| !LIMIT_WORDS.contains(&word.as_str()));
        (outside.concat().trim_end_matches('s').to_owned(), inside.concat())
    };
    let (stem, unit) = stem_and_unit(heading);
    let is_alike = |other: &&String| {
        let (other_stem, other_unit) = stem_and_unit(other);
        let has_same_stem = other_stem == stem && (unit.is_empty() || other_unit.is_empty());
        !stem.is_empty() && (has_same_stem || other_stem + other_unit.as_str() == format!("{stem}{unit}"))
    };
    let further = || order_headings.iter().filter(|other| !is_own_field(other));
    let same = further().find(|other| name_key(other) == name_key(heading));
    // Of two that are alike, neither is surely meant.
    let alike: Vec<&String> = further().filter(is_alike).collect();
    same.or(alike.first().copied().filter(|_| alike.len() == 1))
}

fn is_order_weight(heading: &str) -> bool {
    fit(heading, Field::Demand).is_some_and(|fit| fit.rank.0 < Strength::MassUnit)
}

fn is_own_field(heading: &str) -> bool {
    is_order_weight(heading)
        || Field::all().any(|field| !matches!(field, Field::Demand | Field::Kind) && fit(heading, field).is_some())
}

fn keys_in(row: &Row) -> impl Iterator<Item = &'static str> {
    let short = row.cells.iter().filter(|cell| cell.len() <= 60 && cell.contains(char::is_alphabetic));
    short.filter_map(|cell| Some(key_of(cell)?.key.name.as_str()))
}

/// The index of the row that names the most keys, and how many it names.
pub fn find_fleet_headings(rows: &[Row]) -> Option<(usize, usize)> {
    let scores = rows.iter().take(MAX_TITLE_ROWS).map(|row| keys_in(row).count()).enumerate();
    scores.filter(|&(_, score)| score > 0).min_by_key(|&(_, score)| std::cmp::Reverse(score))
}

pub fn is_named_for_a_fleet(sheet_name: &str) -> bool {
    words(sheet_name).iter().flatten().any(|word| SHEET_NAMES.contains(&word.as_str()))
}

/// Whether a workbook's sheet with these headings lists truck types.
pub fn is_fleet_sheet(sheet_name: &str, headings: &Row) -> bool {
    let is_axis = |cell: &String| [Field::Latitude, Field::X].iter().any(|&axis| fit(cell, axis).is_some());
    // Lists of orders, drivers or opening hours have these headings too.
    let telling = keys_in(headings)
        .filter(|key| {
            !["name", "start", "end", "open", "hours", HOURS_FROM, HOURS_UNTIL, TRIPS, REGISTRATION, DRIVER]
                .contains(key)
                && !DIMENSIONS.contains(key)
        })
        .count();
    if headings.cells.iter().any(is_axis) {
        false
    } else if is_named_for_a_fleet(sheet_name) {
        keys_in(headings).any(|key| key != "name")
    } else {
        telling >= 2 && !headings.cells.iter().any(|cell| is_order_weight(cell))
    }
}
