"""Whether a track is what an aircraft makes of its mission's waypoints.

For an autopilot, each leg's time must lie between two simple limits: what its acceleration allows at the
best, and coming to rest at both ends.
"""

import math
from itertools import pairwise

import numpy as np

from uavplanner_gui.engine.replay.legs import ROUNDING_M, XY
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.autopilot import Autopilot, autopilot_of
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.track import Track

_ROUNDING_S = 0.01
_SHARP_COSINE = 0.5  # through a turn of over 60° the speed falls to what the acceptance radius allows
_SETTLING_S = 1.0


def follows_waypoints(plan: Plan, flight: Flight, track: Track) -> bool:
    """`track` is in metres. A mission starts with a vertical take-off and ends with a vertical landing."""
    drone, waypoints, autopilot = plan.scenario.drone, flight.waypoints, autopilot_of(plan.scenario.drone)
    places = np.array([waypoint.place for waypoint in waypoints])
    places[:, XY] = plan.scenario.frame.to_metres(places[:, XY])
    if len(places) < 3 or np.abs(places[[0, -1], XY] - places[[1, -2], XY]).max() > ROUNDING_M:
        return False
    steps = np.diff(places, axis=0)
    lengths_m = np.linalg.norm(steps, axis=1)
    times_s = _times_at(track, places, np.append(0, np.cumsum(lengths_m)))
    if times_s is None or not lengths_m.all():
        return False
    arrives_s, leaves_s = times_s
    if np.abs(leaves_s - arrives_s - [waypoint.hold_s for waypoint in waypoints]).max() > _ROUNDING_S:
        return False

    limits, level_m, rise_m = autopilot or drone, np.hypot(*steps[:, XY].T), steps[:, 2]
    speeds_mps = np.maximum([waypoint.speed_mps for waypoint in waypoints[1:]], 1e-9)
    least_s = np.maximum(rise_m / limits.climb_mps, -rise_m / limits.descent_mps)
    least_s = most_s = np.maximum(least_s, np.where(level_m > ROUNDING_M, level_m / speeds_mps, 0))
    if autopilot:
        holds = np.array([waypoint.hold_s > 0 for waypoint in waypoints])
        least_s, most_s = _with_inertia(autopilot, steps, least_s, holds)
    took_s = arrives_s[1:] - leaves_s[:-1]
    return bool(((least_s - _ROUNDING_S <= took_s) & (took_s <= most_s + _ROUNDING_S)).all())


def _times_at(track: Track, places: Floats, marks_m: Floats) -> tuple[Floats, Floats] | None:
    """When the track reaches and leaves each place. None unless it runs along the legs between them."""
    along_m = np.append(0, np.cumsum(np.linalg.norm(np.diff(track.places, axis=0), axis=1)))
    expected = np.column_stack([np.interp(along_m, marks_m, column) for column in places.T])
    firsts = np.searchsorted(along_m, marks_m - ROUNDING_M / 10)
    lasts = np.searchsorted(along_m, marks_m + ROUNDING_M / 10) - 1
    if (firsts > lasts).any() or np.abs(expected - track.places).max() > ROUNDING_M:
        return None
    return track.time_s[firsts], track.time_s[lasts]


def _with_inertia(
    autopilot: Autopilot, steps: Floats, full_speed_s: Floats, holds: np.ndarray
) -> tuple[Floats, Floats]:
    lengths_m = np.linalg.norm(steps, axis=1)
    directions = steps / lengths_m[:, None]
    rests = holds | (autopilot.acceptance_m == 0)
    rests[[0, 1, -2, -1]] = True
    sharp = np.pad((directions[:-1] * directions[1:]).sum(axis=1) < _SHARP_COSINE, 1)
    turning_mps = 2 * math.sqrt(2 * autopilot.acceleration_mps2 * autopilot.acceptance_m)
    ends_mps = np.where(rests, 0, np.where(sharp, 2 * turning_mps, np.inf))
    least_s, most_s = [], []
    for index, (entry_mps, exit_mps) in enumerate(pairwise(ends_mps)):
        length_m, (east, north, up) = lengths_m[index], directions[index]
        speed_mps, extra_s = length_m / full_speed_s[index], autopilot.spool_s * (index == 0)
        if index == len(steps) - 1:
            slow_m = np.clip(autopilot.landing_height_m - steps[:, 2].sum(), 0, length_m)
            length_m, extra_s, exit_mps = length_m - slow_m, slow_m / autopilot.landing_mps, np.inf
        level, vertical = autopilot.acceleration_mps2, autopilot.vertical_acceleration_mps2
        acceleration = 1 / max(math.hypot(east, north) / level, abs(up) / vertical)
        peak_mps = max(min(speed_mps, math.sqrt(acceleration * length_m)), 1e-9)
        lost = sum(max(0, peak_mps - end_mps) ** 2 for end_mps in (entry_mps, exit_mps))
        least_s.append(extra_s + length_m / speed_mps + lost / (2 * acceleration * peak_mps))
        ramp_s = peak_mps / acceleration + 2 * acceleration / autopilot.jerk_mps3
        most_s.append(extra_s + length_m / peak_mps + ramp_s + _SETTLING_S)
    return np.array(least_s), np.array(most_s)
