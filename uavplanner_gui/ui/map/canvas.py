"""The drawing surface: it stacks the layers, and turns Qt's events into gestures and views."""

import time
from collections.abc import Sequence
from contextlib import nullcontext

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from uavplanner_gui.ui.map.covers import Covers
from uavplanner_gui.ui.map.framing import Framing
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.items import CatchUp, LayerItem
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.hits import tooltip_at
from uavplanner_gui.ui.tasks import right_of_way
from uavplanner_gui.ui.text import plain_tooltip

_ZOOM_PER_NOTCH = 2**0.5
_NOTCH = 120
_KEY_PAN_PX = 80
_NEXT_FRAME_MS = 40
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_DRAGGING_BUTTONS = (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton)


class Canvas(QWidget):
    menu_wanted = Signal(QPoint)

    def __init__(self, state: MapState, gestures: Gestures, framing: Framing) -> None:
        super().__init__()
        self._state, self._gestures, self._framing = state, gestures, framing
        self.covers = Covers(state, self)
        self._painted = state.camera
        self._items: Sequence[LayerItem] = ()
        self._catch_up = CatchUp(())
        self._next_frame = QTimer(self, singleShot=True, interval=_NEXT_FRAME_MS)  # runs while the view moves
        self._next_frame.timeout.connect(self._ask_for_frame)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setAccessibleName("Map")
        gestures.changed.connect(self._show_cursor)
        state.moved.connect(self._ask_for_frame)
        for cause in (state.restyled, state.scene_changed):
            cause.connect(self._redraw)

    @property
    def lags(self) -> bool:
        """Whether a layer has been moved with the view, and is still to be drawn for it."""
        return self.isVisible() and bool(self._catch_up.lagging(self._state.camera))

    def stack(self, items: Sequence[LayerItem]) -> None:
        """From the bottom up."""
        self._items, self._catch_up = items, CatchUp(items)
        for item in items:
            item.changed.connect(self._redraw)

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self._state.scene
        moving, self._painted = scene.camera != self._painted, scene.camera
        # At rest, what the operator waits for is a worker's: a draft, say.
        with right_of_way() if moving else nullcontext(), QPainter(self) as painter:
            if event.rect() == self.rect():
                self._catch_up.give_turns(scene.camera, time.perf_counter())
            painter.fillRect(self.rect(), scene.theme.map_background)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for item in self._items:
                item.paint(painter, scene)
        if moving or self.lags:
            self._next_frame.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._framing.resize(max(self.width(), 1), max(self.height(), 1), may_zoom=not self._gestures.busy)

    def showEvent(self, event: QShowEvent) -> None:
        self._state.restyled.emit()  # layers do no background work while they are hidden

    def hideEvent(self, event: QHideEvent) -> None:
        self._next_frame.stop()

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
        return super().event(event)

    def _undoes_draft(self, event: QKeyEvent) -> bool:
        """In the middle of a drawing, Undo takes back its last corner and not the edit before it."""
        return self._gestures.busy and event.matches(QKeySequence.StandardKey.Undo)

    def _zoom(self, factor: float, about: QPointF) -> None:
        self._state.look(self._state.camera.zoomed(factor, (about.x(), about.y())))

    def _show_cursor(self) -> None:
        if (shape := self._gestures.cursor()) != self.cursor().shape():
            self.setCursor(shape)

    def _ask_for_frame(self) -> None:
        self.update(self.covers.round_buttons())

    def _redraw(self) -> None:
        """A moving view has a frame coming anyway, and one in between would only hold that up."""
        if not self._next_frame.isActive():
            self._ask_for_frame()
