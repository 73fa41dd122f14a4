"""How the search holds up with more customers and longer routes, on generated days."""

import json
from collections.abc import Iterator
from functools import partial
from statistics import mean

from ..bench import Bench
from ..fronts import least_total_cost
from ..instances import LONG_ROUTES, instance_file
from ..markdown import table
from ..programs import ROUNDS, run, script_command
from ..runs import solve

LARGE_DAY = "generated-1000"
# Threads, limit in seconds and points.
LARGE_CASES = [(1, 1, 200), (1, 4, 200), (1, 16, 200), (1, 64, 200), (2, 10, 200), (1, 4, 1)]
LARGEST_CUSTOMERS = 5000
LARGEST_LIMIT_S = 20
TIMED_DAYS = [(200, ""), (2000, ""), (200, LONG_ROUTES), (2000, LONG_ROUTES)]
TIMED_ITERATIONS = 100_000


def time_and_threads(bench: Bench) -> str:
    jobs = {
        (threads, limit_s, points): [
            partial(solve, bench, LARGE_DAY, seed, limit_s, threads=threads, points=points) for seed in bench.seeds
        ]
        for threads, limit_s, points in LARGE_CASES
    }
    longest_first = sorted((case for case in jobs if case[0] == 1), reverse=True)
    bench.on_all_cores(job for case in longest_first for job in jobs[case])
    rows = [[*case, f"{mean(least_total_cost(job()['points']) for job in jobs[case]):.0f}"] for case in jobs]
    return table(["threads", "limit (s)", "`--points`", "least total cost on 1,000 customers"], rows)


def largest_day(bench: Bench) -> str:
    customers = 1000 if bench.smoke else LARGEST_CUSTOMERS
    found = solve(bench, f"generated-{customers}", bench.seeds[0], LARGEST_LIMIT_S, threads=2)
    return (
        f"{customers:,} customers give {len(found['points'])} valid points on two threads under a "
        f"{LARGEST_LIMIT_S} s limit, in {found['wall_s']:.1f} s and {found['peak_mb']:.0f} MB."
    )


def iteration_times(bench: Bench) -> str:
    def measure() -> list[list[dict[str, float]]]:
        paths = [instance_file(bench, f"generated-{customers}{variant}") for customers, variant in TIMED_DAYS]
        iterations = bench.iterations(TIMED_ITERATIONS)
        commands = [script_command(bench, "time_iterations", path, iterations=iterations) for path in paths]
        return [[json.loads(run(command).output) for command in commands] for _ in range(ROUNDS)]

    by_day = zip(*bench.saved("size/iterations", measure))
    least = [min(rounds, key=lambda timing: timing["iteration_us"]) for rounds in by_day]
    rows = [
        [
            f"{customers:,}",
            f"{timing['stops_a_route']:.0f}",
            f"{timing['iteration_us']:.1f}",
            f"{timing['iteration_us'] / least[0]['iteration_us']:.1f}",
        ]
        for (customers, _), timing in zip(TIMED_DAYS, least)
    ]
    return table(["customers", "stops a route", "µs an iteration", "against the first row"], rows)


def report(bench: Bench) -> Iterator[str]:
    yield time_and_threads(bench)
    yield largest_day(bench)
    yield iteration_times(bench)
