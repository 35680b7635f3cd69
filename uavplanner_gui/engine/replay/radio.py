"""Checks of the shared cells and of the backhaul."""

from collections.abc import Iterator

import numpy as np

from uavplanner_gui.engine.replay.legs import ROUNDING_M, Legs, distinct_rows
from uavplanner_gui.engine.replay.people import hover_places, is_at
from uavplanner_gui.model.diffraction import obstruction
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import STATION, Fault, Plan
from uavplanner_gui.model.radio import LIGHT_MPS
from uavplanner_gui.model.service import connections_of

_FULL = 1 + 1e-9
_CLEAR = -0.85 + 1e-6


def cells(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """The assignment of people to shared cells must fit their airtime and seats, and count nobody twice."""
    radio, links = plan.scenario.radio, connections_of(plan).links
    if links is None or radio.demand_bps is None:
        return
    used = links.people > 0
    point, row, sinr, people = links.point[used], links.row[used], links.sinr[used], links.people[used]
    rates_bps = radio.bandwidth_hz * np.minimum(radio.shannon_share * np.log2(1 + sinr), radio.top_bps_per_hz)
    heads, count = plan.scenario.users_in_metres[:, 2], len(plan.points)
    wrong = np.bincount(point, people * radio.demand_bps / rates_bps, count) > _FULL
    wrong |= np.bincount(point, people, count) > (radio.max_people or np.inf) * _FULL
    wrong[point[10 * np.log10(sinr) < radio.least_sinr_db - 1e-9]] = True
    wrong[point[np.bincount(row, people, len(heads))[row] > heads[row] * _FULL]] = True
    for index in np.flatnonzero(wrong):
        yield fault("overloaded", point=plan.points[index].id)


def backhaul(plan: Plan, legs: Legs) -> Iterator[Fault]:
    """Each link must hold wherever the drones at its ends stand still."""
    settings, ground = plan.scenario.radio.backhaul, ground_of(plan.scenario)
    if settings is None:
        return
    via = {point.id: point.via for point in plan.points}
    still = distinct_rows(legs.start[~(legs.level | legs.climbing | legs.descending)])[0]
    spots = {
        point.id: np.vstack([place, still[is_at(plan, still, place)]])
        for point, place in zip(plan.points, hover_places(plan), strict=True)
    }
    spots[STATION] = np.array([[*ground.station, settings.mast_m]])
    for point, relay in via.items():
        reached = relay
        for _ in via:
            reached = via.get(reached or "", reached)
        if relay is None or reached != STATION:
            yield fault("no_backhaul", point=point)
            continue
        for place in spots[point]:
            too_long = np.linalg.norm(spots[relay] - place, axis=1).max() > settings.range_m + ROUNDING_M
            if (
                too_long
                or not (
                    obstruction(ground, place, spots[relay], LIGHT_MPS / settings.frequency_hz) <= _CLEAR
                ).all()
            ):
                yield fault("broken_link", point=point, via="the station" if relay == STATION else relay)
                break
