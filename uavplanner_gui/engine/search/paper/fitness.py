"""The fitness that the paper's solvers share: a whole layout scored from a row of genes.

In stage A the genes are the x and y of each free point. In stage B they are each point's circle, 1 to N.
"""

from typing import NamedTuple

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.allowed_region import AllowedRegion, in_region
from uavplanner_gui.engine.search.circles.insertion import cheapest_gap, link, move_to
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.objective import INFEASIBLE, FleetPenalty, Objective, score, totals_of
from uavplanner_gui.engine.search.scoring import Nearest, assign_users
from uavplanner_gui.engine.search.solution import NONE, Solution
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.model.arrays import Floats


class Encoding(NamedTuple):
    """One stage's problem. The solution holds whatever the genes leave fixed."""

    placing: bool  # stage A
    low: Floats  # the range of each gene
    high: Floats
    grid: UserGrid
    allowed: AllowedRegion
    costs: TravelCosts
    objective: Objective
    penalty: FleetPenalty
    solution: Solution
    nearest: Nearest


@inner
def _place(encoding: Encoding, genes: Floats) -> int:
    """Returns how many rules the points break."""
    points, pinned, faults = encoding.solution.points, encoding.objective.pinned, 0
    for index in range(pinned, len(points)):
        x, y = genes[2 * (index - pinned)], genes[2 * (index - pinned) + 1]
        if not in_region(encoding.allowed, x, y):
            faults += 1
            continue
        move_to(encoding.costs, points[index], x, y)
        for other in range(index):
            faults += (points[other].x - x) ** 2 + (points[other].y - y) ** 2 < encoding.allowed.spacing_m**2
    return faults


@inner
def _join_circles(encoding: Encoding) -> None:
    """Rebuild the circles from each point's `circle`, every tour by cheapest insertion."""
    points, circles = encoding.solution
    for index in range(len(circles)):
        circle = circles[index]
        circle.first, circle.points, circle.people, circle.capacity_bps = NONE, 0, 0.0, 0.0
    for index in range(len(points)):
        point = points[index]
        before, _ = cheapest_gap(encoding.costs, points, circles[point.circle], point)
        link(encoding.costs, encoding.solution, index, (point.circle, before), encoding.grid.max_people)


@lean_kernel
def rate(encoding: Encoding, population: Floats, fitness: Floats) -> None:
    """Afterwards the solution is the last row's layout, if that breaks no rule."""
    points = encoding.solution.points
    for row in range(len(population)):
        if encoding.placing:
            faults = _place(encoding, population[row])
            if faults:
                fitness[row] = INFEASIBLE * faults
                continue
            assign_users(encoding.grid, points, encoding.nearest)
        else:
            for index in range(len(points)):
                points[index].circle = int(population[row, index]) - 1
        _join_circles(encoding)
        fitness[row] = score(
            encoding.objective, encoding.penalty, totals_of(encoding.solution.circles, encoding.costs.shared)
        )
