"""Stage B alone: the best circles for given points."""

import math
from functools import partial
from typing import Literal

import numpy as np

from uavplanner_gui.engine.layout import Chain, Control
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.routes import Trips
from uavplanner_gui.engine.search.circles import exact
from uavplanner_gui.engine.search.circles.insertion import price_all
from uavplanner_gui.engine.search.circles.ruin_recreate import regroup
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts, circle_fleets, travel_costs
from uavplanner_gui.engine.search.objective import Objective, fleet_penalty
from uavplanner_gui.engine.search.solution import chains_of, singles, solution_of
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InfeasibleError

_MOVES_PER_POINT = 400
_MOST_WORK = 3.5e6  # moves times points, since a move tries every circle
_WORK_PER_CHUNK = 5e5
_FLEET_TEMPERATURES = (0.15, 0.02)  # in drones
_EFFICIENCY_TEMPERATURES = (0.03, 0.0005)  # in η per point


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
    costs, points = travel_costs(problem, rotation), np.array(points, dtype=float).reshape(-1, 2)
    trips = problem.airspace.trips(points)
    infeasible = np.flatnonzero(np.isinf(circle_fleets(costs, 1, *trips)[1]))
    if len(infeasible):
        raise InfeasibleError(
            f"Hover point {infeasible[0] + 1} is walled off or beyond battery range. Move it or the station."
        )
    if objective == "fleet":
        capacity_bps = None
    elif capacity_bps is None:
        capacity_bps = problem.coverage.serve(problem.users, points).capacity_bps
    return chains_of(best_groups(problem, costs, points, capacity_bps, Control(seed)), costs.shared)


def best_groups(
    problem: Problem, costs: TravelCosts, points: Floats, capacity_bps: Floats | None, control: Control
) -> list[list[int]]:
    """For η if capacities are given and spares are not shared; otherwise for the fewest drones."""
    if not len(points):
        return []
    trips = problem.airspace.trips(points)
    if len(points) <= exact.MOST_POINTS:
        return exact.optimal_groups(costs, problem.airspace.matrix_s(points), trips, capacity_bps)
    start = singles(len(points))
    if control.start is not None:
        start = [[point for sortie in chain for point in sortie] for chain in control.start.circles]
    if not costs.shared:
        groups = _anneal(costs, points, start, capacity_bps, control)
        return in_quickest_order(problem, points, groups)

    fleet = partial(pooled_fleet, costs, trips)
    groups = min(pool_by_distance(costs, trips), start, key=fleet)
    if fleet(groups)[0] > problem.budget.fleet_lower_bound(*trips):
        groups = _anneal(costs, points, groups, None, control)
    return merge_pools(costs, trips, groups)


def in_quickest_order(problem: Problem, points: Floats, groups: list[list[int]]) -> list[list[int]]:
    return [
        [group[stop] for stop in exact.quickest_order(problem.airspace.matrix_s(points[group]))]
        if len(group) > 2
        else group
        for group in groups
    ]


def _anneal(
    costs: TravelCosts, points: Floats, groups: list[list[int]], capacity_bps: Floats | None, control: Control
) -> list[list[int]]:
    solution, count = solution_of(points, groups), len(points)
    objective = Objective(per_drone=1.0)
    if capacity_bps is not None and capacity_bps.any():
        solution.points["capacity_bps"][:] = capacity_bps
        objective = Objective(per_efficiency=1 / costs.budget.battery_j)
    value = price_all(costs, objective, solution, math.inf).rank[0]
    unit, (hot, cold) = (
        (value / count, _EFFICIENCY_TEMPERATURES) if objective.per_efficiency else (1.0, _FLEET_TEMPERATURES)
    )

    moves = math.ceil(control.effort * min(_MOVES_PER_POINT * count, _MOST_WORK / count))
    solutions, loose = (solution, solution.copy(), solution.copy()), np.zeros(count, dtype=np.int64)
    random = np.random.default_rng(control.seed)
    cooling = unit * np.geomspace(hot, cold, moves)
    for temperatures in np.array_split(cooling, math.ceil(moves * count / _WORK_PER_CHUNK)):
        if control.should_stop():
            break
        regroup(costs, objective, fleet_penalty(), solutions, loose, temperatures, random)
    return solutions[2].groups()


def pool_by_distance(costs: TravelCosts, trips: Trips) -> list[list[int]]:
    """The best way to cut the points, sorted by round trip, into runs: fewest drones, then fewest circles."""
    order = np.argsort(trips.joules, kind="stable")
    sorted_s, count = trips.seconds[order], len(order)
    sums_s, ends = np.concatenate([[0], np.cumsum(sorted_s)]), np.arange(1, count + 1)[:, None]
    _, drones = circle_fleets(
        costs, ends - np.arange(count), sums_s[ends] - sums_s[:-1], trips.joules[order, None]
    )
    fleets, starts = np.zeros(count + 1), [0]
    for end in range(1, count + 1):
        options = fleets[:end] + drones[end - 1, :end]
        starts.append(int(options.argmin()))
        fleets[end] = options[starts[end]] + 0.5 / count
    groups, end = [], count
    while end:
        groups.append(order[starts[end] : end].tolist())
        end = starts[end]
    return groups


def pooled_fleet(costs: TravelCosts, trips: Trips, groups: list[list[int]]) -> tuple[float, int]:
    """The drones, and the circles: less is better."""
    return float(circle_fleets(costs, *_sizes(trips, groups))[1].sum()), len(groups)


def _sizes(trips: Trips, groups: list[list[int]]) -> Floats:
    """Rows of the points, the travel time and the costliest round trip of each circle."""
    return np.array(
        [(len(group), trips.seconds[group].sum(), trips.joules[group].max()) for group in groups]
    ).T


def merge_pools(costs: TravelCosts, trips: Trips, groups: list[list[int]]) -> list[list[int]]:
    """Join circles wherever that takes no more drones."""
    groups = list(groups)
    while len(groups) > 1:
        points, travel_s, costliest_j = _sizes(trips, groups)
        _, apart = circle_fleets(costs, points, travel_s, costliest_j)
        _, joined = circle_fleets(
            costs,
            np.add.outer(points, points),
            np.add.outer(travel_s, travel_s),
            np.maximum.outer(costliest_j, costliest_j),
        )
        saved = np.add.outer(apart, apart) - joined
        np.fill_diagonal(saved, -1)
        first, second = sorted(divmod(int(saved.argmax()), len(groups)))
        if saved[first, second] < 0:
            break
        groups[first] = groups[first] + groups.pop(second)
    return groups
