//! The `Instance` type.

use rhai::Map;
use rhai::plugin::*;

use crate::error::Error;
use crate::formats;
use crate::model::{self, Feature, InputSettings, Instance, MAX_CUSTOMERS, RoundRule, Settings, Windows};
use crate::script::callback::Callback;
use crate::script::host::Host;
use crate::script::{Fallible, convert, customer_map};

#[export_module]
pub mod functions {
    /// Reads an instance in any supported format, under the settings of `--config`.
    /// ```rhai
    /// assert(load_instance("instances/wide-10.txt").size == 10);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn load_instance(context: NativeCallContext, path: &str) -> Fallible<Instance> {
        let host = Host::of(&context);
        let instance = formats::load_instance(path, &host.setup.settings)?;
        host.surroundings.tell_of(&instance);
        Ok(instance)
    }

    /// A random instance, as `greenfront generate` makes it, under the settings of `--config`. Options: `customers`, which
    /// must be given; `seed` (default 1, whatever the run's seed); `windows`, one of `"wide"` (default), `"tight"` and
    /// `"mixed"`; `rules`, a list of the names that `--rules` takes.
    /// ```rhai
    /// assert(generate(#{ customers: 7, seed: 2, windows: "tight" }).size == 7);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn generate(context: NativeCallContext, options: Map) -> Fallible<Instance> {
        let options = convert::Options::new(options, &["customers", "seed", "windows", "rules"])?;
        let customers =
            options.count("customers", 1..=MAX_CUSTOMERS)?.ok_or("`generate` needs a number of `customers`")?;
        let seed = options.count("seed", 0..=usize::MAX)?.unwrap_or(1);
        let windows = match options.text("windows")?.as_deref() {
            None | Some("wide") => Windows::Wide,
            Some("tight") => Windows::Tight,
            Some("mixed") => Windows::Mixed,
            Some(other) => return Err(Error::unknown("kind of windows", other, ["wide", "tight", "mixed"]).into()),
        };
        // No file is read, so the settings for reading one do not apply.
        let settings = Settings { input: InputSettings::default(), ..Host::of(&context).setup.settings.clone() };
        let named =
            |name: &Dynamic| Ok(RoundRule::named(&convert::cast::<rhai::ImmutableString>(name, "a rule", "text")?)?);
        let rules = options.get("rules", |names, what| convert::list(names, what, named))?.unwrap_or_default();
        let day = model::generate(customers, seed as u64, windows)?;
        Ok(model::with_round_rules(&day, &rules, seed as u64)?.with_settings(&settings)?)
    }

    /// Its name.
    /// ```rhai
    /// assert(instance.name != "");
    /// ```
    #[rhai_fn(get = "name", pure)]
    pub fn name(instance: &mut Instance) -> String {
        instance.name().to_owned()
    }

    /// The number of customers.
    /// ```rhai
    /// assert(instance.size == 10);
    /// ```
    #[rhai_fn(get = "size", pure)]
    pub fn size(instance: &mut Instance) -> i64 {
        instance.size() as i64
    }

    /// The weight at which the best plan is the cheapest: 0.5, or 0 under `objectives: co2_and_cost`.
    /// ```rhai
    /// assert(instance.cheapest_weight == 0.5);
    /// ```
    #[rhai_fn(get = "cheapest_weight", pure)]
    pub fn cheapest_weight(instance: &mut Instance) -> f64 {
        instance.fleet().objectives.cheapest_weight()
    }

    /// A truck's payload; with several types, the greatest.
    /// ```rhai
    /// assert(route.load_kg <= instance.capacity_kg);
    /// ```
    #[rhai_fn(get = "capacity_kg", pure)]
    pub fn capacity_kg(instance: &mut Instance) -> f64 {
        instance.fleet().capacity_kg()
    }

    /// The settings in force, defaults included, as a map.
    /// ```rhai
    /// assert(instance.settings.wage_per_hour == 8);
    /// ```
    #[rhai_fn(get = "settings", pure, return_raw)]
    pub fn settings(instance: &mut Instance) -> Fallible<Dynamic> {
        rhai::serde::to_dynamic(instance.settings())
    }

    /// Customer `i` as a map of `name`, `demand_kg`, `ready_s`, `due_s`, `service_s`, `pickup_kg`,
    /// `further_windows_s`, `release_s`, `setup_s` and `priority`, and of a table's further columns
    /// by their headings. Number 0 is the first depot, and any further depots follow the customers.
    /// ```rhai
    /// assert(instance.customer(0).demand_kg == 0);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn customer(instance: Instance, i: Dynamic) -> Fallible<Dynamic> {
        let node = convert::index(&i, "the customer", 0..=instance.nodes().len() - 1)?;
        customer_map::read(&instance, node).map(Dynamic::from)
    }

    /// A copy with other customers. The function gets each as `customer(i)` gives it, and returns it changed; a field that
    /// it leaves out stays as it was. Depots, distances and settings stay, so a `position` cannot change.
    /// ```rhai
    /// let light = instance.map_customers(|c| { c.demand_kg /= 2; c });
    /// assert(light.customer(1).demand_kg == instance.customer(1).demand_kg / 2);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn map_customers(context: NativeCallContext, instance: Instance, change: Dynamic) -> Fallible<Instance> {
        let (host, change) = (Host::of(&context), Callback::new(&context, &change, "the change to a customer")?);
        let mut parts = instance.to_parts();
        for customer in instance.customers() {
            let before = customer_map::read(&instance, customer)?;
            let write = |after: Dynamic| {
                let after = convert::cast(&after, "the function's result", "the customer's map")?;
                customer_map::write(&mut parts, instance.row_of(customer), &before, &after)
            };
            host.lift(change.call([before.clone().into()], write))?;
        }
        Ok(Instance::new(parts)?)
    }

    /// Writes it as `greenfront convert` does: `.txt` is PRPLIB, and `.yaml` holds all but the columns that the fleet
    /// does not use. A warning says what is left out.
    /// ```rhai
    /// instance.save("copy.yaml");
    /// assert(load_instance("copy.yaml").distance(1, 2) == instance.distance(1, 2));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn save(context: NativeCallContext, instance: Instance, path: &str) -> Fallible<()> {
        let mut left_out: Vec<String> =
            formats::save_instance(&instance, path.as_ref())?.into_iter().map(String::from).collect();
        let unused = instance.columns().iter().filter(|column| !instance.uses_column(column));
        left_out.extend(unused.map(|column| format!("the column `{}`", column.heading)));
        let keeps_any_apart = instance.customers().any(|customer| !instance.loading().rivals(customer).is_empty());
        if instance.has(Feature::OwnRules) || keeps_any_apart {
            left_out.push("the rules of `with_rule` and `keep_apart`".into());
        }
        if !left_out.is_empty() {
            Host::of(&context).surroundings.warning(&format!("{path} has no place for {}", left_out.join(", or for ")));
        }
        Ok(())
    }

    /// The metres from node `i` to node `j`. Number 0 is the depot.
    /// ```rhai
    /// assert(instance.distance(0, 1) > 0);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn distance(instance: Instance, i: Dynamic, j: Dynamic) -> Fallible<f64> {
        let node = |value: &Dynamic| convert::index(value, "the node", 0..=instance.nodes().len() - 1);
        Ok(instance.distance_m(node(&i)?, node(&j)?))
    }

    /// The least seconds that the road from node `i` to node `j` allows, with `travel_time_factor`. It is 0 where the
    /// instance has no road times.
    /// ```rhai
    /// assert(instance.road_time(0, 1) == 0);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn road_time(instance: Instance, i: Dynamic, j: Dynamic) -> Fallible<f64> {
        let node = |value: &Dynamic| convert::index(value, "the node", 0..=instance.nodes().len() - 1);
        Ok(instance.graph(0).arc(node(&i)?, node(&j)?).road_s)
    }

    /// A copy with other settings. The keys are those of the settings file. A `fleet` replaces the old one
    /// whole, and `break` is written in quotes, as it is a keyword. Solutions of the two do not mix.
    /// ```rhai
    /// let small = instance.with_settings(#{ wage_per_hour: 15, vehicle: #{ capacity_kg: 2000 } });
    /// assert(small.capacity_kg == 2000);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn with_settings(instance: Instance, settings: Map) -> Fallible<Instance> {
        let json = serde_json::to_value(Dynamic::from_map(settings)).map_err(|error| error.to_string())?;
        Ok(instance.with_settings(&formats::settings_from_json(json)?)?)
    }
}
