"""The airborne drones at the mission time."""

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.mission import drones_at
from uavplanner_gui.ui.map.labels import BELOW_FIRST, Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.layers.plan import colour_of
from uavplanner_gui.ui.map.paint import badge, plain_tag, put
from uavplanner_gui.ui.map.scene import Scene

_ICON = "quadcopter"
_MOST_IN_FULL = 30  # with more in view, marks are small and labels give no battery
_MOST_LABELLED = 60  # with more still, only the selected circle's drones are labelled


class _Seen(NamedTuple):
    drones: list[Any]
    pixels: Floats
    in_full: bool

    @property
    def size_px(self) -> int:
        return 22 if self.in_full else 16


def _draw(painter: QPainter, scene: Scene) -> Legend:
    theme, picture, seen = scene.theme, scene.picture, _seen(scene)
    assert picture is not None
    marks = {
        name: badge(_ICON, colour_of(picture, index, theme), theme.surface, seen.size_px)
        for index, name in enumerate(picture.circle_ids)
    }
    for drone, (x, y) in zip(seen.drones, seen.pixels.tolist(), strict=True):
        put(painter, marks[drone.circle], x, y)
    entry = LegendEntry("Drone, with its battery", f"icon:{_ICON}", (colour_of(picture, 0, theme),))
    return [entry] if seen.drones else []


def label_drones(scene: Scene, labels: Labels) -> None:
    if _inputs(scene) is None:
        return
    seen = _seen(scene)
    labelled = list(zip(seen.drones, seen.pixels, strict=True))
    if len(labelled) > _MOST_LABELLED:
        labelled = [each for each in labelled if each[0].circle == scene.selection.circle][:_MOST_LABELLED]
    labels.keep_clear(np.reshape([pixel for _, pixel in labelled], (-1, 2)), seen.size_px / 2 - 1)
    for drone, pixel in labelled:
        label = plain_tag(f"{drone.drone} {drone.battery:.0%}" if seen.in_full else drone.drone, scene.theme)
        labels.place(label, pixel, seen.size_px / 2, BELOW_FIRST, insist=seen.in_full)


def _seen(scene: Scene) -> _Seen:
    plan, time_s = scene.plan, scene.mission_time_s
    assert plan is not None and time_s is not None
    drones = scene.cache.get("drones", (plan, time_s), lambda: drones_at(plan, time_s))
    pixels = scene.pixels([drone.position for drone in drones])
    visible = np.flatnonzero(scene.camera.sees(pixels, 12))
    return _Seen([drones[index] for index in visible], pixels[visible], len(visible) <= _MOST_IN_FULL)


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    return (
        None if scene.plan is None or scene.mission_time_s is None else (scene.picture, scene.mission_time_s)
    )


DRONES = MapLayer(_draw, _inputs, Pace.KEPT)
