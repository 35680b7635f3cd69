"""The drawing surface: it stacks the layers, and turns Qt's events into gestures and views."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QNativeGestureEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsView, QToolTip

from uavplanner_gui.ui.map.framing import Framing
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.items import LayerItem
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.hits import tooltip_at
from uavplanner_gui.ui.text import plain_tooltip

_ZOOM_PER_NOTCH = 2**0.5
_NOTCH = 120
_KEY_PAN_PX = 80
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_DRAGGING_BUTTONS = (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton)


class Canvas(pg.GraphicsView):
    """Its scene is in pixels. The camera, and not a view transform, says what is shown."""

    menu_wanted = Signal(QPoint)

    def __init__(
        self, state: MapState, gestures: Gestures, framing: Framing, layers: Sequence[LayerItem]
    ) -> None:
        super().__init__(useOpenGL=False, background=state.theme.map_background)
        self._state, self._gestures, self._framing = state, gestures, framing
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setAcceptDrops(False)  # dropped files are the window's
        self.viewport().setAcceptDrops(False)
        self.viewport().setMouseTracking(True)
        self.setAccessibleName("Map")
        for depth, layer in enumerate(layers):
            layer.setZValue(depth)
            self.addItem(layer)
        gestures.changed.connect(self._show_cursor)
        state.restyled.connect(self._restyle)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph calls this itself, before there is anything to frame
            self._framing.resize(
                max(self.width(), 1), max(self.height(), 1), may_zoom=not self._gestures.busy
            )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._state.restyled.emit()  # layers do no background work while they are hidden

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() in _DRAGGING_BUTTONS:
            doubled = event.type() == QEvent.Type.MouseButtonDblClick
            self._gestures.press(
                event.position(), doubled=doubled, panning=event.button() != Qt.MouseButton.LeftButton
            )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._gestures.move(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() in _DRAGGING_BUTTONS:
            self._gestures.release(event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(_ZOOM_PER_NOTCH ** (event.angleDelta().y() / _NOTCH), event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        self.menu_wanted.emit(self.rect().center() if by_key else event.pos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            right, down = _ARROWS[Qt.Key(event.key())]
            self._state.look(self._state.camera.panned(right * _KEY_PAN_PX, down * _KEY_PAN_PX))
        elif not self._gestures.key(Qt.Key.Key_Backspace if self._undoes_draft(event) else event.key()):
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and self._undoes_draft(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom(max(1 + event.value(), 0.1), event.position())
            return True
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            text = "" if self._gestures.busy else tooltip_at(self._state, np.array([event.x(), event.y()]))
            QToolTip.showText(event.globalPos(), plain_tooltip(text) if text else "", self)
            return True
        if event.type() == QEvent.Type.Leave:
            self._gestures.move(None)
        return super().viewportEvent(event)

    def _undoes_draft(self, event: QKeyEvent) -> bool:
        """In the middle of a drawing, Undo takes back its last corner and not the edit before it."""
        return self._gestures.busy and event.matches(QKeySequence.StandardKey.Undo)

    def _zoom(self, factor: float, about: QPointF) -> None:
        self._state.look(self._state.camera.zoomed(factor, (about.x(), about.y())))

    def _show_cursor(self) -> None:
        self.viewport().setCursor(self._gestures.cursor())

    def _restyle(self) -> None:
        self.setBackground(self._state.theme.map_background)
