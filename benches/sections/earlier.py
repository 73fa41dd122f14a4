"""This build beside an earlier one. With no time limit both do the same work, so their times give their speeds."""

from collections.abc import Iterator

from ..bench import Bench, digest
from ..instances import instance_file
from ..markdown import table
from ..programs import Command, least_processor_s, script_command

CASES = [("UK50_01", "envelope"), ("UK50_01-B", "envelope"), ("UK50_01", "2ppls")]
LOOP_STEPS = 6_000_000


def tasks(bench: Bench) -> Iterator[tuple[str, Command]]:
    """Each task's name, and its command less the program."""
    limits = ["--threads=1", *bench.limit_flags(None)]
    for name, method in CASES:
        yield f"{name}, {method}", ["solve", instance_file(bench, name), "--method", method, *limits]
    for day in bench.days:
        settings = day.with_suffix(".yaml")
        config: Command = ["--config", settings] if settings.exists() else []
        yield f"{day.stem}, envelope", ["solve", day, *config, *limits]
    yield "a plain Rhai loop", script_command(bench, "plain_loop", steps=bench.iterations(LOOP_STEPS))[1:]


def report(bench: Bench) -> Iterator[str]:
    assert bench.earlier, "the command line asks for it"
    rows = []
    for name, words in tasks(bench):
        commands = [[binary, *words] for binary in (bench.earlier, bench.binary)]
        earlier_s, own_s = least_processor_s(bench, f"earlier/{digest(bench.earlier)}/{name}", commands)
        rows.append([name, f"{earlier_s:.2f} s", f"{own_s:.2f} s", f"{earlier_s / own_s:.2f}"])
    yield table(["task", "earlier", "this build", "speed"], rows)
