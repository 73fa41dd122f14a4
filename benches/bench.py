"""What one run of the benchmark was asked for, and where it keeps its results."""

import hashlib
import json
import os
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar, cast

PROJECT = Path(__file__).resolve().parent.parent
SMOKE_SHARE = 0.02
SMOKE_LEAST_S = 0.1

T = TypeVar("T")


class BenchmarkError(Exception):
    """An input is missing, a program failed, or a result is wrong."""


@dataclass(frozen=True)
class Bench:
    """The command line, which `--help` explains."""

    binary: Path
    prplib: Path
    results: Path
    smoke: bool
    per_group: int | None
    seeds: range
    cores: int
    best_known_seconds: int
    best_known_seed: int
    bound_seconds: int
    classic_seconds: int
    earlier: Path | None
    vrplib: list[Path]
    rounds: Path | None
    days: list[Path]

    def of_earlier_build(self) -> "Bench":
        """The same benchmark of the `earlier` build, whose results are kept in a folder among this one's."""
        assert self.earlier, "the command line asks for it"
        return replace(self, binary=self.earlier, results=self.results / "earlier" / digest(self.earlier))

    def limit_s(self, full_s: float) -> float:
        return max(SMOKE_LEAST_S, full_s * SMOKE_SHARE) if self.smoke else full_s

    def limit_flags(self, full_s: float | None) -> list[str]:
        """With no limit a search counts its iterations, but a smoke test cuts that short too."""
        if full_s is None and not self.smoke:
            return []
        return [f"--time-limit={self.limit_s(full_s or 10)}"]

    def iterations(self, full_count: int) -> int:
        return round(full_count * SMOKE_SHARE) if self.smoke else full_count

    def tracked_file(self, path_in_project: str) -> Path:
        """A smoke test has its own copy, so that its figures never reach the project."""
        return (self.results if self.smoke else PROJECT) / path_in_project

    def saved(self, key: str, measure: Callable[[], T]) -> T:
        """The result under a key that names all it depends on. It is measured only if it is not yet saved."""
        path = self.results / f"{key}.json"
        if not path.exists():
            write_atomically(path, json.dumps(measure()))
            print(f"measured {key}", file=sys.stderr)
        return cast(T, json.loads(path.read_text()))

    def on_all_cores(self, jobs: Iterable[Callable[[], object]]) -> None:
        """Runs one-thread jobs, which save their own results, in the order given and one to a core."""
        pool = ProcessPoolExecutor(self.cores)
        try:
            for future in [pool.submit(job) for job in jobs]:
                future.result()
        finally:
            pool.shutdown(cancel_futures=True)


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:12]


def write_atomically(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f"{path.name}.{os.getpid()}.part")
    unfinished.write_text(text, encoding="utf-8")
    unfinished.replace(path)
