//! One plan from a front file or a table, with the orders that the day no longer has.

use std::path::Path;

use super::atomic::extension;
use super::front_file::FrontFile;
use super::plan_file::{UnknownStops, parse_routes};
use super::plan_record::RouteRecord;
use super::text::read_data;
use crate::baseline::{Baseline, EarlierPlan, ListedRoute};
use crate::error::{Error, Result, culprits};
use crate::model::{BreakPlace, Instance, Matching, RELOAD, customers_in};

/// Today's plan from a table, or from a front file, whose plan is the one that `pick` takes by default.
pub fn load_baseline(instance: &Instance, path: &Path) -> Result<Baseline> {
    let read = || {
        let mut notes = Vec::new();
        let routes = match extension(path, &["json"]) {
            Ok(_) => FrontFile::load(path)?
                .numbered_as(instance)?
                .default_routes(instance, &Matching::unchanged(instance))?,
            Err(_) => parse_routes(instance, read_data(path)?, UnknownStops::AreErrors, &mut notes)?,
        };
        Baseline::new(instance, routes, notes)
    };
    read().map_err(|error: Error| error.in_file(path))
}

/// The plan to start from, and the front that it is of unless the file is a table.
pub fn load_earlier_plan(
    instance: &Instance,
    path: &Path,
    notes: &mut Vec<String>,
) -> Result<(EarlierPlan, Option<FrontFile>)> {
    let mut read = || {
        let is_table = extension(path, &["xlsx", "csv", "tsv", "txt"]).is_ok();
        let front = (!is_table).then(|| FrontFile::load(path)).transpose()?;
        let routes = match &front {
            Some(front) => front.default_routes(instance, &front.matching_with(instance))?,
            None => parse_routes(instance, read_data(path)?, UnknownStops::AreGone, notes)?,
        };
        if routes.iter().all(|route| customers_in(&route.stops).next().is_none()) {
            let what = if is_table { "plan" } else { "front" };
            return Err(Error::input(format!("the {what} has none of the customers of {}", instance.name()))
                .remedy(format!("use the instance that the {what} was made for")));
        }
        let gone = culprits(routes.iter().flat_map(|route| &route.gone).map(|(_, name)| name.clone()), ", ");
        notes.extend(
            (is_table && !gone.is_empty())
                .then(|| format!("these stops of the plan are no longer among the orders: {gone}")),
        );
        Ok((EarlierPlan::new(instance, routes, notes)?, front))
    };
    read().map_err(|error: Error| error.in_file(path))
}

impl FrontFile {
    /// The plan that `pick` takes by default, on a day that may have changed since.
    pub fn earlier_plan(&self, instance: &Instance, notes: &mut Vec<String>) -> Result<EarlierPlan> {
        EarlierPlan::new(instance, self.default_routes(instance, &self.matching_with(instance))?, notes)
    }

    /// The routes of the plan that `pick` takes by default, with the numbers that `matching` gives their stops.
    fn default_routes(&self, instance: &Instance, matching: &Matching) -> Result<Vec<ListedRoute>> {
        let routes = &self.solutions[self.plan_or_default(None)?].routes;
        Ok(routes
            .iter()
            .enumerate()
            .map(|(index, route)| self.carried_over(route, index, instance, matching))
            .collect())
    }

    fn carried_over(
        &self,
        record: &RouteRecord,
        index: usize,
        instance: &Instance,
        matching: &Matching,
    ) -> ListedRoute {
        let mut route = record.listed(index, instance);
        for stop in std::mem::take(&mut route.stops) {
            if let [number] = matching.renumbered(&[stop])[..] {
                route.stops.push(number);
                continue;
            }
            let (order, times) = (&self.nodes()[stop], &mut route.times);
            route.gone.push((route.stops.len(), order.name.clone()));
            // The trip waited for this order's release, and the break keeps its place only before it.
            let (trip, served) =
                (route.stops.iter().filter(|&&stop| stop == RELOAD).count(), customers_in(&route.stops).count());
            if order.release_s > record.departure_s.unwrap_or(0.0) {
                times.holds_s.resize(times.holds_s.len().max(trip + 1), 0.0);
                times.holds_s[trip] = times.holds_s[trip].max(order.release_s);
            }
            times.break_places.retain(|place| matches!(place, BreakPlace::At { stop, .. } if *stop <= served));
        }
        route
    }
}
