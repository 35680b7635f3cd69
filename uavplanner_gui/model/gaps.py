"""The service that a replanned mission loses."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.plan import Gap, Plan
from uavplanner_gui.model.service import service_of

_ROUNDING_S = 1e-4


def gaps_of(plan: Plan) -> tuple[Gap, ...]:
    """A handover that is too short counts as a gap, and a point shares the gaps of its relays."""
    operation = plan.scenario.operation
    visits = defaultdict(list)
    for visit in (visit for flight in plan.flights for visit in flight.serves):
        if visit.to_s > visit.from_s + operation.late_s:
            visits[visit.point].append((visit.from_s + operation.late_s, visit.to_s))
    own = defaultdict(list)
    for point in plan.points:
        until_s = 0.0
        for from_s, to_s in sorted(visits[point.id]):
            if to_s > until_s < operation.duration_s:
                if from_s > max(0.0, until_s - operation.handover_s) + _ROUNDING_S:
                    own[point.id].append(
                        (min(from_s, until_s), min(max(from_s, until_s), operation.duration_s))
                    )
                until_s = to_s
        if until_s < operation.duration_s - _ROUNDING_S:
            own[point.id].append((until_s, operation.duration_s))

    gaps: list[Gap] = []
    for point in plan.points:
        for from_s, to_s in sorted(span for link in way_to_mast(plan, point.id) for span in own[link]):
            if gaps and gaps[-1].point == point.id and from_s <= gaps[-1].to_s:
                gaps[-1] = replace(gaps[-1], to_s=max(to_s, gaps[-1].to_s))
            else:
                gaps.append(Gap(point.id, from_s, to_s))
    return tuple(sorted(gaps, key=lambda gap: gap.from_s))


def way_to_mast(plan: Plan, point_id: str) -> list[str]:
    """The point and its relays."""
    via, way = {point.id: point.via for point in plan.points}, [point_id]
    while (relay := via[way[-1]]) in via and relay not in way:
        way.append(str(relay))
    return way


def people_by_point(plan: Plan, point_ids: Collection[str]) -> dict[str, float]:
    """Whom these points connect when they are the only ones."""
    points = tuple(point for point in plan.points if point.id in point_ids)
    people = service_of(replace(plan, points=points)).people.tolist() if points else []
    return dict(zip((point.id for point in points), people, strict=True))


def people_unbroken(plan: Plan) -> float:
    broken = {gap.point for gap in plan.open_gaps}
    whole = {point.id: point.people for point in plan.points if point.id not in broken}
    # Shared cells are counted with the interference of all the others, which may be on the air.
    return sum((whole if plan.scenario.radio.demand_bps else people_by_point(plan, whole)).values())


def mishap_notes(plan: Plan) -> Iterator[Note]:
    """What is still to come: the most urgent recall first, then the gaps."""
    for time_s, drone, danger in sorted((f.turn_home_s, f.drone, f.danger) for f in plan.recalls):
        yield Note(f"turn_home_{danger}", drone=drone, time_s=time_s)
    by_point = defaultdict(list)
    for gap in plan.open_gaps:
        by_point[gap.point].append(gap)
    for point, gaps in by_point.items():
        yield Note(
            "service_gap" if len(gaps) == 1 else "service_gaps",
            point=point,
            people=plan.point(point).people,
            gaps=len(gaps),
            from_s=max(gaps[0].from_s, plan.replanned_s),
            to_s=gaps[-1].to_s,
            minutes=sum(gap.to_s - max(gap.from_s, plan.replanned_s) for gap in gaps) / 60,
        )
