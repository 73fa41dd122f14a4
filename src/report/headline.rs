//! One sentence for a manager on what a plan saves and costs.

use super::savings::Savings;
use super::table::{grouped, money};
use crate::error::Result;
use crate::formats::FrontFile;
use crate::pareto::choice::{Criterion, Offer};

/// Less than this would be written as 0.0 kg.
const LEAST_SHOWN_KG: f64 = 0.05;

/// For each plan of the front, the sentence and then any remarks on it. It measures against today's plan if the file
/// has one, and otherwise against the cheapest plan or the greenest.
pub fn headlines(file: &FrontFile) -> Result<Vec<Vec<String>>> {
    let offers = file.offers()?;
    let (cheapest, greenest) = (Criterion::Cheapest.choose(&offers)?, Criterion::Greenest.choose(&offers)?);
    let money = |amount: f64| money(amount, file.currency());
    let step_from_cheapest = |plan: &Offer| {
        let (base, saved_kg) = (&offers[cheapest], offers[cheapest].co2_kg - plan.co2_kg);
        let (percent, extra) = (100.0 * saved_kg / base.co2_kg, money(plan.total_cost - base.total_cost));
        (saved_kg >= LEAST_SHOWN_KG)
            .then(|| format!("{} kg of CO₂ ({percent:.1}%) for {extra} more", grouped(saved_kg, 1)))
    };
    let within_front = |index: usize, plan: &Offer| {
        let (cost, co2_kg) = (money(plan.total_cost), grouped(plan.co2_kg, 1));
        let alone = format!("This plan costs {cost} and emits {co2_kg} kg of CO₂");
        match (index == cheapest, step_from_cheapest(plan), step_from_cheapest(&offers[greenest])) {
            _ if offers.len() == 1 => format!("{alone}."),
            (true, _, Some(step)) => format!("This plan costs {cost}, the least found; the greenest saves {step}."),
            (true, _, None) => format!("{alone}; no plan found is cheaper, or noticeably greener."),
            (false, Some(step), _) => format!("This plan costs {cost}, and against the cheapest it saves {step}."),
            (false, None, _) => {
                let extra = money(plan.total_cost - offers[cheapest].total_cost);
                format!("This plan costs {cost}, which is {extra} more than the cheapest, and saves no CO₂ against it.")
            }
        }
    };
    let headline = |(index, plan): (usize, &Offer)| {
        let Some(savings) = Savings::in_file(file, index) else { return vec![within_front(index, plan)] };
        if let Some(refusal) = savings.other_orders() {
            return vec![
                format!("This plan costs {} and emits {} kg of CO₂.", money(plan.total_cost), grouped(plan.co2_kg, 1)),
                refusal,
            ];
        }
        let (cost, effect) = (money(plan.total_cost), savings.whole(file.currency()));
        let lines =
            [format!("This plan costs {cost}; against today's plan it {effect}."), savings.parts(file.currency())];
        lines.into_iter().chain(savings.caveat()).map(|line| line.replace("CO2", "CO₂")).collect()
    };
    Ok(offers.iter().enumerate().map(headline).collect())
}
