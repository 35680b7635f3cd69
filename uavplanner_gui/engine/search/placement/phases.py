"""How long, how hot, with which moves and how exactly the default solver anneals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.circles.travel_costs import EXACT_M, TravelCosts, travel_costs
from uavplanner_gui.engine.search.incumbent import Incumbent
from uavplanner_gui.engine.search.merging import merge_users, rows_per_disc
from uavplanner_gui.engine.search.placement.local_search import MoveMix, WalkSettings
from uavplanner_gui.engine.search.user_grid import UserGrid, user_grid
from uavplanner_gui.model.arrays import Floats

ANNEALERS = 2  # fixed, so that the plan does not depend on the number of cores
WARM_EFFORT = 0.4
_MOST_COST = 14e6  # of one annealer, in the units of `Approximation.move_cost`
_FEWEST_MOVES = 9000
_MOVES_PER_PAIR = 95  # of points, since each point must find its place among the others
_MOVES_PER_POINT = (1800, 7000)  # the least and the most
_OPEN_COUNT_FACTOR, _OPEN_COUNT_MOVES = 4, 120_000  # when the number of points is to be found too
_OPEN_COUNT_WARM_FACTOR = 1.5
_POINTS_OVER_ALL_RUNS = 60  # a few points have a few deep valleys, so there many short runs beat one long one
_RUNS_SPARED = 1.6  # so that from 20 points on there is one run
_MOST_RUNS = 8
_FEWEST_FINE_MOVES_PER_POINT = 20  # however much they cost
_FASTEST_PENALTY = 0.05  # its change in one move, in nepers
_PENALTY_SWINGS = 10  # how often it can change by a factor of e in one run

# Temperatures and these are in a typical point's worth, so that they suit any size and unit.
_NEAR_MISS = 0.3
_INERTIA = 0.02  # after a warm start
FIRST_PENALTY = 0.35

_CROWDED_ROWS = 400  # in a disc; beyond this, users are merged
_MERGE_CELL = 0.08  # in radii
_DETOUR_CELL = 0.2
_SHADOW_CELL = 0.08
_SHADOW_EFFORT = 0.45  # a move among shadows costs several times as much

# What a move costs, roughly in microseconds.
_MOVE_US, _ROWS_PER_US, _POINTS_PER_US = 4, 30, 15
_SHADOW_US = 0.15  # for each row, since most of a move's shadows are remembered
_EXACT_WALL_US = {"shared": 0.02, "circles": 0.3}
_ROUGH_WALL_US = {"shared": 0.0, "circles": 0.03}


@dataclass(frozen=True, eq=False)
class Approximation:
    """The problem as annealers see it: exactly, or made cheaper by merged users and rounded detours."""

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

    users, rows = problem.users, rows_per_disc(problem.users, problem.radius_m)
    shaded = len(grid.shadows.memory) > 0
    exact = approximation(grid, rows, EXACT_M, walls * _EXACT_WALL_US[rotation] + shaded * rows * _SHADOW_US)
    if rows > _CROWDED_ROWS:
        users, _ = merge_users(users, _MERGE_CELL * problem.radius_m)
        rows = rows_per_disc(users, problem.radius_m)
    elif not walls and not shaded:
        return exact, exact
    grid = user_grid(problem, users, _SHADOW_CELL * problem.radius_m)
    return approximation(grid, rows, _DETOUR_CELL * problem.radius_m, walls * _ROUGH_WALL_US[rotation]), exact


class _Cooling(NamedTuple):
    share: float  # of the moves
    hot: float
    cold: float
    runs: int = 1  # on each annealer. The best of them start the next phase
    tighten: bool = True
    fine: bool = False  # small steps, on the exact approximation


@dataclass(frozen=True, eq=False)
class AnnealingPhase:
    approximation: Approximation
    mix: MoveMix
    runs: int
    moves: int  # in each run
    hot: float
    cold: float
    first_penalty: float

    def temperatures(self, chunks: int) -> Iterator[Floats]:
        for chunk in range(chunks):
            moves = np.arange(self.moves * chunk // chunks, self.moves * (chunk + 1) // chunks)
            yield self.hot * np.exp(moves * (math.log(self.cold / self.hot) / self.moves))


def building(best: Incumbent) -> MoveMix:
    """Mostly adds points, while they are lacking or useful. Those of a warm start are not relocated yet."""
    usual = _usual(best)
    relocations = usual.relocations if best.control.start is None else 0.0
    return usual._replace(resizes=5 * usual.resizes, relocations=relocations)


def phases_for(best: Incumbent, rough: Approximation, exact: Approximation) -> Iterator[AnnealingPhase]:
    """Lazily, since a point's worth is read from the best layout so far."""
    radius_m, points = best.problem.radius_m, len(best.solution.points)
    all_moves = _moves(best, rough)
    for cooling in _coolings(best):
        approximation = rough
        moves = all_moves * cooling.share / cooling.runs
        mix = _usual(best)
        worth = _worth(best)
        if cooling.fine:
            affordable = moves * 2 * rough.move_cost(points) / exact.move_cost(points)
            approximation, moves = exact, min(moves, max(affordable, _FEWEST_FINE_MOVES_PER_POINT * points))
            mix = mix._replace(relocations=0.05, least_leash_m=0.01 * radius_m, most_leash_m=0.25 * radius_m)
        mix = mix._replace(
            near_miss=_NEAR_MISS * worth,
            inertia=0.0 if best.control.start is None else _INERTIA * worth,
            tighten=cooling.tighten,
            penalty_growth=penalty_growth(moves),
        )
        hot, cold, penalty = cooling.hot * worth, cooling.cold * worth, FIRST_PENALTY * worth
        yield AnnealingPhase(approximation, mix, cooling.runs, math.ceil(moves), hot, cold, penalty)


def penalty_growth(moves: float) -> float:
    return math.exp(min(_FASTEST_PENALTY, _PENALTY_SWINGS / moves))


def _worth(best: Incumbent) -> float:
    return max(best.value, 1e-9) / len(best.solution.points)


def _moves(best: Incumbent, rough: Approximation) -> float:
    """For one annealer."""
    points, warm = len(best.solution.points), best.control.start is not None
    moves = max(_FEWEST_MOVES, points * float(np.clip(_MOVES_PER_PAIR * points, *_MOVES_PER_POINT)))
    if not best.problem.goal.points:
        afresh = max(moves, min(_OPEN_COUNT_FACTOR * moves, _OPEN_COUNT_MOVES))
        moves = _OPEN_COUNT_WARM_FACTOR * moves if warm else afresh
    effort = best.control.effort * (WARM_EFFORT if warm else 1)
    effort *= _SHADOW_EFFORT if len(rough.grid.shadows.memory) else 1
    return min(moves, _MOST_COST / rough.move_cost(points)) * effort


def _coolings(best: Incumbent) -> list[_Cooling]:
    # Where drones and capacity break ties, the search must cool until they matter.
    frozen = min(2e-5, 0.02 * best.objective.per_drone / _worth(best) or 1)
    polish = _Cooling(share=0.12, hot=0.004, cold=frozen, tighten=False, fine=True)
    squeeze = (
        [_Cooling(share=0.1, hot=0.002, cold=0.0002, fine=True)] if best.problem.goal.kind == "fleet" else []
    )
    if best.control.start is not None:
        return [_Cooling(share=0.7, hot=0.005, cold=0.0005), *squeeze, polish._replace(share=0.3, hot=0.001)]

    runs = min(max(1, round(_POINTS_OVER_ALL_RUNS / len(best.solution.points) - _RUNS_SPARED)), _MOST_RUNS)
    explore = _Cooling(share=0.6, hot=0.05, cold=0.002, runs=runs)
    refine = _Cooling(share=0.28, hot=0.008, cold=0.001, runs=math.ceil(runs / 3))
    most_people = [_Cooling(share=0.25, hot=0.02, cold=0.001, tighten=False)] if squeeze else []
    return [explore, refine, *squeeze, *most_people, polish]


def _usual(best: Incumbent) -> MoveMix:
    goal, radius_m = best.problem.goal, best.problem.radius_m
    mix = MoveMix(
        regroupings=0.03 if goal.points else 0.2,
        resizes=0.0 if goal.points else 0.1,
        relocations=0.25,
        kicks=0.2,
        beside=0.03,
        home=0.02,
        followers=0.0,
        steps=28,
        snaps=16,
        least_leash_m=0.2 * radius_m,
        most_leash_m=0.6 * radius_m,
        uphill=WalkSettings(0.0, 20, 2),
    )
    if best.grouping_is_given:
        return mix._replace(regroupings=0.0, snaps=7)
    if goal.kind == "efficiency":  # which gains by parking the least useful points together, near the station
        return mix._replace(regroupings=0.25, beside=0.15, home=0.1, followers=0.25, snaps=7)
    return mix
