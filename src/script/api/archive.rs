//! The `Archive` type.

use std::cell::RefCell;

use rhai::plugin::*;
use rhai::{Array, Map};

use super::dominance::Rule;
use crate::baseline::Baseline;
use crate::error::Result;
use crate::formats;
use crate::methods::Front;
use crate::model::{Instance, Solution};
use crate::pareto::{Archive, Point};
use crate::script::archive_handle::ArchiveHandle;
use crate::script::host::Host;
use crate::script::{Fallible, convert};

/// Thinning takes time that grows with the square of the size.
const MAX_BOUND: usize = 5000;
/// A plan that is driven again costs what its file says, to within this share.
const SAME_COST: f64 = 1e-7;

/// The operations that the run must know of.
impl ArchiveHandle {
    /// An archive of `solutions` under `rule`.
    pub fn of(host: &Host, rule: Rule, solutions: Vec<Solution>) -> Fallible<Self> {
        let handle = Self::new(Archive::new(rule));
        handle.add_all(host, solutions).map(|_| handle)
    }

    /// Makes a change, and notes this as the archive that the run changed last.
    pub fn change<T>(&self, host: &Host, work: impl FnOnce(&RefCell<Archive<Solution>>) -> Result<T>) -> Fallible<T> {
        let lost = self.open_to_change();
        if !lost.is_empty() {
            host.surroundings.warning(&format!(
                "a loaded front knows its criteria ({}) only for its own plans, and loses them when it is changed; \
                 give `load_front` the dominance",
                lost.join(", ")
            ));
        }
        let result = self.lend(work)?;
        if !self.read()?.is_empty() {
            let earlier = host.latest_archive.replace(Some(self.clone()));
            if earlier.is_some_and(|earlier| !earlier.is_same(self)) {
                host.changed_several_archives.set(true);
            }
        }
        host.lift(result)
    }

    fn add_all(&self, host: &Host, solutions: Vec<Solution>) -> Fallible<usize> {
        self.change(host, |archive| {
            self.require_comparable(&solutions)?;
            archive.borrow_mut().add_all(solutions)
        })
    }

    /// The archive as a result of this run.
    pub fn to_front(&self, host: &Host) -> Fallible<Front> {
        let (archive, solutions) = (self.read()?, self.solutions()?);
        let instance = solutions.first().ok_or("the archive is empty")?.instance().clone();
        Ok(Front {
            dominance: archive.dominance().name().into(),
            arguments: host.setup.arguments.clone(),
            baseline: self.baseline()?,
            criteria: archive.sorted_keys(),
            criteria_names: archive.dominance().criteria().to_vec(),
            history: archive.history().map(|history| history.since(host.started.get())).unwrap_or_default(),
            ..Front::new(
                &instance,
                solutions,
                &host.script_name.borrow(),
                host.setup.seed,
                host.started.get(),
                &host.budget(),
            )?
        })
    }
}

/// Every solution of a front file: under its recorded rule or Pareto dominance if that keeps them all.
fn whole_front(host: &Host, recorded: Option<&str>, solutions: Vec<Solution>) -> Fallible<ArchiveHandle> {
    for rule in recorded.and_then(|name| Rule::named(name).ok()).into_iter().chain([Rule::pareto()]) {
        let handle = ArchiveHandle::of(host, rule, solutions.clone())?;
        if handle.read()?.len() == solutions.len() {
            return Ok(handle);
        }
    }
    ArchiveHandle::of(host, Rule::pairwise("none", |_, _| Ok(false)), solutions)
}

/// The solutions under the keys that their file records, if it has any. There is none if their costs have changed since.
fn with_recorded_keys(file: &formats::FrontFile, solutions: &[Solution]) -> Option<Archive<Solution>> {
    let is_as_saved = |(solution, saved): (&Solution, Point)| {
        solution.objectives().into_iter().zip(saved).all(|(own, saved)| (own - saved).abs() <= SAME_COST * saved.abs())
    };
    if solutions.len() != file.solutions.len() || !solutions.iter().zip(file.points()).all(is_as_saved) {
        return None;
    }
    let keys: Vec<(Solution, Vec<f64>)> =
        solutions.iter().cloned().zip(file.solutions.iter().map(|saved| saved.criteria.clone())).collect();
    let key =
        move |plan: &Solution| keys.iter().find(|(own, _)| own == plan).map(|(_, key)| key.clone()).unwrap_or_default();
    let name = file.dominance()?;
    let rule = match &file.criteria[..] {
        [] => Rule::by_ragged_key(name, key),
        names => Rule::by_criteria(name, names.to_vec(), move |plan| Ok(key(plan))).ok()?,
    };
    let mut archive = Archive::new(rule);
    archive.add_all(solutions.iter().cloned()).ok()?;
    (archive.len() == solutions.len()).then_some(archive)
}

/// Reads the solutions of a front file and its baseline, and warns of any whose speeds had to change.
fn restore(
    host: &Host,
    file: &formats::FrontFile,
    path: &str,
    instance: &Instance,
) -> Result<(Vec<Solution>, Option<Baseline>)> {
    let solutions = file.restore(instance, |text| host.surroundings.warning(&format!("{path}: {text}")))?;
    let today = file.clone().numbered_as(instance)?.restore_baseline(solutions[0].instance())?;
    Ok((solutions, today))
}

#[export_module]
pub mod functions {
    pub fn archive() -> ArchiveHandle {
        with_rule(Rule::pareto())
    }

    /// An empty archive, by default under Pareto dominance. It is a shared handle: a copy is the same archive. Loop over
    /// it to get its solutions, from least fuel (or CO2) to most.
    ///
    /// With the option `max_size`, it thins itself when full. Of two close members the dearer goes, those that are
    /// best for their total cost in the first two criteria go late, and the best in each criterion go last. Searching such an archive may never end by itself.
    /// ```rhai
    /// let balanced = archive(dominance("lorenz"));
    /// for member in front { balanced.add(member); }
    /// assert(balanced.len() < front.len());
    /// ```
    #[rhai_fn(name = "archive")]
    pub fn with_rule(dominance: Rule) -> ArchiveHandle {
        ArchiveHandle::new(Archive::new(dominance))
    }

    #[rhai_fn(name = "archive", return_raw)]
    pub fn with_options(dominance: Rule, options: Map) -> Fallible<ArchiveHandle> {
        let max_size = convert::Options::new(options, &["max_size"])?.count("max_size", 1..=MAX_BOUND)?;
        Ok(ArchiveHandle::new(Archive::new(dominance).holding_at_most(max_size.unwrap_or(usize::MAX))))
    }

    /// The solutions of a front file, driven again on `instance`. All are kept: under the file's rule if that is a
    /// built-in Lorenz rule, else under Pareto dominance if that drops none, else under a rule called `none` that
    /// refuses only copies. A front that was saved with keys or criteria has them until it is changed. Give a dominance
    /// to search on under your own.
    /// ```rhai
    /// front.save("front.json");
    /// assert(load_front(instance, "front.json").solutions == front.solutions);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn load_front(context: NativeCallContext, instance: Instance, path: &str) -> Fallible<ArchiveHandle> {
        let (host, file) = (Host::of(&context), formats::FrontFile::load(path.as_ref())?);
        let (solutions, today) =
            restore(&host, &file, path, &instance).map_err(|error| error.in_file(path.as_ref()))?;
        if file.predates_road_times_of(&instance) {
            host.surroundings.warning(&format!("{path} was planned without road times"));
        }
        let front = whole_front(&host, file.dominance(), solutions.clone())?;
        let has_its_rule = file.dominance() == Some(front.read()?.dominance().name()) && file.criteria.is_empty();
        match with_recorded_keys(&file, &solutions).filter(|_| !has_its_rule) {
            Some(recorded) => front.show_as(recorded),
            None if file.criteria.is_empty() => {}
            None => host
                .surroundings
                .warning(&format!("the criteria of {path} are dropped, as its plans now have other costs")),
        }
        front.set_baseline(today)?;
        Ok(front)
    }

    #[rhai_fn(name = "load_front", return_raw)]
    pub fn load_under(
        context: NativeCallContext,
        instance: Instance,
        path: &str,
        dominance: Rule,
    ) -> Fallible<ArchiveHandle> {
        let (host, file) = (Host::of(&context), formats::FrontFile::load(path.as_ref())?);
        let (solutions, today) =
            restore(&host, &file, path, &instance).map_err(|error| error.in_file(path.as_ref()))?;
        let front = ArchiveHandle::of(&host, dominance, solutions)?;
        front.set_baseline(today)?;
        Ok(front)
    }

    /// Offers a solution. It is kept unless a member is as good, and members that it beats are dropped. True if kept.
    /// Throws if it serves other orders than the members do.
    /// ```rhai
    /// let best = archive();
    /// assert(best.add(plan) && !best.add(plan));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn add(context: NativeCallContext, front: ArchiveHandle, plan: Solution) -> Fallible<bool> {
        Ok(front.add_all(&Host::of(&context), vec![plan])? == 1)
    }

    /// Offers each solution of an array or of another archive. Returns how many were kept on arrival.
    /// ```rhai
    /// assert(archive().add_all(plan.curve(3)) == 3);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn add_all(context: NativeCallContext, front: ArchiveHandle, solutions: Dynamic) -> Fallible<i64> {
        Ok(front.add_all(&Host::of(&context), convert::solutions(&solutions, "the solutions")?)? as i64)
    }

    /// The number of solutions.
    /// ```rhai
    /// assert(front.len() == 5);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn len(front: ArchiveHandle) -> Fallible<i64> {
        Ok(front.read()?.len() as i64)
    }

    /// Whether it has no solutions.
    /// ```rhai
    /// assert(archive().is_empty());
    /// ```
    #[rhai_fn(return_raw)]
    pub fn is_empty(front: ArchiveHandle) -> Fallible<bool> {
        Ok(front.read()?.is_empty())
    }

    /// Its solutions, from least fuel (or CO2) to most.
    /// ```rhai
    /// assert(front.solutions[0].fuel_cost < front.solutions[1].fuel_cost);
    /// ```
    #[rhai_fn(get = "solutions", pure, return_raw)]
    pub fn solutions(front: &mut ArchiveHandle) -> Fallible<Array> {
        front.solutions().map(convert::array)
    }

    /// The key of each solution, in the same order. Under a rule without keys, these are the two objectives.
    /// ```rhai
    /// let few = archive(dominance_by(["total cost", "trucks"], |s| [s.total_cost, s.routes.len()]));
    /// few.add(plan);
    /// assert(few.keys[0][1] == plan.routes.len() && front.keys[0] == front.solutions[0].objectives);
    /// ```
    #[rhai_fn(get = "keys", pure, return_raw)]
    pub fn keys(front: &mut ArchiveHandle) -> Fallible<Array> {
        Ok(convert::array(front.read()?.sorted_criteria().into_iter().map(convert::array)))
    }

    /// Gives it today's plan, as `solve --baseline` does: it is saved with it, and its summary, plots and reports show
    /// it. `()` takes it away. `load_front` keeps a file's.
    /// ```rhai
    /// front.set_baseline(evaluate(instance, plan));
    /// front.save("front.json");
    /// assert(load_front(instance, "front.json").baseline.faults == []);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn set_baseline(front: ArchiveHandle, today: Dynamic) -> Fallible<()> {
        let read = || convert::cast(&today, "the baseline", "what `evaluate` gives");
        let today: Option<Baseline> = (!today.is_unit()).then(read).transpose()?;
        front.set_baseline(today)
    }

    /// Today's plan, or `()`.
    /// ```rhai
    /// assert(front.baseline == ());
    /// ```
    #[rhai_fn(get = "baseline", pure, return_raw)]
    pub fn baseline(front: &mut ArchiveHandle) -> Fallible<Dynamic> {
        Ok(front.baseline()?.map_or(Dynamic::UNIT, Dynamic::from))
    }

    /// Writes it atomically: `.json` is the front file, `.csv` a row a solution, `.dat` two columns.
    /// ```rhai
    /// front.save("front.dat");
    /// assert(load_points("front.dat").len() == front.len());
    /// ```
    #[rhai_fn(return_raw)]
    pub fn save(context: NativeCallContext, front: ArchiveHandle, path: &str) -> Fallible<()> {
        Ok(front.to_front(&Host::of(&context))?.save(path)?)
    }

    /// Draws the second objective against the first in the terminal.
    /// ```rhai
    /// front.plot();
    /// ```
    #[rhai_fn(return_raw)]
    pub fn plot(context: NativeCallContext, front: ArchiveHandle) -> Fallible<()> {
        Host::of(&context).surroundings.print(&front.plot()?);
        Ok(())
    }
}
