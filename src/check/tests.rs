//! The last guard, shown plans that a faulty search might make.

use crate::error::ErrorKind;
use crate::methods::{Method, Options, solve};
use crate::model::{Instance, Node, Route, Sequence, Settings, Solution};
use crate::pareto::{Archive, Dominance};
use crate::speed::time_plan;

/// One truck must serve two shops on opposite sides, which two would serve for less.
fn one_truck_day() -> Instance {
    let mut nodes = ["Depot", "East", "West"].map(Node::new).to_vec();
    nodes[1..].iter_mut().for_each(|shop| shop.demand_kg = 1500.0);
    let distances_m = vec![vec![0.0, 30e3, 30e3], vec![30e3, 0.0, 60e3], vec![30e3, 60e3, 0.0]];
    let settings = Settings { vehicles: Some(1), ..Settings::default() };
    Instance::builder("one truck", nodes, distances_m).settings(settings).build().unwrap()
}

fn on_two_trucks(instance: &Instance) -> Solution {
    time_plan(instance, &vec![Sequence::new(0, vec![1]), Sequence::new(0, vec![2])], 0.5)
}

#[test]
fn a_single_invalid_plan_becomes_an_error_that_takes_the_blame() {
    let instance = one_truck_day();
    let half_a_plan = time_plan(&instance, &vec![Sequence::new(0, vec![1])], 0.5);
    let early = Route::at_top_speed(&instance, Sequence::new(0, vec![1, 2]), 60.0);
    let faults = [
        (on_two_trucks(&instance), "`vehicles` is 1"),
        (half_a_plan, "visited 0 times"),
        (Solution::from_routes(&instance, vec![early], 0.5), "leaves at 60 s"),
    ];
    for (plan, fault) in faults {
        let error = plan.checked().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(error.to_string().contains(fault) && error.to_string().contains("a fault in greenfront"), "{error}");
    }
}

#[test]
fn an_invalid_plan_enters_no_archive_and_displaces_nothing() {
    let instance = one_truck_day();
    let valid = Solution::new(&instance, &[vec![1, 2]], 0.5).unwrap();
    let is_greener = |a: &Solution, b: &Solution| Ok(a.fuel_cost() <= b.fuel_cost());
    let epsilon = Dominance::epsilon(1e-6).unwrap();
    for rule in [Dominance::pareto(), epsilon, Dominance::lorenz_durations(), Dominance::pairwise("fuel", is_greener)] {
        let mut archive = Archive::new(rule);
        archive.add_all([valid.clone(), on_two_trucks(&instance)]).unwrap();
        assert_eq!(archive.sorted(), std::slice::from_ref(&valid));
    }
    assert_eq!(instance.withheld().count(), 4);
}

#[test]
fn a_front_keeps_its_valid_plans_and_is_not_saved_with_an_invalid_one() {
    let instance = one_truck_day();
    let start = vec![Solution::new(&instance, &[vec![1, 2]], 0.5).unwrap(), on_two_trucks(&instance)];
    for method in Method::ALL {
        let withheld_before = instance.withheld().count();
        let mut front = solve(&instance, &Options { method, start: start.clone(), ..Options::default() }).unwrap();
        assert!(front.solutions.iter().all(|plan| plan.routes().len() == 1), "{method:?}");
        assert!(instance.withheld().count() > withheld_before, "{method:?}");

        let folder = tempfile::tempdir().unwrap();
        front.solutions.push(on_two_trucks(&instance));
        assert_eq!(front.save(folder.path().join("front.json")).unwrap_err().kind(), ErrorKind::Internal);
        assert!(!folder.path().join("front.json").exists());
    }
}
