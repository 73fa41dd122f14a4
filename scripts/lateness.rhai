// Lateness as a third criterion: what do CO2 and cost gain when customers may be served late?
// --set max_minutes=N: the most that one customer may wait (default 60).
let max_minutes = args.get("max_minutes") ?? 60;
let priced_at = |cost| instance.with_settings(#{ lateness: #{ cost_per_minute: cost, max_minutes: max_minutes } });

// Lateness is free on the day that the archive is for, so the criteria do not count it twice.
let day = priced_at.call(0);
let front = archive(dominance_by(["CO2 (kg)", "total cost", "lateness (min)"],
    |plan| [plan.co2_kg, plan.total_cost, plan.lateness_s / 60]));
result(front);

// Under --time-limit, each solve gets an equal share of what is left, and one share is kept for the rest of the script.
fn share_of_time(solves_left) { if time_left() == () { #{} } else { #{ time_limit: time_left() / (solves_left + 1) } } }

// Each price of a late minute steers the native search, and its speeds, to another part of the front.
let costs = [10, 0.3, 0.1, 0.03, 0];
for (cost, done) in costs {
    let options = #{ points: 20 } + share_of_time(costs.len() - done);
    for plan in solve(priced_at.call(cost), options) { front.add(plan.on(day)); }
}

let rows = [["lateness up to (min)", "least CO2 kg", "least total cost"]];
let latest = front.keys.map(|key| key[2]).max();
for share in [0.0, 0.1, 0.3, 1.0] {
    let within = front.solutions.filter(|plan| plan.lateness_s / 60 <= share * latest);
    if within.is_empty() { continue; }
    rows.push([share * latest, within.map(|plan| plan.co2_kg).min(), within.map(|plan| plan.total_cost).min()]);
}
print_table(rows);
front
