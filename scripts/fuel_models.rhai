// Does the choice of fuel model change the plan? It compares the built-in model with a published speed curve.
// The curve has the form of MEET (Hickman et al. 1999), in litres for 100 km. Put your own terms in its place.
// A truck type that states its own consumption keeps that, under both names.
let curve = #{ terms: [[32.5, 0], [-0.597, 1], [0.00534, 2], [1195, -2]], per_tonne: 0.9 };
let names = ["built-in", "curve"];
let days = [instance, instance.with_settings(#{ fuel_curve: curve })];

// Under --time-limit, each solve gets an equal share of what is left, and one share is kept for the rest of the script.
fn share_of_time(solves_left) { if time_left() == () { #{} } else { #{ time_limit: time_left() / (solves_left + 1) } } }

let fronts = [];
for day in days { fronts.push(solve(day, share_of_time(days.len() - fronts.len()))); }
let cheapest = fronts.map(|front| front.solutions.min_by(|plan| plan.total_cost));

// Each model's cheapest plan is costed by both, at the speeds that it was planned with.
let rows = [["planned with", "costed with", "mean km/h", "CO2 kg", "total cost", "regret %"]];
for (plan, planner) in cheapest {
    for (day, judge) in days {
        let costed = plan.on(day);
        let speeds = [];
        for route in costed.routes { speeds += route.speeds_kmh; }
        let regret = 100 * (costed.total_cost / cheapest[judge].total_cost - 1);
        rows.push([names[planner], names[judge], speeds.mean(), costed.co2_kg, costed.total_cost, regret]);
    }
}
print_table(rows);
fronts[0]
