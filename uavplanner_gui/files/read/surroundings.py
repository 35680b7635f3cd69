"""The ground around things: an area round the people, and the region in which zones matter."""

import math

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.shapes import WIDEST_SPAN_DEG, stored
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.frame import GEOGRAPHIC, SHORTEST_DEGREE_M, near_longitude
from uavplanner_gui.model.scenario import Scenario

_LEAST_MARGIN_M = 50.0
_MARGIN_SHARE = 0.02
_LEAST_SURROUNDINGS_M = 10_000.0
_RANGE_ALLOWANCE = 1.25


def area_around(xy: Floats, crs: str) -> Geometry:
    """A convex polygon with few corners and a margin, also for one point or a line of them."""
    if crs == GEOGRAPHIC:
        xy = _continuous(xy)
        if np.ptp(xy[:, 0]) > WIDEST_SPAN_DEG:
            xy = xy[np.abs(xy[:, 0] - np.sort(xy[:, 0])[len(xy) // 2]) <= WIDEST_SPAN_DEG / 2]
    # Stretching the degrees keeps edges straight, as they are in a scenario; a projection would bend them.
    scale = _metres_per_unit(xy, crs)
    hull = shapely.convex_hull(shapely.linestrings(np.vstack([xy, xy[:1]]) * scale))
    margin_m = float(np.clip(_MARGIN_SHARE * extent_m(xy, crs), _LEAST_MARGIN_M, 1000))
    grown = hull.buffer(1.5 * margin_m, quad_segs=2).simplify(0.35 * margin_m)
    area = shapely.transform(grown, lambda corners: corners / scale)
    return stored(area & shapely.box(-540, -90, 540, 90) if crs == GEOGRAPHIC else area, crs)


def extent_m(xy: Floats, crs: str) -> float:
    """Roughly the longer side of the box around some positions."""
    xy = _continuous(xy) if crs == GEOGRAPHIC else xy
    return float((np.ptp(xy, axis=0) * _metres_per_unit(xy, crs)).max())


def surroundings(scenario: Scenario) -> tuple[Geometry, float] | None:
    """A box that no flight can leave, wherever in the mission the station goes, and its margin in metres.

    None while nothing says where the mission is.
    """
    placed = shapely.get_coordinates(scenario.area) if scenario.area else scenario.all_users[:, :2]
    xy = np.vstack([placed, *([scenario.station] if scenario.station else []), *scenario.pinned])
    if len(xy) == 0:
        return None
    margin_m = _RANGE_ALLOWANCE * scenario.drone.farthest_m + scenario.operation.no_fly_margin_m
    margin_m = max(margin_m, _LEAST_SURROUNDINGS_M)
    if not scenario.geographic:
        return shapely.box(*(xy.min(axis=0) - margin_m), *(xy.max(axis=0) + margin_m)), margin_m
    (west, south), (east, north) = _continuous(xy).min(axis=0), _continuous(xy).max(axis=0)
    margin_deg = margin_m / SHORTEST_DEGREE_M
    south, north = max(south - margin_deg, -90), min(north + margin_deg, 90)
    sideways_deg = margin_deg / math.cos(math.radians(max(-south, north)))
    if east - west + 2 * sideways_deg > WIDEST_SPAN_DEG:
        return shapely.box(-180, south, 180, north), margin_m
    return stored(shapely.box(west - sideways_deg, south, east + sideways_deg, north), GEOGRAPHIC), margin_m


def _continuous(xy: Floats) -> Floats:
    """Longitudes near their mean direction, so that the antimeridian does not part them."""
    mean_deg = np.degrees(np.angle(np.exp(1j * np.radians(xy[:: len(xy) // 10_000 + 1, 0])).sum()))
    return np.column_stack([near_longitude(xy[:, 0], mean_deg), xy[:, 1]])


def _metres_per_unit(xy: Floats, crs: str) -> Floats:
    if crs != GEOGRAPHIC:
        return np.ones(2)
    narrowing = max(math.cos(math.radians(xy[:, 1].mean())), 0.01)
    return np.array([narrowing, 1]) * SHORTEST_DEGREE_M
