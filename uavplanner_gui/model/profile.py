"""A sortie seen from the side, unrolled along its way: the drone, the ground and the roofs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.ground import SIDEWAYS_M, Ground, ground_of
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.track import STILL_M

_STEP_M = 4.0
_ROUNDING_M = 0.05
_ACROSS_M = np.linspace(-SIDEWAYS_M, SIDEWAYS_M, 9)


class Way(NamedTuple):
    """Places along the legs that cover ground, with both ends of each leg."""

    places: Floats  # rows of (x, y, height) in the scenario's metres
    along_m: Floats
    headings: Floats  # rows of (east, north), of length 1


class Stop(NamedTuple):
    point: str
    along_m: float
    height_m: float


@dataclass(frozen=True, eq=False)
class Profile:
    """Heights count from the launch pad, as in the sortie's mission. NaN where the ground is unknown."""

    sortie: str
    along_m: Floats
    drone_m: Floats
    ground_m: Floats  # straight below
    roofs_m: Floats  # the highest beside the track; minus infinity where there is none
    floor_m: Floats  # the clearance above the highest ground or roof beside the track
    ceiling_m: Floats
    route: Floats  # rows of (along, height): the waypoints, from pad to pad
    stops: tuple[Stop, ...]
    pad_elevation_m: float | None  # above the terrain's datum
    least_clearance_m: float  # away from the pads
    most_above_ground_m: float

    def summary(self, unit: str = "m", unit_m: float = 1.0) -> str:
        """Rounded to the safe side."""
        least = math.floor((self.least_clearance_m + _ROUNDING_M) / unit_m)
        most = math.ceil((self.most_above_ground_m - _ROUNDING_M) / unit_m)
        return f"Least clearance {least:,} {unit}; at most {most:,} {unit} above the ground"


def profile_of(plan: Plan, flight: Flight) -> Profile:
    ground, operation = ground_of(plan.scenario), plan.scenario.operation
    corners = waypoints_m(plan, flight)
    way, pad_m = way_along(corners, _STEP_M), corners[0, 2]
    xy, drone_m = way.places[:, :2], way.places[:, 2] - pad_m
    beside_m = across_m(ground, xy, way.headings, _ACROSS_M) - pad_m
    ground_m, roofs_m = beside_m[:, len(_ACROSS_M) // 2], ground.highest_roof_m(xy, SIDEWAYS_M) - pad_m
    highest_m = np.maximum(beside_m.max(axis=1), roofs_m)
    route = np.column_stack([np.append(0, _lengths_m(corners).cumsum()), corners[:, 2] - pad_m])

    stops = []
    for point in (plan.point(visit.point) for visit in flight.serves):
        place = np.append(plan.scenario.frame.to_metres(point.position), point.ground_m + point.height_m)
        stops.append(Stop(point.id, *route[np.linalg.norm(corners - place, axis=1).argmin()].tolist()))
    return Profile(
        sortie=flight.sortie,
        along_m=way.along_m,
        drone_m=drone_m,
        ground_m=ground_m,
        roofs_m=roofs_m,
        floor_m=highest_m + operation.clearance_m,
        ceiling_m=ground_m + operation.ceiling_m,
        route=route,
        stops=tuple(stops),
        pad_elevation_m=float(ground.station_m + pad_m) if ground.terrain else None,
        least_clearance_m=float((drone_m - highest_m).min()),
        most_above_ground_m=float(
            np.append(drone_m - ground_m, corners[:, 2] - ground.heights_m(corners[:, :2])).max()
        ),
    )


def waypoints_m(plan: Plan, flight: Flight) -> Floats:
    """Rows of (x, y, height) in the scenario's metres."""
    places = np.array([each.place for each in flight.waypoints])
    return np.column_stack([plan.scenario.frame.to_metres(places[:, :2]), places[:, 2]])


def way_along(corners: Floats, step_m: float) -> Way:
    """A sortie that only goes up and down has one place: its top."""
    lengths_m = _lengths_m(corners)
    legs = np.flatnonzero(lengths_m > STILL_M)
    if not len(legs):
        return Way(corners[[corners[:, 2].argmax()]], np.zeros(1), np.array([[1.0, 0.0]]))
    steps = np.ceil(lengths_m[legs] / step_m).astype(np.int64)
    leg, share = np.repeat(legs, steps + 1), np.concatenate([np.arange(n + 1) / n for n in steps])
    moves = np.diff(corners, axis=0)[leg]
    return Way(
        corners[leg] + share[:, None] * moves,
        lengths_m.cumsum()[leg] - (1 - share) * lengths_m[leg],
        moves[:, :2] / lengths_m[leg, None],
    )


def across_m(ground: Ground, xy: Floats, headings: Floats, offsets_m: Floats) -> Floats:
    """For each place, a row of the ground's heights at these distances to its left."""
    if ground.terrain is None:
        return np.zeros((len(xy), len(offsets_m)))
    cells = ground.cells(xy)
    metre_left = ground.cells(xy + headings[:, ::-1] * (-1, 1)) - cells
    return ground.in_cells_m(cells[:, None] + offsets_m[:, None] * metre_left[:, None])


def _lengths_m(corners: Floats) -> Floats:
    return np.hypot(*np.diff(corners[:, :2], axis=0).T)
