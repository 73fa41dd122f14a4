"""The gap of this build, beside that of an earlier one in the same time and in three times as much."""

from collections.abc import Iterator
from functools import partial
from math import sqrt
from statistics import mean, variance

from ..bench import Bench
from ..instances import Group, all_names, groups
from ..markdown import percent, table
from ..runs import gap_to_best_known_pct, solve

SHORT_S, LONG_S = 0.5, 1.5


def columns(bench: Bench) -> dict[str, tuple[Bench, float]]:
    earlier = bench.of_earlier_build()
    return {
        f"earlier, {SHORT_S} s": (earlier, SHORT_S),
        f"earlier, {LONG_S} s": (earlier, LONG_S),
        f"this build, {SHORT_S} s": (bench, SHORT_S),
    }


def measure(bench: Bench) -> None:
    # The builds take turns, so that both meet the same load.
    bench.on_all_cores(
        partial(solve, build, name, seed, limit_s)
        for name in all_names(bench)
        for seed in bench.seeds
        for build, limit_s in columns(bench).values()
    )


def cell(bench: Bench, group: Group, build: Bench, limit_s: float) -> str:
    """The mean gap, and its standard error from the spread among the seeds of each instance."""
    runs = [[solve(build, name, seed, limit_s) for seed in bench.seeds] for name in group.names]
    gaps = [[gap_to_best_known_pct(bench, [run]) for run in of_instance] for of_instance in runs]
    gap = percent(mean(map(mean, gaps)))
    if len(bench.seeds) < 2:
        return gap
    return f"{gap} ± {sqrt(mean(map(variance, gaps)) / len(gaps) / len(bench.seeds)):.2f}"


def report(bench: Bench) -> Iterator[str]:
    measure(bench)
    cases = columns(bench).values()
    rows = [[group.title, *(cell(bench, group, *case) for case in cases)] for group in groups(bench)]
    yield table(["group", *columns(bench)], rows)
    yield f"Seeds: {len(bench.seeds)}."
