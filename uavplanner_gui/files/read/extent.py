"""How much ground a mission needs, and how much of that its terrain lacks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.positions import compass_position, format_position
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.frame import LOCAL, Frame, near_longitude
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Grid

LEAST_ROOM_M = 200.0  # for the pads, and the clearance to either side of a track
_USUAL_ROOM_M = 3000.0
_STEPS_ALONG_A_SIDE = 32
_AREA_SAMPLES = 60  # along each side
_MOST_ROWS_SAMPLED = 20_000


@dataclass(frozen=True)
class Extent:
    """The box round a mission's area, station and pins, in the metres of `frame`."""

    frame: Frame
    box: tuple[float, float, float, float]
    room_m: float  # worth having beyond it: for the radio's radius, for detours, and to move the station

    @staticmethod
    def of(scenario: Scenario | None) -> Extent | None:
        """None while nothing says where the mission is."""
        if scenario is None:
            return None
        frame = scenario.frame
        if scenario.area is None:
            served = frame.to_metres(scenario.all_users[:, :2])
        else:
            served = shapely.get_coordinates(frame.shape_to_metres(scenario.area))
        places = np.reshape([*scenario.pinned, *([scenario.station] if scenario.station else [])], (-1, 2))
        xy = np.vstack([served, frame.to_metres(places)])
        if not len(xy):
            return None
        room_m = max(_USUAL_ROOM_M, 2 * scenario.operation.radius_m)
        if not len(served):  # the people may yet be anywhere in the drone's range
            room_m = max(room_m, scenario.drone.farthest_m)
        west, south, east, north = np.append(xy.min(axis=0), xy.max(axis=0)).tolist()
        return Extent(frame, (west, south, east, north), room_m)

    @property
    def middle(self) -> Position:
        x, y = self.frame.from_metres(np.reshape(self.box, (2, 2)).mean(axis=0)).tolist()
        return x, y

    def rooms_m(self) -> list[float]:
        """What to fall back on, in turn, when the room takes too many cells or buildings."""
        halvings = int(np.ceil(np.log2(self.room_m / LEAST_ROOM_M)))
        return [max(self.room_m / 2**halving, LEAST_ROOM_M) for halving in range(halvings + 1)]

    def positions(self, room_m: float) -> Floats:
        """A lattice over the box and its room, in the scenario's coordinates."""
        west, south, east, north = self.box
        xs = np.linspace(west - room_m, east + room_m, _STEPS_ALONG_A_SIDE + 1)
        ys = np.linspace(south - room_m, north + room_m, _STEPS_ALONG_A_SIDE + 1)
        return self.frame.from_metres(np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2))

    def holds(self, bounds: Floats, room_m: float) -> np.ndarray:
        """Which rows of (west, south, east, north) reach into the box or its room."""
        xy, (x, y) = self.positions(room_m), np.zeros((2, len(bounds), 2))
        x[:], y[:] = bounds[:, ::2], bounds[:, 1::2]
        if self.frame.origin is not None:
            xy[:, 0], x = (near_longitude(each, self.frame.origin[0]) for each in (xy[:, 0], x))
        (west, south), (east, north) = xy.min(axis=0), xy.max(axis=0)
        return (x.max(axis=1) >= west) & (x.min(axis=1) <= east) & (y[:, 1] >= south) & (y[:, 0] <= north)


class Gaps(NamedTuple):
    """Where a scenario's terrain has no height."""

    station: bool
    area: float  # its share
    people: float  # the share of those in the area


def gaps_of(scenario: Scenario) -> Gaps:
    terrain = scenario.terrain
    assert terrain is not None
    area = people = 0.0
    if scenario.area is not None:
        samples = scenario.frame.from_metres(_samples(scenario.frame.shape_to_metres(scenario.area)))
        area = float(np.isnan(terrain.heights_at(samples)).mean())
    if len(rows := scenario.users_in_area):
        rows = rows[:: len(rows) // _MOST_ROWS_SAMPLED + 1]
        people = float(np.average(np.isnan(terrain.heights_at(rows[:, :2])), weights=rows[:, 2]))
    station = scenario.station is not None and bool(np.isnan(terrain.heights_at(scenario.station)))
    return Gaps(station, area, people)


def percent(share: float) -> str:
    """Never 0 for some, nor 100 for nearly all."""
    return f"{100 * share if share in (0, 1) else min(max(100 * share, 1), 99):.0f} %"


def bounds_of(grid: Grid) -> tuple[float, float, float, float]:
    """West, south, east and north of its outer edges. Across the antimeridian, west is the greater."""
    xy = grid.positions(edge_cells(grid))
    xy = xy[np.isfinite(xy).all(axis=1)]
    if grid.crs != LOCAL:
        xy[:, 0] = near_longitude(xy[:, 0], middle_of(grid)[0])
    corners = np.array([xy.min(axis=0), xy.max(axis=0)])
    if grid.crs != LOCAL:
        corners[:, 0] = near_longitude(corners[:, 0], 0)
    west, south, east, north = corners.ravel().tolist()
    return west, south, east, north


def edge_cells(grid: Grid) -> Floats:
    """(column, row) of a lattice that runs from one outer edge to the other."""
    steps = (np.linspace(-0.5, size - 0.5, _STEPS_ALONG_A_SIDE + 1) for size in grid.shape[::-1])
    return np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)


def middle_of(grid: Grid) -> Position:
    x, y = grid.positions((np.array(grid.shape[::-1]) - 1) / 2).tolist()
    return x, y


def place_in_words(position: Position, crs: str) -> str:
    return f"{format_position(position, LOCAL)} m" if crs == LOCAL else compass_position(position)


def _samples(area: Geometry) -> Floats:
    west, south, east, north = area.bounds
    steps = (np.arange(_AREA_SAMPLES) + 0.5) / _AREA_SAMPLES
    x, y = (
        each.ravel() for each in np.meshgrid(west + steps * (east - west), south + steps * (north - south))
    )
    inside = shapely.intersects_xy(shapely.from_wkb(area.wkb), x, y)  # a copy, which the test prepares
    return np.vstack([np.column_stack([x, y])[inside], shapely.get_coordinates(area.point_on_surface())])
