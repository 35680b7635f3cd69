"""People spread evenly over polygons, the same way every time, with every total kept."""

import math

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.job import COUNTED, ReadJob
from uavplanner_gui.files.read.table import Shapes
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.frame import GEOGRAPHIC, SHORTEST_DEGREE_M, near_longitude
from uavplanner_gui.model.population import share_out

SPACING_M = 25.0  # a small part of any radio's range
MOST_ROWS = 200_000  # the spacing grows to keep a whole file under this
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
_MOST_CANDIDATES = 1_000_000


def spread(job: ReadJob, shapes: Shapes, people: Floats, crs: str) -> Floats:
    """User rows for valid polygons or multipolygons with continuous longitudes."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    areas = areas_m2(parts, crs)
    people = _by_area(people, areas, owners)
    cell_m2 = SPACING_M**2
    while (wanted := np.clip(areas // cell_m2, 1, np.maximum(people // 1, 1))).sum() > MOST_ROWS + len(parts):
        cell_m2 *= 1.5

    single = wanted == 1
    rows = [
        np.column_stack([shapely.get_coordinates(shapely.point_on_surface(parts[single])), people[single]])
    ]
    for index in job.watch(np.flatnonzero(~single).tolist(), COUNTED, 1):
        xy = _lattice(parts[index], int(wanted[index]), int(people[index]), crs)
        rows.append(np.column_stack([xy, share_out(people[index], len(xy))]))
    users = np.vstack(rows)
    if crs == GEOGRAPHIC:
        users[:, 0] = near_longitude(users[:, 0], 0)
    return users


def areas_m2(shapes: Shapes, crs: str) -> Floats:
    """Near enough to compare shapes and to choose a spacing."""
    if crs != GEOGRAPHIC:
        return shapely.area(shapes)
    latitudes = shapely.bounds(shapes)[:, 1::2].mean(axis=1)
    return shapely.area(shapes) * SHORTEST_DEGREE_M**2 * np.cos(np.radians(latitudes))


def _by_area(people: Floats, areas: Floats, owners: np.ndarray) -> Floats:
    """Each shape's people, shared among its parts; whole people stay whole."""
    shares = people[owners]
    for owner in np.flatnonzero(np.bincount(owners) > 1):
        own = slice(*np.searchsorted(owners, [owner, owner + 1]))
        running = np.cumsum(areas[own]) / areas[own].sum() * people[owner]
        running = np.round(running) if people[owner].is_integer() else running
        shares[own] = np.diff(running[:-1], prepend=0, append=people[owner])
    return shares


def _lattice(polygon: Geometry, wanted: int, most: int, crs: str) -> Floats:
    """About `wanted` points: a Fibonacci lattice over the tightest rectangle, where it meets the polygon."""
    origin = shapely.get_coordinates(polygon)[0]
    scale = np.array([math.cos(math.radians(origin[1])) if crs == GEOGRAPHIC else 1, 1])
    shape = shapely.transform(polygon, lambda xy: (xy - origin) * scale)
    rectangle = shapely.oriented_envelope(shape)
    inside = np.empty((0, 2))
    if rectangle.area > 0 and shape.area > 0:
        corner, after, _, before = shapely.get_coordinates(rectangle)[:4]
        short, long = sorted((after - corner, before - corner), key=lambda side: float(np.hypot(*side)))
        steps = np.arange(min(round(wanted * rectangle.area / shape.area), _MOST_CANDIDATES))
        along, across = (steps + 0.5) / len(steps), (0.5 + (steps - len(steps) / 2 + 0.5) * _GOLDEN_RATIO) % 1
        xy = corner + along[:, None] * long + across[:, None] * short
        inside = xy[shapely.contains_xy(shape, xy[:, 0], xy[:, 1])]
    if len(inside) == 0:
        return shapely.get_coordinates(shapely.point_on_surface(polygon))
    kept = np.linspace(0, len(inside) - 1, min(len(inside), most)).round().astype(int)
    return inside[kept] / scale + origin
