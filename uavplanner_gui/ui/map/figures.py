"""Shapes and lines on the plane: quick to draw, and to find under the pointer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
import shapely
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainterPath
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.geodesy import circles, displaced
from uavplanner_gui.ui.map.plane import WORLD_WIDTH, Plane

_OFF_SCREEN_PX = 8  # more than any pen is wide
_DETAIL_PX = 2
FIGURES_AT_A_TIME = 500  # shapely keeps Python's lock while it copies them
_SLICE_PX, _CORNER_PX = 2000, 4  # the length of line in a slice, and what a corner counts as
_LARGEST_FLAT_OFFSET_M = 1000  # up to here a stretch, far quicker to work out, is within 0.3 m even at 70°


class MapFigures:
    """Polygons, or lines, in the plane's units."""

    def __init__(self, geometries: Sequence[Geometry] | np.ndarray) -> None:
        self.geometries = np.array(geometries, dtype=object)
        self._seen: tuple[Camera, Floats, np.ndarray, Ints] | None = None  # a frame asks for many paths

    @classmethod
    def of_shapes(cls, plane: Plane, *shapes: Geometry | None) -> MapFigures:
        return cls([plane.project_shape(shape) for shape in shapes if shape is not None])

    @classmethod
    def of_discs(cls, plane: Plane, crs: str, centres: ArrayLike, radii_m: ArrayLike) -> MapFigures:
        origins = np.zeros_like(np.reshape(centres, (-1, 2)))
        return cls.around(plane, crs, centres, shapely.polygons(circles(LOCAL, origins, radii_m)))

    @classmethod
    def around(cls, plane: Plane, crs: str, centres: ArrayLike, shapes_m: Sequence[Geometry]) -> MapFigures:
        """From shapes that are each in metres east and north of their own centre."""
        shapes = np.array(shapes_m, dtype=object)
        offsets_m, owner = shapely.get_coordinates(shapes, return_index=True)
        positions = np.reshape(centres, (-1, 2))
        middles = plane.project(positions)
        if plane.geographic and np.abs(offsets_m).max(initial=0) > _LARGEST_FLAT_OFFSET_M:
            xy = plane.project(displaced(crs, positions[owner], offsets_m))
            xy[:, 0] -= WORLD_WIDTH * np.round((xy[:, 0] - middles[owner, 0]) / WORLD_WIDTH)  # in one piece
        else:
            xy = middles[owner] + offsets_m / np.column_stack(plane.metres_per_unit(middles[:, 1]))[owner]
        return cls(shapely.set_coordinates(shapes, xy))

    @classmethod
    def of_lines(cls, plane: Plane, lines: Sequence[Floats]) -> MapFigures:
        drawn = [line if len(line) > 1 else np.empty((0, 2)) for line in lines]
        if not any(len(line) for line in drawn):
            return cls([])
        owner = np.repeat(np.arange(len(drawn)), [len(line) for line in drawn])
        empty = np.full(len(drawn), shapely.LineString())
        return cls(shapely.linestrings(plane.project_line(np.vstack(drawn)), indices=owner, out=empty))

    def __len__(self) -> int:
        return len(self.geometries)

    def extremes(self) -> Floats:
        """The south-west and north-east corner of each."""
        return self._bounds[~shapely.is_empty(self.geometries)].reshape(-1, 2)

    def wider_than(self, width: float) -> np.ndarray:
        return self._bounds[:, 2] - self._bounds[:, 0] > width

    def near(self, xy: Floats, distance: float = 0.0) -> Ints:
        """Those that hold the place or come this near it."""
        return np.flatnonzero(shapely.dwithin(self.geometries, shapely.Point(xy), distance))

    def edge_near(self, xy: Floats, distance: float) -> Ints:
        near = self.near(xy, distance)
        return near[shapely.dwithin(shapely.boundary(self.geometries[near]), shapely.Point(xy), distance)]

    def path(self, camera: Camera, chosen: np.ndarray | None = None) -> QPainterPath:
        """All of them, or those that a mask chooses, without the corners that would not show."""
        pixels, joined, _ = self._chosen(camera, chosen)
        return _path(pixels, joined)

    def paths(self, camera: Camera, chosen: np.ndarray | None = None) -> Iterator[QPainterPath]:
        """Like `path`, a few whole figures at a time: Qt keeps Python's lock while it draws one path."""
        pixels, joined, owner = self._chosen(camera, chosen)
        effort_px = np.full(len(pixels), _CORNER_PX, dtype=float)
        effort_px[1:] += np.minimum(np.abs(pixels[1:] - pixels[:-1]).sum(axis=1), camera.width) * joined[:-1]
        firsts = _runs(effort_px.cumsum() // _SLICE_PX)[0]
        cuts = np.unique(np.searchsorted(owner, owner[firsts])).tolist()
        for first, last in pairwise([*cuts, len(owner)]):
            yield _path(pixels[first:last], joined[first:last])

    def _chosen(self, camera: Camera, chosen: np.ndarray | None) -> tuple[Floats, np.ndarray, Ints]:
        seen = self._seen
        if seen is None or seen[0] != camera:
            self._seen = seen = camera, *self._corners_seen_by(camera)
        _, pixels, joined, owner = seen
        kept = slice(None) if chosen is None else chosen[owner]
        return pixels[kept], joined[kept], owner[kept]

    def _corners_seen_by(self, camera: Camera) -> tuple[Floats, np.ndarray, Ints]:
        """Their pixels, whether each is joined to the next, and their figures."""
        xy, line, owner = self._corners
        west, south, east, north = camera.bounds
        overlapping = (self._bounds[:, :2] <= (east, north)) & (self._bounds[:, 2:] >= (west, south))
        near = np.flatnonzero((overlapping[:, 0] & overlapping[:, 1])[owner])
        if len(near) == 0:
            return xy[near], np.zeros(0, dtype=bool), near
        pixels = camera.to_pixels(xy.take(near, axis=0))
        shown = np.flatnonzero(_showing(camera, pixels, line[near]))
        kept = near[shown]
        return pixels.take(shown, axis=0), ~_runs(line[kept])[1], owner[kept]

    @cached_property
    def _bounds(self) -> Floats:
        return shapely.bounds(self.geometries).reshape(-1, 4)

    @cached_property
    def _corners(self) -> tuple[Floats, Ints, Ints]:
        """Every corner, with the line that it is on and the figure that it belongs to."""
        parts, lines = [], 0
        for first in range(0, max(len(self), 1), FIGURES_AT_A_TIME):
            xy, line, owner = _corners_of(self.geometries[first : first + FIGURES_AT_A_TIME])
            parts.append((xy, lines + line, first + owner))
            lines += int(line.max(initial=-1)) + 1
        xy, line, owner = map(np.concatenate, zip(*parts, strict=True))
        return xy, line, owner


def _corners_of(geometries: np.ndarray) -> tuple[Floats, Ints, Ints]:
    lines, owner = shapely.get_parts(geometries, return_index=True)
    if len(lines) and lines[0].geom_type == "Polygon":
        # Wound this way, holes stay empty and overlapping figures fill as one.
        lines, part = shapely.get_rings(shapely.orient_polygons(lines), return_index=True)
        owner = owner[part]
    xy, line = shapely.get_coordinates(lines, return_index=True)
    return xy, line, owner[line]


def _path(pixels: Floats, joined: np.ndarray) -> QPainterPath:
    if len(pixels) < 2:
        return QPainterPath()
    path = pg.arrayToQPath(pixels[:, 0], pixels[:, 1], connect=joined, finiteCheck=False)
    path.setFillRule(Qt.FillRule.WindingFill)
    return path


def _showing(camera: Camera, pixels: Floats, line: Ints) -> np.ndarray:
    """Which corners make a difference.

    Each gets a cell: a speck of the screen, or one of the eight regions around it. A corner in the same
    cell as both its neighbours adds nothing, nor does a second one in the same speck.
    """
    x, y = pixels.T
    region = 3 * _side(x, camera.width) + _side(y, camera.height)
    outside = region != 0
    cell = np.where(outside, region * 1e12, np.floor(x / _DETAIL_PX) * 1e6 + np.floor(y / _DETAIL_PX))
    (first, last), (enters, leaves) = _runs(line), _runs(cell)
    return first | last | enters | (leaves & outside)


def _runs(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which values begin a run of equal ones, and which end one."""
    breaks = np.ones(len(values) + 1, dtype=bool)
    breaks[1:-1] = values[1:] != values[:-1]
    return breaks[:-1], breaks[1:]


def _side(pixels: Floats, size: int) -> Ints:
    return (pixels > size + _OFF_SCREEN_PX).astype(int) - (pixels < -_OFF_SCREEN_PX)
