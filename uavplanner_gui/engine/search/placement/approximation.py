"""The problem as the annealers see it: exactly, or made cheaper with merged users and rounded detours."""

from dataclasses import dataclass

from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.circles.travel_costs import EXACT_M, TravelCosts, travel_costs
from uavplanner_gui.engine.search.user_grid import UserGrid, merge_users, rows_per_disc, user_grid

_CROWDED_ROWS = 400  # in a disc; beyond this, users are merged
_MERGE_CELL = 0.08  # in radii
_DETOUR_CELL = 0.2

# What a move costs, roughly in microseconds.
_MOVE_US, _ROWS_PER_US, _POINTS_PER_US = 4, 30, 15
_EXACT_WALL_US = {"shared": 0.02, "circles": 0.3}
_ROUGH_WALL_US = {"shared": 0.0, "circles": 0.03}


@dataclass(frozen=True, eq=False)
class Approximation:
    grid: UserGrid
    costs: tuple[TravelCosts, ...]  # one for each annealer
    fixed_cost: float

    def move_cost(self, points: int) -> float:
        """From sizes alone, so that plans never depend on the clock."""
        return self.fixed_cost + points / _POINTS_PER_US


def approximations_of(
    problem: Problem, grid: UserGrid, annealers: int
) -> tuple[Approximation, Approximation]:
    """The rough approximation and the exact one. They are one and the same when the exact one is cheap."""
    rotation, walls = problem.operation.rotation, len(problem.airspace.graph.walls)

    def approximation(grid: UserGrid, rows: float, cell_m: float, detour_cost: float) -> Approximation:
        costs = tuple(travel_costs(problem, rotation, cell_m) for _ in range(annealers))
        return Approximation(grid, costs, _MOVE_US + rows / _ROWS_PER_US + detour_cost)

    rows = rows_per_disc(problem.users, problem.radius_m)
    exact = approximation(grid, rows, EXACT_M, walls * _EXACT_WALL_US[rotation])
    if rows > _CROWDED_ROWS:
        merged, _ = merge_users(problem.users, _MERGE_CELL * problem.radius_m)
        grid, rows = user_grid(problem, merged), rows_per_disc(merged, problem.radius_m)
    elif not walls:
        return exact, exact
    return approximation(grid, rows, _DETOUR_CELL * problem.radius_m, walls * _ROUGH_WALL_US[rotation]), exact
