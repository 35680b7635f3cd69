"""From a layout that ignores sharing and the backhaul to one that makes the most of them."""

import math
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from uavplanner_gui.engine.layout import Control, Layout, Step
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.cells.phases import (
    EXPLORE,
    JOIN,
    POLISH,
    REFINE,
    RETUNE,
    CellAnnealers,
    with_slots,
)
from uavplanner_gui.engine.search.circles.grouping import best_groups
from uavplanner_gui.engine.search.circles.insertion import price_all
from uavplanner_gui.engine.search.incumbent import CAPACITY_WORTH, objective_of
from uavplanner_gui.engine.search.merging import merge_users
from uavplanner_gui.engine.search.objective import INFEASIBLE, Evaluation
from uavplanner_gui.engine.search.placement.phases import ANNEALERS
from uavplanner_gui.engine.search.solution import NONE, Solution, chains_of, solution_of
from uavplanner_gui.engine.search.user_grid import user_grid
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.backhaul import CUT_OFF, Network
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.service import Connections, connections

_TYPICAL_EFFICIENCY = 0.5  # of the top one, over a cell that others disturb
_CROWDED_EFFORT = 0.3
_MOST_FIRST_ROWS, _FIRST_CELL = 200_000, 0.05  # more are merged for a mere start; the cell is in radii
_REGROUP_EFFORT = 0.4
_FLEET_ROUNDS = 4
_MOST_RAISE, _LEAST_RAISE = 1.02, 1.001  # of the target for the next round


def without_sharing(problem: Problem) -> Problem:
    """For the first stages: a limit on each point's people stands in for its airtime."""
    scenario, radio = problem.coverage.scenario, problem.coverage.radio
    if radio.demand_bps is None or problem.goal.kind == "efficiency":
        return problem
    most = max(1.0, _TYPICAL_EFFICIENCY * radio.top_bps_per_hz * radio.bandwidth_hz / radio.demand_bps)
    radio = radio.replace(max_people=min(most, radio.max_people or 1e9))
    return replace(problem, coverage=type(problem.coverage)(scenario.replace(radio=radio)))


def for_first_stages(problem: Problem) -> tuple[Problem, float]:
    """With the share of the usual effort that the default solver should give it."""
    plain = without_sharing(problem)
    if not _crowded(problem):
        return plain, 1.0
    if len(plain.users) > _MOST_FIRST_ROWS:
        merged = replace(plain, users=merge_users(plain.users, _FIRST_CELL * plain.radius_m)[0])
        plain = merged if merged.in_reach.any() else plain
    return plain, _CROWDED_EFFORT


def _crowded(problem: Problem) -> bool:
    """Where the cells will surely be full, the first stages give only a start."""
    goal, radio = problem.goal, without_sharing(problem).coverage.radio
    seats = (goal.points or goal.drones or math.inf) * (radio.max_people or math.inf)
    return bool(radio.demand_bps and goal.kind == "coverage" and seats < problem.users[:, 2].sum())


@dataclass(frozen=True, eq=False)
class _Candidate:
    """Judged by the model itself."""

    solution: Solution
    found: Connections
    evaluation: Evaluation


def with_cells(problem: Problem, layout: Layout, control: Control, moves_points: bool) -> Layout:
    """Without `moves_points` only the channels are chosen, unless the backhaul needs more."""
    with ThreadPoolExecutor(ANNEALERS - 1, thread_name_prefix="cells") as threads:
        return _CellSearch(problem, control, threads).run(layout, moves_points)


class _CellSearch:
    def __init__(self, problem: Problem, control: Control, threads: Executor) -> None:
        self.problem, self.control, self.radio, self.round = problem, control, problem.coverage.radio, 0
        self.annealers = CellAnnealers(problem, control, threads, self._report)
        self.costs, self.objective = (
            self.annealers.costs[0],
            objective_of(problem, user_grid(problem, problem.users[:1])),
        )
        # With shared cells, a point's people in range take the place of its capacity in breaking ties.
        self.by_range = bool(self.radio.demand_bps) and not self.objective.per_efficiency
        if self.by_range:
            per_person_in_range = CAPACITY_WORTH * self.objective.per_drone / float(problem.users[:, 2].sum())
            self.objective = self.objective._replace(per_bps=per_person_in_range)

    def run(self, layout: Layout, moves_points: bool) -> Layout:
        best = self._judged(self._first_solution(layout))
        free = len(layout.points) > len(self.problem.pinned) or not self.problem.goal.points
        short = not self._nothing_to_gain(best.found)
        if free and ((moves_points and self.by_range and short) or best.evaluation.rank[0] <= INFEASIBLE):
            best = self._moved(best)
        elif short and self.radio.demand_bps and self.radio.channels > 1:
            leader, *_ = self.annealers.anneal(RETUNE, self.objective, [best.solution])
            best = max(best, self._judged(with_slots(leader)), key=lambda each: each.evaluation.rank)
        if len(cut_off := self._cut_off(best.found.points)):
            raise InfeasibleError(_why_cut_off(self.problem, int(cut_off[0])))
        if not best.evaluation.people and best.found.service.owner.max() >= 0:
            raise InfeasibleError(
                "The people in range get too weak a signal, or too much interference, for any cell to serve "
                "them. Use more power or more channels, or a smaller radius."
            )
        self._report(best.evaluation, best.solution)
        return self._layout(best.solution)

    def _nothing_to_gain(self, found: Connections) -> bool:
        """If no cell is full and nobody is shut out, the layout that ignores sharing is as good as any."""
        asking, everyone = self._in_range(found), self.problem.users[:, 2].sum() * (1 - 1e-9)
        seats = without_sharing(self.problem).coverage.radio.max_people or math.inf
        connected = found.service.people.sum()
        return bool(
            connected >= asking.sum() * (1 - 1e-9) and (asking.max() < seats or connected >= everyone)
        )

    def _first_solution(self, layout: Layout) -> Solution:
        """Each point in turn takes the channel on which the others are heard least, or its earlier one."""
        points, start = layout.points, self.control.start
        groups = [[point for sortie in chain for point in sortie] for chain in layout.circles]
        solution = solution_of(points, groups)
        channels, count = solution.points["channel"], self.radio.channels if self.radio.demand_bps else 1
        for index, point in enumerate(points):
            heard = 1 / (((points[:index] - point) ** 2).sum(axis=1) + self.problem.operation.altitude_m**2)
            channels[index] = np.bincount(channels[:index], heard, count).argmin()
        if start is not None and len(start.channels) == len(points) and max(start.channels) <= count:
            channels[:] = np.subtract(start.channels, 1)
        return solution

    def _moved(self, best: _Candidate) -> _Candidate:
        objective, leaders, anneal = self.objective, [best.solution], self.annealers.anneal
        if self.control.start is None:
            leaders = anneal(EXPLORE, objective, leaders)
            if not _crowded(self.problem) and best.evaluation.rank[0] > INFEASIBLE:
                leaders = [leaders[0], best.solution]  # which fits the rims as merged users cannot
        for _ in range(_FLEET_ROUNDS if self.problem.goal.kind == "fleet" else 1):
            leaders = anneal(REFINE, objective, leaders)
            if len(self._cut_off(leaders[0].positions())):
                leaders = anneal(JOIN, objective, leaders)
            leaders = anneal(POLISH, objective, leaders)
            candidate = self._judged(self._regrouped(with_slots(leaders[0])))
            best = max(best, candidate, key=lambda each: each.evaluation.rank)
            short = self.objective.enough_people / max(candidate.evaluation.people, 1e-9)
            if short <= 1 or self.control.should_stop():
                break
            # Merged users flattered it, or it has not enough points yet.
            objective = objective._replace(
                enough_people=objective.enough_people * min(_MOST_RAISE, short * _LEAST_RAISE)
            )
        return best

    def _regrouped(self, solution: Solution) -> Solution:
        capacity_bps = solution.points["capacity_bps"] if self.objective.per_efficiency else None
        control = replace(
            self.control, start=self._layout(solution), effort=_REGROUP_EFFORT * self.control.effort
        )
        other = with_slots(
            solution, 0, best_groups(self.problem, self.costs, solution.positions(), capacity_bps, control)
        )
        return max(
            other, solution, key=lambda each: price_all(self.costs, self.objective, each, math.inf).rank
        )

    def _judged(self, solution: Solution) -> _Candidate:
        coverage, points = self.problem.coverage, solution.positions()
        frame, free = coverage.scenario.frame, slice(len(self.problem.pinned), None)
        points[free] = frame.to_metres(frame.from_metres(points[free]))  # as the plan will have them
        channels = tuple((solution.points["channel"] + 1).tolist())
        found = connections(coverage.scenario, points, tuple(map(coverage.footprint, points)), channels)
        solution.points["people"][:] = found.service.people
        solution.points["capacity_bps"][:] = (
            self._in_range(found) if self.by_range else found.service.capacity_bps
        )
        evaluation = price_all(self.costs, self.objective, solution, math.inf)
        if len(self._cut_off(points)):
            evaluation = evaluation._replace(rank=(-math.inf, 0.0, 0.0, 0.0))
        return _Candidate(solution, found, evaluation)

    def _in_range(self, found: Connections) -> Floats:
        owner = found.service.owner
        return np.bincount(owner[owner >= 0], self.problem.users[owner >= 0, 2], len(found.points)).astype(
            float
        )

    def _cut_off(self, points: Floats) -> Ints:
        relays = (
            Network(self.problem.coverage.scenario, points).relays() if self.radio.backhaul else np.empty(0)
        )
        return np.flatnonzero(relays == CUT_OFF)

    def _layout(self, solution: Solution) -> Layout:
        channels = solution.points["channel"][solution.points["circle"] != NONE] + 1
        return Layout(
            solution.positions(), chains_of(solution.groups(), self.costs.shared), tuple(channels.tolist())
        )

    def _report(self, evaluation: Evaluation, solution: Solution) -> None:
        self.round += 1
        value = evaluation.rank[0] if self.objective.per_efficiency else evaluation.people
        people, drones = evaluation.people, int(evaluation.drones)
        self.control.report(Step("A", self.round, value, people, drones, self._layout(solution)))


def _why_cut_off(problem: Problem, point: int) -> str:
    backhaul = problem.coverage.radio.backhaul
    assert backhaul is not None
    remedy = "Raise the mast, move the station, or use a backhaul with more range"
    if point < len(problem.pinned):
        return (
            f"Pinned point {point + 1} has no chain of backhaul links to the mast. {remedy}; or "
            "unpin it, or allow more hover points or drones as relays."
        )
    return (
        f"The {backhaul.mast_m:g} m mast has no clear link of up to {backhaul.range_m:,.0f} m to the "
        f"service area, or too few places there can be linked to it. {remedy}."
    )
