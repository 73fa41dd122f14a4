//! `greenfront report`.

use std::path::{Path, PathBuf};

use super::console::Console;
use super::router::RouterFlags;
use crate::error::Result;
use crate::formats::{AnyFront, BoundFile, extension};
use crate::report::{Layout, RoadShapes, TileAddress, save_report_along};

#[derive(clap::Args)]
pub struct Arguments {
    /// Front files, or other tools' fronts as two columns
    #[arg(required = true, value_name = "FRONT")]
    fronts: Vec<PathBuf>,
    /// .html to explore, .svg or .png to print, .geojson for one plan's routes
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// A heading [default: the instance's name on a page, none on a figure]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Put a plan's map beside the fronts in a figure
    #[arg(long)]
    map: bool,
    /// The first front's plan to map or open on [default: the one that steering chose, or else the cheapest]
    #[arg(long, value_name = "N")]
    plan: Option<usize>,
    /// Colour a map's legs by speed, and not by truck
    #[arg(long)]
    by_speed: bool,
    /// The server that the page's switch for a background map loads from, with {z}, {x} and {y} in its URL
    #[arg(long, value_name = "URL", value_parser = super::arguments::Unechoed::<TileAddress>::new())]
    tiles: Option<TileAddress>,
    /// A line below the map, to credit its roads or tiles
    #[arg(long, value_name = "TEXT")]
    credit: Option<String>,
    /// Shade the band between the fronts and a bound that `bound --out` saved
    #[arg(long, value_name = "FILE.json")]
    bound: Option<PathBuf>,
    #[command(flatten)]
    router: RouterFlags,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let Arguments { fronts, out, title, map, plan, by_speed, tiles, credit, bound, router } = arguments;
    let (mut fronts, is_page) = (AnyFront::load_all(&fronts)?, extension(&out, &["html"]).is_ok());
    AnyFront::require_same_objectives(&fronts)?;
    AnyFront::mismatches(&fronts).iter().for_each(|warning| console.warning(warning));
    let load_bound =
        |path: PathBuf| BoundFile::load(&path)?.into_bound_of(&fronts).map_err(|error| error.in_file(&path));
    let bound = bound.map(load_bound).transpose()?;
    if tiles.is_some() && !is_page {
        console.note("--tiles has no effect, as only a page has a background map");
    }
    if bound.is_some() && extension(&out, &["geojson"]).is_ok() {
        console.note("--bound has no effect, as GeoJSON holds only one plan's routes");
    }
    let roads = match router.is_given() {
        true => roads_of(&fronts[0], plan, is_page, &router, console)?,
        false => RoadShapes::default(),
    };
    if is_page {
        drop_folders(&mut fronts);
    }
    tiles.iter().flat_map(TileAddress::warning).for_each(|warning| console.warning(warning));
    let layout = Layout { title, with_map: map || by_speed || router.is_given(), plan, by_speed, credit, tiles, bound };
    save_report_along(&out, &fronts, &layout, &roads)?;
    console.summary(&format!("wrote {}\n", out.display()));
    Ok(())
}

/// A page can show any plan of the front, and a figure only one.
fn roads_of(
    front: &AnyFront,
    plan: Option<usize>,
    is_page: bool,
    router: &RouterFlags,
    console: &Console,
) -> Result<RoadShapes> {
    let file = front.require_routes()?;
    let plan = file.plan_or_default(plan).map_err(|error| error.in_file(front.name.as_ref()))?;
    router.shapes(file, if is_page { &file.solutions } else { &file.solutions[plan..=plan] }, console)
}

/// A page is passed on, and should not tell where its files lie. Fronts of one name are numbered instead.
fn drop_folders(fronts: &mut [AnyFront]) {
    let file_name = |front: &AnyFront| Path::new(&front.name).file_name().unwrap_or_default().display().to_string();
    let names: Vec<String> = fronts.iter().map(file_name).collect();
    for ((front, name), number) in fronts.iter_mut().zip(&names).zip(1..) {
        let is_shared = names.iter().filter(|other| *other == name).count() > 1;
        front.name = if is_shared { format!("{number}: {name}") } else { name.clone() };
    }
}
