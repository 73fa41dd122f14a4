//! Today's plan as the front file holds it, and as `evaluate --json` prints it.

use serde::{Deserialize, Serialize};

use super::plan_record::{RouteRecord, SolutionRecord};
use crate::baseline::{Amount, Baseline, Fault, ListedRoute};
use crate::error::Result;
use crate::model::{Instance, Route};
use crate::remarks::Remarks;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BaselineRecord {
    pub distance_km: f64,
    #[serde(default)]
    pub faults: Vec<Fault>,
    /// The customers on no route.
    #[serde(default)]
    pub unserved: Vec<usize>,
    #[serde(default)]
    pub notes: Vec<String>,
    /// What the planner calls the truck of each route.
    #[serde(default)]
    pub labels: Vec<String>,
    #[serde(flatten)]
    pub plan: SolutionRecord,
}

impl From<&Baseline> for BaselineRecord {
    fn from(baseline: &Baseline) -> Self {
        let Amount { total_cost, co2_kg } = baseline.amount();
        let record = |(route, label)| RouteRecord::new(route, label, &baseline.instance);
        Self {
            distance_km: baseline.total(Route::distance_m) / 1000.0,
            faults: baseline.faults.clone(),
            unserved: baseline.unserved.clone(),
            notes: [baseline.remarks.notes.clone(), baseline.remarks.warnings.clone()].concat(),
            labels: baseline.labels.clone(),
            plan: SolutionRecord {
                fuel_cost: baseline.total(Route::fuel_cost),
                driver_cost: baseline.total(Route::driver_cost),
                fixed_cost: baseline.total(Route::fixed_cost),
                distance_cost: baseline.total(Route::distance_cost),
                lateness_cost: baseline.total(Route::lateness_cost),
                total_cost: Some(total_cost),
                co2_kg: Some(co2_kg),
                flat_out: Some(baseline.flat_out_amount()),
                routes: baseline.routes.iter().zip(baseline.labels.clone()).map(record).collect(),
                ..SolutionRecord::default()
            },
        }
    }
}

impl BaselineRecord {
    /// Its routes, driven again on `instance`, whose numbers they have.
    pub fn restore(&self, instance: &Instance) -> Result<Baseline> {
        let listed = |(index, route): (usize, &RouteRecord)| ListedRoute {
            label: self.labels.get(index).cloned().unwrap_or_else(|| route.label_at(index)),
            // Today's plan may have more trips than the settings allow.
            stops: route.stops(),
            ..route.listed(index, instance)
        };
        Baseline::new(instance, self.plan.routes.iter().enumerate().map(listed).collect(), Remarks::default())
            .map_err(|error| error.about("today's plan"))
    }
}
