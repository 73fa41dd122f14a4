//! The geometry of the best schedule.
//!
//! Plot time, less the service so far, against the distance so far. Each window is then a vertical gate, and the
//! string pulled taut through the gates minimises every convex cost of pace at once. Its free end leaves at the
//! cruising pace.

use std::hint::select_unpredictable;

/// A stop's window in those coordinates. The first gate is the departure and the last the return.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gate {
    pub at_m: f64,
    pub opens_s: f64,
    pub closes_s: f64,
}

/// A straight piece of the string, from where the one before ended up to the gate `end`.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub end: usize,
    pub metres: f64,
    /// The slope. Above the thriftiest pace, the difference is spent waiting.
    pub pace: f64,
}

/// Pulls the string from `height_s` at the gate `anchor` through the rest, which are known to be passable.
/// Adds its stretches, and returns its final height.
pub fn pull(
    gates: &[Gate],
    mut anchor: usize,
    mut height_s: f64,
    cruise_pace: f64,
    stretches: &mut Vec<Stretch>,
) -> f64 {
    let last = gates.len() - 1;
    while anchor < last {
        let from_m = gates[anchor].at_m;
        let (end, pace, end_s) = match gates[anchor + 1] {
            next if next.at_m > from_m => next_bend(gates, anchor, height_s, cruise_pace),
            // With no distance to spread time over, the truck waits on the spot, or the leg joins the next stretch.
            next if next.opens_s > height_s => (anchor + 1, f64::INFINITY, next.opens_s),
            _ if anchor + 1 == last => (last, cruise_pace, height_s),
            _ => {
                anchor += 1;
                continue;
            }
        };
        stretches.push(Stretch { end, metres: gates[end].at_m - from_m, pace });
        (anchor, height_s) = (end, end_s);
    }
    height_s
}

/// Narrows the funnel of straight lines from the anchor until it shuts or the route ends.
/// Returns the gate where the string next bends, the slope up to it, and the height there.
fn next_bend(gates: &[Gate], anchor: usize, height_s: f64, cruise_pace: f64) -> (usize, f64, f64) {
    let (from_m, last) = (gates[anchor].at_m, gates.len() - 1);
    let cruising_s = |gate: &Gate| height_s + cruise_pace * (gate.at_m - from_m);
    let free_end = (last, cruise_pace, cruising_s(&gates[last]));
    // Most strings never bend, and this test needs no division.
    if gates[anchor + 1..].iter().all(|gate| (gate.opens_s..=gate.closes_s).contains(&cruising_s(gate))) {
        return free_end;
    }
    let (mut floor, mut floor_gate) = (f64::NEG_INFINITY, anchor);
    let (mut ceiling, mut ceiling_gate) = (f64::INFINITY, anchor);
    let mut wanted = cruise_pace;
    for (index, gate) in gates.iter().enumerate().skip(anchor + 1) {
        let per_m = 1.0 / (gate.at_m - from_m);
        let (least, most) = ((gate.opens_s - height_s) * per_m, (gate.closes_s - height_s) * per_m);
        if least > ceiling || most < floor {
            wanted = if least > ceiling { least } else { most };
            break;
        }
        floor_gate = select_unpredictable(least >= floor, index, floor_gate);
        ceiling_gate = select_unpredictable(most <= ceiling, index, ceiling_gate);
        (floor, ceiling) = (if least > floor { least } else { floor }, if most < ceiling { most } else { ceiling });
    }
    if wanted > ceiling {
        (ceiling_gate, ceiling, gates[ceiling_gate].closes_s)
    } else if wanted < floor {
        (floor_gate, floor, gates[floor_gate].opens_s)
    } else {
        free_end
    }
}

/// Where a string whose near end is free too, and so also lies at the cruising pace, first touches a gate.
#[derive(Clone, Copy)]
pub struct FreeStart {
    pub departure_s: f64,
    pub gate: usize,
    pub height_s: f64,
}

/// The best departure; of equally good times, the earliest. `driving_s` is the cruising time up to each gate.
pub fn free_start(gates: &[Gate], driving_s: impl Iterator<Item = f64>) -> FreeStart {
    let unbounded = |departure_s: f64| FreeStart { departure_s, gate: 0, height_s: departure_s };
    let (mut earliest, mut latest) = (unbounded(f64::NEG_INFINITY), unbounded(f64::INFINITY));
    for (index, driving_s) in driving_s.enumerate() {
        let gate = &gates[index];
        let touching = |height_s: f64| FreeStart { departure_s: height_s - driving_s, gate: index, height_s };
        let (at_opening, at_closing) = (touching(gate.opens_s), touching(gate.closes_s));
        if at_opening.departure_s > latest.departure_s {
            return latest;
        }
        if at_closing.departure_s < earliest.departure_s {
            break;
        }
        if at_opening.departure_s > earliest.departure_s {
            earliest = at_opening;
        }
        if at_closing.departure_s < latest.departure_s {
            latest = at_closing;
        }
    }
    earliest
}
