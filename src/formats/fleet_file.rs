//! Which fleet a day has: that of the settings, a table in a file of its own, or a sheet of the workbook.

use std::path::{Path, PathBuf};

use super::files_read::{Role, record_read};
use super::fleet_source::{Lines, origin_of};
use super::table::{FleetSheet, FleetTable, Reading};
use super::text::read_data;
use crate::error::{Error, Result, culprits};
use crate::model::{InputSettings, Node, Settings, TableColumn, TypeSettings, name_key};

/// As `input.fleet_table`, says that no table holds the fleet.
pub const NO_FLEET_TABLE: &str = "none";

/// `day.fleet.csv` for `day.xlsx`.
pub fn fleet_beside(table: &Path) -> PathBuf {
    table.with_extension("fleet.csv")
}

/// The fleet table that the settings name, or else the one beside the table.
pub fn fleet_path(table: &Path, input: &InputSettings) -> Option<PathBuf> {
    match &input.fleet_table {
        Some(named) if named == Path::new(NO_FLEET_TABLE) => None,
        Some(named) => Some(table.parent().unwrap_or(table).join(named)),
        None => Some(fleet_beside(table)).filter(|beside| beside.is_file()),
    }
}

/// Settings with the fleet that holds for a day, and what there is to say about that choice.
#[derive(Default)]
pub struct ChosenFleet {
    pub settings: Settings,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub rows_may_be_vehicles: bool,
    pub readings: Vec<Reading>,
    table: Option<Source>,
}

struct Source {
    file: PathBuf,
    sheet: Option<String>,
    lines: Vec<usize>,
}

impl ChosenFleet {
    /// The fleet of the settings, or none.
    pub fn as_given(settings: &Settings) -> Self {
        Self { settings: settings.clone(), ..Self::default() }
    }

    /// For the day at `path`, whose further columns are among `order_headings`.
    pub fn find(
        path: &Path,
        own_sheet: Option<&FleetSheet>,
        order_headings: &[String],
        settings: &Settings,
    ) -> Result<Self> {
        let (mut chosen, file) = (Self::as_given(settings), fleet_path(path, &settings.input));
        // One that is passed over today is still the user's data.
        file.iter().chain([&fleet_beside(path)]).try_for_each(|file| record_read(file, Role::Input))?;
        let file_name = file.as_ref().map(|file| file.file_name().unwrap_or_default().display().to_string());
        let own_sheet = own_sheet.filter(|_| file.is_some() || settings.input.fleet_table.is_none());
        let sheet_name = own_sheet.and_then(|sheet| sheet.name.as_ref()).map(|name| format!("the sheet `{name}`"));
        let setting = settings.fleet.as_ref().map(|_| "the settings' `fleet`".to_owned());
        let sources: Vec<String> = [setting, file_name, sheet_name].into_iter().flatten().collect();
        match &sources[..] {
            [used] if settings.fleet.is_none() => chosen.notes.push(format!("the fleet comes from {used}")),
            [] | [_] => {}
            [used, others @ ..] => chosen.notes.push(format!("{used} is used rather than {}", others.join(" or "))),
        }
        match (&settings.fleet, file, own_sheet) {
            (None, Some(file), _) => {
                let sheet = FleetSheet::from_file(read_data(&file)?).map_err(|error| error.in_file(&file))?;
                chosen.take(&sheet, &file, order_headings)?;
            }
            (None, None, Some(sheet)) => chosen.take(sheet, path, order_headings)?,
            _ => {}
        }
        Ok(chosen)
    }

    fn take(&mut self, sheet: &FleetSheet, file: &Path, order_headings: &[String]) -> Result<()> {
        let source = Source { file: file.to_owned(), sheet: sheet.name.clone(), lines: Vec::new() };
        let FleetTable { types, lines, rows_may_be_vehicles, readings, notes, warnings } =
            sheet.read(order_headings, &self.settings.input).map_err(|error| source.blame(error))?;
        Lines::Rows(&lines).require_valid(&types).map_err(|error| source.blame(error))?;
        self.settings.fleet = Some(types);
        self.settings.validate().map_err(|error| source.blame(error.at_line(lines[0])))?;
        self.notes.extend(notes);
        self.warnings.extend(warnings);
        (self.rows_may_be_vehicles, self.readings) = (rows_may_be_vehicles, readings);
        self.table = Some(Source { lines, ..source });
        Ok(())
    }

    /// Makes depots of these rows, of which the first is the table's first. With no fleet, trucks leave from each.
    /// A fleet that leaves one out gets a type with no trucks there, so that the row is not taken for an order.
    pub fn add_depots(&mut self, names: &[String]) {
        let (Some((_, further)), listed) = (names.split_first(), self.settings.listed_types()) else { return };
        let is_named = |name: &&String| {
            listed.iter().flatten().flat_map(TypeSettings::depots).any(|(_, depot)| name_key(depot) == name_key(name))
        };
        let unnamed: Vec<&String> = further.iter().filter(|name| !is_named(name)).collect();
        let depots = culprits(unnamed.iter().map(|name| format!("`{name}`")), ", ");
        let type_at = |name: &String, count| TypeSettings {
            name: Some(format!("truck of {name}")),
            start: Some(name.clone()),
            count,
            ..TypeSettings::default()
        };
        match listed.clone() {
            _ if unnamed.is_empty() => {}
            None => {
                self.settings.fleet = Some(names.iter().map(|name| type_at(name, None)).collect());
                self.settings.fleet.iter_mut().for_each(|types| types[0].start = None);
                self.notes.push(format!(
                    "the table marks further depots, so any number of trucks may leave from {depots} too"
                ));
            }
            Some(mut types) => {
                types[0].name.get_or_insert_with(|| "truck".into());
                types.extend(unnamed.iter().map(|name| type_at(name, Some(0))));
                self.settings.fleet = Some(types);
                self.warnings.push(format!(
                    "no truck of the fleet has its `start` or `end` at {depots}, which the table marks as a depot"
                ));
            }
        }
    }

    /// Refuses, in the fleet's own file, a depot or a column that the day lacks.
    pub fn require_fits(&self, nodes: &[Node], columns: &[TableColumn]) -> Result<()> {
        let fits = |lines: Lines| lines.require_fits(&self.settings, nodes, columns);
        match &self.table {
            Some(source) => fits(Lines::Rows(&source.lines)).map_err(|error| source.blame(error)),
            None => {
                let (file, lines) = origin_of(&self.settings);
                fits(lines).map_err(|error| file.into_iter().fold(error, Error::in_file))
            }
        }
    }
}

impl Source {
    fn blame(&self, error: Error) -> Error {
        match &self.sheet {
            Some(sheet) => error.about(format!("sheet `{sheet}`")).in_file(&self.file),
            None => error.in_file(&self.file),
        }
    }
}
