"""The launches that are settled, and the times that they leave open for one more."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.dispatch.sortie import Sortie
from uavplanner_gui.engine.schedule.clashes import clashes
from uavplanner_gui.model.arrays import Floats, Mask
from uavplanner_gui.model.kit import LAUNCH_S, Usage
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.plan import Flight
from uavplanner_gui.model.scenario import Scenario

_ROUNDING_S = 1e-5
_CLEAR_BY_S = 0.05
_GUARD_S = 1.0
_RETRY_S = 120.0  # between the times that are tried while the chargers are behind
_NOTHING = np.empty((0, 2))


class Launch(NamedTuple):
    sortie: Sortie
    time_s: float
    listed: Flight | None = None  # the row of a timetable that it keeps

    @property
    def landing_s(self) -> float:
        return self.time_s + self.sortie.duration_s


class Board:
    def __init__(
        self, scenario: Scenario, flown: Sequence[Launch], ready_s: Mapping[str, Mapping[str, float]]
    ) -> None:
        """`ready_s` has, for each circle, the drones that it may use and when each can first launch.

        Circles that share their drones have the very same mapping.
        """
        self.scenario, self.lanes, self.ready_s = scenario, Lanes.of(scenario), ready_s
        self.added: list[Launch] = []
        self._flown = list(flown)
        self._busy_s = {id(pool): [(-np.inf, s) for s in pool.values()] for pool in ready_s.values()}
        self._away_s = [
            (each.time_s, np.inf if each.sortie.flight.lost else each.landing_s) for each in flown
        ]
        self._lags_s: dict[tuple[Sortie, Sortie], Floats] = {}

    def add(self, launch: Launch) -> None:
        self.added.append(launch)
        self._away_s.append((launch.time_s, launch.landing_s))
        pool = self.ready_s[launch.sortie.flight.circle]
        self._busy_s[id(pool)].append((launch.time_s, launch.time_s + self.busy_s(launch.sortie)))

    def busy_s(self, sortie: Sortie) -> float:
        """From a launch until the drone is sure to be ready again."""
        return sortie.duration_s + self.scenario.drone.turnaround_s + self.lanes.spread_s

    def admits(self, launch: Launch) -> bool:
        """For a row of a timetable, which has the autopilot's margin wherever there was room for it."""
        time_s = launch.time_s
        blocked_s = self._blocked_s(launch.sortie, time_s, time_s, self.scenario.operation.late_s, ())
        return bool(_open(blocked_s, np.array([time_s]))[0]) and self._charged(launch)

    def nearest(
        self, sortie: Sortie, from_s: float, due_s: float, to_s: float, spared: Iterable[Launch] = ()
    ) -> Launch | None:
        """The last open time up to `due_s`, or else the first after it. It keeps clear of `spared` too."""
        blocked_s = self._blocked_s(sortie, from_s, to_s, self.lanes.spread_s + _GUARD_S, spared)
        edges_s = np.add(blocked_s, (-_CLEAR_BY_S, _CLEAR_BY_S)).ravel()
        times_s = np.concatenate([[due_s], np.arange(from_s, to_s, _RETRY_S), edges_s])
        times_s = times_s[(from_s <= times_s) & (times_s <= to_s)]
        times_s = times_s[_open(blocked_s, times_s)]
        in_order = times_s[np.lexsort((abs(times_s - due_s), times_s > due_s))].tolist()
        return next(filter(self._charged, (Launch(sortie, time_s) for time_s in in_order)), None)

    def _blocked_s(
        self, sortie: Sortie, from_s: float, to_s: float, guard_s: float, spared: Iterable[Launch]
    ) -> Floats:
        """Open intervals of launch time. They are complete between `from_s` and `to_s`."""
        operation, pool = self.scenario.operation, self.ready_s[sortie.flight.circle]
        room_s = guard_s + LAUNCH_S
        near = [
            other
            for other in (*self._flown, *self.added, *spared)
            if from_s - room_s - other.sortie.duration_s < other.time_s < to_s + sortie.duration_s + room_s
        ]
        found = [self._lags(sortie, other.sortie) + other.time_s for other in near]
        found = [np.add(np.vstack([_NOTHING, *found]), (-guard_s, guard_s))]
        found.append(_exhausted(np.array(self._busy_s[id(pool)]), len(pool)) - (self.busy_s(sortie), 0))
        if operation.crews:
            launch_s = np.sort([other.time_s for other in near])
            firsts_s, lasts_s = (
                launch_s[: max(0, len(near) + 1 - operation.crews)],
                launch_s[operation.crews - 1 :],
            )
            window_s = LAUNCH_S + operation.late_s
            found.append(
                np.column_stack([lasts_s - window_s, firsts_s + window_s])[lasts_s - firsts_s < window_s]
            )
        if operation.batteries and self._away_s:
            refill_s = operation.late_s + self.scenario.drone.on_charger_s
            away_s = np.add(self._away_s, (0, refill_s))
            found.append(_exhausted(away_s, operation.batteries) - (sortie.duration_s + refill_s, 0))
        return np.vstack(found)

    def _lags(self, sortie: Sortie, other: Sortie) -> Floats:
        """By how much `sortie` may not launch after `other`."""
        if (sortie, other) not in self._lags_s:
            lags_s, reset_s = _NOTHING, self.lanes.pad_reset_s
            if self.lanes.gap_m:
                lags_s = clashes(sortie.legs, other.legs, self.lanes.clearance_m)[:, 1:]
            if reset_s and sortie.flight.launch_pad == other.flight.launch_pad:
                lags_s = np.vstack([lags_s, (-reset_s, reset_s)])
            self._lags_s[sortie, other] = lags_s
        return self._lags_s[sortie, other]

    def _charged(self, launch: Launch) -> bool:
        """Whether every launch finds a full battery, with this one's in the queue for the chargers."""
        batteries, chargers = self.scenario.operation.batteries, self.scenario.operation.chargers
        if not (batteries and chargers):
            return True
        launch_s, landing_s = np.sort([*self._away_s, (launch.time_s, launch.landing_s)], axis=0).T
        return Usage(self.scenario, launch_s, landing_s).batteries(chargers) <= batteries


def _exhausted(uses_s: Floats, supply: int) -> Floats:
    """The intervals in which all of a supply is in use."""
    times_s = np.concatenate([uses_s[:, 1] - _ROUNDING_S, uses_s[:, 0]])
    order = np.argsort(times_s, kind="stable")
    full = np.flatnonzero(np.cumsum(np.repeat([-1, 1], len(uses_s))[order]) >= supply)
    return np.column_stack([times_s[order[full]], times_s[order[full + 1]]])


def _open(blocked_s: Floats, times_s: Floats) -> Mask:
    inside = (blocked_s[:, :1] + _ROUNDING_S < times_s) & (times_s < blocked_s[:, 1:] - _ROUNDING_S)
    return np.asarray(~inside.any(axis=0))
