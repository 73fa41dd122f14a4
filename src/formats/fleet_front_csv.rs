//! Reading back the CSV of a front that names its objectives.

use super::criteria::Criteria;
use super::criteria_columns;
use super::decimal_mark::DecimalMark;
use crate::error::{Error, Result};
use crate::model::{ObjectivePair, OtherCosts};
use crate::pareto::Point;

const NUMBER_HEADINGS: [&str; 4] = ["fuel_cost", "driver_cost", "fixed_cost", "co2_kg"];
const PAIRS: [ObjectivePair; 2] = [ObjectivePair::FuelAndWages, ObjectivePair::Co2AndCost];

pub struct FleetFront {
    pub points: Vec<Point>,
    pub objectives: ObjectivePair,
    pub other_costs: OtherCosts,
    pub unserved: Option<Vec<usize>>,
    pub criteria: Criteria,
}

/// None if the text has no `objectives` column. A spreadsheet may have saved it with another separator.
pub fn read(text: &str) -> Option<Result<FleetFront>> {
    let skipped_lines = usize::from(text.starts_with("sep="));
    let text = text.splitn(skipped_lines + 1, '\n').last()?;
    [b',', b';', b'\t'].into_iter().find_map(|separator| {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .trim(csv::Trim::All)
            .flexible(true)
            .from_reader(text.as_bytes());
        let headings = reader.headers().ok()?.clone();
        let has_objectives = headings.iter().any(|heading| heading == "objectives");
        has_objectives.then(|| {
            let rows = reader.records().collect::<csv::Result<_>>().map_err(|fault| Error::input(fault.to_string()))?;
            read_rows(&headings, rows, skipped_lines)
        })
    })
}

fn read_rows(
    headings: &csv::StringRecord,
    mut rows: Vec<csv::StringRecord>,
    skipped_lines: usize,
) -> Result<FleetFront> {
    rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
    let column = |name: &str| {
        let missing =
            || Error::input(format!("there is no column `{name}`")).remedy("keep the columns that `--out` wrote");
        headings.iter().position(|heading| heading == name).ok_or_else(missing)
    };
    let number_columns = NUMBER_HEADINGS.into_iter().map(column).collect::<Result<Vec<usize>>>()?;
    let (objectives_column, first) =
        (column("objectives")?, rows.first().ok_or_else(|| Error::input("there are no points"))?);
    let name = first.get(objectives_column).unwrap_or_default();
    let objectives = PAIRS.into_iter().find(|pair| pair.name() == name);
    let objectives =
        objectives.ok_or_else(|| Error::unknown("pair of objectives", name, PAIRS.map(ObjectivePair::name)))?;
    let unserved = column("unserved")
        .ok()
        .and_then(|at| first.get(at)?.split_whitespace().map(|word| word.parse().ok()).collect());
    let mark = DecimalMark::of(rows.iter().flat_map(|row| number_columns.iter().filter_map(|&at| row.get(at))), false);
    let line_of =
        |row: &csv::StringRecord| skipped_lines + row.position().map_or(0, |position| position.line() as usize);
    let criteria = criteria_columns::read(headings, &rows, line_of)?;
    let mut front = FleetFront { points: Vec::new(), objectives, other_costs: OtherCosts::Wages, unserved, criteria };
    for row in &rows {
        let line = line_of(row);
        if row.get(objectives_column) != Some(name) {
            let cause = format!("this row's `objectives` is not `{name}`, as the first row's is");
            return Err(Error::input(cause).at_line(line).remedy("keep each front in a file of its own"));
        }
        let [fuel_cost, driver_cost, fixed_cost, co2_kg] = [0, 1, 2, 3].map(|at| {
            let cell = row.get(number_columns[at]).unwrap_or_default();
            mark.parse(cell, &format!("`{}`", NUMBER_HEADINGS[at])).map_err(|error| error.at_line(line))
        });
        let read = |heading: &str| match column(heading) {
            Ok(at) => mark
                .parse(row.get(at).unwrap_or_default(), &format!("`{heading}`"))
                .map_err(|error| error.at_line(line)),
            Err(_) => Ok(0.0),
        };
        let (fixed_cost, further_cost) = (fixed_cost?, read("distance_cost")? + read("lateness_cost")?);
        front.other_costs = front.other_costs.max(OtherCosts::of([[fixed_cost, further_cost]]));
        front.points.push(objectives.point(fuel_cost?, driver_cost? + fixed_cost + further_cost, co2_kg?));
    }
    Ok(front)
}
