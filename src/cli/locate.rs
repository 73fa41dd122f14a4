//! `greenfront locate`.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::arguments::seconds;
use super::console::Console;
use crate::error::{Error, Result, culprits};
use crate::formats::{AddressTable, Exactness, Finding, Findings, Location, UnplacedRow, extension, require_writable};
use crate::model::name_key;
use crate::report::table::counted;
use crate::routers::{Address, Nominatim, Server};

/// The findings are saved after so many answers, so that a crash loses few.
const ANSWERS_BETWEEN_SAVES: usize = 20;

#[derive(clap::Args)]
#[command(after_help = "Only the addresses are sent. Answers are remembered in NAME.locations.json beside the table.")]
pub struct Arguments {
    /// A table of orders with addresses
    table: PathBuf,
    /// The Nominatim server to ask, such as http://127.0.0.1:8088
    #[arg(long, value_name = "URL", value_parser = super::arguments::Unechoed::<Address>::new())]
    nominatim: Address,
    /// Write the table with positions: .xlsx or .csv
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// A column that holds the address, or the next part of it [default: those headed address, street, postcode, town and the like]
    #[arg(long = "column", value_name = "HEADING")]
    columns: Vec<String>,
    /// The most requests in a second
    #[arg(long, value_name = "N", default_value = "1", value_parser = pause_at_rate)]
    rate: Duration,
    /// Ask again for the addresses that were not found to the house
    #[arg(long)]
    again: bool,
    /// How long to wait for each of the server's answers
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,
}

fn pause_at_rate(text: &str) -> std::result::Result<Duration, &'static str> {
    let rate = text.parse::<f64>().ok().filter(|rate| (1e-3..=1e9).contains(rate));
    rate.map(|rate| Duration::from_secs_f64(1.0 / rate)).ok_or("give a number above 0, such as 0.5 or 20")
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let mut table = AddressTable::load(&arguments.table, &arguments.columns)?;
    let kind = extension(&arguments.out, &["xlsx", "csv"])?;
    require_writable(&arguments.out)?;
    let (rows, remembered) = (table.unplaced_rows(), Findings::path_beside(&arguments.table));
    let mut findings = Findings::load(&remembered)?;
    let asked = ask(&arguments, &rows, &mut findings, &remembered, console)?;

    let location_of = |row: &UnplacedRow| match findings.of(&row.address) {
        Some(Finding::Found(location)) => Some(location),
        _ => None,
    };
    table.place(rows.iter().map(|row| (row, location_of(row))));
    table.save(&arguments.out)?;
    let other_sheets = culprits(table.other_sheets().map(|name| format!("`{name}`")), ", ");
    if kind == "csv" && !other_sheets.is_empty() {
        console.warning(&format!("a .csv file holds only the orders, and not {other_sheets}"));
    }
    let doubts = by_customer(&rows).into_iter().filter_map(|alike| doubt(&alike, findings.of(&alike[0].address)));
    doubts.for_each(|doubt| console.warning(&doubt));
    let count = |exactness| rows.iter().filter_map(location_of).filter(|found| found.exactness == exactness).count();
    let [house, street, town] = [Exactness::House, Exactness::Street, Exactness::Town].map(count);
    console.summary(&format!(
        "wrote {}: of {} without a position, {house} now have their house, {street} their street, {town} their town and {} none; {}\n",
        arguments.out.display(),
        counted(rows.len(), "row"),
        rows.len() - house - street - town,
        counted(asked, "request"),
    ));
    Ok(())
}

/// Asks for each address that is not yet known, and returns how many those were. Answers are saved even if a later request fails.
fn ask(
    arguments: &Arguments,
    rows: &[UnplacedRow],
    findings: &mut Findings,
    remembered: &Path,
    console: &Console,
) -> Result<usize> {
    let is_known = |row: &UnplacedRow| match findings.of(&row.address) {
        Some(Finding::Found(Location { exactness: Exactness::House, .. })) => true,
        finding => finding.is_some() && !arguments.again,
    };
    let mut seen = HashSet::new();
    let open: Vec<&UnplacedRow> = rows
        .iter()
        .filter(|row| !row.address.is_empty() && !is_known(row) && seen.insert(name_key(&row.address)))
        .collect();
    if open.is_empty() {
        return Ok(0);
    }
    require_writable(remembered)?;
    let server = Nominatim(Server::new(arguments.nominatim.clone(), arguments.timeout)?.paced(arguments.rate));
    let mut answered = 0;
    let outcome = console.with_progress(&console.budget(None), |budget| {
        for row in &open {
            if budget.is_interrupted() {
                return Err(Error::input("it was interrupted").remedy("the same command goes on from here"));
            }
            budget.report("asking for addresses", Some(answered as f64 / open.len() as f64));
            let finding = server
                .find(&row.address)
                .map_err(|error| error.about(UnplacedRow::title_of(&[row])).in_file(&arguments.table))?;
            findings.remember(&row.address, finding);
            answered += 1;
            if answered % ANSWERS_BETWEEN_SAVES == 0 {
                findings.save(remembered)?;
            }
        }
        Ok(())
    });
    if answered > 0 {
        findings.save(remembered)?;
    }
    outcome.map(|()| answered)
}

/// The rows that share a name and an address, in the order of the first of each. A week's table repeats its customers.
fn by_customer(rows: &[UnplacedRow]) -> Vec<Vec<&UnplacedRow>> {
    let (mut groups, mut group_of) = (Vec::<Vec<_>>::new(), HashMap::new());
    for row in rows {
        match *group_of.entry((&row.name, &row.address)).or_insert(groups.len()) {
            group if group < groups.len() => groups[group].push(row),
            _ => groups.push(vec![row]),
        }
    }
    groups
}

/// What the planner must look at in the rows of one customer, if anything.
fn doubt(rows: &[&UnplacedRow], finding: Option<&Finding>) -> Option<String> {
    let (title, address) = (UnplacedRow::title_of(rows), &rows[0].address);
    let remedy = "correct the address, or type in the position";
    Some(match finding {
        None => format!("{title} has neither a position nor an address"),
        Some(Finding::NotFound) => format!("{title}: `{address}` was not found; {remedy}"),
        Some(Finding::Ambiguous(places)) => {
            let places = culprits(places.iter().map(|place| format!("`{place}`")), " or ");
            format!("{title}: `{address}` is ambiguous, and gets no position. It could be {places}; {remedy}")
        }
        Some(Finding::Found(Location { exactness: Exactness::House, .. })) => return None,
        Some(Finding::Found(Location { exactness, address: found, .. })) => {
            format!("{title}: `{address}` is doubtful, as only its {} was found: `{found}`", <&str>::from(exactness))
        }
    })
}
