"""People covered against the size of the fleet."""

from collections.abc import Callable, Iterator

from uavplanner_gui.engine.interruption import interruptible
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.errors import CancelledError, InfeasibleError
from uavplanner_gui.model.parameters import MAX_DRONES, Goal
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

_LEAST_LARGEST_FLEET = 60


def fleet_curve(
    scenario: Scenario,
    *,
    seed: int = 0,
    found: Callable[[Plan], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> list[Plan]:
    """Verified plans in which more drones cover more people, until everybody in reach is covered."""
    problem = prepare(scenario.replace(goal=Goal(kind="coverage", drones=MAX_DRONES)))
    reachable = problem.users[problem.in_reach, 2].sum()
    plans: list[Plan] = []
    refusal = None
    for drones in _fleet_sizes(scenario.goal):
        question = scenario.replace(goal=Goal(kind="coverage", drones=drones))
        try:
            with interruptible(should_stop):
                plan = solve(question, seed=seed, should_stop=should_stop)
        except CancelledError:
            return plans
        except InfeasibleError as error:
            refusal = error
            continue
        if plan.summary.stop_reason == "cancelled":
            return plans
        if not plans or _extends(plan, plans[-1]):
            plans.append(plan)
            if found is not None:
                found(plan)
        if plan.summary.people_covered >= reachable * (1 - 1e-9):
            break
    if not plans and refusal is not None:
        raise refusal
    return plans


def _extends(plan: Plan, last: Plan) -> bool:
    return (
        plan.summary.people_covered > last.summary.people_covered
        and plan.summary.drones > last.summary.drones
    )


def _fleet_sizes(goal: Goal) -> Iterator[int]:
    """Every size at first, then steps of an eighth, which stop at the operator's own fleet on the way."""
    own = goal.drones or 0
    largest = min(MAX_DRONES, max(_LEAST_LARGEST_FLEET, 2 * own, 3 * (goal.points or 0)))
    drones = 1
    while drones <= largest:
        yield drones
        following = drones + max(1, drones // 8)
        drones = own if drones < own < following else following
