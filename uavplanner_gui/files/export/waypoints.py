"""Mission Planner's missions and fence (QGC WPL 110)."""

import math

from uavplanner_gui.files.export.earth import DECIMALS
from uavplanner_gui.files.export.mission import Command, Item
from uavplanner_gui.model.arrays import Position

SUFFIX = ".waypoints"
FENCE_NAME = "no-fly-fence.txt"  # Mission Planner opens .txt too, and nobody takes it for a mission
_ABOVE_THE_SEA = 0  # MAV_FRAME_GLOBAL


def fence_file(fences: list[list[list[float]]], station: Position) -> bytes:
    corners = [
        Item(Command.EXCLUSION_CORNER, _ABOVE_THE_SEA, (len(ring), 0, 0, 0, *corner, 0))
        for ring in fences
        for corner in ring
    ]
    return _rows(station[::-1], corners)


def waypoints_file(items: list[Item]) -> bytes:
    return _rows(items[0].params[4:6], items)


def _rows(home_latitude_longitude: tuple[float, ...], items: list[Item]) -> bytes:
    home = Item(Command.WAYPOINT, _ABOVE_THE_SEA, (0, 0, 0, 0, *home_latitude_longitude, 0))
    lines = ["QGC WPL 110"]
    for index, item in enumerate([home, *items]):
        params = (f"{0 if math.isnan(value) else value:.{DECIMALS}f}" for value in item.params)
        fields = (index, int(index == 0), item.frame, int(item.command), *params, 1)
        lines.append("\t".join(map(str, fields)))
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")
