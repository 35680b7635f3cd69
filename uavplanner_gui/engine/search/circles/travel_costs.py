"""What flying costs: the time of a leg, and the hover time and drones of a circle."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uavplanner_gui.engine.climbs import JOULES, SECONDS, Climbs, climb_extra
from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.visibility_graph import VisibilityGraph, between_s, from_station_s, straight_s
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.rotation import CEILING_GUARD, Budget

EXACT_M = 1e-7
INFEASIBLE_DRONES = 1e6  # the drones "needed" by a circle that cannot be flown
_WALLED_OFF_S = 1e9
_MEMORY = 1 << 17
_CAUTION_S = 1e-9  # so that sums in another order never find a hover too short


class TravelCosts(NamedTuple):
    """Detours are slow to find, so they are remembered by the cells in which the leg's ends lie."""

    graph: VisibilityGraph
    climbs: Climbs
    budget: Budget
    min_hover_s: float
    shared: bool
    cell_m: float
    detour_keys: Ints
    detours_s: Floats


def travel_costs(problem: Problem, rotation: str, cell_m: float = EXACT_M) -> TravelCosts:
    """Each thread needs its own."""
    size = _MEMORY if len(problem.airspace.graph.walls) else 0
    return TravelCosts(
        graph=problem.airspace.graph,
        climbs=problem.airspace.climbs,
        budget=Budget(*map(float, problem.budget)),
        min_hover_s=problem.min_hover_s + _CAUTION_S,
        shared=rotation == "shared",
        cell_m=float(cell_m),
        detour_keys=np.ones(size, dtype=np.int64),
        detours_s=np.zeros(size),
    )


@inner
def cell_key(cell_m: float, x: float, y: float) -> int:
    key = math.floor(x / cell_m) * 0x2545F4914F6CDD1D + math.floor(y / cell_m) * 0x61C8864680B583EB + 1
    key = (key ^ (key >> 29)) * 0x3C79AC492BA7B653
    return key ^ (key >> 32)


@inner
def _detour_s(costs: TravelCosts, ax: float, ay: float, bx: float, by: float) -> float:
    graph = costs.graph
    from_station = ax == graph.station[0] and ay == graph.station[1]
    key = cell_key(costs.cell_m, bx, by) + (0 if from_station else cell_key(costs.cell_m, ax, ay))
    slot = key & (_MEMORY - 1)
    if costs.detour_keys[slot] != key:
        time_s = from_station_s(graph, bx, by) if from_station else between_s(graph, ax, ay, bx, by)
        costs.detour_keys[slot] = key
        costs.detours_s[slot] = min(time_s, _WALLED_OFF_S) - straight_s(graph, bx - ax, by - ay)
    return costs.detours_s[slot]


@inner
def _hills_s(costs: TravelCosts, x: float, y: float) -> float:
    """A tour is priced by its time alone, so there the energy of climbing counts as time too."""
    if x == costs.graph.station[0] and y == costs.graph.station[1]:
        return 0.0
    as_time_s = 0.0 if costs.shared else climb_extra(costs.climbs, x, y, JOULES) / costs.budget.cruise_w
    return climb_extra(costs.climbs, x, y, SECONDS) + as_time_s


@inner
def leg_s(costs: TravelCosts, ax: float, ay: float, bx: float, by: float) -> float:
    time_s = straight_s(costs.graph, bx - ax, by - ay)
    if len(costs.climbs.extras):
        time_s += abs(_hills_s(costs, bx, by) - _hills_s(costs, ax, ay)) / 2
    return time_s + _detour_s(costs, ax, ay, bx, by) if len(costs.detours_s) else time_s


@inner
def trip(costs: TravelCosts, x: float, y: float) -> tuple[float, float]:
    """The seconds and joules to a position and back."""
    trip_s = 2 * leg_s(costs, costs.graph.station[0], costs.graph.station[1], x, y)
    return trip_s, costs.budget.cruise_w * trip_s + costs.shared * climb_extra(costs.climbs, x, y, JOULES)


@inner
def _hover_and_demand(costs: TravelCosts, points: Any, travel_s: Any, costliest_j: Any) -> tuple[Any, Any]:
    """Eq. 24, and Eq. 25 before its ceiling, of numbers or of arrays."""
    budget = costs.budget
    sorties, stops = (points, 1) if costs.shared else (1, points)
    sortie_j = costliest_j if costs.shared else budget.cruise_w * travel_s
    stay_s = (budget.usable_j - sortie_j - (stops - 1) * budget.hop_j) / (stops * budget.hover_w)
    cycle_s = travel_s + sorties * (budget.home_s + stops * stay_s + (stops - 1) * budget.hop_s)
    hover_s = stay_s - budget.handover_s
    return hover_s, cycle_s / hover_s


@inner
def price(costs: TravelCosts, points: int, travel_s: float, costliest_j: float) -> tuple[float, float]:
    """The hover time and demand of one circle. `costliest_j` is the round trip to its costliest point."""
    hover_s, demand = _hover_and_demand(costs, points, travel_s, costliest_j)
    return (
        (hover_s, min(demand, INFEASIBLE_DRONES))
        if hover_s >= costs.min_hover_s
        else (0.0, INFEASIBLE_DRONES)
    )


def circle_fleets(
    costs: TravelCosts, points: ArrayLike, travel_s: ArrayLike, costliest_j: ArrayLike
) -> tuple[Floats, Floats]:
    """T_j^h and M_j of many circles at once: 0 and infinity for one that cannot be flown."""
    with np.errstate(all="ignore"):
        hover_s, demand = _hover_and_demand(costs, points, travel_s, costliest_j)
        flyable = hover_s >= costs.min_hover_s
        return np.where(flyable, hover_s, 0.0), np.where(flyable, np.ceil(demand - CEILING_GUARD), np.inf)
