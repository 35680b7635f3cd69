"""A quiet grid, so that a map with no basemap still shows where it is and that it moves."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.scale import step_at_most, step_label
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.paint import font, text_width, tint, write
from uavplanner_gui.ui.map.plane import EQUATOR_RADIUS_M, Plane, mercator
from uavplanner_gui.ui.map.scene import Scene

_WIDEST_SPACING_PX = 190
_FIGURE_PX, _LINE_PX = 10, 14
_CORNER_PX = 48  # left free of figures, which would collide there


def _draw_lines(painter: QPainter, scene: Scene) -> Legend:
    camera = scene.camera
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(tint(scene.theme.border, 0.45), 0))
    lines = [QLineF(x, 0, x, camera.height) for x, _ in _lines(scene, axis=0)]
    painter.drawLines(lines + [QLineF(0, y, camera.width, y) for y, _ in _lines(scene, axis=1)])
    return []


def _draw_figures(painter: QPainter, scene: Scene) -> Legend:
    """Each on a patch of the background, so that it can be read over relief."""
    camera, theme = scene.camera, scene.theme
    columns, rows = _lines(scene, axis=0), _lines(scene, axis=1)
    figures = [(x + 1, 0.0, text) for x, text in columns if _CORNER_PX < x < camera.width - 2 * _CORNER_PX]
    figures += [(0, y - _LINE_PX, text) for y, text in rows if _CORNER_PX < y < camera.height - _CORNER_PX]
    for left, top, text in figures:
        box = QRectF(round(left), round(top), text_width(text, size_px=_FIGURE_PX) + 6, _LINE_PX)
        painter.fillRect(box, tint(theme.map_background, 0.75))
        write(painter, box, text, theme.muted, font(size_px=_FIGURE_PX))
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


GRID = MapLayer(_draw_lines, lambda scene: None if scene.camera.tiny else ())
FIGURES = MapLayer(_draw_figures, lambda scene: None if scene.camera.tiny or scene.basemap else ())
