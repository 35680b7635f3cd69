"""Carrying a mission on from a mishap. The flights so far are kept, and the rest are fitted round them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from uavplanner_gui.engine.build import scored
from uavplanner_gui.engine.dispatch.board import Board, Launch
from uavplanner_gui.engine.dispatch.reliefs import Duty, dispatch
from uavplanner_gui.engine.dispatch.sortie import Sortie
from uavplanner_gui.engine.replan.mishaps import after_report, drones_of, ready_times_s
from uavplanner_gui.engine.replan.options import NOTICE_S, options
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model.gaps import gaps_of, people_by_point, way_to_mast
from uavplanner_gui.model.notes import DIFFERENCES, Note, as_note
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.report import Report
from uavplanner_gui.model.returns import named

_WORTH_A_CHANGE = 1.002  # an option that changes more must give this much more service
_OUTDATED_NOTES = (*DIFFERENCES, "kit_binds", "kit_limits_points")


def replan(plan: Plan, report: Report) -> Plan:
    """The whole mission, past and future, on the same clock. Service that cannot be saved is in its `gaps`.

    Raises `InputError` for a time outside the mission or an unknown drone.
    """
    plan.require_flyable()
    changed = after_report(plan, report)
    best, most = changed, -1.0
    for option, duties in options(changed, report):
        people = people_by_point(option, {visit.point for duty in duties for visit in duty.sortie.serves})
        found = _continued(
            option, sorted(duties, key=lambda duty: -_stake(option, people, duty)), report.at_s
        )
        if not {point.id for point in option.points[len(plan.points) :]} <= _visited(found):
            continue
        if (served := _people_seconds(found, people)) > most * _WORTH_A_CHANGE:
            best, most = found, max(served, 0.0)
    notes = [note for note in plan.notes if as_note(note).code not in _OUTDATED_NOTES]
    spares = sorted({flight.drone for flight in best.flights} - set(drones_of(changed)))
    if spares:  # a replanned mission's circles share their drones, so any may count these
        first, *others = best.circles
        best = replace(best, circles=(replace(first, drones=first.drones + len(spares)), *others))
        notes.insert(0, Note("spares", drones=named(spares)))
    best = replace(scored(replace(best, scenario=best.stages[0][1])), scenario=best.scenario)
    return verify(replace(best, notes=(*_differences(plan, best), *notes)))


def _stake(plan: Plan, people: dict[str, float], duty: Duty) -> float:
    """The people who depend on a sortie, for each of its points. A relay answers for those behind it."""
    stops = {visit.point for visit in duty.sortie.serves}
    return sum(count for point, count in people.items() if stops & set(way_to_mast(plan, point))) / len(stops)


def _continued(plan: Plan, duties: Sequence[Duty], at_s: float) -> Plan:
    flown = [flight for flight in plan.flights if flight.launch_s < at_s]
    ready_s = ready_times_s(plan)
    duties = duties if ready_s else []
    board = Board(
        plan.scenario,
        [Launch(Sortie(plan.scenario, flight), flight.launch_s) for flight in flown],
        {circle.id: ready_s for circle in plan.circles},
    )
    plan = replace(plan, flights=(*flown, *dispatch(board, duties, flown, at_s + NOTICE_S, may_shorten=True)))
    used = {pad for flight in plan.flights for pad in (flight.launch_pad, flight.landing_pad)}
    return replace(plan, gaps=gaps_of(plan), pads=tuple(pad for pad in plan.pads if pad.id in used))


def _visited(plan: Plan) -> set[str]:
    return {visit.point for flight in plan.flights for visit in flight.serves}


def _people_seconds(plan: Plan, people: dict[str, float]) -> float:
    """Of service that is still to come."""
    from_s = max(plan.replanned_s, 0.0)
    lost = sum(people.get(gap.point, 0) * max(0.0, gap.to_s - max(gap.from_s, from_s)) for gap in plan.gaps)
    return sum(people.values()) * (plan.scenario.operation.duration_s - from_s) - lost


def _differences(old: Plan, new: Plan) -> Iterator[Note]:
    before, after = (
        {(f.sortie, f.launch_s): f.drone for f in plan.flights if f.launch_s >= new.replanned_s}
        for plan in (old, new)
    )
    same, kept = len(before.items() & after.items()), len(before.keys() & after.keys())
    counts = {
        "same": same,
        "swapped": kept - same,
        "cancelled": len(before) - kept,
        "added": len(after) - kept,
    }
    yield Note("replanned", at_s=new.replanned_s, **counts)
    if sorties := [name for name in new.sorties if name not in old.sorties]:
        yield Note("new_missions", sorties=named(sorties))
    if points := [point.id for point in new.points[len(old.points) :]]:
        yield Note("new_points", points=named(points))
