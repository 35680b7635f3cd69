"""An aerial picture, bent from its own coordinate system onto the map."""

from itertools import product

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from uavplanner_gui.files.basemap.aerial import Aerial
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.basemap.base import Basemap, veil
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.paint import image_of
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.theme import Theme

_MESH = 24  # pieces along each side, within which the bending is taken as even
_VEIL = 0.4


class AerialPicture(Basemap):
    def __init__(self, aerial: Aerial) -> None:
        self._aerial = aerial
        self.name, self.attribution = f"Aerial picture: {aerial.path.name}", aerial.attribution
        self.bounds = aerial.bounds

    def paint(self, painter: QPainter, plane: Plane, camera: Camera, theme: Theme) -> None:
        from PIL import Image

        density = painter.device().devicePixelRatioF()
        west, south, east, north = self.coverage(plane) or camera.bounds
        corners = camera.to_pixels([(west, north), (east, south)]).clip(0, (camera.width, camera.height))
        start = np.floor(corners[0] * density)
        width, height = (np.ceil(corners[1] * density) - start).astype(int).tolist()
        if min(width, height) < 1:
            return
        xs, ys = (np.unique(np.linspace(0, size, _MESH + 1).astype(int)) for size in (width, height))
        knots = camera.to_plane((np.stack(np.meshgrid(xs, ys), axis=-1) + start) / density)
        positions = np.array([plane.position(xy) for xy in knots.reshape(-1, 2)])
        cells = (self._aerial.grid.cells(positions) + 0.5).reshape(knots.shape)
        known = np.isfinite(cells).all(axis=-1)
        cells[~known] = np.nan
        steps = np.linalg.norm(np.diff(cells, axis=1), axis=-1) / np.diff(xs)
        if not np.isfinite(steps).any():
            return
        step = float(np.nanmedian(steps))
        try:
            patch = self._aerial.patch(cells[known], step)
        except InputError:  # the stick was pulled out, or the file is damaged here
            patch = self._aerial.preview
        shrink = max(int(step / max(patch.step)), 1)  # or a far view would glitter
        source = Image.fromarray(patch.pixels).reduce(shrink)
        spots = (cells - patch.corner) / patch.step / shrink
        mesh = []
        for row, column in product(range(len(ys) - 1), range(len(xs) - 1)):
            quad = spots[[row, row + 1, row + 1, row], [column, column, column + 1, column + 1]]
            if np.isfinite(quad).all():
                box = int(xs[column]), int(ys[row]), int(xs[column + 1]), int(ys[row + 1])
                mesh.append((box, quad.ravel().tolist()))
        bent = source.transform((width, height), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)
        target = QRectF(start[0] / density, start[1] / density, width / density, height / density)
        painter.drawImage(target, image_of(np.asarray(bent)))
        veil(painter, camera, theme, _VEIL)
