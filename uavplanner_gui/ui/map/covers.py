"""What lies on top of the window's map, and so is no place for a label."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QMargins, QObject, QRect, Signal
from PySide6.QtGui import QPainter, QRegion
from PySide6.QtWidgets import QWidget

from uavplanner_gui.ui.map.layers.base import Legend, MapLayer
from uavplanner_gui.ui.map.layers.overlays import editing_boxes
from uavplanner_gui.ui.map.scene import Box, Scene
from uavplanner_gui.ui.map.state import MapState

_ROOM = QMargins(2, 2, 2, 2)
_RESHAPING = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)


class Covers(QObject):
    changed = Signal()

    def __init__(self, state: MapState, canvas: QWidget) -> None:
        super().__init__(state)
        self._state, self._canvas = state, canvas
        self._layers: list[MapLayer] = []
        self._widgets: list[QWidget] = []
        self._boxes: tuple[Box, ...] = ()

    def add_layers(self, *layers: MapLayer) -> None:
        self._layers += layers

    def add_widgets(self, *widgets: QWidget) -> None:
        """Siblings of the canvas, which float over it."""
        self._widgets += widgets
        for widget in widgets:
            widget.installEventFilter(self)

    def widget_rects(self) -> list[QRect]:
        return [each.geometry().translated(-self._canvas.pos()) for each in self._widgets if each.isVisible()]

    def round_buttons(self) -> QRegion:
        """The canvas, but for where a widget's buttons are. Qt would paint those again with it, slowly."""
        region = QRegion(self._canvas.rect())
        for widget in filter(QWidget.isVisible, self._widgets):
            region -= widget.childrenRect().translated(widget.pos() - self._canvas.pos())
        return region

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _RESHAPING:
            self.changed.emit()
        return False

    def avoided_by(self, labels: MapLayer) -> MapLayer:
        state = self._state

        def draw(painter: QPainter, scene: Scene) -> Legend:
            return labels.draw(painter, replace(scene, covered=(*self._fixed(scene), *editing_boxes(state))))

        def inputs(scene: Scene) -> tuple[Any, ...] | None:
            own = labels.inputs(scene)
            return None if own is None else (*own, self._fixed(scene), state.mark, state.picked)

        return labels._replace(draw=draw, inputs=inputs)

    def _fixed(self, scene: Scene) -> tuple[Box, ...]:
        """Those that stay put as the map pans. It is the very same tuple for as long as they do."""
        shown = [layer for layer in self._layers if layer.inputs(scene) is not None]
        rects: list[QRect] = [box.toAlignedRect() for layer in shown for box in layer.covers(scene)]
        rects += self.widget_rects()
        rects = [rect.marginsAdded(_ROOM) for rect in rects if not rect.isEmpty()]
        boxes = tuple((rect.x(), rect.y(), rect.width(), rect.height()) for rect in rects)
        if boxes != self._boxes:
            self._boxes = boxes
        return self._boxes
