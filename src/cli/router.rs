//! The flags that name a routing server, and the requests that several commands make of it.

use std::collections::HashSet;
use std::time::Duration;

use super::arguments::{Unechoed, seconds};
use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::{FrontFile, SolutionRecord};
use crate::model::Settings;
use crate::report::RoadShapes;
use crate::report::day::Day;
use crate::report::table::counted;
use crate::routers::{Address, Osrm, Router, Server, TruckProfile, Valhalla, fetch_shapes};

#[derive(clap::Args)]
pub struct RouterFlags {
    /// Take the roads from this OSRM server, such as http://127.0.0.1:5000
    #[arg(long, value_name = "URL", value_parser = Unechoed::<Address>::new(), group = "router")]
    osrm: Option<Address>,
    /// Take the roads from this Valhalla server, for the trucks' weight, size and top speed
    #[arg(long, value_name = "URL", value_parser = Unechoed::<Address>::new(), group = "router")]
    valhalla: Option<Address>,
    /// How long to wait for each of the server's answers
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,
}

impl RouterFlags {
    pub fn is_given(&self) -> bool {
        self.osrm.is_some() || self.valhalla.is_some()
    }

    /// The trucks that the server is told of. OSRM knows only the vehicle that its map was built for.
    pub fn trucks(&self, settings: &Settings) -> Result<Vec<(String, TruckProfile)>> {
        if self.valhalla.is_some() { TruckProfile::of_fleet(settings) } else { Ok(Vec::new()) }
    }

    /// One matrix serves every type, so its roads must suit them all. Maps then draw the roads that were planned on.
    pub fn shared_truck(&self, settings: &Settings) -> Result<Option<TruckProfile>> {
        Ok(self.trucks(settings)?.into_iter().map(|(_, truck)| truck).reduce(TruckProfile::covering))
    }

    pub fn router(&self, truck: Option<TruckProfile>) -> Result<Box<dyn Router>> {
        let server = |address: &Address| Server::new(address.clone(), self.timeout);
        match (&self.osrm, self.valhalla.as_ref().zip(truck)) {
            (Some(address), _) => Ok(Box::new(Osrm(server(address)?))),
            (_, Some((address, truck))) => Ok(Box::new(Valhalla { server: server(address)?, truck })),
            (None, None) => Err(Error::input("no server is named").remedy("give --osrm URL or --valhalla URL")),
        }
    }

    /// The roads of these plans' legs; none if no server is named.
    pub fn shapes(&self, front: &FrontFile, plans: &[SolutionRecord], console: &Console) -> Result<RoadShapes> {
        if !self.is_given() {
            return Ok(RoadShapes::default());
        }
        let (router, nodes) =
            (self.router(self.shared_truck(&front.settings.clone().unwrap_or_default())?)?, front.nodes());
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

/// Runs requests under a progress bar. `work` reports the share that is done.
pub fn with_progress<T>(console: &Console, work: impl FnOnce(&dyn Fn(f64)) -> T) -> T {
    console
        .with_progress(&console.fresh_budget(), |budget| work(&|done| budget.report("asking the router", Some(done))))
}
