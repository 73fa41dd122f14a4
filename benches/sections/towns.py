"""How near a second of search comes to the best known on town days, at both ends of the front and along it."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

from .. import references
from ..bench import Bench
from ..instances import town_names
from ..markdown import percent, table
from ..runs import Run, gap_to_best_known_pct, solve

LIMIT_S = 1
GREENEST, CHEAPEST = 0, 1


def builds(bench: Bench) -> dict[str, Bench]:
    return {"this build": bench} | ({"earlier": bench.of_earlier_build()} if bench.earlier else {})


def measure(bench: Bench) -> None:
    # The builds take turns, so that both meet the same load.
    cases = [(name, seed) for name in town_names(bench) for seed in bench.seeds]
    bench.on_all_cores(partial(solve, build, *case, LIMIT_S) for case in cases for build in builds(bench).values())


def end_gap_pct(bench: Bench, run: Run, objective: int) -> float:
    best = min(point[objective] for point in references.read(bench, run["instance"]))
    return 100 * (min(point[objective] for point in run["points"]) / best - 1)


def report(bench: Bench) -> Iterator[str]:
    measure(bench)
    rows = []
    for title, build in builds(bench).items():
        for name in town_names(bench):
            runs = [solve(build, name, seed, LIMIT_S) for seed in bench.seeds]
            ends = [mean(end_gap_pct(bench, run, objective) for run in runs) for objective in (CHEAPEST, GREENEST)]
            rows.append([title, name, *map(percent, ends), percent(gap_to_best_known_pct(bench, runs))])
    yield table(["build", "day", "cheapest plan", "greenest plan", "whole front"], rows)
    yield f"Seeds: {len(bench.seeds)}, of {LIMIT_S} s each."
