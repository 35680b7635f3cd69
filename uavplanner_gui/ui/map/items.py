"""A layer on the window's canvas, which paints it in the window's own thread."""

import time
from collections.abc import Iterable
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal, SignalInstance
from PySide6.QtGui import QImage, QPainter

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.paint import draw_image
from uavplanner_gui.ui.map.scene import Scene, same_objects
from uavplanner_gui.ui.map.state import MapState

_CATCH_UP_SHARE = 0.25  # of the window's time, for drawing again what a pan has moved
_MOST_SAVED_S, _MOST_OWED_S = 0.005, 0.05


class Sheet(NamedTuple):
    """A layer as it was drawn for one view."""

    camera: Camera
    image: QImage
    legend: Legend

    @classmethod
    def of(cls, layer: MapLayer, scene: Scene, density: float, brush: type[QPainter] = QPainter) -> "Sheet":
        size = round(scene.camera.width * density), round(scene.camera.height * density)
        image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(density)
        image.fill(0)
        with brush(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            legend = layer.draw(painter, scene)
        return cls(scene.camera, image, legend)

    def paint(self, painter: QPainter, camera: Camera) -> None:
        """Moved and stretched to fit. It is only stretched for a moment, and smoothing that is slow."""
        draw_image(painter, camera, self.image, self.camera.bounds, smooth=False)


class LayerItem(QObject):
    """Drawn afresh in every frame. `causes` tell of changes to what a layer draws from outside the scene."""

    changed = Signal()  # it would look different, although the scene is the same
    _failed = Signal(object)

    def __init__(self, state: MapState, layer: MapLayer, *causes: SignalInstance) -> None:
        super().__init__(state)
        self.state, self.layer = state, layer
        self.legend: Legend = []
        self._inputs: tuple[Any, ...] = ()  # empty while there is nothing to draw
        self._has_failed = False
        self._failed.connect(state.workspace.report, Qt.ConnectionType.QueuedConnection)
        for cause in causes:
            cause.connect(self.update)

    def update(self) -> None:
        """Have it drawn again, whatever its inputs say."""
        self._outdate()
        self.changed.emit()

    def paint(self, painter: QPainter, scene: Scene) -> None:
        painter.save()
        try:
            self._follow(scene)
            if self._inputs:
                self._draw(painter, scene)
        except Exception as error:  # one that escaped into Qt's painting would crash the process
            if not self._has_failed:
                self._has_failed = True
                self._failed.emit(error)
        painter.restore()

    def _draw(self, painter: QPainter, scene: Scene) -> None:
        self.legend = self.layer.draw(painter, scene)

    def _follow(self, scene: Scene) -> None:
        own = self.layer.inputs(scene)
        inputs = () if own is None else (scene.plane, scene.theme, *own)
        if not same_objects(inputs, self._inputs):
            self._inputs = inputs
            self._outdate()

    def _outdate(self) -> None:
        self.legend = []


class KeptItem(LayerItem):
    """Its sheet is kept until its inputs change. A pan just moves it, until `CatchUp` gives it a turn."""

    def __init__(self, state: MapState, layer: MapLayer, *causes: SignalInstance) -> None:
        super().__init__(state, layer, state.restyled, *causes)
        self._sheet: Sheet | None = None
        self.drawn_s = self.cost_s = 0.0  # when it was last drawn, and how long that took

    def lags(self, camera: Camera) -> bool:
        return self._sheet is not None and self._sheet.camera != camera

    def catch_up(self) -> None:
        self._sheet = None

    def _draw(self, painter: QPainter, scene: Scene) -> None:
        sheet, density = self._sheet, painter.device().devicePixelRatioF()
        if not (sheet and sheet.image.devicePixelRatio() == density and sheet.camera.is_near(scene.camera)):
            self._sheet, self.drawn_s = None, time.perf_counter()
            self._sheet = sheet = Sheet.of(self.layer, scene, density)
            self.legend, self.cost_s = sheet.legend, time.perf_counter() - self.drawn_s
        sheet.paint(painter, scene.camera)

    def _outdate(self) -> None:
        super()._outdate()
        self._sheet = None


class CatchUp:
    """Spreads the redrawing after a pan over frames. A light map is exact in each, a heavy one in a few."""

    def __init__(self, items: Iterable[LayerItem]) -> None:
        self._items = [item for item in items if isinstance(item, KeptItem)]
        self._saved_s = self._last_s = 0.0

    def lagging(self, camera: Camera) -> list[KeptItem]:
        """The one that has waited longest comes first."""
        return sorted((item for item in self._items if item.lags(camera)), key=lambda item: item.drawn_s)

    def give_turns(self, camera: Camera, now_s: float) -> None:
        earned_s, self._last_s = _CATCH_UP_SHARE * (now_s - self._last_s), now_s
        self._saved_s = min(self._saved_s + earned_s, _MOST_SAVED_S)
        for item in self.lagging(camera):
            if self._saved_s > 0:
                self._saved_s = max(self._saved_s - item.cost_s, -_MOST_OWED_S)
                item.catch_up()
