//! The front file: JSON that holds the solutions, how they were found, and enough of the instance to report them.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::baseline_record::BaselineRecord;
use super::criteria::Criteria;
use super::files_read::Role;
use super::front_sections::{InstanceRecord, RunRecord};
use super::json::parse_json;
use super::map_layout::projected_km;
use super::plan_record::SolutionRecord;
use super::text::read_front;
use super::trace::Moment;
use super::{extension, front_tables, require_writable, update_atomically, write_atomically};
use crate::baseline::{Amount, Assignment, Baseline, Change};
use crate::error::{Error, Result, warn};
use crate::methods::Front;
use crate::model::{Fleet, Instance, Matching, Node, ObjectivePair, Settings, Solution};
use crate::pareto::Point;
use crate::pareto::choice::{Criterion, Offer};
use crate::search::unserved_with_reasons;
use crate::speed::Restored;

const FORMAT: &str = "greenfront.front";
/// A later version is written only where a reader of an earlier one would go wrong.
const NEWEST_VERSION: u32 = 3;
const EXTENSIONS: [&str; 3] = ["json", "csv", "dat"];

/// A front as stored. Only the format, the version and the solutions are required, so other tools can write one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FrontFile {
    pub format: String,
    pub version: u32,
    #[serde(default)]
    pub objectives: Option<ObjectivePair>,
    /// What the entries of each solution's `criteria` are called, if they are.
    #[serde(default)]
    pub criteria: Vec<String>,
    /// How it grew, if a campaign made it. Only a summary reads that.
    #[serde(skip)]
    pub trace: Vec<Moment>,
    /// The orders that every plan leaves out.
    #[serde(default)]
    pub unserved: Vec<UnservedRecord>,
    #[serde(default)]
    pub run: Option<RunRecord>,
    #[serde(default)]
    pub settings: Option<Settings>,
    #[serde(default)]
    pub instance: Option<InstanceRecord>,
    /// Today's plan. A reader that passes over it misreads nothing, so it leaves the version as it is.
    #[serde(default)]
    pub baseline: Option<BaselineRecord>,
    /// The truck that each order had in the plan that the run started from. It leaves the version as it is too.
    #[serde(default)]
    pub start: Option<Assignment>,
    #[serde(skip_serializing)]
    pub solutions: Vec<SolutionRecord>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnservedRecord {
    pub customer: usize,
    #[serde(default)]
    pub reason: String,
}

impl From<&Front> for FrontFile {
    fn from(front: &Front) -> Self {
        let instance = &front.instance;
        let mut solutions: Vec<SolutionRecord> = front.solutions.iter().map(SolutionRecord::from).collect();
        solutions
            .iter_mut()
            .zip(&front.criteria)
            .for_each(|(solution, criteria)| solution.criteria.clone_from(criteria));
        if front.baseline.is_some() {
            // Most plans of a front differ in their speeds alone.
            let mut known = BTreeMap::new();
            for (record, solution) in solutions.iter_mut().zip(&front.solutions) {
                let amount = known.entry(solution.plan()).or_insert_with_key(|plan| Amount::flat_out(instance, plan));
                record.flat_out = Some(*amount);
            }
        }
        let unserved = front.solutions.first().map(unserved_with_reasons).unwrap_or_default();
        let (file, baseline) =
            (Self::of_plans(instance, solutions, unserved), front.baseline.as_ref().map(BaselineRecord::from));
        let has_trips = |today: &BaselineRecord| today.plan.routes.iter().any(|route| !route.reloads.is_empty());
        let needs_version_3 = baseline.as_ref().is_some_and(|today| today.plan.has_holds() || has_trips(today));
        Self {
            version: if needs_version_3 { 3 } else { file.version },
            criteria: front.criteria_names.clone(),
            run: Some(RunRecord {
                greenfront_version: env!("CARGO_PKG_VERSION").into(),
                method: front.method.clone(),
                dominance: front.dominance.clone(),
                arguments: front.arguments.clone(),
                seed: front.seed,
                max_points: front.max_points,
                phase_1_solves: front.phase_1_solves,
                time_limit_s: front.time_limit_s,
                elapsed_s: front.elapsed_s,
                stopped: front.stopped,
                chosen: front.chosen,
                task: None,
            }),
            baseline,
            start: front.start.clone(),
            ..file
        }
    }
}

impl FrontFile {
    /// A file of plans that no run is recorded for. They leave out the `unserved`, each for its reason.
    fn of_plans(instance: &Instance, solutions: Vec<SolutionRecord>, unserved: Vec<(usize, String)>) -> Self {
        let has_holds = solutions.iter().any(SolutionRecord::has_holds);
        Self {
            format: FORMAT.into(),
            version: if has_holds { 3 } else { instance.format_version() },
            objectives: Some(instance.fleet().objectives),
            unserved: unserved.into_iter().map(|(customer, reason)| UnservedRecord { customer, reason }).collect(),
            settings: Some(instance.settings()),
            instance: Some(instance.into()),
            solutions,
            ..Self::default()
        }
    }

    pub fn of_solution(plan: &Solution) -> Self {
        Self::of_plans(plan.instance(), vec![plan.into()], unserved_with_reasons(plan))
    }

    /// The file of a plan that was made by hand. One with faults serves only to make sheets from.
    pub fn of_plan_by_hand(plan: &Baseline) -> Result<Self> {
        let record = match plan.faults.is_empty() {
            true => SolutionRecord::from(&plan.to_solution()?),
            false => BaselineRecord::from(plan).plan,
        };
        let unserved = plan.unserved.iter().filter(|_| plan.instance.fleet().lists_unserved);
        let unserved = unserved.map(|&customer| (customer, "it is on no route of the given plan".into()));
        Ok(Self::of_plans(&plan.instance, vec![record], unserved.collect()))
    }

    /// Writes a front file with this plan alone. It never replaces a file that the run has read.
    pub fn save_plan(&self, plan: usize, path: &Path) -> Result<()> {
        let run = self.run.clone().map(|run| RunRecord { chosen: None, task: None, ..run });
        let alone = Self { run, solutions: vec![self.solutions[plan].clone()], ..self.clone() };
        write_atomically(path, |out| alone.write_json(out))
    }

    /// How a plan differs from the one that the run started from, if there was one.
    pub fn changes_in(&self, plan: usize) -> Option<Vec<Change>> {
        let routes = &self.solutions[plan].routes;
        let labels: Vec<String> = routes.iter().enumerate().map(|(index, route)| route.label_at(index)).collect();
        let routes = labels.iter().map(String::as_str).zip(routes.iter().map(|route| &route.customers[..]));
        Some(self.start.as_ref()?.changes(self.nodes(), routes))
    }

    /// The cheapest plan at the carbon price of its settings.
    pub fn balanced(&self) -> Result<usize> {
        Criterion::CarbonPrice(self.fleet()?.carbon_price()).choose(&self.offers()?)
    }

    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&read_front(path, Role::Resumed)?).map_err(|error| error.in_file(path))
    }

    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<String>,
            version: Option<u32>,
        }
        let not_a_front = || Error::input("this is not a front file").remedy("give the .json file that `--out` wrote");
        if !text.trim_start().starts_with('{') {
            return Err(not_a_front());
        }
        let header: Header = parse_json(text)?;
        match (header.format.as_deref(), header.version) {
            (Some(FORMAT), Some(1..=NEWEST_VERSION)) => {}
            (Some(FORMAT), Some(other)) => {
                return Err(Error::input(format!(
                    "the front file has version {other}, and this program reads 1 to {NEWEST_VERSION}"
                ))
                .remedy("upgrade greenfront"));
            }
            _ => return Err(not_a_front()),
        }
        let front: Self = parse_json(text)?;
        if front.solutions.is_empty() {
            return Err(Error::input("the front has no solutions").remedy("solve the instance again"));
        }
        front.settings.iter().try_for_each(Settings::validate)?;
        if front.objectives() == ObjectivePair::Co2AndCost && front.solutions.iter().any(|plan| plan.co2_kg.is_none()) {
            return Err(Error::input("a solution has no `co2_kg`, which is one of this front's objectives"));
        }
        let named = front.criteria.len();
        if let Some(index) = front.solutions.iter().position(|plan| named > 0 && plan.criteria.len() != named) {
            return Err(Error::input(format!(
                "solution {index} does not have the {named} `criteria` that the front names"
            )));
        }
        Ok(front)
    }

    /// Writes JSON, CSV or two columns, by the extension.
    pub fn save(&self, path: &Path) -> Result<()> {
        let extension = extension(path, &EXTENSIONS)?;
        update_atomically(path, |out| match extension {
            "json" => self.write_json(out),
            "csv" => front_tables::write_csv(self, out),
            _ => front_tables::write_dat(self, out),
        })
    }

    /// A line for each section and each solution: compact, yet easy to look into.
    fn write_json(&self, out: &mut dyn Write) -> std::io::Result<()> {
        write!(out, "{{\"format\": \"{FORMAT}\", \"version\": {},", self.version)?;
        write!(out, "\n\"objectives\": {},", serde_json::to_string(&self.objectives())?)?;
        if !self.criteria.is_empty() {
            write!(out, "\n\"criteria\": {},", serde_json::to_string(&self.criteria)?)?;
        }
        if !self.trace.is_empty() {
            write!(out, "\n\"trace\": {},", serde_json::to_string(&self.trace)?)?;
        }
        write!(out, "\n\"unserved\": {},", serde_json::to_string(&self.unserved)?)?;
        write!(out, "\n\"run\": {},", serde_json::to_string(&self.run)?)?;
        write!(out, "\n\"settings\": {},", serde_json::to_string(&self.settings)?)?;
        write!(out, "\n\"instance\": {},", serde_json::to_string(&self.instance)?)?;
        if let Some(baseline) = &self.baseline {
            write!(out, "\n\"baseline\": {},", serde_json::to_string(baseline)?)?;
        }
        if let Some(start) = &self.start {
            write!(out, "\n\"start\": {},", serde_json::to_string(start)?)?;
        }
        write!(out, "\n\"solutions\": [")?;
        for (index, solution) in self.solutions.iter().enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            out.write_all(&serde_json::to_vec(solution)?)?;
        }
        writeln!(out, "\n]}}")
    }

    /// The solutions, driven again on `instance`. If they were planned without its road times and cannot keep them,
    /// they belong to a copy of it that ignores those.
    ///
    /// `warn` hears of it if any cannot keep its stored speeds.
    pub fn restore(&self, instance: &Instance, warn: impl FnOnce(&str)) -> Result<Vec<Solution>> {
        self.clone().numbered_as(instance)?.restore_numbered(instance, warn)
    }

    /// Does what [`Self::restore`] does, for a front whose stops already have their numbers in `instance`.
    pub fn restore_numbered(&self, instance: &Instance, warn: impl FnOnce(&str)) -> Result<Vec<Solution>> {
        let remedy = "use the instance and settings that the front was made for";
        let restore_on = |instance: &Instance| {
            let restore = |(index, record): (usize, &SolutionRecord)| {
                record.restore(instance).map_err(|error| error.about(format!("solution {index}")).remedy(remedy))
            };
            self.solutions.iter().enumerate().map(restore).collect::<Result<Vec<Restored>>>()
        };
        let restored = match restore_on(instance) {
            Err(_) if self.predates_road_times_of(instance) => restore_on(&instance.without_road_times()?),
            restored => restored,
        }?;
        let retimed = restored.iter().filter(|plan| plan.is_retimed).count();
        if retimed > 0 {
            warn(&retiming_warning(retimed, restored.len()));
        }
        Ok(restored.into_iter().map(|plan| plan.solution).collect())
    }

    /// Today's plan, driven again on `instance`, whose numbers this front has.
    pub fn restore_baseline(&self, instance: &Instance) -> Result<Option<Baseline>> {
        self.baseline.as_ref().map(|today| today.restore(instance)).transpose()
    }

    /// Which customers of `instance` its own are.
    pub fn matching_with(&self, instance: &Instance) -> Matching {
        let further_depots = self.instance.as_ref().map_or(0, |own| own.further_depots);
        let matching = Matching::new(&self.nodes()[..self.nodes().len().saturating_sub(further_depots)], instance);
        // Other tools record no names, and a conversion may change them.
        let goes_by_number = self.nodes().is_empty() || (!matching.is_whole() && self.has_numbers_of(instance));
        if goes_by_number { Matching::unchanged(instance) } else { matching }
    }

    /// Gives the stops the numbers that customers of their names have in `instance`, and drops those that it lacks.
    pub fn renumber_for(&mut self, instance: &Instance) -> Matching {
        let matching = self.matching_with(instance);
        let plans = self.solutions.iter_mut().chain(self.baseline.as_mut().map(|today| &mut today.plan));
        for route in plans.flat_map(|plan| &mut plan.routes) {
            // Reloads are left as the file has them unless an order has gone, so that `check` sees any fault in them.
            match route.reloads.is_empty()
                || route.customers.iter().all(|&customer| matching.renumbered(&[customer]).len() == 1)
            {
                true => route.customers = matching.renumbered(&route.customers),
                false => route.set_stops(matching.renumbered(&route.stops())),
            }
        }
        self.unserved.retain_mut(|order| {
            matching.renumbered(&[order.customer]).first().map(|&now| order.customer = now).is_some()
        });
        matching
    }

    /// Renumbers the stops for an instance that must have the same customers.
    pub fn numbered_as(mut self, instance: &Instance) -> Result<Self> {
        let Some(changes) = self.renumber_for(instance).describe() else { return Ok(self) };
        Err(Error::input(format!("since the front was saved, {changes}"))
            .remedy("use the instance that it was made for, or carry it over with `solve --start`"))
    }

    /// Whether greenfront planned this front knowing no road times, where `instance` has them.
    pub fn predates_road_times_of(&self, instance: &Instance) -> bool {
        let knew_none = self.settings.as_ref().is_some_and(|settings| settings.travel_time_factor.is_none());
        knew_none && self.run.is_some() && instance.road_times().is_some()
    }

    /// Whether the front records the demands, times and distances that `instance` has.
    pub fn has_numbers_of(&self, instance: &Instance) -> bool {
        self.instance.as_ref().is_some_and(|own| own.fingerprint == instance.fingerprint_hex())
    }

    /// The relation under which the solutions were kept, if the file says.
    pub fn dominance(&self) -> Option<&str> {
        self.run.as_ref().map(|run| run.dominance.as_str())
    }

    pub fn named_criteria(&self) -> Criteria {
        Criteria::new(&self.criteria, self.solutions.iter().map(|plan| &plan.criteria))
    }

    pub fn currency(&self) -> Option<&str> {
        self.settings.as_ref()?.currency.as_deref()
    }

    /// The depots and the customers; none if the file does not describe its instance.
    pub fn nodes(&self) -> &[Node] {
        self.instance.as_ref().map_or(&[], |instance| &instance.nodes)
    }

    /// The prices and the truck: the file's, or else the defaults.
    pub fn fleet(&self) -> Result<Fleet> {
        let no_nodes = &[Node::new("Depot")];
        Fleet::new(
            &self.settings.clone().unwrap_or_default(),
            if self.nodes().is_empty() { no_nodes } else { self.nodes() },
        )
    }

    /// Where to draw each node, and whether that is only schematic.
    pub fn map_km(&self) -> Option<(Vec<[f64; 2]>, bool)> {
        let instance = self.instance.as_ref().filter(|instance| !instance.nodes.is_empty())?;
        let schematic =
            || (instance.schematic_km.len() == instance.nodes.len()).then(|| (instance.schematic_km.clone(), true));
        projected_km(&instance.nodes).map(|places| (places, false)).or_else(schematic)
    }

    /// The plan asked for; or else the one that steering ended on, or the cheapest.
    pub fn plan_or_default(&self, asked: Option<usize>) -> Result<usize> {
        match asked.or(self.run.as_ref().and_then(|run| run.chosen)) {
            Some(index) if index < self.solutions.len() => Ok(index),
            Some(index) => Err(Error::input(format!("there is no plan {index}"))
                .remedy(format!("give 0 to {}", self.solutions.len() - 1))),
            None => Criterion::Cheapest.choose(&self.offers()?),
        }
    }

    /// What the front trades off: as it says, or else as its fleet has it.
    pub fn objectives(&self) -> ObjectivePair {
        self.objectives.or_else(|| Some(self.fleet().ok()?.objectives)).unwrap_or_default()
    }

    pub fn offers(&self) -> Result<Vec<Offer>> {
        self.offers_of(&self.solutions)
    }

    /// The figures of plans that this file holds.
    pub fn offers_of(&self, plans: &[SolutionRecord]) -> Result<Vec<Offer>> {
        // Only other tools' files lack these figures, and one truck type is all that they can mean.
        let (fleet, objectives) = (self.fleet()?, self.objectives());
        let offer = |plan: &SolutionRecord| {
            let co2_kg = plan.co2_kg.unwrap_or(plan.fuel_cost * fleet.types[0].co2_kg_per_fuel_cost());
            let seconds: Option<f64> = plan.routes.iter().map(|route| route.duration_s).sum();
            Offer {
                point: objectives.point(plan.fuel_cost, plan.besides_fuel(), co2_kg),
                co2_kg,
                total_cost: plan.total_cost(),
                hours: seconds.map_or(plan.driver_cost / fleet.types[0].wage_per_hour, |seconds| seconds / 3600.0),
            }
        };
        Ok(plans.iter().map(offer).collect())
    }

    pub fn points(&self) -> Vec<Point> {
        let objectives = self.objectives();
        self.solutions.iter().map(|plan| plan.point(objectives)).collect()
    }

    /// Today's plan on the axes of [`Self::points`].
    pub fn baseline_point(&self) -> Option<Point> {
        Some(self.baseline.as_ref()?.plan.point(self.objectives()))
    }
}

impl Front {
    /// Writes the front atomically: `.json` is the front file, `.csv` a row a solution, `.dat` two columns.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        // The field is public, so it may hold plans that no search of ours has checked.
        self.solutions.iter().try_for_each(|solution| solution.clone().checked().map(drop))?;
        FrontFile::from(self).save(path.as_ref())
    }
}

/// What to tell the user when `retimed` of a front's plans could not keep their stored speeds.
pub fn retiming_warning(retimed: usize, plans: usize) -> String {
    format!(
        "the stored speeds of {retimed} of {plans} plans break a rule of this day, so those plans were given new speeds"
    )
}

/// Whether a front could be saved at `path`.
pub fn require_front_path(path: &Path) -> Result<()> {
    extension(path, &EXTENSIONS).and_then(|_| require_writable(path))
}

/// The solutions of a front file, driven again on `instance` under its settings.
/// Each keeps its stored speeds where they are still feasible, and gets the best ones for its weight otherwise.
/// A warning on standard error then says so.
pub fn load_solutions(instance: &Instance, path: impl AsRef<Path>) -> Result<Vec<Solution>> {
    let path = path.as_ref();
    let of_file = |text: &str| warn(&format!("{}: {text}", path.display()));
    FrontFile::load(path)?.restore(instance, of_file).map_err(|error| error.in_file(path))
}
