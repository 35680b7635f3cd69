"""The best layout so far. Every candidate is scored here from scratch, with exact routes."""

import math
from dataclasses import replace

import numpy as np

from uavplanner_gui.engine.layout import Control, Layout, Stage, Step
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.circles.grouping import best_groups, in_quickest_order
from uavplanner_gui.engine.search.circles.insertion import served
from uavplanner_gui.engine.search.circles.travel_costs import EXACT_M, travel_costs
from uavplanner_gui.engine.search.initial import in_earlier_order
from uavplanner_gui.engine.search.objective import INFEASIBLE, Evaluation, Objective
from uavplanner_gui.engine.search.scoring import evaluate
from uavplanner_gui.engine.search.solution import chains_of, solution_of, without_point
from uavplanner_gui.engine.search.user_grid import UserGrid, user_grid
from uavplanner_gui.model.arrays import Floats

_DRONE_WORTH = 0.05  # of the smallest head count, so that drones only break ties
_FLEET_DRONE_WORTH = 0.002  # the share must be reached even if its last person takes hundreds of drones
CAPACITY_WORTH = 0.3  # of a drone, for a busy point's whole capacity
_LEAST_HEAD_COUNT = 0.01  # of the mean: smaller ones do not set the worth of a drone
_QUICK_POOLING = 0.2  # the effort of grouping every candidate


class Incumbent:
    def __init__(self, problem: Problem, control: Control) -> None:
        self.problem, self.control = problem, control
        self.grid = user_grid(problem, problem.users, EXACT_M)
        self.costs = travel_costs(problem, problem.operation.rotation)
        self.objective = objective_of(problem, self.grid)
        self.solution = solution_of(np.empty((0, 2)), [])
        self.evaluation = Evaluation((-math.inf, 0.0, 0.0, 0.0), 0.0, 0.0)
        self.round = 0
        # Here the grouping is not free to chase η: it must be the one with the fewest drones.
        self.grouping_is_given = self.costs.shared and problem.goal.kind == "efficiency"

    @property
    def feasible(self) -> bool:
        return self.evaluation.rank[0] > INFEASIBLE

    @property
    def value(self) -> float:
        """Head counts are rounded, since the same people add up differently in another order."""
        return (
            self.evaluation.rank[0]
            if self.objective.per_efficiency
            else float(f"{self.evaluation.people:.11g}")
        )

    def layout(self) -> Layout:
        """After a warm start points keep their numbers, even if they were dropped and added again."""
        if self.control.start is None:
            return self.solution.layout(self.costs.shared)
        positions = self.solution.positions()
        order = in_earlier_order(positions, self.control.start.points, self.objective.pinned)
        numbers = np.argsort(order)
        groups = [numbers[group].tolist() for group in self.solution.groups()]
        return Layout(positions[order], chains_of(groups, self.costs.shared))

    def offer(self, positions: Floats, groups: list[list[int]]) -> None:
        """Keep this layout unless it is worse."""
        if self.grouping_is_given:
            groups = best_groups(
                self.problem, self.costs, positions, None, Control(self.control.seed, effort=_QUICK_POOLING)
            )
        elif not self.costs.shared:
            groups = in_quickest_order(self.problem, positions, groups)
        solution = solution_of(positions, groups)
        evaluation = evaluate(self.grid, self.costs, self.objective, solution)
        if evaluation.rank >= self.evaluation.rank:
            self.solution, self.evaluation = solution, evaluation

    def regroup(self, effort: float, stoppable: bool = True) -> None:
        """Stage B, on the best points so far."""
        if self.grouping_is_given:
            return
        points, positions, capacity_bps = self.solution.points, self.solution.positions(), None
        if self.objective.per_efficiency:
            asked = zip(points["people"], points["capacity_bps"], strict=True)
            capacity_bps = np.array([served(*each, self.grid.max_people)[1] for each in asked])
        control = Control(self.control.seed, effort=effort, start=self.solution.layout(self.costs.shared))
        if stoppable:
            control = replace(control, should_stop=self.control.should_stop)
        self.offer(positions, best_groups(self.problem, self.costs, positions, capacity_bps, control))

    def drop_idle_points(self) -> None:
        """Even one that costs no drone is a flight for nothing."""
        idle = np.flatnonzero(self.solution.points["people"] < self.objective.people_grain)
        for point in idle[idle >= self.objective.pinned][::-1].tolist():
            if len(self.solution.points) == self.objective.fewest_points:
                return
            self.offer(*without_point(self.solution.positions(), self.solution.groups(), point))

    def report(self, stage: Stage) -> None:
        people, drones = self.evaluation.people, int(self.evaluation.drones)
        self.control.report(Step(stage, self.round, self.value, people, drones, self.layout()))


def objective_of(problem: Problem, grid: UserGrid) -> Objective:
    goal, heads = problem.goal, problem.users[:, 2]
    total = max(float(heads.sum()), 1e-9)
    objective = Objective(
        people_grain=total * 1e-10,
        fewest_points=goal.points or max(1, len(problem.pinned)),
        pinned=len(problem.pinned),
    )
    if goal.kind == "efficiency":
        return objective._replace(per_efficiency=1 / problem.budget.battery_j)

    least = max(float(heads[heads > 0].min(initial=total)), _LEAST_HEAD_COUNT * total / len(heads))
    per_drone = least * (_FLEET_DRONE_WORTH if goal.kind == "fleet" else _DRONE_WORTH)
    busy_point_bps = min(grid.max_people, total / (goal.points or 4)) * float(grid.rates_bps.max())
    objective = objective._replace(
        per_person=1.0, per_drone=per_drone, per_bps=CAPACITY_WORTH * per_drone / busy_point_bps
    )
    if goal.points:
        return objective
    wanted = min((goal.coverage or 1) * total, float(heads[_coverable(problem)].sum()))
    return objective._replace(
        enough_people=wanted * (1 - 1e-12), most_drones=float(goal.drones or objective.most_drones)
    )


def _coverable(problem: Problem) -> np.ndarray:
    coverable = problem.in_reach.copy()
    for position in problem.pinned:
        coverable |= np.hypot(*(problem.users[:, :2] - position).T) <= problem.radius_m
    return coverable
