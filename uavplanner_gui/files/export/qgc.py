"""QGroundControl's .plan."""

import json
import math
from typing import Any

from uavplanner_gui.files.export.mission import ABOVE_LAUNCH_POINT, Item
from uavplanner_gui.model.parameters import Drone

SUFFIX = ".plan"
_FIRMWARE_TYPES = {"px4": 12, "ardupilot": 3}
_QUADROTOR = 2
_RELATIVE_ALTITUDE = 1


def qgc_plan(items: list[Item], fences: list[list[list[float]]], drone: Drone, firmware: str) -> bytes:
    document = {
        "fileType": "Plan",
        "version": 1,
        "groundStation": "uavplanner",
        "mission": {
            "version": 2,
            "firmwareType": _FIRMWARE_TYPES[firmware],
            "vehicleType": _QUADROTOR,
            # The height above the sea is not known. The vehicle sets its own home when it is armed.
            "plannedHomePosition": [*items[0].params[4:6], 0],
            # Mission Planner reads these two as integers. They serve only a ground station's estimates.
            "hoverSpeed": max(round(drone.cruise_mps), 1),
            "cruiseSpeed": max(round(drone.cruise_mps), 1),
            "items": [_simple_item(number, item) for number, item in enumerate(items, 1)],
        },
        "geoFence": {
            "version": 2,
            "circles": [],
            "polygons": [{"version": 1, "inclusion": False, "polygon": ring} for ring in fences],
        },
        "rallyPoints": {"version": 2, "points": []},
    }
    return (json.dumps(document, indent=2, allow_nan=False) + "\n").encode("ascii")


def _simple_item(number: int, item: Item) -> dict[str, Any]:
    entry = {
        "type": "SimpleItem",
        "command": int(item.command),
        "frame": item.frame,
        "autoContinue": True,
        "doJumpId": number,
        "params": [None if math.isnan(value) else value for value in item.params],
    }
    if item.frame == ABOVE_LAUNCH_POINT:
        entry |= {"Altitude": item.params[6], "AltitudeMode": _RELATIVE_ALTITUDE, "AMSLAltAboveTerrain": None}
    return entry
