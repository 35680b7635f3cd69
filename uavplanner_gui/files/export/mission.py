"""A sortie's waypoints as MAVLink mission items, which each ground station's format then spells."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.track import Waypoint

MAX_HOLD_S = 65_535  # ArduPilot keeps a hold in 16 bits and does not check the range
ABOVE_LAUNCH_POINT = 3  # MAV_FRAME_GLOBAL_RELATIVE_ALT
NO_POSITION = 2  # MAV_FRAME_MISSION, the only frame in which PX4 takes a change of speed
_GROUND_SPEED = 1
_SAME_THROTTLE = -1
_ANY_HEADING = math.nan


class Command(IntEnum):
    WAYPOINT = 16  # also for hovering: ArduPilot refuses NaN in a timed loiter
    LAND = 21
    TAKE_OFF = 22
    CHANGE_SPEED = 178


class Item(NamedTuple):
    command: Command
    frame: int
    params: tuple[float, ...]  # seven; the last three are latitude, longitude and height


def distinct_sorties(plan: Plan) -> dict[str, Flight]:
    """The first flight of each sortie, by name. The replay has seen to it that the others are the same."""
    first: dict[str, Flight] = {}
    for flight in plan.flights:
        first.setdefault(flight.sortie, flight)
    return first


def mission_items(waypoints: Sequence[Waypoint], earth: Earth) -> list[Item]:
    aloft = waypoints[1:-1]
    longitudes, latitudes = earth.positions([(each.x, each.y) for each in aloft]).T
    heights_m = np.round([each.height_m for each in aloft], 3)
    places = np.column_stack([latitudes, longitudes, heights_m]).tolist()
    # Holds are whole seconds. Rounding their running total keeps the errors from adding up.
    holds_s = np.diff(np.cumsum([each.hold_s for each in aloft]).round(), prepend=0).astype(int).tolist()

    # The first waypoint repeats the take-off: older ArduCopter ignores a change of speed directly after one.
    items, speed_in_force_mps = [_at(Command.TAKE_OFF, places[0])], 0.0
    for waypoint, place, hold_s in zip(aloft, places, holds_s, strict=True):
        speed_mps = float(f"{waypoint.speed_mps:.6g}")
        if speed_mps and speed_mps != speed_in_force_mps:
            params = (_GROUND_SPEED, speed_mps, _SAME_THROTTLE, 0, 0, 0, 0)
            items.append(Item(Command.CHANGE_SPEED, NO_POSITION, params))
            speed_in_force_mps = speed_mps
        items += _holds(place, hold_s)
    return [*items, _at(Command.LAND, [*places[-1][:2], 0])]


def _holds(place: list[float], hold_s: int) -> list[Item]:
    starts_s = range(0, max(hold_s, 1), MAX_HOLD_S)
    return [_at(Command.WAYPOINT, place, min(hold_s - start_s, MAX_HOLD_S)) for start_s in starts_s]


def _at(command: Command, place: list[float], hold_s: int = 0) -> Item:
    return Item(command, ABOVE_LAUNCH_POINT, (hold_s, 0, 0, _ANY_HEADING, *place))
