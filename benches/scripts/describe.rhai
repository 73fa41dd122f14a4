// Prints what the peer needs to know of an instance, as JSON.
let numbers = [];
for number in 0..=instance.size { numbers.push(number); }
let distances_m = [];
for from in numbers { distances_m.push(numbers.map(|to| instance.distance(from, to))); }
let nodes = numbers.map(|number| instance.customer(number));
print(#{ settings: instance.settings, nodes: nodes, distances_m: distances_m }.to_json());
