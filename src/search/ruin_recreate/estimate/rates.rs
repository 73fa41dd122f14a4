//! One truck type at one weight, as the estimates see it.

use super::lanes::{Lanes, lanes_of, select, splat};
use super::soft_windows::SoftWindows;
use super::tariff::Tariff;
use crate::model::rules::distance;
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{BreakRule, Departure, Feature, Graph, Kernel, MAX_MAGNITUDE, SUMMED_LIMITS, Visit};
use crate::search::RoadMap;
use crate::speed::Weighting;

/// Limits are relaxed by this share, so that single precision does not hide a route that only just keeps them.
const ROUNDING: f64 = 4e-6;
/// A truck that has to wait is taken to drive this share of its route at the thriftiest pace instead.
const SLOWED_SHARE: f64 = 0.5;

/// A whole route on one clock. A departure stands for every time on the route, as if the truck never waited.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// The time for driving and service.
    pub busy_s: Lanes,
    /// A truck that leaves before this has to wait somewhere.
    pub earliest_s: Lanes,
    /// A truck that leaves after this is late somewhere.
    pub latest_s: Lanes,
}

impl Span {
    /// The earliest return.
    #[inline(always)]
    pub fn end_s(self) -> Lanes {
        self.earliest_s + self.busy_s
    }
}

/// The sums and extremes of a whole route. A route has the same in every lane, and its detours differ.
#[derive(Clone, Copy, Default)]
pub struct Whole {
    pub metres: Lanes,
    pub fastest: Span,
    pub cruising: Span,
    /// The latest opening of a window on the route.
    pub last_ready_s: Lanes,
    /// The cost of the stretch that has to hurry most.
    pub hurry_cost: Lanes,
    pub idle_cost: Lanes,
    pub lateness_cost: Lanes,
    pub energy: Lanes,
    /// The time for service and setups. It is kept only under a limit on the time at the wheel.
    pub standing_s: Lanes,
}

impl Whole {
    /// What the windows, the break and the steps of the pay add to the cost of driving and service.
    #[inline(always)]
    pub fn timing_cost<K: Kernel>(&self) -> Lanes {
        let cost = self.hurry_cost + self.idle_cost;
        if K::takes(Feature::Lateness) { cost + self.lateness_cost } else { cost }
    }
}

/// The break, on clocks that leave it out.
#[derive(Clone, Copy)]
struct Rest {
    length_s: Lanes,
    latest_s: Lanes,
    /// What the clocks show for the break's latest start, once the break is left out.
    latest_after_s: Lanes,
}

/// The break, where it limits the time at the wheel.
#[derive(Clone, Copy)]
struct Wheel {
    most_s: Lanes,
    break_s: Lanes,
    /// The most time for driving and service that a shift with a break has room for.
    most_busy_s: Lanes,
}

/// Minimum pay and overtime, in weighted wages.
#[derive(Clone, Copy)]
struct PaySteps {
    least: Lanes,
    overtime_from: Lanes,
    overtime_premium: Lanes,
}

/// The payload, and the further limits that a segment sums.
pub const CAPACITIES: usize = 1 + SUMMED_LIMITS;

/// One of them.
#[derive(Clone, Copy)]
pub struct Capacity {
    most: Lanes,
    /// The overload that a unit too many counts as.
    kg_per_unit: Lanes,
}

impl Capacity {
    #[inline(always)]
    pub fn overload_kg(&self, amount: Lanes) -> Lanes {
        (amount - self.most).fast_max(Lanes::ZERO) * self.kg_per_unit
    }
}

pub struct Rates<'a> {
    pub map: &'a RoadMap,
    pub start: u16,
    pub end: u16,
    has_road_times: bool,
    pub cost: Tariff,
    pub fixed_cost: Lanes,
    pub cost_per_s: Lanes,
    /// The fuel cost at the thriftiest pace, and the most of it that a battery holds.
    battery: Option<(Tariff, Lanes)>,
    pub fastest_pace: Lanes,
    pub cruise_pace: Lanes,
    /// Whether the cruising pace is slower than top speed, or windows are soft. If not, one clock serves for both.
    pub can_hurry: bool,
    /// What a second that is made up at top speed costs.
    hurry_cost_per_s: Lanes,
    /// So much waiting for each metre of a route costs nothing, since the truck saves as much by driving slower.
    free_waiting_per_m: Lanes,
    pub opens_s: Lanes,
    pub closes_s: Lanes,
    pub last_departure_s: Lanes,
    pub last_reload_s: f64,
    /// The tolerance of the model, and the rounding of times that the break has made negative.
    least_slack_s: Lanes,
    sliding_shift_s: Option<Lanes>,
    rest: Option<Rest>,
    wheel: Option<Wheel>,
    pay_steps: Option<PaySteps>,
    soft_windows: Option<SoftWindows<'a>>,
    has_setup_times: bool,
    most_m: Lanes,
    /// These are empty unless the load depends on the order of the stops.
    pub capacities: Vec<Capacity>,
}

impl<'a> Rates<'a> {
    pub fn new(map: &'a RoadMap, graph: &Graph<impl Kernel>, weighting: &Weighting) -> Self {
        let (truck, break_rule) = (graph.truck, graph.instance.fleet().break_rule);
        let [opens_s, _] = graph.window_without_break(Visit::Departure);
        let [_, closes_s] = graph.window_without_break(Visit::Return);
        let per_m_at = |pace: f64| weighting.cost_per_m_at(truck, pace, weighting.cost_per_s);
        let gain_per_m = weighting.cruise_pace - truck.fastest_pace;
        let fuel_per_m_at = |pace: f64| weighting.cost_per_m_at(truck, pace, 0.0);
        let saving_per_m = fuel_per_m_at(weighting.cruise_pace) - fuel_per_m_at(truck.thriftiest_pace);
        let rest = |rule: BreakRule| Rest {
            length_s: splat(rule.length_s),
            latest_s: splat(rule.latest_s),
            latest_after_s: splat(rule.latest_s - rule.length_s),
        };
        let battery = |_| {
            (Tariff::new(truck, truck.thriftiest_pace, 1.0, 0.0, 0.0), splat(truck.max_fuel_cost * (1.0 + ROUNDING)))
        };
        let wheel = |rule: BreakRule| Wheel {
            most_s: splat(rule.most_driving_s),
            break_s: splat(rule.length_s),
            most_busy_s: splat(truck.max_shift_s.min(truck.closes_s - truck.opens_s) - rule.length_s),
        };
        let capacity = |most: f64| Capacity {
            most: splat(most * (1.0 + ROUNDING)),
            kg_per_unit: splat((truck.max_load_kg() / most).min(MAX_MAGNITUDE)),
        };
        let pay_steps = PaySteps {
            least: splat(weighting.cost_per_s * truck.pay.min_paid_s),
            overtime_from: splat(weighting.cost_per_s * truck.pay.overtime_from_s),
            overtime_premium: splat(truck.pay.overtime_premium),
        };
        let has_soft_windows = graph.has(Feature::Lateness) && truck.cost_per_late_s > 0.0;
        let hurry_cost_per_s = (per_m_at(truck.fastest_pace) - weighting.cost_per_m) / gain_per_m;
        let limits = std::iter::once(truck.max_load_kg()).chain(truck.limits.iter().copied());
        Self {
            map,
            start: truck.start as u16,
            end: truck.end as u16,
            has_road_times: graph.has(Feature::RoadTimes),
            cost: Tariff::new(
                truck,
                weighting.cruise_pace,
                weighting.on_fuel,
                weighting.cost_per_s,
                weighting.distance_cost_per_m,
            ),
            fixed_cost: splat(weighting.fixed_cost),
            cost_per_s: splat(weighting.cost_per_s),
            battery: truck.electric.map(battery),
            fastest_pace: splat(truck.fastest_pace),
            cruise_pace: splat(weighting.cruise_pace),
            can_hurry: gain_per_m > 0.0 || has_soft_windows,
            hurry_cost_per_s: splat(if gain_per_m > 0.0 { hurry_cost_per_s } else { 0.0 }),
            free_waiting_per_m: splat(if weighting.cost_per_s > 0.0 {
                SLOWED_SHARE * saving_per_m / weighting.cost_per_s
            } else {
                0.0
            }),
            opens_s: splat(opens_s),
            closes_s: splat(closes_s),
            last_reload_s: graph.window_without_break(Visit::Reload)[1],
            last_departure_s: splat(if truck.departure == Departure::Free { closes_s } else { opens_s }),
            least_slack_s: splat(2.0 * TIME_SLACK_S + ROUNDING * break_rule.map_or(0.0, |rule| 2.0 * rule.length_s)),
            sliding_shift_s: truck.has_sliding_shift().then(|| splat(truck.max_shift_s)),
            rest: break_rule.filter(BreakRule::has_deadline).map(rest),
            wheel: break_rule.filter(|_| graph.has(Feature::DrivingTime)).map(wheel),
            pay_steps: truck.pay.has_steps().then_some(pay_steps),
            soft_windows: has_soft_windows.then(|| SoftWindows::new(map, weighting.cost_per_late_s)),
            has_setup_times: graph.has(Feature::SetupTimes),
            most_m: splat(distance::most_m(truck) * (1.0 + ROUNDING)),
            capacities: limits.take(if graph.has_trip_loads() { CAPACITIES } else { 0 }).map(capacity).collect(),
        }
    }

    #[inline(always)]
    pub fn has_road_times<K: Kernel>(&self) -> bool {
        K::takes(Feature::RoadTimes) && self.has_road_times
    }

    #[inline(always)]
    pub fn battery<K: Kernel>(&self) -> Option<&(Tariff, Lanes)> {
        self.battery.as_ref().filter(|_| K::takes(Feature::Battery))
    }

    #[inline(always)]
    pub fn soft_windows<K: Kernel>(&self) -> Option<&SoftWindows<'a>> {
        self.soft_windows.as_ref().filter(|_| K::takes(Feature::Lateness))
    }

    /// The setup times after drives of `metres`, to the place that each lane has.
    #[inline(always)]
    pub fn setups_s<K: Kernel>(&self, metres: Lanes, place_in: impl Fn(usize) -> usize) -> Lanes {
        if !(K::takes(Feature::SetupTimes) && self.has_setup_times) {
            return Lanes::ZERO;
        }
        let sites = self.map.instance.places();
        lanes_of(|lane| sites[place_in(lane)].setup_s as f32) & metres.simd_gt(Lanes::ZERO)
    }

    #[inline(always)]
    pub fn limits_driving<K: Kernel>(&self) -> bool {
        K::takes(Feature::DrivingTime) && self.wheel.is_some()
    }

    /// A mask of the routes that may keep `max_km` and the limit on the time at the wheel.
    #[inline(always)]
    pub fn fits_driving<K: Kernel>(&self, route: &Whole) -> Lanes {
        let is_short = if K::takes(Feature::MaxDistance) { route.metres.simd_le(self.most_m) } else { !Lanes::ZERO };
        let Some(wheel) = self.wheel.as_ref().filter(|_| K::takes(Feature::DrivingTime)) else { return is_short };
        let (slack_s, busy_s) = (self.slack_s(route.fastest.end_s() + wheel.break_s), route.fastest.busy_s);
        let driving_s = busy_s - route.standing_s - slack_s;
        let can_rest = driving_s.simd_le(wheel.most_s + wheel.most_s) & (busy_s - slack_s).simd_le(wheel.most_busy_s);
        is_short & (driving_s.simd_le(wheel.most_s) | can_rest)
    }

    /// What the limit on the time at the wheel adds: a break, or the hurry that does without one.
    #[inline(always)]
    fn driving_time_cost<K: Kernel>(&self, wheel: &Wheel, route: &Whole) -> Lanes {
        let [fastest_s, cruising_s] =
            [route.fastest.busy_s - route.standing_s, route.cruising.busy_s - route.standing_s];
        if !cruising_s.simd_gt(wheel.most_s).any() {
            return Lanes::ZERO;
        }
        let hurrying_within = |most_s: Lanes| match self.can_hurry && cruising_s.simd_gt(most_s).any() {
            true => self.hurry_cost(cruising_s - most_s, fastest_s - most_s),
            false => Lanes::ZERO,
        };
        // The break may be paid for already, or fall into a wait.
        let spare_s = self.with_break::<K>(self.waiting_s(route.cruising), route.cruising, route.last_ready_s);
        let resting = self.cost_per_s * (wheel.break_s - spare_s).fast_max(Lanes::ZERO)
            + hurrying_within(wheel.most_s + wheel.most_s);
        select(fastest_s.simd_le(wheel.most_s), hurrying_within(wheel.most_s).fast_min(resting), resting)
    }

    /// How far a limit on time may be passed by rounding alone, on a route that ends at `end_s`.
    #[inline(always)]
    pub fn slack_s(&self, end_s: Lanes) -> Lanes {
        self.least_slack_s + splat(ROUNDING) * end_s
    }

    /// The cost of making up `late_s` on the cruising clock, over a stretch that is `fastest_late_s` late at top speed.
    ///
    /// The two differ by what top speed gains on that stretch. The cost is exact where all of that gain is needed, and
    /// falls with the square of the share that is.
    #[inline(always)]
    fn hurry_cost(&self, late_s: Lanes, fastest_late_s: Lanes) -> Lanes {
        let late_s = late_s.fast_max(Lanes::ZERO);
        let gain_s = late_s + (-fastest_late_s).fast_max(self.least_slack_s);
        self.hurry_cost_per_s * late_s * (late_s / gain_s)
    }

    /// Does what [`Self::hurry_cost`] does, for a stretch between two windows that may be soft.
    #[inline(always)]
    pub fn window_hurry_cost<K: Kernel>(&self, late_s: Lanes, fastest_late_s: Lanes) -> Lanes {
        let Some(soft) = self.soft_windows::<K>() else { return self.hurry_cost(late_s, fastest_late_s) };
        let fastest_late_s = fastest_late_s + soft.most_late_s;
        let avoidable_s = (late_s - fastest_late_s.fast_max(Lanes::ZERO)).fast_max(Lanes::ZERO);
        self.hurry_cost(avoidable_s, fastest_late_s).fast_min(soft.cost_of_not_hurrying(avoidable_s))
    }

    /// The wages for waiting and for the break, and what the steps of the pay add.
    #[inline(always)]
    pub fn idle_cost<K: Kernel>(&self, route: &Whole) -> Lanes {
        let paid_s = (self.waiting_s(route.cruising) - self.free_waiting_per_m * route.metres).fast_max(Lanes::ZERO);
        let mut cost = self.cost_per_s * self.with_break::<K>(paid_s, route.cruising, route.last_ready_s);
        if let Some(wheel) = self.wheel.as_ref().filter(|_| K::takes(Feature::DrivingTime)) {
            cost += self.driving_time_cost::<K>(wheel, route);
        }
        if let Some(pay) = self.pay_steps.as_ref().filter(|_| K::takes(Feature::PaySteps)) {
            let wages = self.cost_per_s * route.cruising.busy_s + cost;
            cost += (pay.least - wages).fast_max(Lanes::ZERO)
                + pay.overtime_premium * (wages - pay.overtime_from).fast_max(Lanes::ZERO);
        }
        cost
    }

    /// A mask of the routes that may keep the shift limit. With a fixed departure the limit is part of `closes_s`.
    #[inline(always)]
    pub fn fits_shift<K: Kernel>(&self, fastest: Span, last_ready_s: Lanes) -> Lanes {
        match self.sliding_shift_s.filter(|_| K::takes(Feature::SlidingShift)) {
            Some(most_s) => {
                let shift_s = self.with_break::<K>(fastest.busy_s + self.waiting_s(fastest), fastest, last_ready_s);
                shift_s.simd_le(most_s + self.slack_s(fastest.end_s()))
            }
            None => !Lanes::ZERO,
        }
    }

    #[inline(always)]
    fn waiting_s(&self, span: Span) -> Lanes {
        (span.earliest_s - span.latest_s.fast_max(self.opens_s)).fast_max(Lanes::ZERO)
    }

    /// `seconds` and the break's length, where the route can neither end early enough nor leave late enough to skip it.
    #[inline(always)]
    fn with_break<K: Kernel>(&self, seconds: Lanes, span: Span, last_ready_s: Lanes) -> Lanes {
        let Some(rest) = self.rest.as_ref().filter(|_| K::takes(Feature::Break)) else { return seconds };
        let slack_s = self.slack_s(span.end_s());
        let ends_late =
            span.end_s().simd_gt(rest.latest_s + slack_s) | last_ready_s.simd_gt(rest.latest_after_s + slack_s);
        let leaves_early = (span.latest_s + slack_s).simd_lt(rest.latest_after_s);
        select(ends_late & leaves_early, seconds + rest.length_s, seconds)
    }
}
