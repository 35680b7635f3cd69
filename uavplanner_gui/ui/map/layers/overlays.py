"""The layers of editing, which only the window has: the tool in hand, and words on the map."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.framing import is_empty
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer
from uavplanner_gui.ui.map.paint import CENTRED, badge, card, fill, font, put, stroke, tint, write
from uavplanner_gui.ui.map.scene import Box, Scene
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.handles import handles_of

_STANDINGS = {
    "live": ("Planning: not checked yet", "accent"),
    "stale": ("This plan is out of date", "warning"),
    "failed": ("Failed its check: do not fly", "danger"),
}
_WRAPPED = CENTRED | Qt.TextFlag.TextWordWrap.value
_WIDEST_PX = 600
_NULL_ISLAND_M = 100_000  # where the map starts when it knows no better
_BESIDE_ZOOM_BUTTONS_PX = 48
_MARK_PX, _HANDLE_PX = 22, 10


class _Message(NamedTuple):
    box: QRectF
    text: str
    face: QFont
    colour: str


def site_layer(state: MapState) -> MapLayer:
    """The region marked for a station."""

    def draw(painter: QPainter, scene: Scene) -> Legend:
        region = MapFigures.of_shapes(scene.plane, state.site).path(scene.camera)
        fill(painter, region, tint(scene.theme.warning, 0.12))
        stroke(painter, region, scene.theme.warning, 2, dashed=True)
        return [LegendEntry("Region for the station", "dashes", (scene.theme.warning,))]

    return MapLayer(draw, lambda scene: None if state.site is None else ())


def editing_layer(state: MapState, gestures: Gestures) -> MapLayer:
    """Whatever the tool in hand shows, with the "Go to" mark."""

    def draw(painter: QPainter, scene: Scene) -> Legend:
        if state.mark is not None:
            mark = badge("crosshairs", scene.theme.surface, scene.theme.accent, _MARK_PX)
            put(painter, mark, *scene.pixels(state.mark)[0])
        gestures.draw(painter)
        return []

    return MapLayer(draw)


def editing_boxes(state: MapState) -> list[Box]:
    """What the "Go to" mark and the handles of the picked thing hide."""
    spots = [(state.pixels(state.mark or []), _MARK_PX)]
    spots += [(each.pixels, _MARK_PX if each.part == "resize" else _HANDLE_PX) for each in handles_of(state)]
    return [
        (round(x - size / 2), round(y - size / 2), size, size)
        for pixels, size in spots
        for x, y in pixels[state.camera.sees(pixels, size)].tolist()
    ]


def messages_layer(state: MapState) -> MapLayer:
    """What to do next, how far the plan can be trusted, and why an edit was not made."""

    def draw(painter: QPainter, scene: Scene) -> Legend:
        for box, text, face, colour in _messages(state):
            card(painter, box, scene.theme, colour)
            write(painter, box.adjusted(4, 0, -4, 0), text, colour or scene.theme.text, face, _WRAPPED)
        return []

    return MapLayer(draw, covers=lambda scene: [message.box for message in _messages(state)])


def _messages(state: MapState) -> Iterator[_Message]:
    camera, theme = state.camera, state.theme
    if text := invitation(state):
        box = _box_for(camera, text, font(size_px=15), padding=18)
        box.moveCenter(QPointF(camera.width, camera.height) / 2)
        if state.tool != "select":  # out of the way of a drawing
            box.moveTop(24)
        yield _Message(box, text, font(size_px=15), "")
    if warning := standing(state):
        text, colour = warning
        box = _box_for(camera, text, font(True, 12), padding=5)
        box.translate(camera.width - box.width() - _BESIDE_ZOOM_BUTTONS_PX, 16)
        yield _Message(box, text, font(True, 12), getattr(theme, colour))
    if text := state.notice:
        box = _box_for(camera, text, font(True, 13), padding=8)
        box.translate((camera.width - box.width()) // 2, camera.height - box.height() - 42)
        yield _Message(box, text, font(True, 13), theme.danger)


def invitation(state: MapState) -> str:
    if not is_empty(state.scenario) or state.mark is not None:
        return ""
    geographic = state.scenario.geographic
    if state.tool == "select":
        by_hand = "type a position in “Go to”, then " if geographic else ""
        return f"Drop a file of people here to start.\nOr {by_hand}choose Area above and draw it."
    at_sea = geographic and math.hypot(*state.camera.centre) < _NULL_ISLAND_M
    return "This is open sea at 0°, 0°. First type where you are in “Go to”." if at_sea else ""


def standing(state: MapState) -> tuple[str, str] | None:
    """The warning over a plan, and the name of its colour."""
    return _STANDINGS.get(state.picture.standing) if state.picture else None


def _box_for(camera: Camera, text: str, face: QFont, padding: int) -> QRectF:
    room = QRectF(0, 0, min(_WIDEST_PX, camera.width - 60), 0)
    size = QFontMetricsF(face).boundingRect(room, _WRAPPED, text).toAlignedRect()
    return QRectF(0, 0, size.width() + 2 * padding + 8, size.height() + 2 * padding)
