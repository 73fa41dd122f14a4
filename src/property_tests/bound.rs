//! No plan lies below the bound.

use crate::bound::{gap_pct, prove};
use crate::error::ErrorKind;
use crate::model::Feature;
use crate::search::Budget;
use crate::testing::{Cases, RandomDay, best_plans};

fn compare_with_brute_force(day: &mut RandomDay, cases: &mut Cases) {
    let instance = &day.instance;
    // A spent budget leaves only the weak bound, which has its own arithmetic.
    for budget in [Budget::default(), Budget::default().within_s(Some(0.0))] {
        let bound = match prove(instance, &[], &budget) {
            Ok(bound) => bound,
            Err(error) if instance.has(Feature::Reloads) => {
                return assert!(error.cause().contains("`reloads`"), "{error}");
            }
            Err(error) => {
                return assert!(error.kind() == ErrorKind::Infeasible && day.witness.is_none(), "{error}");
            }
        };
        let least_served = instance.size() - bound.max_unserved;
        for line in &bound.lines {
            let plans = best_plans(instance, line.weight).into_iter();
            let covered =
                plans.filter(|(served, _)| served.count_ones() as usize >= least_served).map(|(_, plan)| plan);
            let points: Vec<_> = covered.chain(day.witness.clone()).map(|plan| plan.objectives()).collect();
            if !points.is_empty() {
                let best = line.best_of(&points);
                assert!(line.value <= best, "{line:?} is above a plan at {best}");
                cases.count(if gap_pct(best, line.value) < 1.0 { "lines within 1%" } else { "other lines" });
            }
        }
    }
}

#[test]
fn the_bound_is_below_brute_force() {
    // A bound of 0 would be safe too.
    Cases::on_random_days(compare_with_brute_force).require_per_100_days("lines within 1%", 200);
}

/// With one customer even the weak bound is nearly exact, so no slack elsewhere can hide a false term in it.
#[test]
fn the_bound_is_below_the_best_way_to_one_customer() {
    Cases::on_days_of(RandomDay::with_one_customer, compare_with_brute_force)
        .require_per_100_days("lines within 1%", 200);
}
