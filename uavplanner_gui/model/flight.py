"""The flight model: from a leg to seconds and joules, and from waypoints to a track. Metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.motion import autopilot_rows
from uavplanner_gui.model.parameters import Drone, Operation
from uavplanner_gui.model.track import STILL_M, Track, Waypoint

Place: TypeAlias = tuple[float, float, float]  # x, y and height


class Cost(NamedTuple):
    seconds: float
    joules: float


class Flown(NamedTuple):
    track: Track  # launched at 0
    arrivals_s: Floats  # at each waypoint
    energy_j: float


@dataclass(frozen=True)
class FlightModel:
    """A drone in a constant wind, which must be slower than it is."""

    drone: Drone
    wind_mps: float = 0.0
    wind_from_deg: float = 0.0

    @classmethod
    def of(cls, drone: Drone, operation: Operation) -> "FlightModel":
        return cls(drone, operation.wind_mps, operation.wind_from_deg)

    @cached_property
    def pace(self) -> tuple[Floats, Floats]:
        """The wind triangle as (stretch, drift): a level leg d takes |stretch · d| - drift · d seconds."""
        airspeed_mps, from_rad = self.drone.cruise_mps, math.radians(self.wind_from_deg)
        downwind = np.array([-math.sin(from_rad), -math.cos(from_rad)])
        spare_mps2 = airspeed_mps**2 - self.wind_mps**2
        across = np.array([downwind[1], -downwind[0]])
        stretch = np.array([downwind * airspeed_mps / spare_mps2, across / math.sqrt(spare_mps2)])
        return stretch, downwind * self.wind_mps / spare_mps2

    @property
    def top_speed_mps(self) -> float:
        """Over the ground."""
        autopilot = autopilot_of(self.drone)
        return autopilot.top_speed_mps if autopilot else math.inf

    @property
    def climb_mps(self) -> float:
        return (autopilot_of(self.drone) or self.drone).climb_mps

    @property
    def descent_mps(self) -> float:
        return (autopilot_of(self.drone) or self.drone).descent_mps

    @property
    def climb_j_per_m(self) -> float:
        """On top of the power of level flight."""
        return (self.drone.climb_w - self.drone.hover_w) / self.drone.climb_mps

    @cached_property
    def corner_s(self) -> float:
        """What a right angle between two long legs adds to their time."""
        if self.drone.autopilot is None:
            return 0.0
        calm, lift_off = FlightModel(self.drone), [(0, 0, 0), (0, 0, 50)]
        bent = calm.cost([*lift_off, (1000, 0, 50), (1000, 1000, 50), (1000, 1000, 0)])
        return max(0.0, bent.seconds - calm.cost([*lift_off, (2000, 0, 50), (2000, 0, 0)]).seconds)

    def cruise(self, line: Floats) -> Cost:
        """Along rows of (x, y) at full speed, as the paper's equations have it."""
        seconds = float(self.level_s(np.diff(line, axis=0)).sum())
        return Cost(seconds, self.drone.cruise_w * seconds)

    def cost(self, places: Sequence[Place]) -> Cost:
        """From pad to pad through these places, with no hold."""
        flown = self.fly(self.waypoints(places))
        return Cost(flown.track.duration_s, flown.energy_j)

    def waypoints(self, places: Sequence[Place] | Floats) -> list[Waypoint]:
        """Each with the ground speed that the wind and the slope allow on the way to it."""
        steps = np.diff(places, axis=0)
        lengths_m, rise_m = np.hypot(*steps[:, :2].T), steps[:, 2]
        legs_s = np.max(
            [self.level_s(steps[:, :2]), rise_m / self.climb_mps, -rise_m / self.descent_mps], axis=0
        )
        speeds_mps = np.divide(lengths_m, legs_s, out=0 * lengths_m, where=lengths_m > STILL_M)
        speeds = zip(np.array(places, dtype=float).tolist(), [0.0, *speeds_mps.tolist()], strict=True)
        return [Waypoint(x, y, height_m, 0.0, speed_mps) for (x, y, height_m), speed_mps in speeds]

    def fly(self, waypoints: Sequence[Waypoint]) -> Flown:
        holds_s = np.array([waypoint.hold_s for waypoint in waypoints])
        rows, marks = _moving_rows(self.drone, tuple(w._replace(hold_s=w.hold_s > 0) for w in waypoints))
        copies = np.ones(len(rows), dtype=np.int64)
        copies[marks[holds_s > 0]] = 2
        track, marks = Track(np.repeat(rows, copies, axis=0)), (np.cumsum(copies) - copies)[marks]
        track.time_s[:] += np.cumsum(np.bincount(marks + 1, holds_s, len(track.rows) + 1))[:-1]
        return Flown(track, track.time_s[marks], float(self.energies_j(track).sum()))

    def energies_j(self, track: Track) -> Floats:
        """For each leg of a track. Only a vertical descent is credited with a saving."""
        drone, legs_s, rise_m = self.drone, np.diff(track.time_s), np.diff(track.height_m)
        moving = np.hypot(*np.diff(track.xy, axis=0).T) > STILL_M
        climb_j = self.climb_j_per_m * np.maximum(rise_m, 0)
        descent_j = (drone.descent_w - drone.hover_w) * np.maximum(-rise_m, 0) / drone.descent_mps
        return np.where(moving, drone.cruise_w * legs_s, drone.hover_w * legs_s + descent_j) + climb_j

    def level_s(self, steps: Floats) -> Floats:
        """For rows of (east, north), at full speed."""
        stretch, drift = self.pace
        return np.maximum(
            np.hypot(*(stretch @ steps.T)) - steps @ drift, np.hypot(*steps.T) / self.top_speed_mps
        )


@lru_cache(maxsize=4096)
def _moving_rows(drone: Drone, waypoints: tuple[Waypoint, ...]) -> tuple[Floats, Ints]:
    """Rows of a track with no time for holds, and each waypoint's row."""
    if autopilot := autopilot_of(drone):
        return autopilot_rows(waypoints, autopilot)
    places = np.array([waypoint.place for waypoint in waypoints], dtype=float)
    east_m, north_m, rise_m = np.diff(places, axis=0).T
    level_s = np.hypot(east_m, north_m) / [waypoint.speed_mps or np.inf for waypoint in waypoints[1:]]
    legs_s = np.maximum(level_s, np.maximum(rise_m / drone.climb_mps, -rise_m / drone.descent_mps))
    return np.column_stack([np.append(0, np.cumsum(legs_s)), places]), np.arange(len(places))
