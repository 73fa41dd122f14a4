currency: CHF
fuel_price_per_litre: 1.85
co2_kg_per_litre: 3.182
wage_per_hour: 34
carbon_price: 200
travel_time_factor: 1.15
departure: free
