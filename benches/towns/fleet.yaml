# Five unlike trucks, of which four can only just carry a day's orders.
currency: CHF
fuel_price_per_litre: 1.9
wage_per_hour: 35
travel_time_factor: 1.15
departure: free
max_shift_hours: 9
break: { minutes: 30, earliest: "11:15", latest: "12:45" }
fleet:
  - { name: box, count: 2, preset: rigid-7.5t, capacity_kg: 3000, fixed_cost: 65, limits: { pallets: 13 } }
  - { name: large, count: 1, preset: rigid-18t, fixed_cost: 115, limits: { pallets: 17 } }
  - { name: van, count: 1, preset: rigid-3.5t, capacity_kg: 1200, litres_per_100km: 11, fixed_cost: 35, limits: { pallets: 5 } }
  - name: electric
    count: 1
    preset: rigid-7.5t
    curb_weight_kg: 4900
    capacity_kg: 2500
    fixed_cost: 95
    limits: { pallets: 11 }
    electric: { battery_kwh: 100, price_per_kwh: 0.27, co2_kg_per_kwh: 0.13, auxiliary_kw: 5 }
