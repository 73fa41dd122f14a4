// The front of some plans at exact speeds. `json` is {"plans": [route lists, ...]}, and each gets `points` weights.
let front = archive();
for routes in parse_json(args.json).plans {
    front.add_all(solution(instance, routes, 0.5).curve(args.points));
}
front
