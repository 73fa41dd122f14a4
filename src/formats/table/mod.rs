//! Customer tables as people save them. The first row of data is the depot.

mod addresses;
mod columns;
pub mod contact;
mod dates;
mod delimited;
mod delivery_date;
mod distance_matrix;
mod doubts;
mod fleet_columns;
mod fleet_headings;
mod fleet_rows;
mod fleet_sheet;
mod fleet_terms;
mod fleet_vehicles;
mod further_columns;
mod heading_row;
mod headings;
mod matrix;
mod matrix_layout;
mod nodes;
#[cfg(feature = "workbooks")]
mod number_masks;
mod order_kinds;
mod pair_list;
mod plan_headings;
mod plan_rows;
mod quantity;
mod readings;
mod sheet;
mod time_matrix;
mod times;
mod totals;
mod unused_columns;
#[cfg_attr(not(feature = "workbooks"), path = "no_workbook.rs")]
mod workbook;
#[cfg(feature = "workbooks")]
mod workbook_output;
#[cfg(feature = "workbooks")]
mod workbook_xml;

pub use addresses::{AddressTable, Exactness, Location, UnplacedRow};
pub use distance_matrix::read_distances;
pub use fleet_rows::FleetTable;
pub use fleet_sheet::FleetSheet;
pub use matrix::reordered;
pub use matrix_layout::lists_times;
pub use plan_rows::{DayNames, PlanRow, read_plan_rows};
pub use quantity::{LENGTH_M, TIME_S, size_of};
pub use readings::Reading;
pub use sheet::is_workbook;
pub use time_matrix::read_times;

use self::columns::Columns;
use self::contact::FOUND_HEADING;
use self::fleet_terms::FleetTerms;
use self::heading_row::{MAX_ROWS, MAX_TITLE_ROWS, find_headings, is_row_of_units, unknown_headings_error, with_units};
use self::headings::Field;
use self::order_kinds::Kind;
use self::sheet::{Remarks, Row, Sheet, Sheets};
use crate::error::{Error, Result};
use crate::formats::csv_output::unescaped;
use crate::model::{InputSettings, MAX_CUSTOMERS, Node, Settings, TableColumn, TypedUnits, name_key};

/// A table's places, without the roads between them.
pub struct Table {
    /// The delivery date, if the orders have just one.
    pub date: Option<String>,
    pub nodes: Vec<Node>,
    pub columns: Vec<TableColumn>,
    pub readings: Vec<Reading>,
    pub fleet_rows_may_be_vehicles: bool,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub typed_units: TypedUnits,
    pub headings_line: usize,
}

pub fn has_headings(text: &str, input: &InputSettings) -> bool {
    delimited::delimiter(text, input).is_some()
}

/// The error for a text that looks like a table, but has too few known headings.
pub fn unknown_headings(text: &str) -> Option<Error> {
    delimited::unknown_headings(text).as_ref().map(unknown_headings_error)
}

/// A file's cells. What they mean depends on the fleet, which names further depots and capacities.
pub struct Book {
    orders: Sheet,
    pub fleet: Option<FleetSheet>,
    remarks: Remarks,
}

impl Book {
    pub fn from_delimited(text: &str, input: &InputSettings) -> Result<Self> {
        let mut orders = delimited::sheet(text, delimited::delimiter(text, input))?;
        // A table that `locate` wrote has an apostrophe before each cell that looks like a formula.
        if orders.rows.iter().take(MAX_TITLE_ROWS).any(|row| row.cells.iter().any(|cell| cell == FOUND_HEADING)) {
            orders.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| *cell = unescaped(cell).to_owned());
        }
        Ok(Self { orders, fleet: None, remarks: Remarks::default() })
    }

    pub fn from_workbook(bytes: &[u8], input: &InputSettings) -> Result<Self> {
        let Sheets { orders, fleet, remarks } = workbook::sheets(bytes, input)?;
        Ok(Self { orders, fleet: fleet.map(FleetSheet::of_workbook), remarks })
    }

    /// Those of the orders.
    pub fn headings(&self, input: &InputSettings) -> Vec<String> {
        let Some((at, _)) = find_headings(&self.orders.rows, input) else { return Vec::new() };
        with_units(&self.orders.rows[at], rows_below(&self.orders, at).0)
    }

    /// The delivery dates of the orders. There are none if no column holds any.
    pub fn dates(&self, settings: &Settings) -> Result<Vec<String>> {
        let Some((columns, rows)) = self.columns_and_rows(settings)? else { return Ok(Vec::new()) };
        Ok(delivery_date::dates_in(&rows, &columns, &FleetTerms::of(&settings.listed_types().unwrap_or_default())))
    }

    /// The names of the first row, and of the others that a column marks as depots. Any fault is left to [`Self::read`].
    pub fn marked_depots(&self, settings: &Settings) -> Vec<String> {
        let Ok(Some((columns, rows))) = self.columns_and_rows(settings) else { return Vec::new() };
        let Some(names) = columns.get(Field::Name).filter(|_| !columns.kinds.is_empty()) else { return Vec::new() };
        let name = |row: &Row| row.value(names.index).to_owned();
        let is_unique = |own: &String| rows.iter().filter(|row| name_key(&name(row)) == name_key(own)).count() == 1;
        let marked = rows.iter().skip(1).filter(|row| columns.marking(row, Kind::Depot).is_some()).map(|row| name(row));
        rows.first()
            .map(|row| name(row))
            .into_iter()
            .chain(marked.filter(|own| !own.is_empty()).filter(is_unique))
            .collect()
    }

    /// There are none if no row has the headings.
    fn columns_and_rows(&self, settings: &Settings) -> Result<Option<(Columns, Vec<&Row>)>> {
        let Some((at, _)) = find_headings(&self.orders.rows, &settings.input) else { return Ok(None) };
        let fleet = FleetTerms::of(&settings.listed_types().unwrap_or_default());
        let found = columns_below(&self.orders, at, &settings.input, &fleet, &mut Remarks::default());
        found.map(Some).map_err(|error| error.at_line(self.orders.rows[at].line))
    }

    pub fn read(self, settings: &Settings) -> Result<Table> {
        let rows = &self.orders.rows;
        let (at, _) = find_headings(rows, &settings.input)
            .ok_or_else(|| Error::input("no row has the headings of a customer table"))?;
        if rows.len() >= MAX_ROWS {
            return Err(Error::input(format!("the table has more customers than the limit of {MAX_CUSTOMERS}"))
                .at_line(rows[MAX_ROWS - 1].line)
                .remedy("split the day into regions"));
        }
        read_below(&self.orders, at, self.remarks, settings).map_err(|error| error.at_line(rows[at].line))
    }
}

fn read_below(sheet: &Sheet, headings_at: usize, mut remarks: Remarks, settings: &Settings) -> Result<Table> {
    let types = settings.listed_types().unwrap_or_default();
    let (input, fleet) = (&settings.input, FleetTerms::of(&types));
    let (columns, rows) = columns_below(sheet, headings_at, input, &fleet, &mut remarks)?;
    doubts::require_depot_first(&columns, &rows)?;
    let rows = delivery_date::rows_of_one_day(rows, &columns, input, &fleet, &mut remarks)?;
    let doubt_points = nodes::doubts_points(&columns, &rows, sheet.doubt_points);
    let (nodes, typed_units) = nodes::read(&columns, &rows, doubt_points, input, &fleet, &mut remarks)?;
    let further = further_columns::read(&columns, &rows, doubt_points, &fleet)?;
    doubts::remark_on_pickups(&columns, &rows, &mut remarks);
    remarks.warnings.extend(unused_columns::warnings(&columns, &rows, &fleet)?);
    remarks.warnings.extend(doubts::about_rows(sheet, &columns, &rows, &nodes));
    remarks.warnings.extend(doubts::about_nodes(&nodes, &fleet));
    let Remarks { notes, warnings } = remarks;
    let mut dates = delivery_date::dates_in(&rows, &columns, &fleet);
    let date = dates.pop().filter(|_| dates.is_empty());
    let (readings, headings_line) = (readings::of_orders(&columns, &fleet), sheet.rows[headings_at].line);
    Ok(Table {
        date,
        nodes,
        columns: further,
        readings,
        fleet_rows_may_be_vehicles: false,
        notes,
        warnings,
        typed_units,
        headings_line,
    })
}

/// The meaning of each column, and the rows of places.
fn columns_below<'a>(
    sheet: &'a Sheet,
    headings_at: usize,
    input: &InputSettings,
    fleet: &FleetTerms,
    remarks: &mut Remarks,
) -> Result<(Columns, Vec<&'a Row>)> {
    let (units, rows) = rows_below(sheet, headings_at);
    let columns = Columns::new(&sheet.rows[headings_at], units, &rows, input, fleet, remarks)?;
    unused_columns::require_none_needed(&columns, &rows, fleet)?;
    columns.require_enough(&rows)?;
    let rows = totals::without_totals(rows, &columns, sheet.doubt_points, remarks);
    Ok((columns, rows))
}

/// Any row of units below the headings, and the rows of data.
fn rows_below(sheet: &Sheet, headings_at: usize) -> (Option<&Row>, Vec<&Row>) {
    let mut below = sheet.rows[headings_at + 1..].iter().filter(|row| !row.is_comment()).peekable();
    (below.next_if(|row| is_row_of_units(row, &sheet.rows[headings_at])), below.collect())
}
