currency: CHF
fuel_price_per_litre: 1.85
co2_kg_per_litre: 3.182
wage_per_hour: 34
travel_time_factor: 1.15
departure: free
fleet:
  - name: diesel
    count: 4
    preset: rigid-7.5t
    litres_per_100km: 18
    fixed_cost: 45
  - name: electric
    count: 4
    preset: rigid-7.5t
    curb_weight_kg: 4900
    capacity_kg: 2600
    fixed_cost: 75
    electric: { battery_kwh: 120, price_per_kwh: 0.26, co2_kg_per_kwh: 0.13 }
