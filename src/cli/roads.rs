//! `greenfront roads`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::arguments::TableFlags;
use super::console::Console;
use super::router::{RouterFlags, with_progress};
use crate::error::Result;
use crate::formats::answers::{Answer, osrm};
use crate::formats::{
    NO_ROAD, Table, delivery_dates, extension, load_table, require_writable, roads_path, write_atomically,
};
use crate::model::{Node, Settings};
use crate::report::table::counted;
use crate::routers::{NEARBY_M, fetch_matrix};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("router").required(true))]
pub struct Arguments {
    /// A customer table with latitudes and longitudes
    table: PathBuf,
    #[command(flatten)]
    router: RouterFlags,
    /// Where to save the distances and road times [default: NAME.roads.json beside the table, where `solve` finds it]
    #[arg(long, value_name = "FILE.json")]
    out: Option<PathBuf>,
    /// Settings: the truck, and how to read the table
    #[arg(long, value_name = "FILE.yaml")]
    config: Option<PathBuf>,
    #[command(flatten)]
    flags: TableFlags,
}

pub fn run(Arguments { table, router, out, config, flags }: Arguments, console: &Console) -> Result<()> {
    let (places, settings) = places_of_every_date(&table, &flags.over(config.as_deref())?)?;
    places.notes.iter().for_each(|note| console.note(note));
    places.warnings.iter().for_each(|warning| console.warning(warning));
    let out = out.unwrap_or_else(|| roads_path(&table));
    require_writable(&out)?;
    extension(&out, &["json"])?;

    let router = router.router(&settings)?;
    let (answer, moved) = with_progress(console, |progress| fetch_matrix(&*router, &places.nodes, progress))?;
    write_atomically(&out, |file| osrm::write(&answer, &places.nodes, file))?;
    for name in moved.iter().map(|&node| &places.nodes[node].name) {
        console
            .note(&format!("a truck cannot use the road nearest to {name}, so another within {NEARBY_M} m is taken"));
    }
    warning_on_gaps(&answer, &places.nodes).inspect(|warning| console.warning(warning));
    console.summary(&format!("wrote the roads between {} places to {}\n", places.nodes.len(), out.display()));
    Ok(())
}

/// With several dates and none chosen, one matrix is made for them all, which has each position once.
fn places_of_every_date(table: &Path, given: &Settings) -> Result<(Table, Settings)> {
    let dates = if given.input.date.is_some() { Vec::new() } else { delivery_dates(table, given)? };
    if dates.len() < 2 {
        return load_table(table, given);
    }
    let of_date = |date: &String| {
        let mut settings = given.clone();
        settings.input.date = Some(date.clone());
        load_table(table, &settings)
    };
    let (mut places, settings) = of_date(&dates[0])?;
    for date in &dates[1..] {
        let (day, _) = of_date(date)?;
        places.nodes.extend(day.nodes);
        places.warnings.extend(day.warnings);
    }
    let (mut positions, mut told) = (HashSet::new(), HashSet::new());
    places.nodes.retain(|node| positions.insert(format!("{:?}", node.position)));
    places.warnings.retain(|warning| told.insert(warning.clone()));
    places.notes.retain(|note| !note.contains("`input.date`"));
    Ok((places, settings))
}

fn warning_on_gaps(answer: &Answer, nodes: &[Node]) -> Option<String> {
    let pairs = (0..nodes.len()).flat_map(|from| (0..nodes.len()).map(move |to| (from, to)));
    let mut gaps = pairs.filter(|&(from, to)| from != to && answer.distances_m[from][to] == NO_ROAD);
    let (from, to) = gaps.next()?;
    Some(format!(
        "the router has no road for {} of places, as from {} to {}",
        counted(1 + gaps.count(), "pair"),
        nodes[from].name,
        nodes[to].name
    ))
}
