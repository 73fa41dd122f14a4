//! How far a day has come, when it is planned again.
//!
//! The rest of such a day is an instance of its own. Each truck that has left is a type of its own there, and its first
//! customer is a stand-in for all that it has done: the stand-in is no distance from the depot, keeps the truck until it is
//! free, and lies where the truck then is.

/// What a truck that has left carries over into the rest of the day, besides its lowered limits.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The break is taken or settled. The route then takes it before the service at its stand-in.
    pub has_rested: bool,
    /// The time at the wheel since its departure, or since that break.
    pub driven_s: f64,
    /// Whether it is at a depot, so that it can serve no customer on its present trip.
    pub is_between_trips: bool,
}

/// Where an order's goods are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goods {
    /// They must be loaded at a depot.
    AtDepot,
    OnBoard,
    /// There is only something to collect.
    AtCustomer,
    /// This is no order, but a truck's stand-in.
    StandIn,
}
