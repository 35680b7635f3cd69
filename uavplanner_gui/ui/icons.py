"""Icons that follow the theme."""

from functools import cache

import qtawesome
from PySide6.QtGui import QColor, QIcon

from uavplanner_gui.model.resources import resource_path

# An icon reads its colour when it is painted, so changing these in place recolours every icon.
# They start out different because QtAwesome's cache tells icons apart by the colour's value.
_NAMES = ("text", "muted", "outline", "accent", "on_accent", "good", "warning", "danger")
_COLOURS = {name: QColor(index, 0, 0) for index, name in enumerate(_NAMES)}


@cache
def icon(name: str, colour: str = "text") -> QIcon:
    """A Material Design icon, like "mdi6.map" or "map", in the theme's colour of that name."""
    return qtawesome.icon(
        f"mdi6.{name.removeprefix('mdi6.')}", color=_COLOURS[colour], color_disabled=_COLOURS["outline"]
    )


def recolour_icons(theme: dict[str, str]) -> None:
    for name, colour in _COLOURS.items():
        colour.setRgba(QColor(theme[name]).rgba())


def application_icon() -> QIcon:
    return QIcon(str(resource_path("icons", "uavplanner.svg")))
