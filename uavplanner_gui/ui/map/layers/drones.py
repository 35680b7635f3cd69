"""The airborne drones at the mission time."""

from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.mission import drones_at
from uavplanner_gui.ui.map.labels import BELOW_FIRST, Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer
from uavplanner_gui.ui.map.layers.plan import colour_of
from uavplanner_gui.ui.map.paint import badge, plain_tag, put
from uavplanner_gui.ui.map.scene import Scene

_ICON = "quadcopter"
_MOST_IN_FULL = 30  # with more in view, marks are small and labels give no battery
_MOST_LABELLED = 60  # with more still, only the selected circle's drones are labelled


def _draw(painter: QPainter, scene: Scene) -> Legend:
    theme, picture, plan, time_s = scene.theme, scene.picture, scene.plan, scene.mission_time_s
    assert picture is not None and plan is not None and time_s is not None
    drones = scene.cache.get("drones", (plan, time_s), lambda: drones_at(plan, time_s))
    pixels = scene.pixels([drone.position for drone in drones])
    visible = np.flatnonzero(scene.camera.sees(pixels, 12)).tolist()
    in_full = len(visible) <= _MOST_IN_FULL
    size = 22 if in_full else 16
    marks = {
        name: badge(_ICON, colour_of(picture, index, theme), theme.surface, size)
        for index, name in enumerate(picture.circle_ids)
    }
    for index in visible:
        put(painter, marks[drones[index].circle], *pixels[index].tolist())
    if len(visible) > _MOST_LABELLED:
        selected = scene.selection.circle
        visible = [index for index in visible if drones[index].circle == selected][:_MOST_LABELLED]
    labels = Labels(painter, scene.camera, scene.cache.label_cells)
    labels.keep_clear(pixels[visible], size / 2 - 3)
    for index in visible:
        drone = drones[index]
        label = plain_tag(f"{drone.drone} {drone.battery:.0%}" if in_full else drone.drone, theme)
        labels.place(label, pixels[index], size / 2, BELOW_FIRST, insist=in_full)
    return (
        [LegendEntry("Drone, with its battery", f"icon:{_ICON}", (colour_of(picture, 0, theme),))]
        if drones
        else []
    )


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    return (
        None if scene.plan is None or scene.mission_time_s is None else (scene.picture, scene.mission_time_s)
    )


DRONES = MapLayer(_draw, _inputs)
