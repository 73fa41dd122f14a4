// Times a scripted swap that returns moves against one that returns whole plans, and `simulate`. It prints JSON.
fn lists(plan) { plan.routes.map(|route| route.customers) }

let by_moves = neighborhood("moves", |plan| {
    let sizes = lists(plan).map(|route| route.len());
    let moves = [];
    for a in 0..sizes.len() { for b in (a + 1)..sizes.len() { for i in 0..sizes[a] { for j in 0..sizes[b] {
        moves.push(exchange(a, i, 1, b, j, 1));
    } } } }
    moves
});
let by_plans = neighborhood("plans", |plan| {
    let routes = lists(plan);
    let plans = [];
    for a in 0..routes.len() { for b in (a + 1)..routes.len() { for i in 0..routes[a].len() { for j in 0..routes[b].len() {
        let other = routes;
        other[a][i] = routes[b][j];
        other[b][j] = routes[a][i];
        plans.push(other);
    } } } }
    plans
});

let plan = ruin_recreate(instance).solve(0.5, #{ iterations: args.iterations });
let seconds = #{};
for moves in [neighborhood("swap11"), by_moves, by_plans] {
    let front = archive();
    front.add(plan);
    let clock = timestamp();
    moves.neighbors(plan);
    let listing_s = clock.elapsed;
    clock = timestamp();
    pls(front, #{ neighborhoods: [moves], max_steps: 5 });
    seconds[moves.name] = [listing_s, clock.elapsed];
}

let plans = plan.curve(args.plans);
let clock = timestamp();
for each in plans { each.simulate(); }
seconds.simulate = [clock.elapsed * args.plans / plans.len()];
print(seconds.to_json());
