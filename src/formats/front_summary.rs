//! A front file without its routes, for reading hundreds of them.

use std::path::Path;

use serde::Deserialize;

use super::criteria::Criteria;
use super::files_read::Role;
use super::front_file::UnservedRecord;
use super::front_sections::{RunRecord, TaskStamp};
use super::json::parse_json;
use super::text::read_front;
use super::trace::Moment;
use crate::error::Result;
use crate::model::{InputSettings, Instance, ObjectivePair, OtherCosts, Settings};
use crate::pareto::Point;

#[derive(Deserialize)]
pub struct FrontSummary {
    pub run: RunRecord,
    #[serde(default)]
    pub objectives: ObjectivePair,
    #[serde(default)]
    pub unserved: Vec<UnservedRecord>,
    #[serde(default)]
    pub trace: Vec<Moment>,
    #[serde(default)]
    criteria: Vec<String>,
    #[serde(default)]
    settings: Option<Settings>,
    #[serde(default)]
    instance: Option<Identity>,
    solutions: Vec<Costs>,
}

#[derive(Deserialize)]
struct Identity {
    fingerprint: String,
}

#[derive(Deserialize)]
struct Costs {
    fuel_cost: f64,
    driver_cost: f64,
    #[serde(default)]
    fixed_cost: f64,
    #[serde(default)]
    distance_cost: f64,
    #[serde(default)]
    lateness_cost: f64,
    #[serde(default)]
    co2_kg: f64,
    #[serde(default)]
    criteria: Vec<f64>,
}

/// An instance under its rules and prices. Only fronts of one problem can be compared.
#[derive(PartialEq)]
pub struct Problem(Option<String>, Option<Settings>);

impl Problem {
    fn new(fingerprint: Option<String>, settings: Option<&Settings>) -> Self {
        let rules = |settings: &Settings| Settings {
            input: InputSettings::default(),
            currency: None,
            carbon_price: None,
            ..settings.with_defaults()
        };
        Self(fingerprint, settings.map(rules))
    }

    pub fn of(instance: &Instance) -> Self {
        Self::new(Some(instance.fingerprint_hex()), Some(&instance.settings()))
    }
}

impl FrontSummary {
    pub fn load(path: &Path) -> Result<Self> {
        parse_json(&read_front(path, Role::Measured)?)
    }

    /// None unless a task made it, and it has solutions.
    pub fn stamp(&self) -> Option<&TaskStamp> {
        self.run.task.as_ref().filter(|_| !self.solutions.is_empty())
    }

    pub fn problem(&self) -> Problem {
        Problem::new(self.instance.as_ref().map(|instance| instance.fingerprint.clone()), self.settings.as_ref())
    }

    pub fn criteria(&self) -> Criteria {
        Criteria::new(&self.criteria, self.solutions.iter().map(|costs| &costs.criteria))
    }

    pub fn currency(&self) -> Option<String> {
        self.settings.as_ref()?.currency.clone()
    }

    pub fn least_total_cost(&self) -> f64 {
        self.points().into_iter().map(|point| self.objectives.total_cost(point)).fold(f64::INFINITY, f64::min)
    }

    pub fn other_costs(&self) -> OtherCosts {
        OtherCosts::of(self.solutions.iter().map(|costs| [costs.fixed_cost, costs.distance_cost + costs.lateness_cost]))
    }

    pub fn points(&self) -> Vec<Point> {
        let point = |costs: &Costs| {
            self.objectives.point(
                costs.fuel_cost,
                costs.driver_cost + costs.fixed_cost + costs.distance_cost + costs.lateness_cost,
                costs.co2_kg,
            )
        };
        self.solutions.iter().map(point).collect()
    }
}
