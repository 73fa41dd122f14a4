// The paper's method from the primitives. For a seed, it gives the same solutions as `--method 2ppls`.
let front = archive();

// Phase 1: supported solutions, at dichotomic weights. An argument that is not set keeps its default.
front.add_all(dichotomic(ils_soa(instance), #{
    triangle_margin: args.get("triangle_margin"),
    max_solves: args.get("max_solves"),
}));

// Phase 2: Pareto local search, with neighbours estimated at the greatest speed.
pls(front, #{
    neighborhoods: ["shift10", "two_opt_star", "or_opt1", "two_opt"],
    evaluate: "max_speed",
});
front
