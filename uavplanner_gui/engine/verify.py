"""The verdict on a plan: the replay of its flights, and an audit of its figures against the model."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from uavplanner_gui.engine.airspace import airspace_of
from uavplanner_gui.engine.bounds_and_notes import with_bounds_and_notes
from uavplanner_gui.engine.build import layout_of, scored, with_flights
from uavplanner_gui.engine.logistics import logistics
from uavplanner_gui.engine.replay import replay
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.kit import with_batteries
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.notes import Note, as_note, fault
from uavplanner_gui.model.plan import Circle, Fault, Footprint, Plan, Slack, Verdict
from uavplanner_gui.model.rotation import Budget

_ROUNDING = 1e-6
_SOLVER_TOLERANCE = 1e-5
_SAME_PLACE_M = 0.02


def verify(plan: Plan) -> Plan:
    """The plan with its verdict and, unless it failed, its logistics, bounds and notes worked out afresh."""
    found = checked(replace(plan, recount=False))
    codes = [as_note(each.message).code for each in found.verdict.faults] if found.verdict else []
    if plan.recount and codes == ["not_connected"]:
        found = checked(_recounted(found))
    return with_bounds_and_notes(found) if found.flyable else found


def checked(plan: Plan) -> Plan:
    current = plan.scenario
    plan = replace(
        plan, scenario=plan.stages[0][1]
    )  # its circles and figures are those of the first conditions
    try:
        claims = list(_misplaced(plan))
        if not claims:
            true = scored(plan)
            plan = _with_outlines(replace(plan, circles=tuple(map(_completed, plan.circles, true.circles))))
            plan = _with_cells(plan, true)
            claims = [*_false_circles(plan, true), *_false_figures(plan, true)]
        if not plan.flights and not claims:
            plan = with_flights(plan)
    except PlannerError as error:
        claims = [fault("refused", text=str(error))]
    plan = replace(plan, scenario=current, flights=with_batteries(current, plan.flights))
    verdict = replay(plan)
    if claims:
        faults = (*verdict.faults, *claims) if plan.flights else tuple(claims)
        verdict = Verdict(faults, verdict.conflicts, Slack(0.0, 0.0, 0.0))
    return replace(plan, verdict=verdict, logistics=None if verdict.faults else logistics(plan))


def _recounted(plan: Plan) -> Plan:
    """In format version 1 a relief served from one gap beside its point, so only a smaller disc is sure."""
    sure = Footprint(max(_SAME_PLACE_M, plan.scenario.operation.radius_m - Lanes.of(plan.scenario).gap_m))
    points = tuple(replace(point, footprint=sure) for point in plan.points)
    note = Note("recounted", people=plan.summary.people_covered)
    return scored(replace(plan, points=points, notes=(*plan.notes, note)))


def _completed(circle: Circle, true: Circle) -> Circle:
    """A file need not give these two."""
    efficiency = circle.efficiency_bit_per_j or true.efficiency_bit_per_j
    return replace(circle, efficiency_bit_per_j=efficiency, routes=circle.routes or true.routes)


def _with_cells(plan: Plan, true: Plan) -> Plan:
    """Several ways of sharing people out can be equally good, so those figures are taken afresh."""
    summary = replace(plan.summary, people_in_range=true.summary.people_in_range)
    points = [
        replace(
            point,
            load=right.load,
            throughput_bps=right.throughput_bps,
            via=right.via and (point.via or right.via),
        )
        for point, right in zip(plan.points, true.points, strict=True)
    ]
    if plan.scenario.radio.demand_bps is not None:
        points = [
            replace(point, people=right.people) for point, right in zip(points, true.points, strict=True)
        ]
        if summary.people_covered <= true.summary.people_covered * (1 + _SOLVER_TOLERANCE):
            summary = replace(summary, people_covered=true.summary.people_covered)
    return replace(plan, points=tuple(points), summary=summary)


def _with_outlines(plan: Plan) -> Plan:
    """A file holds only the radius of a footprint. Its outline follows from the ground."""
    coverage, positions = coverage_of(plan.scenario), layout_of(plan, plan.scenario).points
    points = (
        replace(point, footprint=replace(coverage.footprint(xy), radius_m=point.footprint.radius_m))
        for point, xy in zip(plan.points, positions, strict=True)
    )
    return replace(plan, points=tuple(points))


def _misplaced(plan: Plan) -> Iterator[Fault]:
    scenario = plan.scenario
    area, points = scenario.frame.shape_to_metres(scenario.area), layout_of(plan, scenario).points
    # A point that a replan added may have come into range with a change of wind.
    longest_s = np.inf if plan.changes else Budget.of(scenario.drone, scenario.operation).longest_travel_s(0)
    trips = zip(plan.points, shapely.points(points), airspace_of(scenario).round_trips_s(points), strict=True)
    for point, spot, trip_s in trips:
        if area.distance(spot) > _SAME_PLACE_M:
            yield fault("point_outside", point=point.id)
        elif np.isnan(ground_of(scenario).heights_m(spot.coords[0])) or trip_s >= longest_s:
            yield fault("point_unreachable", point=point.id)
    for number, pin in enumerate(scenario.frame.to_metres(scenario.pinned), 1):
        if np.hypot(*(points - pin).T).min() > _SAME_PLACE_M:
            yield fault("pin_dropped", number=number)


def _false_circles(plan: Plan, true: Plan) -> Iterator[Fault]:
    scenario = plan.scenario
    airspace, layout = airspace_of(scenario), layout_of(plan, scenario)
    budget = Budget.of(scenario.drone, scenario.operation)
    for circle, model, chain in zip(plan.circles, true.circles, layout.circles, strict=True):
        sorties = airspace.sorties(layout.points, chain)
        if plan.changes and not circle.drones:  # added by a replan, and flown by the others' drones
            continue
        longest_s, needed = budget.hover_s(sorties), budget.drones(sorties, circle.hover_s)
        if circle.hover_s > longest_s + _ROUNDING * max(1.0, abs(longest_s)):
            yield fault("long_hover", circle=circle.id, hover_s=circle.hover_s, longest_s=longest_s)
        if circle.drones < needed:
            yield fault("small_circle", circle=circle.id, drones=circle.drones, needed=needed)
        shown, flown = (
            [shapely.MultiPoint(scenario.frame.to_metres(r)) for r in c.routes] for c in (circle, model)
        )
        if len(shown) != len(flown) or (
            plan.flights and not shapely.equals_exact(shown, flown, _SAME_PLACE_M).all()
        ):
            yield fault("false_route", circle=circle.id)
    if plan.summary.drones != true.summary.drones:
        yield fault("fleet_sum", drones=plan.summary.drones)


def _false_figures(plan: Plan, true: Plan) -> Iterator[Fault]:
    said, model, operation = plan.summary, true.summary, plan.scenario.operation
    figures = [
        ("people covered", said.people_covered, model.people_covered),
        ("people in the area", said.people_total, model.people_total),
        ("efficiency", said.efficiency_bit_per_j, model.efficiency_bit_per_j),
        ("delivered bits a joule", said.delivered_bit_per_j, model.delivered_bit_per_j),
        ("lower bound on the fleet", said.drones_lower_bound, model.drones_lower_bound),
    ]
    for point, right in zip(plan.points, true.points, strict=True):
        radius_m = point.footprint.radius_m
        figures.append((f"people at point {point.id}", point.people, right.people))
        figures.append((f"capacity at point {point.id}", point.capacity_bps, right.capacity_bps))
        figures.append((f"height of point {point.id}", point.height_m, operation.altitude_m))
        figures.append((f"ground under point {point.id}", point.ground_m, right.ground_m))
        figures.append((f"radius of point {point.id}", radius_m, min(radius_m, operation.radius_m)))
    for circle, exact in zip(plan.circles, true.circles, strict=True):
        figures.append((f"length of circle {circle.id}", circle.length_m, exact.length_m))
        figures.append(
            (f"efficiency of circle {circle.id}", circle.efficiency_bit_per_j, exact.efficiency_bit_per_j)
        )
    for what, claimed, value in figures:
        if not math.isclose(claimed, value, rel_tol=_ROUNDING, abs_tol=_ROUNDING):
            yield fault("false_figure", what=what, claimed=claimed, true=value)
