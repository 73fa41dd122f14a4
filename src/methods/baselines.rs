//! The methods that the paper measures itself against. Each solves eleven single-objective problems.

use crate::error::Result;
use crate::model::Solution;
use crate::search::{Budget, Request, Solver};

/// The steps between the eleven weights or caps.
const STEPS: usize = 10;
/// The time, for each customer, that it takes to retime every plan found under every cap.
const RETIMING_S_PER_CUSTOMER: f64 = 2e-4;

/// Solves at both ends, then at the nine weights that `weight_for` gives for the shares 0.9, 0.8, …, 0.1.
/// That function also gets the solutions so far, of which the first is the greenest and the second the fastest.
fn sweep(
    solver: &mut dyn Solver,
    budget: &Budget,
    weight_for: impl Fn(f64, &[Solution]) -> f64,
) -> Result<Vec<Solution>> {
    let mut found: Vec<Solution> = Vec::new();
    for turn in 0..=STEPS {
        let weight = match turn {
            0 => 1.0,
            1 => 0.0,
            _ if budget.is_spent() => break,
            _ => weight_for((STEPS + 1 - turn) as f64 / STEPS as f64, &found),
        };
        budget.report(&format!("weight {weight:.3}"), Some(turn as f64 / (STEPS + 1) as f64));
        found.push(solver.solve(&Request::at(weight), &budget.share(1.0 / (STEPS + 1 - turn) as f64))?);
        budget.report_front(|| found.iter().map(Solution::objectives).collect());
    }
    Ok(found)
}

pub fn weighted_sum(solver: &mut dyn Solver, budget: &Budget) -> Result<Vec<Solution>> {
    sweep(solver, budget, |share, _| share)
}

/// Each objective is divided by its range between the two ends, which comes to another weight on the raw costs.
pub fn normalized_weighted_sum(solver: &mut dyn Solver, budget: &Budget) -> Result<Vec<Solution>> {
    sweep(solver, budget, |share, found| {
        let (greenest, fastest) = (found[0].objectives(), found[1].objectives());
        let (fuel_range, driver_range) = (fastest[0] - greenest[0], greenest[1] - fastest[1]);
        let has_range = fuel_range > 0.0 && driver_range > 0.0;
        if has_range { share * driver_range / (share * driver_range + (1.0 - share) * fuel_range) } else { share }
    })
}

/// The least fuel under each of eleven caps on the driver cost, evenly spaced between the two ends.
///
/// The cap is exact in the speeds, and reaches the choice of routes through its Lagrange multiplier: the solver runs
/// at the weight at which the best routes so far just meet the cap. Each cap then takes the best of all routes found.
pub fn epsilon_constraint(solver: &mut dyn Solver, customers: usize, budget: &Budget) -> Result<Vec<Solution>> {
    let budget = &budget.leaving_s(RETIMING_S_PER_CUSTOMER * customers as f64);
    let best_under_cap = |share: f64, found: &[Solution]| {
        let [most, least] = [0, 1].map(|end| found[end].objectives()[1]);
        let cap = least + share * (most - least);
        found
            .iter()
            .filter_map(|routes| routes.greenest_within(cap))
            .min_by(|a, b| a.objectives()[0].total_cmp(&b.objectives()[0]))
    };
    let found = sweep(solver, budget, |share, found| best_under_cap(share, found).map_or(share, |best| best.weight()))?;
    let shares = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
    Ok(shares.filter_map(|share| best_under_cap(share, &found)).chain(found[..2].iter().cloned()).collect())
}
