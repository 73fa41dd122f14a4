//! What a sheet says besides its figures: warnings, faults, and what has changed.

use super::handover::Handover;
use crate::baseline::Fault;
use crate::error::culprits;
use crate::model::{clock_nearest_minute, truck_called};
use crate::report::table::{grouped, sentence};
use crate::report::truck_day::TruckDay;
use crate::report::warnings;

fn in_words(fault: &Fault) -> String {
    format!("Fault: {}.", fault.problem)
}

pub(super) fn with_its_stop(fault: &Fault) -> String {
    format!("Fault at {}: {}.", fault.stop, fault.problem)
}

impl Handover<'_> {
    /// The faults that are no single truck's.
    pub(super) fn plan_faults(&self) -> impl Iterator<Item = String> {
        let unplaced = self.faults.iter().filter(|fault| fault.place.is_none());
        unplaced.map(with_its_stop)
    }

    /// The warnings and the faults of a truck's whole day.
    pub(super) fn warnings_of(&self, truck: &TruckDay) -> Vec<String> {
        let is_its_own =
            |fault: &&Fault| fault.place.is_some_and(|(route, node)| route == truck.index && self.day.is_depot(node));
        self.faults.iter().filter(is_its_own).map(in_words).chain(warnings::of_truck(truck, &self.day)).collect()
    }

    /// What is wrong with the plan as a whole. Each sheet says it, since they are handed out one by one.
    pub(super) fn plan_warnings(&self) -> Vec<String> {
        let unserved = self.day.unserved.iter().map(|order| order.name.clone().unwrap_or_else(|| order.label()));
        let lists = [("On no truck: ", culprits(unserved, ", "), "."), ("", culprits(self.plan_faults(), " "), "")];
        lists
            .into_iter()
            .filter(|(_, list, _)| !list.is_empty())
            .map(|(start, list, end)| format!("{start}{list}{end}"))
            .collect()
    }

    /// When the day was planned again, and which orders have left this truck.
    pub(super) fn news_for(&self, truck: &TruckDay) -> Vec<String> {
        let now = self.file.start.as_ref().and_then(|start| start.now_s);
        let taken_off = self.changes.iter().filter(|change| change.from.as_ref() == Some(&truck.label));
        let taken_off = taken_off.map(|change| match &change.to {
            Some(label) => format!("{} has moved to {}.", change.stop, truck_called(label)),
            None => format!("{} has been taken off.", change.stop),
        });
        now.map(|now_s| format!("Planned again at {}.", clock_nearest_minute(now_s)))
            .into_iter()
            .chain(taken_off)
            .collect()
    }

    /// The faults at one of a truck's customers, and whether the order is new on that truck.
    pub(super) fn remarks_at(&self, truck: &TruckDay, customer: usize) -> Vec<String> {
        let faults = self.faults.iter().filter(|fault| fault.place == Some((truck.index, customer))).map(in_words);
        let news = match self.file.start.as_ref().and_then(|start| start.labels.get(customer - 1)) {
            Some(None) => Some("new order".to_owned()),
            Some(Some(label)) if *label != truck.label => Some(format!("moved here from {}", truck_called(label))),
            _ => None,
        };
        faults.chain(news.as_deref().map(sentence)).collect()
    }

    /// `3,200 kg, 9 pallets`.
    pub(super) fn load_of(&self, truck: &TruckDay) -> String {
        let amounts = self.amounts_of(truck).into_iter().filter(|&(_, sum)| sum > 0.0);
        let amounts =
            amounts.map(|(heading, sum)| format!(", {} {heading}", grouped(sum, usize::from(sum.fract() != 0.0))));
        format!("{} kg{}", grouped(truck.load_kg(), self.mass_decimals()), amounts.collect::<String>())
    }
}
