"""The next launches, counting down against the real clock."""

import math
from bisect import bisect_left
from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QDateTime, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QDateTimeEdit, QFrame

from uavplanner_gui.model import clock
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.ui.flying.start import suggested_start
from uavplanner_gui.ui.flying.ticks import launch_tick, overdue
from uavplanner_gui.ui.flying.wording import wait_text
from uavplanner_gui.ui.results.countdown_watch import CountdownWatch
from uavplanner_gui.ui.results.parts.columns import destination, flight_columns, time_column
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import Line, button, column, panel, row
from uavplanner_gui.ui.workspace import Workspace

DUE_S = 10  # a launch is called for this long after its time; then, until it is ticked off, it is overdue
LISTED = 50
TICK_MS = 200
ROUNDING_S = 1e-3
NO_TIME = "--:--"


class LaunchesPage(Page):
    def __init__(self, workspace: Workspace, watch: CountdownWatch) -> None:
        super().__init__(workspace)
        self._watch = watch
        self._listed: list[Flight] | None = None
        self._due: list[Flight] = []  # their time has come, and they are not ticked off
        self._now_s = 0.0
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

        self.start_field = QDateTimeEdit()
        self.start_field.setDateRange(QDate(2000, 1, 1), QDate(2999, 1, 1))
        self.start_field.setDisplayFormat("yyyy-MM-dd HH:mm:ss")
        self.start_field.setCalendarPopup(True)
        self._suggested = self.start_field.dateTime()
        self.start_field.setAccessibleName("Service starts at")
        self.start_field.setCurrentSection(QDateTimeEdit.Section.HourSection)
        self.set_button = button("Set", "clock-check-outline", "Count down to this start.", self._set_typed)
        self.start_field.lineEdit().returnPressed.connect(self._set_typed)
        self.now_button = button(
            "First launch now",
            "rocket-launch-outline",
            "Start with the first take-off now.",
            self._launch_now,
        )
        self.clear_button = button("End countdown", "close", "Forget the start.", self._clear)
        self.tick_button = button(
            "Tick off", "check", "The selected launches, or else the first, have taken place.", self._tick_off
        )
        self.state = Line("muted")
        label = plain_label("Service starts at")
        self._controls = panel(
            row(
                self.now_button,
                self.tick_button,
                label,
                self.start_field,
                self.set_button,
                self.clear_button,
                None,
            )
        )

        self.warning, self.warning_text = QFrame(), plain_label(role="danger", wrap=True)
        self.warning.setProperty("role", "danger-card")
        self.back_button = button(
            "Go back", "undo", "Return to the plan that was counted down.", watch.go_back
        )
        self.accept_button = button("Use the new plan", "check", "Count down the new launches.", watch.accept)
        choice = row(self.warning_text, self.back_button, self.accept_button)
        choice.setStretch(0, 1)
        self.warning.setLayout(choice)
        self.warning.setContentsMargins(10, 4, 5, 4)

        self.caption, self.countdown, self.who = Line("muted"), Line("display"), plain_label(wrap=True)
        self.table = ResultTable("Next launches")
        lead = panel(column(None, self.caption, self.countdown, self.who, self.state, None, spacing=0), 260)
        self.set_body(row(lead, column(self.warning, self._controls, self.table)))
        self.watch(workspace.plan_changed, workspace.mission_start_changed, watch.changed)
        self.watch(workspace.ticks_changed)
        workspace.mission_start_changed.connect(self._show_start)
        self._show_start()

    def refresh(self) -> None:
        self._timer.stop()
        plan, changed_at = self.plan_or_hint("its launches count down", to_fly=True), self._watch.changed_at
        if changed_at is not None:  # the way back must be offered even if the new plan cannot be flown
            self.show_hint("")
            self.warning_text.setText(
                f"The plan changed at {clock.wall_time(changed_at)}, during the countdown. "
                "Below is the new plan; any drones in the air still fly the old one."
            )
        self.warning.setVisible(changed_at is not None)
        self._controls.setVisible(changed_at is None)
        self.accept_button.setEnabled(plan is not None)
        self._offer_start(self.workspace.mission_start is None)
        self.clear_button.setVisible(self.workspace.mission_start is not None)
        self.now_button.setEnabled(plan is not None and not plan.changes)  # its first launch is history
        self._listed, self._due = None, []
        if plan is None:
            self.table.fill((), ())
            self._lead("No launches", NO_TIME, "The new plan cannot be flown.")
        elif self.workspace.mission_start is None:
            self._list(plan, [f for f in plan.flights if f.launch_s >= plan.replanned_s][:LISTED])
            self._lead("No countdown yet", NO_TIME, "Press “First launch now”, or set when service starts.")
            self.state.say("")
            if self.start_field.dateTime() == self._suggested:  # what the operator typed stays
                self._suggested = QDateTime.fromSecsSinceEpoch(round(suggested_start(plan).timestamp()))
                self.start_field.setDateTime(self._suggested)
        else:
            self._timer.start()
            self._tick()

    def shutdown(self) -> None:
        self._timer.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()  # the clock has moved on, whatever else has

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _tick(self) -> None:
        plan, start = self.workspace.plan, self.workspace.mission_start
        if plan is None or start is None:
            return
        self._now_s = now_s = clock.elapsed_s(start)
        self._offer_start(now_s < mission_span_s(plan)[0] - DUE_S)
        first = bisect_left(plan.flights, now_s - DUE_S, key=lambda flight: flight.launch_s)
        ticks, end_s = self.workspace.ticks, mission_span_s(plan)[1]
        coming = [
            f for f in plan.flights[first : first + LISTED] if launch_tick(f) not in ticks and not f.lost
        ]
        self._due = overdue(plan, ticks, now_s + ROUNDING_S)
        late = [flight for flight in self._due if flight.launch_s < now_s - DUE_S]
        if late + coming != self._listed:
            self._list(plan, late + coming)
        self.table.viewport().update()
        chosen = self._to_tick()
        self.tick_button.setEnabled(bool(chosen))
        named = chosen[0].drone if len(chosen) == 1 else len(chosen) or ""
        self.tick_button.setText(f"Tick off {named}".strip())
        if self.workspace.stale:
            self.state.say("Out of date: the scenario has changed.", "warning")
        elif late:
            self.state.say(f"{len(late):,} overdue", "warning", "Tick each off, or report it late.")
        else:
            self.state.say(f"{first:,} of {len(plan.flights):,} launches are past.", "muted")

        if coming:
            flight = min(coming, key=lambda flight: abs(flight.launch_s - now_s))
            wait_s = self._wait_s(flight)
            who = f"{flight.drone} from {flight.launch_pad} to {destination(flight)}"
            who += f", with battery {flight.battery}" if flight.battery else ""
            self._lead("Next launch in" if wait_s > 0 else "Launch", _wait_text(wait_s), who)
        elif now_s < end_s:
            self._lead("Last landing in", clock.hours(end_s - now_s), "No launches are left.")
        else:
            self._lead("The mission is over", NO_TIME, "Set a later start to fly it again.")

    def _offer_start(self, on_the_ground: bool) -> None:
        """Once a drone is due, a slip must not start the mission again."""
        self.now_button.setVisible(on_the_ground)
        self.tick_button.setVisible(not on_the_ground)

    def _list(self, plan: Plan, flights: list[Flight]) -> None:
        self._listed, start = flights, self.workspace.mission_start
        selected = {id(flight) for flight in self.table.selected()}
        columns = [time_column("Launch", lambda flight: flight.launch_s, start), *flight_columns(plan)]
        columns.insert(2, Column("Battery", lambda flight: flight.battery, tip="The one to put in."))
        if start is not None:
            columns.insert(0, Column("In", self._wait_s, _wait_text, "s"))
        self.table.fill(columns, flights)
        self.table.mark(lambda flight: id(flight) in selected)

    def _to_tick(self) -> list[Flight]:
        """A launch cannot be ticked off before its time: a replan would still take it for one to come."""
        selected = {id(flight) for flight in self.table.selected()}
        return [flight for flight in self._due if id(flight) in selected] if selected else self._due[:1]

    def _tick_off(self) -> None:
        self.workspace.set_ticks(self.workspace.ticks | set(map(launch_tick, self._to_tick())))

    def _lead(self, caption: str, countdown: str, who: str) -> None:
        self.caption.say(caption)
        self.countdown.say(countdown)
        self.who.setText(who)

    def _wait_s(self, flight: Flight) -> float:
        return math.ceil(flight.launch_s - self._now_s - ROUNDING_S)

    def _show_start(self) -> None:
        if (start := self.workspace.mission_start) is not None:
            self.start_field.setDateTime(QDateTime.fromSecsSinceEpoch(round(start.timestamp())))

    def _set_typed(self) -> None:
        self.start_field.interpretText()
        typed_s = self.start_field.dateTime().toSecsSinceEpoch()
        self.workspace.set_mission_start(datetime.fromtimestamp(typed_s).astimezone())

    def _launch_now(self) -> None:
        plan = self.workspace.plan
        if plan is not None and plan.flyable:
            start = clock.now() - timedelta(seconds=mission_span_s(plan)[0])
            self.workspace.set_mission_start(start.replace(microsecond=0))  # as the field shows it

    def _clear(self) -> None:
        self.workspace.set_mission_start(None)


def _wait_text(wait_s: float) -> str:
    if wait_s <= -DUE_S:
        return f"{wait_text(wait_s)} overdue"
    return "Now" if wait_s <= 0 else wait_text(wait_s)
