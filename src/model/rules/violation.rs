//! The ways in which one route can break a rule, and the words for them.

use crate::model::feature::Feature;
use crate::model::instance::Instance;
use crate::model::truck_type::TruckType;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Violation {
    Overweight {
        load_kg: f64,
    },
    /// `limit` is a place among the fleet's further capacities.
    OverLimit {
        limit: usize,
        amount: f64,
    },
    NotAllowed {
        customer: usize,
    },
    KeptApart {
        pair: [usize; 2],
    },
    TooManyReloads {
        reloads: usize,
    },
    TooFar {
        metres: f64,
    },
    WrongTrip {
        customer: usize,
    },
    OwnRule,
    WrongDeparture {
        departure_s: f64,
    },
    Late {
        customer: usize,
        start_s: f64,
    },
    LateReturn {
        end_s: f64,
    },
    LateReload {
        arrive_s: f64,
    },
    LongShift {
        duration_s: f64,
    },
    LongDrive {
        driving_s: f64,
        most_s: f64,
    },
    LateBreak {
        customer: usize,
        start_s: f64,
        latest_s: f64,
    },
    MissingBreak,
    OutOfRange {
        kwh: f64,
        battery_kwh: f64,
    },
}

impl Violation {
    /// The word or two that a list of faults puts first.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Overweight { .. } | Self::OverLimit { .. } => "overloaded",
            Self::NotAllowed { .. } | Self::KeptApart { .. } | Self::WrongTrip { .. } | Self::OwnRule => "not allowed",
            Self::WrongDeparture { .. } => "wrong departure",
            Self::Late { .. } | Self::LateReturn { .. } | Self::LateReload { .. } => "late",
            Self::TooManyReloads { .. } => "too many trips",
            Self::TooFar { .. } => "too far",
            Self::LongDrive { .. } => "long drive",
            Self::LongShift { .. } => "long shift",
            Self::LateBreak { .. } => "late break",
            Self::MissingBreak => "no break",
            Self::OutOfRange { .. } => "out of range",
        }
    }

    /// The node at which it happens. A fault of the whole route is put at its depot.
    pub fn node(self, truck: &TruckType) -> usize {
        match self {
            Self::NotAllowed { customer }
            | Self::WrongTrip { customer }
            | Self::KeptApart { pair: [customer, _] }
            | Self::Late { customer, .. }
            | Self::LateBreak { customer, .. } => customer,
            Self::LateReturn { .. } if !truck.is_open => truck.end,
            _ => truck.start,
        }
    }

    /// The rest of a sentence that begins with the name of the route or its truck.
    pub fn describe(self, instance: &Instance, truck: &TruckType) -> String {
        let (units, [opens, closes]) = (instance.typed_units(), truck.hours_in_words());
        let after = |at_s: f64, limit_s: f64| {
            let minutes = ((at_s - limit_s) / 60.0 - 1e-6).ceil();
            format!("at {}, {minutes} min after {}", units.moment(at_s), units.moment(limit_s))
        };
        match self {
            Self::Overweight { load_kg } => {
                // A sum of decimal weights shows its rounding, unless that is what overloads the truck.
                let in_grams = (load_kg * 1e3).round() / 1e3;
                let shown_kg = if in_grams > truck.vehicle.capacity_kg { in_grams } else { load_kg };
                let [load, capacity] = [shown_kg, truck.vehicle.capacity_kg].map(|kg| units.mass(kg));
                format!("carries {load}, above the capacity of {capacity}")
            }
            Self::OverLimit { limit, amount } => {
                let heading = &instance.fleet().limit_headings[limit];
                format!("carries {amount} `{heading}`, above the limit of {}", truck.limits[limit])
            }
            Self::NotAllowed { customer } => format!("may not serve {}, by its `trucks`", instance.label(customer)),
            Self::KeptApart { pair: [a, b] } => {
                format!("has both {} and {}, which are kept apart", instance.label(a), instance.label(b))
            }
            Self::WrongTrip { customer } => format!("cannot serve {} on that trip", instance.label(customer)),
            Self::OwnRule => "is not accepted by the instance's rule".into(),
            Self::TooManyReloads { reloads } => {
                format!("makes {} trips, but `reloads` is {}", reloads + 1, truck.reloads)
            }
            Self::TooFar { metres } => format!("drives {:.1} km, above `max_km` ({})", metres / 1000.0, truck.max_km),
            Self::WrongDeparture { departure_s } => {
                format!("leaves at {}, but {opens} at {}", units.moment(departure_s), units.moment(truck.opens_s))
            }
            Self::Late { customer, start_s } => {
                let buffer = if instance.fleet().buffer_s > 0.0 { " with `buffer_min` taken off" } else { "" };
                let allowance = if instance.has(Feature::Lateness) { " and `lateness` has run out" } else { "" };
                format!(
                    "starts a delivery {}, when it is due{buffer}{allowance}",
                    after(start_s, instance.places()[customer].due_s)
                )
            }
            Self::LateReturn { end_s } => format!("ends its day {}, when {closes}", after(end_s, truck.last_return_s)),
            Self::LateReload { arrive_s } => {
                format!("comes to reload {}, when the depot closes", after(arrive_s, truck.last_reload_s))
            }
            Self::LongDrive { driving_s, most_s } => {
                let [hours, most] = [driving_s, most_s].map(|seconds| seconds / 3600.0);
                format!("drives for {hours:.2} hours without a break, above `after_driving_hours` ({most})")
            }
            Self::LongShift { duration_s } => {
                let [hours, most] = [duration_s, truck.max_shift_s].map(|seconds| seconds / 3600.0);
                format!("is out for {hours:.2} hours, above `max_shift_hours` ({most})")
            }
            Self::LateBreak { start_s, latest_s, .. } => {
                format!("starts its break {}, the latest start", after(start_s, latest_s))
            }
            Self::MissingBreak => "takes no break, though it is out at the latest start of the `break`".into(),
            Self::OutOfRange { kwh, battery_kwh } => {
                format!("needs {kwh:.1} kWh, above its battery's {battery_kwh:.1}")
            }
        }
    }
}
