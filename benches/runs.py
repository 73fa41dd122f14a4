"""Runs that end in a front. Only a front that `greenfront check` accepts is saved."""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import mean
from typing import TypedDict

from . import references
from .bench import Bench
from .fronts import Front, Point, mean_gap_pct
from .instances import instance_file, objective_keys, settings_flags
from .programs import Command, run


class Run(TypedDict):
    instance: str
    wall_s: float
    peak_mb: float
    points: Front


def checked_run(bench: Bench, name: str, command: Command) -> Run:
    """Runs a command that takes `--out`, and has its plans driven again on the instance."""
    with tempfile.TemporaryDirectory() as folder:
        front = Path(folder, "front.json")
        finished = run([*command, "--out", front])
        run([bench.binary, "check", instance_file(bench, name), front])
        stored = json.loads(front.read_text(encoding="utf-8"))
    first, second = objective_keys(name)
    points = [(plan[first], plan[second]) for plan in stored["solutions"]]
    return Run(instance=name, wall_s=finished.wall_s, peak_mb=finished.peak_mb, points=points)


def solve(
    bench: Bench,
    name: str,
    seed: int,
    limit_s: float | None,
    method: str = "envelope",
    threads: int = 1,
    points: int | None = None,
) -> Run:
    flags = [f"--method={method}", f"--seed={seed}", f"--threads={threads}", *bench.limit_flags(limit_s)]
    flags += [f"--points={points}"] if points else []
    command: Command = [bench.binary, "solve", instance_file(bench, name), *settings_flags(name), *flags]
    return bench.saved(
        f"fronts/{name}/{','.join(flag.removeprefix('--') for flag in flags)}",
        lambda: checked_run(bench, name, command),
    )


def all_points_found(bench: Bench, name: str) -> list[Point]:
    """By every saved `solve` of an instance, with this build or an earlier one."""
    paths = bench.results.glob(f"**/fronts/{name}/*.json")
    return [point for path in paths for point in json.loads(path.read_text())["points"]]


def gap_to_best_known_pct(bench: Bench, runs: Iterable[Run]) -> float:
    return mean(mean_gap_pct(each["points"], references.read(bench, each["instance"])) for each in runs)
