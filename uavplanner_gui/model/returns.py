"""A return to launch, as a failsafe flies it: up to one height, then straight to the launch pad."""

import math

import numpy as np
import shapely

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.plan import Plan

_CLEAR_M = 10.0  # above the other drones, unless the separation asks for more
_MOST_NAMED = 8


def highest_m(plan: Plan) -> float:
    return max(float(flight.path.height_m.max()) for flight in plan.sorties.values())


def return_height_m(plan: Plan) -> float:
    """Clear above every flight, as far as the ceiling allows."""
    operation = plan.scenario.operation
    return min(math.ceil(highest_m(plan) + max(operation.separation_m, _CLEAR_M)), operation.ceiling_m)


def farthest_return_m(plan: Plan) -> float:
    return max(float(np.hypot(*(xy - xy[0]).T).max()) for xy in _ground_tracks(plan).values())


def blocked_returns(plan: Plan) -> list[str]:
    """The sorties with a place from which the straight way to the launch pad crosses a no-fly zone."""
    if not (plan.scenario.no_fly and plan.flights):
        return []
    tracks = _ground_tracks(plan)
    reach_m = max(float(np.hypot(*xy.T).max()) for xy in tracks.values())
    zones = shapely.STRtree(plan.scenario.frame.shapes_within(plan.scenario.no_fly, reach_m))
    return [name for name, xy in tracks.items() if zones.query(_swept(xy), "intersects").size]


def named_sorties(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(sorted(names)[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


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
