"""Basemaps that come as tiles."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage, QPainter

from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.basemap.base import Basemap, veil
from uavplanner_gui.ui.map.basemap.pyramid import lineage, tile_bounds, tiles_over, wrapped, zoom_for
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.paint import draw_image
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.theme import Theme

_MOST_IN_VIEW = 300


class TileSource(QObject):
    """Brings tiles without blocking."""

    arrived = Signal(object, object)  # a tile, and its QImage or None if the source has no such tile
    failed = Signal(object, str)  # a tile that may come if it is asked for later, and what went wrong

    def want(self, tiles: list[Tile]) -> None:
        """Fetch these, and forget any others that were asked for."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError


class TiledBasemap(Basemap):
    min_zoom = 0
    max_zoom = 0

    def source(self, parent: QObject) -> TileSource:
        raise NotImplementedError

    def fetch(self, tiles: list[Tile]) -> Mapping[Tile, QImage | None]:
        """Waits for them. Coarser ones may come in place of those that are missing."""
        raise NotImplementedError

    def tiles_in(self, plane: Plane, camera: Camera) -> list[Tile]:
        if not self.shows_in(plane, camera):
            return []
        zoom, bounds, coverage = zoom_for(camera.scale), camera.bounds, self.coverage(plane)
        if zoom < self.min_zoom and coverage is not None:  # shrunk tiles: there could be thousands
            west, south = map(max, bounds[:2], coverage[:2])
            east, north = map(min, bounds[2:], coverage[2:])
            bounds = west, south, east, north
        return tiles_over(bounds, min(max(zoom, self.min_zoom), self.max_zoom), _MOST_IN_VIEW)

    def paint(self, painter: QPainter, plane: Plane, camera: Camera, theme: Theme) -> None:
        needed = self.tiles_in(plane, camera)
        found = best_of(needed, self.fetch(list(dict.fromkeys(map(wrapped, needed)))))
        if not found:
            raise InputError(f"{self.name} gave no tiles for this place.")
        paint_tiles(painter, camera, theme, found)


def best_of(needed: list[Tile], images: Mapping[Tile, QImage | None]) -> list[tuple[Tile, QImage]]:
    """Coarsest first. Where a tile has not come, a coarser one that holds it stands in."""
    found = {}
    for each in needed:
        for tile in lineage(each):
            if (image := images.get(wrapped(tile))) is not None:
                found[tile] = image
                break
    return sorted(found.items(), key=lambda item: item[0])


def paint_tiles(painter: QPainter, camera: Camera, theme: Theme, tiles: list[tuple[Tile, QImage]]) -> None:
    for tile, image in tiles:
        draw_image(painter, camera, image, tile_bounds(tile))
    veil(painter, camera, theme, 0.8 if theme.dark else 0.55)


def decoded(data: bytes | None) -> QImage | None:
    """None unless the bytes are a picture."""
    image = QImage.fromData(data or b"")
    return None if image.isNull() else image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
