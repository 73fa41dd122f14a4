//! What a plan saves against today's.

use serde::Serialize;

use super::table::{counted, with_currency};
use crate::baseline::{Amount, Baseline};
use crate::formats::{FrontFile, SolutionRecord};
use crate::model::Solution;

/// A saving is negative where the plan takes more than today's.
#[derive(Clone, Debug, Serialize)]
pub struct Savings {
    /// What today's plan takes.
    pub today: Amount,
    /// The whole saving: the sum of the two parts.
    #[serde(flatten)]
    pub saved: Amount,
    /// What the plan's routes save against today's when the drivers of both are given only the stops, and go flat out.
    pub from_routes: Amount,
    /// What its speeds and departures add. It holds only if drivers do go flat out today.
    pub from_speeds: Amount,
    /// How many faults today's plan has.
    pub today_faults: usize,
    /// How many orders only today's plan serves, and how many only this one.
    pub orders_only_today: usize,
    pub orders_only_planned: usize,
}

impl Savings {
    /// `unserved` holds the orders that today's plan leaves out, and those that the other does.
    fn new(
        [today, today_flat_out, flat_out, planned]: [Amount; 4],
        today_faults: usize,
        unserved: [&[usize]; 2],
    ) -> Self {
        let only_in = |side: usize| unserved[side].iter().filter(|order| !unserved[1 - side].contains(order)).count();
        Self {
            today,
            saved: today - planned,
            from_routes: today_flat_out - flat_out,
            from_speeds: (flat_out - planned) - (today_flat_out - today),
            today_faults,
            orders_only_today: only_in(1),
            orders_only_planned: only_in(0),
        }
    }

    /// Those of the plan `index`; none if the front has no baseline.
    pub fn in_file(front: &FrontFile, index: usize) -> Option<Self> {
        let (today, plan) = (front.baseline.as_ref()?, front.solutions.get(index)?);
        let amount = |plan: &SolutionRecord| Some(Amount { total_cost: plan.total_cost(), co2_kg: plan.co2_kg? });
        let unserved: Vec<usize> = front.unserved.iter().map(|order| order.customer).collect();
        // The plans of earlier releases had no departures of their own.
        let amounts =
            [amount(&today.plan)?, today.plan.flat_out.or(amount(&today.plan))?, plan.flat_out?, amount(plan)?];
        Some(Self::new(amounts, today.faults.len(), [&today.unserved, &unserved]))
    }

    pub fn against(today: &Baseline, plan: &Solution) -> Self {
        let amounts = [
            today.amount(),
            today.flat_out_amount(),
            Amount::flat_out(plan.instance(), &plan.plan()),
            Amount::of_routes(plan.routes()),
        ];
        Self::new(amounts, today.faults.len(), [&today.unserved, &plan.unserved()])
    }

    /// `saves 81.20 CHF (9.1%) and 40.3 kg of CO2 (12.0%)`
    pub fn whole(&self, currency: Option<&str>) -> String {
        let shares = [(self.saved.total_cost, self.today.total_cost), (self.saved.co2_kg, self.today.co2_kg)].map(
            |(part, whole)| if whole > 0.0 { format!(" ({:.1}%)", 100.0 * part.abs() / whole) } else { "".into() },
        );
        effect(self.saved, currency, shares, "s")
    }

    /// The two parts, and what the second rests on.
    pub fn parts(&self, currency: Option<&str>) -> String {
        let [routes, speeds] =
            [self.from_routes, self.from_speeds].map(|part| effect(part, currency, Default::default(), ""));
        format!("Its routes {routes}. Its speeds and departures {speeds}, if drivers now go as fast as they may.")
    }

    /// What is said in place of any saving if the two plans serve different orders.
    pub fn other_orders(&self) -> Option<String> {
        let told = |count: usize, words: String| (count > 0).then_some(words);
        let (more, fewer) = (self.orders_only_today, self.orders_only_planned);
        let reasons = [
            told(self.today_faults, format!("has {}", counted(self.today_faults, "fault"))),
            told(more, format!("serves {} that the new one leaves out", counted(more, "order"))),
            told(fewer, format!("leaves out {} that the new one serves", counted(fewer, "order"))),
        ];
        let reasons: Vec<String> = reasons.into_iter().flatten().collect();
        told(
            more + fewer,
            format!(
                "Today's plan {}, so this is not like for like, and the two are not compared.",
                reasons.join(" and ")
            ),
        )
    }

    /// Why the saving may be unfair to the new plan, if it may.
    pub fn caveat(&self) -> Option<String> {
        (self.today_faults > 0)
            .then(|| format!("Today's plan has {}, so this is not like for like.", counted(self.today_faults, "fault")))
    }

    /// All of the above, a line each.
    pub fn to_text(&self, currency: Option<&str>) -> String {
        if let Some(refusal) = self.other_orders() {
            return refusal + "\n";
        }
        let sentence = format!("Against today's plan it {}.", self.whole(currency));
        let lines = [sentence, self.parts(currency)].into_iter().chain(self.caveat());
        lines.map(|line| line + "\n").collect()
    }
}

/// `saves 8.00 and 3.1 kg of CO2`, `costs 8.00 more but saves 3.1 kg of CO2`, and so on. Each verb gets the ending `s`.
fn effect(saved: Amount, currency: Option<&str>, [money_share, co2_share]: [String; 2], s: &str) -> String {
    let money = with_currency(format!("{:.2}", saved.total_cost.abs()), currency);
    let money_saved = format!("save{s} {money}{}{money_share}", if currency.is_some() { "" } else { " in cost" });
    let money_added = format!("cost{s} {money} more{money_share}");
    let kg = format!("{:.1} kg", saved.co2_kg.abs());
    // What rounds to nothing is no loss.
    match (saved.total_cost > -0.005, saved.co2_kg > -0.05) {
        (true, true) => format!("{money_saved} and {kg} of CO2{co2_share}"),
        (true, false) => format!("{money_saved} but emit{s} {kg} more CO2{co2_share}"),
        (false, true) => format!("{money_added} but save{s} {kg} of CO2{co2_share}"),
        (false, false) => format!("{money_added} and emit{s} {kg} more CO2{co2_share}"),
    }
}
