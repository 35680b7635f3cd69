"""The ways in which a mission might go on, from the one that changes least."""

from collections.abc import Iterator
from dataclasses import replace

from uavplanner_gui.engine import search
from uavplanner_gui.engine.build import build_plan, layout_of
from uavplanner_gui.engine.dispatch.reliefs import Duty, duties_of
from uavplanner_gui.engine.dispatch.sortie import Sortie
from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.replay import flying
from uavplanner_gui.engine.replay.legs import Legs
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.gaps import people_by_point
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.plan import Circle, Flight, HoverPoint, Pad, Plan
from uavplanner_gui.model.report import Report
from uavplanner_gui.model.scenario import Scenario

NOTICE_S = 60.0  # for the crew, before a launch that was not in the timetable
_EFFORT = 0.05
_Duties = dict[tuple[str, ...], Duty]


def options(plan: Plan, report: Report) -> Iterator[tuple[Plan, list[Duty]]]:
    """Each is the plan with any new points and pads, and the sorties to fly."""
    patterns = {flight.sortie: flight for flight in plan.flights if not (flight.lost or flight.danger)}
    sound = {name: Sortie(plan.scenario, flight) for name, flight in patterns.items() if _sound(plan, flight)}
    kept = duties_of(plan, sound, report.at_s)
    yield plan, list(kept.values())

    served = {point for stops in kept for point in stops}
    if len(served) == len(plan.points) and not report.crowds:
        return
    reachable = [point for point in plan.points if point.id in served or _in_reach(plan.scenario, point)]
    wanted = len(report.crowds) + (len(plan.points) - len(reachable)) * bool(report.zones)
    extra = _further_points(plan, reachable, wanted)
    for added in [extra, []] if extra else [[]]:
        if not added and len(served) == len(reachable):
            continue
        try:
            grown, fresh = _scheduled_afresh(plan, reachable, added)
        except PlannerError:
            continue
        missing = [duty for stops, duty in fresh.items() if not served & set(stops)]
        if kept:
            yield grown, [*kept.values(), *(duty._replace(listed=()) for duty in missing)]
        yield grown, [duty._replace(listed=()) for duty in fresh.values()]
        yield grown, list(fresh.values())


def _sound(plan: Plan, flight: Flight) -> bool:
    """Whether its mission file can be flown in the present wind and zones."""
    alone = replace(plan, flights=(flight,), changes=())
    legs = Legs(alone)
    return not any((*flying.tracks(alone, legs), *flying.zones(alone, legs)))


def _pinned(scenario: Scenario, points: list[HoverPoint], more: int = 0) -> Scenario:
    goal = Goal(kind="coverage", points=len(points) + more)
    return scenario.replace(pinned=[point.position for point in points], goal=goal)


def _in_reach(scenario: Scenario, point: HoverPoint) -> bool:
    try:
        prepare(_pinned(scenario, [point]))
    except PlannerError:
        return False
    return True


def _further_points(plan: Plan, points: list[HoverPoint], wanted: int) -> list[HoverPoint]:
    """For new crowds, and in place of points that a zone has taken. Each must bring somebody in."""
    if not wanted:
        return []
    try:
        scenario = _pinned(plan.scenario, points, wanted)
        layout = search.search(prepare(scenario), "auto", Control(effort=_EFFORT))
    except PlannerError:
        return []
    found: list[HoverPoint] = []
    number = max(int("".join(filter(str.isdigit, point.id)) or 0) for point in plan.points)
    for index in range(len(points), len(layout.points)):
        x, y = scenario.frame.from_metres(layout.points[index]).tolist()
        footprint = coverage_of(scenario).footprint(scenario.frame.to_metres((x, y)))
        point = HoverPoint(
            f"P{number + len(found) + 1}", (x, y), 0, 0, scenario.operation.altitude_m, footprint
        )
        channels = (replace(point, channel=channel + 1) for channel in range(scenario.radio.channels))
        best = max(channels, key=lambda each: _people(plan, [*points, *found, each]))
        if _people(plan, [*points, *found, best]) >= _people(plan, [*points, *found]) + 1:
            found.append(best)
    return found


def _people(plan: Plan, points: list[HoverPoint]) -> float:
    return sum(people_by_point(replace(plan, points=tuple(points)), {point.id for point in points}).values())


def _scheduled_afresh(plan: Plan, points: list[HoverPoint], added: list[HoverPoint]) -> tuple[Plan, _Duties]:
    """New routes, holds and times for the points, in their old circles. A new one is a circle by itself."""
    numbers = range(len(plan.circles) + 1, len(plan.circles) + len(added) + 1)
    circles = [
        Circle(f"C{number}", ((p.id,),), 0, 1.0, 0.0) for number, p in zip(numbers, added, strict=True)
    ]
    grown = replace(plan, points=(*plan.points, *added), circles=(*plan.circles, *circles))
    points, scenario = [*points, *added], _pinned(plan.scenario, [*points, *added])
    index = {point.id: number for number, point in enumerate(points)}
    chains = [
        [tuple(index[stop] for stop in stops if stop in index) for stops in circle.sorties]
        for circle in grown.circles
    ]
    layout = Layout(
        layout_of(replace(plan, points=tuple(points), circles=()), scenario).points,
        tuple(tuple(filter(None, chain)) for chain in chains if any(chain)),
    )
    fresh = build_plan(scenario, layout, points)

    pads = {pad.position: pad for pad in plan.pads}
    number = max(int("".join(filter(str.isdigit, pad.id)) or 0) for pad in plan.pads)
    for pad in fresh.pads:
        pads.setdefault(
            pad.position, Pad(f"Pad {number + len(pads) - len(plan.pads) + 1}", pad.position, pad.ground_m)
        )
    pad_ids = {pad.id: pads[pad.position].id for pad in fresh.pads}
    flights = []
    for flight in fresh.flights:
        circle = grown.circles[grown.circle_index(flight.serves[0].point)].id
        name = f"{circle}-{flight.sortie.partition('-')[2]}-r{len(plan.changes)}"
        launch, landing = pad_ids[flight.launch_pad], pad_ids[flight.landing_pad]
        flights.append(replace(flight, circle=circle, sortie=name, launch_pad=launch, landing_pad=landing))
    fresh = replace(fresh, flights=tuple(flights))
    sorties = {name: Sortie(plan.scenario, flight) for name, flight in fresh.sorties.items()}

    hovers_s = {circle.sorties: circle.hover_s for circle in fresh.circles}
    circles = [replace(circle, hover_s=hovers_s[circle.sorties]) for circle in circles]
    grown = replace(
        grown,
        points=(*plan.points, *fresh.points[len(points) - len(added) :]),
        circles=(*plan.circles, *circles),
        pads=tuple(pads.values()),
    )
    return grown, duties_of(fresh, sorties, plan.replanned_s + NOTICE_S)
