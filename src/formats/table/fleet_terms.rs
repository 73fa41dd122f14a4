//! The rows and columns of a customer table that a fleet names.

use crate::model::{TRUCKS_HEADING, TypeSettings, is_pickup_heading, name_key};

/// Names and headings, each as its [`name_key`].
pub struct FleetTerms {
    starts: Vec<String>,
    ends: Vec<String>,
    limits: Vec<String>,
    pub is_listed: bool,
    /// Whether some truck leaves from the first row without naming it.
    pub has_default_start: bool,
}

impl FleetTerms {
    pub fn of(types: &[TypeSettings]) -> Self {
        Self {
            starts: types.iter().filter_map(|own| own.start.as_deref()).map(name_key).collect(),
            ends: types.iter().filter_map(|own| own.end.as_deref()).map(name_key).collect(),
            limits: types.iter().flat_map(|own| own.limits.keys()).map(|heading| name_key(heading)).collect(),
            is_listed: !types.is_empty(),
            has_default_start: types.is_empty() || types.iter().any(|own| own.start.is_none()),
        }
    }

    pub fn is_start(&self, name: &str) -> bool {
        !self.starts.is_empty() && self.starts.contains(&name_key(name))
    }

    pub fn is_depot(&self, name: &str) -> bool {
        self.is_start(name) || (!self.ends.is_empty() && self.ends.contains(&name_key(name)))
    }

    /// Whether some depot has none of these names.
    pub fn lacks_depot(&self, names: &[String]) -> bool {
        let keys: Vec<String> = names.iter().map(|name| name_key(name)).collect();
        self.starts.iter().chain(&self.ends).any(|depot| !keys.contains(depot))
    }

    /// Whether a column holds what is delivered or collected under a limit.
    pub fn is_limit(&self, heading: &str) -> bool {
        self.limits_delivery_of(heading) || self.limits.iter().any(|limit| is_pickup_heading(heading, limit))
    }

    pub fn limits_delivery_of(&self, heading: &str) -> bool {
        self.limits.contains(&name_key(heading))
    }

    pub fn claims(&self, heading: &str) -> bool {
        self.is_limit(heading) || name_key(heading) == TRUCKS_HEADING
    }
}
