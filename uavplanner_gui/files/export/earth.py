"""A scenario's geometry in longitude and latitude, cut at the antimeridian where a map needs that."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import Frame, cut_at_antimeridian, near_longitude
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.plan import HoverPoint, Plan

DECIMALS = 8  # of a degree: a millimetre
MAX_ANCHOR_DISTANCE_M = 300_000  # further out, the projection bends lengths by more than 0.05 %


@dataclass(frozen=True)
class Earth:
    """From a scenario's coordinates to degrees."""

    _frame: Frame  # with no origin when they are degrees already

    @classmethod
    def under(cls, plan: Plan, anchor: Position | None) -> "Earth":
        if plan.scenario.geographic:
            if anchor is not None:
                raise InputError("This plan has real coordinates and cannot be moved. Leave out --anchor.")
            return cls(Frame())
        if anchor is None:
            raise InputError(
                "This plan is in plain metres, and this format needs real coordinates. Give the position "
                'of its origin (0, 0), latitude first: --anchor "60.17, 24.94".'
            )
        distance_m = max(np.hypot(*flight.path.xy.T).max() for flight in plan.flights)
        if distance_m > MAX_ANCHOR_DISTANCE_M:
            raise InputError(
                f"The flights lie {distance_m / 1000:,.0f} km from the origin (0, 0): too far to be placed "
                "by an anchor. If these are map grid coordinates, import them with their coordinate system."
            )
        return cls(Frame(anchor))

    @classmethod
    def if_known(cls, plan: Plan, anchor: Position | None) -> "Earth | None":
        """None for plain metres with no anchor."""
        return cls.under(plan, anchor) if plan.scenario.geographic or anchor is not None else None

    def positions(self, positions: ArrayLike) -> Floats:
        return self._frame.from_metres(positions).round(DECIMALS)

    def position(self, position: Position) -> Position:
        longitude, latitude = self.positions(position).tolist()
        return longitude, latitude

    def shape(self, shape: Geometry) -> Geometry:
        return _for_maps(self._frame.shape_from_metres(shape))

    def footprint(self, point: HoverPoint) -> Geometry:
        return _for_maps(Frame(self.position(point.position)).shape_from_metres(point.footprint.shape))

    def lines(self, rows: ArrayLike) -> list[Floats]:
        """A line in pieces that stay on one side of the antimeridian. Further columns are carried along."""
        line = np.array(rows, dtype=float)
        line[:, :2] = self.positions(line[:, :2])
        pieces = [[line[0]]]
        for start, end in pairwise(line):
            if abs(end[0] - start[0]) > 180:
                step = np.append(near_longitude(end[0], start[0]), end[1:]) - start
                edge = np.copysign(180, start[0])
                crossing = (start + step * ((edge - start[0]) / step[0] if step[0] else 0))[1:].round(
                    DECIMALS
                )
                pieces[-1].append(np.append(edge, crossing))
                pieces.append([np.append(-edge, crossing)])
            pieces[-1].append(end)
        return [np.array(piece) for piece in pieces]


def elevation(plan: Plan, ground_m: float) -> dict[str, float]:
    """The field for ground that lies this far above the station's. Without terrain there is none."""
    ground = ground_of(plan.scenario)
    return {"ground_elevation_m": round(ground.station_m + ground_m, 2)} if ground.terrain else {}


def _for_maps(shape: Geometry) -> Geometry:
    """Outer rings anticlockwise and holes clockwise, as GeoJSON and KML both ask."""
    rounded = shapely.transform(cut_at_antimeridian(shape), lambda xy: xy.round(DECIMALS))
    return shapely.orient_polygons(rounded)
