"""From the quickest line round the zones to one that is flown predictably: few bends, and no short legs."""

from itertools import pairwise

import numpy as np

from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.lanes import Lanes

_RAMP_S = 10.0  # on a leg that takes less at cruise speed, an autopilot never gets up to it
_FREE_DETOUR_M = 5.0  # two bends become one for this much, even between long legs
_WIDEST_MITRE = 2.0


def shaped_route(airspace: Airspace, lanes: Lanes, start: Floats, end: Floats) -> Floats:
    line = airspace.route(start, end)
    while lanes.shortest_leg_m and (fewer := _with_one_bend_fewer(airspace, line)) is not None:
        line = fewer
    for _ in range(2):
        line = _with_room_at_end(airspace, line, lanes.side_m + lanes.shortest_leg_m)[::-1]
    return line


def widened(airspace: Airspace, line: Floats, by_m: float) -> Floats | None:
    """With every bend moved outwards, so that two routes can round a corner side by side."""
    legs = np.diff(line, axis=0)
    legs /= np.hypot(*legs.T)[:, None]
    outwards = legs[:-1] - legs[1:]
    chords = np.maximum(np.hypot(*outwards.T), 1e-9)[:, None]
    mitres = 1 / np.sqrt(np.maximum(1 - chords**2 / 4, _WIDEST_MITRE**-2))
    wider = np.vstack([line[0], line[1:-1] + by_m * mitres * outwards / chords, line[-1]])
    return wider if _clear(airspace, wider) else None


def _clear(airspace: Airspace, line: Floats) -> bool:
    return all(airspace.in_sight(start, end) for start, end in pairwise(line))


def _with_one_bend_fewer(airspace: Airspace, line: Floats) -> Floats | None:
    """Two bends give way to the crossing of the legs before and after them, where that loses least."""
    flight, options = airspace.flight, []
    for index in range(1, len(line) - 2):
        before, first, second, after = line[index - 1 : index + 3]
        rays = np.column_stack([first - before, second - after])
        if abs(np.linalg.det(rays)) < 1e-9:
            continue
        onwards, backwards = np.linalg.solve(rays * (1, -1), second - first)
        between_m = float(np.hypot(*(second - first)))
        added_m = float(np.hypot(*rays) @ (onwards, backwards)) - between_m
        slow = between_m < _RAMP_S * flight.drone.cruise_mps
        worth_m = max(_FREE_DETOUR_M, slow * flight.corner_s * flight.drone.cruise_mps)
        if min(onwards, backwards) >= 0 and added_m < worth_m:
            options.append((added_m, index, first + onwards * (first - before)))
    for _, index, crossing in sorted(options, key=lambda option: option[:2]):
        if _clear(airspace, np.array([line[index - 1], crossing, line[index + 2]])):
            return np.vstack([line[:index], crossing, line[index + 2 :]])
    return None


def _with_room_at_end(airspace: Airspace, line: Floats, room_m: float) -> Floats:
    """A last bend that is too near the end moves to the nearest bearing from it that has room."""
    if len(line) < 3 or np.hypot(*(line[-2] - line[-1])) >= room_m:
        return line
    before, bend, end = line[-3:]
    turns = np.exp(1j * np.radians(np.outer(np.arange(0, 180, 15), (1, -1)).ravel()))
    spots = (bend - end) @ (1, 1j) / max(np.hypot(*(bend - end)), 1e-9) * room_m * (1 + 1e-6) * turns
    for spot in end + np.column_stack([spots.real, spots.imag]):
        if np.hypot(*(spot - before)) >= room_m and _clear(airspace, np.array([before, spot, end])):
            return np.vstack([line[:-2], spot, end])
    return line
