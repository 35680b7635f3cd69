"""Everything that is a mark with a label: hover points, pins, the station, pads, clusters and conflicts."""

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.labels import ABOVE_FIRST, BELOW_FIRST, ON_THE_SPOT, Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.layers.buildings import MAST_PX, mast_labels
from uavplanner_gui.ui.map.layers.plan import colour_of
from uavplanner_gui.ui.map.paint import badge, dots, on_paper, plain_tag, put, ring, tag
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.scene import Scene

STATION_ICON = "home-lightning-bolt"
PIN_ICON = "pin"
_CONFLICT_ICON = "alert"
_OUTAGE_ICON = "wifi-off"
_OUTAGE_PX = 20
_STATION_PX, _PIN_PX, _PAD_PX, _CONFLICT_PX = 26, 18, 18, 20
_PAD_CLEARANCE_PX = 20  # nearer than this, a pad is under the station's mark
_MOST_CLUSTER_LABELS = 40
_MOST_CLUSTER_MARKS = 300
_MOST_IN_FULL = 16  # with more in view, only one point of each circle names the circle too
_MOST_LABELLED = 70  # with more still, the others wait until the map is zoomed in
_TRIES = 3


def _draw(painter: QPainter, scene: Scene) -> Legend:
    theme = scene.theme
    labels = Labels(painter, scene.camera)
    station = _visible(scene, scene.pixels(scene.scenario.station or []))
    pins = _visible(scene, scene.pixels(scene.scenario.pinned))
    centres = scene.camera.to_pixels(scene.cluster_centres())
    if scene.camera.tiny:
        dots(painter, station, theme.text, 7, square=True)
        _name_circles(scene, labels)
        return []
    pads, masts = _pads(scene), mast_labels(scene)
    conflicts = _visible(scene, scene.pixels([conflict.position for conflict in scene.conflicts]))
    conflicts = np.unique(np.round(conflicts / 4) * 4, axis=0)
    for pixels, size_px in (
        (station, _STATION_PX),
        (pins, _PIN_PX),
        (conflicts, _CONFLICT_PX),
        ([pixel for pixel, _ in pads], _PAD_PX),
        ([pixel for pixel, _ in masts], MAST_PX),
    ):
        labels.keep_clear(np.reshape(pixels, (-1, 2)), size_px / 2)
    if len(marked := _visible(scene, centres)) <= _MOST_CLUSTER_MARKS:
        dots(painter, marked, theme.surface, 9, square=True)
        dots(painter, marked, theme.muted, 6, square=True)
    with labels.on_top():
        if scene.picture is not None:
            _draw_points(painter, scene, labels, scene.picture)
        for pixel in station:
            labels.place(plain_tag("Station", theme), pixel, 14, ABOVE_FIRST, insist=True)
        for pixel, name in pads:
            labels.place(plain_tag(name, theme), pixel, 10)
            put(painter, badge("alpha-h-box", theme.surface, theme.text, _PAD_PX), *pixel)
        for pixel, height in masts:
            labels.place(plain_tag(height, theme), pixel, 11, BELOW_FIRST)
        _label_clusters(scene, labels, centres)
        for x, y in pins.tolist():
            put(painter, badge(PIN_ICON, theme.text, theme.surface, _PIN_PX), x, y)
        for pixel in station:
            put(painter, badge(STATION_ICON, theme.text, theme.surface, _STATION_PX), *pixel)
        for x, y in conflicts.tolist():
            put(painter, badge(_CONFLICT_ICON, theme.danger, theme.surface, _CONFLICT_PX), x, y)
    scene.cache.taken_by_markers = labels.taken
    return _legend(scene)


def _legend(scene: Scene) -> Legend:
    theme, legend = scene.theme, []
    if scene.picture is not None and len(scene.picture.points):
        legend.append(LegendEntry("Hover point · its circle", "dot", (colour_of(scene.picture, 0, theme),)))
    if scene.picture is not None and scene.picture.outages:
        legend.append(LegendEntry("Loses service", f"icon:{_OUTAGE_ICON}", (theme.danger,)))
    if scene.scenario.pinned:
        legend.append(LegendEntry("Pinned point", f"icon:{PIN_ICON}", (theme.text,)))
    if conflicts := scene.conflicts:
        legend.append(
            LegendEntry(count(len(conflicts), "conflict"), f"icon:{_CONFLICT_ICON}", (theme.danger,))
        )
    return legend


def _draw_points(painter: QPainter, scene: Scene, labels: Labels, picture: Picture) -> None:
    theme, selected = scene.theme, scene.selection.point
    pixels = scene.pixels(picture.points)
    visible = np.flatnonzero(scene.camera.sees(pixels, 6)).tolist()
    circle_of = picture.circle_of_point.tolist()
    colours = {point: colour_of(picture, circle_of[point], theme) for point in visible}
    size = 14 if len(visible) <= _MOST_LABELLED else 9
    marks = {colour: badge("", colour, "#FFFFFF", size) for colour in set(colours.values())}
    labels.keep_clear(pixels, size / 2)
    few = len(visible) <= _MOST_IN_FULL
    everyone = few or on_paper(painter)  # paper cannot be zoomed in on
    labelled: set[int] = set()

    def label(point: int, in_full: bool, gap: float = size / 2 + 3, insist: bool = few) -> bool:
        text = picture.point_ids[point] + (f" · {picture.circle_id(point)}" if in_full else "")
        if outage := picture.outages.get(picture.point_ids[point]):
            text, gap = f"{text} · {outage}", max(gap, _OUTAGE_PX / 2 + 2)
        if point in labelled or labels.place(tag(text, colours[point]), pixels[point], gap, insist=insist):
            labelled.add(point)
        return point in labelled

    members: dict[int, list[int]] = {}
    for point in visible:
        members.setdefault(circle_of[point], []).append(point)
        if picture.point_ids[point] == selected:
            ring(painter, pixels[point], theme.text, 9)
            label(point, in_full=True, gap=11, insist=True)
    for points in list(members.values())[:_MOST_LABELLED]:
        any(
            label(point, in_full=True) for point in points[:_TRIES]
        )  # the first that has room names the circle
    if everyone or len(visible) <= _MOST_LABELLED:
        for point in visible:
            label(point, in_full=few and len(picture.circle_ids) > 1, insist=everyone)
    for point in visible:  # over the ends of the leader lines
        out = picture.point_ids[point] in picture.outages
        mark = badge(_OUTAGE_ICON, theme.danger, theme.surface, _OUTAGE_PX) if out else marks[colours[point]]
        put(painter, mark, *pixels[point].tolist())


def _name_circles(scene: Scene, labels: Labels) -> None:
    """On each hover point that has room for it, in place of a mark and a label."""
    if (picture := scene.picture) and len(picture.points) <= _MOST_IN_FULL:
        for point, pixel in enumerate(scene.pixels(picture.points)):
            colour = colour_of(picture, picture.circle_of_point[point], scene.theme)
            labels.place(tag(picture.circle_id(point), colour), pixel, sides=ON_THE_SPOT)


def _pads(scene: Scene) -> list[tuple[Floats, str]]:
    """The pixel and the name of each that shows."""
    plan = scene.plan
    if plan is None or plan.scenario.station is None or "pads" not in scene.shown:
        return []
    pads = plan.pads
    pixels = scene.pixels([pad.position for pad in pads])
    apart = np.hypot(*(pixels - scene.pixels(plan.scenario.station)).T) > _PAD_CLEARANCE_PX
    return [(pixels[index], pads[index].id) for index in np.flatnonzero(apart & scene.camera.sees(pixels))]


def _label_clusters(scene: Scene, labels: Labels, centres: Floats) -> None:
    visible = np.flatnonzero(scene.camera.sees(centres))
    if len(visible) <= _MOST_CLUSTER_LABELS:
        for index in visible:
            people = count(scene.scenario.clusters[index].people, "person", "people")
            labels.place(plain_tag(people, scene.theme), centres[index], 7, BELOW_FIRST)


def _visible(scene: Scene, pixels: Floats) -> Floats:
    return pixels[scene.camera.sees(pixels, 14)]


MARKERS = MapLayer(_draw, lambda scene: (scene.scenario, scene.picture, scene.selection), Pace.KEPT)
