"""One point's walk to a better position, rated on the users near it while everything else stands still."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.search.allowed_region import AllowedRegion, in_region
from uavplanner_gui.engine.search.circles.insertion import served, stop_at
from uavplanner_gui.engine.search.circles.travel_costs import EXACT_M, TravelCosts, price
from uavplanner_gui.engine.search.nearby_users import (
    NearbyUsers,
    Neighbourhood,
    add_rival,
    add_shaded_rival,
    estimate,
    fill,
    has_room,
    in_radii,
    shade,
)
from uavplanner_gui.engine.search.objective import (
    FleetPenalty,
    Objective,
    accepts,
    plus,
    score,
    totals_without,
)
from uavplanner_gui.engine.search.solution import NONE, Solution, any_below
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.engine.visibility_graph import straight_s
from uavplanner_gui.model.arrays import Position

_JUST_INSIDE = 1 - 1e-5
_LEAST_STRIDE, _STRIDE_RANGE = 0.1, 1.4  # in leashes
_TRIES = 8
_UNSHADED, _SHADED = range(2)  # the looks at a step
_SKIP = 13  # through the nearby users, whose order follows the map; less than their padding


@inner
def _user_near_rim(
    nearby: NearbyUsers, users: int, x: float, y: float, stride: float, random: Generator
) -> int:
    user = any_below(random, users)
    for _ in range(min(users, _TRIES)):
        span = (nearby.x[user] - x) ** 2 + (nearby.y[user] - y) ** 2
        if (abs(span - 1) < 2 * stride) & (nearby.rival[user] == NONE):
            return user
        user += _SKIP if user + _SKIP < users else _SKIP - users
    return NONE


@inner
def next_step(
    nearby: NearbyUsers, users: int, here: Position, stride: float, snaps: bool, random: Generator
) -> Position:
    """A step at random, or one that `snaps` to have two users on the rim.

    The best positions for covering people are often slivers between rims, which random steps would miss.
    """
    x, y = here
    if snaps:
        first = _user_near_rim(nearby, users, x, y, stride, random)
        second = _user_near_rim(nearby, users, x, y, stride, random)
        if first != NONE and second != NONE:
            ax, ay = nearby.x[first], nearby.y[first]
            half_x, half_y = (nearby.x[second] - ax) / 2, (nearby.y[second] - ay) / 2
            middle_x, middle_y, half2 = ax + half_x, ay + half_y, half_x**2 + half_y**2
            if 0 < half2 < _JUST_INSIDE:
                side = (y - middle_y) * half_x - (x - middle_x) * half_y
                across = math.copysign(math.sqrt(_JUST_INSIDE / half2 - 1), side)
                return middle_x - across * half_y, middle_y + across * half_x
    return x + stride * (2 * random.random() - 1), y + stride * (2 * random.random() - 1)


class WalkSettings(NamedTuple):
    temperature: float
    steps: int
    snaps: int  # how many of them, at the end, snap to users


class MoveMix(NamedTuple):
    # Shares of all moves. The rest are shifts.
    regroupings: float  # 0 also keeps a relocated point in its circle
    resizes: float  # adding a point or dropping one
    relocations: float

    # Shares of the relocations. The rest go to people whom no point covers.
    kicks: float  # to near the old position, which makes the neighbours rearrange
    beside: float  # to near another point, where sharing a circle costs little
    home: float  # towards the station
    followers: float  # the chance that one more point comes along

    steps: int  # in the walk of a shift
    snaps: int
    least_leash_m: float
    most_leash_m: float
    uphill: WalkSettings  # after a relocation

    near_miss: float = 0.0  # after a relocation that loses less than this, the neighbours may adapt
    inertia: float = 0.0  # what a relocation must gain
    tighten: bool = False  # once there are enough people, try for one drone fewer
    penalty_growth: float = 1.0  # at each move over the limit; it shrinks likewise under the limit


class SearchState(NamedTuple):
    """Everything that one annealer of the search works with."""

    grid: UserGrid
    allowed: AllowedRegion
    costs: TravelCosts
    objective: Objective
    penalty: FleetPenalty
    solution: Solution
    nearby: NearbyUsers


@inner
def gather_nearby(state: SearchState, moving: int, leash_m: float, batteries: float) -> Neighbourhood:
    """Gather the users round a point. `batteries`, from the totals, sets the worth of a bit."""
    grid, objective, nearby, points = state.grid, state.objective, state.nearby, state.solution.points
    x, y, curve = points[moving].x, points[moving].y, grid.rate_curve
    users, neighbours = fill(grid, nearby, x, y, leash_m), 0
    matters_m = leash_m + max(2 * grid.radius_m, state.allowed.spacing_m)
    for index in range(len(points)):
        other = points[index]
        if (other.x - x) ** 2 + (other.y - y) ** 2 > matters_m**2 or other.circle == NONE or index == moving:
            continue
        nearby.neighbours[neighbours] = index
        neighbours += 1
        circle = state.solution.circles[other.circle]
        per_person = objective.per_person
        per_bps = (
            objective.per_bps + objective.per_efficiency * np.ceil(circle.demand) * circle.hover_s / batteries
        )
        if other.people > grid.max_people:  # only the mean rate of a full radio changes
            per_bps *= grid.max_people / other.people
            per_person = -per_bps * other.capacity_bps / other.people
        weight = np.float32(per_bps)
        level = np.float32(weight * curve[3] + per_person)
        worth = weight * curve[0], weight * curve[1], weight * curve[2], level
        if len(grid.shadows.memory):
            add_shaded_rival(grid, nearby, users, index, (other.x, other.y), (x, y), worth)
        else:
            add_rival(nearby, users, index, in_radii(grid, other.x - x, other.y - y), worth)
    return Neighbourhood(x, y, leash_m, users, neighbours)


@inner
def _costliest_other_j(solution: Solution, moving: int) -> float:
    circle = solution.circles[solution.points[moving].circle]
    if solution.points[moving].trip_j < circle.costliest_j:
        return circle.costliest_j
    costliest_j, index = 0.0, circle.first
    while index != NONE:
        if index != moving:
            costliest_j = max(costliest_j, solution.points[index].trip_j)
        index = solution.points[index].next
    return costliest_j


@inner
def metropolis_walk(
    state: SearchState, around: Neighbourhood, moving: int, walk: WalkSettings, random: Generator
) -> tuple[float, float, float]:
    """A short Metropolis walk on a leash. Returns its end, and the rise in score that it expects."""
    grid, costs, nearby, points = state.grid, state.costs, state.nearby, state.solution.points
    point = points[moving]
    circle = state.solution.circles[point.circle]
    rest = totals_without(state.solution.circles, costs.shared, point.circle)
    own_people, own_bps = served(point.people, point.capacity_bps, grid.max_people)
    other_people, other_bps = circle.people - own_people, circle.capacity_bps - own_bps
    other_j = _costliest_other_j(state.solution, moving)
    (ax, ay), (bx, by) = stop_at(costs, points, point.previous), stop_at(costs, points, point.next)
    legs_s = straight_s(costs.graph, point.x - ax, point.y - ay) + straight_s(
        costs.graph, point.x - bx, point.y - by
    )

    # Exact shadows are too slow to follow a walk, so they are taken to stay as they are at its start.
    shaded, remembered = len(grid.shadows.memory) > 0, grid.shadows.cell_m > EXACT_M
    leash, radius_m = around.leash_m / grid.radius_m, grid.radius_m
    end, here, here_score, first_score = (point.x, point.y), (0.0, 0.0), 0.0, 0.0
    for step in range(walk.steps + 1):  # step 0 rates the position that the point has
        there = here
        if step:
            stride = leash * (_LEAST_STRIDE + _STRIDE_RANGE * random.random() ** 2)
            there = next_step(nearby, around.users, here, stride, step > walk.steps - walk.snaps, random)
            if there[0] ** 2 + there[1] ** 2 > leash**2:
                continue
        x, y = around.x + there[0] * radius_m, around.y + there[1] * radius_m
        at = np.float32(there[0]), np.float32(there[1])
        added_s = straight_s(costs.graph, x - ax, y - ay) + straight_s(costs.graph, x - bx, y - by) - legs_s
        costliest_j = max(other_j, point.trip_j + costs.budget.cruise_w * added_s)
        priced = price(costs, circle.points, circle.travel_s + added_s, costliest_j)
        # Shadows only take people away, so a step that fails without them is spared looking them up.
        follows = shaded and (remembered or not step)
        value, passes = here_score, True
        for look in range(_UNSHADED if follows and step else _SHADED, _SHADED + 1):
            if follows and look == _SHADED:
                shade(grid, nearby, around, there, 1.0 if remembered else 1 + leash)
            limits = nearby.limit if look == _SHADED else nearby.span
            people, capacity_bps, lost = estimate(nearby, limits, around.users, at, grid.rate_curve)
            people, capacity_bps = served(people, capacity_bps, grid.max_people)
            totals = plus(
                rest, costs.shared, circle.points, priced, other_people + people, other_bps + capacity_bps
            )
            granted, value = min(here_score, value), score(state.objective, state.penalty, totals) - lost
            passes = step > 0 and accepts(value - granted, walk.temperature, random)
            if not passes:
                break
        if not step:
            here_score = first_score = value
        elif (
            passes
            and in_region(state.allowed, x, y)
            and has_room(nearby, around, points, x, y, state.allowed.spacing_m)
        ):
            end, here, here_score = (x, y), there, value
    return end[0], end[1], here_score - first_score
