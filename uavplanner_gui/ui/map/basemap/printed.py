"""One view of a basemap, made ready for paper."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.theme import Theme

_DENSITY = 2


class Printed(Basemap):
    """It is one picture, since a town as vectors would choke a printer. Whatever can fail does so here."""

    def __init__(self, basemap: Basemap, plane: Plane, camera: Camera, theme: Theme) -> None:
        if not basemap.shows_in(plane, camera):
            raise InputError(f"{basemap.name} does not reach the mission.")
        self.name, self.attribution, self.places = basemap.name, basemap.attribution, basemap.places
        size = camera.width * _DENSITY, camera.height * _DENSITY
        self._image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
        self._image.setDevicePixelRatio(_DENSITY)
        self._image.fill(0)
        with QPainter(self._image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            basemap.paint(painter, plane, camera, theme)

    def paint(self, painter: QPainter, plane: Plane, camera: Camera, theme: Theme) -> None:
        painter.drawImage(QRectF(0, 0, camera.width, camera.height), self._image)
