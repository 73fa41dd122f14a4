"""The files of the best-known fronts."""

from pathlib import Path

from .bench import Bench, BenchmarkError, write_atomically
from .fronts import Front
from .instances import objective_keys


def path_of(bench: Bench, name: str) -> Path:
    return bench.tracked_file(f"benches/best-known/{name}.csv")


def read(bench: Bench, name: str) -> Front:
    path = path_of(bench, name)
    if not path.exists():
        raise BenchmarkError(f"{path} is missing; the section best-known makes it")
    return [tuple(map(float, row.split(","))) for row in path.read_text().splitlines()[1:]]


def write(bench: Bench, name: str, front: Front) -> None:
    rows = "".join(f"{first},{second}\n" for first, second in front)
    write_atomically(path_of(bench, name), f"{','.join(objective_keys(name))}\n{rows}")
