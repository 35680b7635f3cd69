"""A small key to whatever the other layers show."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPainterPath

from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer
from uavplanner_gui.ui.map.marks import SHAPES, marks
from uavplanner_gui.ui.map.paint import (
    FROM_THE_LEFT,
    Sprite,
    badge,
    card,
    fill,
    font,
    line_path,
    put,
    stroke,
    text_width,
    tint,
    write,
)
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.theme import Theme

ROW_PX = 17
_SWATCH_PX = 22
_PADDING_PX = 7
_ABOVE_CREDIT_PX = 24
_PATTERNS = {"hatch": Qt.BrushStyle.BDiagPattern, "mesh": Qt.BrushStyle.DiagCrossPattern}


def card_layer(legend: Callable[[], Legend], widgets: Callable[[], list[QRect]]) -> MapLayer:
    """In the lower right corner, or above a widget that is there."""

    def covers(scene: Scene) -> list[QRectF]:
        if not (entries := legend()):
            return []
        box = QRectF(0, 0, max(map(entry_width, entries)), len(entries) * ROW_PX + _PADDING_PX)
        box.moveBottomRight(QPointF(scene.camera.width - 8, scene.camera.height - _ABOVE_CREDIT_PX))
        for widget in map(QRectF, widgets()):
            if widget.intersects(box) and widget.bottom() > box.bottom():
                box.moveBottom(widget.top() - _PADDING_PX)
        box.moveTop(max(box.top(), 0))
        return [box]

    def draw(painter: QPainter, scene: Scene) -> Legend:
        entries, theme = legend(), scene.theme
        for box in covers(scene):
            size = round(box.width()), round(box.height())
            sprite = Sprite(f"{entries} {theme}", *size, partial(_draw_card, entries, theme))
            sprite.paint(painter, box.left(), box.top())
        return []

    return MapLayer(draw, lambda scene: () if "legend" in scene.shown else None, covers=covers)


def entry_width(entry: LegendEntry) -> int:
    return text_width(entry.text) + _SWATCH_PX + 3 * _PADDING_PX


def draw_entry(painter: QPainter, entry: LegendEntry, theme: Theme, left: float, top: float) -> None:
    _draw_swatch(painter, entry, theme, QRectF(left + _PADDING_PX, top + 3, _SWATCH_PX, ROW_PX - 6))
    line = QRectF(left + _SWATCH_PX + 2 * _PADDING_PX, top, text_width(entry.text), ROW_PX)
    write(painter, line, entry.text, theme.text, font(), FROM_THE_LEFT)


def _draw_card(entries: Legend, theme: Theme, painter: QPainter, box: QRectF) -> None:
    card(painter, box, theme)
    for row, entry in enumerate(entries):
        draw_entry(painter, entry, theme, 0, _PADDING_PX // 2 + row * ROW_PX)


def _draw_swatch(painter: QPainter, entry: LegendEntry, theme: Theme, box: QRectF) -> None:
    colour, (x, y) = entry.colours[0], (box.center().x(), box.center().y())
    path = QPainterPath()
    match entry.swatch:
        case shape if shape in SHAPES:
            marks(painter, np.array([[x, y]]), shape, colour, 7)
        case "line" | "dashes":
            path = line_path(np.array([[box.left(), y], [box.right(), y]]))
            stroke(painter, path, colour, 2, dashed=entry.swatch == "dashes")
        case "disc":
            path.addEllipse(box.center(), 6, 6)
            fill(painter, path, tint(colour, 0.2))
            stroke(painter, path, colour, 1.4)
        case "block":
            path.addRect(box)
            fill(painter, path, tint(colour, 0.35))
            stroke(painter, path, colour)
        case "hatch" | "mesh":
            path.addRect(box)
            fill(painter, path, QColor(colour), _PATTERNS[entry.swatch])
            stroke(painter, path, colour)
        case "ramp":
            gradient = QLinearGradient(box.topLeft(), box.topRight())
            for index, stop in enumerate(entry.colours):
                gradient.setColorAt(index / (len(entry.colours) - 1), QColor(stop))
            painter.fillRect(box, gradient)
        case _:
            put(painter, badge(entry.swatch.removeprefix("icon:"), colour, theme.surface, 17), x, y)
