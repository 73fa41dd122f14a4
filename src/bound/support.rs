//! What the bound makes of each feature of a day. Relaxing a rule can only lower it.

use crate::model::{Feature, Instance, SUMMED_LIMITS, Support};

#[deny(clippy::wildcard_enum_match_arm)]
pub fn support(feature: Feature) -> Support {
    use Feature::*;
    match feature {
        SeveralTypes | TruckCounts | FixedCosts | OtherEnd | RoadTimes | FreeDeparture => Support::Exact,
        FurtherLimits | AllowedTypes | UnservedOrders | Co2AndCost => Support::Exact,
        DistanceCosts | FuelCurve => Support::Exact,
        PaySteps => Support::Relaxed("minimum pay and overtime"),
        Lateness => Support::Relaxed("the cost of lateness"),
        Reloads | UnderWay => Support::Refused,
        Break => Support::Relaxed("the break"),
        DrivingTime => Support::Relaxed("the limit on the time at the wheel"),
        Pickups => Support::Relaxed("the pickups"),
        Releases => Support::Relaxed("the releases"),
        SeveralWindows => Support::Relaxed("the gaps between a customer's windows"),
        SetupTimes => Support::Relaxed("the setup times"),
        MaxDistance => Support::Relaxed("the limit on a route's kilometres"),
        Priorities => Support::Relaxed("the priorities"),
        Battery => Support::Relaxed("the range that a battery loses to speed"),
        SlidingShift => Support::Relaxed("the waiting that counts towards the shift limit"),
        ManyLimits => Support::Relaxed("each truck's limit on"),
        KeptApart => Support::Relaxed("keeping customers apart"),
        OwnRules => Support::Relaxed("the script's own rules"),
    }
}

/// The words for all that the bound leaves out of this day.
pub fn relaxed_rules(instance: &Instance) -> Vec<String> {
    let later_limits = || instance.fleet().limit_headings.iter().skip(SUMMED_LIMITS);
    let words = |feature: Feature| match support(feature) {
        Support::Relaxed(part) if feature == Feature::ManyLimits => {
            later_limits().map(|heading| format!("{part} {heading}")).collect()
        }
        Support::Relaxed(part) => vec![part.to_owned()],
        Support::Exact | Support::Refused => Vec::new(),
    };
    instance.features().iter().flat_map(words).collect()
}
