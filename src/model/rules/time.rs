//! Time: each visit starts within its window, and a shift may not exceed its limit. A depot's hours are windows too.

use super::segment::Segment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::day_settings::Departure;
use crate::model::float::{larger, smaller};
use crate::model::instance::Instance;
use crate::model::schedule::{Leg, LegEnd, SettingOut};
use crate::model::tolerance::{DRIVEN_TIME_SLACK_S, TIME_SLACK_S};
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

/// The windows of consecutive visits. A truck that begins them at time t ends them at
/// `max(min(t, latest_start_s) + busy_s, earliest_end_s)`.
///
/// Lateness is counted as time warp: a late truck goes on as if it had arrived when the window closed.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimeSegment {
    /// The time for driving and service, less the time warp.
    pub busy_s: f64,
    pub earliest_end_s: f64,
    pub latest_start_s: f64,
    pub warp_s: f64,
}

impl Segment for TimeSegment {
    fn of(stop: &Stop) -> Self {
        let earliest_end_s = stop.ready_s + stop.service_s;
        Self { busy_s: stop.service_s, earliest_end_s, latest_start_s: stop.due_s, warp_s: 0.0 }
    }

    /// The arc is driven at top speed, so the segment is feasible if any speeds are.
    fn join(self, arc: Arc, next: Self) -> Self {
        self.join_after(arc.quickest_s(), next)
    }

    fn excess(&self, truck: &TruckType) -> f64 {
        let overtime_s = self.duration_s() - truck.max_shift_s;
        larger(self.warp_s - TIME_SLACK_S, 0.0) + larger(overtime_s - TIME_SLACK_S, 0.0)
    }
}

impl TimeSegment {
    /// These visits, then a drive of `driving_s`, then those of `next`.
    pub fn join_after(self, driving_s: f64, next: Self) -> Self {
        let arrival_s = self.earliest_end_s + driving_s;
        let start_s = smaller(arrival_s, next.latest_start_s);
        let warp_s = arrival_s - start_s;
        let latest_end_s = larger(next.latest_start_s - driving_s, self.earliest_end_s);
        Self {
            busy_s: self.busy_s + driving_s + next.busy_s - warp_s,
            earliest_end_s: larger(start_s + next.busy_s, next.earliest_end_s),
            latest_start_s: smaller(self.latest_start_s, latest_end_s - self.busy_s),
            warp_s: self.warp_s + warp_s + next.warp_s,
        }
    }

    /// The least time for driving, service and waiting.
    pub fn duration_s(&self) -> f64 {
        larger(self.busy_s, self.earliest_end_s - self.latest_start_s) + self.warp_s
    }

    /// With a fixed departure this settles the shift limit too, which is then part of the depot's window.
    pub fn keeps_windows(&self) -> bool {
        self.warp_s <= TIME_SLACK_S
    }
}

/// `legs` are those of a whole route.
pub fn violations(instance: &Instance, truck: &TruckType, setting_out: SettingOut, legs: &[Leg]) -> Vec<Violation> {
    let SettingOut { departure_s, holds_s } = setting_out;
    let is_after = |at_s: f64, limit_s: f64| at_s > limit_s + DRIVEN_TIME_SLACK_S;
    let end_s = legs[legs.len() - 1].leave_s;
    let mut violations = Vec::new();
    let may_leave_later = truck.departure == Departure::Free || holds_s.first() == Some(&departure_s);
    if departure_s < truck.opens_s || (departure_s > truck.opens_s && !may_leave_later) {
        violations.push(Violation::WrongDeparture { departure_s });
    }
    for &Leg { to, end, start_s, .. } in legs {
        match end {
            LegEnd::Customer { .. } if is_after(start_s, instance.places()[to].due_s) => {
                violations.push(Violation::Late { customer: to, start_s })
            }
            LegEnd::Reload if is_after(start_s, truck.last_reload_s) => {
                violations.push(Violation::LateReload { arrive_s: start_s })
            }
            LegEnd::Customer { .. } | LegEnd::Reload | LegEnd::Return => {}
        }
    }
    if is_after(end_s, truck.last_return_s) {
        violations.push(Violation::LateReturn { end_s });
    }
    if is_after(end_s - departure_s, truck.max_shift_s) {
        violations.push(Violation::LongShift { duration_s: end_s - departure_s });
    }
    violations
}
