"""The one way from a scenario to a verified plan."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

import numpy as np

from uavplanner_gui.engine import precompile, search
from uavplanner_gui.engine.allowance import cautious_budget
from uavplanner_gui.engine.bounds_and_notes import with_bounds_and_notes
from uavplanner_gui.engine.build import build_plan, layout_of
from uavplanner_gui.engine.comparisons import Comparer
from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.kit import within_kit
from uavplanner_gui.engine.layout import SOLVERS, Control, Layout, Progress, Step
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.engine.verify import checked
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.parameters import MAX_DRONES, Goal
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count

# The search only estimates what keeping drones apart will cost. If the schedule then overruns the
# fleet, or cannot part its flights within it, the search runs again with more time on the ground.
_CAUTIONS = (1.0, 2.5, 6.0, 15.0)
_DRAFT_EFFORT = 0.02


def solve(
    scenario: Scenario,
    *,
    solver: str = "auto",
    seed: int = 0,
    time_limit_s: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Plan | Progress | None = None,
    effort: float = 1.0,
) -> Plan:
    """Search, schedule and verify. When stopped or out of time, return the best plan so far.

    `start` is an earlier plan, or the progress of a search, to begin from.
    `effort` scales the work of the `auto` solver.
    Raises `InputError` for a scenario that cannot be used and `InfeasibleError` when no plan meets it.
    """
    _check_options(solver, seed, time_limit_s, effort)
    problem = prepare(scenario)
    precompile.warm_up(solver, only_for=scenario)
    run = _Run(scenario, time_limit_s, progress, should_stop)
    control, comparer = (
        Control(seed=seed, start=_layout_from(start, scenario), effort=effort),
        Comparer(problem),
    )

    def labelled(plan: Plan) -> Plan:
        summary = replace(
            plan.summary, solver=solver, seed=seed, stop_reason=run.stop_reason, solve_s=run.searched_s
        )
        return replace(plan, summary=summary)

    def unlimited(question: Scenario) -> Plan:
        if question is scenario:
            return _best_plan(
                scenario, problem, run, solver, control, lambda plan: comparer.begin(labelled(plan))
            )
        return _best_plan(question, prepare(question), run, solver, control, lambda plan: None)

    with closing(comparer):
        plan = labelled(within_kit(scenario, unlimited))
        plan = with_bounds_and_notes(plan, problem, comparer.result(plan, run.stopped_since))
    _require_goal(plan)
    return plan


def draft(scenario: Scenario, start: Plan) -> Progress:
    """A plan's points, fitted in a moment to a changed scenario. Nothing is scheduled or checked."""
    steps: list[Step] = []
    problem = prepare(scenario)
    control = Control(start=_layout_from(start, scenario), effort=_DRAFT_EFFORT, report=steps.append)
    search.roughly(problem, control)
    return _progress_of(steps[-1], 0.0, problem.airspace, scenario.frame)


def _layout_from(start: Plan | Progress | None, scenario: Scenario) -> Layout | None:
    if isinstance(start, Progress):
        return Layout(scenario.frame.to_metres(start.points), start.circles, start.channels)
    return layout_of(start, scenario) if start is not None and start.scenario.crs == scenario.crs else None


def _best_plan(
    scenario: Scenario,
    problem: Problem,
    run: "_Run",
    solver: str,
    control: Control,
    built: Callable[[Plan], object],
) -> Plan:
    plans: list[Plan] = []
    for caution in _CAUTIONS:
        attempt = replace(problem, budget=cautious_budget(scenario, caution)) if plans else problem
        try:
            layout = run.search(attempt, solver, control)
            control = replace(control, start=layout)
            built(unchecked := build_plan(scenario, layout))
            plans.append(checked(unchecked))
        except InfeasibleError:
            if not plans:
                raise
            break
        overrun, conflicts = _shortcomings(plans[-1])
        if not overrun and (not conflicts or scenario.goal.drones is None or run.stop_reason != "converged"):
            break
    within_fleet = [each.summary.people_covered for each in plans if not _shortcomings(each)[0]]
    plan = min(plans, key=lambda each: (*_shortcomings(each), -each.summary.people_covered))
    traded = max(within_fleet, default=0.0) - plan.summary.people_covered
    return replace(plan, notes=(Note("traded", people=traded),) if traded >= 0.5 else ())


class _Run:
    """The clock, the stopping rules and the progress of one solve."""

    def __init__(
        self,
        scenario: Scenario,
        time_limit_s: float | None,
        progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._frame, self._progress, self._cancelled = scenario.frame, progress, should_stop
        self._began_s = time.perf_counter()
        self._deadline_s = self._began_s + (np.inf if time_limit_s is None else time_limit_s)
        self.stop_reason = "converged"
        self.searched_s = 0.0

    def search(self, problem: Problem, solver: str, control: Control) -> Layout:
        def report(step: Step) -> None:
            if self._progress is not None:
                elapsed_s = time.perf_counter() - self._began_s
                self._progress(_progress_of(step, elapsed_s, problem.airspace, self._frame))

        began_s = time.perf_counter()
        layout = search.search(
            problem, solver, replace(control, should_stop=self._should_stop, report=report)
        )
        self.searched_s += time.perf_counter() - began_s
        return layout

    def stopped_since(self) -> bool:
        """Whether a stop has come after the search ended."""
        return self.stop_reason != "cancelled" and self._cancelled is not None and self._cancelled()

    def _should_stop(self) -> bool:
        checkpoint()
        if self._cancelled is not None and self._cancelled():
            self.stop_reason = "cancelled"
        elif time.perf_counter() >= self._deadline_s:
            self.stop_reason = "time_limit"
        return self.stop_reason != "converged"


def _progress_of(step: Step, elapsed_s: float, airspace: Airspace, frame: Frame) -> Progress:
    points = step.layout.points
    chains = step.layout.circles_in_order
    circle_of = {stop: index for index, chain in enumerate(chains) for stops in chain for stop in stops}
    return Progress(
        stage=step.stage,
        round=step.round,
        elapsed_s=elapsed_s,
        value=step.value,
        people=step.people,
        drones=step.drones,
        points=frame.from_metres(points),
        circle_of_point=tuple(circle_of[index] for index in range(len(points))),
        routes=tuple(
            tuple(frame.from_metres(airspace.tour(points[list(stops)])) for stops in chain)
            for chain in chains
        ),
        circles=step.layout.circles,
        channels=step.layout.channels,
    )


def _check_options(solver: str, seed: int, time_limit_s: float | None, effort: float) -> None:
    if solver not in SOLVERS:
        raise InputError(f"There is no solver {solver!r}. Choose one of {', '.join(SOLVERS)}.")
    if not 0 <= seed < 2**63:
        raise InputError(f"The seed is {seed}. Give a whole number from 0 to {2**63 - 1}.")
    if time_limit_s is not None and not time_limit_s > 0:
        raise InputError(f"The time limit is {time_limit_s:g} s. Give more than 0, or none.")
    if not 0 < effort < np.inf:
        raise InputError(f"The effort is {effort:g}. Give a number above 0; 1 is usual.")


def _shortcomings(plan: Plan) -> tuple[int, bool]:
    overrun = max(0, plan.summary.drones - (plan.scenario.goal.drones or plan.summary.drones))
    return overrun, bool(plan.verdict and plan.verdict.conflicts)


def _require_goal(plan: Plan) -> None:
    goal, summary = plan.scenario.goal, plan.summary
    drones, share = count(summary.drones, "drone"), summary.people_covered / summary.people_total
    if goal.drones is not None and summary.drones > goal.drones:
        cause = f"With its pads and lanes this plan takes {drones}, not {goal.drones}. Allow more drones."
    elif goal.coverage is not None and share < goal.coverage * (1 - 1e-9):
        people = count(summary.people_covered, "person", "people")
        found = f"{np.floor(1000 * share + 1e-9) / 1000:.1%} ({people}) with {drones}"
        cause = (
            f"{100 * goal.coverage:g}% of the people cannot be kept connected. The most found reachable is "
            f"{found}. {' '.join(plan.notes)} Lower the share, widen the radius, or move the station."
            if summary.stop_reason == "converged"
            else f"The search was stopped before it reached {100 * goal.coverage:g}% of the people. "
            f"It had got to {found}. Let it run for longer."
        )
    else:
        return
    met = Goal(kind="coverage", drones=summary.drones) if summary.drones <= MAX_DRONES else goal
    best = replace(plan, scenario=plan.scenario.replace(goal=met))
    raise InfeasibleError(cause.replace("  ", " "), best)
