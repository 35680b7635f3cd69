"""The ground and the roofs in the scenario's metres. Heights count from the ground at the station."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Buildings, Terrain, bilinear

SIDEWAYS_M = 15.0  # the clearance holds for everything this near the track
FIT_UNIT_M = 1e4
_POWERS_OF_X, _POWERS_OF_Y = np.array([(x, y) for x in range(4) for y in range(4 - x)]).T
_FIT_NODES = 9
_FIT_REACH_M = 60_000.0  # no drone flies further


class Ground:
    """Flat where there is no terrain, and NaN where the terrain does not know."""

    def __init__(
        self, terrain: Terrain | None, buildings: Buildings, frame: Frame, station: Position
    ) -> None:
        self.terrain, self.buildings, self.frame = terrain, buildings, frame
        self.station: Floats = frame.to_metres(station)
        self.station_m = float(terrain.heights_at(station)) if terrain else 0.0  # above the terrain's datum
        if np.isnan(self.station_m):
            raise InputError(
                "The terrain has no height at the station. Move the station onto it, or import terrain that "
                "covers the whole mission."
            )

    @property
    def known(self) -> bool:
        """Whether there is anything to keep clear of."""
        return self.terrain is not None or bool(self.buildings)

    @cached_property
    def hilly(self) -> bool:
        return self.terrain is not None and self.terrain.range_m[0] < self.terrain.range_m[1]

    @cached_property
    def fit(self) -> Floats:
        """A cubic in metres from the station, for column and row. True to millimetres, and quick."""
        assert self.terrain is not None
        rows, columns = self.terrain.heights_m.shape
        corners = self.from_cells([(0, 0), (columns, 0), (0, rows), (columns, rows)]) - self.station
        low, high = np.clip([corners.min(axis=0), corners.max(axis=0)], -_FIT_REACH_M, _FIT_REACH_M)
        nodes = self.station + np.stack(np.meshgrid(*np.linspace(low, high, _FIT_NODES).T), axis=-1).reshape(
            -1, 2
        )
        cells = self.terrain.cells(self.frame.from_metres(nodes))
        return np.linalg.lstsq(self._terms(nodes), cells)[0].astype(float)

    def cells(self, xy: ArrayLike) -> Floats:
        return self._terms(xy) @ self.fit

    def from_cells(self, cells: ArrayLike) -> Floats:
        assert self.terrain is not None
        return self.frame.to_metres(self.terrain.grid.positions(cells))

    def heights_m(self, xy: ArrayLike) -> Floats:
        """The last axis is (x, y)."""
        return self.in_cells_m(self.cells(xy)) if self.terrain else np.zeros(np.shape(xy)[:-1])

    def in_cells_m(self, cells: Floats) -> Floats:
        assert self.terrain is not None
        return (bilinear(self.terrain.heights_m, cells) - self.station_m).round(6)

    @cached_property
    def outlines(self) -> np.ndarray:
        return np.asarray(shapely.transform(self.buildings.shapes, self.frame.to_metres))

    @cached_property
    def roofs_m(self) -> Floats:
        """Each building stands on the highest ground at its corners and its middle."""
        corners, owners = shapely.get_coordinates(self.outlines, return_index=True)
        bases_m = self.heights_m(shapely.get_coordinates(shapely.centroid(self.outlines)))
        np.fmax.at(bases_m, owners, self.heights_m(corners))
        return bases_m + self.buildings.heights_m

    @cached_property
    def index(self) -> shapely.STRtree:
        return shapely.STRtree(self.outlines)

    def highest_roof_m(self, xy: Floats, within_m: float) -> Floats:
        """For rows of (x, y). Minus infinity where no building is so near."""
        highest_m = np.full(len(xy), -np.inf)
        if self.buildings:
            position, building = self.index.query(shapely.points(xy), "dwithin", within_m)
            np.fmax.at(highest_m, position, self.roofs_m[building])
        return highest_m

    def _terms(self, xy: ArrayLike) -> Floats:
        scaled = (np.asarray(xy, dtype=float) - self.station) / FIT_UNIT_M
        powers = np.ones((*scaled.shape, 4))
        powers[..., 1:] = scaled[..., None]
        powers = powers.cumprod(axis=-1)
        return powers[..., 0, _POWERS_OF_X] * powers[..., 1, _POWERS_OF_Y]


_cached_ground = lru_cache(maxsize=2)(Ground)


def ground_of(scenario: Scenario) -> Ground:
    """Raises `InputError` if the terrain misses the station."""
    station = scenario.station or scenario.frame.origin or (0.0, 0.0)
    return _cached_ground(scenario.terrain, Buildings.of(scenario.buildings), scenario.frame, station)
