"""The flight model: from a leg to seconds and joules, and from waypoints to a track. Metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from uavplanner_gui.model.arrays import Floats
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

    def cruise(self, line: Floats) -> Cost:
        """Along rows of (x, y) at full speed, as the paper's equations have it."""
        seconds = float(self._level_s(np.diff(line, axis=0)).sum())
        return Cost(seconds, self.drone.cruise_w * seconds)

    def cost(self, places: Sequence[Place]) -> Cost:
        """Through these places with no hold."""
        flown = self.fly(self.waypoints(places))
        return Cost(flown.track.duration_s, flown.energy_j)

    def waypoints(self, places: Sequence[Place]) -> list[Waypoint]:
        """Each with the ground speed that the wind allows on the way to it."""
        steps = np.diff(np.array(places)[:, :2], axis=0)
        lengths_m = np.hypot(*steps.T)
        speeds_mps = np.divide(lengths_m, self._level_s(steps), out=0 * lengths_m, where=lengths_m > STILL_M)
        speeds = zip(places, [0.0, *speeds_mps.tolist()], strict=True)
        return [Waypoint(*place, speed_mps=speed_mps) for place, speed_mps in speeds]

    def fly(self, waypoints: Sequence[Waypoint]) -> Flown:
        rows, arrivals_s = [(0.0, *waypoints[0].place)], [0.0]
        for start, end in pairwise(waypoints):
            arrivals_s.append(rows[-1][0] + self._leg_s(start, end))
            rows.append((arrivals_s[-1], *end.place))
            if end.hold_s:
                rows.append((arrivals_s[-1] + end.hold_s, *end.place))
        track = Track(np.array(rows))
        return Flown(track, np.array(arrivals_s), float(self.energies_j(track).sum()))

    def energies_j(self, track: Track) -> Floats:
        """For each leg of a track. Only a vertical descent is credited with a saving."""
        drone, legs_s, rise_m = self.drone, np.diff(track.time_s), np.diff(track.height_m)
        moving = np.hypot(*np.diff(track.xy, axis=0).T) > STILL_M
        climb_j = (drone.climb_w - drone.hover_w) * np.maximum(rise_m, 0) / drone.climb_mps
        descent_j = (drone.descent_w - drone.hover_w) * np.maximum(-rise_m, 0) / drone.descent_mps
        return np.where(moving, drone.cruise_w * legs_s, drone.hover_w * legs_s + descent_j) + climb_j

    def _level_s(self, steps: Floats) -> Floats:
        stretch, drift = self.pace
        return np.hypot(*(stretch @ steps.T)) - steps @ drift

    def _leg_s(self, start: Waypoint, end: Waypoint) -> float:
        rise_m = end.height_m - start.height_m
        level_s = math.hypot(end.x - start.x, end.y - start.y) / end.speed_mps if end.speed_mps else 0.0
        return max(level_s, rise_m / self.drone.climb_mps, -rise_m / self.drone.descent_mps)
