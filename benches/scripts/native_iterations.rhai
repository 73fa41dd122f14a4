// Native ruin and recreate for a number of `iterations`, to set beside a search that is written in Rhai.
ruin_recreate(instance).solve(0.5, #{ iterations: args.iterations });
