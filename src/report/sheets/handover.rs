//! What every sheet needs to know of the chosen plan.

use std::collections::HashSet;

use crate::baseline::{Change, Fault};
use crate::error::Result;
use crate::formats::{FrontFile, text_cell};
use crate::model::name_key;
use crate::report::day::Day;
use crate::report::truck_day::TruckDay;

#[derive(Clone)]
pub struct Handover<'a> {
    pub(super) file: &'a FrontFile,
    /// Its place in the front.
    pub(super) plan: usize,
    pub(super) day: Day<'a>,
    pub(super) trucks: Vec<TruckDay>,
    pub(super) has_electric_type: bool,
    pub(super) has_reloading_type: bool,
    pub(super) has_soft_windows: bool,
    /// Whether a name alone may not say which stop is meant.
    pub(super) has_namesakes: bool,
    /// Against the plan that the run started from.
    pub(super) changes: Vec<Change>,
    /// Only a plan that was made by hand has any.
    pub(super) faults: &'a [Fault],
    /// Whether it is for one driver, who is not shown the costs or the other trucks.
    pub(super) is_for_one_driver: bool,
}

impl<'a> Handover<'a> {
    pub fn new(file: &'a FrontFile, plan: usize) -> Result<Self> {
        let (day, fleet) = (Day::of_file(file), file.fleet()?);
        let trucks = TruckDay::all_of(&file.solutions[plan], day.nodes, &fleet)?;
        let has_electric_type = fleet.types.iter().any(|truck| truck.electric.is_some());
        let has_reloading_type = fleet.types.iter().any(|truck| truck.reloads > 0);
        let names: HashSet<String> = day.nodes.iter().map(|node| name_key(&text_cell(&node.name))).collect();
        let has_namesakes = names.len() < day.nodes.len();
        Ok(Self {
            file,
            plan,
            day,
            trucks,
            has_electric_type,
            has_reloading_type,
            has_soft_windows: fleet.most_late_s > 0.0,
            has_namesakes,
            changes: file.changes_in(plan).unwrap_or_default(),
            faults: &[],
            is_for_one_driver: false,
        })
    }

    pub fn marking(self, faults: &'a [Fault]) -> Self {
        Self { faults, ..self }
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.trucks.iter().map(|truck| truck.label.as_str())
    }

    /// A handover for each truck alone.
    pub fn each_truck(&self) -> impl Iterator<Item = Self> {
        self.trucks.iter().map(|truck| Self { trucks: vec![truck.clone()], is_for_one_driver: true, ..self.clone() })
    }

    pub(super) fn date(&self) -> Option<&str> {
        self.file.instance.as_ref()?.date.as_deref()
    }

    /// `Truck FL 4711 (rigid) · Anna · 2026-12-14`.
    pub(super) fn heading(&self, truck: &TruckDay) -> String {
        let parts = [Some(truck.title()), truck.driver.clone(), self.date().map(String::from)];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// Each column that is summed, such as pallets, with a truck's sum.
    pub(super) fn amounts_of(&self, truck: &TruckDay) -> Vec<(&'a str, f64)> {
        let sum = |by_node: &[f64]| {
            self.orders_of(truck).filter_map(|order| by_node.get(order)).fold(0.0, |sum, amount| sum + amount)
        };
        let columns = self.file.instance.iter().flat_map(|instance| &instance.amounts);
        columns.map(|(heading, by_node)| (heading.as_str(), sum(by_node))).collect()
    }

    pub(super) fn title(&self) -> &str {
        self.file.instance.as_ref().map_or("Plan", |instance| &instance.name)
    }

    /// A truck's customers, in driving order.
    pub(super) fn orders_of(&self, truck: &TruckDay) -> impl Iterator<Item = usize> {
        truck.legs.iter().map(|leg| leg.to).filter(|&node| !self.day.is_depot(node))
    }

    /// Masses are shown whole if they all are.
    pub(super) fn mass_decimals(&self) -> usize {
        usize::from(self.day.nodes.iter().any(|node| node.demand_kg.fract() + node.pickup_kg.fract() != 0.0))
    }
}
