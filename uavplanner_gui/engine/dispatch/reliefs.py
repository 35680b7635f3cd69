"""Keeping points served, one sortie after another: whatever comes first takes what it needs.

A relief keeps its row of the timetable if it can. Otherwise it launches as late as still makes the
handover, or failing that as soon as it can, and is cut short to hand over to the timetable again.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.dispatch.board import Board, Launch
from uavplanner_gui.engine.dispatch.sortie import Sortie
from uavplanner_gui.model.plan import Flight, Plan

_ROUNDING_S = 1e-4
_EARLY_RELIEF_S = 30.0  # a relief can wait this much longer than planned, so no new mission is worth it
_LEAST_GAIN_S = 60.0  # of service, for which a flight is added
_RESHAPINGS = 4


class Duty(NamedTuple):
    """One sortie of a circle."""

    sortie: Sortie
    listed: Sequence[Launch]  # its rows of a timetable, in order


def dispatch(
    board: Board, duties: Sequence[Duty], flown: Sequence[Flight], from_s: float, *, may_shorten: bool
) -> list[Flight]:
    """The flights to add, with their drones. One that no timetable lists launches from `from_s` on."""
    until_s: dict[str, float] = defaultdict(float)
    for visit in (visit for flight in flown for visit in flight.serves if visit.to_s > visit.from_s):
        until_s[visit.point] = max(until_s[visit.point], visit.to_s)
    for place, duty in enumerate(duties):
        others = [launch for later in duties[place + 1 :] for launch in later.listed]
        _Reliefs(board, duty, until_s, others, may_shorten).fill(from_s)
    return _with_drones(board)


class _Reliefs:
    def __init__(
        self, board: Board, duty: Duty, until_s: dict[str, float], others: list[Launch], may_shorten: bool
    ) -> None:
        self._board, self._whole, self._listed = board, duty.sortie, list(duty.listed)
        self._until_s, self._others, self._may_shorten = until_s, others, may_shorten
        self._operation = board.scenario.operation

    def fill(self, from_s: float) -> None:
        whole, end_s = self._whole, self._operation.duration_s
        while min(self._until_s[visit.point] for visit in whole.serves) < end_s - _ROUNDING_S:
            self._listed = [each for each in self._listed if self._gain_s(each) > _ROUNDING_S]
            in_time = (
                each
                for each in self._listed
                if each.time_s <= self._due_s(each.sortie, self._operation.late_s)
            )
            launch = next(filter(self._board.admits, in_time), None) or self._improvised(from_s)
            if launch is None:
                return
            self._board.add(launch)
            from_s = max(from_s, launch.time_s + 1)
            for visit in launch.sortie.serves:
                self._until_s[visit.point] = max(self._until_s[visit.point], launch.time_s + visit.to_s)

    def _gain_s(self, launch: Launch) -> float:
        end_s = self._operation.duration_s
        return max(
            min(launch.time_s + visit.to_s, end_s) - self._until_s[visit.point]
            for visit in launch.sortie.serves
        )

    def _due_s(self, sortie: Sortie, late_s: float) -> float:
        """The last launch that breaks no service. A point's first drone relieves nobody."""
        handover_s, end_s = self._operation.handover_s, self._operation.duration_s - _ROUNDING_S
        pairs = [(self._until_s[visit.point], visit.from_s) for visit in sortie.serves]
        arrivals_s = [
            until_s - handover_s * (until_s > 0) - from_s for until_s, from_s in pairs if until_s < end_s
        ]
        return min(arrivals_s) - late_s + _ROUNDING_S / 2

    def _improvised(self, from_s: float) -> Launch | None:
        whole, board = self._whole, self._board
        due_s, first = self._due_s(whole, board.lanes.spread_s) - _ROUNDING_S, whole.serves[0]
        from_s = max(from_s, due_s - (first.to_s - first.from_s) / 2)
        due_s = max(due_s, from_s)
        last_s = max(due_s, self._operation.duration_s - first.from_s - _LEAST_GAIN_S)
        if from_s + first.from_s >= self._operation.duration_s:
            return None
        while from_s <= last_s:
            to_s = min(last_s, max(from_s, due_s) + whole.duration_s)
            found = [self._shaped(from_s, due_s, to_s, self._others)]
            if found[0] is None or found[0].time_s > due_s:  # then those with fewer people give way
                found.append(self._shaped(from_s, due_s, to_s, []))
            by_s = min((each.time_s for each in found if each), default=to_s)
            by_s += _LEAST_GAIN_S * (by_s > due_s)  # a gap is a little longer, and the timetable stays
            listed = next(filter(board.admits, (x for x in self._listed if due_s < x.time_s <= by_s)), None)
            launches = [listed] if listed else [each for each in found if each]
            if launches:
                return min(launches, key=lambda each: max(each.time_s, due_s))
            from_s = to_s + 1
        return None

    def _shaped(self, from_s: float, due_s: float, to_s: float, spared: list[Launch]) -> Launch | None:
        """The length of a flight depends on its launch, and the times that are open on its length."""
        whole = self._board.nearest(self._whole, from_s, due_s, to_s, spared)
        time_s = max(from_s, due_s)
        for _ in range(_RESHAPINGS if self._may_shorten else 0):
            shorter = self._bridge(time_s)
            launch = self._board.nearest(shorter, from_s, due_s, to_s, spared) if shorter else None
            if launch is None or (whole and max(whole.time_s, due_s) < launch.time_s - _EARLY_RELIEF_S):
                break
            if 0 <= launch.time_s - time_s <= _EARLY_RELIEF_S:
                return launch if self._gain_s(launch) > _ROUNDING_S else whole
            time_s = launch.time_s
        return whole

    def _bridge(self, launch_s: float) -> Sortie | None:
        """Just long enough to hand over to the last row of the timetable that comes in time."""
        leaves_s = (
            launch_s + self._whole.serves[0].to_s - self._operation.handover_s - self._board.lanes.spread_s
        )
        spare_s = [leaves_s - each.time_s - each.sortie.serves[0].from_s for each in self._listed]
        by_s = min((each for each in spare_s if each >= 0), default=0.0)
        return self._whole.shortened(by_s) if by_s > _EARLY_RELIEF_S else None


def _with_drones(board: Board) -> list[Flight]:
    """A listed flight keeps its drone if that is ready. Any other takes the one that is wanted last."""
    launches = sorted(board.added, key=lambda launch: launch.time_s)
    ready_s = {drone: time_s for pool in board.ready_s.values() for drone, time_s in pool.items()}
    wanted_s = defaultdict(list)
    for launch in launches[::-1]:
        if launch.listed:
            wanted_s[launch.listed.drone].append(launch.time_s)
    flights = []
    for launch in launches:
        pool = board.ready_s[launch.sortie.flight.circle]
        ready = [drone for drone in pool if ready_s[drone] <= launch.time_s + _ROUNDING_S]
        if launch.listed:
            wanted_s[launch.listed.drone].pop()
        drone = max(ready, key=lambda drone: min(wanted_s[drone], default=np.inf))
        if launch.listed and launch.listed.drone in ready:
            drone = launch.listed.drone
        ready_s[drone] = launch.time_s + board.busy_s(launch.sortie)
        flights.append(
            replace(launch.listed or launch.sortie.launched(launch.time_s), drone=drone, battery="")
        )
    return flights


def duties_of(plan: Plan, sorties: dict[str, Sortie], from_s: float) -> dict[tuple[str, ...], Duty]:
    """By the points of each sortie. Of those `sorties` that may be flown, the longest is the whole one."""
    duties = {}
    for stops in (stops for circle in plan.circles for stops in circle.sorties):
        own = {name: each for name, each in sorties.items() if each.serves[0].point in stops}
        if own:
            whole = max(own.values(), key=lambda each: sum(v.to_s - v.from_s for v in each.serves))
            listed = [f for f in plan.flights if f.launch_s >= from_s and f.sortie in own]
            duties[stops] = Duty(whole, [Launch(own[f.sortie], f.launch_s, f) for f in listed])
    return duties
