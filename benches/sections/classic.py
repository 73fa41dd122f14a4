"""greenfront against PyVRP on VRPLIB files that have a best-known solution beside them, one thread each.

One speed, and next to no wage or rolling resistance, make our total cost proportional to the file's own objective.
PyVRP's evaluator prices and checks all plans.
"""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean

import pyvrp
from pyvrp.stop import MaxRuntime

from ..bench import Bench, BenchmarkError
from ..markdown import percent, table
from ..programs import run

SETTINGS = """
wage_per_hour: 1e-6
vehicle: { min_speed_kmh: 60, max_speed_kmh: 60, rolling_resistance: 0 }
"""


def rounding(path: Path) -> str:
    """The convention of the file's best-known solution."""
    text = path.read_text()
    if "VEHICLES_" in text:
        return "exact"
    return "dimacs" if "TIME_WINDOW_SECTION" in text else "round"


def our_plan(bench: Bench, path: Path, problem: pyvrp.ProblemData, seed: int) -> pyvrp.Solution:
    with tempfile.TemporaryDirectory() as folder:
        config, front = Path(folder, "settings.yaml"), Path(folder, "front.json")
        config.write_text(SETTINGS + ("input: { round_distances: false }" if rounding(path) == "exact" else ""))
        flags = ["--threads=1", "--points=1", f"--seed={seed}", *bench.limit_flags(bench.classic_seconds)]
        run([bench.binary, "solve", path, "--config", config, "--out", front, *flags])
        routes = json.loads(front.read_text())["solutions"][0]["routes"]
    # Both number customers in the file's order, and both list like vehicles as one type.
    types = [int(route.get("truck", "type 1").split()[-1]) - 1 for route in routes]
    visits = [[customer - 1 for customer in route["customers"]] for route in routes]
    return pyvrp.Solution(problem, [pyvrp.Route(problem, stops, kind) for stops, kind in zip(visits, types)])


def peer_plan(bench: Bench, _path: Path, problem: pyvrp.ProblemData, seed: int) -> pyvrp.Solution:
    return pyvrp.solve(problem, MaxRuntime(bench.limit_s(bench.classic_seconds)), seed, collect_stats=False).best


SOLVERS = {"greenfront": our_plan, "PyVRP": peer_plan}


def cost(plan: pyvrp.Solution) -> float:
    return plan.distance_cost() + plan.fixed_vehicle_cost()


def gap_pct(bench: Bench, path: Path, solver: str, seed: int) -> float | None:
    """None if the plan is not feasible."""

    def measure() -> float | None:
        problem = pyvrp.read(path, rounding(path))
        best = pyvrp.read_solution(path.with_suffix(".sol"), problem)
        plan = SOLVERS[solver](bench, path, problem, seed)
        return 100 * (cost(plan) / cost(best) - 1) if plan.is_feasible() else None

    return bench.saved(f"classic/{path.stem}/{solver},seed={seed},time-limit={bench.classic_seconds}", measure)


def cell(bench: Bench, path: Path, solver: str) -> str:
    gaps = [gap for seed in bench.seeds if (gap := gap_pct(bench, path, solver, seed)) is not None]
    if len(gaps) < len(bench.seeds):
        return f"infeasible in {len(bench.seeds) - len(gaps)} of {len(bench.seeds)} runs"
    return percent(mean(gaps))


def report(bench: Bench) -> Iterator[str]:
    for path in bench.vrplib:
        if not path.with_suffix(".sol").exists():
            raise BenchmarkError(f"{path} has no best-known solution beside it, as {path.stem}.sol")
    # The solvers take turns, so that both meet the same load.
    cases = [(path, solver, seed) for path in bench.vrplib for seed in bench.seeds for solver in SOLVERS]
    bench.on_all_cores(partial(gap_pct, bench, *case) for case in cases)
    rows = [[path.stem, *(cell(bench, path, solver) for solver in SOLVERS)] for path in bench.vrplib]
    yield table(["instance", *SOLVERS], rows)
    yield f"Seeds: {len(bench.seeds)}, of {bench.classic_seconds} s each."
