"""What if a drone is lost?"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uavplanner_gui.engine import search
from uavplanner_gui.engine.build import build_plan, layout_of
from uavplanner_gui.engine.layout import Layout
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import CancelledError, InfeasibleError
from uavplanner_gui.model.parameters import MAX_DRONES, Goal
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.service import service_of


@dataclass(frozen=True, eq=False)
class Loss:
    plan: Plan
    moved: int  # hover points that are not where one was before
    lost_users: Floats  # rows of (x, y, people) that were covered and no longer are
    people_lost: float  # served before and not after, whoever else gains


def lose_drone(plan: Plan, *, should_stop: Callable[[], bool] | None = None) -> Loss:
    """The plan for one drone fewer. No point moves if giving up the least needed ones is enough.

    The points that stay keep their ids. Pinned points are the last to go.
    """
    if plan.summary.drones < 2:
        raise InfeasibleError("The plan has only one drone. Without it nobody stays connected.")
    scenario = plan.scenario.replace(
        goal=Goal(kind="coverage", drones=min(plan.summary.drones - 1, MAX_DRONES))
    )
    points = layout_of(plan, scenario).points
    kept = list(range(len(points)))
    smaller = None
    while kept and smaller is None:
        if should_stop is not None and should_stop():
            raise CancelledError
        smaller = _plan_with(plan, scenario, points, kept)
        if smaller is None:
            kept.remove(_least_needed(scenario, points, kept))
    if smaller is None:
        smaller = solve(scenario.replace(pinned=()), start=plan, should_stop=should_stop)

    before, after = service_of(plan), service_of(smaller)
    were = {point.position for point in plan.points}
    return Loss(
        plan=smaller,
        moved=sum(point.position not in were for point in smaller.points),
        lost_users=scenario.users_in_area[(before.owner >= 0) & (after.owner < 0)],
        people_lost=float(np.maximum(0, before.served - after.served).sum()),
    )


def _least_needed(scenario: Scenario, points: Floats, kept: list[int]) -> int:
    def people_without(index: int) -> float:
        others = points[[other for other in kept if other != index]]
        return float(coverage_of(scenario).serve(scenario.users_in_metres, others).people.sum())

    return max([index for index in kept if index >= len(scenario.pinned)] or kept, key=people_without)


def _plan_with(plan: Plan, scenario: Scenario, points: Floats, kept: list[int]) -> Plan | None:
    """The plan over these of the points, if the smaller fleet can fly it."""
    scenario = scenario.replace(
        pinned=[scenario.pinned[index] for index in kept if index < len(scenario.pinned)]
    )
    problem = prepare(scenario)
    circles = search.best_circles(
        problem, points[kept], objective="fleet", rotation=scenario.operation.rotation
    )
    smaller = build_plan(scenario, Layout(points[kept], circles), [plan.points[index] for index in kept])
    if smaller.summary.drones >= plan.summary.drones:
        return None
    smaller = verify(smaller)
    return smaller if smaller.flyable else None  # a relay may have gone
