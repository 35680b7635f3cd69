"""Scoring a whole solution from scratch, which also clears the rounding errors that moves leave."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import lean_kernel
from uavplanner_gui.engine.search.circles.insertion import price_all
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.objective import Evaluation, Objective
from uavplanner_gui.engine.search.shadows import NO_VIEWPOINT, span_limit, viewpoint
from uavplanner_gui.engine.search.solution import NONE, Points, Solution
from uavplanner_gui.engine.search.user_grid import PEOPLE, UserGrid, X, Y, rate_at, rows_near, users_near
from uavplanner_gui.model.arrays import Floats, Ints


class Nearest(NamedTuple):
    """For each user, its point and its span from it."""

    points: Ints
    spans: Floats


def nearest_for(grid: UserGrid) -> Nearest:
    return Nearest(np.empty(len(grid.users), dtype=np.int64), np.empty(len(grid.users)))


@lean_kernel
def assign_users(grid: UserGrid, points: Points, nearest: Nearest) -> None:
    """Join each user to its nearest point (Eq. 5)."""
    users, per_m2 = grid.users, grid.radius_m**-2
    for user in range(len(users)):
        nearest.points[user], nearest.spans[user] = NONE, 1 + 1e-15
    for index in range(len(points)):
        point = points[index]
        point.people = point.capacity_bps = 0.0
        if point.circle == NONE:
            continue
        x, y = point.x, point.y
        shaded = len(grid.shadows.memory) > 0
        eye = viewpoint(grid.shadows, x, y) if shaded else NO_VIEWPOINT
        low, high = rows_near(grid, y, grid.radius_m)
        for row in range(low, high):
            first, last = users_near(grid, row, x, y, grid.radius_m)
            for user in range(np.uint64(first), np.uint64(last)):
                span = ((users[user, X] - x) ** 2 + (users[user, Y] - y) ** 2) * per_m2
                if span < nearest.spans[user] and not (
                    shaded and span >= span_limit(grid.shadows, eye, user)
                ):
                    nearest.points[user], nearest.spans[user] = index, span
    for user in range(len(users)):
        if nearest.points[user] != NONE:
            point = points[nearest.points[user]]
            point.people += users[user, PEOPLE]
            point.capacity_bps += users[user, PEOPLE] * rate_at(grid, nearest.spans[user])


def evaluate(grid: UserGrid, costs: TravelCosts, objective: Objective, solution: Solution) -> Evaluation:
    assign_users(grid, solution.points, nearest_for(grid))
    return price_all(costs, objective, solution, grid.max_people)
