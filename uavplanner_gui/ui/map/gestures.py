"""Telling clicks from drags, and handing them to the chosen tool."""

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import GRAB_PX, Drag, Pointer
from uavplanner_gui.ui.map.tools.hits import nearest
from uavplanner_gui.ui.map.tools.table import MODES

_SLIP_PX = 5  # a finger on a trackpad moves a little as it clicks


class _Pan(Drag):
    def __init__(self, state: MapState, start: Pointer) -> None:
        self._state, self._pixel = state, start.pixel

    def move(self, pointer: Pointer) -> None:
        self._state.look(self._state.camera.panned(*(pointer.pixel - self._pixel).tolist()))
        self._pixel = pointer.pixel


class Gestures(QObject):
    changed = Signal()  # the pointer, the cursor, the hint, or what the tool draws

    def __init__(self, state: MapState) -> None:
        super().__init__(state)
        self._state = state
        self.tool = MODES[state.tool].handler(state)
        self._figure = state.options.figure
        self._point: QPointF | None = None  # None when the pointer is off the map
        self._pressed: Pointer | None = None
        self._doubled = False
        self._first_click_used_up = False
        self._grabbed: Drag | None = None  # what the press becomes, if the pointer moves
        self._drag: Drag | None = None
        state.tool_changed.connect(self._take_tool)
        state.options_changed.connect(self._follow_figure)
        for cause in (state.editing_changed, state.moved, state.picture_changed):
            cause.connect(self.changed)

    @property
    def pointer(self) -> Pointer | None:
        return None if self._point is None else self.pointer_at(self._point)

    @property
    def busy(self) -> bool:
        return self._drag is not None or self.tool.drafting

    def pointer_at(self, point: QPointF) -> Pointer:
        """It snaps to the "Go to" mark, which lets any tool take a typed position exactly."""
        state, pixel = self._state, np.array([point.x(), point.y()])
        if state.mark is not None and nearest(state.pixels(state.mark), pixel, GRAB_PX):
            return Pointer(pixel, state.mark)
        return Pointer(pixel, state.plane.position(state.camera.to_plane(pixel)))

    def hint(self) -> str:
        return self.tool.hint(MODES[self._state.tool].hint)

    def cursor(self) -> Qt.CursorShape:
        if self._drag is not None:
            return (
                Qt.CursorShape.ClosedHandCursor
                if isinstance(self._drag, _Pan)
                else Qt.CursorShape.CrossCursor
            )
        pointer = self.pointer
        special = None if pointer is None else self.tool.cursor(pointer)
        return MODES[self._state.tool].cursor if special is None else special

    def press(self, point: QPointF, *, doubled: bool = False, panning: bool = False) -> None:
        self._drop()
        self._point = point
        pointer = self.pointer_at(point)
        if panning:
            self._pressed, self._drag = None, _Pan(self._state, pointer)
        elif doubled and self.tool.drafting:
            self._pressed = None
            self.tool.double_click(pointer)
        else:
            self._pressed, self._doubled = pointer, doubled
            if not doubled:
                self._state.set_notice("")
                self._first_click_used_up = False
            # What is grabbed is settled now: a hover point may have moved on before the drag is sure.
            self._grabbed = self.tool.grab(pointer)
        self.changed.emit()

    def move(self, point: QPointF | None) -> None:
        self._point = point
        pointer = self.pointer
        if pointer is not None:
            if self._pressed is not None and np.hypot(*(pointer.pixel - self._pressed.pixel)) > _SLIP_PX:
                self._drag, self._pressed = self._grabbed or _Pan(self._state, self._pressed), None
            if self._drag is not None:
                self._drag.move(pointer)
                if isinstance(self._drag, _Pan):  # the camera has told of it
                    return
        self.changed.emit()

    def release(self, point: QPointF) -> None:
        self.move(point)
        pressed, drag, tool = self._pressed, self._drag, self.tool
        self._pressed = self._drag = None
        if drag is not None:
            drag.finish()
            drag.close()
        elif pressed is not None and not self._doubled:
            tool.click(pressed)
            self._first_click_used_up = self.tool is not tool
        elif pressed is not None and not self._first_click_used_up:
            tool.double_click(pressed)
        self.changed.emit()

    def key(self, key: int) -> bool:
        """Whether the key was used. Escape gives up the drag, else the drawing, else the tool."""
        escape, dragging = key == Qt.Key.Key_Escape, self._drag is not None or self._pressed is not None
        if dragging and escape:
            self._drop()
        elif not dragging and not self.tool.key(key):
            if not escape:
                return False
            self._state.set_tool("select")
        if escape or (key == Qt.Key.Key_Backspace and self.tool.drafting):
            self._state.set_notice("")
        self.changed.emit()
        return True

    def draw(self, painter: QPainter) -> None:
        if self._drag is None or isinstance(self._drag, _Pan):
            self.tool.draw(painter, self.pointer if self._drag is None else None)
        else:
            self._drag.draw(painter)

    def _take_tool(self) -> None:
        self.tool = MODES[self._state.tool].handler(self._state)
        self._figure = self._state.options.figure
        self._drop()
        self.changed.emit()

    def _drop(self) -> None:
        drag, self._drag, self._pressed = self._drag, None, None
        if drag is not None:
            drag.close()

    def _follow_figure(self) -> None:
        if self._state.options.figure != self._figure:
            self._take_tool()
