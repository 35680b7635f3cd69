"""What a report does to the flights that have been launched, and to the drones."""

from dataclasses import replace

import numpy as np

from uavplanner_gui.engine.replan.dangers import danger_to
from uavplanner_gui.model.arrays import frozen
from uavplanner_gui.model.clock import mission_time
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.mission import flights_by_drone
from uavplanner_gui.model.plan import Change, Flight, Plan, Visit
from uavplanner_gui.model.report import Report
from uavplanner_gui.model.scenario import Scenario

_SHORTEST_LEG_S = 1e-3


def after_report(plan: Plan, report: Report) -> Plan:
    """In the new conditions, with the timetable to come as it was."""
    _check(plan, report)
    at_s, before = report.at_s, plan.scenario
    flights, ready_s = list(plan.flights), {}
    for drone, own in flights_by_drone(plan).items():
        past, coming = [f for f in own if f.launch_s < at_s], [f for f in own if f.launch_s >= at_s]
        if drone in report.unlaunched and past:
            flights.remove(past[-1])
            coming.insert(0, past[-1])
        if drone in report.late_s:
            ready_s[drone] = (coming[0].launch_s if coming else at_s) + report.late_s[drone]
    change = Change(
        at_s,
        (before.operation.wind_mps, before.operation.wind_from_deg),
        len(before.no_fly),
        tuple(dict.fromkeys([*report.lost, *report.grounded])),
        tuple(ready_s.items()),
        len(plan.points),
    )
    plan = replace(plan, scenario=_scenario_after(before, report), changes=(*plan.changes, change))
    for index, flight in enumerate(flights):
        if flight.launch_s < at_s < flight.landing_s:
            if flight.drone in report.lost:
                flights[index] = _lost(plan.scenario, flight, at_s)
            elif danger := danger_to(plan, flight):
                time_s, cause = danger
                flights[index] = replace(_serving_until(flight, time_s), turn_home_s=time_s, danger=cause)
    return replace(plan, flights=tuple(flights))


def ready_times_s(plan: Plan) -> dict[str, float]:
    """When each drone that is left can next launch. The team may have more than the plan has needed."""
    at_s, scenario = plan.replanned_s, plan.scenario
    ground_s = scenario.drone.turnaround_s + Lanes.of(scenario).spread_s
    ready_s = dict.fromkeys(drones_of(plan, scenario.goal.drones or 0), at_s)
    waits = [(flight.drone, flight.landing_s + ground_s) for flight in plan.flights if flight.launch_s < at_s]
    for drone, time_s in (*waits, *(late for change in plan.changes for late in change.ready_s)):
        ready_s[drone] = max(ready_s[drone], time_s)
    return {drone: time_s for drone, time_s in ready_s.items() if drone not in plan.drones_gone}


def drones_of(plan: Plan, at_least: int = 0) -> list[str]:
    """Some of the fleet may have no flight in the timetable."""
    fleet = max(plan.summary.drones, at_least)
    numbered = (f"D{number}" for number in range(1, fleet + 1))
    return list(dict.fromkeys([*flights_by_drone(plan), *numbered]))[:fleet]


def _check(plan: Plan, report: Report) -> None:
    from_s, to_s = plan.flights[0].launch_s, plan.scenario.operation.duration_s
    if not from_s < report.at_s <= to_s:
        raise InputError(
            f"The time {report.at_s:,.0f} s is outside the mission, which runs from its first launch at "
            f"{from_s:,.0f} s until {to_s:,.0f} s."
        )
    if report.at_s < plan.replanned_s:
        raise InputError(
            f"This plan was last changed at {mission_time(plan.replanned_s)}. Give a later time."
        )
    drones = drones_of(plan)
    for drone in (*report.lost, *report.grounded, *report.late_s, *report.unlaunched):
        if drone not in drones:
            raise InputError(f"There is no drone {drone!r:.40}. This plan has {drones[0]} to {drones[-1]}.")
    for drone, late_s in report.late_s.items():
        if not 0 <= late_s <= 7 * 86_400:
            raise InputError(f"{drone} cannot be {late_s:g} s late. Give from 0 seconds to a week.")
    launched = [flight.drone for flight in plan.flights if flight.launch_s < report.at_s]
    if sorted(launched) == sorted(set(launched) & set(report.unlaunched)):
        raise InputError("Nothing has been launched yet. Move the start of the mission, or plan again.")


def _scenario_after(scenario: Scenario, report: Report) -> Scenario:
    if not (report.wind or report.zones or report.crowds):
        return scenario
    wind = dict(zip(("wind_mps", "wind_from_deg"), report.wind or (), strict=False))
    after = scenario.replace(
        operation=scenario.operation.replace(**wind),
        no_fly=(*scenario.no_fly, *report.zones),
        clusters=(*scenario.clusters, *report.crowds),
    )
    if report.crowds and len(after.users_in_area) == len(scenario.users_in_area):
        raise InputError("The new crowd is outside the service area, where no drone may hover.")
    return after


def _serving_until(flight: Flight, time_s: float) -> Flight:
    serves = (Visit(each.point, min(each.from_s, time_s), min(each.to_s, time_s)) for each in flight.serves)
    return replace(flight, serves=tuple(serves))


def _lost(scenario: Scenario, flight: Flight, at_s: float) -> Flight:
    rows = flight.track
    kept = max(1, int(np.searchsorted(rows[:, 0], at_s - _SHORTEST_LEG_S)))
    last = at_s, *flight.path.place_at(at_s, scenario.geographic)
    cut = replace(
        flight, track=frozen(np.vstack([rows[:kept], last])), lost=True, turn_home_s=None, danger=None
    )
    return _serving_until(cut, at_s)
