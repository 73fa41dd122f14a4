//! Seeded random numbers, tables and assertions.

use rhai::plugin::*;
use rhai::{Array, Map};

use crate::formats::{self, text_cell};
use crate::report::table::Table;
use crate::script::host::Host;
use crate::script::{Fallible, convert};

/// Rows that are arrays, the first being the headings, or maps, whose keys are.
fn read_table(rows: &Dynamic) -> Fallible<Vec<Array>> {
    if !rows.as_array_ref().is_ok_and(|rows| rows.first().is_some_and(Dynamic::is_map)) {
        return convert::list(rows, "the rows", |row| convert::cast(row, "each row", "an array"));
    }
    let maps: Vec<Map> =
        convert::list(rows, "the rows", |row| convert::cast(row, "each row", "a map, as the first is"))?;
    let keys: std::collections::BTreeSet<_> = maps.iter().flat_map(Map::keys).collect();
    let cells = |map: &Map| keys.iter().map(|key| map.get(*key).cloned().unwrap_or_default()).collect();
    Ok([keys.iter().map(|key| key.as_str().into()).collect()].into_iter().chain(maps.iter().map(cells)).collect())
}

fn cell_text(context: &NativeCallContext, cell: &Dynamic) -> String {
    context.call_native_fn("to_string", (cell.clone(),)).unwrap_or_else(|_| cell.to_string())
}

#[export_module]
pub mod functions {
    /// A random number from 0 up to 1, or from `low` up to `high`. Like every random function, it follows `--seed`.
    /// ```rhai
    /// let weight = rand(0.2, 0.8);
    /// assert(weight >= 0.2 && weight < 0.8 && rand() < 1);
    /// ```
    #[rhai_fn(volatile)]
    pub fn rand(context: NativeCallContext) -> f64 {
        Host::of(&context).random.borrow_mut().unit()
    }

    #[rhai_fn(name = "rand", volatile, return_raw)]
    pub fn rand_between(context: NativeCallContext, low: Dynamic, high: Dynamic) -> Fallible<f64> {
        Ok(Host::of(&context)
            .random
            .borrow_mut()
            .between(convert::number(&low, "`low`")?, convert::number(&high, "`high`")?))
    }

    /// A normal random number, of mean 0 and standard deviation 1.
    /// ```rhai
    /// let noisy_kg = 100 + 5 * rand_normal();
    /// assert(abs(noisy_kg - 100) < 50);
    /// ```
    #[rhai_fn(volatile)]
    pub fn rand_normal(context: NativeCallContext) -> f64 {
        Host::of(&context).random.borrow_mut().normal_pair()[0]
    }

    /// From here on, the random functions and new solvers and methods behave as at the start of a run with this `--seed`.
    /// ```rhai
    /// set_seed(7);
    /// let first = rand();
    /// set_seed(7);
    /// assert(rand() == first);
    /// ```
    #[rhai_fn(volatile, return_raw)]
    pub fn set_seed(context: NativeCallContext, seed: Dynamic) -> Fallible<()> {
        let whole = seed.as_int().ok().and_then(|seed| u64::try_from(seed).ok());
        let seed =
            whole.map_or_else(|| convert::index(&seed, "the seed", 0..=usize::MAX).map(|seed| seed as u64), Ok)?;
        Host::of(&context).set_seed(seed);
        Ok(())
    }

    /// A random index: a whole number from 0 up to, but not including, `count`.
    /// ```rhai
    /// assert(rand_index(3) in 0..3);
    /// ```
    #[rhai_fn(volatile, return_raw)]
    pub fn rand_index(context: NativeCallContext, count: Dynamic) -> Fallible<i64> {
        Ok(Host::of(&context).random.borrow_mut().below(convert::index(&count, "the count", 1..=i64::MAX as usize)?)
            as i64)
    }

    /// A copy of an array in random order.
    /// ```rhai
    /// assert(2 in shuffled([1, 2, 3]));
    /// ```
    #[rhai_fn(volatile)]
    pub fn shuffled(context: NativeCallContext, items: Array) -> Array {
        let mut items = items;
        Host::of(&context).random.borrow_mut().shuffle(&mut items);
        items
    }

    /// Prints rows in aligned columns. Rows are arrays, the first being the headings, or maps, whose keys are.
    /// Fractions get three decimals.
    /// ```rhai
    /// print_table([["plan", "CO2 kg"], ["cheapest", plan.co2_kg]]);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn print_table(context: NativeCallContext, rows: Dynamic) -> Fallible<()> {
        let show = |cell: &Dynamic| {
            cell.as_float().map_or_else(|_| cell_text(&context, cell), |number| format!("{number:.3}"))
        };
        let mut rows = read_table(&rows)?.into_iter().map(|row| row.iter().map(show).collect::<Vec<_>>());
        let mut table = Table::new(rows.next().unwrap_or_default());
        table.rows = rows.collect();
        Host::of(&context).surroundings.print(&table.to_text());
        Ok(())
    }

    /// Writes rows, as `print_table` takes them, to a `.csv` file at full precision. Text that a spreadsheet would
    /// take for a formula gets an apostrophe in front.
    /// ```rhai
    /// save_csv("costs.csv", front.solutions.map(|s| #{ fuel: s.fuel_cost, driver: s.driver_cost }));
    /// assert(load_points("costs.csv")[0] == front.solutions[0].objectives);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn save_csv(context: NativeCallContext, path: &str, rows: Dynamic) -> Fallible<()> {
        let write = |cell: &Dynamic| {
            if cell.is_int() || cell.is_float() { cell.to_string() } else { text_cell(&cell_text(&context, cell)) }
        };
        let rows: Vec<Vec<String>> = read_table(&rows)?.iter().map(|row| row.iter().map(write).collect()).collect();
        Ok(formats::save_csv(path.as_ref(), &rows)?)
    }

    /// Throws unless the condition holds.
    /// ```rhai
    /// assert(1 + 1 == 2, "sums work");
    /// ```
    #[rhai_fn(return_raw)]
    pub fn assert(condition: bool) -> Fallible<()> {
        assert_with(condition, "the assertion does not hold")
    }

    #[rhai_fn(name = "assert", return_raw)]
    pub fn assert_with(condition: bool, message: &str) -> Fallible<()> {
        if condition { Ok(()) } else { Err(message.into()) }
    }
}
