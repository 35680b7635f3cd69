"""Where the ground and the roofs leave no room to fly, or to hover."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Mask
from uavplanner_gui.model.frame import outline_of, polygons_of
from uavplanner_gui.model.ground import SIDEWAYS_M, Ground

SPARE_M = 1.0  # of height and width, besides the autopilot's drift
_LEAST_BAND_M = 6.0  # between the clearance and the ceiling
_STEEPEST_HANDOVER = 0.9  # on a steeper slope no relief gets over the hovering drone under the ceiling
_MOST_CELLS_ACROSS = 400  # of an outline
_EDGE_NODES = 32


class Obstacles(NamedTuple):
    to_flight: tuple[Geometry, ...]
    to_hovering: Geometry
    known: Geometry | None  # the terrain's extent, less the room that a track needs


def beside_m(drift_m: float) -> float:
    """How far to the side of a planned track the clearance is kept."""
    return SIDEWAYS_M + drift_m + SPARE_M


@lru_cache(maxsize=2)
def obstacles_of(
    ground: Ground,
    bounds: tuple[float, ...],
    lowest_m: float,
    ceiling_m: float,
    clearance_m: float,
    drift_m: float,
) -> Obstacles:
    """Within `bounds`. `lowest_m` is the lower of a hover point's two levels."""
    reach_m = beside_m(drift_m) * np.sqrt(2) + SPARE_M  # the profile looks at a square round each place
    floor_m = clearance_m + drift_m + SPARE_M
    flight_m, hover_m = ceiling_m - floor_m - drift_m - _LEAST_BAND_M, lowest_m - floor_m - SPARE_M
    to_flight: list[Geometry] = []
    to_hovering: list[Geometry] = []
    known = None
    if ground.buildings:
        corners, owners = shapely.get_coordinates(shapely.envelope(ground.outlines), return_index=True)
        outwards = np.sign(corners - shapely.get_coordinates(shapely.centroid(ground.outlines))[owners])
        foot_m = ground.roofs_m - ground.buildings.heights_m
        np.fmin.at(foot_m, owners, ground.heights_m(corners + reach_m * outwards))
        for found, most_m in ((to_flight, flight_m), (to_hovering, hover_m)):
            tall = ground.outlines[ground.roofs_m - foot_m > most_m]
            found += shapely.buffer(
                shapely.convex_hull(tall), reach_m, join_style="mitre", mitre_limit=1.5
            ).tolist()
    if ground.terrain is not None:
        cells = _Cells(ground, bounds, reach_m)
        unknown = np.isnan(cells.rise_m)
        to_flight += [
            cells.outline(unknown | (cells.rise_m > max(flight_m, 0))).buffer(SPARE_M, join_style="mitre")
        ]
        steep = (cells.rise_m > max(hover_m, 0)) | (cells.slope > _STEEPEST_HANDOVER)
        to_hovering += [cells.outline(steep)]
        known = cells.extent().buffer(-reach_m, join_style="mitre")
    return Obstacles(
        tuple(each for each in to_flight if not each.is_empty), shapely.union_all(to_hovering), known
    )


class _Cells:
    """The squares between the terrain's cell centres, with upper limits on how steep each is."""

    def __init__(self, ground: Ground, bounds: tuple[float, ...], reach_m: float) -> None:
        from scipy.ndimage import maximum_filter, minimum_filter

        assert ground.terrain is not None
        self._ground, heights_m, (width_m, depth_m) = ground, ground.terrain.heights_m, ground.terrain.cell_m
        corners = ground.cells(shapely.get_coordinates(shapely.box(*bounds)))
        last = np.array(heights_m.shape[::-1]) - 1
        self._first = np.clip(np.floor(corners.min(axis=0)), 0, last - 1).astype(int)
        (left, top), (right, bottom) = (
            self._first,
            np.clip(np.ceil(corners.max(axis=0)), self._first + 1, last).astype(int),
        )
        heights_m = heights_m[top : bottom + 1, left : right + 1]
        across, down = np.abs(np.diff(heights_m, axis=1)), np.abs(np.diff(heights_m, axis=0))
        slope = np.hypot(
            np.maximum(across[:-1], across[1:]) / width_m, np.maximum(down[:, :-1], down[:, 1:]) / depth_m
        )
        quarters = heights_m[:-1, :-1], heights_m[:-1, 1:], heights_m[1:, :-1], heights_m[1:, 1:]
        high_m, low_m = np.nan_to_num(np.max(quarters, axis=0)), np.nan_to_num(np.min(quarters, axis=0))
        size = 2 * int(np.ceil(reach_m / depth_m)) + 1, 2 * int(np.ceil(reach_m / width_m)) + 1
        unknown, slope = maximum_filter(np.isnan(slope), size), np.nan_to_num(slope)
        # Slopes give the tighter limit in coarse cells, and heights in fine ones.
        self.rise_m = np.minimum(maximum_filter(slope, size) * reach_m, maximum_filter(high_m, size) - low_m)
        self.rise_m[unknown] = np.nan
        self.slope = np.minimum(slope, (high_m - minimum_filter(low_m, size)) / reach_m)

    def outline(self, squares: Mask) -> Geometry:
        block = -(-max(squares.shape) // _MOST_CELLS_ACROSS)
        for axis in (0, 1):
            squares = np.logical_or.reduceat(squares, np.arange(0, squares.shape[axis], block), axis=axis)
        return self._in_metres(shapely.transform(outline_of(squares), lambda xy: (xy + 0.5) * block))

    def extent(self) -> Geometry:
        whole = shapely.box(0, 0, *self.rise_m.shape[::-1])
        return self._in_metres(whole.segmentize(whole.length / _EDGE_NODES)).simplify(SPARE_M / 2)

    def _in_metres(self, shape: Geometry) -> Geometry:
        def placed(cells: Floats) -> Floats:
            return self._ground.from_cells(cells + self._first)

        return polygons_of(shapely.make_valid(shapely.transform(shape, placed)))
