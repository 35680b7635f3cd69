"""Between a scenario's coordinates and metres, anywhere on Earth.

Longitudes are stored between -180 and 180 and an edge always takes the short way, so a shape may
straddle the antimeridian. `unwrap` makes it continuous before any geometry is done in degrees.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Mask, Position

if TYPE_CHECKING:
    from pyproj import Geod

GEOGRAPHIC = "EPSG:4326"
LOCAL = "local"
SHORTEST_DEGREE_M = 110_574  # of latitude, at the equator
_ROWS_AT_ONCE = 200_000
_EDGE_STEP_DEG = 0.002  # edges are straight in degrees; pieces this short bend by under a centimetre


@cache
def ellipsoid() -> Geod:
    from pyproj import Geod  # slow to import, and plain metres never need it

    return Geod(ellps="WGS84")


@dataclass(frozen=True)
class Frame:
    """Metres east and north of `origin` (longitude, latitude). With no origin, nothing is converted.

    The projection is azimuthal equidistant: exact from the origin, and true to 0.05 % for 300 km.
    """

    origin: Position | None = None

    def to_metres(self, positions: ArrayLike) -> Floats:
        """Any array whose last axis is (x, y)."""
        xy = np.array(positions, dtype=float)
        if self.origin is None or xy.size == 0:
            return xy
        rows = xy.reshape(-1, 2)
        if len(rows) > _ROWS_AT_ONCE:  # PROJ lets go of Python's lock
            with ThreadPoolExecutor() as threads:
                parts = threads.map(self.to_metres, np.array_split(rows, len(rows) // _ROWS_AT_ONCE + 1))
                return np.concatenate(list(parts)).reshape(xy.shape)
        azimuth_deg, _, distance_m = ellipsoid().inv(*self._origins(len(rows)), rows[:, 0], rows[:, 1])
        azimuth = np.radians(azimuth_deg)
        return np.column_stack([distance_m * np.sin(azimuth), distance_m * np.cos(azimuth)]).reshape(xy.shape)

    def from_metres(self, positions: ArrayLike) -> Floats:
        xy = np.array(positions, dtype=float)
        if self.origin is None or xy.size == 0:
            return xy
        east, north = xy.reshape(-1, 2).T
        azimuth_deg = np.degrees(np.arctan2(east, north))
        lon, lat, _ = ellipsoid().fwd(*self._origins(len(east)), azimuth_deg, np.hypot(east, north))
        return np.column_stack([lon, lat]).reshape(xy.shape)

    def shape_to_metres(self, shape: Geometry) -> Geometry:
        """A polygon or multipolygon in metres. Parts that were cut at the antimeridian join again."""
        if self.origin is None:
            return shape
        continuous = unwrap(shape, self.origin[0])
        step_deg = max(_EDGE_STEP_DEG, continuous.length / 20_000)
        projected = shapely.transform(shapely.segmentize(continuous, step_deg), self.to_metres)
        return polygons_of(shapely.make_valid(projected))

    def shapes_within(self, shapes: Sequence[Geometry], distance_m: float) -> tuple[Geometry, ...]:
        """Shapes in metres, perhaps less what lies farther than this from the origin."""
        if self.origin is None:
            return tuple(shapes)
        lon, lat = self.origin
        half_height = 1.1 * distance_m / SHORTEST_DEGREE_M + 0.01
        half_width = min(180.0, half_height / np.cos(np.radians(min(abs(lat) + half_height, 90))))
        window = shapely.box(lon - half_width, lat - half_height, lon + half_width, lat + half_height)
        near = (polygons_of(unwrap(shape, lon) & window) for shape in shapes)
        return tuple(self.shape_to_metres(shape) for shape in near if not shape.is_empty)

    def shape_from_metres(self, shape: Geometry) -> Geometry:
        return shape if self.origin is None else shapely.transform(shape, self.from_metres)

    def _origins(self, count: int) -> tuple[Floats, Floats]:
        assert self.origin is not None
        return np.full(count, self.origin[0]), np.full(count, self.origin[1])


def frame_at(crs: str, position: Position) -> Frame:
    """The frame for work around one position of a scenario."""
    return Frame(position if crs == GEOGRAPHIC else None)


def near_longitude(longitudes: ArrayLike, reference_deg: float) -> Floats:
    """The same meridians, written within 180° of the reference. A reference of 0 wraps them."""
    values = np.asarray(longitudes, dtype=float)
    return values - 360 * np.round((values - reference_deg) / 360)


def unwrap(shape: Geometry, reference_deg: float | None = None) -> Geometry:
    """A polygon or multipolygon with continuous longitudes, near the reference or its own first vertex."""
    if shape.is_empty:
        return shape
    vertices = shapely.get_coordinates(shape)
    reference = vertices[0, 0] if reference_deg is None else reference_deg
    if np.all(np.abs(vertices[:, 0] - reference) <= 180) and np.ptp(vertices[:, 0]) <= 180:
        return shape
    parts = []
    for part in shapely.get_parts(shape):
        # Each part moves as a whole, so one on the far side of the Earth is not torn across the map.
        xy = shapely.get_coordinates(part)
        xy[:, 0] = near_longitude(xy[:, 0], float(near_longitude(xy[0, 0], reference)))
        parts.append(shapely.set_coordinates(part, xy))
    return shapely.union_all(parts) if len(parts) > 1 and all(shapely.is_valid(parts)) else _collect(parts)


def cut_at_antimeridian(shape: Geometry) -> Geometry:
    """A polygon or multipolygon as RFC 7946 wants it: in parts that stay between -180 and 180."""
    continuous = unwrap(shape)
    west, _, east, _ = continuous.bounds
    if west >= -180 and east <= 180:
        return continuous
    world = shapely.box(-180, -90, 180, 90)
    copies = (shapely.transform(continuous, lambda xy, by=(turn, 0): xy + by) for turn in (-360, 0, 360))
    return polygons_of(shapely.GeometryCollection([copy & world for copy in copies]))


def polygons_of(shape: Geometry) -> Geometry:
    """The polygons in any geometry, without the lines and points that clipping leaves behind."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return _collect([part for part in parts if part.geom_type == "Polygon" and not part.is_empty])


def outline_of(cells: Mask) -> Geometry:
    """The true cells of a raster as polygons in (column, row), with centres at whole numbers."""
    rows, edges = np.nonzero(np.diff(cells, axis=1, prepend=False, append=False))
    runs = shapely.box(edges[::2] - 0.5, rows[::2] - 0.5, edges[1::2] - 0.5, rows[::2] + 0.5)
    return polygons_of(shapely.union_all(runs).simplify(0))


def _collect(polygons: list[Geometry]) -> Geometry:
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
