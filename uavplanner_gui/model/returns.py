"""A return to launch, as a failsafe flies it: up to one height, then level and straight to the launch pad.

A drone that is higher already keeps its height. Return heights count from the launch pad.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.ground import SIDEWAYS_M, Ground, ground_of
from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.profile import across_m, way_along, waypoints_m

_CLEAR_M = 10.0  # above the other drones, unless the separation asks for more
_MOST_NAMED = 8
_STEP_M = 10.0  # between the places from which a return starts, between their rays, and along those
_ACROSS_M = np.array([-SIDEWAYS_M, 0, SIDEWAYS_M])
_SAMPLING_M = 2.0  # a return that is short of the clearance by less is not reported
_LIFT_M = 1e5  # more than any two heights differ


class Returns(NamedTuple):
    height_m: float  # clear above the ground and every flight, as far as the ceiling allows
    needed_m: float  # to keep the clearance on every return
    most_above_ground_m: float
    warnings: list[Note]  # of ground and roofs


class _Homeward(NamedTuple):
    """For each place of a sortie. All count from the launch pad, and leave out unknown ground."""

    drone_m: Floats
    highest_m: Floats  # ground or roof on the straight way home
    lowest_m: Floats
    unknown: bool


def highest_m(plan: Plan) -> float:
    """Of any flight that is in the air or still to come, above the lowest launch pad."""
    aloft = (flight for flight in plan.flights if flight.launch_s < plan.replanned_s < flight.landing_s)
    heights_m = [flight.path.height_m for flight in (*plan.sorties.values(), *aloft)]
    top_m = max((each.max() for each in heights_m), default=0)
    return float(top_m - min((each[0] for each in heights_m), default=0))


def return_height_m(plan: Plan) -> float:
    return returns_of(plan).height_m


def returns_of(plan: Plan) -> Returns:
    """A return ends above its pad, so the ceiling is the most that the return height may be."""
    operation, ground = plan.scenario.operation, ground_of(plan.scenario)
    sorties = plan.sorties if ground.hilly or ground.buildings else {}
    ways = {name: _homeward(ground, waypoints_m(plan, flight)) for name, flight in sorties.items()}
    needed_m = 0
    for way in ways.values():
        floor_m = way.highest_m + operation.clearance_m
        needed_m = max(needed_m, math.ceil(floor_m[way.drone_m < floor_m - _SAMPLING_M].max(initial=0)))
    above_all_m = math.ceil(highest_m(plan) + max(operation.separation_m, _CLEAR_M))
    height_m = min(max(above_all_m, needed_m), operation.ceiling_m)

    most_m, gaps_m, warnings = height_m, {}, []
    for name, way in ways.items():
        flown_m = np.maximum(way.drone_m, height_m)
        most_m = max(most_m, float((flown_m - way.lowest_m).max()))
        gaps_m[name] = float((flown_m - way.highest_m).min())
    low = [name for name, gap_m in gaps_m.items() if 0 < gap_m < operation.clearance_m - _SAMPLING_M]
    heights = {"height_m": height_m, "needed_m": needed_m}
    if hitting := [name for name, gap_m in gaps_m.items() if gap_m <= 0]:
        warnings.append(Note("return_hits_ground", sorties=named(hitting), **heights))
    if low:
        gap_m = math.floor(min(gaps_m[name] for name in low))
        warnings.append(Note("return_too_low", sorties=named(low), gap_m=gap_m, **heights))
    if unknown := [name for name, way in ways.items() if way.unknown]:
        warnings.append(Note("return_unknown_ground", sorties=named(unknown)))
    return Returns(height_m, needed_m, most_m, warnings)


def _homeward(ground: Ground, corners: Floats) -> _Homeward:
    """Places in nearly the same direction from the pad share one ray, which is sampled once."""
    pad, places = corners[0], way_along(corners, _STEP_M).places - corners[0]
    offsets = places[:, :2] @ (1, 1j)
    distances_m = abs(offsets)
    turn = _STEP_M / max(distances_m.max(), _STEP_M)
    turns, ray_of_place = np.unique(np.round(np.angle(offsets) / turn), return_inverse=True)
    headings = np.column_stack([np.cos(turns * turn), np.sin(turns * turn)])
    lengths_m = np.zeros(len(turns))
    np.maximum.at(lengths_m, ray_of_place, distances_m)

    counts = (lengths_m // _STEP_M).astype(np.int64) + 1
    firsts, ray = np.cumsum(counts) - counts, np.repeat(np.arange(len(turns)), counts)
    xy = pad[:2] + headings[ray] * (_STEP_M * (np.arange(len(ray)) - firsts[ray]))[:, None]
    beside_m = across_m(ground, xy, headings[ray], _ACROSS_M) - pad[2]
    tops_m = np.fmax.reduce(beside_m, axis=1)
    if ground.buildings:
        ends = pad[:2] + headings * lengths_m[:, None]
        lines = shapely.linestrings(np.stack([np.broadcast_to(pad[:2], ends.shape), ends + 1e-6], axis=1))
        passing, building = ground.index.query(lines, "dwithin", SIDEWAYS_M)
        from_m = shapely.distance(shapely.Point(pad[:2]), ground.outlines[building]) - SIDEWAYS_M
        sample = np.clip(from_m // _STEP_M, 0, counts[passing] - 1).astype(np.int64)
        np.fmax.at(tops_m, firsts[passing] + sample, ground.roofs_m[building] - pad[2])
    at = firsts[ray_of_place] + (distances_m // _STEP_M).astype(np.int64)
    highest, lowest = _running_most(tops_m, ray), -_running_most(-beside_m[:, 1], ray)
    return _Homeward(places[:, 2], highest[at], lowest[at], bool(np.isnan(beside_m[:, 1]).any()))


def _running_most(heights_m: Floats, ray: Ints) -> Floats:
    """It starts afresh with each ray, which is lifted above all those before it. Unknown is as the pad."""
    return np.maximum.accumulate(np.nan_to_num(heights_m) + ray * _LIFT_M) - ray * _LIFT_M


def farthest_return_m(plan: Plan) -> float:
    return max((float(np.hypot(*(xy - xy[0]).T).max()) for xy in _ground_tracks(plan).values()), default=0.0)


def blocked_returns(plan: Plan) -> list[str]:
    """The sorties with a place from which the straight way to the launch pad crosses a no-fly zone."""
    if not (plan.scenario.no_fly and plan.sorties):
        return []
    tracks = _ground_tracks(plan)
    reach_m = max(float(np.hypot(*xy.T).max()) for xy in tracks.values())
    zones = shapely.STRtree(plan.scenario.frame.shapes_within(plan.scenario.no_fly, reach_m))
    return [name for name, xy in tracks.items() if zones.query(_swept(xy), "intersects").size]


def named(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(sorted(names, key=lambda name: (len(name), name))[:_MOST_NAMED]) + (
        f" and {more} more" if more > 0 else ""
    )


def _ground_tracks(plan: Plan) -> dict[str, Floats]:
    """For each sortie, its waypoints as rows of (x, y) in metres."""
    return {
        name: plan.scenario.frame.to_metres([(each.x, each.y) for each in flight.waypoints])
        for name, flight in plan.sorties.items()
    }


def _swept(xy: Floats) -> np.ndarray:
    """The returns from all along a leg fill the triangle between that leg and the pad."""
    corners = np.stack([np.broadcast_to(xy[0], xy[1:].shape), xy[:-1], xy[1:]], axis=1)
    return np.asarray(shapely.convex_hull(shapely.multipoints(corners)))
