"""The basemap, and the line that says whose it is."""

from collections.abc import Callable
from typing import Any

import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.ui.map.basemap.tiled import TiledBasemap, paint_tiles
from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.labels import Labels
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer, Pace
from uavplanner_gui.ui.map.paint import font, plain_tag, stroke, text_width, tint, write
from uavplanner_gui.ui.map.scene import Scene

_SPECK_PX = 80  # a basemap narrower than this is easy to miss
_BESIDE_SCALE_BAR_PX = 200
_CREDIT_PX = 17


def _draw(painter: QPainter, scene: Scene) -> Legend:
    assert scene.basemap is not None
    scene.basemap.paint(painter, scene.plane, scene.camera, scene.theme)
    return []


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    return (scene.basemap,) if scene.basemap is not None and scene.plane.geographic else None


BASEMAP = MapLayer(_draw, _inputs, Pace.BACKGROUND_EXACT)
# The window shows tiles one by one as they come, in a layer of its own.
UNTILED_BASEMAP = BASEMAP._replace(inputs=lambda scene: None if _is_tiled(scene) else _inputs(scene))


def tiles_layer(in_view: Callable[[], list[tuple[Tile, QImage]]]) -> MapLayer:
    def draw(painter: QPainter, scene: Scene) -> Legend:
        paint_tiles(painter, scene.camera, scene.theme, in_view())
        if bounds := _speck(scene):
            stroke(painter, MapFigures([shapely.box(*bounds)]).path(scene.camera), scene.theme.muted, 2)
        return []

    return MapLayer(
        draw, lambda scene: _inputs(scene) if _is_tiled(scene) or _speck(scene) else None, Pace.KEPT
    )


def label_speck(scene: Scene, labels: Labels) -> None:
    if bounds := _speck(scene):
        south_east = scene.camera.to_pixels((bounds[2], bounds[1]))
        labels.place(plain_tag("The basemap is here", scene.theme), south_east, 4)


def credit_layer(status: Callable[[], str]) -> MapLayer:
    return MapLayer(
        lambda painter, scene: draw_credit(painter, scene, status()),
        covers=lambda scene: [_credit(scene.camera, status())[1]],
    )


def draw_credit(painter: QPainter, scene: Scene, text: str) -> Legend:
    if text:
        text, box = _credit(scene.camera, text)
        painter.fillRect(box, tint(scene.theme.surface, 0.9))
        write(painter, box, text, scene.theme.text, font())
    return []


def _credit(camera: Camera, text: str) -> tuple[str, QRectF]:
    """A long one loses its beginning, since the attribution comes last."""
    room = camera.width - _BESIDE_SCALE_BAR_PX
    if text_width(text) > room:
        text = QFontMetricsF(font()).elidedText(text, Qt.TextElideMode.ElideLeft, room)
    width = text_width(text) + 12 if text else 0
    return text, QRectF(camera.width - width, camera.height - _CREDIT_PX, width, _CREDIT_PX)


def _is_tiled(scene: Scene) -> bool:
    return isinstance(scene.basemap, TiledBasemap)


def _speck(scene: Scene) -> Bounds | None:
    bounds = scene.basemap.coverage(scene.plane) if scene.basemap else None
    return bounds if bounds and bounds[2] - bounds[0] < _SPECK_PX * scene.camera.scale else None
