"""Every leg of every flight as one table, in metres."""

from typing import Any

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Flight, Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.track import STILL_M, Track

XY, HEIGHT = slice(2), 2  # the columns of a place
ROUNDING_M = 0.01
ROUNDING_S = 1e-3


class Legs:
    def __init__(self, plan: Plan) -> None:
        whole = Track(np.vstack([flight.track for flight in plan.flights]))
        positions, position_of_row = distinct_rows(whole.xy)
        whole = whole.with_xy(plan.scenario.frame.to_metres(positions)[position_of_row])
        lengths = np.array([len(flight.track) for flight in plan.flights])
        last_rows = np.cumsum(lengths) - 1
        starts = np.delete(np.arange(len(whole.rows)), last_rows)

        self.tracks = [Track(rows) for rows in np.split(whole.rows, last_rows[:-1] + 1)]
        self.flight = np.repeat(np.arange(len(lengths)), lengths - 1)
        self.from_s, self.to_s = whole.time_s[starts], whole.time_s[starts + 1]
        self.start, self.end = whole.places[starts], whole.places[starts + 1]
        self.duration_s, self.step = self.to_s - self.from_s, self.end - self.start
        east_m, north_m, self.rise_m = self.step.T
        self.ground_m, self.course_rad = np.hypot(east_m, north_m), np.arctan2(east_m, north_m)
        self.level = self.ground_m > STILL_M
        self.climbing, self.descending = self.rise_m > STILL_M, self.rise_m < -STILL_M

        drone = plan.scenario.drone
        self.energy_j = np.where(self.level, drone.cruise_w, drone.hover_w) * self.duration_s
        self.energy_j += self.climbing * (drone.climb_w - drone.hover_w) * self.rise_m / drone.climb_mps
        sinking = self.descending & ~self.level  # only a vertical descent is credited with a saving
        self.energy_j -= sinking * (drone.descent_w - drone.hover_w) * self.rise_m / drone.descent_mps
        self.flight_energy_j = np.bincount(self.flight, self.energy_j)
        self._by_x = np.argsort(self.start[:, 0])
        self._xs = self.start[self._by_x, 0]

    def starting_near(self, x: float, within_m: float) -> Ints:
        return np.sort(self._by_x[slice(*np.searchsorted(self._xs, [x - within_m, x + within_m]))])


def ground_m(scenario: Scenario, xy: Floats) -> Floats:
    """Above the ground at the station."""
    if scenario.terrain is None:
        return np.zeros(len(xy))
    heights_at = scenario.terrain.heights_at
    return heights_at(scenario.frame.from_metres(xy)) - heights_at(scenario.station or ())


def ground_speed_mps(airspeed_mps: float, wind_mps: np.ndarray) -> Floats:
    """The wind triangle, for a wind given as head + i cross. Zero or less where a course cannot be held."""
    head_mps, cross_mps = wind_mps.real, wind_mps.imag
    forward_mps2 = airspeed_mps**2 - cross_mps**2
    return np.where(forward_mps2 > 0, np.sqrt(np.abs(forward_mps2)) - head_mps, 0.0)


def wind_delay_s(cruise_mps: float, ground_m: Floats, planned_s: Floats, wind_mps: np.ndarray) -> Floats:
    """What another wind adds to level legs, in seconds at cruise power. It is given as head + i cross.

    A mission commands a ground speed. Each leg costs the worse of keeping it, at a power that grows with
    the cube of the airspeed, and of falling behind at cruise speed. A following wind saves nothing.
    """
    squared = np.maximum(1, ((ground_m / planned_s + wind_mps.real) ** 2 + wind_mps.imag**2) / cruise_mps**2)
    keeping_s = planned_s * squared * np.sqrt(squared)
    behind_s = ground_m / np.maximum(ground_speed_mps(cruise_mps, wind_mps), 1e-9)
    return np.maximum(keeping_s, behind_s) - planned_s


def distinct_rows(rows: np.ndarray) -> tuple[np.ndarray, Ints]:
    """And which of them each row is. Much quicker than `np.unique` along an axis."""
    keys = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
    return rows[firsts], which


def spans(firsts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Every index from each first up to its end, with the number of the range that it is from."""
    counts = np.maximum(ends - firsts, 0)
    source = np.repeat(np.arange(len(counts)), counts)
    return source, np.arange(len(source)) + (firsts + counts - np.cumsum(counts))[source]


def fault_of(flight: Flight, code: str, **values: Any) -> Fault:
    return fault(code, drone=flight.drone, launch_s=flight.launch_s, **values)
