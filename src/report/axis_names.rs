//! What a front's two objectives are called.

use crate::formats::AnyFront;
use crate::model::{Instance, ObjectivePair, Solution};

#[derive(Clone, Debug, Default)]
pub struct AxisNames {
    pub objectives: ObjectivePair,
    pub has_fixed_costs: bool,
    pub currency: Option<String>,
}

impl AxisNames {
    pub fn of_instance(instance: &Instance) -> Self {
        let has_fixed_costs = instance.fleet().types.iter().any(|truck| truck.fixed_cost > 0.0);
        Self { objectives: instance.fleet().objectives, has_fixed_costs, currency: instance.settings().currency }
    }

    pub fn of_solutions(solutions: &[Solution]) -> Self {
        let Some(instance) = solutions.first().map(Solution::instance) else { return Self::default() };
        let has_fixed_costs = solutions.iter().any(|solution| solution.fixed_cost() > 0.0);
        Self { has_fixed_costs, ..Self::of_instance(instance) }
    }

    /// Bare columns of numbers are taken to hold what the other fronts do.
    pub fn of_fronts(fronts: &[AnyFront]) -> Self {
        let currencies: Vec<&str> = fronts.iter().filter_map(|front| front.file.as_ref()?.currency()).collect();
        let shared = currencies.first().filter(|first| currencies.iter().all(|other| other == *first));
        Self {
            objectives: fronts.iter().find_map(|front| front.objectives).unwrap_or_default(),
            has_fixed_costs: fronts.iter().any(|front| front.has_fixed_costs),
            currency: shared.map(|&currency| currency.into()),
        }
    }

    /// As a sentence has them.
    pub fn words(&self) -> [&'static str; 2] {
        match self.objectives {
            ObjectivePair::FuelAndWages if self.has_fixed_costs => ["fuel cost", "driver and fixed cost"],
            ObjectivePair::FuelAndWages => ["fuel cost", "driver cost"],
            ObjectivePair::Co2AndCost => ["CO2 kg", "total cost"],
        }
    }

    /// As a figure has them, with their units.
    pub fn titles(&self) -> [String; 2] {
        match self.objectives {
            ObjectivePair::FuelAndWages if self.has_fixed_costs => {
                ["Fuel cost", "Driver and fixed cost"].map(|name| self.money_title(name))
            }
            ObjectivePair::FuelAndWages => ["Fuel cost", "Driver cost"].map(|name| self.money_title(name)),
            ObjectivePair::Co2AndCost => ["CO₂ (kg)".into(), self.money_title("Total cost")],
        }
    }

    pub fn money_title(&self, name: &str) -> String {
        self.currency.as_ref().map_or(name.into(), |currency| format!("{name} ({currency})"))
    }
}
