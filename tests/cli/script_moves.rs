//! Speeds, moves and simulations that a script asks for.

use crate::support::*;

const MOVES: &str = r#"
fn lists(plan) { plan.routes.map(|route| route.customers) }
fn keys(plans) { let keys = plans.map(|plan| lists(plan).to_string()); keys.sort(); keys.dedup(); keys }

// Each trade of two strings between two routes, or a route and a spare truck.
fn trades(plan, lengths) {
    let routes = lists(plan) + [[]];
    let all = [];
    for a in 0..routes.len() { for b in (a + 1)..routes.len() { for m in lengths { for n in lengths {
        for i in 0..(routes[a].len() - m + 1) { for j in 0..(routes[b].len() - n + 1) { all.push([a, i, m, b, j, n]); } }
    } } } }
    all
}

fn traded(plan, t) {
    let routes = lists(plan) + [[]];
    let given = routes[t[0]].extract(t[1], t[2]);
    let taken = routes[t[3]].extract(t[4], t[5]);
    routes[t[0]] = routes[t[0]].extract(0, t[1]) + taken + routes[t[0]].extract(t[1] + t[2]);
    routes[t[3]] = routes[t[3]].extract(0, t[4]) + given + routes[t[3]].extract(t[4] + t[5]);
    routes
}

let day = generate(#{ customers: 14, seed: 3, windows: "mixed" }).with_settings(#{
    min_paid_hours: 3, lateness: #{ cost_per_minute: 0.2, max_minutes: 90 },
});
let plan = ruin_recreate(day).solve(0.5, #{ iterations: 200 });
let own_key = lists(plan).to_string();
"#;

#[test]
fn moves_give_the_neighbours_that_whole_plans_do() {
    let script = r#"
        for pair in [[[1], neighborhood("swap11")], [[0, 1, 2], neighborhood("cross", #{ max_length: 2 })]] {
            let all = trades(plan, pair[0]);
            let by_moves = neighborhood("moves", |s| all.map(|t| exchange(t[0], t[1], t[2], t[3], t[4], t[5])));
            let by_plans = neighborhood("plans", |s| all.map(|t| traded(s, t)));
            let expected = keys(by_plans.neighbors(plan)).filter(|key| key != own_key);
            assert(expected.len() > 5);
            assert(keys(by_moves.neighbors(plan)) == expected && keys(pair[1].neighbors(plan)) == expected);
        }

        let within = neighborhood("within", |s| {
            let moves = [];
            for (route, a) in lists(s) { for j in 0..route.len() { for i in 0..j { moves.push(exchange(a, j, 1, a, i, 1)); } } }
            moves
        });
        assert(keys(within.neighbors(plan)) == keys(neighborhood("exchange").neighbors(plan)));
        let front = archive();
        front.add(plan);
        assert(pls(front, #{ neighborhoods: [within, "cross", "swap_star"], max_steps: 2 }).stats.within.tried > 0);
    "#;
    Sandbox::new().script(&format!("{MOVES}{script}"), &[]);
}

#[test]
fn swap_star_puts_each_customer_where_trying_every_place_does() {
    let script = r#"
        let routes = lists(plan);
        let expected = [];
        for t in trades(plan, [1]) {
            let costs = [];
            for i in 0..routes[t[0]].len() { for j in 0..routes[t[3]].len() {
                let other = routes;
                let given = other[t[0]].remove(t[1]);
                let taken = other[t[3]].remove(t[4]);
                other[t[0]].insert(i, taken);
                other[t[3]].insert(j, given);
                let built = try_solution(day, other, 0.5);
                if built != () && lists(built).to_string() != own_key { costs.push(built.total_cost); }
            } }
            if !costs.is_empty() { expected.push(costs.min()); }
        }
        let found = neighborhood("swap_star").neighbors(plan).map(|next| next.total_cost);
        assert(expected.len() > 5 && found.len() == expected.len() && abs(found.sum() - expected.sum()) < 1e-6);
    "#;
    Sandbox::new().script(&format!("{MOVES}{script}"), &[]);
}

#[test]
fn a_move_counts_customers_and_not_reloads() {
    Sandbox::new().script(
        r#"let day = instance.with_settings(#{ reloads: 1, capacity_kg: 9000, lateness: #{ cost_per_minute: 0, max_minutes: 999 } })
            .map_customers(|c| #{ service_s: 0 });
        let plan = solution(day, [#{ customers: [1, 2, 3], reloads: [1] }, [4, 5], [6, 7], [8, 9], [10]], 0);
        let next = neighborhood("one", |s| [exchange(0, 2, 1, 4, 0, 1)]).neighbors(plan)[0];
        assert(next.routes[0].customers == [1, 2, 10] && next.routes[0].reloads == [1]);"#,
        &[],
    );
}

#[test]
fn mistakes_in_moves_speeds_and_simulations_are_named() {
    for (call, words) in [
        (r#"neighborhood("x", |s| [exchange(0, 0, 1, 99, 0, 0)]).neighbors(plan)"#, "names route 99"),
        (r#"neighborhood("x", |s| [exchange(0, 50, 1, 1, 0, 0)]).neighbors(plan)"#, "from position 50"),
        (r#"neighborhood("x", |s| [exchange(0, 0, 1, 0, 0, 1)]).neighbors(plan)"#, "overlap"),
        (r#"neighborhood("cross", #{ length: 2 })"#, "`max_length`"),
        (r#"neighborhood("swap11", #{ max_length: 2 })"#, "no options"),
        ("exchange(0, -1, 1, 1, 0, 1)", "a position"),
        ("plan.with_speeds(0, [60])", "1 speeds"),
        ("plan.with_speeds(99, 60)", "the route"),
        ("plan.with_speeds(0, 95)", "allow 20.00 to 90.00"),
        ("plan.with_speeds(0, 20)", "at these speeds"),
        ("plan.simulate(#{ spread: -1 })", "`spread`"),
        ("plan.simulate(#{ days: 0 })", "`days`"),
        ("try_solution(instance, [[1]], 2)", "a weight"),
        ("[].std()", "empty"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "test.rhai",
            format!("let plan = ruin_recreate(instance).solve(0.5, #{{ iterations: 99 }});\n{call}"),
        );
        sandbox.refuses(&["run", "test.rhai", &repo("instances/wide-10.txt")], &[words]);
    }
}

#[test]
fn speeds_that_a_script_sets_last_through_a_file() {
    let sandbox = Sandbox::new();
    sandbox.script(
        r#"let plan = ruin_recreate(instance).solve(0.5).with_speeds(0, 87.5);
        let front = archive();
        front.add(plan);
        front.save("front.json");
        assert(load_front(instance, "front.json").solutions[0].routes[0].speeds_kmh.all(|kmh| kmh == 87.5));"#,
        &[],
    );
    sandbox.ok(&["check", &repo("instances/wide-10.txt"), "front.json"]);
}

#[test]
fn a_simulation_agrees_with_the_lognormal_distribution() {
    let sandbox = Sandbox::new();
    sandbox
        .write("day.csv", "name,x_km,y_km,demand_kg,ready,due\nDepot,0,0,0,6:00,18:00\nShop,60,0,0,,7:12\n")
        .write("day.yaml", "{ input: { detour_factor: 1 }, fuel_price_per_litre: 1, wage_per_hour: 10 }")
        .write(
            "test.rhai",
            "print(solution(instance, [[1]], 0).with_speeds(0, 60).simulate(#{ days: 200000, spread: 0.2 }).to_json())",
        );
    let printed = sandbox.ok(&["run", "test.rhai", "day.csv", "--config", "day.yaml"]);
    let result: serde_json::Value = serde_json::from_str(&printed).unwrap();
    // With s² = ln 1.04, the factor is above 1.2 where a normal number is above (ln 1.2 + s² / 2) / s = 1.01964.
    assert_close(number(&result["late_share"]), 0.15395, 0.003);
    // The engine's term goes with the time, and the drag's with its inverse square, whose mean is 1.04³.
    let speed: f64 = 60.0 / 3.6;
    let drag = 0.35 * 1.2041 * 3.912 * speed * speed * 1.04_f64.powi(3);
    let litres = 120_000.0 / (44.0 * 737.0) * (33.0 / speed + (0.0981 * 6350.0 + drag) / 360.0);
    assert_close(number(&result["mean_total_cost"]), litres + 20.0, 0.02);
}

#[test]
fn a_seed_that_a_script_sets_repeats_a_run_with_that_seed() {
    let script = "print([rand(), rand_normal(), ruin_recreate(instance).solve(0.5, #{ iterations: 3 }).total_cost]);";
    let sandbox = Sandbox::new();
    let reseeded = sandbox.script(&format!("rand(); ruin_recreate(instance); set_seed(5); {script}"), &[]);
    assert_eq!(reseeded, sandbox.script(script, &["--seed", "5"]));
    sandbox.script(
        "let draws = []; for draw in 0..20000 { draws.push(rand_normal()); }
        assert(abs(draws.mean()) < 0.03 && abs(draws.std() - 1) < 0.02 && draws.min() < -3 && draws.max() > 3);",
        &[],
    );
}

#[test]
fn the_second_reading_of_phase_2_improves_on_phase_1_and_is_recorded() {
    let (sandbox, instance) = (Sandbox::new(), repo("instances/mixed-20.txt"));
    let flags = ["--method", "2ppls", "--max-solves", "2"];
    let usual = sandbox.solve(&instance, &flags);
    let other = sandbox.solve(&instance, &[&flags[..], &["--phase-2", "local_optima"]].concat());
    assert_eq!(other["run"]["arguments"]["phase_2"], "local_optima");
    assert!(solutions(&other).len() > 2 && points(&other) != points(&usual));
    sandbox.refuses(&["solve", &instance, "--phase-2", "local_optima"], &["`2ppls`"]);
}
