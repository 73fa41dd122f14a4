"""Gap against time on one thread: `envelope`, `2ppls` and the peer."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import mean

from .. import peer
from ..bench import Bench
from ..instances import Group, groups
from ..markdown import percent, table
from ..programs import run, script_command
from ..runs import Run, gap_to_best_known_pct, solve

LIMITS_S: dict[str, Sequence[float | None]] = {"PyVRP": (1, 10), "envelope": (0.1, 1, 10), "2ppls": (None,)}
COLUMNS: dict[str, tuple[str, float | None]] = {
    "peer, 10 s": ("PyVRP", 10),
    "ours, 0.1 s": ("envelope", 0.1),
    "ours, 1 s": ("envelope", 1),
    "ours, 10 s": ("envelope", 10),
    "`2ppls`": ("2ppls", None),
}

Job = Callable[[], Run | None]


def jobs_on(bench: Bench, name: str, solver: str, limit_s: float | None) -> list[Job]:
    if limit_s is None:
        return [partial(solve, bench, name, bench.seeds[0], None, solver)]
    return [partial(peer.solve if solver == "PyVRP" else solve, bench, name, seed, limit_s) for seed in bench.seeds]


def solvers_of(group: Group) -> list[str]:
    """`2ppls` has no limit, and its neighbourhoods grow with the length of the routes."""
    return [solver for solver in LIMITS_S if not (solver == "2ppls" and group.has_long_routes)]


def measure(bench: Bench) -> list[Job]:
    """One instance after another, so that all solvers meet the same load. The jobs then give their saved results."""
    jobs = [
        job
        for group in groups(bench)
        for name in group.names
        for solver in solvers_of(group)
        for limit_s in LIMITS_S[solver]
        for job in jobs_on(bench, name, solver, limit_s)
    ]
    bench.on_all_cores(jobs)
    return jobs


def runs_with_plans(bench: Bench, names: list[str], solver: str, limit_s: float | None) -> list[Run]:
    return [found for name in names for job in jobs_on(bench, name, solver, limit_s) if (found := job())]


def cell(bench: Bench, group: Group, solver: str, limit_s: float | None) -> str:
    if solver not in solvers_of(group):
        return "not run"
    runs = runs_with_plans(bench, group.names, solver, limit_s)
    if not runs:
        return "no plan"
    gap = percent(gap_to_best_known_pct(bench, runs))
    return gap if limit_s else f"{gap} in {mean(each['wall_s'] for each in runs):.1f} s"


def plot(bench: Bench) -> None:
    """Over the instances on which every solver runs."""
    names = [name for group in groups(bench) if len(solvers_of(group)) == len(LIMITS_S) for name in group.names]
    curves = {
        solver: [
            (mean(each["wall_s"] for each in runs), gap_to_best_known_pct(bench, runs))
            for limit_s in limits_s
            if (runs := runs_with_plans(bench, names, solver, limit_s))
        ]
        for solver, limits_s in LIMITS_S.items()
    }
    path = bench.tracked_file("docs/gap-against-time.svg")
    path.parent.mkdir(exist_ok=True)
    title = f"{len(names)} instances of PRPLIB"
    run(script_command(bench, "gap_against_time", json=json.dumps(curves), path=path, title=title))


def report(bench: Bench) -> Iterator[str]:
    runs_without_plans = sum(job() is None for job in measure(bench))
    rows = [[group.title, *(cell(bench, group, *column) for column in COLUMNS.values())] for group in groups(bench)]
    yield table(["group", *COLUMNS], rows)
    yield f"Seeds: {len(bench.seeds)}, and the first alone for `2ppls`."
    yield f"Runs in which the peer found no plan, which its means leave out: {runs_without_plans}."
    plot(bench)
