// Times `iterations` of ruin and recreate from a plan that as many have settled, and prints the result as JSON.
let solver = ruin_recreate(instance);
let settled = solver.solve(0.5, #{ iterations: args.iterations });

// What a solve costs however short it is, which is taken off.
let clock = timestamp();
solver.solve(0.5, #{ start: settled, iterations: 1 });
let overhead_s = clock.elapsed;

clock = timestamp();
let plan = solver.solve(0.5, #{ start: settled, iterations: args.iterations });
let iteration_us = 1e6 * (clock.elapsed - overhead_s) / args.iterations;
print(#{ iteration_us: iteration_us, stops_a_route: 1.0 * instance.size / plan.routes.len() }.to_json());
