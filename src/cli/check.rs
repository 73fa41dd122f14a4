//! `greenfront check`.

use std::path::{Path, PathBuf};

use super::arguments::Config;
use super::console::Console;

use crate::error::{Error, Result};
use crate::formats::{FrontFile, NO_FLEET_TABLE, check_front, load_instance};
use crate::model::{Instance, Route, Settings};
use crate::report::table::counted;

#[derive(clap::Args)]
#[command(after_help = "The front is checked under the settings that it records, with --config laid over them.")]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// The front file
    front: PathBuf,
    #[command(flatten)]
    config: Config,
}

pub fn run(Arguments { instance, front, config }: Arguments, console: &Console) -> Result<()> {
    let (_, front) = load_checked(&instance, &front, &config, console)?;
    console.summary(&format!("ok: {} feasible and rightly priced\n", counted(front.solutions.len(), "plan")));
    Ok(())
}

/// A front that passes the check, and the instance as it was checked on.
pub fn load_checked(
    path: &Path,
    front_path: &Path,
    config: &Config,
    console: &Console,
) -> Result<(Instance, FrontFile)> {
    let front = FrontFile::load(front_path)?;
    let given = config.settings()?;
    let recorded = front.settings.clone().map(|recorded| with_one_fleet(recorded, &given)).unwrap_or_default();
    let mut instance = load_as_recorded(path, &given, &recorded)?;
    let (used, own) = (instance.settings(), load_instance(path, &given).map(|own| own.settings()));
    match own {
        Ok(own) if own.vehicle != used.vehicle || own.vehicles != used.vehicles => {
            console.warning("the front is checked with the trucks that it records, which are not the instance's own");
        }
        Ok(own) if (Settings { input: used.input.clone(), ..own.clone() }) != used => {
            console.note("the front is checked under the prices and fleet rules that it records");
        }
        _ => {}
    }
    if front.predates_road_times_of(&instance) && given.travel_time_factor.is_none() {
        console.warning(
            "the front was planned without road times, and is checked without them: its plans may be late on real \
             roads. Solve again to plan with them",
        );
        instance = instance.without_road_times()?;
        if !front.has_numbers_of(&instance) {
            // Its distances did not come from the roads file either.
            let mut settings = given.over(&recorded);
            (settings.input.ignores_roads_file, settings.travel_time_factor) = (true, Some(0.0));
            instance = load_instance(path, &settings).unwrap_or(instance);
        }
    }
    if recorded.travel_time_factor.is_some_and(|factor| factor > 0.0) && instance.stated_road_times_s().is_none() {
        console.warning("the front was planned with road times, but the instance has none to check it against");
    }
    let as_planned = instance.settings().with_presets_as(&recorded);
    if as_planned != instance.settings() {
        console.note("the front is checked with the constants that its presets stood for when it was planned");
        instance = instance.with_settings(&as_planned)?;
    }
    let front = front.numbered_as(&instance).map_err(|error| error.in_file(front_path))?;
    check_front(&instance, &front).map_err(|error| error.in_file(front_path))?;
    check_baseline(&instance, &front).map_err(|error| error.in_file(front_path))?;
    Ok((instance, front))
}

/// Today's plan may have faults. It is costed again as `evaluate` does, and must come out as the front says.
fn check_baseline(instance: &Instance, front: &FrontFile) -> Result<()> {
    let Some(stored) = &front.baseline else { return Ok(()) };
    let today = stored.restore(instance)?;
    let figures = [
        ("fuel_cost", stored.plan.fuel_cost, today.total(Route::fuel_cost)),
        ("driver_cost", stored.plan.driver_cost, today.total(Route::driver_cost)),
        ("total_cost", stored.plan.total_cost(), today.amount().total_cost),
        ("co2_kg", stored.plan.co2_kg.unwrap_or(0.0), today.amount().co2_kg),
    ];
    match figures.into_iter().find(|(_, stated, found)| (stated - found).abs() > 1e-7 * found.abs().max(1.0)) {
        Some((name, stated, found)) => Err(Error::input(format!("today's plan: its {name} is {found}, not {stated}"))
            .remedy("solve again with `--start` or `--baseline`")),
        None => Ok(()),
    }
}

/// A fleet table counts only if it is given now. One that merely lies beside the instance may be newer than the front.
fn with_one_fleet(mut recorded: Settings, given: &Settings) -> Settings {
    recorded.input.fleet_table = Some(NO_FLEET_TABLE.into());
    if given.input.fleet_table.as_ref().is_some_and(|table| table != Path::new(NO_FLEET_TABLE)) {
        recorded.fleet = None;
    }
    recorded
}

fn load_as_recorded(path: &Path, given: &Settings, recorded: &Settings) -> Result<Instance> {
    load_instance(path, &given.over(recorded)).or_else(|error| {
        // A matrix may have moved, or been converted into the instance. The check will tell if the roads differ.
        let mut without_matrices = recorded.clone();
        (without_matrices.input.distance_matrix, without_matrices.input.time_matrix) = (None, None);
        load_instance(path, &given.over(&without_matrices)).map_err(|_| error)
    })
}
