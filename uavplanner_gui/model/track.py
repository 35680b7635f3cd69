"""A sortie as its autopilot is told it, which is waypoints, and as it is flown, which is a track."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.frame import Frame, near_longitude

STILL_M = 1e-4  # less movement than this is rounding


class Waypoint(NamedTuple):
    """The first of a sortie is its launch pad, and the last its landing pad."""

    x: float
    y: float
    height_m: float
    hold_s: float = 0.0
    speed_mps: float = 0.0  # over the ground, on the way here; 0 on a vertical leg

    @property
    def place(self) -> tuple[float, float, float]:
        return self.x, self.y, self.height_m


@dataclass(frozen=True, eq=False)
class Track:
    """Rows of (t, x, y, height) with their columns named. A leg, from row to row, is straight and even."""

    rows: Floats

    @property
    def time_s(self) -> Floats:
        return self.rows[:, 0]

    @property
    def xy(self) -> Floats:
        return self.rows[:, 1:3]

    @property
    def height_m(self) -> Floats:
        return self.rows[:, 3]

    @property
    def places(self) -> Floats:
        return self.rows[:, 1:]

    @property
    def duration_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0])

    def delayed(self, delay_s: float) -> "Track":
        return Track(self.rows + np.array([delay_s, 0, 0, 0]))

    def with_xy(self, xy: Floats) -> "Track":
        return Track(np.column_stack([self.time_s, xy, self.height_m]))

    def in_metres(self, frame: Frame) -> "Track":
        return self.with_xy(frame.to_metres(self.xy))

    def place_at(self, time_s: float, geographic: bool) -> tuple[float, float, float]:
        """In degrees a leg goes the short way round, across the antimeridian if need be."""
        xs, ys = self.xy.T
        columns = near_longitude(xs, xs[0]) if geographic else xs, ys, self.height_m
        x, y, height_m = (float(np.interp(time_s, self.time_s, column)) for column in columns)
        return math.remainder(x, 360) if geographic else x, y, height_m


def waypoints_along(track: Track, frame: Frame) -> tuple[Waypoint, ...]:
    """For a flight that came without any: those that the ideal aircraft would follow along this track."""
    steps = np.diff(track.in_metres(frame).rows, axis=0).tolist()
    waypoints = [Waypoint(*track.places[0].tolist())]
    for (leg_s, east_m, north_m, rise_m), (x, y, height_m) in zip(
        steps, track.places[1:].tolist(), strict=True
    ):
        level_m = float(np.hypot(east_m, north_m))
        if max(level_m, abs(rise_m)) > STILL_M:
            waypoints.append(
                Waypoint(x, y, height_m, 0.0, level_m / leg_s if level_m > STILL_M and leg_s else 0.0)
            )
        else:
            waypoints[-1] = waypoints[-1]._replace(hold_s=waypoints[-1].hold_s + leg_s)
    return tuple(waypoints)
