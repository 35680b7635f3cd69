"""The ground and what stands on it: a grid of heights, and buildings."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Ints, Position, frozen
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, ellipsoid, frame_at, unwrap

if TYPE_CHECKING:
    from pyproj import Transformer

Heights: TypeAlias = NDArray[np.float32]
Transform: TypeAlias = tuple[float, float, float, float, float, float]

MAX_CELLS = 16_000_000
LOWEST_M, HIGHEST_M = -11_000.0, 9_000.0
MAX_BUILDINGS = 200_000
TALLEST_M = 1_000.0
MAST_RADIUS_M = 5.0
_MAST_SIDES = 16
WEB_MERCATOR = "EPSG:3857"
WEB_MERCATOR_WIDTH = 2 * math.pi * 6_378_137
_EDGE_CELLS = 1e-6  # rounding must not put an outermost centre off the grid
NAMES_A_FILE = re.compile(  # which PROJ would open
    r"grids\s*=(?!@null(?!,))|(init|file|model)\s*=|parameterfile|geoidmodel|proj4_grids|^\s*\{", re.I
)


@dataclass(frozen=True)
class Grid:
    """Where a raster's cells lie.

    `transform` is (a, b, c, d, e, f), as rasterio has it: the first corner of a cell is at
    x = a·column + b·row + c and y = d·column + e·row + f. `crs` is "local" or what pyproj takes.
    Positions are a scenario's: metres if `crs` is "local", and otherwise (longitude, latitude).
    """

    shape: tuple[int, int]  # rows, columns
    transform: Transform
    crs: str

    def cells(self, positions: ArrayLike) -> Floats:
        """Fractional (column, row), with centres at whole numbers. The last axis is (x, y)."""
        xy = np.asarray(positions, dtype=float)
        x, y = xy[..., 0], xy[..., 1]
        a, b, c, d, e, f = self.transform
        with np.errstate(invalid="ignore"):  # what a projection cannot show is infinite
            if self.crs not in (LOCAL, GEOGRAPHIC):
                x, y = map(np.asarray, _from_degrees(self.crs).transform(x, y))
            if width := _width_of_the_world(self.crs):
                middle = c + (a * self.shape[1] + b * self.shape[0]) / 2
                x = x - width * np.round((x - middle) / width)
            x, y, determinant = x - c, y - f, a * e - b * d
            return np.stack([e * x - b * y, a * y - d * x], axis=-1) / determinant - 0.5

    def positions(self, cells: ArrayLike) -> Floats:
        """The inverse of `cells`."""
        corner = np.asarray(cells, dtype=float) + 0.5
        a, b, c, d, e, f = self.transform
        x, y = a * corner[..., 0] + b * corner[..., 1] + c, d * corner[..., 0] + e * corner[..., 1] + f
        if self.crs == GEOGRAPHIC:
            x = x - 360 * np.round(x / 360)
        elif self.crs != LOCAL:
            x, y = _from_degrees(self.crs).transform(x, y, direction="INVERSE")
        return np.stack([x, y], axis=-1)

    @property
    def cell_m(self) -> tuple[float, float]:
        """The middle cell's width and height on the ground: the steps to the next column and the next row."""
        middle = (np.array(self.shape[::-1]) - 1) / 2
        steps = np.eye(2) / 2
        before, after = self.positions(middle - steps), self.positions(middle + steps)
        if self.crs == LOCAL:
            width, height = np.hypot(*(after - before).T)
        else:
            width, height = ellipsoid().inv(*before.T, *after.T)[2]
        return float(width), float(height)

    def window(self, rows: slice, columns: slice) -> Grid:
        """The same lattice between other limits, which may lie beyond these."""
        a, b, c, d, e, f = self.transform
        c, f = c + a * columns.start + b * rows.start, f + d * columns.start + e * rows.start
        return Grid((rows.stop - rows.start, columns.stop - columns.start), (a, b, c, d, e, f), self.crs)


@dataclass(frozen=True, eq=False, repr=False)
class Terrain:
    """Heights above one datum, on the source's own cells. `Grid` describes `transform` and `crs`."""

    heights_m: Heights  # [row, column], read-only; NaN where the ground is unknown
    transform: Transform
    crs: str
    source: str = ""
    filled: int = 0  # cells that were voids in the source

    def __post_init__(self) -> None:
        object.__setattr__(self, "heights_m", _checked_heights(self.heights_m))
        object.__setattr__(self, "transform", checked_transform(self.transform))
        if not 0 <= self.filled <= self.heights_m.size:
            raise InputError(f"The terrain cannot have {self.filled} filled cells. Import it again.")
        if not all(0 < size < math.inf for size in self.cell_m):
            raise InputError("The terrain's cells lie nowhere on Earth. Check its coordinate system.")

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Terrain)
            and (self.grid, self.source, self.filled) == (other.grid, other.source, other.filled)
            and np.array_equal(self.heights_m, other.heights_m, equal_nan=True)
        )

    def __hash__(self) -> int:
        return hash(self.grid)

    def __repr__(self) -> str:
        return f"Terrain({self.source!r}, {self.grid})"

    @cached_property
    def grid(self) -> Grid:
        rows, columns = self.heights_m.shape
        return Grid((rows, columns), self.transform, self.crs)

    @cached_property
    def cell_m(self) -> tuple[float, float]:
        """Cells can be oblong: the steps to the next column and to the next row."""
        return self.grid.cell_m

    @cached_property
    def range_m(self) -> tuple[float, float]:
        return float(np.nanmin(self.heights_m)), float(np.nanmax(self.heights_m))

    def cell_in_words(self, unit: str = "m", unit_m: float = 1.0) -> str:
        """Like "30 m" or "59 × 93 m"."""
        sizes = (size_m / unit_m for size_m in self.cell_m)
        return (
            " × ".join(dict.fromkeys(f"{size:,.0f}" if size >= 9.5 else f"{size:.2g}" for size in sizes))
            + f" {unit}"
        )

    def cells(self, positions: ArrayLike) -> Floats:
        """Fractional (column, row), with cell centres at whole numbers, of a scenario's positions."""
        return self.grid.cells(positions)

    def heights_at(self, positions: ArrayLike) -> Floats:
        """Bilinear between cell centres. NaN beyond the outermost centres, and beside an unknown cell."""
        return bilinear(self.heights_m, self.cells(positions))


def bilinear(heights_m: Heights, cells: Floats) -> Floats:
    (rows, columns), flat = heights_m.shape, heights_m.ravel()
    across, down = (
        np.fmin(np.fmax(cells[..., 0], 0), columns - 1),
        np.fmin(np.fmax(cells[..., 1], 0), rows - 1),
    )
    inside = abs(across - cells[..., 0]) + abs(down - cells[..., 1]) <= _EDGE_CELLS
    column, row = (
        np.minimum(across.astype(np.int64), columns - 2),
        np.minimum(down.astype(np.int64), rows - 2),
    )
    first, across, down = row * columns + column, across - column, down - row
    upper = flat[first] * (1 - across) + flat[first + 1] * across
    lower = flat[first + columns] * (1 - across) + flat[first + columns + 1] * across
    return np.where(inside, upper * (1 - down) + lower * down, np.nan)


@dataclass(frozen=True, slots=True)
class Building:
    """An obstacle to flight. Masts and cranes are small buildings."""

    geometry: Geometry  # a Polygon or MultiPolygon, in the scenario's coordinates
    height_m: float  # above the ground


def mast_outline(crs: str, position: Position, radius_m: float) -> Geometry:
    """A regular polygon that contains the circle."""
    angles = np.linspace(0, 2 * math.pi, _MAST_SIDES, endpoint=False)
    offsets_m = np.column_stack([np.cos(angles), np.sin(angles)]) * radius_m / math.cos(math.pi / _MAST_SIDES)
    frame = frame_at(crs, position)
    return shapely.Polygon(frame.from_metres(frame.to_metres(position) + offsets_m))


def mast_circle(crs: str, outline: Geometry) -> tuple[Position, float]:
    """The position and the radius from which `mast_outline` made it."""
    corners = shapely.get_coordinates(outline)[:-1]
    frame = frame_at(crs, tuple(corners[0]))
    corners_m = frame.to_metres(corners)
    x, y = frame.from_metres(corners_m.mean(axis=0)).tolist()
    return (x, y), float(np.ptp(corners_m[:, 0])) / 2 * math.cos(math.pi / _MAST_SIDES)


class Buildings(tuple[Building, ...]):
    """A scenario's buildings: a tuple that is checked once, and holds its shapes and heights as arrays."""

    shapes: NDArray[np.object_]
    heights_m: Floats
    bounds: Floats  # rows of (west, south, east, north)

    def __init__(self, buildings: Iterable[Building] = ()) -> None:
        if len(self) > MAX_BUILDINGS:
            raise InputError(f"There are {len(self):,} buildings. Keep at most {MAX_BUILDINGS:,}.")
        for number, building in enumerate(self, 1):
            if not isinstance(building, Building) or not isinstance(building.geometry, _POLYGONS):
                raise InputError(f"Building {number} must be a Polygon or a MultiPolygon with a height.")
            if not isinstance(building.height_m, _NUMBERS) or not 0 < building.height_m <= TALLEST_M:
                raise InputError(
                    f"Building {number} has the height {building.height_m!r:.40}. "
                    f"Give metres above the ground, more than 0 and at most {TALLEST_M:,.0f}."
                )
        self.shapes = np.array([building.geometry for building in self], dtype=object)
        self.heights_m = frozen([building.height_m for building in self])
        self.bounds = frozen(shapely.bounds(self.shapes))
        self._checked_for: set[str] = set()

    @staticmethod
    def of(buildings: Iterable[Building]) -> Buildings:
        """Costs nothing for `Scenario.buildings`."""
        return buildings if isinstance(buildings, Buildings) else Buildings(buildings)

    def __eq__(self, other: object) -> bool:
        return self is other or super().__eq__(other)

    def __hash__(self) -> int:
        return hash((self.bounds.tobytes(), self.heights_m.tobytes()))

    @cached_property
    def masts(self) -> Ints:
        """Which of them are round like a `mast_outline`."""
        candidates = np.flatnonzero(shapely.get_num_coordinates(self.shapes) == _MAST_SIDES + 1)
        boxes = np.prod(self.bounds[candidates, 2:] - self.bounds[candidates, :2], axis=1)
        share = _MAST_SIDES / 8 * math.sin(2 * math.pi / _MAST_SIDES)  # of its box, however it is stretched
        return candidates[np.isclose(shapely.area(self.shapes[candidates]) / boxes, share, rtol=1e-4)]

    def check_outlines(self, crs: str) -> None:
        if crs in self._checked_for:
            return
        shapes = self.shapes.copy()
        if crs == GEOGRAPHIC:
            astride = self.bounds[:, 2] - self.bounds[:, 0] > 180
            shapes[astride] = [unwrap(shape) for shape in shapes[astride]]
        wrong = np.flatnonzero(~shapely.is_valid(shapes) | shapely.is_empty(shapes))
        if len(wrong):
            raise InputError(
                f"The outline of building {wrong[0] + 1} crosses itself or encloses nothing. "
                "Mend it, or import the buildings again."
            )
        self._checked_for.add(crs)


_POLYGONS = (shapely.Polygon, shapely.MultiPolygon)
_NUMBERS = (int, float, np.floating, np.integer)


@lru_cache(maxsize=16)
def _from_degrees(crs: str) -> Transformer:
    from pyproj import CRS, Transformer  # slow to import, and plain metres never need it
    from pyproj.exceptions import ProjError

    if NAMES_A_FILE.search(crs):
        raise InputError(
            "The coordinate system names another file, which is never opened. Give its EPSG code."
        )
    try:
        system = CRS(crs).to_2d()
        if system.is_geographic or system.is_projected:
            return Transformer.from_crs(GEOGRAPHIC, system, always_xy=True)
    except (ProjError, ValueError):
        pass
    raise InputError(
        f"{crs!r:.60} is not a known coordinate system for maps. Give a code such as EPSG:25832."
    )


@lru_cache(maxsize=16)
def _width_of_the_world(crs: str) -> float:
    """After how much x repeats, in a system whose grids may straddle the antimeridian. Otherwise 0."""
    known = {LOCAL: 0.0, GEOGRAPHIC: 360.0, WEB_MERCATOR: WEB_MERCATOR_WIDTH}
    if crs in known:
        return known[crs]
    system = _from_degrees(crs).target_crs
    assert system is not None
    return 2 * math.pi / system.axis_info[0].unit_conversion_factor if system.is_geographic else 0.0


def _checked_heights(values: Any) -> Heights:
    heights = values
    if not (isinstance(values, np.ndarray) and values.dtype == np.float32 and not values.flags.writeable):
        try:
            heights = np.ma.filled(np.ma.array(values, dtype=np.float32, copy=True), np.nan)
        except (TypeError, ValueError, OverflowError):
            heights = np.empty(0, np.float32)
    if heights.ndim != 2 or min(heights.shape) < 2 or heights.size > MAX_CELLS:
        raise InputError(f"The terrain must be a grid of heights, from 2 × 2 to {MAX_CELLS:,} cells.")
    lowest, highest = np.fmin.reduce(heights, axis=None), np.fmax.reduce(heights, axis=None)
    if np.isnan(lowest):
        raise InputError("The terrain has no height in any cell. Import terrain that covers the mission.")
    if lowest < LOWEST_M or highest > HIGHEST_M:
        raise InputError(
            f"The terrain runs from {lowest:g} to {highest:g} m, which no ground on Earth does. "
            "Give metres, and NaN where the ground is unknown."
        )
    heights = np.ascontiguousarray(heights)
    heights.flags.writeable = False
    return heights


def checked_transform(values: Any) -> Transform:
    try:
        a, b, c, d, e, f = (float(value) for value in tuple(values)[:6])
        if np.isfinite([a, b, c, d, e, f, a * e - b * d]).all() and a * e != b * d:
            return a, b, c, d, e, f
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        "The grid's transform gives its cells no size or no place. Use another copy of the file."
    )
