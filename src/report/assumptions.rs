//! The wage, prices, trucks and rules that a front's figures rest on, in plain words.

use std::ops::Range;

use super::table::{grouped, money};
use crate::error::{Result, culprits};
use crate::formats::FrontFile;
use crate::model::{Departure, Fleet, TruckType, clock_nearest_minute};

/// Each is a subject and what was assumed of it.
pub fn assumptions(file: &FrontFile) -> Result<Vec<(String, String)>> {
    // Another tool's front may not say what it assumed.
    let Some(settings) = &file.settings else { return Ok(Vec::new()) };
    let fleet = file.fleet()?;
    let mut rows = of_types(&fleet, file.currency());
    let mut add = |subject: &str, text: String| rows.push((subject.into(), text));
    if let Some(most) = fleet.vehicles {
        add("In all", format!("At most {most} on the road."));
    }
    let start = match fleet.types[0].departure {
        Departure::Fixed => "Trucks leave when their depot opens.",
        Departure::Free => "Trucks leave when it suits their route.",
    };
    add("Paid time", format!("{start} Drivers are paid from then until their day ends, waiting included."));
    if let Some(rule) = fleet.break_rule {
        let [earliest, latest] = [rule.earliest_s, rule.latest_s].map(clock_nearest_minute);
        let when = match rule.has_deadline() {
            true => format!(", starting between {earliest} and {latest}"),
            false if rule.earliest_s > 0.0 => format!(", starting at {earliest} or later"),
            false => String::new(),
        };
        let driving = rule.most_driving_s.is_finite().then(|| {
            format!(" Nobody drives for more than {} hours before it or after it.", plain(rule.most_driving_s / 3600.0))
        });
        add("Break", format!("{} paid minutes{when}.{}", plain(rule.length_s / 60.0), driving.unwrap_or_default()));
    }
    if fleet.buffer_s > 0.0 {
        add(
            "Windows",
            format!("Unloading starts at least {} minutes before a window closes.", plain(fleet.buffer_s / 60.0)),
        );
    }
    if fleet.most_late_s > 0.0 {
        let (minutes, cost) =
            (plain(fleet.most_late_s / 60.0), money(60.0 * fleet.types[0].cost_per_late_s, file.currency()));
        add("Lateness", format!("Unloading may start up to {minutes} minutes late, at {cost} a minute."));
    }
    let roads = match settings.travel_time_factor {
        None | Some(0.0) => "No road times were used, so only the truck limits the speed.".into(),
        Some(1.0) => "No leg is driven faster than its road time allows.".into(),
        Some(factor) => format!("No leg takes less than {} times its road time.", plain(factor)),
    };
    add("Roads", roads + " Fuel is estimated from speed and weight, without hills or traffic.");
    add("CO₂ basis", co2_basis(&fleet));
    add(
        "Carbon price",
        format!("A tonne of CO₂ less is worth {} in the balanced plan.", money(fleet.carbon_price(), file.currency())),
    );
    if file.baseline.is_some() {
        add("Today's plan", "Its trucks are taken to go as fast as the road and the truck allow.".into());
    }
    Ok(rows)
}

pub fn of_types(fleet: &Fleet, currency: Option<&str>) -> Vec<(String, String)> {
    let of_type = |truck: &TruckType| {
        let subject = if fleet.is_listed() { truck.name.clone() } else { "Trucks".into() };
        (subject, [body(truck, fleet), prices(truck, currency)].join(" "))
    };
    fleet.types.iter().map(of_type).collect()
}

/// Whether the factors count only what leaves the tailpipe, as far as their sizes tell.
pub fn co2_basis(fleet: &Fleet) -> String {
    /// The published kg a litre of diesel are 2.5 to 2.7 at the tailpipe, and 3.1 to 3.3 from well to wheel.
    const TAILPIPE_KG: Range<f64> = 2.4..2.9;
    const WELL_TO_WHEEL_KG: Range<f64> = 2.9..3.5;
    let mut factors: Vec<(bool, f64)> =
        fleet.types.iter().map(|truck| (truck.electric.is_some(), truck.co2_kg_per_energy)).collect();
    factors.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    factors.dedup();
    let words = |&(is_electric, kg): &(bool, f64)| match (is_electric, plain(kg)) {
        (true, _) if kg == 0.0 => "Electricity is counted at the tailpipe, as no CO₂.".to_owned(),
        (true, shown) => format!("Electricity, at {shown} kg a kWh, counts emissions upstream of the truck."),
        (false, shown) if TAILPIPE_KG.contains(&kg) => {
            format!("Diesel, at {shown} kg a litre, is counted at the tailpipe only.")
        }
        (false, shown) if WELL_TO_WHEEL_KG.contains(&kg) => {
            format!("Diesel, at {shown} kg a litre, is counted from well to wheel.")
        }
        (false, shown) => format!("Fuel at {shown} kg a litre is counted on the basis of that figure."),
    };
    let mut sentences: Vec<String> = factors.iter().map(words).collect();
    let counts_upstream = factors.iter().any(|&(is_electric, kg)| is_electric && kg > 0.0);
    if counts_upstream && factors.iter().any(|(is_electric, kg)| !is_electric && TAILPIPE_KG.contains(kg)) {
        sentences.push("That favours diesel, which emits about 3.18 kg a litre from well to wheel.".into());
    }
    sentences.join(" ")
}

fn body(truck: &TruckType, fleet: &Fleet) -> String {
    let limits = fleet.limit_headings.iter().zip(&truck.limits).filter(|(_, most)| most.is_finite());
    let limits: String = limits.map(|(heading, &most)| format!(" and {} {heading}", plain(most))).collect();
    let vehicle = &truck.vehicle;
    let facts = [
        truck.count.map(|count| match culprits(truck.vehicles.iter().map(|vehicle| vehicle.name.clone()), ", ") {
            names if names.is_empty() => format!("{count} available"),
            names => format!("{count} available ({names})"),
        }),
        Some(format!("{} kg{limits} of load", plain(vehicle.capacity_kg))),
        Some(if truck.fuel.curve().is_some() {
            "its own fuel curve".into()
        } else {
            format!("{} kg empty", plain(vehicle.curb_weight_kg))
        }),
        Some(format!("up to {} km/h", plain(vehicle.max_speed_kmh))),
        truck.consumption.map(|stated| {
            let unit = if truck.electric.is_some() { "kWh" } else { "litres" };
            format!("{} {unit} per 100 km half laden at {} km/h", plain(stated.per_100km), plain(stated.average_kmh))
        }),
        truck.electric.map(|electric| format!("a {} kWh battery", plain(electric.battery_kwh))),
        truck.hours_s.map(|hours_s| format!("working from {}", hours_s.map(clock_nearest_minute).join(" to "))),
        (truck.reloads > 0).then(|| {
            format!("up to {} trips with {} minutes to reload", truck.reloads + 1, plain(truck.reload_s / 60.0))
        }),
        truck.max_km.is_finite().then(|| format!("up to {} km a day", plain(truck.max_km))),
        truck.max_shift_hours.map(|hours| format!("shifts of up to {} hours", plain(hours))),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ") + "."
}

fn prices(truck: &TruckType, currency: Option<&str>) -> String {
    let (source, unit) = if truck.electric.is_some() { ("Electricity", "kWh") } else { ("Fuel", "litre") };
    let [wage, price, fixed] =
        [truck.wage_per_hour, truck.price_per_energy, truck.fixed_cost].map(|amount| money(amount, currency));
    let fixed = if truck.fixed_cost > 0.0 { format!(", and {fixed} for each truck used") } else { String::new() };
    let distance = (truck.cost_per_km > 0.0)
        .then(|| format!(" Each kilometre costs {} more.", money(truck.cost_per_km, currency)));
    let co2_kg = plain(truck.co2_kg_per_energy);
    let pay = &truck.pay;
    let least_pay =
        (pay.min_paid_s > 0.0).then(|| format!(" At least {} hours are paid.", plain(pay.min_paid_s / 3600.0)));
    let overtime = (pay.overtime_premium > 0.0).then(|| {
        let [hours, factor] = [pay.overtime_from_s / 3600.0, 1.0 + pay.overtime_premium].map(plain);
        format!(" Time after {hours} hours is paid at {factor} times the wage.")
    });
    let further: String = [distance, least_pay, overtime].into_iter().flatten().collect();
    format!("Wage {wage} an hour{fixed}. {source} at {price} and {co2_kg} kg of CO₂ a {unit}.{further}")
}

/// With no more decimals than it has, up to four.
fn plain(value: f64) -> String {
    grouped(value, 4).trim_end_matches('0').trim_end_matches('.').into()
}
