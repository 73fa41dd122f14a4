wage_per_hour: 20
departure: free
buffer_min: 10
oversize: split
unserved: list
break: { minutes: 45, after_driving_hours: 3 }
fleet:
  - name: rigid
    count: 2
    capacity_kg: 2000
    fixed_cost: 80
    cost_per_km: 0.2
    limits: { pallets: 6 }
    hours: ["06:30", "18:00"]
    reloads: 2
    reload_min: 20
    max_km: 400
