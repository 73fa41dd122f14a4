//! One plan from a front file or a table, with the orders that the day no longer has.

use std::path::Path;

use super::atomic::extension;
use super::front_file::FrontFile;
use super::itinerary::legs;
use super::plan_file::parse_routes;
use super::plan_listing::Purpose;
use super::plan_record::RouteRecord;
use super::text::read_data;
use crate::baseline::{Assignment, Baseline, EarlierPlan, ListedLeg, ListedRoute};
use crate::error::{Error, Result, culprits};
use crate::model::{BreakPlace, Instance, Leg, Matching, RELOAD, customers_in, name_key};
use crate::remarks::Remarks;

/// Today's plan from a table, or from a front file, whose plan is the one that `pick` takes by default.
pub fn load_baseline(instance: &Instance, path: &Path) -> Result<Baseline> {
    let read = || {
        let mut remarks = Remarks::default();
        let routes = match extension(path, &["json"]) {
            Ok(_) => FrontFile::load(path)?
                .numbered_as(instance)?
                .default_routes(instance, &Matching::unchanged(instance))?,
            Err(_) => parse_routes(instance, read_data(path)?, Purpose::Costing, &mut remarks)?,
        };
        Baseline::new(instance, routes, remarks)
    };
    read().map_err(|error: Error| error.in_file(path))
}

/// The plan to start from, and the front that it is of unless the file is a table.
pub fn load_earlier_plan(
    instance: &Instance,
    path: &Path,
    remarks: &mut Remarks,
) -> Result<(EarlierPlan, Option<FrontFile>)> {
    let mut read = || {
        let is_table = extension(path, &["xlsx", "csv", "tsv", "txt"]).is_ok();
        let front = (!is_table).then(|| FrontFile::load(path)).transpose()?;
        let routes = match &front {
            Some(front) => front.default_routes(instance, &front.matching_with(instance))?,
            None => parse_routes(instance, read_data(path)?, Purpose::Start, remarks)?,
        };
        if routes.iter().all(|route| customers_in(&route.stops).next().is_none()) {
            let what = if is_table { "plan" } else { "front" };
            return Err(Error::input(format!("the {what} has none of the customers of {}", instance.name()))
                .remedy(format!("use the instance that the {what} was made for")));
        }
        let plan = EarlierPlan::new(instance, routes, remarks)?;
        match &front {
            Some(front) => remarks.warnings.extend(front.warning_on_other_date(instance)),
            None => remark_on_gone_stops(instance, &plan.assignment, remarks),
        }
        Ok((plan, front))
    };
    read().map_err(|error: Error| error.in_file(path))
}

/// A misspelt stop looks like one order that has gone and another that is new.
fn remark_on_gone_stops(instance: &Instance, start: &Assignment, remarks: &mut Remarks) {
    /// Comparing names is slow, and a plan with more unknown stops is that of another day.
    const MOST_COMPARED: usize = 50;
    let gone = culprits(start.gone.iter().map(|order| order.stop.clone()), ", ");
    remarks
        .notes
        .extend((!gone.is_empty()).then(|| format!("these stops of the plan are no longer among the orders: {gone}")));
    let new = || instance.customers().filter(|&customer| start.labels[customer - 1].is_none());
    for gone in start.gone.iter().take(MOST_COMPARED).map(|order| order.stop.chars().take(100).collect::<String>()) {
        let is_alike = |name: &&String| strsim::damerau_levenshtein(&name_key(name), &name_key(&gone)) <= 1;
        if let Some(name) = new().map(|customer| &instance.nodes()[customer].name).find(is_alike) {
            remarks.warnings.push(format!(
                "`{gone}` is taken to be cancelled, and `{name}` to be new; if they are one order, spell them alike"
            ));
        }
    }
}

impl FrontFile {
    /// The plan that `pick` takes by default, on a day that may have changed since.
    pub fn earlier_plan(&self, instance: &Instance, remarks: &mut Remarks) -> Result<EarlierPlan> {
        EarlierPlan::new(instance, self.default_routes(instance, &self.matching_with(instance))?, remarks)
    }

    fn warning_on_other_date(&self, instance: &Instance) -> Option<String> {
        let (own, other) =
            self.instance.as_ref()?.date.as_deref().zip(instance.date()).filter(|(own, other)| own != other)?;
        Some(format!("the start is a plan for {own}, but the orders are for {other}"))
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
        let buffer_s = 60.0 * self.settings.as_ref().and_then(|settings| settings.buffer_min).unwrap_or(0.0);
        let listed = |leg: Leg| ListedLeg { leaves_s: Some(leg.depart_s), arrives_s: Some(leg.arrive_s) };
        route.times.legs = legs(record, self.nodes(), buffer_s).unwrap_or_default().into_iter().map(listed).collect();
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
