//! The cells of a fleet table, before the orders' headings give them their meaning.

use super::fleet_headings::find_fleet_headings;
use super::fleet_rows::{self, FleetTable};
use super::sheet::{Sheet, is_workbook};
use super::{delimited, workbook};
use crate::error::Result;
use crate::formats::text::decode;
use crate::model::InputSettings;

pub struct FleetSheet {
    /// In its workbook.
    pub name: Option<String>,
    cells: Sheet,
}

impl FleetSheet {
    pub(super) fn of_workbook((name, cells): (String, Sheet)) -> Self {
        Self { name: Some(name), cells }
    }

    /// CSV, TSV or a workbook.
    pub fn from_file(bytes: Vec<u8>) -> Result<Self> {
        if is_workbook(&bytes) {
            return workbook::fleet_sheet(&bytes).map(Self::of_workbook);
        }
        let text = decode(bytes)?;
        let score = |rows: &[_]| Some(find_fleet_headings(rows)?.1);
        Ok(Self { name: None, cells: delimited::sheet(&text, delimited::best_delimiter(&text, score))? })
    }

    pub fn read(&self, order_headings: &[String], input: &InputSettings) -> Result<FleetTable> {
        fleet_rows::read(&self.cells, order_headings, input)
    }
}
