//! Every method returns only valid plans, and refuses no day that it could serve.

use std::sync::Arc;

use crate::check::check_plan;
use crate::error::ErrorKind;
use crate::formats::{FrontFile, check_front};
use crate::methods::{Front, Method, Options, solve};
use crate::model::{Feature, Instance, Support};
use crate::random::Random;
use crate::search::{Budget, IlsSoa, Request, RoadMap, RuinRecreate, Solver};
use crate::speed::weighted;
use crate::testing::{Cases, RandomDay, best_plans, served_by};

/// The sum of the priorities of some customers, and their number.
type Served = (f64, u32);

fn served(instance: &Instance, set: usize) -> Served {
    let customers = instance.customers().filter(|customer| set >> customer & 1 == 1);
    (customers.map(|customer| instance.nodes()[customer].priority).sum(), set.count_ones())
}

/// The best that a plan serves, by brute force. There is none if the day must be refused.
fn most_served(day: &RandomDay) -> Option<Served> {
    let instance = &day.instance;
    let most =
        best_plans(instance, 0.5).keys().map(|&set| served(instance, set)).max_by(|a, b| a.partial_cmp(b).unwrap());
    let serves_all = most.is_some_and(|(_, count)| count as usize == instance.size());
    assert!(day.witness.is_none() || serves_all, "brute force misses the witness {:?}", day.witness);
    most.filter(|_| serves_all || instance.fleet().lists_unserved)
}

fn solve_and_check(day: &RandomDay, method: Method, most_served: Option<Served>, cases: &mut Cases) -> Option<Front> {
    let instance = &day.instance;
    let front = solve(instance, &Options { method, points: 12, ..Options::default() });
    assert_eq!(instance.withheld().count(), 0, "the last guard had to withhold plans of {method:?}");
    let front = match front {
        Ok(front) => front,
        Err(error) => {
            assert!(
                error.kind() == ErrorKind::Infeasible && most_served.is_none(),
                "{method:?} refuses a feasible day: {error}"
            );
            cases.count("days rightly refused");
            return None;
        }
    };
    let file = FrontFile::from(&front);
    check_front(instance, &file).unwrap();
    assert_eq!(file.restore(instance, |warning| panic!("{warning}")).unwrap(), front.solutions);
    for plan in &front.solutions {
        assert_eq!(Some(served(instance, served_by(plan))), most_served, "{method:?} leaves out orders that fit");
        assert!(plan.routes().iter().all(|route| instance.accepts(route.customers())));
        cases.count("plans checked");
    }
    cases.count(method.name());
    if instance.has(Feature::Priorities) && !front.solutions[0].unserved().is_empty() {
        cases.count("days on which priorities choose");
    }
    if instance.notes().iter().any(|note| note.contains("split into loads")) {
        cases.count("days with split orders");
    }
    if front.solutions[0].routes().iter().any(|route| !route.reloads().is_empty()) {
        cases.count("days with reloads");
    }
    Some(front)
}

/// The front's share above the best plan for the same orders, at whichever end is worse.
fn gap_at_ends(instance: &Instance, front: &Front) -> f64 {
    let gap = |weight: f64| {
        let optimum = weighted(weight, best_plans(instance, weight)[&served_by(&front.solutions[0])].objectives());
        let costs = front.solutions.iter().map(|plan| weighted(weight, plan.objectives()));
        (costs.fold(f64::INFINITY, f64::min) - optimum) / optimum.max(1e-9)
    };
    gap(0.0).max(gap(1.0))
}

#[test]
fn the_default_method_gives_valid_plans_and_refuses_no_feasible_day() {
    let cases = Cases::on_random_days(|day, cases| {
        if let Some(front) = solve_and_check(day, Method::Envelope, most_served(day), cases)
            && !day.is_wild
        {
            let is_optimal = gap_at_ends(&day.instance, &front) < 1e-6;
            cases.count(if is_optimal {
                "usual days solved to optimality"
            } else {
                "usual days not solved to optimality"
            });
        }
    });
    cases.require_per_100_days("envelope", 60);
    cases.require_per_100_days("days with reloads", 1);
    cases.require_per_100_days("days rightly refused", 5);
    cases.require_per_100_days("usual days solved to optimality", 40);
}

#[test]
fn ruin_and_recreate_keeps_larger_days_valid() {
    let cases = Cases::on_days_of(RandomDay::larger, |day, cases| {
        let (instance, weight) = (&day.instance, day.random.unit());
        let Some(witness) = &day.witness else { return };
        let request = Request { weight, start: Some(witness.clone()), iterations: Some(1000) };
        let mut solver = RuinRecreate::new(Arc::new(RoadMap::new(instance).unwrap()), Random::new(1));
        let found = solver.solve(&request, &Budget::default()).unwrap();
        assert_eq!((served_by(&found), instance.withheld().count()), (served_by(witness), 0));
        assert_eq!(check_plan(instance, &(&found).into(), &[]), Ok(()));
        cases.count(if found.plan() == witness.plan() { "plans kept" } else { "plans changed" });
    });
    cases.require_per_100_days("plans changed", 20);
}

#[test]
fn the_papers_methods_give_valid_plans_or_refuse_a_feature_by_name() {
    let cases = Cases::on_random_days(|day, cases| {
        let refused: Vec<_> =
            day.instance.features().iter().filter(|&own| IlsSoa::support(own) == Support::Refused).collect();
        let most_served = if refused.is_empty() { most_served(day) } else { None };
        for &method in &Method::ALL[1..] {
            if refused.is_empty() {
                solve_and_check(day, method, most_served, cases);
                continue;
            }
            let message = solve(&day.instance, &Options { method, ..Options::default() }).unwrap_err().to_string();
            assert!(refused.iter().all(|feature| message.contains(feature.name())), "{message}");
            cases.count("refused by name");
        }
    });
    Method::ALL[1..].iter().for_each(|method| cases.require_per_100_days(method.name(), 12));
}
