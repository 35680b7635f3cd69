"""Everything that is a mark: hover points, pins, the station, pads, clusters and conflicts."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.labels import ON_THE_SPOT, Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.layers.plan import colour_of
from uavplanner_gui.ui.map.paint import badge, dots, put, put_all, ring, tag
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.scene import Scene

STATION_ICON = "home-lightning-bolt"
PIN_ICON = "pin"
_CONFLICT_ICON = "alert"
_OUTAGE_ICON = "wifi-off"
OUTAGE_PX = 20
_STATION_PX, _PIN_PX, _PAD_PX, _CONFLICT_PX, _CLUSTER_PX = 26, 18, 18, 20, 9
_PAD_CLEARANCE_PX = 20  # nearer than this, a pad is under the station's mark
_MOST_CLUSTER_MARKS = 300
_SPOT_PX = 4
MOST_IN_FULL = 16  # with more in view, only one point of each circle names the circle too
MOST_LABELLED = 70  # with more still, the marks are small, and labels wait until the map is zoomed in


class Marks(NamedTuple):
    """The pixels of those in view."""

    points: dict[int, Floats]  # by their index in the picture
    station: Floats
    pins: Floats
    pads: dict[str, Floats]
    clusters: Floats
    conflicts: Floats

    @classmethod
    def of(cls, scene: Scene) -> "Marks":
        points = scene.pixels(scene.picture.points if scene.picture else [])
        clusters = _visible(scene, scene.camera.to_pixels(scene.cluster_centres()))
        conflicts = _visible(scene, scene.camera.to_pixels(scene.conflict_places()))
        return cls(
            points={each: points[each] for each in np.flatnonzero(scene.camera.sees(points, 6)).tolist()},
            station=_visible(scene, scene.pixels(scene.scenario.station or [])),
            pins=_visible(scene, scene.pixels(scene.scenario.pinned)),
            pads=_pads(scene),
            clusters=clusters if len(clusters) <= _MOST_CLUSTER_MARKS else clusters[:0],
            conflicts=_thinned(conflicts),
        )

    @property
    def point_px(self) -> int:
        return 14 if len(self.points) <= MOST_LABELLED else 9

    def keep_clear(self, labels: Labels) -> None:
        for pixels, size_px in (
            (list(self.points.values()), self.point_px),
            (self.station, _STATION_PX),
            (self.pins, _PIN_PX),
            (list(self.pads.values()), _PAD_PX),
            (self.clusters, _CLUSTER_PX),
            (self.conflicts, _CONFLICT_PX),
        ):
            labels.keep_clear(np.reshape(pixels, (-1, 2)), size_px / 2)


def _draw(painter: QPainter, scene: Scene) -> Legend:
    theme, marks = scene.theme, Marks.of(scene)
    if scene.camera.tiny:
        dots(painter, marks.station, theme.text, 7, square=True)
        _name_circles(scene, Labels(painter, scene.camera))
        return []
    dots(painter, marks.clusters, theme.surface, _CLUSTER_PX, square=True)
    dots(painter, marks.clusters, theme.muted, _CLUSTER_PX - 3, square=True)
    put_all(painter, badge("alpha-h-box", theme.surface, theme.text, _PAD_PX), list(marks.pads.values()))
    put_all(painter, badge(STATION_ICON, theme.text, theme.surface, _STATION_PX), marks.station)
    if scene.picture is not None:  # over the station, which is large enough to show round a hover point
        _draw_points(painter, scene, marks, scene.picture)
    put_all(painter, badge(PIN_ICON, theme.text, theme.surface, _PIN_PX), marks.pins)
    put_all(painter, badge(_CONFLICT_ICON, theme.danger, theme.surface, _CONFLICT_PX), marks.conflicts)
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


def _draw_points(painter: QPainter, scene: Scene, marks: Marks, picture: Picture) -> None:
    theme, circle_of = scene.theme, picture.circle_of_point.tolist()
    outage = badge(_OUTAGE_ICON, theme.danger, theme.surface, OUTAGE_PX)
    of_circle = {
        circle: badge("", colour_of(picture, circle, theme), "#FFFFFF", marks.point_px)
        for circle in set(circle_of)
    }
    for point, pixel in marks.points.items():
        name = picture.point_ids[point]
        if name == scene.selection.point:
            ring(painter, pixel, theme.text, 9)
        put(painter, outage if name in picture.outages else of_circle[circle_of[point]], *pixel.tolist())


def _name_circles(scene: Scene, labels: Labels) -> None:
    """On each hover point that has room for it, in place of a mark and a label."""
    if (picture := scene.picture) and len(picture.points) <= MOST_IN_FULL:
        for point, pixel in enumerate(scene.pixels(picture.points)):
            colour = colour_of(picture, picture.circle_of_point[point], scene.theme)
            labels.place(tag(picture.circle_id(point), colour), pixel, sides=ON_THE_SPOT)


def _pads(scene: Scene) -> dict[str, Floats]:
    plan = scene.plan
    if plan is None or plan.scenario.station is None or "pads" not in scene.shown:
        return {}
    pads = plan.pads
    pixels = scene.pixels([pad.position for pad in pads])
    apart = np.hypot(*(pixels - scene.pixels(plan.scenario.station)).T) > _PAD_CLEARANCE_PX
    return {pads[index].id: pixels[index] for index in np.flatnonzero(apart & scene.camera.sees(pixels))}


def _thinned(pixels: Floats) -> Floats:
    """One for all that share a spot."""
    spots = np.unique(np.round(pixels / _SPOT_PX).view(complex))  # far quicker than finding equal rows
    return spots.view(float).reshape(-1, 2) * _SPOT_PX


def _visible(scene: Scene, pixels: Floats) -> Floats:
    return pixels[scene.camera.sees(pixels, 14)]


MARKERS = MapLayer(_draw, lambda scene: (scene.scenario, scene.picture, scene.selection), Pace.KEPT)
