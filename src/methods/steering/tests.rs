use super::*;
use crate::methods::{Options, solve};
use crate::model::{Settings, Windows, generate};

fn begin(instance: &Instance) -> Steering {
    Steering::begin(Arc::new(RoadMap::new(instance).unwrap()), &[], 1, DEFAULT_QUESTIONS, &Budget::default()).unwrap()
}

fn say(steering: &mut Steering, text: &str) -> Result<()> {
    steering.hear(steering.parse(text)?, &Budget::default())
}

#[test]
fn hidden_weights_are_met_within_a_tenth_of_a_percent_and_hidden_goals_within_a_quarter() {
    for windows in [Windows::Wide, Windows::Tight] {
        let instance = generate(10, 1, windows).unwrap();
        let front = solve(&instance, &Options { points: 3000, ..Options::default() }).unwrap().solutions;
        for share in [0.1, 0.35, 0.6, 0.85] {
            let goal = front[(share * front.len() as f64) as usize].objectives();
            let weighted = |[fuel, driver]: Point| share * fuel + (1.0 - share) * driver;
            let tchebycheff = |[fuel, driver]: Point| f64::max(fuel / goal[0], driver / goal[1]);
            // No question resolves less than a kilogram, and half of one is 0.22% of these days' CO2. A weighted sum
            // is flat around its best, and so loses less.
            for (cost, tolerance) in [(&weighted as &dyn Fn(Point) -> f64, 1e-3), (&tchebycheff, 2.5e-3)] {
                let mut steering = begin(&instance);
                while let Some([a, b]) = steering.question() {
                    say(&mut steering, if cost(a.objectives()) <= cost(b.objectives()) { "a" } else { "b" }).unwrap();
                }
                let best = front.iter().map(|plan| cost(plan.objectives())).fold(f64::INFINITY, f64::min);
                let excess = cost(steering.favourite().unwrap().objectives()) / best - 1.0;
                assert!(steering.questions_answered() <= 8 && excess <= tolerance, "{windows:?} {share}: {excess}");
            }
        }
    }
}

#[test]
fn goals_bind_and_contradictions_change_nothing() {
    let mut steering = begin(&generate(10, 1, Windows::Wide).unwrap());
    let [middle, _] = steering.question().unwrap();
    let cap_kg = (middle.co2_kg() - 3.0).floor();
    say(&mut steering, "b").unwrap();
    let before = steering.question();
    let refusal = say(&mut steering, &format!("at most {cap_kg} kg")).unwrap_err().to_string();
    assert!(refusal.contains("contradicts answer 1") && steering.question() == before, "{refusal}");
    say(&mut steering, "undo").unwrap();
    say(&mut steering, &format!("at most {cap_kg} kg")).unwrap();
    assert!((cap_kg - 0.1..=cap_kg).contains(&steering.favourite().unwrap().co2_kg()));
    assert!(say(&mut steering, "under 1 kg").unwrap_err().to_string().contains("the least that can be had"));
}

#[test]
fn every_question_is_about_a_kilogram_or_more_and_a_short_front_has_none() {
    let mut random = crate::random::Random::new(1);
    for seed in 1..=6 {
        let mut steering = begin(&generate(4 + seed as usize, seed, Windows::Mixed).unwrap());
        while let Some([a, b]) = steering.question() {
            let (minutes, money) = (60.0 * (a.hours() - b.hours()), a.total_cost() - b.total_cost());
            assert!(b.co2_kg() - a.co2_kg() >= 1.0 && (minutes >= 5.0 || money.abs() >= 1.0), "{a:?} {b:?}");
            say(&mut steering, ["a", "b"][random.below(2)]).unwrap();
        }
    }
    let mut settings = Settings::default();
    settings.vehicle.max_speed_kmh = Some(57.0);
    let slow = generate(1, 1, Windows::Wide).unwrap().with_settings(&settings).unwrap();
    assert_eq!(begin(&slow).question(), None);
}

#[test]
fn goals_in_litres_trucks_and_time_are_met_even_off_the_front() {
    // Two customers on opposite sides are cheaper apart, since the road between them is long.
    let mut parts = generate(2, 1, Windows::Wide).unwrap().to_parts();
    parts.distances_m = [0.0, 30.0, 30.0, 30.0, 0.0, 90.0, 30.0, 90.0, 0.0].map(|km| km * 1000.0).into();
    for node in &mut parts.nodes[1..] {
        (node.demand_kg, node.ready_s, node.due_s, node.service_s) = (100.0, 0.0, 30_000.0, 0.0);
    }
    let mut steering = begin(&Instance::new(parts).unwrap());
    let before = steering.favourite().unwrap();
    assert_eq!(before.routes().len(), 2);
    say(&mut steering, "at most 1 truck").unwrap();
    assert_eq!(steering.favourite().unwrap().routes().len(), 1);
    // 150 km take 100 minutes at top speed, and 119 at the cheapest speed.
    assert!(say(&mut steering, "back by 01:39").unwrap_err().to_string().contains("no plan was found"));
    say(&mut steering, "back by 01:50").unwrap();
    crate::testing::assert_close(steering.favourite().unwrap().routes()[0].duration_s(), 110.0 * 60.0, 1e-3);
    (0..2).for_each(|_| say(&mut steering, "undo").unwrap());
    assert_eq!(steering.favourite().unwrap(), before);
    let litres = (before.fuel_cost() / 1.4 - 0.5).floor();
    say(&mut steering, &format!("at most {litres} litres")).unwrap();
    assert!((litres - 0.05..=litres).contains(&(steering.favourite().unwrap().fuel_cost() / 1.4)));
    assert!(say(&mut steering, "1 truck").unwrap_err().to_string().contains("contradicts an earlier goal"));
}

#[test]
fn goals_are_read_as_people_write_them() {
    let typical = |measure: Measure| match measure {
        Measure::Hours => 60.0,
        Measure::BackBy => 15.0 * 3600.0,
        _ => 1300.0,
    };
    let read = |text: &str| match Answer::parse(text, typical) {
        Ok(Answer::Goal(goal)) => Some((goal.measure, goal.limit)),
        _ => None,
    };
    for text in [
        "at most 1,400 kg",
        "At most 1.400 kg of CO2.",
        "<= 1400kg",
        "under 1,4 t",
        "no more than 1.400 tonnes",
        "co2 max 1 400",
    ] {
        assert_eq!(read(text), Some((Measure::Co2, 1400.0)), "{text}");
    }
    for text in [
        "back by 16:30",
        "all trucks home before 4:30 pm",
        "Back by 4.30",
        "by 16h30",
        "be back at 16.30 at the latest",
    ] {
        assert_eq!(read(text), Some((Measure::BackBy, 16.5 * 3600.0)), "{text}");
    }
    for (text, hours) in [("back by 11", 11.0), ("back by 5", 17.0), ("back by 05:00", 5.0), ("by noon", 12.0)] {
        assert_eq!(read(text), Some((Measure::BackBy, hours * 3600.0)), "{text}");
    }
    for text in ["at most 3 trucks", "fewer than 4 trucks", "<= 3 vehicles", "3 trucks"] {
        assert_eq!(read(text), Some((Measure::Trucks, 3.0)), "{text}");
    }
    assert_eq!(read("under 1,200 l of diesel"), Some((Measure::Litres, 1200.0)));
    assert_eq!(read("below 62,5 hours"), Some((Measure::Hours, 62.5)));
    assert_eq!(read("at most £1,250.50"), Some((Measure::TotalCost, 1250.5)));
    for text in [
        "at least 1400 kg",
        "more than 1400 kg",
        "1400",
        "at most -5 kg",
        "5 kg and 6 hours",
        "2.5 trucks",
        "under 1 truck",
        "back after 16:00",
        "back by 16:75",
        "back by",
    ] {
        assert_eq!(read(text), None, "{text}");
    }
}
