//! A route as scripts hold it: with its instance, without which it has no schedule.

use std::ops::Deref;

use crate::model::{self, Instance, Leg, Solution};

#[derive(Clone)]
pub struct Route {
    route: model::Route,
    pub instance: Instance,
}

impl Route {
    pub fn all_of(plan: &Solution) -> impl Iterator<Item = Self> {
        Self::all_on(plan.instance(), plan.routes())
    }

    pub fn all_on(instance: &Instance, routes: &[model::Route]) -> impl Iterator<Item = Self> {
        routes.iter().map(|route| Self { route: route.clone(), instance: instance.clone() })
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
