//! The rules of rounds, drawn for a generated day. Each customer can still be served by a truck of its own.

use super::day_settings::{BreakSettings, Unserved};
use super::{DEPOT, Instance, InstanceParts, Node, clock_to_second};
use crate::error::{Error, Result};
use crate::random::Random;

/// A rule that a generated day may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum RoundRule {
    /// Half of the customers have goods to collect
    Pickups,
    /// Long windows have a gap, and short ones a second window
    Windows,
    /// A third of the orders are released during the day
    Releases,
    /// Each stop has a setup time
    Setup,
    /// There are too few trucks, and the orders have priorities
    Priorities,
    /// Trucks may reload twice, and each has a fixed cost
    Trips,
    /// Drivers start an hour after the depot opens, and routes have a limit on their kilometres
    Hours,
    /// A break limits the time at the wheel
    Driving,
}

impl RoundRule {
    const NAMES: [(&str, Self); 8] = [
        ("pickups", Self::Pickups),
        ("windows", Self::Windows),
        ("releases", Self::Releases),
        ("setup", Self::Setup),
        ("priorities", Self::Priorities),
        ("trips", Self::Trips),
        ("hours", Self::Hours),
        ("driving", Self::Driving),
    ];

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, rule)| *rule);
        found.ok_or_else(|| Error::unknown("rule", name, Self::NAMES.map(|(known, _)| known)))
    }
}

const HOUR_S: f64 = 3600.0;
const MOST_SETUP_MIN: usize = 5;

/// A generated `day` with `rules`. A rule has the same figures whichever others are drawn beside it.
pub fn with_round_rules(day: &Instance, rules: &[RoundRule], seed: u64) -> Result<Instance> {
    if rules.is_empty() {
        return Ok(day.clone());
    }
    let (mut parts, mut streams) = (day.to_parts(), Random::new(seed));
    for (name, rule) in RoundRule::NAMES {
        let mut random = streams.fork();
        if rules.contains(&rule) {
            parts.name += &format!("-{name}");
            add_settings(rule, day, &mut parts);
            for customer in day.customers() {
                let way_s = day.graph(0).arc(DEPOT, customer).least_s;
                add_to_order(rule, &mut parts.nodes[customer], way_s, &mut random);
            }
        }
    }
    Instance::new(parts)
}

fn add_to_order(rule: RoundRule, order: &mut Node, way_s: f64, random: &mut Random) {
    let whole_minutes = |seconds: f64| (seconds / 60.0).floor() * 60.0;
    let (ready_s, width_s) = (order.ready_s, order.due_s - order.ready_s);
    match rule {
        RoundRule::Pickups if random.chance(0.5) => order.pickup_kg = random.between(100.0, 850.0).round(),
        RoundRule::Windows if width_s > 2.0 * HOUR_S => {
            let closes_s = whole_minutes(ready_s + width_s * random.between(0.25, 0.45));
            order.further_windows_s.push([whole_minutes(closes_s + width_s * random.between(0.15, 0.3)), order.due_s]);
            order.due_s = closes_s;
        }
        RoundRule::Windows => order.further_windows_s.push([order.due_s + HOUR_S, order.due_s + HOUR_S + width_s]),
        RoundRule::Releases if random.chance(1.0 / 3.0) => {
            let last_s = order.due_s - way_s - 60.0 * MOST_SETUP_MIN as f64;
            order.release_s = whole_minutes(random.between(0.0, 0.6) * last_s.max(0.0));
        }
        RoundRule::Setup => order.setup_s = 60.0 * (1 + random.below(MOST_SETUP_MIN)) as f64,
        RoundRule::Priorities => order.priority = [0.0, 1.0, 1.0, 5.0][random.below(4)],
        RoundRule::Hours => {
            // The whole day moves with the drivers.
            for at_s in
                [&mut order.ready_s, &mut order.due_s].into_iter().chain(order.further_windows_s.as_flattened_mut())
            {
                *at_s += HOUR_S;
            }
            order.release_s += if order.release_s > 0.0 { HOUR_S } else { 0.0 };
        }
        RoundRule::Pickups | RoundRule::Releases | RoundRule::Trips | RoundRule::Driving => {}
    }
}

fn add_settings(rule: RoundRule, day: &Instance, InstanceParts { settings, nodes, .. }: &mut InstanceParts) {
    let vehicle = &mut settings.vehicle;
    match rule {
        RoundRule::Priorities => {
            settings.vehicles = Some((day.fleet().trucks_for(day.total_demand_kg()) * 3 / 4).max(1));
            settings.unserved = Some(Unserved::List);
        }
        RoundRule::Trips => {
            (vehicle.reloads, vehicle.reload_min, vehicle.fixed_cost) = (Some(2), Some(20.0), Some(60.0))
        }
        RoundRule::Hours => {
            nodes[DEPOT].due_s += HOUR_S;
            (vehicle.hours, vehicle.max_km) = (Some([HOUR_S, nodes[DEPOT].due_s].map(clock_to_second)), Some(280.0));
        }
        RoundRule::Driving => {
            settings.break_rule =
                Some(BreakSettings { minutes: 45.0, earliest: None, latest: None, after_driving_hours: Some(3.0) });
        }
        RoundRule::Pickups | RoundRule::Windows | RoundRule::Releases | RoundRule::Setup => {}
    }
}
