"""Asks what has happened."""

import math
import re

from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from uavplanner_gui.model import clock
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.mission import flights_by_drone, mission_span_s
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.report import Report
from uavplanner_gui.ui.flying.ticks import overdue
from uavplanner_gui.ui.flying.wording import when
from uavplanner_gui.ui.forms.quantity import Quantity
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.results.parts.columns import destination
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.units import parse_number
from uavplanner_gui.ui.widgets import DIALOG_MARGINS, column, row
from uavplanner_gui.ui.workspace import Workspace

KINDS = {
    "late": ("A launch is late", "Count from its time in the timetable."),
    "lost": ("A drone is lost", "If it was in the air, its point loses service and its battery is gone."),
    "grounded": ("A drone is grounded", "It finishes its flight, and flies no more."),
    "wind": ("The wind has changed", "Any drone that it endangers is recalled."),
    "zone": ("There is a new no-fly zone", "Next, draw it on the map or import it."),
    "cluster": ("There is a new crowd", "Next, place it on the map or import it."),
}
ON_THE_MAP = ("zone", "cluster")  # these are the names of their tools too
_OF_A_DRONE = ("late", "lost", "grounded")
_WIND = ("wind_mps", "wind_from_deg")
_FIRST_WHAT_IF_S = 600
_SUGGESTED_WAIT_MIN = 5


def parse_mission_time(text: str) -> float:
    match = re.fullmatch(r"T?([+-]?)(\d{1,4}):([0-5]\d):([0-5]\d)", text.strip().upper())
    if match is None:
        raise InputError(f"“{text.strip():.40}” is not a mission time. Type it like T+01:20:00.")
    return clock.mission_seconds(*match.groups())


class ReportDialog(QDialog):
    """Once it is accepted, `report` holds the answer. For a kind `ON_THE_MAP` that is only the time."""

    def __init__(self, workspace: Workspace, plan: Plan, parent: QWidget) -> None:
        super().__init__(parent)
        self._plan, self._start = plan, workspace.mission_start
        self.report: Report | None = None
        self._opened_s = clock.elapsed_s(self._start) if self._start else 0.0
        unticked = overdue(plan, workspace.ticks, self._opened_s) if self._start else []
        self._overdue = {flight.drone: flight for flight in unticked}
        self.setWindowTitle("Report" if self._start else "Report: what if")

        self._kinds = QButtonGroup(self)
        for index, (title, _) in enumerate(KINDS.values()):
            self._kinds.addButton(QRadioButton(title), index)
        self._kinds.button(0).setChecked(True)
        self._form = QFormLayout()
        suggested_s = workspace.mission_time_s or max(plan.replanned_s + 1, _FIRST_WHAT_IF_S)
        self._time = self._field("Mission time", clock.mission_time(suggested_s))
        self._form.setRowVisible(self._time, self._start is None)
        gone = plan.drones_gone
        lost = {flight.drone for flight in plan.flights if flight.lost}
        self._drone = QComboBox(placeholderText="Choose…")
        self._drone.setAccessibleName("Drone")
        fleet = (f"D{number + 1}" for number in range(plan.summary.drones))
        aloft = {flight.drone for flight in plan.flights if flight.landing_s > plan.replanned_s} - lost
        for drone in fleet:
            if drone not in gone or drone in aloft:
                self._drone.addItem(drone + self._whereabouts(drone), drone)
        self._form.addRow("Drone", self._drone)
        self._minutes = self._field("Minutes late", "")
        self._unlaunched = QCheckBox()
        self._form.addRow(self._unlaunched)
        operation = plan.scenario.operation
        self._wind: dict[QLineEdit, Quantity] = {}
        for name in _WIND:
            quantity = Quantity.of(name, operation.parameters()[name], workspace.units)
            label = f"{quantity.parameter.label} ({quantity.scale.unit})"
            self._wind[self._field(label, quantity.text(getattr(operation, name)))] = quantity

        self._hint, self._problem = plain_label(role="muted", wrap=True), MessageLabel(role="danger")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._go = buttons.addButton("Replan", QDialogButtonBox.ButtonRole.AcceptRole)
        self._go.setDefault(True)
        buttons.accepted.connect(self._submit)
        buttons.rejected.connect(self.reject)
        lead = "What has happened?" if self._start else "No countdown is running. What if this happened?"
        details = column(self._form, self._hint, self._problem, None, spacing=8)
        body = row(column(*self._kinds.buttons(), None, spacing=8), details, spacing=24)
        body.setStretch(1, 1)
        self.setLayout(
            column(plain_label(lead, "heading"), body, buttons, spacing=12, margins=DIALOG_MARGINS)
        )
        self.resize(600, 290)
        self._kinds.idClicked.connect(self._refresh)
        self._drone.currentIndexChanged.connect(self._refresh)
        self._unlaunched.toggled.connect(self._suggest_minutes)
        self._refresh()

    @property
    def kind(self) -> str:
        return list(KINDS)[self._kinds.checkedId()]

    def _whereabouts(self, drone: str) -> str:
        """By the timetable, while a countdown runs."""
        if self._start is None:
            return ""
        own = (flight for flight in self._plan.flights if flight.drone == drone)
        flight = next((flight for flight in own if flight.landing_s > self._opened_s), None)
        if flight is None:
            return ", on the ground"
        if flight.launch_s > self._opened_s:
            return f", on the ground until {when(self._start, flight.launch_s)}"
        return f", in the air for {destination(flight)}"

    def _field(self, label: str, text: str) -> QLineEdit:
        field = QLineEdit(text)
        field.setAccessibleName(label)
        self._form.addRow(label, field)
        return field

    def _refresh(self) -> None:
        kind, flight = self.kind, self._overdue.get(self._drone.currentData())
        self._form.setRowVisible(self._drone, kind in _OF_A_DRONE)
        self._form.setRowVisible(self._minutes, kind == "late")
        self._form.setRowVisible(self._unlaunched, kind in _OF_A_DRONE and flight is not None)
        for field in self._wind:
            self._form.setRowVisible(field, kind == "wind")
        self._unlaunched.setChecked(kind == "late" and flight is not None)
        if flight is not None:
            self._unlaunched.setText(
                f"Its launch at {when(self._start, flight.launch_s)} has not taken place"
            )
        self._suggest_minutes()
        self._hint.setText(KINDS[kind][1])
        self._problem.setText("")
        self._go.setText("Go to the map" if kind in ON_THE_MAP else "Replan")

    def _suggest_minutes(self) -> None:
        flight = self._overdue.get(self._drone.currentData())
        past_s = self._opened_s - flight.launch_s if flight and self._unlaunched.isChecked() else 0.0
        if not self._minutes.isModified():
            self._minutes.setText(str(math.floor(past_s / 60) + _SUGGESTED_WAIT_MIN))

    def _submit(self) -> None:
        try:
            self.report = self._read()
        except InputError as error:
            self._problem.setText(str(error))
        else:
            self.accept()

    def _read(self) -> Report:
        at_s = clock.elapsed_s(self._start) if self._start else parse_mission_time(self._time.text())
        kind, drone = self.kind, self._drone.currentData()
        from_s, to_s = mission_span_s(self._plan)[0], self._plan.scenario.operation.duration_s
        if not from_s < at_s <= to_s:
            raise InputError(
                f"{when(self._start, at_s)} is outside the mission. It can be replanned from its first "
                f"launch at {when(self._start, from_s)} until service ends at {when(self._start, to_s)}."
            )
        if kind in ON_THE_MAP:
            return Report(at_s=at_s)
        if kind == "wind":
            speed, direction = (quantity.value(field.text()) for field, quantity in self._wind.items())
            return Report(at_s=at_s, wind=(speed or 0.0, direction or 0.0))
        if not drone:
            raise InputError("Choose the drone.")
        # A launch that fell due while this was being filled in has not taken place either.
        own = flights_by_drone(self._plan).get(drone, []) if self._start else []
        missed = self._unlaunched.isChecked() or any(self._opened_s < f.launch_s < at_s for f in own)
        return Report(
            at_s=at_s,
            lost=(drone,) if kind == "lost" else (),
            grounded=(drone,) if kind == "grounded" else (),
            late_s={drone: 60 * parse_number(self._minutes.text())} if kind == "late" else {},
            unlaunched=(drone,) if missed else (),
        )
