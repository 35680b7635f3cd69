"""Whether a flight in the air can still finish its mission, and if not, by when it must turn home."""

from typing import Literal

import numpy as np
import shapely

from uavplanner_gui.engine.airspace import airspace_of
from uavplanner_gui.engine.replay.legs import wind_delay_s
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.track import STILL_M, Track

_REACTION_S = 10.0  # for a pilot to take over short of a zone
_ROUNDING_J = 1e-3


def danger_to(plan: Plan, flight: Flight) -> tuple[float, Literal["wind", "zone"]] | None:
    """Turning home gives up the holds that are left, and keeps to the mission's route where it may."""
    scenario, launched_in, at_s = plan.scenario, plan.scenario_at(flight.launch_s), plan.replanned_s
    if scenario is launched_in:
        return None
    drone, track = scenario.drone, flight.path.in_metres(scenario.frame)
    spare_j = drone.battery_j * (1 - scenario.operation.reserve) - FlightModel(drone).energies_j(track).sum()
    spare_j -= drone.cruise_w * _delay_s(plan, launched_in, track)
    latest_s = np.inf if flight.turn_home_s is None else flight.turn_home_s
    if (enters_s := _enters_zone_s(scenario, launched_in, track, at_s)) is not None:
        spare_j -= drone.cruise_w * _detour_s(scenario, launched_in, track)
        by_s = min(enters_s - _REACTION_S, _last_hold_s(track, -spare_j / drone.hover_w))
        return min(max(by_s, at_s), latest_s), "zone"
    if scenario.operation.wind_mps > (drone.max_wind_mps or np.inf):
        return min(at_s, latest_s), flight.danger or "wind"
    if spare_j < -_ROUNDING_J:
        return min(
            max(_last_hold_s(track, -spare_j / drone.hover_w), at_s), latest_s
        ), flight.danger or "wind"
    return None


def _delay_s(plan: Plan, launched_in: Scenario, track: Track) -> float:
    """In seconds of cruise. Each leg is charged for the worst of the later winds that it meets."""
    steps, cruise_mps = np.diff(track.rows, axis=0), plan.scenario.drone.cruise_mps
    planned_s, moves = steps[:, 0], steps[:, 1:3] @ (1j, 1)  # north + i east
    ground_m = np.abs(moves)
    level = ground_m > STILL_M
    delay_s, from_s = np.zeros(len(steps)), -np.inf
    for until_s, scenario in plan.stages:
        if scenario is not launched_in:
            blown = level & (track.time_s[1:] > from_s) & (track.time_s[:-1] < until_s)
            off_course_rad = np.radians(scenario.operation.wind_from_deg) - np.angle(moves)
            wind_mps = scenario.operation.wind_mps * np.exp(1j * off_course_rad)
            delay_s = np.maximum(delay_s, blown * wind_delay_s(cruise_mps, ground_m, planned_s, wind_mps))
        from_s = until_s
    return float(delay_s.sum())


def _last_hold_s(track: Track, short_s: float) -> float:
    """The time after which so much holding is left. The launch, if there never is."""
    steps = np.diff(track.rows, axis=0)
    holds = np.flatnonzero(abs(steps[:, 1:]).max(axis=1) <= STILL_M)[::-1]
    left_s = np.cumsum(steps[holds, 0])
    enough = np.flatnonzero(left_s >= short_s)
    if not len(enough):
        return float(track.time_s[0])
    return float(track.time_s[holds[enough[0]]] + left_s[enough[0]] - max(short_s, 0.0))


def _enters_zone_s(scenario: Scenario, launched_in: Scenario, track: Track, at_s: float) -> float | None:
    margin_m = scenario.operation.no_fly_margin_m
    reach_m = float(np.hypot(*track.xy.T).max()) + margin_m
    shapes = scenario.frame.shapes_within(scenario.no_fly[len(launched_in.no_fly) :], reach_m)
    times_s = np.union1d(np.arange(at_s, track.time_s[-1]), track.time_s[track.time_s > at_s])
    xy = _places_at(track, times_s)
    lines = shapely.linestrings(np.stack([xy[:-1], xy[1:] + 1e-6], axis=1))
    near, _ = shapely.STRtree(shapes).query(lines, "dwithin", margin_m)
    return float(times_s[near.min()]) if len(near) else None


def _places_at(track: Track, times_s: Floats) -> Floats:
    return np.column_stack([np.interp(times_s, track.time_s, column) for column in track.xy.T])


def _detour_s(scenario: Scenario, launched_in: Scenario, track: Track) -> float:
    """The most that the new zones add to a round trip from anywhere on the track that is outside them."""
    try:
        after_s = airspace_of(scenario).round_trips_s(track.xy)
        before_s = airspace_of(scenario.replace(no_fly=launched_in.no_fly)).round_trips_s(track.xy)
    except PlannerError:  # the station itself is in a zone, or the wind is too strong
        return np.inf
    known = np.isfinite(after_s) & np.isfinite(before_s)
    farthest = np.hypot(*track.xy.T).argmax()
    return float((after_s[known] - before_s[known]).max()) if known[farthest] else np.inf
