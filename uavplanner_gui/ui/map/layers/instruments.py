"""The scale bar, and the arrows for north and the wind."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.scale import step_at_most
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.paint import FROM_THE_LEFT, card, font, line_path, stroke, text_width, write
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.units import FOOT_M, MILE_M

_LONGEST_BAR_PX = 130
_HEIGHT_PX = 26
_ARROW = np.array([(0, -8), (0, 8), (-4, 3), (0, 8), (4, 3)])  # pointing down the screen, from the north

Instrument = tuple[Floats, str]  # a line drawing, about the height of the text, and the words after it


def scale_bar(scene: Scene) -> Instrument:
    """It is true at the middle of the view."""
    metres_per_pixel = scene.metres_per_pixel()
    most_m = _LONGEST_BAR_PX * metres_per_pixel
    unit_m = 1.0 if not scene.units.imperial else MILE_M if most_m >= MILE_M else FOOT_M
    length_m = step_at_most(most_m / unit_m) * unit_m
    length_px = length_m / metres_per_pixel
    return np.array([(0, -4), (0, 3), (length_px, 3), (length_px, -4)]), scene.units.length(length_m)


def north(scene: Scene) -> Instrument:
    return -_ARROW, "North" if scene.plane.geographic else "North (+y)"


def wind(scene: Scene) -> Instrument | None:
    """The arrow points downwind."""
    operation = scene.scenario.operation
    if operation.wind_mps == 0:
        return None
    turn = np.radians(operation.wind_from_deg)
    arrow = _ARROW @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    return arrow, f"Wind {scene.units.speed(operation.wind_mps)} from {operation.wind_from_deg % 360:.0f}°"


def draw_instruments(painter: QPainter, scene: Scene, *instruments: Instrument | None) -> Legend:
    theme = scene.theme
    for box, (line, text) in _laid_out(scene, *instruments):
        card(painter, box, theme)
        start = np.array([box.left() + 8 - line[:, 0].min(), box.center().y()])
        stroke(painter, line_path(line + start), theme.text, 2)
        write(painter, box.adjusted(_width_px(line) + 15, 0, 0, 0), text, theme.text, font(), FROM_THE_LEFT)
    return []


def _laid_out(scene: Scene, *instruments: Instrument | None) -> Iterator[tuple[QRectF, Instrument]]:
    """Side by side in the lower left corner."""
    left, top = 8.0, scene.camera.height - _HEIGHT_PX - 8
    for line, text in filter(None, instruments):
        box = QRectF(left, top, _width_px(line) + text_width(text) + 24, _HEIGHT_PX)
        yield box, (line, text)
        left = box.right() + 6


def _width_px(line: Floats) -> int:
    xs = line[:, 0].tolist()
    return round(max(xs) - min(xs))


INSTRUMENTS = MapLayer(
    lambda painter, scene: draw_instruments(painter, scene, scale_bar(scene), wind(scene)),
    covers=lambda scene: [box for box, _ in _laid_out(scene, scale_bar(scene), wind(scene))],
)
