"""Layers that are too slow to draw for every frame. They are drawn in the background, into an image."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, SignalInstance
from PySide6.QtGui import QImage, QPainter

from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.map.layers.base import Key, Layer
from uavplanner_gui.ui.map.memo import same_objects
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task

_SPARE_PX = 192  # drawn beyond each edge, so that panning uncovers no blank


@dataclass(frozen=True)
class Raster:
    image: QImage
    keys: list[Key]


Renderer = Callable[..., Raster]  # of a camera, the screen's pixel density, and a layer's inputs


class RasterLayer(Layer):
    """Until a new image is ready, the last one is moved and stretched to fit the view."""

    def __init__(self, state: MapState, renderer: Renderer, *causes: SignalInstance) -> None:
        super().__init__(state, *causes)
        self._renderer = renderer
        self._asked: tuple[Camera, tuple[Any, ...]] | None = None
        self._ready: tuple[Camera, Raster] | None = None
        self._era = 0  # counts the times that the layer was emptied, to tell which images come too late
        self._task = Task(state)
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(state.workspace.report)

    def inputs(self) -> tuple[Any, ...] | None:
        """Everything that the image depends on but the camera. None when there is nothing to show."""
        raise NotImplementedError

    def refresh(self) -> None:
        super().refresh()
        inputs, view = self.inputs(), self.state.camera
        if inputs is None or self.getViewWidget() is None or not self.getViewWidget().isVisible():
            self._empty()
            return
        if self._asked is not None:
            camera, earlier = self._asked
            ahead = _grown(view, _SPARE_PX // 2)
            if same_objects(earlier, inputs) and camera.scale == view.scale and camera.contains(ahead.bounds):
                return
        camera, renderer, era = _grown(view, _SPARE_PX), self._renderer, self._era
        density = self.getViewWidget().devicePixelRatioF()
        self._asked = camera, inputs
        self._task.queue(lambda report, should_stop: (era, camera, renderer(camera, density, *inputs)))

    def start_again(self) -> None:
        """Like `refresh`, but show nothing rather than the last image meanwhile."""
        self._empty()
        self.refresh()

    def draw(self, painter: QPainter) -> None:
        if self._ready is not None:
            camera, raster = self._ready
            draw_image(painter, self.state.camera, raster.image, camera.bounds)

    def legend(self) -> list[Key]:
        return [] if self._ready is None else self._ready[1].keys

    def _empty(self) -> None:
        self._asked = self._ready = None
        self._era += 1

    def _show(self, result: tuple[int, Camera, Raster]) -> None:
        era, camera, raster = result
        if era == self._era:
            self._ready = camera, raster
            self.update()


def draw_image(painter: QPainter, camera: Camera, image: QImage, bounds: Bounds) -> None:
    """Lay an image on its part of the plane. Its edges go on whole pixels, so that tiles leave no seams."""
    density = painter.device().devicePixelRatioF()
    corners = camera.to_pixels([(bounds[0], bounds[3]), (bounds[2], bounds[1])])
    (left, top), (right, bottom) = (np.floor(corners * density + 0.5 + 1e-4) / density).tolist()
    whole = QRectF(left, top, right - left, bottom - top)
    target = whole & QRectF(0, 0, camera.width, camera.height)  # Qt misplaces a hugely enlarged image
    if target.isEmpty():
        return
    across, down = image.width() / whole.width(), image.height() / whole.height()
    corner = target.topLeft() - whole.topLeft()
    source = QRectF(corner.x() * across, corner.y() * down, target.width() * across, target.height() * down)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(target, image, source)


def blank_image(camera: Camera, density: float) -> QImage:
    size = round(camera.width * density), round(camera.height * density)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(0)
    return image


def image_of(rgba: np.ndarray) -> QImage:
    """From rows of (red, green, blue, opacity) bytes, top row first."""
    rows, columns, _ = rgba.shape
    image = QImage(np.ascontiguousarray(rgba).data, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _grown(camera: Camera, by_px: int) -> Camera:
    return replace(camera, width=camera.width + 2 * by_px, height=camera.height + 2 * by_px)
