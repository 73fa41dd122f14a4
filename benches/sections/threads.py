"""What a second thread buys."""

from collections.abc import Iterator
from functools import partial

from ..bench import Bench, BenchmarkError
from ..instances import all_names, instance_file
from ..markdown import percent, table
from ..runs import Run, checked_run, gap_to_best_known_pct, solve

UNLIMITED_INSTANCES = ["UK100_01", "UK200_01", "UK100_01-B"]
LIMIT_S_BY_THREADS = {1: 1, 2: 0.6}


def on_one_thread_and_two(bench: Bench, name: str) -> list[Run]:
    command = [str(bench.binary), "solve", str(instance_file(bench, name)), *bench.limit_flags(None)]
    return [checked_run(bench, name, [*command, f"--threads={threads}"]) for threads in (1, 2)]


def report(bench: Bench) -> Iterator[str]:
    rows = []
    for name in UNLIMITED_INSTANCES:
        one, two = bench.saved(f"threads/{name}", partial(on_one_thread_and_two, bench, name))
        # The ratio of the times means something only for one and the same front.
        if one["points"] != two["points"] and not bench.smoke:
            raise BenchmarkError(f"with no limit, one thread and two found different fronts on {name}")
        rows.append([name, f"{one['wall_s']:.1f} s", f"{two['wall_s']:.1f} s", f"{one['wall_s'] / two['wall_s']:.2f}"])
    yield table(["instance", "one thread", "two", "ratio"], rows)

    cases = [(name, seed) for name in all_names(bench) for seed in bench.seeds]
    rows = []
    for threads, limit_s in LIMIT_S_BY_THREADS.items():
        runs = [solve(bench, name, seed, limit_s, threads=threads) for name, seed in cases]
        rows.append([str(threads), f"{limit_s} s", percent(gap_to_best_known_pct(bench, runs))])
    yield table(["threads", "limit", f"mean gap of {len(cases)} runs"], rows)
