"""The layers of editing, which only the window has: the tool in hand, and words on the map."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.framing import is_empty
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer
from uavplanner_gui.ui.map.paint import CENTRED, badge, card, fill, font, put, stroke, tint, write
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.theme import Theme

_STANDINGS = {
    "live": ("Planning: not checked yet", "accent"),
    "stale": ("This plan is out of date", "warning"),
    "failed": ("Failed its check: do not fly", "danger"),
}
_WRAPPED = CENTRED | Qt.TextFlag.TextWordWrap.value
_WIDEST_PX = 600
_NULL_ISLAND_M = 100_000  # where the map starts when it knows no better
_BESIDE_ZOOM_BUTTONS_PX = 48


def editing_layer(state: MapState, gestures: Gestures) -> MapLayer:
    """Whatever the tool in hand shows, with the "Go to" mark and the region marked for a station."""

    def draw(painter: QPainter, scene: Scene) -> Legend:
        theme = scene.theme
        if state.site is not None:
            region = MapFigures.of_shapes(scene.plane, state.site).path(scene.camera)
            fill(painter, region, tint(theme.warning, 0.12))
            stroke(painter, region, theme.warning, 2, dashed=True)
        if state.mark is not None:
            put(painter, badge("crosshairs", theme.surface, theme.accent), *scene.pixels(state.mark)[0])
        gestures.draw(painter)
        return (
            [] if state.site is None else [LegendEntry("Region for the station", "dashes", (theme.warning,))]
        )

    return MapLayer(draw, lambda scene: (scene.scenario,))


def messages_layer(state: MapState) -> MapLayer:
    """What to do next, how far the plan can be trusted, and why an edit was not made."""

    def draw(painter: QPainter, scene: Scene) -> Legend:
        camera, theme = scene.camera, scene.theme
        if text := invitation(state):
            box = _box_for(camera, text, font(size_px=15), padding=18)
            box.moveCenter(QPointF(camera.width, camera.height) / 2)
            if state.tool != "select":  # out of the way of a drawing
                box.moveTop(24)
            _say(painter, theme, box, text, font(size_px=15), "")
        if warning := standing(state):
            text, colour = warning
            box = _box_for(camera, text, font(True, 12), padding=5)
            box.translate(camera.width - box.width() - _BESIDE_ZOOM_BUTTONS_PX, 16)
            _say(painter, theme, box, text, font(True, 12), getattr(theme, colour))
        if text := state.notice:
            box = _box_for(camera, text, font(True, 13), padding=8)
            box.translate((camera.width - box.width()) // 2, camera.height - box.height() - 42)
            _say(painter, theme, box, text, font(True, 13), theme.danger)
        return []

    return MapLayer(draw, lambda scene: (scene.scenario, scene.picture))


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


def _say(painter: QPainter, theme: Theme, box: QRectF, text: str, face: QFont, colour: str) -> None:
    card(painter, box, theme, colour)
    write(painter, box.adjusted(4, 0, -4, 0), text, colour or theme.text, face, _WRAPPED)
