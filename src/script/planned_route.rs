//! A route as scripts hold it: with its instance, without which it has no schedule.

use std::ops::Deref;

use crate::baseline::Baseline;
use crate::model::{self, Instance, Leg, Solution};

#[derive(Clone)]
pub struct Route {
    route: model::Route,
    pub instance: Instance,
    labelling: Labelling,
}

#[derive(Clone)]
enum Labelling {
    /// The label is worked out only if it is asked for.
    InPlan(Solution, usize),
    Given(String),
}

impl Route {
    pub fn all_of(plan: &Solution) -> impl Iterator<Item = Self> {
        plan.routes().iter().enumerate().map(|(index, route)| Self {
            route: route.clone(),
            instance: plan.instance().clone(),
            labelling: Labelling::InPlan(plan.clone(), index),
        })
    }

    pub fn all_of_today(today: &Baseline) -> impl Iterator<Item = Self> {
        today.routes.iter().zip(&today.labels).map(|(route, label)| Self {
            route: route.clone(),
            instance: today.instance.clone(),
            labelling: Labelling::Given(label.clone()),
        })
    }

    pub fn label(&self) -> String {
        match &self.labelling {
            Labelling::InPlan(plan, index) => plan.labels().swap_remove(*index),
            Labelling::Given(label) => label.clone(),
        }
    }

    /// The name that finds its type again: that of its vehicle, where vehicles have names.
    pub fn truck_or_vehicle(&self) -> Option<String> {
        match self.instance.truck(self.sequence().truck).vehicles.first() {
            Some(vehicle) => Some(vehicle.name.clone()),
            None => self.truck().map(String::from),
        }
    }

    pub fn legs(&self) -> impl Iterator<Item = Leg> {
        self.route.legs(&self.instance)
    }
}

impl Deref for Route {
    type Target = model::Route;

    fn deref(&self) -> &model::Route {
        &self.route
    }
}
