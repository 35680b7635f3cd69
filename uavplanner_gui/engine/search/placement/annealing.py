"""The annealing loop of the default solver, which mixes the moves of both stages."""

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.allowed_region import AllowedRegion
from uavplanner_gui.engine.search.circles.ruin_recreate import ruin_and_recreate
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.nearby_users import nearby_for
from uavplanner_gui.engine.search.objective import (
    FEASIBLE,
    FleetPenalty,
    Objective,
    Rank,
    Totals,
    accepts,
    fleet_penalty,
    rank,
    score,
    totals_of,
)
from uavplanner_gui.engine.search.placement.local_search import MoveMix, SearchState, WalkSettings
from uavplanner_gui.engine.search.placement.moves import relocate, shift_point
from uavplanner_gui.engine.search.scoring import evaluate
from uavplanner_gui.engine.search.solution import NONE, Solution, any_point, copy_solution
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.model.arrays import Floats

_DROPS = 0.3  # of the moves that change the number of points
_REGROUP_TEMPERATURE = 0.03  # in drones, where drones only break ties


@inner
def adapt_penalty(
    objective: Objective, penalty: FleetPenalty, tighten: bool, growth: float, kept: Totals, best: Totals
) -> None:
    """The penalty swings, so that the search crosses the limit on drones to and fro and learns its price."""
    enough = best.people >= objective.enough_people and best.drones <= objective.most_drones
    penalty.limit = best.drones - tighten if enough else objective.most_drones
    penalty.per_drone *= growth if kept.drones > penalty.limit else 1 / growth
    penalty.per_drone = min(
        max(penalty.per_drone, objective.per_drone), 2 * max(kept.people, best.people) + objective.per_drone
    )


@lean_kernel
def anneal(
    state: SearchState, kept: Solution, best: Solution, mix: MoveMix, temperatures: Floats, random: Generator
) -> None:
    """Move one point at each temperature. `kept` is the solution as last accepted."""
    objective, penalty, solution, shared = state.objective, state.penalty, state.solution, state.costs.shared
    kept_totals, best_totals = totals_of(kept.circles, shared), totals_of(best.circles, shared)
    move = -1
    while (move := move + 1) < len(temperatures):
        adapt_penalty(objective, penalty, mix.tighten, mix.penalty_growth, kept_totals, best_totals)
        before, batteries = score(objective, penalty, kept_totals), max(kept_totals.batteries, 1.0)
        temperature, wanted, draw = temperatures[move], before, random.random()
        spare_points = kept_totals.points - objective.fewest_points

        if spare_points < 0 or draw < mix.resizes + mix.relocations:
            if spare_points < 0:
                change, wanted = 1, FEASIBLE
            elif draw < mix.resizes:
                change = -1 if spare_points and random.random() < _DROPS else 1
            else:
                change, wanted = 0, before + mix.inertia
            whole, others = relocate(state, mix, change, wanted, batteries, random)
            move += others
            if not whole:
                copy_solution(kept, solution)
                continue
        elif draw < mix.resizes + mix.relocations + mix.regroupings:
            loose = state.nearby.neighbours
            ruin_and_recreate(state.costs, objective, penalty, solution, state.grid.max_people, loose, random)
            if objective.per_drone:
                temperature = min(temperature, _REGROUP_TEMPERATURE * objective.per_drone)
        else:
            moving = any_point(solution.points, objective.pinned, random)
            if moving == NONE:
                continue
            leash_m = mix.least_leash_m * (mix.most_leash_m / mix.least_leash_m) ** random.random()
            walk = WalkSettings(temperature, mix.steps, mix.snaps)
            # The walk has passed the Metropolis rule for the loss that it expects.
            wanted += min(0.0, shift_point(state, moving, leash_m, walk, batteries, random))
            now, was = solution.points[moving], kept.points[moving]
            if now.x == was.x and now.y == was.y:
                continue

        totals = totals_of(solution.circles, shared)
        rise = score(objective, penalty, totals) - wanted
        if rank(objective, totals) > rank(objective, best_totals) and (wanted <= before or rise > 0):
            best_totals = totals
            copy_solution(solution, best)
        if accepts(rise, temperature, random):
            kept_totals = totals
            copy_solution(solution, kept)
        else:
            copy_solution(kept, solution)


class Annealer:
    """One chain of moves. Annealers share nothing that changes, so each can have a thread."""

    def __init__(
        self,
        grid: UserGrid,
        allowed: AllowedRegion,
        costs: TravelCosts,
        objective: Objective,
        start: Solution,
        first_penalty: float,
        random: Generator,
    ) -> None:
        solution, penalty = start.copy(), fleet_penalty(first_penalty)
        self.rank: Rank = evaluate(grid, costs, objective, solution).rank
        self.best, self.improved = solution.copy(), False
        self._kept, self._random = solution.copy(), random
        self._state = SearchState(
            grid, allowed, costs, objective, penalty, solution, nearby_for(grid, len(solution.points))
        )

    @property
    def points(self) -> int:
        return int(self._kept.circles["points"].sum())

    def advance(self, mix: MoveMix, temperatures: Floats) -> None:
        state = self._state
        anneal(state, self._kept, self.best, mix, temperatures, self._random)
        rank = evaluate(state.grid, state.costs, state.objective, self.best).rank
        self.rank, self.improved = rank, rank != self.rank
