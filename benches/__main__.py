"""Measures the figures of docs/performance.md, and prints them as Markdown. Needs `pip install pyvrp`."""

import argparse
import os
import sys
from pathlib import Path

from .bench import PROJECT, Bench, BenchmarkError, digest
from .sections import best_known, bound, classic, earlier, quality, roads, rounds, scripts, size, sooner, threads, towns

SECTIONS = {
    "best-known": best_known.report,
    "quality": quality.report,
    "towns": towns.report,
    "bound": bound.report,
    "threads": threads.report,
    "size": size.report,
    "scripts": scripts.report,
    "roads": roads.report,
    "rounds": rounds.report,
    "earlier": earlier.report,
    "sooner": sooner.report,
    "classic": classic.report,
}


def existing_path(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).absolute()


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_command_line() -> tuple[Bench, list[str]]:
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    add = parser.add_argument
    add("binary", type=existing_path, metavar="GREENFRONT", help="a release build")
    add("prplib", type=existing_path, metavar="PRPLIB", help="the folder with UK100_01.txt, UK100_01-B.txt and so on")
    add("sections", nargs="+", choices=SECTIONS, metavar="SECTION", help=", ".join(SECTIONS))
    add("--results", type=Path, metavar="DIR", help="for raw results (default: target/benchmark/DIGEST of the binary)")
    add("--smoke", action="store_true", help="try it with tiny limits, and write only to the folder of results")
    add("--per-group", type=positive, metavar="N", help="take only the first N instances of each group")
    for flag, default, meaning in [
        ("--seeds", 3, "use the seeds 1 to N"),
        ("--cores", min(2, os.cpu_count() or 1), "one-thread jobs at a time"),
        ("--best-known-seconds", 60, "the length of a run for a best-known front"),
        ("--best-known-seed", 1000, "that run's seed"),
        ("--bound-seconds", 30, "the limit of `greenfront bound`"),
        ("--classic-seconds", 20, "each solver's limit in `classic`"),
    ]:
        add(flag, type=positive, default=default, metavar="N", help=f"{meaning} (default: {default})")
    add("--earlier", type=existing_path, metavar="GREENFRONT", help="for `earlier`, `sooner` and `towns`")
    add("--vrplib", type=existing_path, nargs="+", default=[], metavar="FILE", help="for `classic`, each with its .sol")
    add("--rounds", type=existing_path, metavar="DIR", help="for `rounds`: the folder with CON3-0.csv and the others")
    days_help = "for `roads` and `earlier`"
    add("--days", type=existing_path, nargs="+", default=[roads.BUNDLED_DAY], metavar="FILE", help=days_help)
    options = vars(parser.parse_args())

    sections = options.pop("sections")
    for section, option in [("earlier", "earlier"), ("sooner", "earlier"), ("classic", "vrplib")]:
        if section in sections and not options[option]:
            parser.error(f"the section {section} needs --{option}")
    if options["best_known_seed"] <= options["seeds"]:
        parser.error("--best-known-seed must be none of the measured seeds")
    options["results"] = (options["results"] or PROJECT / "target/benchmark" / digest(options["binary"])).absolute()
    if options["smoke"]:
        options["results"] /= "smoke"
        options["per_group"] = options["per_group"] or 1
    options["seeds"] = range(1, options["seeds"] + 1)
    return Bench(**options), sections


def main() -> None:
    bench, sections = parse_command_line()
    print(f"Raw results are in {bench.results}", file=sys.stderr)
    for name, measure in [("quality", quality.measure), ("towns", towns.measure), ("sooner", sooner.measure)]:
        if "best-known" in sections and name in sections:
            measure(bench)  # First, so that the best-known fronts take in what it finds.
    for name, report in SECTIONS.items():
        if name in sections:
            print(f"## {name}\n", flush=True)
            for block in report(bench):
                print(f"{block}\n", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted. The same command goes on from here.")
