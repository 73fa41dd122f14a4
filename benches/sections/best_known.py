"""Makes or improves the best-known fronts, from a long run and from every other front of ours that is saved."""

from collections.abc import Iterator
from functools import partial

from .. import references
from ..bench import Bench
from ..fronts import improved, mean_gap_pct
from ..instances import all_names, town_names
from ..markdown import percent, table
from ..runs import all_points_found, solve

POINTS = 101
# A known point gives way only to one that is as good in both costs, which a dense front is likelier to have.
POINTS_OF_LONG_RUN = 500


def report(bench: Bench) -> Iterator[str]:
    names = all_names(bench) + town_names(bench)
    bench.on_all_cores(
        partial(solve, bench, name, bench.best_known_seed, bench.best_known_seconds, points=POINTS_OF_LONG_RUN)
        for name in names
    )
    rows = []
    for name in names:
        known = references.read(bench, name) if references.path_of(bench, name).exists() else []
        best = improved(known, all_points_found(bench, name), POINTS)
        references.write(bench, name, best)
        gain = percent(mean_gap_pct(known, best)) if known else "new"
        rows.append([name, len(best), gain])
    yield table(["instance", "points", "gap of the front that it replaces"], rows)
