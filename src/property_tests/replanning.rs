//! Planning again never changes the past or the loads, and `check` accepts the whole day.

use crate::baseline::EarlierPlan;
use crate::formats::{FrontFile, check_front};
use crate::methods::replan::{Holding, replan};
use crate::methods::{Front, Options};
use crate::model::{Feature, Instance, Leg, LegEnd, Route, Settings, Solution, Unserved, customers_in};
use crate::search::Budget;
use crate::testing::{Cases, RandomDay};

/// The plan that is under way: the day's witness, less an order that comes in later if the day may leave orders out.
struct Dispatch {
    start: Solution,
    holding: Holding,
    new_order: Option<usize>,
}

fn dispatch(day: &mut RandomDay) -> Option<Dispatch> {
    let has_script_rules = day.instance.has(Feature::OwnRules) || day.instance.has(Feature::KeptApart);
    let witness = day.witness.clone().filter(|_| !has_script_rules)?;
    let route = &witness.routes()[day.random.below(witness.routes().len())];
    let now_s = route.departure_s() + route.duration_s() * day.random.between(-0.1, 1.2);
    let holding =
        Holding { keeps_trucks: day.random.chance(0.3), now_s: day.random.chance(0.85).then_some(now_s.max(0.0)) };
    let without_one = |day: &mut RandomDay| {
        let instance =
            day.instance.with_settings(&Settings { unserved: Some(Unserved::List), ..Settings::default() }).ok()?;
        let (order, mut plan) = (1 + day.random.below(instance.size()), witness.plan());
        plan.iter_mut().for_each(|sequence| sequence.stops.retain(|&stop| stop != order));
        let lists = plan.into_iter().map(|sequence| (Some(sequence.truck), sequence.stops)).collect();
        Some((Solution::of_lists(&instance, lists, day.random.unit()).ok()?, Some(order)))
    };
    let (start, new_order) = if day.random.chance(0.6) { without_one(day)? } else { (witness.clone(), None) };
    Some(Dispatch { start, holding, new_order })
}

fn earlier_plan(start: &Solution) -> EarlierPlan {
    FrontFile::of_solution(start).earlier_plan(start.instance(), &mut Default::default()).unwrap()
}

fn labelled(plan: &Solution) -> impl Iterator<Item = (String, &Route)> {
    plan.labels().into_iter().zip(plan.routes())
}

fn begun(instance: &Instance, route: &Route, now_s: f64) -> Vec<Leg> {
    route.legs(instance).filter(|leg| leg.depart_s < now_s - 1e-3).collect()
}

/// Holds `plan` to what the start had begun, and to where it had its orders.
fn assert_holds(start: &Solution, plan: &Solution, Holding { keeps_trucks, now_s }: Holding) {
    let (instance, now_s) = (start.instance(), now_s.unwrap_or(0.0));
    let route_of =
        |plan: &Solution, label: &str| labelled(plan).find(|(own, _)| own == label).map(|(_, route)| route.clone());
    for label in start.labels().iter().chain(&plan.labels()) {
        let [old, new] = [start, plan].map(|plan| route_of(plan, label));
        let [old_past, new_past] =
            [&old, &new].map(|route| route.as_ref().map_or(Vec::new(), |route| begun(instance, route, now_s)));
        assert_eq!(old_past.len(), new_past.len(), "{label} has another past");
        for (old, new) in old_past.iter().zip(&new_past) {
            assert_eq!(
                (old.from, old.to, old.depart_s, old.speed_kmh),
                (new.from, new.to, new.depart_s, new.speed_kmh)
            );
            assert!((old.load_kg - new.load_kg).abs() <= 1e-9 * old.load_kg + 1e-6, "{label} had another load");
        }
        let Some(old) = old else { continue };
        let trips_begun =
            old_past.iter().rev().skip(1).filter(|leg| leg.end == LegEnd::Reload).count() + old_past.len().min(1);
        let loaded = |route: &Route| {
            let trips = route.stops().split(|&stop| stop == 0).take(trips_begun).flat_map(customers_in);
            let mut orders: Vec<usize> = trips.filter(|&order| instance.nodes()[order].demand_kg > 0.0).collect();
            orders.sort_unstable();
            orders
        };
        assert_eq!(loaded(&old), new.as_ref().map_or(Vec::new(), loaded), "{label} has other goods on board");
        if keeps_trucks {
            assert!(old.customers().iter().all(|order| new.as_ref().unwrap().customers().contains(order)));
        }
    }
}

fn plan_again(start: &Solution, holding: Holding, cases: &mut Cases) -> Front {
    let (instance, options) = (start.instance(), Options { points: 5, ..Options::default() });
    let front = replan(instance, &earlier_plan(start), holding, &options, &Budget::default());
    let front =
        front.unwrap_or_else(|error| panic!("{error}\n{holding:?} on {:?}\nof {:?}", start.routes(), instance.nodes()));
    assert_eq!(instance.withheld().count(), 0, "the last guard had to withhold plans");
    let file = FrontFile::from(&front);
    check_front(instance, &file).unwrap();
    assert_eq!(file.restore(instance, |warning| panic!("{warning}")).unwrap(), front.solutions);
    for plan in &front.solutions {
        assert_holds(start, plan, holding);
        cases.count("plans checked");
    }
    front
}

fn property(day: &mut RandomDay, cases: &mut Cases) {
    let Some(Dispatch { start, holding, new_order }) = dispatch(day) else { return };
    let (instance, front) = (start.instance(), plan_again(&start, holding, cases));
    let cheapest = front.solutions.iter().min_by(|a, b| a.total_cost().total_cmp(&b.total_cost())).unwrap();
    let now_s = holding.now_s.unwrap_or(0.0);
    let under_way = || start.routes().iter().map(|route| begun(instance, route, now_s)).filter(|legs| !legs.is_empty());
    cases.count(if under_way().next().is_some() { "days with trucks under way" } else { "days not begun" });
    under_way()
        .filter(|legs| legs.iter().any(|leg| leg.break_s.is_some()))
        .for_each(|_| cases.count("breaks already taken"));
    if holding.keeps_trucks {
        cases.count("days with orders kept");
    }
    match new_order.and_then(|order| labelled(cheapest).find(|(_, route)| route.customers().contains(&order))) {
        Some((label, _)) => {
            let has_left =
                labelled(&start).any(|(own, route)| own == label && !begun(instance, route, now_s).is_empty());
            cases.count(if has_left {
                "new orders on a truck that has left"
            } else {
                "new orders on a truck at its depot"
            });
        }
        // The start is one of the plans to choose among, unless a truck that waits for a release is now paid from later on.
        None if cheapest.unserved() == start.unserved() && !day.is_wild && !instance.has(Feature::Releases) => {
            assert!(
                cheapest.total_cost() <= start.total_cost() * (1.0 + 1e-5) + 1e-6,
                "{cheapest:?} costs more than {start:?}"
            );
            cases.count("days no dearer than their start");
        }
        None => {}
    }
    if let Some(now_s) = holding.now_s.filter(|_| day.random.chance(0.3)) {
        plan_again(cheapest, Holding { now_s: Some(now_s + day.random.between(0.0, 5400.0)), ..holding }, cases);
        cases.count("days planned a third time");
    }
}

#[test]
fn the_past_and_the_loads_never_change() {
    let cases = Cases::on_random_days(property);
    cases.require_per_100_days("days with trucks under way", 10);
    cases.require_per_100_days("days with orders kept", 4);
    cases.require_per_100_days("new orders on a truck at its depot", 1);
}

#[test]
fn the_past_and_the_loads_never_change_on_larger_days() {
    let cases = Cases::on_days_of(RandomDay::larger, |day, cases| {
        if day.random.chance(0.25) {
            property(day, cases);
        }
    });
    cases.require_per_100_days("days with trucks under way", 2);
}
