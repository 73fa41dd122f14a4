"""What road times cost: a day with them, beside the same day without. Both have the default truck and prices."""

from collections.abc import Iterator

from ..bench import PROJECT, Bench, digest, write_atomically
from ..markdown import table
from ..programs import Command, least_processor_s

BUNDLED_DAY = PROJECT / "instances/liechtenstein-30.csv"


def report(bench: Bench) -> Iterator[str]:
    ignoring = bench.results / "no-road-times.yaml"
    write_atomically(ignoring, "travel_time_factor: 0\n")
    rows = []
    for day in bench.days:
        for method in ("envelope", "2ppls"):
            solve: Command = [bench.binary, "solve", day, "--method", method, "--threads=1", *bench.limit_flags(None)]
            key = f"roads/{day.stem},{digest(day)},{method}"
            without_s, with_s = least_processor_s(bench, key, [[*solve, "--config", ignoring], solve])
            rows.append([day.stem, f"`{method}`", f"{without_s:.2f} s", f"{with_s:.2f} s", f"{without_s / with_s:.2f}"])
    yield table(["day", "method", "without road times", "with", "speed"], rows)
