"""What the replay found, the warnings and notes, and how much may go wrong."""

import math
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from uavplanner_gui.files.export.launches import conflicts_of
from uavplanner_gui.model import words
from uavplanner_gui.model.clock import mission_time
from uavplanner_gui.model.conflict_words import conflict_text
from uavplanner_gui.model.plan import Plan, Slack
from uavplanner_gui.ui.flying.wording import note_text
from uavplanner_gui.ui.results.parts.columns import percent
from uavplanner_gui.ui.results.parts.page import Page, bullets
from uavplanner_gui.ui.results.parts.status import verdict_role, verdict_text, warnings
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import column, panel, row, scrolling
from uavplanner_gui.ui.workspace import Workspace

SLACK = (
    ("Late launch", "Of any launches, each on its own, before a gap, a short turnaround or a conflict."),
    ("Extra wind", "From the worst direction, before a battery empties or the wind limit is met."),
    ("Battery wear", "The share of capacity that may be missing before a battery empties."),
)


class Finding(NamedTuple):
    kind: str
    time_s: float | None
    text: str


COLUMNS = (
    Column("Kind", lambda finding: finding.kind),
    Column("When", lambda finding: finding.time_s, mission_time, "s"),
    Column("What", lambda finding: finding.text),
)


class ChecksPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.verdict = plain_label(wrap=True)
        self.warnings = plain_label(role="warning", wrap=True)
        self.remarks = plain_label(wrap=True)
        self.table = ResultTable("Faults and conflicts")
        self.table.chosen.connect(self._go_to)
        found = column(self.verdict, self.table, self.warnings, self.remarks, None)
        found.setStretchFactor(self.table, 100)

        self.slack = [plain_label(role="heading") for _ in SLACK]
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        for line, ((title, tip), value) in enumerate(zip(SLACK, self.slack, strict=True)):
            name = plain_label(title)
            for label in (name, value):
                label.setToolTip(tip)
            grid.addWidget(name, line, 0)
            grid.addWidget(value, line, 1, Qt.AlignmentFlag.AlignRight)
        remark = "One at a time. Wind and wear use up the reserve."
        slack = column(
            plain_label("Slack", "heading"), grid, plain_label(remark, "muted", wrap=True), None, spacing=1
        )
        self.set_body(row(scrolling(found, "The verdict"), panel(slack, 300), spacing=22))
        self.watch(workspace.plan_changed, workspace.units_changed, workspace.mission_start_changed)

    def refresh(self) -> None:
        plan = self.plan_or_hint("whether it passes an independent replay of every flight")
        if plan is None:
            return
        units = self.workspace.units
        findings = self._findings(plan)
        conditional = any(conflict.late_s for conflict in conflicts_of(plan))
        self.table.set_two_lines(conditional or not plan.flyable)  # these take longer to say
        self.table.fill(COLUMNS, findings)
        self.table.setVisible(bool(findings))
        if plan.flyable or plan.verdict is None:
            self.verdict.setText(
                verdict_text(plan, units) + (" Click one to see it on the map." if findings else "")
            )
        else:
            self.verdict.setText(f"{words.answer(plan)}. Press Plan to make a new one.")
        set_role(self.verdict, verdict_role(plan))

        warned = warnings(plan)
        remarks = [words.held_back(plan), *words.other_notes(plan)] if plan.flyable else plan.notes
        others = [note for note in remarks if note and note not in warned]
        for label, notes in ((self.warnings, warned), (self.remarks, others)):
            label.setText(bullets(note_text(note, self.workspace) for note in notes))
            label.setVisible(bool(notes))
        values = self._slack(plan.verdict.slack) if plan.verdict and plan.flyable else ["none"] * len(SLACK)
        for label, value in zip(self.slack, values, strict=True):
            label.setText(value)

    def _slack(self, slack: Slack) -> list[str]:
        """Rounded down: a margin is never shown larger than it is."""
        units = self.workspace.units
        speed = units.scale("m/s")
        return [
            units.duration(_floor(slack.late_launch_s, 1)),
            units.speed(_floor(slack.extra_wind_mps, speed.size / 10)),
            percent(100 * slack.battery_wear),
        ]

    def _findings(self, plan: Plan) -> list[Finding]:
        if plan.verdict is None:
            return []
        length = self.workspace.units.length
        return [
            Finding("Fault", None, note_text(fault.message, self.workspace)) for fault in plan.verdict.faults
        ] + [
            Finding("Conflict", conflict.time_s, conflict_text(conflict, length))
            for conflict in plan.verdict.conflicts
        ]

    def _go_to(self, finding: Finding) -> None:
        if finding.time_s is not None:
            self.workspace.set_mission_time(finding.time_s)
            self.workspace.tell(f"The map shows the drones at {mission_time(finding.time_s)}.")


def _floor(value: float, step: float) -> float:
    return math.floor(value / step + 1e-6) * step if math.isfinite(value) else value
