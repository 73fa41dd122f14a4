//! Chooses a column for each field: the one that `input.columns` names, or else the heading that fits best.

use std::collections::{BTreeMap, HashSet};

use super::dates::split_date;
use super::fleet_terms::FleetTerms;
use super::heading_row::{listed, with_units};
use super::headings::{Field, Fit, Strength, fit, numbered_window, unit_in};
use super::order_kinds::{Kind, KindColumn};
use super::quantity::{self, size_of};
use super::sheet::{Remarks, Row, is_label_of_totals};
use crate::error::{Error, Result, all_or_faults};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::text::quoted;
use crate::model::{InputSettings, clock_s, name_key};

/// In `input.columns`, says that no column holds the field.
const NO_COLUMN: &str = "none";
/// Under a heading such as `Parking`, a longer time says how long one may stay.
const LONGEST_LIKELY_SETUP_S: f64 = 2.0 * 3600.0;

#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    pub heading: String,
    /// In the model's unit, if the heading names one.
    pub unit: Option<f64>,
}

/// A window is in two columns, or in one.
#[derive(Clone, Default)]
pub struct WindowColumns {
    pub ends: [Option<Column>; 2],
    pub whole: Option<Column>,
}

#[derive(Default)]
pub struct Columns {
    found: Vec<(Field, Column)>,
    /// The fields that `input.columns` settles, with a column or with none.
    named: Vec<Field>,
    /// The columns of each window that has a number in its headings.
    pub numbered_windows: BTreeMap<usize, WindowColumns>,
    /// Those that say what a row is. They stay on the drivers' sheets.
    pub kinds: Vec<KindColumn>,
    pub unused: Vec<Column>,
    /// Those that the fleet names, and all that no node is read from.
    pub further: Vec<Column>,
    /// The number of headings.
    pub width: usize,
}

/// How to name a column in the settings, for a remedy.
pub fn how_to_name(field: Field, heading: &str) -> String {
    let is_plain = !heading.contains([',', ':', '#', '[', ']', '{', '}', '"', '\'', '\n']);
    let value = if is_plain { heading.to_owned() } else { format!("{heading:?}") };
    format!("`input: {{ columns: {{ {}: {value} }} }}`", field.key())
}

impl Columns {
    /// `units` is the row of units below the headings, if there is one.
    pub fn new(
        headings: &Row,
        units: Option<&Row>,
        rows: &[&Row],
        input: &InputSettings,
        fleet: &FleetTerms,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let column = |(index, heading)| Column { index, heading, unit: None };
        let mut all: Vec<Column> = with_units(headings, units).into_iter().enumerate().map(column).collect();
        all.retain(|column| !column.heading.is_empty());
        let is_claimed = |column: &Column| fleet.claims(&column.heading) || fleet.claims(&headings.cells[column.index]);
        let mut columns = Self { unused: all.clone(), width: headings.cells.len(), ..Self::default() };
        all_or_faults(input.columns.iter().map(|(key, heading)| columns.take_named(key, heading, headings)))?;
        columns.unused.retain(|column| !is_claimed(column));
        columns.take_kinds(rows);
        let open: Vec<Field> = Field::all().filter(|&field| field != Field::Kind && !columns.is_named(field)).collect();
        all_or_faults(open.into_iter().map(|field| columns.take_best(field)))?;
        columns.settle_window()?;
        columns.take_numbered_windows()?;
        columns.give_back_texts(rows, remarks);
        if let Some(units) = units {
            columns.require_one_unit_each(headings, units)?;
        }
        let is_further =
            |column: &Column| is_claimed(column) || columns.in_use().all(|used| used.index != column.index);
        // A unit in the row below is no part of the heading, unless the fleet writes it so.
        let as_named = |column: Column| match fleet.claims(&column.heading) {
            true => column,
            false => Column { heading: headings.cells[column.index].clone(), ..column },
        };
        columns.further = all.into_iter().filter(is_further).map(as_named).collect();
        columns.require_one_column_each(fleet)?;
        if !columns.unused.is_empty() {
            let unused: Vec<String> = columns.unused.iter().map(|column| quoted(&column.heading)).collect();
            remarks
                .notes
                .push(format!("these columns are not used, except on the drivers' sheets: {}", unused.join(", ")));
        }
        Ok(columns)
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.found.iter().find(|(known, _)| *known == field).map(|(_, column)| column)
    }

    /// Whether the fleet names this row as a depot.
    pub fn is_depot(&self, row: &Row, fleet: &FleetTerms) -> bool {
        self.get(Field::Name).and_then(|column| row.cells.get(column.index)).is_some_and(|name| fleet.is_depot(name))
    }

    /// What a row is, and the column that says so. A pickup or a depot counts before any other kind.
    pub fn kind(&self, row: &Row) -> Result<Option<(Kind, &KindColumn)>> {
        let (has_load, mut said) =
            (self.has_amount(row, Field::Demand) || self.has_amount(row, Field::Pickup), Vec::new());
        for column in &self.kinds {
            said.extend(column.kind(row, has_load)?.map(|kind| (kind, column)));
        }
        Ok(said.into_iter().min_by_key(|(kind, _)| !matches!(kind, Kind::Pickup | Kind::Depot)))
    }

    /// The column that marks a row as this kind, if one does.
    pub fn marking(&self, row: &Row, kind: Kind) -> Option<&KindColumn> {
        self.kind(row).ok()?.filter(|(own, _)| *own == kind).map(|(_, column)| column)
    }

    pub fn has_amount(&self, row: &Row, field: Field) -> bool {
        self.get(field).is_some_and(|column| row.value(column.index).contains(|digit| ('1'..='9').contains(&digit)))
    }

    /// Whether the user has said which column holds `field`, or that none does.
    pub fn is_named(&self, field: Field) -> bool {
        self.named.contains(&field)
    }

    /// The columns that a node is read from.
    pub fn in_use(&self) -> impl Iterator<Item = &Column> {
        let windows =
            self.numbered_windows.values().flat_map(|window| window.ends.iter().chain([&window.whole]).flatten());
        self.found
            .iter()
            .filter(|(field, _)| !matches!(field, Field::Date | Field::Kind))
            .map(|(_, column)| column)
            .chain(windows)
    }

    /// The columns of the first window, and then those of the others.
    pub fn windows(&self) -> Vec<WindowColumns> {
        let [ready, due, whole] = [Field::Ready, Field::Due, Field::Window].map(|field| self.get(field).cloned());
        std::iter::once(WindowColumns { ends: [ready, due], whole })
            .chain(self.numbered_windows.values().cloned())
            .collect()
    }

    /// One past the last column in use.
    pub fn used_width(&self) -> usize {
        self.in_use().map(|column| column.index + 1).max().unwrap_or(0)
    }

    fn take(&mut self, field: Field, place: usize, unit: Option<f64>) {
        let column = self.unused.remove(place);
        self.found.push((field, Column { unit, ..column }));
    }

    /// `key` is read like a heading, so `service_min` gives a unit to a column that has none.
    fn take_named(&mut self, key: &str, heading: &str, headings: &Row) -> Result<()> {
        let (field, key_fit) = Field::all()
            .find_map(|field| Some((field, fit(key, field).filter(|fit| fit.rank.0 != Strength::MassUnit)?)))
            .ok_or_else(|| Error::unknown("key of `input.columns`", key, Field::all().map(Field::key)))?;
        if self.is_named(field) {
            return Err(
                Error::input(format!("`input.columns` names two columns for `{}`", field.key())).remedy("keep one")
            );
        }
        self.named.push(field);
        let is_meant = |column: &Column| {
            [&column.heading, &headings.cells[column.index]].iter().any(|own| name_key(own) == name_key(heading))
        };
        let places: Vec<usize> = (0..self.unused.len()).filter(|&place| is_meant(&self.unused[place])).collect();
        let fault =
            |why: &str| Error::input(format!("`input.columns` gives {} for `{key}`, but {why}", quoted(heading)));
        match places[..] {
            [place] => {
                let own = &self.unused[place].heading;
                let unit = unit_in(own, field.units()).or(fit(own, field).and_then(|fit| fit.unit)).or(key_fit.unit);
                self.take(field, place, unit);
                Ok(())
            }
            [] if name_key(heading) == NO_COLUMN => Ok(()),
            [] if self.found.iter().any(|(_, column)| is_meant(column)) => {
                Err(fault("also for another key").remedy("give each key a column of its own"))
            }
            [] => Err(fault("no column has that heading").remedy(format!("use one of: {}", listed(&headings.cells)))),
            _ => Err(fault("several columns have that heading").remedy("rename all but one")),
        }
    }

    fn take_kinds(&mut self, rows: &[&Row]) {
        // A row of totals sums a column of 0 and 1 too.
        let rows =
            &Vec::from_iter(rows.iter().copied().filter(|row| !row.cells.iter().any(|cell| is_label_of_totals(cell))));
        if self.is_named(Field::Kind) {
            self.kinds
                .extend(self.get(Field::Kind).map(|column| KindColumn::named(column.index, &column.heading, rows)));
            return;
        }
        let found = self.unused.iter().filter(|column| !column.heading.starts_with('#'));
        self.kinds = found.filter_map(|column| KindColumn::found(column.index, &column.heading, rows)).collect();
        self.unused.retain(|column| self.kinds.iter().all(|kinds| kinds.index != column.index));
    }

    fn take_best(&mut self, field: Field) -> Result<()> {
        let fit_at = |(place, column): (usize, &Column)| Some((place, fit(&column.heading, field)?));
        let mut fits: Vec<(usize, Fit)> = self.unused.iter().enumerate().filter_map(fit_at).collect();
        // `Collect (EUR)` is cash on delivery.
        fits.retain(|(_, fit)| field != Field::Pickup || fit.is_understood || fit.rank.0 == Strength::Name);
        // A weight in an unknown unit is refused, and does not give way to a mere quantity.
        fits.sort_by_key(|(_, fit)| (fit.rank.0 == Strength::Amount, !fit.is_understood, fit.rank));
        let heading = |place: &usize| &self.unused[*place].heading;
        match &fits[..] {
            [(place, best), ..] if !best.is_understood => return Err(unknown_unit(field, heading(place))),
            [(first, best), (second, next), ..]
                if next.is_understood && best.rank == next.rank && field != Field::Name =>
            {
                let (first, second) = (heading(first), heading(second));
                return Err(Error::input(format!(
                    "two columns, {} and {}, hold the same thing",
                    quoted(first),
                    quoted(second)
                ))
                .remedy(format!(
                    "remove or rename one, or choose with `input.columns`: {}",
                    how_to_name(field, first)
                )));
            }
            [(place, best), ..] => self.take(field, *place, best.unit),
            [] => {}
        }
        Ok(())
    }

    fn take_numbered_windows(&mut self) -> Result<()> {
        for column in std::mem::take(&mut self.unused) {
            let Some((number, field, fit)) = numbered_window(&column.heading) else {
                self.unused.push(column);
                continue;
            };
            if !fit.is_understood {
                return Err(unknown_unit(field, &column.heading));
            }
            let WindowColumns { ends: [ready, due], whole } = self.numbered_windows.entry(number).or_default();
            let (own, rival) = match field {
                Field::Ready => (ready, whole.as_ref()),
                Field::Due => (due, whole.as_ref()),
                _ => (whole, ready.as_ref().or(due.as_ref())),
            };
            if let Some(other) = own.as_ref().or(rival) {
                let (first, second) = (quoted(&other.heading), quoted(&column.heading));
                return Err(Error::input(format!("two columns, {first} and {second}, give window {number}"))
                    .remedy("remove or rename one"));
            }
            *own = Some(Column { unit: fit.unit, ..column });
        }
        Ok(())
    }

    /// A column headed `Priority` or `Parking` may be a remark for the driver. One that has words is left to the sheets.
    /// Under a heading that states a unit or is our own, words among figures are slips, which the reader then refuses.
    fn give_back_texts(&mut self, rows: &[&Row], remarks: &mut Remarks) {
        for (field, wanted) in [
            (Field::Pickup, "weights"),
            (Field::Release, "times"),
            (Field::Setup, "lengths of time"),
            (Field::Priority, "numbers, where more is more important"),
        ] {
            let Some(column) = self.get(field).filter(|column| !self.is_named(field) && column.unit.is_none()) else {
                continue;
            };
            let is_figure = |cell: &str| match field {
                Field::Release => clock_s(split_date(cell).1).is_some() || amount_in(cell, field).is_some(),
                Field::Setup => {
                    clock_s(cell).or(amount_in(cell, field)).is_some_and(|seconds| seconds <= LONGEST_LIKELY_SETUP_S)
                }
                _ => amount_in(cell, field).is_some(),
            };
            let cells = || rows.iter().map(|row| row.value(column.index)).filter(|cell| !cell.is_empty());
            let is_meant = column.heading == field.key() && cells().any(is_figure);
            if let Some(text) = cells().find(|cell| !is_figure(cell) && !is_meant) {
                remarks.warnings.push(format!(
                    "the column {} has {}, and so is not used as the `{}`, which takes {wanted}",
                    quoted(&column.heading),
                    quoted(text),
                    field.key()
                ));
                self.unused.extend(self.found.extract_if(.., |(own, _)| *own == field).map(|(_, column)| column));
                self.unused.sort_by_key(|column| column.index);
            }
        }
    }

    /// A window is in one column or in two, and not both.
    fn settle_window(&mut self) -> Result<()> {
        let Some(window) = self.get(Field::Window) else { return Ok(()) };
        let repeats: &[Field] = match (self.get(Field::Ready), self.get(Field::Due)) {
            (None, None) => &[],
            _ if self.is_named(Field::Window) => &[Field::Ready, Field::Due],
            (Some(end), None) | (None, Some(end)) if !self.is_named(Field::Ready) && !self.is_named(Field::Due) => {
                let (window, end) = (quoted(&window.heading), quoted(&end.heading));
                return Err(Error::input(format!("two columns, {window} and {end}, give the window"))
                    .remedy("remove or rename one, or choose with `input.columns`"));
            }
            _ => &[Field::Window],
        };
        self.unused.extend(self.found.extract_if(.., |(field, _)| repeats.contains(field)).map(|(_, column)| column));
        self.unused.sort_by_key(|column| column.index);
        Ok(())
    }

    fn require_one_unit_each(&self, headings: &Row, units: &Row) -> Result<()> {
        let check = |(field, column): &(Field, Column)| {
            let (heading, unit) = (&headings.cells[column.index], units.value(column.index));
            match unit_in(heading, field.units()).zip(unit_in(unit, field.units())) {
                Some((above, below)) if above != below => Err(Error::input(format!(
                    "the column {} has another unit, {}, below its heading",
                    quoted(heading),
                    quoted(unit)
                ))
                .at_line(units.line)
                .remedy("keep the right one")),
                _ => Ok(()),
            }
        };
        all_or_faults(self.found.iter().map(check)).map(drop)
    }

    fn require_one_column_each(&self, fleet: &FleetTerms) -> Result<()> {
        let mut seen = HashSet::new();
        let mut claimed = self.further.iter().filter(|column| fleet.claims(&column.heading));
        match claimed.find(|column| !seen.insert(name_key(&column.heading))) {
            Some(column) if fleet.is_listed => {
                Err(Error::input(format!("several columns have the heading {}", quoted(&column.heading)))
                    .remedy("rename all but the one that the fleet should use"))
            }
            _ => Ok(()),
        }
    }

    pub fn require_enough(&self, rows: &[&Row]) -> Result<()> {
        // A table may list only pickups, but a column of numbers beside them is more likely to be the deliveries.
        let has_numbers =
            |column: &Column| rows.iter().any(|row| amount_in(row.value(column.index), Field::Demand).is_some());
        let may_hold_demands = !self.is_named(Field::Demand) && self.unused.iter().any(has_numbers);
        let has = |field: Field| self.get(field).is_some();
        let (field, lacking) = match () {
            () if !has(Field::Demand) && (!has(Field::Pickup) || may_hold_demands) => (Field::Demand, "demand_kg"),
            () if has(Field::Latitude) && !has(Field::Longitude) => (Field::Longitude, "lon"),
            () if has(Field::Longitude) && !has(Field::Latitude) => (Field::Latitude, "lat"),
            () if has(Field::X) && !has(Field::Y) && !has(Field::Latitude) => (Field::Y, "y_km"),
            () if has(Field::Y) && !has(Field::X) && !has(Field::Latitude) => (Field::X, "x_km"),
            () => return Ok(()),
        };
        let unused: Vec<String> = self.unused.iter().map(|column| column.heading.clone()).collect();
        let others = if unused.is_empty() {
            String::new()
        } else {
            format!("; these headings are not known: {}", listed(&unused))
        };
        let or_none =
            if field == Field::Demand && has(Field::Pickup) { "; if nothing is delivered, name `none`" } else { "" };
        Err(Error::input(format!("there is no column for `{lacking}`{others}")).remedy(format!(
            "give one column the heading `{lacking}`, or name it with `input.columns`: {}{or_none}",
            how_to_name(field, "HEADING")
        )))
    }
}

/// The number in a cell, with either decimal mark, in the model's unit if the cell names one of the field's.
fn amount_in(cell: &str, field: Field) -> Option<f64> {
    let (digits, unit) = quantity::split(cell);
    let number = [DecimalMark::Point, DecimalMark::Comma].into_iter().find_map(|mark| mark.parse(digits, "").ok())?;
    Some(number * if unit.is_empty() { 1.0 } else { size_of(&unit.to_lowercase(), field.units())? })
}

fn unknown_unit(field: Field, heading: &str) -> Error {
    let known: Vec<&str> = field.units().iter().map(|(spellings, _)| spellings[0]).collect();
    Error::input(format!("the unit of the column {} is not known", quoted(heading)))
        .remedy(format!("use one of: {}; or choose another column with `input.columns`", known.join(", ")))
}
