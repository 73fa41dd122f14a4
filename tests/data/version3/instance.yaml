format: greenfront.instance
version: 3
name: "day"
notes:
  - "distances are the straight line × 1.3 (`input.detour_factor`), as no matrix was given"
  - "these orders fit no truck, and are split into loads with their whole service time each: Brewery"
settings:
  fuel_price_per_litre: 1.4
  wage_per_hour: 20.0
  co2_kg_per_litre: 2.68
  departure: free
  break:
    minutes: 45.0
    after_driving_hours: 3.0
  unserved: list
  buffer_min: 10.0
  oversize: split
  fleet:
  - name: rigid
    count: 2
    fixed_cost: 80.0
    cost_per_km: 0.2
    hours:
    - 06:30
    - 18:00
    reloads: 2
    reload_min: 20.0
    max_km: 400.0
    limits:
      pallets: 6.0
    capacity_kg: 2000.0
  vehicle:
    curb_weight_kg: 6350.0
    capacity_kg: 3650.0
    min_speed_kmh: 20.0
    max_speed_kmh: 90.0
    engine_friction_kj_per_rev_l: 0.2
    engine_speed_rev_per_s: 33.0
    engine_displacement_l: 5.0
    fuel_air_ratio: 1.0
    heating_value_kj_per_g: 44.0
    fuel_density_g_per_l: 737.0
    drivetrain_efficiency: 0.4
    engine_efficiency: 0.9
    gravity_m_per_s2: 9.81
    rolling_resistance: 0.01
    drag_coefficient: 0.7
    air_density_kg_per_m3: 1.2041
    frontal_area_m2: 3.912
distances_m: |
  0 35003.571246374275 43603.3255612459 59927.03897240377 46872.16658103187 260324.79712851022 43603.3255612459
  35003.571246374275 0 78539.79882836473 82219.21916437786 39537.95644693843 292500 78539.79882836473
  43603.3255612459 78539.79882836473 0 58860.00339789321 78270.36476214991 223376.92360671458 0
  59927.03897240377 82219.21916437786 58860.00339789321 0 106607.92653456872 216070.0118017306 58860.00339789321
  46872.16658103187 39537.95644693843 78270.36476214991 106607.92653456872 0 301532.7511233233 78270.36476214991
  260324.79712851022 292500 223376.92360671458 216070.0118017306 301532.7511233233 0 223376.92360671458
  43603.3255612459 78539.79882836473 0 58860.00339789321 78270.36476214991 223376.92360671458 0
depot: {name: "Depot", demand_kg: 0, ready_s: 21600, due_s: 68400, service_s: 0, x_km: 0, y_km: 0, columns: {"pallets": 0, "pickup_pallets": 0}}
customers:
  - {name: "Bakery", demand_kg: 600, ready_s: 25200, due_s: 28800, service_s: 1200, pickup_kg: 150, setup_s: 300, priority: 2, further_windows_s: [[46800, 54000]], x_km: -25, y_km: 10, columns: {"pallets": 2, "pickup_pallets": 1}}
  - {name: "Brewery (load 1 of 2)", demand_kg: 2000, ready_s: 28800, due_s: 57600, service_s: 1800, pickup_kg: 692.3076923076924, setup_s: 600, priority: 1, x_km: 30, y_km: -15, columns: {"pallets": 4.615384615384616, "pickup_pallets": 3.076923076923077}}
  - {name: "School", demand_kg: 400, ready_s: 32400, due_s: 36000, service_s: 900, release_s: 28800, setup_s: 300, further_windows_s: [[50400, 57600]], x_km: 35, y_km: 30, columns: {"pallets": 1, "pickup_pallets": 0}}
  - {name: "Hotel", demand_kg: 0, ready_s: 43200, due_s: 57600, service_s: 900, pickup_kg: 700, setup_s: 300, priority: 1, x_km: -30, y_km: -20, columns: {"pallets": 0, "pickup_pallets": 2}}
  - {name: "Island", demand_kg: 100, ready_s: 28800, due_s: 57600, service_s: 900, priority: 9, x_km: 200, y_km: 10, columns: {"pallets": 1, "pickup_pallets": 0}}
  - {name: "Brewery (load 2 of 2)", demand_kg: 600, ready_s: 28800, due_s: 57600, service_s: 1800, pickup_kg: 207.69230769230762, setup_s: 600, priority: 1, x_km: 30, y_km: -15, columns: {"pallets": 1.3846153846153841, "pickup_pallets": 0.9230769230769229}}
