"""What a plan's figures should be read against: bounds, the paper's rotation, and who is out of reach."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from uavplanner_gui.engine.comparisons import Comparisons, compare
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.model.backhaul import CUT_OFF
from uavplanner_gui.model.control_link import hidden_from_station
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.gaps import mishap_notes, people_unbroken
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.link_budget import budget_radius_m
from uavplanner_gui.model.notes import DERIVED_NOTES, Note, as_note
from uavplanner_gui.model.plan import Plan, Summary
from uavplanner_gui.model.returns import blocked_returns, named, returns_of
from uavplanner_gui.model.service import Cause, connections_of

_BUSY_PAD_S = 10.0
_MOST_NAMED_POINTS = 8


def with_bounds_and_notes(
    plan: Plan, problem: Problem | None = None, comparisons: Comparisons | None = None
) -> Plan:
    """`problem` and `comparisons` are those of the plan itself, if they are at hand."""
    try:
        problem = problem or prepare(plan.scenario)
        summary = _with_bounds(plan, problem, comparisons or compare(plan, problem))
    except PlannerError:  # a plan from a file may fly closer to the limits than the search would
        summary = replace(
            plan.summary,
            drones_paper_rotation=None,
            people_upper_bound=None,
            people_out_of_reach=0.0,
            held_back={},
        )
    if plan.changes:
        summary = replace(summary, people_unbroken=people_unbroken(plan))
    kept = [note for note in plan.notes if as_note(note).code not in DERIVED_NOTES]
    return replace(plan, summary=summary, notes=tuple(dict.fromkeys([*_notes(plan, summary), *kept])))


def _with_bounds(plan: Plan, problem: Problem, comparisons: Comparisons) -> Summary:
    found, reasons = connections_of(plan), {cause: cause.name.lower() for cause in Cause if cause}
    left_out = problem.users[:, 2] - found.service.served
    too_far = ~problem.in_reach & (found.service.owner < 0)
    held_back = {
        name: float(left_out[(found.causes == cause) & ~too_far].sum()) for cause, name in reasons.items()
    }
    held_back["range"] = float(left_out[too_far].sum())
    return replace(
        plan.summary,
        held_back={
            name: people for name, people in sorted(held_back.items(), key=lambda item: -item[1]) if people
        },
        drones_paper_rotation=comparisons.drones_paper_rotation,
        people_upper_bound=comparisons.people_upper_bound,
        people_out_of_reach=held_back["range"],
    )


def _notes(plan: Plan, summary: Summary) -> Iterator[Note]:
    scenario, operation, ground = plan.scenario, plan.scenario.operation, ground_of(plan.scenario)
    yield from mishap_notes(plan)
    if _leaves_known_airspace(plan):
        yield Note("zones_missing")
    if operation.ceiling_m > (up_to_m := scenario.no_fly_known_up_to_m or np.inf):
        yield Note("zones_above", up_to_m=up_to_m)
    yield from _dangers(plan)  # early, because a single line of notes shows only the first
    radius_m, altitude_m = operation.radius_m, operation.altitude_m
    if (reach_m := budget_radius_m(scenario.radio, altitude_m)) and radius_m >= reach_m + 1:
        yield Note("beyond_link_budget", radius_m=radius_m, reach_m=reach_m, altitude_m=altitude_m)
    if summary.people_out_of_reach:
        code = "out_of_ground" if ground.known else "out_of_reach" if scenario.no_fly else "out_of_range"
        yield Note(code, people=summary.people_out_of_reach)
    users = scenario.users_in_metres
    if unknown := float(users[np.isnan(ground.heights_m(users[:, :2])), 2].sum()):
        yield Note("no_ground_data", people=unknown)
    if (outside := float(scenario.all_users[:, 2].sum()) - summary.people_total) >= 0.5:
        yield Note("outside_area", people=outside)
    relays = {point.via for point in plan.points}
    if (network := connections_of(plan).network) is not None:
        people = np.array([point.people for point in plan.points])
        lost = [people[network.relays(without=index) == CUT_OFF] for index in range(len(people))]
        worst = int(np.argmax([each.sum() for each in lost]))
        yield Note(
            "weakest_link",
            point=plan.points[worst].id,
            people=float(lost[worst].sum()),
            others=len(lost[worst]) - 1,
        )
    if idle := [point.id for point in plan.points if not point.people and point.id not in relays]:
        others = " and others" if len(idle) > _MOST_NAMED_POINTS else ""
        yield Note("idle_points", points=", ".join(idle[:_MOST_NAMED_POINTS]) + others)
    if operation.separation_m and (gap_s := _shortest_pad_gap_s(plan)) < _BUSY_PAD_S:
        yield Note("busy_pad", gap_s=gap_s)


def _dangers(plan: Plan) -> Iterator[Note]:
    if blocked := blocked_returns(plan):
        yield Note("return_crosses_zone", sorties=named(blocked))
    if plan.sorties:
        yield from returns_of(plan).warnings
    hidden = hidden_from_station(plan)
    if hidden.points or hidden.sorties:
        code = "link_blocked" if hidden.points else "link_blocked_on_the_way"
        yield Note(code, points=named(hidden.points), sorties=named(hidden.sorties))


def _leaves_known_airspace(plan: Plan) -> bool:
    known, frame = plan.scenario.no_fly_known, plan.scenario.frame
    if known is None:
        return False
    corners = frame.to_metres([xy for circle in plan.circles for route in circle.routes for xy in route])
    room_m = Lanes.of(plan.scenario).pad_reach_m + plan.scenario.operation.no_fly_margin_m
    return not frame.shape_to_metres(known).covers(shapely.MultiPoint(corners).convex_hull.buffer(room_m))


def _shortest_pad_gap_s(plan: Plan) -> float:
    landings = [(flight.landing_pad, flight.landing_s) for flight in plan.flights if not flight.lost]
    uses = sorted([*((flight.launch_pad, flight.launch_s) for flight in plan.flights), *landings])
    return min((b[1] - a[1] for a, b in pairwise(uses) if a[0] == b[0]), default=np.inf)
