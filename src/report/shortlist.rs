//! The few plans of a front that differ enough to matter, and what each changes, in words.

use std::collections::BTreeSet;

use super::day::TypeCounts;
use super::table::{counted, grouped, in_a_row, money, with_currency};
use crate::error::Result;
use crate::formats::SolutionRecord;
use crate::pareto::choice::{Criterion, Offer};

const MOST_PLANS: usize = 5;
/// Two plans differ enough if they are this share of the cheapest plan's CO2 or hours apart, and also by these amounts.
const LEAST_SHARE: f64 = 0.01;
const LEAST_KG: f64 = 1.0;
const LEAST_HOURS: f64 = 0.1;

pub struct Shortlist {
    /// Their places in the front, in order.
    pub plans: Vec<usize>,
    offers: Vec<Offer>,
    /// The cheapest plan comes first.
    named: [(&'static str, usize); 4],
    carbon_price: f64,
    currency: Option<String>,
}

impl Shortlist {
    pub fn new(offers: Vec<Offer>, carbon_price: f64, currency: Option<&str>) -> Result<Self> {
        let named = [
            ("cheapest", Criterion::Cheapest.choose(&offers)?),
            ("balanced", Criterion::CarbonPrice(carbon_price).choose(&offers)?),
            ("greenest", Criterion::Greenest.choose(&offers)?),
            ("fastest", Criterion::Fastest.choose(&offers)?),
        ];
        let [cheapest, balanced, greenest, fastest] = named.map(|(_, plan)| plan);
        let mut list =
            Self { plans: vec![cheapest], offers, named, carbon_price, currency: currency.map(String::from) };
        for plan in [balanced, greenest] {
            list.plans.extend(list.stands_apart(plan).then_some(plan));
        }
        let least_hours = LEAST_HOURS.max(LEAST_SHARE * list.cheapest().hours);
        let is_faster =
            list.plans.iter().all(|&plan| list.offers[plan].hours - list.offers[fastest].hours >= least_hours);
        list.plans.extend(is_faster.then_some(fastest));
        while let Some(plan) = list.best_between().filter(|_| list.plans.len() < MOST_PLANS) {
            list.plans.push(plan);
        }
        list.plans.sort_unstable();
        Ok(list)
    }

    fn cheapest(&self) -> &Offer {
        &self.offers[self.cheapest_plan()]
    }

    pub fn cheapest_plan(&self) -> usize {
        self.named[0].1
    }

    fn least_kg(&self) -> f64 {
        LEAST_KG.max(LEAST_SHARE * self.cheapest().co2_kg)
    }

    fn stands_apart(&self, plan: usize) -> bool {
        self.plans
            .iter()
            .all(|&listed| (self.offers[listed].co2_kg - self.offers[plan].co2_kg).abs() >= self.least_kg())
    }

    /// The plan whose cost is furthest below the line between the two listed plans that it lies between in CO2.
    fn best_between(&self) -> Option<usize> {
        let listed = || self.plans.iter().map(|&plan| &self.offers[plan]);
        let by_co2 = |a: &&Offer, b: &&Offer| a.co2_kg.total_cmp(&b.co2_kg);
        let gain = |plan: usize| {
            let own = &self.offers[plan];
            let greener = listed().filter(|other| other.co2_kg < own.co2_kg).max_by(by_co2)?;
            let cheaper = listed().filter(|other| other.co2_kg > own.co2_kg).min_by(by_co2)?;
            let share = (cheaper.co2_kg - own.co2_kg) / (cheaper.co2_kg - greener.co2_kg);
            let on_line = cheaper.total_cost + share * (greener.total_cost - cheaper.total_cost);
            (own.co2_kg < self.cheapest().co2_kg && on_line > own.total_cost)
                .then_some((plan, on_line - own.total_cost))
        };
        let gains = (0..self.offers.len()).filter(|&plan| self.stands_apart(plan)).filter_map(gain);
        gains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(plan, _)| plan)
    }

    /// `cheapest, balanced`. It is empty for a plan that has no name.
    pub fn names_of(&self, plan: usize) -> String {
        let names = self.named.iter().filter(|(_, own)| *own == plan).map(|(name, _)| *name);
        names.collect::<Vec<_>>().join(", ")
    }

    fn per_tonne(&self, price: f64) -> String {
        format!("{} a tonne", with_currency(grouped(price, 0), self.currency.as_deref()))
    }

    /// One sentence on whether less CO2 is worth its price. A front of one plan has none.
    pub fn verdict(&self) -> Option<String> {
        let (balanced, cheapest, price) = (self.named[1].1, self.cheapest(), self.per_tonne(self.carbon_price));
        let saves = |offer: &&Offer| cheapest.co2_kg - offer.co2_kg >= self.least_kg();
        let prices = self.offers.iter().filter(saves).filter_map(|offer| offer.cost_per_tonne_saved(cheapest));
        Some(match prices.reduce(f64::min) {
            _ if self.offers.len() == 1 => return None,
            Some(least) if least <= self.carbon_price => {
                let saved_kg = grouped(cheapest.co2_kg - self.offers[balanced].co2_kg, 1);
                format!(
                    "At a carbon price of {price}, the balanced plan ({balanced}) is the best, and saves {saved_kg} kg of CO2."
                )
            }
            Some(least) => format!(
                "Less CO2 is not worth its price here: a saving that matters costs at least {}, and the carbon price is {price}.",
                self.per_tonne(least)
            ),
            None => "Less CO2 is not worth a choice here: no plan saves enough to matter against the cheapest.".into(),
        })
    }

    /// What `plan` changes against the cheapest, as the rest of a sentence. The records are those of the two.
    pub fn difference(&self, plan: usize, [record, cheapest_record]: [&SolutionRecord; 2]) -> String {
        let (own, cheapest) = (&self.offers[plan], self.cheapest());
        let (saved_kg, extra) =
            (cheapest.co2_kg - own.co2_kg, money(own.total_cost - cheapest.total_cost, self.currency.as_deref()));
        let effect = match own.cost_per_tonne_saved(cheapest) {
            Some(price) => {
                format!("saves {} kg of CO2 for {extra} more ({})", grouped(saved_kg, 1), self.per_tonne(price))
            }
            None => format!("costs {extra} more and emits {} kg more CO2", grouped(-saved_kg, 1)),
        };
        let apart = |change: f64, least: f64, unit: &str, [more, less]: [&str; 2]| {
            (change.abs() >= least)
                .then(|| format!("{:.1} {unit} {}", change.abs(), if change > 0.0 { more } else { less }))
        };
        let parts = [
            Some(other_trucks(record, cheapest_record).unwrap_or_else(|| other_routes(record, cheapest_record))),
            apart(own.hours - cheapest.hours, LEAST_HOURS, "hours", ["more work", "less work"]),
            apart(average_kmh(record) - average_kmh(cheapest_record), 1.0, "km/h", ["more speed", "less speed"]),
        ];
        format!("{effect}, with {}", in_a_row(&Vec::from_iter(parts.into_iter().flatten())))
    }
}

/// `1 electric in place of 1 rigid`. There is none if both plans use the same trucks.
fn other_trucks(plan: &SolutionRecord, other: &SolutionRecord) -> Option<String> {
    let [own, others] = [plan, other].map(|plan| {
        TypeCounts::new(plan.routes.iter().map(|route| Some(route.truck.as_deref().unwrap_or_default()))).0
    });
    let [added, dropped] = [[&own, &others], [&others, &own]].map(|[more, fewer]| {
        let surplus = more.iter().map(|(name, count)| (name, count.saturating_sub(*fewer.get(name).unwrap_or(&0))));
        let words = |(name, count): (&String, usize)| {
            if name.is_empty() { counted(count, "truck") } else { format!("{count} {name}") }
        };
        in_a_row(&Vec::from_iter(surplus.filter(|&(_, count)| count > 0).map(words)))
    });
    match (added.is_empty(), dropped.is_empty()) {
        (true, true) => None,
        (false, true) => Some(format!("{added} more")),
        (true, false) => Some(format!("{dropped} fewer")),
        (false, false) => Some(format!("{added} in place of {dropped}")),
    }
}

fn other_routes(plan: &SolutionRecord, other: &SolutionRecord) -> String {
    let known: BTreeSet<_> = other.routes.iter().map(|route| (&route.truck, route.stops())).collect();
    match plan.routes.iter().filter(|route| !known.contains(&(&route.truck, route.stops()))).count() {
        0 => "the same routes".into(),
        count => counted(count, "other route"),
    }
}

/// The mean speed while its trucks drive.
fn average_kmh(plan: &SolutionRecord) -> f64 {
    let legs = || {
        plan.routes
            .iter()
            .flat_map(|route| route.legs_m.iter().zip(&route.speeds_kmh))
            .filter(|(metres, _)| **metres > 0.0)
    };
    legs().map(|(metres, _)| metres).sum::<f64>() / legs().map(|(metres, kmh)| metres / kmh).sum::<f64>()
}
