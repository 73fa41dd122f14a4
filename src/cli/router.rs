//! The flags that name a routing server, and the requests that several commands make of it.

use std::collections::HashSet;
use std::time::Duration;

use super::arguments::seconds;
use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::{FrontFile, SolutionRecord};
use crate::model::{Settings, Truck, TypeSettings};
use crate::report::RoadShapes;
use crate::report::day::Day;
use crate::report::table::counted;
use crate::routers::{Address, Osrm, Router, Server, Valhalla, fetch_shapes};

#[derive(clap::Args)]
pub struct RouterFlags {
    /// Take the roads from this OSRM server, such as http://127.0.0.1:5000
    #[arg(long, value_name = "URL", group = "router")]
    osrm: Option<Address>,
    /// Take the roads from this Valhalla server, for the heaviest truck's weight
    #[arg(long, value_name = "URL", group = "router")]
    valhalla: Option<Address>,
    /// How long to wait for each of the server's answers
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,
}

impl RouterFlags {
    pub fn is_given(&self) -> bool {
        self.osrm.is_some() || self.valhalla.is_some()
    }

    pub fn router(&self, settings: &Settings) -> Result<Box<dyn Router>> {
        let server = |address: &Address| Server::new(address.clone(), self.timeout);
        match (&self.osrm, &self.valhalla) {
            (Some(address), _) => Ok(Box::new(Osrm(server(address)))),
            (_, Some(address)) => {
                Ok(Box::new(Valhalla { server: server(address), laden_weight_kg: heaviest_laden_kg(settings)? }))
            }
            (None, None) => Err(Error::input("no server is named").remedy("give --osrm URL or --valhalla URL")),
        }
    }

    /// The roads of these plans' legs; none if no server is named.
    pub fn shapes(&self, front: &FrontFile, plans: &[SolutionRecord], console: &Console) -> Result<RoadShapes> {
        if !self.is_given() {
            return Ok(RoadShapes::default());
        }
        let (router, nodes) = (self.router(&front.settings.clone().unwrap_or_default())?, front.nodes());
        let (mut ends, mut known) = (Vec::new(), HashSet::new());
        for route in plans.iter().flat_map(|plan| &plan.routes) {
            ends.extend(
                Day::of_file(front).legs(route)?.iter().map(|leg| [leg.from, leg.to]).filter(|&leg| known.insert(leg)),
            );
        }
        let shapes = with_progress(console, |progress| fetch_shapes(&*router, nodes, &ends, progress))?;
        ends.retain(|leg| !shapes.contains_key(leg));
        if let Some(&[from, to]) = ends.first() {
            console.warning(&format!(
                "the router has no road for {}, as from {} to {}; each is drawn straight",
                counted(ends.len(), "leg"),
                nodes[from].name,
                nodes[to].name
            ));
        }
        Ok(RoadShapes(shapes))
    }
}

/// One matrix serves every type, so its roads must bear the heaviest. Maps then draw the roads that were planned on.
fn heaviest_laden_kg(settings: &Settings) -> Result<f64> {
    let settings = settings.with_defaults();
    let types = settings.fleet.unwrap_or_else(|| vec![TypeSettings::default()]);
    let mut heaviest_kg = 0.0;
    for own in types.iter().filter(|own| own.truck_count() != Some(0)) {
        let truck = Truck::new(&own.vehicle().over(&settings.vehicle))?;
        heaviest_kg = f64::max(heaviest_kg, truck.curb_weight_kg + truck.capacity_kg);
    }
    Ok(heaviest_kg)
}

/// Runs requests under a progress bar. `work` reports the share that is done.
pub fn with_progress<T>(console: &Console, work: impl FnOnce(&dyn Fn(f64)) -> T) -> T {
    console
        .with_progress(&console.fresh_budget(), |budget| work(&|done| budget.report("asking the router", Some(done))))
}
