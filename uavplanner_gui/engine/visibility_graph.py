"""Kernels for the quickest way round no-fly zones, over a visibility graph.

In a constant wind a leg d takes |stretch · d| - drift · d seconds. The second term depends only on
the ends of a route, so it cancels on every closed tour and never changes which way is quickest.
All times here leave it out: they are symmetric, and exact once summed over a tour. Where the autopilot's
top speed binds, a leg takes the mean of its two directions, which is exact there and back.
"""

import math
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner, kernel
from uavplanner_gui.model.arrays import Floats, Mask

X, Y, BEFORE_X, BEFORE_Y, AFTER_X, AFTER_Y, TURN_S = range(7)  # the columns of `corners`
_GRAZING_M2 = 1e-4


class VisibilityGraph(NamedTuple):
    stretch: Floats  # 2 x 2
    drift: Floats
    least_s_per_m: float  # at the top ground speed; 0 if that never binds
    station: Floats  # (x, y)
    walls: Floats  # rows of (x1, y1, x2, y2), which no leg may cross
    corners: Floats  # just outside the walls, with their neighbours and the time that a turn there costs
    corner_to_corner_s: Floats
    station_to_corner_s: Floats


@inner
def straight_s(graph: VisibilityGraph, dx: float, dy: float) -> float:
    along = graph.stretch[0, 0] * dx + graph.stretch[0, 1] * dy
    across = graph.stretch[1, 0] * dx + graph.stretch[1, 1] * dy
    mean_s = math.sqrt(along * along + across * across)
    if not graph.least_s_per_m:
        return mean_s
    drift_s, least_s = (
        graph.drift[0] * dx + graph.drift[1] * dy,
        graph.least_s_per_m * math.sqrt(dx * dx + dy * dy),
    )
    return (max(mean_s - drift_s, least_s) + max(mean_s + drift_s, least_s)) / 2


@inner
def _side(ax: float, ay: float, bx: float, by: float, x: float, y: float) -> float:
    """Positive when (x, y) lies left of the line from a to b."""
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax)


@kernel
def in_sight(graph: VisibilityGraph, ax: float, ay: float, bx: float, by: float) -> bool:
    walls = graph.walls
    for index in range(len(walls)):
        x1, y1, x2, y2 = walls[index, 0], walls[index, 1], walls[index, 2], walls[index, 3]
        if (_side(ax, ay, bx, by, x1, y1) > 0) == (_side(ax, ay, bx, by, x2, y2) > 0):
            continue
        if (_side(x1, y1, x2, y2, ax, ay) > 0) != (_side(x1, y1, x2, y2, bx, by) > 0):
            return False
    return True


@inner
def _grazes(graph: VisibilityGraph, corner: int, x: float, y: float) -> bool:
    """A quickest route bends only at a corner that it grazes, with both of its walls on one side."""
    corners = graph.corners
    cx, cy = corners[corner, X], corners[corner, Y]
    before = _side(x, y, cx, cy, corners[corner, BEFORE_X], corners[corner, BEFORE_Y])
    after = _side(x, y, cx, cy, corners[corner, AFTER_X], corners[corner, AFTER_Y])
    return min(before, after) >= -_GRAZING_M2 or max(before, after) <= _GRAZING_M2


@kernel
def corner_legs_s(graph: VisibilityGraph, x: float, y: float) -> Floats:
    """The straight leg from a position to each corner; infinite where no quickest route takes it.

    It includes half of the turn there.
    """
    legs_s = np.empty(len(graph.corners))
    for corner in range(len(legs_s)):
        cx, cy = graph.corners[corner, X], graph.corners[corner, Y]
        usable = _grazes(graph, corner, x, y) and in_sight(graph, x, y, cx, cy)
        legs_s[corner] = (
            straight_s(graph, cx - x, cy - y) + graph.corners[corner, TURN_S] / 2 if usable else np.inf
        )
    return legs_s


@kernel
def from_station_s(graph: VisibilityGraph, x: float, y: float) -> float:
    """Half the round trip to a position outside the zones; infinite when it is walled off."""
    if in_sight(graph, graph.station[0], graph.station[1], x, y):
        return straight_s(graph, x - graph.station[0], y - graph.station[1])
    best_s = np.inf
    for corner in range(len(graph.corners)):
        cx, cy = graph.corners[corner, X], graph.corners[corner, Y]
        via_s = graph.station_to_corner_s[corner] + straight_s(graph, x - cx, y - cy)
        via_s += graph.corners[corner, TURN_S] / 2
        if via_s < best_s and _grazes(graph, corner, x, y) and in_sight(graph, x, y, cx, cy):
            best_s = via_s
    return best_s


@kernel
def between_s(graph: VisibilityGraph, ax: float, ay: float, bx: float, by: float) -> float:
    if in_sight(graph, ax, ay, bx, by):
        return straight_s(graph, bx - ax, by - ay)
    from_a_s, from_b_s = corner_legs_s(graph, ax, ay), corner_legs_s(graph, bx, by)
    best_s = np.inf
    for first in range(len(from_a_s)):
        if from_a_s[first] < best_s:
            for last in range(len(from_b_s)):
                best_s = min(best_s, from_a_s[first] + graph.corner_to_corner_s[first, last] + from_b_s[last])
    return best_s


@kernel
def round_trips_s(graph: VisibilityGraph, points: Floats) -> Floats:
    trips_s = np.empty(len(points))
    for index in range(len(points)):
        trips_s[index] = 2 * from_station_s(graph, points[index, 0], points[index, 1])
    return trips_s


@kernel
def sight_matrix(graph: VisibilityGraph, points: Floats) -> Floats:
    """The straight leg between each two positions; infinite where a zone is in the way."""
    legs_s = np.zeros((len(points), len(points)))
    for a in range(len(points)):
        for b in range(a):
            ax, ay, bx, by = points[a, 0], points[a, 1], points[b, 0], points[b, 1]
            clear = in_sight(graph, ax, ay, bx, by)
            legs_s[a, b] = legs_s[b, a] = straight_s(graph, bx - ax, by - ay) if clear else np.inf
    return legs_s


@kernel
def seen_from(graph: VisibilityGraph, positions: Floats, x: float, y: float) -> Mask:
    seen = np.empty(len(positions), np.bool_)
    for index in range(len(positions)):
        seen[index] = in_sight(graph, positions[index, X], positions[index, Y], x, y)
    return seen
