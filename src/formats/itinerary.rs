//! A plan leg by leg.

use super::plan_record::{BreakRecord, RouteRecord};
use crate::error::{Error, Result};
use crate::model::{Drive, Leg, Node, Pause, Schedule, SettingOut};

/// The legs of a stored route. Fails if the record lacks what they need, or does not fit the nodes.
pub fn legs(route: &RouteRecord, nodes: &[Node], buffer_s: f64) -> Result<Vec<Leg>> {
    let stops = route.stops();
    let count = stops.len() + usize::from(!route.is_open());
    let fits = route.legs_m.len() == count
        && route.speeds_kmh.len() == count
        && route.speeds_kmh.iter().all(|&kmh| kmh > 0.0)
        && [0, count].contains(&route.road_times_s.len());
    if !fits || route.customers.iter().chain([&route.start, &route.end]).any(|&node| node >= nodes.len()) {
        return Err(Error::input("the front file does not describe its instance and the legs of its routes")
            .remedy("write it again with `greenfront solve INSTANCE --start FRONT --out NEW.json`"));
    }
    let pause = |rest: BreakRecord| {
        let (earliest_s, length_s) = (rest.start_s?, rest.end_s? - rest.start_s?);
        Some(Pause { stop: rest.stop, before_service: rest.before_service, earliest_s, length_s })
    };
    let schedule = Schedule {
        nodes,
        start: route.start,
        stops: &stops,
        buffer_s,
        reload_s: route.reload_s,
        end: (!route.is_open()).then_some(route.end),
        pause: route.rest.and_then(pause),
        setting_out: SettingOut {
            departure_s: route.departure_s.unwrap_or(nodes[route.start].ready_s),
            holds_s: &route.not_before_s,
        },
    };
    let drive = |leg: usize, _, _| Drive {
        metres: route.legs_m[leg],
        speed_kmh: route.speeds_kmh[leg],
        road_s: route.road_times_s.get(leg).copied().unwrap_or(0.0),
    };
    Ok(schedule.legs(drive).collect())
}
