"""Town days: a distributor's orders, drawn over real streets, for a small mixed fleet."""

import csv
import io
import random
from pathlib import Path

from .bench import PROJECT, write_atomically

FOLDER = PROJECT / "benches/towns"
SETTINGS = FOLDER / "fleet.yaml"
PREFIX = "town-"
NAMES = [f"{PREFIX}{number}" for number in range(1, 5)]

DEPOT_HOURS = ("06:30", "17:30")
# Each window and each size of order has its number of the day's 60 orders.
WINDOWS = {
    ("06:30", "09:00"): 5,
    ("07:00", "11:00"): 15,
    ("07:30", "12:00"): 12,
    ("09:30", "13:30"): 8,
    ("08:00", "16:30"): 13,
    ("13:30", "16:30"): 7,
}
PALLETS = {0.25: 17, 0.5: 23, 1: 13, 2: 6, 3: 1}
KG_PER_PALLET = (240, 400)
# The largest truck cannot climb to these.
MOUNTAIN_VILLAGES = ("Planken", "Triesenberg", "Steg")


def write(name: str, path: Path) -> None:
    """Writes the day whose seed is the number in `name`, and its roads beside it."""
    # Only `random` gives the same numbers in every version of Python.
    draw = random.Random(int(name.removeprefix(PREFIX))).random
    windows = sorted((window for window, count in WINDOWS.items() for _ in range(count)), key=lambda _: draw())
    sizes = sorted((pallets for pallets, count in PALLETS.items() for _ in range(count)), key=lambda _: draw())
    headings, depot, *places = csv.reader((FOLDER / "places.csv").read_text(encoding="utf-8").splitlines())
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow([*headings, "demand_kg", "pallets", "ready", "due", "service_min", "trucks"])
    table.writerow([*depot, 0, 0, *DEPOT_HOURS, 0, ""])
    for place, window, pallets in zip(places, windows, sizes, strict=True):
        least_kg, most_kg = KG_PER_PALLET
        demand_kg = round(pallets * (least_kg + (most_kg - least_kg) * draw()))
        trucks = "box|van|electric" if place[0].endswith(MOUNTAIN_VILLAGES) else ""
        table.writerow([*place, demand_kg, pallets, *window, 8 + 6 * pallets, trucks])
    write_atomically(path.with_suffix(".roads.json"), (FOLDER / "places.roads.json").read_text(encoding="utf-8"))
    write_atomically(path, text.getvalue())
