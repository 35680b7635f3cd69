"""Watch the mission: play it or scrub it, and the drones move on the map."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox

from uavplanner_gui.model import clock
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.timeline.chart import TimelineChart
from uavplanner_gui.ui.results.timeline.drawing import TimelineKey
from uavplanner_gui.ui.widgets import Line, button, column, row, tool
from uavplanner_gui.ui.workspace import Workspace

FRAME_MS = 40
SPEEDS = (1, 10, 30, 60, 300, 1000)
FIRST_SPEED = 30


class Player(QObject):
    """Time advances by the clock, not by frames, so a slow map does not slow the mission."""

    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.speed = 1.0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=FRAME_MS)
        self._timer.timeout.connect(self._advance)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def play(self) -> None:
        plan, time_s = self._workspace.plan, self._workspace.mission_time_s
        if plan is None:
            return
        first_s, last_s = mission_span_s(plan)
        if time_s is None or time_s >= last_s:
            self._workspace.set_mission_time(first_s)
        self._clock.start()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def stop(self) -> None:
        """Also takes the drones off the map."""
        self.pause()
        self._workspace.set_mission_time(None)

    def _advance(self) -> None:
        plan, time_s = self._workspace.plan, self._workspace.mission_time_s
        if plan is None or time_s is None:  # another plan has come
            self.pause()
            return
        last_s = mission_span_s(plan)[1]
        time_s = min(time_s + self.speed * self._clock.restart() / 1000, last_s)
        self._workspace.set_mission_time(time_s)
        if time_s == last_s:
            self.pause()


class TimelinePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.player = Player(workspace, self)
        self.chart = TimelineChart(workspace)
        self.play_button = button("Pause", "play", "Play or pause the mission (Space).", self.player.toggle)
        self.play_button.setMinimumWidth(self.play_button.sizeHint().width())
        self.stop_button = tool("Stop, and take the drones off the map", "stop", self.player.stop)
        self.now_button = tool("Follow the real clock", "clock-outline", self._follow_clock)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Playing speed")
        self.speed.setToolTip("Playing speed")
        self.speed.addItems([f"{speed}×" for speed in SPEEDS])
        self.speed.currentIndexChanged.connect(self._set_speed)
        self.speed.setCurrentIndex(SPEEDS.index(FIRST_SPEED))
        self.time = Line()
        self.out_button = tool("Zoom out (Ctrl and the wheel)", "magnify-minus-outline", self._zoom_out)
        self.in_button = tool("Zoom in (Ctrl and the wheel)", "magnify-plus-outline", self._zoom_in)

        playing = (self.play_button, self.stop_button, self.speed, self.now_button, self.time)
        self.set_body(
            column(row(*playing, TimelineKey(workspace), self.out_button, self.in_button), self.chart)
        )
        self.watch(workspace.plan_changed, workspace.theme_changed, workspace.selection_changed)
        self.watch(workspace.mission_start_changed, self.player.changed)
        workspace.mission_time_changed.connect(self._show_time)

    def refresh(self) -> None:
        self.chart.show_plan(self.plan_or_hint("every drone's flights, and to play them on the map"))
        self.play_button.setText("Pause" if self.player.playing else "Play")
        self.play_button.setIcon(icon("pause" if self.player.playing else "play"))
        self.now_button.setVisible(self.workspace.mission_start is not None)
        self._show_time()

    def shutdown(self) -> None:
        self.player.pause()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.player.toggle()
        else:
            super().keyPressEvent(event)

    def _show_time(self) -> None:
        time_s, start = self.workspace.mission_time_s, self.workspace.mission_start
        if not self.isVisible():
            self.invalidate()
            return
        self.stop_button.setEnabled(time_s is not None)
        if time_s is None:
            self.time.say("Play, or drag across the chart.", "muted")
        else:
            wall = "" if start is None else f" · {clock.wall_time(clock.moment(start, time_s))}"
            self.time.say(clock.mission_time(time_s) + wall, "heading")

    def _set_speed(self, index: int) -> None:
        self.player.speed = SPEEDS[index]

    def _follow_clock(self) -> None:
        plan, start = self.workspace.plan, self.workspace.mission_start
        if plan is None or start is None:
            return
        if clock.elapsed_s(start) >= mission_span_s(plan)[1]:
            self.workspace.tell("By the clock, the mission is over.")
            return
        self.speed.setCurrentIndex(SPEEDS.index(1))
        self.workspace.set_mission_time(clock.elapsed_s(start))
        self.player.play()

    def _zoom_in(self) -> None:
        self.chart.zoom(2)

    def _zoom_out(self) -> None:
        self.chart.zoom(0.5)
