"""Checks of what the team has: every battery is followed from flight to charger to flight."""

import heapq
import math
from collections.abc import Iterator

from uavplanner_gui.engine.replay.legs import ROUNDING_S, Legs, fault_of
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Plan

_LAUNCH_S = 60.0


def batteries(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """Each flight lands as late as it may, and the next takes off on time."""
    operation = plan.scenario.operation
    free_s = [-math.inf] * min(operation.chargers or len(plan.flights), len(plan.flights))
    full_after_s = dict.fromkeys(range(len(plan.flights)), math.inf)
    for index in sorted(full_after_s, key=lambda index: plan.flights[index].landing_s):
        if not plan.flights[index].lost:
            from_s = max(free_s[0], plan.flights[index].landing_s + operation.late_s)
            full_after_s[index] = from_s + plan.scenario.drone.on_charger_s
            heapq.heapreplace(free_s, full_after_s[index])
    full_s: dict[str, float] = {}
    for index, flight in sorted(enumerate(plan.flights), key=lambda each: each[1].launch_s):
        if flight.launch_s < full_s.get(flight.battery, -math.inf) - ROUNDING_S:
            yield fault_of(flight, "battery_not_full", battery=flight.battery)
        full_s[flight.battery] = full_after_s[index]
    if len(full_s) > (operation.batteries or math.inf):
        yield fault("too_few_batteries", used=len(full_s), batteries=operation.batteries)


def crews(plan: Plan, legs: Legs) -> Iterator[Fault]:
    operation, flights = plan.scenario.operation, sorted(plan.flights, key=lambda flight: flight.launch_s)
    for earlier, later in zip(flights, flights[operation.crews or len(flights) :], strict=False):
        if later.launch_s - earlier.launch_s - operation.late_s < _LAUNCH_S - ROUNDING_S:
            yield fault_of(later, "too_few_crews")


def drones(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """None launches once it is reported gone, or before the time for which it was reported late."""
    barred = [(drone, change.at_s, math.inf) for change in plan.changes for drone in change.gone]
    barred += [(drone, change.at_s, until_s) for change in plan.changes for drone, until_s in change.ready_s]
    barred += [(flight.drone, flight.landing_s, math.inf) for flight in plan.flights if flight.lost]
    for drone, from_s, until_s in barred:
        for flight in plan.flights:
            if flight.drone == drone and from_s <= flight.launch_s < until_s - ROUNDING_S:
                yield fault_of(flight, "drone_gone")
