"""What a layer is. It paints a `Scene` onto any painter: the window's, a thumbnail's or a page's."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.scene import Scene


class LegendEntry(NamedTuple):
    text: str
    swatch: str  # a mark, "disc", "line", "dashes", "block", "hatch", "mesh", "ramp", or "icon:" and its name
    colours: tuple[str, ...]
    # A layer in the background is drawn beyond the edges of the view, where the thing may lie unseen.
    seen_by: Callable[[Camera], bool] = lambda camera: True


Legend: TypeAlias = list[LegendEntry]


class Pace(Enum):
    """How the window keeps a layer from slowing its frames."""

    EVERY_FRAME = auto()
    KEPT = auto()  # its picture is kept while only other layers change, and is moved for some frames by a pan
    BACKGROUND = auto()  # drawn in another thread; the last picture stands in until the next is ready
    BACKGROUND_EXACT = auto()  # likewise, but a picture of other inputs would mislead, so it goes at once


class MapLayer(NamedTuple):
    # Gives the legend of what it drew.
    draw: Callable[[QPainter, Scene], Legend]
    # What it depends on besides the camera, the plane and the theme. None when there is nothing to draw.
    inputs: Callable[[Scene], tuple[Any, ...] | None] = lambda scene: ()
    pace: Pace = Pace.EVERY_FRAME
    # Of a layer that lies over the labels: the parts of the view that it hides.
    covers: Callable[[Scene], list[QRectF]] = lambda scene: []
