//! The totals of each fleet over the days, and their tables.

use serde::Serialize;

use crate::error::{Error, Result};
use crate::model::{Fleet, Solution};
use crate::report::assumptions::co2_basis;
use crate::report::day::Day;
use crate::report::table::{Table, counted, grouped, money, printable, with_currency};
use crate::report::truck_day::TruckDay;
use crate::report::warnings;

#[derive(Serialize)]
pub struct Days {
    #[serde(skip)]
    pub title: String,
    /// The name of the plan that is taken from each front.
    pub plan: &'static str,
    pub currency: Option<String>,
    /// There is at least one, and all have the same dates.
    pub fleets: Vec<FleetDays>,
}

#[derive(Serialize)]
pub struct FleetDays {
    pub(super) name: String,
    #[serde(flatten)]
    totals: Totals,
    /// These are against the first fleet. There are none for that, nor for one that serves other orders.
    extra_cost: Option<f64>,
    co2_saved_kg: Option<f64>,
    /// There is none unless CO2 is saved.
    cost_per_tonne_saved: Option<f64>,
    pub(super) co2_basis: String,
    pub(super) days: Vec<DayPlan>,
}

#[derive(Serialize)]
pub struct DayPlan {
    pub(super) date: String,
    /// The name of its front's file.
    pub(super) front: String,
    #[serde(flatten)]
    totals: Totals,
    trucks: usize,
    pub(super) unserved_orders: Vec<String>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Copy, Default, Serialize)]
struct Totals {
    /// This includes the standing cost.
    total_cost: f64,
    standing_cost: f64,
    co2_kg: f64,
    distance_km: f64,
    unserved: usize,
}

/// What a fleet costs for a day, whether it is used or not.
pub fn standing_cost(fleet: &Fleet) -> Result<f64> {
    let mut of_types = fleet.types.iter().filter(|truck| truck.standing_cost > 0.0).map(|truck| {
        let count = truck.count.or(fleet.vehicles.filter(|_| fleet.types.len() == 1)).ok_or_else(|| {
            Error::input(format!("the type `{}` has a `standing_cost`, but no `count`", truck.name))
                .remedy("say how many of them there are")
        })?;
        Ok(count as f64 * truck.standing_cost)
    });
    of_types.try_fold(0.0, |sum, cost: Result<f64>| Ok(sum + cost?))
}

impl DayPlan {
    pub fn new(date: &str, front: String, plan: &Solution) -> Result<Self> {
        let (instance, standing_cost) = (plan.instance(), standing_cost(plan.instance().fleet())?);
        let unserved_orders: Vec<String> =
            plan.unserved().iter().map(|&order| instance.nodes()[order].name.clone()).collect();
        let (day, trucks) =
            (Day::of_instance(instance), TruckDay::all_of(&plan.into(), instance.nodes(), instance.fleet())?);
        let totals = Totals {
            total_cost: plan.total_cost() + standing_cost,
            standing_cost,
            co2_kg: plan.co2_kg(),
            distance_km: trucks.iter().map(TruckDay::distance_km).sum(),
            unserved: unserved_orders.len(),
        };
        let warnings = trucks.iter().flat_map(|truck| warnings::of_truck(truck, &day)).collect();
        Ok(Self { date: date.into(), front, totals, trucks: trucks.len(), unserved_orders, warnings })
    }
}

impl FleetDays {
    /// `first` is the first fleet, unless this is that.
    pub fn new(name: String, fleet: &Fleet, days: Vec<DayPlan>, first: Option<&Self>) -> Self {
        let totals = days.iter().map(|day| day.totals).fold(Totals::default(), |sum, day| Totals {
            total_cost: sum.total_cost + day.total_cost,
            standing_cost: sum.standing_cost + day.standing_cost,
            co2_kg: sum.co2_kg + day.co2_kg,
            distance_km: sum.distance_km + day.distance_km,
            unserved: sum.unserved + day.unserved,
        });
        let serves_the_same =
            |first: &&Self| first.days.iter().zip(&days).all(|(a, b)| a.unserved_orders == b.unserved_orders);
        let base = first.filter(serves_the_same).map(|first| first.totals);
        let (extra_cost, co2_saved_kg) =
            base.map(|base| (totals.total_cost - base.total_cost, base.co2_kg - totals.co2_kg)).unzip();
        let cost_per_tonne_saved =
            extra_cost.zip(co2_saved_kg).filter(|&(_, kg)| kg > 1e-9).map(|(cost, kg)| 1000.0 * cost / kg);
        Self { name, totals, extra_cost, co2_saved_kg, cost_per_tonne_saved, co2_basis: co2_basis(fleet), days }
    }
}

impl Totals {
    const HEADINGS: [&str; 4] = ["cost", "CO2 kg", "km", "unserved"];

    fn cells(&self) -> [String; 4] {
        [grouped(self.total_cost, 2), grouped(self.co2_kg, 1), grouped(self.distance_km, 0), self.unserved.to_string()]
    }
}

impl Days {
    pub(super) fn heading(&self) -> String {
        let currency = self.currency.as_ref().map(|label| format!(", costs in {label}")).unwrap_or_default();
        format!(
            "{}, {}: the {} plan of each{currency}",
            self.title,
            counted(self.fleets[0].days.len(), "day"),
            self.plan
        )
    }

    pub(super) fn totals_table(&self) -> Table {
        let mut table = Table::new(std::iter::once("fleet").chain(Totals::HEADINGS));
        table.rows = self
            .fleets
            .iter()
            .map(|fleet| [std::slice::from_ref(&fleet.name), &fleet.totals.cells()[..]].concat())
            .collect();
        if self.fleets.iter().any(|fleet| fleet.totals.standing_cost > 0.0) {
            table.insert_column(
                2,
                "of it standing",
                self.fleets.iter().map(|fleet| grouped(fleet.totals.standing_cost, 2)),
            );
        }
        if self.fleets.len() > 1 {
            let prices = self.fleets.iter().map(|fleet| fleet.cost_per_tonne_saved.map(|price| grouped(price, 0)));
            table.insert_column(table.headings.len(), "a tonne saved", prices.map(Option::unwrap_or_default));
        }
        table
    }

    /// A row for each date and fleet, with the day that it is of.
    pub(super) fn days_table(&self) -> (Table, Vec<&DayPlan>) {
        let mut table = Table::new(["date", "fleet", "trucks"].into_iter().chain(Totals::HEADINGS));
        let mut days = Vec::new();
        for date in 0..self.fleets[0].days.len() {
            for (fleet, day) in self.fleets.iter().map(|fleet| (fleet, &fleet.days[date])) {
                table.rows.push(
                    [&[day.date.clone(), fleet.name.clone(), day.trucks.to_string()], &day.totals.cells()[..]].concat(),
                );
                days.push(day);
            }
        }
        (table, days)
    }

    /// A sentence for each fleet after the first.
    pub(super) fn verdicts(&self) -> impl Iterator<Item = String> {
        let (first, currency) = (&self.fleets[0].name, self.currency.as_deref());
        self.fleets[1..].iter().map(
            move |FleetDays { name, extra_cost, co2_saved_kg, cost_per_tonne_saved, .. }| {
                let Some((extra, saved_kg)) = extra_cost.zip(*co2_saved_kg) else {
                    return format!("{name} serves other orders than {first}, so the two are not compared.");
                };
                let (cost, kg) = (money(extra.abs(), currency), grouped(saved_kg.abs(), 1));
                let price = cost_per_tonne_saved.filter(|&price| price > 0.0);
                let price =
                    price.map(|price| format!(": {} for each tonne saved", with_currency(grouped(price, 0), currency)));
                let [dearer, dirtier] = [extra, -saved_kg].map(|change| if change > 0.0 { "more" } else { "less" });
                format!(
                    "Against {first}, {name} costs {cost} {dearer} and emits {kg} kg {dirtier} CO2{}.",
                    price.unwrap_or_default()
                )
            },
        )
    }

    pub fn to_text(&self) -> String {
        let verdicts: String = self.verdicts().map(|verdict| printable(&verdict) + "\n").collect();
        format!(
            "{}\n\n{}\n{}\n{verdicts}",
            printable(&self.heading()),
            self.days_table().0.to_text(),
            self.totals_table().to_text()
        )
    }
}
