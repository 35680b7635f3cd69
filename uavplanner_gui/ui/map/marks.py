"""Small marks that differ in shape, for what colour alone should not tell apart."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.ui.map.paint import dots

_ARM = ((-0.2, -0.2), (-0.2, -0.7), (0.2, -0.7))
_CORNERS = {  # of about the area of a dot of size 1
    "square": [(-0.47, -0.47), (0.47, -0.47), (0.47, 0.47), (-0.47, 0.47)],
    "triangle": [(0, -0.8), (0.72, 0.5), (-0.72, 0.5)],
    "diamond": [(0, -0.8), (0.55, 0), (0, 0.8), (-0.55, 0)],
    "cross": [
        (x * cos - y * sin, x * sin + y * cos)
        for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1))
        for x, y in _ARM
    ],
}
SHAPES = ("dot", *_CORNERS)


def marks(painter: QPainter, pixels: Floats, shape: str, colour: QColor | str, size: float) -> None:
    if shape == "dot":
        dots(painter, pixels, colour, size)
        return
    outline = QPolygonF([QPointF(x, y) for x, y in (np.array(_CORNERS[shape]) * size).tolist()])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    for x, y in pixels.tolist():
        painter.drawPolygon(outline.translated(x, y))
    painter.setBrush(Qt.BrushStyle.NoBrush)
