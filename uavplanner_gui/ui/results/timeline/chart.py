"""A row for each point with gaps, then one for each drone.

Only the rows in view are drawn, and they are kept as a picture under the cursor.
"""

import math
from bisect import bisect_right

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip, QWidget

from uavplanner_gui.files.export.launches import conflicts_of
from uavplanner_gui.model.clock import mission_time
from uavplanner_gui.model.mission import battery_curve, flights_by_drone, mission_span_s, phases
from uavplanner_gui.model.plan import Flight, Gap, Plan
from uavplanner_gui.ui.results.parts.columns import circle_colours, destination, percent
from uavplanner_gui.ui.results.timeline.drawing import TimeScale, draw_axis, draw_flights, draw_gaps
from uavplanner_gui.ui.text import plain_tooltip
from uavplanner_gui.ui.workspace import Selection, Workspace

GUTTER = 124
AXIS = 18
ROW = 22
SHORTEST_VIEW_S = 120
KEY_STEP_PIXELS = 5


class TimelineChart(QAbstractScrollArea):
    """The horizontal scroll bar counts seconds from the first launch; the vertical one counts pixels."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._plan: Plan | None = None
        self._rows: list[list[Flight]] = []
        self._gaps: dict[str, list[Gap]] = {}  # by point; their rows are numbered below 0
        self._span_s = (0.0, 1.0)
        self._zoom = 1.0
        self._circle: str | None = None  # the selected one, once it has been brought into view
        self._picture: QPixmap | None = None
        self.setAccessibleName("Mission timeline")
        self.setFrameShape(self.Shape.NoFrame)
        self.verticalScrollBar().setSingleStep(ROW)
        self.setCornerWidget(QWidget())
        font = self.font()
        font.setPixelSize(11)
        self.setFont(font)
        workspace.mission_time_changed.connect(self._follow_time)

    def show_plan(self, plan: Plan | None) -> None:
        if plan is not self._plan:
            self._plan = plan
            self._rows = list(flights_by_drone(plan).values()) if plan else []
            self._gaps = {}
            for gap in plan.felt_gaps if plan else ():
                self._gaps.setdefault(gap.point, []).append(gap)
            self._span_s = mission_span_s(plan) if plan else (0.0, 1.0)
        self._rescale()
        if self._workspace.selection.circle != self._circle:
            self._circle = self._workspace.selection.circle
            rows = [row for row, flights in enumerate(self._rows) if self._circle in _circles(flights)]
            if rows and set(rows).isdisjoint(self._rows_in_view()):
                self.verticalScrollBar().setValue((rows[0] + len(self._gaps)) * ROW)

    @property
    def scale(self) -> TimeScale:
        width = max(1, self.viewport().width() - GUTTER)
        return TimeScale(GUTTER, self._span_s[0] + self.horizontalScrollBar().value(), self._view_s / width)

    def row_top(self, row: int) -> int:
        return AXIS + (row + len(self._gaps)) * ROW - self.verticalScrollBar().value()

    def zoom(self, factor: float, x: float | None = None) -> None:
        """About the position `x`; without one, about the cursor if it is in view."""
        if x is None:
            time_s = self._workspace.mission_time_s
            x = GUTTER if time_s is None else min(max(self.scale.x(time_s), GUTTER), self.viewport().width())
        fixed_s = self.scale.time_s(x)
        self._zoom = max(1, min(self._zoom * factor, (self._span_s[1] - self._span_s[0]) / SHORTEST_VIEW_S))
        self._rescale()
        self._scroll_by_s(fixed_s - self.scale.time_s(x))

    def describe(self, position: QPointF) -> str:
        """The flight under a position, in words."""
        time_s, flights = self.scale.time_s(position.x()), self._flights_at(position)
        flight = _latest(flights, time_s) if position.x() >= GUTTER else None
        if flight is None or self._plan is None:
            return ""
        spans = phases(flight, self._plan.scenario.drone)
        phase = next((span.phase for span in spans if time_s < span.to_s), "ready")
        ending = f"Landing {mission_time(flight.landing_s)} with {percent(100 * flight.landing_battery)} left"
        if flight.lost:
            phase = phase if time_s < flight.landing_s else "lost"
            ending = f"Lost at {mission_time(flight.landing_s)}"
        elif flight.turn_home_s is not None:
            ending = f"Must turn home by {mission_time(flight.turn_home_s)}"
        return (
            f"{flight.drone} at {mission_time(time_s)}: {phase}\n"
            f"Launch {mission_time(flight.launch_s)} from {flight.launch_pad} to {destination(flight)}\n"
            f"{ending}"
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._plan is None:
            return
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatio():
            self._picture = self._draw(self._plan)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self._workspace.mission_time_s is not None:
                self._draw_cursor(painter, self._plan, self._workspace.mission_time_s)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= GUTTER:
            self.mouseMoveEvent(event)
        elif flights := self._flights_at(event.position()):
            self._workspace.select(Selection(circle=flights[-1].circle))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and event.position().x() >= GUTTER:
            self._seek(self.scale.time_s(event.position().x()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(2 ** (event.angleDelta().y() / 240), max(GUTTER, event.position().x()))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        time_s, step_s = self._workspace.mission_time_s or 0.0, KEY_STEP_PIXELS * self.scale.seconds_per_pixel
        targets_s: dict[int, float] = {
            Qt.Key.Key_Left: time_s - step_s,
            Qt.Key.Key_Right: time_s + step_s,
            Qt.Key.Key_Home: self._span_s[0],
            Qt.Key.Key_End: self._span_s[1],
        }
        if event.key() in targets_s:
            self._seek(targets_s[event.key()])
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            unbroken = self.describe(QPointF(event.pos())).replace(" ", "\N{NO-BREAK SPACE}")
            QToolTip.showText(event.globalPos(), plain_tooltip(unbroken), self)
            return True
        return super().viewportEvent(event)

    @property
    def _view_s(self) -> float:
        return (self._span_s[1] - self._span_s[0]) / self._zoom

    def _rows_in_view(self) -> range:
        top = self.verticalScrollBar().value()
        top -= len(self._gaps) * ROW
        bottom = top + self.viewport().height() - AXIS
        return range(max(0, top // ROW), min(len(self._rows), bottom // ROW + 1))

    def _flights_at(self, position: QPointF) -> list[Flight]:
        row = math.floor((position.y() - self.row_top(0)) / ROW)
        return self._rows[row] if position.y() >= AXIS and 0 <= row < len(self._rows) else []

    def _seek(self, time_s: float) -> None:
        self._workspace.set_mission_time(min(max(time_s, self._span_s[0]), self._span_s[1]))

    def _scroll_by_s(self, seconds: float) -> None:
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() + round(seconds))

    def _follow_time(self) -> None:
        time_s, from_s = self._workspace.mission_time_s, self.scale.from_s
        if time_s is not None and not from_s <= time_s <= from_s + self._view_s:
            self._scroll_by_s(time_s - from_s - self._view_s / 10)
        self.viewport().update()

    def _rescale(self) -> None:
        across = self.horizontalScrollBar()
        down = self.verticalScrollBar()
        room = self.viewport().height() - AXIS
        across.setRange(0, math.ceil(self._span_s[1] - self._span_s[0] - self._view_s))
        across.setPageStep(round(self._view_s))
        across.setSingleStep(round(self._view_s / 30))
        down.setRange(0, max(0, (len(self._gaps) + len(self._rows)) * ROW - room))
        down.setPageStep(room)
        self._redraw()

    def _redraw(self) -> None:
        self._picture = None
        self.viewport().update()

    def _draw(self, plan: Plan) -> QPixmap:
        theme, size, scale = self._workspace.theme, self.viewport().size(), self.scale
        colours, width, height = circle_colours(plan), size.width(), size.height()
        picture = QPixmap(size * self.devicePixelRatio())
        picture.setDevicePixelRatio(self.devicePixelRatio())
        picture.fill(theme.surface)
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_axis(painter, QRectF(GUTTER, 0, width - GUTTER, AXIS), height, scale, theme)
            for row, (point, gaps) in enumerate(self._gaps.items(), -len(self._gaps)):
                top = self.row_top(row)
                painter.setClipRect(0, AXIS, width, height)
                painter.setPen(theme.danger)
                label = f"{point}: no service"
                painter.drawText(QRectF(6, top, GUTTER, ROW), Qt.AlignmentFlag.AlignVCenter, label)
                painter.setClipRect(GUTTER, AXIS, width, height)
                draw_gaps(painter, QRectF(GUTTER, top + 2, width - GUTTER, ROW - 4), gaps, scale, theme)
            for row in self._rows_in_view():
                flights, top = self._rows[row], self.row_top(row)
                drone, circle = flights[0].drone, flights[-1].circle
                painter.setClipRect(0, AXIS, width, height)
                if self._workspace.selection.circle in _circles(flights):
                    painter.fillRect(0, top, GUTTER, ROW, theme.highlight)
                painter.fillRect(42, top + 6, 10, 10, colours.get(circle, theme.outline))
                painter.setPen(theme.text)
                painter.drawText(QRectF(6, top, 34, ROW), Qt.AlignmentFlag.AlignVCenter, drone)
                painter.drawText(QRectF(56, top, 32, ROW), Qt.AlignmentFlag.AlignVCenter, circle)
                painter.setClipRect(GUTTER, AXIS, width, height)
                lane = QRectF(GUTTER, top + 2, width - GUTTER, ROW - 4)
                draw_flights(painter, lane, flights, scale, plan.scenario, colours, theme)
            painter.setClipRect(GUTTER, 0, width, height)
            conflicts = conflicts_of(plan)
            for x in {round(scale.x(conflict.time_s)) for conflict in conflicts}:
                painter.fillRect(QRectF(x - 1.5, AXIS - 6, 3, 6), theme.danger)
        return picture

    def _draw_cursor(self, painter: QPainter, plan: Plan, time_s: float) -> None:
        theme, x = self._workspace.theme, self.scale.x(time_s)
        if x >= GUTTER:
            painter.setPen(QPen(QColor(theme.accent), 2))
            painter.drawLine(QPointF(x, 0), QPointF(x, self.viewport().height()))
        painter.setFont(self.font())
        painter.setPen(theme.muted)
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        painter.drawText(QRectF(0, 0, GUTTER - 6, AXIS), right, "Battery")
        painter.setClipRect(0, AXIS, GUTTER, self.viewport().height())
        for row in self._rows_in_view():
            flight = _latest(self._rows[row], time_s)
            if flight is not None and time_s < flight.landing_s:
                left = np.interp(time_s, flight.path.time_s, battery_curve(flight, plan.scenario))
                painter.drawText(QRectF(0, self.row_top(row), GUTTER - 6, ROW), right, f"{100 * left:.0f} %")


def _circles(flights: list[Flight]) -> set[str]:
    """A replan may move a drone to another."""
    return {flight.circle for flight in flights}


def _latest(flights: list[Flight], time_s: float) -> Flight | None:
    """The last to have launched by then."""
    launched = bisect_right(flights, time_s, key=lambda flight: flight.launch_s)
    return flights[launched - 1] if launched else None
