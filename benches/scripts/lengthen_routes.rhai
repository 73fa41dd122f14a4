// Saves a copy to `path` with no windows, and demands and service divided by `divisor`. The peer needs whole numbers.
let closing_s = instance.customer(0).due_s;
let divisor = args.divisor;
let light = instance.map_customers(|customer| #{
    demand_kg: round(customer.demand_kg / divisor),
    service_s: round(customer.service_s / divisor),
    ready_s: 0,
    due_s: closing_s,
});
light.save(args.path);
