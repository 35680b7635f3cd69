"""Checks of each flight by itself: can it be flown, on this battery, clear of the zones?"""

from collections.abc import Iterator

import numpy as np
import shapely

from uavplanner_gui.engine.replay.legs import (
    HEIGHT,
    ROUNDING_M,
    ROUNDING_S,
    XY,
    Legs,
    distinct_rows,
    fault_of,
    ground_m,
    ground_speed_mps,
)
from uavplanner_gui.engine.replay.missions import follows_waypoints
from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Flight, Plan
from uavplanner_gui.model.track import Track

_PAD_LIMIT_M, _IDEALISED_PAD_LIMIT_M = 100.0, 50.0


def batteries(plan: Plan, legs: Legs) -> Iterator[Fault]:
    reserve = plan.scenario.operation.reserve
    shares = 1 - legs.flight_energy_j / plan.scenario.drone.battery_j
    for flight, left in zip(plan.flights, shares.tolist(), strict=True):
        if left < reserve - 1e-7:
            yield fault_of(
                flight, "battery_empty" if left < 0 else "under_reserve", left=left, reserve=reserve
            )
        elif left < flight.landing_battery - 1e-6:
            yield fault_of(flight, "battery_claim", left=left)


def tracks(plan: Plan, legs: Legs) -> Iterator[Fault]:
    drone, operation = plan.scenario.drone, plan.scenario.operation
    upwind = np.exp(1j * (np.radians(operation.wind_from_deg) - legs.course_rad))
    over_ground_mps = ground_speed_mps(drone.cruise_mps, operation.wind_mps * upwind)
    autopilot = autopilot_of(drone)
    limits = autopilot or drone
    over_ground_mps = np.minimum(over_ground_mps, autopilot.top_speed_mps if autopilot else np.inf)
    allowed_s = legs.duration_s + ROUNDING_S
    too_fast = legs.level & (legs.ground_m > over_ground_mps * allowed_s)
    too_fast |= (legs.rise_m > limits.climb_mps * allowed_s) | (-legs.rise_m > limits.descent_mps * allowed_s)
    paper_legs = not (autopilot or plan.scenario.terrain or plan.scenario.buildings)
    for code, wrong in {
        "backwards": legs.duration_s < 0,
        "sloping": legs.level & (legs.climbing | legs.descending) & paper_legs,
        "too_fast": too_fast,
    }.items():
        for flight in np.unique(legs.flight[wrong]):
            yield fault_of(plan.flights[flight], code)
    if drone.max_wind_mps is not None and operation.wind_mps > drone.max_wind_mps:
        yield fault("too_windy", limit_mps=drone.max_wind_mps)


def ends(plan: Plan, legs: Legs) -> Iterator[Fault]:
    frame = plan.scenario.frame
    station = frame.to_metres(plan.scenario.station or ())
    pads = {pad.id: np.append(frame.to_metres(pad.position), pad.ground_m) for pad in plan.pads}
    for name, pad in pads.items():
        afloat = not abs(pad[HEIGHT] - ground_m(plan.scenario, pad[None, XY])[0]) <= ROUNDING_M
        if afloat or np.linalg.norm(pad[XY] - station) > (
            _IDEALISED_PAD_LIMIT_M if plan.scenario.idealised else _PAD_LIMIT_M
        ):
            yield fault("stray_pad", pad=name)
    nowhere = np.full(3, np.inf)
    stated = [[pads.get(f.launch_pad, nowhere), pads.get(f.landing_pad, nowhere)] for f in plan.flights]
    astray_m = np.linalg.norm(np.array([track.places[[0, -1]] for track in legs.tracks]) - stated, axis=2)
    astray_m[[flight.lost for flight in plan.flights], 1] = 0
    for flight in np.flatnonzero(~(astray_m <= ROUNDING_M).all(axis=1)):
        yield fault_of(plan.flights[flight], "off_pads")


def sorties(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """One mission file stands for all the flights of a sortie, so they must be the same, and follow it."""
    models: dict[str, tuple[Flight, Track]] = {}
    for flight, track in zip(plan.flights, legs.tracks, strict=True):
        if flight.lost:
            continue
        track = track.delayed(-flight.launch_s)
        first, model = models.setdefault(flight.sortie.lower(), (flight, track))  # file names may ignore case
        named_alike = (first.sortie, first.waypoints) == (flight.sortie, flight.waypoints)
        if not (named_alike and _alike(model.rows, track.rows)):
            yield fault_of(flight, "unlike_sortie", sortie=flight.sortie)
        elif first is flight and not follows_waypoints(plan, flight, track):
            yield fault_of(flight, "unlike_waypoints", sortie=flight.sortie)


def _alike(first: np.ndarray, second: np.ndarray) -> bool:
    return first.shape == second.shape and bool((np.abs(first - second) <= ROUNDING_S).all())


def zones(plan: Plan, legs: Legs) -> Iterator[Fault]:
    scenario = plan.scenario
    if not scenario.no_fly:
        return
    margin_m = scenario.operation.no_fly_margin_m
    farthest_m = np.hypot(*legs.end[:, XY].T).max()
    shapes = scenario.frame.shapes_within(scenario.no_fly, farthest_m + margin_m)
    segments, segment_of_leg = distinct_rows(np.hstack([legs.start[:, XY], legs.end[:, XY]]))
    lines = shapely.linestrings(segments.reshape(-1, 2, 2))
    still = shapely.length(lines) == 0
    lines[still] = shapely.points(segments[still, XY])
    near, _ = shapely.STRtree(shapes).query(lines, "dwithin", max(margin_m - ROUNDING_M, 0.0))
    for flight in np.unique(legs.flight[np.isin(segment_of_leg, near)]):
        yield fault_of(plan.flights[flight], "in_zone", margin_m=margin_m)
