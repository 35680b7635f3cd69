"""A quiet grid, so that a map with no basemap still shows where it is and that it moves."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPen

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.scale import step_at_most, step_label
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.paint import font, tint
from uavplanner_gui.ui.map.plane import EQUATOR_RADIUS_M, Plane, mercator
from uavplanner_gui.ui.map.scene import Scene

_WIDEST_SPACING_PX = 190
_CORNER_PX = 48  # left free of figures, which would collide there


def _draw(painter: QPainter, scene: Scene) -> Legend:
    camera, theme = scene.camera, scene.theme
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    columns, rows = _lines(scene, axis=0), _lines(scene, axis=1)
    painter.setPen(QPen(tint(theme.border, 0.45), 0))
    lines = [QLineF(x, 0, x, camera.height) for x, _ in columns]
    painter.drawLines(lines + [QLineF(0, y, camera.width, y) for y, _ in rows])
    painter.setFont(font(size_px=10))
    painter.setPen(tint(theme.muted, 0.75))
    for x, text in columns:
        if _CORNER_PX < x < camera.width - 2 * _CORNER_PX:
            painter.drawText(QPointF(x + 3, 11), text)
    for y, text in rows:
        if _CORNER_PX < y < camera.height - _CORNER_PX:
            painter.drawText(QPointF(4, y - 3), text)
    return []


def _lines(scene: Scene, axis: int) -> list[tuple[float, str]]:
    """The pixel and the figure of each line that crosses an axis."""
    camera, plane = scene.camera, scene.plane
    low, high = camera.bounds[axis::2]
    if plane.geographic and axis == 0:
        low, high = math.degrees(low / EQUATOR_RADIUS_M), math.degrees(high / EQUATOR_RADIUS_M)
    elif plane.geographic:
        low, high = plane.position((0, low))[1], plane.position((0, high))[1]
    if high <= low:
        return []
    step = step_at_most((high - low) / (camera.width, camera.height)[axis] * _WIDEST_SPACING_PX)
    values = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
    places: Floats = np.column_stack([values, values])
    pixels = camera.to_pixels(mercator(places) if plane.geographic else places)[:, axis]
    return [
        (pixel, _figure(plane, value, axis, step))
        for pixel, value in zip(pixels.tolist(), values, strict=True)
    ]


def _figure(plane: Plane, value: float, axis: int, step: float) -> str:
    if not plane.geographic:
        return f"{step_label(value, step)} m"
    degrees = (value + 180) % 360 - 180
    return f"{step_label(abs(degrees), step)}°{('EW', 'NS')[axis][int(degrees < -1e-9)]}"


GRID = MapLayer(_draw, lambda scene: None if scene.camera.tiny else ())
