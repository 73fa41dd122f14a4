//! Pareto local search for scripts.

use rhai::Map;
use rhai::plugin::*;

use crate::error::Error;
use crate::methods::pls::{ArchiveFrontier, Evaluation, LocalSearch, Moves, OnStep, Order, Select, Statistics};
use crate::model::Solution;
use crate::script::archive_handle::ArchiveHandle;
use crate::script::callback::Callback;
use crate::script::host::Host;
use crate::script::{Fallible, convert};
use crate::search::{Neighborhood, StopReason};

/// Neighbourhoods or their names, in an array or alone. A name means one of `known`, or else a built-in one.
fn read_moves(value: &Dynamic, what: &str, known: &[Moves]) -> Fallible<Vec<Moves>> {
    let one = |entry: &Dynamic| match entry.as_immutable_string_ref() {
        Ok(name) => match known.iter().find(|moves| moves.name() == name.as_str()) {
            Some(moves) => Ok(moves.clone()),
            None => Ok(Moves::named(&name)?),
        },
        Err(_) => convert::cast(entry, what, "an array of neighbourhoods"),
    };
    if value.is_array() { convert::list(value, what, one) } else { Ok(vec![one(value)?]) }
}

/// Which of the unexplored solutions a script's function chooses.
fn index_chosen(callback: &Callback, unexplored: &[Solution]) -> crate::error::Result<usize> {
    callback.call([convert::array(unexplored.iter().cloned()).into()], |chosen| {
        let chosen = convert::solution(&chosen, "the result of `next`")?;
        let index = unexplored.iter().position(|plan| *plan == chosen);
        Ok(index.ok_or("the result of `next` must be one of the solutions that it was given")?)
    })
}

fn counts(tried: u64, accepted: u64) -> Map {
    convert::map([("tried", (tried as i64).into()), ("accepted", (accepted as i64).into())])
}

fn tallies(statistics: &Statistics) -> Dynamic {
    convert::map(statistics.tallies.iter().map(|(name, tally)| (&**name, counts(tally.tried, tally.accepted).into())))
        .into()
}

fn step(parent: &Solution, statistics: &Statistics) -> [Dynamic; 1] {
    let entries = [
        ("index", convert::int(statistics.steps)),
        ("solution", Dynamic::from(parent.clone())),
        ("stats", tallies(statistics)),
    ];
    [convert::map(entries).into()]
}

fn summary(statistics: &Statistics, max_steps: usize) -> Map {
    let all = || statistics.tallies.values();
    let stopped = match statistics.stopped {
        None if statistics.steps < max_steps => "on_step",
        None => "max_steps",
        Some(StopReason::Completed) => "completed",
        Some(StopReason::TimeLimit) => "time_limit",
        Some(StopReason::Interrupted) => "interrupted",
    };
    let mut summary = counts(all().map(|tally| tally.tried).sum(), all().map(|tally| tally.accepted).sum());
    summary.extend(convert::map([
        ("steps", convert::int(statistics.steps)),
        ("stopped", stopped.into()),
        ("stats", tallies(statistics)),
    ]));
    summary
}

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn pls(context: NativeCallContext, front: ArchiveHandle) -> Fallible<Map> {
        pls_with(context, front, Map::new())
    }

    /// Improves an archive in place, under its own dominance: each member is explored once, and its neighbours are
    /// offered to the archive. Every option is optional.
    ///
    /// | option | meaning |
    /// |---|---|
    /// | `neighborhoods` | An array of neighbourhoods or of their names. Default: all ten |
    /// | `select` | `\|step\|` gives the neighbourhoods for one solution |
    /// | `on_step` | `\|step\|` is called after each solution; returning `false` ends the search |
    /// | `evaluate` | `"exact"` (default), or the paper's `"max_speed"`, which first screens at top speed |
    /// | `next` | Which to explore next: `"oldest"` (default), `"random"`, `"widest_gap"`, or `\|unexplored\|` gives one |
    /// | `explore` | `"all"` (default), or `"first"`, which leaves a solution at its first accepted neighbour |
    /// | `max_steps`, `time_limit` | The most solutions to explore, and the most seconds to take |
    ///
    /// The widest gap is the optimistic hypervolume improvement of Dubois-Lacoste, López-Ibáñez and Stützle (2015).
    /// A step has `index`, `solution`, and `stats[name].tried` and `.accepted`, which count the moves so far of
    /// each of `neighborhoods`. A move is tried if its trucks can carry it, whether it is built in or your own. Callbacks may
    /// read the archive but not change it. The result has `steps`, `tried`, `accepted`, `stats` and `stopped`:
    /// `"completed"`, `"max_steps"`, `"on_step"`, `"time_limit"` or `"interrupted"`.
    /// ```rhai
    /// let result = pls(front, #{ neighborhoods: ["shift10", "two_opt"], max_steps: 3 });
    /// assert(result.steps == 3 && result.stats.two_opt.tried > 0);
    /// ```
    #[rhai_fn(name = "pls", return_raw)]
    pub fn pls_with(context: NativeCallContext, front: ArchiveHandle, options: Map) -> Fallible<Map> {
        let known = ["neighborhoods", "select", "on_step", "evaluate", "next", "explore", "max_steps", "time_limit"];
        let (host, options) = (Host::of(&context), convert::Options::new(options, &known)?);
        let stops_at_first = match options.text("explore")?.as_deref() {
            None | Some("all") => false,
            Some("first") => true,
            Some(other) => return Err(Error::unknown("way to explore", other, ["all", "first"]).into()),
        };
        let next = options.get("next", |value, _| Ok(value.flatten_clone()))?.unwrap_or_else(|| "oldest".into());
        let callback = (!next.is_string()).then(|| Callback::new(&context, &next, "`next`")).transpose()?;
        let choose = callback.map(|callback| move |unexplored: &[Solution]| index_chosen(&callback, unexplored));
        let order = match (&choose, next.to_string().as_str()) {
            (Some(choose), _) => Order::Custom(choose),
            (_, "oldest") => Order::Oldest,
            (_, "random") => Order::Random(host.random.borrow_mut().fork()),
            (_, "widest_gap") => Order::WidestGap,
            (_, other) => return Err(Error::unknown("order", other, ["oldest", "random", "widest_gap"]).into()),
        };
        let evaluation = match options.text("evaluate")?.as_deref() {
            None | Some("exact") => Evaluation::Exact,
            Some("max_speed") => Evaluation::MaxSpeed,
            Some(other) => return Err(Error::unknown("evaluation", other, ["exact", "max_speed"]).into()),
        };
        let listed = options.get("neighborhoods", |value, what| read_moves(value, what, &[]))?;
        let neighborhoods = listed.unwrap_or_else(|| Neighborhood::ALL.map(Moves::Native).to_vec());
        let (select, known) =
            (options.get("select", |value, _| Callback::new(&context, value, "`select`"))?, &neighborhoods);
        let select = select.map(|select| {
            move |parent: &Solution, statistics: &Statistics| {
                select.call(step(parent, statistics), |chosen| read_moves(&chosen, "the result of `select`", known))
            }
        });
        let on_step = options.get("on_step", |value, _| Callback::new(&context, value, "`on_step`"))?.map(|on_step| {
            move |parent: &Solution, statistics: &Statistics| {
                on_step.call(step(parent, statistics), |go_on| Ok(go_on.as_bool() != Ok(false)))
            }
        });
        let search = LocalSearch {
            neighborhoods: neighborhoods.clone(),
            select: select.as_ref().map(|select| select as Select),
            on_step: on_step.as_ref().map(|on_step| on_step as OnStep),
            max_steps: options.count("max_steps", 0..=usize::MAX)?.unwrap_or(usize::MAX),
            stops_at_first,
        };
        let budget = host.budget().within_s(options.get("time_limit", convert::number)?);
        let statistics = front.change(&host, |archive| {
            search.run(&mut ArchiveFrontier::new(archive, evaluation).in_order(order), &budget)
        })?;
        Ok(summary(&statistics, search.max_steps))
    }
}
