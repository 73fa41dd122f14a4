//! The types and functions that scripts see, one module a type.
//!
//! The doc comment of each function is its help in the REPL, its entry in the reference page and in the editor
//! definitions, and, through its example, its test. Of overloads, one carries the comment.

mod archive;
mod baseline;
mod bound;
mod choosing;
mod dominance;
mod draft;
mod indicators;
mod instance;
mod json;
mod list;
mod measured;
mod methods;
mod neighborhood;
mod pictures;
mod pls;
mod populations;
mod replanning;
mod route;
mod rules;
mod run;
mod solution;
mod solver;
mod trials;
mod utilities;

use rhai::{Engine, Module, exported_module};

use super::archive_handle::ArchiveHandle;
use super::convert;
use super::planned_route::Route;
use crate::baseline::Baseline;
use crate::methods::pls::Moves;
use crate::model::{Instance, Solution};
use crate::report::table::{counted, printable};
use crate::search::neighborhoods::{StopString, Trade};

/// What every example may assume, besides `instance`.
pub const EXAMPLE_PRELUDE: &str = "\
let plan = ruin_recreate(instance).solve(0.5);
let route = plan.routes[0];
let front = archive();
front.add_all(plan.curve(5));
";

/// The modules, under their headings in the reference.
pub fn sections() -> Vec<(&'static str, Module)> {
    vec![
        ("Instance", exported_module!(instance::functions)),
        ("Solution", exported_module!(solution::functions)),
        ("Route", exported_module!(route::functions)),
        ("Speeds and chance", exported_module!(trials::functions)),
        ("Draft", exported_module!(draft::functions)),
        ("Rules", exported_module!(rules::functions)),
        ("Soa", exported_module!(solver::soa_functions)),
        ("Solver", exported_module!(solver::functions)),
        ("Neighborhood", exported_module!(neighborhood::functions)),
        ("Move", exported_module!(neighborhood::move_functions)),
        ("Dominance", exported_module!(dominance::functions)),
        ("Archive", exported_module!(archive::functions)),
        ("Populations", exported_module!(populations::functions)),
        ("Pareto local search", exported_module!(pls::functions)),
        ("Methods", exported_module!(methods::functions)),
        ("Lower bound", exported_module!(bound::functions)),
        ("Choosing a plan", exported_module!(choosing::functions)),
        ("Baseline", exported_module!(baseline::functions)),
        ("Planning again", exported_module!(replanning::functions)),
        ("Pictures", exported_module!(pictures::functions)),
        ("Indicators and tests", exported_module!(indicators::functions)),
        ("List", exported_module!(list::functions)),
        ("Time and the result", exported_module!(run::functions)),
        ("JSON", exported_module!(json::functions)),
        ("Utilities", exported_module!(utilities::functions)),
    ]
}

/// Whether the reference shows a function as a method: its first parameter is named after its section's type.
pub fn is_method(section: &str, name: &str, first_parameter: &str) -> bool {
    let receivers = [
        ("Solution", "plan"),
        ("Archive", "front"),
        ("Neighborhood", "moves"),
        ("Dominance", "rule"),
        ("Rules", "instance"),
        ("Speeds and chance", "plan"),
    ];
    name != "dichotomic"
        && (section.eq_ignore_ascii_case(first_parameter) || receivers.contains(&(section, first_parameter)))
}

pub fn install(engine: &mut Engine) {
    // Rhai searches every global module at each call of a method, so the sections become one.
    let mut api = Module::new();
    for (_, section) in sections() {
        api.combine_flatten(section);
    }
    add_type(engine, "Instance", |instance: &Instance| {
        let (name, capacity_kg) = (printable(instance.name()), instance.fleet().capacity_kg());
        format!("{name}: {}, trucks of {capacity_kg} kg", counted(instance.size(), "customer"))
    });
    add_type(engine, "Solution", |plan: &Solution| {
        let (fuel_cost, driver_cost, routes) =
            (plan.fuel_cost(), plan.driver_cost(), counted(plan.routes().len(), "route"));
        let further =
            [("fixed", plan.fixed_cost()), ("distance", plan.distance_cost()), ("lateness", plan.lateness_cost())];
        let further: String =
            further.iter().filter(|(_, cost)| *cost > 0.0).map(|(name, cost)| format!(", {name} {cost:.2}")).collect();
        format!(
            "fuel {fuel_cost:.2}, driver {driver_cost:.2}{further}, {:.1} kg CO2, {routes}, weight {:.3}",
            plan.co2_kg(),
            plan.weight()
        )
    });
    add_type(engine, "Route", |route: &Route| {
        let (km, hours) = (route.distance_m() / 1000.0, route.duration_s() / 3600.0);
        let truck = route.truck().map(|name| printable(name) + " ").unwrap_or_default();
        format!("{truck}{:?}: {km:.1} km, {hours:.2} h, {:.0} kg", route.customers(), route.load_kg())
    });
    add_type(engine, "Baseline", |today: &Baseline| {
        let (routes, faults) = (counted(today.routes.len(), "route"), counted(today.faults.len(), "fault"));
        format!("total cost {:.2}, {:.1} kg CO2, {routes}, {faults}", today.amount().total_cost, today.amount().co2_kg)
    });
    add_type(engine, "Draft", draft::DraftHandle::describe);
    add_type(engine, "Soa", |soa: &solver::Soa| format!("weight {}", soa.weight));
    add_type(engine, "Solver", solver::SolverHandle::describe);
    add_type(engine, "Neighborhood", |moves: &Moves| moves.name().to_owned());
    add_type(engine, "Move", |Trade(strings): &Trade| {
        let words = |StopString { slot, positions }: &StopString| format!("stops {positions:?} of route {slot}");
        strings.each_ref().map(words).join(" for ")
    });
    add_type(engine, "Dominance", |rule: &dominance::Rule| rule.name().to_owned());
    add_type(engine, "Archive", ArchiveHandle::describe);
    engine.register_fn("==", |a: Solution, b: Solution| a == b).register_fn("!=", |a: Solution, b: Solution| a != b);
    engine.register_fn("==", |a: Route, b: Route| *a == *b).register_fn("!=", |a: Route, b: Route| *a != *b);
    let same_name = |a: Moves, b: Moves| a.name() == b.name();
    engine.register_fn("==", same_name).register_fn("!=", move |a: Moves, b: Moves| !same_name(a, b));
    api.set_iter_result(std::any::TypeId::of::<ArchiveHandle>(), |archive| {
        match convert::solutions(&archive, "the archive") {
            Ok(members) => Box::new(convert::array(members).into_iter().map(Ok)),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    });
    engine.register_global_module(api.into());
}

/// Names a type, and has it print as `Name(description)`.
fn add_type<T: Clone + 'static>(engine: &mut Engine, name: &'static str, describe: fn(&T) -> String) {
    let show = move |value: T| format!("{name}({})", describe(&value));
    engine.register_type_with_name::<T>(name).register_fn("to_string", show).register_fn("to_debug", show);
}
