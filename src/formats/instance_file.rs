//! Loading and saving instances. The format of a file is told by its content, never by its name.

use std::path::Path;

use super::fleet_file::ChosenFleet;
use super::front_file::FrontFile;
use super::table::{self, Book, Reading, Table};
use super::text::{decode, numbered_lines, read_data};
use super::{extension, instance_yaml, prplib, roads, settings_file, solomon, vrplib, write_atomically};
use crate::error::{Error, Result};
use crate::model::{Instance, InstanceParts, Settings};

/// How many lines are looked at to tell the format.
const OPENING_LINES: usize = 60;

/// Reads an instance, with `settings` laid over those in the file. It may be PRPLIB, Solomon, VRPLIB, greenfront's
/// YAML, or a customer table as CSV, TSV or xlsx, with any fleet table that goes with it.
pub fn load_instance(path: impl AsRef<Path>, settings: &Settings) -> Result<Instance> {
    let path = path.as_ref();
    parse_instance(read_data(path)?, path, settings).map_err(|error| error.in_file(path))
}

/// The places of a customer table, whatever matrix lies beside it, and the settings with its fleet.
pub fn load_table(path: &Path, settings: &Settings) -> Result<(Table, Settings)> {
    let read = || match read_content(read_data(path)?, settings)? {
        Content::Table(book) => read_book(*book, path, settings),
        Content::Text(_) => Err(Error::input("this is not a customer table")
            .remedy("give a CSV or xlsx table with latitudes and longitudes")),
    };
    read().map_err(|error| error.in_file(path))
}

/// What each column of the orders and of the fleet is taken for. There are none unless the file is a customer table.
pub fn column_readings(path: &Path, settings: &Settings) -> Result<Vec<Reading>> {
    let read = || match read_content(read_data(path)?, settings)? {
        Content::Table(book) => Ok(read_book(*book, path, settings)?.0.readings),
        Content::Text(_) => Ok(Vec::new()),
    };
    read().map_err(|error: Error| error.in_file(path))
}

/// The delivery dates in the file at `path`, in order. There are none unless it is a table with a column of them.
pub fn delivery_dates(path: &Path, settings: &Settings) -> Result<Vec<String>> {
    let read = || match read_content(read_data(path)?, settings)? {
        Content::Table(book) => book.dates(&fleet_of(&book, path, settings)?.settings),
        Content::Text(_) => Ok(Vec::new()),
    };
    read().map_err(|error| error.in_file(path))
}

/// Refuses to write over the customer table that `front` was made from. A front knows only its name and its stops.
pub fn require_not_table_of(path: &Path, front: &FrontFile) -> Result<()> {
    let has_its_name = front.instance.as_ref().is_some_and(|own| path.file_stem() == Some(own.name.as_ref()));
    let has_its_depot = || {
        let settings = front.settings.clone().unwrap_or_default();
        // Not `read_data`, which would protect the file whatever it holds.
        let Content::Table(book) = read_content(std::fs::read(path).ok()?, &settings).ok()? else { return None };
        let (table, depot) = (book.read(&settings).ok()?, front.nodes().first()?);
        Some(table.nodes.first().is_some_and(|first| (&first.name, first.position) == (&depot.name, depot.position)))
    };
    if has_its_name && path.is_file() && has_its_depot() == Some(true) {
        let cause = "this is the table of orders that the front was made from";
        return Err(Error::input(cause).in_file(path).remedy("write to another name"));
    }
    Ok(())
}

/// What a file holds by itself.
enum Content {
    Table(Box<Book>),
    /// A whole instance, with the reader of its format.
    Text(Source),
}

struct Source {
    text: String,
    read: Reader,
}

type Reader = fn(&str, &Settings) -> Result<InstanceParts>;

/// `path` gives the instance its name, and the place to look for its matrices and its fleet.
pub(super) fn parse_instance(bytes: Vec<u8>, path: &Path, given: &Settings) -> Result<Instance> {
    let (mut parts, settings) = match read_content(bytes, given)? {
        Content::Table(book) => {
            let (table, settings) = read_book(*book, path, given)?;
            (roads::complete_table(table, path, &given.input)?, settings)
        }
        Content::Text(source) => {
            let (parts, settings) = read_whole(source, path, given)?;
            (roads::complete_instance(parts, path, &given.input)?, settings)
        }
    };
    if parts.name.is_empty() {
        parts.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    parts.warnings.extend(settings_file::empty_keys_warning(&given.input.empty_keys));
    parts.settings = settings.over(&parts.settings);
    Instance::new(parts)
}

fn fleet_of(book: &Book, path: &Path, given: &Settings) -> Result<ChosenFleet> {
    let mut fleet = ChosenFleet::find(path, book.fleet.as_ref(), &book.headings(&given.input), given)?;
    fleet.add_depots(&book.marked_depots(&fleet.settings));
    Ok(fleet)
}

/// The table, and the settings with the fleet that holds for it.
fn read_book(book: Book, path: &Path, given: &Settings) -> Result<(Table, Settings)> {
    let fleet = fleet_of(&book, path, given)?;
    let mut table = book.read(&fleet.settings)?;
    fleet.require_fits(&table.nodes, &table.columns)?;
    table.fleet_rows_may_be_vehicles = fleet.rows_may_be_vehicles;
    table.readings.extend(fleet.readings);
    table.notes.extend(fleet.notes);
    table.warnings.extend(fleet.warnings);
    Ok((table, fleet.settings))
}

/// The same for the other formats, which take a fleet table only if it is named.
fn read_whole(Source { text, read }: Source, path: &Path, given: &Settings) -> Result<(InstanceParts, Settings)> {
    let (mut parts, mut fleet) = (read(&text, given)?, ChosenFleet::as_given(given));
    if given.input.fleet_table.is_some() {
        let headings: Vec<String> = parts.columns.iter().map(|column| column.heading.clone()).collect();
        fleet = ChosenFleet::find(path, None, &headings, given)?;
    }
    if fleet.settings.fleet != given.fleet {
        // Which depots a file keeps depends on the fleet.
        parts = read(&text, &fleet.settings)?;
    }
    // The fleet is judged with the file's own truck.
    let (vehicle, input) = (fleet.settings.over(&parts.settings).vehicle, fleet.settings.input.clone());
    fleet.settings = Settings { vehicle, input, ..fleet.settings.over(&Settings::default()) };
    fleet.require_fits(&parts.nodes, &parts.columns)?;
    parts.fleet_rows_may_be_vehicles = fleet.rows_may_be_vehicles;
    parts.notes.extend(fleet.notes);
    parts.warnings.extend(fleet.warnings);
    if given.input.date.is_some() {
        parts.warnings.push("`input.date` has no effect, as only a customer table has delivery dates".into());
    }
    Ok((parts, fleet.settings))
}

fn read_content(bytes: Vec<u8>, settings: &Settings) -> Result<Content> {
    settings.validate()?;
    if table::is_workbook(&bytes) {
        return Book::from_workbook(&bytes, &settings.input).map(|book| Content::Table(Box::new(book)));
    }
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return Err(Error::input("this is an old .xls or a password-protected workbook")
            .remedy("save it as .xlsx or CSV, without a password"));
    }
    let text = decode(bytes)?;
    match reader_of(&text, settings)? {
        Some(read) => Ok(Content::Text(Source { text, read })),
        None => Book::from_delimited(&text, &settings.input).map(|book| Content::Table(Box::new(book))),
    }
}

/// None for a customer table.
fn reader_of(text: &str, settings: &Settings) -> Result<Option<Reader>> {
    let opening: Vec<&str> =
        numbered_lines(text).map(|(_, line)| line).filter(|line| !line.starts_with('#')).take(OPENING_LINES).collect();
    let has_key = |keys: &[&str]| {
        opening
            .iter()
            .filter_map(|line| line.split_once(':'))
            .any(|(key, _)| keys.iter().any(|known| known.eq_ignore_ascii_case(key.trim())))
    };
    let starts_with_word = |word: &str| {
        opening.iter().any(|line| line.split_whitespace().next().is_some_and(|first| first.eq_ignore_ascii_case(word)))
    };
    let Some(first) = opening.first() else {
        return Err(Error::input("the file is empty").at_line(1).remedy("check that it was saved"));
    };
    let leading_numbers = first
        .split_whitespace()
        .take(5)
        .map(|word| word.parse::<f64>().ok())
        .collect::<Option<Vec<_>>>()
        .map_or(0, |numbers| numbers.len());
    let is_mentioned = |word: &str| opening.iter().take(4).any(|line| line.contains(word));
    let is_solomon =
        starts_with_word("VEHICLE") && opening.iter().take(4).any(|line| line.to_uppercase().contains("CAPACITY"));
    let refuse = |cause: &str, remedy: &str| Err(Error::input(cause).at_line(1).remedy(remedy));
    let read: Result<Reader> = match leading_numbers {
        _ if is_mentioned("greenfront.front") => {
            refuse("this is a front, not an instance", "give the instance that it was solved for")
        }
        _ if is_mentioned(instance_yaml::FORMAT) => Ok(instance_yaml::read),
        _ if is_solomon && (starts_with_word("CUST") || !table::has_headings(text, &settings.input)) => {
            Ok(solomon::read)
        }
        _ if has_key(&["DIMENSION", "EDGE_WEIGHT_TYPE"]) || starts_with_word("DIMENSION") => Ok(vrplib::read),
        _ if table::has_headings(text, &settings.input) => return Ok(None),
        _ if has_key(&["customers", "depot", "distances_m", "\"customers\""]) => Ok(instance_yaml::read),
        _ if has_key(&["NAME"]) => Ok(vrplib::read),
        1 => Ok(|text, _| prplib::read(text)),
        3 => refuse(
            "this looks like a Li and Lim file, and carrying goods from one customer to another is not modelled",
            "give an instance whose goods all come from a depot or go to one",
        ),
        4 => refuse(
            "this looks like a Cordeau file, a format for several depots or periods that is not read",
            "give several depots in a VRPLIB file, or in a table with a fleet; periods are not modelled",
        ),
        _ if let Some(error) = table::unknown_headings(text) => Err(error),
        _ => refuse(
            "this is not PRPLIB, Solomon, VRPLIB or greenfront's YAML, and no row of it has the headings of a customer table",
            "a table needs headings such as: name, lat, lon, demand_kg",
        ),
    };
    read.map(Some)
}

/// Writes PRPLIB to a `.txt` file and our own format to a `.yaml` file. Returns what the format could not hold.
pub fn save_instance(instance: &Instance, path: &Path) -> Result<Vec<&'static str>> {
    if extension(path, &["txt", "yaml", "yml"])? != "txt" {
        return write_atomically(path, |out| instance_yaml::write(instance, out)).map(|()| Vec::new());
    }
    prplib::require_one_kind_of_route(instance).map_err(|error| error.in_file(path))?;
    write_atomically(path, |out| prplib::write(instance, out)).map(|()| prplib::left_out(instance))
}
