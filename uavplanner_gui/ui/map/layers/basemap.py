"""The basemap's tiles, and the line that says whose they are."""

import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from uavplanner_gui.ui.map.basemap.pyramid import tile_bounds
from uavplanner_gui.ui.map.basemap.tiles import Tiles
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.labels import Labels
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer, Pace
from uavplanner_gui.ui.map.paint import draw_image, font, plain_tag, stroke, text_width, tint, write
from uavplanner_gui.ui.map.scene import Scene

_SPECK_PX = 80  # a basemap narrower than this is easy to miss


def tiles_layer(tiles: Tiles) -> MapLayer:
    def draw(painter: QPainter, scene: Scene) -> Legend:
        camera, theme = scene.camera, scene.theme
        for tile, image in tiles.in_view():
            draw_image(painter, camera, image, tile_bounds(tile))
        # A veil over the tiles, so that the plan stands out. The layer's own picture is all it touches.
        painter.save()
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceAtop)
        painter.fillRect(
            0, 0, camera.width, camera.height, tint(theme.map_background, 0.8 if theme.dark else 0.55)
        )
        painter.restore()
        if (bounds := tiles.coverage()) and bounds[2] - bounds[0] < _SPECK_PX * camera.scale:
            stroke(painter, MapFigures([shapely.box(*bounds)]).path(camera), theme.muted, 2)
            south_east = camera.to_pixels((bounds[2], bounds[1]))
            Labels(painter, camera).place(plain_tag("The basemap is here", theme), south_east, 4)
        return []

    return MapLayer(draw, lambda scene: None if tiles.source is None else (), Pace.KEPT)


def credit_layer(tiles: Tiles) -> MapLayer:
    def draw(painter: QPainter, scene: Scene) -> Legend:
        camera, theme = scene.camera, scene.theme
        if text := tiles.status():
            text = QFontMetricsF(font()).elidedText(text, Qt.TextElideMode.ElideRight, camera.width - 200)
            width = text_width(text) + 12
            box = QRectF(camera.width - width, camera.height - 17, width, 17)
            painter.fillRect(box, tint(theme.surface, 0.9))
            write(painter, box, text, theme.text, font())
        return []

    return MapLayer(draw)
