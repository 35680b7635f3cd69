"""Every tool: its button, its key, its handler, its cursor and its hint."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt

from uavplanner_gui.ui.map.layers.buildings import MAST_ICON
from uavplanner_gui.ui.map.layers.markers import PIN_ICON, STATION_ICON
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import Tool
from uavplanner_gui.ui.map.tools.drawing import DrawingTool
from uavplanner_gui.ui.map.tools.placing import ClusterTool, MastTool, PinTool, StationTool
from uavplanner_gui.ui.map.tools.selecting import SelectTool


class Mode(NamedTuple):
    button: str
    title: str
    icon: str
    shortcut: str
    handler: Callable[[MapState], Tool]
    cursor: Qt.CursorShape
    hint: str


_ARROW, _CROSS = Qt.CursorShape.ArrowCursor, Qt.CursorShape.CrossCursor

# fmt: off
MODES = {
    "select": Mode(
        "Select", "Select and move", "cursor-default-outline", "V", SelectTool, _ARROW,
        "Click a thing to edit it, or right-click for more. Drag to pan, and scroll or pinch to zoom.",
    ),
    "area": Mode(
        "Area", "Draw the service area", "vector-polygon", "A", DrawingTool, _CROSS,
        "Draw the service area:",
    ),
    "station": Mode(
        "Station", "Place the station", STATION_ICON, "S", StationTool, _CROSS,
        "Click where the drones launch and charge. It may lie outside the service area.",
    ),
    "cluster": Mode(
        "People", "Place clusters of people", "account-group", "C", ClusterTool, _CROSS,
        "Each click places a cluster with the head count and radius shown at the left. Esc ends.",
    ),
    "zone": Mode(
        "No-fly", "Draw a no-fly zone", "cancel", "Z", DrawingTool, _CROSS,
        "Draw a no-fly zone:",
    ),
    "mast": Mode(
        "Mast", "Place a mast or crane", MAST_ICON, "M", MastTool, _CROSS,
        "Each click places a mast or crane with the height and radius shown at the left. Esc ends.",
    ),
    "pin": Mode(
        "Pin", "Pin hover points", PIN_ICON, "P", PinTool, _CROSS,
        "Click where a drone must hover. Click a pin to remove it. Esc ends.",
    ),
    "site": Mode(
        "Find site", "Suggest a station site in a region", "home-search-outline", "R", DrawingTool, _CROSS,
        "Mark the region where the station could stand:",
    ),
}
# fmt: on
