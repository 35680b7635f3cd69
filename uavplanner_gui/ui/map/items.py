"""A layer on the window's canvas. It is drawn again only when the view or its inputs change."""

from dataclasses import replace
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal, SignalInstance
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QGraphicsItem

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer, Pace
from uavplanner_gui.ui.map.paint import draw_image
from uavplanner_gui.ui.map.scene import Scene, SceneCache, same_objects
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task

_SPARE_PX = 192  # drawn beyond each edge, so that panning uncovers no blank


def item_for(state: MapState, layer: MapLayer) -> "LayerItem":
    in_background = layer.pace in (Pace.BACKGROUND, Pace.BACKGROUND_EXACT)
    return (BackgroundItem if in_background else LayerItem)(state, layer)


class LayerItem(pg.GraphicsObject):
    """Covers the whole canvas. `causes` tell of changes to what a layer draws from outside the scene."""

    _failed = Signal(object)

    def __init__(self, state: MapState, layer: MapLayer, *causes: SignalInstance) -> None:
        super().__init__()
        self.state, self.layer = state, layer
        self.legend: Legend = []
        self._inputs: tuple[Any, ...] = ()
        self._box = QRectF()
        self._has_failed = False
        self._failed.connect(state.workspace.report, Qt.ConnectionType.QueuedConnection)
        if layer.pace is Pace.KEPT:
            self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        state.scene_changed.connect(self._follow)
        for cause in (state.moved, state.restyled, *causes):
            cause.connect(self._redraw)

    def boundingRect(self) -> QRectF:
        return self._box

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        try:
            self._draw(painter)
        except Exception as error:  # one that escaped into Qt's painting would crash the process
            if not self._has_failed:
                self._has_failed = True
                self._failed.emit(error)

    def _draw(self, painter: QPainter) -> None:
        self.legend = self.layer.draw(painter, self.state.scene)

    def _redraw(self) -> None:
        box = QRectF(0, 0, self.state.camera.width, self.state.camera.height)
        if box != self._box:
            self.prepareGeometryChange()
            self._box = box
        self._follow()
        self.update()

    def _follow(self) -> None:
        scene = self.state.scene
        own = self.layer.inputs(scene)
        inputs = () if own is None else (scene.plane, scene.theme, *own)
        self.setVisible(own is not None)  # even an empty picture takes time to clear and copy
        if not same_objects(inputs, self._inputs):
            self._inputs = inputs
            self._outdate()

    def _outdate(self) -> None:
        self.legend = []
        self.update()


class _Rendered(NamedTuple):
    camera: Camera
    image: QImage
    legend: Legend


class BackgroundItem(LayerItem):
    """Until a new image is ready, the last one is moved and stretched to fit the view."""

    def __init__(self, state: MapState, layer: MapLayer) -> None:
        super().__init__(state, layer)
        self._asked: Camera | None = None
        self._ready: _Rendered | None = None
        self._era = 0  # counts the times that the layer was emptied, to tell which images come too late
        self._cache = SceneCache()  # the worker's own
        self._task = Task(state)
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(state.workspace.report)
        state.workspace.scenario_opened.connect(self._start_again)

    def _draw(self, painter: QPainter) -> None:
        if self._ready is not None:
            draw_image(painter, self.state.camera, self._ready.image, self._ready.camera.bounds)

    def _follow(self) -> None:
        super()._follow()
        canvas, view, asked = self.getViewWidget(), self.state.camera, self._asked
        if not self._inputs or canvas is None or not canvas.isVisible():
            self._empty()
        elif not (
            asked and asked.scale == view.scale and asked.contains(_grown(view, _SPARE_PX // 2).bounds)
        ):
            self._asked = _grown(view, _SPARE_PX)
            scene = replace(self.state.scene, camera=self._asked, cache=self._cache)
            layer, era, density = self.layer, self._era, canvas.devicePixelRatioF()
            self._task.queue(lambda report, should_stop: (era, _render(layer, scene, density)))

    def _outdate(self) -> None:
        self._asked = None
        if self.layer.pace is Pace.BACKGROUND_EXACT:
            self._empty()
            self.update()

    def _start_again(self) -> None:
        self._empty()
        self._redraw()

    def _empty(self) -> None:
        self._asked = self._ready = None
        self.legend = []
        self._era += 1

    def _show(self, result: tuple[int, _Rendered]) -> None:
        era, rendered = result
        if era == self._era:
            self._ready, self.legend = rendered, rendered.legend
            self.update()


def _render(layer: MapLayer, scene: Scene, density: float) -> _Rendered:
    size = round(scene.camera.width * density), round(scene.camera.height * density)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        legend = layer.draw(painter, scene)
    return _Rendered(scene.camera, image, legend)


def _grown(camera: Camera, by_px: int) -> Camera:
    return replace(camera, width=camera.width + 2 * by_px, height=camera.height + 2 * by_px)
