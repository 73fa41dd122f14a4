//! What a day may have beyond the paper's problem.
//!
//! Each kernel, each solver and the bound say in a `match` how they treat every [`Feature`]. No such `match` has a
//! wildcard, so a new feature does not compile until all of them have been decided.

use strum::VariantArray;

use super::columns::{Loading, SUMMED_LIMITS};
use super::day_settings::{Departure, ObjectivePair};
use super::fleet::Fleet;
use super::node::Node;
use super::truck_type::TruckType;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Feature {
    SeveralTypes,
    /// `vehicles` or a type's `count` limits the routes.
    TruckCounts,
    FixedCosts,
    /// A route ends at another depot than it starts from, or is open.
    OtherEnd,
    RoadTimes,
    FreeDeparture,
    /// A shift limit meets a free departure. With a fixed departure, the limit is only an earlier closing time.
    SlidingShift,
    Break,
    Battery,
    /// A type has a capacity besides weight, such as pallets.
    FurtherLimits,
    /// There are more such capacities than a segment sums.
    ManyLimits,
    /// The `trucks` column says which types may serve a customer.
    AllowedTypes,
    KeptApart,
    OwnRules,
    UnservedOrders,
    Co2AndCost,
    DistanceCosts,
    Priorities,
    Pickups,
    Reloads,
    Releases,
    SeveralWindows,
    SetupTimes,
    /// The break limits the time at the wheel.
    DrivingTime,
    MaxDistance,
    FuelCurve,
    /// A type has minimum pay or overtime.
    PaySteps,
    /// A customer may be served late.
    Lateness,
    /// It is the rest of a day on which trucks have left. No user makes or sees such an instance.
    UnderWay,
}

/// How a part of the engine treats a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Exact,
    /// It leaves out what the text names, and so errs only towards allowing too much.
    Relaxed(&'static str),
    /// It does not run on a day that has the feature.
    Refused,
}

/// The parts of an instance that decide its features.
pub struct FeatureSources<'a> {
    pub nodes: &'a [Node],
    pub fleet: &'a Fleet,
    pub loading: &'a Loading,
    pub has_road_times: bool,
    pub has_own_rules: bool,
}

impl Feature {
    /// How a message names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::SeveralTypes => "a `fleet` of several truck types",
            Self::TruckCounts => "a limit on the number of trucks",
            Self::FixedCosts => "a `fixed_cost`",
            Self::OtherEnd => "routes that do not end where they start",
            Self::RoadTimes => "road times",
            Self::FreeDeparture => "`departure: free`",
            Self::SlidingShift => "`max_shift_hours` with `departure: free`",
            Self::Break => "a `break`",
            Self::Battery => "`electric` trucks",
            Self::FurtherLimits => "`limits`",
            Self::ManyLimits => "more than two `limits`",
            Self::AllowedTypes => "a `trucks` column",
            Self::KeptApart => "customers that are kept apart",
            Self::OwnRules => "a script's own rules",
            Self::UnservedOrders => "`unserved: list`",
            Self::Co2AndCost => "`objectives: co2_and_cost`",
            Self::DistanceCosts => "`cost_per_km`",
            Self::Priorities => "priorities",
            Self::Pickups => "pickups",
            Self::Reloads => "`reloads`",
            Self::Releases => "releases",
            Self::SeveralWindows => "several windows for a customer",
            Self::SetupTimes => "setup times",
            Self::DrivingTime => "`after_driving_hours`",
            Self::MaxDistance => "`max_km`",
            Self::FuelCurve => "a `fuel_curve`",
            Self::PaySteps => "`min_paid_hours` or `overtime`",
            Self::Lateness => "`lateness`",
            Self::UnderWay => "trucks that have left",
        }
    }

    /// Whether it restricts what one truck may take, beyond the sum of the deliveries. On a day with no such feature, a move skips the
    /// kernel's `Extra` segments and the list of violations.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn is_extra_rule(self) -> bool {
        use Feature::*;
        match self {
            FurtherLimits | ManyLimits | AllowedTypes | KeptApart | Pickups | Reloads => true,
            SeveralTypes | TruckCounts | FixedCosts | OtherEnd | RoadTimes | FreeDeparture | SlidingShift => false,
            Break | Battery | OwnRules | UnservedOrders | Co2AndCost | DistanceCosts | Priorities => false,
            Releases | SeveralWindows | SetupTimes | DrivingTime | MaxDistance => false,
            FuelCurve | PaySteps | Lateness | UnderWay => false,
        }
    }

    fn is_in(self, day: &FeatureSources) -> bool {
        let FeatureSources { fleet, loading, .. } = day;
        let any_type = |has_it: fn(&TruckType) -> bool| fleet.types.iter().any(has_it);
        let any_node = |has_it: fn(&Node) -> bool| day.nodes.iter().any(has_it);
        match self {
            Self::SeveralTypes => fleet.types.len() > 1,
            Self::TruckCounts => fleet.vehicles.is_some() || any_type(|truck| truck.count.is_some()),
            Self::FixedCosts => any_type(|truck| truck.fixed_cost > 0.0),
            Self::OtherEnd => any_type(|truck| truck.start != truck.end),
            Self::RoadTimes => day.has_road_times,
            Self::FreeDeparture => any_type(|truck| truck.departure == Departure::Free),
            Self::SlidingShift => any_type(TruckType::has_sliding_shift),
            Self::Break => fleet.break_rule.is_some(),
            Self::Battery => any_type(|truck| truck.electric.is_some()),
            Self::FurtherLimits => !loading.amounts.is_empty(),
            Self::ManyLimits => loading.amounts.len() > SUMMED_LIMITS,
            Self::AllowedTypes => loading.restricts_types(),
            Self::KeptApart => loading.keeps_any_apart(),
            Self::OwnRules => day.has_own_rules,
            Self::UnservedOrders => fleet.lists_unserved,
            Self::Co2AndCost => fleet.objectives == ObjectivePair::Co2AndCost,
            Self::DistanceCosts => any_type(|truck| truck.cost_per_km > 0.0),
            Self::Priorities => fleet.lists_unserved && any_node(|node| node.priority > 0.0),
            Self::Pickups => {
                any_node(|node| node.pickup_kg > 0.0) || loading.pickups.iter().flatten().any(|&amount| amount > 0.0)
            }
            Self::Reloads => any_type(|truck| truck.reloads > 0),
            Self::Releases => any_node(|node| node.release_s > 0.0),
            Self::SeveralWindows => any_node(|node| !node.further_windows_s.is_empty()),
            Self::SetupTimes => any_node(|node| node.setup_s > 0.0),
            Self::DrivingTime => fleet.break_rule.is_some_and(|rule| rule.most_driving_s.is_finite()),
            Self::MaxDistance => any_type(|truck| truck.max_km.is_finite()),
            Self::FuelCurve => any_type(|truck| truck.fuel.curve().is_some()),
            Self::PaySteps => any_type(|truck| truck.pay.has_steps()),
            Self::Lateness => fleet.most_late_s > 0.0,
            Self::UnderWay => any_type(|truck| truck.progress.is_some()),
        }
    }
}

/// The features of one day.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    bits: u64,
    pub has_extra_rules: bool,
}

impl Features {
    pub fn of(day: &FeatureSources) -> Self {
        let present = Feature::VARIANTS.iter().filter(|feature| feature.is_in(day));
        Self {
            bits: present.clone().fold(0, |bits, &feature| bits | 1 << feature as u32),
            has_extra_rules: present.copied().any(Feature::is_extra_rule),
        }
    }

    pub fn has(self, feature: Feature) -> bool {
        self.bits >> feature as u32 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::VARIANTS.iter().copied().filter(move |&feature| self.has(feature))
    }

    /// The features of this day that `support` refuses.
    pub fn refused_by(self, support: impl Fn(Feature) -> Support) -> impl Iterator<Item = Feature> {
        self.iter().filter(move |&feature| support(feature) == Support::Refused)
    }

    /// Fails, naming the features, if `support` refuses any. `subject` is what the message calls its owner.
    pub fn require_taken_by(self, subject: &str, support: impl Fn(Feature) -> Support) -> Result<()> {
        let refused: Vec<&str> = self.refused_by(support).map(Feature::name).collect();
        if refused.is_empty() {
            return Ok(());
        }
        Err(Error::input(format!("{subject} does not take {}", refused.join(", or "))))
    }
}
