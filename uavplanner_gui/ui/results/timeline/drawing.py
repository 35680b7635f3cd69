"""How flights, their key and the time axis are drawn."""

import math
from bisect import bisect_left, bisect_right
from typing import Literal, NamedTuple, get_args

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from uavplanner_gui.model.clock import mission_time
from uavplanner_gui.model.mission import Phase, battery_curve, phases
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Flight, Gap
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.theme import Theme
from uavplanner_gui.ui.workspace import Workspace

STEPS_S = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
BOTTOM_LEFT = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft
TOP_RIGHT = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
NARROWEST_DETAILED = 6  # pixels; a narrower flight is one block
NAMES: tuple[Phase | Literal["battery"], ...] = (*get_args(Phase), "battery")
SAMPLE = 14
GAP = 14


class TimeScale(NamedTuple):
    """Between mission time and the horizontal position."""

    left: float
    from_s: float
    seconds_per_pixel: float

    def x(self, time_s: float) -> float:
        return self.left + (time_s - self.from_s) / self.seconds_per_pixel

    def time_s(self, x: float) -> float:
        return self.from_s + (x - self.left) * self.seconds_per_pixel


def draw_phase(painter: QPainter, phase: Phase, bar: QRectF, circle: str, theme: Theme) -> None:
    """Only service has colour, its circle's. The other phases differ in shade and shape."""
    if phase == "serve":
        colour = QColor(circle)
        colour.setAlpha(125)
        painter.fillRect(bar, colour)
    elif phase == "turnaround":
        painter.fillRect(bar.adjusted(0, bar.height() - 3, 0, 0), theme.outline)
    elif phase == "return":
        painter.fillRect(bar, theme.border)
        painter.fillRect(bar, QBrush(QColor(theme.outline), Qt.BrushStyle.BDiagPattern))
    else:
        painter.fillRect(bar, theme.muted if phase == "climb" else theme.border)


def draw_flights(
    painter: QPainter,
    lane: QRectF,
    flights: list[Flight],
    scale: TimeScale,
    scenario: Scenario,
    colours: dict[str, str],
    theme: Theme,
) -> None:
    """Those of one drone's flights that are in view. A full battery is at the top of the lane."""
    first = bisect_left(
        flights, scale.from_s - scenario.drone.turnaround_s, key=lambda flight: flight.landing_s
    )
    last = bisect_right(flights, scale.time_s(lane.right()), key=lambda flight: flight.launch_s)

    def bar(from_s: float, to_s: float) -> QRectF:
        return QRectF(scale.x(from_s), lane.top(), (to_s - from_s) / scale.seconds_per_pixel, lane.height())

    for flight in flights[first:last]:
        colour, whole = colours.get(flight.circle, theme.outline), bar(flight.launch_s, flight.landing_s)
        if whole.width() < NARROWEST_DETAILED:
            draw_phase(painter, "serve", whole, colour, theme)
            continue
        for span in phases(flight, scenario.drone):
            if not (flight.lost and span.phase == "turnaround"):
                draw_phase(painter, span.phase, bar(span.from_s, span.to_s), colour, theme)
        painter.setPen(QPen(QColor(theme.text), 1.2))
        times_s, charge = flight.path.time_s.tolist(), battery_curve(flight, scenario).tolist()
        curve = zip(times_s, charge, strict=True)
        painter.drawPolyline(
            [QPointF(scale.x(time_s), lane.bottom() - max(left, 0) * lane.height()) for time_s, left in curve]
        )
        for visit in flight.serves:
            room = bar(visit.from_s, visit.to_s).adjusted(2, -1, -2, 1)
            if room.width() > 1.5 * painter.fontMetrics().horizontalAdvance(visit.point):
                # In whichever corner the battery's line leaves free.
                high = np.interp(visit.from_s, times_s, charge) > 0.65
                painter.drawText(room, BOTTOM_LEFT if high else TOP_RIGHT, visit.point)
    for flight in flights[first:last]:
        if (time_s := flight.landing_s if flight.lost else flight.turn_home_s) is not None:
            mark = QRectF(scale.x(time_s), lane.top(), lane.width(), lane.height())
            draw_alarm(painter, mark, "Lost" if flight.lost else "Turn home", theme)


def draw_gaps(painter: QPainter, lane: QRectF, gaps: list[Gap], scale: TimeScale, theme: Theme) -> None:
    """Those of one hover point. However short a gap is, it shows."""
    for gap in gaps:
        width = max(2.0, (gap.to_s - gap.from_s) / scale.seconds_per_pixel)
        painter.fillRect(QRectF(scale.x(gap.from_s), lane.top() + 3, width, lane.height() - 6), theme.danger)


def draw_alarm(painter: QPainter, room: QRectF, text: str, theme: Theme) -> None:
    """A post at the left of `room`, with a flag."""
    flag = QRectF(room.left(), room.top(), painter.fontMetrics().horizontalAdvance(text) + 10, room.height())
    painter.fillRect(flag, theme.surface)
    painter.fillRect(QRectF(room.left() - 1, room.top(), 3, room.height()), theme.danger)
    painter.setPen(theme.danger)
    painter.drawText(flag.adjusted(5, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)


def draw_axis(painter: QPainter, axis: QRectF, bottom: float, scale: TimeScale, theme: Theme) -> None:
    """Labels in `axis`, and a line from each down to `bottom`."""
    room = painter.fontMetrics().horizontalAdvance("T+00:00:00") + 16
    step_s = next((step for step in STEPS_S if step / scale.seconds_per_pixel >= room), STEPS_S[-1])
    for number in range(
        math.ceil(scale.from_s / step_s), math.floor(scale.time_s(axis.right()) / step_s) + 1
    ):
        x = round(scale.x(number * step_s)) + 0.5
        painter.setPen(theme.border)
        painter.drawLine(QPointF(x, axis.top()), QPointF(x, bottom))
        label = mission_time(number * step_s)
        if x + 4 + painter.fontMetrics().horizontalAdvance(label) <= axis.right():
            painter.setPen(theme.muted)
            painter.drawText(
                QRectF(x + 4, axis.top(), room, axis.height()), Qt.AlignmentFlag.AlignVCenter, label
            )


class TimelineKey(QWidget):
    """What the shades mean."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)

    def sizeHint(self) -> QSize:
        return QSize(sum(self._width(name) for name in NAMES), 20)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, left = self._workspace.theme, 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name in NAMES:
                sample = QRectF(left, (self.height() - SAMPLE) // 2, SAMPLE, SAMPLE)
                if name == "battery":
                    painter.setPen(QPen(QColor(theme.text), 1.2))
                    painter.drawLine(sample.topLeft() + QPointF(0, 2), sample.bottomRight() - QPointF(0, 2))
                else:
                    draw_phase(painter, name, sample, circle_colour(0), theme)
                painter.setPen(theme.muted)
                room = QRectF(left + SAMPLE + 4, 0, self._width(name), self.height())
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, name.capitalize())
                left += self._width(name)

    def _width(self, name: str) -> int:
        return SAMPLE + self.fontMetrics().horizontalAdvance(name.capitalize()) + GAP
