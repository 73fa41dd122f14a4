//! Plans in plain terms, and what choosing one costs.

use serde::Serialize;

use super::changes;
use super::consumption::{self, TruckConsumption};
use super::day::{Day, TypeCounts, UnservedOrder};
use super::savings::Savings;
use super::table::{Table, counted, printable, with_currency};
use super::truck_day::TruckDay;
use crate::baseline::{Baseline, Change};
use crate::error::{Result, culprits};
use crate::formats::{FrontFile, SolutionRecord};

use crate::model::{Route, Solution, clock_next_minute};
use crate::pareto::choice::{Criterion, Offer};

/// A chosen plan beside the cheapest.
#[derive(Serialize)]
pub struct Choice {
    #[serde(flatten)]
    pub plan: Figures,
    pub cheapest: Figures,
    pub extra_cost: f64,
    pub co2_saved_kg: f64,
    /// None if no CO2 is saved.
    pub cost_per_tonne_saved: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    pub unserved: Vec<UnservedOrder>,
    /// Against today's plan, if the front has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub savings: Option<Savings>,
    /// Against the plan that the run started from, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<Change>>,
    /// The setting, which `--balanced` goes by.
    carbon_price: f64,
    by_truck: Vec<TruckConsumption>,
    #[serde(skip)]
    today: Option<Figures>,
}

#[derive(Clone, Serialize)]
pub struct Figures {
    /// Its place in the front, from 0.
    pub index: usize,
    pub co2_kg: f64,
    pub hours: f64,
    pub trucks: usize,
    #[serde(skip_serializing_if = "TypeCounts::is_empty")]
    pub trucks_by_type: TypeCounts,
    pub fuel_cost: f64,
    pub driver_cost: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub lateness_cost: f64,
    pub total_cost: f64,
}

impl Figures {
    /// `types` has an entry for each route.
    fn new<'a>(
        index: usize,
        offer: Offer,
        types: impl ExactSizeIterator<Item = Option<&'a str>>,
        [fuel_cost, driver_cost, fixed_cost, distance_cost, lateness_cost]: [f64; 5],
    ) -> Self {
        let Offer { co2_kg, hours, total_cost, .. } = offer;
        let (trucks, trucks_by_type) = (types.len(), TypeCounts::new(types));
        Self {
            index,
            co2_kg,
            hours,
            trucks,
            trucks_by_type,
            fuel_cost,
            driver_cost,
            fixed_cost,
            distance_cost,
            lateness_cost,
            total_cost,
        }
    }

    pub fn of(index: usize, solution: &Solution) -> Self {
        let costs = [
            solution.fuel_cost(),
            solution.driver_cost(),
            solution.fixed_cost(),
            solution.distance_cost(),
            solution.lateness_cost(),
        ];
        Self::new(index, solution.offer(), solution.routes().iter().map(Route::truck), costs)
    }

    pub fn of_baseline(today: &Baseline) -> Self {
        let (amount, hours) = (today.amount(), today.total(Route::duration_s) / 3600.0);
        let offer = Offer { point: today.objectives(), co2_kg: amount.co2_kg, total_cost: amount.total_cost, hours };
        let costs =
            [Route::fuel_cost, Route::driver_cost, Route::fixed_cost, Route::distance_cost, Route::lateness_cost]
                .map(|cost| today.total(cost));
        Self::new(0, offer, today.routes.iter().map(Route::truck), costs)
    }

    pub fn all_in(front: &FrontFile) -> Result<Vec<Self>> {
        Self::of_records(front, &front.solutions)
    }

    /// Today's plan, if the front has one.
    pub fn today_in(front: &FrontFile) -> Result<Option<Self>> {
        let Some(today) = &front.baseline else { return Ok(None) };
        Ok(Self::of_records(front, std::slice::from_ref(&today.plan))?.pop())
    }

    fn of_records(front: &FrontFile, plans: &[SolutionRecord]) -> Result<Vec<Self>> {
        let figures = |(index, offer): (usize, Offer)| {
            let plan = &plans[index];
            let types = plan.routes.iter().map(|route| route.truck.as_deref());
            Self::new(
                index,
                offer,
                types,
                [plan.fuel_cost, plan.driver_cost, plan.fixed_cost, plan.distance_cost, plan.lateness_cost],
            )
        };
        Ok(front.offers_of(plans)?.into_iter().enumerate().map(figures).collect())
    }

    fn offer(&self) -> Offer {
        Offer {
            point: [self.co2_kg, self.total_cost],
            co2_kg: self.co2_kg,
            total_cost: self.total_cost,
            hours: self.hours,
        }
    }
}

impl Choice {
    pub fn from_file(front: &FrontFile, index: usize) -> Result<Self> {
        let (plans, fleet) = (Figures::all_in(front)?, front.fleet()?);
        let cheapest = Criterion::Cheapest.choose(&plans.iter().map(Figures::offer).collect::<Vec<_>>())?;
        let (plan, cheapest) = (plans[index].clone(), plans[cheapest].clone());
        // Another tool's front may lack the legs.
        let trucks = TruckDay::all_of(&front.solutions[index], front.nodes(), &fleet).unwrap_or_default();
        Ok(Self {
            extra_cost: plan.total_cost - cheapest.total_cost,
            co2_saved_kg: cheapest.co2_kg - plan.co2_kg,
            cost_per_tonne_saved: plan.offer().cost_per_tonne_saved(&cheapest.offer()),
            plan,
            cheapest,
            currency: front.currency().map(String::from),
            unserved: Day::of_file(front).unserved,
            savings: Savings::in_file(front, index),
            changes: front.changes_in(index),
            carbon_price: fleet.carbon_price(),
            by_truck: trucks.iter().map(TruckConsumption::from).collect(),
            today: Figures::today_in(front)?,
        })
    }

    pub fn to_text(&self) -> String {
        let money = |amount: f64| with_currency(format!("{amount:.2}"), self.currency.as_deref());
        let (extra_cost, saved_kg) = (money(self.extra_cost), self.co2_saved_kg);
        let mut rows = vec![
            (format!("plan {}, chosen", self.plan.index), self.plan.clone()),
            (format!("plan {}, cheapest", self.cheapest.index), self.cheapest.clone()),
        ];
        let (shown, verdict) = match self.cost_per_tonne_saved.map(money) {
            _ if self.plan.index == self.cheapest.index => (1, "This is the cheapest plan.".into()),
            Some(per_tonne) => (
                2,
                format!("It saves {saved_kg:.1} kg of CO2 for {extra_cost} more: {per_tonne} for each tonne saved."),
            ),
            None => {
                (2, format!("It saves no CO2: it emits {:.1} kg more, and costs {extra_cost} more.", saved_kg.abs()))
            }
        };
        rows.truncate(shown);
        rows.extend(self.today.clone().map(|today| ("today".into(), today)));
        let mut text = format!("{}\n{verdict}\n", side_by_side(&rows).to_text());
        text.extend(self.savings.as_ref().map(|savings| savings.to_text(self.currency.as_deref())));
        if !self.unserved.is_empty() {
            let labels = printable(&culprits(self.unserved.iter().map(UnservedOrder::label), ", "));
            text += &format!("It leaves out {}: {labels}.\n", counted(self.unserved.len(), "order"));
        }
        text.extend(self.changes.as_ref().map(|changes| changes::to_text("this plan", changes)));
        text + consumption::to_text("this plan", &self.by_truck).as_str()
    }
}

/// Two plans to choose between, the greener first, with all that a goal can be about.
pub fn question_text(pair: &[Solution; 2]) -> String {
    let (a, b) = (Figures::of(0, &pair[0]), Figures::of(1, &pair[1]));
    let (saved_kg, longer_min, dearer) = (b.co2_kg - a.co2_kg, 60.0 * (a.hours - b.hours), a.total_cost - b.total_cost);
    let amount = with_currency(format!("{:.2}", dearer.abs()), pair[0].instance().settings().currency.as_deref());
    let money = match a.offer().cost_per_tonne_saved(&b.offer()) {
        Some(per_tonne) if dearer > 0.0 => format!("{amount} more ({per_tonne:.0} a tonne)"),
        _ => format!("{amount} {}", more_or_less(dearer)),
    };
    let mut table = side_by_side(&[("A".into(), a), ("B".into(), b)]);
    table.insert_column(3, "back by", pair.iter().map(|plan| clock_next_minute(plan.last_return_s())));
    if pair.iter().any(|plan| plan.litres() > 0.0) {
        table.insert_column(2, "litres", pair.iter().map(|plan| format!("{:.1}", plan.litres())));
    }
    format!(
        "{}A emits {:.2} kg {}, takes {:.1} minutes {} of drivers' time, and costs {money}.\n",
        table.to_text(),
        saved_kg.abs(),
        more_or_less(-saved_kg),
        longer_min.abs(),
        more_or_less(longer_min),
    )
}

fn more_or_less(difference: f64) -> &'static str {
    if difference > 0.0 { "more" } else { "less" }
}

/// A row a plan. Truck types, and the costs besides fuel and wages, have a column only where some plan has them.
pub fn side_by_side(plans: &[(String, Figures)]) -> Table {
    let fixed = |value: f64, decimals: usize| format!("{value:.decimals$}");
    let mut table = Table::new([""]);
    table.rows = plans.iter().map(|(label, _)| vec![label.clone()]).collect();
    let mut add = |heading: &str, cell: &dyn Fn(&Figures) -> String| {
        table.insert_column(table.headings.len(), heading, plans.iter().map(|(_, plan)| cell(plan)));
    };
    add("CO2 kg", &|plan| fixed(plan.co2_kg, 1));
    add("hours", &|plan| fixed(plan.hours, 2));
    add("trucks", &|plan| plan.trucks.to_string());
    add("fuel cost", &|plan| fixed(plan.fuel_cost, 2));
    add("driver cost", &|plan| fixed(plan.driver_cost, 2));
    if plans.iter().any(|(_, plan)| plan.fixed_cost > 0.0) {
        add("fixed cost", &|plan| fixed(plan.fixed_cost, 2));
    }
    if plans.iter().any(|(_, plan)| plan.distance_cost > 0.0) {
        add("km cost", &|plan| fixed(plan.distance_cost, 2));
    }
    if plans.iter().any(|(_, plan)| plan.lateness_cost > 0.0) {
        add("late cost", &|plan| fixed(plan.lateness_cost, 2));
    }
    add("total cost", &|plan| fixed(plan.total_cost, 2));
    if plans.iter().any(|(_, plan)| !plan.trucks_by_type.is_empty()) {
        add("by type", &|plan| plan.trucks_by_type.to_text());
    }
    table
}
