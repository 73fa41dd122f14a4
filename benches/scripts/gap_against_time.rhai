// Draws `json`, a map from solvers to lists of [seconds, gap in percent], to `path`.
figure(args.path, parse_json(args.json), #{
    title: args.title,
    x_label: "Time on one thread (s)",
    y_label: "Mean gap (%)",
    lines: true,
    log_x: true,
});
