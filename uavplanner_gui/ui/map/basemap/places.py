"""Which of a street map's names to show in a view, and how each is lettered."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from uavplanner_gui.files.basemap.names import Name
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.paint import Sprite, font, text_width, tint
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.theme import Theme


class _Lettering(NamedTuple):
    coarsest_m: float  # a pixel, at which the name still shows
    least_px: float = 0  # that the thing must measure
    size_px: int = 10
    bold: bool = False
    along: bool = False  # it follows its line


# Where names compete for room, the earlier kind wins, and then the larger thing.
_LETTERING = {
    "city": _Lettering(3000, size_px=14, bold=True),
    "town": _Lettering(300, size_px=13, bold=True),
    "village": _Lettering(50, size_px=12, bold=True),
    "quarter": _Lettering(15, size_px=11, bold=True),
    "water": _Lettering(500, 40),
    "river": _Lettering(50, 150, along=True),
    "highway": _Lettering(12, 70, along=True),
    "park": _Lettering(20, 35),
    "wood": _Lettering(50, 60),
    "road": _Lettering(6, 70, along=True),
    "landmark": _Lettering(2.5),
    "street": _Lettering(3, 70, along=True),
    "building": _Lettering(0.8, 45),
    "path": _Lettering(0.8, 120, along=True),
}
_RANKS = {kind: rank for rank, kind in enumerate(_LETTERING)}
_MOST_TRIED = 150
_LONGEST = 32  # letters
_HALO_PX = 3


class PlaceNames:
    def __init__(self, names: Sequence[Name]) -> None:
        lettered = (name for name in names if name.kind in _LETTERING)
        self._names = sorted(lettered, key=lambda name: (_RANKS[name.kind], -name.size_m))
        self._coarsest_m = np.array([_coarsest_m(name) for name in self._names])
        self._on_plane: tuple[Plane, Floats] | None = None

    def in_view(self, plane: Plane, camera: Camera, pixel_m: float) -> Iterator[tuple[Name, Floats]]:
        """Each with its pixel, the most important first."""
        kept = self._on_plane
        if kept is None or kept[0] != plane:
            positions = np.reshape([name.position for name in self._names], (-1, 2))
            self._on_plane = kept = plane, plane.project(positions)
        due = np.flatnonzero(self._coarsest_m >= pixel_m)
        pixels = camera.to_pixels(kept[1][due])
        for index in np.flatnonzero(camera.sees(pixels))[:_MOST_TRIED]:
            yield self._names[due[index]], pixels[index]


def lettered(name: Name, theme: Theme) -> Sprite:
    """Quiet letters with a halo, unlike the plan's tags. A street's run along it, and never upside down."""
    style = _LETTERING[name.kind]
    text = name.text if len(name.text) <= _LONGEST else name.text[: _LONGEST - 1] + "…"
    slope_deg = round((name.slope_deg + 90) % 180 - 90) if style.along else 0
    length, height = text_width(text, style.bold, style.size_px), style.size_px + 2 * _HALO_PX
    cosine, sine = math.cos(math.radians(slope_deg)), abs(math.sin(math.radians(slope_deg)))
    ink = {"water": theme.accent, "river": theme.accent, "park": theme.good, "wood": theme.good}.get(
        name.kind, theme.muted
    )

    def draw(painter: QPainter, box: QRectF) -> None:
        face, start = font(style.bold, style.size_px), QPointF(-length / 2, style.size_px * 0.35)
        painter.translate(box.center())
        painter.rotate(-slope_deg)
        letters = QPainterPath()
        letters.addText(start, face, text)
        halo = QPen(tint(theme.map_background, 0.9), 2 * _HALO_PX - 1)  # closes the gaps between letters
        halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.strokePath(letters, halo)
        painter.setFont(face)
        painter.setPen(QColor(ink))
        painter.drawText(start, text)

    long = length + 2 * _HALO_PX
    size = math.ceil(long * cosine + height * sine), math.ceil(long * sine + height * cosine)
    return Sprite(f"name {name.kind} {ink} {slope_deg} {text}", *size, draw)


def _coarsest_m(name: Name) -> float:
    style = _LETTERING[name.kind]
    return min(style.coarsest_m, name.size_m / style.least_px) if style.least_px else style.coarsest_m
