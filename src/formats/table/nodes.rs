//! From the rows under the headings to the depots and the customers.

use super::columns::{Column, Columns, WindowColumns};
use super::dates::{self, Calendar, DAY_S, split_date};
use super::delivery_date::date_part;
use super::fleet_terms::FleetTerms;
use super::headings::Field;
use super::order_kinds::{Kind, Marking};
use super::quantity::{self, DEGREES, LENGTH_M, MASS_KG};
use super::sheet::{Remarks, Row};
use super::times::{WindowReader, duration_s, list_windows, split_window, with_shared_pm};
use crate::error::{Error, Result, all_or_faults};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::number::{UNCALCULATED, not_a_number};
use crate::formats::text::quoted;
use crate::model::{InputSettings, Instance, MAX_MAGNITUDE, Node, Position, TimeStyle, TypedUnits, clock_s};

/// A service time above this, with no unit, would be over five hours as minutes, and so is in seconds.
const PLAINLY_SECONDS: f64 = 300.0;

/// A column with the decimal mark that its cells show.
struct Numbers<'a> {
    column: &'a Column,
    mark: DecimalMark,
}

fn cell<'a>(row: &'a Row, column: &Column) -> &'a str {
    row.value(column.index)
}

struct Reader<'a> {
    columns: &'a Columns,
    input: &'a InputSettings,
    demand: Option<Numbers<'a>>,
    pickup: Option<Numbers<'a>>,
    priority: Option<Numbers<'a>>,
    /// Each of these has the unit of a bare number, if that is known.
    service: Option<(Numbers<'a>, Option<f64>)>,
    setup: Option<(Numbers<'a>, Option<f64>)>,
    window_columns: &'a [WindowColumns],
    plane: Option<[Numbers<'a>; 2]>,
    windows: WindowReader<'a>,
    /// The date from whose midnight times count, if the table has any, and the calendar of that and of the releases.
    first_day: (Option<&'a str>, Calendar),
    typed_units: TypedUnits,
}

/// A node for each row, and the units that the rows are in.
pub fn read(
    columns: &Columns,
    rows: &[&Row],
    doubt_points: bool,
    input: &InputSettings,
    fleet: &FleetTerms,
    remarks: &mut Remarks,
) -> Result<(Vec<Node>, TypedUnits)> {
    Instance::require_size(rows.len().saturating_sub(1))?;
    let window_columns = columns.windows();
    let reader = Reader::new(columns, &window_columns, rows, doubt_points, input, remarks);
    let names: Vec<String> = rows.iter().enumerate().map(|(index, row)| name_of(columns, index, row)).collect();
    // Any row may be the one that a misspelt depot means. The fleet is refused afterwards, which says more.
    let lacks_depot = fleet.lacks_depot(&names);
    let read_row = |(index, row): (usize, &&Row)| {
        let is_depot = index == 0 || lacks_depot || fleet.is_depot(&names[index]);
        require_shape(row, columns)
            .and_then(|()| reader.node(&names[index], index, is_depot, row))
            .map_err(|error| error.at_line(row.line))
    };
    Ok((all_or_faults(rows.iter().enumerate().map(read_row))?, reader.typed_units))
}

/// Whether a point may set off thousands, given what the file's kind suggests and what its numbers show.
pub fn doubts_points(columns: &Columns, rows: &[&Row], is_suggested: bool) -> bool {
    let numeric =
        [Field::Latitude, Field::Longitude, Field::X, Field::Y, Field::Demand].map(|field| columns.get(field));
    let cells = numeric.into_iter().flatten().flat_map(|column| rows.iter().map(move |row| cell(row, column)));
    let shown = DecimalMark::of(cells.map(|cell| quantity::split(cell).0), is_suggested);
    matches!(shown, DecimalMark::Comma | DecimalMark::Unknown { doubt_points: true })
}

fn name_of(columns: &Columns, index: usize, row: &Row) -> String {
    let given = columns.get(Field::Name).and_then(|column| row.cells.get(column.index)).filter(|name| !name.is_empty());
    given.cloned().unwrap_or_else(|| if index == 0 { "Depot".into() } else { format!("Customer {index}") })
}

fn require_shape(row: &Row, columns: &Columns) -> Result<()> {
    row.require_shape(columns.used_width(), columns.width)?;
    match columns.in_use().find(|column| cell(row, column) == UNCALCULATED) {
        Some(column) => Err(not_a_number(UNCALCULATED, &quoted(&column.heading))),
        None => Ok(()),
    }
}

impl<'a> Reader<'a> {
    fn new(
        columns: &'a Columns,
        window_columns: &'a [WindowColumns],
        rows: &[&'a Row],
        doubt_points: bool,
        input: &'a InputSettings,
        remarks: &mut Remarks,
    ) -> Self {
        let digits = |column: &'a Column| rows.iter().map(move |row| quantity::split(cell(row, column)).0);
        let numbers = |field: Field| {
            columns.get(field).map(|column| Numbers { column, mark: DecimalMark::of(digits(column), doubt_points) })
        };

        // A malformed window is reported with its row.
        let ends = rows.iter().flat_map(|row| window_cells(window_columns, row)).flatten().flatten().flatten();
        let releases = rows.iter().filter_map(|row| release_cell(columns, row));
        let (undated, dated): (Vec<_>, Vec<_>) = releases.partition(|(cell, _)| split_date(cell).0.is_empty());
        let times: Vec<_> = ends.chain(undated).collect();
        let first_day = first_day(columns, rows, &times, &dated);
        let unitless: Vec<&str> =
            times.iter().filter(|(_, column)| column.unit.is_none()).map(|(cell, _)| *cell).collect();
        let all: Vec<&str> = times.iter().map(|(cell, _)| *cell).collect();
        let windows = WindowReader::new(&unitless, &all, input.time_unit_s, doubt_points, remarks);
        let notes = &mut remarks.notes;

        let in_seconds = windows.is_in_seconds()
            && unitless.iter().any(|cell| cell.len() > 1 && cell.bytes().all(|byte| byte.is_ascii_digit()));
        let mut durations = |field: Field| {
            let numbers = numbers(field)?;
            let is_large = digits(numbers.column)
                .any(|cell| numbers.mark.parse(cell, "").is_ok_and(|value| value > PLAINLY_SECONDS));
            let unit_s = numbers.column.unit.or(input.time_unit_s).or((in_seconds || is_large).then_some(1.0));
            if numbers.column.unit.or(input.time_unit_s).is_none() && unit_s.is_some() {
                notes.push(format!("the {} times have no unit, and are read as seconds", field.key()));
            }
            Some((numbers, unit_s))
        };
        let (service, setup) = (durations(Field::Service), durations(Field::Setup));
        let plane = numbers(Field::X)
            .zip(numbers(Field::Y))
            .map(<[_; 2]>::from)
            .filter(|_| columns.get(Field::Latitude).is_none());
        if plane.iter().flatten().any(|axis| axis.column.unit.is_none()) {
            notes.push(format!(
                "the coordinates have no unit, and 1 is read as {} m (`input.distance_unit_m`)",
                input.distance_unit_m.unwrap_or(1000.0)
            ));
        }
        if columns.get(Field::Demand).is_some_and(|column| column.unit.is_none()) {
            notes.push(format!(
                "the demands have no unit, and 1 is read as {} kg (`input.demand_unit_kg`)",
                input.demand_unit_kg.unwrap_or(1.0)
            ));
        }
        if columns.get(Field::Pickup).is_some_and(|column| column.unit.is_none()) {
            notes.push(format!(
                "the pickups have no unit, and 1 is read as {} kg, like a demand",
                demand_unit_kg(columns, input)
            ));
        }
        let mass_kg = columns.get(Field::Demand).and_then(|column| {
            let in_cells = rows.iter().find_map(|row| quantity::size_of(quantity::split(cell(row, column)).1, MASS_KG));
            column.unit.or(input.demand_unit_kg).or(in_cells)
        });
        let typed_units = TypedUnits {
            time: times.first().map_or(TimeStyle::Clock, |(_, column)| windows.style(column.unit)),
            mass: mass_kg.filter(|&size| size != 1.0).map(|size| quantity::unit(size, MASS_KG)),
        };
        Self {
            columns,
            input,
            demand: numbers(Field::Demand),
            pickup: numbers(Field::Pickup),
            priority: numbers(Field::Priority),
            service,
            setup,
            window_columns,
            plane,
            windows,
            first_day,
            typed_units,
        }
    }

    fn node(&self, name: &str, index: usize, is_depot: bool, row: &Row) -> Result<Node> {
        let mut node = Node::new(name);
        node.position = self.position(row)?;
        let kind = self.columns.kind(row)?;
        let is_visit = matches!(kind, Some((Kind::Visit | Kind::Depot, _)));
        let is_filled = |numbers: &&Numbers| !cell(row, numbers.column).is_empty();
        let unit_kg = demand_unit_kg(self.columns, self.input);
        let pickup = self.pickup.as_ref().filter(is_filled);
        if let Some(Numbers { column, mark }) = pickup {
            node.pickup_kg =
                quantity::read(cell(row, column), *mark, MASS_KG, column.unit.unwrap_or(unit_kg), "the pickup")?;
        }
        if let Some(Numbers { column, mark }) =
            self.demand.as_ref().filter(|demand| is_filled(demand) || !(is_depot || is_visit || pickup.is_some()))
        {
            let looks_like_depot = node.name.to_lowercase().contains("depot")
                && cell(row, column).trim_matches(['0', '.', ',']).is_empty();
            if looks_like_depot && !is_depot && node.pickup_kg == 0.0 {
                return Err(Error::input(format!(
                    "{} looks like a depot, but no truck starts or ends there, and several depots need a fleet that names them",
                    node.name
                ))
                .remedy("name it as a truck type's `start` or `end`, or keep one depot, in the first row"));
            }
            node.demand_kg = quantity::read(cell(row, column), *mark, MASS_KG, unit_kg, "the demand")?;
        }
        if let Some((kind, column)) = kind.filter(|_| !is_depot) {
            apply_kind(&mut node, kind, column.marking == Marking::Kinds)?;
        }
        if index == 0 && node.demand_kg + node.pickup_kg > 0.0 {
            return Err(Error::input(format!(
                "the first row is the depot, but {} has a {}",
                node.name,
                if node.demand_kg > 0.0 { "demand" } else { "pickup" }
            ))
            .remedy("put the depot above the customers"));
        }
        let windows_s = window_cells(self.window_columns, row)?.into_iter().map(|ends| self.window_s(ends));
        node.further_windows_s = windows_s.collect::<Result<_>>()?;
        if !node.further_windows_s.is_empty() {
            [node.ready_s, node.due_s] = node.further_windows_s.remove(0);
        }
        if is_depot && index == 0 && !node.further_windows_s.is_empty() {
            return Err(Node::second_window_at_depot(&node.name));
        }
        if let Some((cell, column)) = release_cell(self.columns, row) {
            node.release_s = self.release_s(cell, column)?;
        }
        for (durations, seconds, what) in [
            (&self.service, &mut node.service_s, "the service time"),
            (&self.setup, &mut node.setup_s, "the setup time"),
        ] {
            if let Some((Numbers { column, mark }, unit_s)) =
                durations.as_ref().filter(|(numbers, _)| is_filled(&numbers))
            {
                *seconds = duration_s(cell(row, column), *mark, *unit_s, &column.heading, what)?;
            }
        }
        if let Some(Numbers { column, mark }) = self.priority.as_ref().filter(is_filled) {
            node.priority = mark.parse(cell(row, column), "the priority")?;
        }
        node.validate_as_typed(&self.typed_units).map(|()| node)
    }

    /// A release on a day before the plan's holds nothing up.
    fn release_s(&self, cell: &str, column: &Column) -> Result<f64> {
        let ((date, time, _), (first_day, calendar)) = (split_date(cell), &self.first_day);
        if date.is_empty() {
            return self.windows.read(cell, column, "the release");
        }
        let days = || Some(calendar.days_after_first(date)? - calendar.days_after_first((*first_day)?)?);
        let release_s = days().zip(clock_s(time)).map(|(days, time_s)| (DAY_S * days + time_s).max(0.0));
        release_s.ok_or_else(|| {
            Error::input(format!(
                "the release is {}, and it is not clear on which day of the plan that is",
                quoted(cell)
            ))
            .remedy("write a clock time alone, or give the windows or a `date` column their dates too, as 2026-12-31")
        })
    }

    fn window_s(&self, [ready, due]: WindowCells) -> Result<[f64; 2]> {
        let ready_s = ready.map_or(Ok(0.0), |(cell, column)| self.windows.read(cell, column, "the ready time"))?;
        let due_s = due.map_or(Ok(MAX_MAGNITUDE), |(cell, column)| self.windows.read(cell, column, "the due time"))?;
        Ok(match (ready, due) {
            (Some((from, first)), Some((until, second))) if first.index == second.index => {
                [with_shared_pm([from, until], [ready_s, due_s]), due_s]
            }
            _ => [ready_s, due_s],
        })
    }

    fn position(&self, row: &Row) -> Result<Option<Position>> {
        if let Some((lat, lon)) = self.columns.get(Field::Latitude).zip(self.columns.get(Field::Longitude)) {
            let (lat, lon) = (
                degrees(cell(row, lat), ['N', 'S'], "the latitude")?,
                degrees(cell(row, lon), ['E', 'W'], "the longitude")?,
            );
            return Ok(Some(Position::Geographic { lat, lon }));
        }
        let km = |axis: &Numbers| {
            let unit_m = axis.column.unit.or(self.input.distance_unit_m).unwrap_or(1000.0);
            quantity::read(cell(row, axis.column), axis.mark, LENGTH_M, unit_m, "a coordinate")
                .map(|metres| metres / 1000.0)
        };
        self.plane.as_ref().map(|[x, y]| Ok(Position::Planar { x_km: km(x)?, y_km: km(y)? })).transpose()
    }
}

/// The weight of a pickup is collected, though it stands in the column of the demands.
fn apply_kind(node: &mut Node, kind: Kind, is_in_words: bool) -> Result<()> {
    let refuse =
        |what: &str, remedy: &str| Err(Error::input(format!("{} is marked as {what}", node.name)).remedy(remedy));
    match kind {
        Kind::Pickup if node.pickup_kg == 0.0 => node.pickup_kg = std::mem::take(&mut node.demand_kg),
        Kind::Pickup if is_in_words && node.demand_kg > 0.0 => {
            return refuse("a pickup, but has a weight to deliver too", "mark it as a delivery, or empty that weight");
        }
        Kind::Visit if node.demand_kg > 0.0 => {
            return refuse("a visit with no goods, but has a weight", "mark it as a delivery or a pickup");
        }
        Kind::Depot => {
            return refuse("a further depot, but has no name of its own", "give each depot one row, and a name");
        }
        _ => {}
    }
    Ok(())
}

/// The earliest date of the `windows`, or else of the deliveries; and a calendar of those and of the `releases`.
fn first_day<'a>(
    columns: &Columns,
    rows: &[&'a Row],
    windows: &[(&'a str, &Column)],
    releases: &[(&'a str, &Column)],
) -> (Option<&'a str>, Calendar) {
    let dates_of = |cells: &[(&'a str, &Column)]| -> Vec<&'a str> {
        cells.iter().map(|(cell, _)| split_date(cell).0).filter(|date| !date.is_empty()).collect()
    };
    let mut days = dates_of(windows);
    if let Some(column) = columns.get(Field::Date).filter(|_| days.is_empty()) {
        days.extend(rows.iter().map(|row| date_part(cell(row, column))).filter(|date| dates::is_date(date)));
    }
    let calendar = Calendar::of(days.iter().copied().chain(dates_of(releases)));
    let counted = days.into_iter().filter_map(|date| Some((calendar.days_after_first(date)?, date)));
    (counted.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, date)| date), calendar)
}

fn demand_unit_kg(columns: &Columns, input: &InputSettings) -> f64 {
    columns.get(Field::Demand).and_then(|column| column.unit).or(input.demand_unit_kg).unwrap_or(1.0)
}

fn release_cell<'a>(columns: &'a Columns, row: &'a Row) -> Option<(&'a str, &'a Column)> {
    columns.get(Field::Release).map(|column| (cell(row, column), column)).filter(|(cell, _)| !cell.is_empty())
}

/// A window's ready and due times as written, where it has them.
type WindowCells<'a> = [Option<(&'a str, &'a Column)>; 2];

/// The windows that a row gives.
fn window_cells<'a>(windows: &'a [WindowColumns], row: &'a Row) -> Result<Vec<WindowCells<'a>>> {
    let mut listed = Vec::new();
    for WindowColumns { ends, whole } in windows {
        listed.push(ends.each_ref().map(|end| end.as_ref().map(|column| (cell(row, column), column))));
        let Some(column) = whole else { continue };
        for window in list_windows(cell(row, column)) {
            let malformed =
                || Error::input(format!("the window is {}", quoted(window))).remedy("write it as 09:00-12:00");
            listed.push(split_window(window).ok_or_else(malformed)?.map(|end| Some((end, column))));
        }
    }
    let filled = listed.into_iter().map(|ends| ends.map(|end| end.filter(|(cell, _)| !cell.is_empty())));
    Ok(filled.filter(|ends| ends.iter().any(Option::is_some)).collect())
}

/// Decimal degrees, perhaps with a compass letter. No angle reaches a thousand, so either mark is a decimal one.
fn degrees(cell: &str, [positive, negative]: [char; 2], what: &str) -> Result<f64> {
    let digits = cell.trim_matches([positive, negative, ' ']).replace(',', ".");
    let value = quantity::read(&digits, DecimalMark::Point, DEGREES, 1.0, what);
    let value = value.map_err(|error| {
        if cell.is_empty() { error } else { not_a_number(cell, what).remedy("write decimal degrees, such as 53.8") }
    })?;
    Ok(if cell.starts_with(negative) || cell.ends_with(negative) { -value.abs() } else { value })
}
