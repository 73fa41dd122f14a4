//! `greenfront pick`.

use std::path::PathBuf;

use super::console::Console;
use super::router::RouterFlags;
use crate::error::{Error, Result, culprits};
use crate::formats::{FrontFile, extension, require_not_table_of};
use crate::pareto::choice::Criterion;
use crate::report::choice::Choice;
use crate::report::day::Day;
use crate::report::sheets::{Handover, SHARING_RULE, save_order_shares, sharing_caveat};
use crate::report::{RoadShapes, save_plan, save_sheets, warnings};

#[derive(clap::Args)]
#[command(after_help = "With no criterion, it picks the plan that `steer` ended on, or else the cheapest.")]
pub struct Arguments {
    /// The front file
    front: PathBuf,
    #[command(flatten)]
    wanted: Wanted,
    /// Write the plan: .xlsx has a sheet a truck, .html prints a page a truck, .csv has a row a leg, .geojson the routes, .json is a front file with it alone
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write a file for each truck, named as --out with its label added
    #[arg(long, requires = "out")]
    per_truck: bool,
    /// Write each order's share of the CO2, and its tonne-kilometres
    #[arg(long, value_name = "FILE.csv")]
    order_co2: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    router: RouterFlags,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct Wanted {
    /// Least total cost: fuel, wages and fixed costs
    #[arg(long)]
    cheapest: bool,
    /// Least CO2
    #[arg(long)]
    greenest: bool,
    /// Fewest hours of work
    #[arg(long)]
    fastest: bool,
    /// The cheapest plan at the setting `carbon_price` [default: the price of the diesel that makes a tonne]
    #[arg(long)]
    balanced: bool,
    /// Where the front bends most
    #[arg(long)]
    knee: bool,
    /// The cheapest plan that emits no more than this
    #[arg(long, value_name = "KG", value_parser = amount)]
    max_co2: Option<f64>,
    /// The cheapest plan when CO2 has this price
    #[arg(long, value_name = "PER_TONNE", value_parser = amount)]
    carbon_price: Option<f64>,
    /// The plan with this number in the front, from 0
    #[arg(long, value_name = "N")]
    plan: Option<usize>,
}

fn amount(text: &str) -> std::result::Result<f64, String> {
    text.parse()
        .ok()
        .filter(|amount| (0.0..=1e15).contains(amount))
        .ok_or_else(|| "give a number, 0 or more, such as 1400 or 87.5".into())
}

impl Wanted {
    fn index_in(&self, front: &FrontFile) -> Result<usize> {
        if self.balanced {
            return front.balanced();
        }
        let flags = [
            (self.cheapest, Criterion::Cheapest),
            (self.greenest, Criterion::Greenest),
            (self.fastest, Criterion::Fastest),
            (self.knee, Criterion::Knee),
        ];
        let flagged = flags.into_iter().find_map(|(is_set, criterion)| is_set.then_some(criterion));
        let criterion =
            flagged.or(self.max_co2.map(Criterion::MaxCo2)).or(self.carbon_price.map(Criterion::CarbonPrice));
        criterion.map_or_else(|| front.plan_or_default(self.plan), |criterion| criterion.choose(&front.offers()?))
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    if let Some(table) = &arguments.order_co2 {
        extension(table, &["csv"])?;
        if arguments.out.as_ref() == Some(table) {
            return Err(Error::input("--out and --order-co2 both name this file")
                .in_file(table)
                .remedy("give two names"));
        }
    }
    let front = FrontFile::load(&arguments.front)?;
    arguments.out.iter().chain(&arguments.order_co2).try_for_each(|path| require_not_table_of(path, &front))?;
    let choice = arguments.wanted.index_in(&front).and_then(|index| Choice::from_file(&front, index));
    let in_front = |error: Error| error.in_file(&arguments.front);
    let choice = choice.map_err(in_front)?;
    let draws_routes = arguments.out.as_ref().is_some_and(|out| extension(out, &["geojson"]).is_ok());
    if arguments.router.is_given() && !draws_routes {
        console.note("the router is not asked, as only --out FILE.geojson draws the roads");
    }
    let (plan, day) = (choice.plan.index, Day::of_file(&front));
    if let (Some(out), true) = (&arguments.out, arguments.per_truck) {
        let files = save_sheets(out, Handover::new(&front, plan).map_err(in_front)?, true)?;
        console.note(&format!("wrote {}", culprits(files.iter().map(|file| file.display().to_string()), ", ")));
    } else if let Some(out) = &arguments.out {
        let roads = if draws_routes {
            arguments.router.shapes(&front, &front.solutions[plan..=plan], console)?
        } else {
            RoadShapes::default()
        };
        save_plan(out, &front, plan, &roads).map_err(in_front)?;
    }
    if let Some(out) = &arguments.order_co2 {
        let handover = Handover::new(&front, plan).map_err(in_front)?;
        save_order_shares(out, &handover)?;
        console.note(SHARING_RULE);
        sharing_caveat(&handover).inspect(|caveat| console.warning(caveat));
    }
    match arguments.json {
        true => console.json(&choice),
        false => console.summary(&choice.to_text()),
    }
    warnings::of_plan(&front.solutions[plan], &day).iter().for_each(|warning| console.warning(warning));
    Ok(())
}
