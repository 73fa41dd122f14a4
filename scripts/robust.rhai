// A front of plans that stay on time when legs take longer than planned, and the price of that.
// --set spread=S: the standard deviation of a leg's time, as a share (default 0.1).
// --set risk=R: the greatest share of days on which a window may be missed (default 0.05).
let spread = args.get("spread") ?? 0.1;
let risk = args.get("risk") ?? 0.05;

// Under --time-limit, each solve gets an equal share of what is left, and one share is kept for the rest of the script.
fn share_of_time(solves_left) { if time_left() == () { #{} } else { #{ time_limit: time_left() / (solves_left + 1) } } }

let robust = archive();
result(robust);
let rows = [["buffer (min)", "plans", "robust", "least late share", "least cost"]];
// The best plans arrive just as windows close, so few are robust. A buffer gives the search reason to leave room.
let buffers_min = [0, 5, 10, 20, 40];
for (buffer_min, done) in buffers_min {
    let options = #{ points: 50 } + share_of_time(buffers_min.len() - done);
    let plans = [];
    try { plans = solve(instance.with_settings(#{ buffer_min: buffer_min }), options).solutions; }
    catch (error) { print(`With a buffer of ${buffer_min} minutes: ${error}`); break; }

    let shares = plans.map(|plan| plan.simulate(#{ spread: spread }).late_share);
    let kept = plans.filter(|plan, index| shares[index] <= risk);
    for plan in kept { robust.add(plan.on(instance)); }
    rows.push([buffer_min, plans.len(), kept.len(), shares.min(), plans.map(|plan| plan.total_cost).min()]);
}
print_table(rows);
assert(robust.len() > 0, "no plan is robust enough; allow more risk, or a smaller spread");
robust
