"""PyVRP as a solver of fronts.

It knows neither speeds nor the cost of load. So it solves a few weights, each at that weight's best constant speed
with a half-full truck. Its routes then get greenfront's exact speeds at every weight, off the clock.
"""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from .bench import Bench
from .instances import instance_file
from .programs import run, script_command
from .runs import Run, checked_run

# From fastest to slowest, each starting from the plan before. The ends stop just short of 0 and 1, to break ties.
TIME_SHARE_BY_FUEL_WEIGHT = {1e-6: 0.4, 0.5: 0.3, 1 - 1e-6: 0.3}
# PyVRP counts in whole numbers.
TICKS_PER_S = 10
UNITS_PER_COST = 50_000
WINDOW_MARGIN_S = 1
CURVE_POINTS = 200

Day = dict[str, Any]
"""What scripts/describe.rhai prints."""
Plan = list[list[int]]


@dataclass(frozen=True)
class FuelModel:
    """The three terms of the formula in docs/model.md, in litres."""

    engine_per_s: float
    rolling_per_m: float
    drag_per_m_at_unit_speed: float

    @classmethod
    def half_full(cls, truck: dict[str, float]) -> "FuelModel":
        litres_per_kj = truck["fuel_air_ratio"] / (truck["heating_value_kj_per_g"] * truck["fuel_density_g_per_l"])
        litres_per_wheel_j = litres_per_kj / (1000 * truck["drivetrain_efficiency"] * truck["engine_efficiency"])
        friction_kj_per_rev = truck["engine_friction_kj_per_rev_l"] * truck["engine_displacement_l"]
        weight_n = (truck["curb_weight_kg"] + truck["capacity_kg"] / 2) * truck["gravity_m_per_s2"]
        drag_kg_per_m = truck["drag_coefficient"] * truck["air_density_kg_per_m3"] * truck["frontal_area_m2"] / 2
        return cls(
            engine_per_s=litres_per_kj * friction_kj_per_rev * truck["engine_speed_rev_per_s"],
            rolling_per_m=litres_per_wheel_j * weight_n * truck["rolling_resistance"],
            drag_per_m_at_unit_speed=litres_per_wheel_j * drag_kg_per_m,
        )

    def litres_per_m(self, speed_m_per_s: float) -> float:
        return self.engine_per_s / speed_m_per_s + self.rolling_per_m + self.drag_per_m_at_unit_speed * speed_m_per_s**2

    def best_speed_m_per_s(self, wage_in_litres_per_s: float) -> float:
        return float(np.cbrt((self.engine_per_s + wage_in_litres_per_s) / (2 * self.drag_per_m_at_unit_speed)))


def travel_ticks(day: Day, speed_m_per_s: float, top_speed_m_per_s: float) -> np.ndarray[Any, Any]:
    """A customer whom the constant speed cannot serve even alone has top speed to and from the depot."""
    distances_m = np.array(day["distances_m"])
    speeds_m_per_s = np.full(distances_m.shape, speed_m_per_s)
    depot, *customers = day["nodes"]
    for number, customer in enumerate(customers, 1):
        served_from_s = max(distances_m[0, number] / speed_m_per_s, customer["ready_s"])
        back_s = served_from_s + customer["service_s"] + distances_m[number, 0] / speed_m_per_s
        if min(customer["due_s"] - served_from_s, depot["due_s"] - back_s) < WINDOW_MARGIN_S:
            speeds_m_per_s[0, number] = speeds_m_per_s[number, 0] = top_speed_m_per_s
    ticks: np.ndarray[Any, Any] = np.ceil(TICKS_PER_S * distances_m / speeds_m_per_s).astype(np.int64)
    return ticks


def problem_at(day: Day, fuel_weight: float) -> pyvrp.ProblemData:
    settings, (depot, *customers) = day["settings"], day["nodes"]
    fuel = FuelModel.half_full(settings["vehicle"])
    cost_per_litre = fuel_weight * settings["fuel_price_per_litre"]
    cost_per_s = (1 - fuel_weight) * settings["wage_per_hour"] / 3600
    top_speed_m_per_s = settings["vehicle"]["max_speed_kmh"] / 3.6
    speed_m_per_s = min(fuel.best_speed_m_per_s(cost_per_s / cost_per_litre), top_speed_m_per_s)
    units_per_m = UNITS_PER_COST * cost_per_litre * fuel.litres_per_m(speed_m_per_s)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in day["nodes"]],
        clients=[
            pyvrp.Client(
                location=number,
                delivery=[round(customer["demand_kg"])],
                service_duration=round(TICKS_PER_S * customer["service_s"]),
                tw_early=round(TICKS_PER_S * customer["ready_s"]),
                tw_late=round(TICKS_PER_S * customer["due_s"]),
            )
            for number, customer in enumerate(customers, 1)
        ],
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[
            pyvrp.VehicleType(
                num_available=len(customers),
                capacity=[round(settings["vehicle"]["capacity_kg"])],
                start_late=0,  # Drivers are paid from the depot's opening.
                tw_late=round(TICKS_PER_S * depot["due_s"]),
                unit_duration_cost=round(UNITS_PER_COST * cost_per_s / TICKS_PER_S),
            )
        ],
        distance_matrices=[np.rint(units_per_m * np.array(day["distances_m"])).astype(np.int64)],
        duration_matrices=[travel_ticks(day, speed_m_per_s, top_speed_m_per_s)],
    )


def search(day: Day, seed: int, limit_s: float) -> list[Plan]:
    """The feasible plans that it finds, with customers numbered from 1."""
    plans: list[Plan] = []
    for fuel_weight, time_share in TIME_SHARE_BY_FUEL_WEIGHT.items():
        problem = problem_at(day, fuel_weight)
        start = pyvrp.Solution(problem, plans[-1]) if plans else None
        stop = MaxRuntime(time_share * limit_s)
        best = pyvrp.solve(problem, stop, seed=seed, collect_stats=False, initial_solution=start).best
        if best.is_feasible():
            plans.append([[visit.idx for visit in route.schedule() if visit.is_client()] for route in best.routes()])
    return [[[client + 1 for client in route] for route in plan] for plan in plans]


def solve(bench: Bench, name: str, seed: int, limit_s: float) -> Run | None:
    """It is charged its search time only. None if it found no feasible plan."""

    def measure() -> Run | None:
        path = instance_file(bench, name)
        plans = search(json.loads(run(script_command(bench, "describe", path)).output), seed, bench.limit_s(limit_s))
        if not plans:
            return None
        command = script_command(bench, "speed_curves", path, json=json.dumps({"plans": plans}), points=CURVE_POINTS)
        curves = checked_run(bench, name, command)
        curves["wall_s"] = bench.limit_s(limit_s)
        return curves

    return bench.saved(f"peer/{name}/seed={seed},time-limit={limit_s}", measure)
