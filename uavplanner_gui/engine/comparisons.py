"""What a plan is compared with: the most people that so many points could cover, and the paper's fleet."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine import search
from uavplanner_gui.engine.build import layout_of
from uavplanner_gui.engine.interruption import checkpoint, interruptible
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.plan import Plan

_POLL_S = 0.02


class Comparisons(NamedTuple):
    people_upper_bound: float | None = None
    drones_paper_rotation: int | None = None


def compare(plan: Plan, problem: Problem) -> Comparisons:
    bounded = plan.scenario.goal.kind == "coverage" and plan.summary.stop_reason != "cancelled"
    return Comparisons(
        search.coverage_upper_bound(problem, len(plan.points)) if bounded else None,
        None if plan.changes else _paper_rotation(plan, problem),
    )


class Comparer:
    """They take about as long as the replay and do not depend on it, so they run beside it."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._closed = problem, threading.Event()
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="compare")
        self._begun: dict[tuple[int, tuple[Position, ...]], Future[Comparisons]] = {}

    def begin(self, plan: Plan) -> Future[Comparisons]:
        key = plan.summary.drones, tuple(point.position for point in plan.points)
        if key not in self._begun:
            self._begun[key] = self._thread.submit(self._compare, plan)
        return self._begun[key]

    def result(self, plan: Plan, should_stop: Callable[[], bool]) -> Comparisons:
        """A verified plan is worth more than its comparisons: after a stop it goes without."""
        future = self.begin(plan)
        while wait([future], _POLL_S).not_done:
            checkpoint()
            if should_stop():
                return Comparisons()
        return future.result()

    def close(self) -> None:
        self._closed.set()
        self._thread.shutdown(wait=False, cancel_futures=True)

    def _compare(self, plan: Plan) -> Comparisons:
        with interruptible(self._closed.is_set):
            return compare(plan, self._problem)


def _paper_rotation(plan: Plan, problem: Problem) -> int | None:
    if plan.scenario.operation.rotation == "circles":
        return plan.summary.drones
    points = layout_of(plan, plan.scenario).points
    capacity_bps = np.array([point.capacity_bps for point in plan.points])
    problem = replace(problem, min_hover_s=problem.min_hover_s / 2)  # the points have been rounded since
    try:
        chains = search.best_circles(
            problem, points, objective="efficiency", rotation="circles", capacity_bps=capacity_bps
        )
    except InfeasibleError:  # a comparison is no reason to give up a plan
        return None
    circles = [problem.airspace.sorties(points, chain) for chain in chains]
    return sum(problem.budget.drones(sorties, problem.budget.hover_s(sorties)) for sorties in circles)
