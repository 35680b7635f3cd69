"""A sortie's waypoints as MAVLink mission items, which each ground station's format then spells."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.model.track import Waypoint

MAX_HOLD_S = 65_535  # ArduPilot keeps a hold in 16 bits and does not check the range
ABOVE_LAUNCH_POINT = 3  # MAV_FRAME_GLOBAL_RELATIVE_ALT
NO_POSITION = 2  # MAV_FRAME_MISSION, the only frame in which PX4 takes a change of speed
_LEAST_HEIGHT_M = 0.02  # ArduCopter reads a height of 0 cm as "stay as high as you are"
_GROUND_SPEED = 1
_SAME_THROTTLE = -1
_ANY_HEADING = math.nan


class Command(IntEnum):
    WAYPOINT = 16  # also for hovering: ArduPilot refuses NaN in a timed loiter
    LAND = 21
    TAKE_OFF = 22
    CHANGE_SPEED = 178
    EXCLUSION_CORNER = 5002


class Item(NamedTuple):
    command: Command
    frame: int
    params: tuple[float, ...]  # seven; the last three are latitude, longitude and height


def whole_holds_s(waypoints: Sequence[Waypoint]) -> list[int]:
    """Rounding the running total keeps the errors from adding up."""
    totals_s = np.cumsum([each.hold_s for each in waypoints]).round()
    return [int(hold_s) for hold_s in np.diff(totals_s, prepend=0)]


def mission_items(
    waypoints: Sequence[Waypoint], earth: Earth, *, ideal: bool, acceptance_m: float = 0
) -> list[Item]:
    """An acceptance radius of 0 leaves it to the autopilot's parameter."""
    aloft = waypoints[1:-1]
    longitudes, latitudes = earth.positions([(each.x, each.y) for each in aloft]).T
    heights_m = np.round([each.height_m - waypoints[0].height_m for each in aloft], 3)  # above the pad
    heights_m[abs(heights_m) < _LEAST_HEIGHT_M] = _LEAST_HEIGHT_M
    places = np.column_stack([latitudes, longitudes, heights_m]).tolist()

    items, speed_in_force_mps = [_at(Command.TAKE_OFF, places[0])], 0.0
    for index, (waypoint, place, hold_s) in enumerate(zip(aloft, places, whole_holds_s(aloft), strict=True)):
        # Repeating the take-off point costs seconds. The ideal aircraft has no timetable to lose by that,
        # and older ArduCopter ignores a change of speed directly after a take-off.
        if not (index or hold_s or ideal):
            continue
        speed_mps = float(f"{waypoint.speed_mps:.6g}")
        if speed_mps and speed_mps != speed_in_force_mps:
            params = (_GROUND_SPEED, speed_mps, _SAME_THROTTLE, 0, 0, 0, 0)
            items.append(Item(Command.CHANGE_SPEED, NO_POSITION, params))
            speed_in_force_mps = speed_mps
        items += _holds(place, hold_s, acceptance_m)
    return [*items, _at(Command.LAND, [*places[-1][:2], 0])]


def _holds(place: list[float], hold_s: int, acceptance_m: float) -> list[Item]:
    parts_s = (min(hold_s - start_s, MAX_HOLD_S) for start_s in range(0, max(hold_s, 1), MAX_HOLD_S))
    return [_at(Command.WAYPOINT, place, part_s, acceptance_m) for part_s in parts_s]


def _at(command: Command, place: list[float], hold_s: int = 0, acceptance_m: float = 0) -> Item:
    return Item(command, ABOVE_LAUNCH_POINT, (hold_s, acceptance_m, 0, _ANY_HEADING, *place))
