"""How an autopilot moves through waypoints. Metres.

Each leg is an S-curve from rest to rest, limited in speed, acceleration and jerk. At a waypoint with no
hold, the next leg starts before this one has ended, as early as the acceptance radius allows.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.autopilot import Autopilot
from uavplanner_gui.model.track import STILL_M, Waypoint

_LAG_S = 0.45  # of each leg: the jerk itself takes time to build
_REPEAT_S = 2.4  # for a waypoint at the place of the one before
_FLARE_S = 1.45  # a landing slows to its last speed, not to rest
_CORNER_ACCELERATIONS = 2.0  # a turn may take this many times the usual acceleration
_JERK_SIGNS = np.array([1.0, -1.0, -1.0])
_SAMPLES = 24  # of each change of speed
_ROW_TOLERANCE_M = 1.0  # along the track
_METRES_PER_SECOND = 1e3  # stretches the time axis, so that simplifying a curve measures distance alone


class _SCurve:
    """One leg: a pulse of speed, smoothed once over the time of acceleration and once over that of jerk."""

    def __init__(self, step: Floats, level_mps: float, autopilot: Autopilot) -> None:
        self.length_m = length_m = float(np.linalg.norm(step))
        self.direction = step / length_m
        level, steep = max(math.hypot(*self.direction[:2]), 1e-9), max(abs(self.direction[2]), 1e-9)
        vertical_mps = autopilot.climb_mps if step[2] > 0 else autopilot.descent_mps
        self.limit_mps = min((level_mps or math.inf) / level, vertical_mps / steep)
        acceleration = min(autopilot.acceleration_mps2 / level, autopilot.vertical_acceleration_mps2 / steep)
        jerk = autopilot.jerk_mps3
        knee_mps = acceleration**2 / jerk  # below this speed the acceleration is never reached
        reachable_mps = (length_m * math.sqrt(jerk) / 2) ** (2 / 3)
        if reachable_mps > knee_mps:
            reachable_mps = (math.sqrt(knee_mps**2 + 4 * acceleration * length_m) - knee_mps) / 2
        self._speed_mps = min(self.limit_mps, reachable_mps)
        self._jerk_s = min(acceleration / jerk, math.sqrt(self._speed_mps / jerk))
        self._acceleration_s = self._speed_mps / (jerk * self._jerk_s)
        self.ramp_s = self._acceleration_s + self._jerk_s + _LAG_S
        self.duration_s = length_m / self._speed_mps + self.ramp_s

    def along_m(self, time_s: Floats) -> Floats:
        time_s = np.clip(time_s, 0, self.duration_s) - _LAG_S / 2
        return self._speed_mps * (self._run_s(time_s) - self._run_s(time_s - self.length_m / self._speed_mps))

    def _run_s(self, time_s: Floats) -> Floats:
        """The distance of an endless run from rest, over its final speed."""
        a_s, j_s = self._acceleration_s, self._jerk_s
        since_s = np.maximum(np.minimum(time_s, a_s + j_s)[..., None] - (0, a_s, j_s), 0)
        return (since_s * since_s * since_s) @ _JERK_SIGNS / (6 * a_s * j_s) + np.maximum(
            time_s - a_s - j_s, 0
        )


def _overlap_s(arriving: _SCurve, leaving: _SCurve, autopilot: Autopilot) -> float:
    """How long before a leg ends the next one starts. A leg ends as it starts, backwards."""
    most_s = min(arriving.ramp_s + leaving.ramp_s, arriving.duration_s / 2, leaving.duration_s / 2)
    halves_s = np.linspace(0, most_s / 2, 2 * _SAMPLES)
    before, after = (leg.along_m(halves_s)[:, None] * leg.direction for leg in (arriving, leaving))
    velocity = np.gradient(before + after, halves_s[1], axis=0)[:, :2]
    acceleration = np.gradient(np.gradient(after - before, halves_s[1], axis=0), halves_s[1], axis=0)[:, :2]
    allowed = np.linalg.norm(after - before, axis=1) < autopilot.acceptance_m
    allowed &= np.hypot(*velocity.T) < min(arriving.limit_mps, leaving.limit_mps)
    allowed &= np.hypot(*acceleration.T) < _CORNER_ACCELERATIONS * autopilot.acceleration_mps2
    return 2 * float(halves_s[allowed].max(initial=0))


def autopilot_rows(waypoints: Sequence[Waypoint], autopilot: Autopilot) -> tuple[Floats, Ints]:
    """Rows of (t, x, y, height) along the straight legs, with no time for holds; and each waypoint's row."""
    places = np.array([waypoint.place for waypoint in waypoints])
    last = len(places) - 1
    # It comes to rest after the take-off, before the landing, and wherever it holds.
    stops = [i for i, each in enumerate(waypoints) if each.hold_s or i in (0, 1, last - 1, last)]
    repeats = np.flatnonzero(np.linalg.norm(np.diff(places, axis=0), axis=1) <= STILL_M)
    # It knows only its height above the launch pad, so on a lower pad more of the landing is slow.
    slow_m = max(0.0, places[0, 2] + autopilot.landing_height_m - places[-1, 2])
    rows, marks = [np.append(0.0, places[0])[None]], [0]
    for first, end in pairwise(sorted({*stops, *repeats, *(repeats + 1)})):
        if first in repeats:
            part, reached = np.append(_REPEAT_S, places[end])[None], np.zeros(1, dtype=np.int64)
        else:
            steps = tuple(map(tuple, np.diff(places[first : end + 1], axis=0).tolist()))
            speeds_mps = tuple(each.speed_mps for each in waypoints[first + 1 : end + 1])
            part, reached = _run(steps, speeds_mps, autopilot, first == 0, slow_m if end == last else None)
            part = part + np.append(0.0, places[first])
            part[reached, 1:] = places[first + 1 : end + 1]
        part[:, 0] += rows[-1][-1, 0]
        marks += (marks[-1] + 1 + reached).tolist()
        rows.append(part)
    return np.vstack(rows), np.array(marks)


@lru_cache(maxsize=256)  # most sorties take off, change over and land alike
def _run(
    moves: tuple[tuple[float, ...], ...],
    speeds_mps: tuple[float, ...],
    autopilot: Autopilot,
    lifts: bool,
    slow_landing_m: float | None,
) -> tuple[Floats, Ints]:
    """From rest at the origin to rest, without its first row."""
    steps = np.array(moves)
    places = np.cumsum(steps, axis=0) - steps
    marks_m = np.append(0, np.cumsum(np.linalg.norm(steps, axis=1)))
    legs = [_SCurve(step, speed_mps, autopilot) for step, speed_mps in zip(steps, speeds_mps, strict=True)]
    limits_mps = np.array([leg.limit_mps for leg in legs])
    slow_m = min(slow_landing_m or 0.0, marks_m[-1])
    if slow_landing_m is not None:
        fast = steps[0] * (1 - slow_m / marks_m[-1])
        legs = [_SCurve(fast, 0.0, autopilot)] if marks_m[-1] - slow_m > STILL_M else []

    end_s, curves = autopilot.spool_s if lifts else 0.0, []
    for index, leg in enumerate(legs):
        start_s = end_s - (_overlap_s(legs[index - 1], leg, autopilot) if index else 0.0)
        curves.append((start_s, leg))
        end_s = start_s + leg.duration_s
    slow_from_s = max(0.0, end_s - _FLARE_S)
    end_s = max(end_s, slow_from_s + slow_m / autopilot.landing_mps)
    ramp = np.linspace(0, 1, _SAMPLES)
    ramps_s = [
        start_s + np.append(leg.ramp_s * ramp, leg.duration_s - leg.ramp_s * ramp) for start_s, leg in curves
    ]
    times_s = np.unique(np.concatenate([[0, slow_from_s, end_s], *ramps_s]))
    along_m = np.clip((times_s - slow_from_s) * autopilot.landing_mps, 0, slow_m)
    for start_s, leg in curves:
        along_m += leg.along_m(times_s - start_s)

    # Each leg keeps as few of the samples as will follow it.
    marks_s = np.concatenate([[0], np.interp(marks_m[1:-1], along_m, times_s), [end_s]])
    parts, clock_s = [], 0.0
    for index, (from_s, to_s) in enumerate(pairwise(marks_s)):
        inside = (times_s > from_s) & (times_s < to_s)
        from_m, to_m = marks_m[index : index + 2]
        curve = np.column_stack([[from_s, *times_s[inside], to_s], [from_m, *along_m[inside], to_m]])
        line = shapely.linestrings(curve * (_METRES_PER_SECOND, 1))
        kept = shapely.get_coordinates(shapely.simplify(line, _ROW_TOLERANCE_M, preserve_topology=False))
        took_s, went_m = np.diff(kept / (_METRES_PER_SECOND, 1), axis=0).T
        # A cut corner is laid back onto the legs, which must not make them quicker than their limit.
        rows_s = clock_s + np.cumsum(np.maximum(took_s, went_m / limits_mps[index]))
        shares = (kept[1:, 1:] - from_m) / (to_m - from_m)
        parts.append(np.column_stack([rows_s, places[index] + shares * steps[index]]))
        clock_s = rows_s[-1]
    return np.vstack(parts), np.cumsum([len(part) for part in parts]) - 1
