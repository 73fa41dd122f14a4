//! Kernels: what the search is compiled for. One is chosen for each solve, so the paper's problem runs no code for the
//! rules that it lacks.
//!
//! A kernel's declaration is about its segments. Where they relax a rule, they only screen moves, and whoever accepts
//! a move must judge the whole route.

use super::feature::{Feature, Features, Support};
use super::rules::access::AccessSegment;
use super::rules::limits::LimitsSegment;
use super::rules::segment::Segment;

pub trait Kernel: Copy + 'static {
    /// The segments that it follows besides load and time.
    type Extra: Segment;

    fn support(feature: Feature) -> Support;

    fn takes(feature: Feature) -> bool {
        !matches!(Self::support(feature), Support::Refused)
    }

    /// Whether a move on this day must be judged by `Extra`. A kernel that has no such segment knows at compile time.
    fn needs_extra(features: Features) -> bool {
        size_of::<Self::Extra>() > 0 && features.has_extra_rules
    }

    fn suits(features: Features) -> bool {
        features.refused_by(Self::support).next().is_none()
    }
}

/// The paper's problem, and what can be added to it at no cost.
#[derive(Clone, Copy)]
pub struct Paper;

impl Kernel for Paper {
    type Extra = ();

    #[deny(clippy::wildcard_enum_match_arm)]
    fn support(feature: Feature) -> Support {
        use Feature::*;
        match feature {
            TruckCounts | FixedCosts | FreeDeparture | UnservedOrders | Co2AndCost => Support::Exact,
            DistanceCosts | Priorities | FuelCurve => Support::Exact,
            SeveralTypes | OtherEnd | RoadTimes | SlidingShift | Break | Battery => Support::Refused,
            FurtherLimits | ManyLimits | AllowedTypes | KeptApart | OwnRules => Support::Refused,
            Pickups | Reloads | Releases | SeveralWindows | SetupTimes | DrivingTime | MaxDistance => Support::Refused,
            PaySteps | Lateness | UnderWay => Support::Refused,
        }
    }
}

/// Real roads and fleets, on which each truck makes one trip of deliveries.
#[derive(Clone, Copy)]
pub struct FleetDay;

impl Kernel for FleetDay {
    type Extra = <AnyDay as Kernel>::Extra;

    #[deny(clippy::wildcard_enum_match_arm)]
    fn support(feature: Feature) -> Support {
        use Feature::*;
        match feature {
            Pickups | Reloads | Releases | SeveralWindows | SetupTimes | DrivingTime | MaxDistance => Support::Refused,
            // A curve costs nothing only where no road caps the speed.
            FuelCurve | PaySteps | Lateness | UnderWay => Support::Refused,
            TruckCounts | FixedCosts | FreeDeparture | UnservedOrders | Co2AndCost | DistanceCosts | Priorities
            | SeveralTypes | OtherEnd | RoadTimes | SlidingShift | FurtherLimits | AllowedTypes | Break | Battery
            | ManyLimits | KeptApart | OwnRules => AnyDay::support(feature),
        }
    }
}

/// This kernel takes every day, and looks up at run time what the day has.
#[derive(Clone, Copy)]
pub struct AnyDay;

impl Kernel for AnyDay {
    type Extra = (LimitsSegment, AccessSegment);

    #[deny(clippy::wildcard_enum_match_arm)]
    fn support(feature: Feature) -> Support {
        use Feature::*;
        match feature {
            TruckCounts | FixedCosts | FreeDeparture | UnservedOrders | Co2AndCost => Support::Exact,
            SeveralTypes | OtherEnd | RoadTimes | SlidingShift | FurtherLimits | AllowedTypes => Support::Exact,
            DistanceCosts | Priorities | SetupTimes | FuelCurve | PaySteps => Support::Exact,
            Lateness => Support::Relaxed("the cost of being late, which the evaluator adds"),
            Pickups | Reloads => Support::Relaxed("the load of each trip, which is followed on the whole route"),
            Releases | SeveralWindows => {
                Support::Relaxed("the releases and the gaps between windows, which the evaluator keeps")
            }
            UnderWay => Support::Relaxed("the trips that orders are tied to, which the evaluator keeps"),
            MaxDistance => Support::Relaxed("the limit, which the evaluator keeps"),
            Break | DrivingTime => Support::Relaxed("the break, which the evaluator places"),
            Battery => Support::Relaxed("the range, which the evaluator keeps"),
            ManyLimits => Support::Relaxed("the later limits, which are summed over the whole route"),
            KeptApart => Support::Relaxed("the pairs, which are looked up on the whole route"),
            OwnRules => Support::Relaxed("the rules, which are asked last"),
        }
    }
}
