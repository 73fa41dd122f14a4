//! Writing reports and plans, in the format that the file's extension names.

use std::path::Path;

use super::day::Day;
use super::layout::Layout;
use super::road_shapes::RoadShapes;
use super::sheets::{self, Handover};
use super::{figure, geojson, page};
use crate::error::{Error, Result};
use crate::formats::{AnyFront, FrontFile, extension, save_csv, write_atomically};

/// Writes one plan: `.xlsx`, `.html` and `.csv` are the drivers' sheets, and `.geojson` its routes, with legs drawn
/// along `roads`.
pub fn save_plan(path: &Path, file: &FrontFile, plan: usize, roads: &RoadShapes) -> Result<()> {
    let handover = || Handover::new(file, plan);
    let bytes = match extension(path, &["xlsx", "html", "csv", "geojson"])? {
        "csv" => return save_csv(path, &sheets::leg_rows(&handover()?)),
        "xlsx" => sheets::workbook(&handover()?)?,
        "html" => sheets::printable_page(&handover()?).into_bytes(),
        _ => format!("{}\n", geojson::plan(&file.solutions[plan], &Day::of_file(file), roads)?).into_bytes(),
    };
    write_atomically(path, |out| out.write_all(&bytes))
}

/// Writes `.html`, `.svg` or `.png` for all the fronts, or `.geojson` for one plan of the first.
pub fn save_report(path: &Path, fronts: &[AnyFront], layout: &Layout) -> Result<()> {
    save_report_along(path, fronts, layout, &RoadShapes::default())
}

/// [`save_report`], with the first front's legs drawn along `roads`.
pub fn save_report_along(path: &Path, fronts: &[AnyFront], layout: &Layout, roads: &RoadShapes) -> Result<()> {
    let first = fronts.first().ok_or_else(|| Error::input("there is no front to report"))?;
    AnyFront::require_same_objectives(fronts)?;
    let plan = first.file.as_ref().map_or(Ok(0), |file| file.plan_or_default(layout.plan));
    let plan = plan.map_err(|error| error.in_file(first.name.as_ref()))?;
    match extension(path, &["html", "svg", "png", "geojson"])? {
        "html" => {
            let html = page::html(fronts, layout, plan, roads)?;
            write_atomically(path, |out| out.write_all(html.as_bytes()))
        }
        "geojson" => save_plan(path, first.require_routes()?, plan, roads),
        _ => {
            if layout.with_map {
                first.require_routes()?;
            }
            figure::fronts(fronts, layout, plan, roads)?.save(path)
        }
    }
}
