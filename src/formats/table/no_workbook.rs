//! Takes the place of `workbook.rs` in a build without the `workbooks` feature.

use super::sheet::{Row, Sheet, Sheets};
use crate::error::{Error, Result};
use crate::model::InputSettings;

pub fn sheets(_: &[u8], _: &InputSettings) -> Result<Sheets> {
    Err(refusal())
}

pub fn fleet_sheet(_: &[u8]) -> Result<(String, Sheet)> {
    Err(refusal())
}

pub fn sheets_headed(_: &[u8], _: fn(&[Row]) -> Option<usize>) -> Result<Vec<(String, Sheet)>> {
    Err(refusal())
}

fn refusal() -> Error {
    Error::needs_feature("read a workbook", "workbooks")
}

pub fn all_sheets(_: &[u8]) -> Result<Vec<(String, Sheet)>> {
    Err(refusal())
}

pub fn written(_: &[(String, Sheet)]) -> Result<Vec<u8>> {
    Err(Error::needs_feature("write a workbook", "workbooks"))
}
