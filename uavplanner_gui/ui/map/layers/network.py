"""The backhaul's links and mast, and the channel of each hover point."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.backhaul import links_of
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.labels import Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import Sprite, badge, font, put, put_all, stroke, write
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.theme import Theme

_MAST_ICON = "radio-tower"
_BESIDE_PX = 14  # the mast stands beside the station's mark, and a channel beside a pin
_MAST_PX, _CHANNEL_PX = 22, 18
_MOST_NUMBERED = 70  # with more in view, channels wait until the map is zoomed in


def _link_inputs(scene: Scene) -> tuple[Any, ...] | None:
    plan = scene.current_plan
    return (plan, scene.units) if plan and plan.scenario.radio.backhaul and "network" in scene.shown else None


def _draw_links(painter: QPainter, scene: Scene) -> Legend:
    plan, theme = scene.current_plan, scene.theme
    assert plan is not None and plan.scenario.radio.backhaul is not None
    lines = scene.cache.get(
        "backhaul",
        (scene.plane, plan),
        lambda: MapFigures.of_lines(scene.plane, [ends[:, :2] for _, ends in links_of(plan)]),
    )
    stroke(painter, lines.path(scene.camera), theme.text, 2, dashed=True)
    put_all(painter, badge(_MAST_ICON, theme.surface, theme.text, _MAST_PX), _mast_pixels(scene))
    mast = f"Backhaul mast, {scene.units.height(plan.scenario.radio.backhaul.mast_m)}"
    return [
        LegendEntry("Backhaul link", "dashes", (theme.text,)),
        LegendEntry(mast, f"icon:{_MAST_ICON}", (theme.surface,)),
    ]


def _mast_pixels(scene: Scene) -> Floats:
    station = scene.pixels([] if scene.camera.tiny else scene.scenario.station or [])
    return station[scene.camera.sees(station)] + _BESIDE_PX


def _channel_inputs(scene: Scene) -> tuple[Any, ...] | None:
    plan, radio = scene.current_plan, scene.scenario.radio
    return (plan,) if plan and radio.demand_bps and radio.channels > 1 and "network" in scene.shown else None


def _draw_channels(painter: QPainter, scene: Scene) -> Legend:
    plan, theme, pixels = scene.current_plan, scene.theme, _channel_pixels(scene)
    assert plan is not None
    for index, pixel in pixels.items():
        point = plan.points[index]
        number, colour = str(point.channel), circle_colour(plan.circle_index(point.id))
        draw = partial(_draw_number, number, colour, theme)
        sprite = Sprite(f"channel {number} {colour} {theme.dark}", _CHANNEL_PX, _CHANNEL_PX, draw)
        put(painter, sprite, *pixel.tolist())
    entry = LegendEntry("A hover point's channel", "icon:numeric-1-circle", (theme.surface,))
    return [entry] if pixels else []


def _channel_pixels(scene: Scene) -> dict[int, Floats]:
    """By the index of each point that shows its channel."""
    plan = scene.current_plan
    assert plan is not None
    pixels = scene.pixels([point.position for point in plan.points])
    visible = np.flatnonzero(scene.camera.sees(pixels)).tolist()
    if scene.camera.tiny or len(visible) > _MOST_NUMBERED:
        return {}
    pins = scene.pixels(plan.scenario.pinned)
    pinned = (np.linalg.norm(pixels[:, None] - pins, axis=2) < 1).any(axis=1)
    return {index: pixels[index] - _BESIDE_PX * pinned[index] for index in visible}


def keep_network_clear(scene: Scene, labels: Labels) -> None:
    if _link_inputs(scene) is not None:
        labels.keep_clear(_mast_pixels(scene), _MAST_PX / 2)
    if _channel_inputs(scene) is not None:
        labels.keep_clear(np.reshape(list(_channel_pixels(scene).values()), (-1, 2)), _CHANNEL_PX / 2)


def _draw_number(number: str, colour: str, theme: Theme, painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(QColor(colour), 2.4))
    painter.setBrush(QColor(theme.surface))
    painter.drawEllipse(box.adjusted(1.2, 1.2, -1.2, -1.2))
    write(painter, box, number, theme.text, font(bold=True, size_px=10))


BACKHAUL = MapLayer(_draw_links, _link_inputs, Pace.KEPT)
CHANNELS = MapLayer(_draw_channels, _channel_inputs, Pace.KEPT)
