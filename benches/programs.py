"""Running greenfront as the separate program that it is, and timing it."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench, BenchmarkError

SCRIPTS = Path(__file__).parent / "scripts"
BYTES_IN_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
ROUNDS = 3

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Finished:
    output: str
    wall_s: float
    processor_s: float
    peak_mb: float


def run(command: Command) -> Finished:
    """Runs a greenfront command that must succeed."""
    words = [*map(str, command), "--quiet"]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started_s = time.perf_counter()
        with subprocess.Popen(words, stdout=output, stderr=errors) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        wall_s = time.perf_counter() - started_s
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            raise BenchmarkError(f"{shlex.join(words)} ended with {process.returncode}\n{errors.read()}{output.read()}")
        peak_mb = usage.ru_maxrss * BYTES_IN_RSS_UNIT / 2**20
        return Finished(output.read(), wall_s, usage.ru_utime + usage.ru_stime, peak_mb)


def processor_s_on_one_core(commands: Sequence[Command]) -> list[float]:
    """Runs the commands at once on one core, so that a change in the machine's speed reaches all of them alike."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        # The threads, and the programs that they start, inherit the core.
        with ThreadPoolExecutor(len(commands)) as pool:
            return [finished.processor_s for finished in pool.map(run, commands)]
    finally:
        os.sched_setaffinity(0, cores)


def script_command(bench: Bench, name: str, *words: str | Path, **arguments: object) -> Command:
    """The command for one of the benchmark's own scripts, on one thread."""
    settings = [f"--set={key}={value}" for key, value in arguments.items()]
    return [bench.binary, "run", SCRIPTS / f"{name}.rhai", *words, *settings, "--threads=1"]


def least_processor_s(bench: Bench, key: str, commands: Sequence[Command]) -> list[float]:
    """Each command's time in the quickest of some rounds. Every round does the same work, so noise only adds.

    They are saved together, so that a ratio never spans two runs of the benchmark.
    """

    def one_round() -> list[float]:
        if hasattr(os, "sched_setaffinity"):
            return processor_s_on_one_core(commands)
        return [run(command).processor_s for command in commands]

    return min(bench.saved(key, lambda: [one_round() for _ in range(ROUNDS)]), key=sum)
