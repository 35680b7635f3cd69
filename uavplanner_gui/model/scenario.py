"""The operator's question: where, for whom, with what, and to what end."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.model import presets
from uavplanner_gui.model.arrays import Floats, Position, frozen, same_fields
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, Frame, frame_at, near_longitude, unwrap
from uavplanner_gui.model.parameters import MAX_POINTS, Drone, Goal, Operation, Radio
from uavplanner_gui.model.population import MAX_PEOPLE_IN_ROW, Cluster
from uavplanner_gui.model.terrain import Building, Buildings, Terrain

MAX_COORDINATE_M = 1e8


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario:
    """Frozen and valid at all times; `replace` makes the next one.

    Positions are (longitude, latitude) or metres, as `crs` says. While the operator is still
    working, the area and the station may be None: such a scenario can be saved but not planned.
    """

    name: str = "Untitled"
    crs: str = GEOGRAPHIC
    area: Geometry | None = None
    station: Position | None = None
    users: Floats = field(default_factory=lambda: np.empty((0, 3)))  # rows of (x, y, people)
    clusters: tuple[Cluster, ...] = ()
    no_fly: tuple[Geometry, ...] = ()
    pinned: tuple[Position, ...] = ()
    drone: Drone = field(default_factory=presets.field_drone)
    radio: Radio = field(default_factory=presets.field_radio)
    operation: Operation = field(default_factory=presets.field_operation)
    goal: Goal = field(default_factory=lambda: Goal(kind="coverage", drones=8))
    no_fly_known: Geometry | None = None  # where the zones are complete, if an import left out distant ones
    terrain: Terrain | None = None  # None: flat ground
    buildings: tuple[Building, ...] = ()
    no_fly_known_up_to_m: float | None = None  # the ceiling at which an import left out higher zones

    __eq__ = same_fields

    def __post_init__(self) -> None:
        if self.crs not in (GEOGRAPHIC, LOCAL):
            raise InputError(f'The crs is {self.crs!r:.40}. It must be "{GEOGRAPHIC}" or "{LOCAL}".')
        if self.station is not None:
            self._set("station", self._position(self.station, "The station"))
        self._set("pinned", tuple(self._position(point, "A pinned point") for point in self.pinned))
        self._set("clusters", tuple(self.clusters))
        self._set("no_fly", tuple(self.no_fly))
        self._set("users", self._user_rows())
        if len(self.pinned) > MAX_POINTS:
            raise InputError(f"{len(self.pinned)} points are pinned. Keep at most {MAX_POINTS}.")
        self.check_range([cluster.centre for cluster in self.clusters], "A cluster")
        if self.area is not None:
            self._check_shape(self.area, "The service area")
        if self.no_fly_known is not None:
            self._check_shape(self.no_fly_known, "The region of known no-fly zones")
        for number, zone in enumerate(self.no_fly, 1):
            self._check_shape(zone, f"No-fly zone {number}")
        self._check_ground()

    def replace(self, **changes: Any) -> Scenario:
        return dataclasses.replace(self, **changes)

    @property
    def geographic(self) -> bool:
        return self.crs == GEOGRAPHIC

    @property
    def idealised(self) -> bool:
        """The paper's world: an aircraft with no autopilot, and a crew that launches to the second."""
        return self.drone.autopilot is None and not self.operation.late_s

    @property
    def frame(self) -> Frame:
        """Metres around the station; until there is one, around whatever has been placed."""
        return frame_at(self.crs, self.station or self._somewhere())

    @cached_property
    def all_users(self) -> Floats:
        """The user rows, then the clusters spread out."""
        if not self.clusters:
            return self.users
        return frozen(np.vstack([self.users, *(cluster.spread(self.crs) for cluster in self.clusters)]))

    @cached_property
    def users_in_area(self) -> Floats:
        """The rows that count: inside the service area or on its edge, with somebody in them."""
        rows = self.all_users
        if self.area is None:
            return rows[:0]
        area, x = self.area, rows[:, 0]
        if self.geographic:
            area = unwrap(area)
            x = near_longitude(x, area.bounds[0])
        # A copy, because the test prepares the geometry, and threads must not share a prepared one.
        inside = shapely.intersects_xy(shapely.from_wkb(area.wkb), x, rows[:, 1])
        return frozen(rows[inside & (rows[:, 2] > 0)])

    @cached_property
    def users_in_metres(self) -> Floats:
        """`users_in_area` in the scenario's frame."""
        rows = self.users_in_area
        return frozen(np.column_stack([self.frame.to_metres(rows[:, :2]), rows[:, 2]]))

    def _somewhere(self) -> Position:
        shapes = [shape for shape in (self.area, *self.no_fly) if shape is not None]
        known = [*shapely.get_coordinates(shapes[:1])[:1], *self.users[:1], *self.pinned[:1]]
        known += [cluster.centre for cluster in self.clusters[:1]]
        known += [
            *Buildings.of(self.buildings).bounds[:1],
            *([self.terrain.grid.positions((0, 0))] if self.terrain else []),
        ]
        return (float(known[0][0]), float(known[0][1])) if known else (0.0, 0.0)

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _position(self, position: Position, what: str) -> Position:
        try:
            x, y = (float(value) for value in position)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{what} is {position!r:.40}. It must be two numbers, [x, y].") from None
        self.check_range([(x, y)], what)
        return x, y

    def _user_rows(self) -> Floats:
        try:
            rows = frozen(self.users if len(self.users) else np.empty((0, 3)))
        except (TypeError, ValueError, OverflowError):
            rows = np.empty(0)
        if rows.ndim != 2 or rows.shape[1] != 3:
            raise InputError("Each row of users must be three numbers: [x, y, people].")
        self.check_range(rows[:, :2], "A row of users")
        wrong = np.flatnonzero(~((rows[:, 2] >= 0) & (rows[:, 2] <= MAX_PEOPLE_IN_ROW)))
        if len(wrong):
            raise InputError(
                f"Row {wrong[0] + 1} of users has {rows[wrong[0], 2]:g} people. "
                "Give a head count of 0 or more."
            )
        return rows

    def check_range(self, positions: ArrayLike, what: str) -> None:
        xy = np.asarray(positions, dtype=float).reshape(-1, 2)
        limits = (180, 90) if self.geographic else (MAX_COORDINATE_M, MAX_COORDINATE_M)
        wrong = np.flatnonzero(~((np.abs(xy[:, 0]) <= limits[0]) & (np.abs(xy[:, 1]) <= limits[1])))
        if len(wrong):
            x, y = xy[wrong[0]]
            remedy = (
                f'Give longitude (-180 to 180), then latitude (-90 to 90); plain metres need crs "{LOCAL}".'
                if self.geographic
                else "Give metres, within 100,000 km of the origin."
            )
            raise InputError(f"{what} is at ({x:g}, {y:g}), which is out of range. {remedy}")

    def _check_ground(self) -> None:
        if not isinstance(self.terrain, Terrain | None):
            raise InputError(f"The terrain is {self.terrain!r:.40}. It must be a Terrain, or None.")
        if self.terrain and (self.terrain.crs == LOCAL) == self.geographic:
            raise InputError(
                "One of the terrain and the scenario is in plain metres, and the other at real coordinates. "
                "Remove the terrain, or import it in the scenario's coordinates."
            )
        buildings = Buildings.of(self.buildings)
        self._set("buildings", buildings)
        self.check_range(buildings.bounds, "A building")
        buildings.check_outlines(self.crs)

    def _check_shape(self, shape: Geometry, what: str) -> None:
        if getattr(shape, "geom_type", None) not in ("Polygon", "MultiPolygon") or shape.is_empty:
            raise InputError(f"{what} must be a Polygon or a MultiPolygon with at least three corners.")
        self.check_range(shapely.get_coordinates(shape), what)
        reason = shapely.is_valid_reason(unwrap(shape) if self.geographic else shape)
        if reason != "Valid Geometry":
            cause, _, place = reason.rstrip("]").partition("[")
            fault = "crosses itself" if "intersection" in cause else f"is not valid ({cause.lower()})"
            raise InputError(
                f"{what} {fault} near ({place.replace(' ', ', ')}). "
                "Move its corners so that it encloses some ground and no edge crosses another."
            )


def missing_steps(scenario: Scenario) -> dict[str, str]:
    """What to do, by step and in order. Empty when the scenario is ready."""
    needs = {
        "area": (scenario.area is None, "draw the area, or import people"),
        "station": (scenario.station is None, "place the station on the map"),
        "people": (not len(scenario.users) and not scenario.clusters, "import or place the people"),
    }
    return {step: advice for step, (missing, advice) in needs.items() if missing}
