"""The best plan that the team's batteries, chargers and crews can fly."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from uavplanner_gui.engine.build import build_plan, layout_of
from uavplanner_gui.engine.dispatch.board import Board
from uavplanner_gui.engine.dispatch.reliefs import dispatch, duties_of
from uavplanner_gui.engine.dispatch.sortie import Sortie
from uavplanner_gui.engine.verify import checked
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.gaps import gaps_of
from uavplanner_gui.model.kit import LAUNCH_S, Usage
from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.parameters import MAX_DRONES, Goal
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count

_NEARLY = 1.15  # a plan that asks for more than this of the kit has no larger one that fits
_EARLIEST_S = -1e6


def within_kit(scenario: Scenario, solve: Callable[[Scenario], Plan]) -> Plan:
    """`solve` knows nothing of the kit. It is asked for smaller and smaller plans, until one fits."""
    operation, goal = scenario.operation, scenario.goal
    if not (operation.batteries or operation.chargers or operation.crews):
        return solve(scenario)
    unlimited = scenario.replace(operation=operation.replace(batteries=None, chargers=None, crews=None))
    whole = solve(unlimited)
    by_points = goal.kind == "efficiency"
    top = len(whole.points) if by_points else min(goal.drones or whole.summary.drones, MAX_DRONES)

    @cache
    def sized(size: int) -> Plan | None:
        smaller = Goal(kind="efficiency", points=size) if by_points else Goal(kind="coverage", drones=size)
        try:
            plan = whole if size == top else solve(unlimited.replace(goal=smaller))
        except InfeasibleError:
            return None
        return replace(plan, scenario=scenario) if len(plan.points) <= (goal.points or np.inf) else None

    if fitted := _fitted(sized(top)):
        return fitted
    sizes = range(max(1, len(scenario.pinned)), top)
    sizes = sizes[: bisect_left(sizes, True, key=lambda size: _hopeless(sized(size)))]
    found: list[Plan] = []
    for size in sizes[::-1]:
        last = bool(found)  # a smaller plan now and then connects more, so one more is tried
        found += filter(None, [_fitted(sized(size))])
        if last or (found and by_points):
            break
    if not found:
        smallest = next(filter(None, map(sized, range(sizes.start, top))), replace(whole, scenario=scenario))
        raise InfeasibleError(_least_kit(smallest))

    best = max(found, key=lambda plan: plan.summary.people_covered)
    value = (
        (lambda plan: len(plan.points)) if by_points else (lambda plan: round(plan.summary.people_covered))
    )
    larger = filter(None, map(sized, range(len(best.points) if by_points else best.summary.drones, top + 1)))
    better = next((plan for plan in larger if value(plan) > value(best)), None)
    if better is None:
        return best
    gain = value(better) - value(best)
    note = Note(
        "kit_limits_points" if by_points else "kit_binds", more=_lacking(better), people=gain, points=gain
    )
    return replace(best, notes=(note, *best.notes))


def _hopeless(plan: Plan | None) -> bool:
    if plan is None:
        return False
    operation, usage = plan.scenario.operation, Usage.of(plan.scenario, plan.flights)
    window_s = LAUNCH_S + operation.late_s
    crews = len(plan.flights) * window_s / (np.ptp(usage.launch_s) + window_s)
    batteries = usage.batteries(operation.chargers) - 1
    return bool(
        crews > _NEARLY * (operation.crews or np.inf) or batteries > _NEARLY * (operation.batteries or np.inf)
    )


def _batteries(plan: Plan, chargers: int | None) -> int:
    in_drones = len({flight.drone for flight in plan.flights})
    return max(in_drones, Usage.of(plan.scenario, plan.flights).batteries(chargers))


def _for_crews(plan: Plan) -> Plan | None:
    """The same points with a timetable that the crews can keep, if one is found within the fleet."""
    return next(filter(None, map(_parted, _timetables(plan))), None)


def _timetables(plan: Plan) -> Iterator[Plan]:
    """As it is; with each circle's launches evenly spaced; and so with all the sorties in one circle."""
    yield plan
    scenario, layout = plan.scenario, layout_of(plan, plan.scenario)
    joined = (tuple(stops for chain in layout.circles for stops in chain),)
    for circles in dict.fromkeys([layout.circles, *[joined] * (scenario.operation.rotation == "shared")]):
        with suppress(InfeasibleError):
            even = build_plan(scenario, replace(layout, circles=circles), plan.points)
            if even.summary.drones <= (scenario.goal.drones or np.inf):
                yield even


def _parted(plan: Plan) -> Plan | None:
    """With launches moved apart where there are too many at once. None if that would break the service."""
    if Usage.of(plan.scenario, plan.flights).crews <= (plan.scenario.operation.crews or np.inf):
        return plan
    scenario = plan.scenario.replace(operation=plan.scenario.operation.replace(batteries=None))
    sorties = {name: Sortie(scenario, flight) for name, flight in plan.sorties.items()}
    duties = list(duties_of(plan, sorties, -np.inf).values())
    pools = {c.id: {f.drone: _EARLIEST_S for f in plan.flights if f.circle == c.id} for c in plan.circles}
    flights = dispatch(Board(scenario, (), pools), duties, (), _EARLIEST_S, may_shorten=False)
    parted = replace(plan, flights=tuple(flights))
    return None if gaps_of(parted) else parted


def _fitted(plan: Plan | None) -> Plan | None:
    if plan is None or _hopeless(plan):
        return None
    operation, crowded = plan.scenario.operation, bool(plan.verdict and plan.verdict.conflicts)
    found = _for_crews(plan)
    if found is None or _batteries(found, operation.chargers) > (operation.batteries or np.inf):
        return None
    found = checked(replace(found, flights=tuple(replace(flight, battery="") for flight in found.flights)))
    return found if found.verdict and (crowded or not found.verdict.conflicts) else None


def _crews(plan: Plan) -> tuple[int, Plan]:
    """The fewest that fly it, but not fewer than the team has; and its timetable with those."""
    operation = plan.scenario.operation
    crews = operation.crews or Usage.of(plan.scenario, plan.flights).crews
    while True:
        scenario = plan.scenario.replace(operation=operation.replace(crews=crews))
        if spread := _for_crews(replace(plan, scenario=scenario)):
            return crews, spread
        crews += 1


def _lacking(plan: Plan) -> str:
    """What to add to the kit for this plan: each thing that does it alone, or else several together."""
    operation, (crews, plan) = plan.scenario.operation, _crews(plan)
    batteries, chargers = operation.batteries or len(plan.flights), operation.chargers
    ways = []
    if (needed := _batteries(plan, chargers)) > batteries:
        ways.append(count(needed - batteries, "more battery", "more batteries"))
        least = max(batteries, _batteries(plan, None))
        if chargers and least < needed:
            more = (Usage.of(plan.scenario, plan.flights).chargers(least) or least) - chargers
            too = f"{count(least - batteries, 'more battery', 'more batteries')} and " * (least > batteries)
            ways.append(too + count(more, "more charger"))
    text = ", or ".join(ways)
    if operation.crews and crews > operation.crews:
        return count(crews - operation.crews, "more crew") + (f", with {text}" if text else "")
    return text


def _least_kit(plan: Plan) -> str:
    usage, batteries = Usage.of(plan.scenario, plan.flights), _batteries(plan, None)
    return (
        f"The kit is too small. The smallest plan, {count(len(plan.points), 'hover point')} with "
        f"{count(plan.summary.drones, 'drone')}, takes at least {count(batteries, 'battery', 'batteries')}, "
        f"and with those {count(usage.chargers(batteries) or 1, 'charger')} and "
        f"{count(usage.crews, 'crew')}. Add {_lacking(plan)}, or shorten the mission."
    )
