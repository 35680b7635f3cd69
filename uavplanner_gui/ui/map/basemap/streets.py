"""A street map, drawn from an OpenStreetMap extract in colours that leave the eye to the plan."""

from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from uavplanner_gui.files.basemap.extract import ATTRIBUTION, Extract
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.basemap.places import PlaceNames
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.plane import WORLD_WIDTH, Plane, mercator
from uavplanner_gui.ui.theme import Theme


class Ink(NamedTuple):
    light: str
    dark: str
    coarsest_m: float = np.inf  # a pixel, at which the kind is still drawn
    width_m: float = 0  # of a line on the ground; 0 for an area
    least_px: float = 1

    def colour(self, theme: Theme) -> QColor:
        return QColor(self.dark if theme.dark else self.light)


LAND = Ink("#EAE8E3", "#161B21")
_WATER = "#94CBEE", "#0F3A62"
INKS = {  # from the bottom up
    "sea": Ink(*_WATER),
    "park": Ink("#CBE7BA", "#173321", 60),
    "wood": Ink("#B9DDA8", "#15381F", 200),
    "water": Ink(*_WATER),
    "coast": Ink("#9CC1DB", "#245074", width_m=1),
    "stream": Ink(*_WATER, 10, 2),
    "river": Ink(*_WATER, 400, 10),
    "building": Ink("#D6D2CA", "#242B34", 8),
    "path": Ink("#FBFBF9", "#2B333D", 2.5, 2),
    "railway": Ink("#C3C3C6", "#39414B", 150, 1.2),
    "street": Ink("#FFFFFF", "#424D5A", 16, 7),
    "road": Ink("#FFFFFF", "#4F5B69", 80, 10, 1.6),
    "highway": Ink("#FBE3A6", "#6B6450", 1500, 13, 2),
}
_SMALLEST_AREA_PX = 2
_WIDEST_LINE_PX = 22


class _Shapes(NamedTuple):
    geometries: np.ndarray  # in Web Mercator
    bounds: np.ndarray


class StreetMap(Basemap):
    attribution = ATTRIBUTION

    def __init__(self, extract: Extract) -> None:
        self.large, self.cut = extract.large, extract.cut
        part = "" if not extract.large else ", round the mission" if extract.cut else ", main roads only"
        self.name, self.bounds = f"Street map: {extract.path.name}{part}", extract.bounds
        self.gazetteer, self.places = extract.gazetteer, PlaceNames(extract.gazetteer.names)
        self._shapes = {}
        for kind, shapes in extract.shapes.items():
            projected = shapely.transform(shapes, mercator)
            self._shapes[kind] = _Shapes(projected, shapely.bounds(projected).reshape(-1, 4))

    def paint(self, painter: QPainter, plane: Plane, camera: Camera, theme: Theme) -> None:
        assert self.bounds is not None
        pixel_m = camera.scale * float(plane.metres_per_unit(camera.centre[1])[0])
        corners = mercator(np.reshape(self.bounds, (2, 2)))
        turns = round((camera.centre[0] - corners[:, 0].mean()) / WORLD_WIDTH)
        camera = camera.panned(turns * WORLD_WIDTH / camera.scale, 0)
        land = QRectF(*(QPointF(*pixel) for pixel in camera.to_pixels(corners))).normalized()
        land = land.adjusted(-1, -1, 1, 1) & QRectF(0, 0, camera.width, camera.height)
        painter.setClipRect(land)  # what reaches out of the extract is there only in part
        painter.fillRect(land, LAND.colour(theme))
        for kind, ink in INKS.items():
            if kind in self._shapes and pixel_m <= ink.coarsest_m:
                _take_up(painter, ink, theme, pixel_m)
                shown = _in_view(self._shapes[kind], camera, 0 if ink.width_m else _SMALLEST_AREA_PX)
                for path in MapFigures(shown).paths(camera):
                    painter.drawPath(path)


def _take_up(painter: QPainter, ink: Ink, theme: Theme, pixel_m: float) -> None:
    if ink.width_m:
        width = min(max(ink.width_m / pixel_m, ink.least_px), _WIDEST_LINE_PX)
        round_ends = Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
        painter.setPen(QPen(ink.colour(theme), width, *round_ends))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink.colour(theme))


def _in_view(shapes: _Shapes, camera: Camera, least_px: float) -> np.ndarray:
    west, south, east, north = camera.bounds
    low, high = shapes.bounds[:, :2], shapes.bounds[:, 2:]
    seen = ((low <= (east, north)) & (high >= (west, south))).all(axis=1)
    return shapes.geometries[seen & ((high - low).max(axis=1) >= least_px * camera.scale)]
