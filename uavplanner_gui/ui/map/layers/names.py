"""All the labels, over all the marks. The plan's take their room first, and the basemap's names last."""

import math
from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.basemap.places import lettered
from uavplanner_gui.ui.map.labels import ABOVE_FIRST, BELOW_FIRST, ON_THE_SPOT, Labels
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer, Pace
from uavplanner_gui.ui.map.layers.basemap import label_speck
from uavplanner_gui.ui.map.layers.buildings import MAST_PX, mast_labels
from uavplanner_gui.ui.map.layers.drones import label_drones
from uavplanner_gui.ui.map.layers.markers import MOST_IN_FULL, MOST_LABELLED, OUTAGE_PX, Marks
from uavplanner_gui.ui.map.layers.network import keep_network_clear
from uavplanner_gui.ui.map.layers.plan import colour_of
from uavplanner_gui.ui.map.paint import on_paper, plain_tag, tag
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.scene import Scene

_MOST_CLUSTER_LABELS = 40
_TRIES = 3
_PIXELS_A_NAME = 14_000  # of the view, so that the names never crowd
_REPEAT_PX = 400  # the same name comes again no nearer than this


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    inputs = scene.scenario, scene.picture, scene.selection, scene.mission_time_s, scene.basemap
    return None if scene.camera.tiny else inputs


def _draw(painter: QPainter, scene: Scene) -> Legend:
    theme, marks, masts = scene.theme, Marks.of(scene), mast_labels(scene)
    labels = Labels(painter, scene.camera)
    for box in scene.covered:
        labels.cover(*box)
    marks.keep_clear(labels)
    labels.keep_clear(np.reshape([pixel for pixel, _ in masts], (-1, 2)), MAST_PX / 2)
    keep_network_clear(scene, labels)
    with labels.on_top():
        if scene.picture is not None:
            _label_points(scene, labels, marks, scene.picture, on_paper(painter))
        for pixel in marks.station:
            labels.place(plain_tag("Station", theme), pixel, 14, ABOVE_FIRST, insist=True)
        for name, pixel in marks.pads.items():
            labels.place(plain_tag(name, theme), pixel, 10)
        for pixel, height in masts:
            labels.place(plain_tag(height, theme), pixel, 11, BELOW_FIRST)
        _label_clusters(scene, labels)
        label_drones(scene, labels)
    label_speck(scene, labels)
    _name_places(scene, labels)
    scene.cache.taken = labels.taken
    return []


def _label_points(scene: Scene, labels: Labels, marks: Marks, picture: Picture, paper: bool) -> None:
    pixels, circle_of = marks.points, picture.circle_of_point.tolist()
    few = len(pixels) <= MOST_IN_FULL
    everyone = few or paper  # paper cannot be zoomed in on
    labelled: set[int] = set()

    def label(point: int, in_full: bool, gap: float = marks.point_px / 2 + 3, insist: bool = few) -> bool:
        text = picture.point_ids[point] + (f" · {picture.circle_id(point)}" if in_full else "")
        if outage := picture.outages.get(picture.point_ids[point]):
            text, gap = f"{text} · {outage}", max(gap, OUTAGE_PX / 2 + 2)
        colour = colour_of(picture, circle_of[point], scene.theme)
        if point in labelled or labels.place(tag(text, colour), pixels[point], gap, insist=insist):
            labelled.add(point)
        return point in labelled

    members: dict[int, list[int]] = {}
    for point in pixels:
        members.setdefault(circle_of[point], []).append(point)
        if picture.point_ids[point] == scene.selection.point:
            label(point, in_full=True, gap=11, insist=True)
    for points in list(members.values())[:MOST_LABELLED]:  # the first that has room names the circle
        any(label(point, in_full=True) for point in points[:_TRIES])
    if everyone or len(pixels) <= MOST_LABELLED:
        for point in pixels:
            label(point, in_full=few and len(picture.circle_ids) > 1, insist=everyone)


def _label_clusters(scene: Scene, labels: Labels) -> None:
    centres = scene.camera.to_pixels(scene.cluster_centres())
    visible = np.flatnonzero(scene.camera.sees(centres))
    if len(visible) <= _MOST_CLUSTER_LABELS:
        for index in visible:
            people = count(scene.scenario.clusters[index].people, "person", "people")
            labels.place(plain_tag(people, scene.theme), centres[index], 7, BELOW_FIRST)


def _name_places(scene: Scene, labels: Labels) -> None:
    camera, basemap = scene.camera, scene.basemap
    if basemap is None or basemap.places is None or not scene.plane.geographic:
        return
    room = camera.width * camera.height // _PIXELS_A_NAME
    placed: dict[str, list[list[float]]] = {}
    for name, pixel in basemap.places.in_view(scene.plane, camera, scene.metres_per_pixel()):
        at, others = pixel.tolist(), placed.setdefault(name.text, [])
        due = room and all(math.dist(at, other) > _REPEAT_PX for other in others)
        if due and labels.place(lettered(name, scene.theme), pixel, sides=ON_THE_SPOT):
            others.append(at)
            room -= 1


NAMES = MapLayer(_draw, _inputs, Pace.KEPT)
