//! What every sheet needs to know of the chosen plan.

use std::collections::HashSet;

use crate::error::Result;
use crate::formats::{FrontFile, text_cell};
use crate::model::name_key;
use crate::report::day::Day;
use crate::report::truck_day::TruckDay;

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
}

impl<'a> Handover<'a> {
    pub fn new(file: &'a FrontFile, plan: usize) -> Result<Self> {
        let (day, fleet) = (Day::of_file(file), file.fleet()?);
        let routes = file.solutions[plan].routes.iter();
        let trucks = routes.map(|route| TruckDay::new(route, day.nodes, &fleet)).collect::<Result<_>>()?;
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
        })
    }

    pub(super) fn title(&self) -> &str {
        self.file.instance.as_ref().map_or("Plan", |instance| &instance.name)
    }

    /// The trucks with their numbers, from 1.
    pub(super) fn numbered_trucks(&self) -> impl Iterator<Item = (usize, &TruckDay)> {
        (1..).zip(&self.trucks)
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
