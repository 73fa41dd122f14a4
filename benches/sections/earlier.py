"""This build beside an earlier one. With no time limit both do the same work, so their times give their speeds."""

from collections.abc import Iterator

from ..bench import Bench, digest
from ..instances import instance_file
from ..markdown import table
from ..programs import Command, least_processor_s

CASES = [("UK50_01", "envelope"), ("UK50_01-B", "envelope"), ("UK50_01", "2ppls")]


def report(bench: Bench) -> Iterator[str]:
    assert bench.earlier, "the command line asks for it"
    rows = []
    for name, method in CASES:
        words: Command = ["solve", instance_file(bench, name), "--method", method, "--threads=1"]
        commands = [[binary, *words, *bench.limit_flags(None)] for binary in (bench.earlier, bench.binary)]
        earlier_s, own_s = least_processor_s(bench, f"earlier/{digest(bench.earlier)}/{name},{method}", commands)
        rows.append([name, f"`{method}`", f"{earlier_s:.2f} s", f"{own_s:.2f} s", f"{earlier_s / own_s:.2f}"])
    yield table(["instance", "method", "earlier", "this build", "speed"], rows)
