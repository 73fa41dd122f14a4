//! One truck type at one weight, as the estimates see it.

use super::lanes::{Lanes, select, splat};
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{BreakRule, Departure, Feature, Graph, Kernel, TruckType, Visit};
use crate::search::RoadMap;
use crate::speed::Weighting;

/// Limits are relaxed by this share, so that single precision does not hide a route that only just keeps them.
const ROUNDING: f64 = 4e-6;
/// A truck that has to wait is taken to drive this share of its route at the thriftiest pace instead.
const SLOWED_SHARE: f64 = 0.5;

/// The way between two places.
#[derive(Clone, Copy)]
pub struct Arcs {
    pub metres: Lanes,
    /// The least time that the road allows. It is read only on a day with road times.
    pub road_s: Lanes,
}

/// What driving at one pace takes of some quantity, such as the weighted cost.
#[derive(Clone, Copy)]
pub struct Tariff {
    pace: Lanes,
    per_m_at_pace: Lanes,
    engine_per_s: Lanes,
    wage_per_s: Lanes,
    rolling_per_m: Lanes,
    drag_per_m: Lanes,
    pub per_kg_m: Lanes,
}

impl Tariff {
    fn new(truck: &TruckType, pace: f64, on_fuel: f64, wage_per_s: f64) -> Self {
        let fuel = &truck.fuel;
        let rolling_per_m = on_fuel * fuel.rolling_cost(1.0, 0.0);
        Self {
            pace: splat(pace),
            per_m_at_pace: splat(rolling_per_m + on_fuel * fuel.motion_cost_per_m(pace) + wage_per_s * pace),
            engine_per_s: splat(on_fuel * fuel.cost.engine_per_s),
            wage_per_s: splat(wage_per_s),
            rolling_per_m: splat(rolling_per_m),
            drag_per_m: splat(on_fuel * fuel.cost.drag_per_m),
            per_kg_m: splat(on_fuel * fuel.cost.rolling_per_kg_m),
        }
    }

    /// What the arcs take of an empty truck.
    #[inline(always)]
    pub fn of(&self, arcs: Arcs, has_road_times: bool) -> Lanes {
        if !has_road_times {
            return self.per_m_at_pace * arcs.metres;
        }
        let seconds = arcs.seconds_at(self.pace, true);
        let speed = arcs.metres / seconds;
        let fuel = self.engine_per_s * seconds + (self.rolling_per_m + self.drag_per_m * speed * speed) * arcs.metres;
        // A leg of no length burns nothing, but its time is paid.
        (fuel & arcs.metres.simd_gt(Lanes::ZERO)) + self.wage_per_s * seconds
    }
}

impl Arcs {
    #[inline(always)]
    pub fn seconds_at(self, pace: Lanes, has_road_times: bool) -> Lanes {
        if has_road_times { self.road_s.fast_max(self.metres * pace) } else { self.metres * pace }
    }
}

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

/// The break, on clocks that leave it out.
#[derive(Clone, Copy)]
struct Rest {
    length_s: Lanes,
    latest_s: Lanes,
    /// What the clocks show for the break's latest start, once the break is left out.
    latest_after_s: Lanes,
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
    /// Whether the cruising pace is slower than top speed. If not, one clock serves for both.
    pub can_hurry: bool,
    /// What a second that is made up at top speed costs.
    hurry_cost_per_s: Lanes,
    /// So much waiting for each metre of a route costs nothing, since the truck saves as much by driving slower.
    free_waiting_per_m: Lanes,
    pub opens_s: Lanes,
    pub closes_s: Lanes,
    pub last_departure_s: Lanes,
    /// The tolerance of the model, and the rounding of times that the break has made negative.
    least_slack_s: Lanes,
    sliding_shift_s: Option<Lanes>,
    rest: Option<Rest>,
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
        let battery =
            |_| (Tariff::new(truck, truck.thriftiest_pace, 1.0, 0.0), splat(truck.max_fuel_cost * (1.0 + ROUNDING)));
        Self {
            map,
            start: truck.start as u16,
            end: truck.end as u16,
            has_road_times: graph.has(Feature::RoadTimes),
            cost: Tariff::new(truck, weighting.cruise_pace, weighting.on_fuel, weighting.cost_per_s),
            fixed_cost: splat(weighting.fixed_cost),
            cost_per_s: splat(weighting.cost_per_s),
            battery: truck.electric.map(battery),
            fastest_pace: splat(truck.fastest_pace),
            cruise_pace: splat(weighting.cruise_pace),
            can_hurry: gain_per_m > 0.0,
            hurry_cost_per_s: splat((per_m_at(truck.fastest_pace) - weighting.cost_per_m) / gain_per_m),
            free_waiting_per_m: splat(if weighting.cost_per_s > 0.0 {
                SLOWED_SHARE * saving_per_m / weighting.cost_per_s
            } else {
                0.0
            }),
            opens_s: splat(opens_s),
            closes_s: splat(closes_s),
            last_departure_s: splat(if truck.departure == Departure::Free { closes_s } else { opens_s }),
            least_slack_s: splat(2.0 * TIME_SLACK_S + ROUNDING * break_rule.map_or(0.0, |rule| 2.0 * rule.length_s)),
            sliding_shift_s: truck.has_sliding_shift().then(|| splat(truck.max_shift_s)),
            rest: break_rule.map(rest),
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
    pub fn hurry_cost(&self, late_s: Lanes, fastest_late_s: Lanes) -> Lanes {
        let late_s = late_s.fast_max(Lanes::ZERO);
        let gain_s = late_s + (-fastest_late_s).fast_max(self.least_slack_s);
        self.hurry_cost_per_s * late_s * (late_s / gain_s)
    }

    /// The wages for waiting and for the break. `last_ready_s` is the latest opening of a window on the route.
    #[inline(always)]
    pub fn idle_cost<K: Kernel>(&self, cruising: Span, metres: Lanes, last_ready_s: Lanes) -> Lanes {
        let paid_s = (self.waiting_s(cruising) - self.free_waiting_per_m * metres).fast_max(Lanes::ZERO);
        self.cost_per_s * self.with_break::<K>(paid_s, cruising, last_ready_s)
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
