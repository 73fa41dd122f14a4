//! Writing reports and plans, in the format that the file's extension names.

use std::path::{Path, PathBuf};

use super::day::Day;
use super::layout::Layout;
use super::road_shapes::RoadShapes;
use super::sheets::{self, Handover};
use super::{figure, geojson, page};
use crate::error::{Error, Result};
use crate::formats::{AnyFront, FrontFile, extension, file_name_parts, save_csv, write_atomically};

/// Writes one plan: `.xlsx`, `.html` and `.csv` are the drivers' sheets, `.json` a front file with it alone, and `.geojson`
/// its routes, with legs drawn along `roads`.
pub fn save_plan(path: &Path, file: &FrontFile, plan: usize, roads: &RoadShapes) -> Result<()> {
    match extension(path, &["xlsx", "html", "csv", "json", "geojson"])? {
        "json" => file.save_plan(plan, path),
        "geojson" => {
            let routes = geojson::plan(&file.solutions[plan], &Day::of_file(file), roads)?;
            write_atomically(path, |out| writeln!(out, "{routes}"))
        }
        _ => save_sheets(path, Handover::new(file, plan)?, false).map(drop),
    }
}

/// Writes the drivers' sheets to `path`, or `per_truck` to files whose names add each truck's label to it. Returns the files.
pub fn save_sheets(path: &Path, plan: Handover, per_truck: bool) -> Result<Vec<PathBuf>> {
    let kind = extension(path, &["xlsx", "html", "csv"])?;
    let save = |path: PathBuf, plan: &Handover| {
        let bytes = match kind {
            "csv" => return save_csv(&path, &sheets::leg_rows(plan)).map(|()| path),
            "xlsx" => sheets::workbook(plan)?,
            _ => sheets::printable_page(plan).into_bytes(),
        };
        write_atomically(&path, |out| out.write_all(&bytes)).map(|()| path)
    };
    if !per_truck {
        return Ok(vec![save(path.to_owned(), &plan)?]);
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let parts = file_name_parts(plan.labels());
    parts
        .iter()
        .zip(plan.each_truck())
        .map(|(part, own)| save(path.with_file_name(format!("{stem}-{part}.{kind}")), &own))
        .collect()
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
