"""The rules of rounds and the further costs: what each takes in speed, and the gaps on benchmarks whose total cost is their distance."""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean

from ..bench import Bench
from ..markdown import percent, table
from ..programs import Command, least_processor_s, run

RULES = ["pickups", "windows", "releases", "setup", "priorities", "trips", "hours", "driving"]
COSTS = {
    "curve": "fuel_curve: { terms: [[32.5, 0], [-0.597, 1], [0.00534, 2], [1195, -2]], per_tonne: 0.9 }",
    "pay": "{ min_paid_hours: 4, overtime: { after_hours: 6, factor: 1.5 } }",
    "lateness": "lateness: { cost_per_minute: 0.3, max_minutes: 60 }",
}
CUSTOMERS = 40

# Each has its time limit in seconds, and the best known cost. That of `three-windows` is VROOM 1.15's.
BENCHMARKS = {
    "CON3-0": (5, 616.52),
    "CON8-1": (5, 740.85),
    "SCA8-2": (5, 1039.64),
    "C201R0.25": (20, 1500.6),
    "R202R0.5": (20, 1413.8),
    "RC203R0.75": (20, 1880.7),
    "three-windows": (5, 2863.45),
}


def solving_generated_day(bench: Bench, rule: str | None) -> Command:
    day = bench.results / f"rounds-{rule}.yaml"
    day.parent.mkdir(parents=True, exist_ok=True)
    rules = [f"--rules={rule}"] if rule else []
    run([bench.binary, "generate", f"--customers={CUSTOMERS}", "--windows=mixed", *rules, "--out", day])
    return [bench.binary, "solve", day, "--threads=1", *bench.limit_flags(None)]


def solving_with_cost(bench: Bench, cost: str) -> Command:
    command, settings = solving_generated_day(bench, None), bench.results / f"costs-{cost}.yaml"
    settings.write_text(COSTS[cost], encoding="utf-8")
    return [*command, "--config", settings]


def speed_table(bench: Bench) -> str:
    """With no time limit, all these days get the same number of iterations."""
    commands = [solving_generated_day(bench, rule) for rule in [None, *RULES]]
    commands += [solving_with_cost(bench, cost) for cost in COSTS]
    plain_s, *others_s = least_processor_s(bench, "rounds/speeds", commands)
    return table(["rule", *RULES, *COSTS], [["speed", *(f"{plain_s / own_s:.2f}" for own_s in others_s)]])


def gap_pct(bench: Bench, folder: Path, name: str, seed: int) -> float:
    limit_s, best = BENCHMARKS[name]

    def measure() -> float:
        with tempfile.TemporaryDirectory() as scratch:
            day, front = folder / f"{name}.csv", Path(scratch, "front.json")
            flags = ["--threads=1", f"--seed={seed}", *bench.limit_flags(limit_s)]
            run([bench.binary, "solve", day, "--config", folder / f"{name}.yaml", "--out", front, *flags])
            run([bench.binary, "check", day, front])
            plans = json.loads(front.read_text(encoding="utf-8"))["solutions"]
        return 100 * (float(min(plan["total_cost"] for plan in plans)) / best - 1)

    return bench.saved(f"rounds/{name},seed={seed},time-limit={limit_s}", measure)


def gap_table(bench: Bench, folder: Path) -> str:
    bench.on_all_cores(partial(gap_pct, bench, folder, name, seed) for name in BENCHMARKS for seed in bench.seeds)
    rows = []
    for name, (limit_s, _) in BENCHMARKS.items():
        gaps = [gap_pct(bench, folder, name, seed) for seed in bench.seeds]
        rows.append([name, f"{limit_s} s", percent(mean(gaps)), percent(max(gaps))])
    return table(["day", "limit", "mean gap", "worst"], rows)


def report(bench: Bench) -> Iterator[str]:
    yield speed_table(bench)
    if bench.rounds:
        yield gap_table(bench, bench.rounds)
