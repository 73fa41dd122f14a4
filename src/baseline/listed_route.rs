//! A route before it has a schedule, and perhaps before it has a truck type.

/// One truck's stops as a planner lists them.
#[derive(Clone, Debug, Default)]
pub struct ListedRoute {
    /// What the planner calls the truck.
    pub label: String,
    /// Its type's place in the fleet, if the plan says.
    pub truck: Option<usize>,
    /// Its customers and reloads.
    pub stops: Vec<usize>,
    /// Where it starts and ends, if the plan says.
    pub depots: [Option<usize>; 2],
}
