//! Builds a day in memory, watches the search, picks a plan and saves the front. It needs no feature:
//!
//!     cargo run --no-default-features --example plan_a_day [FRONT.json]

use greenfront::{Criterion, Instance, Node, Options, Progress, solve_watched};

const SETTINGS: &str = "
wage_per_hour: 24
fleet:
  - { name: rigid, fixed_cost: 60 }
  - { name: van, count: 1, curb_weight_kg: 1850, capacity_kg: 1600 }
";

/// A name, kilometres east and north, and kilograms.
const PLACES: [(&str, f64, f64, f64); 6] = [
    ("Depot", 0.0, 0.0, 0.0),
    ("Mill", 32.0, 8.0, 1900.0),
    ("Harbour", 45.0, -20.0, 1200.0),
    ("Market", -12.0, 26.0, 400.0),
    ("School", -30.0, 14.0, 650.0),
    ("Clinic", -8.0, -35.0, 300.0),
];

fn main() -> greenfront::Result<()> {
    let node = |(name, _, _, demand_kg): (&str, f64, f64, f64)| {
        let mut node = Node::new(name);
        (node.demand_kg, node.due_s) = (demand_kg, 9.0 * 3600.0);
        node.service_s = if demand_kg > 0.0 { 900.0 } else { 0.0 };
        node
    };
    // Straight lines, and 30% for the bends.
    let distances_m = PLACES.map(|from| PLACES.map(|to| 1300.0 * f64::hypot(to.1 - from.1, to.2 - from.2)).to_vec());
    let day =
        Instance::builder("Monday", PLACES.map(node).into(), distances_m.into()).settings(SETTINGS.parse()?).build()?;

    // To end the search early, set `options.interrupt` from any thread.
    let options = Options::default();
    let front = solve_watched(&day, &options, |progress| {
        if let Progress::Improved(points) = progress {
            eprintln!("{} plans so far", points.len());
        }
    })?;

    let plan = front.pick(Criterion::CarbonPrice(150.0))?;
    println!("At 150 a tonne of CO2, the best plan costs {:.2} and emits {:.1} kg.", plan.total_cost(), plan.co2_kg());
    for route in plan.routes() {
        let stops: Vec<&str> = route.customers().iter().map(|&customer| day.nodes()[customer].name.as_str()).collect();
        println!("  {}: {}", route.truck().unwrap_or("truck"), stops.join(", "));
    }
    std::env::args().nth(1).map_or(Ok(()), |path| front.save(path))
}
