//! `greenfront roads`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::arguments::TableFlags;
use super::console::Console;
use super::router::{RouterFlags, with_progress};
use crate::error::{Result, culprits};
use crate::formats::answers::{Answer, doubts, osrm};
use crate::formats::{
    NO_ROAD, Table, delivery_dates, extension, load_table, require_writable, roads_path, write_atomically,
};
use crate::model::{Node, Settings};
use crate::report::table::counted;
use crate::routers::{NEARBY_M, TruckProfile, fetch_matrix};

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

    let fetch = |truck: Option<TruckProfile>| {
        let router = router.router(truck)?;
        with_progress(console, |progress| fetch_matrix(&*router, &places.nodes, progress))
    };
    let shared_truck = router.shared_truck(&settings)?;
    shared_truck.inspect(|truck| console.note(&format!("the roads are those of a truck of {}", truck.describe())));
    let (mut answer, moved) = fetch(shared_truck)?;
    let (mut asked, mut differences) = (Vec::from_iter(shared_truck), Vec::new());
    let trucks = router.trucks(&settings)?;
    for &(_, truck) in &trucks {
        if !asked.contains(&truck) {
            asked.push(truck);
            let names = trucks.iter().filter(|(_, other)| *other == truck).map(|(name, _)| format!("`{name}`"));
            let difference = greatest_difference(&answer, &fetch(Some(truck))?.0, &places.nodes);
            differences.extend(difference.map(|words| format!("{} would {words}", culprits(names, " and "))));
        }
    }
    answer.caveat = (!differences.is_empty()).then(|| {
        format!("all types are planned on roads that suit them all, and not on their own: {}", differences.join("; "))
    });
    write_atomically(&out, |file| osrm::write(&answer, &places.nodes, file))?;
    for name in moved.iter().map(|&node| &places.nodes[node].name) {
        console
            .note(&format!("a truck cannot use the road nearest to {name}, so another within {NEARBY_M} m is taken"));
    }
    let in_order = Vec::from_iter(0..places.nodes.len());
    let admitted = doubts(&answer, &places.nodes, &in_order, &in_order);
    admitted.into_iter().chain(warning_on_gaps(&answer, &places.nodes)).for_each(|warning| console.warning(&warning));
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

/// The leg on which one type's `own` roads differ most from the `shared` ones, if any differs much.
fn greatest_difference(shared: &Answer, own: &Answer, nodes: &[Node]) -> Option<String> {
    /// A difference counts from this share of a leg, and from so many metres or seconds.
    const NOTICED: (f64, [f64; 2]) = (0.05, [200.0, 120.0]);
    let leg = |answer: &Answer, (from, to): (usize, usize)| {
        [answer.distances_m[from][to], answer.times_s.as_ref().map_or(0.0, |times_s| times_s[from][to])]
    };
    let gain = |pair| {
        let [shared, own] = [shared, own].map(|answer| leg(answer, pair));
        let gains = (0..2).filter(|&at| (shared[at] - own[at]).abs() > NOTICED.1[at].max(NOTICED.0 * own[at]));
        gains.map(|at| (shared[at] - own[at]).abs() / NOTICED.1[at]).reduce(f64::max)
    };
    let pairs = (0..nodes.len()).flat_map(|from| (0..nodes.len()).map(move |to| (from, to)));
    let (_, pair) = pairs.filter_map(|pair| Some((gain(pair)?, pair))).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let [shared, own] = [shared, own].map(|answer| match leg(answer, pair) {
        [NO_ROAD, _] => "no road".to_owned(),
        [metres, seconds] => format!("{:.1} km in {:.0} min", metres / 1000.0, seconds / 60.0),
    });
    Some(format!("have {own} from {} to {}, and gets {shared}", nodes[pair.0].name, nodes[pair.1].name))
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
