"""The groups of instances, and their files."""

from dataclasses import dataclass, replace
from pathlib import Path

from . import town_days
from .bench import Bench, BenchmarkError
from .programs import Command, run, script_command

LONG_ROUTES = "-long"
LONG_ROUTE_DIVISOR = 6


@dataclass(frozen=True)
class Group:
    title: str
    names: list[str]

    @property
    def has_long_routes(self) -> bool:
        return self.names[0].endswith(LONG_ROUTES)


GROUPS = [
    Group("UK100_01 to 10", [f"UK100_{number:02}" for number in range(1, 11)]),
    Group("UK200_01 to 03", [f"UK200_{number:02}" for number in (1, 2, 3)]),
    Group("UK100_01 to 03, sets B and C", [f"UK100_{number:02}-{letter}" for number in (1, 2, 3) for letter in "BC"]),
    Group("UK100_04 to 06, on long routes", [f"UK100_{number:02}{LONG_ROUTES}" for number in (4, 5, 6)]),
    Group("UK100_11 to 13, held out", [f"UK100_{number:02}" for number in (11, 12, 13)]),
]


def groups(bench: Bench) -> list[Group]:
    count = bench.per_group
    return [
        replace(group, title=f"{group.title} (first {count})", names=group.names[:count])
        if count and count < len(group.names)
        else group
        for group in GROUPS
    ]


def all_names(bench: Bench) -> list[str]:
    return [name for group in groups(bench) for name in group.names]


def town_names(bench: Bench) -> list[str]:
    return town_days.NAMES[: bench.per_group]


def settings_flags(name: str) -> Command:
    return ["--config", town_days.SETTINGS] if name in town_days.NAMES else []


def objective_keys(name: str) -> tuple[str, str]:
    """What the front file calls an instance's two objectives."""
    return ("co2_kg", "total_cost") if name in town_days.NAMES else ("fuel_cost", "driver_cost")


def instance_file(bench: Bench, name: str) -> Path:
    """A file of PRPLIB, its copy with long routes, a town day, or `generated-N` for N customers."""
    if name in town_days.NAMES:
        table = bench.results / f"{name}.csv"
        if not table.exists():
            town_days.write(name, table)
        return table
    made = bench.results / f"{name}.txt"
    if name.endswith(LONG_ROUTES):
        original = instance_file(bench, name.removesuffix(LONG_ROUTES))
        command = script_command(bench, "lengthen_routes", original, divisor=LONG_ROUTE_DIVISOR, path=made)
    elif name.startswith("generated-"):
        command = [bench.binary, "generate", "--customers", name.removeprefix("generated-"), "--seed=2", "--out", made]
    else:
        given = bench.prplib / f"{name}.txt"
        if not given.exists():
            raise BenchmarkError(f"{given} is missing; docs/instances.md says where to get PRPLIB")
        return given
    if not made.exists():
        made.parent.mkdir(parents=True, exist_ok=True)
        run(command)
    return made
