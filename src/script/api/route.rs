//! The `Route` type.

use rhai::Array;
use rhai::plugin::*;

use crate::model::BreakPlace;
use crate::script::convert;
use crate::script::planned_route::Route;

#[export_module]
pub mod functions {
    /// Its customers in order, numbered from 1.
    /// ```rhai
    /// assert(route.customers[0] >= 1);
    /// ```
    #[rhai_fn(get = "customers", pure)]
    pub fn customers(route: &mut Route) -> Array {
        route.customers().iter().copied().map(convert::int).collect()
    }

    /// For each reload, the number of customers that are served before it.
    /// ```rhai
    /// assert(route.reloads == []);
    /// ```
    #[rhai_fn(get = "reloads", pure)]
    pub fn reloads(route: &mut Route) -> Array {
        route.reloads().into_iter().map(convert::int).collect()
    }

    /// The name of its truck type; `()` where the settings have no `fleet`.
    /// ```rhai
    /// let vans = instance.with_settings(#{ fleet: [#{ name: "van" }] });
    /// assert(plan.on(vans).routes[0].truck == "van" && route.truck == ());
    /// ```
    #[rhai_fn(get = "truck", pure)]
    pub fn truck(route: &mut Route) -> Dynamic {
        route.truck().map_or(Dynamic::UNIT, |name| name.to_owned().into())
    }

    /// What its truck is called: its vehicle's name, or else a number, as text.
    /// ```rhai
    /// assert(route.label == "1");
    /// ```
    #[rhai_fn(get = "label", pure)]
    pub fn label(route: &mut Route) -> String {
        route.label()
    }

    /// A speed for each leg, those to a reload included. An open route has no leg back.
    /// ```rhai
    /// assert(route.speeds_kmh.len() == route.customers.len() + 1);
    /// ```
    #[rhai_fn(get = "speeds_kmh", pure)]
    pub fn speeds_kmh(route: &mut Route) -> Array {
        convert::array(route.speeds_kmh().iter().copied())
    }

    /// When each leg ends, in seconds. The last is the return to the depot, unless the route is open.
    /// ```rhai
    /// assert(route.arrivals_s[-1] == route.departure_s + route.duration_s);
    /// ```
    #[rhai_fn(get = "arrivals_s", pure)]
    pub fn arrivals_s(route: &mut Route) -> Array {
        convert::array(route.legs().map(|leg| leg.arrive_s))
    }

    /// The seconds that the truck stands idle at the end of each leg. Setup, service, reloading and the break are not counted.
    /// ```rhai
    /// assert(route.arrivals_s[0] + route.waits_s[0] >= instance.customer(route.customers[0]).ready_s);
    /// ```
    #[rhai_fn(get = "waits_s", pure)]
    pub fn waits_s(route: &mut Route) -> Array {
        convert::array(route.legs().map(|leg| leg.wait_s))
    }

    /// The cost of each leg's fuel or electricity.
    /// ```rhai
    /// assert(abs(route.fuel_by_leg.sum() - route.fuel_cost) < 1e-9);
    /// ```
    #[rhai_fn(get = "fuel_by_leg", pure)]
    pub fn fuel_by_leg(route: &mut Route) -> Array {
        let truck = route.instance.truck(route.sequence().truck);
        convert::array(route.legs().map(|leg| truck.fuel.leg_cost(leg.metres, 3.6 / leg.speed_kmh, leg.load_kg)))
    }

    /// When pay begins. The truck leaves then, or when its first trip is released.
    /// ```rhai
    /// assert(route.departure_s == instance.customer(0).ready_s);
    /// ```
    #[rhai_fn(get = "departure_s", pure)]
    pub fn departure_s(route: &mut Route) -> f64 {
        route.departure_s()
    }

    /// From departure to return, or to the end of an open route, waiting included.
    /// ```rhai
    /// assert(route.duration_s > 0);
    /// ```
    #[rhai_fn(get = "duration_s", pure)]
    pub fn duration_s(route: &mut Route) -> f64 {
        route.duration_s()
    }

    /// The length of all its legs.
    /// ```rhai
    /// assert(route.distance_m > instance.distance(0, route.customers[0]));
    /// ```
    #[rhai_fn(get = "distance_m", pure)]
    pub fn distance_m(route: &mut Route) -> f64 {
        route.distance_m()
    }

    /// The weight that it delivers, on all its trips.
    /// ```rhai
    /// assert(route.load_kg > 0);
    /// ```
    #[rhai_fn(get = "load_kg", pure)]
    pub fn load_kg(route: &mut Route) -> f64 {
        route.load_kg()
    }

    /// The cost of its fuel or electricity.
    /// ```rhai
    /// assert(route.fuel_cost <= plan.fuel_cost);
    /// ```
    #[rhai_fn(get = "fuel_cost", pure)]
    pub fn fuel_cost(route: &mut Route) -> f64 {
        route.fuel_cost()
    }

    /// What using the truck costs, however far it goes.
    /// ```rhai
    /// assert(route.fixed_cost == 0);
    /// ```
    #[rhai_fn(get = "fixed_cost", pure)]
    pub fn fixed_cost(route: &mut Route) -> f64 {
        route.fixed_cost()
    }

    /// What its kilometres cost, at `cost_per_km`.
    /// ```rhai
    /// assert(route.distance_cost == 0);
    /// ```
    #[rhai_fn(get = "distance_cost", pure)]
    pub fn distance_cost(route: &mut Route) -> f64 {
        route.distance_cost()
    }

    /// The seconds by which its customers are served after their windows, in all.
    /// ```rhai
    /// assert(route.lateness_s == 0);
    /// ```
    #[rhai_fn(get = "lateness_s", pure)]
    pub fn lateness_s(route: &mut Route) -> f64 {
        route.lateness_s()
    }

    /// What those seconds cost.
    /// ```rhai
    /// assert(route.lateness_cost == 0);
    /// ```
    #[rhai_fn(get = "lateness_cost", pure)]
    pub fn lateness_cost(route: &mut Route) -> f64 {
        route.lateness_cost()
    }

    /// The CO2 that it emits.
    /// ```rhai
    /// assert(route.co2_kg > 0 && route.co2_kg <= plan.co2_kg);
    /// ```
    #[rhai_fn(get = "co2_kg", pure)]
    pub fn co2_kg(route: &mut Route) -> f64 {
        route.co2_kg()
    }

    /// Its break, as a map of `stop` (among its own customers, from 1), `before_service`, `start_s` and `end_s`; `()` if it
    /// takes none.
    /// ```rhai
    /// assert(route.driver_break == ());
    /// ```
    #[rhai_fn(get = "driver_break", pure)]
    pub fn driver_break(route: &mut Route) -> Dynamic {
        let (Some(BreakPlace::At { stop, before_service }), Some([start_s, end_s])) =
            (route.sequence().break_place, route.break_s())
        else {
            return Dynamic::UNIT;
        };
        let place = [("stop", convert::int(stop)), ("before_service", before_service.into())];
        convert::map(place.into_iter().chain([("start_s", start_s.into()), ("end_s", end_s.into())])).into()
    }

    /// Its driver's wages.
    /// ```rhai
    /// assert(route.driver_cost <= plan.driver_cost);
    /// ```
    #[rhai_fn(get = "driver_cost", pure)]
    pub fn driver_cost(route: &mut Route) -> f64 {
        route.driver_cost()
    }
}
