"""What every basemap offers."""

from PySide6.QtGui import QPainter

from uavplanner_gui.files.basemap.names import Gazetteer
from uavplanner_gui.model.frame import near_longitude
from uavplanner_gui.ui.map.basemap.places import PlaceNames
from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.map.paint import tint
from uavplanner_gui.ui.map.plane import Plane, mercator
from uavplanner_gui.ui.theme import Theme


class Basemap:
    """It holds no widget and no open file, so any thread may paint it."""

    name = ""
    attribution = ""  # plain text
    bounds: Bounds | None = None  # in degrees; None for the whole world
    gazetteer: Gazetteer | None = None
    places: PlaceNames | None = None

    def paint(self, painter: QPainter, plane: Plane, camera: Camera, theme: Theme) -> None:
        """Onto an empty image. It may take long, and raises an `InputError` if its source is gone."""
        raise NotImplementedError

    def coverage(self, plane: Plane) -> Bounds | None:
        """Where it shows something, on the plane. None if that is everywhere."""
        if self.bounds is None or plane.meridian_deg is None:
            return None
        west, south, east, north = self.bounds
        middle = (west + east) / 2
        turn = float(near_longitude(middle, plane.meridian_deg)) - middle
        (left, bottom), (right, top) = mercator([(west + turn, south), (east + turn, north)]).tolist()
        return None if east - west > 359 else (left, bottom, right, top)

    def shows_in(self, plane: Plane, camera: Camera) -> bool:
        coverage = self.coverage(plane)
        return plane.geographic and (coverage is None or camera.overlaps(coverage))


def veil(painter: QPainter, camera: Camera, theme: Theme, share: float) -> None:
    """Fade what has been painted, so that the plan stands out."""
    painter.save()
    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceAtop)
    painter.fillRect(0, 0, camera.width, camera.height, tint(theme.map_background, share))
    painter.restore()
