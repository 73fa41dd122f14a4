//! What a front's two objectives are called.

use crate::formats::AnyFront;
use crate::model::{Instance, ObjectivePair, OtherCosts, Solution};

#[derive(Clone, Debug, Default)]
pub struct AxisNames {
    pub objectives: ObjectivePair,
    pub other_costs: OtherCosts,
    pub currency: Option<String>,
}

impl AxisNames {
    pub fn of_instance(instance: &Instance) -> Self {
        let other_costs = OtherCosts::of(
            instance.fleet().types.iter().map(|truck| [truck.fixed_cost, truck.cost_per_km + truck.cost_per_late_s]),
        );
        Self { objectives: instance.fleet().objectives, other_costs, currency: instance.settings().currency }
    }

    pub fn of_solutions(solutions: &[Solution]) -> Self {
        let Some(instance) = solutions.first().map(Solution::instance) else { return Self::default() };
        let other_costs = OtherCosts::of(
            solutions.iter().map(|plan| [plan.fixed_cost(), plan.distance_cost() + plan.lateness_cost()]),
        );
        Self { other_costs, ..Self::of_instance(instance) }
    }

    /// Bare columns of numbers are taken to hold what the other fronts do.
    pub fn of_fronts(fronts: &[AnyFront]) -> Self {
        let currencies: Vec<&str> = fronts.iter().filter_map(|front| front.file.as_ref()?.currency()).collect();
        let shared = currencies.first().filter(|first| currencies.iter().all(|other| other == *first));
        Self {
            objectives: fronts.iter().find_map(|front| front.objectives).unwrap_or_default(),
            other_costs: fronts.iter().map(|front| front.other_costs).max().unwrap_or_default(),
            currency: shared.map(|&currency| currency.into()),
        }
    }

    /// Whether the second objective is the drivers' wages alone.
    pub fn has_wages_alone(&self) -> bool {
        self.objectives == ObjectivePair::FuelAndWages && self.other_costs == OtherCosts::Wages
    }

    /// As a sentence has them.
    pub fn words(&self) -> [&'static str; 2] {
        match (self.objectives, self.other_costs) {
            (ObjectivePair::FuelAndWages, OtherCosts::Wages) => ["fuel cost", "driver cost"],
            (ObjectivePair::FuelAndWages, OtherCosts::WagesAndFixed) => ["fuel cost", "driver and fixed cost"],
            (ObjectivePair::FuelAndWages, OtherCosts::AllButFuel) => ["fuel cost", "cost besides fuel"],
            (ObjectivePair::Co2AndCost, _) => ["CO2 kg", "total cost"],
        }
    }

    /// As a figure has them, with their units.
    pub fn titles(&self) -> [String; 2] {
        let [first, second] = self.words().map(|words| self.money_title(&(words[..1].to_uppercase() + &words[1..])));
        [if self.objectives == ObjectivePair::Co2AndCost { "CO₂ (kg)".into() } else { first }, second]
    }

    pub fn money_title(&self, name: &str) -> String {
        self.currency.as_ref().map_or(name.into(), |currency| format!("{name} ({currency})"))
    }
}
