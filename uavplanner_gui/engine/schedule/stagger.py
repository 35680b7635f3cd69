"""Parting flights in time. Every flight keeps its track; only launch times change.

A launch is tied to four others: it cannot be so late that service at its point breaks or its
drone misses its next flight, nor so early that the same happens to its relief or to the drone's
previous flight. Of two flights that clash, one moves within those ties if it can. If neither
can, one is pushed earlier and takes the flights tied to it along, until slack absorbs the push.
"""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner, kernel
from uavplanner_gui.engine.schedule.clashes import ClashTable
from uavplanner_gui.model.arrays import Floats, Ints

_CHECKS_PER_FLIGHT = 12  # a timetable that takes more than this seldom settles at all
_CLEAR_BY_S = 0.01
_ROUNDING_S = 1e-9


class Timetable(NamedTuple):
    """Flights in order of their nominal launch. A tie to no flight is -1."""

    launch_s: Floats
    track: Ints
    relieved: Ints  # the flight before, of the same sortie
    relief: Ints  # the flight after
    previous: Ints  # the flight before, of the same drone
    following: Ints  # the flight after
    relief_within_s: Floats  # per track: how much later its relief may launch at most
    busy_s: Floats  # per track: from launch until the drone is ready again
    most_shift_s: float  # how far any launch may move
    near_from: Ints  # flights outside [near_from, near_to) are never airborne with this one
    near_to: Ints


class _State(NamedTuple):
    launch_s: Floats
    unchecked: Ints  # 1 for a flight that has moved since its ties and clashes were looked at
    guard_s: float
    blocked_s: Floats  # room for `_move_freely`


@inner
def _blocked_s(clash: ClashTable, a: int, b: int, index: int) -> tuple[float, float]:
    """One interval of a pair, as launch(a) - launch(b)."""
    from_s, to_s = clash.intervals[index, 0], clash.intervals[index, 1]
    return (from_s, to_s) if a <= b else (-to_s, -from_s)


@inner
def _first_clash(table: Timetable, clash: ClashTable, state: _State, flight: int) -> tuple[int, float, float]:
    """A checked flight that this one meets, or -1; and how much earlier this one or that must launch."""
    a = table.track[flight]
    for other in range(table.near_from[flight], table.near_to[flight]):
        if other == flight or state.unchecked[other]:
            continue
        b, lead_s = table.track[other], state.launch_s[flight] - state.launch_s[other]
        pair = min(a, b) * clash.tracks + max(a, b)
        for index in range(clash.starts[pair], clash.starts[pair + 1]):
            from_s, to_s = _blocked_s(clash, a, b, index)
            if from_s - state.guard_s < lead_s < to_s + state.guard_s:
                return other, lead_s - from_s + state.guard_s, to_s + state.guard_s - lead_s
    return -1, 0.0, 0.0


@inner
def _leeway_s(table: Timetable, launch_s: Floats, flight: int) -> tuple[float, float]:
    """The earliest and the latest launch that move no other flight."""
    track, nominal_s = table.track[flight], table.launch_s[flight]
    earliest_s, latest_s = nominal_s - table.most_shift_s, nominal_s + table.most_shift_s
    if table.relief[flight] >= 0:
        earliest_s = max(earliest_s, launch_s[table.relief[flight]] - table.relief_within_s[track])
    if table.relieved[flight] >= 0:
        latest_s = min(latest_s, launch_s[table.relieved[flight]] + table.relief_within_s[track])
    previous = table.previous[flight]
    if previous >= 0:
        earliest_s = max(earliest_s, launch_s[previous] + table.busy_s[table.track[previous]])
    if table.following[flight] >= 0:
        latest_s = min(latest_s, launch_s[table.following[flight]] - table.busy_s[track])
    return earliest_s, latest_s


@inner
def _move_freely(table: Timetable, clash: ClashTable, state: _State, flight: int) -> bool:
    """Move a launch to the clear time nearest its nominal one, if its leeway holds any."""
    earliest_s, latest_s = _leeway_s(table, state.launch_s, flight)
    a, blocked_s, count = table.track[flight], state.blocked_s, 0
    for other in range(table.near_from[flight], table.near_to[flight]):
        if other == flight or state.unchecked[other]:
            continue
        b = table.track[other]
        pair = min(a, b) * clash.tracks + max(a, b)
        for index in range(clash.starts[pair], clash.starts[pair + 1]):
            from_s, to_s = _blocked_s(clash, a, b, index)
            blocked_s[count, 0] = state.launch_s[other] + from_s - state.guard_s - _CLEAR_BY_S
            blocked_s[count, 1] = state.launch_s[other] + to_s + state.guard_s + _CLEAR_BY_S
            if blocked_s[count, 0] < latest_s and blocked_s[count, 1] > earliest_s:
                count += 1
                if count == len(blocked_s):
                    return False

    nominal_s, best_s = table.launch_s[flight], np.inf
    for edge in range(2 * count):
        time_s = blocked_s[edge // 2, edge % 2]
        better = earliest_s <= time_s <= latest_s and abs(time_s - nominal_s) < abs(best_s - nominal_s)
        for index in range(count if better else 0):
            better = better and not blocked_s[index, 0] < time_s < blocked_s[index, 1]
        if better:
            best_s = time_s
    if best_s < np.inf:
        state.launch_s[flight] = best_s
    return best_s < np.inf


@inner
def _push(state: _State, flight: int, latest_s: float) -> int:
    """Returns the flight if it had to move, and otherwise one past the last."""
    if flight < 0 or state.launch_s[flight] <= latest_s + _ROUNDING_S:
        return len(state.launch_s)
    state.launch_s[flight] = latest_s
    state.unchecked[flight] = 1
    return flight


@inner
def _part(table: Timetable, clash: ClashTable, state: _State, flight: int, may_push: bool) -> int:
    """Clear a flight of its clashes. Returns the flight that was pushed, or else one past the last."""
    launch_s = state.launch_s
    other, mine_s, theirs_s = -1, 0.0, 0.0
    # Bounded, since rounding can let two flights graze in the eyes of only one of them.
    for _ in range(table.near_to[flight] - table.near_from[flight] + 1):
        other, mine_s, theirs_s = _first_clash(table, clash, state, flight)
        if other < 0 or _move_freely(table, clash, state, flight):
            return len(launch_s)
        if not _move_freely(table, clash, state, other):
            break
    # Whichever then stands nearer to its nominal time gives way, which keeps pushes from piling up.
    my_shift_s = table.launch_s[flight] - launch_s[flight] + mine_s
    their_shift_s = table.launch_s[other] - launch_s[other] + theirs_s
    if not may_push or min(my_shift_s, their_shift_s) > table.most_shift_s:
        return len(launch_s)
    if my_shift_s < their_shift_s:
        return _push(state, flight, launch_s[flight] - mine_s - _CLEAR_BY_S)
    state.unchecked[flight] = 1  # it may have other clashes
    return _push(state, other, launch_s[other] - theirs_s - _CLEAR_BY_S)


@kernel
def stagger(table: Timetable, clash: ClashTable, guard_s: float, needed_s: float) -> tuple[Floats, Ints]:
    """Launch times that keep service and turnarounds, and aim to be `guard_s` clear of every clash.

    Also, per track, how many flights are not `needed_s` clear.
    """
    flights = len(table.launch_s)
    state = _State(table.launch_s.copy(), np.ones(flights, np.int64), guard_s, np.empty((200, 2)))
    checks = reached = flight = 0
    while flight < flights:
        if not state.unchecked[flight]:
            flight += 1
            continue
        state.unchecked[flight] = 0
        checks, reached = checks + 1, max(reached, flight)
        launch_s, previous = state.launch_s[flight], table.previous[flight]
        _push(state, table.relief[flight], launch_s + table.relief_within_s[table.track[flight]])
        resume = min(flight, _push(state, previous, launch_s - table.busy_s[table.track[previous]]))
        may_push = checks < _CHECKS_PER_FLIGHT * (reached + clash.tracks)
        flight = min(resume, _part(table, clash, state, flight, may_push))

    counts = np.zeros(clash.tracks, np.int64)
    unguarded = _State(state.launch_s, state.unchecked, needed_s, state.blocked_s)
    for flight in range(flights):
        if _first_clash(table, clash, unguarded, flight)[0] >= 0:
            counts[table.track[flight]] += 1
    return state.launch_s, counts
