"""Checks of the flights together: is every point always served, by drones that exist and are ready?"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress, pairwise

import numpy as np

from uavplanner_gui.engine.replay.legs import ROUNDING_S, Legs, fault_of, spans
from uavplanner_gui.engine.replay.people import hover_places, is_at
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Flight, Plan


def overlaps(plan: Plan, late_s: float) -> Iterator[tuple[str, float, float]]:
    """Each change of drone at a point: its id, when service would end, and how long both are there.

    That is at the worst, with the one that leaves on time and its relief `late_s` late. A negative overlap
    is a gap. The mission's start and end count as changes that need no handover. What falls within one of
    the plan's listed gaps is left out.
    """
    listed = defaultdict(list)
    for gap in plan.gaps:
        listed[gap.point].append((gap.from_s - ROUNDING_S, gap.to_s + ROUNDING_S))
    for point, time_s, overlap_s in _overlaps(plan, late_s):
        resumes_s = min(time_s - min(overlap_s, 0.0), plan.scenario.operation.duration_s)
        if not any(from_s <= time_s and resumes_s <= to_s for from_s, to_s in listed[point]):
            yield point, time_s, overlap_s


def _overlaps(plan: Plan, late_s: float) -> Iterator[tuple[str, float, float]]:
    visits = defaultdict(list)
    for flight in plan.flights:
        for visit in flight.serves:
            if visit.to_s > visit.from_s + late_s:
                visits[visit.point].append((visit.from_s + late_s, visit.to_s))
    end_s = plan.scenario.operation.duration_s
    for point in plan.points:
        served_until_s = 0.0
        for from_s, to_s in sorted(visits[point.id]):
            if to_s > served_until_s < end_s - ROUNDING_S:
                if served_until_s > 0 or from_s > ROUNDING_S:
                    yield point.id, served_until_s, served_until_s - from_s
                served_until_s = to_s
        if served_until_s < end_s - ROUNDING_S:
            yield point.id, served_until_s, served_until_s - end_s


def gaps(plan: Plan, legs: Legs) -> Iterator[Fault]:
    handover_s = plan.scenario.operation.handover_s
    for point, time_s, overlap_s in overlaps(plan, plan.scenario.operation.late_s):
        if overlap_s < -ROUNDING_S:
            yield fault("gap", point=point, from_s=time_s, gap_s=-overlap_s)
        elif overlap_s < handover_s - ROUNDING_S:
            yield fault(
                "short_handover", point=point, time_s=time_s, overlap_s=overlap_s, needed_s=handover_s
            )


def presence(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """A drone that is said to serve must be at its point."""
    spots = dict(zip((point.id for point in plan.points), hover_places(plan), strict=True))
    visits = [(number, visit) for number, flight in enumerate(plan.flights) for visit in flight.serves]
    visits = [(number, visit) for number, visit in visits if visit.from_s != visit.to_s]
    if not visits:
        return
    from_s, to_s = np.array([(visit.from_s, visit.to_s) for _, visit in visits]).T
    # A straight leg is farthest from the point at one of its ends. Pair each visit with its flight's legs.
    firsts, ends = np.searchsorted(legs.flight, [(number, number + 1) for number, _ in visits]).T
    visit, leg = spans(firsts, ends)
    during = (legs.to_s[leg] > from_s[visit] + ROUNDING_S) & (legs.from_s[leg] < to_s[visit] - ROUNDING_S)
    visit, leg = visit[during], leg[during]
    places = np.array([spots[each.point] for _, each in visits])[visit]
    absent = (from_s < legs.from_s[firsts] - ROUNDING_S) | (to_s > legs.to_s[ends - 1] + ROUNDING_S)
    absent[visit[~(is_at(plan, legs.start[leg], places) & is_at(plan, legs.end[leg], places))]] = True
    for number, missed in compress(visits, absent):
        yield fault_of(plan.flights[number], "absent", point=missed.point)


def ground_times(plan: Plan) -> Iterator[tuple[Flight, float]]:
    """Each flight but a drone's first, and how long the drone has been down if all is on time."""
    by_drone: dict[str, list[Flight]] = defaultdict(list)
    for flight in sorted(plan.flights, key=lambda flight: flight.launch_s):
        by_drone[flight.drone].append(flight)
    for flights in by_drone.values():
        yield from ((later, later.launch_s - earlier.landing_s) for earlier, later in pairwise(flights))


def turnarounds(plan: Plan, legs: Legs) -> Iterator[Fault]:
    needed_s = plan.scenario.drone.turnaround_s
    for flight, punctual_s in ground_times(plan):
        if (ground_s := punctual_s - plan.scenario.operation.late_s) < needed_s - ROUNDING_S:
            code = "still_airborne" if ground_s < 0 else "short_turnaround"
            yield fault_of(flight, code, ground_s=ground_s, needed_s=needed_s)


def fleet(plan: Plan, legs: Legs) -> Iterator[Fault]:
    flying = len({flight.drone for flight in plan.flights})
    if flying > plan.summary.drones:
        yield fault("fleet_overrun", flying=flying, drones=plan.summary.drones)
    for circle in plan.circles:
        flights = [flight for flight in plan.flights if flight.circle == circle.id]
        flying = len({flight.drone for flight in flights})
        if flying > circle.drones and not plan.changes:  # a replan takes drones from any circle
            yield fault("circle_overrun", circle=circle.id, flying=flying, drones=circle.drones)
        tours = "|".join(f" {' '.join(sortie)} " for sortie in circle.sorties)
        for flight in flights:
            if f" {' '.join(visit.point for visit in flight.serves)} " not in tours:
                yield fault_of(flight, "unlike_circle", circle=circle.id)
