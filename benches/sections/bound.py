"""How far the proven lower bound lies below the best-known fronts."""

import json
from collections.abc import Iterator
from statistics import mean
from typing import TypedDict

from .. import references
from ..bench import Bench, BenchmarkError
from ..fronts import least_total_cost, least_weighted_cost
from ..instances import all_names, groups, instance_file
from ..markdown import percent, table
from ..programs import run


class Line(TypedDict):
    weight: float
    value: float


class Bound(TypedDict):
    """What `greenfront bound --json` prints, and the time that it took."""

    lines: list[Line]
    least_total_cost: float
    weak: bool
    wall_s: float


def prove(bench: Bench, name: str) -> Bound:
    def measure() -> Bound:
        flags = ["--json", *bench.limit_flags(bench.bound_seconds)]
        finished = run([bench.binary, "bound", instance_file(bench, name), *flags])
        bound: Bound = json.loads(finished.output)
        bound["wall_s"] = finished.wall_s
        return bound

    return bench.saved(f"bound/{name},time-limit={bench.bound_seconds}", measure)


def gaps_pct(bench: Bench, name: str, bound: Bound) -> tuple[float, list[float]]:
    """In percent of the best known: that of the total cost, and that of each line."""
    best = references.read(bench, name)
    of_lines = [100 * (1 - line["value"] / least_weighted_cost(best, line["weight"])) for line in bound["lines"]]
    return 100 * (1 - bound["least_total_cost"] / least_total_cost(best)), of_lines


def report(bench: Bench) -> Iterator[str]:
    bounds = {name: prove(bench, name) for name in all_names(bench)}  # One at a time, as each takes two threads.
    gaps = {name: gaps_pct(bench, name, bound) for name, bound in bounds.items()}
    rows = []
    for group in groups(bench):
        of_totals, of_lines = zip(*(gaps[name] for name in group.names))
        figures = map(percent, [mean(of_totals), max(of_totals), mean(map(mean, of_lines))])
        wall_s = mean(bounds[name]["wall_s"] for name in group.names)
        weak_count = sum(bounds[name]["weak"] for name in group.names)
        rows.append([group.title, *figures, f"{wall_s:.1f}", f"{weak_count} of {len(group.names)}"])
    yield table(["group", "total cost, mean gap", "worst", "all lines, mean gap", "seconds", "weak"], rows)
    if refuted := [name for name, (of_total, of_lines) in gaps.items() if min([of_total, *of_lines]) < 0]:
        raise BenchmarkError(f"a best-known point lies below the bound on {', '.join(refuted)}")
