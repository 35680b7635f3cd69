"""The tool that draws the service area, a no-fly zone or the region for a station site."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.edits import combined_area
from uavplanner_gui.ui.map.geodesy import CIRCLE_CORNERS, circles, distance_m
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import Drag, Pointer, Tool
from uavplanner_gui.ui.map.tools.hits import nearest
from uavplanner_gui.ui.map.tools.sketch import ToolSketch

_SMALLEST_PX = 3
_FIRST_STEP = {
    "polygon": "click each corner.",
    "rectangle": "drag from one corner to the opposite one.",
    "circle": "drag from the centre to the rim.",
}
_NEXT_STEP = {
    "polygon": "To close: Enter, a double click or the first corner. Backspace goes back, and Esc cancels.",
    "rectangle": "Now the opposite corner. Esc cancels.",
    "circle": "Now the rim. Esc cancels.",
}
_AREA_LABELS = {
    "replace": "Draw the service area",
    "add": "Add to the service area",
    "cut": "Cut from the service area",
}


def deliver(state: MapState, outline: Outline) -> None:
    """Make a finished outline into what the chosen tool draws. Raises `InputError` and changes nothing."""
    if outline.crossing is not None:
        raise InputError(
            "The outline crosses itself, or encloses nothing. Move or remove a corner, and close it again."
        )
    tool, how = state.tool, state.options.combine
    if tool == "area":
        state.swap("area", None, combined_area(state.scenario, outline.shape, how), _AREA_LABELS[how])
    elif tool == "zone":
        state.switch("zones", True)
        state.swap("zone", None, outline, "Draw a no-fly zone")
    if state.tool == tool:  # unless whoever heard of the edit has moved on to another tool
        if tool == "area" and state.scenario.station is None:
            state.set_tool("station")  # the next step, which the window now asks for
        else:
            state.set_tool("select", state.picked)
    if tool == "site":
        state.mark_site(outline.shape)


class DrawingTool(Tool):
    def __init__(self, state: MapState) -> None:
        super().__init__(state)
        self.corners: list[Position] = []  # of a rectangle or circle, only the first is ever kept

    @property
    def drafting(self) -> bool:
        return bool(self.corners)

    @property
    def _figure(self) -> str:
        return self.state.options.figure

    def hint(self, usual: str) -> str:
        return _NEXT_STEP[self._figure] if self.corners else f"{usual} {_FIRST_STEP[self._figure]}"

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return Qt.CursorShape.PointingHandCursor if self._closes(pointer) else None

    def click(self, pointer: Pointer) -> None:
        if self._closes(pointer):
            self._close()
        elif self.corners and self._figure != "polygon":
            self.span_to(pointer.position)
        elif not nearest(self.state.pixels(self.corners[-1:]), pointer.pixel, _SMALLEST_PX):
            self.corners.append(pointer.position)

    def double_click(self, pointer: Pointer) -> None:
        if self._figure == "polygon":
            if not nearest(self.state.pixels(self.corners), pointer.pixel):
                self.corners.append(pointer.position)
            self._close()

    def grab(self, pointer: Pointer) -> Drag | None:
        if self._figure != "polygon":
            return _DraftDrag(self, pointer, None)
        corner = nearest(self.state.pixels(self.corners), pointer.pixel)
        return _DraftDrag(self, pointer, corner[0]) if corner else None

    def key(self, key: int) -> bool:
        if not self.corners:
            return False
        if key == Qt.Key.Key_Escape:
            self.corners = []
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self.corners.pop()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._figure == "polygon":
            self._close()
        else:
            return False
        return True

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        if not self.corners:
            return
        state, first = self.state, self.corners[0]
        sketch = ToolSketch(painter, state)
        if self._figure != "polygon":
            if pointer is not None and (outline := self._spanned(pointer.position)):
                sketch.outline(outline)
                if self._figure == "circle":
                    sketch.line(first, pointer.position, "Radius ")
        else:
            ahead = pointer is not None and not nearest(state.pixels(self.corners), pointer.pixel)
            corners = [*self.corners, pointer.position] if pointer and ahead else self.corners
            if len(corners) > 2:
                sketch.outline(Outline.through(state.scenario.crs, corners), len(corners) - 1, closed=False)
            elif len(corners) == 2:
                sketch.line(first, corners[1])
        sketch.handles(state.pixels(self.corners))
        if len(self.corners) > 2:
            sketch.handles(state.pixels(first), 18 if pointer and self._closes(pointer) else 14, square=False)

    def _closes(self, pointer: Pointer) -> bool:
        return len(self.corners) > 2 and bool(nearest(self.state.pixels(self.corners[0]), pointer.pixel))

    def _close(self) -> None:
        if len(self.corners) < 3:
            self.state.set_notice("An outline needs at least three corners. Click the next one.")
        else:
            self._deliver(Outline.through(self.state.scenario.crs, self.corners))

    def span_to(self, position: Position) -> None:
        if outline := self._spanned(position):
            self._deliver(outline)

    def _spanned(self, position: Position) -> Outline | None:
        """The rectangle or circle from the first corner to here. None while it has no size."""
        crs, first = self.state.scenario.crs, self.corners[0]
        size_px = np.ptp(self.state.pixels([first, position]), axis=0)
        if (size_px.min() if self._figure == "rectangle" else size_px.max()) < _SMALLEST_PX:
            return None
        if self._figure == "rectangle":
            return Outline.through(crs, [first, (position[0], first[1]), position, (first[0], position[1])])
        # The edges touch the circle from outside, so that a zone takes in all of it.
        radius_m = distance_m(crs, first, position) / math.cos(math.pi / CIRCLE_CORNERS)
        return Outline.through(crs, circles(crs, first, radius_m)[0])

    def _deliver(self, outline: Outline) -> None:
        """What is refused stays on the map, to be mended."""
        try:
            deliver(self.state, outline)
        except InputError as error:
            self.state.set_notice(str(error))
        else:
            self.corners = []


class _DraftDrag(Drag):
    """Moves a corner of an unfinished polygon; or, with no corner, spans a rectangle or a circle."""

    def __init__(self, tool: DrawingTool, start: Pointer, corner: int | None) -> None:
        self._tool, self._start, self._pointer, self._corner = tool, start, start, corner

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer
        if self._corner is None:
            self._tool.corners = [self._start.position]
        else:
            self._tool.corners[self._corner] = pointer.position

    def finish(self) -> None:
        if self._corner is None:
            self._tool.span_to(self._pointer.position)

    def draw(self, painter: QPainter) -> None:
        self._tool.draw(painter, self._pointer)
