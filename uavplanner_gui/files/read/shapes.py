"""Shapes from the coordinates that files hold, and their repair."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import (
    GEOGRAPHIC,
    cut_at_antimeridian,
    frame_at,
    near_longitude,
    polygons_of,
)

POINT, LINE, POLYGON = 0, 1, 2  # dimensions, as shapely counts them
MAX_RADIUS_M = 1e6
WIDEST_SPAN_DEG = 160.0  # of longitude: a scenario's shapes stay well within one hemisphere
_GRID_DEG = 2.0**-32  # on this grid adding 360 rounds nothing, so it cannot make a sliver cross itself
_CIRCLE_SIDES = 72


def line(xy: Floats) -> Geometry:
    _check_finite(xy)
    return shapely.linestrings(xy) if len(xy) > 1 else shapely.multipoints(xy)


def polygon(rings: Sequence[Floats]) -> Geometry:
    """The outline, then its holes. Rings need not be closed."""
    for ring in rings:
        _check_finite(ring)
    if len(rings[0]) < 3:
        raise InputError("Its outline has fewer than three corners.")
    return shapely.Polygon(rings[0], [ring for ring in rings[1:] if len(ring) >= 3])


def collection(parts: Sequence[Geometry]) -> Geometry:
    if not parts:
        raise InputError("It has no geometry.")
    return parts[0] if len(parts) == 1 else shapely.GeometryCollection(list(parts))


def circle(centre: Position, radius_m: float, crs: str) -> Geometry:
    """A polygon that contains the circle, so that a zone never shrinks."""
    if not 0 < radius_m <= MAX_RADIUS_M:
        raise InputError(f"Its radius is {radius_m:g} m. It must be above 0 and at most 1,000 km.")
    if crs == GEOGRAPHIC and not (abs(centre[0]) <= 180 and abs(centre[1]) <= 90):
        raise InputError("The centre of its circle is not a longitude and a latitude.")
    angles = np.linspace(0, 2 * math.pi, _CIRCLE_SIDES, endpoint=False)
    offsets = np.column_stack([np.cos(angles), np.sin(angles)]) * radius_m / math.cos(math.pi / _CIRCLE_SIDES)
    frame = frame_at(crs, centre)
    return shapely.Polygon(frame.from_metres(frame.to_metres(centre) + offsets))


def widened(shape: Geometry, radius_m: float, crs: str) -> Geometry:
    """All the ground within a distance of some points or lines, and within any closed line."""
    if radius_m > MAX_RADIUS_M:
        raise InputError(f"Its radius is {radius_m:g} m. It must be at most 1,000 km.")
    frame = frame_at(crs, tuple(shapely.get_coordinates(shape)[0]))
    metres = shapely.transform(shape, frame.to_metres)
    enclosed = shapely.polygonize([shapely.union_all(metres)]) if shape.length else shapely.Polygon()
    grown = metres.buffer(radius_m / math.cos(math.pi / _CIRCLE_SIDES), quad_segs=_CIRCLE_SIDES // 4)
    return frame.shape_from_metres(shapely.union_all([grown, *shapely.get_parts(enclosed)]))


def parts_of(shape: Geometry, dimension: int, crs: str) -> list[Geometry]:
    """The single points, lines or polygons in a shape, each `continuous`."""
    if hasattr(shape, "geoms"):
        return [single for part in shape.geoms for single in parts_of(part, dimension, crs)]
    return (
        [continuous(shape, crs)] if shapely.get_dimensions(shape) == dimension and not shape.is_empty else []
    )


def continuous(shape: Geometry, crs: str) -> Geometry:
    """A line or polygon with its longitudes near its first, so that plane geometry holds."""
    west, _, east, _ = shape.bounds
    if crs != GEOGRAPHIC or east - west <= WIDEST_SPAN_DEG:
        return shape
    xy = shapely.get_coordinates(shape)
    xy[:, 0] = near_longitude(xy[:, 0], xy[0, 0])
    if not 0 < np.ptp(xy[:, 0]) <= WIDEST_SPAN_DEG:
        raise InputError("It reaches about half way round the Earth, or further. Cut it down first.")
    return shapely.transform(shape, lambda _: xy)


def repaired(polygons: Sequence[Geometry]) -> Geometry:
    """All the ground that the polygons enclose, however their edges cross. It may be empty."""
    valid = [part if part.is_valid else _made_valid(part) for part in polygons]
    return polygons_of(valid[0] if len(valid) == 1 else shapely.union_all(valid))


def stored(shape: Geometry, crs: str) -> Geometry:
    """A continuous polygon or multipolygon as a scenario and GeoJSON hold it."""
    if crs == GEOGRAPHIC and np.abs(shape.bounds[::2]).max() > 180:
        shape = shapely.set_precision(cut_at_antimeridian(shapely.set_precision(shape, _GRID_DEG)), _GRID_DEG)
    return shapely.orient_polygons(shape)


def merged(shapes: Sequence[Geometry]) -> Geometry:
    """The union of shapes that are `stored`."""
    return shapes[0] if len(shapes) == 1 else shapely.orient_polygons(shapely.union_all(shapes))


def is_ring(line: Geometry) -> bool:
    return bool(line.is_closed) and len(line.coords) > 3


def _made_valid(polygon: Geometry) -> Geometry:
    rounded = shapely.transform(polygon, lambda xy: xy.round(12))  # GEOS fails on vanishingly thin slivers
    return shapely.make_valid(rounded, method="structure")


def _check_finite(xy: Floats) -> None:
    if not np.isfinite(xy).all():
        raise InputError("One of its coordinates is not a number.")
