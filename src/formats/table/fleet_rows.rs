//! A fleet as a table, with a row for each truck type or each vehicle.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use serde_json::{Map, Value};

use super::fleet_columns::{self, FleetColumn, Meaning};
use super::fleet_headings::{
    DRIVER, HOURS_FROM, HOURS_UNTIL, KeyFit, OVERTIME_AFTER, OVERTIME_FACTOR, REGISTRATION, TRIPS, find_fleet_headings,
    is_bare_shift, is_word_for_a_type,
};
use super::fleet_vehicles::{alike_vehicles_joined, gather_vehicle};
use super::heading_row::{likely_headings, listed, with_units};
use super::quantity;
use super::readings::{self, Reading};
use super::sheet::{Remarks, Row, Sheet, flag_in, is_label_of_totals};
use super::times::{split_window, with_shared_pm};
use crate::error::{Error, Result, all_or_faults, culprits};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::number::{UNCALCULATED, not_a_number};
use crate::formats::text::quoted;
use crate::model::{InputSettings, MAX_TYPES, TypeSettings, clock_s, clock_to_second, name_key};

/// A figure with no unit is in its key's own only if it lies within these. Beyond them, another unit is as likely.
const PLAUSIBLE_WITHOUT_UNIT: [(&str, RangeInclusive<f64>); 9] = [
    ("max_shift_hours", 0.0..=24.0),
    ("min_paid_hours", 0.0..=24.0),
    (OVERTIME_AFTER, 0.0..=24.0),
    ("reload_min", 0.0..=299.0),
    ("max_km", 0.0..=5000.0),
    ("curb_weight_kg", 100.0..=1e9),
    ("height_m", 0.0..=5.0),
    ("width_m", 0.0..=3.5),
    ("length_m", 0.0..=26.0),
];
/// Under the heading `Shift`, a clock time outside these hours is more likely the shift's start.
const LIKELY_SHIFT_HOURS: RangeInclusive<f64> = 7.0..=12.0;
/// A smaller figure there is more likely the shift's number.
const SHORTEST_LIKELY_SHIFT_HOURS: f64 = 4.0;
const NEEDED_BY_BATTERY: [&str; 3] = ["battery_kwh", "price_per_kwh", "co2_kg_per_kwh"];
const OPTIONAL_FOR_BATTERY: [&str; 2] = ["efficiency", "auxiliary_kw"];

pub struct FleetTable {
    pub types: Vec<TypeSettings>,
    /// The line of each type.
    pub lines: Vec<usize>,
    /// Whether nothing tells if a row is a type, of which any number may go, or one vehicle.
    pub rows_may_be_vehicles: bool,
    pub readings: Vec<Reading>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// A column whose heading is among `order_headings` is a further capacity.
pub fn read(sheet: &Sheet, order_headings: &[String], input: &InputSettings) -> Result<FleetTable> {
    let Some((at, _)) = find_fleet_headings(&sheet.rows) else {
        let found = likely_headings(&sheet.rows).map(|row| format!(": {}", listed(&row.cells))).unwrap_or_default();
        return Err(Error::input(format!("no row has the headings of a fleet{found}"))
            .remedy("give a row for each truck type, under headings such as: name, count, capacity_kg, fixed_cost"));
    };
    read_below(sheet, at, order_headings, input).map_err(|error| error.at_line(sheet.rows[at].line))
}

fn read_below(
    sheet: &Sheet,
    headings_at: usize,
    order_headings: &[String],
    input: &InputSettings,
) -> Result<FleetTable> {
    let (headings, mut remarks) = (&sheet.rows[headings_at], Remarks::default());
    let mut below = sheet.rows[headings_at + 1..].iter().filter(|row| !row.is_comment()).peekable();
    let units = below.next_if(|row| is_row_of_units(row));
    let mut rows: Vec<&Row> = below.collect();
    if let Some(total) = rows.pop_if(|row| row.cells.iter().any(|cell| is_label_of_totals(cell))) {
        remarks.notes.push(format!("line {} of the fleet is taken for a row of totals, and skipped", total.line));
    }
    if !(1..=MAX_TYPES).contains(&rows.len()) {
        return Err(Error::input(format!("the fleet has {} rows", rows.len()))
            .remedy(format!("give a row for each of 1 to {MAX_TYPES} types; list like trucks once, with a `count`")));
    }
    let full_headings = with_units(headings, units);
    let columns = fleet_columns::choose(&full_headings, &rows, order_headings, &mut remarks)?;
    let reader = Reader::new(&columns, &rows, sheet.doubt_points, input, &mut remarks);
    let fewest_cells = rows.iter().map(|row| row.cells.len()).min().unwrap_or(0).max(headings.cells.len());
    let read_row = |row: &&Row| {
        // A diesel truck's last cells are empty, so a stray comma may push nothing but those past the headings.
        if row.cells.len() > fewest_cells {
            return Err(row.too_wide(headings.cells.len()).at_line(row.line));
        }
        let used_width = columns.last().map_or(0, |column| column.index + 1);
        let truck_type = row.require_shape(used_width, headings.cells.len()).and_then(|()| reader.truck_type(row));
        truck_type.map_err(|error| error.at_line(row.line))
    };
    let types = all_or_faults(rows.iter().map(read_row))?;
    let lines: Vec<usize> = rows.iter().map(|row| row.line).collect();
    let hidden = lines.iter().filter(|line| sheet.hidden_lines.contains(line)).map(|line| format!("line {line}"));
    let (hidden, Remarks { notes, mut warnings }) = (culprits(hidden, ", "), remarks);
    warnings
        .extend((!hidden.is_empty()).then(|| format!("the fleet's hidden rows are used like the others: {hidden}")));
    let (types, lines) = alike_vehicles_joined(types, lines);
    let headed = full_headings.iter().filter(|heading| !heading.is_empty() && !heading.starts_with('#')).count();
    let tells_what_rows_are = |column: &FleetColumn| match column.key() {
        // A column that is not used may be the one that names the vehicles.
        Some("name") => is_word_for_a_type(&column.heading) && headed == columns.len(),
        key => matches!(key, Some("count" | REGISTRATION | DRIVER)),
    };
    let (rows_may_be_vehicles, readings) =
        (!columns.iter().any(tells_what_rows_are), readings::of_fleet(&full_headings, &columns));
    Ok(FleetTable { types, lines, rows_may_be_vehicles, readings, notes, warnings })
}

/// A type has a name in front, or else figures.
fn is_row_of_units(row: &Row) -> bool {
    let has_figure = row.cells.iter().any(|cell| cell.starts_with(|letter: char| letter.is_ascii_digit()));
    row.value(0).is_empty() && !has_figure
}

/// A cell without any currency sign.
fn figure<'a>(row: &'a Row, column: &FleetColumn) -> &'a str {
    row.value(column.index).trim_matches(['£', '$', '€', ' ', '\u{a0}'])
}

struct Reader<'a> {
    columns: Vec<(&'a FleetColumn, DecimalMark)>,
    /// What a capacity of 1 is where no unit is given: the same as a demand of 1.
    capacity_unit_kg: f64,
    has_distinct_names: bool,
}

impl<'a> Reader<'a> {
    fn new(
        columns: &'a [FleetColumn],
        rows: &[&Row],
        doubt_points: bool,
        input: &InputSettings,
        remarks: &mut Remarks,
    ) -> Self {
        let digits = |column: &FleetColumn| -> Vec<&str> {
            rows.iter().map(|row| quantity::split(figure(row, column)).0).collect()
        };
        let shown = DecimalMark::of(columns.iter().flat_map(digits), doubt_points);
        let doubt_points = matches!(shown, DecimalMark::Comma | DecimalMark::Unknown { doubt_points: true });
        let capacity_unit_kg = input.demand_unit_kg.unwrap_or(1.0);
        for column in columns {
            let Meaning::Key(KeyFit { key, unit: None, .. }) = column.meaning else { continue };
            if is_bare_shift(&column.heading) && rows.iter().any(|row| figure(row, column).contains(':')) {
                remarks.warnings.push(format!(
                    "the fleet's {} is read as the length of a shift; head it `Max shift`, or give `Shift start` and `Shift end`",
                    quoted(&column.heading)
                ));
            }
            let is_bare = |row: &&Row| figure(row, column).ends_with(|letter: char| letter.is_ascii_digit());
            if key.units.len() > 1 && rows.iter().any(is_bare) {
                let size = if key.name == "capacity_kg" { capacity_unit_kg } else { 1.0 };
                let (heading, symbol) = (quoted(&column.heading), key.units[0].0[0]);
                remarks.notes.push(format!("the fleet's {heading} has no unit, and 1 is read as {size} {symbol}"));
            }
        }
        let names = columns.iter().filter(|column| column.key() == Some("name"));
        let names: HashSet<String> =
            names.flat_map(|column| rows.iter().map(|row| name_key(row.value(column.index)))).collect();
        let columns = columns.iter().map(|column| (column, DecimalMark::of(digits(column), doubt_points))).collect();
        Self { columns, capacity_unit_kg, has_distinct_names: names.len() == rows.len() }
    }

    fn truck_type(&self, row: &Row) -> Result<TypeSettings> {
        let (mut keys, mut limits) = (Map::new(), Map::new());
        for &(column, mark) in self.columns.iter().filter(|(column, _)| !row.value(column.index).is_empty()) {
            let value = self.value(row, column, mark)?;
            value.as_f64().iter().try_for_each(|&value| require_unambiguous(figure(row, column), value, column))?;
            match &column.meaning {
                Meaning::Key(fit) => keys.insert(fit.key.name.clone(), value),
                Meaning::Limit(heading) => limits.insert(heading.clone(), value),
            };
        }
        gather_vehicle(&mut keys, self.has_distinct_names)?;
        gather_battery(&mut keys)?;
        gather_hours(&mut keys)?;
        gather_overtime(&mut keys)?;
        trips_as_reloads(&mut keys)?;
        keys.insert("limits".into(), limits.into());
        serde_json::from_value(keys.into()).map_err(|source| Error::input(source.to_string()))
    }

    fn value(&self, row: &Row, column: &FleetColumn, mark: DecimalMark) -> Result<Value> {
        let (cell, what) = (figure(row, column), quoted(&column.heading));
        if cell == UNCALCULATED {
            return Err(not_a_number(cell, &what));
        }
        let Meaning::Key(KeyFit { key, unit, .. }) = column.meaning else { return Ok(mark.parse(cell, &what)?.into()) };
        let number = |usual_unit: f64| quantity::read(cell, mark, key.units, unit.unwrap_or(usual_unit), &what);
        let refuse = |remedy: &str| Err(Error::input(format!("{what} is {}", quoted(cell))).remedy(remedy));
        Ok(match key.name.as_str() {
            "name" | "start" | "end" | "preset" | REGISTRATION | DRIVER => row.value(column.index).into(),
            "open" | "electric" => match flag_in(cell) {
                Some(flag) => flag.into(),
                None => return refuse("write yes or no"),
            },
            "count" if let Some(is_available) = flag_in(cell) => u64::from(is_available).into(),
            "count" => match number(1.0)? {
                count if count >= 0.0 && count.fract() == 0.0 => (count as u64).into(),
                _ => return refuse("write a whole number, 0 or more, or nothing for no limit"),
            },
            "reloads" | TRIPS => match number(1.0)? {
                count if count >= f64::from(key.name == TRIPS) && count.fract() == 0.0 => (count as u64).into(),
                _ => return refuse("write a whole number: `trips` counts the first trip, and `reloads` does not"),
            },
            "hours" => match split_window(cell)
                .and_then(|[from, until]| Some(([from, until], [clock_s(from)?, clock_s(until)?])))
            {
                Some((ends, ends_s)) => [with_shared_pm(ends, ends_s), ends_s[1]].map(clock_to_second).into(),
                None => {
                    return refuse("write clock times such as 06:00-14:30; the length of a shift is `max_shift_hours`");
                }
            },
            HOURS_FROM | HOURS_UNTIL => match clock_s(cell) {
                Some(at_s) => clock_to_second(at_s).into(),
                None => return refuse("write a clock time such as 06:00"),
            },
            "reload_min" if let Some(seconds) = clock_s(cell).filter(|_| cell.contains(':')) => (seconds / 60.0).into(),
            "max_shift_hours" | "min_paid_hours" | OVERTIME_AFTER
                if let Some(seconds) = clock_s(cell).filter(|_| cell.contains(':')) =>
            {
                (seconds / 3600.0).into()
            }
            // JSON has no infinity, and would take it for an empty cell.
            "capacity_kg" => number(self.capacity_unit_kg)?.clamp(f64::MIN, f64::MAX).into(),
            _ => number(1.0)?.clamp(f64::MIN, f64::MAX).into(),
        })
    }
}

/// Refuses a figure with no unit, if it may well mean something else than the `value` that it was read as.
fn require_unambiguous(cell: &str, value: f64, column: &FleetColumn) -> Result<()> {
    let Meaning::Key(KeyFit { key, unit, .. }) = column.meaning else { return Ok(()) };
    let ambiguous = |remedy: &str| {
        Err(Error::input(format!("{} is {}, which is ambiguous", quoted(&column.heading), quoted(cell))).remedy(remedy))
    };
    let is_clock = cell.contains(':');
    let has_unit = !is_clock && (unit.is_some() || !quantity::split(cell).1.is_empty());
    let is_likely_length = match is_clock {
        true => !cell.starts_with('0') && !cell.contains(char::is_alphabetic) && LIKELY_SHIFT_HOURS.contains(&value),
        false => value >= SHORTEST_LIKELY_SHIFT_HOURS,
    };
    let is_plausible = |(name, range): &(&str, RangeInclusive<f64>)| *name != key.name || range.contains(&value);
    match () {
        () if has_unit => Ok(()),
        () if is_bare_shift(&column.heading) && !is_likely_length => ambiguous(
            "head a shift's length `Max shift (h)` or `Max shift (min)`, and its clock times `Shift start` and `Shift end`",
        ),
        () if is_clock || PLAUSIBLE_WITHOUT_UNIT.iter().all(is_plausible) => Ok(()),
        () => {
            let units: Vec<String> = key.units.iter().map(|(spellings, _)| format!("({})", spellings[0])).collect();
            ambiguous(&format!("give the heading its unit: {}", units.join(" or ")))
        }
    }
}

/// Moves the battery's keys into `electric`, which in a table is at most a yes or a no.
fn gather_battery(keys: &mut Map<String, Value>) -> Result<()> {
    let stated = keys.remove("electric").and_then(|flag| flag.as_bool());
    let battery: Map<String, Value> =
        NEEDED_BY_BATTERY.iter().chain(&OPTIONAL_FOR_BATTERY).filter_map(|key| keys.remove_entry(*key)).collect();
    let missing = NEEDED_BY_BATTERY.iter().filter(|key| !battery.contains_key(**key)).map(|key| format!("`{key}`"));
    let missing = culprits(missing, " or ");
    match (stated, battery.keys().next()) {
        (None | Some(false), None) => Ok(()),
        (Some(false), Some(key)) => {
            Err(Error::input(format!("the truck is not electric, but has `{key}`")).remedy("leave that cell empty"))
        }
        _ if !missing.is_empty() => Err(Error::input(format!("an electric truck has no {missing}"))
            .remedy("give its battery, and the price and CO2 of a kWh; for a diesel truck leave all three empty")),
        _ => {
            keys.insert("electric".into(), battery.into());
            Ok(())
        }
    }
}

/// Joins the two ends of the hours, where each has a column.
fn gather_hours(keys: &mut Map<String, Value>) -> Result<()> {
    match [HOURS_FROM, HOURS_UNTIL].map(|key| keys.remove(key)) {
        [None, None] => Ok(()),
        [Some(from), Some(until)] if !keys.contains_key("hours") => {
            keys.insert("hours".into(), [from, until].into());
            Ok(())
        }
        _ => Err(Error::input("the truck's hours have only one end, or are given twice")
            .remedy("give their start and their end, in one cell or in two")),
    }
}

fn gather_overtime(keys: &mut Map<String, Value>) -> Result<()> {
    match [OVERTIME_AFTER, OVERTIME_FACTOR].map(|key| keys.remove(key)) {
        [None, None] => Ok(()),
        [Some(after_hours), Some(factor)] => {
            keys.insert("overtime".into(), serde_json::json!({ "after_hours": after_hours, "factor": factor }));
            Ok(())
        }
        _ => Err(Error::input("the truck's overtime is only half given")
            .remedy(format!("give both `{OVERTIME_AFTER}` and `{OVERTIME_FACTOR}`, or neither"))),
    }
}

fn trips_as_reloads(keys: &mut Map<String, Value>) -> Result<()> {
    let Some(trips) = keys.remove(TRIPS).and_then(|trips| trips.as_u64()) else { return Ok(()) };
    match keys.insert("reloads".into(), (trips - 1).into()) {
        Some(_) => Err(Error::input("the truck has both `trips` and `reloads`").remedy("keep one")),
        None => Ok(()),
    }
}
