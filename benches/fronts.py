"""Arithmetic on fronts. A point is a plan's fuel cost and driver cost, or on a town day its CO2 and total cost."""

import math
from collections.abc import Iterable, Sequence
from statistics import mean

Point = Sequence[float]
Front = Sequence[Point]


def mean_gap_pct(front: Front, reference: Front) -> float:
    """The mean, over the reference's points, of the least share by which both costs must grow for a plan to match."""
    growth_factors = (
        min(max(fuel / reference_fuel, driver / reference_driver) for fuel, driver in front)
        for reference_fuel, reference_driver in reference
    )
    return 100 * (mean(growth_factors) - 1)


def least_total_cost(front: Front) -> float:
    return min(fuel + driver for fuel, driver in front)


def least_weighted_cost(front: Front, fuel_weight: float) -> float:
    return min(fuel_weight * fuel + (1 - fuel_weight) * driver for fuel, driver in front)


def nondominated(points: Iterable[Point]) -> list[Point]:
    """From least fuel to most."""
    kept: list[Point] = []
    for fuel, driver in sorted(map(tuple, points)):
        if not kept or driver < kept[-1][1]:
            kept.append((fuel, driver))
    return kept


def improved(known: Front, found: Iterable[Point], size: int) -> list[Point]:
    """At most `size` of the best points of both, among which each known point has one that is as good in both costs."""
    candidates = nondominated([*known, *found])
    chosen: list[Point] = []
    for fuel, driver in nondominated(known):
        if not chosen or chosen[-1][1] > driver:
            # The last that burns no more has the least wages, and so stands in for the most of those that follow.
            chosen.append([point for point in candidates if point[0] <= fuel][-1])
    for landmark in (candidates[0], candidates[-1], min(candidates, key=sum)):
        if landmark not in chosen and len(chosen) < size:
            chosen.append(landmark)
    return nondominated(filled_evenly(chosen, candidates, size))


def filled_evenly(chosen: Front, candidates: Front, size: int) -> list[Point]:
    """Adds the candidate that is furthest from all chosen, by relative costs, until there are `size`."""

    def distance(a: Point, b: Point) -> float:
        return math.hypot(math.log(a[0] / b[0]), math.log(a[1] / b[1]))

    filled = list(chosen)
    room = {point: min(distance(point, other) for other in filled) for point in candidates if point not in filled}
    while room and len(filled) < size:
        added = max(room, key=room.__getitem__)
        filled.append(added)
        room = {point: min(least, distance(point, added)) for point, least in room.items() if point != added}
    return filled
