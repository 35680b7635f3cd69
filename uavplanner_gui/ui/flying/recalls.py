"""The drones that must turn home, across the window until each is ticked off or has landed."""

import math

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame

from uavplanner_gui.model import clock
from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.plan import Flight
from uavplanner_gui.ui.flying.ticks import open_recalls, recall_tick
from uavplanner_gui.ui.flying.wording import note_text, wait_text, when
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import button, column, row
from uavplanner_gui.ui.workspace import Workspace

TICK_MS = 250


class RecallBar(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._first: Flight | None = None
        self.setAccessibleName("Recalls")
        set_role(self, "alarm")
        self.countdown = plain_label(role="display")
        self.order, self.others = plain_label(role="heading", wrap=True), plain_label(wrap=True)
        self.done_button = button("", "check", "Tick off this recall.", self._tick_off)
        orders = column(self.order, self.others, spacing=0)
        layout = row(self.countdown, orders, self.done_button, spacing=14, margins=(12, 4, 8, 4))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._refresh)
        for signal in (workspace.plan_changed, workspace.mission_start_changed, workspace.ticks_changed):
            signal.connect(self._refresh)
        self._refresh()

    def shutdown(self) -> None:
        self._timer.stop()

    def _refresh(self) -> None:
        workspace = self._workspace
        plan, start = workspace.plan, workspace.mission_start
        now_s = clock.elapsed_s(start) if start else plan.replanned_s if plan else 0.0
        recalls = open_recalls(plan, workspace.ticks, now_s) if plan else []
        self._first = recalls[0] if recalls else None
        self.setVisible(bool(recalls))
        if not recalls or start is None:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        if not recalls:
            return
        (first, first_s), *others = ((flight, flight.turn_home_s or 0.0) for flight in recalls)
        left_s = math.floor(first_s - now_s)
        self.countdown.setText(wait_text(left_s) if left_s > 0 else "NOW")
        order = Note(f"turn_home_{first.danger}", drone=first.drone, time_s=first_s)
        self.order.setText(note_text(order, workspace))
        later = (f"{flight.drone} by {when(start, by_s)} ({flight.danger})" for flight, by_s in others)
        self.others.setText(f"Then {', '.join(later)}.")
        self.others.setVisible(bool(others))
        self.done_button.setText(f"{first.drone} has turned home")
        self.done_button.setVisible(start is not None)

    def _tick_off(self) -> None:
        if self._first is not None:
            self._workspace.set_ticks(self._workspace.ticks | {recall_tick(self._first)})
