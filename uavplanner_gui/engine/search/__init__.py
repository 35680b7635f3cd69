"""The two-stage search: stage A places the hover points, stage B groups them into circles."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from uavplanner_gui.engine.layout import Control, Layout, Step
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.bound.lagrangian import coverage_upper_bound
from uavplanner_gui.engine.search.cells.solver import for_first_stages, with_cells, without_sharing
from uavplanner_gui.engine.search.circles.grouping import best_circles
from uavplanner_gui.engine.search.paper.baselines import genetic, greedy
from uavplanner_gui.engine.search.paper.rounds import SwarmSettings, run_rounds
from uavplanner_gui.engine.search.paper.swarm import run_swarm
from uavplanner_gui.engine.search.placement.solver import run_auto

__all__ = ["SwarmSettings", "best_circles", "coverage_upper_bound", "roughly", "run_swarm", "search"]

_SOLVERS: dict[str, Callable[[Problem, Control], Layout]] = {
    "auto": run_auto,
    "pso": partial(run_swarm, settings=SwarmSettings()),
    "ga": partial(run_rounds, settings=SwarmSettings(), method=genetic),
    "greedy": partial(run_rounds, settings=SwarmSettings(), method=greedy),
}


def search(problem: Problem, solver: str, control: Control) -> Layout:
    """A feasible layout. The same seed gives the same one, unless the search is stopped."""
    radio = problem.coverage.radio
    if radio.demand_bps is None and radio.backhaul is None:
        return _SOLVERS[solver](problem, control)
    rounds = [0]

    def report(step: Step, offset: int = 0) -> None:
        rounds.append(step.round + offset)
        control.report(replace(step, round=rounds[-1]))

    plain, share = for_first_stages(problem) if solver == "auto" else (without_sharing(problem), 1.0)
    layout = _SOLVERS[solver](plain, replace(control, report=report, effort=control.effort * share))
    later = replace(control, report=partial(report, offset=rounds[-1]))
    return with_cells(problem, layout, later, moves_points=solver == "auto")


def roughly(problem: Problem, control: Control) -> Layout:
    """Without interference or the backhaul, so its people are only an estimate."""
    return run_auto(without_sharing(problem), control)
