//! A complete, feasible plan with its speeds.

use std::sync::{Arc, OnceLock};

use super::labels::labels;
use super::{Instance, Plan, Route};
use crate::error::{Error, Result};

/// An immutable set of routes that serves every customer once, but for any that `unserved: list` leaves out.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Solution(Arc<Shared>);

#[derive(Clone)]
struct Shared {
    instance: Instance,
    routes: Vec<Route>,
    weight: f64,
    objectives: [f64; 2],
    /// These are empty unless they have been given.
    labels: Vec<String>,
    unserved_reasons: Vec<(usize, String)>,
    /// What the last guard found wrong with it, once it has looked.
    fault: OnceLock<Option<String>>,
}

impl Solution {
    /// The caller knows that `routes` are feasible and serve every customer once.
    pub(crate) fn from_routes(instance: &Instance, mut routes: Vec<Route>, weight: f64) -> Self {
        // One order for one plan, so that its sums round the same way however it was reached.
        routes.sort_unstable_by_key(|route| route.customers()[0]);
        let objectives = [0, 1].map(|axis| routes.iter().map(|route| route.objectives()[axis]).sum());
        Self(Arc::new(Shared {
            instance: instance.clone(),
            routes,
            weight,
            objectives,
            labels: Vec::new(),
            unserved_reasons: Vec::new(),
            fault: OnceLock::new(),
        }))
    }

    /// This plan, in which each route has the label that is wished for it wherever its truck type allows that.
    /// No other route gets one of the `retired` numbers.
    pub(crate) fn labelled<'a>(mut self, wish: impl Fn(&Route) -> Option<&'a str>, retired: &[&str]) -> Self {
        let wishes: Vec<_> = self.routes().iter().map(|route| (route.sequence().truck, wish(route))).collect();
        Arc::make_mut(&mut self.0).labels = labels(self.instance().fleet(), &wishes, retired);
        self
    }

    /// This plan with reasons for its unserved orders that its instance alone does not show.
    pub(crate) fn explained(mut self, unserved_reasons: Vec<(usize, String)>) -> Self {
        Arc::make_mut(&mut self.0).unserved_reasons = unserved_reasons;
        self
    }

    pub(crate) fn given_reasons(&self) -> &[(usize, String)] {
        &self.0.unserved_reasons
    }

    /// What the truck of each route is called: its vehicle's name, or else a number.
    pub fn labels(&self) -> Vec<String> {
        if !self.0.labels.is_empty() {
            return self.0.labels.clone();
        }
        let routes: Vec<_> = self.routes().iter().map(|route| (route.sequence().truck, None)).collect();
        labels(self.instance().fleet(), &routes, &[])
    }

    /// The instance that this solves.
    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    /// The routes, ordered by their first customers.
    pub fn routes(&self) -> &[Route] {
        &self.0.routes
    }

    /// The weight on fuel for which the speeds were chosen.
    pub fn weight(&self) -> f64 {
        self.0.weight
    }

    /// Fuel cost, and driver cost with any fixed, distance and lateness costs; or, under `objectives: co2_and_cost`, CO2 and total cost.
    pub fn objectives(&self) -> [f64; 2] {
        self.0.objectives
    }

    /// The cost of the fuel burnt.
    pub fn fuel_cost(&self) -> f64 {
        self.routes().iter().map(Route::fuel_cost).sum()
    }

    /// The drivers' wages.
    pub fn driver_cost(&self) -> f64 {
        self.routes().iter().map(Route::driver_cost).sum()
    }

    /// The fixed costs of the trucks in use.
    pub fn fixed_cost(&self) -> f64 {
        self.routes().iter().map(Route::fixed_cost).sum()
    }

    /// What the kilometres cost, at each type's `cost_per_km`.
    pub fn distance_cost(&self) -> f64 {
        self.routes().iter().map(Route::distance_cost).sum()
    }

    /// The time by which customers are served after their windows, in all.
    pub fn lateness_s(&self) -> f64 {
        self.routes().iter().map(Route::lateness_s).sum()
    }

    /// What that time costs, under the setting `lateness`.
    pub fn lateness_cost(&self) -> f64 {
        self.routes().iter().map(Route::lateness_cost).sum()
    }

    /// Fuel, wages, and fixed, distance and lateness costs together.
    pub fn total_cost(&self) -> f64 {
        self.instance().fleet().objectives.total_cost(self.objectives())
    }

    /// The time that the drivers work.
    pub(crate) fn hours(&self) -> f64 {
        self.routes().iter().map(Route::duration_s).sum::<f64>() / 3600.0
    }

    /// The fuel of the trucks that are not electric.
    pub(crate) fn litres(&self) -> f64 {
        let litres =
            |route: &Route| route.fuel_cost() * self.instance().truck(route.sequence().truck).litres_per_fuel_cost();
        self.routes().iter().map(litres).sum()
    }

    /// When the last truck ends its day.
    pub(crate) fn last_return_s(&self) -> f64 {
        self.routes().iter().map(|route| route.departure_s() + route.duration_s()).fold(0.0, f64::max)
    }

    /// The customers on no route. There are none unless the settings say `unserved: list`.
    pub fn unserved(&self) -> Vec<usize> {
        self.instance().customers_besides(self.routes().iter().flat_map(Route::customers).copied())
    }

    /// The CO2 emitted.
    pub fn co2_kg(&self) -> f64 {
        self.routes().iter().map(Route::co2_kg).sum()
    }

    /// Refuses a solution whose costs mean nothing on `instance`.
    pub(crate) fn require_of(&self, instance: &Instance) -> Result<()> {
        if self.instance().is_same_problem(instance) {
            return Ok(());
        }
        let (own, wanted) = (self.instance().name(), instance.name());
        Err(Error::input(format!(
            "this solution of {own} belongs to another instance, or other settings or rules, than the {wanted} in use"
        ))
        .remedy("build it anew from its route lists, on the instance in use"))
    }

    /// Refuses a solution that serves other orders than the rest of its front.
    pub(crate) fn require_leaves_out(&self, unserved: &[usize]) -> Result<()> {
        if !self.instance().fleet().lists_unserved || self.unserved() == unserved {
            return Ok(());
        }
        Err(Error::input(format!(
            "this plan leaves out the customers {:?}, and the others {unserved:?}",
            self.unserved()
        ))
        .remedy("plans can be compared only if they serve the same orders"))
    }

    /// The result of `find_fault`, which is called at most once for this solution and its clones.
    pub(crate) fn remembered_fault(&self, find_fault: impl FnOnce() -> Option<String>) -> Option<&str> {
        self.0.fault.get_or_init(find_fault).as_deref()
    }

    pub(crate) fn plan(&self) -> Plan {
        self.routes().iter().map(|route| route.sequence().clone()).collect()
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Solution");
        fields
            .field("objectives", &self.objectives())
            .field("weight", &self.weight())
            .field("routes", &self.routes().iter().map(Route::stops).collect::<Vec<_>>())
            .finish()
    }
}

/// Equal routes at equal speeds, whatever weight they were chosen for.
impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        self.objectives() == other.objectives() && self.routes() == other.routes()
    }
}
