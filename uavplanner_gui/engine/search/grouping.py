"""Stage B alone: the best circles for given points."""

import math
from functools import partial
from typing import Literal

import numpy as np

from uavplanner_gui.engine.layout import Chain, Control
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search import exact
from uavplanner_gui.engine.search.aim import Aim, open_wall
from uavplanner_gui.engine.search.draft import chains_of, draft_of, singles
from uavplanner_gui.engine.search.pooling import merge_pools, pool_by_distance, pooled_fleet
from uavplanner_gui.engine.search.regroup import regroup
from uavplanner_gui.engine.search.scoring import price_all
from uavplanner_gui.engine.search.ways import Ways, circle_needs, ways_of
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InfeasibleError

_MOVES_PER_POINT = 400
_MOST_WORK = 3.5e6  # moves times points, since a move tries every circle
_WORK_PER_CHUNK = 5e5
_FLEET_HEAT = (0.15, 0.02)  # in drones
_EFFICIENCY_HEAT = (0.03, 0.0005)  # in η per point


def best_circles(
    problem: Problem,
    points: Floats,
    *,
    objective: Literal["efficiency", "fleet"],
    rotation: Literal["circles", "shared"],
    capacity_bps: Floats | None = None,
    seed: int = 0,
) -> tuple[Chain, ...]:
    """Optimal up to 12 points. Shared spares always minimise the fleet, and then the number of circles."""
    ways, points = ways_of(problem, rotation), np.array(points, dtype=float).reshape(-1, 2)
    trips_s = problem.airspace.round_trips_s(points)
    grounded = np.flatnonzero(np.isinf(circle_needs(ways, 1, trips_s, trips_s)[1]))
    if len(grounded):
        raise InfeasibleError(
            f"Hover point {grounded[0] + 1} is walled off or beyond battery range. Move it or the station."
        )
    if objective == "fleet":
        capacity_bps = None
    elif capacity_bps is None:
        capacity_bps = problem.coverage.serve(problem.users, points).capacity_bps
    return chains_of(best_groups(problem, ways, points, capacity_bps, Control(seed)), ways.shared)


def best_groups(
    problem: Problem,
    ways: Ways,
    points: Floats,
    capacity_bps: Floats | None,
    control: Control,
) -> list[list[int]]:
    """For η if capacities are given and spares are not shared; otherwise for the fewest drones."""
    if not len(points):
        return []
    if len(points) <= exact.MOST_POINTS:
        return exact.optimal_groups(ways, problem.airspace.matrix_s(points), capacity_bps)
    start = singles(len(points))
    if control.start is not None:
        start = [[point for sortie in chain for point in sortie] for chain in control.start.circles]
    if not ways.shared:
        groups = _anneal(ways, points, start, capacity_bps, control)
        return in_quickest_order(problem, points, groups)

    trips_s = problem.airspace.round_trips_s(points)
    fleet = partial(pooled_fleet, ways, trips_s)
    groups = min(pool_by_distance(ways, trips_s), start, key=fleet)
    if fleet(groups)[0] > problem.budget.fleet_lower_bound(trips_s.tolist()):
        groups = _anneal(ways, points, groups, None, control)
    return merge_pools(ways, trips_s, groups)


def in_quickest_order(problem: Problem, points: Floats, groups: list[list[int]]) -> list[list[int]]:
    return [
        [group[stop] for stop in exact.quickest_order(problem.airspace.matrix_s(points[group]))]
        if len(group) > 2
        else group
        for group in groups
    ]


def _anneal(
    ways: Ways,
    points: Floats,
    groups: list[list[int]],
    capacity_bps: Floats | None,
    control: Control,
) -> list[list[int]]:
    draft, count = draft_of(points, groups), len(points)
    aim = Aim(per_drone=1.0)
    if capacity_bps is not None and capacity_bps.any():
        draft.points["capacity_bps"] = capacity_bps
        aim = Aim(per_efficiency=1 / ways.budget.battery_j)
    value = price_all(ways, aim, draft, math.inf).merit[0]
    unit, (hot, cold) = (value / count, _EFFICIENCY_HEAT) if aim.per_efficiency else (1.0, _FLEET_HEAT)

    moves = math.ceil(control.effort * min(_MOVES_PER_POINT * count, _MOST_WORK / count))
    drafts, loose = (draft, draft.copy(), draft.copy()), np.zeros(count, dtype=np.int64)
    random = np.random.default_rng(control.seed)
    cooling = unit * np.geomspace(hot, cold, moves)
    for temperatures in np.array_split(cooling, math.ceil(moves * count / _WORK_PER_CHUNK)):
        if control.should_stop():
            break
        regroup(ways, aim, open_wall(), drafts, loose, temperatures, random)
    return drafts[2].groups()
