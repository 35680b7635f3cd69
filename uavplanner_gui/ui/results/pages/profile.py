"""The selected sortie's heights over the ground."""

from PySide6.QtCore import QEvent, QRectF, QSignalBlocker, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from uavplanner_gui.model import words
from uavplanner_gui.model.mission import sorties_in_order
from uavplanner_gui.model.plan import Flight
from uavplanner_gui.ui.map.layers.legend import ROW_PX, entry_width
from uavplanner_gui.ui.map.paint import FROM_THE_LEFT, font, write
from uavplanner_gui.ui.profile_chart import ProfileChart
from uavplanner_gui.ui.results.parts.columns import destination
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.widgets import Line, column, row
from uavplanner_gui.ui.workspace import Selection, Workspace


class ProfileView(QWidget):
    pointed = Signal(str)  # what is under the pointer; empty when it leaves

    def __init__(self) -> None:
        super().__init__()
        self.chart: ProfileChart | None = None
        self.setAccessibleName("Height profile")
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_chart(self, chart: ProfileChart | None) -> None:
        self.chart = chart
        self.setAccessibleDescription(chart.summary if chart else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (chart := self.chart) is None:
            return
        elevation_m = chart.profile.pad_elevation_m
        title = "Height above the launch pad"
        title += "" if elevation_m is None else f" (elevation {chart.units.height(elevation_m)})"
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), chart.theme.surface)
            chart.paint(painter, self._box())
            write(
                painter, QRectF(6, 2, self.width(), ROW_PX), title, chart.theme.muted, font(), FROM_THE_LEFT
            )
            chart.paint_key(painter, self.width() - sum(map(entry_width, chart.key)), 2)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.chart is not None:
            self.pointed.emit(self.chart.reading(self._box(), event.position().x()))

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit("")

    def _box(self) -> QRectF:
        return QRectF(self.rect()).adjusted(0, ROW_PX + 2, 0, 0)


class ProfilePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._flights: list[Flight] = []
        self.chooser, self.message, self.view = QComboBox(), Line(), ProfileView()
        self.chooser.setAccessibleName("Sortie")
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.setMinimumContentsLength(16)
        self.chooser.activated.connect(self._choose)
        self.view.pointed.connect(self._say)
        self.set_body(column(row(self.chooser, self.message, spacing=10), self.view, spacing=3))
        self.watch(
            workspace.plan_changed,
            workspace.selection_changed,
            workspace.units_changed,
            workspace.theme_changed,
        )

    def refresh(self) -> None:
        workspace = self.workspace
        plan = self.plan_or_hint("each sortie's heights over the ground", to_fly=True)
        self._flights = sorties_in_order(plan) if plan else []
        if plan is None or not self._flights:
            self.view.show_chart(None)
            if plan is not None:
                self.show_hint("No sortie is left to fly.")
            return
        selected = [index for index, flight in enumerate(self._flights) if self._is_selected(flight)]
        shown = self.chooser.currentIndex()
        index = shown if shown in selected else next(iter(selected), 0)
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems([f"{flight.sortie} to {destination(flight)}" for flight in self._flights])
            self.chooser.setCurrentIndex(index)
        self.view.show_chart(ProfileChart.of(plan, self._flights[index], workspace.theme, workspace.units))
        self._say("")

    def _is_selected(self, flight: Flight) -> bool:
        wanted = self.workspace.selection
        if wanted.point:
            return any(visit.point == wanted.point for visit in flight.serves)
        return wanted.circle in (None, flight.circle)

    def _choose(self, index: int) -> None:
        flight = self._flights[index]
        self.workspace.select(Selection(flight.circle, next((each.point for each in flight.serves), None)))
        self.invalidate()

    def _say(self, reading: str) -> None:
        plan, chart = self.workspace.plan, self.view.chart
        if plan is not None and plan.ground_unchecked:
            self.message.say(f"{words.GROUND_UNCHECKED} It is drawn flat. {reading}".strip(), "warning")
        elif chart is not None:
            self.message.say(reading or chart.summary, "")
