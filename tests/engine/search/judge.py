"""Layouts judged by the model alone, with none of the search's kernels."""

from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np
import shapely

from uavplanner_gui.model.rotation import CircleLoad, Sortie, efficiency_bit_per_j


class Verdict(NamedTuple):
    efficiency: float
    people: float
    drones: int


def travel_s(matrix_s, stops):
    return sum(matrix_s[a + 1, b + 1] for a, b in pairwise([-1, *stops, -1]))


def quickest_s(matrix_s, stops):
    return min(travel_s(matrix_s, order) for order in permutations(stops))


def sortie(problem, seconds, points):
    return Sortie(seconds, seconds * problem.budget.cruise_w, points)


def load(problem, sorties, capacity_bps=0.0):
    """None if the circle cannot be flown."""
    hover_s = problem.budget.hover_s(sorties)
    if hover_s < problem.min_hover_s:
        return None
    return CircleLoad(problem.budget.drones(sorties, hover_s), len(sorties), hover_s, capacity_bps)


def loads(problem, points, circles, capacity_bps):
    assert sorted(stop for chain in circles for stops in chain for stop in stops) == list(range(len(points)))
    matrix_s = problem.airspace.matrix_s(points)
    result = [
        load(
            problem,
            [sortie(problem, travel_s(matrix_s, stops), len(stops)) for stops in chain],
            sum(capacity_bps[stop] for stops in chain for stop in stops),
        )
        for chain in circles
    ]
    assert None not in result
    return result


def judge(problem, layout):
    """Assert every rule that a layout must keep, and return its figures."""
    points, pinned, goal = layout.points, len(problem.pinned), problem.goal
    assert np.array_equal(points[:pinned], problem.pinned)
    assert shapely.intersects_xy(problem.region, points[pinned:, 0], points[pinned:, 1]).all()
    for index in range(max(1, pinned), len(points)):
        assert np.hypot(*(points[:index] - points[index]).T).min() >= problem.spacing_m
    for chain in layout.circles:
        assert (
            all(len(stops) == 1 for stops in chain)
            if problem.operation.rotation == "shared"
            else len(chain) == 1
        )

    service = problem.coverage.serve(problem.users, points)
    circles = loads(problem, points, layout.circles, service.capacity_bps)
    drones = sum(circle.drones for circle in circles)
    assert len(points) == (goal.points or len(points)) > 0
    assert drones <= (goal.drones or drones)
    return Verdict(efficiency_bit_per_j(circles, problem.budget.battery_j), service.people.sum(), drones)


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [(items[0],), *rest]
        for index, part in enumerate(rest):
            yield [*rest[:index], (items[0], *part), *rest[index + 1 :]]


def most_people(users, radius_m, points):
    """By trying every choice of discs that have a user at the centre or two on the rim."""
    xy = users[:, 0] + 1j * users[:, 1]
    first, second = np.nonzero((abs(xy - xy[:, None]) <= 2 * radius_m) & (xy != xy[:, None]))
    half = (xy[second] - xy[first]) / 2
    centres = np.append(xy, xy[first] + half + 1j * half / abs(half) * np.sqrt(radius_m**2 - abs(half) ** 2))
    discs = np.unique((abs(centres[:, None] - xy) <= radius_m * (1 + 1e-12)) @ (1 << np.arange(len(xy))))
    unions = discs
    for _ in range(points - 1):
        unions = np.unique(unions[:, None] | discs)
    return ((unions[:, None] >> np.arange(len(xy)) & 1) @ users[:, 2]).max()
