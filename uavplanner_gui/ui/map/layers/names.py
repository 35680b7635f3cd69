"""The labels that take the room which the markers leave: the drones', and then the basemap's names."""

import math

from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.basemap.places import lettered
from uavplanner_gui.ui.map.labels import ON_THE_SPOT, Labels
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.layers.basemap import label_speck
from uavplanner_gui.ui.map.layers.drones import label_drones
from uavplanner_gui.ui.map.scene import Scene

_PIXELS_A_NAME = 14_000  # of the view, so that the names never crowd
_REPEAT_PX = 400  # the same name comes again no nearer than this
_FOOT_PX = 36  # where the scale bar and the attribution are


def _draw(painter: QPainter, scene: Scene) -> Legend:
    labels = Labels(painter, scene.camera, scene.cache.taken_by_markers)
    with labels.on_top():
        label_drones(scene, labels)
    label_speck(scene, labels)
    _name_places(scene, labels)
    scene.cache.taken_by_all = labels.taken
    return []


def _name_places(scene: Scene, labels: Labels) -> None:
    camera, basemap = scene.camera, scene.basemap
    if basemap is None or basemap.places is None or not scene.plane.geographic:
        return
    room = camera.width * camera.height // _PIXELS_A_NAME
    placed: dict[str, list[list[float]]] = {}
    for name, pixel in basemap.places.in_view(scene.plane, camera, scene.metres_per_pixel()):
        at, label, others = pixel.tolist(), lettered(name, scene.theme), placed.setdefault(name.text, [])
        due = at[1] + label.height / 2 < camera.height - _FOOT_PX and all(
            math.dist(at, other) > _REPEAT_PX for other in others
        )
        if room and due and labels.place(label, pixel, sides=ON_THE_SPOT):
            others.append(at)
            room -= 1


NAMES = MapLayer(_draw, lambda scene: None if scene.camera.tiny else (scene.basemap,))
