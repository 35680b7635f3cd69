"""Who is connected at every instant, from where the drones are and not from what they are said to serve."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.replay.legs import ROUNDING_M, ROUNDING_S, XY, Legs, distinct_rows
from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Plan
from uavplanner_gui.model.service import connections_of
from uavplanner_gui.model.track import STILL_M


def hover_places(plan: Plan) -> Floats:
    positions = plan.scenario.frame.to_metres([point.position for point in plan.points])
    return np.column_stack([positions, [point.ground_m + point.height_m for point in plan.points]])


def is_at(plan: Plan, places: Floats, point: Floats) -> Mask:
    """A drone serves while it is within twice the separation of a hover point."""
    offsets = places - point
    return (offsets * offsets).sum(axis=1) <= (2 * plan.scenario.operation.separation_m + ROUNDING_M) ** 2


def headline(plan: Plan, legs: Legs) -> Iterator[Fault]:
    people, claimed = people_connected(plan, legs), plan.summary.people_covered
    if people < claimed * (1 - 1e-6):
        yield fault("not_connected", claimed=claimed, people=people)


def people_connected(plan: Plan, legs: Legs) -> float:
    """Only links count that a point's drones, between them, keep up throughout the mission."""
    users, links = plan.scenario.users_in_metres, connections_of(plan).links
    if links is not None:
        used = [
            np.flatnonzero((links.point == index) & (links.people > 0)) for index in range(len(plan.points))
        ]
        kept = (_kept(plan, legs, index, links.row[each], np.inf) for index, each in enumerate(used))
        return float(sum(links.people[each[mask]].sum() for each, mask in zip(used, kept, strict=True)))

    # Each user joins the nearest such point.
    order = np.argsort(users[:, 0])
    xs, owner, nearest_m2 = users[order, 0], np.full(len(users), -1), np.full(len(users), np.inf)
    for index, (point, place) in enumerate(zip(plan.points, hover_places(plan), strict=True)):
        radius_m = point.footprint.radius_m
        rows = order[slice(*np.searchsorted(xs, [place[0] - radius_m - 1, place[0] + radius_m + 1]))]
        distance_m2 = ((users[rows, XY] - place[XY]) ** 2).sum(axis=1)
        nearer = (distance_m2 <= radius_m**2) & (distance_m2 < nearest_m2[rows])
        rows, distance_m2 = rows[nearer], distance_m2[nearer]
        joins = _kept(plan, legs, index, rows, point.people)
        owner[rows[joins]], nearest_m2[rows[joins]] = index, distance_m2[joins]
    asking = np.bincount(owner[owner >= 0], users[owner >= 0, 2], len(plan.points))
    return float(np.minimum(asking, plan.scenario.radio.max_people or np.inf).sum())


def _kept(plan: Plan, legs: Legs, index: int, rows: Ints, enough_people: float) -> Mask:
    """Which of these users a point's drones always reach, but for its listed gaps."""
    checkpoint()
    point, users = plan.points[index], plan.scenario.users_in_metres[rows]
    place = np.append(plan.scenario.frame.to_metres(point.position), point.ground_m + point.height_m)
    there = legs.starting_near(place[0], 2 * plan.scenario.operation.separation_m + 1)
    there = there[is_at(plan, legs.start[there], place) & is_at(plan, legs.end[there], place)]
    # Most users are settled by the drones straight above or below the point.
    central = (abs(legs.start[there, XY] - place[XY]) < STILL_M).all(axis=1) & ~legs.level[there]
    gaps_s = np.array([(gap.from_s, gap.to_s) for gap in plan.gaps if gap.point == point.id]).reshape(-1, 2)
    unbroken = partial(_unbroken, plan, legs, gaps_s)
    if len(gaps_s) and unbroken(there[:0]):
        return np.ones(len(rows), dtype=bool)
    kept = _always_reached(plan, legs, unbroken, there[central], place, users[:, XY])
    if not central.all() and users[kept, 2].sum() < enough_people * (1 - 1e-9):
        kept[~kept] = _always_reached(plan, legs, unbroken, there, place, users[~kept][:, XY])
    return kept


def _always_reached(
    plan: Plan, legs: Legs, unbroken: Callable[[Ints], bool], there: Ints, place: Floats, positions: Floats
) -> Mask:
    """A leg reaches whom both of its ends reach. Users who are reached alike are judged together."""
    if not (len(there) and len(positions) and unbroken(there)):
        return np.zeros(len(positions), dtype=bool)
    coverage, offsets = coverage_of(plan.scenario), np.vstack([legs.start[there], legs.end[there]]) - place
    spots, spot_of_end = distinct_rows(np.where(abs(offsets) < STILL_M, 0, offsets))
    kinds, kind_of_user = distinct_rows(
        np.array([coverage.reaches(place + spot, positions) for spot in spots]).T
    )
    at_start, at_end = kinds.T[spot_of_end.reshape(2, -1)]
    return np.array([unbroken(there[mask]) for mask in (at_start & at_end).T])[kind_of_user]


def _unbroken(plan: Plan, legs: Legs, gaps_s: Floats, serving: Ints) -> bool:
    """Whether one of these legs is flown at every instant outside the gaps, however late each is."""
    follows = (np.diff(serving, prepend=-2) == 1) & (np.diff(legs.flight[serving], prepend=-1) == 0)
    sure_from_s = np.append(legs.from_s[serving[~follows]] + plan.scenario.operation.late_s, gaps_s[:, 0])
    to_s = np.append(legs.to_s[serving[np.roll(~follows, -1)]], gaps_s[:, 1])
    order = np.argsort(sure_from_s)
    served_until_s = np.maximum.accumulate(np.append(0.0, to_s[order]))
    resumes_s = np.minimum(np.append(sure_from_s[order], np.inf), plan.scenario.operation.duration_s)
    return bool((resumes_s <= served_until_s + ROUNDING_S).all())
